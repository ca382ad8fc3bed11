//! The floor and roof between which a cut must run, and the exact test that it does.

use std::cmp::Ordering;

use super::minimum_link::Gate;
use crate::kernel::{Point, Scan, orient};
use crate::region::{Boundary, Job};
use crate::support::{Fallible, Grow, LOWER, NONE, UPPER, Watch};

/// The mark of a bend at which a short cut ends. Any other bend has `NONE`.
pub(super) const MET: u32 = NONE - 1;

/// A point of a laid cut.
#[derive(Clone, Copy)]
pub(super) struct Knot {
    pub point: Point,
    /// The boundary vertex at a cut's end, or the edge that holds it. A bend has a mark instead.
    pub vertex: u32,
}

/// The points that chains consist of: the boundary's vertices, and numbered after them the knots.
#[derive(Clone, Copy)]
pub(super) struct Sites<'a> {
    pub boundary: &'a Boundary,
    pub knots: &'a [Knot],
    pub scan: Scan,
}

impl<'a> Sites<'a> {
    pub fn new(job: Job<'a>, knots: &'a [Knot]) -> Self {
        Self { boundary: job.boundary, knots, scan: job.map.scan }
    }

    #[inline(always)]
    pub fn point(self, site: u32) -> Point {
        match self.boundary.points.get(site as usize) {
            Some(&point) => point,
            None => self.knots[site as usize - self.boundary.len()].point,
        }
    }

    /// The next site to the right, on a chain that bounds a lane on `side`.
    #[inline]
    pub fn ahead(self, site: u32, side: usize) -> u32 {
        if (site as usize) < self.boundary.len() { self.boundary.step(site, side == LOWER) } else { site + 1 }
    }

    #[inline(always)]
    pub fn compare(self, a: u32, b: u32) -> Ordering {
        self.scan.compare(self.point(a), self.point(b))
    }
}

/// An edge that bounds the channel between the scan lines through `from` and `to`, which are its own
/// ends unless the lane ends first.
#[derive(Clone, Copy)]
struct ChannelEdge {
    left: u32,
    right: u32,
    from: u32,
    to: u32,
    /// The cuts that have yet to pass between this edge and the cut.
    waiting: u32,
}

#[derive(Default)]
pub(super) struct Channel {
    fences: [Vec<ChannelEdge>; 2],
}

impl Channel {
    pub fn clear(&mut self) {
        self.fences.iter_mut().for_each(Vec::clear);
    }

    /// The number of edges on both sides.
    pub fn len(&self) -> usize {
        self.fences.iter().map(Vec::len).sum()
    }

    /// Lengthens one side by the chain from `left` on, between the scan lines through `start` and `end`.
    #[inline]
    pub fn extend(
        &mut self,
        sites: Sites,
        side: usize,
        mut left: u32,
        [start, end]: [u32; 2],
        waiting: u32,
    ) -> Fallible {
        let mut from = if sites.compare(left, start).is_lt() { start } else { left };
        loop {
            let right = sites.ahead(left, side);
            if sites.compare(left, right).is_ne() {
                let reach = sites.compare(right, end);
                let to = if reach.is_gt() { end } else { right };
                self.fences[side].try_push(ChannelEdge { left, right, from, to, waiting })?;
                if reach.is_ge() {
                    return Ok(());
                }
            }
            (left, from) = (right, right);
        }
    }

    /// Whether the link from `p` to `q` touches neither side, given that `p` is a legal place.
    /// So is `q`, unless it is a bend.
    pub fn clears(&self, sites: Sites, p: Point, q: Point, q_is_bend: bool) -> bool {
        let scan = sites.scan;
        let is_before = |a: Point, b: Point| scan.compare(a, b).is_lt();
        let clears_side = |fence: &[ChannelEdge], inward: f64| {
            let is_behind = |edge: &ChannelEdge| !is_before(p, sites.point(edge.to));
            let first = if is_behind(&fence[0]) { fence.partition_point(is_behind) } else { 0 };
            let mut checked = NONE;
            for edge in &fence[first..] {
                let (from, to) = (sites.point(edge.from), sites.point(edge.to));
                if is_before(q, from) {
                    break;
                }
                let blocks = |vertex| {
                    orient(p, q, vertex) * inward >= 0.0 && is_before(p, vertex) && is_before(vertex, q)
                };
                let is_new = edge.from == edge.left && edge.from != checked;
                if (is_new && blocks(from)) || (edge.to == edge.right && blocks(to)) {
                    return false;
                }
                checked = if edge.to == edge.right { edge.to } else { NONE };
                if q_is_bend
                    && !is_before(to, q)
                    && orient(sites.point(edge.left), sites.point(edge.right), q) * inward <= 0.0
                {
                    return false;
                }
            }
            true
        };
        // A bend on the last scan line, or beyond it, fails with the link after it.
        is_before(p, q) && clears_side(&self.fences[LOWER], 1.0) && clears_side(&self.fences[UPPER], -1.0)
    }

    /// Measures the channel, in rounded numbers, on both sides of each scan line where an edge ends.
    /// With `COMPARE`, returns whether rounding has kept those lines apart and in their exact order.
    pub fn measure<const COMPARE: bool>(
        &self,
        sites: Sites,
        gates: &mut Vec<Gate>,
        watch: &Watch,
    ) -> Fallible<bool> {
        gates.reset(self.len() + 2)?;
        let sheared = |side: usize| self.fences[side].iter().map(|&edge| ShearedEdge::new(sites, edge));
        let (mut floor, mut roof) = (sheared(LOWER), sheared(UPPER));
        let (Some(mut below), Some(mut above)) = (floor.next(), roof.next()) else { return Ok(true) };
        let gate_at = |x: f64, below: &ShearedEdge, above: &ShearedEdge| Gate {
            x,
            low: below.height(x),
            high: above.height(x),
            waiting: [below.edge.waiting, above.edge.waiting],
        };
        let mut gate = gate_at(sites.scan.along(sites.point(below.edge.from)), &below, &above);
        gates.push(gate);
        let mut is_faithful = true;
        loop {
            watch.tick(1)?;
            let (lower_ends, upper_ends) = (below.until <= above.until, above.until <= below.until);
            if COMPARE && !sites.scan.is_along_axis() {
                let order = sites.compare(below.edge.to, above.edge.to);
                is_faithful &= gate.x < below.until.min(above.until)
                    && (order.is_eq() || below.until.partial_cmp(&above.until) == Some(order));
            }
            gate = gate_at(below.until.min(above.until).max(gate.x), &below, &above);
            gates.try_push(gate)?;
            if lower_ends {
                let Some(next) = floor.next() else { return Ok(is_faithful) };
                below = next;
            }
            if upper_ends {
                let Some(next) = roof.next() else { return Ok(is_faithful) };
                above = next;
            }
            let after = gate_at(gate.x, &below, &above);
            if after != gate {
                gates.try_push(after)?;
            }
        }
    }
}

/// An edge of the channel, in sheared coordinates.
struct ShearedEdge {
    edge: ChannelEdge,
    left: Point,
    right: Point,
    until: f64,
}

impl ShearedEdge {
    #[inline(always)]
    fn new(sites: Sites, edge: ChannelEdge) -> Self {
        let (left, right) =
            (sites.scan.shear(sites.point(edge.left)), sites.scan.shear(sites.point(edge.right)));
        Self { edge, left, right, until: sites.scan.along(sites.point(edge.to)) }
    }

    #[inline(always)]
    fn height(&self, x: f64) -> f64 {
        let (left, right) = (self.left, self.right);
        let between = left.y + (right.y - left.y) * ((x - left.x) / (right.x - left.x)).max(0.0);
        if x >= right.x { right.y } else { between }
    }
}
