//! Improves a partition by solving hole-free groups of its faces exactly.

use super::decomposition::Decomposition;
use super::program::ChordProgram;
use super::split::Subpolygons;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Random};

const FIRST_GROUP_SIZE: usize = 32;
/// A pass that saves at most one face in this many is idle.
const IDLE: usize = 2000;
/// Groups grow only if their size has ever saved one face in this many.
const PAID: usize = 400;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The search ends after this many idle passes in a row.
    most_idle_passes: usize,
    /// Groups grow by the factor `growth` when a pass saves less than one face in `slow`.
    growth: usize,
    slow: usize,
}

/// Takes most of the gain in few passes.
pub(super) const HASTY: Pace = Pace { most_idle_passes: 2, growth: 4, slow: 5 };
pub(super) const PATIENT: Pace = Pace { most_idle_passes: 16, growth: 2, slow: 100 };

#[derive(Default)]
pub(super) struct Improver {
    subpolygons: Subpolygons,
    pieces: Pieces,
    /// The passes so far on this polygon, so that each has groups of its own.
    passes: u64,
}

impl Improver {
    /// Comes before the first search on each polygon.
    pub fn restart(&mut self) {
        self.passes = 0;
    }

    /// Regroups until the subpolygon has only `least` faces, or the gains or the steps run out.
    pub fn improve(
        &mut self,
        polygon: &mut Decomposition,
        least: usize,
        pace: Pace,
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Fallible {
        let (mut size, mut too_large, mut has_size_paid, mut idle_passes) =
            (FIRST_GROUP_SIZE, usize::MAX, true, 0);
        while polygon.face_count() > least && idle_passes < pace.most_idle_passes && budget.left() > 0 {
            let before = polygon.face_count();
            let unsolved = self.solve_groups(polygon, size, program, budget)?;
            polygon.set_faces(&self.pieces, budget.watch)?;
            let gain = before - polygon.face_count();
            idle_passes = if gain > before / IDLE { 0 } else { idle_passes + 1 };
            has_size_paid |= gain > before / PAID;
            if unsolved > before / 4 && size > FIRST_GROUP_SIZE {
                (size, too_large) = (size / pace.growth, size);
            } else if has_size_paid
                && gain <= before / pace.slow
                && size < before.min(too_large / pace.growth)
            {
                (size, has_size_paid) = (pace.growth * size, false);
            }
        }
        Ok(())
    }

    /// Lists the minimum of each group, or its own faces where that costs far more than its share. Returns the number
    /// of those.
    fn solve_groups(
        &mut self,
        polygon: &Decomposition,
        size: usize,
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Fallible<usize> {
        let (pieces, mut random, mut unsolved) = (&mut self.pieces, Random::new(self.passes), 0);
        self.passes += 1;
        pieces.clear(polygon.len());
        self.subpolygons.split_at_random(polygon, size, &mut random, budget.watch, |group, edges_left| {
            budget.charge(3 * group.edges.len())?;
            let (first, share) = (pieces.corners.len(), budget.share(4 * group.edges.len(), edges_left));
            if group.face_count() == 1
                || budget.attempt(share, |budget| program.solve(group, budget, pieces))?.is_none()
            {
                unsolved += group.face_count() - 1;
                group.write(pieces)?;
            }
            group.renumber(pieces, first);
            Ok(())
        })?;
        Ok(unsolved)
    }
}
