//! Convex pieces: fast, fewest on the polygon's own vertices, and fewest with added points.

mod cost;
mod fast;
mod minimum;
mod notch;
mod steiner;
#[cfg(test)]
mod testing;

pub(crate) use fast::FastConvex;
pub(crate) use minimum::MinimumConvex;
pub(crate) use steiner::SteinerConvex;
