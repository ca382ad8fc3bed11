//! Turns a choice of diagonals into pieces, if they are a convex partition.

use super::weave::Loom;
use crate::kernel::orient;
use crate::pieces::Pieces;
use crate::support::{Budget, Fallible, Grow, NONE, sort_by_key};

#[derive(Default)]
pub(super) struct Tracer {
    /// The chosen sides, in the order of their places.
    chosen: Vec<u32>,
    /// For each, the one that follows it in its face, until that is traced.
    following: Vec<u32>,
}

impl Tracer {
    /// Fills `out` with the faces between `diagonals`, and says whether each is convex, winds round once and is within
    /// the limit. Their windings add up to the polygon's, so they then tile it: no test for crossings is needed.
    pub fn trace(
        &mut self,
        loom: Loom,
        diagonals: impl Iterator<Item = u32>,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible<bool> {
        let (Self { chosen, following }, Loom { polygon, sides, limit }) = (self, loom);
        chosen.set_to((0..polygon.len() as u32).map(|vertex| 2 * vertex))?;
        for edge in diagonals {
            chosen.try_extend([2 * edge, 2 * edge + 1])?;
        }
        budget.charge(6 * chosen.len())?;
        sort_by_key(chosen, budget.watch, |&side| sides.places[side as usize])?;
        following.reset(chosen.len())?;
        let point = |side: u32, end: usize| polygon.point(sides.ends(side)[end]);
        for arriving in chosen.chunk_by(|&a, &b| sides.ends(a)[1] == sides.ends(b)[1]) {
            budget.watch.tick(arriving.len())?;
            let mut leaving = 2 * sides.ends(arriving[0])[1];
            for &side in arriving {
                if orient(point(side, 0), point(side, 1), point(leaving, 1)) < 0.0 {
                    return Ok(false);
                }
                let place = sides.places[leaving as usize];
                following.push(chosen.partition_point(|&side| sides.places[side as usize] < place) as u32);
                leaving = side ^ 1;
            }
        }
        out.clear(polygon.len());
        out.corners.make_room(chosen.len())?;
        for mut at in 0..chosen.len() {
            budget.watch.tick(1)?;
            let (start, mut lowest_corners) = (out.corners.len(), 0);
            while following[at] != NONE {
                let side = chosen[at];
                at = std::mem::replace(&mut following[at], NONE) as usize;
                out.corners.push(sides.ends(side)[1]);
                lowest_corners +=
                    usize::from(point(side, 1) < point(side, 0) && point(side, 1) < point(chosen[at], 1));
            }
            if out.corners.len() > start {
                if lowest_corners != 1 || limit.is_some_and(|limit| !limit.admits(&out.corners[start..])) {
                    return Ok(false);
                }
                out.close_piece()?;
            }
        }
        Ok(true)
    }
}
