//! Layers
//!
//! A layer holds shapes that may overlap and abut. Its region is the union of the material, less the union of the
//! cut-outs, in whatever order they were added. Shapes are copied, and numbered from 0 as they come. Their geometry
//! is judged by `pcv_solve_layer`. After a failure a layer is as it was.

use std::ptr;

use super::batch::{Arrays, pcv_batch, with_messages};
use super::call::{NewHandle, Out, Outcome, array, call, into_handle, required};
use super::method::{method_of, pcv_method};
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::{Coordinates, Error, Layer, Point, Role, limits};

/// A shape that adds its area.
pub const PCV_ROLE_MATERIAL: u32 = 0;
/// A shape that removes its area from all material.
pub const PCV_ROLE_CUT_OUT: u32 = 1;

/// Polygons and boxes, each material or a cut-out.
pub type pcv_layer = Layer;

/// A layer without shapes, or NULL when memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_layer_new() -> *mut pcv_layer {
    into_handle(Layer::new()).unwrap_or(ptr::null_mut())
}

/// Adds polygons from the arrays that `pcv_solve_batch` takes. `role` is one of `PCV_ROLE_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_polygons(
    layer: Option<&mut pcv_layer>,
    xy: *const f64,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    let arrays = unsafe { Arrays::new(xy.cast::<Point>(), ring_starts, polygon_starts, polygon_count) };
    add_polygons(layer, arrays, role)
}

/// As `pcv_layer_add_polygons`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_polygons_i32(
    layer: Option<&mut pcv_layer>,
    xy: *const i32,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    let arrays = unsafe { Arrays::new(xy.cast::<[i32; 2]>(), ring_starts, polygon_starts, polygon_count) };
    add_polygons(layer, arrays, role)
}

/// As `pcv_layer_add_polygons`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_polygons_i64(
    layer: Option<&mut pcv_layer>,
    xy: *const i64,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for arrays of the stated sizes.
    let arrays = unsafe { Arrays::new(xy.cast::<[i64; 2]>(), ring_starts, polygon_starts, polygon_count) };
    add_polygons(layer, arrays, role)
}

/// Adds `count` axis-parallel boxes, each as x0, y0, x1, y1: any two opposite corners.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_boxes(
    layer: Option<&mut pcv_layer>,
    boxes: *const f64,
    count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for an array of the stated size.
    unsafe { add_boxes(layer, boxes.cast::<[Point; 2]>(), count, role) }
}

/// As `pcv_layer_add_boxes`, with 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_boxes_i32(
    layer: Option<&mut pcv_layer>,
    boxes: *const i32,
    count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for an array of the stated size.
    unsafe { add_boxes(layer, boxes.cast::<[[i32; 2]; 2]>(), count, role) }
}

/// As `pcv_layer_add_boxes`, with 64-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_layer_add_boxes_i64(
    layer: Option<&mut pcv_layer>,
    boxes: *const i64,
    count: usize,
    role: u32,
) -> pcv_status {
    // SAFETY: the header asks for an array of the stated size.
    unsafe { add_boxes(layer, boxes.cast::<[[i64; 2]; 2]>(), count, role) }
}

/// Frees a layer. Its batches stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_layer_free(layer: Option<Box<pcv_layer>>) {
    drop(layer);
}

/// Merges a layer and cuts it. The batch has a polygon for each connected part, and none for an empty region.
/// Parts that meet only at points are separate. The mesh starts with the points of the merged outlines.
/// A shape without area adds nothing. Without repair, an invalid one fails the call: see `pcv_solver_error_shape`.
/// A part that the method refuses fails alone, with a place on its outline.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solve_layer(
    solver: Option<&mut pcv_solver>,
    layer: Option<&pcv_layer>,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    let out = NewHandle::at(out);
    with_solver(solver, |solver| {
        out.make(|| Ok(with_messages(solver.solve_layer(required(layer, "layer")?, method_of(method)?)?)?))
    })
}

/// Where each ring of a layer's merged outlines starts among the mesh's points, and then where the last one ends.
/// Rings are simple and not closed, and may touch each other at points. NULL for a batch that is not a layer's.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_outline_ring_starts(batch: Option<&pcv_batch>) -> *const usize {
    batch.and_then(|handle| handle.batch.outlines.as_ref()).map_or(ptr::null(), |[rings, _]| rings.as_ptr())
}

/// Where each part starts among those rings, and then where the last one ends. A part is its shell,
/// counter-clockwise, and then its holes, clockwise. This is the layout that `pcv_solve_batch` takes.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_batch_outline_polygon_starts(batch: Option<&pcv_batch>) -> *const usize {
    batch.and_then(|handle| handle.batch.outlines.as_ref()).map_or(ptr::null(), |[_, parts]| parts.as_ptr())
}

fn add_polygons(
    layer: Option<&mut pcv_layer>,
    arrays: Outcome<Arrays<impl Coordinates>>,
    role: u32,
) -> pcv_status {
    call(|| {
        let Arrays { points, ring_starts, polygon_starts } = arrays?;
        Ok(required(layer, "layer")?.add_polygons(points, ring_starts, polygon_starts, role_of(role)?)?)
    })
}

/// # Safety
/// As [`array`].
unsafe fn add_boxes(
    layer: Option<&mut pcv_layer>,
    boxes: *const [impl Coordinates; 2],
    count: usize,
    role: u32,
) -> pcv_status {
    call(|| {
        limits::require(count, limits::LAYER_ITEMS, "shapes in a layer")?;
        // SAFETY: the caller's promise.
        let boxes = unsafe { array(boxes, count, "boxes") }?;
        Ok(required(layer, "layer")?.add_boxes(boxes, role_of(role)?)?)
    })
}

fn role_of(value: u32) -> Result<Role, Error> {
    match value {
        PCV_ROLE_MATERIAL => Ok(Role::Material),
        PCV_ROLE_CUT_OUT => Ok(Role::CutOut),
        _ => Err(Error::argument(format_args!("unknown role {value}; 0 is material, 1 a cut-out"))),
    }
}
