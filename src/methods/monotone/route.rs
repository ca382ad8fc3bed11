//! Lays the cuts that part the paths of a cover.
//!
//! A long cut runs from a merge to a split, between two paths that share cells. A short cut ends a path at
//! a wall that no path crosses.

use std::ops::Range;

use super::channel::{Knot, Sites};
use super::cover::PathCover;
use super::cuts::Cuts;
use super::direct::DirectCuts;
use super::faces::Spoke;
use super::fairing::{Fairing, Grain, Request};
use super::lanes::{Lanes, Leg};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, LEFT, LOWER, NONE, RIGHT, Stop, UPPER, release_if_large};

/// The mark of a bend at which a short cut ends. Any other bend has `NONE`.
const MET: u32 = NONE - 1;

#[derive(Default)]
pub(super) struct Router {
    grain: Grain,
    direct: DirectCuts,
    lanes: Lanes,
    fairing: Fairing,
    knots: Vec<Knot>,
    long_cuts: Vec<LongCut>,
    /// From a vertex to a site.
    short_cuts: Vec<[u32; 2]>,
    legs: Vec<Leg>,
    list: Vec<u32>,
    starts: Vec<(u32, u32)>,
    cuts: Cuts,
}

#[derive(Clone)]
struct LongCut {
    knots: Range<u32>,
    /// The junctions at the ends of the lanes below it and above it.
    sides: [[u32; 2]; 2],
    /// Whether it had to leave room for others, which a second pass can win back.
    was_crowded: bool,
}

impl Router {
    /// Writes the pieces. Gives `Stop::TooManyPoints` rather than bend the cuts more than `most_bends` times.
    pub fn cut(&mut self, job: Job, cover: &PathCover, most_bends: usize, out: &mut Pieces) -> Fallible {
        self.grain = Grain::default();
        self.cuts.clear();
        if !self.direct.lay(job, cover, &self.grain, &mut self.cuts, out)? {
            self.route(job, cover, most_bends, out)?;
        }
        self.cuts.trace_pieces(job, out)?;
        release_if_large(self, job.boundary.len());
        Ok(())
    }

    fn route(&mut self, job: Job, cover: &PathCover, most_bends: usize, out: &mut Pieces) -> Fallible {
        self.knots.clear();
        self.long_cuts.clear();
        self.lanes.lay_out(job.map, cover, &self.direct.is_cut, job.watch)?;
        self.lay_long_cuts(job, most_bends)?;
        for pass in 1..job.options.fairing {
            if !self.fair(job, pass == 1)? {
                break;
            }
        }
        release_if_large(&mut self.fairing, job.boundary.len());
        self.lay_short_cuts(job)?;
        release_if_large(&mut self.lanes, job.boundary.len());
        self.gather_cuts(job, out)
    }

    fn lay_long_cuts(&mut self, job: Job, mut bends_left: usize) -> Fallible {
        self.lanes.list_starts(&mut self.starts, job.watch)?;
        self.long_cuts.make_room(self.starts.len())?;
        for index in 0..self.starts.len() {
            let (_, start) = self.starts[index];
            let ends = [start, self.lanes.follow(start, &mut self.legs)?];
            self.fairing.channel.clear();
            for index in 0..self.legs.len() {
                let Leg { lane, beside, .. } = self.legs[index];
                self.fence(job, lane, LOWER, beside[LOWER])?;
                self.fence(job, lane, UPPER, beside[UPPER])?;
            }
            let is_crowded = self.legs.iter().any(|leg| leg.beside != [0, 0]);
            if !self.find_path(job, ends, is_crowded, usize::MAX)? {
                return Err(Stop::TooThin(self.lanes.junction(start).tips[LOWER]));
            }
            bends_left = bends_left.checked_sub(self.fairing.path.len() - 2).ok_or(Stop::TooManyPoints)?;
            let first = self.knots.len() as u32;
            self.knots.try_extend(self.fairing.path.iter().copied())?;
            let cut = LongCut {
                knots: first..self.knots.len() as u32,
                sides: self.lanes.part(ends, &self.legs)?,
                was_crowded: is_crowded,
            };
            self.bound_lanes(job, &cut)?;
            self.long_cuts.push(cut);
        }
        Ok(())
    }

    /// Routes each bent cut anew between its neighbours. Returns whether any lost a bend.
    fn fair(&mut self, job: Job, only_crowded: bool) -> Fallible<bool> {
        let mut improved = false;
        for index in 0..self.long_cuts.len() {
            let LongCut { knots, sides, was_crowded } = self.long_cuts[index].clone();
            let Some(most_bends) = knots.len().checked_sub(3).filter(|_| was_crowded || !only_crowded) else {
                continue;
            };
            self.fairing.channel.clear();
            for side in [LOWER, UPPER] {
                self.lanes.beside(sides[side], side, &mut self.list)?;
                for index in 0..self.list.len() {
                    self.fence(job, self.list[index], side, 0)?;
                }
            }
            if self.find_path(job, sides[LOWER], false, most_bends)? {
                let path = &self.fairing.path;
                let cut = LongCut { knots: knots.start..knots.start + path.len() as u32, sides, was_crowded };
                self.knots[knots.start as usize..][..path.len()].copy_from_slice(path);
                self.bound_lanes(job, &cut)?;
                (self.long_cuts[index], improved) = (cut, true);
            }
        }
        Ok(improved)
    }

    /// Adds one chain of a lane to the channel.
    #[inline]
    fn fence(&mut self, job: Job, lane: u32, side: usize, waiting: u32) -> Fallible {
        job.watch.tick(1)?;
        let lane = self.lanes.lane(lane);
        if lane.chains[side] == NONE {
            return Ok(());
        }
        let lines = lane.junctions.map(|id| self.lanes.junction(id).tips[LOWER]);
        self.fairing.channel.extend(Sites::new(job, &self.knots), side, lane.chains[side], lines, waiting)
    }

    fn find_path(&mut self, job: Job, ends: [u32; 2], is_crowded: bool, most_bends: usize) -> Fallible<bool> {
        job.watch.tick(self.fairing.channel.len())?;
        let (sites, tips) = (Sites::new(job, &self.knots), ends.map(|id| self.lanes.junction(id).tips));
        let (grain, watch) = (&self.grain, job.watch);
        self.fairing.find(Request { sites, tips, is_crowded, most_bends, grain, watch })
    }

    /// Makes a cut the roof of the lanes below it, and the floor of those above.
    fn bound_lanes(&mut self, job: Job, cut: &LongCut) -> Fallible {
        let sites = Sites::new(job, &self.knots);
        let [first, last] = [cut.knots.start, cut.knots.end - 1].map(|knot| knot + job.boundary.len() as u32);
        for side in [LOWER, UPPER] {
            self.lanes.beside(cut.sides[side], side, &mut self.list)?;
            let mut site = first;
            for &lane in &self.list {
                let line = self.lanes.junction(self.lanes.lane(lane).junctions[LEFT]).tips[LOWER];
                while site + 1 < last && sites.compare(site + 1, line).is_le() {
                    site += 1;
                }
                let chains = &mut self.lanes.lanes[lane as usize].chains;
                chains[1 - side] = if chains[side] == NONE { NONE } else { site };
            }
        }
        Ok(())
    }

    /// Joins the turn of each open wall to the nearest site on the side where the paths go on.
    fn lay_short_cuts(&mut self, job: Job) -> Fallible {
        self.short_cuts.reset(self.direct.open_walls.len())?;
        for &index in &self.direct.open_walls {
            job.watch.tick(1)?;
            let wall = job.map.walls[index as usize];
            let site = self
                .nearest_site(job, self.lanes.above_wall[index as usize - usize::from(wall.at == wall.foot)]);
            if let Some(knot) = (site as usize).checked_sub(job.boundary.len()) {
                self.knots[knot].vertex = self.knots[knot].vertex.min(MET);
            }
            self.short_cuts.push([wall.at, site]);
        }
        Ok(())
    }

    /// The first site that a scan line meets as it moves from a junction into the trunk.
    fn nearest_site(&self, job: Job, id: u32) -> u32 {
        let (sites, junction) = (Sites::new(job, &self.knots), self.lanes.junction(id));
        let (line, far_end) = (junction.tips[LOWER], if junction.splits { LEFT } else { RIGHT });
        let mut lane = self.lanes.lane(junction.trunk);
        while lane.chains[LOWER] == NONE {
            lane = self.lanes.lane(self.lanes.junction(lane.junctions[far_end]).trunk);
        }
        let [floor, roof] = [LOWER, UPPER].map(|side| {
            let mut site = lane.chains[side];
            while junction.splits && sites.compare(sites.ahead(site, side), line).is_lt() {
                site = sites.ahead(site, side);
            }
            if junction.splits { site } else { sites.ahead(site, side) }
        });
        let far_turn = self.lanes.junctions.get(lane.junctions[far_end] as usize).map(|far| far.tips[LOWER]);
        let nearer = |best: u32, site: u32| {
            let order = sites.compare(site, best);
            if order.is_ne() && order.is_gt() == junction.splits { site } else { best }
        };
        far_turn.into_iter().fold(nearer(floor, roof), nearer)
    }

    /// Numbers the added points, and hands over the cuts. A long cut is divided where a short one ends.
    fn gather_cuts(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        for LongCut { knots, .. } in &self.long_cuts {
            job.watch.tick(knots.len())?;
            let next_corner = |out: &Pieces| out.first_added + out.added.len() as u32;
            let mut from: Option<(Spoke, u32)> = None;
            for knot in &mut self.knots[knots.start as usize..knots.end as usize] {
                let bends_end = next_corner(out);
                let spoke = match knot.vertex {
                    NONE => {
                        out.add_point(knot.point)?;
                        continue;
                    }
                    MET => Spoke::at(out.add_point(knot.point)?),
                    _ => Cuts::spoke_at(job, *knot, out)?,
                };
                knot.vertex = spoke.corner;
                if let Some((from, bends_start)) = from.replace((spoke, next_corner(out))) {
                    self.cuts.add([from, spoke], bends_start..bends_end)?;
                }
            }
        }
        let corner = |site: u32| {
            site.checked_sub(out.first_added).map_or(site, |knot| self.knots[knot as usize].vertex)
        };
        self.short_cuts.iter().try_for_each(|ends| self.cuts.add(ends.map(corner).map(Spoke::at), 0..0))
    }
}
