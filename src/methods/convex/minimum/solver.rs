//! Chooses for one subpolygon between the dynamic program, the linear program and the search, and shares out the steps.

use super::decomposition::Decomposition;
use super::faces::{FaceProgram, Gap, Problem};
use super::improve::{HASTY, Improver, PATIENT};
use super::limit::CornerLimit;
use super::prices::{Prices, half_price_bound};
use super::program::ChordProgram;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Stop};

#[derive(Default)]
pub(super) struct SubpolygonSolver {
    pub program: ChordProgram,
    prices: Prices,
    improver: Improver,
    faces: FaceProgram,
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
        } else if polygon.has_holes() {
            budget.within(share, |budget| self.search_and_prove(polygon, budget))?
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
                    if polygon.face_count() > least
                        && budget
                            .attempt(u64::MAX, |budget| self.program.solve(polygon, budget, out))?
                            .is_some()
                    {
                        return Ok(out.len() - before);
                    }
                    least
                }
                None => budget.within(share, |budget| self.search_and_prove(polygon, budget))?,
            }
        };
        // A partition that beats the bound shows a fault, and must not pass for a proof.
        if polygon.face_count() < least {
            return Err(Stop::Internal);
        }
        polygon.write(out)?;
        Ok(least)
    }

    /// The bound that the prices of the notches give. It comes before any other search of a subpolygon.
    fn price(&mut self, polygon: &Decomposition, budget: &mut Budget) -> Fallible<usize> {
        self.improver.restart();
        budget.within(budget.share(1, 4), |budget| self.prices.bound(polygon, budget))
    }

    /// Improves the subpolygon in groups, and returns its lower bound.
    fn search(&mut self, polygon: &mut Decomposition, budget: &mut Budget) -> Fallible<usize> {
        let least = self.price(polygon, budget)?;
        self.improver.improve(polygon, least, PATIENT, &mut self.program, budget)?;
        Ok(least)
    }

    /// The same with the linear program. Each stage runs only while a gap remains.
    fn search_and_prove(&mut self, polygon: &mut Decomposition, budget: &mut Budget) -> Fallible<usize> {
        let least = self.price(polygon, budget)?;
        let Self { program, prices, improver, faces } = self;
        budget
            .within(budget.share(4, 11), |budget| improver.improve(polygon, least, HASTY, program, budget))?;
        let mut gap = Gap { least, fewest: polygon.face_count() };
        if gap.is_open() {
            faces.bound(Problem { polygon, prices, limit: None }, &mut gap, budget)?;
            budget.within(budget.share(1, 4), |budget| {
                improver.improve(polygon, gap.least, PATIENT, program, budget)
            })?;
            gap.fewest = polygon.face_count();
            faces.close(Problem { polygon, prices, limit: None }, &mut gap, budget)?;
            if gap.fewest < polygon.face_count() {
                polygon.set_faces(&faces.best, budget.watch)?;
            }
            faces.release();
            improver.improve(polygon, gap.least, PATIENT, program, budget)?;
        }
        Ok(gap.least)
    }

    /// Narrows the gap for pieces within a limit. If it finds fewer, they replace those of `out`.
    pub fn solve_within(
        &mut self,
        polygon: &Decomposition,
        limit: CornerLimit,
        gap: &mut Gap,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible {
        let (Self { prices, faces, .. }, before) = (self, gap.fewest);
        budget.within(budget.share(1, 8), |budget| prices.bound(polygon, budget))?;
        let problem = Problem { polygon, prices, limit: Some(limit) };
        faces.bound(problem, gap, budget)?;
        faces.close(problem, gap, budget)?;
        if gap.fewest < before {
            std::mem::swap(out, &mut faces.best);
        }
        faces.release();
        Ok(())
    }
}
