//! The scan direction that needs the fewest monotone pieces.
//!
//! As the scan lines turn through half a circle, the count changes only at critical angles, and by a
//! bounded amount at each. The search keeps a lower bound as it passes them, and solves only where that
//! bound drops under the best count so far.

mod angle;
mod criticals;

use angle::Angle;
use criticals::Criticals;

use super::cover::PathCover;
use super::{Compact, FewestMonotone};
use crate::kernel::{Point, Scan};
use crate::pieces::Pieces;
use crate::region::{Job, Resweep};
use crate::support::{Budget, Fallible, Grow, Stop, release_if_large};

/// What a solve costs for each vertex, in steps of the work limit.
const STEPS_PER_VERTEX: u64 = 8;

#[derive(Default)]
pub(crate) struct DirectionSearch {
    criticals: Criticals,
    counter: Counter,
}

/// Counts the pieces along one direction after another, and remembers the best.
#[derive(Default)]
struct Counter {
    resweep: Resweep,
    cover: PathCover,
    /// Each angle that was the best in its time.
    records: Vec<Angle>,
    fewest: usize,
}

impl DirectionSearch {
    /// The pieces along the best scan, and that scan with its direction. `job.map` must run along x.
    pub fn partition(
        &mut self,
        monotone: &mut FewestMonotone,
        job: Job,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible<(Option<Compact>, (Scan, Point))> {
        let lower_bound = self.search(job, budget)?;
        let mut result = Err(Stop::Internal);
        while let Some(found @ (scan, _)) = self.take_best() {
            out.clear(job.boundary.len());
            result =
                monotone.partition(self.counter.resweep.along(job, scan)?, out).map(|form| (form, found));
            out.lower_bound = lower_bound;
            if !matches!(result, Err(Stop::TooThin(_))) {
                break;
            }
        }
        release_if_large(self, job.boundary.len());
        result
    }

    /// Returns a lower bound that holds for every direction.
    pub(super) fn search(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { criticals, counter } = self;
        counter.records.refill(1, Angle::LAST)?;
        counter.fewest = counter.cover.count(job)?;
        let mut lower_bound = counter.fewest;
        if counter.fewest > 1 {
            criticals.find_inflections(job)?;
            lower_bound = criticals.least_bound();
        }
        if lower_bound < counter.fewest {
            self.try_likely_angles(job, budget)?;
        }
        if lower_bound < self.counter.fewest
            && self.criticals.add_bitangents(job, self.counter.fewest, budget)?
        {
            lower_bound = self.try_every_angle(job, budget)?;
        }
        self.simplify(job, budget)?;
        Ok(lower_bound)
    }

    /// The best scan of the last search, with its direction in small integers where it has such a form.
    /// Further calls give ever worse ones, for when doubles cannot hold the pieces along a better one.
    pub(super) fn take_best(&mut self) -> Option<(Scan, Point)> {
        self.counter.records.pop()?.scan().ok()
    }

    /// The y axis, the diagonals, and a gap where the fewest parts of the region begin and end.
    fn try_likely_angles(&mut self, job: Job, budget: &mut Budget) -> Fallible {
        let least = self.criticals.least_bound();
        let widest =
            self.criticals.widest_gap_with(least).and_then(|[from, to]| Angle::simplest_between(from, to));
        for angle in
            [(1.0, 0.0), (1.0, 1.0), (1.0, -1.0)].map(|line| Angle::of(line.into())).into_iter().chain(widest)
        {
            if self.criticals.bound_at(angle) < self.counter.fewest {
                self.counter.try_angle(job, angle, budget)?;
            }
        }
        Ok(())
    }

    /// Returns the least of all angles: the count of one that was tried, and the bound of one that could not be.
    fn try_every_angle(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { criticals, counter } = self;
        let (mut bound, mut untried, mut from) = (0, usize::MAX, Angle::FIRST);
        let mut try_if_promising =
            |counter: &mut Counter, angle: &dyn Fn() -> Option<Angle>, bound: usize| {
                if bound >= counter.fewest {
                    return Ok(bound);
                }
                let count = if budget.left() >= cost_of_solve(job) {
                    angle().map(|angle| counter.try_angle(job, angle, budget))
                } else {
                    None
                };
                let count = count.transpose()?.flatten();
                untried = untried.min(if count.is_some() { usize::MAX } else { bound });
                Fallible::Ok(count.unwrap_or(bound))
            };
        // A critical angle is tried after the gap that follows it, so that it wins only if it is better.
        let mut held: Option<usize> = None;
        for critical in criticals.iter() {
            job.watch.tick(1)?;
            let gap = || Angle::simplest_between(from, critical.angle);
            // Such a gap lists no bitangents, so no higher bound can be carried through it.
            let carried = if critical.bound_before >= counter.fewest { 0 } else { bound };
            bound = try_if_promising(counter, &gap, carried.max(critical.bound_before))?;
            if let Some(bound) = held {
                try_if_promising(counter, &|| Some(from), bound)?;
            }
            bound = bound.saturating_sub(critical.savings);
            (held, from) = (Some(bound.max(critical.bound_at)), critical.angle);
        }
        Ok(untried.min(counter.fewest))
    }

    /// Replaces the best angle by a coarse approximation that does as well.
    fn simplify(&mut self, job: Job, budget: &mut Budget) -> Fallible {
        let Self { criticals, counter } = self;
        let (best, fewest) = (counter.records[counter.records.len() - 1], counter.fewest);
        for angle in best.approximations().filter(|&angle| criticals.bound_at(angle) <= fewest) {
            if counter.try_angle(job, angle, budget)?.is_some_and(|count| count <= fewest) {
                return counter.records.try_push(angle);
            }
        }
        Ok(())
    }
}

fn cost_of_solve(job: Job) -> u64 {
    STEPS_PER_VERTEX * job.boundary.len() as u64
}

impl Counter {
    /// `None` past the work limit.
    fn try_angle(&mut self, job: Job, angle: Angle, budget: &mut Budget) -> Fallible<Option<usize>> {
        if !budget.take(cost_of_solve(job)) {
            return Ok(None);
        }
        let count = self.cover.count(self.resweep.along(job, angle.scan()?.0)?)?;
        if count < self.fewest {
            self.records.try_push(angle)?;
            self.fewest = count;
        }
        Ok(Some(count))
    }
}
