//! A fault of the library must not take its host down, nor write to the host's standard error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// `None` after a panic. The caller must then discard whatever `work` may have left half changed.
#[inline]
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Keeps the library's own runtime from printing a panic, unless `POLYCLEAVE_DEBUG` is set. No one else runs on
/// that runtime, and it goes when the library is unloaded. A Rust program's panic hook is never touched.
#[inline]
pub(crate) fn silence_own_runtime() {
    static ONCE: Once = Once::new();
    if cfg!(own_runtime) {
        ONCE.call_once(silence);
    }
}

fn silence() {
    if std::env::var_os("POLYCLEAVE_DEBUG").is_none() {
        // A closure without a size allocates nothing.
        panic::set_hook(Box::new(|_| {}));
    }
}

#[cfg(test)]
mod tests {
    use std::env;
    use std::process::Command;

    use super::*;

    /// The hook belongs to the runtime, so the test runs itself in a new process.
    #[test]
    fn a_silenced_panic_prints_only_on_request() {
        if env::var_os("IS_CHILD").is_some() {
            silence();
            return assert_eq!(contain(|| panic!("in the library")), None::<()>);
        }
        let mut child = Command::new(env::current_exe().unwrap());
        child.args(["--nocapture", "a_silenced_panic_prints_only_on_request"]).env("IS_CHILD", "1");
        let quiet = child.env_remove("POLYCLEAVE_DEBUG").output().unwrap();
        assert!(quiet.status.success() && quiet.stderr.is_empty());
        let loud = child.env("POLYCLEAVE_DEBUG", "1").output().unwrap();
        assert!(String::from_utf8(loud.stderr).unwrap().contains("in the library"));
    }
}
