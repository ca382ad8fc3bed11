//! A batch on several threads.
//!
//! The polygons are divided into shares that any thread may take. The caller's thread takes shares too, joins
//! the finished ones in the order of the input, and alone talks to the progress callback.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::batch::{Batch, Task};
use super::engine::Engine;
use super::input::Input;
use super::progress::Progress;
use crate::error::Error;
use crate::host::{threads, unwind};
use crate::support::{Fallible, Grow, Watch};

/// Enough shares that the threads end close together.
const SHARES_PER_THREAD: usize = 32;
/// Below this a share costs more to hand out than to solve.
const FEWEST_POINTS: usize = 256;
/// Keeps the shares that wait to be joined small.
const MOST_POINTS: usize = 1 << 14;
/// How often the callback is asked while the caller's thread has nothing to do but wait.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

pub(super) fn solve(
    task: Task,
    engine: &mut Engine,
    helpers: &mut Vec<Engine>,
    progress: &Progress,
    watch: &Watch,
) -> Result<Batch, Error> {
    let (threads, polygons) = (task.options.threads, 0..task.input.polygon_count());
    helpers.truncate(threads - 1);
    if threads == 1 || polygons.len() <= 1 {
        let mut batch = task.start_batch(watch)?;
        return task.solve(polygons, engine, &mut batch, watch, progress).map(|()| batch);
    }
    let queue = Queue::new(task, progress)?;
    let helper_count = threads.min(queue.shares.len()).saturating_sub(1);
    helpers.try_extend((helpers.len()..helper_count).map(|_| Engine::default()))?;
    threads::run_beside(&mut helpers[..helper_count], &|engine| queue.help(engine), || {
        let batch = unwind::contain(|| queue.lead(engine));
        queue.is_closed.store(true, Relaxed);
        match batch.unwrap_or(Err(Error::Internal)) {
            // Another thread's failure stops this one as a cancel would, and is then the true cause.
            Err(Error::Cancelled) => Err(queue.lock().error.take().unwrap_or(Error::Cancelled)),
            outcome => outcome,
        }
    })
}

struct Queue<'a, 'p> {
    task: Task<'a>,
    progress: &'a Progress<'p>,
    /// The polygons of each share, in the order of the input.
    shares: Vec<Range<usize>>,
    /// The shares in the order in which they are taken.
    order: Vec<usize>,
    taken: AtomicUsize,
    is_closed: AtomicBool,
    results: Mutex<Results>,
    result_arrived: Condvar,
}

#[derive(Default)]
struct Results {
    shares: Vec<Option<Batch>>,
    /// What ends the whole batch.
    error: Option<Error>,
}

impl<'a, 'p> Queue<'a, 'p> {
    fn new(task: Task<'a>, progress: &'a Progress<'p>) -> Fallible<Self> {
        let total = task.input.point_count(0..task.input.polygon_count());
        let target = (total / (task.options.threads * SHARES_PER_THREAD)).clamp(FEWEST_POINTS, MOST_POINTS);
        let shares = divide(task.input, target)?;
        // A large polygon that came last would leave the other threads idle, so those go first.
        let excess = |share: usize| task.input.point_count(shares[share].clone()).saturating_sub(target);
        let (mut order, mut results) = (Vec::new(), Results::default());
        order.try_extend(0..shares.len())?;
        order.sort_unstable_by_key(|&share| (Reverse(excess(share)), share));
        results.shares.refill(shares.len(), None)?;
        Ok(Self {
            task,
            progress,
            shares,
            order,
            taken: AtomicUsize::new(0),
            is_closed: AtomicBool::new(false),
            results: Mutex::new(results),
            result_arrived: Condvar::new(),
        })
    }

    fn help(&self, engine: &mut Engine) {
        let is_open = || !self.is_closed.load(Relaxed);
        let watch = Watch::new(&is_open);
        while is_open() && self.solve_next(engine, &watch) {}
    }

    fn lead(&self, engine: &mut Engine) -> Result<Batch, Error> {
        let keep_going = || self.progress.keep_going() && !self.is_closed.load(Relaxed);
        let watch = Watch::new(&keep_going);
        let mut batch = self.task.start_batch(&watch)?;
        for share in 0..self.shares.len() {
            let result = loop {
                if let Some(result) = self.take_result(share, Duration::ZERO)? {
                    break result;
                }
                if !self.solve_next(engine, &watch) {
                    if let Some(result) = self.take_result(share, POLL_INTERVAL)? {
                        break result;
                    }
                    if !keep_going() {
                        return Err(Error::Cancelled);
                    }
                }
            };
            batch.append_share(result)?;
            watch.tick(self.task.input.point_count(self.shares[share].clone()) / 8)?;
        }
        Ok(batch)
    }

    /// Returns false when every share has been taken.
    fn solve_next(&self, engine: &mut Engine, watch: &Watch) -> bool {
        let Some(&share) = self.order.get(self.taken.fetch_add(1, Relaxed)) else { return false };
        let polygons = self.shares[share].clone();
        let result = unwind::contain(|| {
            let mut batch = self.task.start_share(polygons.clone())?;
            self.task.solve(polygons, engine, &mut batch, watch, self.progress)?;
            Ok(batch)
        });
        let mut results = self.lock();
        match result.unwrap_or(Err(Error::Internal)) {
            Ok(batch) => results.shares[share] = Some(batch),
            Err(error) => {
                results.error.get_or_insert(error);
                self.is_closed.store(true, Relaxed);
            }
        }
        drop(results);
        self.result_arrived.notify_one();
        true
    }

    fn take_result(&self, share: usize, patience: Duration) -> Result<Option<Batch>, Error> {
        let mut results = self.lock();
        let is_pending = |results: &mut Results| results.shares[share].is_none() && results.error.is_none();
        if !patience.is_zero() {
            let waited = self.result_arrived.wait_timeout_while(results, patience, is_pending);
            results = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        results.error.take().map_or_else(|| Ok(results.shares[share].take()), Err)
    }

    fn lock(&self) -> MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs of polygons of at most `target` points. A larger polygon stands alone.
fn divide(input: Input, target: usize) -> Fallible<Vec<Range<usize>>> {
    let (mut shares, mut start) = (Vec::new(), 0);
    while start < input.polygon_count() {
        let limit = input.ring_starts[input.polygon_starts[start]] + target;
        let ends = &input.polygon_starts[start + 1..];
        let end = start + ends.partition_point(|&ring| input.ring_starts[ring] <= limit).max(1);
        shares.try_push(start..end)?;
        start = end;
    }
    Ok(shares)
}
