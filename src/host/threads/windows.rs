//! The threads of Windows.

use std::ffi::c_void;
use std::ptr;

const STACK_SIZE_PARAM_IS_A_RESERVATION: u32 = 0x1_0000;
const INFINITE: u32 = u32::MAX;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateThread(
        security: *const c_void,
        stack_bytes: usize,
        enter: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> *mut c_void;
    fn WaitForSingleObject(handle: *mut c_void, milliseconds: u32) -> u32;
    fn CloseHandle(handle: *mut c_void) -> i32;
    safe fn GetCurrentThreadId() -> u32;
}

/// A number that no other running thread has.
pub(crate) fn current() -> usize {
    GetCurrentThreadId() as usize
}

/// A thread, which is joined when this is dropped.
pub(super) struct Running(*mut c_void);

impl Running {
    /// # Safety
    /// The result must be dropped before `task` is used again or dropped.
    pub unsafe fn start<F: FnMut() + Send>(task: &mut F, stack_bytes: usize) -> Option<Self> {
        extern "system" fn enter<F: FnMut()>(task: *mut c_void) -> u32 {
            // SAFETY: the promise made to `start`.
            unsafe { (*task.cast::<F>())() };
            0
        }
        let (task, flags) = (ptr::from_mut(task).cast(), STACK_SIZE_PARAM_IS_A_RESERVATION);
        // SAFETY: `enter` takes its argument for this task, and the other two pointers may be null.
        let handle =
            unsafe { CreateThread(ptr::null(), stack_bytes, enter::<F>, task, flags, ptr::null_mut()) };
        (!handle.is_null()).then(|| Self(handle))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and only this closes it.
        unsafe {
            WaitForSingleObject(self.0, INFINITE);
            CloseHandle(self.0);
        }
    }
}
