//! Many short lists of numbers in two flat arrays.

use crate::support::{Fallible, Grow, Watch, start_groups};

/// The neighbours of each node, or the elements of each set. There are fewer than 2^32 items in all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    pub items: Vec<u32>,
    /// Where each list ends in `items`.
    pub ends: Vec<u32>,
}

impl Lists {
    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
    }

    /// The number of lists.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Where a list lies in `items`.
    #[inline]
    pub fn range(&self, list: u32) -> std::ops::Range<usize> {
        let start = list.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        start as usize..self.ends[list as usize] as usize
    }

    #[inline]
    pub fn get(&self, list: u32) -> &[u32] {
        &self.items[self.range(list)]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        (0..self.len() as u32).map(|list| self.get(list))
    }

    /// Makes a list of the items pushed since the last one.
    #[inline]
    pub fn close(&mut self) -> Fallible {
        self.ends.try_push(self.items.len() as u32)
    }

    /// Becomes, for each number below `count`, the ascending list of the lists of `other` that hold it.
    pub fn invert(&mut self, other: &Self, count: usize, watch: &Watch) -> Fallible {
        self.ends.refill(count, 0)?;
        for items in other.items.chunks(1 << 12) {
            watch.tick(items.len() / 16)?;
            items.iter().for_each(|&item| self.ends[item as usize] += 1);
        }
        start_groups(&mut self.ends);
        self.items.refill(other.items.len(), 0)?;
        for (list, items) in other.iter().enumerate() {
            watch.tick(1 + items.len() / 8)?;
            for &item in items {
                let end = &mut self.ends[item as usize];
                self.items[*end as usize] = list as u32;
                *end += 1;
            }
        }
        Ok(())
    }

    /// `count` random subsets of the numbers below `bound`.
    #[cfg(test)]
    pub fn random(random: &mut crate::support::Random, count: u32, bound: u32) -> Self {
        let (mut lists, percent) = (Self::default(), 5 + random.below(50));
        for _ in 0..count {
            lists.items.extend((0..bound).filter(|_| random.below(100) < percent));
            lists.close().unwrap();
        }
        lists
    }
}
