//! How much the rounding of added points can explain.

use super::outlines::{Outlines, PointSet};
use crate::kernel::{Point, Scan, largest_coordinate, orient};
use crate::support::{Fallible, Watch};

/// Each coordinate of an added point may be off by this many ulp of the polygon's largest coordinate.
const ADDED_POINT_ULPS: f64 = 4.0;

/// The tests here are exact predicates on points that were moved by the allowance.
pub(super) struct Allowance {
    vertices: PointSet,
    /// How far rounding can part two added points, or one from the line through two others.
    pub reach: f64,
}

impl Allowance {
    pub fn new(rings: &Outlines, watch: &Watch) -> Fallible<Self> {
        let largest = largest_coordinate(&rings.points);
        let reach = 2.0 * ADDED_POINT_ULPS * (largest.next_up() - largest);
        Ok(Self { vertices: PointSet::new(&rings.points, watch)?, reach })
    }

    pub fn is_added(&self, point: Point) -> bool {
        !self.vertices.contains(point)
    }

    /// Whether `point` is further left of the line from `from` to `to` than rounding explains.
    pub fn is_clearly_left(&self, from: Point, to: Point, point: Point) -> bool {
        orient(from, to, self.moved(point, Point::new(to.y - from.y, from.x - to.x))) > 0.0
    }

    /// Whether `point` is further along the scan than `other`, by more than rounding explains.
    pub fn is_clearly_after(&self, scan: Scan, point: Point, other: Point) -> bool {
        scan.compare(point, self.moved(other, scan.direction())).is_gt()
    }

    /// Whether the true place of `point` may be on the true segment.
    pub fn may_lie_on(&self, [from, to]: [Point; 2], point: Point) -> bool {
        let spans = |a: f64, b: f64, v: f64| a.min(b) - v <= self.reach && v - a.max(b) <= self.reach;
        spans(from.x, to.x, point.x)
            && spans(from.y, to.y, point.y)
            && !self.is_clearly_left(from, to, point)
            && !self.is_clearly_left(to, from, point)
    }

    /// The place within reach of `point` that is furthest along `heading`.
    pub fn moved(&self, point: Point, heading: Point) -> Point {
        Point::new(point.x + self.reach.copysign(heading.x), point.y + self.reach.copysign(heading.y))
    }
}

/// Whether the direction has no form in 32-bit integers, so that it may itself have been rounded.
pub(super) fn is_rounded(scan: Scan) -> bool {
    largest_coordinate(&[scan.direction()]) > scan.direction().common_divisor() * (1u64 << 32) as f64
}
