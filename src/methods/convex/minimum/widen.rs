//! Removes thin pieces from a partition, by solving the neighbourhood of each for its shape.

use super::decomposition::Decomposition;
use super::program::ChordProgram;
use super::shape::ShapeProgram;
use crate::methods::convex::cost::{Cost, Gauge, distance};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Attempt, Budget, Fallible, Grow, NONE};

/// The faces of a neighbourhood, pass after pass. Slivers get all these passes, and needles only the first few.
const SIZES: [usize; 5] = [4, 8, 16, 24, 24];
const PASSES_FOR_NEEDLES: usize = 2;
/// A needle with less than this share of its perimeter on cuts is the polygon's own.
const LEAST_CUT_SHARE: f64 = 0.2;
/// A part that needs more steps than this for each vertex stays as it is.
const STEPS_PER_VERTEX: u64 = 1 << 15;

#[derive(Default)]
pub(super) struct Widener {
    shape: ShapeProgram,
    /// The thin faces.
    seeds: Vec<u32>,
    is_taken: Vec<bool>,
    /// For each half-edge, whether it is a diagonal inside a neighbourhood.
    open: Vec<bool>,
    faces: Vec<u32>,
    part: Decomposition,
    pub referee: Referee,
}

impl Widener {
    /// Improves `pieces`, which lie on the polygon's own vertices, with `whole` for scratch. Their count may fall.
    pub fn widen(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        self.make_passes(0.0, job, whole, program, budget, pieces)?;
        self.widen_slivers(job, whole, program, budget, pieces)
    }

    /// Heeds the sliver width, if there is one, and keeps the count. Pieces with an added point stay as they are.
    pub fn widen_slivers(
        &mut self,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        if job.options.sliver_width == 0.0 {
            return Ok(());
        }
        let (mut plain, mut others) = (Pieces::default(), Pieces::default());
        for piece in pieces.iter() {
            job.watch.tick(1)?;
            let is_plain = piece.iter().all(|&corner| pieces.is_vertex(corner));
            if is_plain { &mut plain } else { &mut others }.push_piece(piece)?;
        }
        self.make_passes(job.options.sliver_width, job, whole, program, budget, &mut plain)?;
        (pieces.corners, pieces.ends) = (plain.corners, plain.ends);
        others.iter().try_for_each(|piece| pieces.push_piece(piece))
    }

    fn make_passes(
        &mut self,
        width: f64,
        job: Job,
        whole: &mut Decomposition,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        (self.shape.gauge.sliver_width, self.referee.gauge.sliver_width) = (width, width);
        for &size in if width > 0.0 { &SIZES[..] } else { &SIZES[..PASSES_FOR_NEEDLES] } {
            self.find_seeds(job, pieces)?;
            if self.seeds.is_empty() || budget.left() == 0 {
                break;
            }
            whole.load_some_pieces(&job.boundary.points, pieces, job.watch)?;
            self.pass(whole, size, program, budget, pieces)?;
            if size >= pieces.len() && job.holes() == 0 {
                break;
            }
        }
        Ok(())
    }

    fn find_seeds(&mut self, Job { boundary, watch, .. }: Job, pieces: &Pieces) -> Fallible {
        self.seeds.clear();
        for (face, piece) in (0..).zip(pieces.iter()) {
            watch.tick(piece.len())?;
            let cost = self.shape.gauge.piece(piece.iter().map(|&corner| boundary.point(corner)))?;
            let cuts = piece
                .iter()
                .zip(piece.iter().cycle().skip(1))
                .filter(|&(&from, &to)| boundary.next(from) != to);
            let cuts = cuts.map(|(&from, &to)| distance(boundary.point(from), boundary.point(to)));
            if cost.slivers > 0 || cost.needles > 0 && cuts.sum::<f64>() > 2.0 * LEAST_CUT_SHARE * cost.length
            {
                self.seeds.try_push(face)?;
            }
        }
        Ok(())
    }

    /// Replaces `pieces`, which are the faces of `whole`.
    fn pass(
        &mut self,
        whole: &Decomposition,
        size: usize,
        program: &mut ChordProgram,
        budget: &mut Budget,
        pieces: &mut Pieces,
    ) -> Fallible {
        budget.charge(2 * whole.edges.len())?;
        self.is_taken.refill(whole.face_count(), false)?;
        self.open.refill(whole.edges.len(), false)?;
        self.faces.reset(size)?;
        pieces.corners.clear();
        pieces.ends.clear();
        let seeds = self.seeds.len();
        for index in 0..seeds {
            if !self.is_taken[self.seeds[index] as usize] {
                self.take_around(whole, self.seeds[index], size);
                self.part.extract(whole, &self.faces, &self.open, budget.watch)?;
                let (Self { shape, referee, part, .. }, steps) = (&mut *self, budget.share(4, seeds - index));
                referee.keep_better(part, steps, budget, pieces, |budget, trial| {
                    shape.solve(part, program, budget, trial)
                })?;
            }
        }
        let mut others = (0..whole.face_count() as u32).filter(|&face| !self.is_taken[face as usize]);
        others.try_for_each(|face| whole.write_face(face, pieces))
    }

    /// Lists the nearest free faces. Each joins through one diagonal, so they enclose no hole.
    fn take_around(&mut self, whole: &Decomposition, seed: u32, size: usize) {
        self.faces.clear();
        self.faces.push(seed);
        self.is_taken[seed as usize] = true;
        let mut done = 0;
        while let Some(&face) = self.faces.get(done) {
            for (edge, twin) in whole.edges_of(face).map(|edge| (edge, whole.twin(edge))) {
                if twin != NONE
                    && self.faces.len() < size
                    && !std::mem::replace(&mut self.is_taken[whole.face_of[twin as usize] as usize], true)
                {
                    (self.open[edge as usize], self.open[twin as usize]) = (true, true);
                    self.faces.push(whole.face_of[twin as usize]);
                }
            }
            done += 1;
        }
    }
}

/// Decides between the faces of a part and what a program makes of it.
#[derive(Default)]
pub(super) struct Referee {
    pub most_corners: Option<usize>,
    gauge: Gauge,
    trial: Pieces,
}

impl Referee {
    /// Appends the pieces that `solve` finds within `steps` if they are better, and else the part's own faces.
    /// Returns the cost before and after.
    pub fn keep_better(
        &mut self,
        part: &Decomposition,
        steps: u64,
        budget: &mut Budget,
        out: &mut Pieces,
        solve: impl FnOnce(&mut Budget, &mut Pieces) -> Attempt,
    ) -> Fallible<[Cost; 2]> {
        let (Self { most_corners, gauge, trial }, first) = (self, out.corners.len());
        budget.charge(6 * part.edges.len())?;
        trial.clear(part.len());
        part.write(trial)?;
        let old = gauge.partition(&part.points, trial, budget.watch)?;
        trial.clear(part.len());
        if part.face_count() > 1 {
            budget.attempt(steps.min(STEPS_PER_VERTEX * part.len() as u64), |budget| solve(budget, trial))?;
        }
        let new = gauge.partition(&part.points, trial, budget.watch)?;
        let fits = most_corners.is_none_or(|most| trial.iter().all(|piece| piece.len() <= most));
        let is_better =
            fits && new < old && (new.pieces == old.pieces || new.pieces > 0 && gauge.sliver_width == 0.0);
        if is_better {
            trial.iter().try_for_each(|piece| out.push_piece(piece))?;
        } else {
            part.write(out)?;
        }
        part.renumber(out, first);
        Ok([old, if is_better { new } else { old }])
    }
}
