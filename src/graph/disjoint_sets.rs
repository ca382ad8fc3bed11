//! Union-find.

use crate::support::{Fallible, Grow};

/// Sets of the numbers below some count. Each is named by its least member, its root.
#[derive(Default)]
pub(crate) struct DisjointSets {
    /// Each leads to a smaller member of its set, and a root to itself.
    parents: Vec<u32>,
}

impl DisjointSets {
    /// Makes each number below `count` a set of its own.
    pub fn reset(&mut self, count: usize) -> Fallible {
        self.parents.set_to(0..count as u32)
    }

    #[inline]
    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            self.parents[member as usize] = self.parents[self.parents[member as usize] as usize];
            member = self.parents[member as usize];
        }
        member
    }

    /// Returns whether the two were apart.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b) as usize] = a.min(b);
        a != b
    }

    /// The root of every member.
    pub fn roots(&mut self) -> &[u32] {
        // A member leads to a smaller one, which by then leads to its root.
        for member in 0..self.parents.len() {
            self.parents[member] = self.parents[self.parents[member] as usize];
        }
        &self.parents
    }
}
