//! Algorithms on graphs and set systems. Nothing here knows geometry.

pub(crate) mod colouring;
mod disjoint_sets;
mod double_push;
pub(crate) mod flow;
mod lists;
pub(crate) mod matching;
pub(crate) mod max_cnf;
pub(crate) mod set_cover;
pub(crate) mod tour;
pub(crate) mod vertex_cover;

pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use lists::Lists;
