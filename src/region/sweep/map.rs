//! The map of cells and walls that a sweep leaves behind.

use std::ops::Range;

use crate::kernel::Scan;

/// The region, cut along scan lines at the places where its boundary turns back.
#[derive(Clone, Debug, Default)]
pub(crate) struct Map {
    pub scan: Scan,
    /// For each boundary vertex, a number that orders the vertices along the scan exactly, ties included.
    /// Along an axis it is the coordinate; otherwise only its order has meaning.
    pub along: Vec<f64>,
    /// Ordered by their left sides, so every wall leads to a later cell.
    pub cells: Vec<Cell>,
    /// Ordered along the scan, and upward within a scan line.
    pub walls: Vec<Wall>,
}

/// A monotone part of positive width, between one floor chain, one roof chain and two scan lines.
///
/// Floor and roof may have any number of vertices, and steps along scan lines. A side consists of walls
/// and boundary edges, or is a single vertex. Going counter-clockwise round a cell is following
/// `Boundary::next`, except that each wall is a jump: foot to head on the right, head to foot on the left.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    /// A vertex on the scan line of the left side.
    pub left: u32,
    /// A vertex on the scan line of the right side.
    pub right: u32,
    /// Runs rightward by `Boundary::next`.
    pub floor: Span,
    /// Runs rightward by `Boundary::previous`.
    pub roof: Span,
    /// The walls of the left side, upward.
    pub left_walls: Range<u32>,
    /// The walls of the right side, upward.
    pub right_walls: Range<u32>,
}

/// The shortest stretch of a chain that spans a cell: its first and last edges do not lie on scan lines.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    /// On the cell's left side, or left of it.
    pub first: u32,
    /// On the cell's right side, or right of it.
    pub last: u32,
}

/// A segment of a scan line, of positive length, that two cells share. No vertex lies inside it.
///
/// An end is a vertex `v` when `along[v] == along[at]`. Otherwise it is where the scan line crosses the
/// edge that leaves `v`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    /// The cell on its left.
    pub left: u32,
    /// The cell on its right.
    pub right: u32,
    /// The lower end.
    pub foot: u32,
    /// The upper end.
    pub head: u32,
    /// `foot` or `head`, whichever is a vertex where the boundary turns back.
    pub at: u32,
}

impl Map {
    #[inline]
    pub fn along(&self, vertex: u32) -> f64 {
        self.along[vertex as usize]
    }

    /// The parts of the region less its holes. A hole that touches another ring is no hole here.
    pub fn euler_characteristic(&self) -> isize {
        self.cells.len() as isize - self.walls.len() as isize
    }
}
