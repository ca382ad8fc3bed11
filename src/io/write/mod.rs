//! The writers.

mod geojson;
mod pieces;
mod wkb;
mod wkt;

use std::ops::Range;

use pieces::Pieces;

use super::{Features, Format, Text};
use crate::api::Batch;
use crate::error::Error;

/// Writes the pieces of a batch as a file. Every number reads back bit for bit, and faces in space have their z.
///
/// WKT and WKB, which is in hexadecimal, have a line with a `GEOMETRYCOLLECTION` for each polygon. GeoJSON is one
/// `FeatureCollection` with a feature for each piece, and one without a geometry for each row that has no piece.
#[derive(Clone, Copy, Debug)]
pub struct Writer<'a> {
    format: Format,
    source: Option<&'a Features>,
    has_rows: bool,
}

impl<'a> Writer<'a> {
    /// `source` is what the batch was solved from. With it, GeoJSON keeps each feature's id and properties and the
    /// file's `crs`, and WKB each SRID. Without it, and in a layer, each polygon of the batch is a row.
    pub fn new(format: Format, source: Option<&'a Features>) -> Self {
        Self { format, source, has_rows: false }
    }

    /// Whether to say which row, counted from 1, each piece came from: before a tab at the start of its line, or in
    /// the property `source_row`. That name gains underscores while the feature has it already.
    #[must_use]
    pub fn with_rows(self, has_rows: bool) -> Self {
        Self { has_rows, ..self }
    }

    /// The share of the file that some polygons have. The shares of runs that follow each other, from the first
    /// polygon to the last, make up the whole.
    ///
    /// # Errors
    /// Polygons out of range, and a source with other polygons, are invalid arguments.
    pub fn write(&self, batch: &Batch, polygons: Range<usize>) -> Result<String, Error> {
        let count = batch.polygon_count();
        if polygons.start > polygons.end || polygons.end > count {
            return Err(Error::argument(format_args!(
                "polygons {polygons:?} were asked for, but there are {count}"
            )));
        }
        if self.rows_of(batch).is_some_and(|source| source.polygon_count() != count) {
            return Err(Error::argument("the batch was not solved from these features"));
        }
        let is_framed = self.format == Format::GeoJson && (count == 0 || !polygons.is_empty());
        let mut text = Text::default();
        if is_framed && polygons.start == 0 {
            geojson::open(&mut text, self.source.and_then(Features::crs))?;
        }
        polygons.clone().try_for_each(|polygon| self.write_polygon(batch, polygon, &mut text))?;
        if is_framed && polygons.end == count {
            geojson::close(&mut text)?;
        }
        Ok(text.0)
    }

    /// The parts of a merged layer belong to no row of its source.
    fn rows_of(&self, batch: &Batch) -> Option<&'a Features> {
        self.source.filter(|_| batch.outlines.is_none())
    }

    fn write_polygon(&self, batch: &Batch, polygon: usize, text: &mut Text) -> Result<(), Error> {
        let rows = self.rows_of(batch);
        let (row, parts) = rows.map_or((polygon, polygon..polygon + 1), |source| {
            let row = source.row_starts.partition_point(|&start| start <= polygon) - 1;
            (row, source.row_starts[row]..source.row_starts[row + 1])
        });
        let pieces_of = |run: Range<usize>| {
            batch.polygon_starts[run.start] as usize..batch.polygon_starts[run.end] as usize
        };
        let range = pieces_of(polygon..polygon + 1);
        let pieces = Pieces::new(batch.mesh(), range.clone())?;
        if self.format == Format::GeoJson {
            let feature = geojson::Feature {
                id: rows.and_then(|source| source.id(row)),
                properties: rows.and_then(|source| source.properties(row)),
                row: self.has_rows.then_some(row + 1),
            };
            let stands_for_row = polygon == parts.start && pieces_of(parts).is_empty();
            return feature.write(text, &pieces, row == 0 && range.start == 0, stands_for_row);
        }
        if self.has_rows {
            write!(text, "{}\t", row + 1)?;
        }
        let srid = self.source.and_then(|source| source.rows.get(rows.map_or(0, |_| row))?.srid);
        match self.format {
            Format::Wkb => wkb::write(text, &pieces, srid)?,
            _ => wkt::write(text, &pieces)?,
        }
        Ok(text.push("\n")?)
    }
}
