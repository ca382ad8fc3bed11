//! The fewest convex pieces on the polygon's own vertices.
//!
//! A fast partition is split into subpolygons at the diagonals that no partition can do without. The dynamic
//! program solves each that has no hole and fits the work limit. Any other is improved group by group, and a linear
//! program over its faces then raises the bound and lowers the count until they meet. It also takes a vertex limit.
//! The dynamic program also shortens the cuts, group by group, and a second one widens the pieces that are thin.

mod chords;
mod decomposition;
mod faces;
mod improve;
mod limit;
mod polish;
mod prices;
mod program;
mod shape;
mod solved;
mod solver;
mod split;
#[cfg(test)]
mod tests;
mod widen;

use self::decomposition::Decomposition;
use self::faces::Gap;
use self::limit::CornerLimit;
use self::polish::Polisher;
use self::solver::SubpolygonSolver;
use self::split::Subpolygons;
use super::fast::FastConvex;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible};

/// Up to this many vertices, splitting a polygon without holes costs more than it saves.
const LARGEST_UNSPLIT: usize = 256;
/// The search for fewer pieces round holes would take every step, so it leaves one in this many for their shape.
const SHAPE_SHARE: usize = 16;

#[derive(Default)]
pub(crate) struct MinimumConvex {
    triangulator: Triangulator,
    fast: FastConvex,
    whole: Decomposition,
    subpolygons: Subpolygons,
    solver: SubpolygonSolver,
    polisher: Polisher,
}

impl MinimumConvex {
    /// As [`Self::partition`], but the count and the bound heed the vertex limit. A piece that is left with too many
    /// vertices is for the caller to split.
    pub fn partition_within_limit(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let Some(limit) = CornerLimit::of(job) else { return self.partition(job, budget, out) };
        let kept = if job.holes() > 0 { budget.share(1, 2) } else { 0 };
        budget.within(budget.left() - kept, |budget| self.partition(job, budget, out))?;
        let points = &job.boundary.points;
        let fewest = out.iter().try_fold(0, |sum, piece| {
            job.watch.tick(piece.len()).map(|()| sum + limit.parts(points, piece))
        })?;
        let mut gap = Gap { least: out.lower_bound.max(limit.least(job)), fewest };
        if gap.is_open() && fewest > out.len() {
            self.whole.load_pieces(points, out, job.watch)?;
            let steps = budget.left() - budget.share(1, SHAPE_SHARE);
            budget.within(steps, |budget| {
                self.solver.solve_within(&self.whole, limit, &mut gap, budget, out)
            })?;
        }
        if gap.fewest < fewest {
            let Self { whole, solver, polisher, .. } = self;
            polisher.polish_within(limit.most, job, whole, &mut solver.program, budget, out)?;
        }
        out.lower_bound = gap.least;
        Ok(())
    }

    /// Fills `out`, which must be cleared, and proves a lower bound. Without holes the two agree, unless the
    /// work limit is reached.
    pub fn partition(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let boundary = job.boundary;
        let is_one_loop = boundary.loop_ends.len() == 1;
        if is_one_loop && (0..boundary.len() as u32).all(|vertex| boundary.turn(vertex) >= 0.0) {
            return out.write_loops(&boundary.loop_ends);
        }
        if is_one_loop && boundary.len() <= LARGEST_UNSPLIT && self.solve_unsplit(job, budget, out)? {
            out.lower_bound = out.len();
            return Ok(());
        }
        let kept = if job.holes() > 0 { budget.share(1, SHAPE_SHARE) } else { 0 };
        budget.within(budget.left() - kept, |budget| self.solve_split(job, budget, out))?;
        self.polisher.polish(job, &mut self.whole, &mut self.solver.program, budget, out)
    }

    /// Makes pieces that were cut without the sliver width heed it.
    pub fn widen_slivers(&mut self, job: Job, budget: &mut Budget, pieces: &mut Pieces) -> Fallible {
        let Self { whole, solver, polisher, .. } = self;
        polisher.widener.widen_slivers(job, whole, &mut solver.program, budget, pieces)
    }

    /// Runs the dynamic program on a boundary of one loop, and says whether the budget was enough.
    fn solve_unsplit(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible<bool> {
        let Self { triangulator, whole, solver: SubpolygonSolver { program, .. }, polisher, .. } = self;
        whole.load_triangles(&job.boundary.points, triangulator.mesh(job)?, job.watch)?;
        let solved = budget.attempt(budget.share(7, 8), |budget| program.solve(whole, budget, out))?;
        if solved.is_some() {
            polisher.finish(job, whole, program, budget, out)?;
        }
        Ok(solved.is_some())
    }

    fn solve_split(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let Job { boundary, watch, .. } = job;
        // The count that the search reaches depends on its start, and must not depend on the sliver width.
        self.fast.merge_for_width(job, 0.0, out)?;
        if out.len() == out.lower_bound {
            return Ok(());
        }
        self.whole.load_pieces(&boundary.points, out, watch)?;
        out.clear(boundary.len());
        out.lower_bound = 0;
        self.subpolygons.split_at_forced(&self.whole, watch, |polygon, edges_left| {
            let (first, share) = (out.corners.len(), budget.share(polygon.edges.len(), edges_left));
            out.lower_bound += self.solver.solve(polygon, share, budget, out)?;
            polygon.renumber(out, first);
            Ok(())
        })
    }
}
