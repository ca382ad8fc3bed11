//! WKT alone, read whole or not at all.

use std::str::FromStr;

use super::Features;
use super::read::{invalid_wkt, read_wkt};
use crate::api::Polygon;
use crate::error::Error;
use crate::kernel::Point;

/// The polygons of a text in WKT, in the arrays that [`Solver::solve_batch`](crate::Solver::solve_batch) takes.
///
/// [`Features`] also reads other formats, and lets a bad row fail alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Wkt(Features);

impl Wkt {
    /// As [`Features::read`], for WKT alone.
    ///
    /// # Errors
    /// [`Error::InvalidWkt`] gives the line and the cause, also for a row that [`Features`] would refuse alone.
    pub fn read(text: impl AsRef<[u8]>) -> Result<Self, Error> {
        let all = read_wkt(text.as_ref())?;
        match (0..all.row_count()).find_map(|row| Some((row, all.refusal(row)?))) {
            Some((row, cause)) => Err(invalid_wkt(all.lines[all.row_starts[row]], cause)),
            None => Ok(Self(all)),
        }
    }

    /// The number of polygons.
    pub fn polygon_count(&self) -> usize {
        self.0.polygon_count()
    }

    /// The points of all rings.
    pub fn points(&self) -> &[Point] {
        self.0.points()
    }

    /// Where each ring starts among the points, and then where the last one ends.
    pub fn ring_starts(&self) -> &[usize] {
        self.0.ring_starts()
    }

    /// Where each polygon starts among the rings, and then where the last one ends.
    pub fn polygon_starts(&self) -> &[usize] {
        self.0.polygon_starts()
    }

    /// For each polygon the line, counted from 1, on which its geometry starts.
    pub fn lines(&self) -> &[usize] {
        self.0.lines()
    }

    /// A copy of each polygon. An item fails as [`Polygon::new`] does.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Result<Polygon, Error>> {
        self.0.polygons()
    }
}

/// Reads a text in WKT that holds exactly one polygon.
impl FromStr for Polygon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let all = Wkt::read(text)?;
        let mut polygons = all.polygons();
        match (polygons.len(), polygons.next()) {
            (1, Some(polygon)) => polygon,
            (count, _) => {
                let line = all.lines().get(1).copied().unwrap_or(1);
                Err(invalid_wkt(line, format_args!("expected one polygon, but found {count}")))
            }
        }
    }
}
