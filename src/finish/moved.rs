//! The account of the cuts' ends that a grid has moved.

use crate::kernel::Point;
use crate::moves::area_of;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, sort_by_key};

/// Keeps each moved point once, and notes the area gained and lost.
pub(super) fn settle(context: Context, pieces: &mut Pieces, points: &mut Vec<Point>) -> Fallible {
    let mut area = -context.boundary.rings().map(area_of).sum::<f64>();
    for piece in pieces.iter() {
        context.watch.tick(1)?;
        points.set_to(piece.iter().map(|&corner| pieces.point(&context.boundary.points, corner)))?;
        area += area_of(points);
    }
    let moved = &mut pieces.moves.points;
    sort_by_key(moved, context.watch, |places| places.map(Point::sort_key))?;
    moved.dedup();
    let lost = std::mem::take(&mut pieces.moves.uncovered).max(-area).max(0.0) + 0.0;
    pieces.moves.areas.try_push([area + lost, lost])
}
