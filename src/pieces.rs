//! The one result that every method writes.

use crate::kernel::Point;
use crate::moves::Moves;
use crate::support::{Fallible, Grow};

/// The pieces of one polygon, in reused flat arrays.
///
/// A corner below the boundary's vertex count is that vertex; from there on it is an added point.
/// Pieces that share an added point should share its number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pieces {
    /// The corners of all pieces, each piece counter-clockwise.
    pub corners: Vec<u32>,
    /// Where each piece ends in `corners`.
    pub ends: Vec<u32>,
    pub added: Vec<Point>,
    /// The number of the first added point: the boundary's vertex count.
    pub first_added: u32,
    /// T-junctions that rounding has hidden from an exact comparison of edges, in any order.
    pub junctions: Vec<Junction>,
    pub moves: Moves,
    /// For figures that may yet be split: where the first added points lay before a grid moved them.
    pub true_places: Vec<Point>,
    /// No partition of this kind has fewer pieces.
    pub lower_bound: usize,
}

/// A corner of one piece whose true place is inside an edge of another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Junction {
    /// The corners at the ends of the edge, in its piece's order.
    pub edge: [u32; 2],
    pub corner: u32,
}

impl Pieces {
    pub fn clear(&mut self, vertex_count: usize) {
        self.corners.clear();
        self.ends.clear();
        self.added.clear();
        self.junctions.clear();
        self.moves.clear();
        self.true_places.clear();
        self.first_added = vertex_count as u32;
        self.lower_bound = 1;
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn piece(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.corners[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.len()).map(|index| self.piece(index))
    }

    /// Where a corner lies, given the boundary's points.
    #[inline]
    pub fn point(&self, vertices: &[Point], corner: u32) -> Point {
        match corner.checked_sub(self.first_added) {
            Some(added) => self.added[added as usize],
            None => vertices[corner as usize],
        }
    }

    /// Where a corner lay before a grid moved it, as far as that is known.
    #[inline]
    pub fn true_place(&self, vertices: &[Point], corner: u32) -> Point {
        let known =
            corner.checked_sub(self.first_added).and_then(|added| self.true_places.get(added as usize));
        known.copied().unwrap_or_else(|| self.point(vertices, corner))
    }

    #[inline]
    pub fn is_vertex(&self, corner: u32) -> bool {
        corner < self.first_added
    }

    /// Stores an added point and returns its number.
    #[inline]
    pub fn add_point(&mut self, point: Point) -> Fallible<u32> {
        self.added.try_push(point)?;
        Ok(self.first_added + self.added.len() as u32 - 1)
    }

    /// Makes a piece of the corners pushed since the last one.
    #[inline]
    pub fn close_piece(&mut self) -> Fallible {
        self.ends.try_push(self.corners.len() as u32)
    }

    #[inline]
    pub fn push_piece(&mut self, corners: &[u32]) -> Fallible {
        self.corners.make_room(corners.len())?;
        self.corners.extend_from_slice(corners);
        self.close_piece()
    }

    /// Makes each loop of the boundary a piece, given where they end.
    pub fn write_loops(&mut self, loop_ends: &[u32]) -> Fallible {
        self.corners.set_to(0..self.first_added)?;
        self.ends.set_to(loop_ends.iter().copied())
    }
}
