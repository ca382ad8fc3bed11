//! What a grid has done to an outline.

use crate::kernel::vector::{dot, minus, perp_dot, squared_distance};
use crate::kernel::{Point, edges_of};
use crate::support::{Fallible, Grow};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Moves {
    /// The true place of each point that was moved, and its place on the outline that the pieces have.
    pub points: Vec<[Point; 2]>,
    /// The area gained and lost by each polygon. They are added last, so that threads cannot change the sum.
    pub areas: Vec<[f64; 2]>,
    /// The area of the polygon in hand that no piece covers, until it goes into `areas`.
    pub uncovered: f64,
}

impl Moves {
    #[inline]
    pub fn clear(&mut self) {
        self.points.clear();
        self.areas.clear();
        self.uncovered = 0.0;
    }

    #[inline]
    pub fn append(&mut self, other: &Self) -> Fallible {
        self.points.try_extend(other.points.iter().copied())?;
        self.areas.try_extend(other.areas.iter().copied())
    }
}

/// Positive for a counter-clockwise ring.
pub(crate) fn area_of(ring: &[Point]) -> f64 {
    edges_of(ring)
        .map(|[from, to]| (from.x - to.x) * ((from.y - ring[0].y) + (to.y - ring[0].y)))
        .sum::<f64>()
        / 2.0
}

/// Where the perpendicular from `point` meets a side, as a share of the side's length.
#[inline]
pub(crate) fn share_along([from, to]: [Point; 2], point: Point) -> f64 {
    dot(minus(point, from), minus(to, from)) / squared_distance(from, to)
}

/// The area between a piece's side and the stretch of the boundary that it stands for, where that lies outside.
pub(crate) fn area_beyond(side @ [from, to]: [Point; 2], stretch: impl IntoIterator<Item = Point>) -> f64 {
    let (mut area, mut share, mut depth) = (0.0, 0.0, 0.0);
    for point in stretch.into_iter().chain([to]).filter(|_| from != to) {
        let (next_share, next_depth) =
            (share_along(side, point), perp_dot(minus(point, from), minus(to, from)));
        let (low, high) = (next_depth.min(depth), next_depth.max(depth));
        if high > 0.0 {
            area += (next_share - share) * if low >= 0.0 { low + high } else { high * (high / (high - low)) };
        }
        (share, depth) = (next_share, next_depth);
    }
    area / 2.0
}
