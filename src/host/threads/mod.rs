//! Threads that leave nothing behind.
//!
//! `std::thread` aborts when memory is out, and registers thread-local destructors on the thread that spawns.
//! Those point into this library, so it could no longer be unloaded. The system's own threads do neither.

#![expect(unsafe_code, reason = "the system's threads have no safe interface")]

#[cfg_attr(unix, path = "posix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "none.rs")]
mod system;

use system::Running;
pub(crate) use system::current;

use super::with_default_floats;
use crate::support::Grow;

/// Runs `here` on this thread while `work` runs on a new thread for each of `states`, as far as threads can
/// be started, and waits for them all. `work` must not panic.
pub(crate) fn run_beside<S: Send, T>(
    states: &mut [S],
    work: &(dyn Fn(&mut S) + Sync),
    here: impl FnOnce() -> T,
) -> T {
    /// Several times what any method needs.
    const STACK_BYTES: usize = 2 << 20;

    let (mut tasks, mut running) = (Vec::new(), Vec::new());
    let all = states.iter_mut().map(|state| move || with_default_floats(|| work(state)));
    if running.make_room(all.len()).and_then(|()| tasks.try_extend(all)).is_ok() {
        // SAFETY: `running` is dropped before `tasks`, also on a panic.
        running.extend(tasks.iter_mut().map_while(|task| unsafe { Running::start(task, STACK_BYTES) }));
    }
    let result = here();
    drop(running);
    result
}
