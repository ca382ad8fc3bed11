//! Hertel and Mehlhorn's merging, done while the triangles are clipped.
//!
//! Behind each edge of the triangulation's front lies a convex face that is still open. A new triangle joins
//! the faces behind two of its sides where it can, so only the diagonals that stay are ever stored.

use crate::kernel::{Point, orient};
use crate::mesh::Subdivision;
use crate::methods::triangles::{FrontEdge, TriangleSink, Triangulator, triangle_count};
use crate::region::Job;
use crate::support::{Fallible, Grow};

pub(super) fn merge_triangles(
    job: Job,
    triangulator: &mut Triangulator,
    faces: &mut Subdivision,
) -> Fallible {
    faces.edges.reset(3 * triangle_count(job)?)?;
    faces.load_boundary(job.boundary)?;
    triangulator.stream(job, &mut Merger { points: &job.boundary.points, faces })
}

/// An edge's tag is the first half-edge of the open face behind it.
struct Merger<'a> {
    points: &'a [Point],
    faces: &'a mut Subdivision,
}

impl Merger<'_> {
    /// Whether no open face lies behind `edge`, which `next` follows.
    #[inline(always)]
    fn is_bare(&self, edge: FrontEdge, next: FrontEdge) -> bool {
        self.faces.next(edge.tag) == next.tag
    }

    /// The corner after the one that `edge` leaves.
    #[inline(always)]
    fn after(&self, edge: u32) -> Point {
        self.points[self.faces.target(edge) as usize]
    }

    #[inline(always)]
    fn before(&self, edge: u32) -> Point {
        self.points[self.faces.origin(self.faces.previous(edge)) as usize]
    }
}

impl TriangleSink for Merger<'_> {
    #[inline(always)]
    fn clip<const ON_ROOF: bool>(&mut self, first: FrontEdge, second: FrontEdge, third: FrontEdge) -> u32 {
        // The vertex just swept is the rightmost, so no angle there can be reflex.
        let [a, b, c] = [first.point, second.point, third.point];
        let (mut tag, mut before_b) = (first.tag, a);
        if !ON_ROOF || !self.is_bare(first, second) {
            before_b = self.before(second.tag);
            if (!ON_ROOF && orient(c, a, self.after(first.tag)) < 0.0) | (orient(before_b, b, c) < 0.0) {
                (tag, before_b) = (self.faces.cut_within_room(first.tag, second.tag), a);
            }
        }
        if (ON_ROOF || !self.is_bare(second, third))
            && (orient(before_b, b, self.after(second.tag)) < 0.0)
                | (ON_ROOF && orient(self.before(third.tag), c, a) < 0.0)
        {
            self.faces.cut_within_room(second.tag, third.tag);
        }
        tag
    }

    #[inline(always)]
    fn bridge(&mut self, from: FrontEdge, to: FrontEdge) -> u32 {
        self.faces.cut_within_room(from.tag, to.tag)
    }
}
