//! What every entry point shares: no panic escapes, and raw pointers become slices only here.
//!
//! Handles arrive as `Option<&T>`, `Option<&mut T>` or `Option<Box<T>>`, and single outputs as [`Out`]. All have
//! the layout of a C pointer, and make the test for NULL impossible to forget.

use std::ffi::{CStr, c_char};
use std::{ptr, slice};

use static_assertions::{assert_eq_align, assert_eq_size};

use super::status::*;
use crate::host::{unwind, with_default_floats};
use crate::support::try_box;
use crate::{Coordinates, Error, Location, Point, api};

assert_eq_size!(Point, [f64; 2]);
assert_eq_align!(Point, f64);

/// Why a call from C failed.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("invalid argument: {0} is NULL")]
    Null(&'static str),
    #[error("buffer too small: it holds {capacity} items, but {needed} are needed")]
    BufferTooSmall { capacity: usize, needed: usize },
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn status(&self) -> pcv_status {
        match self {
            Self::Library(error) => status_of(error),
            Self::Null(_) => PCV_INVALID_ARGUMENT,
            Self::BufferTooSmall { .. } => PCV_BUFFER_TOO_SMALL,
        }
    }
}

pub(super) fn attempt(work: impl FnOnce() -> Outcome) -> Outcome {
    unwind::silence_own_runtime();
    unwind::contain(work).unwrap_or(Err(Error::Internal.into()))
}

/// Runs a call that has no solver to keep its message.
pub(super) fn call(work: impl FnOnce() -> Outcome) -> pcv_status {
    status(with_default_floats(|| attempt(work)))
}

/// The same for one that only copies points out. Doubles take no arithmetic, and seeing to the floating-point
/// state would cost more than a small piece does.
pub(super) fn call_to_copy<C: Coordinates>(work: impl FnOnce() -> Outcome) -> pcv_status {
    if C::as_points(&[]).is_some() { status(attempt(work)) } else { call(work) }
}

fn status(outcome: Outcome) -> pcv_status {
    outcome.map_or_else(|failure| failure.status(), |()| PCV_OK)
}

pub(super) fn required<T>(pointer: Option<T>, name: &'static str) -> Outcome<T> {
    pointer.ok_or(Failure::Null(name))
}

/// The caller's place for one output, or NULL. It is no `&mut T`, since C may leave it uninitialised and may pass
/// one place for several outputs. Only a call from C makes one, and the header shows it as `T *`.
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    /// Writes the output, unless the caller has declined it with NULL.
    pub(super) fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: the header asks for NULL or room for a `T`, and no reference to that is ever made.
            unsafe { self.0.write_unaligned(value) };
        }
    }

    pub(super) fn required(self, name: &'static str) -> Outcome<Self> {
        required((!self.0.is_null()).then_some(self), name)
    }
}

/// Where a new handle goes. It is NULL from the start, whatever fails later.
pub(super) struct NewHandle<T>(Out<*mut T>);

impl<T> NewHandle<T> {
    pub fn at(out: Out<*mut T>) -> Self {
        out.set(ptr::null_mut());
        Self(out)
    }

    pub fn make(self, make: impl FnOnce() -> Outcome<T>) -> Outcome {
        self.0.required("out")?.set(into_handle(make()?)?);
        Ok(())
    }
}

/// A pointer that can be freed as a `Box`.
pub(super) fn into_handle<T>(value: T) -> Outcome<*mut T> {
    Ok(Box::into_raw(try_box(value).map_err(Error::from)?))
}

pub(super) fn set_location(
    location: Option<Location>,
    [ring, edge]: [Out<usize>; 2],
    [x, y]: [Out<f64>; 2],
) -> bool {
    let Some(location) = location else { return false };
    ring.set(location.ring);
    edge.set(location.edge);
    x.set(location.point.x);
    y.set(location.point.y);
    true
}

/// # Safety
/// Unless it is NULL, `items` must point to `count` items that stay unchanged during the call.
pub(super) unsafe fn array<'a, T>(items: *const T, count: usize, name: &'static str) -> Outcome<&'a [T]> {
    if count == 0 {
        Ok(&[])
    } else if items.is_null() {
        Err(Failure::Null(name))
    } else if !items.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
        Err(Error::argument(format_args!("{name} is misaligned, or longer than memory")).into())
    } else {
        // SAFETY: the caller's promise, and the tests above.
        Ok(unsafe { slice::from_raw_parts(items, count) })
    }
}

/// # Safety
/// Unless it is NULL, `text` must end in a NUL and stay unchanged during the call.
pub(super) unsafe fn string<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// The caller's room for a list of items, and the place for their number.
pub(super) struct Buffer<T> {
    items: *mut T,
    capacity: usize,
    count: Out<usize>,
}

impl<T> Buffer<T> {
    /// The count is 0 from the start, whatever fails later.
    ///
    /// # Safety
    /// Unless it is NULL, `items` must have room for `capacity` items.
    pub unsafe fn new(items: *mut T, capacity: usize, count: Out<usize>) -> Self {
        count.set(0);
        Self { items, capacity, count }
    }

    /// Writes all items or none.
    pub fn fill(self, items: impl ExactSizeIterator<Item = Result<T, Error>> + Clone) -> Outcome {
        let (capacity, needed) = (self.capacity, items.len());
        self.count.required("count")?.set(needed);
        if self.items.is_null() {
            return Ok(());
        }
        if capacity < needed {
            return Err(Failure::BufferTooSmall { capacity, needed });
        }
        items.clone().try_for_each(|item| item.map(drop))?;
        for (index, item) in (0..needed).zip(items) {
            // SAFETY: the promise made to `new`, and `index < needed <= capacity`.
            unsafe { self.items.add(index).write_unaligned(item?) };
        }
        Ok(())
    }
}

impl<C: Coordinates> Buffer<C> {
    pub fn fill_points(self, points: impl ExactSizeIterator<Item = Point> + Clone) -> Outcome {
        self.fill(points.map(api::export))
    }
}

impl Buffer<c_char> {
    /// Writes the text and a NUL.
    pub fn fill_text(self, text: &str) -> Outcome {
        let byte = |index| Ok(text.as_bytes().get(index).map_or(0, |&byte| byte as c_char));
        self.fill((0..text.len() + 1).map(byte))
    }
}
