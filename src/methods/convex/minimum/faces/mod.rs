//! A linear program over all convex faces, for polygons that the dynamic program cannot take.
//!
//! It uses each boundary edge once, and each diagonal as often from one side as from the other. Prices on the sides
//! prove a lower bound, and lead to partitions that meet it.
//!
//! | | |
//! |---|---|
//! | `sides`, `weave`, `fans` | All faces as paths in a graph, and the dearest of them |
//! | `dual` | The prices, in integers |
//! | `uses`, `ascent` | Their improvement, in floating point |
//! | `relaxation` | The schedule of the two |
//! | `dive`, `branch`, `trace` | From the program's solution to a partition |

mod ascent;
mod branch;
mod dive;
mod dual;
mod fans;
mod relaxation;
mod sides;
#[cfg(test)]
mod tests;
mod trace;
mod uses;
mod weave;

use self::branch::Brancher;
use self::dive::{Diver, shun_tips};
use self::dual::Dual;
use self::fans::Fans;
use self::relaxation::Relaxation;
use self::sides::Sides;
use self::weave::{Loom, Weaver};
use super::decomposition::Decomposition;
use super::limit::CornerLimit;
use super::prices::{Prices, pieces_for};
use crate::kernel::Point;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Fallible, Grow, Random, select_by, sort_by};

/// A region takes about this many steps for each vertex that one of its notches sees.
const STEPS_PER_SIGHT: u64 = 32;
/// These keep a region within about 500 MB.
const MOST_SIGHTS: u64 = 3 << 20;
const MOST_LINKS: usize = 1 << 25;
/// Only a polygon of this many links frees them after its solve.
const MOST_LINKS_KEPT: usize = 1 << 20;
const MOST_DIVES: usize = 3;
/// Branching raises the bound by one piece at a time, and each takes many times as long as the last.
const WIDEST_BRANCHED_GAP: usize = 2;

/// What is known of the fewest pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gap {
    pub least: usize,
    /// The count of the best partition so far.
    pub fewest: usize,
}

impl Gap {
    pub fn is_open(self) -> bool {
        self.least < self.fewest
    }
}

/// A polygon with the prices of its notches.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub polygon: &'a Decomposition,
    pub prices: &'a Prices,
    pub limit: Option<CornerLimit<'a>>,
}

#[derive(Default)]
pub(super) struct FaceProgram {
    sides: Sides,
    weaver: Weaver,
    fans: Fans,
    program: Relaxation,
    /// Whether those hold the whole polygon, with prices good enough to search from.
    has_settled: bool,
    /// The prices before any edge is decided.
    root: Dual,
    diver: Diver,
    brancher: Brancher,
    trial: Pieces,
    /// The vertices that have been in no region yet.
    unvisited: Vec<u32>,
    /// The partition that has last narrowed the gap.
    pub best: Pieces,
}

impl FaceProgram {
    /// Raises the lower bound.
    pub fn bound(&mut self, problem: Problem, gap: &mut Gap, budget: &mut Budget) -> Fallible {
        let Problem { polygon, prices, limit } = problem;
        let lookers = if limit.is_some() { polygon.len() } else { polygon.notches().count() };
        let sights = prices.sights_per_notch() as u64 * lookers as u64;
        let most_sights = (budget.left() / STEPS_PER_SIGHT).clamp(2, MOST_SIGHTS);
        self.has_settled = false;
        if sights <= most_sights {
            budget.attempt(u64::MAX, |budget| self.bound_whole(problem, gap, budget))?;
        } else {
            // What a region sees beyond itself may take as much again.
            let regions = sights.div_ceil(most_sights / 2).min(polygon.len() as u64);
            gap.least =
                gap.least.max(pieces_for(polygon, self.bound_by_regions(problem, regions as usize, budget)?));
        }
        Ok(())
    }

    fn bound_whole(&mut self, problem: Problem, gap: &mut Gap, budget: &mut Budget) -> Attempt {
        let polygon = problem.polygon;
        let mut cost = self.relax(problem, 0..polygon.len() as u32, budget.left(), budget)?;
        for stage in 0..Relaxation::STAGES {
            gap.least = gap.least.max(pieces_for(polygon, cost));
            if !gap.is_open() {
                return Ok(());
            }
            let before = cost;
            cost = self.program.sharpen((&self.sides, &self.fans), stage, budget)?;
            // From the second on, a stage gains about two thirds as much as the last.
            let hope = cost.saturating_add_unsigned(cost.abs_diff(before).saturating_mul(3));
            if stage > 0 && pieces_for(polygon, hope) <= gap.least {
                break;
            }
        }
        gap.least = gap.least.max(pieces_for(polygon, cost));
        // Faces of hundreds of sides can keep the prices from settling.
        self.has_settled = pieces_for(polygon, cost) + gap.least / 100 + 2 > gap.least;
        Ok(())
    }

    /// Each end of a diagonal bears a share of its cost. A region's program bounds the shares of its own vertices, and
    /// the prices of the notches those of the vertices that the budget does not reach.
    fn bound_by_regions(&mut self, problem: Problem, regions: usize, budget: &mut Budget) -> Fallible<i64> {
        let Problem { polygon, prices, .. } = problem;
        let (mut unvisited, mut cost) =
            (std::mem::take(&mut self.unvisited), prices.total(polygon.notches()));
        unvisited.set_to(0..polygon.len() as u32)?;
        for regions_left in (1..=regions).rev() {
            let start = unvisited.len() - unvisited.len() / regions_left;
            let share = budget.share(1, regions_left);
            let bound = budget.attempt(u64::MAX, |budget| {
                gather_in_corner(polygon, &mut unvisited, start, budget)?;
                self.relax(problem, unvisited[start..].iter().copied(), share, budget)
            })?;
            let Some(bound) = bound else { break };
            cost += bound.saturating_sub(prices.total(unvisited.drain(start..))).max(0);
        }
        self.unvisited = unvisited;
        Ok(cost)
    }

    /// Sets up the program for the vertices of `core`, solves it roughly, if it can in `share` steps, and returns its bound.
    fn relax(
        &mut self,
        problem: Problem,
        core: impl Iterator<Item = u32>,
        share: u64,
        budget: &mut Budget,
    ) -> Attempt<i64> {
        let (Self { sides, weaver, fans, program, .. }, Problem { polygon, prices, limit }) = (self, problem);
        let kept = budget.left().saturating_sub(share);
        // With more links, too few passes over them would fit the budget.
        let most_links = (budget.left() / 3).min(MOST_LINKS as u64) as usize;
        sides.find(polygon, core, limit.is_some(), most_links / 4, budget)?;
        weaver.weave(Loom { polygon, sides, limit }, most_links, fans, budget)?;
        program.dual.start(polygon, sides, prices, budget)?;
        program.cool((sides, fans), budget.left().saturating_sub(kept), budget)
    }

    /// After [`Self::bound`], searches for a partition that meets the bound, or proves that none does.
    pub fn close(&mut self, problem: Problem, gap: &mut Gap, budget: &mut Budget) -> Fallible {
        if self.has_settled && gap.is_open() {
            budget.attempt(u64::MAX, |budget| self.search(problem, gap, budget))?;
        }
        Ok(())
    }

    fn search(
        &mut self,
        Problem { polygon, limit, .. }: Problem,
        gap: &mut Gap,
        budget: &mut Budget,
    ) -> Attempt {
        let Self { sides, fans, program, root, diver, brancher, trial, best, .. } = self;
        let (loom, mut random) = (Loom { polygon, sides, limit }, Random::new(0));
        let diagonals = |pieces: usize| pieces.saturating_add_signed(-polygon.euler_characteristic());
        root.copy_from(&program.dual, budget)?;
        for attempt in 0.. {
            budget.spend(1)?;
            let is_found = if !gap.is_open() {
                break;
            } else if attempt < MOST_DIVES {
                // A vertex limit rewards a flat ear, which takes a vertex off its neighbour. The last dive may need one.
                if limit.is_some() && attempt + 1 < MOST_DIVES {
                    shun_tips(loom, program, budget)?;
                }
                // The margins are for prices that have not quite settled.
                let hoped =
                    0.98 * diagonals(gap.least) as f32 - 2.0..1.002 * diagonals(gap.fewest) as f32 + 0.5;
                diver.dive((loom, fans), hoped, program, &mut random, budget, trial)?
            } else if gap.fewest - gap.least <= WIDEST_BRANCHED_GAP {
                let is_found = brancher.search(loom, fans, diagonals(gap.least), program, budget, trial)?;
                gap.least += usize::from(!is_found);
                is_found
            } else {
                break;
            };
            if is_found && trial.len() < gap.fewest {
                gap.fewest = trial.len();
                std::mem::swap(best, trial);
            }
            program.dual.copy_from(root, budget)?;
        }
        Ok(())
    }

    /// Frees the memory of a large program, which is far more than its polygon's own.
    pub fn release(&mut self) {
        if self.fans.links.capacity() + self.sides.arrivals.capacity() > MOST_LINKS_KEPT {
            *self = Self::default();
        }
    }
}

/// Moves to `start` and beyond the vertices that fill a square in the lower left corner.
fn gather_in_corner(
    polygon: &Decomposition,
    vertices: &mut [u32],
    start: usize,
    budget: &mut Budget,
) -> Attempt {
    budget.spend(2 * vertices.len())?;
    let lower = |low: Point, &vertex: &u32| {
        Point::new(low.x.min(polygon.point(vertex).x), low.y.min(polygon.point(vertex).y))
    };
    let corner = vertices.iter().fold(Point::new(f64::MAX, f64::MAX), lower);
    let reach =
        |vertex: u32| (polygon.point(vertex).x - corner.x).max(polygon.point(vertex).y - corner.y).abs();
    // A total order, so that the choice is the same however it is made.
    select_by(vertices, start, budget.watch, |&a, &b| reach(b).total_cmp(&reach(a)).then(a.cmp(&b)))?;
    Ok(sort_by(&mut vertices[start..], budget.watch, u32::cmp)?)
}
