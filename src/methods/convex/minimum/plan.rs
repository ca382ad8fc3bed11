//! A region tiled by convex cells that know their neighbours.

use std::ops::Range;

use crate::kernel::{Point, orient};
use crate::methods::triangles::Mesh;
use crate::pieces::Pieces;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// One side of a wall or of a diagonal, with its cell on the left.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub to: u32,
    /// The following edge of the same cell.
    pub next: u32,
    /// The other side of a diagonal. A wall has `NONE`.
    pub twin: u32,
    pub cell: u32,
}

/// A convex partition of a region on the region's own vertices.
///
/// Only adjacency gives the region its shape, so it may touch itself at points and along walls.
#[derive(Default)]
pub(super) struct Plan {
    pub points: Vec<Point>,
    /// The edges of each cell lie together, in order.
    pub edges: Vec<Edge>,
    /// For each vertex, the wall that leaves it.
    pub leaving: Vec<u32>,
    /// For each vertex, the previous one along the walls.
    pub before: Vec<u32>,
    /// Whether each vertex is reflex.
    pub is_notch: Vec<bool>,
    /// For each vertex of an extract, the vertex of the plan that it was taken from.
    pub origins: Vec<u32>,
    cell_ends: Vec<u32>,
    /// Scratch: lists of edges by their lesser end.
    heads: Vec<u32>,
    links: Vec<u32>,
    /// Scratch: for each vertex, the lesser end and the number of the last edge seen to reach it.
    arrivals: Vec<[u32; 2]>,
    /// Scratch: where each cell of the parent begins in an extract.
    places: Vec<u32>,
}

impl Plan {
    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn cell_count(&self) -> usize {
        self.cell_ends.len()
    }

    /// The holes of a connected plan.
    pub fn hole_count(&self) -> usize {
        (self.edges.len() - self.len()) / 2 + 1 - self.cell_count()
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    #[inline]
    pub fn edge(&self, edge: u32) -> Edge {
        self.edges[edge as usize]
    }

    /// The next vertex along the walls.
    #[inline]
    pub fn after(&self, vertex: u32) -> u32 {
        self.edge(self.leaving[vertex as usize]).to
    }

    #[inline]
    pub fn edges_of(&self, cell: u32) -> Range<u32> {
        cell.checked_sub(1).map_or(0, |before| self.cell_ends[before as usize])..self.cell_ends[cell as usize]
    }

    /// The edge before this one in its cell.
    pub fn previous(&self, edge: u32) -> u32 {
        let cell = self.edges_of(self.edge(edge).cell);
        if edge == cell.start { cell.end - 1 } else { edge - 1 }
    }

    /// The edges that leave a vertex, counter-clockwise from its wall.
    pub fn edges_leaving(&self, vertex: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self.leaving[vertex as usize]), |&edge| {
            Some(self.edge(self.previous(edge)).twin).filter(|&twin| twin != NONE)
        })
    }

    pub fn edge_between(&self, from: u32, to: u32) -> Option<u32> {
        self.edges_leaving(from).find(|&edge| self.edge(edge).to == to)
    }

    /// The vertices of each loop of an extract.
    pub fn loops(&self) -> impl Iterator<Item = Range<u32>> {
        (0..self.len() as u32).filter(|&last| self.after(last) < last).map(|last| self.after(last)..last + 1)
    }

    pub fn notches(&self) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(|&vertex| self.is_notch[vertex as usize])
    }

    /// Takes `pieces`, which tile a region on `points`, as the cells.
    pub fn assemble(&mut self, points: &[Point], pieces: &Pieces, watch: &Watch) -> Fallible {
        self.points.clear();
        self.points.try_extend(points.iter().copied())?;
        self.set_cells(pieces, watch)
    }

    /// Takes the triangles of `mesh`, which tile a region on `points`, as the cells.
    pub fn load_mesh(&mut self, points: &[Point], mesh: &Mesh, watch: &Watch) -> Fallible {
        self.points.clear();
        self.points.try_extend(points.iter().copied())?;
        self.cell_ends.clear();
        self.cell_ends.try_extend((0..mesh.edge_count() / 3).map(|cell| 3 * cell + 3))?;
        self.edges.clear();
        self.edges.try_extend((0..mesh.edge_count()).map(|edge| {
            let next = Mesh::next(edge);
            Edge { to: mesh.origin(next), next, twin: mesh.twin(edge).unwrap_or(NONE), cell: edge / 3 }
        }))?;
        self.find_walls(watch)
    }

    /// Replaces the cells by another partition of the same region.
    pub fn set_cells(&mut self, pieces: &Pieces, watch: &Watch) -> Fallible {
        self.cell_ends.clear();
        self.cell_ends.try_extend(pieces.ends.iter().copied())?;
        self.edges.reset(pieces.corners.len())?;
        self.links.reset(pieces.corners.len())?;
        self.heads.refill(self.len(), NONE)?;
        for (cell, corners) in pieces.iter().enumerate() {
            watch.tick(1)?;
            let (first, mut from) = (self.edges.len(), corners[corners.len() - 1]);
            for (index, &to) in corners.iter().enumerate() {
                let next = if index + 1 == corners.len() { first } else { first + index + 1 };
                // `twin` holds the greater end until the edges are paired.
                self.edges.push(Edge { to, next: next as u32, twin: from.max(to), cell: cell as u32 });
                let head = &mut self.heads[from.min(to) as usize];
                self.links.push(std::mem::replace(head, (first + index) as u32));
                from = to;
            }
        }
        self.pair_edges(watch)?;
        self.find_walls(watch)
    }

    /// Joins the edges that have the same two ends.
    fn pair_edges(&mut self, watch: &Watch) -> Fallible {
        self.arrivals.refill(self.len(), [NONE; 2])?;
        for (lesser, &head) in (0..).zip(&self.heads) {
            watch.tick(1)?;
            let mut edge = head;
            while edge != NONE {
                let greater = std::mem::replace(&mut self.edges[edge as usize].twin, NONE);
                let [from, twin] = std::mem::replace(&mut self.arrivals[greater as usize], [lesser, edge]);
                if from == lesser {
                    self.edges[edge as usize].twin = twin;
                    self.edges[twin as usize].twin = edge;
                }
                edge = self.links[edge as usize];
            }
        }
        Ok(())
    }

    /// Fills `leaving`, `before` and `is_notch`.
    fn find_walls(&mut self, watch: &Watch) -> Fallible {
        self.leaving.refill(self.len(), NONE)?;
        for edge in &self.edges {
            if self.edge(edge.next).twin == NONE {
                self.leaving[edge.to as usize] = edge.next;
            }
        }
        if self.leaving.contains(&NONE) {
            return Err(Stop::Internal);
        }
        self.is_notch.refill(self.len(), false)?;
        self.before.refill(self.len(), NONE)?;
        for before in 0..self.len() as u32 {
            watch.tick(1)?;
            let vertex = self.after(before);
            let turn = orient(self.point(before), self.point(vertex), self.point(self.after(vertex)));
            self.is_notch[vertex as usize] = turn < 0.0;
            self.before[vertex as usize] = before;
        }
        Ok(())
    }

    /// Copies `cells` of `parent`. The diagonals between them that are `open`, which both sides must agree
    /// on, stay diagonals; the others become walls. The vertices of each loop are numbered in order.
    pub fn extract(&mut self, parent: &Plan, cells: &[u32], open: &[bool], watch: &Watch) -> Fallible {
        self.copy_cells(parent, cells, open, watch)?;
        self.points.reset(self.edges.len())?;
        self.origins.reset(self.edges.len())?;
        // Until an edge's end is numbered, `to` is the complement of the parent's vertex.
        for start in 0..self.edges.len() as u32 {
            let mut wall = start;
            while self.edge(wall).twin == NONE && self.edge(wall).to > i32::MAX as u32 {
                watch.tick(1)?;
                let (origin, vertex) = (!self.edge(wall).to, self.len() as u32);
                self.origins.push(origin);
                self.points.push(parent.point(origin));
                let mut arriving = wall;
                while arriving != NONE {
                    self.edges[arriving as usize].to = vertex;
                    wall = self.edge(arriving).next;
                    arriving = self.edge(wall).twin;
                }
            }
        }
        self.find_walls(watch)
    }

    fn copy_cells(&mut self, parent: &Plan, cells: &[u32], open: &[bool], watch: &Watch) -> Fallible {
        if self.places.len() < parent.cell_count() {
            self.places.refill(parent.cell_count(), 0)?;
        }
        self.cell_ends.reset(cells.len())?;
        let mut end = 0;
        for &cell in cells {
            self.places[cell as usize] = end;
            end += parent.edges_of(cell).len() as u32;
            self.cell_ends.push(end);
        }
        self.edges.reset(end as usize)?;
        let moved = |edge: u32| {
            let cell = parent.edge(edge).cell;
            edge - parent.edges_of(cell).start + self.places[cell as usize]
        };
        for (cell, &original) in (0..).zip(cells) {
            watch.tick(1)?;
            self.edges.extend(parent.edges_of(original).map(|edge| {
                let Edge { to, next, twin, .. } = parent.edge(edge);
                let twin = if open[edge as usize] { moved(twin) } else { NONE };
                Edge { to: !to, next: moved(next), twin, cell }
            }));
        }
        Ok(())
    }

    /// Appends the cells to `out`.
    pub fn write(&self, out: &mut Pieces) -> Fallible {
        let before = out.corners.len() as u32;
        out.corners.try_extend(self.edges.iter().map(|edge| edge.to))?;
        out.ends.try_extend(self.cell_ends.iter().map(|end| before + end))
    }

    /// Gives the corners of `out`, from the `first` on, the numbers that they have in the parent.
    pub fn renumber(&self, out: &mut Pieces, first: usize) {
        for corner in &mut out.corners[first..] {
            *corner = self.origins[*corner as usize];
        }
    }
}
