//! The library as a guest in another's process. All code that depends on the system or the processor is here.

mod cores;
mod floats;
#[cfg(all(target_os = "linux", any(own_runtime, test)))]
mod heap;
pub(crate) mod threads;
pub(crate) mod unwind;

pub(crate) use cores::core_count;
pub(crate) use floats::{HostFloats, fenced, with_default_floats};
