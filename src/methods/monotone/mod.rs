//! The fewest monotone pieces, after Wei, Joneja and Mount, "Optimal uniformly monotone partitioning of
//! polygons with holes".
//!
//! `cover` finds the fewest paths through the cells. `route` then lays a cut between each two neighbours, with
//! `short` for the paths that end, or `compact` keeps the paths in linear space. `direction` searches over all scan directions.

mod channel;
mod compact;
mod cover;
mod cuts;
mod direct;
mod direction;
mod faces;
mod fairing;
mod guess;
mod lanes;
mod minimum_link;
mod route;
mod short;
#[cfg(test)]
mod tests;

pub(crate) use compact::Compact;
use cover::PathCover;
pub(crate) use direction::DirectionSearch;
use route::Router;

use super::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Stop};

/// Beyond this many added points for each vertex, a partition stays in its linear-size form.
const POINTS_PER_VERTEX: usize = 16;

/// The most corners that the pieces of one polygon may have when they are stored flat.
fn most_flat_points(vertices: usize) -> usize {
    (POINTS_PER_VERTEX * vertices).max(1 << 24)
}

#[derive(Default)]
pub(crate) struct FewestMonotone {
    cover: PathCover,
    router: Router,
}

impl FewestMonotone {
    /// Writes the lower bound, and either writes the pieces or returns their linear-size form.
    pub fn partition(&mut self, job: Job, out: &mut Pieces) -> Fallible<Option<Compact>> {
        if job.map.walls.is_empty() {
            out.lower_bound = job.map.cells.len();
            return out.write_loops(&job.boundary.loop_ends).map(|()| None);
        }
        let lower_bound = self.cover.find(job)?;
        let compact = self.cut(job, lower_bound, out)?;
        out.lower_bound = lower_bound;
        Ok(compact)
    }

    /// Either form stands in for the other where doubles cannot hold it, but the portals of the linear-size form
    /// keep to no grid. The last resort adds no point.
    fn cut(&mut self, job: Job, fewest: usize, out: &mut Pieces) -> Fallible<Option<Compact>> {
        let (vertices, mut is_routed) = (job.boundary.len(), false);
        if job.options.lattice().is_none() {
            is_routed = job.options.fairing > 0 && self.route(job, POINTS_PER_VERTEX * vertices, out)?;
            if is_routed && out.len() == fewest {
                return Ok(None);
            }
            match Compact::new(job, &self.cover) {
                Err(Stop::TooThin(_)) => {}
                compact => {
                    out.clear(vertices);
                    return compact.map(Some);
                }
            }
        }
        is_routed = is_routed || self.route(job, most_flat_points(vertices) / 2, out)?;
        if !is_routed || out.len() > fewest {
            let mut plain = Pieces::default();
            plain.clear(vertices);
            Triangulator::default().monotone(job, &mut plain)?;
            if !is_routed || plain.len() < out.len() {
                *out = plain;
            }
        }
        Ok(None)
    }

    /// Returns whether the pieces are written.
    fn route(&mut self, job: Job, most_bends: usize, out: &mut Pieces) -> Fallible<bool> {
        match self.router.cut(job, &self.cover, most_bends, out) {
            Err(Stop::TooManyPoints | Stop::TooThin(_)) => {
                self.router = Router::default();
                out.clear(job.boundary.len());
                Ok(false)
            }
            routed => routed.map(|()| true),
        }
    }
}
