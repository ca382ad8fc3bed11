//! The dynamic program of `program` once more, for the best shaped of the minimum partitions. It takes several times
//! as long, and is kept for the places where that one leaves a thin piece.
//!
//! A wide cap may have shorter cuts than a narrow one, and a pocket with one piece too many may spare a long cut.
//! So a chord keeps every such cap that no other beats in its two angles and its cost at once. An angle counts only
//! while it could still become reflex, which leaves most chords one or two caps.

use super::chords::{ChordKind, is_hub};
use super::decomposition::Decomposition;
use super::program::{Cap, ChordProgram};
use crate::kernel::orient;
use crate::kernel::vector::{minus, perp_dot};
use crate::methods::convex::cost::{Cost, Gauge, distance, needle_grade};
use crate::pieces::Pieces;
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, NONE, TooCostly};

const PAIRS_PER_STEP: usize = 6;
const STEPS_PER_CAP: usize = 4;
const ONE_PIECE: Cost = Cost { pieces: 1, slivers: 0, needles: 0, length: 0.0 };
const UNSOLVED: Cost = Cost { pieces: u32::MAX / 4, ..ONE_PIECE };
/// The narrowness of an angle that no growth can make reflex.
const SAFE: u32 = u32::MAX;

/// What is known of a cap.
#[derive(Clone, Copy)]
struct Measures {
    /// Of its pocket, but for the cap's own thinness, which may yet pass.
    cost: Cost,
    is_sliver: bool,
    needle_grade: u32,
    /// At the chord's two ends. More is narrower.
    narrowness: [u32; 2],
    double_area: f64,
    /// Without the chord.
    perimeter: f64,
}

impl Measures {
    /// If the cap grows no further.
    #[inline(always)]
    fn final_cost(&self) -> Cost {
        self.cost + Cost { slivers: self.is_sliver.into(), needles: self.needle_grade, ..Cost::default() }
    }

    #[inline(always)]
    fn beats(&self, other: &Self) -> bool {
        self.narrowness[0] >= other.narrowness[0]
            && self.narrowness[1] >= other.narrowness[1]
            && self.cost <= other.cost
            && self.final_cost() <= other.final_cost()
    }
}

#[derive(Clone, Copy)]
struct Pocket {
    /// The least so far. Once the pocket is solved, it includes a cut along the chord.
    cost: Cost,
    /// No cap on the chord costs less, nor a piece beside it with the pocket.
    floor: Cost,
    /// No cap that costs as much is worth keeping.
    ceiling: Cost,
    chord_length: f64,
    /// The head of its list of caps.
    first_cap: u32,
}

/// A triangle (i, j, k) on the chord `target`. The caps of one of its other sides grow by it, and the third is a side
/// of the piece.
#[derive(Clone, Copy)]
struct Growth {
    corners: [u32; 3],
    target: usize,
    base: usize,
    side: usize,
    /// Whether the base is (i, j).
    is_forward: bool,
}

#[derive(Clone, Copy)]
struct Target {
    chord: u32,
    /// No cap of as many pieces is worth keeping. It dismisses most pairs of chords at a glance.
    too_many: u32,
}

const NO_TARGET: Target = Target { chord: NONE, too_many: 0 };

#[derive(Default)]
pub(super) struct ShapeProgram {
    pub gauge: Gauge,
    pockets: Vec<Pocket>,
    /// For each cap after the chords' own, which hold their best.
    measures: Vec<Measures>,
    /// For each vertex, the chord that leads there from the current one.
    targets: Vec<Target>,
    corners: Pieces,
    steps: usize,
}

impl ShapeProgram {
    /// Appends a minimum partition of `disk`, whose vertices are numbered in order, or else nothing.
    pub fn solve(
        &mut self,
        disk: &Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Attempt {
        program.chords.find(disk, budget)?;
        if program.chords.count_pairs(disk, budget)? / PAIRS_PER_STEP as u64 > budget.left() {
            return Err(Halt::For(TooCostly));
        }
        self.solve_all(disk, program, budget)?;
        Ok(program.write(disk, budget, out)?)
    }

    fn solve_all(
        &mut self,
        disk: &Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
    ) -> Attempt {
        let (chords, most_caps) = (program.chords.all.len(), budget.most_entries(disk.len()));
        let unsolved =
            Pocket { cost: UNSOLVED, floor: UNSOLVED, ceiling: UNSOLVED, chord_length: 0.0, first_cap: NONE };
        budget.watch.refill(&mut self.pockets, chords, unsolved)?;
        budget.watch.refill(&mut program.caps, chords, Cap::triangle(NONE))?;
        self.measures.clear();
        self.targets.refill(disk.len(), NO_TARGET)?;
        self.steps = 0;
        for from in (0..disk.len() as u32 - 1).rev() {
            self.solve_from(disk, program, from, budget)?;
            if self.measures.len() > most_caps {
                return Err(Halt::For(TooCostly));
            }
        }
        Ok(())
    }

    /// Solves the chords that leave `i`, given those that leave later vertices.
    fn solve_from(
        &mut self,
        disk: &Decomposition,
        program: &mut ChordProgram,
        i: u32,
        budget: &mut Budget,
    ) -> Attempt {
        let (chords, is_forward) = (program.chords.leaving(i), is_hub(disk, i));
        for index in chords.clone() {
            let to = program.chords.all[index].to;
            self.targets[to as usize] = Target { chord: index as u32, too_many: UNSOLVED.pieces };
            self.pockets[index].chord_length = distance(disk.point(i), disk.point(to));
        }
        for index in chords.clone() {
            let (chord, pocket) = (program.chords.all[index], &mut self.pockets[index]);
            let j = chord.to;
            self.targets[j as usize] = NO_TARGET;
            match chord.kind {
                ChordKind::Boundary => pocket.cost = Cost::default(),
                ChordKind::Diagonal => pocket.cost.length += pocket.chord_length,
                ChordKind::Run | ChordKind::Grazing => {}
            }
            program.chords.all[index].cost = pocket.cost.pieces;
            if pocket.cost + ONE_PIECE < pocket.floor {
                pocket.floor = pocket.cost + ONE_PIECE;
            }
            if index + 1 == chords.end || !is_forward && !chord.kind.is_edge() {
                continue;
            }
            let (pieces, onward) = (pocket.cost.pieces, program.chords.leaving(j));
            self.steps += 1 + onward.len() / PAIRS_PER_STEP;
            for other in onward {
                let next = program.chords.all[other];
                let target = self.targets[next.to as usize];
                if pieces + next.cost >= target.too_many || is_forward && !next.kind.is_edge() {
                    continue;
                }
                let [base, side] = if is_forward { [index, other] } else { [other, index] };
                let (corners, target) = ([i, j, next.to], target.chord as usize);
                self.steps += 1;
                if self.pockets[base].floor + self.pockets[side].cost < self.pockets[target].ceiling {
                    self.grow(disk, program, Growth { corners, target, base, side, is_forward })?;
                }
            }
            budget.spend(std::mem::take(&mut self.steps))?;
        }
        Ok(())
    }

    /// Offers the triangle to its chord, joined to each cap of the base that allows it, and alone.
    #[inline]
    fn grow(&mut self, disk: &Decomposition, program: &mut ChordProgram, growth: Growth) -> Fallible {
        let Growth { corners: corners @ [i, j, k], target, is_forward, .. } = growth;
        let (base, side, kind) =
            (self.pockets[growth.base], self.pockets[growth.side], program.chords.all[growth.base].kind);
        if program.chords.all[target].kind == ChordKind::Run {
            if kind != ChordKind::Grazing && base.cost + side.cost < self.pockets[target].cost {
                (self.pockets[target].cost, program.caps[target]) = (base.cost + side.cost, Cap::triangle(j));
            }
            return Ok(());
        }
        let [at_i, at_j, at_k] = corners.map(|vertex| disk.point(vertex));
        let double_area = perp_dot(minus(at_j, at_i), minus(at_k, at_i));
        // The narrowness at each end of a cap whose corner next to it is j.
        let at_start = || {
            let is_safe =
                !disk.is_notch[i as usize] || orient(at_i, at_j, disk.point(disk.before[i as usize])) >= 0.0;
            if is_safe { SAFE } else { j }
        };
        let at_end = || {
            let is_safe = !disk.is_notch[k as usize] || orient(at_j, at_k, disk.point(disk.after(k))) >= 0.0;
            if is_safe { SAFE } else { !j }
        };
        let mut next = base.first_cap;
        while next != NONE {
            let (core, old) = (next, self.measures[next as usize - self.pockets.len()]);
            let Cap { first, last, other, .. } = program.caps[core as usize];
            (next, self.steps) = (other, self.steps + 1);
            let [start, end, new] = if is_forward { [at_i, at_j, at_k] } else { [at_j, at_k, at_i] };
            if old.cost + side.cost >= self.pockets[target].ceiling
                || old.narrowness[1] != SAFE && orient(disk.point(last), end, new) < 0.0
                || old.narrowness[0] != SAFE && orient(start, disk.point(first), new) < 0.0
            {
                continue;
            }
            let (first, last, narrowness) = if is_forward {
                (first, j, [old.narrowness[0], at_end()])
            } else {
                (j, last, [SAFE, old.narrowness[1]])
            };
            let measures = Measures {
                cost: old.cost + side.cost,
                narrowness,
                double_area: old.double_area + double_area,
                perimeter: old.perimeter + side.chord_length,
                ..old
            };
            self.offer(disk, program, growth, Cap { first, last, core, ..Cap::triangle(j) }, measures)?;
        }
        let cost = base.cost + side.cost + ONE_PIECE;
        if kind == ChordKind::Grazing || cost >= self.pockets[target].ceiling {
            return Ok(());
        }
        let measures = Measures {
            cost,
            is_sliver: self.gauge.sliver_width > 0.0,
            needle_grade: 0,
            narrowness: [at_start(), at_end()],
            double_area,
            perimeter: base.chord_length + side.chord_length,
        };
        self.offer(disk, program, growth, Cap::triangle(j), measures)
    }

    /// Judges how thin a cap is, and lists it in place of those that it beats, unless it is beaten itself.
    /// It comes marked as a sliver unless it is known to be none.
    #[inline]
    fn offer(
        &mut self,
        disk: &Decomposition,
        program: &mut ChordProgram,
        Growth { corners: [i, _, k], target, .. }: Growth,
        cap: Cap,
        mut new: Measures,
    ) -> Fallible {
        self.steps += STEPS_PER_CAP;
        let perimeter = new.perimeter + self.pockets[target].chord_length;
        new.needle_grade = needle_grade(perimeter, new.double_area);
        // The width of a convex piece is from 1 to π times this ratio.
        let (ratio, width) = (new.double_area / perimeter, self.gauge.sliver_width);
        new.is_sliver &= ratio < width;
        if new.is_sliver && std::f64::consts::PI * ratio >= width {
            self.corners.clear(disk.len());
            program.list_corners(disk, [i, k], cap, &mut self.corners)?;
            self.steps += 2 * self.corners.corners.len();
            new.is_sliver =
                self.gauge.piece(self.corners.corners.iter().map(|&corner| disk.point(corner)))?.slivers > 0;
        }
        let (offset, caps) = (self.pockets.len(), &mut program.caps);
        let pocket = &mut self.pockets[target];
        let (mut before, mut next) = (NONE, pocket.first_cap);
        while next != NONE {
            let (old, after) = (&self.measures[next as usize - offset], caps[next as usize].other);
            self.steps += 1;
            if old.beats(&new) {
                return Ok(());
            } else if old.cost.pieces <= new.cost.pieces + 1 && !new.beats(old) {
                before = next;
            } else if before == NONE {
                pocket.first_cap = after;
            } else {
                caps[before as usize].other = after;
            }
            next = after;
        }
        let (other, cost) = (std::mem::replace(&mut pocket.first_cap, caps.len() as u32), new.final_cost());
        if cost < pocket.cost {
            (pocket.cost, caps[target]) = (cost, cap);
        }
        if new.cost < pocket.floor {
            pocket.floor = new.cost;
        }
        // A cut along the chord does as well as two more pieces in the pocket, and a safe cap as well as any.
        let is_safe = new.narrowness == [SAFE; 2];
        let too_many = cost.pieces + 1 + u32::from(!is_safe);
        let ceiling = if is_safe { cost } else { Cost { pieces: too_many, ..Cost::default() } };
        if ceiling < pocket.ceiling {
            (pocket.ceiling, self.targets[k as usize].too_many) = (ceiling, too_many);
        }
        caps.try_push(Cap { other, ..cap })?;
        self.measures.try_push(new)
    }
}
