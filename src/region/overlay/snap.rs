//! Snap rounding (Hobby, "Practical Segment Intersection with Finite Precision Output").
//!
//! A pixel of the lattice is hot when it holds a vertex or a crossing. Each edge is led through the centre of every
//! hot pixel that it passes, and then no two edges cross.

use super::sweep::{Operands, Rule, Tracer};
use crate::kernel::{Crossing, Lattice, Point, orient};
use crate::region::boundary::{Boundary, Loops};
use crate::support::{Fallible, Grow, Watch, select_by, sort_by, sort_by_key};

/// So few pixels are tested one by one.
const LEAF: usize = 8;

#[derive(Default)]
pub(super) struct Snapper {
    /// The centres of the hot pixels, as a k-d tree: the middle one of a range parts it, by x and y in turn.
    hot: Vec<Point>,
    passed: Vec<Point>,
}

impl Snapper {
    /// Replaces `edges` by their snap rounding. `loops` is scratch.
    pub fn snap(
        &mut self,
        lattice: Lattice,
        edges: &mut Boundary,
        tracer: &mut Tracer,
        loops: &mut Loops,
        watch: &Watch,
    ) -> Fallible {
        self.hot.clear();
        self.hot.try_extend(edges.points.iter().map(|&point| lattice.centre_of(point)))?;
        let heat = |crossing: &Crossing| {
            let centre = lattice.centre_of(crossing.floor());
            self.hot.try_push(centre).map(|()| centre)
        };
        let operands =
            Operands { edges, first_cut: edges.len() as u32, rule: Rule::Positive, keeps_corners: false };
        tracer.trace(operands, heat, loops, watch)?;
        sort_by_key(&mut self.hot, watch, |centre| centre.sort_key())?;
        self.hot.dedup();
        plant(&mut self.hot, 0, watch)?;

        loops.clear()?;
        for vertices in edges.loops() {
            for vertex in vertices {
                let edge @ [from, to] = [vertex, edges.next(vertex)].map(|end| edges.point(end));
                let bounds = [
                    Point::new(from.x.min(to.x), from.y.min(to.y)),
                    Point::new(from.x.max(to.x), from.y.max(to.y)),
                ];
                self.passed.clear();
                let search = Search { lattice, edge, watch };
                search.collect(
                    &self.hot,
                    0,
                    bounds.map(|corner| lattice.centre_of(corner)),
                    &mut self.passed,
                )?;
                let progress = |centre: &Point| {
                    (centre.x * (to.x - from.x).signum(), centre.y * (to.y - from.y).signum())
                };
                sort_by(&mut self.passed, watch, |a, b| {
                    Point::from(progress(a)).sort_key().cmp(&Point::from(progress(b)).sort_key())
                })?;
                loops.points.try_extend(self.passed.iter().copied())?;
            }
            loops.close_ring()?;
        }
        edges.load_loops(loops, watch)
    }
}

fn plant(centres: &mut [Point], axis: usize, watch: &Watch) -> Fallible {
    if centres.len() > LEAF {
        let middle = centres.len() / 2;
        select_by(centres, middle, watch, |a, b| a.on(axis).total_cmp(&b.on(axis)))?;
        plant(&mut centres[..middle], 1 - axis, watch)?;
        plant(&mut centres[middle + 1..], 1 - axis, watch)?;
    }
    Ok(())
}

struct Search<'a> {
    lattice: Lattice,
    edge: [Point; 2],
    watch: &'a Watch<'a>,
}

impl Search<'_> {
    /// Lists the pixels of a subtree that the edge passes. They have their centres within `bounds`.
    fn collect(&self, tree: &[Point], axis: usize, bounds: [Point; 2], out: &mut Vec<Point>) -> Fallible {
        let [low, high] = bounds;
        self.watch.tick(1)?;
        if low.x > high.x || low.y > high.y || !self.passes(bounds) {
            return Ok(());
        }
        let middle = tree.len() / 2;
        for &centre in if tree.len() <= LEAF { tree } else { &tree[middle..=middle] } {
            let is_within = (low.x..=high.x).contains(&centre.x) && (low.y..=high.y).contains(&centre.y);
            if is_within && self.passes([centre; 2]) {
                out.try_push(centre)?;
            }
        }
        if tree.len() > LEAF {
            let moved = |corner: Point, limit: fn(f64, f64) -> f64| match axis {
                0 => Point::new(limit(corner.x, tree[middle].x), corner.y),
                _ => Point::new(corner.x, limit(corner.y, tree[middle].y)),
            };
            self.collect(&tree[..middle], 1 - axis, [low, moved(high, f64::min)], out)?;
            self.collect(&tree[middle + 1..], 1 - axis, [moved(low, f64::max), high], out)?;
        }
        Ok(())
    }

    /// Whether the edge passes a block of pixels, which lies between the pixels of its ends.
    fn passes(&self, [low, high]: [Point; 2]) -> bool {
        let ([from, to], [across, up]) = (self.edge, self.lattice.0.map(|step| step / 2.0));
        let [from, to] = if from < to { [from, to] } else { [to, from] };
        let (left, right, floor, roof) = (low.x - across, high.x + across, low.y - up, high.y + up);
        let side = |x, y| orient(from, to, Point::new(x, y));
        // Of its four corners, a block holds the lower left one only.
        if from.x == to.x || from.y == to.y {
            true
        } else if from.y < to.y {
            side(left, roof) > 0.0 && side(right, floor) < 0.0
        } else {
            side(left, floor) <= 0.0 && side(right, roof) > 0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;
    use crate::testing::{Sample, cross_properly, edges_of};

    #[test]
    fn no_edges_cross_afterwards_and_no_vertex_is_new_but_at_a_crossing() {
        let (mut random, watch) = (Random::new(3), Watch::unattended());
        let (mut snapper, mut tracer, mut loops, mut edges) = Default::default();
        for round in 0..3000 {
            // Doubles are a unit apart there, so many vertices and edges lie on the sides of pixels.
            let offset = [5e15, -6e15][round % 2];
            let sample = Sample::scribble(&mut random, [6, 12, 60][round % 3], 3, 9);
            let moved = sample.mapped(|point| Point::new(point.x + offset, point.y + offset));
            moved.with_rings(|rings| Boundary::load(&mut edges, rings, &watch)).unwrap();
            Snapper::snap(
                &mut snapper,
                Lattice::finest_for(&moved.0.concat()),
                &mut edges,
                &mut tracer,
                &mut loops,
                &watch,
            )
            .unwrap();
            let all: Vec<_> = edges.rings().flat_map(edges_of).collect();
            assert!(all.iter().all(|&e| all.iter().all(|&f| !cross_properly(e, f))), "{sample}");
            assert!(edges.points.iter().all(|point| snapper.hot.contains(point)), "{sample}");
        }
    }
}
