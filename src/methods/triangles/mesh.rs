//! Triangles that know their neighbours.

use super::front::{Edge, Sink, most_bridges, triangle_count, triangulate};
use crate::region::Job;
use crate::support::{Fallible, Grow, Stop};

/// A triangulation as half-edges. Triangle `t` has the half-edges `3t` to `3t + 2`, counter-clockwise.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    /// The boundary vertex that each half-edge leaves.
    pub corners: Vec<u32>,
    /// Pairs each half-edge with its opposite. The outside of the boundary edge that leaves vertex `v`
    /// counts as half-edge `corners.len() + v`, so that every edge has two sides.
    pub twins: Vec<u32>,
}

impl Mesh {
    pub(super) fn build(&mut self, job: Job, ring: &mut Vec<Edge>) -> Fallible {
        let corners = Corners::new(job, &mut self.corners)?;
        let first_bridge = 3 * corners.triangles.len() + job.boundary.len();
        self.twins.refill(first_bridge + 2 * most_bridges(job), 0)?;
        let mut sink = Neighbours { corners, twins: &mut self.twins, next_bridge: first_bridge as u32 };
        triangulate(job, ring, &mut sink)?;
        for bridge in (first_bridge..sink.next_bridge as usize).step_by(2) {
            join(sink.twins, sink.twins[bridge], sink.twins[bridge + 1]);
        }
        sink.corners.finish()?;
        self.twins.truncate(first_bridge);
        Ok(())
    }

    /// The number of half-edges in triangles.
    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.corners.len() as u32
    }

    #[inline]
    pub fn next(edge: u32) -> u32 {
        if edge % 3 == 2 { edge - 2 } else { edge + 1 }
    }

    #[inline]
    pub fn previous(edge: u32) -> u32 {
        if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.corners[edge as usize]
    }

    /// The same edge in the neighbouring triangle, or `None` on the boundary.
    #[inline]
    pub fn twin(&self, edge: u32) -> Option<u32> {
        Some(self.twins[edge as usize]).filter(|&twin| twin < self.edge_count())
    }

    /// The half-edges that leave `vertex`, counter-clockwise from its boundary edge.
    #[inline]
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let first = self.twins[self.corners.len() + vertex as usize];
        std::iter::successors(Some(first), |&edge| self.twin(Self::previous(edge)))
    }
}

/// Makes two half-edges each other's twin.
#[inline(always)]
pub(super) fn join(twins: &mut [u32], edge: u32, twin: u32) {
    twins[edge as usize] = twin;
    twins[twin as usize] = edge;
}

/// Replaces `corners` by those of the triangles, and spares the work on neighbours.
pub(super) fn build_corners(job: Job, ring: &mut Vec<Edge>, corners: &mut Vec<u32>) -> Fallible {
    let mut sink = Corners::new(job, corners)?;
    triangulate(job, ring, &mut sink)?;
    sink.finish()
}

/// Writes each triangle with the vertex just swept as its last corner.
struct Corners<'a> {
    triangles: &'a mut [[u32; 3]],
    written: usize,
}

impl<'a> Corners<'a> {
    #[inline]
    fn new(job: Job, corners: &'a mut Vec<u32>) -> Fallible<Self> {
        corners.refill(3 * triangle_count(job)?, 0)?;
        Ok(Self { triangles: corners.as_chunks_mut().0, written: 0 })
    }

    fn finish(self) -> Fallible {
        if self.written == self.triangles.len() { Ok(()) } else { Err(Stop::Internal) }
    }
}

impl Sink for Corners<'_> {
    #[inline(always)]
    fn clip<const ON_ROOF: bool>(&mut self, first: Edge, second: Edge, third: Edge) -> u32 {
        if let Some(triangle) = self.triangles.get_mut(self.written) {
            let [a, b, c] = [first.vertex, second.vertex, third.vertex];
            *triangle = if ON_ROOF { [b, c, a] } else { [a, b, c] };
        }
        self.written += 1;
        0
    }
}

/// An edge's tag is the half-edge on its other side. A bridge has spare numbers until both sides are known.
struct Neighbours<'a> {
    corners: Corners<'a>,
    twins: &'a mut [u32],
    next_bridge: u32,
}

impl Sink for Neighbours<'_> {
    #[inline(always)]
    fn boundary_tag(&self, vertex: u32) -> u32 {
        3 * self.corners.triangles.len() as u32 + vertex
    }

    #[inline(always)]
    fn clip<const ON_ROOF: bool>(&mut self, first: Edge, second: Edge, third: Edge) -> u32 {
        let start = 3 * self.corners.written as u32;
        self.corners.clip::<ON_ROOF>(first, second, third);
        let sides = if ON_ROOF { [2, 0, 1] } else { [0, 1, 2] };
        join(self.twins, start + sides[0], first.tag);
        join(self.twins, start + sides[1], second.tag);
        start + sides[2]
    }

    #[inline(always)]
    fn bridge(&mut self, _from: Edge, _to: Edge) -> u32 {
        self.next_bridge += 2;
        self.next_bridge - 2
    }

    #[inline(always)]
    fn close(&mut self, boundary: Edge, side: Edge) {
        join(self.twins, boundary.tag, side.tag);
    }
}
