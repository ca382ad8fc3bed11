//! The status of a sweep over a grid: a set of rows, as a tree of bit words.

use super::{Fallible, Grow};

/// A level of up to this many words is scanned, and needs none above it.
const FEW_WORDS: usize = 16;
/// Enough for any `u32`.
const LEVELS: usize = 5;

/// A bit above the first level says that a word of the level below may have a bit set. Removal leaves
/// such bits, and the search that they mislead clears them.
#[derive(Default)]
pub(crate) struct Rows {
    levels: [Vec<u64>; LEVELS],
    /// The highest level in use.
    top: usize,
}

impl Rows {
    /// Empties the set, and prepares it for rows up to `count`.
    #[inline]
    pub fn reset(&mut self, count: usize) -> Fallible {
        self.top = 0;
        self.levels[0].refill(count / 64 + 1, 0)?;
        while self.levels[self.top].len() > FEW_WORDS {
            let words = self.levels[self.top].len() / 64 + 1;
            self.top += 1;
            self.levels[self.top].refill(words, 0)?;
        }
        Ok(())
    }

    #[inline]
    pub fn contains(&self, row: u32) -> bool {
        self.levels[0][row as usize / 64] >> (row % 64) & 1 == 1
    }

    /// Adds a row that is absent, or removes one that is present, if `condition` holds.
    #[inline]
    pub fn toggle_if(&mut self, condition: bool, row: u32) {
        self.levels[0][row as usize / 64] ^= u64::from(condition) << (row % 64);
        if self.top > 0 {
            self.summarise(row as usize / 64);
        }
    }

    #[inline]
    pub fn toggle(&mut self, row: u32) {
        self.toggle_if(true, row);
    }

    /// Removes the rows from `low` to `high`, both included.
    #[inline(always)]
    pub fn remove_range(&mut self, low: u32, high: u32) {
        self.for_each_word(low, high, |_, word, mask| *word &= !mask);
    }

    /// Whether some row lies strictly between `low` and a greater `high`.
    #[inline(always)]
    pub fn has_between(&mut self, low: u32, high: u32) -> bool {
        if low / 64 == high / 64 {
            return self.levels[0][low as usize / 64] & (!1 << (low % 64)) & !(!0 << (high % 64)) != 0;
        }
        self.first_on(0, low + 1, high - 1).is_some()
    }

    /// Visits the rows from `low` to `high` upward, and removes those for which `keep` is false.
    #[inline]
    pub fn retain_range(&mut self, low: u32, high: u32, mut keep: impl FnMut(u32) -> bool) {
        self.for_each_word(low, high, |index, word, mask| {
            let (mut rest, mut dropped) = (*word & mask, 0);
            while rest != 0 {
                let bit = rest.trailing_zeros();
                dropped |= u64::from(!keep(64 * index + bit)) << bit;
                rest &= rest - 1;
            }
            *word ^= dropped;
        });
    }

    /// The highest row that is not above `row`.
    #[inline]
    pub fn last_up_to(&mut self, row: u32) -> Option<u32> {
        self.last_on(0, row)
    }

    fn summarise(&mut self, mut index: usize) {
        for level in &mut self.levels[1..=self.top] {
            level[index / 64] |= 1 << (index % 64);
            index /= 64;
        }
    }

    /// Visits the words that may have rows in a range, each with its index and the mask of the range.
    #[inline(always)]
    fn for_each_word(&mut self, low: u32, high: u32, mut visit: impl FnMut(u32, &mut u64, u64)) {
        let (mut word, last, mut mask) = (low / 64, high / 64, !0 << (low % 64));
        while word < last {
            visit(word, &mut self.levels[0][word as usize], mask);
            (word, mask) = (self.word_after(0, word, last).unwrap_or(last), !0);
        }
        visit(last, &mut self.levels[0][last as usize], mask & !0 >> (63 - high % 64));
    }

    #[inline]
    fn first_on(&mut self, level: usize, low: u32, high: u32) -> Option<u32> {
        let found = match self.levels[level][low as usize / 64] >> (low % 64) {
            0 => {
                let word = self.word_after(level, low / 64, high / 64)?;
                64 * word + self.levels[level][word as usize].trailing_zeros()
            }
            bits => low + bits.trailing_zeros(),
        };
        (found <= high).then_some(found)
    }

    /// The first word that is not empty, after `word` and up to `last`.
    fn word_after(&mut self, level: usize, mut word: u32, last: u32) -> Option<u32> {
        while word < last {
            word = if level == self.top { word + 1 } else { self.first_on(level + 1, word + 1, last)? };
            if self.is_occupied(level, word) {
                return Some(word);
            }
        }
        None
    }

    #[inline]
    fn last_on(&mut self, level: usize, high: u32) -> Option<u32> {
        match self.levels[level][high as usize / 64] << (63 - high % 64) {
            0 => self.last_before_word(level, high / 64),
            bits => Some(high - bits.leading_zeros()),
        }
    }

    fn last_before_word(&mut self, level: usize, mut word: u32) -> Option<u32> {
        loop {
            let before = word.checked_sub(1)?;
            word = if level == self.top { before } else { self.last_on(level + 1, before)? };
            if self.is_occupied(level, word) {
                return Some(64 * word + self.levels[level][word as usize].ilog2());
            }
        }
    }

    /// An empty word loses its bit on the level above.
    #[inline]
    fn is_occupied(&mut self, level: usize, word: u32) -> bool {
        let is_occupied = self.levels[level][word as usize] != 0;
        if level < self.top && !is_occupied {
            self.levels[level + 1][word as usize / 64] &= !(1 << (word % 64));
        }
        is_occupied
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::Random;

    #[test]
    fn agrees_with_a_sorted_set() {
        let (mut rows, mut random) = (Rows::default(), Random::new(1));
        for count in [1, 63, 64, 65, 4095, 4096, 300_000] {
            let mut model = BTreeSet::new();
            rows.reset(count as usize).unwrap();
            for _ in 0..5000 {
                let (a, b) = (random.below(count), random.below(count));
                let (low, high) = (a.min(b), a.max(b));
                assert!(
                    low == high || rows.has_between(low, high) == model.range(low + 1..high).next().is_some()
                );
                assert_eq!(rows.last_up_to(a), model.range(..=a).next_back().copied());
                assert_eq!(rows.contains(a), model.contains(&a));
                if random.below(20) == 0 {
                    rows.remove_range(low, high);
                    model.retain(|row| !(low..=high).contains(row));
                } else if random.below(20) == 0 {
                    let mut seen = Vec::new();
                    rows.retain_range(low, high, |row| {
                        seen.push(row);
                        row % 3 > 0
                    });
                    assert!(seen.iter().eq(model.range(low..=high)));
                    model.retain(|row| !(low..=high).contains(row) || row % 3 > 0);
                } else {
                    rows.toggle(a);
                    _ = model.insert(a) || model.remove(&a);
                }
            }
        }
    }
}
