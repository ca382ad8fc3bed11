//! The constrained Delaunay triangulation without flips, for input that would need too many.
//!
//! Any triangulation is constrained Delaunay while the diagonals that fail the circle test are held as
//! constraints. They are released in a random order. That is the random insertion of segments run backward,
//! which changes O(n log² n) triangles in expectation (see Shewchuk and Brown, "Fast Segment Insertion and
//! Incremental Construction of Constrained Delaunay Triangulations"). Each release takes time linear in the
//! triangles that it changes: all new edges cross the released one, so they are found in order along it, as
//! in Guibas and Stolfi's merge step.

use crate::kernel::in_circle::in_circle;
use crate::kernel::{Point, orient};
use crate::mesh::{TriangleMesh, join, next_side, previous_side};
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, Random, Stop, Watch};

/// The `held` value of an edge that may be replaced.
const FREE: u8 = 0;
/// The `held` value of a boundary edge.
const FOREVER: u8 = u8::MAX;
/// Late rounds find little, so they test this many half-edges at once.
const GROUP: usize = 64;

#[derive(Default)]
pub(super) struct Releaser {
    /// For each half-edge, the round in which it is released.
    held: Vec<u8>,
    /// The rim of the cavity still to be passed, on the left and right of the released edge, nearest last.
    rims: [Vec<u32>; 2],
    /// The triangles that the cavity has swallowed.
    swallowed: Vec<u32>,
    strip: Vec<Triangle>,
}

/// A triangle of the strip that fills a cavity.
#[derive(Clone, Copy)]
struct Triangle {
    corners: [u32; 3],
    /// The old half-edge that each side takes over, or `NONE` for a side that crosses the released edge.
    rim: [u32; 3],
    held: [u8; 3],
}

impl Releaser {
    pub fn make_delaunay(&mut self, points: &[Point], mesh: &mut TriangleMesh, watch: &Watch) -> Fallible {
        // Each round releases about half of what is left, in the order of memory, which spares the cache.
        let mut held_count = self.hold_wrong_diagonals(points, mesh, watch)?;
        for round in 1..FOREVER {
            if held_count == 0 {
                return Ok(());
            }
            let is_due = |held: u8| (1..=round).contains(&held);
            for start in (0..self.held.len()).step_by(GROUP) {
                watch.tick(1)?;
                let group = start..self.held.len().min(start + GROUP);
                if !self.held[group.clone()].iter().fold(false, |any, &held| any | is_due(held)) {
                    continue;
                }
                for edge in group {
                    while is_due(self.held[edge]) {
                        self.release(points, mesh, edge as u32, watch)?;
                        held_count -= 1;
                    }
                }
            }
        }
        Err(Stop::Internal)
    }

    /// Draws a round for each, and returns their number.
    fn hold_wrong_diagonals(
        &mut self,
        points: &[Point],
        mesh: &TriangleMesh,
        watch: &Watch,
    ) -> Fallible<usize> {
        let (mut random, mut count) = (Random::new(0), 0);
        self.held.refill(mesh.corners.len(), FOREVER)?;
        for edge in 0..mesh.edge_count() {
            watch.tick(1)?;
            if let Some(twin) = mesh.twin(edge).filter(|&twin| twin < edge) {
                let mut round = FREE;
                if is_wrong(points, mesh, edge, twin) {
                    round = 1 + random.below(u32::MAX).trailing_ones() as u8;
                    count += 1;
                }
                (self.held[edge as usize], self.held[twin as usize]) = (round, round);
            }
        }
        Ok(count)
    }

    fn release(&mut self, points: &[Point], mesh: &mut TriangleMesh, edge: u32, watch: &Watch) -> Fallible {
        let twin = mesh.twins[edge as usize];
        (self.held[edge as usize], self.held[twin as usize]) = (FREE, FREE);
        watch.tick(1)?;
        if !is_wrong(points, mesh, edge, twin) {
            return Ok(());
        }
        self.swallowed.clear();
        self.strip.clear();
        self.rims.iter_mut().for_each(Vec::clear);
        self.swallow(LEFT, edge)?;
        self.swallow(RIGHT, twin)?;
        self.zip(points, mesh, mesh.origin(edge), watch)?;
        self.replace(mesh)
    }

    /// Adds the triangle of `entry` to the cavity, from the given side of it.
    fn swallow(&mut self, side: usize, entry: u32) -> Fallible {
        let (next, previous) = (next_side(entry), previous_side(entry));
        self.swallowed.try_push(entry / 3)?;
        self.rims[side].try_extend(if side == LEFT { [next, previous] } else { [previous, next] })
    }

    /// Finds the new triangles from `start` to the other end of the released edge. The mesh is only read.
    fn zip(&mut self, points: &[Point], mesh: &TriangleMesh, start: u32, watch: &Watch) -> Fallible {
        let point = |vertex: u32| points[vertex as usize];
        // The first triangle has a rim edge on both sides, and each must pass the test of the other.
        while self.widen(points, mesh, LEFT, self.candidate(mesh, RIGHT).1)?
            | self.widen(points, mesh, RIGHT, self.candidate(mesh, LEFT).1)?
        {
            watch.tick(1)?;
        }
        let [(left_rim, mut left), (right_rim, mut right)] =
            [LEFT, RIGHT].map(|side| self.candidate(mesh, side));
        self.emit([right, left, start], [NONE, left_rim, right_rim])?;
        loop {
            while self.widen(points, mesh, LEFT, right)? | self.widen(points, mesh, RIGHT, left)? {
                watch.tick(1)?;
            }
            let [(left_rim, on_left), (right_rim, on_right)] =
                [LEFT, RIGHT].map(|side| self.candidate(mesh, side));
            let is_ahead = |vertex| orient(point(left), point(right), point(vertex)) > 0.0;
            let takes_left = match self.rims.each_ref().map(Vec::len) {
                [1, 1] => return self.emit([left, right, on_left], [NONE, right_rim, left_rim]),
                [1, _] => false,
                [_, 1] => true,
                _ if !is_ahead(on_right) => true,
                _ => {
                    is_ahead(on_left) && in_circle(point(left), point(right), point(on_right), point(on_left))
                }
            };
            if takes_left {
                self.emit([left, right, on_left], [NONE, NONE, left_rim])?;
                left = on_left;
            } else {
                self.emit([left, right, on_right], [NONE, right_rim, NONE])?;
                right = on_right;
            }
            watch.tick(1)?;
        }
    }

    /// The nearest edge of a rim and its far end. A rim keeps its last edge until the strip is complete.
    #[inline]
    fn candidate(&self, mesh: &TriangleMesh, side: usize) -> (u32, u32) {
        let edge = self.rims[side][self.rims[side].len() - 1];
        (edge, mesh.origin(if side == LEFT { edge } else { next_side(edge) }))
    }

    /// Swallows the triangle behind the nearest edge of a rim if its circle holds `opposite`.
    #[inline]
    fn widen(&mut self, points: &[Point], mesh: &TriangleMesh, side: usize, opposite: u32) -> Fallible<bool> {
        let (edge, _) = self.candidate(mesh, side);
        if self.held[edge as usize] != FREE {
            return Ok(false);
        }
        let twin = mesh.twins[edge as usize];
        let point = |edge| points[mesh.origin(edge) as usize];
        let (a, b, c) = (point(edge), point(twin), point(previous_side(twin)));
        let opposite = points[opposite as usize];
        if orient(a, b, opposite) <= 0.0 || !in_circle(a, b, opposite, c) {
            return Ok(false);
        }
        self.rims[side].pop();
        self.swallow(side, twin).map(|()| true)
    }

    /// Appends a triangle to the strip, and takes the edges that it uses off the rims.
    #[inline]
    fn emit(&mut self, corners: [u32; 3], rim: [u32; 3]) -> Fallible {
        for edges in &mut self.rims {
            edges.pop_if(|edge| rim.contains(edge));
        }
        let held = rim.map(|edge| self.held.get(edge as usize).copied().unwrap_or(FREE));
        self.strip.try_push(Triangle { corners, rim, held })
    }

    /// Stores the strip in the place of the swallowed triangles.
    fn replace(&mut self, mesh: &mut TriangleMesh) -> Fallible {
        if self.strip.len() != self.swallowed.len() {
            return Err(Stop::Internal);
        }
        // Both sides of an edge may lie on the rim, so every rim edge first moves to a spare number.
        let twins = &mut mesh.twins;
        let in_use = twins.len();
        twins.make_room(self.strip.len() + 2)?;
        for edge in self.strip.iter_mut().flat_map(|triangle| &mut triangle.rim).filter(|edge| **edge != NONE)
        {
            let (spare, twin) = (twins.len() as u32, twins[*edge as usize]);
            twins.push(twin);
            twins[twin as usize] = spare;
            *edge = spare;
        }
        let mut crossing = NONE;
        for (triangle, &place) in self.strip.iter().zip(&self.swallowed) {
            for side in 0..3 {
                let edge = 3 * place + side as u32;
                mesh.corners[edge as usize] = triangle.corners[side];
                self.held[edge as usize] = triangle.held[side];
                if triangle.rim[side] != NONE {
                    let twin = twins[triangle.rim[side] as usize];
                    join(twins, edge, twin);
                } else if crossing == NONE {
                    crossing = edge;
                } else {
                    join(twins, edge, std::mem::replace(&mut crossing, NONE));
                }
            }
        }
        twins.truncate(in_use);
        Ok(())
    }
}

/// Whether the circle of the triangle on one side of a diagonal holds the far corner of the other.
#[inline]
fn is_wrong(points: &[Point], mesh: &TriangleMesh, edge: u32, twin: u32) -> bool {
    let point = |edge| points[mesh.origin(edge) as usize];
    in_circle(point(edge), point(twin), point(previous_side(edge)), point(previous_side(twin)))
}
