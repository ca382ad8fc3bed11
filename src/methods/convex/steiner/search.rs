//! From a polygon without holes to its best patterns.

use super::forest::PatternForest;
use super::outline::Outline;
use super::program::PatternProgram;
use crate::mesh::TriangleMesh;
use crate::methods::convex::notch::count_in_loop;
use crate::region::Context;
use crate::support::{Budget, Fallible, release_if_large};

/// The program numbers notches in 15 bits. Its tables then take 11 bytes a pair, or 12 GB.
const MOST_NOTCHES: usize = (1 << 15) - 1;
/// The program takes at least this many steps for each square of the number of notches.
const LEAST_STEPS_PER_PAIR: u64 = 8;

#[derive(Default)]
pub(super) struct PatternSearch {
    outline: Outline,
    pub program: PatternProgram,
    pub forest: PatternForest,
}

impl PatternSearch {
    /// Fills the forest, loop by loop while the budget lasts. Returns a lower bound, and whether it is the minimum.
    pub fn run(
        &mut self,
        context: Context,
        mesh: &TriangleMesh,
        budget: &mut Budget,
    ) -> Fallible<(usize, bool)> {
        let (Self { outline, program, forest }, boundary) = (self, context.boundary);
        let is_integer = boundary.points.iter().all(|point| point.is_integer());
        let (mut least, mut is_minimum, mut has_outline) = (0, true, false);
        forest.clear(boundary.len());
        for (vertices, ring) in boundary.loops().zip(boundary.rings()) {
            let notches = count_in_loop(ring, context.watch)?;
            let is_affordable =
                notches <= MOST_NOTCHES && (notches * notches) as u64 * LEAST_STEPS_PER_PAIR <= budget.left();
            let solve = |budget: &mut Budget| {
                if !std::mem::replace(&mut has_outline, true) {
                    outline.build(context, mesh)?;
                }
                program.paths.find(boundary, outline, vertices, budget)?;
                program.solve(budget)
            };
            let is_solved = notches > 1 && is_affordable && budget.attempt(u64::MAX, solve)?.is_some();
            is_minimum &= is_solved || notches <= 1;
            least += notches + 1
                - if is_solved { forest.gather(program, is_integer, context)? } else { notches / 2 };
        }
        release_if_large(outline, boundary.len());
        Ok((least, is_minimum))
    }
}
