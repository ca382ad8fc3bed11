//! Deals the cells of a room into random groups without holes.

use super::plan::Plan;
use crate::support::{Fallible, Grow, NONE, Random, Watch};

#[derive(Default)]
pub(super) struct Groups {
    /// For each edge, whether it is a diagonal inside a group.
    open: Vec<bool>,
    is_taken: Vec<bool>,
    seeds: Vec<u32>,
    cells: Vec<u32>,
    /// Diagonals that lead out of the growing group.
    doors: Vec<u32>,
    group: Plan,
}

impl Groups {
    /// Puts every cell into one group of at most `size` cells. Calls `visit` with each group, and with the
    /// number of edges in it and in those to come.
    pub fn deal(
        &mut self,
        room: &Plan,
        size: usize,
        random: &mut Random,
        watch: &Watch,
        mut visit: impl FnMut(&Plan, usize) -> Fallible,
    ) -> Fallible {
        self.open.refill(room.edges.len(), false)?;
        self.is_taken.refill(room.cell_count(), false)?;
        self.cells.reset(room.cell_count())?;
        self.doors.reset(room.edges.len())?;
        self.seeds.clear();
        self.seeds.try_extend(0..room.cell_count() as u32)?;
        random.shuffle(&mut self.seeds);
        let mut edges_left = room.edges.len();
        while let Some(seed) = self.seeds.pop() {
            if !self.is_taken[seed as usize] {
                self.grow(room, seed, size, random);
                self.group.extract(room, &self.cells, &self.open, watch)?;
                visit(&self.group, edges_left)?;
                edges_left -= self.group.edges.len();
            }
        }
        Ok(())
    }

    /// Each cell joins through one diagonal, so the group has no hole: it is cut open where it meets itself.
    fn grow(&mut self, room: &Plan, seed: u32, size: usize, random: &mut Random) {
        self.cells.clear();
        self.doors.clear();
        self.take(room, seed);
        while self.cells.len() < size && !self.doors.is_empty() {
            let door = self.doors.swap_remove(random.below(self.doors.len() as u32) as usize);
            let twin = room.edge(door).twin;
            let cell = room.edge(twin).cell;
            if !self.is_taken[cell as usize] {
                self.open[door as usize] = true;
                self.open[twin as usize] = true;
                self.take(room, cell);
            }
        }
    }

    fn take(&mut self, room: &Plan, cell: u32) {
        self.is_taken[cell as usize] = true;
        self.cells.push(cell);
        self.doors.extend(room.edges_of(cell).filter(|&edge| room.edge(edge).twin != NONE));
    }
}
