//! Version, statuses and limits

use std::ffi::{CStr, c_char};

use static_assertions::const_assert_eq;

use crate::{Error, limits};

/// The release of this header. Within one major version the ABI only grows.
pub const PCV_VERSION_MAJOR: u32 = 1;
pub const PCV_VERSION_MINOR: u32 = 0;
pub const PCV_VERSION_PATCH: u32 = 0;

pub const PCV_OK: pcv_status = 0;
/// NULL, an unknown number, an index out of range, an option that cannot be met, or a file with broken syntax.
pub const PCV_INVALID_ARGUMENT: pcv_status = 1;
/// The rings do not bound a region, or a coordinate is NaN, infinite or out of range.
pub const PCV_INVALID_POLYGON: pcv_status = 2;
/// The method takes only axis-parallel edges.
pub const PCV_NOT_RECTILINEAR: pcv_status = 3;
/// The input passes a stated limit, or doubles cannot hold the result.
pub const PCV_LIMIT_EXCEEDED: pcv_status = 4;
/// The progress callback asked to stop.
pub const PCV_CANCELLED: pcv_status = 5;
/// Nothing was written, and `*count` says how much room is needed.
pub const PCV_BUFFER_TOO_SMALL: pcv_status = 6;
/// The integer type cannot hold a point, or the input is off the grid. Nothing was written or rounded.
pub const PCV_OFF_GRID: pcv_status = 7;
/// Memory ran out. Every handle can still be used.
pub const PCV_OUT_OF_MEMORY: pcv_status = 8;
/// A fault of the library. Please report the input.
pub const PCV_INTERNAL_ERROR: pcv_status = 9;

/// The points of one polygon, in all its rings.
pub const PCV_MAX_POLYGON_POINTS: usize = 134_217_728;
/// The rings of one polygon.
pub const PCV_MAX_POLYGON_RINGS: usize = 33_554_432;
/// The polygons of one batch, and also its rings and its points.
pub const PCV_MAX_BATCH_ITEMS: usize = 2_147_483_648;
/// The points of one layer, and also its rings, its shapes and the points of its merged outlines.
pub const PCV_MAX_LAYER_ITEMS: usize = 1_073_741_824;
/// The threads of one solver.
pub const PCV_MAX_THREADS: usize = 1024;
/// The parentheses that WKT may have open at once.
pub const PCV_MAX_WKT_NESTING: usize = 32;
/// The arrays and objects that GeoJSON may have open at once, and the collections that WKB may.
pub const PCV_MAX_NESTING: usize = 64;
/// The bytes of a file that is read.
pub const PCV_MAX_FILE_BYTES: u64 = 17_179_869_184;

const_assert_eq!(PCV_MAX_POLYGON_POINTS, limits::POLYGON_POINTS);
const_assert_eq!(PCV_MAX_POLYGON_RINGS, limits::POLYGON_RINGS);
const_assert_eq!(PCV_MAX_BATCH_ITEMS, limits::BATCH_ITEMS);
const_assert_eq!(PCV_MAX_LAYER_ITEMS, limits::LAYER_ITEMS);
const_assert_eq!(PCV_MAX_THREADS, limits::THREADS);
const_assert_eq!(PCV_MAX_WKT_NESTING, limits::WKT_NESTING);
const_assert_eq!(PCV_MAX_NESTING, limits::NESTING);
const_assert_eq!(PCV_MAX_FILE_BYTES, limits::FILE_BYTES);
const_assert_eq!(PCV_VERSION_MAJOR, number(env!("CARGO_PKG_VERSION_MAJOR")));
const_assert_eq!(PCV_VERSION_MINOR, number(env!("CARGO_PKG_VERSION_MINOR")));
const_assert_eq!(PCV_VERSION_PATCH, number(env!("CARGO_PKG_VERSION_PATCH")));

/// How a call ended: `PCV_OK` or one of the failures below.
pub type pcv_status = i32;

/// The release of the loaded library, such as "1.0.0".
#[unsafe(no_mangle)]
pub extern "C" fn pcv_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A status as it is spelled here, such as "PCV_OFF_GRID", or "unknown status". Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pcv_status_name(status: pcv_status) -> *const c_char {
    let name: &CStr = match status {
        PCV_OK => c"PCV_OK",
        PCV_INVALID_ARGUMENT => c"PCV_INVALID_ARGUMENT",
        PCV_INVALID_POLYGON => c"PCV_INVALID_POLYGON",
        PCV_NOT_RECTILINEAR => c"PCV_NOT_RECTILINEAR",
        PCV_LIMIT_EXCEEDED => c"PCV_LIMIT_EXCEEDED",
        PCV_CANCELLED => c"PCV_CANCELLED",
        PCV_BUFFER_TOO_SMALL => c"PCV_BUFFER_TOO_SMALL",
        PCV_OFF_GRID => c"PCV_OFF_GRID",
        PCV_OUT_OF_MEMORY => c"PCV_OUT_OF_MEMORY",
        PCV_INTERNAL_ERROR => c"PCV_INTERNAL_ERROR",
        _ => c"unknown status",
    };
    name.as_ptr()
}

pub(super) fn status_of(error: &Error) -> pcv_status {
    match error {
        Error::InvalidArgument(_)
        | Error::InvalidWkt { .. }
        | Error::InvalidGeoJson { .. }
        | Error::InvalidWkb { .. } => PCV_INVALID_ARGUMENT,
        Error::InvalidPolygon { .. } => PCV_INVALID_POLYGON,
        Error::NotRectilinear { .. } => PCV_NOT_RECTILINEAR,
        Error::TooThin { .. }
        | Error::TooManyPoints
        | Error::LimitExceeded { .. }
        | Error::NestedTooDeep { .. } => PCV_LIMIT_EXCEEDED,
        Error::OffGrid { .. } | Error::InputOffGrid { .. } => PCV_OFF_GRID,
        Error::Cancelled => PCV_CANCELLED,
        Error::OutOfMemory => PCV_OUT_OF_MEMORY,
        Error::Internal => PCV_INTERNAL_ERROR,
    }
}

const fn number(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => u32::MAX,
    }
}
