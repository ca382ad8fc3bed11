//! The caller's polygons in flat arrays, and what can be judged of them without geometry.

use std::ops::Range;

use crate::error::{Defect, Error, Location};
use crate::kernel::Point;
use crate::limits;
use crate::region::Rings;

/// Polygons in flat arrays, with offsets that do not decrease and stay in range.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub points: &'a [Point],
    pub ring_starts: &'a [usize],
    pub polygon_starts: &'a [usize],
    /// The indices, ascending, of the points that came as integers too large for a double.
    pub inexact: &'a [usize],
}

/// Refuses offsets that decrease or leave their array. Returns the ring starts that are in use.
pub(super) fn check_offsets<'a>(
    points: usize,
    ring_starts: &'a [usize],
    polygon_starts: &[usize],
) -> Result<&'a [usize], Error> {
    let most = points.max(polygon_starts.len().saturating_sub(1));
    limits::require(most, limits::BATCH_ITEMS, "polygons or points in a batch")?;
    let past =
        |name: &str, array: &str| Error::argument(format_args!("{name} points past the end of {array}"));
    let ring_count = last_offset(polygon_starts, "polygon_starts")?;
    let ring_starts = ring_starts.get(..=ring_count).ok_or_else(|| past("polygon_starts", "ring_starts"))?;
    if last_offset(ring_starts, "ring_starts")? > points {
        return Err(past("ring_starts", "the points"));
    }
    Ok(ring_starts)
}

impl<'a> Input<'a> {
    pub fn polygon_count(&self) -> usize {
        self.polygon_starts.len() - 1
    }

    pub fn point_count(&self, polygons: Range<usize>) -> usize {
        let first_point = |polygon: usize| self.ring_starts[self.polygon_starts[polygon]];
        first_point(polygons.end) - first_point(polygons.start)
    }

    /// One polygon's rings, unless their size or their integers already refuse it.
    #[inline]
    pub fn rings(&self, polygon: usize) -> Result<Rings<'a>, Error> {
        let starts = &self.ring_starts[self.polygon_starts[polygon]..=self.polygon_starts[polygon + 1]];
        let ring_count = starts.len() - 1;
        let span = starts[0]..starts[ring_count];
        limits::require_polygon(span.len(), ring_count)?;
        if span.is_empty() {
            return Err(Error::InvalidPolygon { defect: Defect::NoArea, location: Location::default() });
        }
        let next_inexact = self.inexact.get(self.inexact.partition_point(|&index| index < span.start));
        if let Some(&index) = next_inexact.filter(|index| span.contains(index)) {
            let ring = starts.partition_point(|&start| start <= index) - 1;
            let location = Location {
                ring,
                edge: index - starts[ring],
                point: self.points[index],
                ..Location::default()
            };
            return Err(Error::InvalidPolygon { defect: Defect::IntegerTooLarge, location });
        }
        Ok(Rings { points: self.points, starts })
    }
}

/// The length that the array behind these offsets must have, if they are in order.
pub(crate) fn last_offset(offsets: &[usize], name: &str) -> Result<usize, Error> {
    if !offsets.is_sorted() {
        let index = offsets.windows(2).take_while(|pair| pair[0] <= pair[1]).count() + 1;
        let (before, offset) = (offsets[index - 1], offsets[index]);
        return Err(Error::argument(format_args!(
            "{name} decreases from {before} to {offset} at index {index}"
        )));
    }
    let &last = offsets.last().ok_or_else(|| Error::argument(format_args!("{name} is empty")))?;
    limits::require(last, limits::BATCH_ITEMS, "rings or points in a batch")?;
    Ok(last)
}
