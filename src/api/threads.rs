//! Threads that leave nothing behind.
//!
//! `std::thread` registers thread-local destructors on the thread that spawns. They point into this library,
//! so after one threaded batch `dlclose` could no longer unload it. POSIX threads have no such trace.

/// Several times what any method needs.
const STACK_BYTES: usize = 2 << 20;

/// A number that no other running thread has.
pub(super) fn current() -> usize {
    thread_local!(static PLACE: u8 = const { 0 });
    PLACE.with(|place| std::ptr::from_ref(place).addr())
}

/// Runs `here` on this thread while `work` runs on a new thread for each of `states`, as far as threads can
/// be started, and waits for them all. `work` must not panic.
#[cfg(unix)]
#[expect(unsafe_code)]
pub(super) fn run_beside<S: Send, T>(
    states: &mut [S],
    work: &(dyn Fn(&mut S) + Sync),
    here: impl FnOnce() -> T,
) -> T {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    struct Start<'a, S> {
        state: &'a mut S,
        work: &'a (dyn Fn(&mut S) + Sync),
    }

    struct Running(libc::pthread_t);

    impl Drop for Running {
        fn drop(&mut self) {
            // SAFETY: the thread is joinable, and only this joins it.
            unsafe { libc::pthread_join(self.0, ptr::null_mut()) };
        }
    }

    extern "C" fn enter<S>(start: *mut c_void) -> *mut c_void {
        // SAFETY: `spawn` passes a `Start` that no one else uses until this thread has been joined.
        let Start { state, work } = unsafe { &mut *start.cast::<Start<S>>() };
        work(state);
        ptr::null_mut()
    }

    let spawn = |start: &mut Start<S>| {
        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let attributes = attributes.as_mut_ptr();
        // SAFETY: the attributes and the thread are read only after the calls that set them have succeeded.
        // What `start` holds is `Send`, and `running` is dropped before `starts`, also on a panic.
        unsafe {
            if libc::pthread_attr_init(attributes) != 0 {
                return None;
            }
            libc::pthread_attr_setstacksize(attributes, STACK_BYTES);
            let status = libc::pthread_create(
                thread.as_mut_ptr(),
                attributes,
                enter::<S>,
                ptr::from_mut(start).cast(),
            );
            libc::pthread_attr_destroy(attributes);
            (status == 0).then(|| Running(thread.assume_init()))
        }
    };
    let (mut starts, mut running) = (Vec::new(), Vec::new());
    if starts.try_reserve(states.len()).is_ok() && running.try_reserve(states.len()).is_ok() {
        starts.extend(states.iter_mut().map(|state| Start { state, work }));
        running.extend(starts.iter_mut().map_while(spawn));
    }
    let result = here();
    drop(running);
    result
}

#[cfg(not(unix))]
pub(super) fn run_beside<S: Send, T>(
    states: &mut [S],
    work: &(dyn Fn(&mut S) + Sync),
    here: impl FnOnce() -> T,
) -> T {
    std::thread::scope(|scope| {
        let builder = || std::thread::Builder::new().stack_size(STACK_BYTES);
        let spawn = |state| builder().spawn_scoped(scope, move || work(state)).ok();
        let running: Vec<_> = states.iter_mut().map_while(spawn).collect();
        let result = here();
        running.into_iter().for_each(|thread| drop(thread.join()));
        result
    })
}
