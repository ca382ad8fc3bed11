//! The checker
//!
//! It is exact, shares only the predicates with the solvers, and takes other libraries' pieces too.

use std::ffi::c_char;
use std::io::Write;

use static_assertions::const_assert_eq;

use super::adjacency::PCV_NO_PIECE;
use super::call::{Out, array, required};
use super::method::{method_of, pcv_method};
use super::polygon::pcv_polygon;
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::api::last_offset;
use crate::{Error, Fault, Flaw, Point, Shape, limits};

/// Triangles on every boundary vertex, without T-junctions.
pub const PCV_SHAPE_TRIANGLE: pcv_shape = 1;
/// The same, and constrained Delaunay.
pub const PCV_SHAPE_DELAUNAY: pcv_shape = 2;
/// Two sides on scan lines, one of which may be a point.
pub const PCV_SHAPE_TRAPEZOID: pcv_shape = 3;
/// Every scan line meets the piece in one segment, one point or not at all.
pub const PCV_SHAPE_MONOTONE: pcv_shape = 4;
/// Axis-parallel rectangles.
pub const PCV_SHAPE_RECTANGLE: pcv_shape = 5;
/// No reflex corner.
pub const PCV_SHAPE_CONVEX: pcv_shape = 6;
/// Axis-parallel rectangles that may overlap.
pub const PCV_SHAPE_RECTANGLE_COVER: pcv_shape = 7;
/// At most four corners, all on two lines that are parallel to one axis.
pub const PCV_SHAPE_FIGURE: pcv_shape = 8;

/// The pieces are the partition that they are said to be.
pub const PCV_FLAW_NONE: pcv_flaw = 0;
/// The polygon itself is not valid, so nothing partitions it.
pub const PCV_FLAW_INVALID_POLYGON: pcv_flaw = 1;
/// A coordinate of a piece is NaN, infinite, or far outside the range of valid polygons.
pub const PCV_FLAW_OUT_OF_RANGE: pcv_flaw = 2;
/// A piece has no area, or touches or crosses itself.
pub const PCV_FLAW_NOT_SIMPLE: pcv_flaw = 3;
/// A piece is not of the claimed shape.
pub const PCV_FLAW_WRONG_SHAPE: pcv_flaw = 4;
/// A piece has a vertex that the polygon lacks, and added points are not allowed.
pub const PCV_FLAW_ADDED_POINT: pcv_flaw = 5;
/// A part of the polygon is in no piece.
pub const PCV_FLAW_GAP: pcv_flaw = 6;
/// Two pieces overlap.
pub const PCV_FLAW_OVERLAP: pcv_flaw = 7;
/// A piece reaches outside the polygon.
pub const PCV_FLAW_OUTSIDE: pcv_flaw = 8;
/// No piece has a corner of the polygon as a vertex, or no triangle has a straight boundary vertex.
pub const PCV_FLAW_MISSING_VERTEX: pcv_flaw = 9;
/// A vertex of one triangle lies inside an edge of another.
pub const PCV_FLAW_T_JUNCTION: pcv_flaw = 10;
/// A triangle's circumcircle holds the far vertex of its neighbour.
pub const PCV_FLAW_NOT_DELAUNAY: pcv_flaw = 11;

const_assert_eq!(PCV_SHAPE_TRIANGLE, Shape::Triangle as pcv_shape);
const_assert_eq!(PCV_SHAPE_DELAUNAY, Shape::Delaunay as pcv_shape);
const_assert_eq!(PCV_SHAPE_TRAPEZOID, Shape::Trapezoid as pcv_shape);
const_assert_eq!(PCV_SHAPE_MONOTONE, Shape::Monotone as pcv_shape);
const_assert_eq!(PCV_SHAPE_RECTANGLE, Shape::Rectangle as pcv_shape);
const_assert_eq!(PCV_SHAPE_CONVEX, Shape::Convex as pcv_shape);
const_assert_eq!(PCV_SHAPE_RECTANGLE_COVER, Shape::RectangleCover as pcv_shape);
const_assert_eq!(PCV_SHAPE_FIGURE, Shape::Figure as pcv_shape);
const_assert_eq!(PCV_FLAW_INVALID_POLYGON, Flaw::InvalidPolygon as pcv_flaw);
const_assert_eq!(PCV_FLAW_OUT_OF_RANGE, Flaw::OutOfRange as pcv_flaw);
const_assert_eq!(PCV_FLAW_NOT_SIMPLE, Flaw::NotSimple as pcv_flaw);
const_assert_eq!(PCV_FLAW_WRONG_SHAPE, Flaw::WrongShape as pcv_flaw);
const_assert_eq!(PCV_FLAW_ADDED_POINT, Flaw::AddedPoint as pcv_flaw);
const_assert_eq!(PCV_FLAW_GAP, Flaw::Gap as pcv_flaw);
const_assert_eq!(PCV_FLAW_OVERLAP, Flaw::Overlap as pcv_flaw);
const_assert_eq!(PCV_FLAW_OUTSIDE, Flaw::Outside as pcv_flaw);
const_assert_eq!(PCV_FLAW_MISSING_VERTEX, Flaw::MissingVertex as pcv_flaw);
const_assert_eq!(PCV_FLAW_T_JUNCTION, Flaw::TJunction as pcv_flaw);
const_assert_eq!(PCV_FLAW_NOT_DELAUNAY, Flaw::NotDelaunay as pcv_flaw);

#[cfg(target_pointer_width = "64")]
const_assert_eq!(size_of::<pcv_fault>(), 296);

/// A kind of piece: one of `PCV_SHAPE_`.
pub type pcv_shape = u32;

/// What is wrong with a partition: one of `PCV_FLAW_`.
pub type pcv_flaw = u32;

/// The checker's verdict.
#[repr(C)]
pub struct pcv_fault {
    pub flaw: pcv_flaw,
    /// The piece at fault, or `PCV_NO_PIECE`.
    pub piece: usize,
    /// The second piece of an overlap, a T-junction or an edge that is not Delaunay, or `PCV_NO_PIECE`.
    pub other_piece: usize,
    /// A point at the fault, or on its rim.
    pub x: f64,
    pub y: f64,
    /// All this in words, or "".
    pub message: [c_char; 256],
}

/// The kind of piece that a method makes, or 0 for an unknown method.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_method_shape(method: pcv_method) -> pcv_shape {
    method_of(method).map_or(0, |method| method.shape() as pcv_shape)
}

/// Whether a method's pieces may have corners that are no vertices of the polygon.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_method_adds_points(method: pcv_method) -> bool {
    method_of(method).is_ok_and(crate::Method::adds_points)
}

/// Checks whether some pieces partition a polygon into a shape. Piece i owns the points from `piece_starts[i]`
/// up to `piece_starts[i + 1]`, in either orientation, closed or not. Monotone pieces and trapezoids are judged
/// along the solver's direction. With `may_add_points`, an added point may be rounded as the solvers round it.
/// The solver's tolerance and its choice for straight vertices are heeded.
/// `PCV_OK` means that a verdict was reached: `fault->flaw` tells which.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_check(
    solver: Option<&mut pcv_solver>,
    polygon: Option<&pcv_polygon>,
    xy: *const f64,
    piece_starts: *const usize,
    piece_count: usize,
    shape: pcv_shape,
    may_add_points: bool,
    fault: Out<pcv_fault>,
) -> pcv_status {
    with_solver(solver, |solver| {
        let (polygon, verdict, shape) =
            (required(polygon, "polygon")?, fault.required("fault")?, shape_of(shape)?);
        limits::require(piece_count, limits::BATCH_ITEMS, "pieces to check")?;
        // SAFETY: the header asks for arrays of the stated sizes.
        let (starts, points) = unsafe {
            let starts =
                if piece_count == 0 { &[0] } else { array(piece_starts, piece_count + 1, "piece_starts")? };
            (starts, array(xy.cast::<Point>(), last_offset(starts, "piece_starts")?, "xy")?)
        };
        let pieces = starts.windows(2).map(|piece| &points[piece[0]..piece[1]]);
        verdict.set(solver.check(polygon, pieces, shape, may_add_points)?.map_or(NO_FAULT, describe));
        Ok(())
    })
}

const NO_FAULT: pcv_fault = pcv_fault {
    flaw: PCV_FLAW_NONE,
    piece: PCV_NO_PIECE,
    other_piece: PCV_NO_PIECE,
    x: 0.0,
    y: 0.0,
    message: [0; 256],
};

fn describe(fault: Fault) -> pcv_fault {
    let mut message = [0; 256];
    let [letters @ .., _nul] = &mut message;
    let _is_whole = write!(letters.as_mut_slice(), "{fault}");
    let [piece, other_piece] = [fault.piece, fault.other_piece].map(|piece| piece.unwrap_or(PCV_NO_PIECE));
    pcv_fault {
        flaw: fault.flaw as pcv_flaw,
        piece,
        other_piece,
        x: fault.point.x,
        y: fault.point.y,
        message: message.map(|byte| byte as c_char),
    }
}

fn shape_of(value: pcv_shape) -> Result<Shape, Error> {
    Shape::ALL.iter().copied().find(|&shape| shape as pcv_shape == value).ok_or_else(|| {
        Error::argument(format_args!("unknown shape {value}; the shapes are 1 to {}", Shape::ALL.len()))
    })
}
