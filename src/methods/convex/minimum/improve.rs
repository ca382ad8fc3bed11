//! Improves a partition by solving hole-free groups of its cells exactly.

use super::groups::Groups;
use super::plan::Plan;
use super::program::Program;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Random};

const FIRST_GROUP_SIZE: usize = 32;
/// The search ends after this many idle passes in a row.
const MOST_IDLE_PASSES: usize = 6;
/// A pass that saves at most one cell in this many is idle.
const IDLE: usize = 2000;
/// Groups double when a pass saves less than one cell in `SLOW`, if their size has ever saved one in `PAID`.
const SLOW: usize = 100;
const PAID: usize = 400;

#[derive(Default)]
pub(super) struct Improver {
    groups: Groups,
    pieces: Pieces,
}

impl Improver {
    /// Regroups until the room has only `least` cells, or the gains or the steps run out.
    pub fn improve(
        &mut self,
        room: &mut Plan,
        least: usize,
        program: &mut Program,
        budget: &mut Budget,
    ) -> Fallible {
        let mut random = Random::new(0);
        let (mut size, mut has_size_paid, mut idle_passes) = (FIRST_GROUP_SIZE, true, 0);
        while room.cell_count() > least && idle_passes < MOST_IDLE_PASSES && budget.left() > 0 {
            let before = room.cell_count();
            self.solve_groups(room, size, program, &mut random, budget)?;
            room.set_cells(&self.pieces, budget.watch)?;
            let gain = before - room.cell_count();
            idle_passes = if gain > before / IDLE { 0 } else { idle_passes + 1 };
            has_size_paid |= gain > before / PAID;
            if has_size_paid && gain <= before / SLOW && size < before {
                (size, has_size_paid) = (2 * size, false);
            }
        }
        Ok(())
    }

    /// Lists the minimum of each group, or its own cells where that costs far more than its share.
    fn solve_groups(
        &mut self,
        room: &Plan,
        size: usize,
        program: &mut Program,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Fallible {
        let pieces = &mut self.pieces;
        pieces.clear(room.len());
        self.groups.deal(room, size, random, budget.watch, |group, edges_left| {
            budget.charge(3 * group.edges.len())?;
            let (first, share) = (pieces.corners.len(), budget.share(4 * group.edges.len(), edges_left));
            if group.cell_count() == 1
                || budget.attempt(share, |budget| program.solve(group, budget, pieces))?.is_none()
            {
                group.write(pieces)?;
            }
            group.renumber(pieces, first);
            Ok(())
        })
    }
}
