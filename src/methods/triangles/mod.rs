//! Triangles and monotone pieces on the polygon's own vertices.

mod delaunay;
mod front;
mod mesh;
mod monotone;
mod release;
mod subdivision;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use front::{Edge, Sink, triangle_count};
pub(crate) use mesh::Mesh;
pub(crate) use subdivision::Subdivision;

use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, release_if_large};

/// Everything here but [`Self::monotone`] and [`Self::monotone_faces`] needs a map along x.
#[derive(Default)]
pub(crate) struct Triangulator {
    ring: Vec<Edge>,
    mesh: Mesh,
    flipper: delaunay::Flipper,
    faces: Subdivision,
    cutter: monotone::Cutter,
}

impl Triangulator {
    pub fn monotone(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.monotone_faces(job)?.write(job.watch, out)?;
        release_if_large(self, job.boundary.len());
        out.lower_bound = monotone::lower_bound(job.map);
        Ok(())
    }

    pub fn triangles(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        mesh::build_corners(job, &mut self.ring, &mut out.corners)?;
        close_triangles(out)
    }

    pub fn delaunay(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        out.corners.try_extend(self.delaunay_mesh(job)?.corners.iter().copied())?;
        release_if_large(self, job.boundary.len());
        close_triangles(out)
    }

    /// The pieces of [`Self::monotone`], to be cut further.
    pub fn monotone_faces(&mut self, job: Job) -> Fallible<&mut Subdivision> {
        self.cutter.cut(job, &mut self.faces)?;
        Ok(&mut self.faces)
    }

    /// The triangles of [`Self::triangles`], with their neighbours.
    pub fn mesh(&mut self, job: Job) -> Fallible<&Mesh> {
        self.mesh.build(job, &mut self.ring)?;
        Ok(&self.mesh)
    }

    /// The triangles of [`Self::delaunay`], with their neighbours.
    pub fn delaunay_mesh(&mut self, job: Job) -> Fallible<&Mesh> {
        self.mesh(job)?;
        self.flipper.make_delaunay(&job.boundary.points, &mut self.mesh, job.watch)?;
        Ok(&self.mesh)
    }

    /// Gives the triangles of [`Self::triangles`] to `sink`, one at a time.
    #[inline]
    pub fn stream(&mut self, job: Job, sink: &mut impl Sink) -> Fallible {
        front::triangulate(job, &mut self.ring, sink)
    }
}

/// Makes a piece of every three corners.
fn close_triangles(out: &mut Pieces) -> Fallible {
    let count = out.corners.len() as u32 / 3;
    // By Euler's formula all triangulations on these vertices have as many.
    out.lower_bound = count as usize;
    out.ends.try_extend((1..count + 1).map(|triangle| 3 * triangle))
}
