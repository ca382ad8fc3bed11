//! Whole patterns from the first notch of a run to its last that cost the inner run nothing.

use super::{Heading, LOOKS_PER_PREDICATE, PatternProgram};
use crate::kernel::rational::Place;
use crate::support::{Attempt, Budget, Fallible, NONE};

/// The middle of a pattern, and the arms of its notches in boundary order.
#[derive(Clone, Copy, Debug)]
pub(in super::super) enum Pattern {
    /// A cut between the notches of two arms. Without trees it is an X2.
    Diagonal([u32; 2]),
    /// A forward and a backward arm of one notch.
    Joint([u32; 2]),
    /// An added point, where `rays` cross, joined to the notches of three arms. Without trees it is an X3.
    Fork { arms: [u32; 3], rays: [u32; 2] },
    /// An X4: a cut joins the crossings of two pairs of rays.
    TwoForks([[u32; 2]; 2]),
}

impl PatternProgram {
    /// Patterns that add fewer points are tried first.
    pub(super) fn find_pattern(
        &mut self,
        first: usize,
        last: usize,
        budget: &mut Budget,
    ) -> Attempt<Option<Pattern>> {
        if let Some(diagonal) = self.find_diagonal(first, last) {
            return Ok(Some(diagonal));
        }
        let joint = self.find_joint(first, last)?;
        if joint.is_some() || !self.paths.is_pocket(last, first) {
            return Ok(joint);
        }
        match self.find_fork(first, last)? {
            None => Ok(self.find_x4(first, last, budget)?.map(Pattern::TwoForks)),
            fork => Ok(fork),
        }
    }

    /// The paper's Q2.
    fn find_diagonal(&mut self, first: usize, last: usize) -> Option<Pattern> {
        if !self.paths.sees(first, last) {
            return None;
        }
        self.looks += 2 * (last - first);
        let admits = |arm: u32, other: usize| arm != NONE && self.admits(arm, other);
        (first..last)
            .filter(|&split| {
                self.savings(first, split + 1) + self.savings(last, split) == self.savings(first, last)
            })
            .map(|split| [self.best_arms[(first, split + 1)], self.best_arms[(last, split)]])
            .find(|&[a, b]| admits(a, last) && admits(b, first))
            .map(Pattern::Diagonal)
    }

    /// The paper's Q1.
    fn find_joint(&mut self, first: usize, last: usize) -> Fallible<Option<Pattern>> {
        self.looks += 2 * self.joints.len();
        for &joint in &self.joints {
            if self.savings(first - 1, joint) + self.savings(last + 1, joint) != self.savings(first, last) {
                continue;
            }
            let (forward, backward) = (self.best_arms[(joint, last + 1)], self.best_arms[(joint, first - 1)]);
            if forward != NONE && self.ends_at(forward, last) {
                self.looks += LOOKS_PER_PREDICATE;
                if self.lines.turn(forward, backward)?.is_ge() {
                    return Ok(Some(Pattern::Joint([forward, backward])));
                }
            }
        }
        Ok(None)
    }

    /// The paper's Q3 and Q4. The added point can slide until it lies on two rays, so a few pairs suffice: three for
    /// an X3, and one for each notch that has a tree. Trees all lead the same way round.
    fn find_fork(&mut self, first: usize, last: usize) -> Fallible<Option<Pattern>> {
        self.looks += self.neighbour_count(first, Heading::Forward);
        for rank in 1..=self.neighbour_count(first, Heading::Forward) {
            let middle = self.neighbour(first, Heading::Forward, rank);
            if !self.can_spare(first, middle, last) || !self.paths.is_pocket(middle, last) {
                continue;
            }
            self.looks += LOOKS_PER_PREDICATE;
            let notches = [first, middle, last];
            let high_edges = notches.map(|notch| Heading::Forward.edge_of(notch));
            let low_edges = notches.map(|notch| Heading::Backward.edge_of(notch));
            let forward = [self.best_arms[(first, middle)], self.best_arms[(middle, last)], high_edges[2]];
            let backward = [low_edges[0], self.best_arms[(middle, first)], self.best_arms[(last, middle)]];
            // The arms, the notch that is left free, and the rays of the other two.
            let trials = [
                (high_edges, 0, [high_edges[1], high_edges[2]]),
                (high_edges, 1, [low_edges[2], low_edges[0]]),
                (high_edges, 2, [low_edges[0], high_edges[1]]),
                (forward, 0, [forward[1], high_edges[2]]),
                (forward, 1, [high_edges[2], high_edges[0]]),
                (backward, 2, [low_edges[0], backward[1]]),
                (backward, 1, [low_edges[2], low_edges[0]]),
            ];
            for (arms, free, rays) in trials {
                let [notch, earlier, later] = [0, 1, 2].map(|turn| notches[(free + turn) % 3]);
                let fork = Place::Crossing(rays[0], rays[1]);
                if !arms.contains(&NONE)
                    && self.lands_between(rays[0], later, notch)
                    && self.lands_between(rays[1], notch, earlier)
                    && self.sees_between(notch, fork, earlier, later)?
                    && self.admits_place(arms[free], fork)?
                {
                    return Ok(Some(Pattern::Fork { arms, rays }));
                }
            }
        }
        Ok(None)
    }
}
