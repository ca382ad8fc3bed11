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
mod turning;

use cover::Cover;
use independent::Route;
use maximal::Maximal;
use minimum::Minimum;
pub(crate) use output::Welder;
use output::write_blocks;
use slicer::Slabs;
use slivers::Slivers;

use super::shots::Shots;
use crate::kernel::Point;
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
    shots: Shots,
    slabs: Slabs,
    rival: Pieces,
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
        if job.options.max_size > 0.0 {
            out.lower_bound = out.lower_bound.max(Shots::lower_bound(job.context())?);
            self.shots.split(job.context(), out)?;
            let mut partition = std::mem::take(&mut self.rival);
            partition.clear(job.boundary.len());
            self.partition(job, &mut partition)?;
            if partition.len() < out.len() {
                partition.lower_bound = out.lower_bound;
                std::mem::swap(out, &mut partition);
            }
            self.rival = partition;
        }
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

    /// Starts from the minimum partition or from a plain slicing, whichever splits into the fewest shots.
    fn fit_shots(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        let Self { minimum: Minimum { grid, slicer, .. }, shots, slabs, rival, .. } = self;
        out.lower_bound = out.lower_bound.max(Shots::lower_bound(context)?);
        let mut least = Shots::price(context, out)?.weight();
        for is_mirrored in [false, true] {
            if is_mirrored {
                grid.load::<true>(context.boundary, context.watch)
            } else {
                grid.load::<false>(context.boundary, context.watch)
            }?;
            slabs.load(slicer, grid, context.watch)?;
            rival.clear(context.boundary.len());
            write_blocks(slabs.blocks.iter().copied(), grid, rival, context.watch)?;
            if is_mirrored {
                rival.added.iter_mut().for_each(|point| *point = Point::new(point.y, point.x));
                rival.corners.chunks_mut(4).for_each(|corners| corners.swap(1, 3));
            }
            let price = Shots::price(context, rival)?.weight();
            if price < least {
                (least, rival.lower_bound) = (price, out.lower_bound);
                std::mem::swap(out, rival);
            }
        }
        shots.recut_and_split(context, out)
    }

    fn cut(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        out.lower_bound = self.minimum.choose_chords(Route::fastest, context)?;
        self.minimum.write(context, out)?;
        let is_recut =
            context.options.sliver_width > 0.0 && self.slivers.reduce(&mut self.minimum, context, out)?;
        if context.options.max_size > 0.0 && !Shots::all_fit(context, out) {
            self.fit_shots(context, out)?;
            self.welder.weld(context, |_| true, out)?;
        } else if is_recut || self.minimum.grid.has_straight_vertices {
            self.welder.weld(context, |vertex| is_recut || context.boundary.turn(vertex) == 0.0, out)?;
        }
        Ok(())
    }
}
