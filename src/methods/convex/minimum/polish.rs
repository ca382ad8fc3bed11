//! Gives any convex partition short cuts and few needles, by solving hole-free parts of it for their shape.

use super::decomposition::Decomposition;
use super::program::ChordProgram;
use super::shape::ShapeProgram;
use super::split::Subpolygons;
use crate::methods::convex::cost::Cost;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible, Random};

/// A disk that needs more steps than this for each vertex is taken group by group.
const STEPS_PER_VERTEX: u64 = 1 << 15;
/// The faces of a group.
const GROUP_SIZE: usize = 24;
const MOST_PASSES: usize = 12;
/// The passes end when one removes no needle, and less than this share of the length.
const LEAST_GAIN: f64 = 0.003;

#[derive(Default)]
pub(super) struct Polisher {
    subpolygons: Subpolygons,
    parts: PartSolver,
}

/// One pass over the parts of a partition.
#[derive(Default)]
struct PartSolver {
    shape: ShapeProgram,
    trial: Pieces,
    before: Cost,
    after: Cost,
    has_unsolved: bool,
}

impl Polisher {
    /// Writes the best minimum partition of a whole `disk` if that is light work, and says whether it did.
    pub fn solve_disk(
        &mut self,
        job: Job,
        disk: &Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible<bool> {
        self.parts.shape.gauge.sliver_width = job.options.sliver_width;
        let steps = budget.share(1, 8).min(STEPS_PER_VERTEX * disk.len() as u64);
        Ok(budget.attempt(steps, |budget| self.parts.shape.solve(disk, program, budget, out))?.is_some())
    }

    /// Improves `pieces`, which lie on the polygon's own vertices, with `whole` for scratch. Their count may fall.
    pub fn polish(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        let (Self { subpolygons, parts }, mut random) = (self, Random::new(0));
        // The sliver width has passes of its own, which keep the count, so that it cannot change it.
        let sliver_width = Some(job.options.sliver_width).filter(|&width| width > 0.0);
        for width in [0.0].into_iter().chain(sliver_width) {
            parts.shape.gauge.sliver_width = width;
            // Without holes, the first pass may well solve each subpolygon between the forced diagonals at once.
            for pass in usize::from(job.holes() > 0)..=MOST_PASSES {
                if budget.left() == 0 {
                    return Ok(());
                }
                whole.load_pieces(&job.boundary.points, pieces, job.watch)?;
                pieces.corners.clear();
                pieces.ends.clear();
                (parts.before, parts.after, parts.has_unsolved) = Default::default();
                let visit = |part: &mut Decomposition, edges_left: usize| {
                    let share = budget.share(part.edges.len(), edges_left) / if pass == 0 { 2 } else { 1 };
                    parts.improve(part, share, program, budget, pieces)
                };
                let is_done = if pass == 0 {
                    subpolygons.split_at_forced(whole, job.watch, visit)?;
                    !parts.has_unsolved
                } else {
                    subpolygons.split_at_random(whole, GROUP_SIZE, &mut random, job.watch, visit)?;
                    Cost { length: parts.after.length * (1.0 + LEAST_GAIN), ..parts.after } >= parts.before
                };
                if is_done {
                    break;
                }
            }
        }
        Ok(())
    }
}

impl PartSolver {
    /// Appends the best pieces of a hole-free `part`, or its own faces where that takes more than `steps`.
    fn improve(
        &mut self,
        part: &Decomposition,
        steps: u64,
        program: &mut ChordProgram,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible {
        let (Self { shape, trial, .. }, watch) = (&mut *self, budget.watch);
        budget.charge(6 * part.edges.len())?;
        trial.clear(part.len());
        part.write(trial)?;
        let old = shape.gauge.partition(&part.points, trial, watch)?;
        trial.clear(part.len());
        let steps = steps.min(STEPS_PER_VERTEX * part.len() as u64);
        let is_solved = part.face_count() == 1
            || budget.attempt(steps, |budget| shape.solve(part, program, budget, trial))?.is_some();
        let (mut new, first) = (shape.gauge.partition(&part.points, trial, watch)?, out.corners.len());
        let may_replace = new.pieces == old.pieces || new.pieces > 0 && shape.gauge.sliver_width == 0.0;
        if may_replace && new < old {
            trial.iter().try_for_each(|piece| out.push_piece(piece))?;
        } else {
            part.write(out)?;
            new = old;
        }
        part.renumber(out, first);
        (self.before, self.after) = (self.before + old, self.after + new);
        self.has_unsolved |= !is_solved;
        Ok(())
    }
}
