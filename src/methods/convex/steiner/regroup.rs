//! Improves a partition on the polygon's own vertices by solving hole-free groups of its pieces with added points.
//!
//! A group that gains gets its patterns at once, and only if doubles hold them exactly. Its other notches wait
//! for their single cuts until the end. So every later group is an exact polygon, and no rounding builds on another.

use super::forest::PatternForest;
use super::group::Group;
use super::naive::NaiveDecomposition;
use super::search::PatternSearch;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Budget, Fallible, Grow, NONE, Random};

/// The faces of a group. They double after each idle pass, and the search ends beyond the largest.
const FIRST_SIZE: usize = 6;
const LARGEST_SIZE: usize = 96;
/// A pass that saves at most one piece in this many is idle.
const IDLE: usize = 500;
const STEPS_PER_EDGE: usize = 4;

#[derive(Default)]
pub(super) struct Regrouper {
    /// The cuts of the partition to improve, and the number of its pieces.
    start: PatternForest,
    pieces: usize,
    degrees: Vec<u32>,
    group: Group,
    /// The notches, in the order of this pass.
    seeds: Vec<u32>,
    /// For each vertex, whether the face on the edge that leaves it has been in a group in this pass.
    is_covered: Vec<bool>,
}

impl Regrouper {
    /// Takes the partition to improve.
    pub fn load(&mut self, Context { boundary, watch, .. }: Context, pieces: &Pieces) -> Fallible {
        self.start.clear(boundary.len());
        self.pieces = pieces.len();
        self.degrees.refill(boundary.len(), 0)?;
        pieces.corners.iter().for_each(|&corner| self.degrees[corner as usize] += 1);
        for piece in pieces.iter() {
            watch.tick(piece.len())?;
            // A cut is drawn from the end with fewer cuts, since that takes a turn round the vertex.
            let rank = |vertex: u32| (self.degrees[vertex as usize], vertex);
            let sides = (0..piece.len()).map(|at| [piece[at], piece[(at + 1) % piece.len()]]);
            self.start
                .diagonals
                .try_extend(sides.filter(|&[from, to]| rank(from) < rank(to) && boundary.next(from) != to))?;
        }
        Ok(())
    }

    /// Draws it into `drawing`, which must be started, and improves it there. Returns whether it saved a piece.
    pub fn improve(
        &mut self,
        context @ Context { boundary, watch, .. }: Context,
        search: &mut PatternSearch,
        drawing: &mut NaiveDecomposition,
        budget: &mut Budget,
    ) -> Fallible<bool> {
        drawing.draw(&self.start, watch)?;
        self.group.clear();
        self.seeds.clear();
        self.seeds.try_extend((0..boundary.len() as u32).filter(|&vertex| boundary.turn(vertex) < 0.0))?;
        let (mut random, mut size, mut has_gained) = (Random::new(0), FIRST_SIZE, false);
        while size <= LARGEST_SIZE && budget.left() > 0 {
            random.shuffle(&mut self.seeds);
            self.is_covered.refill(boundary.len(), false)?;
            let mut gain = 0;
            for index in 0..self.seeds.len() {
                let (seed, mesh) = (self.seeds[index] as usize, &drawing.mesh);
                watch.tick(1)?;
                if self.is_covered[seed] || budget.left() == 0 {
                    continue;
                }
                self.group.grow(mesh, mesh.leaving[seed], size, &mut random, watch)?;
                for &edge in self.group.edges.iter().filter(|&&edge| mesh.twin(edge) == NONE) {
                    self.is_covered[mesh.origin(edge) as usize] = true;
                }
                gain += self.solve_group(context, search, drawing, budget)?;
            }
            has_gained |= gain > 0;
            size *= if gain > self.pieces / IDLE { 1 } else { 2 };
        }
        Ok(has_gained)
    }

    /// Replaces the group's cuts by its best patterns if that saves pieces, and returns how many.
    fn solve_group(
        &self,
        whole: Context,
        search: &mut PatternSearch,
        drawing: &mut NaiveDecomposition,
        budget: &mut Budget,
    ) -> Fallible<usize> {
        let Group { boundary, triangles, sources, cuts, edges, .. } = &self.group;
        let (context, vertices) = (Context { boundary, ..whole }, 0..boundary.len() as u32);
        budget.charge(STEPS_PER_EDGE * edges.len())?;
        let notches =
            || vertices.clone().filter(|&vertex| boundary.turn(vertex) < 0.0).map(|at| sources[at as usize]);
        let before = 1 + cuts.len() + notches().filter(|&notch| drawing.needs_cut(notch)).count();
        if before <= 1 + notches().count().div_ceil(2) {
            return Ok(0);
        }
        let (after, is_minimum) = search.run(context, triangles, budget)?;
        if !is_minimum || after >= before || !search.forest.is_exact {
            return Ok(0);
        }
        cuts.iter().for_each(|&cut| drawing.mesh.release(cut));
        search.forest.renumber(sources, whole.boundary.len());
        drawing.draw(&search.forest, whole.watch)?;
        notches().for_each(|notch| drawing.find_corner(notch, whole.boundary));
        Ok(before - after)
    }
}
