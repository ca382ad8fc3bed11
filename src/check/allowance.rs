//! How much the rounding of added points, and a tolerance, can explain.

use super::outlines::{Outlines, PointSet};
use crate::kernel::{Point, Scan, largest_coordinate, orient};
use crate::segments::Segment;
use crate::support::{Fallible, Grow, Watch};

/// Each coordinate of an added point may be off by this many ulp of the polygon's largest coordinate.
const ADDED_POINT_ULPS: f64 = 4.0;

/// The same for any point under a tolerance, which turns it into the scan frame and back.
const TURNED_POINT_ULPS: f64 = 32.0;

pub(super) struct Allowance {
    given: PointSet,
    /// Those of the given points that are on the boundary.
    vertices: PointSet,
    pub has_tolerance: bool,
    /// Whether a tolerance or a grid may have moved the outline, corners and all.
    pub is_coarse: bool,
    pub reach: Reach,
}

impl Allowance {
    /// A grid may have moved the outline by `step`.
    pub fn new(
        rings: &Outlines,
        boundary: &[Segment],
        [tolerance, step]: [f64; 2],
        watch: &Watch,
    ) -> Fallible<Self> {
        let (largest, has_tolerance) = (largest_coordinate(&rings.points), tolerance > 0.0);
        let ulps = if has_tolerance { TURNED_POINT_ULPS } else { ADDED_POINT_ULPS };
        // A tolerance beyond the whole drawing excuses no more, and could overflow.
        let reach = 2.0 * (ulps * (largest.next_up() - largest) + (tolerance + step).min(2.0 * largest));
        let mut starts = Vec::new();
        starts.try_extend(boundary.iter().map(|edge| edge.ends()[0]))?;
        let (given, vertices) = (PointSet::new(&rings.points, watch)?, PointSet::new(&starts, watch)?);
        Ok(Self { given, vertices, has_tolerance, is_coarse: tolerance + step > 0.0, reach: Reach(reach) })
    }

    pub fn is_added(&self, point: Point) -> bool {
        !self.given.contains(point)
    }

    /// Whether a corner may be off its true place. An added point can land on a given one that has cancelled out.
    pub fn is_blurred(&self, point: Point) -> bool {
        self.has_tolerance || !self.vertices.contains(point)
    }

    /// How much the tolerance can change the in-circle determinant of four points.
    pub fn in_circle(&self, points: [Point; 4]) -> f64 {
        let offsets = points.map(|point| (point.x - points[0].x).abs() + (point.y - points[0].y).abs());
        let width = 2.0 * (offsets.into_iter().fold(0.0, f64::max) + self.reach.0);
        if self.has_tolerance { 4.0 * self.reach.0 * width * width * width } else { 0.0 }
    }
}

/// How far rounding and the tolerance can part two points, or one from the line through two others.
/// The tests here are exact predicates on points that were moved by it.
#[derive(Clone, Copy)]
pub(super) struct Reach(pub f64);

impl Reach {
    /// Whether `point` is further left of the line from `from` to `to` than rounding explains.
    pub fn is_clearly_left(self, from: Point, to: Point, point: Point) -> bool {
        orient(from, to, self.moved(point, Point::new(to.y - from.y, from.x - to.x))) > 0.0
    }

    /// Whether `point` is further along the scan than `other`, by more than rounding explains.
    pub fn is_clearly_after(self, scan: Scan, point: Point, other: Point) -> bool {
        scan.compare(point, self.moved(other, scan.direction())).is_gt()
    }

    /// Whether the true place of `point` may be on the true segment.
    pub fn may_lie_on(self, [from, to]: [Point; 2], point: Point) -> bool {
        let spans = |a: f64, b: f64, v: f64| a.min(b) - v <= self.0 && v - a.max(b) <= self.0;
        spans(from.x, to.x, point.x)
            && spans(from.y, to.y, point.y)
            && !self.is_clearly_left(from, to, point)
            && !self.is_clearly_left(to, from, point)
    }

    /// The place within reach of `point` that is furthest along `heading`.
    pub fn moved(self, point: Point, heading: Point) -> Point {
        Point::new(point.x + self.0.copysign(heading.x), point.y + self.0.copysign(heading.y))
    }
}
