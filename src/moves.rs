//! What a grid has done to an outline.

use crate::kernel::{Point, edges_of};
use crate::support::{Fallible, Grow};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Moves {
    /// The true place of each point that was moved, and its place on the grid.
    pub points: Vec<[Point; 2]>,
    /// The area gained and lost by each polygon. They are added last, so that threads cannot change the sum.
    pub areas: Vec<[f64; 2]>,
}

impl Moves {
    #[inline]
    pub fn clear(&mut self) {
        self.points.clear();
        self.areas.clear();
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
