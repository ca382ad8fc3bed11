//! Splits a convex piece that has too many vertices into the fewest parts, and keeps them fat.
//!
//! Each diagonal leaves half of the parts on either side. Of those that do, it is the one whose thinner side is
//! fattest.

use crate::kernel::{Point, orient};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow};

/// How many numbers of vertices are tried for one side.
const MOST_SPANS: usize = 8;

#[derive(Default)]
pub(super) struct Halver {
    /// The parts that are yet to be looked at.
    waiting: Pieces,
    part: Vec<u32>,
    /// Twice round the part.
    marks: Vec<Mark>,
}

/// A corner, with sums over the sides before it. They only rank diagonals, so they may round.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// From the first corner.
    offset: Point,
    length: f64,
    double_area: f64,
}

impl Halver {
    /// Appends the parts of `piece`, one of `pieces`, to `out`. Where straight vertices leave no diagonal
    /// that halves a part, it appends nothing and returns false.
    pub fn split(
        &mut self,
        context: Context,
        pieces: &Pieces,
        piece: &[u32],
        out: &mut Pieces,
    ) -> Fallible<bool> {
        let (most, (corners, count)) = (context.options.max_vertices, (out.corners.len(), out.len()));
        let point = |corner| pieces.point(&context.boundary.points, corner);
        self.waiting.clear(0);
        self.waiting.push_piece(piece)?;
        while self.waiting.ends.pop().is_some() {
            let start = self.waiting.ends.last().map_or(0, |&end| end as usize);
            self.part.set_to(self.waiting.corners.drain(start..))?;
            context.watch.tick(self.part.len())?;
            if self.part.len() <= most {
                out.push_piece(&self.part)?;
                continue;
            }
            self.measure(point)?;
            let (first, span) = self.fattest_halves(most);
            self.part.rotate_left(first);
            // Rounded points make a piece only nearly convex, so the diagonal is proved to divide it.
            let side = |&corner: &u32| orient(point(self.part[0]), point(self.part[span]), point(corner));
            let (right, left) = (&self.part[1..span], &self.part[span + 1..]);
            if !(right.iter().all(|corner| side(corner) < 0.0)
                && left.iter().all(|corner| side(corner) > 0.0))
            {
                out.corners.truncate(corners);
                out.ends.truncate(count);
                return Ok(false);
            }
            self.waiting.push_piece(&self.part[..=span])?;
            self.waiting.corners.try_push(self.part[0])?;
            self.waiting.push_piece(&self.part[span..])?;
        }
        Ok(true)
    }

    fn measure(&mut self, point: impl Fn(u32) -> Point) -> Fallible {
        let (origin, mut mark) = (point(self.part[0]), Mark::default());
        self.marks.set_to(self.part.iter().chain(&self.part).map(|&corner| {
            let Point { x, y } = point(corner);
            mark = mark.toward(Point::new(x - origin.x, y - origin.y));
            mark
        }))
    }

    /// The position of the best diagonal's first end, and the number of sides from there to its other end.
    fn fattest_halves(&self, most: usize) -> (usize, usize) {
        let (count, triangles, each) = (self.part.len(), self.part.len() - 2, most - 2);
        let parts = triangles.div_ceil(each);
        let (fewest, fullest) = (triangles - parts.div_ceil(2) * each, parts / 2 * each);
        let fatness = |from: usize, to: usize| {
            let (start, end) = (self.marks[from], self.marks[to].toward(self.marks[from].offset));
            (end.double_area - start.double_area)
                / ((end.length - start.length) * (end.length - start.length))
        };
        let mut best = (f64::NEG_INFINITY, (0, fewest + 1));
        for span in (fewest + 1..=fullest + 1).step_by((fullest - fewest) / MOST_SPANS + 1) {
            for first in 0..count {
                let thinner = fatness(first, first + span).min(fatness(first + span, first + count));
                if thinner > best.0 {
                    best = (thinner, (first, span));
                }
            }
        }
        best.1
    }
}

impl Mark {
    /// The mark after one more side.
    #[inline]
    fn toward(self, offset: Point) -> Self {
        let (Point { x, y }, dx, dy) = (self.offset, offset.x - self.offset.x, offset.y - self.offset.y);
        Self {
            offset,
            length: self.length + (dx * dx + dy * dy).sqrt(),
            double_area: self.double_area + (x * dy - y * dx),
        }
    }
}
