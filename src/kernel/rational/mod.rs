//! Lines through the crossings of other lines, to any depth, with exact predicates.
//!
//! Every predicate is first tried in doubles with an error bound. Long fractions settle the rest.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use super::exact::Exact;
use super::number::{Estimate, Number};
use super::{Point, orient, sign};
use crate::support::{Fallible, Grow, NONE};

/// The steps of 10 ns that an exact evaluation takes on short numbers.
const STEPS_PER_EXACT_VECTOR: usize = 100;

/// A point that need not have a form in doubles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Point(Point),
    /// Where two lines meet. For predicates the second must point left of the first.
    Crossing(u32, u32),
}

/// Directed lines, numbered in the order in which they were added.
#[derive(Default)]
pub(crate) struct Lines {
    lines: Vec<Line>,
    /// The exact directions that some predicate has needed.
    exact: Vec<Vector<Exact>>,
    /// The lines whose exact directions wait for those of others.
    waiting: Vec<u32>,
    exact_steps: usize,
}

struct Line {
    origin: Point,
    toward: Place,
    /// Of about unit length, so that no depth of construction overflows.
    direction: Vector<Estimate>,
    /// Where its exact direction is, or `NONE`.
    exact: u32,
}

type Vector<N> = [N; 2];

impl Lines {
    pub fn clear(&mut self) {
        self.lines.clear();
        self.exact.clear();
        self.exact_steps = 0;
    }

    /// Adds the line from `origin` toward another place, and returns its number.
    pub fn add(&mut self, origin: Point, toward: Place) -> Fallible<u32> {
        let direction = self.estimate(origin, toward);
        let length = direction[0].magnitude().max(direction[1].magnitude());
        let scale = Estimate::difference(length.recip(), 0.0);
        let direction = direction.map(|part| part.times(&scale));
        self.lines.try_push(Line { origin, toward, direction, exact: NONE })?;
        Ok(self.lines.len() as u32 - 1)
    }

    /// The place that `line` was drawn toward.
    #[inline]
    pub fn toward(&self, line: u32) -> Place {
        self.lines[line as usize].toward
    }

    /// `Greater` when `place` lies left of `line`, `Less` when right.
    #[inline]
    pub fn side(&mut self, line: u32, place: Place) -> Fallible<Ordering> {
        let Line { origin, toward, direction, .. } = self.lines[line as usize];
        if let (Place::Point(_), Place::Point(_)) = (toward, place) {
            return self.orient(origin, toward, place);
        }
        let estimate = cross(&direction, &self.estimate(origin, place));
        estimate.sign().map_or_else(|| self.exact_orient(origin, toward, place), Ok)
    }

    /// `Greater` when `second` lies left of the line from `origin` to `first`, `Less` when right.
    #[inline]
    pub fn orient(&mut self, origin: Point, first: Place, second: Place) -> Fallible<Ordering> {
        if let (Place::Point(first), Place::Point(second)) = (first, second) {
            return Ok(sign(orient(origin, first, second)));
        }
        let estimate = cross(&self.estimate(origin, first), &self.estimate(origin, second));
        estimate.sign().map_or_else(|| self.exact_orient(origin, first, second), Ok)
    }

    /// `Greater` when `second` points left of `first`, `Less` when right.
    #[inline]
    pub fn turn(&mut self, first: u32, second: u32) -> Fallible<Ordering> {
        let [u, w] = [first, second].map(|line| &self.lines[line as usize].direction);
        cross(u, w).sign().map_or_else(|| self.exact_turn(first, second)?.sign(), Ok)
    }

    /// Where two lines cross, within one ulp in each coordinate. `None` when they are parallel.
    pub fn rounded_crossing(&mut self, first: u32, second: u32) -> Fallible<Option<Point>> {
        let weight = self.exact_turn(first, second)?;
        let [x, y] = self.exact_vector(Point::default(), Place::Crossing(first, second))?;
        weight.sign()?.is_ne().then(|| Ok(Point::new(x.over(&weight)?, y.over(&weight)?))).transpose()
    }

    /// The steps of about 10 ns spent on exact numbers since the last call.
    #[inline]
    pub fn take_exact_steps(&mut self) -> usize {
        std::mem::take(&mut self.exact_steps)
    }

    #[inline(always)]
    fn estimate(&self, origin: Point, place: Place) -> Vector<Estimate> {
        self.vector(origin, place, |line| &self.lines[line as usize].direction)
    }

    /// A positive multiple of the vector from `origin` to `place`.
    #[inline(always)]
    fn vector<'a, N: Number + 'a>(
        &self,
        origin: Point,
        place: Place,
        direction: impl Fn(u32) -> &'a Vector<N>,
    ) -> Vector<N> {
        let between = |from: Point, to: Point| [N::difference(to.x, from.x), N::difference(to.y, from.y)];
        match place {
            Place::Point(point) => between(origin, point),
            Place::Crossing(first, second) => {
                let [p, q] = [first, second].map(|line| self.lines[line as usize].origin);
                let (u, w) = (direction(first), direction(second));
                let (weight, reach, start) = (cross(u, w), cross(&between(p, q), w), between(origin, p));
                let part = |axis: usize| start[axis].times(&weight).plus(&u[axis].times(&reach));
                [part(0), part(1)]
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn exact_orient(&mut self, origin: Point, first: Place, second: Place) -> Fallible<Ordering> {
        if first == second {
            return Ok(Ordering::Equal);
        }
        self.make_exact(first)?;
        self.make_exact(second)?;
        cross(&self.exact_vector(origin, first)?, &self.exact_vector(origin, second)?).sign()
    }

    #[cold]
    fn exact_turn(&mut self, first: u32, second: u32) -> Fallible<Exact> {
        self.make_exact(Place::Crossing(first, second))?;
        self.exact_steps += STEPS_PER_EXACT_VECTOR;
        Ok(cross(self.exact_direction(first), self.exact_direction(second)))
    }

    /// Computes the exact directions that `place` rests on, innermost first.
    fn make_exact(&mut self, place: Place) -> Fallible {
        self.waiting.clear();
        loop {
            let wanted = self.waiting.last().map_or(place, |&line| self.toward(line));
            let missing = match wanted {
                Place::Point(_) => None,
                Place::Crossing(a, b) => {
                    [a, b].into_iter().find(|&line| self.lines[line as usize].exact == NONE)
                }
            };
            if let Some(line) = missing {
                self.waiting.try_push(line)?;
            } else if let Some(line) = self.waiting.pop() {
                let direction = self.exact_vector(self.lines[line as usize].origin, wanted)?;
                self.exact.try_push(direction)?;
                self.lines[line as usize].exact = self.exact.len() as u32 - 1;
            } else {
                return Ok(());
            }
        }
    }

    fn exact_direction(&self, line: u32) -> &Vector<Exact> {
        &self.exact[self.lines[line as usize].exact as usize]
    }

    fn exact_vector(&mut self, origin: Point, place: Place) -> Fallible<Vector<Exact>> {
        let vector = self.vector(origin, place, |line| self.exact_direction(line));
        let words = vector[0].len()?.max(vector[1].len()?);
        self.exact_steps += STEPS_PER_EXACT_VECTOR + words * words / 4;
        Ok(vector)
    }
}

#[inline(always)]
fn cross<N: Number>(u: &Vector<N>, w: &Vector<N>) -> N {
    u[0].times(&w[1]).minus(&u[1].times(&w[0]))
}
