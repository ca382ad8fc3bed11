//! Is the union of some rectangles just the polygon?
//!
//! A sweep along x keeps, for each band between two y values, how many rectangles cover it and whether it is
//! inside the polygon.

use super::fault::Checked;
use super::outlines::Outlines;
use super::tiling::{Probe, diagnose};
use crate::kernel::{Point, ordered_bits};
use crate::segments::Segment;
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// From `x` on, the bands from `bottom` to `top` have this many more rectangles and layers of polygon.
struct Step {
    x: f64,
    bottom: f64,
    top: f64,
    rectangles: i64,
    layers: i64,
}

/// More than there can be rectangles.
const MANY: i64 = 1 << 32;

pub(super) fn check(boundary: &[Segment], rectangles: &Outlines, watch: &Watch) -> Checked {
    let slanted = boundary.iter().find(|edge| edge.low.x != edge.high.x && edge.low.y != edge.high.y);
    let suspect = match slanted {
        Some(edge) => Some(edge.ends()),
        None => wrong_band(boundary, rectangles, watch)?,
    };
    let Some(suspect) = suspect else { return Ok(()) };
    Err(diagnose(&Probe::beside(suspect), boundary, rectangles, watch)?.into())
}

/// An upward segment, right of which the union and the polygon differ.
fn wrong_band(boundary: &[Segment], rectangles: &Outlines, watch: &Watch) -> Fallible<Option<[Point; 2]>> {
    let steps = steps(boundary, rectangles, watch)?;
    let mut heights = Vec::new();
    heights.try_extend(steps.iter().flat_map(|step| [step.bottom, step.top]))?;
    sort_by_key(&mut heights, watch, |&y| ordered_bits(y))?;
    heights.dedup();
    // One is negative in a band that is inside and bare, the other in one that is outside and covered.
    let (mut bare, mut spilt) = (Minima::new(heights.len())?, Minima::new(heights.len())?);
    for line in steps.chunk_by(|a, b| a.x == b.x) {
        for step in line {
            watch.tick(4)?;
            let [bottom, top] = [step.bottom, step.top].map(|y| heights.partition_point(|&other| other < y));
            for (band, sign) in [(bottom, 1), (top, -1)] {
                bare.add_from(band, sign * (step.rectangles - step.layers));
                spilt.add_from(band, sign * (MANY * step.layers - step.rectangles));
            }
        }
        if let Some(band) = bare.first_negative().or_else(|| spilt.first_negative()) {
            return Ok(Some([band, band + 1].map(|band| Point::new(line[0].x, heights[band]))));
        }
    }
    Ok(None)
}

/// The upright edges of the polygon and of the rectangles, ordered by x.
fn steps(boundary: &[Segment], rectangles: &Outlines, watch: &Watch) -> Fallible<Vec<Step>> {
    let mut steps = Vec::new();
    steps.make_room(boundary.len() + 2 * rectangles.len())?;
    for &Segment { low, high, weight, .. } in boundary.iter().filter(|edge| edge.low.x == edge.high.x) {
        steps.push(Step { x: low.x, bottom: low.y, top: high.y, rectangles: 0, layers: (-weight).into() });
    }
    for rectangle in rectangles.iter() {
        let (a, b) = (rectangle[0], rectangle[2]);
        let side = |x, rectangles| Step { x, bottom: a.y.min(b.y), top: a.y.max(b.y), rectangles, layers: 0 };
        steps.extend([side(a.x.min(b.x), 1), side(a.x.max(b.x), -1)]);
    }
    sort_by_key(&mut steps, watch, |step| ordered_bits(step.x))?;
    Ok(steps)
}

/// Numbers stored as differences, in a binary tree of sums and least prefix sums.
struct Minima(Vec<Node>);

#[derive(Clone, Copy, Default)]
struct Node {
    sum: i64,
    least: i64,
}

impl Minima {
    fn new(count: usize) -> Fallible<Self> {
        let mut nodes = Vec::new();
        nodes.refill(2 * count.next_power_of_two(), Node::default())?;
        Ok(Self(nodes))
    }

    /// Adds `amount` to the number at `index` and to all later ones.
    fn add_from(&mut self, index: usize, amount: i64) {
        let mut node = self.0.len() / 2 + index;
        let sum = self.0[node].sum + amount;
        self.0[node] = Node { sum, least: sum };
        while node > 1 {
            node /= 2;
            let (left, right) = (self.0[2 * node], self.0[2 * node + 1]);
            self.0[node] = Node { sum: left.sum + right.sum, least: left.least.min(left.sum + right.least) };
        }
    }

    fn first_negative(&self) -> Option<usize> {
        if self.0[1].least >= 0 {
            return None;
        }
        let (leaves, mut node, mut before) = (self.0.len() / 2, 1, 0);
        while node < leaves {
            node *= 2;
            if before + self.0[node].least >= 0 {
                before += self.0[node].sum;
                node += 1;
            }
        }
        Some(node - leaves)
    }
}
