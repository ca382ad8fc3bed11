//! Points, exact predicates and constructions. Every geometric decision is made here.

mod area;
pub(crate) mod construct;
mod crossing;
mod exact;
mod expansion;
pub(crate) mod in_circle;
mod lattice;
mod number;
mod point;
mod predicates;
pub(crate) mod ranks;
pub(crate) mod rational;
mod scan;
pub(crate) mod vector;
mod view;

pub(crate) use area::area_sign;
pub(crate) use crossing::Crossing;
pub(crate) use expansion::two_sum;
pub(crate) use lattice::Lattice;
pub use point::Point;
pub(crate) use point::{
    LARGEST_COORDINATE, SMALLEST_COORDINATE, edges_of, largest_coordinate, ordered_bits, power_of_two,
    write_coordinates,
};
pub(crate) use predicates::{cross, cross_properly, is_strictly_convex, is_within, orient, sign};
pub(crate) use scan::{Scan, parallel_axis};
pub(crate) use view::View;
