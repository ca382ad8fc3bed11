//! Evenly spaced points: the caller's grid, or the finest one that doubles hold.

use super::construct::cut_edge;
use super::{Point, SMALLEST_COORDINATE, Scan, power_of_two};

/// The step along each axis, which is a whole number or a power of two.
#[derive(Clone, Copy)]
pub(crate) struct Lattice(pub [f64; 2]);

impl Lattice {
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
            let is_power = step.to_bits() << 12 == 0;
            below(value, step) == value
                && value.abs() + step <= power_of_two(52) * if is_power { step } else { 1.0 }
        })
    }

    /// The nearest point. A pixel holds its left and its lower side.
    pub fn centre_of(self, point: Point) -> Point {
        Point::from([0, 1].map(|axis| {
            let (value, step) = (point.on(axis), self.0[axis]);
            below(value, step) + if value >= below(value, step) + step / 2.0 { step } else { 0.0 }
        }))
    }

    /// [`cut_edge`] for a scan along an axis, and the next point of the lattice outward on its scan line.
    pub fn cut_edge(self, scan: Scan, through: Point, from: Point, to: Point) -> [Point; 2] {
        let place = cut_edge(scan, through, from, to);
        let (turned, outward) =
            (scan.turn(place), if scan.along(to) < scan.along(from) { 1.0 } else { -1.0 });
        [place, scan.turn_back(Point::new(turned.x, -outward * below(-outward * turned.y, self.0[1])))]
    }
}

/// The greatest multiple of `step` that is not above `value`.
fn below(value: f64, step: f64) -> f64 {
    let multiple = (value / step).floor() * step;
    multiple - if multiple > value { step } else { 0.0 }
}
