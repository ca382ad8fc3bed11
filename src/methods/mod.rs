//! The ways to cut a polygon: a folder for each family, and a row of `table` for each method.

pub(crate) mod convex;
mod fracture;
pub(crate) mod monotone;
pub(crate) mod rectangles;
mod shots;
mod sight;
mod table;
pub(crate) mod trapezoids;
pub(crate) mod triangles;

pub use table::Method;
pub(crate) use table::{Families, Output};
