//! Triangles and monotone pieces on the polygon's own vertices.

mod collect;
mod delaunay;
mod front;
mod monotone;
mod release;
mod shorten;
#[cfg(test)]
pub(crate) mod tests;

use self::front::FrontEdge;
use crate::mesh::{Subdivision, TriangleMesh};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, release_if_large};

/// Everything here but [`Self::monotone`] and [`Self::monotone_faces`] needs a map along x.
#[derive(Default)]
pub(crate) struct Triangulator {
    ring: Vec<FrontEdge>,
    /// The last one made.
    pub mesh: TriangleMesh,
    flipper: delaunay::Flipper,
    faces: Subdivision,
    regulariser: monotone::Regulariser,
}

impl Triangulator {
    pub fn monotone(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.regulariser.cut(job, &mut self.faces)?;
        shorten::shorten(job, &mut self.faces, &mut self.regulariser.diagonals)?;
        self.faces.write(job.watch, out)?;
        release_if_large(self, job.boundary.len());
        out.lower_bound = monotone::lower_bound(job.map);
        Ok(())
    }

    pub fn triangles(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        collect::build_corners(job, &mut self.ring, &mut out.corners)?;
        close_triangles(out)
    }

    pub fn delaunay(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        out.corners.try_extend(self.delaunay_mesh(job)?.corners.iter().copied())?;
        release_if_large(self, job.boundary.len());
        close_triangles(out)
    }

    /// Monotone pieces, to be cut further. Their diagonals are not shortened.
    pub fn monotone_faces(&mut self, job: Job) -> Fallible<&mut Subdivision> {
        self.regulariser.cut(job, &mut self.faces)?;
        Ok(&mut self.faces)
    }

    /// The triangles of [`Self::triangles`], with their neighbours.
    pub fn mesh(&mut self, job: Job) -> Fallible<&TriangleMesh> {
        collect::build_mesh(job, &mut self.ring, &mut self.mesh)?;
        Ok(&self.mesh)
    }

    /// The triangles of [`Self::delaunay`], with their neighbours.
    pub fn delaunay_mesh(&mut self, job: Job) -> Fallible<&TriangleMesh> {
        self.mesh(job)?;
        self.flipper.make_delaunay(&job.boundary.points, &mut self.mesh, job.watch)?;
        Ok(&self.mesh)
    }

    /// Triangles that are nearly as well shaped, for fewer flips.
    pub fn near_delaunay_mesh(&mut self, job: Job) -> Fallible<&TriangleMesh> {
        self.mesh(job)?;
        self.flipper.make_near_delaunay(&job.boundary.points, &mut self.mesh, job.watch)?;
        Ok(&self.mesh)
    }
}

/// Makes a piece of every three corners.
fn close_triangles(out: &mut Pieces) -> Fallible {
    let count = out.corners.len() as u32 / 3;
    // By Euler's formula all triangulations on these vertices have as many.
    out.lower_bound = count as usize;
    out.ends.try_extend((1..count + 1).map(|triangle| 3 * triangle))
}
