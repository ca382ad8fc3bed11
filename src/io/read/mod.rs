//! The readers, and which of them a file needs.

mod encoding;
mod gather;
mod geojson;
mod json;
mod number;
mod respell;
mod table;
mod wkb;
mod wkt;

use encoding::{Decoded, decode, is_space};
pub(super) use respell::invalid as invalid_wkt;

use super::{Features, Format};
use crate::error::Error;
use crate::limits;

impl Features {
    /// Reads WKT, GeoJSON or WKB, told apart by content, as people save them: in UTF-8, UTF-16 or UTF-32, over any
    /// lines, with an SRID, Z, M and unclosed rings. Of a collection it takes the polygons. WKT and
    /// hexadecimal WKB may be a column of a table, whose other columns become properties.
    /// Geometry is judged when a polygon is solved.
    ///
    /// # Errors
    /// [`Error::InvalidWkt`], [`Error::InvalidGeoJson`] and [`Error::InvalidWkb`] give the place and the cause
    /// of broken syntax. A row that is well formed but no polygon is [refused](Self::refusal) alone.
    pub fn read(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        let bytes = admit(bytes.as_ref())?;
        if wkb::is_raw(bytes) {
            return wkb::read_raw(bytes);
        }
        let decoded = decode(bytes)?;
        match format_of(&decoded) {
            Format::Wkt if decoded.fault.is_some() || respell::starts_geometry(&decoded.text) => {
                wkt::read(&decoded)
            }
            Format::Wkt => table::read(&decoded.text)?.map_or_else(|| wkt::read(&decoded), Ok),
            Format::GeoJson => geojson::read(&decoded),
            Format::Wkb => wkb::read_hex(&decoded),
        }
    }
}

pub(super) fn read_wkt(bytes: &[u8]) -> Result<Features, Error> {
    wkt::read(&decode(admit(bytes)?)?)
}

fn admit(bytes: &[u8]) -> Result<&[u8], Error> {
    let gibibytes = bytes.len().div_ceil(1 << 30);
    limits::require(gibibytes, (limits::FILE_BYTES >> 30) as usize, "GiB in a file").map(|()| bytes)
}

fn format_of(decoded: &Decoded) -> Format {
    match decoded.text.trim_start_matches(|c| is_space(c) || c == '"').as_bytes() {
        [b'{' | b'[' | geojson::RECORD_SEPARATOR, ..] => Format::GeoJson,
        [b'0', b'0' | b'1' | b'x', ..] | [b'\\', b'x' | b'\\', ..] => Format::Wkb,
        _ => Format::Wkt,
    }
}
