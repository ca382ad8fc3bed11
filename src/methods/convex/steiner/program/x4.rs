//! X4 patterns, without trying every four notches: our form of the paper's sets E.
//!
//! Only loose X4s are needed, whose cuts can sweep the whole wedges of their notches. So each wedge meets the
//! boundary between its notch's two neighbours, and each cut may extend the edge that arrives at its notch.
//!
//! Fix two opposite notches, a and c, and call their rays rails. Each of the other two puts a fork on one rail:
//!
//! ```text
//!              b1      b2
//!               \       \
//!     a ---------s1------s2------->      rail of a
//!                 \
//!        <---------t2------t1------- c   rail of c
//!                   \       \
//!                    d2      d1
//! ```
//!
//! Invariant: each rail lists its forks from its notch outward, and those that a fork of the other rail can be
//! joined to are the first few, its reach: its own cut or the boundary hides all the rest. So two forks make an
//! X4, with no reflex corner at either, exactly when each is within the other's reach, as s1 and t2 are here.

use std::cmp::Ordering;

use super::arms::last_where;
use super::{Heading, LOOKS_PER_PREDICATE, PatternProgram};
use crate::kernel::rational::{Lines, Place};
use crate::support::{Attempt, Budget, Fallible, Grow};

/// The rays that cross at each of the two forks.
type X4 = [[u32; 2]; 2];

#[derive(Default)]
pub(super) struct X4Search {
    /// For each notch, the last first notch that it has been a rail with.
    paired_with: Vec<usize>,
    /// For each last notch, the X4 from the current first notch that leaves room for the most other patterns.
    best: Vec<Option<(u16, X4)>>,
    /// The candidates for second notch, and those for last notch.
    partners: [Vec<usize>; 2],
    /// Their forks, in order along the rails.
    forks: [Vec<RailFork>; 2],
}

#[derive(Clone, Copy)]
struct RailFork {
    partner: usize,
    /// In boundary order.
    rays: [u32; 2],
    /// How many forks of the other rail it can be joined to.
    reach: usize,
}

impl RailFork {
    fn place(self) -> Place {
        Place::Crossing(self.rays[0], self.rays[1])
    }
}

/// A notch whose ray carries forks, and the notch of the other rail.
#[derive(Clone, Copy)]
struct X4Rail {
    notch: usize,
    opposite: usize,
    /// `Greater` when the partners come before the rails round the boundary, `Less` when after. It is also the
    /// side of a partner's line on which the start of its rail lies.
    near: Ordering,
}

impl X4Search {
    pub fn reset(&mut self, notch_count: usize) -> Fallible {
        self.paired_with.refill(notch_count + 1, 0)?;
        self.best.refill(notch_count + 1, None)?;
        self.partners.iter_mut().try_for_each(|list| list.reset(notch_count))?;
        self.forks.iter_mut().try_for_each(|list| list.reset(notch_count))
    }

    pub fn start_row(&mut self) {
        self.best.fill(None);
    }
}

fn ray(notch: usize) -> u32 {
    Heading::Backward.edge_of(notch)
}

impl PatternProgram {
    pub(super) fn find_x4(&mut self, first: usize, last: usize, budget: &mut Budget) -> Attempt<Option<X4>> {
        self.looks += self.neighbour_count(last, Heading::Backward);
        for rank in 1..=self.neighbour_count(last, Heading::Backward) {
            let third = self.neighbour(last, Heading::Backward, rank);
            if self.x4.paired_with[third] != first
                && self.can_spare(first, third, last)
                && self.is_loose_between(third, last, first)
            {
                let mut search = std::mem::take(&mut self.x4);
                self.pair_rails(&mut search, first, third, last)?;
                self.x4 = search;
                self.charge(budget)?;
            }
        }
        Ok(self.x4.best[last].filter(|&(saved, _)| saved == self.savings(first, last)).map(|(_, x4)| x4))
    }

    /// Whether `notch` can lie between `before` and `after` in a loose X4.
    #[inline]
    fn is_loose_between(&self, before: usize, notch: usize, after: usize) -> bool {
        let (low, high) = (Heading::Backward.edge_of(notch), Heading::Forward.edge_of(notch));
        self.lands_after(low, after)
            && self.lands_before(high, before)
            && self.lands_after(ray(before), notch)
            && self.lands_before(Heading::Forward.edge_of(after), notch)
            && self.paths.is_pocket(before, notch)
            && self.paths.is_pocket(notch, after)
    }

    /// Finds the X4s with this first and third notch, for every last notch from `last` on.
    fn pair_rails(&mut self, search: &mut X4Search, first: usize, third: usize, last: usize) -> Fallible {
        let X4Search { paired_with, best, partners: [seconds, lasts], forks: [inner, outer] } = search;
        paired_with[third] = first;
        let is_second = |&second: &usize| {
            self.can_spare(first, second, third) && self.is_loose_between(first, second, third)
        };
        seconds.clear();
        seconds.extend((first + 1..third).filter(is_second));
        self.looks += 2 * (third - first);
        if seconds.is_empty() {
            return Ok(());
        }
        lasts.clear();
        lasts.extend((last..=self.paths.count()).filter(|&last| self.is_loose_between(third, last, first)));
        self.looks += 2 * (self.paths.count() - last);
        for (near, notch, opposite) in [(Ordering::Less, first, third), (Ordering::Greater, third, first)] {
            let (inner_rail, outer_rail) =
                (X4Rail { notch, opposite, near }, X4Rail { notch: opposite, opposite: notch, near });
            self.list_forks(inner_rail, seconds, inner)?;
            if inner.is_empty() {
                continue;
            }
            self.list_forks(outer_rail, lasts, outer)?;
            self.find_reaches(inner_rail, inner, outer)?;
            self.find_reaches(outer_rail, outer, inner)?;
            // Each inner fork gives way to a nearer one that reaches further.
            for index in 1..inner.len() {
                if inner[index - 1].reach > inner[index].reach {
                    inner[index] = inner[index - 1];
                }
            }
            for (index, fork) in outer.iter().enumerate() {
                let saved = self.savings(first, third) + self.savings(third, fork.partner);
                if let Some(other) = inner[..fork.reach].last().filter(|other| other.reach > index)
                    && best[fork.partner].is_none_or(|(known, _)| known < saved)
                {
                    debug_assert_ne!(self.has_convex_forks([other.rays, fork.rays]), Ok(false));
                    best[fork.partner] = Some((saved, [other.rays, fork.rays]));
                }
            }
        }
        Ok(())
    }

    /// Checks what the invariant promises. It has lines of its own, so that it costs the budget nothing.
    fn has_convex_forks(&self, x4: X4) -> Fallible<bool> {
        let mut lines = Lines::default();
        let notches =
            x4.map(|rays| rays.map(|ray| self.paths.notches[usize::from(self.arms[ray as usize].notch)]));
        for notch in notches.as_flattened() {
            lines.add(notch.point, Place::Point(notch.before))?;
        }
        let (s, t) = (Place::Crossing(0, 1), Place::Crossing(2, 3));
        let mut is_convex = true;
        for ([right, left], (fork, other)) in notches.iter().zip([(s, t), (t, s)]) {
            is_convex &= lines.orient(right.point, fork, other)?.is_gt()
                && lines.orient(left.point, fork, other)?.is_lt();
        }
        Ok(is_convex)
    }

    /// The forks on `rail` that open toward the other rail, the nearest first.
    fn list_forks(&mut self, rail: X4Rail, partners: &[usize], forks: &mut Vec<RailFork>) -> Fallible {
        let Self { paths, lines, looks, .. } = self;
        let (X4Rail { notch, opposite, near }, far) = (rail, rail.near.reverse());
        forks.clear();
        for &partner in partners {
            let rays = if near.is_gt() { [partner, notch] } else { [notch, partner] }.map(ray);
            let fork = RailFork { partner, rays, reach: 0 };
            let mut side =
                |line: usize, other: usize| lines.side(ray(line), Place::Point(paths.point(other)));
            if [side(partner, notch)?, side(notch, partner)?, side(partner, opposite)?] == [near, far, far]
                && lines.turn(rays[0], rays[1])?.is_gt()
                && lines.side(ray(opposite), fork.place())? == near
            {
                let nearer = last_where(0, forks.len() + 1, |count| {
                    *looks += LOOKS_PER_PREDICATE;
                    Ok(lines.side(ray(forks[count - 1].partner), fork.place())? != near)
                })?;
                forks.insert(nearer, fork);
            }
        }
        *looks += 3 * LOOKS_PER_PREDICATE * partners.len();
        Ok(())
    }

    fn find_reaches(&mut self, rail: X4Rail, forks: &mut [RailFork], others: &[RailFork]) -> Fallible {
        let last_obstacle = self.last_obstacle(rail);
        let Self { paths, lines, looks, .. } = self;
        let mut chain =
            paths.path(rail.notch, last_obstacle).skip(1).map(|notch| paths.point(notch)).peekable();
        // The obstacle that hides the most moves along the chain as the fork moves along the rail.
        let mut tangent = chain.next();
        for fork in forks {
            while let Some(obstacle) = tangent
                && let Some(&next) = chain.peek()
                && lines.orient(obstacle, Place::Point(next), fork.place())? == rail.near
            {
                *looks += LOOKS_PER_PREDICATE;
                tangent = chain.next();
            }
            fork.reach = last_where(0, others.len() + 1, |count| {
                *looks += 3 * LOOKS_PER_PREDICATE;
                let other = others[count - 1].place();
                if lines.side(ray(fork.partner), other)? != rail.near.reverse() {
                    return Ok(false);
                }
                tangent.map_or(Ok(true), |obstacle| {
                    Ok(lines.orient(obstacle, other, fork.place())? == rail.near)
                })
            })?;
        }
        Ok(())
    }

    /// The shortest path to this notch from the rail's own wraps the boundary between the rail and the end of the
    /// other. It is the rail's own notch when the other rail ends short of it.
    fn last_obstacle(&self, X4Rail { notch, opposite, near }: X4Rail) -> usize {
        let beside =
            self.notch_beside(ray(opposite), if near.is_gt() { Heading::Backward } else { Heading::Forward });
        let seen = self.paths.first_step(opposite, beside);
        if self.paths.offset(opposite, seen).cmp(&self.paths.offset(opposite, notch)) == near {
            seen
        } else {
            notch
        }
    }
}
