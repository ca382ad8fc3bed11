//! Polygons
//!
//! The first ring is the shell and the others are holes, each in either orientation, closed or not. A polygon is
//! valid when, with the shell turned counter-clockwise and the holes clockwise, its winding number is 0 or 1
//! everywhere, and 1 somewhere. So repeated points, spikes, keyhole cuts and touching rings are ordinary input.
//! A coordinate is zero or has a magnitude from 2^-142 to 2^201; an integer has one of at most 2^53.

use super::call::{NewHandle, Out, Outcome, array, call, required};
use super::status::pcv_status;
use crate::{Coordinates, Point, Polygon, limits};

/// A shell and its holes.
pub type pcv_polygon = Polygon;

/// Copies a shell. The geometry, NaN and the range of coordinates included, is judged by `pcv_solve`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_new(
    xy: *const f64,
    count: usize,
    out: Out<*mut pcv_polygon>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    new(unsafe { ring(xy.cast::<Point>(), count) }, out)
}

/// As `pcv_polygon_new`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_new_i32(
    xy: *const i32,
    count: usize,
    out: Out<*mut pcv_polygon>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    new(unsafe { ring(xy.cast::<[i32; 2]>(), count) }, out)
}

/// As `pcv_polygon_new`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_new_i64(
    xy: *const i64,
    count: usize,
    out: Out<*mut pcv_polygon>,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    new(unsafe { ring(xy.cast::<[i64; 2]>(), count) }, out)
}

/// Copies a hole. After a failure the polygon is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_add_hole(
    polygon: Option<&mut pcv_polygon>,
    xy: *const f64,
    count: usize,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    add_hole(polygon, unsafe { ring(xy.cast::<Point>(), count) })
}

/// As `pcv_polygon_add_hole`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_add_hole_i32(
    polygon: Option<&mut pcv_polygon>,
    xy: *const i32,
    count: usize,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    add_hole(polygon, unsafe { ring(xy.cast::<[i32; 2]>(), count) })
}

/// As `pcv_polygon_add_hole`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_polygon_add_hole_i64(
    polygon: Option<&mut pcv_polygon>,
    xy: *const i64,
    count: usize,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    add_hole(polygon, unsafe { ring(xy.cast::<[i64; 2]>(), count) })
}

/// Frees a polygon. Its partitions stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_polygon_free(polygon: Option<Box<pcv_polygon>>) {
    drop(polygon);
}

/// # Safety
/// As [`array`].
unsafe fn ring<'a, C>(xy: *const C, count: usize) -> Outcome<&'a [C]> {
    limits::require_polygon(count, 1)?;
    // SAFETY: the caller's promise.
    unsafe { array(xy, count, "xy") }
}

fn new(shell: Outcome<&[impl Coordinates]>, out: Out<*mut pcv_polygon>) -> pcv_status {
    call(|| NewHandle::at(out).make(|| Ok(Polygon::new(shell?)?)))
}

fn add_hole(polygon: Option<&mut pcv_polygon>, hole: Outcome<&[impl Coordinates]>) -> pcv_status {
    call(|| Ok(required(polygon, "polygon")?.add_hole(hole?)?))
}
