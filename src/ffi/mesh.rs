//! Meshes: all pieces of a partition or a batch, in flat arrays
//!
//! Piece i has the corners `indices[starts[i]]` to `indices[starts[i + 1] - 1]`, counter-clockwise, and corner k
//! lies at `points[2 * k], points[2 * k + 1]`. A mesh and its arrays live as long as the handle that lent them.

use std::ops::Range;
use std::ptr;

use super::call::{Buffer, Out, call, call_to_copy, required};
use super::status::pcv_status;
use crate::host::with_default_floats;
use crate::{Coordinates, Mesh, Point};

/// Pieces as indices into the caller's own points. It is borrowed, and never freed.
pub type pcv_mesh = Mesh;

/// The number of pieces.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_piece_count(mesh: Option<&pcv_mesh>) -> usize {
    mesh.map_or(0, Mesh::len)
}

/// The number of points: the input's and the added ones.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_point_count(mesh: Option<&pcv_mesh>) -> usize {
    mesh.map_or(0, |mesh| mesh.points().len())
}

/// The input points as they were given, then the added ones, as x, y pairs.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_points(mesh: Option<&pcv_mesh>) -> *const f64 {
    mesh.map_or(ptr::null(), |mesh| mesh.points().as_ptr().cast())
}

/// The corners of all pieces, as indices of points. The last of the starts says how many there are.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_indices(mesh: Option<&pcv_mesh>) -> *const u32 {
    mesh.map_or(ptr::null(), |mesh| mesh.indices().as_ptr())
}

/// Where each piece starts among the indices, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_starts(mesh: Option<&pcv_mesh>) -> *const u32 {
    mesh.map_or(ptr::null(), |mesh| mesh.starts().as_ptr())
}

/// The number of points at which the grid has moved the outline.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_moved_count(mesh: Option<&pcv_mesh>) -> usize {
    mesh.map_or(0, |mesh| mesh.moved_points().len())
}

/// Each of those as four numbers: the x and y of its true place, and of its place on the pieces.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_moved_points(mesh: Option<&pcv_mesh>) -> *const f64 {
    mesh.map_or(ptr::null(), |mesh| mesh.moved_points().as_ptr().cast())
}

/// The area that moving them has added.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_area_gained(mesh: Option<&pcv_mesh>) -> f64 {
    mesh.map_or(0.0, |mesh| with_default_floats(|| mesh.area_gained()))
}

/// The area that moving them has taken away.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_area_lost(mesh: Option<&pcv_mesh>) -> f64 {
    mesh.map_or(0.0, |mesh| with_default_floats(|| mesh.area_lost()))
}

/// Copies the corners of the pieces from `first` up to `end`, one piece after the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_corners(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    xy: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    corners(mesh, first..end, unsafe { Buffer::new(xy.cast::<Point>(), capacity, count) })
}

/// As `pcv_mesh_corners`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_corners_i32(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    xy: *mut i32,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    corners(mesh, first..end, unsafe { Buffer::new(xy.cast::<[i32; 2]>(), capacity, count) })
}

/// As `pcv_mesh_corners`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_corners_i64(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    xy: *mut i64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    corners(mesh, first..end, unsafe { Buffer::new(xy.cast::<[i64; 2]>(), capacity, count) })
}

/// Copies the pieces from `first` up to `end` as x0, y0, x1, y1, lower left corner first.
/// `capacity` and `*count` are in boxes. A piece that is no axis-parallel rectangle is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_boxes(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    boxes: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    rectangles(mesh, first..end, unsafe { Buffer::new(boxes.cast::<[Point; 2]>(), capacity, count) })
}

/// As `pcv_mesh_boxes`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_boxes_i32(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    boxes: *mut i32,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    rectangles(mesh, first..end, unsafe { Buffer::new(boxes.cast::<[[i32; 2]; 2]>(), capacity, count) })
}

/// As `pcv_mesh_boxes`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_boxes_i64(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    boxes: *mut i64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    rectangles(mesh, first..end, unsafe { Buffer::new(boxes.cast::<[[i64; 2]; 2]>(), capacity, count) })
}

fn corners<C: Coordinates>(mesh: Option<&Mesh>, pieces: Range<usize>, buffer: Buffer<C>) -> pcv_status {
    call_to_copy::<C>(|| buffer.fill_points(required(mesh, "mesh")?.corner_points(pieces)?))
}

fn rectangles(
    mesh: Option<&Mesh>,
    pieces: Range<usize>,
    buffer: Buffer<[impl Coordinates; 2]>,
) -> pcv_status {
    call(|| {
        let mesh = required(mesh, "mesh")?;
        mesh.starts_of(pieces.clone())?;
        buffer.fill(pieces.map(|piece| mesh.rectangle(piece)))
    })
}
