//! Chooses for one subpolygon between the exact programs and the search, and shares out the steps.

use super::decomposition::Decomposition;
use super::holes::Holes;
use super::improve::Improver;
use super::prices::{Prices, half_price_bound};
use super::program::ChordProgram;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Stop};

#[derive(Default)]
pub(super) struct SubpolygonSolver {
    pub program: ChordProgram,
    prices: Prices,
    improver: Improver,
    holes: Holes,
}

impl SubpolygonSolver {
    /// Appends the pieces of `polygon` and returns its lower bound. Only the dynamic program on all of it may
    /// take more than `share` steps.
    pub fn solve(
        &mut self,
        polygon: &mut Decomposition,
        share: u64,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible<usize> {
        let least = if polygon.face_count() == half_price_bound(polygon) {
            polygon.face_count()
        } else if polygon.hole_count() > 0 {
            budget.within(share, |budget| self.solve_with_holes(polygon, budget))?
        } else {
            let before = out.len();
            let is_solved = budget.attempt(budget.share(7, 8), |budget| {
                let is_light = self.program.prepare(polygon, budget)?;
                if is_light {
                    self.program.finish(polygon, budget, out)?;
                }
                Ok(is_light)
            })?;
            match is_solved {
                Some(true) => return Ok(out.len() - before),
                // The program is in reach but slow, and a short search may make it needless.
                Some(false) => {
                    let least = budget.within(share / 16, |budget| self.search(polygon, budget))?;
                    self.prove(polygon, least, budget)?
                }
                None => budget.within(share, |budget| self.search(polygon, budget))?,
            }
        };
        polygon.write(out)?;
        Ok(least)
    }

    fn solve_with_holes(&mut self, polygon: &mut Decomposition, budget: &mut Budget) -> Fallible<usize> {
        let least = self.search(polygon, budget)?;
        // With several holes a proof is exponential work, which is worth only a short try.
        let steps = budget.share(1, if polygon.hole_count() == 1 { 1 } else { 256 });
        budget.within(steps, |budget| self.prove(polygon, least, budget))
    }

    /// Improves the subpolygon in place, and returns its lower bound.
    fn search(&mut self, polygon: &mut Decomposition, budget: &mut Budget) -> Fallible<usize> {
        let least = budget.within(budget.share(1, 4), |budget| self.prices.bound(polygon, budget))?;
        self.improver.improve(polygon, least, &mut self.program, budget)?;
        Ok(least)
    }

    /// Tries to close the gap between the subpolygon and its lower bound `least`, and returns the new bound.
    fn prove(&mut self, polygon: &mut Decomposition, least: usize, budget: &mut Budget) -> Fallible<usize> {
        let is_proved = polygon.face_count() == least
            || budget
                .attempt(u64::MAX, |budget| self.holes.solve(polygon, least, &mut self.program, budget))?
                .is_some();
        // A partition that beats the bound shows a fault, and must not pass for a proof.
        if polygon.face_count() < least {
            return Err(Stop::Internal);
        }
        Ok(if is_proved { polygon.face_count() } else { least })
    }
}
