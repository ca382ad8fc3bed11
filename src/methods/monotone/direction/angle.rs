//! The slope of scan lines, held exactly.

use std::cmp::Ordering;

use crate::kernel::{Point, Scan, cross, sign, two_sum};
use crate::support::{Fallible, Stop};

/// Doubles hold every integer up to here.
const LARGEST_INTEGER: f64 = (1u64 << 53) as f64;
/// An approximation with larger components than this is no simplification.
const LARGEST_SIMPLE: f64 = 64.0;

/// Scan lines parallel to the vector from `from` to `to`. Angles run counter-clockwise from straight down,
/// which is left out, to straight up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Angle {
    from: Point,
    to: Point,
}

impl Angle {
    /// Before all others. It serves only as the end of a gap.
    pub const FIRST: Self = Self::of(Point::new(0.0, -1.0));
    /// Vertical scan lines.
    pub const LAST: Self = Self::of(Point::new(0.0, 1.0));

    pub const fn of(vector: Point) -> Self {
        Self { from: Point::new(0.0, 0.0), to: vector }
    }

    pub fn through(p: Point, q: Point) -> Self {
        if p < q { Self { from: p, to: q } } else { Self { from: q, to: p } }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let turn = sign(cross(other.from, other.to, self.from, self.to));
        turn.then_with(|| (self.from < self.to).cmp(&(other.from < other.to)))
    }

    /// Grows with the angle, and about as fast. It is rounded, but the same on every platform.
    pub fn rank(self) -> f64 {
        let Point { x, y } = self.vector();
        y / (x.abs() + y.abs())
    }

    fn vector(self) -> Point {
        Point::new(self.to.x - self.from.x, self.to.y - self.from.y)
    }

    /// The scan, and the direction to report for it: toward positive x or else y, in lowest terms if integer.
    pub fn scan(self) -> Fallible<(Scan, Point)> {
        let Self { from, to } =
            if self.to.y > self.from.y { self } else { Self { from: self.to, to: self.from } };
        let (dx, dy) = (to.y - from.y, from.x - to.x);
        let divisor = Point::new(dx, dy).common_divisor();
        let divisor = if dx.max(dy.abs()) <= LARGEST_INTEGER * divisor { divisor } else { 1.0 };
        let direction = Point::new(dx / divisor + 0.0, dy / divisor + 0.0);
        let scan = Scan::with_line(from, to).ok_or(Stop::Internal)?;
        let in_lowest_terms = Scan::new(direction.x, direction.y).filter(|_| scan.has_exact_direction());
        Ok((in_lowest_terms.unwrap_or(scan), direction))
    }

    /// The angle with the smallest integer vector strictly between two others, by a walk down the
    /// Stern-Brocot tree. `None` if doubles hold none.
    pub fn simplest_between(low: Self, high: Self) -> Option<Self> {
        let mut bounds = [Self::FIRST.to, Self::LAST.to];
        let mut middle = Point::new(1.0, 0.0);
        let is_short = |vector: Point| vector.x.max(vector.y.abs()) < LARGEST_INTEGER;
        while is_short(middle) {
            let is_outside = |vector: Point, side: usize| match side {
                0 => Self::of(vector).compare(low).is_le(),
                _ => Self::of(vector).compare(high).is_ge(),
            };
            let Some(side) = [0, 1].into_iter().find(|&side| is_outside(middle, side)) else {
                return Some(Self::of(middle));
            };
            // Strides that double keep a long run in one direction logarithmic.
            let (step, mut stride) = (bounds[1 - side], 1.0);
            let moved =
                |from: Point, stride: f64| Point::new(from.x + stride * step.x, from.y + stride * step.y);
            bounds[side] = middle;
            while is_short(moved(bounds[side], stride)) && is_outside(moved(bounds[side], stride), side) {
                (bounds[side], stride) = (moved(bounds[side], stride), 2.0 * stride);
            }
            middle = moved(bounds[side], 1.0);
        }
        let [a, b] =
            [low, high].map(|angle| angle.vector()).map(|v| [v.x, v.y].map(|c| c / v.x.max(v.y.abs())));
        let middle = Self::of(Point::new(a[0] + b[0], a[1] + b[1]));
        (middle.to.is_in_range() && low.compare(middle).is_lt() && middle.compare(high).is_lt())
            .then_some(middle)
    }

    /// An angle strictly between two that are too close for a vector of doubles: the sum of their vectors, held as a
    /// rounded sum and what that lacks. It serves for counting, but cannot be reported.
    pub fn squeezed_between(low: Self, high: Self) -> Option<Self> {
        let [[x, x_rest], [y, y_rest]] = [0, 1].map(|axis| {
            let [[a, a_rest], [b, b_rest]] = [low, high].map(|it| two_sum(it.to.on(axis), -it.from.on(axis)));
            let [sum, rest] = two_sum(a, b);
            two_sum(sum, rest + (a_rest + b_rest))
        });
        let middle = Self { from: Point::new(-x_rest, -y_rest), to: Point::new(x, y) };
        let is_exact = middle.from.is_in_range() && middle.to.is_in_range();
        (is_exact && low.compare(middle).is_lt() && middle.compare(high).is_lt()).then_some(middle)
    }

    /// Simpler angles that come ever closer: the convergents of the slope's continued fraction.
    pub fn approximations(self) -> impl Iterator<Item = Self> {
        let vector = self.vector();
        let (mut slope, mut pair) = (vector.y / vector.x, [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]);
        let convergents = std::iter::from_fn(move || {
            let whole = slope.floor();
            let next = Point::new(pair[0].x + whole * pair[1].x, pair[0].y + whole * pair[1].y);
            (slope, pair) = (1.0 / (slope - whole), [pair[1], next]);
            (next.x.abs() <= LARGEST_SIMPLE && next.y.abs() <= LARGEST_SIMPLE).then_some(Self::of(next))
        });
        convergents.take_while(move |angle| angle.compare(self).is_ne())
    }
}
