//! How often each row of a sweep line is covered.
//!
//! Stretches of equal count are fastest while an edge passes few of them, as in layout. In a heap it passes many,
//! and a tree takes over, whose time does not depend on them.

use super::tree::CountTree;
use crate::support::{Fallible, Grow, Rows};

/// For each edge, about what the tree would cost.
const STRETCHES_PER_EDGE: isize = 16;

/// No count is ever negative.
#[derive(Default)]
pub(super) struct Coverage {
    /// The rows at which a stretch starts, and the stretch that starts at each. Rows count from 1 here, so that every
    /// edge has a stretch below it.
    starts: Rows,
    stretches: Vec<Stretch>,
    /// How many more stretches may be passed. Once it is negative, the tree has the counts.
    credit: isize,
    tree: CountTree,
}

#[derive(Clone, Copy)]
struct Stretch {
    /// The row after its last.
    end: u32,
    count: i32,
}

impl Coverage {
    /// Gives each row below `rows` the same count.
    pub fn reset(&mut self, rows: usize, count: i32) -> Fallible {
        self.credit = rows as isize;
        self.starts.reset(rows + 1)?;
        self.starts.toggle(0);
        self.stretches.refill(rows + 1, Stretch { end: rows as u32 + 1, count })
    }

    /// Adds 1 or -1 to a range of rows, and reports upward the stretches that leave or reach zero.
    #[inline]
    pub fn add(
        &mut self,
        rows: [u32; 2],
        rise: i32,
        report: &mut impl FnMut([u32; 2]) -> Fallible,
    ) -> Fallible {
        if self.credit < 0 {
            return self.tree.add(rows, rise, report);
        }
        let ([low, high], lowest) = (rows.map(|row| row + 1), i32::from(rise < 0));
        let below = self.starts.last_up_to(low - 1).unwrap_or(0);
        self.split(below, low);
        let (mut last, mut row) = (low, low);
        while row < high {
            self.split(row, high);
            let Stretch { end, ref mut count } = self.stretches[row as usize];
            if *count == lowest {
                report([row - 1, end - 1])?;
            }
            (*count, last, row) = (*count + rise, row, end);
            self.credit -= 1;
        }
        self.join(last, high);
        self.join(below, low);
        self.credit += STRETCHES_PER_EDGE;
        if self.credit < 0 { self.plant_tree() } else { Ok(()) }
    }

    /// Makes a stretch start at `row`, if the one from `start` goes past it.
    #[inline]
    fn split(&mut self, start: u32, row: u32) {
        let stretch = self.stretches[start as usize];
        if stretch.end > row {
            (self.stretches[row as usize], self.stretches[start as usize].end) = (stretch, row);
            self.starts.toggle(row);
        }
    }

    #[inline]
    fn join(&mut self, lower: u32, upper: u32) {
        let stretch = self.stretches[upper as usize];
        if stretch.count == self.stretches[lower as usize].count {
            self.stretches[lower as usize] = stretch;
            self.starts.toggle(upper);
        }
    }

    #[cold]
    fn plant_tree(&mut self) -> Fallible {
        let mut stretch = self.stretches[0];
        self.tree.load((1..self.stretches.len()).map(|row| {
            stretch = if row == stretch.end as usize { self.stretches[row] } else { stretch };
            stretch.count
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn stretches_and_the_tree_agree_with_an_array() {
        let (mut random, mut coverage) = (Random::new(1), Coverage::default());
        let mut by_tree = 0;
        for rows in [2, 31, 32, 33, 200, 700].repeat(10) {
            let (mut counts, mut open, longest) =
                (vec![0; rows as usize], Vec::new(), 1 + random.below(rows));
            coverage.reset(rows as usize, 0).unwrap();
            for step in 0..1200 {
                let (range, rise) = if open.is_empty() || random.below(1200) > step {
                    let low = random.below(rows - 1);
                    open.push([low, (rows - 1).min(low + 1 + random.below(longest))]);
                    (open[open.len() - 1], 1)
                } else {
                    (open.swap_remove(random.below(open.len() as u32) as usize), -1)
                };
                let mut reported = Vec::new();
                coverage.add(range, rise, &mut |[low, high]| reported.try_extend(low..high)).unwrap();
                let mut crosses_zero = |&row: &u32| {
                    counts[row as usize] += rise;
                    counts[row as usize] == i32::from(rise > 0)
                };
                assert!(reported.into_iter().eq((range[0]..range[1]).filter(&mut crosses_zero)));
            }
            by_tree += usize::from(coverage.credit < 0);
        }
        assert!((10..50).contains(&by_tree));
    }
}
