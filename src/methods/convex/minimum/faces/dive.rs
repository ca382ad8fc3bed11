//! Rounds the linear program: requires some of the edges that it uses in part, lets it settle, and repeats.

use std::ops::Range;

use super::fans::Fans;
use super::relaxation::Relaxation;
use super::weave::Loom;
use crate::kernel::cross_properly;
use crate::kernel::vector::{dot, minus, perp_dot};
use crate::methods::convex::cost::distance;
use crate::methods::convex::minimum::prices::WHOLE;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Fallible, Grow, Random, sort_by};

/// The softness and the passes of a round.
const ROUND: (f32, usize) = (0.01, 12);
/// An edge is in doubt while its usage lies here.
const DOUBT: Range<f32> = 0.05..0.85;
/// Unless the budget presses, a round requires one in this many of them, and but one that is used less than `LIKELY`.
const PACE: u64 = 30;
const LIKELY: f32 = 0.55;
/// A dive that has less than this many rounds ends worse than the search in groups.
const FEWEST_ROUNDS: u64 = 24;
/// It gives up after so many rounds in a row without a decision.
const MOST_STALLS: usize = 6;
/// What a cut of average length adds to the cost of a diagonal, and the most that chance does.
const LENGTH_COST: f64 = WHOLE as f64 / 50.0;
const CHANCE_COST: u32 = WHOLE as u32 / 50;
/// In average lengths. Beyond, length would compete with the count.
const LONGEST_COUNTED: f64 = 16.0;
/// The tangent of the angle under which a diagonal makes a tip with the boundary, and what that adds to its cost.
const TIP_SLOPE: f64 = 0.01;
const TIP_COST: i32 = WHOLE / 4;

#[derive(Default)]
pub(super) struct Diver {
    /// The edges in doubt, with their usage.
    doubtful: Vec<(f32, u32)>,
    required: Vec<u32>,
    /// For each vertex, whether this round has required an edge there or at a neighbour.
    is_near: Vec<bool>,
}

impl Diver {
    /// Fills `out` with a partition, and says whether it found one. It gives up when the program's number of diagonals
    /// keeps out of the `hoped` range.
    pub fn dive(
        &mut self,
        (loom, fans): (Loom, &Fans),
        hoped: Range<f32>,
        program: &mut Relaxation,
        random: &mut Random,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Attempt<bool> {
        favour_short_cuts(loom, program, random, budget)?;
        self.required.clear();
        let mut stalls = 0;
        while stalls < MOST_STALLS {
            let before = budget.left();
            program.settle((loom.sides, fans), ROUND, budget)?;
            if program.round(loom, budget, out)? {
                return Ok(true);
            }
            let rounds_left = budget.left() / (before - budget.left()).max(1);
            if self.required.is_empty() && rounds_left < FEWEST_ROUNDS {
                break;
            }
            self.required.retain(|&edge| !program.dual.forbid_if_dear(edge));
            let diagonals =
                self.required.len() as f32 + program.undecided().map(|(usage, _)| usage).sum::<f32>();
            let goes_on =
                hoped.contains(&diagonals) && self.require_some(loom, program, rounds_left, budget)?;
            stalls = if goes_on { 0 } else { stalls + 1 };
        }
        Ok(false)
    }

    /// Requires the most used of the doubtful edges, but no two near each other. Says whether there was one.
    fn require_some(
        &mut self,
        loom: Loom,
        program: &mut Relaxation,
        rounds_left: u64,
        budget: &mut Budget,
    ) -> Fallible<bool> {
        let (Self { doubtful, required, is_near }, Loom { polygon, sides, .. }) = (self, loom);
        doubtful.set_to(program.undecided().filter(|(usage, _)| DOUBT.contains(usage)))?;
        sort_by(doubtful, budget.watch, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)))?;
        is_near.refill(polygon.len(), false)?;
        budget.charge(8 * doubtful.len())?;
        let (count, before) = (doubtful.len() as u64, required.len());
        let (least, segment) =
            (count / rounds_left.max(1) / 2, |edge: u32| sides.ends(2 * edge).map(|end| polygon.point(end)));
        for &(usage, edge) in &*doubtful {
            let (taken, ends) = ((required.len() - before) as u64, sides.ends(2 * edge));
            if taken > least && (usage < LIKELY || taken > count / PACE) {
                break;
            } else if ends.iter().any(|&end| is_near[end as usize]) {
                continue;
            }
            budget.charge(required.len() / 2)?;
            // Diagonals that do not cross can always be completed to a partition.
            if required.iter().any(|&other| cross_properly(segment(edge), segment(other))) {
                continue;
            }
            required.try_push(edge)?;
            program.dual.decide(edge, true);
            for arrivals in ends.map(|end| &sides.arrivals[sides.arrivals_at(end)]) {
                budget.charge(arrivals.len() / 2)?;
                let used =
                    arrivals.iter().filter(|arrival| program.ascent.usage(arrival.side / 2) >= DOUBT.start);
                used.for_each(|arrival| is_near[arrival.from as usize] = true);
            }
        }
        Ok(required.len() > before)
    }
}

/// Lets length break the ties between equal counts, and chance those between equal lengths.
fn favour_short_cuts(
    Loom { polygon, sides, .. }: Loom,
    program: &mut Relaxation,
    random: &mut Random,
    budget: &mut Budget,
) -> Attempt {
    let length = |edge: u32| {
        let [from, to] = sides.ends(2 * edge).map(|end| polygon.point(end));
        distance(from, to)
    };
    let (mut total, mut count) = (0.0, 0.0);
    for (usage, edge) in program.undecided() {
        budget.spend(1)?;
        (total, count) = (total + f64::from(usage) * length(edge), count + f64::from(usage));
    }
    for edge in polygon.len() as u32..sides.edge_count() {
        budget.spend(1)?;
        let cost = LENGTH_COST * (length(edge) * count / total).min(LONGEST_COUNTED);
        program.dual.burden(edge, cost as i32 + random.below(CHANCE_COST) as i32);
    }
    Ok(())
}

/// Makes a dive avoid the diagonals that run close along the boundary, as where rounding has bent a straight run.
pub(super) fn shun_tips(
    Loom { polygon, sides, .. }: Loom,
    program: &mut Relaxation,
    budget: &mut Budget,
) -> Attempt {
    let makes_tip = |side: u32| {
        let [from, to] = sides.ends(side);
        let towards = |vertex: u32| minus(polygon.point(vertex), polygon.point(from));
        let walls = [polygon.after(from), polygon.before[from as usize]].map(towards);
        walls.into_iter().any(|wall| perp_dot(wall, towards(to)).abs() < TIP_SLOPE * dot(wall, towards(to)))
    };
    for edge in polygon.len() as u32..sides.edge_count() {
        budget.spend(2)?;
        if makes_tip(2 * edge) || makes_tip(2 * edge + 1) {
            program.dual.burden(edge, TIP_COST);
        }
    }
    Ok(())
}
