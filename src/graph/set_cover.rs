//! Greedy set cover.

use super::Lists;
use crate::support::{Fallible, Grow, NONE, Watch, sort_by_key};

/// The scratch memory of set covers.
#[derive(Default)]
pub(crate) struct SetCover {
    /// For each element, the sets that hold it.
    holders: Lists,
    /// For each element, how many chosen sets hold it.
    depth: Vec<u32>,
    /// For each set, how many of its elements are not yet covered.
    gain: Vec<u32>,
    /// The sets wait in linked lists, one for each gain that they had when last looked at.
    first_with_gain: Vec<u32>,
    next_in_line: Vec<u32>,
    order: Vec<u32>,
    is_spent: Vec<bool>,
    chosen: Vec<u32>,
}

impl SetCover {
    /// Sets that together hold every element that any set does, none of them redundant.
    ///
    /// They number at most 1 + ln(largest set) times the fewest, and the time is linear. Elements are below
    /// `element_count`, and no set repeats one.
    pub fn solve(&mut self, sets: &Lists, element_count: usize, watch: &Watch) -> Fallible<&[u32]> {
        self.holders.invert(sets, element_count, watch)?;
        self.depth.refill(element_count, 0)?;
        self.gain.set_to(sets.iter().map(|set| set.len() as u32))?;
        self.chosen.reset(sets.len())?;
        for element in 0..element_count {
            watch.tick(1)?;
            if let (&[only], 0) = (self.holders.get(element as u32), self.depth[element]) {
                self.choose(sets, only, watch)?;
            }
        }
        self.choose_greedily(sets, watch)?;
        self.drop_redundant(sets, watch)?;
        Ok(&self.chosen)
    }

    /// After [`Self::solve`] on the same sets: counts elements of which no set holds two. No cover has fewer sets.
    pub fn lower_bound(&mut self, watch: &Watch) -> Fallible<usize> {
        let Self { holders, order, is_spent, gain, .. } = self;
        order.set_to((0..holders.len() as u32).filter(|&element| !holders.get(element).is_empty()))?;
        sort_by_key(order, watch, |&element| (holders.get(element).len(), element))?;
        is_spent.refill(gain.len(), false)?;
        let mut count = 0;
        for sets in order.iter().map(|&element| holders.get(element)) {
            watch.tick(1 + sets.len() / 16)?;
            if sets.iter().all(|&set| !is_spent[set as usize]) {
                sets.iter().for_each(|&set| is_spent[set as usize] = true);
                count += 1;
            }
        }
        Ok(count)
    }

    fn choose_greedily(&mut self, sets: &Lists, watch: &Watch) -> Fallible {
        let most = self.gain.iter().max().map_or(0, |&gain| gain as usize);
        self.first_with_gain.refill(most + 1, NONE)?;
        self.next_in_line.refill(sets.len(), NONE)?;
        (0..sets.len() as u32).rev().for_each(|set| self.enqueue(set));
        for gain in (1..=most).rev() {
            while self.first_with_gain[gain] != NONE {
                watch.tick(1)?;
                let set = self.first_with_gain[gain];
                self.first_with_gain[gain] = self.next_in_line[set as usize];
                if self.gain[set as usize] as usize == gain {
                    self.choose(sets, set, watch)?;
                } else {
                    self.enqueue(set);
                }
            }
        }
        Ok(())
    }

    fn enqueue(&mut self, set: u32) {
        let first = &mut self.first_with_gain[self.gain[set as usize] as usize];
        self.next_in_line[set as usize] = std::mem::replace(first, set);
    }

    fn choose(&mut self, sets: &Lists, set: u32, watch: &Watch) -> Fallible {
        self.chosen.push(set);
        for &element in sets.get(set) {
            self.depth[element as usize] += 1;
            if self.depth[element as usize] == 1 {
                let holders = self.holders.get(element);
                holders.iter().for_each(|&holder| self.gain[holder as usize] -= 1);
                watch.tick(1 + holders.len() / 16)?;
            }
        }
        watch.tick(sets.get(set).len() / 16)
    }

    fn drop_redundant(&mut self, sets: &Lists, watch: &Watch) -> Fallible {
        for chosen in self.chosen.iter_mut().rev() {
            let elements = sets.get(*chosen);
            watch.tick(1 + elements.len() / 16)?;
            if elements.iter().all(|&element| self.depth[element as usize] > 1) {
                elements.iter().for_each(|&element| self.depth[element as usize] -= 1);
                *chosen = NONE;
            }
        }
        self.chosen.retain(|&set| set != NONE);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn covers_are_complete_irredundant_and_within_the_harmonic_factor() {
        let (mut random, mut cover, watch) = (Random::new(1), SetCover::default(), Watch::unattended());
        for _ in 0..2000 {
            let count = random.below(10);
            let sets = Lists::random(&mut random, count, 12);
            let union = |chosen: &mut dyn Iterator<Item = u32>| {
                chosen.flat_map(|set| sets.get(set)).fold(0u32, |union, element| union | 1 << element)
            };
            let all = union(&mut (0..count));
            let covers_all = |mask: &u32| union(&mut (0..count).filter(|set| mask >> set & 1 == 1)) == all;
            let fewest = (0..1u32 << count).filter(covers_all).map(u32::count_ones).min().unwrap();

            let chosen = cover.solve(&sets, 12, &watch).unwrap().to_vec();
            let mask = chosen.iter().map(|set| 1 << set).sum();
            assert!(covers_all(&mask) && chosen.iter().all(|set| !covers_all(&(mask ^ 1 << set))));
            let largest = sets.iter().map(<[u32]>::len).max().unwrap_or(0);
            let harmonic: f64 = (1..=largest).map(|size| 1.0 / size as f64).sum();
            assert!(chosen.len() as f64 <= harmonic * f64::from(fewest));
            let bound = cover.lower_bound(&watch).unwrap() as u32;
            assert!((fewest.min(1)..=fewest).contains(&bound));
        }
    }
}
