//! Makes vertical cuts horizontal where that is shorter.
//!
//! Two slabs side by side on one floor, or under one roof, form an L. The low one may as well run through the tall one,
//! which changes nothing else.

use super::chords::Chords;
use super::grid::{Grid, LOW};
use super::slicer::{LOWER_LEFT, LOWER_RIGHT, UPPER_LEFT, UPPER_RIGHT};
use crate::kernel::Point;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT};

/// A slab's corner on either hand, and at either end of that side.
const CORNERS: [[usize; 2]; 2] = [[LOWER_LEFT, UPPER_LEFT], [LOWER_RIGHT, UPPER_RIGHT]];
/// Between two staircases the turns could be quadratic in number, so there are at most this many for each cut.
const MOST_TURNS: usize = 4;

#[derive(Default)]
pub(super) struct Turning {
    /// From left to right, where each cut that is no chord ends, and whether that is its `LOW` or its `HIGH` end.
    pub feet: Vec<(u32, usize)>,
    /// For the two corners of a horizontal chord, the other. As cuts grow from them, their ends take their place.
    facing: Vec<u32>,
    /// For each point, the slab that has it as each kind of corner.
    owners: Vec<[u32; 4]>,
}

impl Turning {
    /// Only along a chord can a horizontal cut meet a corner, or the end of another. Without this, the points that
    /// the next turns add must be welded.
    #[inline]
    pub fn note_chords(&mut self, chords: &Chords, grid: &Grid, vertex_count: usize) -> Fallible {
        self.facing.clear();
        if !chords.vertical.is_empty() && !chords.ends.is_empty() {
            self.facing.refill(vertex_count, NONE)?;
            for [left, right] in chords.ends.iter().map(|ends| ends.map(|end| grid.vertex_at(end))) {
                (self.facing[left as usize], self.facing[right as usize]) = (right, left);
            }
        }
        Ok(())
    }

    /// No turn adds to the slabs that are thinner than `sliver_width`.
    #[inline]
    pub fn shorten(&mut self, context: Context, sliver_width: f64, slabs: &mut Pieces) -> Fallible {
        let (count, added) = (self.feet.len(), slabs.added.len());
        if count > 0 {
            self.owners.refill(slabs.first_added as usize + added, [NONE; 4])?;
            for (corners, slab) in slabs.corners.chunks_exact(4).zip(0..) {
                (0..4).for_each(|kind| self.owners[corners[kind] as usize][kind] = slab);
            }
            // A low slab that has grown is the tall one of the next step down, so each way has its own pass.
            let passes = (0..count).map(|cut| (cut, false)).chain((0..count).rev().map(|cut| (cut, true)));
            for (cut, is_last_pass) in passes {
                let (mut foot, end) = self.feet[cut];
                let mut may_run_right = is_last_pass;
                while slabs.added.len() < added + MOST_TURNS * count
                    && let Some(ell) = self.ell_at(foot, end, context, slabs)
                    && (may_run_right || ell.hand == LEFT)
                    && ell.gains(sliver_width)
                {
                    // What is left of the cut may part another L.
                    (foot, may_run_right) = (self.turn(ell, context, slabs)?, true);
                }
                context.watch.tick(1)?;
            }
            self.drop_unused_points(slabs);
        }
        self.facing.clear();
        Ok(())
    }

    #[inline]
    fn ell_at(&self, foot: u32, end: usize, context: Context, slabs: &Pieces) -> Option<Ell> {
        let pair = [RIGHT, LEFT].map(|side| self.owners[foot as usize][CORNERS[side][end]]);
        (!pair.contains(&NONE)).then_some(())?;
        let point = |corner: u32| slabs.point(&context.boundary.points, corner);
        let tips =
            [LEFT, RIGHT].map(|hand| point(slabs.corners[4 * pair[hand] as usize + CORNERS[hand][1 - end]]));
        let hand = usize::from((tips[LEFT].y < tips[RIGHT].y) == (end == LOW));
        let ([tall, low], foot) = ([tips[hand], tips[1 - hand]], point(foot));
        Some(Ell {
            slabs: [pair[hand], pair[1 - hand]],
            hand,
            end,
            landing: Point::new(tall.x, low.y),
            width: (tall.x - foot.x).abs(),
            heights: [(low.y - foot.y).abs(), (tall.y - low.y).abs()],
        })
    }

    /// Returns the point that the new cut starts from.
    #[inline]
    fn turn(&mut self, ell: Ell, context: Context, slabs: &mut Pieces) -> Fallible<u32> {
        let Ell { slabs: [tall, low], hand, end, .. } = ell;
        let (outer, inner) = (CORNERS[hand], CORNERS[1 - hand]);
        let [start, base] = [(low, outer[1 - end]), (tall, outer[end])]
            .map(|(slab, kind)| slabs.corners[4 * slab as usize + kind]);
        let landing = self.number_landing(start, ell.landing, context, slabs)?;
        for (slab, kind, point) in [
            (tall, outer[end], landing),
            (tall, inner[end], start),
            (low, outer[end], base),
            (low, outer[1 - end], landing),
        ] {
            let old = std::mem::replace(&mut slabs.corners[4 * slab as usize + kind], point);
            self.owners[old as usize][kind] = NONE;
            self.owners[point as usize][kind] = slab;
        }
        Ok(start)
    }

    fn number_landing(
        &mut self,
        start: u32,
        place: Point,
        context: Context,
        slabs: &mut Pieces,
    ) -> Fallible<u32> {
        let other = self.facing.get(start as usize).copied().unwrap_or(NONE);
        if other != NONE && slabs.point(&context.boundary.points, other) == place {
            return Ok(other);
        }
        let landing = slabs.add_point(place)?;
        self.owners.try_push([NONE; 4])?;
        if other != NONE {
            self.facing.try_extend((self.facing.len()..self.owners.len()).map(|_| NONE))?;
            (self.facing[other as usize], self.facing[landing as usize]) = (landing, other);
        }
        Ok(landing)
    }

    /// Fills their places with the last points.
    fn drop_unused_points(&mut self, slabs: &mut Pieces) {
        for point in (slabs.first_added as usize..self.owners.len()).rev() {
            if self.owners[point] == [NONE; 4] {
                self.owners.swap_remove(point);
                slabs.added.swap_remove(point - slabs.first_added as usize);
                for (kind, &slab) in
                    self.owners.get(point).into_iter().flatten().enumerate().filter(|owner| *owner.1 != NONE)
                {
                    slabs.corners[4 * slab as usize + kind] = point as u32;
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Ell {
    /// The tall one and the low one.
    slabs: [u32; 2],
    /// Where the tall one stands.
    hand: usize,
    /// `LOW` if they share a floor, and `HIGH` if a roof.
    end: usize,
    /// Where the cut would end once turned.
    landing: Point,
    /// That of the tall slab.
    width: f64,
    /// That of the low slab, and what the tall one has beyond it.
    heights: [f64; 2],
}

impl Ell {
    /// The low slab only grows by a turn, so just the tall one can become a sliver.
    fn gains(self, sliver_width: f64) -> bool {
        let [shared, beyond] = self.heights;
        self.width < shared && beyond > 0.0 && (beyond >= sliver_width || self.width < sliver_width)
    }
}
