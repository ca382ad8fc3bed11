//! What is done to pieces after any method.

mod adjacency;
mod kd_tree;
mod limit;
mod order;
#[cfg(test)]
mod tests;

pub use adjacency::Contact;
pub(crate) use adjacency::{Tiling, adjacency};

use crate::check::Shape;
use crate::kernel::{Point, Scan};
use crate::options::{Options, Order};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop};

#[derive(Default)]
pub(crate) struct Finisher {
    splitter: limit::Splitter,
    centroids: Vec<Point>,
    planner: order::Planner,
    /// Receives the finished corners and ends, and then trades them for the old ones.
    spare: Pieces,
}

impl Finisher {
    #[inline]
    pub fn is_wanted(options: &Options) -> bool {
        options.max_vertices != 0 || options.order == Order::Tour
    }

    /// Does what the options ask for. Monotone pieces run along `scan`.
    pub fn finish(&mut self, context: Context, shape: Shape, scan: Scan, pieces: &mut Pieces) -> Fallible {
        if context.options.max_vertices != 0 {
            self.limit_vertices(context, shape, scan, pieces)?;
        }
        if context.options.order == Order::Tour { self.order_by_tour(context, pieces) } else { Ok(()) }
    }

    /// Splits each piece of too many vertices by diagonals, which keeps its shape.
    fn limit_vertices(
        &mut self,
        context: Context,
        shape: Shape,
        scan: Scan,
        pieces: &mut Pieces,
    ) -> Fallible {
        let most = context.options.max_vertices;
        if pieces.iter().all(|piece| piece.len() <= most) {
            return Ok(());
        }
        if most < 3 || matches!(shape, Shape::Rectangle | Shape::RectangleCover) {
            return Err(Stop::Internal);
        }
        self.spare.clear(0);
        for piece in pieces.iter() {
            context.watch.tick(1)?;
            if piece.len() <= most {
                self.spare.push_piece(piece)?;
            } else {
                self.splitter.split(context, scan, pieces, piece, &mut self.spare)?;
            }
        }
        self.hand_over(pieces);
        Ok(())
    }

    /// Puts the pieces in the order of a short open path through their centroids.
    fn order_by_tour(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        self.centroids.reset(pieces.len())?;
        for piece in pieces.iter() {
            context.watch.tick(piece.len())?;
            let points = piece.iter().map(|&corner| pieces.point(&context.boundary.points, corner));
            self.centroids.push(order::centroid(points));
        }
        self.spare.clear(0);
        for index in self.planner.plan(&self.centroids, context.watch)? {
            context.watch.tick(1)?;
            self.spare.push_piece(pieces.piece(index))?;
        }
        self.hand_over(pieces);
        Ok(())
    }

    fn hand_over(&mut self, pieces: &mut Pieces) {
        std::mem::swap(&mut pieces.corners, &mut self.spare.corners);
        std::mem::swap(&mut pieces.ends, &mut self.spare.ends);
    }
}
