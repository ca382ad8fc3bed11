//! Telling the host how far a call has come, and hearing whether it should go on.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use crate::error::Error;
use crate::host::{HostFloats, threads};
use crate::support::Watch;

pub(super) type Callback = Box<dyn FnMut(usize, usize) -> ControlFlow<()> + Send>;

/// What a solver holds of its host.
#[derive(Default)]
pub(super) struct Caller {
    pub callback: Option<Callback>,
    /// Only during a call.
    pub floats: Option<HostFloats>,
}

/// The progress of one call, counted in input points. Any thread may ask, and the caller's alone calls the host.
pub(super) struct Progress<'a> {
    host: Option<Mutex<Host<'a>>>,
    caller: usize,
    done: AtomicUsize,
    total: usize,
    /// What `done` will be at the end.
    goal: AtomicUsize,
    is_cancelled: AtomicBool,
}

struct Host<'a> {
    callback: &'a mut Callback,
    floats: &'a mut HostFloats,
    /// The callback's own panic cancels the call, and goes on once the solver is in order.
    panic: Option<Box<dyn Any + Send>>,
}

impl Progress<'_> {
    /// Runs `work`, and reports before it, whenever its watch polls, and after it.
    pub fn follow<T>(
        Caller { callback, floats }: &mut Caller,
        total: usize,
        work: impl FnOnce(&Progress, &Watch) -> Result<T, Error>,
    ) -> Result<T, Error> {
        debug_assert!(floats.is_some());
        let host = callback.as_mut().zip(floats.as_mut());
        let host = host.map(|(callback, floats)| Mutex::new(Host { callback, floats, panic: None }));
        let (done, is_cancelled) = Default::default();
        let progress =
            Progress { host, caller: threads::current(), done, total, goal: total.into(), is_cancelled };
        let report = |done| if progress.report(done) { Ok(()) } else { Err(Error::Cancelled) };
        let result = report(0)
            .and_then(|()| work(&progress, &Watch::new(&|| progress.keep_going())))
            .and_then(|result| report(total).map(|()| result));
        let panic = progress.host.and_then(|host| host.into_inner().ok()?.panic);
        panic.map_or(result, |payload| panic::resume_unwind(payload))
    }

    /// Says that so many points, of a merged layer, stand for the whole input.
    pub fn measure_by(&self, points: usize) {
        self.goal.store(points, Relaxed);
    }

    /// Counts finished points for the next report.
    #[inline]
    pub fn advance(&self, points: usize) {
        if self.host.is_some() {
            self.done.fetch_add(points, Relaxed);
        }
    }

    pub fn keep_going(&self) -> bool {
        let [done, goal] = [&self.done, &self.goal].map(|count| count.load(Relaxed) as u64);
        self.report((done * self.total as u64 / goal.max(1)) as usize)
    }

    /// Returns whether to go on. A callback that has cancelled is not called again.
    fn report(&self, done: usize) -> bool {
        if let Some(host) = &self.host
            && !self.is_cancelled.load(Relaxed)
            && threads::current() == self.caller
        {
            let Host { callback, floats, panic } = &mut *host.lock().unwrap_or_else(PoisonError::into_inner);
            let answer = floats.lend(|| panic::catch_unwind(AssertUnwindSafe(|| callback(done, self.total))));
            self.is_cancelled.store(!matches!(answer, Ok(ControlFlow::Continue(()))), Relaxed);
            *panic = answer.err();
        }
        !self.is_cancelled.load(Relaxed)
    }
}
