//! What a notch sees ahead of it, and which of that makes the best end for its cut.
//!
//! A cut from a notch to any point strictly ahead leaves monotone pieces, so the choice is free. Exact predicates
//! decide what is seen. Costs are rounded, and only choose among that.

use crate::kernel::vector::{dot, minus, squared_distance};
use crate::kernel::{Point, Scan, orient};
use crate::region::Boundary;

/// The sides of one who looks ahead. The boundary runs away from them on the right, and toward them on the left.
pub(super) const RIGHT_HAND: usize = 0;
pub(super) const LEFT_HAND: usize = 1;

/// How many more points a search passes after its best cut so far: a blunt one, a sharp one, and one with a flaw.
const PATIENCE: [i32; 3] = [2, 16, 96];
/// It passes up to this many more while a cut of a third the length could still come.
const OVERTIME: i32 = 32;
/// A cut is looked at only if it could be a fifth shorter than the best.
const GAIN: f64 = 0.8 * 0.8;
/// The squared sine of 30 degrees. A sharper corner makes a cut count as longer.
const BLUNT: f64 = 1.0 / 4.0;
/// The squared sine of 15 degrees.
pub(super) const SHARP: f64 = 1.0 / 15.0;
/// The squared sine of just under 2 degrees. A sharper corner is a needle.
pub(super) const NEEDLE: f64 = 1.0 / 1024.0;
/// A cut that makes a needle, or a tip under the sliver width, counts as 128 times as long for each.
const FLAW: f64 = 128.0 * 128.0;

#[derive(PartialEq)]
pub(super) enum View {
    Seen,
    Hidden,
    /// The two sides overlap, and hide all that is farther.
    Closed,
}

pub(super) struct Sight {
    pub from: Point,
    /// The cost of the best cut so far, as a squared length.
    pub cost: f64,
    /// The far ends of the edges at `from`.
    legs: [Point; 2],
    /// On each hand, the point that narrows the view most.
    bounds: [Option<Point>; 2],
    /// The points that the search may still pass.
    patience: i32,
    scan: Scan,
    sliver_width: f64,
}

impl Sight {
    /// Only a cut under `cost` will be taken.
    pub fn new(from: Point, legs: [Point; 2], cost: f64, scan: Scan, sliver_width: f64) -> Self {
        let patience = if cost.is_finite() { PATIENCE[1] } else { i32::MAX };
        Self { from, cost, legs, bounds: [None; 2], patience, scan, sliver_width }
    }

    /// Narrows the view by the next point of one side. Points must come in their order along the scan.
    #[inline]
    pub fn pass(&mut self, hand: usize, point: Point) -> View {
        self.patience = self.patience.saturating_sub(1);
        if !self.clears(hand, point) {
            return View::Hidden;
        }
        self.bounds[hand] = Some(point);
        if self.clears(1 - hand, point) { View::Seen } else { View::Closed }
    }

    /// Whether a point between the sides is seen.
    pub fn sees(&self, point: Point) -> bool {
        self.clears(RIGHT_HAND, point) && self.clears(LEFT_HAND, point)
    }

    #[inline]
    fn clears(&self, hand: usize, point: Point) -> bool {
        let inward = if hand == RIGHT_HAND { 1.0 } else { -1.0 };
        self.bounds[hand].is_none_or(|bound| orient(self.from, bound, point) * inward > 0.0)
    }

    /// Whether to look no farther than the scan line of `point`.
    #[inline]
    pub fn ends_before(&self, point: Point) -> bool {
        let (ahead, unit) = (self.scan.along(minus(point, self.from)), self.scan.direction());
        let gain = if self.patience > 0 { GAIN } else { 1.0 / 9.0 };
        self.patience < -OVERTIME || ahead * ahead > gain * self.cost * dot(unit, unit)
    }

    /// Whether a cut to `point` is worth costing.
    #[inline]
    pub fn is_near(&self, point: Point) -> bool {
        squared_distance(self.from, point) < GAIN * self.cost
    }

    /// Makes a cut to `point` the one to beat, if it is the best so far.
    #[inline]
    pub fn take(&mut self, point: Point, cost: f64) -> bool {
        let is_best = cost < self.cost;
        if is_best {
            let length = squared_distance(self.from, point);
            self.patience = PATIENCE[usize::from(cost > 4.0 * length) + usize::from(cost >= FLAW * length)];
            self.cost = cost;
        }
        is_best
    }

    /// Costs a cut to `point`, and takes it if it is the best so far.
    #[inline]
    pub fn improves(&mut self, point: Point, neighbours: [Point; 2]) -> bool {
        self.is_near(point) && self.take(point, self.cost_of(point, neighbours))
    }

    /// The cost of a cut to `point`, from which edges and cuts lead to `neighbours`.
    #[inline]
    pub fn cost_of<const N: usize>(&self, point: Point, neighbours: [Point; N]) -> f64 {
        let mut sharpest = 1.0;
        let mut include = |sine: f64| sharpest = if sine < sharpest { sine } else { sharpest };
        self.legs.iter().for_each(|&leg| include(sharpness(self.from, point, leg)));
        neighbours.iter().for_each(|&neighbour| include(sharpness(point, self.from, neighbour)));
        let length = squared_distance(self.from, point);
        let is_sliver = is_sliver(length, sharpest, self.sliver_width);
        let flaw = |has_it: bool| if has_it { FLAW } else { 1.0 };
        length * BLUNT / sharpest.clamp(f64::EPSILON, BLUNT) * flaw(sharpest < NEEDLE) * flaw(is_sliver)
    }
}

/// Whether a cut ends before the corner that it makes has opened to `width`.
#[inline]
pub(super) fn is_sliver(squared_length: f64, sharpness: f64, width: f64) -> bool {
    sharpness < 1.0 && squared_length * sharpness < width * width
}

/// The [`sharpness`] of the sharper corner that a cut to `point` makes at a vertex.
#[inline]
pub(super) fn sharpness_at(boundary: &Boundary, vertex: u32, point: Point) -> f64 {
    let corner = |leg: u32| sharpness(boundary.point(vertex), point, boundary.point(leg));
    corner(boundary.previous(vertex)).min(corner(boundary.next(vertex)))
}

/// The squared sine of the angle at `apex` between `a` and `b`, or 1 unless it is acute.
#[inline]
pub(super) fn sharpness(apex: Point, a: Point, b: Point) -> f64 {
    let (a, b) = (minus(a, apex), minus(b, apex));
    let area = a.x * b.y - a.y * b.x;
    if dot(a, b) > 0.0 { area * area / (dot(a, a) * dot(b, b)) } else { 1.0 }
}
