//! Splits a region into rooms at the diagonals that every convex partition uses.

use super::plan::Plan;
use super::view::View;
use crate::kernel::orient;
use crate::support::{Fallible, Grow, NONE, Watch};

/// A notch with a wider view than this seldom lacks a choice, so it is not examined.
const LONGEST_LOOK: usize = 64;

#[derive(Default)]
pub(super) struct Rooms {
    /// For each edge, whether it is a diagonal inside a room.
    open: Vec<bool>,
    is_taken: Vec<bool>,
    /// No cell before this one is free.
    next_cell: usize,
    cells: Vec<u32>,
    view: View,
}

impl Rooms {
    pub fn find(&mut self, plan: &Plan, watch: &Watch) -> Fallible {
        self.open.clear();
        self.open.try_extend(plan.edges.iter().map(|edge| edge.twin != NONE))?;
        self.is_taken.refill(plan.cell_count(), false)?;
        self.cells.reset(plan.cell_count())?;
        self.next_cell = 0;
        for notch in plan.notches() {
            let steps = self.view.look(plan, notch, LONGEST_LOOK)?;
            watch.tick(1 + steps / 8)?;
            if steps <= LONGEST_LOOK {
                self.close_forced(plan, notch);
            }
        }
        Ok(())
    }

    /// A diagonal is forced when those before and after it in the view are over a half turn apart.
    fn close_forced(&mut self, plan: &Plan, notch: u32) {
        let mut sights = self.view.clear_sights();
        let (Some(mut before), Some(mut middle)) = (sights.next(), sights.next()) else { return };
        for after in sights {
            if orient(plan.point(notch), plan.point(before), plan.point(after)) < 0.0
                && let Some(edge) = plan.edge_between(notch, middle)
            {
                self.open[edge as usize] = false;
                self.open[plan.edge(edge).twin as usize] = false;
            }
            (before, middle) = (middle, after);
        }
    }

    /// Extracts another room of `plan`, unless none is left.
    pub fn take(&mut self, plan: &Plan, room: &mut Plan, watch: &Watch) -> Fallible<bool> {
        let Some(skipped) = self.is_taken[self.next_cell..].iter().position(|&is_taken| !is_taken) else {
            return Ok(false);
        };
        self.next_cell += skipped;
        self.is_taken[self.next_cell] = true;
        self.cells.clear();
        self.cells.push(self.next_cell as u32);
        let mut done = 0;
        while let Some(&cell) = self.cells.get(done) {
            watch.tick(1)?;
            done += 1;
            for edge in plan.edges_of(cell).filter(|&edge| self.open[edge as usize]) {
                let neighbour = plan.edge(plan.edge(edge).twin).cell;
                if !std::mem::replace(&mut self.is_taken[neighbour as usize], true) {
                    self.cells.push(neighbour);
                }
            }
        }
        room.extract(plan, &self.cells, &self.open, watch)?;
        Ok(true)
    }
}
