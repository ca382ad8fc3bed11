//! Lays the cuts that part the paths of a cover.
//!
//! A long cut runs from a merge to a split, between two paths that share cells. A short cut ends a path at
//! a wall that no path crosses.

use std::ops::Range;

use super::channel::{Knot, MET, Sites};
use super::cover::PathCover;
use super::cuts::Cuts;
use super::direct::DirectCuts;
use super::faces::Spoke;
use super::fairing::{Fairing, Grain, Request, makes_needle};
use super::lanes::{Lanes, Leg};
use super::short::{Ground, ShortCut, ShortCuts};
use crate::kernel::Point;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, LEFT, LOWER, NONE, Stop, UPPER, release_if_large, sort_by_key};

#[derive(Default)]
pub(super) struct Router {
    grain: Grain,
    direct: DirectCuts,
    lanes: Lanes,
    fairing: Fairing,
    knots: Vec<Knot>,
    long_cuts: Vec<LongCut>,
    /// The junctions that no long cut serves.
    open: Vec<u32>,
    short: ShortCuts,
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
    /// Writes the pieces. A long cut that doubles or the grid cannot hold gives way to two short ones, which costs
    /// a piece. Gives `Stop::TooManyPoints` rather than bend the cuts more than `most_bends` times.
    pub fn cut(&mut self, job: Job, cover: &PathCover, most_bends: usize, out: &mut Pieces) -> Fallible {
        self.grain = Grain::new(job.options.lattice());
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
        self.open.clear();
        self.lanes.lay_out(job.map, cover, &self.direct.is_cut, job.watch)?;
        self.lay_long_cuts(job, most_bends)?;
        for pass in 1..job.options.fairing {
            if !self.fair(job, pass == 1)? {
                break;
            }
        }
        release_if_large(&mut self.fairing, job.boundary.len());
        self.lay_short_cuts(job)?;
        self.bend_short_cuts(job)?;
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
                self.lanes.abandon(ends, &self.legs);
                self.open.try_extend(ends)?;
                continue;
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

    fn lay_short_cuts(&mut self, job: Job) -> Fallible {
        let Self { lanes, open, short, knots, grain, direct, .. } = self;
        let is_minimum = open.is_empty();
        open.try_extend(direct.open_walls.iter().map(|&wall| lanes.above_wall[wall as usize]))?;
        if !is_minimum {
            sort_by_key(open, job.watch, |&id| id)?;
        }
        short.lay(Ground { job, sites: Sites::new(job, knots), lanes, grain, direct, is_minimum }, open)?;
        for cut in &short.cuts {
            if let Some(knot) = (cut.to.site as usize).checked_sub(job.boundary.len()) {
                knots[knot].vertex = MET;
            }
        }
        Ok(())
    }

    /// Opens the needles that short cuts make at their turns for want of a better end.
    fn bend_short_cuts(&mut self, job: Job) -> Fallible {
        for index in 0..self.short.cuts.len() {
            let cut = self.short.cuts[index];
            let from = Knot { point: job.boundary.point(cut.from), vertex: cut.from };
            let is_needle = makes_needle(Sites::new(job, &self.knots), from, cut.to.point);
            let lane = is_needle.then(|| self.short.own_lane(cut)).flatten();
            let Some(lane) = lane.filter(|&lane| !self.lanes.lane(lane).junctions.contains(&NONE)) else {
                continue;
            };
            self.fairing.channel.clear();
            [LOWER, UPPER].into_iter().try_for_each(|side| self.fence(job, lane, side, 0))?;
            let (sites, tips, grain, watch) =
                (Sites::new(job, &self.knots), [[cut.from; 2]; 2], &self.grain, job.watch);
            let request = Request { sites, tips, is_crowded: false, most_bends: 1, grain, watch };
            self.short.cuts[index].bend = self.fairing.bend_short_cut(request, from, cut.to.point)?;
        }
        Ok(())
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
        self.gather_short_cuts(job, out)
    }

    fn gather_short_cuts(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.list.clear();
        for (index, cut) in (0..).zip(&self.short.cuts) {
            if cut.to.is_inside_edge {
                self.list.try_push(index)?;
                continue;
            }
            let knot = cut.to.site.checked_sub(out.first_added);
            let corner = knot.map_or(cut.to.site, |knot| self.knots[knot as usize].vertex);
            self.cuts.add([cut.from, corner].map(Spoke::at), add_bend(cut, out)?)?;
        }
        // The points inside an edge are numbered in their order along it.
        let place = |&index: &u32| {
            let to = self.short.cuts[index as usize].to;
            let sign = if job.boundary.point(to.site) < to.point { 1.0 } else { -1.0 };
            (to.site, Point::new(sign * to.point.x, sign * to.point.y).sort_key())
        };
        sort_by_key(&mut self.list, job.watch, place)?;
        for fan in self.list.chunk_by(|a, b| place(a) == place(b)) {
            let to = self.short.cuts[fan[0] as usize].to;
            let corner = out.add_point(to.point)?;
            for &index in fan {
                let cut = &self.short.cuts[index as usize];
                self.cuts.add(
                    [Spoke::at(cut.from), Spoke::on_edge(to.site, corner, corner)],
                    add_bend(cut, out)?,
                )?;
            }
        }
        Ok(())
    }
}

/// The corners between the ends of a short cut.
fn add_bend(cut: &ShortCut, out: &mut Pieces) -> Fallible<Range<u32>> {
    cut.bend.map_or(Ok(0..0), |bend| out.add_point(bend).map(|corner| corner..corner + 1))
}
