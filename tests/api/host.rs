//! What a Rust host keeps for itself. A C host is in `tests/c/guest.c`.

// Cargo links a release build of these tests with the build that is meant for C.
#![cfg(not(own_runtime))]

use std::ffi::c_void;
use std::{panic, ptr};

#[expect(unsafe_code, reason = "a Rust program may call the C interface too")]
unsafe extern "C" {
    safe fn pcv_polygon_add_hole(polygon: *mut c_void, xy: *const f64, count: usize) -> i32;
}

#[test]
fn the_panic_hook_is_not_replaced() {
    let earlier = panic::take_hook();
    let hook = Box::new(move |info: &panic::PanicHookInfo| earlier(info));
    let address = ptr::from_ref(&*hook).addr();
    panic::set_hook(hook);
    assert_eq!(pcv_polygon_add_hole(ptr::null_mut(), ptr::null(), 0), 1);
    let hook = panic::take_hook();
    assert_eq!(ptr::from_ref(&*hook).addr(), address);
    panic::set_hook(hook);
}
