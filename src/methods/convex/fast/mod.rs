//! Few convex pieces, fast.

mod greene;
mod merge;
mod swing;
#[cfg(test)]
mod tests;

use crate::kernel::{Point, orient};
use crate::methods::triangles::{Subdivision, Triangulator};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, release_if_large};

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
        let boundary = job.boundary;
        let reflex: usize = boundary
            .loops()
            .map(|ring| count_reflex(&boundary.points[ring.start as usize..ring.end as usize]))
            .sum();
        job.watch.tick(boundary.len())?;
        // Every reflex vertex needs a diagonal, a diagonal serves two, and Euler's formula counts the pieces.
        out.lower_bound = reflex.div_ceil(2).saturating_add_signed(job.map.euler_characteristic()).max(1);
        if reflex == 0 {
            out.corners.try_extend(0..boundary.len() as u32)?;
            return out.ends.try_extend(boundary.loop_ends.iter().copied());
        }
        let faces = cut(self)?;
        swing::thin_out(job, faces)?;
        faces.write(job.watch, out)?;
        release_if_large(self, boundary.len());
        Ok(())
    }
}

#[inline]
fn count_reflex(ring: &[Point]) -> usize {
    let [.., mut before, mut here] = *ring else { return 0 };
    let mut count = 0;
    for &after in ring {
        count += usize::from(orient(before, here, after) < 0.0);
        (before, here) = (here, after);
    }
    count
}
