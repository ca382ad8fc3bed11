//! What the dynamic program keeps of the chords that it has solved.

use std::ops::Add;

use crate::support::{Fallible, Grow, NONE};

/// The pieces in a pocket, and then a measure that breaks ties. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u64);

impl Rank {
    pub const BEST: Self = Self(0);
    pub const WORST: Self = Self(u64::MAX >> 1);

    #[inline(always)]
    pub fn new(pieces: u32, measure: u32) -> Self {
        Self(u64::from(pieces) << 32 | u64::from(measure))
    }

    #[inline(always)]
    pub fn pieces(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn measure(self) -> u32 {
        self.0 as u32
    }

    /// Itself if the measure `counts`, and else its pieces alone.
    #[inline(always)]
    pub fn with_measure(self, counts: bool) -> Self {
        Self(self.0 & if counts { u64::MAX } else { u64::MAX << 32 })
    }
}

impl Add for Rank {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// A solved chord, as the chords of earlier vertices need it.
#[derive(Clone, Copy)]
pub(super) struct Solved {
    /// The fewest pieces in its pocket, and the length of their cuts and of a cut along the chord.
    pub cost: Rank,
    pub to: u32,
    pub chord: u32,
}

/// Some of the solved chords of each vertex. The vertices come last to first.
#[derive(Default)]
pub(super) struct SolvedLists {
    items: Vec<Solved>,
    /// Where each vertex's list ends, which is where that of the one before starts.
    ends: Vec<u32>,
    count: usize,
}

impl SolvedLists {
    pub fn reset(&mut self, vertices: usize) -> Fallible {
        self.count = 0;
        self.ends.refill(vertices + 1, 0)
    }

    #[inline(always)]
    pub fn make_room(&mut self, more: usize) -> Fallible {
        let missing = (self.count + more).saturating_sub(self.items.len());
        self.items.try_extend((0..missing).map(|_| Solved { cost: Rank::BEST, to: NONE, chord: NONE }))
    }

    /// Without a branch, which would be hard to predict.
    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, solved: Solved) {
        self.items[self.count] = solved;
        self.count += usize::from(is_wanted);
    }

    #[inline(always)]
    pub fn close(&mut self, vertex: u32) {
        self.ends[vertex as usize] = self.count as u32;
    }

    #[inline(always)]
    pub fn of(&self, vertex: u32) -> &[Solved] {
        &self.items[self.ends[vertex as usize + 1] as usize..self.ends[vertex as usize] as usize]
    }
}
