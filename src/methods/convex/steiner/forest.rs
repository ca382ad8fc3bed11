//! The patterns that the program chose, as cuts between notches and added points.

use super::feasible::FeasibleRegion;
use super::program::{Arm, Pattern, PatternProgram, Stem};
use crate::kernel::{Lattice, Point};
use crate::region::Context;
use crate::support::{Fallible, Grow, NONE, Stop, Watch, sort_by_key};

/// An added point where three cuts meet.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub point: Point,
    /// Counter-clockwise, a notch first. Below the boundary's vertex count an end is a notch, and from there on
    /// another fork.
    pub ends: [u32; 3],
}

#[derive(Default)]
pub(super) struct PatternForest {
    pub forks: Vec<Fork>,
    pub diagonals: Vec<[u32; 2]>,
    /// Whether it has all its patterns, and their forks leave every corner convex with no allowance for rounding.
    pub is_exact: bool,
    /// The number of the first fork: the boundary's vertex count.
    first_fork: u32,
    /// For each notch of the current loop, the far ends of its cuts, counter-clockwise. One may be `NONE`.
    cuts: Vec<[u32; 2]>,
    /// The notches at the ends of each fork of the current loop, with 0 for another fork.
    fork_notches: Vec<[usize; 3]>,
    /// Arms whose trees are still to be read, each with the far end of its notch's other cut.
    pending: Vec<(u32, u32)>,
    /// Where the forks and the diagonals of each pattern of the current loop start, and where the last ones end.
    starts: Vec<[usize; 2]>,
    runs: Vec<[usize; 2]>,
    members: Vec<usize>,
    region: FeasibleRegion,
}

impl PatternForest {
    pub fn clear(&mut self, vertex_count: usize) {
        self.forks.clear();
        self.diagonals.clear();
        (self.first_fork, self.is_exact) = (vertex_count as u32, true);
    }

    /// Moves the patterns to a boundary of `vertex_count` vertices, of which `sources` names their own.
    pub fn renumber(&mut self, sources: &[u32], vertex_count: usize) {
        let old = std::mem::replace(&mut self.first_fork, vertex_count as u32);
        for end in
            self.diagonals.iter_mut().flatten().chain(self.forks.iter_mut().flat_map(|fork| &mut fork.ends))
        {
            *end = end.checked_sub(old).map_or_else(|| sources[*end as usize], |fork| self.first_fork + fork);
        }
    }

    /// Adds the best patterns of the loop that `program` has solved, but for those that miss the grid, and returns
    /// the number of all. Without a grid, the forks of a polygon that `is_integer` prefer the integers.
    pub fn gather(
        &mut self,
        program: &mut PatternProgram,
        is_integer: bool,
        context: Context,
    ) -> Fallible<usize> {
        let (count, grid, watch) = (program.paths.count(), context.options.lattice(), context.watch);
        self.starts.refill(1, [self.forks.len(), self.diagonals.len()])?;
        self.cuts.refill(count + 1, [NONE; 2])?;
        self.fork_notches.clear();
        self.pending.clear();
        self.runs.refill(1, [0, count + 1])?;
        while let Some([before, after]) = self.runs.pop() {
            watch.tick(after - before)?;
            let Some(pattern) = program.first_pattern(before, after) else { continue };
            self.members.set_to([before, after])?;
            self.read_middle(program, pattern)?;
            while let Some((arm, parent)) = self.pending.pop() {
                watch.tick(1)?;
                let Arm { notch, side, .. } = program.arms[arm as usize];
                let mut cuts = [parent; 2];
                cuts[side as usize] = self.read_arm(program, arm)?;
                self.add_member(notch.into(), cuts)?;
            }
            self.starts.try_push([self.forks.len(), self.diagonals.len()])?;
            sort_by_key(&mut self.members, watch, |&notch| notch)?;
            self.runs.try_extend(self.members.windows(2).map(|pair| [pair[0], pair[1]]))?;
        }
        // The program leaves a fork on the edge of its feasible region. It moves inside, to a point of doubles.
        // Parents come first, and a parent that moves into its region gives its children more space.
        let own = self.forks.len() - self.fork_notches.len()..self.forks.len();
        let lattice = grid.or(is_integer.then_some(Lattice::INTEGERS));
        for fork in own.clone().chain(own.clone()) {
            self.find_region(program, fork - own.start, watch)?;
            self.forks[fork].point = self.region.choose(self.forks[fork].point, lattice);
        }
        for fork in own.clone() {
            self.find_region(program, fork - own.start, watch)?;
            self.is_exact &= self.region.holds(self.forks[fork].point);
        }
        if let Some(grid) = grid {
            self.drop_patterns_off(grid);
            self.is_exact &= self.forks.len() == own.end;
        }
        Ok(self.starts.len() - 1)
    }

    /// The cuts of a pattern need each other, so all go when one fork misses the grid.
    fn drop_patterns_off(&mut self, grid: Lattice) {
        let Self { forks, diagonals, starts, first_fork, .. } = self;
        let [mut kept_forks, mut kept_diagonals] = starts[0];
        for pair in starts.windows(2) {
            let [own_forks, own_diagonals] = [0, 1].map(|kind| pair[0][kind]..pair[1][kind]);
            if forks[own_forks.clone()].iter().all(|fork| grid.holds(fork.point)) {
                let ends = forks[own_forks.clone()].iter_mut().flat_map(|fork| &mut fork.ends);
                ends.filter(|end| **end >= *first_fork)
                    .for_each(|end| *end -= (own_forks.start - kept_forks) as u32);
                forks.copy_within(own_forks.clone(), kept_forks);
                diagonals.copy_within(own_diagonals.clone(), kept_diagonals);
                kept_forks += own_forks.len();
                kept_diagonals += own_diagonals.len();
            }
        }
        forks.truncate(kept_forks);
        diagonals.truncate(kept_diagonals);
    }

    fn add_member(&mut self, notch: usize, cuts: [u32; 2]) -> Fallible {
        self.cuts[notch] = cuts;
        self.members.try_push(notch)
    }

    fn read_middle(&mut self, program: &mut PatternProgram, pattern: Pattern) -> Fallible {
        match pattern {
            Pattern::Diagonal([a, b]) => {
                let (from, to) = (self.follow(program, a, b)?, self.follow(program, b, a)?);
                self.diagonals.try_push([from, to])
            }
            Pattern::Joint([forward, backward]) => {
                let cuts = [self.read_arm(program, forward)?, self.read_arm(program, backward)?];
                self.add_member(notch_of(program, forward), cuts)
            }
            Pattern::Fork { arms, rays } => {
                let fork = self.add_fork(program, rays, arms.map(|arm| notch_of(program, arm)), NONE)?;
                self.pending.try_extend(arms.map(|arm| (arm, fork)))
            }
            Pattern::TwoForks([near, far]) => {
                let first = self.first_fork + self.forks.len() as u32;
                for (rays, other) in [(near, first + 1), (far, first)] {
                    let notches = [notch_of(program, rays[0]), notch_of(program, rays[1]), 0];
                    let fork = self.add_fork(program, rays, notches, other)?;
                    self.pending.try_extend(rays.map(|arm| (arm, fork)))?;
                }
                Ok(())
            }
        }
    }

    /// Adds the cut along `arm` and returns its far end, or `NONE` for a boundary edge.
    fn read_arm(&mut self, program: &mut PatternProgram, arm: u32) -> Fallible<u32> {
        match program.arms[arm as usize].stem {
            Stem::Edge => Ok(NONE),
            Stem::Notch(onward) => {
                let to = self.follow(program, onward, arm)?;
                self.diagonals.try_push([vertex_of(program, arm), to])?;
                Ok(to)
            }
            Stem::Fork(a, b) => {
                let fork =
                    self.add_fork(program, [a, b], [arm, a, b].map(|arm| notch_of(program, arm)), NONE)?;
                self.pending.try_extend([(a, fork), (b, fork)])?;
                Ok(fork)
            }
        }
    }

    /// Goes on with `arm` after a diagonal from the notch of arm `from`, and returns the vertex reached.
    /// A tree that the notch can do without is left out: single cuts serve as well, and seldom add points.
    fn follow(&mut self, program: &PatternProgram, arm: u32, from: u32) -> Fallible<u32> {
        let edge = program.arms[arm as usize].side.edge_of(notch_of(program, arm));
        let needed = if program.admits(edge, notch_of(program, from)) { edge } else { arm };
        self.pending.try_push((needed, vertex_of(program, from)))?;
        Ok(vertex_of(program, arm))
    }

    fn add_fork(
        &mut self,
        program: &mut PatternProgram,
        rays: [u32; 2],
        notches: [usize; 3],
        other: u32,
    ) -> Fallible<u32> {
        let point = program.lines.rounded_crossing(rays[0], rays[1])?.ok_or(Stop::Internal)?;
        let ends = notches.map(|notch| if notch == 0 { other } else { program.paths.notches[notch].vertex });
        self.fork_notches.try_push(notches)?;
        self.forks.try_push(Fork { point, ends })?;
        Ok(self.first_fork + self.forks.len() as u32 - 1)
    }

    /// Finds where a fork of the current loop may lie while the others stay.
    fn find_region(&mut self, program: &PatternProgram, index: usize, watch: &Watch) -> Fallible {
        let Self { forks, first_fork, cuts, fork_notches, region, .. } = self;
        let (paths, older) = (&program.paths, forks.len() - fork_notches.len());
        let (notches, ends) = (fork_notches[index], forks[older + index].ends);
        let point = |end: u32| match end.checked_sub(*first_fork) {
            Some(fork) => forks[fork as usize].point,
            None => paths.point(paths.number(end)),
        };
        region.reset(ends.map(point))?;
        for (turn, &notch) in notches.iter().enumerate() {
            let (next, corner) = ((turn + 1) % 3, paths.notches[notch]);
            let other_fork = || fork_notches[(ends[2] - *first_fork) as usize - older];
            let from = if notch == 0 { other_fork()[1] } else { notch };
            let to = if notches[next] == 0 { other_fork()[0] } else { notches[next] };
            for between in paths.path(from, to) {
                watch.tick(1)?;
                if between != notch {
                    region.keep_left_of(point(ends[turn]), paths.point(between))?;
                }
                if between != notches[next] {
                    region.keep_left_of(paths.point(between), point(ends[next]))?;
                }
            }
            if notch != 0 {
                let other = |cut: u32| {
                    (cut != NONE && cut != *first_fork + (older + index) as u32).then(|| point(cut))
                };
                region.keep_from_right_of(corner.point, other(cuts[notch][0]).unwrap_or(corner.after))?;
                region.keep_from_right_of(other(cuts[notch][1]).unwrap_or(corner.before), corner.point)?;
            }
        }
        Ok(())
    }
}

fn notch_of(program: &PatternProgram, arm: u32) -> usize {
    program.arms[arm as usize].notch.into()
}

fn vertex_of(program: &PatternProgram, arm: u32) -> u32 {
    program.paths.notches[notch_of(program, arm)].vertex
}
