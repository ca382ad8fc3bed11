//! The half-edge structure: a region cut by diagonals, which can be added and removed.

use crate::kernel::{Point, orient};
use crate::pieces::Pieces;
use crate::region::Boundary;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// Faces as counter-clockwise rings of half-edges. A half-edge also names the corner at its origin.
#[derive(Default)]
pub(crate) struct Subdivision {
    pub edges: Vec<HalfEdge>,
}

#[derive(Clone, Copy)]
pub(crate) struct HalfEdge {
    /// `NONE` once it is removed.
    pub origin: u32,
    pub previous: u32,
    pub next: u32,
    /// `NONE` on the boundary.
    pub twin: u32,
}

impl Subdivision {
    /// Starts with no diagonals. Half-edge `v` is the boundary edge that leaves vertex `v`.
    pub fn load_boundary(&mut self, boundary: &Boundary) -> Fallible {
        self.edges.set_to((0..boundary.len() as u32).map(|origin| HalfEdge {
            origin,
            previous: boundary.previous(origin),
            next: boundary.next(origin),
            twin: NONE,
        }))
    }

    /// Copies `other`, which has no added points, numbered as if its diagonals had been cut after
    /// [`Self::load_boundary`]. `numbers` is scratch.
    pub fn load_sorted(
        &mut self,
        other: &Self,
        vertices: usize,
        numbers: &mut Vec<u32>,
        watch: &Watch,
    ) -> Fallible {
        numbers.reset(other.edges.len())?;
        let mut count = vertices as u32;
        for (edge, half) in (0..).zip(&other.edges) {
            numbers.push(match half.twin {
                NONE => half.origin,
                twin if twin < edge => numbers[twin as usize] + 1,
                _ => {
                    count += 2;
                    count - 2
                }
            });
        }
        self.edges.set_to(other.edges.iter().copied())?;
        for (half, &number) in other.edges.iter().zip(&*numbers) {
            watch.tick(1)?;
            let moved = |edge: u32| numbers.get(edge as usize).copied().unwrap_or(NONE);
            self.edges[number as usize] = HalfEdge {
                previous: moved(half.previous),
                next: moved(half.next),
                twin: moved(half.twin),
                ..*half
            };
        }
        Ok(())
    }

    /// The number of half-edges, removed ones included.
    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.edges.len() as u32
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.edges[edge as usize].origin
    }

    /// The vertex that `edge` leads to.
    #[inline]
    pub fn target(&self, edge: u32) -> u32 {
        self.origin(self.next(edge))
    }

    #[inline]
    pub fn previous(&self, edge: u32) -> u32 {
        self.edges[edge as usize].previous
    }

    #[inline]
    pub fn next(&self, edge: u32) -> u32 {
        self.edges[edge as usize].next
    }

    /// The other side of a diagonal, or `NONE`.
    #[inline]
    pub fn twin(&self, edge: u32) -> u32 {
        self.edges[edge as usize].twin
    }

    /// Adds a half-edge and then its twin, as if they had been removed.
    #[inline]
    pub fn add_pair(&mut self) -> Fallible<u32> {
        self.make_room_for_pair()?;
        let edge = self.edge_count();
        let removed = |twin| HalfEdge { origin: NONE, previous: NONE, next: NONE, twin };
        self.edges.extend([edge + 1, edge].map(removed));
        Ok(edge)
    }

    #[inline]
    fn make_room_for_pair(&mut self) -> Fallible {
        if self.edge_count() < NONE - 2 { self.edges.make_room(2) } else { Err(Stop::OutOfMemory) }
    }

    /// Makes a removed diagonal join two corners. `edge` becomes its half that leaves `from`.
    #[inline(always)]
    pub fn connect(&mut self, edge: u32, from: u32, to: u32) {
        let twin = self.twin(edge);
        [self.edges[edge as usize], self.edges[twin as usize]] = self.splice([edge, twin], from, to);
    }

    /// Joins two corners by a new diagonal, and returns its half-edge that leaves `from`. The other follows it.
    #[inline]
    pub fn cut(&mut self, from: u32, to: u32) -> Fallible<u32> {
        self.make_room_for_pair().map(|()| self.cut_within_room(from, to))
    }

    /// The same where `edges` has the capacity.
    #[inline(always)]
    pub fn cut_within_room(&mut self, from: u32, to: u32) -> u32 {
        let edge = self.edge_count();
        let halves = self.splice([edge, edge + 1], from, to);
        self.edges.extend(halves);
        edge
    }

    /// Leads the rings at two corners into a diagonal, and returns its halves for the caller to store.
    #[inline(always)]
    fn splice(&mut self, [forward, backward]: [u32; 2], from: u32, to: u32) -> [HalfEdge; 2] {
        let (at_from, at_to) = (self.edges[from as usize], self.edges[to as usize]);
        self.edges[at_from.previous as usize].next = forward;
        self.edges[at_to.previous as usize].next = backward;
        self.edges[from as usize].previous = backward;
        self.edges[to as usize].previous = forward;
        [HalfEdge { next: to, twin: backward, ..at_from }, HalfEdge { next: from, twin: forward, ..at_to }]
    }

    /// Ends `edge` at a new vertex, from where the removed half-edge `rest` continues it.
    pub fn subdivide(&mut self, edge: u32, vertex: u32, rest: u32) {
        let (twin, back) = (self.twin(edge), self.twin(rest));
        self.edges[rest as usize].origin = vertex;
        self.link(rest, self.next(edge));
        self.link(edge, rest);
        if twin == NONE {
            self.edges[rest as usize].twin = NONE;
        } else {
            self.edges[back as usize].origin =
                std::mem::replace(&mut self.edges[twin as usize].origin, vertex);
            self.link(self.previous(twin), back);
            self.link(back, twin);
        }
    }

    /// Moves the far end of a diagonal to another corner of one of its two faces.
    #[inline(always)]
    pub fn swing(&mut self, edge: u32, corner: u32) {
        let twin = self.twin(edge);
        self.link(self.previous(twin), self.next(edge));
        self.link(self.previous(corner), twin);
        self.link(edge, corner);
        self.edges[twin as usize].origin = self.origin(corner);
    }

    /// Joins the two faces of a diagonal.
    #[inline(always)]
    pub fn remove(&mut self, edge: u32) {
        let twin = self.twin(edge);
        self.link(self.previous(edge), self.next(twin));
        self.link(self.previous(twin), self.next(edge));
        self.edges[edge as usize].origin = NONE;
        self.edges[twin as usize].origin = NONE;
    }

    /// Removes a boundary edge, and its origin, where no diagonal ends.
    pub fn bypass(&mut self, edge: u32) {
        self.link(self.previous(edge), self.next(edge));
        self.edges[edge as usize].origin = NONE;
    }

    #[inline(always)]
    pub fn link(&mut self, edge: u32, next: u32) {
        self.edges[edge as usize].next = next;
        self.edges[next as usize].previous = edge;
    }

    /// The corner that opens towards `target`, among those at the origin of `corner`, counter-clockwise from
    /// there. The subdivision must have started from the boundary.
    pub fn corner_facing(&self, points: &[Point], corner: u32, target: Point) -> Fallible<u32> {
        let point = |edge| points[self.origin(edge) as usize];
        let (apex, mut edge) = (point(corner), corner);
        loop {
            let (before, after) = (point(self.previous(edge)), point(self.next(edge)));
            let (left_of_in, left_of_out) =
                (orient(before, apex, target) > 0.0, orient(apex, after, target) > 0.0);
            if left_of_in && left_of_out || (left_of_in || left_of_out) && orient(before, apex, after) < 0.0 {
                return Ok(edge);
            }
            let twin = self.twin(self.previous(edge));
            edge = if twin == NONE { self.origin(edge) } else { twin };
            if edge == corner {
                return Err(Stop::Internal);
            }
        }
    }

    /// Whether the origin of a diagonal's half-edge would be reflex without the diagonal.
    #[inline(always)]
    pub fn is_needed(&self, points: &[Point], edge: u32) -> bool {
        let point = |edge| points[self.origin(edge) as usize];
        orient(point(self.previous(edge)), point(edge), point(self.next(self.next(self.twin(edge))))) < 0.0
    }

    /// Whether an edge lies between convex faces whose union is convex.
    #[inline(always)]
    pub fn is_needless(&self, points: &[Point], edge: u32) -> bool {
        let twin = self.twin(edge);
        twin != NONE && !self.is_needed(points, edge) && !self.is_needed(points, twin)
    }

    /// Appends every face to `out`, which uses the subdivision up.
    pub fn write(&mut self, watch: &Watch, out: &mut Pieces) -> Fallible {
        out.corners.make_room(self.edges.len())?;
        (0..self.edge_count()).try_for_each(|edge| self.take_face(edge, |_| true, watch, out))
    }

    /// Moves the face of `edge` to `out`, unless either is gone, and crosses the diagonals that are no sides of a
    /// piece. `out` must have room for the corners.
    #[inline(always)]
    pub fn take_face(
        &mut self,
        mut edge: u32,
        is_side: impl Fn(u32) -> bool,
        watch: &Watch,
        out: &mut Pieces,
    ) -> Fallible {
        let start = out.corners.len();
        while self.origin(edge) != NONE {
            out.corners.push(std::mem::replace(&mut self.edges[edge as usize].origin, NONE));
            edge = self.next(edge);
            while !is_side(edge) {
                edge = self.next(self.twin(edge));
            }
        }
        if out.corners.len() > start {
            out.close_piece()?;
            watch.tick(out.corners.len() - start)?;
        }
        Ok(())
    }
}
