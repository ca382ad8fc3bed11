//! A triangulation that cuts are drawn into.
//!
//! Walls are the boundary and the cuts; the other edges only guide walks. Every triangle is counter-clockwise
//! in the doubles that are returned, so rounding can neither flatten nor pinch a piece.

use std::iter::successors;

use crate::kernel::{Point, orient};
use crate::methods::triangles::Mesh;
use crate::pieces::Pieces;
use crate::region::Boundary;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// Half-edges come in pairs: the twin of `edge` is `edge ^ 1`. Half-edge `2v` leaves boundary vertex `v`
/// along the boundary.
#[derive(Default)]
pub(super) struct Canvas {
    /// The boundary's vertices, then the added points.
    points: Vec<Point>,
    vertex_count: u32,
    origins: Vec<u32>,
    /// `NONE` outside the region.
    nexts: Vec<u32>,
    /// For each pair: `OPEN`, `WHOLE`, or the number of the carrier that it is a part of.
    walls: Vec<u32>,
    /// The ends of each wall that has been split, in the order of its even half-edge. Rounded points bend a wall,
    /// so new ones are placed on its carrier: errors never add up.
    carriers: Vec<[u32; 2]>,
}

const OPEN: u32 = NONE;
const WHOLE: u32 = NONE - 1;

impl Canvas {
    /// Copies the edges alone, so that a large mesh can be freed before [`Self::place`] takes more memory.
    /// Each notch can add a point and three edges. Room for them is reserved now, since growing would copy.
    pub fn connect(&mut self, boundary: &Boundary, mesh: &Mesh, notches: usize, watch: &Watch) -> Fallible {
        // For now `walls` holds the new name of the first half-edge of each triangle.
        let Self { origins, nexts, walls: first_names, .. } = self;
        let half_edges = mesh.edge_count() as usize + boundary.len();
        let most = half_edges + 6 * notches;
        self.points.reset(boundary.len() + notches)?;
        origins.reset(most)?;
        nexts.reset(most)?;
        first_names.reset(most / 2)?;
        nexts.resize(half_edges, NONE);
        origins.extend((0..boundary.len() as u32).flat_map(|vertex| [vertex, boundary.next(vertex)]));
        for first in (0..mesh.edge_count()).step_by(3) {
            watch.tick(1)?;
            let [a, b, c] = [first, first + 1, first + 2].map(|edge| match mesh.twin(edge) {
                None => 2 * mesh.origin(edge),
                Some(twin) if twin < edge => {
                    (0..twin % 3).fold(first_names[twin as usize / 3], |name, _| nexts[name as usize]) ^ 1
                }
                Some(twin) => {
                    origins.extend([mesh.origin(edge), mesh.origin(twin)]);
                    origins.len() as u32 - 2
                }
            });
            first_names.push(a);
            (nexts[a as usize], nexts[b as usize], nexts[c as usize]) = (b, c, a);
        }
        Ok(())
    }

    /// Completes [`Self::connect`].
    pub fn place(&mut self, boundary: &Boundary) -> Fallible {
        self.vertex_count = boundary.len() as u32;
        self.points.try_extend(boundary.points.iter().copied())?;
        self.walls.refill(self.origins.len() / 2, OPEN)?;
        self.walls[..boundary.len()].fill(WHOLE);
        self.carriers.clear();
        Ok(())
    }

    /// The boundary's points.
    pub fn vertices(&self) -> &[Point] {
        &self.points[..self.vertex_count as usize]
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.origins[edge as usize]
    }

    /// The point that `edge` leaves.
    #[inline]
    pub fn tail(&self, edge: u32) -> Point {
        self.point(self.origin(edge))
    }

    /// The point that `edge` leads to.
    #[inline]
    pub fn head(&self, edge: u32) -> Point {
        self.tail(edge ^ 1)
    }

    #[inline]
    pub fn next(&self, edge: u32) -> u32 {
        self.nexts[edge as usize]
    }

    #[inline]
    pub fn previous(&self, edge: u32) -> u32 {
        self.next(self.next(edge))
    }

    /// The third corner of the triangle behind `edge`.
    #[inline]
    pub fn apex_behind(&self, edge: u32) -> u32 {
        self.origin(self.previous(edge ^ 1))
    }

    #[inline]
    pub fn is_wall(&self, edge: u32) -> bool {
        self.walls[edge as usize / 2] != OPEN
    }

    #[inline]
    pub fn is_boundary(&self, edge: u32) -> bool {
        self.next(edge ^ 1) == NONE
    }

    /// The ends of the whole segment that `wall` is part of, in its direction.
    pub fn carrier(&self, wall: u32) -> [Point; 2] {
        match self.carriers.get(self.walls[wall as usize / 2] as usize) {
            Some(ends) => [wall & 1, !wall & 1].map(|end| self.point(ends[end as usize])),
            None => [self.tail(wall), self.head(wall)],
        }
    }

    /// The half-edges that share the origin of `first` and have a triangle, counter-clockwise from there.
    #[inline]
    pub fn fan(&self, first: u32) -> impl Iterator<Item = u32> {
        successors(Some(first), move |&edge| {
            Some(self.previous(edge) ^ 1).filter(|&later| later != first && self.next(later) != NONE)
        })
    }

    #[inline]
    pub fn make_wall(&mut self, edge: u32) {
        self.walls[edge as usize / 2] = WHOLE;
    }

    pub fn add_point(&mut self, point: Point) -> Fallible<u32> {
        self.points.try_push(point)?;
        Ok(self.points.len() as u32 - 1)
    }

    /// Returns the half-edge that leaves `from`. Both halves have yet to be given triangles.
    #[inline]
    pub fn add_edge(&mut self, from: u32, to: u32) -> Fallible<u32> {
        let edge = u32::try_from(self.origins.len()).ok().filter(|&edge| edge < NONE - 2);
        self.origins.try_extend([from, to])?;
        self.nexts.try_extend([NONE; 2])?;
        self.walls.try_push(OPEN)?;
        edge.ok_or(Stop::OutOfMemory)
    }

    #[inline]
    pub fn move_edge(&mut self, edge: u32, from: u32, to: u32) {
        self.origins[edge as usize] = from;
        self.origins[edge as usize ^ 1] = to;
    }

    #[inline]
    pub fn close_triangle(&mut self, [a, b, c]: [u32; 3]) {
        debug_assert!(orient(self.tail(a), self.tail(b), self.tail(c)) > 0.0);
        self.nexts[a as usize] = b;
        self.nexts[b as usize] = c;
        self.nexts[c as usize] = a;
    }

    /// Whether [`Self::split`] keeps the triangles behind `edge` counter-clockwise.
    pub fn can_split(&self, edge: u32, point: Point) -> bool {
        self.is_boundary(edge)
            || orient(self.tail(edge), self.head(edge), point) > 0.0
            || self.sees_apex_behind(edge, point)
    }

    fn sees_apex_behind(&self, edge: u32, point: Point) -> bool {
        let apex = self.point(self.apex_behind(edge));
        orient(self.head(edge), point, apex) > 0.0 && orient(point, self.tail(edge), apex) > 0.0
    }

    /// Ends `edge` at `vertex`, on it or a rounding error away, and returns the half-edge that continues it.
    /// The triangles behind them are mended. Those in front are left to the caller.
    pub fn split(&mut self, edge: u32, vertex: u32) -> Fallible<u32> {
        let (start, end) = (self.origin(edge), self.origin(edge ^ 1));
        let behind = (!self.is_boundary(edge)).then(|| {
            (self.next(edge ^ 1), self.previous(edge ^ 1), self.sees_apex_behind(edge, self.point(vertex)))
        });
        if self.walls[edge as usize / 2] == WHOLE {
            self.walls[edge as usize / 2] = self.carriers.len() as u32;
            self.carriers.try_push([self.origin(edge & !1), self.origin(edge | 1)])?;
        }
        let rest = self.add_edge(vertex, end)? | edge & 1;
        self.move_edge(rest, vertex, end);
        self.move_edge(edge, start, vertex);
        self.walls[rest as usize / 2] = self.walls[edge as usize / 2];
        match behind {
            None => {}
            Some((to_apex, from_apex, true)) => {
                let spoke = self.add_edge(vertex, self.origin(from_apex))?;
                self.close_triangle([rest ^ 1, spoke, from_apex]);
                self.close_triangle([edge ^ 1, to_apex, spoke ^ 1]);
            }
            // The triangle is too flat to split, so a still flatter one goes in front of it.
            Some((to_apex, from_apex, false)) => {
                let chord = self.add_edge(start, end)?;
                self.close_triangle([rest ^ 1, edge ^ 1, chord]);
                self.close_triangle([chord ^ 1, to_apex, from_apex]);
            }
        }
        Ok(rest)
    }

    /// Adds `point` to the triangle of `edge`. `None` when it lies outside, on a wall or on a corner.
    pub fn insert(&mut self, edge: u32, point: Point) -> Fallible<Option<u32>> {
        let mut sides = [edge, self.next(edge), self.previous(edge)];
        let depth = |side: u32| orient(self.tail(side), self.head(side), point);
        let touched = sides.iter().position(|&side| depth(side) == 0.0);
        sides.rotate_left(touched.unwrap_or(0));
        let [a, b, c] = sides;
        if depth(a) < 0.0 || depth(b) <= 0.0 || depth(c) <= 0.0 || touched.is_some() && self.is_wall(a) {
            return Ok(None);
        }
        let vertex = self.add_point(point)?;
        let to_c = self.add_edge(vertex, self.origin(c))?;
        let (to_a, to_b) = if touched.is_some() {
            (a ^ 1, self.split(a, vertex)?)
        } else {
            let (to_a, to_b) =
                (self.add_edge(vertex, self.origin(a))?, self.add_edge(vertex, self.origin(b))?);
            self.close_triangle([a, to_b ^ 1, to_a]);
            (to_a, to_b)
        };
        self.close_triangle([b, to_c ^ 1, to_b]);
        self.close_triangle([c, to_a ^ 1, to_c]);
        Ok(Some(vertex))
    }

    /// Writes the faces between the walls to `out`, which uses the canvas up.
    pub fn write(&mut self, watch: &Watch, out: &mut Pieces) -> Fallible {
        out.added.try_extend(self.points[self.vertex_count as usize..].iter().copied())?;
        for first in 0..self.origins.len() as u32 {
            if !self.is_wall(first) || self.next(first) == NONE || self.origin(first) == NONE {
                continue;
            }
            let mut wall = first;
            while self.origin(wall) != NONE {
                watch.tick(1)?;
                out.corners.try_push(std::mem::replace(&mut self.origins[wall as usize], NONE))?;
                wall = self.next(wall);
                while !self.is_wall(wall) {
                    wall = self.next(wall ^ 1);
                }
            }
            out.close_piece()?;
        }
        Ok(())
    }
}
