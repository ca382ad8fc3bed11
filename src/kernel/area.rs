//! The exact sign of a ring's area.

use std::cmp::Ordering;

use super::expansion::Sum;
use super::{Point, edges_of, sign};

/// `Greater` for a counter-clockwise ring, `Less` for a clockwise one, `Equal` without area. Its points must be
/// in range.
pub(crate) fn area_sign(ring: &[Point]) -> Ordering {
    let AreaEstimate { area, error, .. } = AreaEstimate::of(ring.iter().copied());
    if area.abs() > error { area.total_cmp(&0.0) } else { exact_area_sign(ring) }
}

/// Twice a ring's signed area lies within `error` of `area`.
#[derive(Default)]
pub(super) struct AreaEstimate {
    pub area: f64,
    pub error: f64,
    /// The same sum without signs, which is not zero for a bow tie.
    pub spread: f64,
}

impl AreaEstimate {
    #[inline(always)]
    pub fn of(mut ring: impl ExactSizeIterator<Item = Point>) -> Self {
        let (mut sums, len) = (Self::default(), ring.len());
        let (Some(origin), Some(mut from)) = (ring.next(), ring.next()) else { return sums };
        for to in ring {
            let (left, right) =
                ((from.x - origin.x) * (to.y - origin.y), (from.y - origin.y) * (to.x - origin.x));
            sums.area += left - right;
            sums.error += left.abs() + right.abs();
            sums.spread += (left - right).abs();
            from = to;
        }
        // A term is rounded four times, and once more for each addition.
        Self { error: sums.error * f64::EPSILON * (len + 4) as f64, ..sums }
    }
}

#[cold]
fn exact_area_sign(ring: &[Point]) -> Ordering {
    sign(double_area(edges_of(ring)).estimate())
}

/// Sums of products of two coordinates span fewer bits than this, and no two parts of a sum share a bit.
pub(super) type Area = Sum<1024>;

/// Twice the signed area that these edges enclose.
pub(super) fn double_area(edges: impl IntoIterator<Item = [Point; 2]>) -> Area {
    let mut area = Area::of(&[]);
    for [from, to] in edges {
        area.add_product(&[from.x], to.y);
        area.add_product(&[from.y], -to.x);
    }
    area
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sliver_that_doubles_cannot_measure_has_its_true_sign() {
        let large = 2f64.powi(52);
        let mut ring = [(0.0, 0.0), (large, large - 1.0), (large + 1.0, large)].map(Point::from);
        assert_eq!(area_sign(&ring), Ordering::Greater);
        ring.reverse();
        assert_eq!(area_sign(&ring), Ordering::Less);
        assert_eq!(area_sign(&[(0.5, -1.0), (1.0, -2.0), (4.0, -8.0)].map(Point::from)), Ordering::Equal);
    }
}
