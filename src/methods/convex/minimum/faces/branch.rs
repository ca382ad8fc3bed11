//! Decides whether a partition has as few diagonals as the bound allows, by branching on edges.

use super::dual::Dual;
use super::fans::Fans;
use super::relaxation::Relaxation;
use super::weave::Loom;
use crate::methods::convex::minimum::prices::WHOLE;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Grow, Halt, TooCostly};

/// The softness and the passes of each stage in a branch.
const STAGES: [(f32, usize); 5] = [(0.01, 16), (0.006, 16), (0.0035, 16), (0.002, 24), (0.001, 32)];
/// How much of an edge's blame is left after another branch has ended.
const MEMORY: f32 = 0.95;

#[derive(Default)]
pub(super) struct Brancher {
    /// The faces that such a partition could have.
    open: Fans,
    /// The branches yet to be searched, each with the edge that it forbids. Spare ones follow.
    waiting: Vec<(Dual, u32)>,
    /// For each edge, how often a decision on it has lately ended a branch.
    blame: Vec<f32>,
}

impl Brancher {
    /// Fills `out` with a partition of at most `most` diagonals, or proves that there is none and returns false.
    pub fn search(
        &mut self,
        loom: Loom,
        fans: &Fans,
        most: usize,
        program: &mut Relaxation,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Attempt<bool> {
        // A face that loses more than the slack would alone push the cost over the ceiling.
        let ceiling = most as i64 * i64::from(WHOLE);
        let slack = ceiling.saturating_sub(program.bound(fans, budget)?).min(1 << 60);
        program.appraiser.prune(
            (fans, &mut self.open),
            &program.dual.gains,
            -slack,
            budget,
            |_, _| Ok(()),
        )?;
        self.blame.refill(program.dual.rules.len(), 0.0)?;
        let (mut depth, mut last) = (0, None);
        loop {
            if self.is_hopeless(loom, ceiling, program, budget)? {
                if depth == 0 {
                    return Ok(false);
                }
                self.blame(last, budget)?;
                depth -= 1;
                std::mem::swap(&mut program.dual, &mut self.waiting[depth].0);
                last = Some(self.waiting[depth].1);
            } else if program.round(loom, budget, out)? && out.corners.len() <= loom.polygon.len() + 2 * most
            {
                return Ok(true);
            } else {
                let edge = self.choose(program).ok_or(Halt::For(TooCostly))?;
                self.postpone(depth, edge, &program.dual, budget)?;
                program.dual.decide(edge, true);
                (depth, last) = (depth + 1, Some(edge));
            }
        }
    }

    /// Improves the prices for as long as they might yet prove that the branch costs more than `ceiling`.
    fn is_hopeless(
        &self,
        loom: Loom,
        ceiling: i64,
        program: &mut Relaxation,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        let mut before = i64::MIN;
        for stage in STAGES {
            program.settle((loom.sides, &self.open), stage, budget)?;
            let bound = program.bound(&self.open, budget)?;
            if bound > ceiling {
                return Ok(true);
            } else if ceiling.abs_diff(bound) / 2 > bound.abs_diff(before) {
                break;
            }
            before = bound;
        }
        Ok(false)
    }

    /// The edge in most doubt, above all one that has ended branches before. The others may be mere ties.
    fn choose(&self, program: &Relaxation) -> Option<u32> {
        let merit = |(usage, edge): (f32, u32)| {
            (usage.min(1.1 - usage).max(0.0) * (0.1 + self.blame[edge as usize]), edge)
        };
        program.undecided().map(merit).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, edge)| edge)
    }

    fn blame(&mut self, edge: Option<u32>, budget: &mut Budget) -> Attempt {
        self.blame.iter_mut().for_each(|blame| *blame = if *blame > 1e-3 { *blame * MEMORY } else { 0.0 });
        edge.into_iter().for_each(|edge| self.blame[edge as usize] += 1.0);
        budget.spend(self.blame.len() / 16)
    }

    /// Stores the branch that forbids `edge`.
    fn postpone(&mut self, depth: usize, edge: u32, dual: &Dual, budget: &mut Budget) -> Attempt {
        if depth == self.waiting.len() {
            if depth * dual.rules.len() / 8 > budget.most_entries(0) {
                return Err(Halt::For(TooCostly));
            }
            self.waiting.try_push(Default::default())?;
        }
        let (stored, forbidden) = &mut self.waiting[depth];
        stored.copy_from(dual, budget)?;
        stored.decide(edge, false);
        *forbidden = edge;
        Ok(())
    }
}
