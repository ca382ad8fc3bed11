//! The exact in-circle test.

use robust::Coord;

use super::{Point, power_of_two};

/// Bounds the relative error of the filter: four roundings in each factor, and two to combine them.
const FILTER_ERROR: f64 = 6.0 * f64::EPSILON;
/// How far inside is deep: about 12 degrees between two right angles. Twice as much shows in the length of cuts.
const DEPTH: f64 = 0.2;

/// Whether `d` lies strictly inside the circle through the counter-clockwise triangle `a`, `b`, `c`.
#[inline(always)]
pub(crate) fn in_circle(a: Point, b: Point, c: Point, d: Point) -> bool {
    // The determinant is the sine of the difference of the angles that `ab` spans at `c` and at `d`. In
    // this form a rectangle with the diagonal `ab`, the commonest tie, has no error and passes the filter.
    let (at_c, at_d) = (InscribedAngle::at(c, a, b), InscribedAngle::at(d, a, b));
    let determinant = at_c.cosine * at_d.sine - at_c.sine * at_d.cosine;
    let magnitude = at_c.cosine_terms * at_d.sine_terms + at_c.sine_terms * at_d.cosine_terms;
    if determinant.abs() >= FILTER_ERROR * magnitude {
        determinant > 0.0
    } else {
        exactly_in_circle(a, b, c, d)
    }
}

/// Whether `d` lies well inside that circle. This implies [`in_circle`], and needs no exact arithmetic.
#[inline(always)]
pub(crate) fn is_deep_in_circle(a: Point, b: Point, c: Point, d: Point) -> bool {
    let (at_c, at_d) = (InscribedAngle::at(c, a, b), InscribedAngle::at(d, a, b));
    // The margin shrinks with the sine at `c`, so that no flat triangle is let off. It stays above the filter's
    // bound, since the terms of a sine or cosine come to at most the sum of the two magnitudes.
    let margin = DEPTH * at_c.sine.abs() + 4.0 * FILTER_ERROR * at_c.cosine.abs();
    at_c.cosine * at_d.sine - at_c.sine * at_d.cosine > margin * (at_d.cosine.abs() + at_d.sine.abs())
}

/// The angle from one ray to another, scaled by their lengths, with the summed magnitudes of the terms.
struct InscribedAngle {
    sine: f64,
    cosine: f64,
    sine_terms: f64,
    cosine_terms: f64,
}

impl InscribedAngle {
    #[inline(always)]
    fn at(apex: Point, from: Point, to: Point) -> Self {
        let (ux, uy, vx, vy) = (from.x - apex.x, from.y - apex.y, to.x - apex.x, to.y - apex.y);
        Self {
            sine: ux * vy - uy * vx,
            cosine: ux * vx + uy * vy,
            sine_terms: (ux * vy).abs() + (uy * vx).abs(),
            cosine_terms: (ux * vx).abs() + (uy * vy).abs(),
        }
    }
}

#[cold]
#[inline(never)]
fn exactly_in_circle(a: Point, b: Point, c: Point, d: Point) -> bool {
    let is_small_integer = |v: f64| v.abs() < power_of_two(29) && f64::from(v as i32) == v;
    if [a, b, c, d].iter().all(|p| is_small_integer(p.x) && is_small_integer(p.y)) {
        return integer_determinant([a, b, c, d].map(|p| [p.x as i64, p.y as i64])) > 0;
    }
    let [a, b, c, d] = [a, b, c, d].map(|Point { x, y }| Coord { x, y });
    robust::incircle(a, b, c, d) > 0.0
}

/// For coordinates below 2^29.
fn integer_determinant([a, b, c, d]: [[i64; 2]; 4]) -> i128 {
    let angle = |[x, y]: [i64; 2]| {
        let (ux, uy, vx, vy) = (a[0] - x, a[1] - y, b[0] - x, b[1] - y);
        (i128::from(ux * vy - uy * vx), i128::from(ux * vx + uy * vy))
    };
    let ((sine_c, cosine_c), (sine_d, cosine_d)) = (angle(c), angle(d));
    cosine_c * sine_d - sine_c * cosine_d
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::{LARGEST_COORDINATE, SMALLEST_COORDINATE};
    use crate::support::Random;

    #[test]
    fn agrees_with_adaptive_arithmetic_on_and_near_a_circle() {
        let on_circle = [(65, 0), (63, 16), (60, 25), (56, 33), (52, 39), (39, 52), (16, 63), (0, 65)];
        let mut random = Random::new(3);
        let mut inside = 0;
        for round in 0..60_000 {
            let radius = [1.0, 7_654_321.0, 69_876_543_210_987.0][round % 3];
            let unit = [1.0, 0.1, SMALLEST_COORDINATE, LARGEST_COORDINATE / power_of_two(53)][round % 4];
            let points = [(); 4].map(|()| {
                let (x, y) = on_circle[random.below(8) as usize];
                let [x, y] = [x, y].map(|v| f64::from(if random.below(2) == 0 { v } else { -v }) * radius);
                Point::new((x + f64::from(random.below(8) / 7)) * unit, y * unit)
            });
            let [a, b, c, d] = points.map(|Point { x, y }| Coord { x, y });
            let expected = robust::incircle(a, b, c, d) > 0.0;
            let [a, b, c, d] = points;
            assert_eq!(in_circle(a, b, c, d), expected, "{points:?}");
            assert!(expected || !is_deep_in_circle(a, b, c, d), "{points:?}");
            inside += usize::from(expected);
        }
        assert!(inside > 5_000);
    }
}
