//! Signs of determinants: a floating-point filter here, and the `robust` crate behind it.

use std::cmp::Ordering;

use robust::{Coord, Coord3D};

use super::Point;
use super::expansion::{two_product, two_sum};

/// Bounds the relative error of a 2x2 determinant of differences (Shewchuk, "Adaptive Precision
/// Floating-Point Arithmetic and Fast Robust Geometric Predicates").
const DETERMINANT_ERROR: f64 = (3.0 + 8.0 * f64::EPSILON) * f64::EPSILON / 2.0;

/// The same once the first filter has failed and the terms of first order are added: those left out and the nine
/// roundings of the others come to less than 20 times the square of half an epsilon.
const SECOND_ORDER_ERROR: f64 = 8.0 * f64::EPSILON * f64::EPSILON;

/// Positive when `c` lies left of the line from `a` to `b`, negative when right, zero when on it.
/// Only the sign is exact.
#[inline(always)]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    filtered(a, b, a, c).unwrap_or_else(|| exact_orient(a, b, c))
}

/// Positive when the vector from `c` to `d` points left of the vector from `a` to `b`, negative when
/// right, zero when parallel. Only the sign is exact.
#[inline(always)]
pub(crate) fn cross(a: Point, b: Point, c: Point, d: Point) -> f64 {
    filtered(a, b, c, d).unwrap_or_else(|| exact_cross(a, b, c, d))
}

/// Whether two segments meet in one point that is inside both.
#[inline]
pub(crate) fn cross_properly([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    orient(a, b, c) * orient(a, b, d) < 0.0 && orient(c, d, a) * orient(c, d, b) < 0.0
}

/// Whether a ring turns left at every vertex and goes round once, which makes it simple.
pub(crate) fn is_strictly_convex(ring: &[Point]) -> bool {
    let corners = || (0..ring.len()).map(|index| [0, 1, 2].map(|step| ring[(index + step) % ring.len()]));
    corners().all(|[a, b, c]| orient(a, b, c) > 0.0)
        && corners().filter(|[a, b, c]| b < a && b < c).count() == 1
}

/// How a determinant compares with zero.
#[inline(always)]
pub(crate) fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// Whether `high - low` is at most `length`, exactly.
#[inline]
pub(crate) fn is_within(low: f64, high: f64, length: f64) -> bool {
    let [difference, rest] = two_sum(high, -low);
    difference < length || (difference == length && rest <= 0.0)
}

/// The test is `>=` so that axis-parallel ties, where both products vanish, pass the filter.
#[inline(always)]
fn filtered(a: Point, b: Point, c: Point, d: Point) -> Option<f64> {
    let (left, right) = ((b.x - a.x) * (d.y - c.y), (b.y - a.y) * (d.x - c.x));
    let determinant = left - right;
    (determinant.abs() >= DETERMINANT_ERROR * (left + right).abs()).then_some(determinant)
}

#[cold]
#[inline(never)]
fn exact_orient(a: Point, b: Point, c: Point) -> f64 {
    let coord = |Point { x, y }| Coord { x, y };
    if b == c { 0.0 } else { robust::orient2d(coord(a), coord(b), coord(c)) }
}

#[cold]
#[inline(never)]
fn exact_cross(a: Point, b: Point, c: Point, d: Point) -> f64 {
    if let (Some(first), Some(second)) = (exact_difference(b, a), exact_difference(d, c)) {
        return exact_orient(Point::default(), first, second);
    }
    // Edges that were parallel before a drawing was turned differ by a few ulp, which terms of first order show.
    let [[p, p_tail], [q, q_tail], [r, r_tail], [s, s_tail]] =
        [(b.x, a.x), (d.y, c.y), (b.y, a.y), (d.x, c.x)].map(|(to, from)| two_sum(to, -from));
    let ([left, left_tail], [right, right_tail]) = (two_product(p, q), two_product(r, s));
    let tails = (left_tail - right_tail) + ((p * q_tail + q * p_tail) - (r * s_tail + s * r_tail));
    let determinant = (left - right) + tails;
    if determinant.abs() > SECOND_ORDER_ERROR * (left.abs() + right.abs()) {
        return determinant;
    }
    // With the two segments on parallel planes, the cross product is the volume that they span.
    let lift = |Point { x, y }, z| Coord3D { x, y, z };
    robust::orient3d(lift(a, 0.0), lift(b, 0.0), lift(c, 1.0), lift(d, 1.0))
}

/// `p - q` if doubles hold it, as they do for integers and for points that lie close.
fn exact_difference(p: Point, q: Point) -> Option<Point> {
    let is_exact = |a: f64, b: f64| a - (a - b) == b && (a - b) + b == a;
    (is_exact(p.x, q.x) && is_exact(p.y, q.y)).then_some(Point::new(p.x - q.x, p.y - q.y))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn signs_match_integer_arithmetic_on_nearly_parallel_vectors() {
        let mut random = Random::new(1);
        for _ in 0..20_000 {
            let mut draw = |range: u32| i128::from(random.below(range)) - i128::from(range / 2);
            let (dx, dy) = (draw(1 << 30) << 18, draw(1 << 30) << 18);
            let [a, c] = [(); 2].map(|()| (draw(1 << 30), draw(1 << 30)));
            let (b, d) = ((a.0 + dx + draw(3), a.1 + dy), (c.0 + 3 * dx, c.1 + 3 * dy + draw(3)));
            let exact = (b.0 - a.0) * (d.1 - c.1) - (b.1 - a.1) * (d.0 - c.0);
            let exact_turn = (b.0 - a.0) * (d.1 - a.1) - (b.1 - a.1) * (d.0 - a.0);
            let [a, b, c, d] = [a, b, c, d].map(|(x, y)| Point::new(x as f64, y as f64));
            assert_eq!(exact_cross(a, b, c, d).partial_cmp(&0.0), Some(exact.cmp(&0)));
            assert_eq!(cross(a, b, c, d).partial_cmp(&0.0), Some(exact.cmp(&0)));
            assert_eq!(orient(a, b, d).partial_cmp(&0.0), Some(exact_turn.cmp(&0)));
        }
    }

    #[test]
    fn turned_parallel_edges_get_the_sign_of_the_exact_volume() {
        let mut random = Random::new(2);
        for _ in 0..20_000 {
            let [x, y, length, other_x, other_y] = [(); 5].map(|()| f64::from(random.below(2000)) - 1000.0);
            let [a, b, c, d] = [(x, y), (x + length, y), (other_x, other_y), (-x, other_y)]
                .map(|(x, y)| Point::new(0.28 * x - 0.96 * y, 0.96 * x + 0.28 * y));
            let lift = |Point { x, y }, z| Coord3D { x, y, z };
            let volume = robust::orient3d(lift(a, 0.0), lift(b, 0.0), lift(c, 1.0), lift(d, 1.0));
            assert_eq!(cross(a, b, c, d).partial_cmp(&0.0), volume.partial_cmp(&0.0));
        }
    }

    #[test]
    fn differences_that_round_still_give_the_true_sign() {
        let (tiny, diagonal) = (Point::new(1e-30, 0.0), Point::new(1.0, 1.0));
        assert!(cross(tiny, diagonal, Point::default(), diagonal) < 0.0);
        assert!(cross(Point::default(), diagonal, tiny, diagonal) > 0.0);
    }
}
