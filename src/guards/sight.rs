//! The triangles that a vertex sees whole.

use crate::kernel::orient;
use crate::methods::triangles::Mesh;
use crate::region::Job;
use crate::support::{Fallible, Grow};

/// The rays from the eye that pass into a triangle through one of its sides.
#[derive(Clone, Copy)]
struct Beam {
    /// The side, as a half-edge of the triangle behind it. It runs from left to right as the eye sees it.
    entry: u32,
    /// Vertices on the outermost rays.
    left: u32,
    right: u32,
}

#[derive(Default)]
pub(super) struct Sight {
    /// In the order of the triangles passed, so that a greater reach only adds to what is seen.
    beams: Vec<Beam>,
}

impl Sight {
    /// Appends the triangles at `vertex`, and those that it sees whole among the next `reach` that it sees
    /// into. Returns whether there were no more than that.
    pub fn look(
        &mut self,
        job: Job,
        mesh: &Mesh,
        vertex: u32,
        reach: usize,
        seen: &mut Vec<u32>,
    ) -> Fallible<bool> {
        let eye = job.boundary.point(vertex);
        let turn = |from, to| orient(eye, job.boundary.point(from), job.boundary.point(to));
        self.beams.clear();
        for edge in mesh.fan(vertex) {
            job.watch.tick(1)?;
            seen.try_push(edge / 3)?;
            let far_side = Mesh::next(edge);
            self.pass(mesh, far_side, mesh.origin(Mesh::previous(edge)), mesh.origin(far_side))?;
        }
        for index in 0..reach {
            let Some(&Beam { entry, left, right }) = self.beams.get(index) else { break };
            job.watch.tick(1)?;
            let (right_side, left_side) = (Mesh::next(entry), Mesh::previous(entry));
            let apex = mesh.origin(left_side);
            let (from_right, to_left) = (turn(right, apex), turn(apex, left));
            let is_on_ray = |ray, corner| ray == corner || turn(ray, corner) == 0.0;
            if from_right >= 0.0
                && to_left >= 0.0
                && is_on_ray(left, mesh.origin(entry))
                && is_on_ray(right, mesh.origin(right_side))
            {
                seen.try_push(entry / 3)?;
            }
            if from_right > 0.0 {
                self.pass(mesh, right_side, if to_left > 0.0 { apex } else { left }, right)?;
            }
            if to_left > 0.0 {
                self.pass(mesh, left_side, left, if from_right > 0.0 { apex } else { right })?;
            }
        }
        Ok(self.beams.len() <= reach)
    }

    /// Lets a beam leave a triangle, unless the boundary stops it.
    #[inline]
    fn pass(&mut self, mesh: &Mesh, exit: u32, left: u32, right: u32) -> Fallible {
        mesh.twin(exit).map_or(Ok(()), |entry| self.beams.try_push(Beam { entry, left, right }))
    }
}
