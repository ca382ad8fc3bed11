//! Faces in space
//!
//! A face is a polygon whose points are x, y, z triples, such as a wall or a roof. It is cut as it is seen along
//! the axis nearest to its normal, from the side on which its shell runs counter-clockwise, with z up, or y if that
//! axis is z. So its pieces wind as its shell does, and it need not be exactly planar. The options, and all calls
//! that give x, y pairs, refer to that view; an error's place has the point's own x and y, and files
//! are written with all three. A method that adds points, and repair, are invalid arguments.

use std::ptr;

use super::batch::{Arrays, pcv_batch, with_messages};
use super::call::{Buffer, NewHandle, Out, call, required};
use super::mesh::pcv_mesh;
use super::method::{method_of, pcv_method};
use super::partition::pcv_partition;
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::{Mesh, limits};

/// Cuts one face. Its ring r has the points from `ring_starts[r]` up to `ring_starts[r + 1]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solve_face(
    solver: Option<&mut pcv_solver>,
    xyz: *const f64,
    ring_starts: *const usize,
    ring_count: usize,
    method: pcv_method,
    out: Out<*mut pcv_partition>,
) -> pcv_status {
    let out = NewHandle::at(out);
    with_solver(solver, |solver| {
        out.make(|| {
            limits::require_polygon(0, ring_count)?;
            let polygon_starts = [0, ring_count];
            // SAFETY: the header asks for arrays of the stated sizes.
            let face =
                unsafe { Arrays::new(xyz.cast::<[f64; 3]>(), ring_starts, polygon_starts.as_ptr(), 1) }?;
            Ok(solver.solve_face(face.points, face.ring_starts, method_of(method)?)?)
        })
    })
}

/// As `pcv_solve_batch`, with faces. Each has a view of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solve_faces(
    solver: Option<&mut pcv_solver>,
    xyz: *const f64,
    ring_starts: *const usize,
    polygon_starts: *const usize,
    polygon_count: usize,
    method: pcv_method,
    out: Out<*mut pcv_batch>,
) -> pcv_status {
    let out = NewHandle::at(out);
    with_solver(solver, |solver| {
        out.make(|| {
            // SAFETY: the header asks for arrays of the stated sizes.
            let Arrays { points, ring_starts, polygon_starts } =
                unsafe { Arrays::new(xyz.cast::<[f64; 3]>(), ring_starts, polygon_starts, polygon_count) }?;
            Ok(with_messages(solver.solve_faces(points, ring_starts, polygon_starts, method_of(method)?)?)?)
        })
    })
}

/// The points of a mesh of faces as they were given, as x, y, z triples. NULL for any other mesh.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_mesh_points_xyz(mesh: Option<&pcv_mesh>) -> *const f64 {
    mesh.and_then(Mesh::points_xyz).map_or(ptr::null(), |points| points.as_ptr().cast())
}

/// As `pcv_mesh_corners`, with x, y, z triples. A mesh that is not of faces is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_corners_xyz(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    xyz: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(xyz.cast::<[f64; 3]>(), capacity, count) };
    call(|| buffer.fill(required(mesh, "mesh")?.corner_points_xyz(first..end)?.map(Ok)))
}
