//! A bound for all directions at once: a scan line meets each piece in one segment at most, so there are at least
//! as many pieces as the region has segments on an average scan line.
//!
//! That average is the edges' total extent along the scan, over twice the region's own extent.

use crate::kernel::Point;
use crate::kernel::vector::{dot, minus};
use crate::region::Job;
use crate::support::Fallible;

/// The directions are divided into sectors at the integer points of a square that reaches this far.
const REACH: i32 = 16;

pub(super) fn bound_by_crossings(job: Job) -> Fallible<usize> {
    let boundary = job.boundary;
    let edges = || {
        (0..boundary.len() as u32)
            .map(|from| minus(boundary.point(boundary.next(from)), boundary.point(from)))
    };
    let places = || boundary.points.iter().map(|&point| minus(point, boundary.points[0]));
    let size = |vector: Point| vector.x.abs() + vector.y.abs();
    // More than the rounding error of any sum below, and of the quotient.
    let slack = (boundary.len() + 16) as f64
        * f64::from(4 * REACH)
        * f64::EPSILON
        * (edges().map(size).sum::<f64>() + places().map(size).fold(0.0, f64::max));
    let ray = |step: i32| {
        let direction =
            Point::new((2 * REACH - step.abs()).min(REACH).into(), step.clamp(-REACH, REACH).into());
        let along = places().map(|place| dot(place, direction));
        let (low, high) = along.fold((0.0, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        (direction, high - low + slack)
    };
    // Within a sector the edges' extent is at least a linear function, and the region's is convex. So the least
    // quotient lies on one of its two rays.
    let (mut least, mut before) = (f64::INFINITY, ray(-2 * REACH));
    for step in 1 - 2 * REACH..=2 * REACH {
        job.watch.tick(boundary.len() / 8)?;
        let after = ray(step);
        let middle = Point::new(before.0.x + after.0.x, before.0.y + after.0.y);
        let total = edges().fold(Point::default(), |sum, edge| {
            let sign = 1f64.copysign(dot(edge, middle));
            Point::new(sum.x + sign * edge.x, sum.y + sign * edge.y)
        });
        for (direction, extent) in [before, after] {
            least = least.min((dot(total, direction) - slack) / (2.0 * extent));
        }
        before = after;
    }
    Ok((least.ceil() as usize).max(job.parts() + job.holes().min(1)))
}
