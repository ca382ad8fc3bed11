//! A system on which no thread is started, such as WebAssembly.

pub(crate) fn current() -> usize {
    0
}

pub(super) enum Running {}

impl Running {
    pub unsafe fn start(_task: &mut impl FnMut(), _stack_bytes: usize) -> Option<Self> {
        None
    }
}
