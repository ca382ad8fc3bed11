//! Chooses for one room between the exact programs and the search, and shares out the steps.

use super::holes::Holes;
use super::improve::Improver;
use super::plan::Plan;
use super::prices::{Prices, half_price_bound};
use super::program::Program;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible};

#[derive(Default)]
pub(super) struct RoomSolver {
    pub program: Program,
    prices: Prices,
    improver: Improver,
    holes: Holes,
}

impl RoomSolver {
    /// Appends the room's pieces and returns its lower bound. Only the dynamic program on the whole room may
    /// take more than `share` steps.
    pub fn solve(
        &mut self,
        room: &mut Plan,
        share: u64,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible<usize> {
        let least = if room.cell_count() == half_price_bound(room) {
            room.cell_count()
        } else if room.hole_count() > 0 {
            budget.within(share, |budget| self.solve_with_holes(room, budget))?
        } else {
            let before = out.len();
            let is_solved = budget.attempt(budget.share(7, 8), |budget| {
                let is_light = self.program.prepare(room, budget)?;
                if is_light {
                    self.program.finish(room, budget, out)?;
                }
                Ok(is_light)
            })?;
            match is_solved {
                Some(true) => return Ok(out.len() - before),
                // The program is in reach but slow, and a short search may make it needless.
                Some(false) => {
                    let least = budget.within(share / 16, |budget| self.search(room, budget))?;
                    self.prove(room, least, budget)?
                }
                None => budget.within(share, |budget| self.search(room, budget))?,
            }
        };
        room.write(out)?;
        Ok(least)
    }

    fn solve_with_holes(&mut self, room: &mut Plan, budget: &mut Budget) -> Fallible<usize> {
        let least = self.search(room, budget)?;
        // With several holes a proof is exponential work, which is worth only a short try.
        let steps = budget.share(1, if room.hole_count() == 1 { 1 } else { 256 });
        budget.within(steps, |budget| self.prove(room, least, budget))
    }

    /// Improves the room in place, and returns its lower bound.
    fn search(&mut self, room: &mut Plan, budget: &mut Budget) -> Fallible<usize> {
        let least = budget.within(budget.share(1, 4), |budget| self.prices.bound(room, budget))?;
        self.improver.improve(room, least, &mut self.program, budget)?;
        Ok(least)
    }

    /// Tries to close the gap between the room and its lower bound `least`, and returns the new bound.
    fn prove(&mut self, room: &mut Plan, least: usize, budget: &mut Budget) -> Fallible<usize> {
        let is_proved = room.cell_count() == least
            || budget
                .attempt(u64::MAX, |budget| self.holes.solve(room, least, &mut self.program, budget))?
                .is_some();
        Ok(if is_proved { room.cell_count() } else { least })
    }
}
