//! Solving one polygon
//!
//! Pieces are counter-clockwise, have positive area, repeat no vertex and tile the polygon. Input vertices come
//! back bit for bit. The same input and options give the same bytes.

use std::ptr;

use super::call::{Buffer, NewHandle, Out, call, call_to_copy, required};
use super::mesh::pcv_mesh;
use super::method::{method_of, pcv_method};
use super::polygon::pcv_polygon;
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::{Coordinates, Partition, Point};

/// The pieces of one polygon. It outlives its solver and its polygon.
pub type pcv_partition = Partition;

/// Validates a polygon and cuts it into pieces.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solve(
    solver: Option<&mut pcv_solver>,
    polygon: Option<&pcv_polygon>,
    method: pcv_method,
    out: Out<*mut pcv_partition>,
) -> pcv_status {
    let out = NewHandle::at(out);
    with_solver(solver, |solver| {
        out.make(|| Ok(solver.solve(required(polygon, "polygon")?, method_of(method)?)?))
    })
}

/// The number of pieces.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_count(partition: Option<&pcv_partition>) -> usize {
    partition.map_or(0, Partition::count)
}

/// No partition of the same shape, scan direction and freedom to add points has fewer pieces.
/// When this equals the count, the count is a proved minimum.
/// For `convex-min-steiner` the proof takes a published theorem as given, as its card says.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_lower_bound(partition: Option<&pcv_partition>) -> usize {
    partition.map_or(0, Partition::lower_bound)
}

/// The scan direction: the solver's, or the one that `PCV_MONOTONE_MIN_ANY_DIRECTION` found.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_direction(
    partition: Option<&pcv_partition>,
    dx: Out<f64>,
    dy: Out<f64>,
) -> pcv_status {
    call(|| {
        let (dx, dy) = (dx.required("dx")?, dy.required("dy")?);
        let direction = required(partition, "partition")?.direction();
        dx.set(direction.x);
        dy.set(direction.y);
        Ok(())
    })
}

/// Whether the polygon was invalid, and these are the pieces of its repaired region.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_is_repaired(partition: Option<&pcv_partition>) -> bool {
    partition.is_some_and(Partition::is_repaired)
}

/// Copies the corners of one piece. Always sets `*count`; with `xy` NULL it only reports that size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_partition_piece(
    partition: Option<&pcv_partition>,
    index: usize,
    xy: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    piece(partition, index, unsafe { Buffer::new(xy.cast::<Point>(), capacity, count) })
}

/// As `pcv_partition_piece`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_partition_piece_i32(
    partition: Option<&pcv_partition>,
    index: usize,
    xy: *mut i32,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    piece(partition, index, unsafe { Buffer::new(xy.cast::<[i32; 2]>(), capacity, count) })
}

/// As `pcv_partition_piece`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_partition_piece_i64(
    partition: Option<&pcv_partition>,
    index: usize,
    xy: *mut i64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    piece(partition, index, unsafe { Buffer::new(xy.cast::<[i64; 2]>(), capacity, count) })
}

/// Lends all pieces as indices into the polygon's points, which are numbered ring after ring as given.
/// A monotone partition that builds its pieces on request is flattened by the first call, and gives
/// `PCV_LIMIT_EXCEEDED` if they pass both 16 points a vertex and 2^24 points.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_mesh(
    partition: Option<&pcv_partition>,
    out: Out<*const pcv_mesh>,
) -> pcv_status {
    out.set(ptr::null());
    call(|| {
        out.required("out")?.set(required(partition, "partition")?.mesh()?);
        Ok(())
    })
}

/// Frees a partition, and with it its mesh.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_partition_free(partition: Option<Box<pcv_partition>>) {
    drop(partition);
}

/// Copies vertices that together see the whole polygon: at most a third of them where it has no holes, and never
/// more than it has points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_place_guards(
    solver: Option<&mut pcv_solver>,
    polygon: Option<&pcv_polygon>,
    xy: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(xy.cast::<Point>(), capacity, count) };
    with_solver(solver, |solver| {
        buffer.fill_points(solver.place_guards(required(polygon, "polygon")?)?.iter().copied())
    })
}

fn piece<C: Coordinates>(partition: Option<&Partition>, index: usize, buffer: Buffer<C>) -> pcv_status {
    call_to_copy::<C>(|| {
        let partition = required(partition, "partition")?;
        match partition.stored_mesh() {
            Some(mesh) => buffer.fill_points(mesh.corner_points(index..index.wrapping_add(1))?),
            None => buffer.fill_points(partition.piece::<Point>(index)?.iter().copied()),
        }
    })
}
