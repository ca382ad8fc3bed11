//! Y-subtrees: trees of cuts that remove all their notches but the one where they start.
//!
//! That notch needs a second cut, at most a half turn from the tree's first one, the arm. So all that matters of
//! the tree's shape is the arm's ray: its extension beyond the notch. A boundary edge is an arm without a tree.
//!
//! ```text
//!      arm's ray   ray of the other edge
//!             ^     ^
//!              \   /       A second cut must lie between the two rays. The further the arm
//!               \ /        turns from its own edge, the wider that wedge is.
//!               root
//!               / \  arm
//!     other edge   fork --- middle
//!                    \
//!                    end      limit
//! ```
//!
//! Invariant: `best_arms[(root, limit)]` is an arm of `root` whose tree ends short of `limit` and leaves room for
//! as many patterns as the notches between the two hold anyway. Of all such arms it turns furthest, so no other
//! is ever needed.

use std::cmp::Ordering;
use std::iter::successors;

use super::{LOOKS_PER_PREDICATE, PatternProgram};
use crate::kernel::orient;
use crate::kernel::rational::Place;
use crate::support::{Fallible, Grow, NONE, Watch};

/// The way round the boundary from a notch to the tree of an arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in super::super) enum Heading {
    Forward,
    Backward,
}

impl Heading {
    #[inline(always)]
    pub(super) fn step(self, notch: usize, by: usize) -> usize {
        if self == Self::Forward { notch + by } else { notch - by }
    }

    #[inline(always)]
    fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// The turn that leads from the boundary edge of this side into the polygon.
    #[inline(always)]
    fn inward(self) -> Ordering {
        if self == Self::Forward { Ordering::Greater } else { Ordering::Less }
    }

    /// The number of the arm along the boundary edge on this side of `notch`.
    #[inline(always)]
    pub fn edge_of(self, notch: usize) -> u32 {
        2 * (notch as u32 - 1) + self as u32
    }
}

/// What an arm leads to.
#[derive(Clone, Copy, Debug)]
pub(in super::super) enum Stem {
    Edge,
    /// The notch of this arm, where the tree goes on.
    Notch(u32),
    /// The added point where the rays of two arms cross, in boundary order.
    Fork(u32, u32),
}

#[derive(Clone, Copy)]
pub(in super::super) struct Arm {
    pub notch: u16,
    pub side: Heading,
    pub stem: Stem,
    /// The tree's notch that is furthest along the boundary.
    end: u16,
    /// The arm made before this one on the same side of the notch, or `NONE`.
    older: u32,
    /// How many notches, in boundary order from this one, are reached by setting out right of the ray.
    right_of_ray: u16,
    /// The same with those that are reached by setting out along it.
    up_to_ray: u16,
}

/// The best arm so far of one notch and run.
struct Best {
    toward: Place,
    /// `NONE` if it has yet to be made of `stem`.
    arm: u32,
    stem: Stem,
}

impl PatternProgram {
    pub(super) fn start_arms(&mut self, watch: &Watch) -> Fallible {
        self.lines.clear();
        self.arms.clear();
        self.newest_arms.refill(self.paths.count() + 1, [NONE; 2])?;
        for notch in 1..=self.paths.count() {
            watch.tick(1)?;
            let ends = self.paths.notches[notch];
            for (side, toward) in [(Heading::Forward, ends.after), (Heading::Backward, ends.before)] {
                let arm = self.make_arm(side, notch, notch, Place::Point(toward), Stem::Edge)?;
                self.best_arms[(notch, side.step(notch, 1))] = arm;
            }
        }
        Ok(())
    }

    /// Whether the ray of `arm` meets the boundary after `other`, counting round from its own notch, and clears the
    /// shortest path there.
    #[inline]
    pub(super) fn lands_after(&self, arm: u32, other: usize) -> bool {
        let arm = &self.arms[arm as usize];
        self.paths.offset(arm.notch.into(), other) <= arm.right_of_ray.into()
    }

    #[inline]
    pub(super) fn lands_before(&self, arm: u32, other: usize) -> bool {
        let arm = &self.arms[arm as usize];
        self.paths.offset(arm.notch.into(), other) > arm.up_to_ray.into()
    }

    #[inline]
    pub(super) fn lands_between(&self, arm: u32, earlier: usize, later: usize) -> bool {
        self.lands_after(arm, earlier) && self.lands_before(arm, later)
    }

    /// The nearest notch on one side of where the ray of `arm` lands. There must be one.
    pub(super) fn notch_beside(&self, arm: u32, side: Heading) -> usize {
        let arm = &self.arms[arm as usize];
        let offset = if side == Heading::Forward { arm.up_to_ray + 1 } else { arm.right_of_ray };
        self.paths.at_offset(arm.notch.into(), offset.into())
    }

    /// Whether `arm` and a cut to `other`, which its notch sees, leave no reflex corner there.
    #[inline]
    pub fn admits(&self, arm: u32, other: usize) -> bool {
        let [low, high] = self.wedge_of(arm);
        !self.lands_after(low, other) && !self.lands_before(high, other)
    }

    /// The same for a cut to an added point.
    #[inline]
    pub(super) fn admits_place(&mut self, arm: u32, place: Place) -> Fallible<bool> {
        let [low, high] = self.wedge_of(arm);
        Ok(self.lines.side(low, place)?.is_le() && self.lines.side(high, place)?.is_ge())
    }

    /// The arms whose rays are the right and the left side of the wedge that `arm` leaves for a second cut.
    #[inline]
    fn wedge_of(&self, arm: u32) -> [u32; 2] {
        let Arm { notch, side, .. } = self.arms[arm as usize];
        let edge = side.opposite().edge_of(notch.into());
        if side == Heading::Forward { [edge, arm] } else { [arm, edge] }
    }

    #[inline]
    pub(super) fn ends_at(&self, arm: u32, notch: usize) -> bool {
        usize::from(self.arms[arm as usize].end) == notch
    }

    /// Whether the path to `other` sets out from `notch` on this side of all cuts that would remove it.
    #[inline]
    fn falls_short(&self, side: Heading, notch: usize, other: usize) -> bool {
        let limit = side.opposite().edge_of(notch);
        if side == Heading::Forward {
            self.lands_after(limit, other)
        } else {
            self.lands_before(limit, other)
        }
    }

    /// Whether `notch` sees `place`, given that `earlier` and `later` do, and that they can be its neighbours.
    #[inline]
    pub(super) fn sees_between(
        &mut self,
        notch: usize,
        place: Place,
        earlier: usize,
        later: usize,
    ) -> Fallible<bool> {
        self.looks += 2 * LOOKS_PER_PREDICATE;
        let [right, left] =
            [earlier, later].map(|other| self.paths.point(self.paths.first_step(notch, other)));
        let mut side = |limit| self.lines.orient(self.paths.point(notch), Place::Point(limit), place);
        Ok(side(right)?.is_gt() && side(left)?.is_lt())
    }

    /// Finds the best arm of `root` with a tree that goes no further than `end`. Returns whether it is new.
    #[inline(always)]
    pub(super) fn grow_arm(&mut self, side: Heading, root: usize, end: usize) -> Fallible<bool> {
        let limit = side.step(end, 1);
        let most = self.savings(root, limit);
        if self.savings(side.opposite().step(root, 1), limit) > most {
            return Ok(false);
        }
        let mut best = self.best_older_arm(side, root, limit, most)?;
        self.try_diagonals(side, root, end, most, &mut best)?;
        let (earlier, later) = if side == Heading::Forward { (root, end) } else { (end, root) };
        if self.paths.is_pocket(later, earlier) && self.savings(root, end) == most {
            self.try_forks(side, root, end, most, &mut best)?;
        }
        let is_new = best.arm == NONE;
        self.best_arms[(root, limit)] =
            if is_new { self.make_arm(side, root, end, best.toward, best.stem)? } else { best.arm };
        debug_assert!(self.is_best_arm(side, root, limit));
        Ok(is_new)
    }

    /// Checks the invariant against all arms made so far, as far as the notches that their rays pass can tell.
    fn is_best_arm(&self, side: Heading, root: usize, limit: usize) -> bool {
        let fits = |&arm: &u32| {
            let (end, most) = (self.arms[arm as usize].end.into(), self.savings(root, limit));
            root.abs_diff(end) < root.abs_diff(limit)
                && self.savings(root, side.step(end, 1)) + self.savings(limit, end) == most
        };
        let (best, newest) = (self.best_arms[(root, limit)], self.newest_arms[root][side as usize]);
        let all =
            successors(Some(newest), |&arm| Some(self.arms[arm as usize].older).filter(|&arm| arm != NONE));
        let mut fitting = all.filter(fits);
        fitting.clone().any(|arm| arm == best)
            && fitting.all(|arm| self.passed(arm).cmp(&self.passed(best)) != side.inward())
    }

    /// Grows as the ray of `arm` turns counter-clockwise past notches.
    #[inline]
    fn passed(&self, arm: u32) -> u16 {
        self.arms[arm as usize].right_of_ray + self.arms[arm as usize].up_to_ray
    }

    #[inline(always)]
    fn best_older_arm(&mut self, side: Heading, root: usize, limit: usize, most: u16) -> Fallible<Best> {
        let (edge, mut arm) = (side.edge_of(root), self.newest_arms[root][side as usize]);
        let mut best = edge;
        while arm != edge {
            let Arm { end, older, .. } = self.arms[arm as usize];
            self.looks += 2;
            if self.savings(root, side.step(end.into(), 1)) + self.savings(limit, end.into()) == most
                && (best == edge || self.turns_further(side, arm, best)?)
            {
                best = arm;
            }
            arm = older;
        }
        Ok(Best { toward: self.lines.toward(best), arm: best, stem: Stem::Edge })
    }

    /// Most pairs of rays have a notch between them, which spares the arithmetic.
    #[inline]
    fn turns_further(&mut self, side: Heading, arm: u32, other: u32) -> Fallible<bool> {
        let mut turn = self.passed(arm).cmp(&self.passed(other));
        if turn.is_eq() {
            self.looks += LOOKS_PER_PREDICATE;
            turn = self.lines.turn(other, arm)?;
        }
        Ok(turn == side.inward())
    }

    /// Takes the arm toward a place if it turns further than the best.
    #[inline]
    fn offer(&mut self, side: Heading, root: usize, toward: Place, stem: Stem, best: &mut Best) -> Fallible {
        self.looks += LOOKS_PER_PREDICATE;
        if self.lines.orient(self.paths.point(root), best.toward, toward)? == side.inward() {
            *best = Best { toward, arm: NONE, stem };
        }
        Ok(())
    }

    /// The paper's B2 and B3: a cut to a notch, from which the tree goes onward to `end`, or back from `end`.
    #[inline(always)]
    fn try_diagonals(
        &mut self,
        side: Heading,
        root: usize,
        end: usize,
        most: u16,
        best: &mut Best,
    ) -> Fallible {
        let limit = side.step(end, 1);
        self.looks += self.neighbour_count(root, side);
        for rank in (1..=self.neighbour_count(root, side)).rev() {
            let notch = self.neighbour(root, side, rank);
            if self.savings(root, notch) + self.savings(limit, notch) != most
                || !self.paths.sees(root, notch)
                || !self.falls_short(side, root, notch)
            {
                continue;
            }
            let arm = self.best_arms[(notch, if notch == end { root } else { limit })];
            if arm != NONE && self.admits(arm, root) {
                return self.offer(side, root, Place::Point(self.paths.point(notch)), Stem::Notch(arm), best);
            }
        }
        Ok(())
    }

    /// The paper's B4: a cut to an added point, joined to `end` and to a notch between. Their trees both lead back
    /// toward `root`. The arm turns furthest where their rays cross; if that is hidden, another tree does as well.
    #[inline(always)]
    fn try_forks(&mut self, side: Heading, root: usize, end: usize, most: u16, best: &mut Best) -> Fallible {
        self.looks += self.neighbour_count(root, side);
        for rank in 1..=self.neighbour_count(root, side) {
            let middle = self.neighbour(root, side, rank);
            if middle == end || !self.falls_short(side, root, middle) {
                break;
            }
            if self.savings(root, middle) + self.savings(end, middle) != most {
                continue;
            }
            let mut branches =
                [(middle, self.best_arms[(middle, root)]), (end, self.best_arms[(end, middle)])];
            if side == Heading::Backward {
                branches.reverse();
            }
            let [(earlier, a), (later, b)] = branches;
            if a == NONE
                || b == NONE
                || !self.lands_between(a, later, root)
                || !self.lands_between(b, root, earlier)
            {
                continue;
            }
            let fork = Place::Crossing(a, b);
            if self.sees_between(root, fork, earlier, later)?
                && self.lines.side(side.opposite().edge_of(root), fork)? == side.inward()
            {
                self.offer(side, root, fork, Stem::Fork(a, b), best)?;
            }
        }
        Ok(())
    }

    fn make_arm(
        &mut self,
        side: Heading,
        root: usize,
        end: usize,
        toward: Place,
        stem: Stem,
    ) -> Fallible<u32> {
        let arm = self.lines.add(self.paths.point(root), toward)?;
        let Self { paths, lines, looks, .. } = self;
        let notch = paths.notches[root];
        // Where the path to a notch sets out, against the ray.
        let mut bearing = |offset: usize| {
            let step = paths.point(paths.first_step(root, paths.at_offset(root, offset)));
            *looks += LOOKS_PER_PREDICATE;
            match side {
                Heading::Forward if orient(notch.point, notch.before, step) > 0.0 => Ok(Ordering::Less),
                Heading::Backward if orient(notch.point, notch.after, step) < 0.0 => Ok(Ordering::Greater),
                _ => lines.side(arm, Place::Point(step)).map(Ordering::reverse),
            }
        };
        let right_of_ray = last_where(0, paths.count(), |offset| bearing(offset).map(Ordering::is_lt))?;
        let mut is_along = |offset| bearing(offset).map(Ordering::is_eq);
        let has_tie = right_of_ray + 1 < paths.count() && is_along(right_of_ray + 1)?;
        let up_to_ray =
            if has_tie { last_where(right_of_ray + 1, paths.count(), is_along)? } else { right_of_ray };
        let older = std::mem::replace(&mut self.newest_arms[root][side as usize], arm);
        let [notch, end, right_of_ray, up_to_ray] =
            [root, end, right_of_ray, up_to_ray].map(|value| value as u16);
        self.arms.try_push(Arm { notch, side, stem, end, older, right_of_ray, up_to_ray })?;
        Ok(arm)
    }
}

/// The last number for which `holds` is true, taking it for true at `low` and false at `high`.
pub(super) fn last_where(
    mut low: usize,
    mut high: usize,
    mut holds: impl FnMut(usize) -> Fallible<bool>,
) -> Fallible<usize> {
    while high - low > 1 {
        let middle = low.midpoint(high);
        if holds(middle)? { low = middle } else { high = middle }
    }
    Ok(low)
}
