//! A lower bound for any subpolygon, from the diagonals that its notches need.
//!
//! A notch needs a diagonal within a half turn of the edge that leaves it, and one within a half turn of the
//! edge that arrives. Give each such need a price, so that the needs that one diagonal can meet at its two ends
//! never cost more than 1 together. Then every partition has as many diagonals as all prices add up to.
//!
//! Good prices come from Sinkhorn's scaling of the covering problem, in floating point. A last pass in
//! integers makes them valid, so the proof does not rest on rounding.

use super::decomposition::Decomposition;
use crate::graph::Lists;
use crate::kernel::{Point, power_of_two};
use crate::mesh::Visibility;
use crate::methods::convex::notch::{Bearing, Wedge};
use crate::support::{Budget, Fallible, Grow, Stop, Watch};

/// The price of a whole diagonal.
pub(super) const WHOLE: i32 = 1 << 20;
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
type DiagonalEnd = u32;

#[derive(Default)]
pub(super) struct Prices {
    /// The notches whose whole view is known. The others keep the price 1/4 for each need.
    seen: Vec<u32>,
    /// For each end, the far ends of its diagonals. One stands for all that are no notch.
    far_ends: Lists,
    /// For each end. A vertex that is no notch has the weight 1 and the price 0.
    weights: Vec<f64>,
    prices: Vec<i32>,
    sorted: [Vec<DiagonalEnd>; 3],
    view: Visibility,
    looks: usize,
    sights: usize,
}

#[inline(always)]
fn ends_at(far_ends: &Lists, notch: u32) -> [&[DiagonalEnd]; 3] {
    [far_ends.get(3 * notch), far_ends.get(3 * notch + 1), far_ends.get(3 * notch + 2)]
}

/// The pieces that a subpolygon needs if every diagonal could remove two notches.
pub(super) fn half_price_bound(polygon: &Decomposition) -> usize {
    pieces_for(polygon, polygon.notches().count() as i64 * i64::from(WHOLE) / 2)
}

/// Euler's formula, for diagonals of this total price.
pub(super) fn pieces_for(polygon: &Decomposition, price: i64) -> usize {
    let diagonals = (price.max(0) as u64).div_ceil(WHOLE as u64) as usize;
    diagonals.saturating_add_signed(polygon.euler_characteristic()).max(1)
}

#[inline(always)]
fn wedge_at(polygon: &Decomposition, notch: u32) -> Wedge {
    let (first, last) = (polygon.after(notch), polygon.before[notch as usize]);
    Wedge { apex: polygon.point(notch), first: polygon.point(first), last: polygon.point(last) }
}

#[inline(always)]
fn needs_met(wedge: Wedge, toward: Point) -> usize {
    match wedge.bearing(toward) {
        Bearing::Before => FIRST,
        Bearing::Within => BOTH,
        Bearing::After | Bearing::Behind => SECOND,
    }
}

impl Prices {
    /// Sets the prices. No convex partition of `polygon` has fewer pieces than the result.
    pub fn bound(&mut self, polygon: &Decomposition, budget: &mut Budget) -> Fallible<usize> {
        DiagonalEnd::try_from(3 * polygon.len()).map_err(|_| Stop::OutOfMemory)?;
        self.list_diagonals(polygon, budget)?;
        self.scale_weights(polygon, budget)?;
        self.settle_prices(budget.watch)?;
        Ok(pieces_for(polygon, self.total(polygon.notches())).max(half_price_bound(polygon)))
    }

    pub fn total(&self, vertices: impl Iterator<Item = u32>) -> i64 {
        vertices.map(|vertex| i64::from(self.prices[3 * vertex as usize + BOTH])).sum()
    }

    /// The prices of the first and the second need of a vertex.
    #[inline]
    pub fn of_needs(&self, vertex: u32) -> [i32; 2] {
        [FIRST, SECOND].map(|need| self.prices[3 * vertex as usize + need])
    }

    /// The same, but 0 for a need that the diagonal to `far` does not meet.
    #[inline]
    pub fn of_needs_met(&self, polygon: &Decomposition, [vertex, far]: [u32; 2]) -> [i32; 2] {
        let prices @ [first, second] = self.of_needs(vertex);
        if prices == [0; 2] {
            return prices;
        }
        [[first, 0], [0, second], prices][needs_met(wedge_at(polygon, vertex), polygon.point(far))]
    }

    /// How many vertices a notch sees, on average over the looks taken.
    pub fn sights_per_notch(&self) -> usize {
        self.sights.div_ceil(self.looks.max(1))
    }

    fn list_diagonals(&mut self, polygon: &Decomposition, budget: &mut Budget) -> Fallible {
        self.seen.reset(polygon.len())?;
        self.far_ends.clear();
        (self.looks, self.sights) = (0, 0);
        let most_ends = 2 * budget.most_entries(polygon.len());
        let fair = (budget.left() / polygon.notches().count().max(1) as u64).min(LONGEST_LOOK) as usize;
        let mut allowance = 16 * fair;
        for vertex in 0..polygon.len() as u32 {
            self.sorted.iter_mut().for_each(Vec::clear);
            if polygon.is_notch[vertex as usize] && self.far_ends.items.len() < most_ends {
                allowance = (allowance + fair).min(256 * fair);
                let steps = self.view.look(polygon, vertex, allowance / 4)?;
                (self.looks, self.sights) = (self.looks + 1, self.sights + self.view.sights.len());
                if steps <= allowance / 4 {
                    self.sort_view(polygon, vertex)?;
                    self.seen.push(vertex);
                }
                allowance = allowance.saturating_sub(steps);
                budget.charge(steps)?;
            }
            for ends in &self.sorted {
                self.far_ends.items.try_extend(ends.iter().copied())?;
                self.far_ends.close()?;
            }
        }
        Ok(())
    }

    /// Sorts the far ends in view by the needs that they meet at `notch`.
    fn sort_view(&mut self, polygon: &Decomposition, notch: u32) -> Fallible {
        let neighbours = [polygon.after(notch), polygon.before[notch as usize]];
        let (wedge, mut has_free_end) = (wedge_at(polygon, notch), [false; 3]);
        for far in self.view.clear_sights().filter(|far| !neighbours.contains(far)) {
            let needs = needs_met(wedge, polygon.point(far));
            if polygon.is_notch[far as usize] {
                self.sorted[needs]
                    .try_push(3 * far + needs_met(wedge_at(polygon, far), wedge.apex) as u32)?;
            } else if !std::mem::replace(&mut has_free_end[needs], true) {
                self.sorted[needs].try_push(3 * far)?;
            }
        }
        Ok(())
    }

    fn scale_weights(&mut self, polygon: &Decomposition, budget: &mut Budget) -> Fallible {
        budget.watch.refill(&mut self.weights, 3 * polygon.len(), 1.0)?;
        let quarter = power_of_two(SHARPNESS[0] / 4);
        for notch in polygon.notches() {
            self.weights[3 * notch as usize..][..3].copy_from_slice(&[quarter, quarter, quarter * quarter]);
        }
        for sharpness in SHARPNESS {
            if sharpness > SHARPNESS[0] {
                self.weights.iter_mut().for_each(|weight| *weight *= *weight);
            }
            let whole = power_of_two(sharpness);
            for &notch in (0..SWEEPS_PER_STAGE).flat_map(|_| &self.seen) {
                let (at, ends) = (3 * notch as usize, ends_at(&self.far_ends, notch));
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
        self.prices
            .set_to(self.weights.iter().map(|weight| ((weight.to_bits() - 1f64.to_bits()) / unit) as i32))?;
        for &notch in &self.seen {
            watch.tick(1)?;
            let [most_first, most_second, most_both] = ends_at(&self.far_ends, notch).map(|ends| {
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
