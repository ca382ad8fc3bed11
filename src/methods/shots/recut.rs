//! A local search among the partitions into rectangles, for one that splits into few shots.
//!
//! Its one move takes two rectangles that share a stretch of a side, and runs a bar through both along that stretch.
//! What is left of them makes up to two more. So it joins two, turns the cut of an L, or parts a T.
//! To be rid of a sliver, it may first cut the nearest shots off the two, and run the bar through those alone.

use super::division::{Division, Price};
use super::figure::Block;
use crate::kernel::{Point, ordered_bits};
use crate::region::Context;
use crate::support::{Fallible, Grow, Random, sort_by_key};

/// A round offers each pair along one axis a move.
const ROUNDS: usize = 32;

#[derive(Default)]
pub(super) struct Recutter {
    pub blocks: Vec<Block>,
    /// The far sides and the near ones: the line, where the side starts, and the block.
    sides: [Vec<(u64, u64, u32)>; 2],
    is_taken: Vec<bool>,
    made: Vec<Block>,
}

impl Recutter {
    pub fn improve(&mut self, context: Context) -> Fallible {
        let (mut random, mut idle) = (Random::new(0), 0);
        for round in 0..ROUNDS {
            // Moves that gain nothing lead on to others, but the last rounds only tidy up.
            let wanders = || round + 4 < ROUNDS && random.below(2) == 0;
            idle = if self.offer_moves(round % 2, wanders, context)? { 0 } else { idle + 1 };
            if idle == 2 {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether there was a move that does no harm.
    fn offer_moves(
        &mut self,
        axis: usize,
        mut wanders: impl FnMut() -> bool,
        context: Context,
    ) -> Fallible<bool> {
        let Self { blocks, sides, is_taken, made } = self;
        for (sides, end) in sides.iter_mut().zip([1, 0]) {
            let side = |(block, index): (&Block, u32)| {
                (ordered_bits(block[end].on(axis)), ordered_bits(block[0].on(1 - axis)), index)
            };
            sides.set_to(blocks.iter().zip(0..).map(side))?;
            sort_by_key(sides, context.watch, |&side| side)?;
        }
        is_taken.refill(blocks.len(), false)?;
        made.clear();
        let seen = |block: Block| block.map(|corner| Point::new(corner.on(axis), corner.on(1 - axis)));
        let ([mut far, mut near], mut has_moves) = ([&sides[0][..], &sides[1][..]], false);
        while let (Some(&(line, _, left)), Some(&(its_line, _, right))) = (far.first(), near.first()) {
            context.watch.tick(1)?;
            let indices = [left, right].map(|index| index as usize);
            let pair = indices.map(|index| seen(blocks[index]));
            if (line, pair[0][1].y) < (its_line, pair[1][1].y) {
                far = &far[1..]
            } else {
                near = &near[1..]
            }
            if line != its_line || indices.iter().any(|&index| is_taken[index]) {
                continue;
            }
            let Some(others) = run_bar(pair) else { continue };
            let others = others.into_iter().flatten();
            let (old, new) = (price(pair.into_iter(), context), price(others.clone(), context));
            has_moves |= new.0 <= old.0;
            if new < old || (new.0 == old.0 && wanders()) {
                made.try_extend(others.map(seen))?;
            } else if let Some(others) = run_short_bar(pair, context)?
                && price(others.into_iter().flatten(), context).0 < old.0
            {
                made.try_extend(others.into_iter().flatten().map(seen))?;
                has_moves = true;
            } else {
                continue;
            }
            indices.iter().for_each(|&index| is_taken[index] = true);
        }
        let mut is_taken = is_taken.iter();
        blocks.retain(|_| is_taken.next() == Some(&false));
        blocks.try_extend(made.iter().copied())?;
        Ok(has_moves)
    }
}

/// The bar through two blocks side by side, and what is left below and above it.
fn run_bar(pair @ [left, right]: [Block; 2]) -> Option<[Option<Block>; 3]> {
    let (floor, roof) = (left[0].y.max(right[0].y), left[1].y.min(right[1].y));
    let below =
        pair.into_iter().find(|block| block[0].y < floor).map(|[low, high]| [low, Point::new(high.x, floor)]);
    let above =
        pair.into_iter().find(|block| block[1].y > roof).map(|[low, high]| [Point::new(low.x, roof), high]);
    (floor < roof).then_some([
        Some([Point::new(left[0].x, floor), Point::new(right[1].x, roof)]),
        below,
        above,
    ])
}

/// The same through just the nearest column of shots of each, if either block is thin. The rest of them comes last.
fn run_short_bar(pair @ [left, right]: [Block; 2], context: Context) -> Fallible<Option<[Option<Block>; 5]>> {
    if pair.iter().all(|[low, high]| high.x - low.x >= context.options.sliver_width) {
        return Ok(None);
    }
    let columns = |[low, high]: Block| Division::new(low.x, high.x, 1.0, context);
    let (Some(before), Some(after)) = (columns(left)?, columns(right)?) else { return Ok(None) };
    let cut = |[low, high]: Block, x: f64| [[low, Point::new(x, high.y)], [Point::new(x, low.y), high]];
    let ([first, left], [right, last]) = (cut(left, before.at(before.count - 1)), cut(right, after.at(1)));
    let [first, last] = [first, last].map(|rest @ [low, high]| (low.x < high.x).then_some(rest));
    Ok(run_bar([left, right]).map(|[bar, below, above]| [bar, below, above, first, last]))
}

/// The weight of their shots, and the length of those shots' sides.
fn price(blocks: impl Iterator<Item = Block>, context: Context) -> (f64, f64) {
    blocks.fold((0.0, 0.0), |(total, length), [low, high]| {
        let [width, height] = [high.x - low.x, high.y - low.y];
        let [columns, rows] = [width, height].map(|side| (side / context.options.max_size).ceil());
        let is_thin = (width / columns).min(height / rows) < context.options.sliver_width;
        (total + Price::of(columns * rows, is_thin).weight(), length + rows * width + columns * height)
    })
}
