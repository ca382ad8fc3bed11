//! Files in WKT, GeoJSON and WKB
//!
//! A row is one geometry or feature of a file. Each of its parts is a polygon of its own. A row that has none, or
//! is refused, has one polygon without points, which fails alone in a batch. No call depends on the locale.

use std::ffi::c_char;
use std::ptr;

use super::batch::pcv_batch;
use super::call::{Buffer, NewHandle, Out, array, call, required};
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::{Error, Features, Format, Writer};

/// Well-known text.
pub const PCV_FORMAT_WKT: u32 = 1;
/// A geometry, a feature or a collection of features, or any number of those.
pub const PCV_FORMAT_GEOJSON: u32 = 2;
/// Well-known binary, with the extensions of PostGIS. It is read raw or in hexadecimal, and written in the latter.
pub const PCV_FORMAT_WKB: u32 = 3;

const FORMATS: [(u32, Format); 3] =
    [(PCV_FORMAT_WKT, Format::Wkt), (PCV_FORMAT_GEOJSON, Format::GeoJson), (PCV_FORMAT_WKB, Format::Wkb)];

/// Say which row, counted from 1, each piece came from: before a tab at the start of its line, or in the
/// property "source_row".
pub const PCV_WRITE_ROWS: u32 = 1;

/// The polygons of a file, in the arrays that `pcv_solve_batch` takes. All that it lends lives as long as it does.
pub type pcv_features = Features;

/// Reads `length` bytes of any format, told apart by content: in UTF-8, UTF-16 or UTF-32, over any lines, with an
/// SRID, Z, M and unclosed rings. Of a collection it takes the polygons. WKT and hexadecimal WKB may be a column of
/// a table, whose other columns become properties. Broken syntax fails the call, and the
/// message gives the line or the byte and the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_features_read(
    solver: Option<&mut pcv_solver>,
    bytes: *const c_char,
    length: usize,
    out: Out<*mut pcv_features>,
) -> pcv_status {
    let out = NewHandle::at(out);
    // SAFETY: the header asks for an array of the stated size.
    let bytes = unsafe { array(bytes.cast::<u8>(), length, "bytes") };
    with_solver(solver, |_| out.make(|| Ok(Features::read(bytes?)?)))
}

/// The format that the file had.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_format(features: Option<&pcv_features>) -> u32 {
    let known = FORMATS.into_iter().find(|&(_, format)| Some(format) == features.map(Features::format));
    known.map_or(0, |(number, _)| number)
}

/// The number of rows.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_row_count(features: Option<&pcv_features>) -> usize {
    features.map_or(0, Features::row_count)
}

/// The number of polygons.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_polygon_count(features: Option<&pcv_features>) -> usize {
    features.map_or(0, Features::polygon_count)
}

/// The points of all rings, as x, y pairs.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_points(features: Option<&pcv_features>) -> *const f64 {
    start_of(features.map(Features::points)).cast()
}

/// The Z of each point, NaN where it has none. NULL if no point has one.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_heights(features: Option<&pcv_features>) -> *const f64 {
    start_of(features.and_then(Features::heights))
}

/// Where each ring starts among the points, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_ring_starts(features: Option<&pcv_features>) -> *const usize {
    start_of(features.map(Features::ring_starts))
}

/// Where each polygon starts among the rings, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_polygon_starts(features: Option<&pcv_features>) -> *const usize {
    start_of(features.map(Features::polygon_starts))
}

/// Where each row starts among the polygons, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_row_starts(features: Option<&pcv_features>) -> *const usize {
    start_of(features.map(Features::row_starts))
}

/// For each polygon the line, counted from 1, on which its row starts. Raw WKB counts a line a row.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_lines(features: Option<&pcv_features>) -> *const usize {
    start_of(features.map(Features::lines))
}

/// Why a row gave no polygon, or NULL: it is a point, a line or a curve, has an integer that doubles cannot hold,
/// or is JSON but not GeoJSON. A layer would take it for an empty shape, so ask before adding to one.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_refusal(features: Option<&pcv_features>, row: usize) -> *const c_char {
    lend(features.and_then(|features| features.refusal(row)))
}

/// A feature's id in JSON as it was written, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_id(features: Option<&pcv_features>, row: usize) -> *const c_char {
    lend(features.and_then(|features| features.id(row)))
}

/// A feature's properties in JSON as they were written but for the white space between tokens, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_properties(features: Option<&pcv_features>, row: usize) -> *const c_char {
    lend(features.and_then(|features| features.properties(row)))
}

/// The member "crs" of a file in GeoJSON in the same way, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_crs(features: Option<&pcv_features>) -> *const c_char {
    lend(features.and_then(Features::crs))
}

/// Frees what was read, and with it all that it has lent.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_features_free(features: Option<Box<pcv_features>>) {
    drop(features);
}

/// Writes the share of a file that the polygons from `first` up to `end` have, as UTF-8 with a final NUL, which
/// `capacity` and `*count` include. The shares of runs that follow each other make up the whole.
///
/// WKT and WKB have a line with a GEOMETRYCOLLECTION for each polygon. GeoJSON is one FeatureCollection with a
/// feature for each piece, and one without a geometry for each row that has no piece. Faces in space have their z.
/// `source` is what the batch was solved from, or NULL. With it, GeoJSON keeps each feature's id and properties and
/// the file's crs, and WKB each SRID. `flags` is a sum of PCV_WRITE_ values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_batch_write(
    batch: Option<&pcv_batch>,
    source: Option<&pcv_features>,
    first: usize,
    end: usize,
    format: u32,
    flags: u32,
    text: *mut c_char,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(text, capacity, count) };
    call(|| {
        let are_flags_known = flags & !PCV_WRITE_ROWS == 0;
        let known = FORMATS.into_iter().find(|&(number, _)| number == format && are_flags_known);
        let writer = Writer::new(known.ok_or_else(|| Error::argument("unknown format or flag"))?.1, source);
        let writer = writer.with_rows(flags & PCV_WRITE_ROWS != 0);
        buffer.fill_text(&writer.write(&required(batch, "batch")?.batch, first..end)?)
    })
}

fn start_of<T>(items: Option<&[T]>) -> *const T {
    items.map_or(ptr::null(), <[T]>::as_ptr)
}

/// `Features` keeps a NUL behind each of its texts.
fn lend(text: Option<&str>) -> *const c_char {
    start_of(text.map(str::as_bytes)).cast()
}
