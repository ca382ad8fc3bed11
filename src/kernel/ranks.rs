//! Replaces coordinates by small integers in the same order.

use super::{ordered_bits, power_of_two};
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// Up to this many values, comparing all pairs without a branch is fastest.
pub(crate) const FEW: usize = 32;

/// So many words of buckets stay in the cache, and serve a long list if its values repeat.
const CACHED_WORDS: usize = 1 << 15;

/// The coordinates along one axis, and their ranks.
#[derive(Default)]
pub(crate) struct Axis {
    /// The input, with repeats.
    pub values: Vec<f64>,
    /// For each value, a number below their count. Equal values have equal ranks; some ranks may be unused.
    pub ranks: Vec<u32>,
    /// The value of each rank.
    pub lines: Vec<f64>,
}

/// The scratch memory of ranking.
#[derive(Default)]
pub(crate) struct Ranker {
    /// One bit for each bucket, and the number of bits set in earlier words.
    buckets: Vec<(u64, u32)>,
    keys: Vec<(u64, u32)>,
}

impl Ranker {
    pub fn rank(&mut self, axis: &mut Axis, watch: &Watch) -> Fallible {
        if axis.values.len() <= FEW {
            by_counting(axis)
        } else if axis.values.len() > 2 * CACHED_WORDS && self.by_buckets(axis, CACHED_WORDS, watch)?
            || self.by_buckets(axis, axis.values.len().min(1 << 24), watch)?
        {
            Ok(())
        } else {
            self.by_sorting(axis, watch)
        }
    }

    /// Layout lies on a coarse grid, so that fine, even buckets mostly keep its coordinates apart.
    /// Returns whether they did.
    fn by_buckets(
        &mut self,
        Axis { values, ranks, lines }: &mut Axis,
        words: usize,
        watch: &Watch,
    ) -> Fallible<bool> {
        let (least, most) = extent(values);
        // All values are equal only in rings that are about to be refused.
        let scale = if least < most { (64 * words - 1) as f64 / (most - least) } else { 0.0 };
        watch.refill(&mut self.buckets, words, (0, 0))?;
        ranks.reset(values.len())?;
        watch.in_strides(values.len(), |range| {
            // Adding 2^52 leaves the nearest integer in the low bits, and no rounding ever reverses an order.
            let bucket = |value: &f64| ((value - least) * scale + power_of_two(52)).to_bits() as u32;
            ranks.extend(values[range.clone()].iter().map(bucket));
            ranks[range]
                .iter()
                .for_each(|&bucket| self.buckets[bucket as usize / 64].0 |= 1 << (bucket % 64));
        })?;
        let mut count = 0;
        for (bits, before) in self.buckets.iter_mut().filter(|word| word.0 != 0) {
            *before = count;
            count += bits.count_ones();
        }
        watch.refill(lines, count as usize, 0.0)?;
        watch.in_strides(values.len(), |range| {
            for (rank, &value) in ranks[range.clone()].iter_mut().zip(&values[range]) {
                let (bits, before) = self.buckets[*rank as usize / 64];
                *rank = before + (bits & !(!0 << (*rank % 64))).count_ones();
                lines[*rank as usize] = value;
            }
        })?;
        Ok(ranks.iter().zip(values.iter()).all(|(&rank, &value)| lines[rank as usize] == value))
    }

    fn by_sorting(&mut self, Axis { values, ranks, lines }: &mut Axis, watch: &Watch) -> Fallible {
        self.keys.reset(values.len())?;
        watch.in_strides(values.len(), |range| {
            self.keys.extend(range.map(|index| (ordered_bits(values[index]), index as u32)))
        })?;
        sort_by_key(&mut self.keys, watch, |key| key.0)?;
        watch.refill(ranks, values.len(), 0)?;
        lines.reset(values.len())?;
        for equals in self.keys.chunk_by(|a, b| a.0 == b.0) {
            watch.tick(equals.len())?;
            equals.iter().for_each(|key| ranks[key.1 as usize] = lines.len() as u32);
            lines.push(values[equals[0].1 as usize]);
        }
        Ok(())
    }
}

/// The least and the greatest of at least four values, in independent lanes.
fn extent(values: &[f64]) -> (f64, f64) {
    let (mut least, mut most) = ([values[0]; 4], [values[0]; 4]);
    for group in values.chunks_exact(4).chain([&values[values.len() - 4..]]) {
        for lane in 0..4 {
            least[lane] = if group[lane] < least[lane] { group[lane] } else { least[lane] };
            most[lane] = if group[lane] > most[lane] { group[lane] } else { most[lane] };
        }
    }
    (least.into_iter().fold(values[0], f64::min), most.into_iter().fold(values[0], f64::max))
}

fn by_counting(Axis { values, ranks, lines }: &mut Axis) -> Fallible {
    ranks.refill(values.len(), 0)?;
    lines.refill(values.len(), 0.0)?;
    for (rank, &value) in ranks.iter_mut().zip(values.iter()) {
        *rank = values.iter().filter(|&&other| other < value).count() as u32;
        lines[*rank as usize] = value;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn ranks_keep_order_and_ties_at_every_size_and_spread() {
        let (mut random, mut ranker, mut axis) = (Random::new(1), Ranker::default(), Axis::default());
        for round in 0..600 {
            let mut draw = |_| (f64::from(random.below(60)) - 30.0).powi(1 + round % 8) * 0.1;
            axis.values = (0..2 + round / 5).map(&mut draw).collect();
            ranker.rank(&mut axis, &Watch::unattended()).unwrap();
            let pairs = || axis.values.iter().zip(&axis.ranks);
            for (value, rank) in pairs() {
                assert_eq!(axis.lines[*rank as usize], *value);
                assert!(pairs().all(|(other, its)| value.partial_cmp(other) == Some(rank.cmp(its))));
            }
        }
    }
}
