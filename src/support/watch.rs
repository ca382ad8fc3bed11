use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

use super::{Fallible, Grow, Stop};

/// At about 100 ns a step, the host hears from a solve every few milliseconds.
const STEPS_BETWEEN_POLLS: isize = 1 << 14;

/// Lets the host cancel a solve. Every long loop reports its steps here.
///
/// Threads may share one, which at worst miscounts. They are faster with one each.
pub(crate) struct Watch<'a> {
    steps_left: AtomicIsize,
    keep_going: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Watch<'a> {
    pub fn new(keep_going: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { steps_left: AtomicIsize::new(STEPS_BETWEEN_POLLS), keep_going }
    }

    /// A watch that nobody cancels.
    pub fn unattended() -> Self {
        Self::new(&|| true)
    }

    /// Counts `steps` of work, each about what one vertex costs.
    #[inline]
    pub fn tick(&self, steps: usize) -> Fallible {
        let left = self.steps_left.load(Relaxed) - steps as isize;
        self.steps_left.store(left, Relaxed);
        if left > 0 { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&self) -> Fallible {
        self.steps_left.store(STEPS_BETWEEN_POLLS, Relaxed);
        if (self.keep_going)() { Ok(()) } else { Err(Stop::Cancelled) }
    }

    /// Refills a table that may be large enough to delay a cancel.
    #[inline]
    pub fn refill<T: Clone>(&self, table: &mut Vec<T>, len: usize, value: T) -> Fallible {
        table.reset(len)?;
        while table.len() < len {
            let more = (len - table.len()).min(1 << 16);
            table.resize(table.len() + more, value.clone());
            self.tick(more / 16)?;
        }
        Ok(())
    }
}
