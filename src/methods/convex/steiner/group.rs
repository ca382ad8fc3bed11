//! Neighbouring faces between the cuts of a triangulation, taken out as a polygon without holes.

use super::triangulation::Triangulation;
use crate::mesh::{TriangleMesh, next_side};
use crate::region::{Boundary, Loops};
use crate::support::{Fallible, Grow, NONE, Random, Watch};

/// Each face joins through one cut, so the group stays cut open where it meets itself round a hole.
#[derive(Default)]
pub(super) struct Group {
    pub boundary: Boundary,
    pub triangles: TriangleMesh,
    /// For each vertex, that of the whole triangulation.
    pub sources: Vec<u32>,
    /// The cuts inside it, as half-edges of the whole. They are one fewer than its faces.
    pub cuts: Vec<u32>,
    /// For each half-edge, that of the whole.
    pub edges: Vec<u32>,
    /// For each half-edge of the whole. All are false between two groups.
    is_taken: Vec<bool>,
    /// Its half-edges on cuts that it may still grow through.
    exits: Vec<u32>,
    ring: Loops,
}

impl Group {
    pub fn clear(&mut self) {
        self.is_taken.clear();
    }

    /// Takes up to `size` faces, the first being that of `seed`. No face may have a hole or a vertex inside.
    pub fn grow(
        &mut self,
        whole: &Triangulation,
        seed: u32,
        size: usize,
        random: &mut Random,
        watch: &Watch,
    ) -> Fallible {
        self.is_taken.try_extend((self.is_taken.len()..whole.edges.len()).map(|_| false))?;
        for list in [&mut self.edges, &mut self.triangles.twins, &mut self.cuts, &mut self.exits] {
            list.clear();
        }
        self.take_face(whole, seed, NONE, watch)?;
        while self.cuts.len() + 1 < size && !self.exits.is_empty() {
            let exit = self.exits.swap_remove(random.below(self.exits.len() as u32) as usize);
            let entry = whole.twin(self.edges[exit as usize]);
            if !self.is_taken[entry as usize] {
                self.cuts.try_push(entry)?;
                self.take_face(whole, entry, exit, watch)?;
            }
        }
        self.edges.iter().for_each(|&edge| self.is_taken[edge as usize] = false);
        self.trace_boundary(whole, watch)
    }

    /// Adds the face of the whole's half-edge `entry`, whose twin is the group's `exit`.
    fn take_face(&mut self, whole: &Triangulation, entry: u32, exit: u32, watch: &Watch) -> Fallible {
        let mut side = self.edges.len();
        self.take_triangle(whole, entry, exit)?;
        while let Some(&edge) = self.edges.get(side) {
            watch.tick(1)?;
            let twin = whole.twin(edge);
            if twin != NONE && !self.is_taken[twin as usize] {
                if !whole.is_constraint(edge) {
                    self.take_triangle(whole, twin, side as u32)?;
                } else if (whole.origin(edge).max(whole.origin(twin)) as usize) < whole.leaving.len() {
                    // The cuts of a fork stay, so that no added point becomes a notch.
                    self.exits.try_push(side as u32)?;
                }
            }
            side += 1;
        }
        Ok(())
    }

    fn take_triangle(&mut self, whole: &Triangulation, entry: u32, exit: u32) -> Fallible {
        let sides = [entry, whole.next(entry), whole.previous(entry)];
        if exit != NONE {
            self.triangles.twins[exit as usize] = self.edges.len() as u32;
        }
        sides.iter().for_each(|&side| self.is_taken[side as usize] = true);
        self.triangles.twins.try_extend([exit, NONE, NONE])?;
        self.edges.try_extend(sides)
    }

    /// Numbers the vertices in order. A disk of t triangles has t + 2.
    fn trace_boundary(&mut self, whole: &Triangulation, watch: &Watch) -> Fallible {
        let Self { triangles: TriangleMesh { corners, twins }, edges, sources, ring, .. } = self;
        let count = edges.len() as u32;
        corners.refill(edges.len(), NONE)?;
        sources.clear();
        let mut edge = (0..count).find(|&edge| twins[edge as usize] == NONE).unwrap_or(0);
        for vertex in 0..count / 3 + 2 {
            edge = next_side(edge);
            while twins[edge as usize] != NONE {
                corners[edge as usize] = vertex;
                edge = next_side(twins[edge as usize]);
            }
            (corners[edge as usize], twins[edge as usize]) = (vertex, count + vertex);
            twins.try_push(edge)?;
            sources.try_push(whole.origin(edges[edge as usize]))?;
        }
        ring.clear()?;
        ring.points.try_extend(sources.iter().map(|&source| whole.point(source)))?;
        ring.close_ring()?;
        self.boundary.load_loops(ring, watch)
    }
}
