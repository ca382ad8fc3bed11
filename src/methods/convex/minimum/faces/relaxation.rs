//! The program of one region: its prices, and the schedule by which they are improved and verified.

use super::ascent::{Ascent, Graph};
use super::dual::{Dual, Rule};
use super::fans::{Appraiser, Fans};
use super::trace::Tracer;
use super::weave::Loom;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Fallible, Halt, TooCostly};

/// The first passes go over all faces, while the softness falls between these.
const COOLING: [f32; 2] = [0.04, 0.0065];
const FEWEST_PASSES: u64 = 5;
const USUAL_PASSES: u64 = 12;
const MOST_PASSES: u64 = 20;
/// The softness and the passes of each later stage.
const STAGES: [(f32, usize); 8] = [
    (0.0065, 12),
    (0.0045, 24),
    (0.003, 32),
    (0.002, 40),
    (0.0012, 48),
    (0.0007, 64),
    (0.0004, 96),
    (0.0002, 128),
];

#[derive(Default)]
pub(super) struct Relaxation {
    pub dual: Dual,
    pub ascent: Ascent,
    pub appraiser: Appraiser,
    tracer: Tracer,
}

impl Relaxation {
    pub const STAGES: usize = STAGES.len();

    /// What the diagonals of any partition on `fans` cost at least, if it obeys the decisions taken.
    pub fn bound(&mut self, fans: &Fans, budget: &mut Budget) -> Fallible<i64> {
        Ok(self.dual.surplus.saturating_sub(self.appraiser.excess(fans, &self.dual.gains, budget)?))
    }

    /// The first passes: as many as `share` steps allow, or the budget where those are too few. Returns the bound.
    pub fn cool(&mut self, graph: Graph, share: u64, budget: &mut Budget) -> Attempt<i64> {
        let passes_in = |steps: u64| (steps / Ascent::steps_per_pass(graph)).saturating_sub(1);
        let passes = passes_in(share).clamp(USUAL_PASSES, MOST_PASSES).min(passes_in(budget.left()));
        if passes < FEWEST_PASSES {
            return Err(Halt::For(TooCostly));
        }
        self.ascent.cool(graph, &mut self.dual, COOLING, passes as usize, budget)?;
        Ok(self.bound(graph.1, budget)?)
    }

    /// One of the later stages. Returns the bound.
    pub fn sharpen(&mut self, graph: Graph, stage: usize, budget: &mut Budget) -> Attempt<i64> {
        self.settle(graph, STAGES[stage], budget)?;
        Ok(self.bound(graph.1, budget)?)
    }

    /// Makes some passes at one softness.
    pub fn settle(&mut self, graph: Graph, (softness, passes): (f32, usize), budget: &mut Budget) -> Attempt {
        self.ascent.settle(graph, &mut self.appraiser, &mut self.dual, softness, passes, budget)
    }

    /// The edges that are yet to be decided, and matter, each with its usage.
    pub fn undecided(&self) -> impl Iterator<Item = (f32, u32)> {
        let edges =
            self.ascent.edges.iter().filter(|&&edge| self.dual.rules[edge as usize] == Rule::Balanced);
        edges.map(|&edge| (self.ascent.usage(edge), edge))
    }

    /// Fills `out` from the diagonals that are used more often than not, and says whether they make a partition.
    pub fn round(&mut self, loom: Loom, budget: &mut Budget, out: &mut Pieces) -> Fallible<bool> {
        let is_chosen = |&edge: &u32| !loom.sides.is_boundary(2 * edge) && self.ascent.usage(edge) > 0.5;
        self.tracer.trace(loom, self.ascent.edges.iter().copied().filter(is_chosen), budget, out)
    }
}
