//! Solving many polygons
//!
//! The arrays that a batch lends have one entry for each polygon, and live as long as the batch.

use std::ffi::c_char;
use std::ptr;

use super::call::{NewHandle, Out, Outcome, array, set_location};
use super::mesh::pcv_mesh;
use super::method::{method_of, pcv_method};
use super::solver::{pcv_solver, with_solver};
use super::status::*;
use crate::api::last_offset;
use crate::io::Text;
use crate::support::Grow;
use crate::{Batch, Coordinates, Defect, Error, Point, limits};

/// The pieces of many polygons, and how each polygon fared. It outlives its solver and its input.
pub struct pcv_batch {
    pub(super) batch: Batch,
    /// Each ends in a NUL.
    messages: Text,
    /// Where each failure's message starts.
    message_offsets: Vec<usize>,
}

/// Cuts many polygons: polygon p owns the rings from `polygon_starts[p]` up to `polygon_starts[p + 1]`, and ring r
/// the points from `ring_starts[r]` up to `ring_starts[r + 1]`. GeoArrow's offsets mean the same, but have 32 bits
/// and must be copied into size_t; its coordinates serve as they are where they are interleaved x, y.
/// A bad polygon fails alone. Offsets that decrease, a cancel and a lack of memory fail the whole call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solve_batch(
    solver: Option<&mut pcv_solver>,
    xy: *const f64,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    solve(
        solver,
        unsafe { Arrays::new(xy.cast::<Point>(), ring_starts, polygon_starts, polygon_count) },
        method,
        out,
    )
}

/// As `pcv_solve_batch`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solve_batch_i32(
    solver: Option<&mut pcv_solver>,
    xy: *const i32,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    solve(
        solver,
        unsafe { Arrays::new(xy.cast::<[i32; 2]>(), ring_starts, polygon_starts, polygon_count) },
        method,
        out,
    )
}

/// As `pcv_solve_batch`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solve_batch_i64(
    solver: Option<&mut pcv_solver>,
    xy: *const i64,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    solve(
        solver,
        unsafe { Arrays::new(xy.cast::<[i64; 2]>(), ring_starts, polygon_starts, polygon_count) },
        method,
        out,
    )
}

/// The number of polygons, solved or not.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_polygon_count(batch: Option<&pcv_batch>) -> usize {
    batch.map_or(0, |handle| handle.batch.polygon_count())
}

/// The number of pieces of all polygons together.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_piece_count(batch: Option<&pcv_batch>) -> usize {
    batch.map_or(0, |handle| handle.batch.mesh().len())
}

/// The number of refused polygons.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_failure_count(batch: Option<&pcv_batch>) -> usize {
    batch.map_or(0, |handle| handle.batch.failures().len())
}

/// Lends the pieces of all polygons, in order, as indices into the points of `xy`.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_mesh(batch: Option<&pcv_batch>) -> *const pcv_mesh {
    batch.map_or(ptr::null(), |handle| handle.batch.mesh())
}

/// Where each polygon's pieces start in the mesh, and then where the last one's end.
/// A refused polygon has none.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_polygon_starts(batch: Option<&pcv_batch>) -> *const u32 {
    batch.map_or(ptr::null(), |handle| handle.batch.polygon_starts.as_ptr())
}

/// Each polygon's lower bound, as `pcv_partition_lower_bound`. It is 0 exactly for the refused ones.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_lower_bounds(batch: Option<&pcv_batch>) -> *const u32 {
    batch.map_or(ptr::null(), |handle| handle.batch.lower_bounds.as_ptr())
}

/// Each polygon's scan direction, as dx, dy pairs.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_directions(batch: Option<&pcv_batch>) -> *const f64 {
    batch.map_or(ptr::null(), |handle| handle.batch.directions.as_ptr().cast())
}

/// Whether each polygon was repaired.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_repaired(batch: Option<&pcv_batch>) -> *const bool {
    batch.map_or(ptr::null(), |handle| handle.batch.repaired.as_ptr())
}

/// One polygon's own status.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_status(batch: Option<&pcv_batch>, polygon: usize) -> pcv_status {
    let outcome = batch.and_then(|handle| handle.batch.get(polygon));
    outcome.map_or(PCV_INVALID_ARGUMENT, |outcome| outcome.map_or_else(status_of, |_| PCV_OK))
}

/// Why one polygon was refused, or "" if it was not. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_error(batch: Option<&pcv_batch>, polygon: usize) -> *const c_char {
    let Some(handle) = batch.filter(|handle| polygon < handle.batch.polygon_count()) else {
        return c"invalid argument: batch is NULL, or has no such polygon".as_ptr();
    };
    let failure = handle.batch.failure_index(polygon);
    failure
        .map_or(c"".as_ptr(), |failure| handle.messages.0[handle.message_offsets[failure]..].as_ptr().cast())
}

/// As `pcv_solver_error_location`, for one polygon. Its rings count from its own shell.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_error_location(
    batch: Option<&pcv_batch>,
    polygon: usize,
    ring: Out<usize>,
    edge: Out<usize>,
    x: Out<f64>,
    y: Out<f64>,
) -> bool {
    set_location(batch.and_then(|handle| handle.batch.get(polygon)?.err()?.location()), [ring, edge], [x, y])
}

/// Whether one polygon was refused only for having no area, as an islet that has collapsed to a line.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_lacks_area(batch: Option<&pcv_batch>, polygon: usize) -> bool {
    let error = batch.and_then(|handle| handle.batch.get(polygon)?.err());
    matches!(error, Some(Error::InvalidPolygon { defect: Defect::NoArea, .. }))
}

/// Frees a batch, and with it all that it has lent.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_free(batch: Option<Box<pcv_batch>>) {
    drop(batch);
}

pub(super) struct Arrays<'a, C> {
    pub points: &'a [C],
    pub ring_starts: &'a [usize],
    pub polygon_starts: &'a [usize],
}

impl<C> Arrays<'_, C> {
    /// Each array of offsets is found to be in order before it is trusted for the length of the next.
    ///
    /// # Safety
    /// As [`array`], for the lengths that the offsets give.
    pub unsafe fn new(
        xy: *const C,
        rings: *const usize,
        polygons: *const usize,
        count: usize,
    ) -> Outcome<Self> {
        limits::require(count, limits::BATCH_ITEMS, "polygons in a batch")?;
        if count == 0 {
            return Ok(Self { points: &[], ring_starts: &[0], polygon_starts: &[0] });
        }
        // SAFETY: the caller's promise.
        unsafe {
            let polygon_starts = array(polygons, count + 1, "polygon_starts")?;
            let ring_starts =
                array(rings, last_offset(polygon_starts, "polygon_starts")? + 1, "ring_starts")?;
            let points = array(xy, last_offset(ring_starts, "ring_starts")?, "xy")?;
            Ok(Self { points, ring_starts, polygon_starts })
        }
    }
}

fn solve(
    solver: Option<&mut pcv_solver>,
    arrays: Outcome<Arrays<impl Coordinates>>,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    let out = NewHandle::at(out);
    with_solver(solver, |solver| {
        out.make(|| {
            let Arrays { points, ring_starts, polygon_starts } = arrays?;
            Ok(with_messages(solver.solve_batch(points, ring_starts, polygon_starts, method_of(method)?)?)?)
        })
    })
}

pub(super) fn with_messages(batch: Batch) -> Result<pcv_batch, Error> {
    let (mut messages, mut message_offsets) = (Text::default(), Vec::new());
    for (_, error) in batch.failures() {
        message_offsets.try_push(messages.0.len())?;
        write!(messages, "{error}\0")?;
    }
    Ok(pcv_batch { batch, messages, message_offsets })
}
