//! The cuts that have been laid, and the pieces between them.

use std::ops::Range;

use super::channel::Knot;
use super::faces::{Faces, Spoke};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow};

/// Cut `c` has the spokes `2 * c` and `2 * c + 1`.
#[derive(Default)]
pub(super) struct Cuts {
    faces: Faces,
    /// The added points between the ends of each cut.
    bends: Vec<Range<u32>>,
}

impl Cuts {
    pub fn clear(&mut self) {
        self.faces.spokes.clear();
        self.bends.clear();
    }

    #[inline]
    pub fn add(&mut self, spokes: [Spoke; 2], bends: Range<u32>) -> Fallible {
        self.bends.try_push(bends)?;
        self.faces.spokes.try_extend(spokes)
    }

    /// The spoke at a cut's end on the boundary. A point inside an edge is added to the pieces.
    #[inline]
    pub fn spoke_at(job: Job, Knot { point, vertex }: Knot, out: &mut Pieces) -> Fallible<Spoke> {
        Ok(if job.boundary.point(vertex) == point {
            Spoke::at(vertex)
        } else {
            Spoke::on_edge(vertex, 1, out.add_point(point)?)
        })
    }

    pub fn trace_pieces(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        let Self { faces, bends } = self;
        let heading = |spokes: &[Spoke], spoke: u32| {
            let mut bends = bends[spoke as usize / 2].clone();
            let near = if spoke.is_multiple_of(2) { bends.next() } else { bends.next_back() };
            out.point(&job.boundary.points, near.unwrap_or(spokes[spoke as usize ^ 1].corner))
        };
        faces.link(job.boundary, |corner| out.point(&job.boundary.points, corner), heading, job.watch)?;
        faces.trace_all(job.boundary, out, job.watch, |spoke, out| {
            let bends = bends[spoke as usize / 2].clone();
            if spoke.is_multiple_of(2) {
                out.corners.try_extend(bends)?
            } else {
                out.corners.try_extend(bends.rev())?
            }
            Ok(spoke ^ 1)
        })
    }
}
