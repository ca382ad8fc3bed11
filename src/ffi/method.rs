//! Methods

use std::ffi::c_char;
use std::ptr;

use crate::{Error, Method};

/// A way to cut a polygon: one of those below. Every method takes holes.
pub type pcv_method = u32;

/// The name that hosts and bindings use, such as "monotone-min", or NULL for an unknown method.
/// Methods are numbered from 1 without gaps, so counting up until NULL lists them all.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_method_name(method: pcv_method) -> *const c_char {
    method_of(method).map_or(ptr::null(), |method| method.row().name.as_ptr())
}

/// The method of this name, or 0 when there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_method_from_name(name: *const c_char) -> pcv_method {
    // SAFETY: the header asks for a C string.
    let name = unsafe { super::call::string(name) };
    Method::ALL
        .iter()
        .find(|method| Some(method.row().name) == name)
        .map_or(0, |&method| method as pcv_method)
}

pub(super) fn method_of(value: pcv_method) -> Result<Method, Error> {
    Method::ALL.iter().copied().find(|&method| method as pcv_method == value).ok_or_else(|| {
        Error::argument(format_args!("unknown method {value}; the methods are 1 to {}", Method::ALL.len()))
    })
}
