//! Convex pieces with added points, after Chazelle and Dobkin, "Optimal Convex Decompositions".
//!
//! A notch is a reflex vertex. One cut for each makes c + 1 pieces of a polygon with c notches, and each pattern,
//! a tree of cuts that ends only at notches, saves one. `outline` and `paths` find what the notches see, `program`
//! the most patterns, `forest` and `feasible` their points; `naive` draws them and cuts the rest.

mod feasible;
mod forest;
mod landing;
mod naive;
mod outline;
mod paths;
mod program;
mod sleeve;
mod table;
#[cfg(test)]
mod tests;
mod triangulation;

use self::forest::PatternForest;
use self::naive::NaiveDecomposition;
use self::outline::Outline;
use self::program::PatternProgram;
use super::cost::Gauge;
use super::minimum::MinimumConvex;
use super::notch::{count_in_loop, count_notches, two_notches_a_cut};
use crate::methods::rectangles::Rectangles;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::{Context, Job};
use crate::support::{Budget, Fallible, Stop, release_if_large};

/// The program numbers notches in 15 bits. Its tables then take 11 bytes a pair, or 12 GB.
const MOST_NOTCHES: usize = (1 << 15) - 1;
/// The program takes at least this many steps for each square of the number of notches.
const LEAST_STEPS_PER_PAIR: u64 = 8;
/// Up to this many vertices a Delaunay triangulation guides the cuts. Beyond, one that is nearly so is cheaper.
const LARGEST_DELAUNAY: usize = 1 << 16;
/// Up to this many vertices a proved minimum is still held against the rivals, which may have a better shape.
const LARGEST_RESHAPED: usize = 1 << 12;

#[derive(Default)]
pub(crate) struct SteinerConvex {
    triangulator: Triangulator,
    /// Their number, between the two parts of [`Self::cut_notches`].
    notches: usize,
    outline: Outline,
    program: PatternProgram,
    forest: PatternForest,
    naive: NaiveDecomposition,
    /// Whether a notch took more than one cut in the last partition drawn.
    has_cut_twice: bool,
    rivals: Rivals,
    rival: Pieces,
    gauge: Gauge,
}

/// The other methods whose pieces will do.
#[derive(Default)]
struct Rivals {
    without_points: MinimumConvex,
    rectangles: Rectangles,
}

impl SteinerConvex {
    /// One cut for each notch, or more where doubles have no point for it.
    pub fn cut_notches(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.start_cuts(job, out)?;
        self.finish_cuts(job.context(), out)
    }

    /// The part of [`Self::cut_notches`] that needs the map.
    pub fn start_cuts(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.notches = count_notches(job)?;
        out.lower_bound = two_notches_a_cut(job, self.notches).max(job.parts());
        if self.notches == 0 { Ok(()) } else { self.triangulate(job) }
    }

    /// The rest, which needs the memory.
    pub fn finish_cuts(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        if self.notches == 0 {
            out.write_loops(&context.boundary.loop_ends)
        } else {
            self.draw(context, self.notches, out)
        }
    }

    /// The fewest pieces. With holes, or past the work limit, the best of three other partitions.
    pub fn minimum(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let (notches, has_holes) = (count_notches(job)?, job.holes() > 0);
        if notches == 0 {
            return self.cut_notches(job, out);
        }
        self.triangulate(job)?;
        let least = if has_holes {
            two_notches_a_cut(job, notches).max(job.parts())
        } else {
            self.find_patterns(job, budget)?
        };
        match self.draw(job.context(), notches, out) {
            Err(Stop::TooThin(_)) => self.cut_notches(job, out)?,
            outcome => outcome?,
        }
        // A piece is saved only by the forest, or by diagonals that exact predicates on the polygon's own vertices
        // prove to be a pattern, so the bound covers both. But a notch that doubles had no point for is judged
        // against cuts that rounding has bent. A partition that beats the bound so has no exact counterpart.
        if self.has_cut_twice && out.len() < least {
            out.clear(job.boundary.len());
        }
        let may_gain =
            |out: &Pieces| !(1..=least).contains(&out.len()) || job.boundary.len() <= LARGEST_RESHAPED;
        if may_gain(out) {
            self.try_rival(job, out, |all, rival| match all.rectangles.partition(job, rival) {
                Err(Stop::Slanted(_)) => Ok(()),
                outcome => outcome,
            })?;
        }
        if may_gain(out) {
            self.try_rival(job, out, |all, rival| all.without_points.partition(job, budget, rival))?;
        }
        out.lower_bound = least;
        Ok(())
    }

    /// Makes the mesh that guides the cuts, and starts with no patterns.
    fn triangulate(&mut self, job: Job) -> Fallible {
        self.forest.clear(job.boundary.len());
        let is_small = job.boundary.len() <= LARGEST_DELAUNAY;
        if is_small {
            self.triangulator.delaunay_mesh(job)
        } else {
            self.triangulator.near_delaunay_mesh(job)
        }
        .map(drop)
    }

    /// Fills the forest, loop by loop while the budget lasts, and returns a lower bound.
    fn find_patterns(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { triangulator, outline, program, forest, .. } = self;
        let on_grid = job.boundary.points.iter().all(|point| point.is_integer());
        let (mut least, mut has_outline) = (0, false);
        for (vertices, ring) in job.boundary.loops().zip(job.boundary.rings()) {
            let notches = count_in_loop(job, ring)?;
            let is_affordable =
                notches <= MOST_NOTCHES && (notches * notches) as u64 * LEAST_STEPS_PER_PAIR <= budget.left();
            let solve = |budget: &mut Budget| {
                if !std::mem::replace(&mut has_outline, true) {
                    outline.build(job, &triangulator.mesh)?;
                }
                program.paths.find(job.boundary, outline, vertices, budget)?;
                program.solve(budget)
            };
            let is_solved = notches > 1 && is_affordable && budget.attempt(u64::MAX, solve)?.is_some();
            least += notches + 1
                - if is_solved { forest.gather(program, on_grid, job.context())? } else { notches / 2 };
        }
        release_if_large(outline, job.boundary.len());
        Ok(least)
    }

    /// Draws the forest and cuts the other notches. Only a forest can fail with `TooThin`, and leaves `out` empty.
    fn draw(&mut self, context: Context, notches: usize, out: &mut Pieces) -> Fallible {
        self.naive.mesh.load(context, &self.triangulator.mesh, notches)?;
        release_if_large(&mut self.triangulator, context.boundary.len());
        self.has_cut_twice = self.naive.cut(context, &self.forest, out)?;
        release_if_large(&mut self.naive, context.boundary.len());
        Ok(())
    }

    /// Replaces the pieces of `out`, which may be none, by those that `run` writes, if it writes any that are
    /// no worse.
    fn try_rival(
        &mut self,
        job: Job,
        out: &mut Pieces,
        run: impl FnOnce(&mut Rivals, &mut Pieces) -> Fallible,
    ) -> Fallible {
        let (Self { rivals, rival, gauge, .. }, points) = (self, &job.boundary.points);
        rival.clear(points.len());
        run(rivals, rival)?;
        release_if_large(rivals, points.len());
        gauge.sliver_width = job.options.sliver_width;
        let is_better = if rival.len() == out.len() {
            gauge.partition(points, rival, job.watch)? <= gauge.partition(points, out, job.watch)?
        } else {
            out.len() == 0 || (1..out.len()).contains(&rival.len())
        };
        if is_better {
            std::mem::swap(out, rival);
        }
        Ok(())
    }
}
