//! The steps that a search may still take.

use super::{Fallible, Halt, Watch};

/// A step here is 10 ns or a few times that, and the watch counts in longer ones.
const STEPS_PER_TICK: usize = 8;
const STEPS_PER_ENTRY: u64 = 80;
const ENTRIES_PER_VERTEX: u64 = 16;
/// Leaves room in 32-bit indices.
const MOST_ENTRIES: u64 = 1 << 28;

/// A solve has one, so that its searches together stay within the work limit.
pub(crate) struct Budget<'a> {
    left: u64,
    pub watch: &'a Watch<'a>,
}

/// Why an attempt ended without an answer. The caller carries on with a cheaper method.
pub(crate) struct TooCostly;

pub(crate) type Attempt<T = ()> = Result<T, Halt<TooCostly>>;

impl<'a> Budget<'a> {
    pub fn new(steps: u64, watch: &'a Watch<'a>) -> Self {
        Self { left: steps, watch }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// The steps that `part` of the `whole` remaining work deserves.
    pub fn share(&self, part: usize, whole: usize) -> u64 {
        (u128::from(self.left) * part.min(whole) as u128 / whole as u128) as u64
    }

    /// Counts steps that are taken whether or not any are left.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Fallible {
        self.left = self.left.saturating_sub(steps as u64);
        self.watch.tick(steps / STEPS_PER_TICK + 1)
    }

    /// Takes the steps if there are as many, for work that tells the watch of itself.
    pub fn take(&mut self, steps: u64) -> bool {
        self.left.checked_sub(steps).map(|left| self.left = left).is_some()
    }

    /// Counts steps, and ends the attempt if they were too many.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Attempt {
        let is_affordable = self.left >= steps as u64;
        self.charge(steps)?;
        if is_affordable { Ok(()) } else { Err(Halt::For(TooCostly)) }
    }

    /// Ends the attempt unless so many steps are left, for work that cannot stop halfway.
    pub fn afford(&self, steps: usize) -> Attempt {
        if self.left > steps as u64 { Ok(()) } else { Err(Halt::For(TooCostly)) }
    }

    /// How many entries a table for `vertices` may have. So the limit on work bounds memory too.
    pub fn most_entries(&self, vertices: usize) -> usize {
        (self.left / STEPS_PER_ENTRY).max(ENTRIES_PER_VERTEX * vertices as u64).min(MOST_ENTRIES) as usize
    }

    /// Runs `work` on at most `steps` of this budget.
    #[inline]
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left.saturating_sub(steps);
        self.left -= kept;
        let outcome = work(self);
        self.left += kept;
        outcome
    }

    /// The same for work that may fail. `None` means that they were not enough.
    #[inline]
    pub fn attempt<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Attempt<T>,
    ) -> Fallible<Option<T>> {
        self.within(steps, work).map(Some).or_else(|halt| halt.reason().map(|TooCostly| None))
    }
}
