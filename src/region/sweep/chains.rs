//! Walking along monotone chains, and proving that neighbours stay apart.

use super::{NotSimple, Swept};
use crate::kernel::{Point, Scan, orient};
use crate::region::Boundary;
use crate::support::Halt;

/// An edge of a chain, by its left and right ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub left: u32,
    pub right: u32,
}

/// A chain that the scan line crosses, with the gap above it.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub is_floor: bool,
    /// The rightmost vertex.
    pub last: u32,
    /// Where a search left off, on a floor.
    pub probe: Cursor,
    pub below: u32,
    pub above: u32,
    /// How far the gap above has been walked, on this chain and on the next.
    pub gap: [Cursor; 2],
    /// The gap's cell, above a floor.
    pub cell: u32,
}

/// The boundary as one sweep sees it. A chain is a floor, with the region above it, or a roof.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub boundary: &'a Boundary,
    pub along: &'a [f64],
    pub scan: Scan,
}

impl View<'_> {
    #[inline]
    pub fn along(self, vertex: u32) -> f64 {
        self.along[vertex as usize]
    }

    #[inline]
    pub fn across(self, vertex: u32) -> f64 {
        self.scan.across(self.boundary.point(vertex))
    }

    /// The edge of a chain that starts at `left`.
    #[inline]
    pub fn edge_from(self, left: u32, is_floor: bool) -> Cursor {
        Cursor { left, right: self.boundary.step(left, is_floor) }
    }

    /// Positive when `point` lies above the edge's line, negative below, zero on it.
    #[inline]
    pub fn side(self, edge: Cursor, point: Point) -> f64 {
        orient(self.boundary.point(edge.left), self.boundary.point(edge.right), point)
    }

    /// Moves to the first edge that reaches the scan line `line`.
    #[inline]
    pub fn seek(self, mut edge: Cursor, is_floor: bool, line: f64) -> Cursor {
        while self.along(edge.right) < line {
            edge = self.edge_from(edge.right, is_floor);
        }
        edge
    }

    /// The last vertex of the chain's step along the scan line through `vertex`.
    #[inline]
    pub fn end_of_step(self, mut vertex: u32, is_floor: bool) -> u32 {
        loop {
            let next = self.boundary.step(vertex, is_floor);
            if self.along(next) != self.along(vertex) {
                return vertex;
            }
            vertex = next;
        }
    }

    /// Moves two neighbouring chains to the scan line `line`, and proves that they do not meet before it.
    #[inline]
    pub fn seek_apart(self, gap: [Cursor; 2], lower_is_floor: bool, line: f64) -> Swept<[Cursor; 2]> {
        let [mut lower, mut upper] = gap;
        loop {
            let (lower_along, upper_along) = (self.along(lower.right), self.along(upper.right));
            let is_apart;
            if lower_along >= line && upper_along >= line {
                return Ok([lower, upper]);
            } else if lower_along < upper_along {
                is_apart = self.side(upper, self.boundary.point(lower.right)) < 0.0;
                lower = self.edge_from(lower.right, lower_is_floor);
            } else if upper_along < lower_along {
                is_apart = self.side(lower, self.boundary.point(upper.right)) > 0.0;
                upper = self.edge_from(upper.right, !lower_is_floor);
            } else {
                let lower_end = self.end_of_step(lower.right, lower_is_floor);
                let upper_end = self.end_of_step(upper.right, !lower_is_floor);
                is_apart = self.across(lower.right).max(self.across(lower_end))
                    < self.across(upper.right).min(self.across(upper_end));
                lower = self.edge_from(lower_end, lower_is_floor);
                upper = self.edge_from(upper_end, !lower_is_floor);
            }
            if !is_apart {
                return Err(Halt::For(NotSimple));
            }
        }
    }
}
