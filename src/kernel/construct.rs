//! Where a scan line meets an edge, rounded outward.

use super::expansion::{Sum, two_product, two_sum};
use super::{Point, SMALLEST_COORDINATE, Scan};

/// Where the scan line through `through` crosses the edge from `from` to `to`, strictly between its ends.
///
/// A coordinate that a double can hold is exact. Any other is the next double on the right of the edge,
/// which is outside the region. Only magnitudes below the range of the predicates are rounded further.
#[inline]
pub(crate) fn cut_edge(scan: Scan, through: Point, from: Point, to: Point) -> Point {
    if !scan.is_along_axis() {
        return cut_slanted(scan.direction(), through, from, to);
    }
    let (x, from, to) = (scan.along(through), scan.turn(from), scan.turn(to));
    let y = if from.y == to.y { from.y } else { in_range(height_at(x, from, to), to.x < from.x, [from, to]) };
    scan.turn_back(Point::new(x, y))
}

#[inline]
fn height_at(x: f64, from: Point, to: Point) -> f64 {
    let weights = [two_sum(to.x, -x), two_sum(x, -from.x)];
    plain_mean([from.y, to.y], weights, to.x < from.x).unwrap_or_else(|| {
        let weights = weights.map(|parts| Sum::<24>::of(&parts));
        exact_mean([from.y, to.y], &weights, to.x < from.x)
    })
}

fn cut_slanted(direction: Point, through: Point, from: Point, to: Point) -> Point {
    let weights = [(through, to), (from, through)].map(|(start, end)| {
        let mut distance = Sum::<96>::of(&[]);
        distance.add_product(&two_sum(end.x, -start.x), direction.x);
        distance.add_product(&two_sum(end.y, -start.y), direction.y);
        distance
    });
    let mean = |a: f64, b: f64, upward| {
        if a == b { a } else { in_range(exact_mean([a, b], &weights, upward), upward, [from, to]) }
    };
    Point::new(mean(from.x, to.x, to.y > from.y), mean(from.y, to.y, to.x < from.x))
}

/// Rounds a tiny value on to where the predicates are exact: to zero or the smallest coordinate. On an edge
/// so small that this would be more than an ulp, a multiple of that coordinate's last place serves as well.
#[inline]
fn in_range(value: f64, upward: bool, edge: [Point; 2]) -> f64 {
    if value.abs() >= SMALLEST_COORDINATE {
        return value;
    }
    let is_small = edge.iter().all(|end| end.x.abs().max(end.y.abs()) * f64::EPSILON < SMALLEST_COORDINATE);
    let grain = SMALLEST_COORDINATE * if is_small { f64::EPSILON } else { 1.0 };
    grain * if upward { (value / grain).ceil() } else { (value / grain).floor() } + 0.0
}

/// [`exact_mean`] when only the division rounds, as on a layout grid.
#[inline]
fn plain_mean([a, b]: [f64; 2], [[u, u_error], [v, v_error]]: [[f64; 2]; 2], upward: bool) -> Option<f64> {
    let ([au, au_error], [bv, bv_error]) = (two_product(a, u), two_product(b, v));
    let ([moment, moment_error], [total, total_error]) = (two_sum(au, bv), two_sum(u, v));
    let errors = [u_error, v_error, au_error, bv_error, moment_error, total_error];
    errors.iter().all(|&error| error == 0.0).then(|| {
        let mean = moment / total;
        let [product, error] = two_product(mean, total);
        round(mean, (moment - product - error) * total.signum(), upward)
    })
}

/// The mean of two values with weights of one sign, rounded up or down.
pub(super) fn exact_mean<const N: usize>([a, b]: [f64; 2], [u, v]: &[Sum<N>; 2], upward: bool) -> f64 {
    let (mut total, mut rest) = (Sum::<N>::of(u.parts()), Sum::<N>::of(&[]));
    v.parts().iter().for_each(|&part| total.add(part));
    rest.add_product(u.parts(), a);
    rest.add_product(v.parts(), b);
    // The first quotient is a few ulp off. With the second it is the mean, or a double next to it.
    let divisor = total.estimate();
    let rough = rest.estimate() / divisor;
    rest.add_product(total.parts(), -rough);
    let mean = rough + rest.estimate() / divisor;
    rest.add_product(total.parts(), rough - mean);
    round(mean, rest.estimate() * divisor.signum(), upward)
}

/// Rounds a number that lies next to `near`, on the side given by the sign of `excess`.
#[inline]
fn round(near: f64, excess: f64, upward: bool) -> f64 {
    let steps = i64::from(if upward { excess > 0.0 } else { excess < 0.0 });
    let away_from_zero = upward == near.is_sign_positive();
    f64::from_bits(near.to_bits().wrapping_add_signed(if away_from_zero { steps } else { -steps })) + 0.0
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::FromPrimitive;

    use super::*;
    use crate::kernel::{orient, power_of_two};
    use crate::support::Random;

    fn whole(value: f64) -> BigInt {
        BigInt::from_f64(value * power_of_two(600)).unwrap()
    }

    #[test]
    fn each_coordinate_is_exact_or_the_next_double_outward() {
        let mut random = Random::new(1);
        for round in 0..30_000 {
            let mut draw = || match (round % 3, f64::from(random.below(41)) - 20.0) {
                (0, small) => small,
                (1, small) => small * 0.1,
                (_, small) => small / 7.0 * power_of_two(random.below(200) as i32 - 100),
            };
            let [through, from, to, direction] = [(); 4].map(|()| Point::new(draw(), draw()));
            let direction = [direction, Point::new(direction.x, 0.0), Point::new(0.0, direction.y)];
            let Point { x, y } = direction[round / 3 % 3];
            let Some(scan) = Scan::new(x, y) else { continue };
            if scan.compare(from, through) != scan.compare(through, to) || scan.compare(from, to).is_eq() {
                continue;
            }
            let cut = cut_edge(scan, through, from, to);
            assert!(orient(from, to, cut) <= 0.0);

            let along = |p: Point| whole(x) * whole(p.x) + whole(y) * whole(p.y);
            let (u, v) = (along(to) - along(through), along(through) - along(from));
            for (a, b, found) in [(from.x, to.x, cut.x), (from.y, to.y, cut.y)] {
                let excess = |value: f64| (whole(a) - whole(value)) * &u + (whole(b) - whole(value)) * &v;
                let is_tiny = found.abs() <= SMALLEST_COORDINATE;
                let step = if is_tiny { SMALLEST_COORDINATE } else { 0.0 };
                let [below, above] = [found.next_down().min(found - step), found.next_up().max(found + step)];
                let is_between = || excess(below) * excess(above) < BigInt::ZERO;
                assert!(excess(found) == BigInt::ZERO || is_between(), "{from} {to} {through} {scan:?}");
            }
        }
    }

    #[test]
    fn a_coordinate_too_small_for_the_predicates_is_rounded_outward() {
        let (scan, through) = (Scan::new(-1e-300, 1.0).unwrap(), Point::default());
        let (low, high) = (Point::new(1.0, -1.0), Point::new(3.0, 1.0));
        assert_eq!(cut_edge(scan, through, low, high), Point::new(2f64.next_up(), 0.0));
        assert_eq!(cut_edge(scan, through, high, low), Point::new(2.0, SMALLEST_COORDINATE));
    }
}
