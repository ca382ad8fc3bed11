//! A count for each row, in a segment tree whose leaves are short arrays.

use crate::support::{Fallible, Grow};

const LEAF: usize = 32;

/// A row's count is its own entry plus what every node above it has `added`. No count is ever negative.
#[derive(Default)]
pub(super) struct CountTree {
    leaves: Vec<[i32; LEAF]>,
    /// The root is 1, and the children of `k` are `2k` and `2k + 1`.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    added: i32,
    /// The extremes of its rows, counted from this node down.
    least: i32,
    most: i32,
}

impl CountTree {
    pub fn load(&mut self, counts: impl ExactSizeIterator<Item = i32>) -> Fallible {
        let leaves = counts.len().div_ceil(LEAF).next_power_of_two();
        self.leaves.refill(leaves, [0; LEAF])?;
        self.leaves.as_flattened_mut().iter_mut().zip(counts).for_each(|(entry, count)| *entry = count);
        self.nodes.refill(2 * leaves, Node { added: 0, least: 0, most: 0 })?;
        (1..2 * leaves).rev().for_each(|index| self.update(index));
        Ok(())
    }

    /// Adds 1 or -1 to a range of rows, and reports upward the stretches that leave or reach zero. The time follows
    /// their number, however many edges are hidden in between.
    #[inline]
    pub fn add(
        &mut self,
        rows: [u32; 2],
        rise: i32,
        report: &mut impl FnMut([u32; 2]) -> Fallible,
    ) -> Fallible {
        let lowest = i32::from(rise < 0);
        self.add_below(1, [0, (self.leaves.len() * LEAF) as u32], (rows, rise), lowest, report)
    }

    /// The rows to report are those that count `lowest` from this node down.
    fn add_below(
        &mut self,
        index: usize,
        span @ [start, end]: [u32; 2],
        change @ ([low, high], rise): ([u32; 2], i32),
        lowest: i32,
        report: &mut impl FnMut([u32; 2]) -> Fallible,
    ) -> Fallible {
        let Node { added, least, most } = self.nodes[index];
        if low <= start && end <= high && (least > lowest || most == lowest) {
            self.nodes[index] = Node { added: added + rise, least: least + rise, most: most + rise };
            return if most == lowest { report(span) } else { Ok(()) };
        }
        if let Some(leaf) = index.checked_sub(self.leaves.len()) {
            let counts = &mut self.leaves[leaf];
            let (from, to) = (low.saturating_sub(start), high.min(end) - start);
            let mut found = 0u64;
            for row in from..to {
                found |= u64::from(counts[row as usize] == lowest - added) << row;
                counts[row as usize] += rise;
            }
            while found != 0 {
                let past = found + (1 << found.trailing_zeros());
                report([start + found.trailing_zeros(), start + past.trailing_zeros()])?;
                found &= past;
            }
        } else {
            let middle = start.midpoint(end);
            if low < middle {
                self.add_below(2 * index, [start, middle], change, lowest - added, report)?;
            }
            if high > middle {
                self.add_below(2 * index + 1, [middle, end], change, lowest - added, report)?;
            }
        }
        self.update(index);
        Ok(())
    }

    #[inline]
    fn update(&mut self, index: usize) {
        let (least, most) = match index.checked_sub(self.leaves.len()) {
            Some(leaf) => self.leaves[leaf]
                .iter()
                .fold((i32::MAX, i32::MIN), |(least, most), &count| (count.min(least), count.max(most))),
            None => {
                let [lower, upper] = [self.nodes[2 * index], self.nodes[2 * index + 1]];
                (lower.least.min(upper.least), lower.most.max(upper.most))
            }
        };
        let added = self.nodes[index].added;
        self.nodes[index] = Node { added, least: added + least, most: added + most };
    }
}
