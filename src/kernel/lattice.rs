//! Evenly spaced points: the caller's grid, or the finest one that doubles hold.

use super::construct::cut_edge;
use super::{Point, SMALLEST_COORDINATE, Scan, power_of_two, sign};

/// The step along each axis, which is a whole number or a power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice(pub [f64; 2]);

impl Lattice {
    pub const INTEGERS: Self = Self([1.0; 2]);

    /// Whether doubles hold the multiples of a finite step.
    pub fn takes_step(step: f64) -> bool {
        step.fract() == 0.0 || step >= 2.0 * SMALLEST_COORDINATE && is_power_of_two(step)
    }

    /// Whether a scan line through a point of a square lattice has one in every row or in every column.
    pub fn suits(scan: Scan) -> bool {
        scan.is_along_axis() || scan.direction().x.abs() == scan.direction().y.abs()
    }

    /// That of a square lattice.
    pub fn step(self) -> f64 {
        self.0[0]
    }

    /// The finest one on which doubles hold the corners of every pixel.
    pub fn finest_for(points: &[Point]) -> Self {
        Self([0, 1].map(|axis| {
            let largest = points.iter().fold(0.0, |most, point| point.on(axis).abs().max(most));
            2.0 * (largest.next_up().next_up() - largest.next_up()).max(SMALLEST_COORDINATE)
        }))
    }

    /// Whether the point is on it, and so near the origin that doubles hold the corners of its pixel too.
    pub fn holds(self, point: Point) -> bool {
        (0..2).all(|axis| {
            let (value, step) = (point.on(axis), self.0[axis]);
            below(value, step) == value
                && value.abs() + step <= power_of_two(52) * if is_power_of_two(step) { step } else { 1.0 }
        })
    }

    /// The nearest point to the end of a cut along an axis, short of taking all of the cut's length.
    pub fn end_of_cut(self, start: Point, end: Point) -> Point {
        let nearest = self.centre_of(end);
        let beside = |axis: usize| {
            start.on(axis) + f64::from(sign(end.on(axis) - start.on(axis)) as i8) * self.0[axis]
        };
        if nearest == start { Point::new(beside(0), beside(1)) } else { nearest }
    }

    /// The nearest point. A pixel holds its left and its lower side.
    pub fn centre_of(self, point: Point) -> Point {
        Point::from([0, 1].map(|axis| {
            let (value, step) = (point.on(axis), self.0[axis]);
            below(value, step) + if value >= below(value, step) + step / 2.0 { step } else { 0.0 }
        }))
    }

    /// The corners of a cell that holds `point`, the nearest first.
    pub fn corners_around(self, point: Point) -> [Point; 4] {
        let [[x, other_x], [y, other_y]] = [0, 1].map(|axis| {
            let (value, step) = (point.on(axis), self.0[axis]);
            let nearest = (value / step).round() * step;
            [nearest + 0.0, nearest + step.copysign(value - nearest)]
        });
        [(x, y), (other_x, y), (x, other_y), (other_x, other_y)].map(Point::from)
    }

    /// [`cut_edge`] for a scan along an axis, and the next point of the lattice outward on its scan line.
    pub fn cut_edge(self, scan: Scan, through: Point, from: Point, to: Point) -> [Point; 2] {
        let place = cut_edge(scan, through, from, to);
        let (turned, outward) =
            (scan.turn(place), if scan.along(to) < scan.along(from) { 1.0 } else { -1.0 });
        [place, scan.turn_back(Point::new(turned.x, -outward * below(-outward * turned.y, self.0[1])))]
    }
}

fn is_power_of_two(step: f64) -> bool {
    step.to_bits() << 12 == 0
}

/// The greatest multiple of `step` that is not above `value`.
fn below(value: f64, step: f64) -> f64 {
    let multiple = (value / step).floor() * step;
    multiple - if multiple > value { step } else { 0.0 }
}
