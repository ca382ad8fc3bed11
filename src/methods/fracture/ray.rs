//! A level ray through the faces of a slicing. It compares heights and nothing else.

use super::slicing::Slicing;
use crate::support::{Attempt, Budget, Halt, TooCostly};

/// Where a ray ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hit {
    /// At the origin of this half-edge, within its face.
    Corner(u32),
    /// Inside this half-edge.
    Inside(u32),
}

/// Follows the ray that starts at the origin of `start`, for as long as `passes` lets it through each wall.
/// It passes the end of such a wall too, if it only grazes an edge there that rounding has made level.
#[inline]
pub(super) fn follow(
    slicing: &Slicing,
    start: u32,
    budget: &mut Budget,
    mut passes: impl FnMut(u32) -> Attempt<bool>,
) -> Attempt<Hit> {
    let heading = slicing.ray_at(start);
    let height = |edge: u32| f64::from(heading) * slicing.origin(edge).point.y;
    let stops = |node: u32| slicing.points.is_vertex(node) || slicing.edge(node).slope == heading;
    let (level, mut entry) = (height(start), start);
    loop {
        // Counter-clockwise, the far side of a face climbs through the ray's height.
        let (mut edge, mut steps) = (slicing.edge(entry).next, 1);
        while slicing.edge(edge).slope != heading || height(slicing.edge(edge).next) < level {
            (edge, steps) = (slicing.edge(edge).next, steps + 1);
            if edge == entry {
                return Err(Halt::For(TooCostly));
            }
        }
        budget.spend(steps)?;
        let corner = [edge, slicing.edge(edge).next].into_iter().find(|&corner| height(corner) == level);
        let (hit, exit) = match corner {
            None => (Hit::Inside(edge), edge),
            Some(corner) if stops(slicing.edge(corner).origin) => return Ok(Hit::Corner(corner)),
            Some(corner) if slicing.wall_of(corner).is_some() => (Hit::Corner(corner), corner),
            Some(corner) => (Hit::Corner(corner), slicing.edge(corner).previous),
        };
        match slicing.wall_of(exit) {
            Some(wall) if passes(wall)? => entry = slicing.twin(exit),
            _ => return Ok(hit),
        }
    }
}
