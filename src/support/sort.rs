//! Unstable sorting that allocates nothing and can be cancelled.
//!
//! The order of equal items may change with the release of Rust and with their size, so no result may depend on it.

use std::cmp::Ordering;

use super::{Fallible, Random, Watch};

/// This many items sort in a few milliseconds.
const LONGEST_UNWATCHED: usize = 1 << 16;
/// Among this many, one is selected in a few milliseconds.
const LONGEST_UNWATCHED_SELECTION: usize = 1 << 19;

#[inline]
pub(crate) fn sort_by<T>(
    items: &mut [T],
    watch: &Watch,
    order: impl Fn(&T, &T) -> Ordering + Copy,
) -> Fallible {
    if items.len() <= LONGEST_UNWATCHED {
        items.sort_unstable_by(order);
        return watch.tick(items.len());
    }
    let middle = items.len() / 2;
    let done = if items.len() <= LONGEST_UNWATCHED_SELECTION {
        select_by(items, middle, watch, order).map(|()| middle..middle + 1)
    } else {
        partition(items, watch, order)
    }?;
    sort_by(&mut items[..done.start], watch, order)?;
    sort_by(&mut items[done.end..], watch, order)
}

#[inline]
pub(crate) fn sort_by_key<T, K: Ord>(
    items: &mut [T],
    watch: &Watch,
    key: impl Fn(&T) -> K + Copy,
) -> Fallible {
    sort_by(items, watch, move |a, b| key(a).cmp(&key(b)))
}

/// Brings the item of this rank to its place, with none greater before it and none less behind.
pub(crate) fn select_by<T>(
    mut items: &mut [T],
    mut rank: usize,
    watch: &Watch,
    order: impl Fn(&T, &T) -> Ordering + Copy,
) -> Fallible {
    while items.len() > LONGEST_UNWATCHED_SELECTION {
        let done = partition(items, watch, order)?;
        if rank < done.start {
            items = &mut items[..done.start];
        } else if rank >= done.end {
            (items, rank) = (&mut items[done.end..], rank - done.end);
        } else {
            return Ok(());
        }
    }
    items.select_nth_unstable_by(rank, order);
    watch.tick(items.len() / 2)
}

/// Parts the items at the median of a random sample. Returns where those lie that equal it.
fn partition<T>(
    items: &mut [T],
    watch: &Watch,
    order: impl Fn(&T, &T) -> Ordering + Copy,
) -> Fallible<std::ops::Range<usize>> {
    const SAMPLE: usize = 255;
    let mut random = Random::new(items.len() as u64);
    let mut sample = [(); SAMPLE].map(|()| random.below(items.len().min(u32::MAX as usize) as u32) as usize);
    sample.sort_unstable_by(|&a, &b| order(&items[a], &items[b]));
    let has_equals = order(&items[sample[SAMPLE / 2]], &items[sample[SAMPLE / 2 + 1]]).is_eq();
    items.swap(0, sample[SAMPLE / 2]);
    let less = move_forward(items, watch, |item, pivot| order(item, pivot).is_lt())?;
    items.swap(0, less);
    let equal = if has_equals {
        move_forward(&mut items[less..], watch, |item, pivot| order(item, pivot).is_le())?
    } else {
        0
    };
    Ok(less..less + 1 + equal)
}

/// Moves the chosen items right behind the first, which is the pivot, and counts them. It does not branch on them.
fn move_forward<T>(items: &mut [T], watch: &Watch, is_chosen: impl Fn(&T, &T) -> bool) -> Fallible<usize> {
    const STRIDE: usize = 1 << 12;
    let Some((pivot, rest)) = items.split_first_mut() else { return Ok(0) };
    let mut count = 0;
    for start in (0..rest.len()).step_by(STRIDE) {
        for index in start..rest.len().min(start + STRIDE) {
            let is_chosen = is_chosen(&rest[index], pivot);
            rest.swap(count, index);
            count += usize::from(is_chosen);
        }
        watch.tick(STRIDE / 8)?;
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lists_are_sorted_and_selected_from_with_few_or_many_values() {
        let (mut random, watch) = (Random::new(1), Watch::unattended());
        for values in [1, 3, u32::MAX] {
            let mut items: Vec<_> = (0..1_200_000).map(|_| random.below(values)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            select_by(&mut items, 1_100_000, &watch, u32::cmp).unwrap();
            assert_eq!(items[1_100_000], expected[1_100_000]);
            sort_by(&mut items, &watch, u32::cmp).unwrap();
            assert!(items == expected);
        }
    }
}
