//! Builds [`Features`] from what any reader finds, so that all formats follow the same rules.

use std::fmt;
use std::num::NonZeroUsize;

use super::encoding::excerpt;
use super::number::is_rounded_integer;
use crate::error::{Defect, Error};
use crate::io::features::{Features, Format, Label, Row};
use crate::kernel::Point;
use crate::limits;
use crate::support::{Fallible, Grow};

pub(super) struct Gatherer {
    pub all: Features,
    /// The row that is being read.
    pub row: Row,
    has_point_or_line: bool,
}

impl Gatherer {
    pub fn new(format: Format) -> Fallible<Self> {
        let mut all = Features { format, ..Features::default() };
        for starts in [&mut all.ring_starts, &mut all.polygon_starts, &mut all.row_starts] {
            starts.try_push(0)?;
        }
        all.labels.push("\0")?;
        Ok(Self { all, row: Row::default(), has_point_or_line: false })
    }

    /// `z` is NaN for a point without one.
    #[inline]
    pub fn add_point(&mut self, point: Point, z: f64) -> Fallible {
        let Features { points, heights, .. } = &mut self.all;
        if !heights.is_empty() || !z.is_nan() {
            heights.try_extend(std::iter::repeat_n(f64::NAN, points.len() - heights.len()).chain([z]))?;
        }
        points.try_push(point)
    }

    pub fn end_ring(&mut self) -> Result<(), Error> {
        let most = self.all.points.len().max(self.all.ring_starts.len());
        limits::require(most, limits::BATCH_ITEMS, "rings or points in a file")?;
        Ok(self.all.ring_starts.try_push(self.all.points.len())?)
    }

    /// A part without points is dropped.
    pub fn end_polygon(&mut self) -> Fallible {
        let Features { points, ring_starts, polygon_starts, .. } = &mut self.all;
        let first_ring = polygon_starts[polygon_starts.len() - 1];
        if ring_starts[first_ring] < points.len() {
            return polygon_starts.try_push(ring_starts.len() - 1);
        }
        ring_starts.truncate(first_ring + 1);
        Ok(())
    }

    /// Beside a polygon it is passed over, as it has no area. Alone it refuses its row.
    pub fn note_point_or_line(&mut self) {
        self.has_point_or_line = true;
    }

    pub fn note_curve(&mut self) -> Fallible {
        self.refuse("the geometry has curves; turn them into lines first")
    }

    /// Refuses the row if the text of an x or a y is an integer that was rounded.
    #[inline]
    pub fn judge_number(&mut self, digits: &str, value: f64) -> Fallible {
        if is_rounded_integer(digits, value) {
            self.refuse(format_args!("{}: {}", Defect::IntegerTooLarge, excerpt(digits)))?;
        }
        Ok(())
    }

    /// The first cause stands.
    pub fn refuse(&mut self, cause: impl fmt::Display) -> Fallible {
        if self.row.refusal.is_none() {
            self.row.refusal = self.label(cause)?;
        }
        Ok(())
    }

    pub fn label(&mut self, text: impl fmt::Display) -> Fallible<Label> {
        let start = self.all.labels.0.len();
        write!(self.all.labels, "{text}\0").map(|()| NonZeroUsize::new(start))
    }

    pub fn end_row(&mut self, line: usize) -> Result<(), Error> {
        let first = self.all.lines.len();
        let is_empty = self.all.polygon_starts.len() == first + 1;
        if std::mem::take(&mut self.has_point_or_line) && is_empty {
            self.refuse("expected a polygon, but found only points or lines")?;
        }
        let Features { points, heights, ring_starts, polygon_starts, lines, row_starts, rows, .. } =
            &mut self.all;
        if is_empty || self.row.refusal.is_some() {
            let first_ring = polygon_starts[first];
            points.truncate(ring_starts[first_ring]);
            heights.truncate(points.len());
            ring_starts.truncate(first_ring + 1);
            polygon_starts.truncate(first + 1);
            polygon_starts.try_push(first_ring)?;
        }
        let end = polygon_starts.len() - 1;
        limits::require(end, limits::BATCH_ITEMS, "polygons in a file")?;
        lines.try_extend(std::iter::repeat_n(line, end - first))?;
        row_starts.try_push(end)?;
        Ok(rows.try_push(std::mem::take(&mut self.row))?)
    }
}

/// The Z that `digits` stand for. It spoils no row, since most calls drop it: a rounded integer counts as none.
pub(super) fn height(digits: &str, value: f64) -> f64 {
    if is_rounded_integer(digits, value) { f64::NAN } else { value }
}
