//! Which vertices a figure may pass by.
//!
//! A curve drawn on a grid has many vertices that say no more than the rounding of their neighbours does. A side that
//! runs through the pixel of such a vertex is the same line as far as the grid can tell, so no cut need end there.

use crate::kernel::{Lattice, Point, orient};

/// What the boundary does at a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bend {
    Straight,
    /// Only on a grid: both edges are slanted into one quadrant, and the vertex is within a step of the line between
    /// its neighbours. So no edge along an axis is ever moved, however short.
    Slight,
    Sharp,
}

impl Bend {
    /// For a vertex at which the boundary turns.
    #[inline]
    pub fn at([before, here, after]: [Point; 3], grid: Option<Lattice>) -> Self {
        let is_between = |axis: usize| {
            let [a, b, c] = [before, here, after].map(|point| point.on(axis));
            (a < b && b < c) || (a > b && b > c)
        };
        match grid {
            Some(Lattice([step, _]))
                if is_between(0) && is_between(1) && meets_square([before, after], here, step) =>
            {
                Self::Slight
            }
            _ => Self::Sharp,
        }
    }
}

/// Whether a side may stand in for a slight bend.
#[inline]
pub(super) fn passes_through_pixel(side: [Point; 2], vertex: Point, step: f64) -> bool {
    meets_square(side, vertex, step / 2.0)
}

/// Whether a line meets the open square that reaches this far from its centre.
#[inline]
fn meets_square([from, to]: [Point; 2], centre: Point, reach: f64) -> bool {
    let [x, y] = [from.y - to.y, to.x - from.x].map(|leftward| reach.copysign(leftward));
    orient(from, to, Point::new(centre.x + x, centre.y + y)) > 0.0
        && orient(from, to, Point::new(centre.x - x, centre.y - y)) < 0.0
}
