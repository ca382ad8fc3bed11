//! Improves a partition by solving hole-free groups of its faces exactly.

use super::decomposition::Decomposition;
use super::program::ChordProgram;
use super::split::Subpolygons;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Random};

const FIRST_GROUP_SIZE: usize = 32;
/// The search ends after this many idle passes in a row.
const MOST_IDLE_PASSES: usize = 16;
/// A pass that saves at most one face in this many is idle.
const IDLE: usize = 2000;
/// Groups double when a pass saves less than one face in `SLOW`, if their size has ever saved one in `PAID`.
const SLOW: usize = 100;
const PAID: usize = 400;

#[derive(Default)]
pub(super) struct Improver {
    subpolygons: Subpolygons,
    pieces: Pieces,
}

impl Improver {
    /// Regroups until the subpolygon has only `least` faces, or the gains or the steps run out.
    pub fn improve(
        &mut self,
        polygon: &mut Decomposition,
        least: usize,
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Fallible {
        let mut random = Random::new(0);
        let (mut size, mut has_size_paid, mut idle_passes) = (FIRST_GROUP_SIZE, true, 0);
        while polygon.face_count() > least && idle_passes < MOST_IDLE_PASSES && budget.left() > 0 {
            let before = polygon.face_count();
            self.solve_groups(polygon, size, program, &mut random, budget)?;
            polygon.set_faces(&self.pieces, budget.watch)?;
            let gain = before - polygon.face_count();
            idle_passes = if gain > before / IDLE { 0 } else { idle_passes + 1 };
            has_size_paid |= gain > before / PAID;
            if has_size_paid && gain <= before / SLOW && size < before {
                (size, has_size_paid) = (2 * size, false);
            }
        }
        Ok(())
    }

    /// Lists the minimum of each group, or its own faces where that costs far more than its share.
    fn solve_groups(
        &mut self,
        polygon: &Decomposition,
        size: usize,
        program: &mut ChordProgram,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Fallible {
        let pieces = &mut self.pieces;
        pieces.clear(polygon.len());
        self.subpolygons.split_at_random(polygon, size, random, budget.watch, |group, edges_left| {
            budget.charge(3 * group.edges.len())?;
            let (first, share) = (pieces.corners.len(), budget.share(4 * group.edges.len(), edges_left));
            if group.face_count() == 1
                || budget.attempt(share, |budget| program.solve(group, budget, pieces))?.is_none()
            {
                group.write(pieces)?;
            }
            group.renumber(pieces, first);
            Ok(())
        })
    }
}
