//! The outline that figures have on a grid, held against the true one from corner to corner.

use super::bend::passes_through_pixel;
use crate::kernel::{Point, orient};
use crate::moves::{Moves, area_beyond, share_along};
use crate::region::Context;
use crate::support::{Fallible, Grow};

#[derive(Default)]
pub(super) struct Outline {
    /// The last corner, at its true place and on the grid.
    corner: [Point; 2],
    /// The slight bends since then.
    passed: Vec<u32>,
    /// The slight bends along each side that misses the pixel of one of them.
    pub missed: Vec<u32>,
}

impl Outline {
    pub fn start(&mut self, corner: [Point; 2]) {
        self.corner = corner;
        self.passed.clear();
    }

    pub fn pass(&mut self, vertex: u32) -> Fallible {
        self.passed.try_push(vertex)
    }

    /// Ends a side at the next corner, and adds it to the account.
    #[inline]
    pub fn turn_at(
        &mut self,
        corner @ [end, to]: [Point; 2],
        context: Context,
        moves: &mut Moves,
    ) -> Fallible {
        let [start, from] = std::mem::replace(&mut self.corner, corner);
        if start == from && end == to && self.passed.is_empty() {
            return Ok(());
        }
        let bends = self.passed.iter().map(|&vertex| context.boundary.point(vertex));
        if !bends.clone().all(|bend| passes_through_pixel([from, to], bend, context.options.grid)) {
            self.missed.try_extend(self.passed.iter().copied())?;
        }
        let on_side =
            |share: f64| Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y));
        let beside = bends.clone().filter(|&bend| orient(from, to, bend) != 0.0);
        moves.points.try_extend(beside.map(|bend| [bend, on_side(share_along([from, to], bend))]))?;
        moves.points.try_extend((end != to).then_some(corner))?;
        moves.uncovered += area_beyond([from, to], [start].into_iter().chain(bends).chain([end]));
        self.passed.clear();
        Ok(())
    }
}
