//! A face in space as it is seen along an axis. That rounds nothing, and keeps lines straight and corners convex.

use std::cmp::Ordering;

use super::area::{Area, AreaEstimate, double_area};
use super::{Point, sign};

/// From where a face is seen. Up is y in a view along z, and z in the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    axis: usize,
    /// Seen from the negative end of the axis.
    is_behind: bool,
}

/// Of two views that show as much area, the earlier is taken.
const VIEWS: [View; 3] = [View::from_front(2), View::from_front(1), View::from_front(0)];

impl View {
    const fn from_front(axis: usize) -> Self {
        Self { axis, is_behind: false }
    }

    /// The one in which the ring runs counter-clockwise round the most area. Its points must be in range.
    pub fn of(ring: &[[f64; 3]]) -> Self {
        let estimates = VIEWS.map(|view| view.estimate_area(ring));
        let best = first_greatest(|a, b| estimates[a].area.abs() > estimates[b].area.abs());
        let least = estimates[best].area.abs() - estimates[best].error;
        let is_smaller = |other: usize| estimates[other].area.abs() + estimates[other].error < least;
        if (0..3).all(|other| other == best || is_smaller(other)) {
            return Self { is_behind: estimates[best].area < 0.0, ..VIEWS[best] };
        }
        // A ring without any area is invalid, and is best explained where it is most spread out.
        Self::exactly_of(ring)
            .unwrap_or(VIEWS[first_greatest(|a, b| estimates[a].spread > estimates[b].spread)])
    }

    #[inline]
    pub fn show(self, [x, y, z]: [f64; 3]) -> Point {
        let (right, up) = [(y, z), (0.0 - x, z), (x, y)][self.axis];
        Point::new(if self.is_behind { 0.0 - right } else { right }, up)
    }

    /// The coordinate that the view hides.
    #[inline]
    pub fn depth(self, point: [f64; 3]) -> f64 {
        point[self.axis]
    }

    /// The point that is shown there and has this depth.
    pub fn lift(self, Point { x, y: up }: Point, depth: f64) -> [f64; 3] {
        let right = if self.is_behind { 0.0 - x } else { x };
        [[depth, right, up], [0.0 - right, depth, up], [right, up, depth]][self.axis]
    }

    #[cold]
    fn exactly_of(ring: &[[f64; 3]]) -> Option<Self> {
        let edges = || ring.iter().zip(ring.iter().cycle().skip(1));
        let areas =
            VIEWS.map(|view| double_area(edges().map(|(&from, &to)| [view.show(from), view.show(to)])));
        let best = first_greatest(|a, b| compare_magnitudes(&areas[a], &areas[b]).is_gt());
        let winding = sign(areas[best].estimate());
        winding.is_ne().then(|| Self { is_behind: winding.is_lt(), ..VIEWS[best] })
    }

    #[inline]
    fn estimate_area(self, ring: &[[f64; 3]]) -> AreaEstimate {
        AreaEstimate::of(ring.iter().map(|&point| self.show(point)))
    }
}

fn first_greatest(is_greater: impl Fn(usize, usize) -> bool) -> usize {
    (1..3).fold(0, |best, next| if is_greater(next, best) { next } else { best })
}

fn compare_magnitudes(first: &Area, second: &Area) -> Ordering {
    let mut difference = Area::of(&[]);
    difference.add_product(first.parts(), first.estimate().signum());
    difference.add_product(second.parts(), -second.estimate().signum());
    sign(difference.estimate())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn the_view_is_along_the_greatest_part_of_the_normal_also_where_doubles_cannot_tell() {
        let mut random = Random::new(1);
        for round in 0..20_000 {
            let scale = [1, (1 << 50) + 12_345][round % 2];
            let mut draw = || scale * i128::from(random.below(3)) + i128::from(random.below(2));
            let ring = [(); 4].map(|()| [draw(), draw(), draw()]);
            let normal = |axis: usize| -> i128 {
                let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
                (0..4).map(|k| ring[k][u] * ring[(k + 1) % 4][v] - ring[k][v] * ring[(k + 1) % 4][u]).sum()
            };
            let axis = (0..3).max_by_key(|&axis| normal(axis).abs()).unwrap();
            let ring = ring.map(|point| point.map(|part| part as f64));
            let view = View::of(&ring);
            assert!(normal(axis) == 0 || view == View { axis, is_behind: normal(axis) < 0 }, "{ring:?}");
            assert_eq!(view.lift(view.show(ring[0]), view.depth(ring[0])), ring[0]);
        }
    }
}
