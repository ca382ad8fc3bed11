//! The shortest paths between the notches of one loop: our form of the paper's superranges.
//!
//! For each pair it keeps the first notch on the shortest path between them. Round a notch these directions turn
//! counter-clockwise in boundary order, and they decide in constant time whether a pattern stays inside.

use std::iter::successors;
use std::ops::Range;

use super::outline::Outline;
use super::table::Table;
use crate::kernel::{Point, orient};
use crate::mesh::{Touch, Visibility};
use crate::region::Boundary;
use crate::support::{Attempt, Budget, Fallible, Grow, Stop};

#[derive(Clone, Copy, Default)]
pub(super) struct NotchCorner {
    pub vertex: u32,
    pub point: Point,
    /// The boundary's next vertex.
    pub after: Point,
    /// The boundary's previous vertex.
    pub before: Point,
}

#[derive(Default)]
pub(super) struct ShortestPaths {
    /// In boundary order. Entry 0 is unused.
    pub notches: Vec<NotchCorner>,
    first_steps: Table<u16>,
    /// Whether the shortest path bends only at notches that come, round the loop, after the row's and before
    /// the column's. Only then can the two be neighbours in a pattern.
    is_pocket: Table<bool>,
    /// For each vertex of the loop its number as a notch, or 0.
    numbers: Vec<u16>,
    first_vertex: u32,
    view: Visibility,
}

impl ShortestPaths {
    /// `vertices` is a loop round a part without holes, and has fewer than 2^16 notches.
    pub fn find(
        &mut self,
        boundary: &Boundary,
        outline: &Outline,
        vertices: Range<u32>,
        budget: &mut Budget,
    ) -> Attempt {
        self.first_vertex = vertices.start;
        self.numbers.refill(vertices.len(), 0)?;
        self.notches.refill(1, NotchCorner::default())?;
        let mut edge_ends = 0;
        for vertex in vertices.clone() {
            let degree = outline.degree(vertex);
            edge_ends += degree;
            if degree > 0 && boundary.turn(vertex) < 0.0 {
                self.numbers[(vertex - vertices.start) as usize] = self.notches.len() as u16;
                let [before, point, after] =
                    [boundary.previous(vertex), vertex, boundary.next(vertex)].map(|v| boundary.point(v));
                self.notches.try_push(NotchCorner { vertex, point, after, before })?;
            }
        }
        self.first_steps.refill(self.count(), 0, budget.watch)?;
        for viewer in 1..=self.count() {
            // A look may meet every edge that does not end at the viewer.
            budget.spend(edge_ends / 2 - outline.degree(self.notches[viewer].vertex))?;
            self.find_first_steps(outline, viewer)?;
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

    /// The number of a vertex as a notch, or 0.
    #[inline]
    pub fn number(&self, vertex: u32) -> usize {
        self.numbers[(vertex - self.first_vertex) as usize].into()
    }

    /// Between two vertices in plain view lies a part of one boundary edge. The notches up to that edge hide
    /// behind the first vertex, and the others behind the second.
    fn find_first_steps(&mut self, Outline { map, .. }: &Outline, viewer: usize) -> Fallible {
        let NotchCorner { vertex: eye, point, after, .. } = self.notches[viewer];
        self.view.look(map, eye, usize::MAX)?;
        // Orders the vertices round the loop from the eye.
        let place = |vertex: u32| vertex.wrapping_sub(eye);
        let mut sights = self.view.sights.iter().filter(|sight| sight.touch == Touch::Clear);
        let mut left = sights.next().ok_or(Stop::Internal)?;
        let mut right = left;
        for offset in 1..self.count() {
            let target = self.at_offset(viewer, offset);
            let wanted = place(self.notches[target].vertex);
            while place(left.vertex) < wanted {
                (right, left) = (left, sights.next().ok_or(Stop::Internal)?);
            }
            let step = if wanted <= place(map.origin(left.backdrop)) { right.vertex } else { left.vertex };
            let step = match self.number(step) {
                // A path passes another vertex only along a straight run from the viewer to a neighbouring notch.
                0 if orient(point, after, map.point(step)) == 0.0 => self.at_offset(viewer, 1),
                0 => self.at_offset(viewer, self.count() - 1),
                notch => notch,
            };
            self.first_steps[(viewer, target)] = step as u16;
        }
        Ok(())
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
