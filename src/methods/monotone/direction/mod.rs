//! The scan direction that needs the fewest monotone pieces.
//!
//! As the scan lines turn through half a circle, the count changes only at critical angles, and by a
//! bounded amount at each. The search keeps a lower bound as it passes them, and solves only where that
//! bound drops under the best count so far.

mod angle;
mod criticals;
mod crossings;
mod merit;

use angle::Angle;
use criticals::Criticals;
use crossings::bound_by_crossings;
use merit::Merit;

use super::cover::PathCover;
use super::{Compact, FewestMonotone};
use crate::kernel::{Point, Scan};
use crate::pieces::Pieces;
use crate::region::{Job, Resweep};
use crate::support::{Budget, Fallible, Grow, Stop, release_if_large};

/// What a solve costs for each vertex, in steps of the work limit.
const STEPS_PER_VERTEX: u64 = 8;
/// The most directions with the best count that the search keeps, besides the first.
const MOST_TIES: usize = 4;
/// The x axis, the y axis and the diagonals.
const PLAIN_ANGLES: [Angle; 4] = [
    Angle::LAST,
    Angle::of(Point::new(1.0, 0.0)),
    Angle::of(Point::new(1.0, 1.0)),
    Angle::of(Point::new(1.0, -1.0)),
];

#[derive(Default)]
pub(crate) struct DirectionSearch {
    criticals: Criticals,
    counter: Counter,
    /// The pieces along a direction that may be better than the best so far.
    rival: Pieces,
}

/// Counts the pieces along one direction after another, and remembers the best.
#[derive(Default)]
struct Counter {
    resweep: Resweep,
    cover: PathCover,
    /// Each angle that was the best in its time, with its count.
    records: Vec<(Angle, usize)>,
    /// Other angles with the count of the last record.
    ties: Vec<Angle>,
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
        self.list_rivals(job)?;
        let mut best: Option<(Merit, _)> = None;
        while let Some((angle, least)) = self.counter.records.pop() {
            // A worse count has its turn only where doubles could not hold the pieces of a better one.
            let pieces = best.as_ref().map_or(usize::MAX, |(merit, _)| merit.pieces);
            if least > pieces
                || !(budget.take(2 * cost_of_solve(job)) || pieces > self.counter.fewest && least < pieces)
            {
                continue;
            }
            let found @ (scan, _) = angle.scan()?;
            self.rival.clear(job.boundary.len());
            let form = monotone.partition(self.counter.resweep.along(job, scan)?, &mut self.rival)?;
            let merit = Merit::of(job, &self.rival, form.as_ref())?;
            if best.as_ref().is_none_or(|(best, _)| merit.beats(best)) {
                std::mem::swap(out, &mut self.rival);
                best = Some((merit, (form, found)));
            }
        }
        out.lower_bound = lower_bound;
        release_if_large(self, job.boundary.len());
        best.map(|(_, result)| result).ok_or(Stop::Internal)
    }

    /// Puts the angles that may do as well as the best one just before it in the records.
    fn list_rivals(&mut self, job: Job) -> Fallible {
        let Self { criticals, counter: Counter { records, ties, fewest, .. }, .. } = self;
        if *fewest == job.parts() {
            return Ok(());
        }
        let first = records.len() - 1;
        for &angle in PLAIN_ANGLES.iter().chain(&*ties) {
            let is_new = records.iter().all(|(known, _)| known.compare(angle).is_ne());
            if is_new && criticals.bound_at(angle) <= *fewest {
                records.try_push((angle, *fewest))?;
            }
        }
        records[first..].reverse();
        Ok(())
    }

    /// Returns a lower bound that holds for every direction.
    pub(super) fn search(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { criticals, counter, .. } = self;
        counter.fewest = counter.cover.count(job)?;
        counter.records.refill(1, (Angle::LAST, counter.fewest))?;
        counter.ties.clear();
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
        if lower_bound < self.counter.fewest {
            lower_bound = lower_bound.max(bound_by_crossings(job)?);
        }
        self.simplify(job, budget)?;
        Ok(lower_bound)
    }

    /// The y axis, the diagonals, and a gap where the fewest parts of the region begin and end.
    fn try_likely_angles(&mut self, job: Job, budget: &mut Budget) -> Fallible {
        let least = self.criticals.least_bound();
        let widest =
            self.criticals.widest_gap_with(least).and_then(|[from, to]| Angle::simplest_between(from, to));
        for angle in PLAIN_ANGLES.into_iter().skip(1).chain(widest) {
            if self.criticals.bound_at(angle) < self.counter.fewest {
                self.counter.try_angle(job, angle, budget)?;
            }
        }
        Ok(())
    }

    /// Returns the least of all angles: the count of one that was tried, and the bound of one that could not be.
    fn try_every_angle(&mut self, job: Job, budget: &mut Budget) -> Fallible<usize> {
        let Self { criticals, counter, .. } = self;
        let (mut bound, mut least, mut from) = (0, usize::MAX, Angle::FIRST);
        let mut try_if_promising = |counter: &mut Counter, [low, high]: [Angle; 2], bound: usize| {
            if bound >= counter.fewest {
                return Ok(bound);
            }
            let count = counter.try_between(job, low, high, budget)?.unwrap_or(bound);
            least = least.min(count);
            Fallible::Ok(count)
        };
        // A critical angle is tried after the gap that follows it, so that it wins only if it is better.
        let mut held: Option<usize> = None;
        for critical in criticals.iter() {
            job.watch.tick(1)?;
            // Such a gap lists no bitangents, so no higher bound can be carried through it.
            let carried = if critical.bound_before >= counter.fewest { 0 } else { bound };
            bound = try_if_promising(counter, [from, critical.angle], carried.max(critical.bound_before))?;
            if let Some(bound) = held {
                try_if_promising(counter, [from; 2], bound)?;
            }
            bound = bound.saturating_sub(critical.savings);
            (held, from) = (Some(bound.max(critical.bound_at)), critical.angle);
        }
        Ok(least.min(counter.fewest))
    }

    /// Replaces the best angle by a coarse approximation that does as well.
    fn simplify(&mut self, job: Job, budget: &mut Budget) -> Fallible {
        let Self { criticals, counter, .. } = self;
        let (best, fewest) = counter.records[counter.records.len() - 1];
        for angle in best.approximations().filter(|&angle| criticals.bound_at(angle) <= fewest) {
            if let Some(count) = counter.count(job, angle, budget)?.filter(|&count| count <= fewest) {
                counter.records.pop();
                return counter.record(angle, count);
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
    fn count(&mut self, job: Job, angle: Angle, budget: &mut Budget) -> Fallible<Option<usize>> {
        if !budget.take(cost_of_solve(job)) {
            return Ok(None);
        }
        self.cover.count(self.resweep.along(job, angle.scan()?.0)?).map(Some)
    }

    /// Counts, and keeps an angle that is among the best.
    fn try_angle(&mut self, job: Job, angle: Angle, budget: &mut Budget) -> Fallible<Option<usize>> {
        let Some(count) = self.count(job, angle, budget)? else { return Ok(None) };
        if count < self.fewest {
            self.record(angle, count)?;
        } else if count == self.fewest && self.ties.len() < MOST_TIES && angle.scan()?.0.has_exact_direction()
        {
            self.ties.try_push(angle)?;
        }
        Ok(Some(count))
    }

    /// The count in the gap between two angles, or at one that is given twice.
    fn try_between(
        &mut self,
        job: Job,
        low: Angle,
        high: Angle,
        budget: &mut Budget,
    ) -> Fallible<Option<usize>> {
        if budget.left() < cost_of_solve(job) {
            Ok(None)
        } else if low.compare(high).is_eq() {
            self.try_angle(job, low, budget)
        } else if let Some(angle) = Angle::simplest_between(low, high) {
            self.try_angle(job, angle, budget)
        } else {
            Angle::squeezed_between(low, high).map_or(Ok(None), |angle| self.count(job, angle, budget))
        }
    }

    fn record(&mut self, angle: Angle, count: usize) -> Fallible {
        if std::mem::replace(&mut self.fewest, count) > count {
            self.ties.clear();
        }
        self.records.try_push((angle, count))
    }
}
