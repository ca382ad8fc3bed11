//! A scan direction, and the exact order of points along it.

use std::cmp::Ordering;

use super::expansion::{Sum, two_sum};
use super::{Point, cross, largest_coordinate, power_of_two, sign};

/// A tilt this small orders all points in range as any smaller one does, and cannot underflow.
const SMALLEST_TILT: f64 = power_of_two(-500);

/// The direction in which a sweep moves. Scan lines are perpendicular to it.
///
/// Throughout the crate "left" and "right" are before and after along the direction, and "below" and
/// "above" are as they look once the plane is turned so that the direction points right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scan {
    /// The direction, scaled by a power of two so that its larger component is from 1 to 2.
    direction: Point,
    /// The unit vector of the nearest axis.
    axis: Point,
    /// Two points of a scan line, upward. They are exact where `direction` is rounded.
    line: [Point; 2],
}

impl Default for Scan {
    fn default() -> Self {
        Self::X
    }
}

/// The axis along which the points have just two values, as the corners of a figure have. Of both, x.
pub(crate) fn parallel_axis(corners: &[Point]) -> Option<Scan> {
    [Scan::X, Scan::Y].into_iter().find(|scan| {
        let mut values = corners.iter().map(|&corner| scan.along(corner));
        let first = values.next();
        let second = values.find(|&value| Some(value) != first);
        second.is_some() && values.all(|value| [first, second].contains(&Some(value)))
    })
}

impl Scan {
    pub const X: Self = Self::with_axis(Point::new(1.0, 0.0), Point::new(1.0, 0.0));
    pub const Y: Self = Self::with_axis(Point::new(0.0, 1.0), Point::new(0.0, 1.0));

    const fn with_axis(direction: Point, axis: Point) -> Self {
        Self { direction, axis, line: [Point::new(0.0, 0.0), Point::new(-direction.y, direction.x)] }
    }

    /// The scan whose lines run upward from `low` to `high`, exactly, even if doubles cannot hold its direction.
    pub fn with_line(low: Point, high: Point) -> Option<Self> {
        let rounded = Self::new(high.y - low.y, low.x - high.x)?;
        let is_exact = cross(low, high, rounded.line[0], rounded.line[1]) == 0.0;
        Some(if is_exact { rounded } else { Self { line: [low, high], ..rounded } })
    }

    /// Whether [`Self::direction`] is exact.
    pub fn has_exact_direction(self) -> bool {
        self == Self::with_axis(self.direction, self.axis)
    }

    /// `None` for a direction that is zero or not finite.
    pub fn new(dx: f64, dy: f64) -> Option<Self> {
        let larger = dx.abs().max(dy.abs());
        if !dx.is_finite() || !dy.is_finite() || larger == 0.0 {
            return None;
        }
        let axis =
            if dx.abs() == larger { Point::new(dx.signum(), 0.0) } else { Point::new(0.0, dy.signum()) };
        if dx == 0.0 || dy == 0.0 {
            return Some(Self::with_axis(axis, axis));
        }
        // Two steps, because one power of two cannot span the whole range of doubles.
        let coarse = power_of_two(if larger < 1.0 { 100 } else { -1 });
        let fine = power_of_two(1023 - ((larger * coarse).to_bits() >> 52) as i32);
        let scaled = |v: f64| (v.abs() * coarse * fine).max(SMALLEST_TILT).copysign(v);
        Some(Self::with_axis(Point::new(scaled(dx), scaled(dy)), axis))
    }

    /// The scan along this one's lines.
    pub fn quarter_turned(self) -> Self {
        let [direction, axis] =
            [self.direction, self.axis].map(|vector| Point::new(0.0 - vector.y, vector.x));
        Self::with_axis(direction, axis)
    }

    /// A vector of this direction.
    pub fn direction(self) -> Point {
        self.direction
    }

    /// Whether the direction has no form in 32-bit integers, so that it may itself have been rounded.
    pub fn may_be_rounded(self) -> bool {
        largest_coordinate(&[self.direction]) > self.direction.common_divisor() * power_of_two(32)
    }

    /// The direction at length 1: exact along an axis, and rounded otherwise.
    pub fn unit(self) -> Point {
        let Point { x, y } = self.direction;
        let length = (x * x + y * y).sqrt();
        Point::new(x / length, y / length)
    }

    #[inline]
    pub fn is_along_axis(self) -> bool {
        self.direction == self.axis
    }

    /// How far along the direction `point` lies. Exact along an axis, and rounded otherwise.
    #[inline]
    pub fn along(self, point: Point) -> f64 {
        self.direction.x * point.x + self.direction.y * point.y
    }

    /// How far `q` lies beyond `p`, counted in steps that add 1 to the magnitude of each coordinate.
    /// It is accurate even for points that are far apart across the direction.
    pub fn steps_between(self, p: Point, q: Point) -> f64 {
        let mut distance = Sum::<16>::of(&[]);
        distance.add_product(&two_sum(q.x, -p.x), self.direction.x);
        distance.add_product(&two_sum(q.y, -p.y), self.direction.y);
        distance.estimate() / (self.direction.x.abs() + self.direction.y.abs())
    }

    /// Whether [`Self::along`] rounds nothing for this point.
    #[inline]
    pub fn is_exact_at(self, point: Point) -> bool {
        let Point { x: dx, y: dy } = self.direction;
        let (first, second) = (dx * point.x, dy * point.y);
        let sum = first + second;
        (libm::fma(dx, point.x, -first) == 0.0 && libm::fma(dy, point.y, -second) == 0.0)
            && (sum - first == second && sum - second == first)
    }

    /// Orders the points of one scan line upward, exactly. Along an axis it is the turned point's `y`.
    #[inline]
    pub fn across(self, point: Point) -> f64 {
        self.axis.x * point.y - self.axis.y * point.x
    }

    /// Compares `p` and `q` along the direction, exactly.
    #[inline(always)]
    pub fn compare(self, p: Point, q: Point) -> Ordering {
        if self.is_along_axis() {
            let (p, q) = (self.along(p), self.along(q));
            return (p > q).cmp(&(p < q));
        }
        self.compare_slanted(p, q)
    }

    #[inline(never)]
    fn compare_slanted(&self, p: Point, q: Point) -> Ordering {
        sign(cross(q, p, self.line[0], self.line[1]))
    }

    /// `point` as (along, across). Lines stay lines, and scan lines become vertical.
    #[inline]
    pub fn shear(self, point: Point) -> Point {
        Point::new(self.along(point), self.across(point))
    }

    /// Undoes [`Self::shear`]: exactly along an axis, and rounded otherwise.
    #[inline]
    pub fn unshear(self, point: Point) -> Point {
        let direction = self.turn(self.direction);
        self.turn_back(Point::new((point.x - direction.y * point.y) / direction.x, point.y))
    }

    /// Turns the plane by right angles, exactly, so that the nearest axis becomes the x axis.
    #[inline]
    pub fn turn(self, point: Point) -> Point {
        Point::new(self.axis.x * point.x + self.axis.y * point.y, self.across(point))
    }

    /// Undoes [`Self::turn`]. A zero comes back positive.
    #[inline]
    pub fn turn_back(self, point: Point) -> Point {
        let Point { x, y } = self.axis;
        Point::new(x * point.x - y * point.y + 0.0, y * point.x + x * point.y + 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_of_any_length_keeps_its_slope() {
        for length in [f64::from_bits(1), 1e-300, 0.25, 1.0, 2f64.powi(1021)] {
            let direction = Scan::new(length, -4.0 * length).unwrap().direction();
            assert!((1.0..2.0).contains(&-direction.y) && direction.y == -4.0 * direction.x);
        }
        assert_eq!(Scan::new(0.0, 1e-320), Some(Scan::with_axis(Point::new(0.0, 1.0), Point::new(0.0, 1.0))));
        let unusable = [(0.0, -0.0), (f64::NAN, 1.0), (1.0, f64::INFINITY)];
        assert_eq!(unusable.map(|(dx, dy)| Scan::new(dx, dy)), [None; 3]);
    }

    #[test]
    fn the_slightest_tilt_breaks_ties() {
        let scan = Scan::new(1e300, -1e-300).unwrap();
        assert_eq!(scan.compare(Point::new(1.0, 1e-40), Point::new(1.0, 0.0)), Ordering::Less);
        assert_eq!(scan.compare(Point::new(1e-40, 1e60), Point::new(0.0, 0.0)), Ordering::Greater);
    }
}
