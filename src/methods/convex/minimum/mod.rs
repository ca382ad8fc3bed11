//! The fewest convex pieces on the polygon's own vertices.
//!
//! A fast partition is split into rooms at the diagonals that no partition can do without. The dynamic
//! program solves each room that has no hole and fits the work limit. Any other room is improved group by
//! group, until it meets its lower bound or stops gaining; with few holes, a search over the ways to bridge
//! them then closes the gap.

mod bridge;
mod chords;
mod groups;
mod holes;
mod improve;
mod plan;
mod prices;
mod program;
mod rooms;
mod solver;
#[cfg(test)]
mod tests;
mod view;

use self::plan::Plan;
use self::rooms::Rooms;
use self::solver::RoomSolver;
use super::FastConvex;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Budget, Fallible, Grow};

/// Up to this many vertices, splitting a polygon without holes costs more than it saves.
const LARGEST_UNSPLIT: usize = 256;

#[derive(Default)]
pub(crate) struct MinimumConvex {
    triangulator: Triangulator,
    fast: FastConvex,
    whole: Plan,
    rooms: Rooms,
    room: Plan,
    solver: RoomSolver,
}

impl MinimumConvex {
    /// Fills `out`, which must be cleared, and proves a lower bound. Without holes the two agree, unless the
    /// work limit is reached.
    pub fn partition(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let boundary = job.boundary;
        let is_one_loop = boundary.loop_ends.len() == 1;
        let vertices = 0..boundary.len() as u32;
        if is_one_loop && vertices.clone().all(|vertex| boundary.turn(vertex) >= 0.0) {
            out.corners.try_extend(vertices)?;
            return out.close_piece();
        }
        if is_one_loop && boundary.len() <= LARGEST_UNSPLIT && self.solve_unsplit(job, budget, out)? {
            out.lower_bound = out.len();
            return Ok(());
        }
        self.solve_rooms(job, budget, out)
    }

    /// Runs the dynamic program on a boundary of one loop, and says whether the budget was enough.
    fn solve_unsplit(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible<bool> {
        self.whole.load_mesh(&job.boundary.points, self.triangulator.mesh(job)?, job.watch)?;
        let solved = budget
            .attempt(budget.share(7, 8), |budget| self.solver.program.solve(&self.whole, budget, out))?;
        Ok(solved.is_some())
    }

    fn solve_rooms(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let Job { boundary, watch, .. } = job;
        self.fast.merge_triangles(job, out)?;
        if out.len() == out.lower_bound {
            return Ok(());
        }
        self.whole.assemble(&boundary.points, out, watch)?;
        out.clear(boundary.len());
        self.rooms.find(&self.whole, watch)?;
        out.lower_bound = 0;
        let mut edges_left = self.whole.edges.len();
        while self.rooms.take(&self.whole, &mut self.room, watch)? {
            let (first, edges) = (out.corners.len(), self.room.edges.len());
            let share = budget.share(edges, edges_left);
            edges_left -= edges;
            out.lower_bound += self.solver.solve(&mut self.room, share, budget, out)?;
            self.room.renumber(out, first);
        }
        Ok(())
    }
}
