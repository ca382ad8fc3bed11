//! Directed segments: their exact sum, and a sweep that judges it. Validation and the checker both rest on these.

mod sweep;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub(crate) use sweep::{SegmentSweep, Visit};

use crate::kernel::{Point, cross, orient, sign};
use crate::support::{Fallible, Grow, Watch, sort_by, sort_by_key};

/// A segment with `low < high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub low: Point,
    pub high: Point,
    /// How often it runs from `low` to `high`, less how often back: what the winding number gains upward.
    pub weight: i32,
    /// The caller's numbers for `low` and `high`.
    pub tags: [u32; 2],
}

impl Segment {
    #[inline]
    pub fn new([from, to]: [Point; 2], [from_tag, to_tag]: [u32; 2]) -> Self {
        if from < to {
            Self { low: from, high: to, weight: 1, tags: [from_tag, to_tag] }
        } else {
            Self { low: to, high: from, weight: -1, tags: [to_tag, from_tag] }
        }
    }

    pub fn reversed(self) -> Self {
        Self { weight: -self.weight, ..self }
    }

    /// The ends in the order of travel.
    pub fn ends(&self) -> [Point; 2] {
        if self.weight > 0 { [self.low, self.high] } else { [self.high, self.low] }
    }

    pub fn has_same_ends(&self, other: &Self) -> bool {
        self.low == other.low && self.high == other.high
    }

    #[inline]
    pub fn is_in_line(&self, other: &Self) -> bool {
        self.compare_lines(other).is_eq()
    }

    /// Positive when `point` is above the segment's line, or left of an upright one.
    #[inline]
    fn side(&self, point: Point) -> f64 {
        orient(self.low, self.high, point)
    }

    /// The upright comes last.
    #[inline]
    fn compare_slopes(&self, other: &Self) -> Ordering {
        sign(cross(other.low, other.high, self.low, self.high))
    }

    #[inline]
    fn compare_lines(&self, other: &Self) -> Ordering {
        self.compare_slopes(other).then_with(|| sign(other.side(self.low)))
    }

    #[inline]
    fn compare_by_line(&self, other: &Self) -> Ordering {
        self.compare_lines(other).then_with(|| self.low.sort_key().cmp(&other.low.sort_key()))
    }
}

/// Brings the segments with the same ends together.
pub(crate) fn sort_by_ends(segments: &mut [Segment], watch: &Watch) -> Fallible {
    sort_by_key(segments, watch, |segment| (segment.low.sort_key(), segment.high.sort_key()))
}

/// Brings the segments of each line together, in order along it.
pub(crate) fn sort_by_line(segments: &mut [Segment], watch: &Watch) -> Fallible {
    sort_by(segments, watch, Segment::compare_by_line)
}

/// Whether `segments`, ordered as by [`sort_by_line`], have one that runs between these ends.
pub(crate) fn has_segment(segments: &[Segment], ends: [Point; 2]) -> bool {
    let wanted = Segment::new(ends, [0; 2]);
    segments
        .binary_search_by(|other| other.compare_by_line(&wanted))
        .is_ok_and(|at| segments[at].ends() == ends)
}

/// Sets `sum` to what remains of `terms` once overlapping opposite ones cancel, ordered as by [`sort_by_line`].
/// It is split at every end of a term on the same line, and each of its ends has the tag of some such end.
///
/// Terms are grouped by their lines, and not by a sweep, because a keyhole cut may cross anything.
pub(crate) fn add_up(terms: &mut [Segment], sum: &mut Vec<Segment>, watch: &Watch) -> Fallible {
    sort_by(terms, watch, Segment::compare_lines)?;
    sum.reset(terms.len())?;
    // The ends on one line, each as twice its term or one more, with the change of weight there.
    let mut steps: Vec<(u32, i32)> = Vec::new();
    for line in terms.chunk_by(Segment::is_in_line) {
        let term = |end: u32| &line[end as usize / 2];
        let point = |end: u32| if end.is_multiple_of(2) { term(end).low } else { term(end).high };
        let change = |end: u32| term(end).weight * [1, -1][end as usize % 2];
        steps.set_to((0..2 * line.len() as u32).map(|end| (end, change(end))))?;
        sort_by_key(&mut steps, watch, |&(end, _)| point(end).sort_key())?;
        let mut weight = 0;
        for pair in steps.windows(2) {
            let ((low, step), (high, _)) = (pair[0], pair[1]);
            weight += step;
            if weight != 0 && point(low) != point(high) {
                let tags = [low, high].map(|end| term(end).tags[end as usize % 2]);
                sum.try_push(Segment { low: point(low), high: point(high), weight, tags })?;
            }
        }
    }
    Ok(())
}
