//! The dynamic program for a region without holes (Keil and Snoeyink, "On the Time Bound for Convex
//! Decomposition of Simple Polygons").
//!
//! For each chord it finds the fewest pieces in the chord's pocket, and the narrowest shapes that the piece
//! on the chord, its cap, takes among those optima. A costlier pocket is never needed: the piece that it
//! wastes would pay for a cut along the chord.
//!
//! Chords (i, j) and (j, k) make a triangle with (i, k). If i is a hub, the triangle may join the cap of
//! (i, j); if not, then k is one, and it may join the cap of (j, k). Every piece can be built so. Chords that
//! pass through vertices, and triangles without area, let the same two steps build straight angles.

use super::chords::{Chord, ChordKind, Subproblems, is_hub};
use super::decomposition::Decomposition;
use crate::kernel::orient;
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, NONE, Stop, TooCostly};

/// Most pairs of chords are dismissed by one comparison, so this many make a step.
const PAIRS_PER_STEP: usize = 8;
/// Up to here the program is faster than a search that might meet the lower bound.
const LIGHT_STEPS_PER_VERTEX: usize = 1024;

/// One shape of the piece on a chord (i, k). Its corners are i, `first`, ..., `last`, k.
#[derive(Clone, Copy)]
pub(super) struct Cap {
    pub first: u32,
    pub last: u32,
    /// The cap that this one grew from by a triangle, or `NONE`.
    pub core: u32,
    /// The next cap of the same chord, or `NONE`. Here it is wider at i and narrower at k.
    pub other: u32,
}

impl Cap {
    pub fn triangle(apex: u32) -> Self {
        Self { first: apex, last: apex, core: NONE, other: NONE }
    }
}

/// The pieces in a pocket, then the width of a cap at the chord's end that is a hub. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    const BEST: Self = Self(0);
    const WORST: Self = Self(u64::MAX >> 1);

    fn new(cost: u32, width: u32) -> Self {
        Self(u64::from(cost) << 32 | u64::from(width))
    }

    fn cost(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn plus(self, cost: u32) -> Self {
        Self(self.0 + (u64::from(cost) << 32))
    }
}

/// The chord from the current vertex to another.
#[derive(Clone, Copy)]
struct Target {
    /// The best so far.
    rank: Rank,
    chord: u32,
    /// The pieces that a triangle on the chord makes by itself: none on a run, where it has no area.
    triangle: u32,
}

/// Stands where there is no chord. Nothing improves on it.
const NO_TARGET: Target = Target { rank: Rank::BEST, chord: NONE, triangle: 0 };

#[derive(Default)]
pub(super) struct ChordProgram {
    pub chords: Subproblems,
    /// Each chord's cap that is narrowest at its lesser end, followed by all other caps.
    pub caps: Vec<Cap>,
    targets: Vec<Target>,
    pockets: Vec<[u32; 2]>,
    last_corners: Vec<u32>,
}

impl ChordProgram {
    /// Appends a minimum partition of `disk`, whose vertices are numbered in order, or else nothing.
    pub fn solve(&mut self, disk: &Decomposition, budget: &mut Budget, out: &mut Pieces) -> Attempt {
        self.prepare(disk, budget)?;
        self.finish(disk, budget, out)
    }

    /// Lists the chords, and says whether the rest is light work. Fails if the budget cannot cover it.
    pub fn prepare(&mut self, disk: &Decomposition, budget: &mut Budget) -> Attempt<bool> {
        self.chords.find(disk, budget)?;
        if self.chords.all.len() <= LIGHT_STEPS_PER_VERTEX * PAIRS_PER_STEP {
            return Ok(true);
        }
        match self.chords.count_pairs(disk, budget)? / PAIRS_PER_STEP as u64 {
            steps if steps > budget.left() => Err(Halt::For(TooCostly)),
            steps => Ok(steps / disk.len() as u64 <= LIGHT_STEPS_PER_VERTEX as u64),
        }
    }

    /// The rest of [`Self::solve`], right after [`Self::prepare`].
    pub fn finish(&mut self, disk: &Decomposition, budget: &mut Budget, out: &mut Pieces) -> Attempt {
        let most_caps = self.chords.all.len() + 2 * budget.most_entries(disk.len());
        budget.watch.refill(&mut self.caps, self.chords.all.len(), Cap::triangle(NONE))?;
        self.targets.refill(disk.len(), NO_TARGET)?;
        for from in (0..disk.len() as u32 - 1).rev() {
            self.solve_from(disk, from, budget)?;
            if self.caps.len() > most_caps {
                return Err(Halt::For(TooCostly));
            }
        }
        Ok(self.write(disk, budget, out)?)
    }

    /// Solves the chords that leave `i`, given those that leave later vertices.
    fn solve_from(&mut self, disk: &Decomposition, i: u32, budget: &mut Budget) -> Attempt {
        let (chords, is_hub) = (self.chords.leaving(i), is_hub(disk, i));
        for (chord, &Chord { to, kind, .. }) in (chords.start as u32..).zip(&self.chords.all[chords.clone()])
        {
            self.targets[to as usize] =
                Target { rank: Rank::WORST, chord, triangle: u32::from(kind != ChordKind::Run) };
        }
        self.targets[i as usize + 1].rank = Rank::BEST;
        let mut steps = 2 * chords.len();
        for index in chords.clone() {
            let chord = &mut self.chords.all[index];
            chord.cost = std::mem::replace(&mut self.targets[chord.to as usize], NO_TARGET).rank.cost();
            let chord = *chord;
            if index + 1 == chords.end {
                break;
            }
            if is_hub {
                steps += self.grow_forward(
                    disk,
                    i,
                    chord,
                    if chord.kind.has_cap() { index as u32 } else { NONE },
                )?;
            } else if chord.kind.is_edge() {
                steps += self.grow_backward(disk, i, chord);
            }
        }
        budget.spend(steps)
    }

    /// Adds each triangle (i, j, k) to the caps of `chord`, which leads from the hub `i` to j, from `core` on.
    /// Returns the steps taken.
    #[inline]
    fn grow_forward(&mut self, disk: &Decomposition, i: u32, chord: Chord, mut core: u32) -> Fallible<usize> {
        let (j, targets, caps) = (chord.to, &mut self.targets[..], &mut self.caps);
        let (at_i, at_j, is_notch) = (disk.point(i), disk.point(j), disk.is_notch[j as usize]);
        let hope_for = |core: u32, caps: &[Cap]| match core {
            NONE => Rank::new(chord.cost + 1, !j),
            _ => Rank::new(chord.cost, !caps[core as usize].first),
        };
        let sides = &self.chords.all[self.chords.leaving(j)];
        let (mut hope, mut steps) = (hope_for(core, caps), sides.len() / PAIRS_PER_STEP);
        // Going down, the angle at j only widens, so a cap that fails there has failed for good.
        for side in sides.iter().rev() {
            let target = &mut targets[side.to as usize];
            if hope.plus(side.cost) >= target.rank || !side.kind.is_edge() {
                continue;
            }
            steps += 1;
            let at_k = disk.point(side.to);
            while is_notch && core != NONE && orient(disk.point(caps[core as usize].last), at_j, at_k) < 0.0 {
                core = caps[core as usize].other;
                hope = hope_for(core, caps);
            }
            let (mut cap, mut cost) = (Cap::triangle(j), chord.cost + side.cost);
            if core != NONE && orient(at_i, disk.point(caps[core as usize].first), at_k) >= 0.0 {
                (cap.first, cap.core) = (caps[core as usize].first, core);
            } else {
                cost += target.triangle;
            }
            let rank = Rank::new(cost, !cap.first);
            if rank < target.rank {
                if cost == target.rank.cost() {
                    cap.other = caps.len() as u32;
                    caps.try_push(caps[target.chord as usize])?;
                }
                (target.rank, caps[target.chord as usize]) = (rank, cap);
            }
        }
        Ok(steps)
    }

    /// Adds each triangle (i, j, k) to the caps of (j, k), where `chord` leads from `i` to j. No angle at `i`
    /// can be reflex, so only the cap that is narrowest at k is kept. Returns the steps taken.
    #[inline]
    fn grow_backward(&mut self, disk: &Decomposition, i: u32, chord: Chord) -> usize {
        let (j, targets, caps) = (chord.to, &mut self.targets[..], &mut self.caps[..]);
        let (at_i, at_j, is_notch) = (disk.point(i), disk.point(j), disk.is_notch[j as usize]);
        let (hope, bases) = (Rank::new(chord.cost, j), self.chords.to_hubs.get(j));
        let mut steps = bases.len() / PAIRS_PER_STEP;
        for &index in bases {
            let base = self.chords.all[index as usize];
            let target = &mut targets[base.to as usize];
            if hope.plus(base.cost) >= target.rank {
                continue;
            }
            steps += 1;
            let (mut core, mut next) = (NONE, if base.kind.has_cap() { index } else { NONE });
            while next != NONE
                && (!is_notch || orient(at_i, at_j, disk.point(caps[next as usize].first)) >= 0.0)
            {
                (core, next) = (next, caps[next as usize].other);
                steps += 1;
            }
            let (mut cap, mut cost) = (Cap::triangle(j), chord.cost + base.cost);
            if core != NONE && orient(disk.point(caps[core as usize].last), disk.point(base.to), at_i) >= 0.0
            {
                (cap.last, cap.core) = (caps[core as usize].last, core);
            } else {
                cost += target.triangle;
            }
            let rank = Rank::new(cost, cap.last);
            if rank < target.rank {
                (target.rank, caps[target.chord as usize]) = (rank, cap);
            }
        }
        steps
    }

    /// Appends the pieces that the first cap of each chord leads to.
    pub fn write(&mut self, disk: &Decomposition, budget: &Budget, out: &mut Pieces) -> Fallible {
        self.make_room(disk, out)?;
        self.pockets.push([0, disk.len() as u32 - 1]);
        while let Some([i, k]) = self.pockets.pop() {
            budget.watch.tick(1)?;
            let cap = self.chords.between(i, k).map(|chord| self.caps[chord]);
            cap.and_then(|cap| self.write_cap(disk, [i, k], cap, out)).ok_or(Stop::Internal)?;
            out.close_piece()?;
        }
        Ok(())
    }

    /// Appends the corners of one cap of the chord between `ends`.
    pub fn list_corners(
        &mut self,
        disk: &Decomposition,
        ends: [u32; 2],
        cap: Cap,
        out: &mut Pieces,
    ) -> Fallible {
        self.make_room(disk, out)?;
        self.write_cap(disk, ends, cap, out).ok_or(Stop::Internal)
    }

    fn make_room(&mut self, disk: &Decomposition, out: &mut Pieces) -> Fallible {
        self.pockets.reset(disk.len())?;
        self.last_corners.reset(disk.len())?;
        out.corners.make_room(3 * disk.len())
    }

    /// Takes the triangles off a cap of (i, k), and notes the pockets behind its other sides.
    fn write_cap(
        &mut self,
        disk: &Decomposition,
        [mut i, mut k]: [u32; 2],
        mut cap: Cap,
        out: &mut Pieces,
    ) -> Option<()> {
        out.corners.push(i);
        self.last_corners.push(k);
        while cap.first != NONE {
            let side = if is_hub(disk, i) {
                self.last_corners.push(cap.last);
                [cap.last, std::mem::replace(&mut k, cap.last)]
            } else {
                out.corners.push(cap.first);
                [std::mem::replace(&mut i, cap.first), cap.first]
            };
            self.note_pocket(side);
            if cap.core != NONE {
                cap = self.caps[cap.core as usize];
            } else if let Some(run) =
                self.chords.between(i, k).filter(|&c| self.chords.all[c].kind == ChordKind::Run)
            {
                cap = self.caps[run];
            } else {
                self.note_pocket([i, k]);
                out.corners.extend(self.last_corners.drain(..).rev());
                return Some(());
            }
        }
        None
    }

    fn note_pocket(&mut self, [i, k]: [u32; 2]) {
        if k > i + 1 {
            self.pockets.push([i, k]);
        }
    }
}
