//! Well-known binary in hexadecimal: after ISO, or after PostGIS where there is an SRID to keep.

use std::io;

use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{CoordDimensions, GeomProcessor};

use super::pieces::{Corner, Pieces};
use crate::io::Text;
use crate::support::{Fallible, Stop};

pub(super) fn write(text: &mut Text, pieces: &Pieces, srid: Option<i32>) -> Fallible {
    let dialect = if srid.is_some() { WkbDialect::Ewkb } else { WkbDialect::Wkb };
    let dimensions = if pieces.has_z() { CoordDimensions::xyz() } else { CoordDimensions::xy() };
    let mut writer = WkbWriter::with_opts(Hex(text), dialect, dimensions, srid, Vec::new());
    visit(pieces, &mut writer).map_err(|_| Stop::OutOfMemory)
}

fn visit(pieces: &Pieces, writer: &mut impl GeomProcessor) -> geozero::error::Result<()> {
    writer.geometrycollection_begin(pieces.len(), 0)?;
    for (piece, ring) in pieces.rings().enumerate() {
        writer.polygon_begin(true, 1, piece)?;
        writer.linestring_begin(false, ring.len(), 0)?;
        for (place, Corner { point, z }) in ring.enumerate() {
            writer.coordinate(point.x, point.y, z, None, None, None, place)?;
        }
        writer.linestring_end(false, 0)?;
        writer.polygon_end(true, piece)?;
    }
    writer.geometrycollection_end(0)
}

struct Hex<'a>(&'a mut Text);

impl io::Write for Hex<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = &mut self.0.0;
        text.try_reserve(2 * bytes.len())?;
        let halves = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        text.extend(halves.map(|half| char::from(b"0123456789ABCDEF"[usize::from(half)])));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
