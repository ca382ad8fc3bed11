//! Few convex pieces, fast.

mod greene;
mod merge;
mod swing;
#[cfg(test)]
mod tests;

use super::cost::Gauge;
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
    merger: merge::Merger,
    faces: Subdivision,
    sweeper: greene::Sweeper,
    gauge: Gauge,
}

impl FastConvex {
    pub fn merge_triangles(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.merge_for_width(job, job.options.sliver_width, out)
    }

    /// The same with another sliver width than the caller's.
    pub fn merge_for_width(&mut self, job: Job, sliver_width: f64, out: &mut Pieces) -> Fallible {
        let notches = self.merger.find_notches(job)?;
        self.partition(job, notches, out, |Self { triangulator, merger, faces, gauge, .. }| {
            triangulator.near_delaunay_mesh(job)?;
            merger.merge(job, &mut triangulator.mesh, faces)?;
            release_if_large(triangulator, job.boundary.len());
            release_if_large(merger, job.boundary.len());
            swing::shorten_all(job, faces, 1)?;
            if sliver_width > 0.0 {
                gauge.sliver_width = sliver_width;
                swing::widen_slivers(job, faces, gauge)?;
            }
            Ok(faces)
        })
    }

    /// Replaces `pieces` by the convex `faces` of the polygon, with each diagonal swung to where it is shortest.
    pub fn shorten(&mut self, job: Job, faces: &Subdivision, pieces: &mut Pieces) -> Fallible {
        self.faces.load_sorted(faces, job.boundary.len(), &mut pieces.corners, job.watch)?;
        swing::shorten_all(job, &mut self.faces, swing::LONGEST_SWING)?;
        pieces.corners.clear();
        pieces.ends.clear();
        self.faces.write(job.watch, pieces)?;
        release_if_large(self, job.boundary.len());
        Ok(())
    }

    pub fn sweep(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.partition(job, count_notches(job)?, out, |Self { triangulator, sweeper, .. }| {
            let faces = triangulator.monotone_faces(job)?;
            sweeper.cut(job, faces)?;
            swing::thin_out(job, faces)?;
            Ok(faces)
        })
    }

    /// `cut` gives convex faces.
    #[inline]
    fn partition(
        &mut self,
        job: Job,
        notches: usize,
        out: &mut Pieces,
        cut: impl FnOnce(&mut Self) -> Fallible<&mut Subdivision>,
    ) -> Fallible {
        out.lower_bound = two_notches_a_cut(job, notches);
        if notches == 0 {
            return out.write_loops(&job.boundary.loop_ends);
        }
        cut(self)?.write(job.watch, out)?;
        release_if_large(self, job.boundary.len());
        Ok(())
    }
}
