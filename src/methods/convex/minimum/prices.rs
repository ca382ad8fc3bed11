//! A lower bound for any room, from the diagonals that its notches need.
//!
//! A notch needs a diagonal within a half turn of the wall that leaves it, and one within a half turn of the
//! wall that arrives. Give each such need a price, so that the needs that one diagonal can meet at its two ends
//! never cost more than 1 together. Then every partition has as many diagonals as all prices add up to.
//!
//! Good prices come from Sinkhorn's scaling of the covering problem, in floating point. A last pass in
//! integers makes them valid, so the proof does not rest on rounding.

use super::plan::Plan;
use super::view::View;
use crate::kernel::{orient, power_of_two};
use crate::support::{Budget, Fallible, Grow, Stop, Watch};

/// The price of a whole diagonal.
const WHOLE: i32 = 1 << 16;
/// A price p is held as the weight 2^(p * sharpness). The sharpness doubles from stage to stage.
const SHARPNESS: [i32; 5] = [4, 8, 16, 32, 64];
const SWEEPS_PER_STAGE: usize = 5;
/// The steps that a notch may look round for, on average.
const LONGEST_LOOK: u64 = 2048;

/// The needs of a notch that one diagonal meets.
const FIRST: usize = 0;
const SECOND: usize = 1;
const BOTH: usize = 2;

/// An end of a diagonal: 3 times its vertex, plus the needs that it meets there.
type End = u32;

#[derive(Default)]
pub(super) struct Prices {
    /// The notches whose whole view is known. The others keep the price 1/4 for each need.
    seen: Vec<u32>,
    diagonals: Diagonals,
    /// For each end. A vertex that is no notch has the weight 1 and the price 0.
    weights: Vec<f64>,
    prices: Vec<i32>,
    sorted: [Vec<End>; 3],
    view: View,
}

/// For each end, the far ends of its diagonals. One stands for all that are no notch.
#[derive(Default)]
struct Diagonals {
    starts: Vec<u32>,
    far_ends: Vec<End>,
}

impl Diagonals {
    fn at(&self, vertex: u32) -> [&[End]; 3] {
        let starts = &self.starts[3 * vertex as usize..][..4];
        [FIRST, SECOND, BOTH].map(|needs| &self.far_ends[starts[needs] as usize..starts[needs + 1] as usize])
    }
}

/// The pieces that a room needs if every diagonal could remove two notches.
pub(super) fn half_price_bound(room: &Plan) -> usize {
    pieces_for(room, room.notches().count() as u64 * WHOLE as u64 / 2)
}

/// Euler's formula, for diagonals of this total price.
fn pieces_for(room: &Plan, price: u64) -> usize {
    (price.div_ceil(WHOLE as u64) as usize + 1).saturating_sub(room.hole_count()).max(1)
}

fn needs_met(room: &Plan, notch: u32, toward: u32) -> usize {
    let [at, toward] = [notch, toward].map(|vertex| room.point(vertex));
    if orient(at, room.point(room.after(notch)), toward) < 0.0 {
        SECOND
    } else if orient(at, toward, room.point(room.before[notch as usize])) < 0.0 {
        FIRST
    } else {
        BOTH
    }
}

impl Prices {
    /// Sets the prices. No convex partition of `room` has fewer pieces than the result.
    pub fn bound(&mut self, room: &Plan, budget: &mut Budget) -> Fallible<usize> {
        End::try_from(3 * room.len()).map_err(|_| Stop::OutOfMemory)?;
        self.list_diagonals(room, budget)?;
        self.scale_weights(room, budget)?;
        self.settle_prices(budget.watch)?;
        let total = room.notches().map(|notch| self.prices[3 * notch as usize + BOTH] as u64).sum();
        Ok(pieces_for(room, total).max(half_price_bound(room)))
    }

    fn list_diagonals(&mut self, room: &Plan, budget: &mut Budget) -> Fallible {
        self.seen.reset(room.len())?;
        self.diagonals.starts.reset(3 * room.len() + 1)?;
        self.diagonals.far_ends.clear();
        let most_ends = 2 * budget.most_entries(room.len());
        let fair = (budget.left() / room.notches().count().max(1) as u64).min(LONGEST_LOOK) as usize;
        let mut allowance = 16 * fair;
        for vertex in 0..room.len() as u32 {
            self.sorted.iter_mut().for_each(Vec::clear);
            if room.is_notch[vertex as usize] && self.diagonals.far_ends.len() < most_ends {
                allowance = (allowance + fair).min(256 * fair);
                let steps = self.view.look(room, vertex, allowance / 4)?;
                if steps <= allowance / 4 {
                    self.sort_view(room, vertex)?;
                    self.seen.push(vertex);
                }
                allowance = allowance.saturating_sub(steps);
                budget.charge(steps)?;
            }
            for ends in &self.sorted {
                self.diagonals.starts.push(self.diagonals.far_ends.len() as u32);
                self.diagonals.far_ends.try_extend(ends.iter().copied())?;
            }
        }
        self.diagonals.starts.push(self.diagonals.far_ends.len() as u32);
        Ok(())
    }

    /// Sorts the far ends in view by the needs that they meet at `notch`.
    fn sort_view(&mut self, room: &Plan, notch: u32) -> Fallible {
        let walls = [room.after(notch), room.before[notch as usize]];
        let mut has_free_end = [false; 3];
        for far in self.view.clear_sights().filter(|far| !walls.contains(far)) {
            let needs = needs_met(room, notch, far);
            if room.is_notch[far as usize] {
                self.sorted[needs].try_push(3 * far + needs_met(room, far, notch) as u32)?;
            } else if !std::mem::replace(&mut has_free_end[needs], true) {
                self.sorted[needs].try_push(3 * far)?;
            }
        }
        Ok(())
    }

    fn scale_weights(&mut self, room: &Plan, budget: &mut Budget) -> Fallible {
        budget.refill(&mut self.weights, 3 * room.len(), 1.0)?;
        let quarter = power_of_two(SHARPNESS[0] / 4);
        for notch in room.notches() {
            self.weights[3 * notch as usize..][..3].copy_from_slice(&[quarter, quarter, quarter * quarter]);
        }
        for sharpness in SHARPNESS {
            if sharpness > SHARPNESS[0] {
                self.weights.iter_mut().for_each(|weight| *weight *= *weight);
            }
            let whole = power_of_two(sharpness);
            for &notch in (0..SWEEPS_PER_STAGE).flat_map(|_| &self.seen) {
                let (at, ends) = (3 * notch as usize, self.diagonals.at(notch));
                budget.charge(1 + ends.iter().map(|ends| ends.len()).sum::<usize>() / 8)?;
                let sums = ends.map(|ends| ends.iter().map(|&end| self.weights[end as usize]).sum::<f64>());
                // A diagonal is used in part: the product of its weights over `whole`. Meet each need once.
                let second = self.weights[at + SECOND];
                let first = (whole / (sums[FIRST] + second * sums[BOTH])).clamp(1.0, whole);
                let second = (whole / (sums[SECOND] + first * sums[BOTH])).clamp(1.0, whole);
                self.weights[at..at + 3].copy_from_slice(&[first, second, first * second]);
            }
        }
        Ok(())
    }

    /// Gives each notch in turn the highest prices that the far ends of its diagonals leave room for.
    fn settle_prices(&mut self, watch: &Watch) -> Fallible {
        // The bits of a double are close to its logarithm, and equal to it at powers of two.
        let unit = ((SHARPNESS[SHARPNESS.len() - 1] as u64) << 52) / WHOLE as u64;
        self.prices.clear();
        self.prices.try_extend(
            self.weights.iter().map(|weight| ((weight.to_bits() - 1f64.to_bits()) / unit) as i32),
        )?;
        for &notch in &self.seen {
            watch.tick(1)?;
            let [most_first, most_second, most_both] = self.diagonals.at(notch).map(|ends| {
                let dearest = ends.iter().map(|&end| self.prices[end as usize]).max();
                dearest.map_or(2 * WHOLE, |price| (WHOLE - price).max(0))
            });
            let (at, both) = (3 * notch as usize, most_both.min(most_first + most_second));
            let wanted = (both + self.prices[at + FIRST] - self.prices[at + SECOND]) / 2;
            let first = wanted.clamp((both - most_second).max(0), most_first.min(both));
            self.prices[at..at + 3].copy_from_slice(&[first, both - first, both]);
        }
        Ok(())
    }
}
