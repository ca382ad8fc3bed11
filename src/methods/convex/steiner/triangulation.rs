//! A constrained triangulation that cuts are drawn into.
//!
//! The constraints are the boundary and the cuts; the other edges only guide walks. Every triangle is
//! counter-clockwise in the doubles that are returned, so rounding can neither flatten nor pinch a piece.

use std::ops::{Deref, DerefMut};

use crate::kernel::{Point, orient};
use crate::mesh::{Arrangement, TriangleMesh};
use crate::pieces::Pieces;
use crate::region::{Boundary, Context};
use crate::support::{Fallible, Grow, NONE, Watch};

#[derive(Default)]
pub(super) struct Triangulation {
    /// On the boundary's vertices, and then the added points.
    map: Arrangement,
    /// For each half-edge.
    roles: Vec<Role>,
    /// For each added point, the ends of the whole segment that it divides, if any. Rounded points bend a constraint,
    /// so new ones are placed on that segment: errors never add up.
    divided: Vec<[u32; 2]>,
}

/// Whether a half-edge is a constraint, and where the whole segment that it is part of starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Guide,
    /// At its own origin.
    First,
    /// At the first end of the segment that its origin divides.
    Along,
    /// At the other end.
    Against,
}

impl Deref for Triangulation {
    type Target = Arrangement;

    fn deref(&self) -> &Arrangement {
        &self.map
    }
}

impl DerefMut for Triangulation {
    fn deref_mut(&mut self) -> &mut Arrangement {
        &mut self.map
    }
}

impl Triangulation {
    /// Each notch can add a point and three edges. Room for them is reserved now, since growing would copy.
    pub fn load(&mut self, context: Context, mesh: &TriangleMesh, notches: usize) -> Fallible {
        self.points.reset(context.boundary.len() + notches)?;
        self.edges.reset(mesh.corners.len() + 6 * notches)?;
        self.load_triangles(&context.boundary.points, mesh, context.watch)
    }

    /// Completes [`Self::load`], after a large mesh has been freed.
    pub fn constrain_boundary(&mut self) -> Fallible {
        let Self { map, roles, divided } = self;
        divided.reset(map.points.capacity() - map.len())?;
        roles.reset(map.edges.capacity())?;
        roles.resize(map.edges.len(), Role::Guide);
        map.leaving.iter().for_each(|&edge| roles[edge as usize] = Role::First);
        Ok(())
    }

    /// Takes back a cut between two of the boundary's vertices.
    pub fn release(&mut self, diagonal: u32) {
        for edge in [diagonal, self.twin(diagonal)] {
            self.roles[edge as usize] = Role::Guide;
        }
    }

    #[inline]
    pub fn constrain(&mut self, diagonal: u32) {
        for edge in [diagonal, self.twin(diagonal)] {
            self.roles[edge as usize] = Role::First;
        }
    }

    /// Takes back each cut between two of the boundary's vertices that both can do without.
    pub fn release_needless_cuts(&mut self, watch: &Watch) -> Fallible {
        for edge in 0..self.edge_count() {
            watch.tick(1)?;
            let halves = [edge, self.twin(edge)];
            let is_spare =
                |half: u32| (self.origin(half) as usize) < self.leaving.len() && !self.is_needed(half);
            if halves[1] < edge && self.is_constraint(edge) && halves.into_iter().all(is_spare) {
                halves.into_iter().for_each(|half| self.roles[half as usize] = Role::Guide);
            }
        }
        Ok(())
    }

    /// Whether the constraints on either side of a cut make a reflex corner at its origin.
    fn is_needed(&self, cut: u32) -> bool {
        let (mut arriving, mut leaving) = (self.previous(cut), self.next(self.twin(cut)));
        while !self.is_constraint(arriving) {
            arriving = self.previous(self.twin(arriving));
        }
        while !self.is_constraint(leaving) {
            leaving = self.next(self.twin(leaving));
        }
        self.side(arriving, self.head(leaving)) < 0.0
    }

    #[inline]
    pub fn is_constraint(&self, edge: u32) -> bool {
        self.roles[edge as usize] != Role::Guide
    }

    /// The ends of the whole segment that a constraint is part of, in its direction.
    pub fn segment(&self, edge: u32, boundary: &Boundary) -> [Point; 2] {
        let [start, end] = self.segment_ends(edge);
        [start, if end == NONE { boundary.next(start) } else { end }].map(|vertex| self.point(vertex))
    }

    /// On the boundary the second is `NONE`.
    fn segment_ends(&self, edge: u32) -> [u32; 2] {
        let start = |half: u32| match self.roles[half as usize] {
            Role::Guide | Role::First => self.origin(half),
            role => {
                self.divided[self.origin(half) as usize - self.leaving.len()]
                    [usize::from(role == Role::Against)]
            }
        };
        [edge, self.twin(edge)].map(|half| if half == NONE { NONE } else { start(half) })
    }

    /// The third corner of the triangle behind `edge`.
    #[inline]
    pub fn apex_behind(&self, edge: u32) -> u32 {
        self.origin(self.previous(self.twin(edge)))
    }

    pub fn add_point(&mut self, point: Point) -> Fallible<u32> {
        self.points.try_push(point)?;
        self.divided.try_push([NONE; 2])?;
        Ok(self.len() as u32 - 1)
    }

    /// A half-edge and its twin, yet to be connected.
    pub fn add_edge(&mut self) -> Fallible<u32> {
        self.roles.try_extend([Role::Guide; 2])?;
        self.add_pair()
    }

    /// Whether [`Self::split`] keeps the triangles behind `edge` counter-clockwise.
    pub fn can_split(&self, edge: u32, point: Point) -> bool {
        self.twin(edge) == NONE || self.side(edge, point) > 0.0 || self.sees_apex_behind(edge, point)
    }

    fn sees_apex_behind(&self, edge: u32, point: Point) -> bool {
        let apex = self.point(self.apex_behind(edge));
        orient(self.head(edge), point, apex) > 0.0 && orient(point, self.tail(edge), apex) > 0.0
    }

    /// Ends `edge` at `vertex`, on it or a rounding error away, and returns the half-edge that continues it.
    /// The triangle behind them is mended. That in front is left to the caller.
    pub fn split(&mut self, edge: u32, vertex: u32) -> Fallible<u32> {
        let twin = self.twin(edge);
        let sees_apex = twin != NONE && self.sees_apex_behind(edge, self.point(vertex));
        let rest = self.add_edge()? + u32::from(twin < edge);
        let added = vertex as usize - self.leaving.len();
        self.divided[added] = self.segment_ends(edge);
        self.subdivide(edge, vertex, rest);
        let [along, against] =
            if self.is_constraint(edge) { [Role::Along, Role::Against] } else { [Role::Guide; 2] };
        self.roles[rest as usize] = along;
        if twin != NONE {
            let (back, diagonal) = (self.twin(rest), self.add_edge()?);
            self.roles[back as usize] = std::mem::replace(&mut self.roles[twin as usize], against);
            // Where the triangle is too flat to split, a still flatter one goes in front of it.
            let (from, to) = if sees_apex { (twin, self.previous(back)) } else { (self.next(twin), back) };
            self.connect(diagonal, from, to);
        }
        Ok(rest)
    }

    /// Adds `point` to the triangle of `edge`. `None` when it lies outside, on a constraint or on a corner.
    pub fn insert(&mut self, edge: u32, point: Point) -> Fallible<Option<u32>> {
        let mut sides = [edge, self.next(edge), self.previous(edge)];
        let depth = |side: u32| self.side(side, point);
        let touched = sides.iter().position(|&side| depth(side) == 0.0);
        sides.rotate_left(touched.unwrap_or(0));
        let [a, b, c] = sides;
        if depth(a) < 0.0 || depth(b) <= 0.0 || depth(c) <= 0.0 || touched.is_some() && self.is_constraint(a)
        {
            return Ok(None);
        }
        let (vertex, to_c) = (self.add_point(point)?, self.add_edge()?);
        if touched.is_some() {
            let rest = self.split(a, vertex)?;
            self.connect(to_c, rest, c);
        } else {
            // A copy of the side `c` is bent in to the point.
            let (to_a, to_b) = (self.add_edge()?, self.add_edge()?);
            self.connect(to_c, a, c);
            self.subdivide(to_c + 1, vertex, to_a);
            self.connect(to_b, to_a, b);
        }
        Ok(Some(vertex))
    }

    /// Moves the faces between the constraints to `out`, first those along the boundary.
    pub fn write(&mut self, watch: &Watch, out: &mut Pieces) -> Fallible {
        let Self { map, roles, .. } = self;
        debug_assert!(
            (0..map.edge_count()).all(|edge| {
                map.origin(edge) == NONE || map.side(edge, map.tail(map.previous(edge))) > 0.0
            })
        );
        out.added.try_extend(map.points[map.leaving.len()..].iter().copied())?;
        let is_constraint = |edge: u32| roles[edge as usize] != Role::Guide;
        let corners = roles.iter().filter(|&&role| role != Role::Guide).count();
        out.corners.reset(corners)?;
        for vertex in 0..map.leaving.len() {
            let edge = map.leaving[vertex];
            map.take_face(edge, is_constraint, watch, out)?;
        }
        for edge in (0..map.edge_count()).filter(|&edge| is_constraint(edge)) {
            if out.corners.len() == corners {
                break;
            }
            for half in [edge, map.twin(edge)].into_iter().filter(|&half| half != NONE) {
                map.take_face(half, is_constraint, watch, out)?;
            }
        }
        Ok(())
    }
}
