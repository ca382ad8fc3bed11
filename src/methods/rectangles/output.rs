//! From the grid back to pieces.

use super::grid::{Block, Grid, LOW};
use super::slicer::{Cut, Sink, Slicer, most_slabs};
use crate::kernel::Point;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop, Watch, sort_by_key};

/// Makes the slabs the pieces, which must be as many as the lower bound. Points added before stay. Lists the
/// far ends of the cuts that are no chords.
pub(super) fn write_slabs(
    slicer: &mut Slicer,
    grid: &Grid,
    feet: &mut Vec<(u32, usize)>,
    out: &mut Pieces,
    watch: &Watch,
) -> Fallible {
    out.corners.refill(4 * most_slabs(grid), 0)?;
    out.added.make_room(2 * grid.sides.len())?;
    feet.reset(2 * grid.sides.len())?;
    let mut writer =
        Writer { grid, feet, corners: &mut out.corners, added: &mut out.added, first: out.first_added };
    let count = slicer.slice(grid, &mut writer, watch)?;
    if count != out.lower_bound {
        return Err(Stop::Internal);
    }
    out.corners.truncate(4 * count);
    out.ends.set_to((1..count as u32 + 1).map(|slabs| 4 * slabs))
}

/// Gives each block four points of its own, which a [`Welder`] can then share.
pub(super) fn write_blocks(
    blocks: impl Iterator<Item = Block>,
    grid: &Grid,
    out: &mut Pieces,
    watch: &Watch,
) -> Fallible {
    for [[left, floor], [right, roof]] in blocks {
        watch.tick(1)?;
        for (column, row) in [(left, floor), (right, floor), (right, roof), (left, roof)] {
            let corner = out.add_point(grid.point(column, row))?;
            out.corners.try_push(corner)?;
        }
        out.close_piece()?;
    }
    Ok(())
}

struct Writer<'a> {
    grid: &'a Grid,
    corners: &'a mut [u32],
    added: &'a mut Vec<Point>,
    first: u32,
    feet: &'a mut Vec<(u32, usize)>,
}

impl Sink for Writer<'_> {
    #[inline]
    fn junction(&mut self, column: u32, row: u32) -> u32 {
        self.added.push(self.grid.point(column, row));
        self.first + self.added.len() as u32 - 1
    }

    #[inline]
    fn corner(&mut self, slab: u32, corner: usize, point: u32, _place: [u32; 2]) {
        self.corners[4 * slab as usize + corner] = point;
    }

    #[inline]
    fn cut(&mut self, cut: Cut) {
        if !cut.is_chord() {
            let end = usize::from(cut.starts_at[LOW]);
            self.feet.push((cut.ends[end], end));
        }
    }
}

/// The scratch memory for giving one number to each place.
#[derive(Default)]
pub(crate) struct Welder {
    points: Vec<(u128, u32)>,
    numbers: Vec<u32>,
}

impl Welder {
    /// Replaces each added point that lies on a suspected vertex, or on an earlier added point, by that.
    pub fn weld(&mut self, context: Context, is_suspect: impl Fn(u32) -> bool, out: &mut Pieces) -> Fallible {
        let first = out.first_added;
        self.points.reset(out.added.len())?;
        for (point, number) in out.added.iter().zip(first..) {
            context.watch.tick(1)?;
            self.points.push((point.sort_key(), number));
        }
        sort_by_key(&mut self.points, context.watch, |&point| point)?;
        self.numbers.refill(out.added.len(), 0)?;
        for equals in self.points.chunk_by(|a, b| a.0 == b.0) {
            context.watch.tick(equals.len())?;
            equals.iter().for_each(|point| self.numbers[(point.1 - first) as usize] = equals[0].1);
        }
        for vertex in (0..first).filter(|&vertex| is_suspect(vertex)) {
            context.watch.tick(1)?;
            let key = context.boundary.point(vertex).sort_key();
            let later = &self.points[self.points.partition_point(|point| point.0 < key)..];
            for &(_, added) in later.iter().take_while(|point| point.0 == key) {
                self.numbers[(added - first) as usize] = vertex;
            }
        }
        let mut kept = 0;
        for index in 0..out.added.len() {
            self.numbers[index] = match self.numbers[index].checked_sub(first) {
                None => self.numbers[index],
                Some(earlier) if (earlier as usize) < index => self.numbers[earlier as usize],
                Some(_) => {
                    out.added[kept] = out.added[index];
                    kept += 1;
                    first + kept as u32 - 1
                }
            };
        }
        out.added.truncate(kept);
        for corner in out.corners.iter_mut().filter(|corner| **corner >= first) {
            *corner = self.numbers[(*corner - first) as usize];
        }
        context.watch.tick(out.ends.len())
    }
}
