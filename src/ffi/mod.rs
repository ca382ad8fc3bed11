//! polycleave cuts polygons with holes into the fewest monotone, rectangular or convex pieces.
//! Licence: MIT OR Apache-2.0. This header is generated from src/ffi: refresh it with `make header`.
//!
//! - Counts and capacities are in points unless stated, and `xy` holds x, y pairs.
//! - NULL, an unknown number or an index out of range gives a status, 0 from a count and NULL from a pointer.
//!   An array of no items may be NULL. Every `_free` takes NULL.
//! - A call that fails sets the handle that it would have made to NULL, and writes to no buffer.
//! - A call that fills a buffer always sets `*count`. With a NULL buffer it only reports that size.
//! - One variable may stand for several outputs that are not wanted. No output may lie in an input of its call.
//! - A solver belongs to one thread at a time. Many threads may read any other handle at once.
//! - The library never prints, exits or unwinds into its host, and no thread outlives the call that started it.
//! - Floating-point traps, flags and modes may be set in any way. Results do not depend on them, and they stay.

#![expect(unsafe_code, non_camel_case_types)]

mod adjacency;
mod batch;
mod call;
mod check;
mod face;
mod features;
mod formats;
mod layer;
mod mesh;
mod method;
mod options;
mod partition;
mod polygon;
mod solver;
mod status;
