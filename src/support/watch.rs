use std::ops::Range;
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

    /// Runs a plain pass over `0..len` range by range, since on fresh memory even that can delay a cancel.
    #[inline]
    pub fn in_strides(&self, len: usize, mut pass: impl FnMut(Range<usize>)) -> Fallible {
        const STRIDE: usize = 1 << 14;
        let mut start = 0;
        while start < len {
            let end = len.min(start + STRIDE);
            pass(start..end);
            self.tick((end - start) / 4)?;
            start = end;
        }
        Ok(())
    }

    /// As [`Grow::refill`], for an array that may be as large as the input.
    #[inline]
    pub fn refill<T: Clone>(&self, items: &mut Vec<T>, len: usize, value: T) -> Fallible {
        items.reset(len)?;
        self.in_strides(len, |range| items.resize(range.end, value.clone()))
    }

    #[cold]
    fn poll(&self) -> Fallible {
        self.steps_left.store(STEPS_BETWEEN_POLLS, Relaxed);
        if (self.keep_going)() { Ok(()) } else { Err(Stop::Cancelled) }
    }
}
