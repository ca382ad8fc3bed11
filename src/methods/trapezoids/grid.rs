//! The ends of cuts on a grid.
//!
//! An end goes to the nearest point of the grid on its scan line. That moves an edge by half a step, and leaves the
//! other half to the rounding of a crossing. Every cut keeps a length, so every trapezoid keeps an area.

use super::{FOOT, HEAD, Sides};
use crate::kernel::{Lattice, Point, Scan};
use crate::moves::area_beyond;
use crate::pieces::Pieces;
use crate::region::Boundary;
use crate::support::{Fallible, Grow};

/// Adds the foot or the head of a cut from the vertex `start`, whose true place is `place`.
pub(super) fn add_end(
    grid: Lattice,
    scan: Scan,
    [start, place]: [Point; 2],
    end: usize,
    out: &mut Pieces,
) -> Fallible<u32> {
    let (start, slope, nearest) =
        (scan.turn(start), scan.turn(scan.direction()), scan.across(grid.centre_of(place)));
    let y = if end == FOOT { nearest.min(start.y - grid.step()) } else { nearest.max(start.y + grid.step()) };
    let on_grid = scan.turn_back(Point::new(start.x - slope.y / slope.x * (y - start.y), y));
    out.moves.points.try_extend((place != on_grid).then_some([place, on_grid]))?;
    out.true_places.try_push(place)?;
    out.add_point(on_grid)
}

/// Notes the area that a trapezoid's floor and roof leave uncovered.
pub(super) fn note_loss([left, right]: Sides, boundary: &Boundary, out: &mut Pieces) {
    for ends in [[left[FOOT], right[FOOT]], [right[HEAD], left[HEAD]]] {
        let side = ends.map(|end| out.point(&boundary.points, end));
        out.moves.uncovered += area_beyond(side, ends.map(|end| out.true_place(&boundary.points, end)));
    }
}
