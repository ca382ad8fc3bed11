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
use super::minimum::MinimumConvex;
use super::notch::{count_in_loop, count_notches, two_notches_a_cut};
use crate::methods::rectangles::Rectangles;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible, Stop, release_if_large};

/// The program numbers notches in 15 bits. Its tables then take 11 bytes a pair, or 12 GB.
const MOST_NOTCHES: usize = (1 << 15) - 1;
/// The program takes at least this many steps for each square of the number of notches.
const LEAST_STEPS_PER_PAIR: u64 = 8;
/// Up to this many vertices a Delaunay triangulation guides the cuts. Beyond, it can cost more than all the rest.
const LARGEST_DELAUNAY: usize = 1 << 16;

#[derive(Default)]
pub(crate) struct SteinerConvex {
    triangulator: Triangulator,
    outline: Outline,
    program: PatternProgram,
    forest: PatternForest,
    naive: NaiveDecomposition,
    /// A notch that took two cuts in the last partition drawn.
    cut_twice: Option<u32>,
    without_points: MinimumConvex,
    rectangles: Rectangles,
    rival: Pieces,
}

impl SteinerConvex {
    /// At most one cut for each notch.
    pub fn cut_notches(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        let notches = count_notches(job)?;
        out.lower_bound = two_notches_a_cut(job, notches).max(job.parts());
        if notches == 0 {
            return out.write_loops(&job.boundary.loop_ends);
        }
        self.triangulate(job)?;
        self.draw(job, notches, out)?;
        let most = notches.saturating_add_signed(job.map.euler_characteristic());
        self.cut_twice.filter(|_| out.len() > most).map_or(Ok(()), |notch| Err(Stop::TooThin(notch)))
    }

    /// The fewest pieces. With holes, or past the work limit, the best of three other partitions.
    pub fn minimum(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let (notches, has_holes) = (count_notches(job)?, job.holes() > 0);
        if notches <= 1 && !has_holes {
            return self.cut_notches(job, out);
        }
        self.triangulate(job)?;
        let least = if has_holes {
            two_notches_a_cut(job, notches).max(job.parts())
        } else {
            self.find_patterns(job, budget)?
        };
        let mut outcome = self.draw(job, notches, out);
        if let Err(Stop::TooThin(_)) = outcome {
            outcome = self.cut_notches(job, out);
        }
        if !matches!(outcome, Err(Stop::TooThin(_))) {
            outcome?;
        }
        // A piece is saved only by the forest, or by diagonals that exact predicates on the polygon's own vertices
        // prove to be a pattern, so the bound covers both. But a notch that doubles had no point for is judged
        // against cuts that rounding has bent. A partition that beats the bound so has no exact counterpart.
        if self.cut_twice.is_some() && out.len() < least {
            out.clear(job.boundary.len());
        }
        if !(1..=least).contains(&out.len()) {
            self.try_rivals(job, least, budget, out)?;
        }
        out.lower_bound = least;
        Ok(())
    }

    /// Makes the mesh that guides the cuts, and starts with no patterns.
    fn triangulate(&mut self, job: Job) -> Fallible {
        self.forest.clear(job.boundary.len());
        let is_small = job.boundary.len() <= LARGEST_DELAUNAY;
        if is_small { self.triangulator.delaunay_mesh(job) } else { self.triangulator.mesh(job) }.map(drop)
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
                - if is_solved { forest.gather(program, on_grid, job.watch)? } else { notches / 2 };
        }
        release_if_large(outline, job.boundary.len());
        Ok(least)
    }

    /// Draws the forest and cuts the other notches. After `TooThin`, `out` is still empty.
    fn draw(&mut self, job: Job, notches: usize, out: &mut Pieces) -> Fallible {
        self.naive.mesh.load(job, &self.triangulator.mesh, notches)?;
        release_if_large(&mut self.triangulator, job.boundary.len());
        self.cut_twice = self.naive.cut(job, &self.forest, out)?;
        release_if_large(&mut self.naive, job.boundary.len());
        Ok(())
    }

    /// Replaces `out`, which may be empty, by the partition on the polygon's own vertices or by rectangles,
    /// if either has no more pieces.
    fn try_rivals(&mut self, job: Job, least: usize, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let Self { without_points, rectangles, rival, .. } = self;
        let vertex_count = job.boundary.len();
        rival.clear(vertex_count);
        match rectangles.partition(job, rival) {
            Err(Stop::Slanted(_)) => {}
            outcome => outcome.map(|()| keep_better(out, rival))?,
        }
        release_if_large(rectangles, vertex_count);
        if out.len() != least {
            rival.clear(vertex_count);
            without_points.partition(job, budget, rival)?;
            keep_better(out, rival);
        }
        release_if_large(without_points, vertex_count);
        Ok(())
    }
}

fn keep_better(out: &mut Pieces, rival: &mut Pieces) {
    if out.len() == 0 || rival.len() <= out.len() {
        std::mem::swap(out, rival);
    }
}
