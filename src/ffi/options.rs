//! Options
//!
//! Every option has a name and a value that can be written as text. They are numbered from 0 without gaps, so
//! counting up until NULL lists them all. A setter that fails leaves the solver as it was.

use std::ffi::{CStr, c_char};
use std::ptr;

use super::call::{Outcome, required, string};
use super::method::{method_of, pcv_method};
use super::solver::{pcv_solver, with_solver};
use super::status::*;
use crate::{Error, Fill, Order, Setting, StraightVertices};

/// Invalid polygons are refused.
pub const PCV_REPAIR_OFF: u32 = 0;
/// The region is where the winding number is not zero.
pub const PCV_REPAIR_NON_ZERO: u32 = 1;
/// The region is where the winding number is odd.
pub const PCV_REPAIR_EVEN_ODD: u32 = 2;
/// The region is the shell less the union of the holes. This is what most drawings mean.
pub const PCV_REPAIR_SUBTRACT: u32 = 3;

/// Pieces come as the method finds them, which is the same on every run.
pub const PCV_ORDER_AS_FOUND: u32 = 0;
/// Pieces come along a short tour through their centroids.
pub const PCV_ORDER_TOUR: u32 = 1;

/// Vertices on a straight run of the boundary are corners of the pieces, other than of trapezoids and rectangles.
pub const PCV_STRAIGHT_VERTICES_KEEP: u32 = 0;
/// They are in no piece, unless a cut ends there.
pub const PCV_STRAIGHT_VERTICES_DROP: u32 = 1;

/// Sets an option from text, such as "0.5", "3,4" or "non-zero". Numbers do not depend on the locale.
/// An unknown name, or a value outside the option's range, is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_solver_set_option(
    solver: Option<&mut pcv_solver>,
    name: *const c_char,
    value: *const c_char,
) -> pcv_status {
    // SAFETY: the header asks for C strings.
    let (name, value) = unsafe { (string(name), string(value)) };
    with_solver(solver, |solver| Ok(solver.set_option(utf8(name, "name")?, utf8(value, "value")?)?))
}

/// An option's name, such as "max-vertices", or NULL past the last option.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_option_name(option: usize) -> *const c_char {
    describe(option, |setting| setting.row().name)
}

/// How its value is written: "integer", "number", "vector" (as in "3,4") or "choice".
#[unsafe(no_mangle)]
pub extern "C" fn pcv_option_kind(option: usize) -> *const c_char {
    describe(option, |setting| setting.row().kind)
}

/// The value that a new solver has.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_option_default(option: usize) -> *const c_char {
    describe(option, |setting| setting.row().default)
}

/// The values that it takes, in words. For a choice they are listed, with a comma and a space between.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_option_range(option: usize) -> *const c_char {
    describe(option, |setting| setting.row().range)
}

/// One line on what it does.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_option_help(option: usize) -> *const c_char {
    describe(option, |setting| setting.row().help)
}

/// Whether an option has an effect on a method. Under a tolerance, the direction has one on all.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_method_heeds(method: pcv_method, option: usize) -> bool {
    Setting::ALL
        .get(option)
        .is_some_and(|&setting| method_of(method).is_ok_and(|method| method.heeds(setting)))
}

/// The scan direction of monotone pieces and trapezoids: finite, not zero, of any length.
/// One within 1e-15 radians of an axis or a diagonal is taken as that.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_direction(solver: Option<&mut pcv_solver>, dx: f64, dy: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_direction(dx, dy)?))
}

/// Sets the direction in degrees, counter-clockwise from the x axis. It must be finite. Multiples of 45 are exact.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_angle(solver: Option<&mut pcv_solver>, degrees: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_angle(degrees)?))
}

/// Coordinates that differ by at most `length` along or across the direction tie, and a corner that close to the
/// line between its neighbours is straight. Rectangles then follow the direction. Pieces keep the polygon's own
/// vertices, and have their shape within this length. It must be finite and not negative. 0 is no tolerance.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_tolerance(solver: Option<&mut pcv_solver>, length: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_tolerance(length)?))
}

/// What becomes of the vertices on a straight run of the boundary: one of `PCV_STRAIGHT_VERTICES_`.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_straight_vertices(
    solver: Option<&mut pcv_solver>,
    choice: u32,
) -> pcv_status {
    with_solver(solver, |solver| {
        solver.set_straight_vertices(match choice {
            PCV_STRAIGHT_VERTICES_KEEP => StraightVertices::Keep,
            PCV_STRAIGHT_VERTICES_DROP => StraightVertices::Drop,
            _ => Err(Error::argument(format_args!(
                "unknown choice {choice} for straight vertices; 0 is keep, 1 drop"
            )))?,
        });
        Ok(())
    })
}

/// The threads that a batch may use, the caller's included. 0 is all cores.
/// The result does not depend on it, and a thread that cannot start is done without.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_threads(solver: Option<&mut pcv_solver>, threads: usize) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_threads(threads)?))
}

/// The passes that straighten the cuts between minimum monotone pieces.
/// With 0 a partition stays in linear space and builds each piece on request.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_fairing(solver: Option<&mut pcv_solver>, passes: u32) -> pcv_status {
    with_solver(solver, |solver| {
        solver.set_fairing(passes);
        Ok(())
    })
}

/// What to do with an invalid polygon: one of `PCV_REPAIR_`. A valid polygon is never touched.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_repair(solver: Option<&mut pcv_solver>, fill: u32) -> pcv_status {
    with_solver(solver, |solver| {
        solver.set_repair(match fill {
            PCV_REPAIR_OFF => None,
            PCV_REPAIR_NON_ZERO => Some(Fill::NonZero),
            PCV_REPAIR_EVEN_ODD => Some(Fill::EvenOdd),
            PCV_REPAIR_SUBTRACT => Some(Fill::Subtract),
            _ => Err(Error::argument(format_args!(
                "unknown fill {fill}; 0 is off, 1 non-zero, 2 even-odd, 3 subtract"
            )))?,
        });
        Ok(())
    })
}

/// Divides pieces of more vertices than `most`, keeping their shape. 0 is no limit.
/// 1 and 2 are invalid, and a solve for rectangles or trapezoids refuses 3.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_max_vertices(solver: Option<&mut pcv_solver>, most: usize) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_max_vertices(most)?))
}

/// At the same count, prefers few pieces that are thinner than `width`, in the methods that heed it.
/// It must be finite and not negative. 0 is no preference.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_sliver_width(solver: Option<&mut pcv_solver>, width: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_sliver_width(width)?))
}

/// No piece is wider or higher than `size`, as a mask writer's shots must be. It must be finite and not negative,
/// and 0 is no limit. A method that does not heed it refuses to solve.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_max_size(solver: Option<&mut pcv_solver>, size: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_max_size(size)?))
}

/// Every added point is a multiple of `step`, as the input must be: a whole number or a power of two. 0 is no grid.
/// Only trapezoids, figures and crossings move the outline, by at most a step: see `pcv_mesh_moved_points`.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_grid(solver: Option<&mut pcv_solver>, step: f64) -> pcv_status {
    with_solver(solver, |solver| Ok(solver.set_grid(step)?))
}

/// The order of each polygon's pieces: one of `PCV_ORDER_`.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_order(solver: Option<&mut pcv_solver>, order: u32) -> pcv_status {
    with_solver(solver, |solver| {
        solver.set_order(match order {
            PCV_ORDER_AS_FOUND => Order::AsFound,
            PCV_ORDER_TOUR => Order::Tour,
            _ => Err(Error::argument(format_args!("unknown order {order}; 0 is as found, 1 a short tour")))?,
        });
        Ok(())
    })
}

/// The steps, of roughly 10 ns each, that a search may spend on one polygon. Past them it returns its best
/// partition so far, with a lower bound that shows what is unproved. 0 allows no search,
/// and `UINT64_MAX` any.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_solver_set_work_limit(solver: Option<&mut pcv_solver>, steps: u64) -> pcv_status {
    with_solver(solver, |solver| {
        solver.set_work_limit(steps);
        Ok(())
    })
}

fn describe(option: usize, text: impl Fn(Setting) -> &'static CStr) -> *const c_char {
    Setting::ALL.get(option).map_or(ptr::null(), |&setting| text(setting).as_ptr())
}

fn utf8<'a>(text: Option<&'a CStr>, what: &'static str) -> Outcome<&'a str> {
    Ok(required(text, what)?
        .to_str()
        .map_err(|_| Error::argument(format_args!("the {what} is not UTF-8")))?)
}
