//! What a file holds, whatever its format.

use super::Text;
use crate::api::Polygon;
use crate::error::Error;
use crate::kernel::Point;

/// A way to store geometries in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Well-known text.
    #[default]
    Wkt,
    /// A geometry, a feature or a collection of features, or any number of those.
    GeoJson,
    /// Well-known binary, with the extensions of PostGIS. It is read raw or in hexadecimal, and written in the latter.
    Wkb,
}

/// The polygons of a file, in the arrays that [`Solver::solve_batch`](crate::Solver::solve_batch) takes.
///
/// A *row* is one geometry or feature of the file. Each of its parts is a polygon of its own. A row that has
/// none, or is [refused](Self::refusal), has one polygon without points, which fails alone in a batch.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Features {
    pub(super) format: Format,
    pub(super) points: Vec<Point>,
    /// Empty, or as long as the points.
    pub(super) heights: Vec<f64>,
    pub(super) ring_starts: Vec<usize>,
    pub(super) polygon_starts: Vec<usize>,
    pub(super) lines: Vec<usize>,
    pub(super) row_starts: Vec<usize>,
    pub(super) rows: Vec<Row>,
    pub(super) crs: Label,
    /// Each ends in a NUL, so that C can borrow it.
    pub(super) labels: Text,
}

/// Where a text starts among the labels, which is never at 0.
pub(super) type Label = Option<std::num::NonZeroUsize>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Row {
    pub id: Label,
    pub properties: Label,
    pub refusal: Label,
    pub srid: Option<i32>,
}

impl Features {
    /// The format that the file had.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The number of polygons.
    pub fn polygon_count(&self) -> usize {
        self.lines.len()
    }

    /// The points of all rings.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The Z of each point, NaN where it has none. `None` if no point has one.
    pub fn heights(&self) -> Option<&[f64]> {
        (!self.heights.is_empty()).then_some(&self.heights)
    }

    /// Where each ring starts among the points, and then where the last one ends.
    pub fn ring_starts(&self) -> &[usize] {
        &self.ring_starts
    }

    /// Where each polygon starts among the rings, and then where the last one ends.
    pub fn polygon_starts(&self) -> &[usize] {
        &self.polygon_starts
    }

    /// Where each row starts among the polygons, and then where the last one ends.
    pub fn row_starts(&self) -> &[usize] {
        &self.row_starts
    }

    /// For each polygon the line, counted from 1, on which its row starts. Raw WKB counts a line a row.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// Why a row gave no polygon: it is a point, a line or a curve, has an integer that doubles cannot hold,
    /// or is JSON but not GeoJSON.
    pub fn refusal(&self, row: usize) -> Option<&str> {
        self.text_of(self.rows.get(row)?.refusal)
    }

    /// A feature's `id`, in JSON as it was written.
    pub fn id(&self, row: usize) -> Option<&str> {
        self.text_of(self.rows.get(row)?.id)
    }

    /// A feature's `properties`, in JSON as they were written but for the white space between tokens.
    pub fn properties(&self, row: usize) -> Option<&str> {
        self.text_of(self.rows.get(row)?.properties)
    }

    /// The member `crs` of a file in GeoJSON, in the same way.
    pub fn crs(&self) -> Option<&str> {
        self.text_of(self.crs)
    }

    /// A copy of each polygon. An item fails as [`Polygon::new`] does.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Result<Polygon, Error>> {
        self.polygon_starts.windows(2).map(|rings| {
            let starts = self.ring_starts[rings[0]..=rings[1]].windows(2);
            let mut rings = starts.map(|ring| &self.points[ring[0]..ring[1]]);
            let mut polygon = Polygon::new(rings.next().unwrap_or_default())?;
            rings.try_for_each(|hole| polygon.add_hole(hole)).map(|()| polygon)
        })
    }

    fn text_of(&self, label: Label) -> Option<&str> {
        self.labels.0[label?.get()..].split('\0').next()
    }
}
