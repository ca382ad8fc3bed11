//! Cuts a polygon with holes into the fewest monotone, rectangular or convex pieces.
//!
//! A [`Solver`] holds the options and cuts a [`Polygon`] by a [`Method`] into a [`Partition`], or many polygons
//! or a [`Layer`] of overlapping shapes into a [`Batch`].
//! Every result carries a proved lower bound, and all geometry is decided exactly.
//!
//! ```
#![doc = include_str!("../examples/minimal.rs")]
//! ```

mod api;
mod check;
mod error;
mod ffi;
mod finish;
mod graph;
mod guards;
mod host;
mod io;
mod kernel;
pub mod limits;
mod mesh;
mod methods;
mod moves;
mod options;
mod pieces;
mod region;
mod segments;
mod support;
#[cfg(test)]
mod testing;

pub use api::{Batch, Coordinates, Layer, Mesh, Partition, Polygon, Role, Solution, Solver};
pub use check::{Fault, Flaw, Shape};
pub use error::{Defect, Error, Location};
pub use finish::Contact;
pub use io::{Features, Format, Picture, Wkt, Writer};
pub use kernel::Point;
pub use methods::Method;
pub use options::{Fill, Order, Setting, StraightVertices};

/// Runs the samples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
