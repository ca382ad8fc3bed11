//! Axis-parallel rectangles.
//!
//! Every reflex corner needs a cut, and a chord serves two. So the fewest rectangles come from drawing the
//! most chords that do not meet, and then one cut from each corner that is left.

mod chord_tree;
mod chords;
mod cover;
mod grid;
mod growth;
mod independent;
mod maximal;
mod minimum;
mod output;
mod segment_tree;
mod slicer;
mod slivers;
#[cfg(test)]
mod tests;

use cover::Cover;
use independent::Route;
use maximal::Maximal;
use minimum::Minimum;
use output::{Welder, write_blocks};
use slivers::Slivers;

use crate::pieces::Pieces;
use crate::region::{Context, Job};
use crate::support::{Budget, Fallible};

/// Maximal rectangles can be quadratic in number.
fn most_maximal(vertices: usize) -> u32 {
    // Their corners must have numbers too.
    vertices.saturating_mul(16).clamp(1 << 24, 1 << 29) as u32
}

/// The scratch memory of the rectangle methods. Each rectangle starts at its lower left corner.
#[derive(Default)]
pub(crate) struct Rectangles {
    minimum: Minimum,
    slivers: Slivers,
    cover: Cover,
    maximal: Maximal,
    welder: Welder,
}

impl Rectangles {
    /// The fewest rectangles that tile the polygon.
    pub fn partition(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.minimum.survey(job.context())?;
        self.cut(job.context(), out)
    }

    /// The same for freshly loaded rings: finding the chords also proves most layout
    /// valid, at a fraction of the general sweep's cost. Returns false for the rest, and leaves `out` alone.
    pub fn partition_if_simple(&mut self, context: Context, out: &mut Pieces) -> Fallible<bool> {
        Ok(self.minimum.survey_if_simple(context)? && self.cut(context, out).map(|()| true)?)
    }

    /// Few rectangles whose union is the polygon, and never more than the partition has.
    pub fn cover(&mut self, job: Job, budget: &Budget, out: &mut Pieces) -> Fallible {
        self.cover.solve(&mut self.minimum, job.context(), budget.left(), out)?;
        self.welder.weld(job.context(), |_| true, out)
    }

    /// Every rectangle that lies in no larger one.
    pub fn maximal(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        let (grid, watch) = (&mut self.minimum.grid, job.watch);
        grid.load::<false>(job.boundary, watch)?;
        let blocks = self.maximal.list(grid, most_maximal(job.boundary.len()), watch)?;
        write_blocks(blocks.iter().copied(), grid, out, watch)?;
        out.lower_bound = grid.most_alike_corners();
        self.welder.weld(job.context(), |_| true, out)
    }

    fn cut(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        out.lower_bound = self.minimum.choose_chords(Route::fastest, context)?;
        self.minimum.write(out, context.watch)?;
        let is_recut =
            context.options.sliver_width > 0.0 && self.slivers.reduce(&mut self.minimum, context, out)?;
        if is_recut || self.minimum.grid.has_straight_vertices {
            self.welder.weld(context, |vertex| context.boundary.turn(vertex) == 0.0, out)?;
        }
        Ok(())
    }
}
