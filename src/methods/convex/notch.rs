//! Notches, or reflex vertices: their number, and the directions in which one cut removes one.

use crate::kernel::vector::{dot, minus};
use crate::kernel::{Point, orient};
use crate::region::Job;
use crate::support::{Fallible, Watch};

/// The notches of one loop.
#[inline]
pub(super) fn count_in_loop(ring: &[Point], watch: &Watch) -> Fallible<usize> {
    let [.., mut before, mut here] = *ring else { return Ok(0) };
    let mut count = 0;
    for &after in ring {
        count += usize::from(orient(before, here, after) < 0.0);
        (before, here) = (here, after);
    }
    watch.tick(ring.len()).map(|()| count)
}

#[inline]
pub(super) fn count_notches(job: Job) -> Fallible<usize> {
    job.boundary.rings().map(|ring| count_in_loop(ring, job.watch)).sum()
}

/// Each notch ends a cut and each added point three, so by Euler's formula no partition has fewer pieces.
pub(super) fn two_notches_a_cut(job: Job, notches: usize) -> usize {
    notches.div_ceil(2).saturating_add_signed(job.map.euler_characteristic()).max(1)
}

/// Where a direction lies, counter-clockwise round a wedge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bearing {
    Before,
    Within,
    After,
    /// Strictly inside the opposite wedge.
    Behind,
}

/// The closed wedge opposite to the two edges of a reflex corner: the paper's range.
#[derive(Clone, Copy)]
pub(super) struct Wedge {
    pub apex: Point,
    /// The far end of the edge where the corner begins, counter-clockwise.
    pub first: Point,
    /// The far end of the edge where the corner ends.
    pub last: Point,
}

/// The cosine of the angle between the edges from which a notch is shallow: 155 degrees.
const SHALLOW: f64 = -0.9;
/// The tangent of half the angle of a shallow notch's narrowed wedge: 60 degrees.
const NARROWED_SPREAD: f64 = 1.75;

impl Wedge {
    #[inline(always)]
    pub fn bearing(&self, point: Point) -> Bearing {
        match (orient(self.apex, self.first, point) >= 0.0, orient(self.apex, point, self.last) >= 0.0) {
            (true, false) => Bearing::Before,
            (true, true) => Bearing::Within,
            (false, true) => Bearing::After,
            (false, false) => Bearing::Behind,
        }
    }

    #[inline]
    pub fn holds(&self, point: Point) -> bool {
        self.bearing(point) == Bearing::Within
    }

    /// The cosine of the sharper corner that a cut to `point` makes. It only ranks cuts, so it may round.
    pub fn sharpness(&self, point: Point) -> f64 {
        let cut = self.unit(point);
        dot(cut, self.unit(self.first)).max(dot(cut, self.unit(self.last)))
    }

    /// The wedge without the cuts that would run close along an edge. Only a shallow notch has such cuts.
    pub fn without_slivers(self) -> Self {
        let (first, last) = (self.unit(self.first), self.unit(self.last));
        if dot(first, last) > SHALLOW {
            return self;
        }
        // Far enough that rounding cannot turn the new sides by much.
        let reach =
            [self.apex, self.first].iter().fold(0.0, |most: f64, p| most.max(p.x.abs()).max(p.y.abs()));
        let along = Point::new(reach * (first.x - last.x), reach * (first.y - last.y));
        let side = |spread: f64| {
            Point::new(self.apex.x + along.y + spread * along.x, self.apex.y - along.x + spread * along.y)
        };
        Self { apex: self.apex, first: side(NARROWED_SPREAD), last: side(-NARROWED_SPREAD) }
    }

    fn unit(&self, point: Point) -> Point {
        let vector = minus(point, self.apex);
        let length = dot(vector, vector).sqrt();
        Point::new(vector.x / length, vector.y / length)
    }
}
