//! What every layer needs and no geometry depends on: fallible memory, cancellation, budgets, ordering.

mod budget;
mod counting;
mod memory;
mod ordered;
mod random;
mod rows;
mod sort;
mod stop;
mod table;
mod text;
mod watch;

pub(crate) use budget::{Attempt, Budget, TooCostly};
pub(crate) use counting::{distribute, start_groups};
pub(crate) use memory::{Grow, release_if_large, try_box};
pub(crate) use ordered::OrderedIds;
pub(crate) use random::Random;
pub(crate) use rows::Rows;
pub(crate) use sort::{select_by, sort_by, sort_by_key};
pub(crate) use stop::{Fallible, Halt, Stop};
pub(crate) use table::table;
pub(crate) use text::Text;
pub(crate) use watch::Watch;

/// The index that refers to nothing.
pub(crate) const NONE: u32 = u32::MAX;

/// The indices of what has a left and a right end, or a lower and an upper half.
pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;
pub(crate) const LOWER: usize = 0;
pub(crate) const UPPER: usize = 1;

/// A literal of ours, which serves C and Rust alike.
pub(crate) fn text_of(literal: &std::ffi::CStr) -> &str {
    literal.to_str().unwrap_or_default()
}
