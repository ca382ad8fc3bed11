//! The floor and roof between which a cut must run, and the exact test that it does.

use std::cmp::Ordering;

use super::lanes::{LOWER, UPPER};
use super::tunnel::Gate;
use crate::kernel::{Point, Scan, orient};
use crate::region::Boundary;
use crate::support::{Fallible, Grow, NONE, Watch};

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

impl Sites<'_> {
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

/// An edge that bounds the corridor between the scan lines through `from` and `to`, which are its own
/// ends unless the lane ends first.
#[derive(Clone, Copy)]
struct Panel {
    left: u32,
    right: u32,
    from: u32,
    to: u32,
    /// The cuts that have yet to pass between this edge and the cut.
    waiting: u32,
}

#[derive(Default)]
pub(super) struct Corridor {
    fences: [Vec<Panel>; 2],
}

impl Corridor {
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
                self.fences[side].try_push(Panel { left, right, from, to, waiting })?;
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
        let clears_side = |fence: &[Panel], inward: f64| {
            let is_behind = |panel: &Panel| !is_before(p, sites.point(panel.to));
            let first = if is_behind(&fence[0]) { fence.partition_point(is_behind) } else { 0 };
            let mut checked = NONE;
            for panel in &fence[first..] {
                let (from, to) = (sites.point(panel.from), sites.point(panel.to));
                if is_before(q, from) {
                    break;
                }
                let blocks = |vertex| {
                    orient(p, q, vertex) * inward >= 0.0 && is_before(p, vertex) && is_before(vertex, q)
                };
                let is_new = panel.from == panel.left && panel.from != checked;
                if (is_new && blocks(from)) || (panel.to == panel.right && blocks(to)) {
                    return false;
                }
                checked = if panel.to == panel.right { panel.to } else { NONE };
                if q_is_bend
                    && !is_before(to, q)
                    && orient(sites.point(panel.left), sites.point(panel.right), q) * inward <= 0.0
                {
                    return false;
                }
            }
            true
        };
        // A bend on the last scan line, or beyond it, fails with the link after it.
        is_before(p, q) && clears_side(&self.fences[LOWER], 1.0) && clears_side(&self.fences[UPPER], -1.0)
    }

    /// Measures the corridor, in rounded numbers, on both sides of each scan line where an edge ends.
    pub fn measure(&self, sites: Sites, gates: &mut Vec<Gate>, watch: &Watch) -> Fallible {
        gates.reset(self.len() + 2)?;
        let rails = |side: usize| self.fences[side].iter().map(|&panel| Rail::new(sites, panel));
        let (mut floor, mut roof) = (rails(LOWER), rails(UPPER));
        let (Some(mut below), Some(mut above)) = (floor.next(), roof.next()) else { return Ok(()) };
        let gate_at = |x: f64, below: &Rail, above: &Rail| Gate {
            x,
            low: below.height(x),
            high: above.height(x),
            waiting: [below.panel.waiting, above.panel.waiting],
        };
        let mut gate = gate_at(sites.scan.along(sites.point(below.panel.from)), &below, &above);
        gates.push(gate);
        loop {
            watch.tick(1)?;
            let (lower_ends, upper_ends) = (below.until <= above.until, above.until <= below.until);
            gate = gate_at(below.until.min(above.until).max(gate.x), &below, &above);
            gates.try_push(gate)?;
            if lower_ends {
                let Some(next) = floor.next() else { return Ok(()) };
                below = next;
            }
            if upper_ends {
                let Some(next) = roof.next() else { return Ok(()) };
                above = next;
            }
            let after = gate_at(gate.x, &below, &above);
            if after != gate {
                gates.try_push(after)?;
            }
        }
    }

    /// Whether `paths` that share the measured `gates` evenly stay `spacing` apart, however steeply they
    /// must climb from one scan line to the next. This matters where rounding moves a point along the scan.
    pub fn is_roomy(&self, sites: Sites, gates: &[Gate], paths: u32, spacing: f64) -> bool {
        let mut lines = 0;
        let [floor, roof] = &self.fences;
        let (mut lower, mut upper) = (0, 0);
        while let (Some(below), Some(above)) = (floor.get(lower), roof.get(upper)) {
            let order = sites.compare(below.to, above.to);
            (lower, upper, lines) =
                (lower + usize::from(order.is_le()), upper + usize::from(order.is_ge()), lines + 1);
        }
        let mut steps = gates.windows(2).filter(|pair| pair[0].x < pair[1].x);
        let is_wide = |pair: &[Gate]| {
            let (width, climb) =
                (pair[1].x - pair[0].x, pair[0].high.max(pair[1].high) - pair[0].low.min(pair[1].low));
            let share = (pair[0].high - pair[0].low).min(pair[1].high - pair[1].low) / f64::from(paths);
            width > spacing && (paths == 1 || share * width > spacing * (width + climb))
        };
        // Fewer steps than scan lines means that rounding has merged two of them.
        steps.clone().count() == lines && steps.all(is_wide)
    }
}

/// A panel, sheared.
struct Rail {
    panel: Panel,
    left: Point,
    right: Point,
    until: f64,
}

impl Rail {
    #[inline(always)]
    fn new(sites: Sites, panel: Panel) -> Self {
        let (left, right) =
            (sites.scan.shear(sites.point(panel.left)), sites.scan.shear(sites.point(panel.right)));
        Self { panel, left, right, until: sites.scan.along(sites.point(panel.to)) }
    }

    #[inline(always)]
    fn height(&self, x: f64) -> f64 {
        let (left, right) = (self.left, self.right);
        let between = left.y + (right.y - left.y) * ((x - left.x) / (right.x - left.x)).max(0.0);
        if x >= right.x { right.y } else { between }
    }
}
