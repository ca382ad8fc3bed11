//! What the checker reports.

use std::fmt;

use crate::kernel::Point;
use crate::support::Halt;

/// Why some pieces are not the partition that they are said to be, and where.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub flaw: Flaw,
    /// The piece at fault. A gap, a missing vertex and an invalid polygon have none.
    pub piece: Option<usize>,
    /// The second piece of an overlap, a T-junction or an edge that is not Delaunay.
    pub other_piece: Option<usize>,
    /// A point at the fault, or on its rim.
    pub point: Point,
}

/// What can be wrong with a partition. The values are those of the C ABI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
#[repr(u32)]
pub enum Flaw {
    /// The polygon itself is not valid, so nothing partitions it.
    #[error("the polygon is not valid")]
    InvalidPolygon = 1,
    /// A coordinate of a piece is NaN, infinite, or far outside the range of valid polygons.
    #[error("a coordinate is not finite or out of range")]
    OutOfRange = 2,
    /// A piece has no area, or touches or crosses itself.
    #[error("a piece has no area, or touches or crosses itself")]
    NotSimple = 3,
    /// A piece is not of the claimed shape.
    #[error("a piece has the wrong shape")]
    WrongShape = 4,
    /// A piece has a vertex that the polygon lacks, and added points are not allowed.
    #[error("a piece has a vertex that the polygon lacks")]
    AddedPoint = 5,
    /// A part of the polygon is in no piece.
    #[error("a part of the polygon is in no piece")]
    Gap = 6,
    /// Two pieces overlap.
    #[error("two pieces overlap")]
    Overlap = 7,
    /// A piece reaches outside the polygon.
    #[error("a piece reaches outside the polygon")]
    Outside = 8,
    /// No piece has a corner of the polygon as a vertex, or no triangle has a straight boundary vertex.
    #[error("a vertex of the polygon is in no piece")]
    MissingVertex = 9,
    /// A vertex of one triangle lies inside an edge of another.
    #[error("a vertex of one triangle lies inside an edge of another")]
    TJunction = 10,
    /// A triangle's circumcircle holds the far vertex of its neighbour.
    #[error("an edge is not locally Delaunay")]
    NotDelaunay = 11,
}

impl Fault {
    pub(super) fn at(flaw: Flaw, point: Point) -> Self {
        Self { flaw, piece: None, other_piece: None, point }
    }

    pub(super) fn between(flaw: Flaw, pieces: [u32; 2], point: Point) -> Self {
        Self { flaw, piece: Some(pieces[0] as usize), other_piece: Some(pieces[1] as usize), point }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { flaw, point, .. } = self;
        match (self.piece, self.other_piece) {
            (Some(piece), Some(other)) => write!(f, "{flaw}, at pieces {piece} and {other}, point {point}"),
            (Some(piece), None) => write!(f, "{flaw}, at piece {piece}, point {point}"),
            (None, _) => write!(f, "{flaw}, at point {point}"),
        }
    }
}

pub(super) type Checked<T = ()> = Result<T, Halt<Fault>>;

impl From<Fault> for Halt<Fault> {
    fn from(fault: Fault) -> Self {
        Self::For(fault)
    }
}

/// A fault at `culprit`, if there is one.
pub(super) fn refuse(flaw: Flaw, culprit: Option<Point>) -> Checked {
    culprit.map_or(Ok(()), |point| Err(Fault::at(flaw, point).into()))
}
