//! What is done to pieces after any method.

mod adjacency;
mod halve;
mod kd_tree;
mod limit;
mod moved;
mod order;
#[cfg(test)]
mod tests;

pub use adjacency::Contact;
pub(crate) use adjacency::{Tiling, adjacency};

use crate::check::Shape;
use crate::kernel::{Point, Scan, orient};
use crate::options::Order;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop};

#[derive(Default)]
pub(crate) struct Finisher {
    halver: halve::Halver,
    splitter: limit::Splitter,
    points: Vec<Point>,
    planner: order::Planner,
    /// Receives the finished corners and ends, and then trades them for the old ones.
    spare: Pieces,
}

impl Finisher {
    /// Completes the account of the points that a grid has moved.
    pub fn settle_moves(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        moved::settle(context, pieces, &mut self.points)
    }

    #[inline]
    pub fn is_wanted(Context { boundary, options, .. }: Context) -> bool {
        let has_straight = || (0..boundary.len() as u32).any(|vertex| boundary.is_straight(vertex));
        options.max_vertices != 0
            || options.order == Order::Tour
            || options.drops_straight_vertices() && has_straight()
    }

    /// Does what the options ask for. Monotone pieces run along `scan`.
    pub fn finish(&mut self, context: Context, shape: Shape, scan: Scan, pieces: &mut Pieces) -> Fallible {
        if context.options.drops_straight_vertices() {
            self.drop_straight_vertices(context, pieces)?;
        }
        if context.options.max_vertices != 0 {
            self.limit_vertices(context, shape, scan, pieces)?;
        }
        if context.options.order == Order::Tour { self.order_by_tour(context, pieces) } else { Ok(()) }
    }

    /// Takes each straight vertex of the boundary out of a piece that runs straight through it.
    fn drop_straight_vertices(
        &mut self,
        Context { boundary, watch, .. }: Context,
        pieces: &mut Pieces,
    ) -> Fallible {
        self.spare.clear(0);
        for piece in pieces.iter() {
            watch.tick(piece.len())?;
            let corners = (0..piece.len())
                .map(|at| [piece.len() - 1, 0, 1].map(|step| piece[(at + step) % piece.len()]));
            let is_passed = |&corner @ [before, vertex, after]: &[u32; 3]| {
                let [a, b, c] = corner.map(|corner| pieces.point(&boundary.points, corner));
                // Between two vertices, a straight line through a bow is a cut.
                let is_on_run = || boundary.turn(vertex) == 0.0 || before.max(after) >= pieces.first_added;
                (vertex < pieces.first_added && boundary.is_straight(vertex))
                    && ([before, after] == [boundary.previous(vertex), boundary.next(vertex)]
                        || orient(a, b, c) == 0.0 && is_on_run())
            };
            // A piece that is no more than the bow of a run has no corners to spare.
            if corners.clone().filter(|corner| !is_passed(corner)).count() < 3 {
                self.spare.push_piece(piece)?;
            } else {
                self.spare
                    .corners
                    .try_extend(corners.filter(|corner| !is_passed(corner)).map(|corner| corner[1]))?;
                self.spare.close_piece()?;
            }
        }
        self.hand_over(pieces);
        Ok(())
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
            } else if shape != Shape::Convex || !self.halver.split(context, pieces, piece, &mut self.spare)? {
                self.splitter.split(context, scan, pieces, piece, &mut self.spare)?;
            }
        }
        self.hand_over(pieces);
        Ok(())
    }

    /// Puts the pieces in the order of a short open path through their centroids.
    fn order_by_tour(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        self.points.reset(pieces.len())?;
        for piece in pieces.iter() {
            context.watch.tick(piece.len())?;
            let points = piece.iter().map(|&corner| pieces.point(&context.boundary.points, corner));
            self.points.push(order::centroid(points));
        }
        self.spare.clear(0);
        for index in self.planner.plan(&self.points, context.watch)? {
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
