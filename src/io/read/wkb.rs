//! Well-known binary after ISO or PostGIS, raw or in hexadecimal, through the `geozero` crate.
//!
//! That crate streams and reserves no memory. It trusts each header and recurses without limit, so both are
//! judged here.

use std::cell::Cell;
use std::{fmt, io};

use geozero::error::{GeozeroError, Result as Step};
use geozero::wkb::{WkbDialect, process_wkb_type_geom};
use geozero::{CoordDimensions, GeomProcessor};

use super::encoding::{Decoded, excerpt, is_space, line_breaks};
use super::gather::Gatherer;
use crate::error::Error;
use crate::io::{Features, Format};
use crate::kernel::Point;
use crate::limits::NESTING;
use crate::support::Grow;

/// The bits by which PostGIS marks Z, M and an SRID.
const FLAGS: u32 = 0xE000_0000;
const POLYGON: u32 = 3;
const CURVE_POLYGON: u32 = 10;
const TRIANGLE: u32 = 17;

/// The first five bytes of a geometry.
#[derive(Clone, Copy)]
struct Header {
    kind: u32,
    has_flags: bool,
    /// ISO adds thousands for Z and M.
    has_thousands: bool,
}

impl Header {
    fn at(bytes: &[u8]) -> Option<Self> {
        let code = match *bytes.first_chunk()? {
            [0, a, b, c, d] => u32::from_be_bytes([a, b, c, d]),
            [1, a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => return None,
        };
        let (thousands, kind) = ((code & !FLAGS) / 1000, (code & !FLAGS) % 1000);
        let header = Self { kind, has_flags: code & FLAGS != 0, has_thousands: thousands > 0 };
        (thousands <= 3 && (1..=TRIANGLE).contains(&kind)).then_some(header)
    }
}

/// No text starts with the byte 1, and none in UTF-16 or UTF-32 with a whole header.
pub(super) fn is_raw(bytes: &[u8]) -> bool {
    bytes.first() == Some(&1) || Header::at(bytes).is_some()
}

/// Any number of geometries, one after the other.
pub(super) fn read_raw(bytes: &[u8]) -> Result<Features, Error> {
    let (mut gatherer, mut at) = (Gatherer::new(Format::Wkb)?, 0);
    while !bytes[at..].trim_ascii_start().is_empty() {
        at = read_geometry(bytes, at, None, &mut gatherer)?;
        gatherer.end_row(gatherer.all.row_count() + 1)?;
    }
    Ok(gatherer.all)
}

/// A geometry a word, as databases print them.
pub(super) fn read_hex(decoded: &Decoded) -> Result<Features, Error> {
    let mut rest = &*decoded.text;
    if let Some(fault) = decoded.fault {
        return Err(invalid(Some(1 + line_breaks(rest)), 0, fault));
    }
    let (mut gatherer, mut bytes, mut line) = (Gatherer::new(Format::Wkb)?, Vec::new(), 1);
    let is_padding = |c| is_space(c) || matches!(c, '"' | ',' | ';');
    while let Some(start) = rest.find(|c| !is_padding(c)) {
        line += line_breaks(&rest[..start]);
        let word;
        (word, rest) = rest[start..].split_at(rest[start..].find(is_padding).unwrap_or(rest.len() - start));
        add_word(word, line, &mut bytes, &mut gatherer)?;
        gatherer.end_row(line)?;
    }
    Ok(gatherer.all)
}

/// `bytes` is scratch.
pub(super) fn add_word(
    word: &str,
    line: usize,
    bytes: &mut Vec<u8>,
    gatherer: &mut Gatherer,
) -> Result<(), Error> {
    unhex(word, line, bytes)?;
    let end = read_geometry(bytes, 0, Some(line), gatherer)?;
    if end < bytes.len() {
        return Err(invalid(Some(line), end, "the geometry ends, but its digits go on"));
    }
    Ok(())
}

/// Whether a word starts with the digits of a header, and is as long as an empty geometry.
pub(super) fn is_hex(word: &str) -> bool {
    let digits = without_prefix(word);
    let byte = |index: usize| u8::from_str_radix(digits.get(2 * index..2 * index + 2)?, 16).ok();
    let head: [Option<u8>; 9] = std::array::from_fn(byte);
    !head.contains(&None) && Header::at(&head.map(Option::unwrap_or_default)).is_some()
}

fn without_prefix(word: &str) -> &str {
    ["\\x", "\\\\x", "0x"].iter().find_map(|prefix| word.strip_prefix(prefix)).unwrap_or(word)
}

fn unhex(word: &str, line: usize, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let digits = without_prefix(word);
    bytes.reset(digits.len() / 2)?;
    for pair in digits.as_bytes().chunks(2) {
        let digit = |index| char::from(*pair.get(index)?).to_digit(16);
        let Some((high, low)) = digit(0).zip(digit(1)) else {
            let found = excerpt(&digits[2 * bytes.len()..]);
            return Err(invalid(
                Some(line),
                bytes.len(),
                format_args!("expected two hexadecimal digits, but found {found:?}"),
            ));
        };
        bytes.push((high * 16 + low) as u8);
    }
    Ok(())
}

/// Returns where the geometry ends.
fn read_geometry(
    bytes: &[u8],
    start: usize,
    line: Option<usize>,
    gatherer: &mut Gatherer,
) -> Result<usize, Error> {
    let at = Cell::new(start);
    let has_flags = Header::at(&bytes[start..]).is_some_and(|header| header.has_flags);
    let mut visitor = Visitor {
        gatherer,
        bytes,
        at: &at,
        line,
        has_flags,
        next: start,
        depth: 0,
        in_polygon: false,
        error: None,
    };
    visitor.header()?;
    let dialect = if has_flags { WkbDialect::Ewkb } else { WkbDialect::Wkb };
    match (process_wkb_type_geom(&mut Source { bytes, at: &at }, &mut visitor, dialect), visitor.error.take())
    {
        (_, Some(error)) => Err(error),
        (Ok(()), _) => Ok(at.get()),
        (Err(GeozeroError::IoError(_)), _) => Err(cut_short(line, bytes, start)),
        (Err(_), _) => Err(visitor.header().err().unwrap_or_else(|| visitor.misplaced())),
    }
}

fn cut_short(line: Option<usize>, bytes: &[u8], start: usize) -> Error {
    invalid(line, bytes.len(), format_args!("the data ends within the geometry that starts at byte {start}"))
}

fn invalid(line: Option<usize>, byte: usize, cause: impl fmt::Display) -> Error {
    Error::with_text(cause, |cause| Error::InvalidWkb { line, byte, cause })
}

/// Bytes whose place the visitor can see.
struct Source<'a> {
    bytes: &'a [u8],
    at: &'a Cell<usize>,
}

impl io::Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&self.bytes[self.at.get()..]).read(buffer)?;
        self.at.set(self.at.get() + count);
        Ok(count)
    }
}

struct Visitor<'a> {
    gatherer: &'a mut Gatherer,
    bytes: &'a [u8],
    at: &'a Cell<usize>,
    line: Option<usize>,
    /// Whether the outermost header is that of PostGIS.
    has_flags: bool,
    /// Where the latest event ended, and so where a geometry that begins has its header.
    next: usize,
    depth: usize,
    in_polygon: bool,
    error: Option<Error>,
}

impl Visitor<'_> {
    fn header(&self) -> Result<Header, Error> {
        let bytes = &self.bytes[self.next..];
        let Some(shown) = bytes.first_chunk::<5>() else {
            return Err(cut_short(self.line, self.bytes, self.next));
        };
        let is_foreign =
            |header: &Header| if self.has_flags { header.has_thousands } else { header.has_flags };
        Header::at(bytes).filter(|header| !is_foreign(header)).ok_or_else(|| {
            invalid(
                self.line,
                self.next,
                format_args!("expected a byte order and a type, but found {shown:02X?}"),
            )
        })
    }

    fn misplaced(&self) -> Error {
        invalid(self.line, self.next, "a geometry of this type cannot stand here")
    }

    /// Keeps our own error, which the crate's cannot carry.
    fn event<E: Into<Error>>(&mut self, work: impl FnOnce(&mut Self) -> Result<(), E>) -> Step<()> {
        if let Err(error) = work(self) {
            self.error = Some(error.into());
            return Err(GeozeroError::GeometryFormat);
        }
        self.next = self.at.get();
        Ok(())
    }

    fn begin(&mut self) -> Step<()> {
        self.event(|visitor| visitor.header().map(drop))
    }

    fn begin_point_or_line(&mut self) -> Step<()> {
        self.gatherer.note_point_or_line();
        self.begin()
    }

    fn begin_curve(&mut self) -> Step<()> {
        self.event(|visitor| visitor.gatherer.note_curve())
    }

    fn begin_polygon(&mut self) -> Step<()> {
        self.in_polygon = true;
        self.event(|visitor| match visitor.header()?.kind {
            POLYGON | CURVE_POLYGON | TRIANGLE => Ok(()),
            _ => Err(visitor.misplaced()),
        })
    }

    fn end_polygon(&mut self) -> Step<()> {
        self.in_polygon = false;
        self.event(|visitor| visitor.gatherer.end_polygon())
    }
}

/// Writes the methods of a trait that all do the same.
macro_rules! each_does {
    ($step:ident: $($method:ident($($parameter:ty),*)),+) => {
        $(fn $method(&mut self, $(_: $parameter),*) -> Step<()> {
            self.$step()
        })+
    };
}

impl GeomProcessor for Visitor<'_> {
    each_does!(begin: multipolygon_begin(usize, usize), multisurface_begin(usize, usize));
    each_does!(begin: polyhedralsurface_begin(usize, usize), tin_begin(usize, usize));
    each_does!(begin_point_or_line: point_begin(usize), empty_point(usize), multipoint_begin(usize, usize));
    each_does!(begin_point_or_line: multilinestring_begin(usize, usize), multicurve_begin(usize, usize));
    each_does!(begin_curve: circularstring_begin(usize, usize), compoundcurve_begin(usize, usize));
    each_does!(begin_polygon: polygon_begin(bool, usize, usize), triangle_begin(bool, usize, usize));
    each_does!(begin_polygon: curvepolygon_begin(usize, usize));
    each_does!(end_polygon: polygon_end(bool, usize), triangle_end(bool, usize), curvepolygon_end(usize));

    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xyz()
    }

    fn srid(&mut self, srid: Option<i32>) -> Step<()> {
        self.gatherer.row.srid = srid;
        Ok(())
    }

    fn coordinate(
        &mut self,
        x: f64,
        y: f64,
        z: Option<f64>,
        _: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        _: usize,
    ) -> Step<()> {
        self.event(|visitor| match visitor.in_polygon {
            true => visitor.gatherer.add_point(Point::new(x, y), z.unwrap_or(f64::NAN)),
            false => Ok(()),
        })
    }

    fn linestring_begin(&mut self, is_whole_geometry: bool, _: usize, _: usize) -> Step<()> {
        if is_whole_geometry { self.begin_point_or_line() } else { Ok(()) }
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Step<()> {
        self.event(|visitor| if visitor.in_polygon { visitor.gatherer.end_ring() } else { Ok(()) })
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Step<()> {
        self.depth += 1;
        self.event(|visitor| match visitor.depth {
            ..=NESTING => visitor.header().map(drop),
            _ => {
                let line = visitor.line.unwrap_or(visitor.gatherer.all.row_count() + 1);
                Err(Error::NestedTooDeep { line, byte: Some(visitor.next), most: NESTING })
            }
        })
    }

    fn geometrycollection_end(&mut self, _: usize) -> Step<()> {
        self.depth -= 1;
        Ok(())
    }
}
