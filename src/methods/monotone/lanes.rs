//! The map that cuts are routed through: lanes between junctions, trimmed by every cut that is laid.
//!
//! At first the lanes are the cells. A side with several walls becomes a cascade of junctions with lanes
//! of zero width between them, so that every junction has one trunk and two branches.
//!
//! ```text
//!   ---------------------------------------------
//!    upper branch: 1                 branch: 0
//!   ================> - - - - - - - <============    a cut that awaits laying, from a merge to a split
//!    lower branch: 0    trunk: 2     branch: 1
//!   ---------------------------------------------
//! ```
//!
//! The invariant: a junction and its lanes name each other, and as many cuts wait in its trunk as in both branches
//! together, plus its own if it awaits one. Cuts never cross, so a cut is known in each lane by how many wait below
//! it. Only a cell that had all its cuts from the start is exempt, and no cut enters one.

use super::cover::PathCover;
use crate::region::Map;
use crate::support::{Fallible, Grow, LEFT, LOWER, NONE, RIGHT, Random, UPPER, Watch, sort_by_key};

/// A part of the region between two junctions, and between two chains of the boundary or of laid cuts.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// `NONE` where the region ends.
    pub junctions: [u32; 2],
    /// The last site of each chain that is not right of the left end. `NONE` in a lane of zero width.
    pub chains: [u32; 2],
    /// The cuts that have yet to be laid through it.
    pub waiting: u32,
}

/// A reflex turn of the boundary, where two branches merge into a trunk or a trunk splits.
#[derive(Clone, Copy)]
pub(super) struct LaneJunction {
    /// The turn's lowest and highest vertex.
    pub tips: [u32; 2],
    pub trunk: u32,
    /// A branch is `NONE` once a cut from this turn has parted it from the trunk.
    pub branches: [u32; 2],
    pub splits: bool,
    /// Whether a cut that has yet to be laid begins or ends here.
    pub awaits_cut: bool,
    /// The wall below it.
    pub wall: u32,
}

/// One lane on a cut's way.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub lane: u32,
    /// The waiting cuts that pass below it and above it.
    pub beside: [u32; 2],
    /// On which side of the cut the junction at the lane's right end lies.
    pub junction_side: usize,
}

#[derive(Default)]
pub(super) struct Lanes {
    pub lanes: Vec<Lane>,
    pub junctions: Vec<LaneJunction>,
    /// For each wall, the junction at its head, if the next wall belongs to the same cell.
    pub above_wall: Vec<u32>,
    spare: Vec<u32>,
}

const NO_WIDTH: Lane = Lane { junctions: [NONE; 2], chains: [NONE; 2], waiting: 0 };

impl Lanes {
    /// The cells that `is_cut` have their cuts already.
    pub fn lay_out(&mut self, map: &Map, cover: &PathCover, is_cut: &[bool], watch: &Watch) -> Fallible {
        self.spare.clear();
        self.junctions.reset(map.walls.len())?;
        self.above_wall.refill(map.walls.len(), NONE)?;
        self.lanes.reset(map.cells.len() + 2 * map.walls.len())?;
        self.lanes.extend(map.cells.iter().zip(&cover.through_cell).map(|(cell, paths)| Lane {
            chains: [cell.floor.first, cell.roof.first],
            waiting: paths - 1,
            ..NO_WIDTH
        }));
        // What is left of the left cell above this wall, and what has been gathered of the right cell below it.
        let (mut rest, mut gathered) = ((NONE, 0), (NONE, 0));
        for (index, wall) in map.walls.iter().enumerate() {
            watch.tick(1)?;
            let (splits, merges) =
                (&map.cells[wall.left as usize].right_walls, &map.cells[wall.right as usize].left_walls);
            let (number, paths) = (index as u32, cover.through_wall[index]);
            if number == splits.start {
                rest = (wall.left, splits.clone().map(|wall| cover.through_wall[wall as usize]).sum());
            }
            let mut lane = rest.0;
            if number + 1 < splits.end {
                let next = map.walls[index + 1];
                let is_whole_cell =
                    number + 2 == splits.end && map.cells[next.right as usize].left_walls.len() == 1;
                let above = rest.1 - paths;
                lane = if merges.len() == 1 { wall.right } else { self.add_lane(paths) };
                let upper = if is_whole_cell { next.right } else { self.add_lane(above) };
                let awaits_cut = paths > 0 && above > 0 && !is_cut[wall.left as usize];
                self.add_junction(map, index, rest.0, [lane, upper], awaits_cut);
                rest = (upper, above);
            }
            if number > merges.start {
                let trunk =
                    if number + 1 == merges.end { wall.right } else { self.add_lane(gathered.1 + paths) };
                let awaits_cut = gathered.1 > 0 && paths > 0 && !is_cut[wall.right as usize];
                self.add_junction(map, index - 1, trunk, [gathered.0, lane], awaits_cut);
                gathered = (trunk, gathered.1 + paths);
            } else {
                gathered = (lane, paths);
            }
        }
        Ok(())
    }

    fn add_lane(&mut self, paths: u32) -> u32 {
        self.lanes.push(Lane { waiting: paths.saturating_sub(1), ..NO_WIDTH });
        self.lanes.len() as u32 - 1
    }

    #[inline]
    fn add_junction(&mut self, map: &Map, below: usize, trunk: u32, branches: [u32; 2], awaits_cut: bool) {
        let (lower, upper, id) = (map.walls[below], map.walls[below + 1], self.junctions.len() as u32);
        let splits = lower.left == upper.left;
        self.junctions.push(LaneJunction {
            tips: [lower.head, upper.foot],
            trunk,
            branches,
            splits,
            awaits_cut,
            wall: below as u32,
        });
        self.above_wall[below] = id;
        self.lanes[trunk as usize].junctions[usize::from(splits)] = id;
        branches.iter().for_each(|&lane| self.lanes[lane as usize].junctions[usize::from(!splits)] = id);
    }

    #[inline]
    pub fn lane(&self, lane: u32) -> &Lane {
        &self.lanes[lane as usize]
    }

    #[inline]
    pub fn junction(&self, junction: u32) -> &LaneJunction {
        &self.junctions[junction as usize]
    }

    /// The trunk of a junction, or of the last one of its cascade.
    #[inline]
    pub fn first_with_width(&self, junction: &LaneJunction) -> u32 {
        let mut lane = junction.trunk;
        while self.lane(lane).chains[LOWER] == NONE {
            lane = self.junction(self.lane(lane).junctions[usize::from(!junction.splits)]).trunk;
        }
        lane
    }

    #[inline]
    fn waiting(&self, lane: u32) -> u32 {
        self.lanes.get(lane as usize).map_or(0, |lane| lane.waiting)
    }

    /// Whether the invariant holds at both ends of a lane. It is checked along each cut, before and after laying.
    fn is_sound(&self, lane: u32) -> bool {
        self.lane(lane).junctions.into_iter().all(|id| {
            let LaneJunction { trunk, branches, splits, awaits_cut, .. } = *self.junction(id);
            let ends_here =
                |lane: u32, is_right: bool| self.lane(lane).junctions[usize::from(is_right)] == id;
            let in_branches = self.waiting(branches[LOWER]) + self.waiting(branches[UPPER]);
            ends_here(trunk, splits)
                && branches.into_iter().all(|branch| branch == NONE || ends_here(branch, !splits))
                && self.waiting(trunk) == in_branches + u32::from(awaits_cut)
        })
    }

    /// Lists the merges at which cuts begin, each after the round in which its cut is laid.
    ///
    /// In random order a cut meets few junctions, since those before it have trimmed the lanes. Random rounds
    /// that double in size are enough for that. Within one, cuts go from left to right, which spares the cache.
    pub fn list_starts(&self, starts: &mut Vec<(u32, u32)>, watch: &Watch) -> Fallible {
        let mut random = Random::new(0);
        let merges = (0..self.junctions.len() as u32)
            .filter(|&id| self.junction(id).awaits_cut && !self.junction(id).splits);
        starts.set_to(merges.map(|id| (u32::BITS - random.below(u32::MAX).leading_zeros(), id)))?;
        sort_by_key(starts, watch, |&start| start)
    }

    /// Follows the cut from a merge by its rank among the waiting cuts. Returns the split where it ends.
    pub fn follow(&self, start: u32, legs: &mut Vec<Leg>) -> Fallible<u32> {
        legs.clear();
        let (mut lane, mut below) =
            (self.junction(start).trunk, self.waiting(self.junction(start).branches[LOWER]));
        loop {
            debug_assert!(self.is_sound(lane));
            let Lane { junctions: [_, id], waiting, .. } = *self.lane(lane);
            let junction = self.junction(id);
            let lower_cuts = self.waiting(junction.branches[LOWER]);
            let is_above =
                if junction.splits { below >= lower_cuts } else { junction.branches[UPPER] == lane };
            legs.try_push(Leg {
                lane,
                beside: [below, waiting - 1 - below],
                junction_side: usize::from(!is_above),
            })?;
            if junction.splits && junction.awaits_cut && below == lower_cuts {
                return Ok(id);
            }
            let passed = if is_above { lower_cuts + u32::from(junction.awaits_cut) } else { 0 };
            (lane, below) = if junction.splits {
                (junction.branches[usize::from(is_above)], below - passed)
            } else {
                (junction.trunk, below + passed)
            };
        }
    }

    /// Gives up the cut along `legs`.
    pub fn abandon(&mut self, ends: [u32; 2], legs: &[Leg]) {
        ends.iter().for_each(|&id| self.junctions[id as usize].awaits_cut = false);
        legs.iter().for_each(|leg| self.lanes[leg.lane as usize].waiting -= 1);
    }

    /// Parts the lanes of `legs` along their cut. On each side, only the junctions of that side remain.
    ///
    /// Returns, for each side, the junctions at which the lanes beside the cut begin and end. Those lanes
    /// are left without the cut as a chain: see [`Self::beside`].
    pub fn part(&mut self, ends: [u32; 2], legs: &[Leg]) -> Fallible<[[u32; 2]; 2]> {
        self.junctions.make_room(2)?;
        self.spare.make_room(legs.len())?;
        let upper_ends = ends.map(|id| {
            let junction = &mut self.junctions[id as usize];
            junction.awaits_cut = false;
            let upper = LaneJunction {
                branches: [NONE, std::mem::replace(&mut junction.branches[UPPER], NONE)],
                ..*junction
            };
            let copy = self.junctions.len() as u32;
            if let Some(branch) = self.lanes.get_mut(upper.branches[UPPER] as usize) {
                branch.junctions[usize::from(!upper.splits)] = copy;
            }
            self.junctions.push(upper);
            copy
        });
        let sides = [ends, upper_ends];
        let mut open = [LOWER, UPPER].map(|side| Lane { junctions: [sides[side][LEFT], NONE], ..NO_WIDTH });
        for (index, leg) in legs.iter().enumerate() {
            let old = *self.lane(leg.lane);
            self.spare.push(leg.lane);
            for side in [LOWER, UPPER] {
                if open[side].chains[side] == NONE {
                    open[side].chains[side] = old.chains[side];
                }
                let is_last = index + 1 == legs.len();
                if is_last || leg.junction_side == side {
                    let right = if is_last { sides[side][RIGHT] } else { old.junctions[RIGHT] };
                    let left = open[side].junctions[LEFT];
                    let lane = Lane { junctions: [left, right], waiting: leg.beside[side], ..open[side] };
                    self.insert(lane, side)?;
                    open[side] = Lane { junctions: [right, NONE], ..NO_WIDTH };
                }
            }
        }
        Ok(sides)
    }

    /// Stores a lane that runs on `side` of a cut, and ties it to its junctions.
    #[inline]
    fn insert(&mut self, lane: Lane, side: usize) -> Fallible {
        let id = self.spare.pop().unwrap_or(self.lanes.len() as u32);
        match self.lanes.get_mut(id as usize) {
            Some(slot) => *slot = lane,
            None => self.lanes.try_push(lane)?,
        }
        for end in [LEFT, RIGHT] {
            let junction = &mut self.junctions[lane.junctions[end] as usize];
            if junction.splits == (end == RIGHT) {
                junction.trunk = id
            } else {
                junction.branches[1 - side] = id
            }
        }
        Ok(())
    }

    /// Lists the lanes on one side of a laid cut, given that side's end junctions.
    pub fn beside(&self, [first, last]: [u32; 2], side: usize, lanes: &mut Vec<u32>) -> Fallible {
        lanes.clear();
        let mut id = first;
        while id != last {
            let junction = self.junction(id);
            let lane = if junction.splits { junction.branches[1 - side] } else { junction.trunk };
            debug_assert!(self.is_sound(lane));
            lanes.try_push(lane)?;
            id = self.lane(lane).junctions[RIGHT];
        }
        Ok(())
    }
}
