//! The safe interface: polygons in, a solver, flat results out.

mod batch;
mod coordinates;
mod engine;
mod face;
mod input;
mod layer;
mod mesh;
mod parallel;
mod partition;
mod polygon;
mod progress;
mod solver;

pub use batch::{Batch, Solution};
pub use coordinates::Coordinates;
pub(crate) use coordinates::export;
pub(crate) use input::last_offset;
pub use layer::{Layer, Role};
pub use mesh::Mesh;
pub use partition::Partition;
pub use polygon::Polygon;
pub use solver::Solver;
use static_assertions::assert_impl_all;

assert_impl_all!(Solver: Send);
assert_impl_all!(Polygon: Send, Sync);
assert_impl_all!(Layer: Send, Sync);
assert_impl_all!(Partition: Send, Sync);
assert_impl_all!(Batch: Send, Sync);
assert_impl_all!(crate::Error: Send, Sync);
