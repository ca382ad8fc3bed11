//! The account of the cuts' ends that a grid has moved.

use crate::kernel::Point;
use crate::moves::area_of;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, sort_by_key};

/// Keeps the moved points that the pieces have, each once, and notes the area that they add.
pub(super) fn settle(context: Context, pieces: &mut Pieces, points: &mut Vec<Point>) -> Fallible {
    let mut area = -context.boundary.rings().map(area_of).sum::<f64>();
    for piece in pieces.iter() {
        context.watch.tick(1)?;
        points.set_to(piece.iter().map(|&corner| pieces.point(&context.boundary.points, corner)))?;
        area += area_of(points);
    }
    points.set_to(pieces.corners.iter().map(|&corner| pieces.point(&context.boundary.points, corner)))?;
    sort_by_key(points, context.watch, |point| point.sort_key())?;
    let moved = &mut pieces.moves.points;
    sort_by_key(moved, context.watch, |places| places.map(Point::sort_key))?;
    moved.dedup();
    moved.retain(|[_, place]| {
        points.binary_search_by_key(&place.sort_key(), |point| point.sort_key()).is_ok()
    });
    pieces.moves.areas.try_push([area.max(0.0), (-area).max(0.0)])
}
