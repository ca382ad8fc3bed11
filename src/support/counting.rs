//! The counting sort.

use super::{Fallible, Grow, Watch};

/// Turns the size of each group into the place where it starts.
#[inline]
pub(crate) fn start_groups(sizes: &mut [u32]) {
    sizes.iter_mut().fold(0, |start, size| start + std::mem::replace(size, start));
}

/// Sorts `from` into `to`, stably, by a key below `bound` that it gives for each index. `ends` learns where each
/// key's items end.
#[inline]
pub(crate) fn distribute<T: Copy>(
    from: &[T],
    to: &mut Vec<T>,
    ends: &mut Vec<u32>,
    bound: usize,
    watch: &Watch,
    key: impl Fn(usize) -> u32,
) -> Fallible {
    watch.refill(ends, bound, 0)?;
    watch.in_strides(from.len(), |range| range.for_each(|index| ends[key(index) as usize] += 1))?;
    start_groups(ends);
    // Every place is written below, so what is there may stay.
    to.truncate(from.len());
    let lacking = &from[to.len()..];
    to.make_room(lacking.len())?;
    watch.in_strides(lacking.len(), |range| to.extend_from_slice(&lacking[range]))?;
    watch.in_strides(from.len(), |range| {
        for index in range {
            let place = &mut ends[key(index) as usize];
            to[*place as usize] = from[index];
            *place += 1;
        }
    })
}
