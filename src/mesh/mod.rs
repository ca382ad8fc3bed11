//! Half-edges, and visibility through them, for the methods to build on.
//!
//! A [`Subdivision`] is the links alone, and an [`Arrangement`] adds the points.

mod arrangement;
mod subdivision;
mod triangles;
mod visibility;

pub(crate) use arrangement::Arrangement;
pub(crate) use subdivision::{HalfEdge, Subdivision};
pub(crate) use triangles::{TriangleMesh, join, next_side, previous_side};
pub(crate) use visibility::{Beam, Passage, Touch, Visibility};
