//! The dynamic program of Chazelle and Dobkin: the most patterns that fit among each run of notches.
//!
//! A pattern is a tree of cuts that ends only at notches and leaves no reflex corner, so it saves one piece.
//! Patterns fit together exactly when their notches do not interleave. A run is named by the two notches just
//! outside it.

mod arms;
mod patterns;
mod x4;

pub(super) use arms::{Arm, Heading, Stem};
pub(super) use patterns::Pattern;

use self::x4::X4Search;
use super::paths::ShortestPaths;
use super::table::Table;
use crate::kernel::rational::Lines;
use crate::support::{Attempt, Budget, Grow, NONE};

/// A pattern without which the run from its first notch to its last would save less.
#[derive(Clone, Copy)]
struct Found {
    first: usize,
    last: usize,
    pattern: Pattern,
}

#[derive(Default)]
pub(super) struct PatternProgram {
    pub paths: ShortestPaths,
    /// Line `a` runs along arm `a`, away from its notch.
    pub lines: Lines,
    pub arms: Vec<Arm>,
    /// The most patterns among the notches strictly between two. Symmetric.
    savings: Table<u16>,
    /// The paper's B and F. Of the arms of the row's notch whose trees end short of the column's notch and cost
    /// the run no pattern, the one that turns furthest. `NONE` when using the notch at all costs one.
    best_arms: Table<u32>,
    /// Row `v` lists outward from `v`, on each side, the notches so far that can be its neighbour in a pattern.
    neighbours: Table<u16>,
    neighbour_counts: Vec<[usize; 2]>,
    /// For each notch and side, the last arm made.
    newest_arms: Vec<[u32; 2]>,
    /// By falling first notch, and then by rising last notch.
    found: Vec<Found>,
    /// The notches whose backward arm has a tree that ends at the current first notch.
    joints: Vec<usize>,
    x4: X4Search,
    /// Work not yet charged to the budget, in looks at a table.
    looks: usize,
}

const LOOKS_PER_STEP: usize = 4;
const LOOKS_PER_PREDICATE: usize = 12;
const LOOKS_PER_RUN: usize = 12;

impl PatternProgram {
    /// Fills the tables for the loop of `paths`.
    pub fn solve(&mut self, budget: &mut Budget) -> Attempt {
        let count = self.paths.count();
        self.savings.refill(count, 0, budget.watch)?;
        self.best_arms.refill(count, NONE, budget.watch)?;
        self.neighbours.refill(count, 0, budget.watch)?;
        self.neighbour_counts.refill(count + 1, [0; 2])?;
        self.joints.reset(count)?;
        self.x4.reset(count)?;
        self.found.clear();
        self.looks = 0;
        self.start_arms(budget.watch)?;
        for first in (1..count).rev() {
            let row = self.found.len();
            self.joints.clear();
            self.x4.start_row();
            for last in first + 1..=count {
                self.solve_run(first, last, row, budget)?;
            }
        }
        Ok(())
    }

    /// The most patterns among the notches strictly between `a` and `b`, which may come in either order.
    #[inline]
    pub fn savings(&self, a: usize, b: usize) -> u16 {
        self.savings[(a, b)]
    }

    /// Whether leaving out `middle` costs the run between `first` and `last` nothing.
    #[inline]
    fn can_spare(&self, first: usize, middle: usize, last: usize) -> bool {
        self.savings(first, middle) + self.savings(last, middle) == self.savings(first, last)
    }

    /// The first pattern of a best set strictly between `before` and `after`, if there is any.
    pub fn first_pattern(&self, before: usize, after: usize) -> Option<Pattern> {
        let most = self.savings(before, after);
        let first = (before + 1..after).find(|&first| self.savings(after, first) < most)?;
        let row = &self.found[self.found.partition_point(|found| found.first > first)..];
        let mut fitting = row.iter().take_while(|found| found.first == first && found.last < after);
        fitting.find(|found| self.savings_with(found, after) == most).map(|found| found.pattern)
    }

    #[inline]
    fn savings_with(&self, found: &Found, after: usize) -> u16 {
        self.savings(found.first - 1, found.last + 1) + self.savings(after, found.last)
    }

    /// The patterns that start at `first` are listed from `row` on.
    fn solve_run(&mut self, first: usize, last: usize, row: usize, budget: &mut Budget) -> Attempt {
        let (before, after) = (first - 1, last + 1);
        let split = self.found[row..].iter().map(|found| self.savings_with(found, after));
        let mut most = split.fold(self.savings(first, after), u16::max);
        self.looks += LOOKS_PER_RUN + self.found.len() - row;
        // A pattern from end to end adds one to the inner run, so it matters only if nothing else does.
        if most == self.savings(first, last)
            && let Some(pattern) = self.find_pattern(first, last, budget)?
        {
            self.found.try_push(Found { first, last, pattern })?;
            most += 1;
        }
        self.savings[(before, after)] = most;
        self.savings[(after, before)] = most;
        if self.paths.is_pocket(first, last) {
            self.add_neighbour(first, last);
            self.add_neighbour(last, first);
        }
        self.grow_arm(Heading::Forward, first, last)?;
        if self.grow_arm(Heading::Backward, last, first)? {
            self.joints.push(last);
        }
        self.charge(budget)
    }

    #[inline]
    fn charge(&mut self, budget: &mut Budget) -> Attempt {
        budget.spend(std::mem::take(&mut self.looks) / LOOKS_PER_STEP + self.lines.take_exact_steps())
    }

    fn add_neighbour(&mut self, notch: usize, other: usize) {
        let side = if other > notch { Heading::Forward } else { Heading::Backward };
        let count = &mut self.neighbour_counts[notch][side as usize];
        *count += 1;
        self.neighbours[(notch, side.step(notch, *count))] = other as u16;
    }

    /// Ranks count from 1.
    #[inline]
    fn neighbour(&self, notch: usize, side: Heading, rank: usize) -> usize {
        self.neighbours[(notch, side.step(notch, rank))].into()
    }

    #[inline]
    fn neighbour_count(&self, notch: usize, side: Heading) -> usize {
        self.neighbour_counts[notch][side as usize]
    }
}
