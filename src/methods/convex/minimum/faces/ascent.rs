//! Proposes better prices, in floating point.
//!
//! At a *softness* s, each face is used in proportion to 2^(gain / s). A pass adds that up for every side.
//! Each price then moves by the logarithm of its side's imbalance, with Nesterov's momentum. As s falls,
//! the uses tend to a solution of the linear program, and the prices to one of its dual.

use super::dual::{Dual, Rule};
use super::fans::{Appraiser, Fans};
use super::sides::Sides;
use super::uses::{Cell, Uses};
use crate::methods::convex::minimum::prices::WHOLE;
use crate::support::{Attempt, Budget, Fallible, Grow};

const LINKS_PER_STEP: usize = 8;
const EDGES_PER_STEP: usize = 2;
/// A face that loses this many times the softness is left out of a stage.
const HORIZON: f32 = 32.0;

/// The sides of larger faces than this have a shorter leash.
const LEASHED_SIZE: f32 = 8.0;

pub(super) type Graph<'a> = (&'a Sides, &'a Fans);

/// How the prices move.
#[derive(Clone, Copy)]
struct Gait {
    /// The part of the way to balance that a face goes in one pass. From about 1.4 it would swing ever wider.
    stride: f32,
    momentum: f32,
    /// Added to the use of every side, so that one which hardly matters hardly moves.
    damping: f64,
    /// How far a gain may stray from its base, in times the softness.
    leash: f32,
}

const FIRST_PASSES: Gait = Gait { momentum: 0.0, ..COOLING };
const COOLING: Gait = Gait { stride: 1.35, momentum: 0.8, damping: 1e-12, leash: 1000.0 };
/// It must not wake the faces that are left out.
const SETTLING: Gait = Gait { stride: 1.1, momentum: 0.85, damping: 1e-4, leash: 12.0 };

#[derive(Clone, Copy, Default)]
struct Motion {
    speed: f32,
    /// The gain at which the side's weight is 1.
    base: i32,
}

#[derive(Default)]
pub(super) struct Ascent {
    /// The edges whose prices move.
    pub edges: Vec<u32>,
    uses: Uses,
    /// For each side.
    motions: Vec<Motion>,
    /// The faces that matter at a small softness.
    near: Fans,
    /// For each of their links, factors on its two terms that keep the sums in range.
    scales: Vec<[f32; 2]>,
    /// For each edge, whether they have it.
    is_near: Vec<bool>,
}

impl Ascent {
    /// How much the program uses a diagonal, from 0 to 1, as of the last pass.
    #[inline]
    pub fn usage(&self, edge: u32) -> f32 {
        let [left, right] = both_sides(edge).map(|side| self.uses.cells[side].used[0]);
        left.min(right).min(1.0) as f32
    }

    pub fn steps_per_pass((sides, fans): Graph) -> u64 {
        (1 + fans.links.len() / LINKS_PER_STEP + sides.edge_count() as usize / EDGES_PER_STEP) as u64
    }

    /// Makes `passes` over all faces, while the softness falls between two values. Nothing is scaled, so they must be
    /// large enough for the weights to stay in range.
    pub fn cool(
        &mut self,
        (sides, fans): Graph,
        dual: &mut Dual,
        [first, last]: [f32; 2],
        passes: usize,
        budget: &mut Budget,
    ) -> Fallible {
        self.uses.prepare(dual.gains.len(), fans, budget.watch)?;
        budget.watch.refill(&mut self.motions, dual.gains.len(), Motion::default())?;
        self.edges
            .set_to((0..sides.edge_count()).filter(|&edge| dual.rules[edge as usize] != Rule::Fixed))?;
        for pass in 0..passes {
            let softness = WHOLE as f32
                * first
                * exp2(f64::from(log2(last / first)) * pass as f64 / (passes - 1) as f64) as f32;
            let gait = if pass < 2 { FIRST_PASSES } else { COOLING };
            self.weigh(dual, softness, gait, budget)?;
            for fan in fans.iter() {
                budget.charge(fan.len().div_ceil(LINKS_PER_STEP))?;
                self.uses.add(fan, |_, link| [1.0, link.factors()[0]]);
            }
            self.step(sides, dual, softness, gait, budget)?;
        }
        Ok(())
    }

    /// After [`Self::cool`], makes `passes` at any softness, over the faces that are then used at all.
    pub fn settle(
        &mut self,
        (sides, fans): Graph,
        appraiser: &mut Appraiser,
        dual: &mut Dual,
        softness: f32,
        passes: usize,
        budget: &mut Budget,
    ) -> Attempt {
        let softness = WHOLE as f32 * softness;
        budget.afford(fans.links.len())?;
        self.focus(fans, appraiser, dual, softness, budget)?;
        for _ in 0..passes {
            budget.afford(self.near.links.len())?;
            self.weigh(dual, softness, SETTLING, budget)?;
            let mut scales = &self.scales[..];
            for fan in self.near.iter() {
                // These fans are short, and cost more for their length.
                budget.charge(1 + 2 * fan.len() / LINKS_PER_STEP)?;
                self.uses.add(fan, |index, _| scales[index].map(f64::from));
                scales = &scales[fan.len()..];
            }
            self.step(sides, dual, softness, SETTLING, budget)?;
        }
        Ok(())
    }

    /// Finds the near faces, and makes the present gains the base.
    fn focus(
        &mut self,
        fans: &Fans,
        appraiser: &mut Appraiser,
        dual: &Dual,
        softness: f32,
        budget: &mut Budget,
    ) -> Fallible {
        let Self { edges, uses, motions, near, scales, is_near } = self;
        edges.iter().flat_map(|&edge| both_sides(edge)).for_each(|side| uses.cells[side] = Cell::IDLE);
        is_near.refill(dual.rules.len(), false)?;
        scales.clear();
        let scale = |gain: i64| exp2((gain as f64 / f64::from(softness)).clamp(-100.0, 100.0)) as f32;
        appraiser.prune(
            (fans, near),
            &dual.gains,
            -(HORIZON * softness) as i64,
            budget,
            |link, [own, joined]| {
                is_near[link.side() / 2] = true;
                scales.try_push([scale(own), if link.joins() { scale(joined) } else { 0.0 }])
            },
        )?;
        // A required edge whose faces are all left out must still rise.
        edges.set_to((0..dual.rules.len() as u32).filter(|&edge| match dual.rules[edge as usize] {
            Rule::Balanced => is_near[edge as usize],
            rule => rule == Rule::Required,
        }))?;
        for side in edges.iter().flat_map(|&edge| both_sides(edge)) {
            motions[side] = Motion { speed: 0.0, base: dual.gains[side] };
        }
        budget.charge(dual.rules.len() / 8)
    }

    fn weigh(&mut self, dual: &Dual, softness: f32, gait: Gait, budget: &mut Budget) -> Fallible {
        let sharpness = 1.0 / f64::from(softness);
        for edges in self.edges.chunks(1 << 12) {
            budget.charge(edges.len() / EDGES_PER_STEP)?;
            for side in edges.iter().flat_map(|&edge| both_sides(edge)) {
                let power = f64::from(dual.gains[side] - self.motions[side].base) * sharpness;
                self.uses.cells[side] = Cell::new(exp2(power.clamp(-500.0, 500.0)), gait.damping);
            }
        }
        Ok(())
    }

    fn step(
        &mut self,
        sides: &Sides,
        dual: &mut Dual,
        softness: f32,
        gait: Gait,
        budget: &mut Budget,
    ) -> Fallible {
        let (Self { edges, uses, motions, .. }, leash) = (self, gait.leash * softness);
        // All sides of a face move at once, so each takes only its share of the way.
        let mut push = |dual: &mut Dual, side: usize, ratio: f32, size: f32| {
            let (impulse, Motion { speed, base }) =
                (gait.stride * softness * log2(ratio) / size, &mut motions[side]);
            *speed = gait.momentum * *speed + impulse;
            let (wanted, strayed) = ((gait.momentum * *speed + impulse) as i32, dual.gains[side] - *base);
            let leash = (leash * (LEASHED_SIZE / size).min(1.0)) as i32;
            dual.raise(side, wanted.clamp((-leash - strayed).min(0), (leash - strayed).max(0)));
        };
        for edges in edges.chunks(1 << 12) {
            budget.watch.tick(edges.len() / 8)?;
            for &edge in edges {
                let [left, right] = both_sides(edge);
                let [(left_use, left_size), (right_use, right_size)] =
                    [left, right].map(|side| uses.cells[side].use_and_size());
                if dual.rules[edge as usize] == Rule::Balanced {
                    push(dual, left, (right_use / left_use).sqrt(), (left_size + right_size) / 2.0);
                } else {
                    push(dual, left, 1.0 / left_use, left_size);
                    if !sides.is_boundary(2 * edge) {
                        push(dual, right, 1.0 / right_use, right_size);
                    }
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn both_sides(edge: u32) -> [usize; 2] {
    [2 * edge as usize, 2 * edge as usize + 1]
}

/// Within 0.3%, and the same on every platform.
#[inline(always)]
fn exp2(power: f64) -> f64 {
    let bits = ((power + 1023.0) * (1u64 << 52) as f64) as i64;
    let part = (bits & ((1 << 52) - 1)) as f64 / (1u64 << 52) as f64;
    f64::from_bits((bits >> 52 << 52) as u64) * (1.0 + part * (0.66 + 0.34 * part))
}

/// Within 0.01, and exact at powers of two.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits() as i32;
    let part = (bits & ((1 << 23) - 1)) as f32 / (1 << 23) as f32;
    ((bits >> 23) - 127) as f32 + part * (1.34 - 0.34 * part)
}
