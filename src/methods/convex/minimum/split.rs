//! Splits a decomposition into subpolygons, each a connected set of its faces.

use std::collections::VecDeque;

use super::decomposition::Decomposition;
use crate::kernel::orient;
use crate::mesh::Visibility;
use crate::support::{Fallible, Grow, NONE, Random, Stop, Watch};

/// A notch with a wider view than this seldom lacks a choice, so it is not examined.
const LONGEST_LOOK: usize = 64;

/// Gets each subpolygon, and the number of half-edges in it and in those to come.
pub(super) trait Visitor: FnMut(&mut Decomposition, usize) -> Fallible {}
impl<F: FnMut(&mut Decomposition, usize) -> Fallible> Visitor for F {}

#[derive(Default)]
pub(super) struct Subpolygons {
    /// For each half-edge, whether it is a diagonal inside a subpolygon.
    open: Vec<bool>,
    is_taken: Vec<bool>,
    /// The faces to start from, the first one last.
    seeds: Vec<u32>,
    faces: Vec<u32>,
    /// Diagonals that lead out of the growing subpolygon.
    exits: VecDeque<u32>,
    subpolygon: Decomposition,
    view: Visibility,
}

impl Subpolygons {
    /// Splits at the diagonals that every convex partition uses.
    pub fn split_at_forced(&mut self, whole: &Decomposition, watch: &Watch, visit: impl Visitor) -> Fallible {
        self.open.set_to(whole.edges.iter().map(|edge| edge.twin != NONE))?;
        for notch in whole.notches() {
            let steps = self.view.look(whole, notch, LONGEST_LOOK)?;
            watch.tick(1 + steps / 8)?;
            if steps <= LONGEST_LOOK {
                self.close_forced(whole, notch);
            }
        }
        self.seeds.set_to((0..whole.face_count() as u32).rev())?;
        let choose = |Self { exits, open, .. }: &mut Self| {
            std::iter::from_fn(|| exits.pop_front()).find(|&exit| open[exit as usize])
        };
        self.split(whole, watch, choose, visit)
    }

    /// A diagonal is forced when those before and after it in the view are over a half turn apart.
    fn close_forced(&mut self, whole: &Decomposition, notch: u32) {
        let mut sights = self.view.clear_sights();
        let (Some(mut before), Some(mut middle)) = (sights.next(), sights.next()) else { return };
        for after in sights {
            if orient(whole.point(notch), whole.point(before), whole.point(after)) < 0.0
                && let Some(edge) = whole.edge_between(notch, middle)
            {
                (self.open[edge as usize], self.open[whole.twin(edge) as usize]) = (false, false);
            }
            (before, middle) = (middle, after);
        }
    }

    /// Splits into groups of at most `size` faces. Each face joins through one diagonal, so a group has no hole:
    /// it is cut open where it meets itself.
    pub fn split_at_random(
        &mut self,
        whole: &Decomposition,
        size: usize,
        random: &mut Random,
        watch: &Watch,
        visit: impl Visitor,
    ) -> Fallible {
        self.open.refill(whole.edges.len(), false)?;
        self.seeds.set_to(0..whole.face_count() as u32)?;
        random.shuffle(&mut self.seeds);
        let choose = |Self { exits, faces, .. }: &mut Self| {
            let grows = faces.len() < size && !exits.is_empty();
            grows.then(|| exits.swap_remove_back(random.below(exits.len() as u32) as usize))?
        };
        self.split(whole, watch, choose, visit)
    }

    /// Grows a subpolygon from each seed that is still free, through the exits that `choose` takes out.
    fn split(
        &mut self,
        whole: &Decomposition,
        watch: &Watch,
        mut choose: impl FnMut(&mut Self) -> Option<u32>,
        mut visit: impl Visitor,
    ) -> Fallible {
        let mut edges_left = whole.edges.len();
        self.is_taken.refill(whole.face_count(), false)?;
        self.faces.reset(whole.face_count())?;
        self.exits.try_reserve(edges_left).map_err(|_| Stop::OutOfMemory)?;
        while let Some(seed) = self.seeds.pop() {
            self.faces.clear();
            self.exits.clear();
            if !self.take(whole, seed) {
                continue;
            }
            while let Some(exit) = choose(self) {
                let twin = whole.twin(exit);
                if self.take(whole, whole.face_of[twin as usize]) {
                    watch.tick(1)?;
                    (self.open[exit as usize], self.open[twin as usize]) = (true, true);
                }
            }
            self.subpolygon.extract(whole, &self.faces, &self.open, watch)?;
            let edges = self.subpolygon.edges.len();
            visit(&mut self.subpolygon, edges_left)?;
            edges_left -= edges;
        }
        Ok(())
    }

    /// Adds a face to the subpolygon, unless one has it already.
    #[inline]
    fn take(&mut self, whole: &Decomposition, face: u32) -> bool {
        let is_free = !std::mem::replace(&mut self.is_taken[face as usize], true);
        if is_free {
            self.faces.push(face);
            self.exits.extend(whole.edges_of(face).filter(|&edge| whole.twin(edge) != NONE));
        }
        is_free
    }
}
