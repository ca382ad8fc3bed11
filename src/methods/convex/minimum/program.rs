//! The dynamic program for a region without holes (Keil and Snoeyink, "On the Time Bound for Convex
//! Decomposition of Simple Polygons").
//!
//! For each chord it finds the fewest pieces in the chord's pocket, and the narrowest shapes that the piece
//! on the chord, its cap, takes among those optima. A costlier pocket is never needed: the piece that it
//! wastes would pay for a cut along the chord. Beside these it keeps the one cap with the shortest cuts, which
//! is the only use of rounded numbers, and cannot change a count.
//!
//! Chords (i, j) and (j, k) make a triangle with (i, k). If i is a hub, the triangle may join the cap of
//! (i, j); if not, then k is one, and it may join the cap of (j, k). Every piece can be built so. Chords that
//! pass through vertices, and triangles without area, let the same two steps build straight angles.

use std::hint::select_unpredictable;
use std::iter::successors;

use super::chords::{Chord, ChordKind, Subproblems, is_hub};
use super::decomposition::Decomposition;
use super::solved::{Rank, Solved, SolvedLists};
use crate::kernel::orient;
use crate::kernel::vector::squared_distance;
use crate::methods::convex::cost::distance;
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
    /// The next cap of the same chord, or `NONE`. Here it is no narrower at i, and narrower at k.
    pub other: u32,
    /// Of the cuts in the pocket.
    pub length: u32,
}

impl Cap {
    pub fn triangle(apex: u32) -> Self {
        Self { first: apex, last: apex, core: NONE, other: NONE, length: 0 }
    }
}

/// The chord from the current vertex to another.
#[derive(Clone, Copy)]
struct Target {
    /// The best so far, by the [`width`] of the cap at the chord's end that is a hub.
    narrowest: Rank,
    /// The same by the length of the cuts.
    shortest: Rank,
    chord: u32,
    /// The pieces that a triangle on the chord makes by itself: none on a run, where it has no area.
    triangle: u32,
}

/// Stands where there is no chord. Nothing improves on it.
const NO_TARGET: Target = Target { narrowest: Rank::BEST, shortest: Rank::BEST, chord: NONE, triangle: 0 };

impl Target {
    /// Keeps a cap that has the shortest cuts so far.
    #[inline(always)]
    fn offer_short(&mut self, pieces: u32, cap: Cap, caps: &mut [Cap]) {
        let rank = Rank::new(pieces, cap.length);
        if rank < self.shortest {
            (self.shortest, caps[self.chord as usize]) = (rank, cap);
        }
    }
}

/// Ranks caps at one end of their chord. Those that are safe there, since no growth can make their angle reflex, are
/// all as good for the count. They come first, by their length, and the others by their `place` round that end.
#[inline(always)]
fn width(is_safe: bool, length: u32, place: u32) -> u32 {
    select_unpredictable(is_safe, length, place | 1 << 31)
}

#[derive(Default)]
pub(super) struct ChordProgram {
    pub chords: Subproblems,
    /// Each chord's best shaped cap, then each one's cap that is narrowest at its lesser end, then all others.
    pub caps: Vec<Cap>,
    targets: Vec<Target>,
    /// The chords that can be a side of a piece in a minimum partition, and those that end at a hub.
    sides: SolvedLists,
    bases: SolvedLists,
    /// Turns a distance into a whole number, so that the cuts of any partition add up to less than 2^31.
    scale: f64,
    /// A cap is safe at the current vertex if its `first` corner is this one or later.
    safe_first: u32,
    /// A cap is safe at a notch if its `last` corner comes before this one.
    unsafe_lasts: Vec<u32>,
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
        let most_caps = 2 * (self.chords.all.len() + budget.most_entries(disk.len()));
        budget.watch.refill(&mut self.caps, 2 * self.chords.all.len(), Cap::triangle(NONE))?;
        let reach =
            disk.points.iter().map(|&point| squared_distance(point, disk.point(0))).fold(0.0, f64::max);
        self.scale = f64::from(u32::MAX / 8) / disk.len() as f64 / reach.sqrt();
        self.sides.reset(disk.len())?;
        self.bases.reset(disk.len())?;
        self.targets.refill(disk.len(), NO_TARGET)?;
        self.unsafe_lasts.set_to(disk.is_notch.iter().map(|&is_notch| if is_notch { 0 } else { NONE }))?;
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
        let (chords, is_hub, at_i) = (self.chords.leaving(i), is_hub(disk, i), disk.point(i));
        for (index, chord) in (chords.start as u32..).zip(&mut self.chords.all[chords.clone()]) {
            let (triangle, length) =
                (u32::from(chord.kind != ChordKind::Run), distance(at_i, disk.point(chord.to)));
            chord.cost = (length * self.scale) as u32 * u32::from(chord.kind == ChordKind::Diagonal);
            self.targets[chord.to as usize] =
                Target { narrowest: Rank::WORST, shortest: Rank::WORST, chord: index, triangle };
        }
        self.targets[i as usize + 1] = NO_TARGET;
        self.safe_first = if disk.is_notch[i as usize] { NONE } else { 0 };
        self.sides.make_room(chords.len())?;
        self.bases.make_room(chords.len())?;
        let (mut steps, behind) = (2 * chords.len(), disk.point(disk.before[i as usize]));
        for index in chords.clone() {
            let Chord { to: j, cost: length, kind } = self.chords.all[index];
            let (at_j, target) = (disk.point(j), std::mem::replace(&mut self.targets[j as usize], NO_TARGET));
            let solved = Solved { cost: target.shortest + Rank::new(0, length), to: j, chord: index as u32 };
            if self.safe_first == NONE && orient(at_i, at_j, behind) >= 0.0 {
                self.safe_first = j;
            }
            if self.unsafe_lasts[j as usize] == 0 && orient(at_i, at_j, disk.point(disk.after(j))) >= 0.0 {
                self.unsafe_lasts[j as usize] = i + 1;
            }
            let is_side =
                kind == ChordKind::Boundary || kind == ChordKind::Diagonal && !self.has_safe_cap(solved);
            self.sides.push_if(is_side, solved);
            self.bases.push_if(disk.is_notch[j as usize], solved);
            if index + 1 == chords.end {
                break;
            } else if is_hub {
                steps += self.grow_forward(disk, i, solved)?;
            } else if is_side {
                steps += self.grow_backward(disk, i, solved);
            }
        }
        self.sides.close(i);
        self.bases.close(i);
        budget.spend(steps)
    }

    /// Whether a diagonal from the current vertex has a cap that is safe at both ends. Any piece beyond could take
    /// that in, so no minimum partition is cut there.
    #[inline(always)]
    fn has_safe_cap(&self, diagonal: Solved) -> bool {
        let narrowest = &self.caps[self.chords.all.len() + diagonal.chord as usize];
        successors(Some(narrowest), |cap| self.caps.get(cap.other as usize))
            .take_while(|cap| cap.first >= self.safe_first)
            .any(|cap| cap.last < self.unsafe_lasts[diagonal.to as usize])
    }

    /// Adds each triangle (i, j, k) to the caps of `base`, which leads from the hub `i` to j.
    /// Returns the steps taken.
    #[inline]
    fn grow_forward(&mut self, disk: &Decomposition, i: u32, base: Solved) -> Fallible<usize> {
        let (chords, targets, caps) = (&self.chords.all[..], &mut self.targets[..], &mut self.caps);
        let (Solved { to: j, cost, .. }, index) = (base, base.chord as usize);
        let (at_i, at_j, is_notch) = (disk.point(i), disk.point(j), disk.is_notch[j as usize]);
        let (pieces, short, safe_first) = (cost.pieces(), caps[index], self.safe_first);
        let rank_of =
            |pieces: u32, cap: Cap| Rank::new(pieces, width(cap.first >= safe_first, cap.length, !cap.first));
        let triangle = Cap { length: cost.measure(), ..Cap::triangle(j) };
        // The best two ranks that growth can reach before the side is added, and whether the first is by length.
        let hope_for = |core: u32, caps: &[Cap]| match caps.get(core as usize) {
            None => (rank_of(pieces + 1, triangle), cost + Rank::new(1, 0), j >= safe_first),
            Some(&cap) => (rank_of(pieces, cap), Rank::new(pieces, short.length), cap.first >= safe_first),
        };
        let mut core = if chords[index].kind.has_cap() { (chords.len() + index) as u32 } else { NONE };
        let sides = self.sides.of(j);
        let (mut hope, mut steps) = (hope_for(core, caps), sides.len() / PAIRS_PER_STEP);
        // Going down, the angle at j only widens, so a cap that fails there has failed for good.
        for side in sides.iter().rev() {
            let target = &mut targets[side.to as usize];
            let narrow = hope.0 + side.cost.with_measure(hope.2);
            if (narrow >= target.narrowest) & (hope.1 + side.cost >= target.shortest) {
                continue;
            }
            steps += 1;
            let at_k = disk.point(side.to);
            let fits_at_i =
                |cap: &Cap| cap.first >= safe_first || orient(at_i, disk.point(cap.first), at_k) >= 0.0;
            let fits_at_j = |cap: &Cap| !is_notch || orient(disk.point(cap.last), at_j, at_k) >= 0.0;
            while core != NONE && !fits_at_j(&caps[core as usize]) {
                core = caps[core as usize].other;
                hope = hope_for(core, caps);
            }
            let grown = |core: u32, old: Cap| Cap {
                last: j,
                core,
                other: NONE,
                length: old.length + side.cost.measure(),
                ..old
            };
            let mut pieces = pieces + side.cost.pieces();
            let mut cap = match caps.get(core as usize).copied().filter(fits_at_i) {
                Some(old) => {
                    if short.length < old.length && fits_at_i(&short) && fits_at_j(&short) {
                        target.offer_short(pieces, grown(index as u32, short), caps);
                    }
                    grown(core, old)
                }
                None => {
                    pieces += target.triangle;
                    Cap { length: (cost + side.cost).measure(), ..Cap::triangle(j) }
                }
            };
            target.offer_short(pieces, cap, caps);
            let (rank, head) = (rank_of(pieces, cap), chords.len() + target.chord as usize);
            if rank < target.narrowest {
                if pieces == target.narrowest.pieces() && disk.is_notch[side.to as usize] {
                    cap.other = caps.len() as u32;
                    caps.try_push(caps[head])?;
                }
                (target.narrowest, caps[head]) = (rank, cap);
            }
        }
        Ok(steps)
    }

    /// Adds each triangle (i, j, k) to the caps of (j, k), where `side` leads from `i` to j. No angle at
    /// `i` can be reflex, so of the narrow caps only the narrowest at k is kept. Returns the steps taken.
    #[inline]
    fn grow_backward(&mut self, disk: &Decomposition, i: u32, side: Solved) -> usize {
        let (chords, targets, caps) = (&self.chords.all[..], &mut self.targets[..], &mut self.caps[..]);
        let Solved { to: j, cost, .. } = side;
        let (at_i, at_j, is_notch) = (disk.point(i), disk.point(j), disk.is_notch[j as usize]);
        let bases = self.bases.of(j);
        let mut steps = bases.len() / PAIRS_PER_STEP;
        for base in bases {
            let (index, target) = (base.chord, &mut targets[base.to as usize]);
            let mut pieces = (cost + base.cost).pieces();
            if pieces > target.shortest.pieces() {
                continue;
            }
            let (short, unsafe_last) = (caps[index as usize], self.unsafe_lasts[base.to as usize]);
            let rank_of =
                |pieces, last: u32, length| Rank::new(pieces, width(last < unsafe_last, length, last));
            let least = short.length + cost.measure();
            if (rank_of(pieces, j, least) >= target.narrowest) & (Rank::new(pieces, least) >= target.shortest)
            {
                continue;
            }
            steps += 1;
            let at_k = disk.point(base.to);
            let fits_at_j = |cap: &Cap| !is_notch || orient(at_i, at_j, disk.point(cap.first)) >= 0.0;
            let fits_at_k =
                |cap: &Cap| cap.last < unsafe_last || orient(disk.point(cap.last), at_k, at_i) >= 0.0;
            let (mut core, mut next) = (
                NONE,
                if chords[index as usize].kind.has_cap() { chords.len() as u32 + index } else { NONE },
            );
            while next != NONE && fits_at_j(&caps[next as usize]) {
                let Cap { last, other, .. } = caps[next as usize];
                (core, next) = (next, if last < unsafe_last { NONE } else { other });
                steps += 1;
            }
            let grown = |core: u32, old: Cap| Cap {
                first: j,
                core,
                other: NONE,
                length: old.length + cost.measure(),
                ..old
            };
            let cap = match caps.get(core as usize).copied().filter(fits_at_k) {
                Some(old) => {
                    if short.length < old.length && fits_at_j(&short) && fits_at_k(&short) {
                        target.offer_short(pieces, grown(index, short), caps);
                    }
                    grown(core, old)
                }
                None => {
                    pieces += target.triangle;
                    Cap { length: (cost + base.cost).measure(), ..Cap::triangle(j) }
                }
            };
            target.offer_short(pieces, cap, caps);
            let rank = rank_of(pieces, cap.last, cap.length);
            if rank < target.narrowest {
                (target.narrowest, caps[chords.len() + target.chord as usize]) = (rank, cap);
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
