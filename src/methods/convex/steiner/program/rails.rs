//! X4 patterns, without trying every four notches: our form of the paper's sets E.
//!
//! Only loose X4s are needed, whose cuts can sweep the whole wedges of their notches. So each wedge meets the
//! boundary between its notch's two neighbours, and each cut may extend the edge that arrives at its notch.
//!
//! Fix two opposite notches, and call their rays rails. Each of the other two puts a fork on one rail. From a
//! fork, the forks of the other rail that can be joined to it are the nearest few, up to where its own cut or
//! the boundary hides the rest. Two forks make an X4 when each is within the other's reach.

use std::cmp::Ordering;

use super::{LOOKS_PER_PREDICATE, Pattern, Program, Side};
use crate::kernel::rational::Place;
use crate::support::{Attempt, Budget, Fallible, Grow};

#[derive(Default)]
pub(super) struct Rails {
    /// For each notch, the last first notch that it has been a rail with.
    paired_with: Vec<usize>,
    /// For each last notch, the X4 from the current first notch that leaves room for the most other patterns.
    best: Vec<Option<(u16, Pattern)>>,
    /// The candidates for second notch, and those for last notch.
    partners: [Vec<usize>; 2],
    /// Their forks, in order along the rails.
    forks: [Vec<Fork>; 2],
}

#[derive(Clone, Copy)]
struct Fork {
    partner: usize,
    /// In boundary order.
    rays: [u32; 2],
    /// How many forks of the other rail it can be joined to.
    reach: usize,
}

impl Fork {
    fn place(self) -> Place {
        Place::Crossing(self.rays[0], self.rays[1])
    }
}

/// A notch whose ray carries forks, and the notch of the other rail.
#[derive(Clone, Copy)]
struct Rail {
    notch: usize,
    opposite: usize,
    /// `Greater` when the partners come before the rails round the boundary, `Less` when after. It is also the
    /// side of a partner's line on which the start of its rail lies.
    near: Ordering,
}

impl Rails {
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
    Side::Backward.edge_of(notch)
}

impl Program {
    pub(super) fn find_two_forks(
        &mut self,
        first: usize,
        last: usize,
        budget: &mut Budget,
    ) -> Attempt<Option<Pattern>> {
        self.looks += self.neighbour_count(last, Side::Backward);
        for rank in 1..=self.neighbour_count(last, Side::Backward) {
            let third = self.neighbour(last, Side::Backward, rank);
            if self.rails.paired_with[third] != first
                && self.can_spare(first, third, last)
                && self.is_loose_between(third, last, first)
            {
                let mut rails = std::mem::take(&mut self.rails);
                self.pair_rails(&mut rails, first, third, last);
                self.rails = rails;
                self.charge(budget)?;
            }
        }
        Ok(self.rails.best[last]
            .filter(|&(saved, _)| saved == self.savings(first, last))
            .map(|(_, pattern)| pattern))
    }

    /// Whether `notch` can lie between `before` and `after` in a loose X4.
    #[inline]
    fn is_loose_between(&self, before: usize, notch: usize, after: usize) -> bool {
        let (low, high) = (Side::Backward.edge_of(notch), Side::Forward.edge_of(notch));
        self.lands_after(low, after)
            && self.lands_before(high, before)
            && self.lands_after(ray(before), notch)
            && self.lands_before(Side::Forward.edge_of(after), notch)
            && self.sight.is_pocket(before, notch)
            && self.sight.is_pocket(notch, after)
    }

    /// Finds the X4s with this first and third notch, for every last notch from `last` on.
    fn pair_rails(&mut self, rails: &mut Rails, first: usize, third: usize, last: usize) {
        let Rails { paired_with, best, partners: [seconds, lasts], forks: [inner, outer] } = rails;
        paired_with[third] = first;
        let is_second = |&second: &usize| {
            self.can_spare(first, second, third) && self.is_loose_between(first, second, third)
        };
        seconds.clear();
        seconds.extend((first + 1..third).filter(is_second));
        self.looks += 2 * (third - first);
        if seconds.is_empty() {
            return;
        }
        lasts.clear();
        lasts.extend((last..=self.sight.count()).filter(|&last| self.is_loose_between(third, last, first)));
        self.looks += 2 * (self.sight.count() - last);
        for (near, notch, opposite) in [(Ordering::Less, first, third), (Ordering::Greater, third, first)] {
            let (inner_rail, outer_rail) =
                (Rail { notch, opposite, near }, Rail { notch: opposite, opposite: notch, near });
            self.list_forks(inner_rail, seconds, inner);
            if inner.is_empty() {
                continue;
            }
            self.list_forks(outer_rail, lasts, outer);
            self.find_reaches(inner_rail, inner, outer);
            self.find_reaches(outer_rail, outer, inner);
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
                    best[fork.partner] = Some((saved, Pattern::TwoForks([other.rays, fork.rays])));
                }
            }
        }
    }

    /// The forks on `rail` that open toward the other rail, the nearest first.
    fn list_forks(&mut self, rail: Rail, partners: &[usize], forks: &mut Vec<Fork>) {
        let Self { sight, lines, looks, .. } = self;
        let (Rail { notch, opposite, near }, far) = (rail, rail.near.reverse());
        forks.clear();
        for &partner in partners {
            let rays = if near.is_gt() { [partner, notch] } else { [notch, partner] }.map(ray);
            let fork = Fork { partner, rays, reach: 0 };
            let mut side =
                |line: usize, other: usize| lines.side(ray(line), Place::Point(sight.point(other)));
            if [side(partner, notch), side(notch, partner), side(partner, opposite)] == [near, far, far]
                && lines.turn(rays[0], rays[1]).is_gt()
                && lines.side(ray(opposite), fork.place()) == near
            {
                forks.push(fork);
            }
        }
        *looks += 3 * LOOKS_PER_PREDICATE * partners.len();
        forks.sort_unstable_by(|a, b| {
            *looks += LOOKS_PER_PREDICATE;
            let side = lines.side(ray(a.partner), b.place());
            if near.is_gt() { side } else { side.reverse() }.then(a.partner.cmp(&b.partner))
        });
    }

    fn find_reaches(&mut self, rail: Rail, forks: &mut [Fork], others: &[Fork]) {
        let last_obstacle = self.last_obstacle(rail);
        let Self { sight, lines, looks, .. } = self;
        let mut chain =
            sight.path(rail.notch, last_obstacle).skip(1).map(|notch| sight.point(notch)).peekable();
        // The obstacle that hides the most moves along the chain as the fork moves along the rail.
        let mut tangent = chain.next();
        for fork in forks {
            while let Some(obstacle) = tangent
                && let Some(next) = chain
                    .next_if(|&next| lines.orient(obstacle, Place::Point(next), fork.place()) == rail.near)
            {
                *looks += LOOKS_PER_PREDICATE;
                tangent = Some(next);
            }
            fork.reach = others.partition_point(|other| {
                *looks += 3 * LOOKS_PER_PREDICATE;
                lines.side(ray(fork.partner), other.place()) == rail.near.reverse()
                    && tangent.is_none_or(|obstacle| {
                        lines.orient(obstacle, other.place(), fork.place()) == rail.near
                    })
            });
        }
    }

    /// The shortest path to this notch from the rail's own wraps the boundary between the rail and the end of the
    /// other. It is the rail's own notch when the other rail ends short of it.
    fn last_obstacle(&self, Rail { notch, opposite, near }: Rail) -> usize {
        let beside =
            self.notch_beside(ray(opposite), if near.is_gt() { Side::Backward } else { Side::Forward });
        let seen = self.sight.first_step(opposite, beside);
        if self.sight.offset(opposite, seen).cmp(&self.sight.offset(opposite, notch)) == near {
            seen
        } else {
            notch
        }
    }
}
