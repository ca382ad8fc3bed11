//! WKT and SVG
//!
//! Text is written as UTF-8 with a final NUL, which `capacity` and `*count` include.
//! No call depends on the locale.

use std::ffi::c_char;
use std::ptr;

use super::call::{Buffer, NewHandle, Out, array, call, into_handle, required, string};
use super::mesh::pcv_mesh;
use super::solver::{pcv_solver, with_solver};
use super::status::pcv_status;
use crate::io::Text;
use crate::{Error, Picture, Wkt};

/// The polygons of a text, in the arrays that `pcv_solve_batch` takes. They live as long as it does.
pub type pcv_wkt = Wkt;

/// Partitions drawn in a grid, each scaled to its panel and with a caption. The y axis points up.
pub type pcv_picture = Picture;

/// As `pcv_features_read`, for WKT alone. A row that would be refused there fails the whole call here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_wkt_read(
    solver: Option<&mut pcv_solver>,
    text: *const c_char,
    length: usize,
    out: Out<*mut pcv_wkt>,
) -> pcv_status {
    let out = NewHandle::at(out);
    // SAFETY: the header asks for an array of the stated size.
    with_solver(solver, |_| out.make(|| Ok(Wkt::read(unsafe { array(text.cast::<u8>(), length, "text") }?)?)))
}

/// The number of polygons.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_polygon_count(wkt: Option<&pcv_wkt>) -> usize {
    wkt.map_or(0, Wkt::polygon_count)
}

/// The points of all rings, as x, y pairs.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_points(wkt: Option<&pcv_wkt>) -> *const f64 {
    wkt.map_or(ptr::null(), |wkt| wkt.points().as_ptr().cast())
}

/// Where each ring starts among the points, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_ring_starts(wkt: Option<&pcv_wkt>) -> *const usize {
    wkt.map_or(ptr::null(), |wkt| wkt.ring_starts().as_ptr())
}

/// Where each polygon starts among the rings, and then where the last one ends.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_polygon_starts(wkt: Option<&pcv_wkt>) -> *const usize {
    wkt.map_or(ptr::null(), |wkt| wkt.polygon_starts().as_ptr())
}

/// For each polygon the line, counted from 1, on which its geometry starts.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_lines(wkt: Option<&pcv_wkt>) -> *const usize {
    wkt.map_or(ptr::null(), |wkt| wkt.lines().as_ptr())
}

/// Frees what was read, and with it all that it has lent.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_wkt_free(wkt: Option<Box<pcv_wkt>>) {
    drop(wkt);
}

/// Writes the pieces from `first` up to `end` as one GEOMETRYCOLLECTION on one line.
/// Every number reads back bit for bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_mesh_wkt(
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    text: *mut c_char,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(text, capacity, count) };
    call(|| buffer.fill_text(&required(mesh, "mesh")?.to_wkt(first..end)?))
}

/// An empty picture with `columns` panels in a row (at least one), or NULL when memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_picture_new(columns: usize) -> *mut pcv_picture {
    into_handle(Picture::new(columns)).unwrap_or(ptr::null_mut())
}

/// Draws the pieces from `first` up to `end` into the next panel. The caption is UTF-8 or NULL, and is escaped.
/// It may have several lines, of which the first is bold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_picture_add(
    picture: Option<&mut pcv_picture>,
    mesh: Option<&pcv_mesh>,
    first: usize,
    end: usize,
    caption: *const c_char,
) -> pcv_status {
    // SAFETY: the header asks for a C string.
    let caption = unsafe { string(caption) }.unwrap_or_default().to_bytes();
    call(|| {
        Ok(required(picture, "picture")?.add(required(mesh, "mesh")?, first..end, &readable(caption)?)?)
    })
}

/// Writes the picture as a complete SVG document.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_picture_svg(
    picture: Option<&pcv_picture>,
    text: *mut c_char,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(text, capacity, count) };
    call(|| buffer.fill_text(&required(picture, "picture")?.to_svg()?))
}

/// Frees a picture.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_picture_free(picture: Option<Box<pcv_picture>>) {
    drop(picture);
}

/// Marks what is not UTF-8, as a file name may be.
fn readable(bytes: &[u8]) -> Result<String, Error> {
    let mut text = Text::default();
    for chunk in bytes.utf8_chunks() {
        write!(text, "{}{}", chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{fffd}" })?;
    }
    Ok(text.0)
}
