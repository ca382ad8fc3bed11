//! A region tiled by convex faces, on its own vertices.

use std::ops::{Deref, Range};

use crate::kernel::Point;
use crate::mesh::{Arrangement, HalfEdge, TriangleMesh};
use crate::pieces::Pieces;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// An arrangement whose faces are numbered. The half-edges of each lie together, in order.
#[derive(Default)]
pub(super) struct Decomposition {
    map: Arrangement,
    /// For each vertex, the previous one along the boundary.
    pub before: Vec<u32>,
    /// Whether each vertex is reflex.
    pub is_notch: Vec<bool>,
    /// For each half-edge.
    pub face_of: Vec<u32>,
    face_ends: Vec<u32>,
    /// For each vertex of an extract, the vertex of the parent that it was taken from.
    sources: Vec<u32>,
    /// Scratch: lists of edges by their lesser end.
    heads: Vec<u32>,
    links: Vec<u32>,
    /// Scratch: for each vertex, the lesser end and the number of the last edge seen to reach it.
    arrivals: Vec<[u32; 2]>,
    /// Scratch: what is added to the number of an edge of each face of the parent, to give that in an extract.
    shifts: Vec<u32>,
}

impl Deref for Decomposition {
    type Target = Arrangement;

    fn deref(&self) -> &Arrangement {
        &self.map
    }
}

impl Decomposition {
    pub fn face_count(&self) -> usize {
        self.face_ends.len()
    }

    /// The pieces of any partition less its diagonals.
    pub fn euler_characteristic(&self) -> isize {
        self.face_count() as isize - ((self.edges.len() - self.len()) / 2) as isize
    }

    /// Whether a connected region has holes.
    pub fn has_holes(&self) -> bool {
        self.euler_characteristic() < 1
    }

    #[inline]
    pub fn edges_of(&self, face: u32) -> Range<u32> {
        face.checked_sub(1).map_or(0, |before| self.face_ends[before as usize])..self.face_ends[face as usize]
    }

    pub fn notches(&self) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(|&vertex| self.is_notch[vertex as usize])
    }

    /// Takes `pieces`, which tile a region on `points`, as the faces.
    pub fn load_pieces(&mut self, points: &[Point], pieces: &Pieces, watch: &Watch) -> Fallible {
        self.map.points.set_to(points.iter().copied())?;
        self.set_faces(pieces, watch)
    }

    /// The same for pieces that may leave gaps. They can then only be extracted and written.
    pub fn load_some_pieces(&mut self, points: &[Point], pieces: &Pieces, watch: &Watch) -> Fallible {
        self.map.points.set_to(points.iter().copied())?;
        self.link_faces(pieces, watch)
    }

    /// Takes the triangles of `mesh`, which tile a region on `points`, as the faces.
    pub fn load_triangles(&mut self, points: &[Point], mesh: &TriangleMesh, watch: &Watch) -> Fallible {
        self.map.load_triangles(points, mesh, watch)?;
        self.face_of.set_to((0..mesh.edge_count()).map(|edge| edge / 3))?;
        self.face_ends.set_to((0..mesh.edge_count() / 3).map(|face| 3 * face + 3))?;
        self.find_notches(watch)
    }

    /// Replaces the faces by another partition of the same region.
    pub fn set_faces(&mut self, pieces: &Pieces, watch: &Watch) -> Fallible {
        self.link_faces(pieces, watch)?;
        if self.leaving.contains(&NONE) { Err(Stop::Internal) } else { self.find_notches(watch) }
    }

    fn link_faces(&mut self, pieces: &Pieces, watch: &Watch) -> Fallible {
        self.clear_faces(pieces.len(), pieces.corners.len())?;
        self.links.reset(pieces.corners.len())?;
        self.heads.refill(self.len(), NONE)?;
        for corners in pieces.iter() {
            watch.tick(1)?;
            let (first, mut origin) = (self.edge_count(), corners[corners.len() - 1]);
            for (edge, &target) in (first..).zip(corners) {
                // `twin` holds the greater end until the edges are paired.
                self.push_edge(origin, origin.max(target));
                self.links.push(std::mem::replace(&mut self.heads[origin.min(target) as usize], edge));
                origin = target;
            }
            self.close_face(first);
        }
        self.pair_edges(watch)
    }

    fn clear_faces(&mut self, faces: usize, edges: usize) -> Fallible {
        self.face_ends.reset(faces)?;
        self.face_of.reset(edges)?;
        self.map.edges.reset(edges)
    }

    #[inline]
    fn push_edge(&mut self, origin: u32, twin: u32) {
        let edge = self.edge_count();
        self.map.edges.push(HalfEdge { origin, previous: edge.wrapping_sub(1), next: edge + 1, twin });
        self.face_of.push(self.face_count() as u32);
    }

    /// Makes a face of the edges from `first` on.
    #[inline]
    fn close_face(&mut self, first: u32) {
        let end = self.edge_count();
        self.map.link(end - 1, first);
        self.face_ends.push(end);
    }

    /// Joins the edges that have the same two ends. The others are the boundary.
    fn pair_edges(&mut self, watch: &Watch) -> Fallible {
        let Self { map, heads, links, arrivals, .. } = self;
        arrivals.refill(heads.len(), [NONE; 2])?;
        for (lesser, &head) in (0..).zip(&*heads) {
            watch.tick(1)?;
            let mut edge = head;
            while edge != NONE {
                let greater = std::mem::replace(&mut map.edges[edge as usize].twin, NONE);
                let [from, twin] = std::mem::replace(&mut arrivals[greater as usize], [lesser, edge]);
                if from == lesser {
                    map.edges[edge as usize].twin = twin;
                    map.edges[twin as usize].twin = edge;
                }
                edge = links[edge as usize];
            }
        }
        map.leaving.refill(heads.len(), NONE)?;
        for edge in 0..map.edge_count() {
            if let HalfEdge { origin, twin: NONE, .. } = map.edges[edge as usize] {
                map.leaving[origin as usize] = edge;
            }
        }
        Ok(())
    }

    /// Fills `before` and `is_notch`.
    fn find_notches(&mut self, watch: &Watch) -> Fallible {
        let Self { map, before, is_notch, .. } = self;
        is_notch.refill(map.len(), false)?;
        before.refill(map.len(), NONE)?;
        for (previous, &edge) in (0..).zip(&map.leaving) {
            watch.tick(1)?;
            let vertex = map.target(edge) as usize;
            is_notch[vertex] = map.side(map.leaving[vertex], map.point(previous)) < 0.0;
            before[vertex] = previous;
        }
        Ok(())
    }

    /// Copies `faces` of `parent`. The diagonals between them that are `open`, which both sides must agree on,
    /// stay diagonals; the others become boundary. The vertices of each loop are numbered in order.
    pub fn extract(&mut self, parent: &Self, faces: &[u32], open: &[bool], watch: &Watch) -> Fallible {
        self.copy_faces(parent, faces, open, watch)?;
        let Self { map, sources, face_of, .. } = self;
        map.points.reset(face_of.len())?;
        map.leaving.reset(face_of.len())?;
        sources.reset(face_of.len())?;
        // Until an edge's origin is numbered, it is the complement of the parent's vertex.
        for mut edge in 0..map.edge_count() {
            while map.twin(edge) == NONE && map.target(edge) > i32::MAX as u32 {
                watch.tick(1)?;
                let (source, vertex, mut arriving) = (!map.target(edge), map.len() as u32, edge);
                while arriving != NONE {
                    edge = map.next(arriving);
                    map.edges[edge as usize].origin = vertex;
                    arriving = map.twin(edge);
                }
                sources.push(source);
                map.points.push(parent.point(source));
                map.leaving.push(edge);
            }
        }
        self.find_notches(watch)
    }

    fn copy_faces(&mut self, parent: &Self, faces: &[u32], open: &[bool], watch: &Watch) -> Fallible {
        if self.shifts.len() < parent.face_count() {
            self.shifts.refill(parent.face_count(), 0)?;
        }
        let mut count = 0u32;
        for &face in faces {
            self.shifts[face as usize] = count.wrapping_sub(parent.edges_of(face).start);
            count += parent.edges_of(face).len() as u32;
        }
        self.clear_faces(faces.len(), count as usize)?;
        for &face in faces {
            watch.tick(1)?;
            let first = self.edge_count();
            for edge in parent.edges_of(face) {
                let moved =
                    |twin: u32| twin.wrapping_add(self.shifts[parent.face_of[twin as usize] as usize]);
                let twin = if open[edge as usize] { moved(parent.twin(edge)) } else { NONE };
                self.push_edge(!parent.origin(edge), twin);
            }
            self.close_face(first);
        }
        Ok(())
    }

    /// Appends a face to `out`.
    pub fn write_face(&self, face: u32, out: &mut Pieces) -> Fallible {
        out.corners.try_extend(self.edges_of(face).map(|edge| self.target(edge)))?;
        out.close_piece()
    }

    pub fn write(&self, out: &mut Pieces) -> Fallible {
        (0..self.face_count() as u32).try_for_each(|face| self.write_face(face, out))
    }

    /// Gives the corners of `out`, from the `first` on, the numbers that they have in the parent.
    pub fn renumber(&self, out: &mut Pieces, first: usize) {
        for corner in &mut out.corners[first..] {
            *corner = self.sources[*corner as usize];
        }
    }
}
