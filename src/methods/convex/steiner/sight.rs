//! What the notches of one loop see of each other: our form of the paper's superranges.
//!
//! For each pair it keeps the first notch on the shortest path between them. Round a notch these directions turn
//! counter-clockwise in boundary order, and they decide in constant time whether a pattern stays inside.

use std::iter::successors;
use std::ops::Range;

use super::outline::Outline;
use super::table::Table;
use crate::kernel::{Point, orient};
use crate::region::Boundary;
use crate::support::{Attempt, Budget, Fallible, Grow, NONE};

#[derive(Clone, Copy, Default)]
pub(super) struct Notch {
    pub vertex: u32,
    pub point: Point,
    /// The boundary's next vertex.
    pub after: Point,
    /// The boundary's previous vertex.
    pub before: Point,
}

/// A side of a cell, and the two vertices between which the view passes it. They are the same once it is blocked.
#[derive(Clone, Copy)]
struct Window {
    corner: u32,
    right: u32,
    left: u32,
}

#[derive(Default)]
pub(super) struct Sight {
    /// In boundary order. Entry 0 is unused.
    pub notches: Vec<Notch>,
    first_steps: Table<u16>,
    /// Whether the shortest path bends only at notches that come, round the loop, after the row's and before
    /// the column's. Only then can the two be neighbours in a pattern.
    is_pocket: Table<bool>,
    /// For each vertex of the loop its number as a notch, or 0.
    numbers: Vec<u16>,
    first_vertex: u32,
    windows: Vec<Window>,
}

impl Sight {
    /// `vertices` is a loop round a part without holes, and has fewer than 2^16 notches.
    pub fn survey(
        &mut self,
        boundary: &Boundary,
        outline: &Outline,
        vertices: Range<u32>,
        budget: &mut Budget,
    ) -> Attempt {
        let corners = outline.corners_at(vertices.clone());
        self.first_vertex = vertices.start;
        self.numbers.refill(vertices.len(), 0)?;
        self.notches.refill(1, Notch::default())?;
        for corner in &outline.corners[corners.start as usize..corners.end as usize] {
            let (vertex, number) =
                (corner.vertex, &mut self.numbers[(corner.vertex - vertices.start) as usize]);
            if *number == 0 && boundary.turn(vertex) < 0.0 {
                *number = self.notches.len() as u16;
                let [before, point, after] =
                    [boundary.previous(vertex), vertex, boundary.next(vertex)].map(|v| boundary.point(v));
                self.notches.try_push(Notch { vertex, point, after, before })?;
            }
        }
        self.first_steps.refill(self.count(), 0, budget.watch)?;
        for corner in corners {
            if self.number(outline.corners[corner as usize].vertex) != 0 {
                budget.spend(self.look(boundary, outline, corner)?)?;
            }
        }
        self.find_pockets(budget)
    }

    /// The number of notches.
    #[inline]
    pub fn count(&self) -> usize {
        self.notches.len() - 1
    }

    #[inline]
    pub fn point(&self, notch: usize) -> Point {
        self.notches[notch].point
    }

    /// How many notches on from `from`, round the loop, `to` comes.
    #[inline]
    pub fn offset(&self, from: usize, to: usize) -> usize {
        if to >= from { to - from } else { to + self.count() - from }
    }

    /// The notch `offset` on from `from`.
    #[inline]
    pub fn at_offset(&self, from: usize, offset: usize) -> usize {
        if from + offset <= self.count() { from + offset } else { from + offset - self.count() }
    }

    /// The first notch on the shortest path. One that the path only grazes counts.
    #[inline]
    pub fn first_step(&self, from: usize, to: usize) -> usize {
        self.first_steps[(from, to)].into()
    }

    #[inline]
    pub fn sees(&self, from: usize, to: usize) -> bool {
        self.first_step(from, to) == to
    }

    /// Whether the shortest path is held back only by the boundary from `from` on to `to`.
    #[inline]
    pub fn is_pocket(&self, from: usize, to: usize) -> bool {
        self.is_pocket[(from, to)]
    }

    /// The notches of the shortest path, its ends included.
    pub fn path(&self, from: usize, to: usize) -> impl Iterator<Item = usize> {
        successors(Some(from), move |&notch| (notch != to).then(|| self.first_step(notch, to)))
    }

    #[inline]
    /// The number of a vertex as a notch, or 0.
    pub fn number(&self, vertex: u32) -> usize {
        self.numbers[(vertex - self.first_vertex) as usize].into()
    }

    /// Finds the first step to each notch that is reached through the cell of `start`. Returns the steps taken.
    fn look(&mut self, boundary: &Boundary, outline: &Outline, start: u32) -> Fallible<usize> {
        let corner = |index: u32| outline.corners[index as usize];
        let cell =
            |from: u32| successors(Some(from), move |&at| Some(corner(at).next).filter(|&next| next != from));
        let (viewer, right) = (self.number(corner(start).vertex), corner(corner(start).next).vertex);
        let left = cell(start).last().map_or(right, |last| corner(last).vertex);
        self.record(boundary, viewer, right, right);
        self.record(boundary, viewer, left, left);
        self.windows.refill(1, Window { corner: start, right, left })?;
        let (eye, mut steps) = (self.point(viewer), 0);
        while let Some(Window { corner: entry, right, left }) = self.windows.pop() {
            let mut previous = right;
            for at in cell(entry).skip(1) {
                let (across, next) = (corner(at).across, corner(at).next);
                if next == start {
                    break;
                }
                let vertex = corner(next).vertex;
                let side = |limit: u32| orient(eye, boundary.point(limit), boundary.point(vertex));
                let step = match () {
                    () if previous == left || next == entry => left,
                    () if previous == right && side(right) <= 0.0 => right,
                    () if side(left) >= 0.0 => left,
                    () => vertex,
                };
                if next != entry {
                    self.record(boundary, viewer, vertex, step);
                }
                if across != NONE {
                    self.windows.try_push(Window { corner: across, right: previous, left: step })?;
                }
                previous = step;
                steps += 1;
            }
        }
        Ok(steps)
    }

    #[inline]
    fn record(&mut self, boundary: &Boundary, viewer: usize, target: u32, step: u32) {
        let (target, Notch { point, after, .. }) = (self.number(target), self.notches[viewer]);
        if target == 0 {
            return;
        }
        let step = match self.number(step) {
            // A path passes another vertex only along a straight run from the viewer to a neighbouring notch.
            0 if orient(point, after, boundary.point(step)) == 0.0 => self.at_offset(viewer, 1),
            0 => self.at_offset(viewer, self.count() - 1),
            notch => notch,
        };
        self.first_steps[(viewer, target)] = step as u16;
    }

    fn find_pockets(&mut self, budget: &mut Budget) -> Attempt {
        self.is_pocket.refill(self.count(), false, budget.watch)?;
        for to in 1..=self.count() {
            budget.spend(self.count())?;
            self.is_pocket[(to, to)] = true;
            for offset in 1..self.count() {
                let from = self.at_offset(to, self.count() - offset);
                let step = self.first_step(from, to);
                self.is_pocket[(from, to)] = self.offset(from, step) <= offset && self.is_pocket[(step, to)];
            }
        }
        Ok(())
    }
}
