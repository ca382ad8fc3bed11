//! Where two segments cross: ordered exactly, and rounded to the nearest doubles.

use std::cmp::Ordering;

use super::construct::exact_mean;
use super::expansion::Sum;
use super::{Point, SMALLEST_COORDINATE};

/// A product of three coordinates' differences, less what the quotient has taken from it, has fewer parts.
type Moment = Sum<160>;
/// Products of five coordinates span fewer bits than this, and no two parts of a sum share a bit.
type Comparison = Sum<2048>;

/// The one common point of two segments, which lies strictly inside both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    segments: [[Point; 2]; 2],
    coordinates: [Coordinate; 2],
}

#[derive(Clone, Copy, Debug)]
struct Coordinate {
    /// The greatest coordinate in range that is not above the true one.
    floor: f64,
    is_exact: bool,
    rounds_up: bool,
}

impl Crossing {
    pub fn of(first: [Point; 2], second: [Point; 2]) -> Self {
        let mut weights = None;
        let coordinates = [0, 1].map(|axis| {
            let [[a, b], [c, d]] = [first, second].map(|ends| ends.map(|end| end.on(axis)));
            if a == b || c == d {
                return Coordinate { floor: if a == b { a } else { c }, is_exact: true, rounds_up: false };
            }
            Coordinate::mean([a, b], weights.get_or_insert_with(|| weights_of(first, second)))
        });
        Self { segments: [first, second], coordinates }
    }

    /// Rounded down along both axes. No double lies between this and the true place.
    pub fn floor(&self) -> Point {
        self.coordinates.map(|coordinate| coordinate.floor).into()
    }

    /// It depends on the true place alone, so lines through one point agree on it.
    pub fn nearest(&self) -> Point {
        self.coordinates.map(|it| if it.rounds_up { next_in_range(it.floor) } else { it.floor }).into()
    }

    /// Whether it comes before `point` by x and then y.
    #[inline]
    pub fn precedes(&self, point: Point) -> bool {
        let [x, y] = self.coordinates;
        x.floor < point.x || (x.floor == point.x && x.is_exact && y.floor < point.y)
    }

    /// By x and then y.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        let along = |axis: usize| {
            let (own, its) = (self.coordinates[axis], other.coordinates[axis]);
            match own.floor.partial_cmp(&its.floor) {
                Some(Ordering::Equal) | None if own.is_exact || its.is_exact => {
                    its.is_exact.cmp(&own.is_exact)
                }
                Some(Ordering::Equal) | None => self.compare_exactly(other, axis),
                Some(order) => order,
            }
        };
        along(0).then_with(|| along(1))
    }

    #[cold]
    fn compare_exactly(&self, other: &Self, axis: usize) -> Ordering {
        let [(own_moment, own_total), (its_moment, its_total)] = [self, other].map(|crossing| {
            let [first, second] = crossing.segments;
            fraction(first.map(|end| end.on(axis)), &weights_of(first, second))
        });
        let mut difference = Comparison::of(&[]);
        its_total.parts().iter().for_each(|&part| difference.add_product(own_moment.parts(), part));
        own_total.parts().iter().for_each(|&part| difference.add_product(its_moment.parts(), -part));
        difference.estimate().partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }
}

impl Coordinate {
    fn mean(values: [f64; 2], weights: &[Moment; 2]) -> Self {
        let (mut rest, total) = fraction(values, weights);
        let mut floor = exact_mean(values, weights, false);
        if floor.abs() < SMALLEST_COORDINATE {
            floor = if rest.estimate() < 0.0 { -SMALLEST_COORDINATE } else { 0.0 };
        }
        rest.add_product(total.parts(), -floor);
        let is_exact = rest.estimate() == 0.0;
        rest.add_product(total.parts(), (floor - next_in_range(floor)) / 2.0);
        Self { floor, is_exact, rounds_up: rest.estimate() >= 0.0 }
    }
}

/// Positive weights of the first segment's ends, whose mean is the crossing.
fn weights_of([a, b]: [Point; 2], [c, d]: [Point; 2]) -> [Moment; 2] {
    let [c, d] = if super::orient(c, d, b) > 0.0 { [c, d] } else { [d, c] };
    [[c, d, b], [d, c, a]].map(|[p, q, r]| {
        let mut area = Moment::of(&[]);
        for (from, to) in [(p, q), (q, r), (r, p)] {
            area.add_product(&[from.x], to.y);
            area.add_product(&[from.y], -to.x);
        }
        area
    })
}

/// The numerator and the denominator of a weighted mean.
fn fraction([a, b]: [f64; 2], [u, v]: &[Moment; 2]) -> (Moment, Moment) {
    let (mut moment, mut total) = (Moment::of(&[]), Moment::of(u.parts()));
    total.add_product(v.parts(), 1.0);
    moment.add_product(u.parts(), a);
    moment.add_product(v.parts(), b);
    (moment, total)
}

fn next_in_range(value: f64) -> f64 {
    if value.next_up().abs() >= SMALLEST_COORDINATE { value.next_up() } else { value + SMALLEST_COORDINATE }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::{orient, power_of_two};
    use crate::support::Random;

    /// Two segments of a small grid that cross, with the numerators of x and y and their denominator.
    fn draw(random: &mut Random) -> ([[Point; 2]; 2], [i64; 3]) {
        loop {
            let [a, b, c, d] = [(); 4].map(|()| [(); 2].map(|()| f64::from(random.below(7)) - 3.0).into());
            let (u, v) = (orient(c, d, b), -orient(c, d, a));
            if u * v > 0.0 && orient(a, b, c) * orient(a, b, d) < 0.0 {
                let parts = [u * a.x + v * b.x, u * a.y + v * b.y, u + v];
                return ([[a, b], [c, d]], parts.map(|part| (part * u.signum()) as i64));
            }
        }
    }

    #[test]
    fn order_and_rounding_match_fractions_at_every_scale() {
        let mut random = Random::new(1);
        for round in 0..30_000 {
            // So far out, doubles are half a unit apart, and different crossings share them.
            let (scale, offset) =
                [(1.0, 0.0), (power_of_two(199), 0.0), (power_of_two(-130), 0.0), (1.0, 3e15)][round % 4];
            let [(first, [x, y, w]), (second, [other_x, other_y, other_w])] = [(); 2].map(|()| {
                let (segments, fraction) = draw(&mut random);
                let place = |end: Point| Point::new(scale * end.x + offset, scale * end.y + offset);
                (Crossing::of(segments[0].map(place), segments[1].map(place)), fraction)
            });
            assert_eq!(first.compare(&second), (x * other_w, y * other_w).cmp(&(other_x * w, other_y * w)));
            if offset == 0.0 {
                let nearest = Point::from([x, y].map(|part| scale * (part as f64 / w as f64)));
                assert_eq!(first.nearest(), nearest);
                let is_exact = [x, y].iter().all(|part| (part << 10) % w == 0);
                assert_eq!(first.coordinates.iter().all(|coordinate| coordinate.is_exact), is_exact);
                assert!(!first.precedes(first.floor()) && first.floor().x <= nearest.x);
            }
        }
    }
}
