//! The sizes beyond which a call gives [`Error::LimitExceeded`], or for nesting [`Error::NestedTooDeep`].

use crate::error::Error;
use crate::support::{Fallible, Stop};

/// The points of one polygon, in all its rings.
pub const POLYGON_POINTS: usize = 1 << 27;
/// The rings of one polygon.
pub const POLYGON_RINGS: usize = 1 << 25;
/// The polygons of one batch, and also its rings and its points.
pub const BATCH_ITEMS: usize = 1 << 31;
/// The points of one layer, and also its rings, its shapes and the points of its merged outlines.
pub const LAYER_ITEMS: usize = 1 << 30;
/// The points of one [`Mesh`](crate::Mesh), and also the corners of its pieces.
pub const MESH_ITEMS: usize = u32::MAX as usize;
/// The threads of one solver.
pub const THREADS: usize = 1024;
/// The parentheses that WKT may have open at once.
pub const WKT_NESTING: usize = 32;
/// The arrays and objects that GeoJSON may have open at once, and the collections that WKB may.
pub const NESTING: usize = 64;
/// The bytes of a file that is read. Its polygons, rings and points are limited as those of a batch.
pub const FILE_BYTES: u64 = 1 << 34;

#[inline]
pub(crate) fn require(count: usize, most: usize, what: &'static str) -> Result<(), Error> {
    if count <= most { Ok(()) } else { Err(Error::LimitExceeded { what, most }) }
}

#[inline]
pub(crate) fn require_polygon(points: usize, rings: usize) -> Result<(), Error> {
    require(points, POLYGON_POINTS, "points in a polygon")?;
    require(rings, POLYGON_RINGS, "rings in a polygon")
}

/// Shapes that cross can have an outline of quadratic size.
#[inline]
pub(crate) fn require_outline(points: usize) -> Fallible {
    if points <= LAYER_ITEMS { Ok(()) } else { Err(Stop::OutlineTooLarge { most: LAYER_ITEMS as u32 }) }
}
