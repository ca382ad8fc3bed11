//! Gives any convex partition short cuts, by solving hole-free groups of its pieces, and then widens the thin ones.

use super::decomposition::Decomposition;
use super::program::ChordProgram;
use super::split::Subpolygons;
use super::widen::{Referee, Widener};
use crate::methods::convex::cost::Cost;
use crate::methods::convex::fast::FastConvex;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible, Random};

/// The faces of a group.
const GROUP_SIZE: usize = 24;
const MOST_PASSES: usize = 12;
/// The passes end when one removes no piece, and less than this share of the length.
const LEAST_GAIN: f64 = 0.003;

#[derive(Default)]
pub(super) struct Polisher {
    subpolygons: Subpolygons,
    referee: Referee,
    fast: FastConvex,
    pub widener: Widener,
}

impl Polisher {
    /// Improves `pieces`, which lie on the polygon's own vertices, with `whole` for scratch. Their count may fall.
    pub fn polish(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        budget.within(budget.share(3, 4), |budget| self.shorten(job, whole, program, budget, pieces))?;
        self.finish(job, whole, program, budget, pieces)
    }

    /// The same, but no new piece has more than `most_corners`.
    pub fn polish_within(
        &mut self,
        most_corners: usize,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        (self.referee.most_corners, self.widener.referee.most_corners) =
            (Some(most_corners), Some(most_corners));
        let outcome = budget
            .within(budget.share(3, 4), |budget| self.shorten(job, whole, program, budget, pieces))
            .and_then(|()| self.widener.widen(job, whole, program, budget, pieces));
        (self.referee.most_corners, self.widener.referee.most_corners) = (None, None);
        outcome
    }

    /// As [`Self::polish`], for pieces that the dynamic program has just written, which no group would improve.
    pub fn finish(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        // The program spends a notch's cut as late as it can, which is not always where it is shortest.
        whole.load_pieces(&job.boundary.points, pieces, job.watch)?;
        self.fast.shorten(job, whole, pieces)?;
        self.widener.widen(job, whole, program, budget, pieces)
    }

    fn shorten(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        let (Self { subpolygons, referee, .. }, mut random) = (self, Random::new(0));
        for _ in 0..MOST_PASSES {
            if budget.left() == 0 {
                break;
            }
            whole.load_pieces(&job.boundary.points, pieces, job.watch)?;
            pieces.corners.clear();
            pieces.ends.clear();
            let [mut before, mut after] = [Cost::default(); 2];
            subpolygons.split_at_random(whole, GROUP_SIZE, &mut random, job.watch, |group, edges_left| {
                let steps = budget.share(group.edges.len(), edges_left);
                let [old, new] = referee.keep_better(group, steps, budget, pieces, |budget, trial| {
                    program.solve(group, budget, trial)
                })?;
                (before, after) = (before + old, after + new);
                Ok(())
            })?;
            if after.pieces == before.pieces && after.length * (1.0 + LEAST_GAIN) >= before.length {
                break;
            }
        }
        Ok(())
    }
}
