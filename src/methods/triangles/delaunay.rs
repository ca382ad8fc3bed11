//! Lawson's flips, for as long as they stay few.

use super::release::Releaser;
use crate::kernel::Point;
use crate::kernel::in_circle::{in_circle, is_deep_in_circle};
use crate::mesh::{TriangleMesh, join, next_side, previous_side};
use crate::support::{Fallible, Grow, Watch, release_if_large};

/// Ordinary outlines need one or two flips a triangle. Long thin ones can need a quadratic number.
const FLIPS_PER_TRIANGLE: usize = 8;
/// Allowed on top of that, so that a small polygon never runs out.
const SPARE_FLIPS: usize = 4096;

/// Whether to flip a diagonal, given its ends and the corners on its left and right. It implies [`in_circle`].
pub(super) trait CircleTest: Fn(Point, Point, Point, Point) -> bool + Copy {}
impl<F: Fn(Point, Point, Point, Point) -> bool + Copy> CircleTest for F {}

#[derive(Default)]
pub(super) struct Flipper {
    suspects: Vec<u32>,
    releaser: Releaser,
}

impl Flipper {
    /// The triangles must be as the sweep wrote them.
    pub fn make_delaunay(&mut self, points: &[Point], mesh: &mut TriangleMesh, watch: &Watch) -> Fallible {
        if self.flip(points, mesh, in_circle, watch)? { Ok(()) } else { self.release(points, mesh, watch) }
    }

    /// The same, but a diagonal that is only a little wrong may stay.
    pub fn make_near_delaunay(
        &mut self,
        points: &[Point],
        mesh: &mut TriangleMesh,
        watch: &Watch,
    ) -> Fallible {
        if self.flip(points, mesh, is_deep_in_circle, watch)? {
            Ok(())
        } else {
            self.release(points, mesh, watch)
        }
    }

    fn release(&mut self, points: &[Point], mesh: &mut TriangleMesh, watch: &Watch) -> Fallible {
        self.releaser.make_delaunay(points, mesh, watch)?;
        release_if_large(&mut self.releaser, points.len());
        Ok(())
    }

    /// Keeps a growing prefix of the triangles Delaunay. Returns whether the flips allowed were enough.
    ///
    /// The sweep adds a fan from each vertex to a front without convex corners. That is the insertion of a
    /// point outside the hull, where only edges opposite the point can be wrong. The exception is the ear
    /// that a drop of the roof has put off, whose last side lies on a scan line.
    pub(super) fn flip(
        &mut self,
        points: &[Point],
        mesh: &mut TriangleMesh,
        is_wrong: impl CircleTest,
        watch: &Watch,
    ) -> Fallible<bool> {
        self.suspects.clear();
        let (corners, twins, suspects) = (&mut mesh.corners[..], &mut mesh.twins[..], &mut self.suspects);
        let mut prefix = Prefix { points, corners, twins, suspects, end: 0, flips_left: SPARE_FLIPS };
        while (prefix.end as usize) < prefix.corners.len() {
            let base = prefix.end;
            prefix.end += 3;
            prefix.flips_left += FLIPS_PER_TRIANGLE;
            let allowed = prefix.flips_left;
            let may_be_put_off = prefix.point(base + 1).x == prefix.point(base + 2).x;
            if may_be_put_off & (prefix.twins[base as usize + 2] < base) {
                prefix.suspects.try_push(base + 2)?;
                prefix.repair::<false>(base, is_wrong, watch)?;
            } else {
                prefix.repair::<true>(base, is_wrong, watch)?;
            }
            if prefix.flips_left == 0 {
                return Ok(false);
            }
            watch.tick(1 + allowed - prefix.flips_left)?;
        }
        Ok(true)
    }
}

/// The triangles whose half-edges lie below `end`.
struct Prefix<'a> {
    points: &'a [Point],
    corners: &'a mut [u32],
    twins: &'a mut [u32],
    suspects: &'a mut Vec<u32>,
    end: u32,
    flips_left: usize,
}

impl Prefix<'_> {
    #[inline(always)]
    fn point(&self, edge: u32) -> Point {
        self.points[self.corners[edge as usize] as usize]
    }

    /// Flips from `edge` and the suspects outward. When `INSERTING`, each is the first side of a triangle
    /// whose last corner is the inserted point.
    #[inline(always)]
    fn repair<const INSERTING: bool>(
        &mut self,
        mut edge: u32,
        is_wrong: impl CircleTest,
        watch: &Watch,
    ) -> Fallible {
        loop {
            let twin = self.twins[edge as usize];
            let (next, previous) =
                if INSERTING { (edge + 1, edge + 2) } else { (next_side(edge), previous_side(edge)) };
            if twin < self.end
                && is_wrong(
                    self.point(edge),
                    self.point(next),
                    self.point(previous),
                    self.point(previous_side(twin)),
                )
            {
                let other = self.flip(edge, next, previous, twin);
                self.flips_left -= 1;
                if self.flips_left == 0 {
                    return Ok(());
                }
                self.suspects.try_push(other)?;
                if !INSERTING {
                    watch.tick(1)?;
                    self.suspects.try_extend([previous, other + 1])?;
                }
            } else if let Some(suspect) = self.suspects.pop() {
                edge = suspect;
            } else {
                return Ok(());
            }
        }
    }

    /// Turns the triangles `abc` and `bad` into `adc` and `dbc`, and returns the half-edge `db`.
    #[inline(always)]
    fn flip(&mut self, ab: u32, bc: u32, ca: u32, ba: u32) -> u32 {
        let (ad, db, other) = (next_side(ba), previous_side(ba), ba - ba % 3);
        let [b, c, d] = [self.corners[bc as usize], self.corners[ca as usize], self.corners[db as usize]];
        let [da, bd, cb] = [self.twins[ad as usize], self.twins[db as usize], self.twins[bc as usize]];
        self.corners[bc as usize] = d;
        self.corners[other as usize..][..3].copy_from_slice(&[d, b, c]);
        join(self.twins, ab, da);
        join(self.twins, other, bd);
        join(self.twins, other + 1, cb);
        join(self.twins, other + 2, bc);
        other
    }
}
