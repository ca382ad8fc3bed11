//! The minimum for a subpolygon with few holes, or none.
//!
//! Every partition has a diagonal in each angle of over a half turn at a notch. Some such angle holds only
//! bridges, which lead to another loop and so remove a hole. Trying each in turn leaves only disks.

use super::bridge::Bridge;
use super::decomposition::Decomposition;
use super::prices::Prices;
use super::program::ChordProgram;
use crate::kernel::orient;
use crate::mesh::Visibility;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Grow, Halt, Stop, TooCostly};

/// The search is exponential in the holes. This also bounds its recursion.
const MOST_HOLES: usize = 8;

#[derive(Default)]
pub(super) struct Holes {
    levels: [Level; MOST_HOLES],
    search: BridgeSearch,
}

#[derive(Default)]
struct Level {
    /// The far ends of the bridges to try.
    ends: Vec<u32>,
    opened: Decomposition,
}

#[derive(Default)]
struct BridgeSearch {
    /// The fewest pieces so far, and a count that cannot be beaten.
    fewest: usize,
    least: usize,
    /// A partition of `fewest` pieces, if the search has improved on the subpolygon's own.
    best: Pieces,
    trial: Pieces,
    sights: Vec<u32>,
    view: Visibility,
    bridge: Bridge,
    prices: Prices,
}

impl Holes {
    /// Makes the faces of `polygon`, which needs at least `least`, a minimum. A failed attempt may still gain.
    pub fn solve(
        &mut self,
        polygon: &mut Decomposition,
        least: usize,
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Attempt {
        let levels = self.levels.get_mut(..polygon.hole_count()).ok_or(Halt::For(TooCostly))?;
        (self.search.fewest, self.search.least) = (polygon.face_count(), least);
        let outcome = self.search.open(polygon, levels, program, budget);
        if self.search.fewest < polygon.face_count() {
            polygon.set_faces(&self.search.best, budget.watch)?;
        }
        outcome
    }
}

impl BridgeSearch {
    /// Searches the partitions of `polygon`, which has a hole for each level.
    fn open(
        &mut self,
        polygon: &Decomposition,
        levels: &mut [Level],
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Attempt {
        let Some((level, deeper)) = levels.split_first_mut() else {
            self.trial.clear(polygon.len());
            program.solve(polygon, budget, &mut self.trial)?;
            if self.trial.len() < self.fewest {
                self.fewest = self.trial.len();
                std::mem::swap(&mut self.best, &mut self.trial);
            }
            return Ok(());
        };
        let notch = self.choose_bridges(polygon, &mut level.ends, budget)?;
        for (tried, &end) in level.ends.iter().enumerate() {
            // A bridge that takes far more than its share shows early that the rest is out of reach.
            let share = budget.share(2, level.ends.len() - tried);
            let before = self.fewest;
            let outcome = budget.attempt(share, |budget| {
                budget.spend(2 * polygon.edges.len())?;
                self.bridge.cut(polygon, [notch, end], &mut level.opened, budget.watch)?;
                if !deeper.is_empty() && self.prices.bound(&level.opened, budget)? >= self.fewest {
                    return Ok(());
                }
                self.open(&level.opened, deeper, program, budget)
            })?;
            if self.fewest < before {
                level.opened.renumber(&mut self.best, 0);
            }
            if self.fewest <= self.least {
                break;
            }
            outcome.ok_or(Halt::For(TooCostly))?;
        }
        Ok(())
    }

    /// Finds the fewest bridges from one notch of which every partition has one, and returns that notch.
    fn choose_bridges(
        &mut self,
        polygon: &Decomposition,
        ends: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Attempt<u32> {
        let mut chosen = None;
        ends.reset(polygon.len())?;
        for own_loop in polygon.loops() {
            for notch in own_loop.clone().filter(|&vertex| polygon.is_notch[vertex as usize]) {
                budget.spend(self.view.look(polygon, notch, usize::MAX)?)?;
                self.sights.set_to(self.view.clear_sights())?;
                let mut first = 0;
                for (last, &sight) in self.sights.iter().enumerate().skip(1) {
                    let [apex, far] = [notch, sight].map(|vertex| polygon.point(vertex));
                    while orient(apex, polygon.point(self.sights[first]), far) < 0.0 {
                        first += 1;
                        if chosen.is_none() || last - first < ends.len() {
                            chosen = Some(notch);
                            ends.clear();
                            ends.extend_from_slice(&self.sights[first..last]);
                        }
                    }
                    if own_loop.contains(&sight) {
                        first = last;
                    }
                }
            }
        }
        // A corner of a hole's convex hull always qualifies.
        Ok(chosen.ok_or(Stop::Internal)?)
    }
}
