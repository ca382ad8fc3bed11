//! Solvers
//!
//! After any failure a solver works as before.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;
use std::ptr;

use super::call::{Failure, Out, Outcome, attempt, into_handle, set_location};
use super::status::*;
use crate::support::{Text, try_box};
use crate::{Error, Location, Solver};

/// Options, reusable scratch memory and the last error. One thread at a time.
#[derive(Default)]
pub struct pcv_solver {
    solver: Solver,
    status: pcv_status,
    /// It ends in a NUL. `None` when there was no memory left to write it.
    message: Option<Text>,
    location: Option<Location>,
}

/// Told that `done` of `total` input points belong to finished polygons. Returns 0 to go on, and anything else
/// to end the call with `PCV_CANCELLED`. It must return normally, and must not use the solver.
pub type pcv_progress = Option<unsafe extern "C" fn(context: *mut c_void, done: usize, total: usize) -> i32>;

/// A solver with the default options, or NULL when memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_new() -> *mut pcv_solver {
    into_handle(pcv_solver::default()).unwrap_or(ptr::null_mut())
}

/// Frees a solver. What it has made stays valid.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_free(solver: Option<Box<pcv_solver>>) {
    drop(solver);
}

/// Why the solver's last call failed, or "" if it did not. Never NULL, and valid until its next call.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_error(solver: Option<&pcv_solver>) -> *const c_char {
    match solver {
        None => c"invalid argument: solver is NULL".as_ptr(),
        Some(pcv_solver { status: PCV_OK, .. }) => c"".as_ptr(),
        Some(pcv_solver { message: Some(message), .. }) => message.0.as_ptr().cast(),
        Some(pcv_solver { status, .. }) => pcv_status_name(*status),
    }
}

/// Whether the solver's last error has a place in the input. If so, sets each output that is not NULL:
/// the ring (0 is the shell), the edge (which leaves the ring's point of that index) and the place itself.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_error_location(
    solver: Option<&pcv_solver>,
    ring: Out<usize>,
    edge: Out<usize>,
    x: Out<f64>,
    y: Out<f64>,
) -> bool {
    set_location(solver.and_then(|solver| solver.location), [ring, edge], [x, y])
}

/// Whether the solver's last error lies in a shape of a layer. If so, sets `shape`, unless that is NULL, to its
/// index: boxes and polygons of both roles are counted together, from 0, in the order in which they were added.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_error_shape(solver: Option<&pcv_solver>, shape: Out<usize>) -> bool {
    solver.and_then(|solver| solver.location?.shape).map(|index| shape.set(index)).is_some()
}

/// Calls `callback` with `context` as a solve starts, every few milliseconds while it runs, and as it ends,
/// always on the caller's thread. A NULL callback removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solver_set_progress(
    solver: Option<&mut pcv_solver>,
    callback: pcv_progress,
    context: *mut c_void,
) -> pcv_status {
    // As a number the context can move between threads with its solver.
    let context = context.expose_provenance();
    with_solver(solver, |solver| {
        let Some(callback) = callback else {
            solver.clear_progress();
            return Ok(());
        };
        let report = move |done, total| {
            // SAFETY: the host gave this function and this context to be called together.
            let stop = unsafe { callback(ptr::with_exposed_provenance_mut(context), done, total) };
            if stop == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        solver.set_boxed_progress(try_box(report).map_err(Error::from)?);
        Ok(())
    })
}

/// Runs a call, and keeps its error in the solver.
pub(super) fn with_solver(
    handle: Option<&mut pcv_solver>,
    work: impl FnOnce(&mut Solver) -> Outcome,
) -> pcv_status {
    let Some(pcv_solver { solver, status, message, location }) = handle else { return PCV_INVALID_ARGUMENT };
    (*status, *location) = (PCV_OK, None);
    solver.as_guest(|solver| {
        if let Err(failure) = attempt(|| work(solver)) {
            (*status, *message) = (failure.status(), Text::of(format_args!("{failure}\0")).ok());
            if let Failure::Library(error) = failure {
                *location = error.location();
            }
        }
    });
    *status
}
