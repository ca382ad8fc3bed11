//! Merges rectilinear shapes by comparisons alone.
//!
//! Only vertical edges matter. A sweep counts how often each row is covered, and the outline's sides are where that
//! count leaves or reaches zero.

use super::coverage::Coverage;
use super::outline::{Outline, Side};
use crate::kernel::Point;
use crate::kernel::ranks::{Axis, Ranker};
use crate::limits::require_outline;
use crate::region::boundary::Loops;
use crate::support::{Fallible, Grow, Watch, distribute, release_if_large, sort_by_key};

#[derive(Default)]
pub(super) struct Rectilinear {
    columns: Axis,
    rows: Axis,
    ranker: Ranker,
    /// Where each loop's edges end among the axes' values.
    loop_ends: Vec<u32>,
    straight: Vec<Point>,
    drawn: Vec<Side>,
    sorted: Vec<Side>,
    places: Vec<u32>,
    coverage: Coverage,
    pub outline: Outline,
}

impl Rectilinear {
    /// Writes the loops of the material less the cut-outs. The outline then knows their parts.
    pub fn merge<'a>(
        &mut self,
        [material, cuts]: [impl Iterator<Item = &'a [Point]>; 2],
        out: &mut Loops,
        watch: &Watch,
    ) -> Fallible {
        self.columns.values.clear();
        self.rows.values.clear();
        self.loop_ends.clear();
        self.straight.clear();
        let (first_cut, loops) = (self.read(material, watch)?, self.read(cuts, watch)?);
        let sides = self.rows.values.len();
        for (index, axis) in [&mut self.columns, &mut self.rows].into_iter().enumerate() {
            axis.values.try_extend(self.straight.iter().map(|point| point.on(index)))?;
            self.ranker.rank(axis, watch)?;
        }
        let ranks = self.columns.ranks.iter().zip(&self.rows.ranks).skip(sides);
        self.outline.straight[0].set_to(ranks.map(|(&column, &row)| [column, row]))?;
        let size = 2 * sides;
        release_if_large(&mut self.ranker, size);

        self.drawn.clear();
        self.add_sides(0..first_cut, watch)?;
        self.find_zeros(0, watch)?;
        if first_cut < loops {
            // What is neither outside the material nor in a cut-out is covered by none of them.
            let turned = |side: &Side| Side { rises: !side.rises, ..*side };
            let material = &self.outline.sides;
            self.drawn.reset(material.len() + sides)?;
            watch
                .in_strides(material.len(), |range| self.drawn.extend(material[range].iter().map(turned)))?;
            self.add_sides(first_cut..loops, watch)?;
            self.find_zeros(1, watch)?;
            let rest = &mut self.outline.sides;
            watch.in_strides(rest.len(), |range| {
                rest[range].iter_mut().for_each(|side| *side = turned(side))
            })?;
        }
        release_if_large(&mut self.drawn, size);
        release_if_large(&mut self.sorted, size);
        self.outline.trace([&self.columns.lines, &self.rows.lines], out, watch)
    }

    /// Notes where each vertical edge ends, and returns the number of loops so far.
    fn read<'a>(&mut self, rings: impl Iterator<Item = &'a [Point]>, watch: &Watch) -> Fallible<usize> {
        for ring in rings {
            let &[.., mut before, mut here] = ring else { continue };
            self.columns.values.make_room(ring.len())?;
            self.rows.values.make_room(ring.len())?;
            for &after in ring {
                watch.tick(1)?;
                if before.x == after.x || before.y == after.y {
                    self.straight.try_push(Point::new(here.x + 0.0, here.y + 0.0))?;
                } else if before.x == here.x {
                    // Adding zero drops the sign of a zero, which would depend on the order of the shapes.
                    self.columns.values.push(here.x + 0.0);
                    self.rows.values.push(here.y + 0.0);
                }
                (before, here) = (here, after);
            }
            self.loop_ends.try_push(self.rows.values.len() as u32)?;
        }
        Ok(self.loop_ends.len())
    }

    /// Each side starts in the row in which the one before it ends.
    fn add_sides(&mut self, loops: std::ops::Range<usize>, watch: &Watch) -> Fallible {
        let mut start = loops.start.checked_sub(1).map_or(0, |before| self.loop_ends[before] as usize);
        for end in self.loop_ends[loops].iter().map(|&end| end as usize) {
            let mut from = self.rows.ranks[end - 1];
            self.drawn.try_extend((start..end).map(|index| {
                let (column, to) = (self.columns.ranks[index], self.rows.ranks[index]);
                let side = Side { column, rows: [from.min(to), from.max(to)], rises: to < from };
                from = to;
                side
            }))?;
            watch.tick(end - start)?;
            start = end;
        }
        Ok(())
    }

    /// By column. Rises come first, so that no seam shows between shapes that abut. Taken by their lower ends, and
    /// falls by their upper ones, both kinds report their rows upward.
    fn sort_sides(&mut self, watch: &Watch) -> Fallible {
        let Self { drawn, sorted, places, .. } = self;
        let group = |index: usize| 2 * drawn[index].column + u32::from(!drawn[index].rises);
        distribute(drawn, sorted, places, 2 * self.columns.lines.len(), watch, group)?;
        let mut start = 0;
        for (index, &end) in places.iter().enumerate() {
            let sides = &mut sorted[std::mem::replace(&mut start, end as usize)..end as usize];
            if sides.len() > 1 {
                sort_by_key(sides, watch, |side| side.rows[index % 2])?;
            }
        }
        Ok(())
    }

    /// Lists the sides at which the count leaves or reaches zero, when it starts from `count`.
    fn find_zeros(&mut self, count: i32, watch: &Watch) -> Fallible {
        self.sort_sides(watch)?;
        let Self { sorted, outline: Outline { sides: outline, .. }, coverage, .. } = self;
        coverage.reset(self.rows.lines.len(), count)?;
        outline.clear();
        for &Side { column, rows, rises } in sorted.iter() {
            watch.tick(1)?;
            coverage.add(rows, if rises { 1 } else { -1 }, &mut |rows| {
                match outline.last_mut() {
                    Some(last) if (last.column, last.rises, last.rows[1]) == (column, rises, rows[0]) => {
                        last.rows[1] = rows[1]
                    }
                    _ => outline.try_push(Side { column, rows, rises })?,
                }
                watch.tick(1)
            })?;
            require_outline(2 * outline.len())?;
        }
        Ok(())
    }
}
