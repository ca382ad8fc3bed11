//! Convex pieces with added points, after Chazelle and Dobkin, "Optimal Convex Decompositions".
//!
//! A notch is a reflex vertex. One cut for each makes c + 1 pieces of a polygon with c notches, and each pattern,
//! a tree of cuts that ends only at notches, saves one. `outline` and `sight` find what the notches see, `program`
//! the most patterns, `forest` and `room` their points; `cutter` draws them on a `canvas` and cuts the rest.

mod canvas;
mod corridor;
mod cutter;
mod forest;
mod landing;
mod outline;
mod program;
mod room;
mod sight;
mod table;
#[cfg(test)]
mod tests;
mod wedge;

use std::ops::Range;

use self::cutter::Cutter;
use self::forest::Forest;
use self::outline::Outline;
use self::program::Program;
use super::MinimumConvex;
use crate::methods::rectangles::Rectangles;
use crate::methods::triangles::{Mesh, Triangulator};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible, Grow, Stop, release_if_large};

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
    program: Program,
    forest: Forest,
    cutter: Cutter,
    without_points: MinimumConvex,
    rectangles: Rectangles,
    rival: Pieces,
}

impl SteinerConvex {
    /// At most one cut for each notch.
    pub fn cut_notches(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        let notches = count_notches(job, 0..job.boundary.len() as u32)?;
        out.lower_bound = two_notches_a_cut(job, notches);
        if notches == 0 {
            return write_loops(job, out);
        }
        self.forest.clear(job.boundary.len());
        self.cutter.load(job, guide(&mut self.triangulator, job)?, notches)?;
        let cut_twice = self.draw(job, out)?;
        let most = notches.saturating_add_signed(job.map.euler_characteristic());
        cut_twice.filter(|_| out.len() > most).map_or(Ok(()), |notch| Err(Stop::TooThin(notch)))
    }

    /// The fewest pieces. With holes, or past the work limit, the best of three other partitions.
    pub fn minimum(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let notches = count_notches(job, 0..job.boundary.len() as u32)?;
        let has_holes = job.holes() > 0;
        if notches <= 1 && !has_holes {
            return self.cut_notches(job, out);
        }
        let mesh = guide(&mut self.triangulator, job)?;
        self.cutter.load(job, mesh, notches)?;
        self.forest.clear(job.boundary.len());
        let least = if has_holes {
            two_notches_a_cut(job, notches)
        } else {
            self.outline.build(job, mesh)?;
            self.find_patterns(job, budget)?
        };
        let mut outcome = self.draw(job, out).map(drop);
        if let Err(Stop::TooThin(_)) = outcome {
            outcome = self.cut_notches(job, out);
        }
        if !matches!(outcome, Err(Stop::TooThin(_))) {
            outcome?;
        }
        if !(1..=least).contains(&out.len()) {
            self.try_rivals(job, least, budget, out)?;
        }
        // Rounding can join what exact cuts would keep apart.
        out.lower_bound = least.min(out.len());
        Ok(())
    }

    /// Fills the forest, loop by loop while the budget lasts, and returns a lower bound.
    fn find_patterns(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { outline, program, forest, .. } = self;
        let on_grid = job.boundary.points.iter().all(|&point| landing::is_integer(point));
        let mut least = 0;
        for vertices in job.boundary.loops() {
            let notches = count_notches(job, vertices.clone())?;
            let is_affordable =
                notches <= MOST_NOTCHES && (notches * notches) as u64 * LEAST_STEPS_PER_PAIR <= budget.left();
            let solve = |budget: &mut Budget| {
                program.sight.survey(job.boundary, outline, vertices, budget)?;
                program.solve(budget)
            };
            let is_solved = notches > 1 && is_affordable && budget.attempt(u64::MAX, solve)?.is_some();
            least += notches + 1
                - if is_solved { forest.gather(program, on_grid, job.watch)? } else { notches / 2 };
        }
        Ok(least)
    }

    /// Returns a notch that took two cuts, if any did. After `TooThin`, `out` is still empty.
    fn draw(&mut self, job: Job, out: &mut Pieces) -> Fallible<Option<u32>> {
        release_if_large(&mut self.triangulator, job.boundary.len());
        release_if_large(&mut self.outline, job.boundary.len());
        self.cutter.cut(job, &self.forest, out)?;
        let cut_twice = self.cutter.cut_twice;
        release_if_large(&mut self.cutter, job.boundary.len());
        Ok(cut_twice)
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

fn guide<'a>(triangulator: &'a mut Triangulator, job: Job) -> Fallible<&'a Mesh> {
    if job.boundary.len() <= LARGEST_DELAUNAY {
        triangulator.delaunay_mesh(job)
    } else {
        triangulator.mesh(job)
    }
}

fn keep_better(out: &mut Pieces, rival: &mut Pieces) {
    if out.len() == 0 || rival.len() <= out.len() {
        std::mem::swap(out, rival);
    }
}

fn count_notches(job: Job, mut vertices: Range<u32>) -> Fallible<usize> {
    vertices.try_fold(0, |count, vertex| {
        job.watch.tick(1).map(|()| count + usize::from(job.boundary.turn(vertex) < 0.0))
    })
}

/// Each notch ends a cut and each added point three, so by Euler's formula no partition has fewer pieces.
fn two_notches_a_cut(job: Job, notches: usize) -> usize {
    notches.div_ceil(2).saturating_add_signed(job.map.euler_characteristic()).max(job.parts())
}

/// Without notches every loop is a convex piece.
fn write_loops(job: Job, out: &mut Pieces) -> Fallible {
    out.corners.try_extend(0..job.boundary.len() as u32)?;
    out.ends.try_extend(job.boundary.loop_ends.iter().copied())
}
