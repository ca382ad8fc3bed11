//! Vertices that together see the whole polygon.
//!
//! The polygon is triangulated, and a set cover chooses vertices until one of them sees all of each triangle.
//! It runs once on all vertices, and once on the rarest colour of a three-colouring, which keeps Fisk's
//! bound of a third of the vertices.

mod seen;
#[cfg(test)]
mod tests;

use crate::graph::Lists;
use crate::graph::colouring::Colouring;
use crate::graph::set_cover::SetCover;
use crate::mesh::{Arrangement, Beam};
use crate::methods::triangles::Triangulator;
use crate::region::Job;
use crate::support::{Fallible, Grow, release_if_large, sort_by_key};

/// The triangles that a round may look into, shared among its candidates. It bounds the memory too.
const MOST_LOOKS: u64 = 1 << 22;
/// What a look costs, with its part of the cover and of later rounds, in steps of the work limit.
const STEPS_PER_LOOK: u64 = 16;
/// Each candidate may look this far past its own triangles, whatever the limit.
const LEAST_REACH: usize = 12;

#[derive(Default)]
pub(crate) struct Guards {
    triangulator: Triangulator,
    colouring: Colouring,
    thinner: Thinner,
    coloured: Vec<u32>,
}

impl Guards {
    /// Replaces `guards` by boundary vertices at distinct points, ordered by x and then y.
    pub fn place(&mut self, job: Job, guards: &mut Vec<u32>) -> Fallible {
        let count = job.boundary.len();
        let mesh = self.triangulator.mesh(job)?;
        self.thinner.triangles.load_triangles(&job.boundary.points, mesh, job.watch)?;
        guards.set_to(0..count as u32)?;
        self.thinner.thin(job, guards)?;

        let neighbours =
            |triangle: u32| (3 * triangle..3 * triangle + 3).filter_map(|edge| Some(mesh.twin(edge)? / 3));
        if let Some(colours) =
            self.colouring.solve(mesh.corners.as_chunks().0, count, neighbours, job.watch)?
        {
            let class =
                |colour: u8| (0..count as u32).filter(move |&vertex| colours[vertex as usize] == colour);
            let rarest = (0..3).min_by_key(|&colour| class(colour).count()).unwrap_or_default();
            self.coloured.set_to(class(rarest))?;
            self.thinner.thin(job, &mut self.coloured)?;
            if self.coloured.len() < guards.len() {
                std::mem::swap(guards, &mut self.coloured);
            }
        }
        release_if_large(self, count);

        // Where rings touch, one guard stands in for all the vertices at its point.
        let place = |&vertex: &u32| job.boundary.point(vertex).sort_key();
        sort_by_key(guards, job.watch, place)?;
        guards.dedup_by_key(|vertex| place(vertex));
        Ok(())
    }
}

#[derive(Default)]
struct Thinner {
    triangles: Arrangement,
    beams: Vec<Beam>,
    /// The triangles that each candidate sees.
    views: Lists,
    cover: SetCover,
    kept: Vec<u32>,
}

impl Thinner {
    /// Keeps few of the candidates, which must include a corner of every triangle. While sight was cut short,
    /// those that are left share the looks again, and so see farther.
    fn thin(&mut self, job: Job, candidates: &mut Vec<u32>) -> Fallible {
        let Self { triangles, beams, views, cover, kept } = self;
        let looks = (job.options.work_limit / STEPS_PER_LOOK).min(MOST_LOOKS) as usize;
        loop {
            let before = candidates.len();
            let reach = (looks / before).max(LEAST_REACH);
            let mut saw_all = true;
            views.clear();
            for &vertex in candidates.iter() {
                saw_all &= seen::list_seen(triangles, vertex, reach, beams, &mut views.items, job.watch)?;
                views.close()?;
            }
            let chosen = cover.solve(views, triangles.edges.len() / 3, job.watch)?;
            kept.set_to(chosen.iter().map(|&index| candidates[index as usize]))?;
            std::mem::swap(candidates, kept);
            if saw_all || 4 * candidates.len() > 3 * before {
                return Ok(());
            }
        }
    }
}
