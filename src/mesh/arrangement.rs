//! A subdivision with its points.

use std::iter::successors;
use std::ops::{Deref, DerefMut};

use super::subdivision::{HalfEdge, Subdivision};
use super::triangles::TriangleMesh;
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, NONE, Watch};

/// Only adjacency gives the region its shape, so it may touch itself at points and along edges.
#[derive(Default)]
pub(crate) struct Arrangement {
    pub points: Vec<Point>,
    /// For each vertex of the boundary, the boundary edge that leaves it.
    pub leaving: Vec<u32>,
    links: Subdivision,
}

impl Deref for Arrangement {
    type Target = Subdivision;

    fn deref(&self) -> &Subdivision {
        &self.links
    }
}

impl DerefMut for Arrangement {
    fn deref_mut(&mut self) -> &mut Subdivision {
        &mut self.links
    }
}

impl Arrangement {
    /// Copies the triangles of `mesh`, on `points`. The half-edges keep their numbers.
    pub fn load_triangles(&mut self, points: &[Point], mesh: &TriangleMesh, watch: &Watch) -> Fallible {
        let count = mesh.edge_count();
        self.points.set_to(points.iter().copied())?;
        self.leaving.set_to(mesh.twins[count as usize..].iter().copied())?;
        self.edges.reset(count as usize)?;
        let triangles = mesh.corners.as_chunks::<3>().0.iter().zip(mesh.twins.as_chunks::<3>().0);
        for ((corners, twins), first) in triangles.zip((0..).step_by(3)) {
            watch.tick(1)?;
            self.edges.extend([(0, 2, 1), (1, 0, 2), (2, 1, 0)].map(|(side, previous, next)| {
                let twin = if twins[side] < count { twins[side] } else { NONE };
                HalfEdge { origin: corners[side], previous: first + previous, next: first + next, twin }
            }));
        }
        Ok(())
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    /// The point that `edge` leaves.
    #[inline]
    pub fn tail(&self, edge: u32) -> Point {
        self.point(self.origin(edge))
    }

    /// The point that `edge` leads to.
    #[inline]
    pub fn head(&self, edge: u32) -> Point {
        self.point(self.target(edge))
    }

    /// Positive when `point` lies left of `edge`, on the side of its face, and zero on its line.
    #[inline(always)]
    pub fn side(&self, edge: u32, point: Point) -> f64 {
        orient(self.tail(edge), self.head(edge), point)
    }

    /// The next vertex along the boundary.
    #[inline]
    pub fn after(&self, vertex: u32) -> u32 {
        self.target(self.leaving[vertex as usize])
    }

    /// The half-edges that share the origin of `first`, counter-clockwise from there.
    #[inline]
    pub fn fan_from(&self, first: u32) -> impl Iterator<Item = u32> {
        successors(Some(first), move |&edge| {
            Some(self.twin(self.previous(edge))).filter(|&later| later != first && later != NONE)
        })
    }

    /// The half-edges that leave a vertex of the boundary, counter-clockwise from its boundary edge.
    #[inline]
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.fan_from(self.leaving[vertex as usize])
    }

    pub fn edge_between(&self, from: u32, to: u32) -> Option<u32> {
        self.fan(from).find(|&edge| self.target(edge) == to)
    }
}
