//! Few convex pieces, fast.

mod greene;
mod merge;
mod swing;
#[cfg(test)]
mod tests;

use super::notch::{count_notches, two_notches_a_cut};
use crate::mesh::Subdivision;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, release_if_large};

/// Both methods end with no diagonal that could be removed. Each diagonal is then needed by a reflex vertex,
/// and no vertex needs more than two, which keeps the count within 4 times the minimum without holes.
#[derive(Default)]
pub(crate) struct FastConvex {
    triangulator: Triangulator,
    faces: Subdivision,
    sweeper: greene::Sweeper,
}

impl FastConvex {
    pub fn merge_triangles(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.partition(job, out, |Self { triangulator, faces, .. }| {
            merge::merge_triangles(job, triangulator, faces)?;
            Ok(faces)
        })
    }

    pub fn sweep(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.partition(job, out, |Self { triangulator, sweeper, .. }| {
            let faces = triangulator.monotone_faces(job)?;
            sweeper.cut(job, faces)?;
            Ok(faces)
        })
    }

    /// `cut` gives convex faces.
    #[inline]
    fn partition(
        &mut self,
        job: Job,
        out: &mut Pieces,
        cut: impl FnOnce(&mut Self) -> Fallible<&mut Subdivision>,
    ) -> Fallible {
        let notches = count_notches(job)?;
        out.lower_bound = two_notches_a_cut(job, notches);
        if notches == 0 {
            return out.write_loops(&job.boundary.loop_ends);
        }
        let faces = cut(self)?;
        swing::thin_out(job, faces)?;
        faces.write(job.watch, out)?;
        release_if_large(self, job.boundary.len());
        Ok(())
    }
}
