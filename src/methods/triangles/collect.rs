//! Stores the triangles as they are clipped.

use super::front::{FrontEdge, TriangleSink, most_bridges, triangle_count, triangulate};
use crate::mesh::{TriangleMesh, join};
use crate::region::Job;
use crate::support::{Fallible, Grow, Stop};

pub(super) fn build_mesh(job: Job, ring: &mut Vec<FrontEdge>, mesh: &mut TriangleMesh) -> Fallible {
    let corners = Corners::new(job, &mut mesh.corners)?;
    let first_bridge = 3 * corners.triangles.len() + job.boundary.len();
    mesh.twins.refill(first_bridge + 2 * most_bridges(job), 0)?;
    let mut sink = Twins { corners, twins: &mut mesh.twins, next_bridge: first_bridge as u32 };
    triangulate(job, ring, &mut sink)?;
    for bridge in (first_bridge..sink.next_bridge as usize).step_by(2) {
        join(sink.twins, sink.twins[bridge], sink.twins[bridge + 1]);
    }
    sink.corners.finish()?;
    mesh.twins.truncate(first_bridge);
    Ok(())
}

/// Replaces `corners` by those of the triangles, and spares the work on neighbours.
pub(super) fn build_corners(job: Job, ring: &mut Vec<FrontEdge>, corners: &mut Vec<u32>) -> Fallible {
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

impl TriangleSink for Corners<'_> {
    #[inline(always)]
    fn clip<const ON_ROOF: bool>(&mut self, first: FrontEdge, second: FrontEdge, third: FrontEdge) -> u32 {
        if let Some(triangle) = self.triangles.get_mut(self.written) {
            let [a, b, c] = [first.vertex, second.vertex, third.vertex];
            *triangle = if ON_ROOF { [b, c, a] } else { [a, b, c] };
        }
        self.written += 1;
        0
    }
}

/// An edge's tag is the half-edge on its other side. A bridge has spare numbers until both sides are known.
struct Twins<'a> {
    corners: Corners<'a>,
    twins: &'a mut [u32],
    next_bridge: u32,
}

impl TriangleSink for Twins<'_> {
    #[inline(always)]
    fn boundary_tag(&self, vertex: u32) -> u32 {
        3 * self.corners.triangles.len() as u32 + vertex
    }

    #[inline(always)]
    fn clip<const ON_ROOF: bool>(&mut self, first: FrontEdge, second: FrontEdge, third: FrontEdge) -> u32 {
        let start = 3 * self.corners.written as u32;
        self.corners.clip::<ON_ROOF>(first, second, third);
        let sides = if ON_ROOF { [2, 0, 1] } else { [0, 1, 2] };
        join(self.twins, start + sides[0], first.tag);
        join(self.twins, start + sides[1], second.tag);
        start + sides[2]
    }

    #[inline(always)]
    fn bridge(&mut self, _from: FrontEdge, _to: FrontEdge) -> u32 {
        self.next_bridge += 2;
        self.next_bridge - 2
    }

    #[inline(always)]
    fn close(&mut self, boundary: FrontEdge, side: FrontEdge) {
        join(self.twins, boundary.tag, side.tag);
    }
}
