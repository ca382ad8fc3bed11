//! POSIX threads.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;

/// A number that no other running thread has.
pub(crate) fn current() -> usize {
    // SAFETY: the call has no conditions.
    unsafe { libc::pthread_self() as usize }
}

/// A thread, which is joined when this is dropped.
pub(super) struct Running(libc::pthread_t);

impl Running {
    /// # Safety
    /// The result must be dropped before `task` is used again or dropped.
    pub unsafe fn start<F: FnMut() + Send>(task: &mut F, stack_bytes: usize) -> Option<Self> {
        extern "C" fn enter<F: FnMut()>(task: *mut c_void) -> *mut c_void {
            // SAFETY: the promise made to `start`.
            unsafe { (*task.cast::<F>())() };
            ptr::null_mut()
        }
        const LARGEST_PAGE: usize = 64 << 10;

        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (attributes, task) = (attributes.as_mut_ptr(), ptr::from_mut(task).cast());
        let stack_bytes = (stack_bytes + thread_local_bytes()).next_multiple_of(LARGEST_PAGE);
        // SAFETY: the attributes and the thread are read only after the calls that set them have succeeded.
        unsafe {
            if libc::pthread_attr_init(attributes) != 0 {
                return None;
            }
            let has_started = libc::pthread_attr_setstacksize(attributes, stack_bytes) == 0
                && libc::pthread_create(thread.as_mut_ptr(), attributes, enter::<F>, task) == 0;
            libc::pthread_attr_destroy(attributes);
            has_started.then(|| Self(thread.assume_init()))
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: the thread is joinable, and only this joins it.
        unsafe { libc::pthread_join(self.0, ptr::null_mut()) };
    }
}

/// glibc takes the thread-local storage of the whole process out of each thread's stack.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn thread_local_bytes() -> usize {
    unsafe extern "C" fn add(module: *mut libc::dl_phdr_info, _: usize, total: *mut c_void) -> libc::c_int {
        // SAFETY: the loader passes a module with so many segments, and the total from below.
        unsafe {
            let segments = (0..(*module).dlpi_phnum).map(|index| &*(*module).dlpi_phdr.add(index.into()));
            for segment in segments.filter(|segment| segment.p_type == libc::PT_TLS) {
                // Both its size and its address are rounded to its alignment.
                *total.cast::<usize>() += (segment.p_memsz + 2 * segment.p_align) as usize;
            }
        }
        0
    }
    let mut total = 0_usize;
    // SAFETY: `add` takes its last argument for this total.
    unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut total).cast()) };
    total
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn thread_local_bytes() -> usize {
    0
}
