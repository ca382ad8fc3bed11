//! The flat form of every result.

use std::ops::Range;

use super::coordinates::{Coordinates, export_all};
use crate::error::Error;
use crate::kernel::Point;
use crate::limits;
use crate::moves::Moves;
use crate::pieces::Pieces;
use crate::region::{Boundary, Placement};
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// Pieces as indices into the caller's own points, as a renderer or a mesher wants them.
///
/// Piece `i` has the corners `indices()[starts()[i]..starts()[i + 1]]`, counter-clockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    points: Vec<Point>,
    indices: Vec<u32>,
    starts: Vec<u32>,
    /// The index of `points[0]`. Only a thread's share of a batch, which omits the input, has one above 0.
    first_point: usize,
    pub(super) moves: Moves,
    xyz: Option<Vec<[f64; 3]>>,
}

impl Mesh {
    /// The number of pieces.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no piece, as in a batch whose polygons were all refused.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The input points as they were given, then the added ones. Of faces in space, each as its view shows it.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The points of faces in space as they were given, in the same order. Any other mesh has none.
    pub fn points_xyz(&self) -> Option<&[[f64; 3]]> {
        self.xyz.as_deref()
    }

    /// The corners of all pieces, as indices into [`Self::points`].
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// Where each piece starts in [`Self::indices`], and then where the last one ends.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The corners of each piece, as indices into [`Self::points`].
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.starts.windows(2).map(|piece| &self.indices[piece[0] as usize..piece[1] as usize])
    }

    /// Where the grid has moved the outline: the true place of each such point, and its place on the pieces.
    pub fn moved_points(&self) -> &[[Point; 2]] {
        &self.moves.points
    }

    /// The area that moving those points has added.
    pub fn area_gained(&self) -> f64 {
        self.moves.areas.iter().fold(0.0, |sum, [gained, _]| sum + gained)
    }

    /// The area that moving those points has taken away.
    pub fn area_lost(&self) -> f64 {
        self.moves.areas.iter().fold(0.0, |sum, [_, lost]| sum + lost)
    }

    /// The corners of some pieces, one piece after the other.
    ///
    /// # Errors
    /// [`Error::OffGrid`] when `C` cannot hold a corner, and an invalid argument for pieces out of range.
    pub fn corners<C: Coordinates>(&self, pieces: Range<usize>) -> Result<Vec<C>, Error> {
        export_all(self.corner_points(pieces)?)
    }

    /// The same for faces in space.
    ///
    /// # Errors
    /// Pieces out of range, and a mesh that is not of faces, are invalid arguments.
    pub fn corners_xyz(&self, pieces: Range<usize>) -> Result<Vec<[f64; 3]>, Error> {
        let mut corners = Vec::new();
        corners.try_extend(self.corner_points_xyz(pieces)?)?;
        Ok(corners)
    }

    /// The lower left and the upper right corner of some pieces, one piece after the other.
    ///
    /// # Errors
    /// As [`Self::corners`]. A piece that is no axis-parallel rectangle is an invalid argument.
    pub fn boxes<C: Coordinates>(&self, pieces: Range<usize>) -> Result<Vec<[C; 2]>, Error> {
        let mut boxes = Vec::new();
        boxes.make_room(self.starts_of(pieces.clone())?.len() - 1)?;
        for piece in pieces {
            boxes.push(self.rectangle(piece)?);
        }
        Ok(boxes)
    }

    pub(crate) fn corner_points(
        &self,
        pieces: Range<usize>,
    ) -> Result<impl ExactSizeIterator<Item = Point> + Clone, Error> {
        Ok(self.indices_of(pieces)?.iter().map(|&index| self.points[index as usize]))
    }

    pub(crate) fn corner_points_xyz(
        &self,
        pieces: Range<usize>,
    ) -> Result<impl ExactSizeIterator<Item = [f64; 3]> + Clone, Error> {
        let xyz =
            self.points_xyz().ok_or_else(|| Error::argument("only the pieces of faces in space have a z"))?;
        Ok(self.indices_of(pieces)?.iter().map(|&index| xyz[index as usize]))
    }

    fn indices_of(&self, pieces: Range<usize>) -> Result<&[u32], Error> {
        let starts = self.starts_of(pieces)?;
        Ok(&self.indices[starts[0] as usize..starts[starts.len() - 1] as usize])
    }

    pub(crate) fn pieces_in(
        &self,
        pieces: Range<usize>,
    ) -> Result<impl ExactSizeIterator<Item: Iterator<Item = Point> + Clone>, Error> {
        let pieces = self.starts_of(pieces)?.windows(2).map(|piece| piece[0] as usize..piece[1] as usize);
        Ok(pieces.map(|corners| self.indices[corners].iter().map(|&index| self.points[index as usize])))
    }

    pub(crate) fn starts_of(&self, pieces: Range<usize>) -> Result<&[u32], Error> {
        self.starts.get(pieces.start..=pieces.end).filter(|starts| !starts.is_empty()).ok_or_else(|| {
            Error::argument(format_args!("pieces {pieces:?} were asked for, but there are {}", self.len()))
        })
    }

    #[inline]
    pub(crate) fn rectangle<C: Coordinates>(&self, piece: usize) -> Result<[C; 2], Error> {
        if let [a, b, c, d] = self.indices[self.starts[piece] as usize..self.starts[piece + 1] as usize] {
            let [a, b, c, d] = [a, b, c, d].map(|index| self.points[index as usize]);
            let (beside, above) = (Point::new(c.x, a.y), Point::new(a.x, c.y));
            if [b, d] == [beside, above] || [b, d] == [above, beside] {
                let (low, high) =
                    (Point::new(a.x.min(c.x), a.y.min(c.y)), Point::new(a.x.max(c.x), a.y.max(c.y)));
                return Ok([super::export(low)?, super::export(high)?]);
            }
        }
        Err(Error::argument(format_args!("piece {piece} is not an axis-parallel rectangle")))
    }
}

/// How much a mesh is expected to hold beyond the input points.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub added: usize,
    pub corners: usize,
    pub pieces: usize,
}

impl Capacity {
    pub fn of(pieces: &Pieces) -> Self {
        Self { added: pieces.added.len(), corners: pieces.corners.len(), pieces: pieces.len() }
    }
}

impl Mesh {
    /// No pieces yet, and the `input` points from the index `first_point` on.
    pub(super) fn new(
        first_point: usize,
        input: &[Point],
        capacity: Capacity,
        watch: &Watch,
    ) -> Fallible<Self> {
        let mut mesh = Self {
            points: Vec::new(),
            indices: Vec::new(),
            starts: Vec::new(),
            first_point,
            moves: Moves::default(),
            xyz: None,
        };
        mesh.points.make_room(input.len() + capacity.added)?;
        mesh.indices.make_room(capacity.corners)?;
        mesh.starts.make_room(capacity.pieces + 1)?;
        watch.in_strides(input.len(), |range| mesh.points.extend_from_slice(&input[range]))?;
        mesh.starts.push(0);
        Ok(mesh)
    }

    /// Appends one polygon's pieces. Returns the index that each of their corners got, using `scratch` if needed.
    #[inline]
    pub(super) fn append<'a>(
        &mut self,
        boundary: &'a Boundary,
        pieces: &Pieces,
        scratch: &'a mut Vec<u32>,
    ) -> Result<&'a [u32], Error> {
        let most_added = pieces.added.len() + if boundary.is_repaired { boundary.len() } else { 0 };
        let first_corner = self.make_room(Capacity { added: most_added, ..Capacity::of(pieces) })?;
        let numbers = if most_added == 0 {
            boundary.sources.as_slice()
        } else {
            scratch.reset(boundary.len() + pieces.added.len())?;
            scratch.extend_from_slice(&boundary.sources);
            if boundary.is_repaired {
                self.add_points_without_source(&boundary.points, scratch);
            }
            scratch.extend(self.next_index()..self.next_index() + pieces.added.len() as u32);
            self.points.extend_from_slice(&pieces.added);
            scratch.as_slice()
        };
        self.indices.extend(pieces.corners.iter().map(|&corner| numbers[corner as usize]));
        self.starts.extend(pieces.ends.iter().map(|end| first_corner + end));
        self.moves.append(&pieces.moves)?;
        Ok(numbers)
    }

    /// Takes note of the faces whose views were solved.
    pub(super) fn lift(&mut self, points: &[[f64; 3]], watch: &Watch) -> Fallible {
        if points.len() != self.points.len() {
            return Err(Stop::Internal);
        }
        let xyz = self.xyz.insert(Vec::new());
        xyz.make_room(points.len())?;
        watch.in_strides(points.len(), |range| xyz.extend_from_slice(&points[range]))
    }

    /// Takes the points from `first` on out of a tolerance's frame.
    pub(super) fn place(&mut self, first: usize, placement: &Placement) {
        self.points[first..].iter_mut().for_each(|point| *point = placement.point(*point));
    }

    #[cold]
    fn add_points_without_source(&mut self, points: &[Point], sources: &mut [u32]) {
        for (source, &point) in sources.iter_mut().zip(points).filter(|(source, _)| **source == NONE) {
            *source = self.next_index();
            self.points.push(point);
        }
    }

    /// Appends a thread's share of the same input.
    pub(super) fn append_share(&mut self, share: &Self) -> Result<(), Error> {
        let (added, corners, pieces) = (share.points.len(), share.indices.len(), share.len());
        let first_corner = self.make_room(Capacity { added, corners, pieces })?;
        self.moves.append(&share.moves)?;
        let first_added = share.first_point as u32;
        let shift = self.next_index() - first_added;
        self.points.extend_from_slice(&share.points);
        self.indices
            .extend(share.indices.iter().map(|&index| index + shift * u32::from(index >= first_added)));
        self.starts.extend(share.starts[1..].iter().map(|end| first_corner + end));
        Ok(())
    }

    /// Drops the pieces from `len` on, with whatever a failed append left behind.
    pub(super) fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.indices.truncate(self.starts[len] as usize);
    }

    /// Returns where the next piece starts.
    #[inline]
    fn make_room(&mut self, more: Capacity) -> Result<u32, Error> {
        let most = (self.next_index() as usize + more.added).max(self.indices.len() + more.corners);
        limits::require(most, limits::MESH_ITEMS, "points or corners in a result")?;
        self.points.make_room(more.added)?;
        self.indices.make_room(more.corners)?;
        self.starts.make_room(more.pieces)?;
        Ok(self.indices.len() as u32)
    }

    #[inline]
    fn next_index(&self) -> u32 {
        (self.first_point + self.points.len()) as u32
    }
}
