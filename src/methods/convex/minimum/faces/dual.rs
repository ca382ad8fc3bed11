//! Prices on the sides, in integers, and the lower bound that they prove.
//!
//! A side's *gain* is its price less half the cost of its edge. The gains of a partition's faces add up to those of its
//! edges, which gives: cost of the diagonals = surplus of the edges − gains of the faces. Only a required edge has a
//! surplus, and the fans limit what the faces can gain. So any gains at all prove a bound.

use super::sides::{Sides, Zone};
use crate::methods::convex::minimum::decomposition::Decomposition;
use crate::methods::convex::minimum::prices::{Prices, WHOLE};
use crate::support::{Budget, Fallible, Grow};

/// The gains stay within this, so that sums of three fit.
const LARGEST_GAIN: i32 = 256 * WHOLE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// A diagonal with a face on both sides or on neither. What one side gains, the other loses.
    Balanced,
    /// An edge that every partition has. The gain of each side is free.
    Required,
    /// Its gains never change: it is forbidden, or has no end in the core.
    Fixed,
}

#[derive(Default)]
pub(super) struct Dual {
    /// For each side.
    pub gains: Vec<i32>,
    /// For each edge.
    pub rules: Vec<Rule>,
    /// What the required edges cost and gain together.
    pub surplus: i64,
}

impl Dual {
    /// Starts from the prices of the notches, under which no face gains. A diagonal costs the shares of its ends in
    /// the core: each end's price, and half of what the two leave of a whole.
    pub fn start(
        &mut self,
        polygon: &Decomposition,
        sides: &Sides,
        prices: &Prices,
        budget: &mut Budget,
    ) -> Fallible {
        self.gains.reset(2 * sides.edge_count() as usize)?;
        self.rules.reset(sides.edge_count() as usize)?;
        self.surplus = 0;
        for side in (0..2 * sides.edge_count()).step_by(2) {
            budget.charge(1)?;
            let [from, to] = sides.ends(side);
            let [has_from, has_to] = [from, to].map(|end| i32::from(sides.zones[end as usize] == Zone::Core));
            let rule = if sides.is_boundary(side) {
                let gain = has_from * prices.of_needs(from)[0] + has_to * prices.of_needs(to)[1];
                self.gains.extend([gain, 0]);
                self.surplus += i64::from(gain);
                Rule::Required
            } else {
                let [at_from, at_to] =
                    [[from, to], [to, from]].map(|ends| prices.of_needs_met(polygon, ends));
                let rest = (WHOLE - at_from[0] - at_from[1] - at_to[0] - at_to[1]) * (has_from + has_to) / 4;
                self.gains
                    .extend([1, 0].map(|need| -rest - has_from * at_from[need] - has_to * at_to[1 - need]));
                Rule::Balanced
            };
            self.rules.push(if has_from + has_to > 0 { rule } else { Rule::Fixed });
        }
        Ok(())
    }

    pub fn copy_from(&mut self, other: &Self, budget: &mut Budget) -> Fallible {
        self.gains.set_to(other.gains.iter().copied())?;
        self.rules.set_to(other.rules.iter().copied())?;
        self.surplus = other.surplus;
        budget.charge(self.rules.len() / 16)
    }

    /// Raises the gain of a side of a required edge, or of a balanced one at the expense of its other side.
    #[inline(always)]
    pub fn raise(&mut self, side: usize, amount: i32) {
        let gain = self.gains[side];
        let amount = gain.saturating_add(amount).clamp(-LARGEST_GAIN, LARGEST_GAIN) - gain;
        self.gains[side] += amount;
        if self.rules[side / 2] == Rule::Balanced {
            self.gains[side ^ 1] -= amount;
        } else {
            self.surplus += i64::from(amount);
        }
    }

    /// Adds to the cost of a balanced edge. The bound is then one on that cost.
    pub fn burden(&mut self, edge: u32, cost: i32) {
        self.gains[2 * edge as usize..][..2].iter_mut().for_each(|gain| *gain -= cost / 2);
    }

    /// Forbids a required diagonal whose surplus has grown to nearly its cost, and says whether it did. At that price the
    /// program would lay it across a face.
    pub fn forbid_if_dear(&mut self, edge: u32) -> bool {
        let is_dear = self.gains[2 * edge as usize] + self.gains[2 * edge as usize + 1] > -WHOLE / 10;
        if is_dear {
            self.decide(edge, false);
        }
        is_dear
    }

    /// From here on the bound holds for the partitions that have a balanced edge, or else for those that have not.
    pub fn decide(&mut self, edge: u32, is_used: bool) {
        self.rules[edge as usize] = if is_used { Rule::Required } else { Rule::Fixed };
        if !is_used {
            self.gains[2 * edge as usize..][..2].fill(-LARGEST_GAIN);
        }
    }
}
