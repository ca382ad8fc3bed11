//! Cuts the polygon into slabs, by a vertical cut from every reflex corner.

use super::grid::{Block, Grid, HIGH, LOW, Side};
use crate::support::{Fallible, Grow, NONE, Rows, Stop, Watch};

/// A slab's corners, counter-clockwise.
pub(super) const LOWER_LEFT: usize = 0;
pub(super) const LOWER_RIGHT: usize = 1;
pub(super) const UPPER_RIGHT: usize = 2;
pub(super) const UPPER_LEFT: usize = 3;

/// A vertical cut, and the slabs beside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub slabs: [u32; 2],
    /// The points at its foot and head.
    pub ends: [u32; 2],
    /// Which of them are reflex corners that it starts from. A chord has two.
    pub starts_at: [bool; 2],
}

impl Cut {
    pub fn is_chord(&self) -> bool {
        self.starts_at == [true; 2]
    }

    /// A vertex that it starts from.
    pub fn vertex(&self) -> u32 {
        self.ends[usize::from(self.starts_at[HIGH])]
    }
}

/// Receives the slabs. They are numbered in the order of their lower left corners.
pub(super) trait Sink {
    /// Numbers a point where a cut ends and no side does.
    fn junction(&mut self, column: u32, row: u32) -> u32;

    fn corner(&mut self, slab: u32, corner: usize, point: u32, place: [u32; 2]);

    fn cut(&mut self, cut: Cut);
}

/// The scratch memory of slicing.
#[derive(Default)]
pub(super) struct Slicer {
    /// The rows of the floors that the sweep line crosses.
    floors: Rows,
    /// The slab that stands on each of those floors.
    slabs: Vec<Slab>,
}

#[derive(Clone, Copy, Default)]
struct Slab {
    number: u32,
    roof: u32,
}

impl Slicer {
    /// Returns the number of slabs.
    #[inline]
    pub fn slice(&mut self, grid: &Grid, sink: &mut impl Sink, watch: &Watch) -> Fallible<usize> {
        self.floors.reset(grid.row_count())?;
        self.slabs.refill(grid.row_count(), Slab::default())?;
        let mut border = Border {
            floors: &mut self.floors,
            slabs: &mut self.slabs,
            sink,
            column: NONE,
            left: Slab::default(),
            right_floor: 0,
            count: 0,
            top: ([NONE; 2], NONE),
        };
        let nowhere = Side { column: NONE, ..Side::default() };
        let mut is_joined = false;
        for (index, side) in grid.sides.iter().enumerate() {
            watch.tick(1)?;
            border.column = side.column;
            if side.is_reflex[LOW] & !is_joined {
                border.cut_down(side)?;
            }
            border.climb(side);
            is_joined =
                side.is_reflex[HIGH] && border.cut_up(side, grid.sides.get(index + 1).unwrap_or(&nowhere));
        }
        Ok(border.count as usize)
    }
}

/// Sides and the cuts between them join into a border. Going up it, the slab on either hand is finished, and the
/// next one begun, wherever a horizontal edge leaves on that hand.
struct Border<'a, S> {
    floors: &'a mut Rows,
    slabs: &'a mut [Slab],
    sink: &'a mut S,
    column: u32,
    left: Slab,
    right_floor: u32,
    /// The slabs begun so far. The last is the one on the right.
    count: u32,
    /// The place and number of the last border's top, which the next may stand on.
    top: ([u32; 2], u32),
}

impl<S: Sink> Border<'_, S> {
    #[inline(always)]
    fn cut_down(&mut self, side: &Side) -> Fallible {
        let floor = self.floors.last_up_to(side.rows[LOW].wrapping_sub(1)).ok_or(Stop::Internal)?;
        let is_known = self.top.0 == [self.column, floor];
        let foot = if is_known { self.top.1 } else { self.sink.junction(self.column, floor) };
        self.begin_left(floor, foot);
        self.begin_right(floor, foot);
        self.report_cut([foot, side.vertices[LOW]], [false, true]);
        Ok(())
    }

    #[inline(always)]
    fn climb(&mut self, side: &Side) {
        let ([low, high], [foot, head]) = (side.rows, side.vertices);
        match (side.opens, side.is_reflex[LOW]) {
            (true, false) => self.begin_right(low, foot),
            (true, true) => self.finish_left(low, foot),
            (false, false) => self.begin_left(low, foot),
            (false, true) => self.finish_right(low, foot),
        }
        match (side.opens, side.is_reflex[HIGH]) {
            (true, false) => self.finish_right(high, head),
            (true, true) => self.begin_left(high, head),
            (false, false) => self.finish_left(high, head),
            (false, true) => self.begin_right(high, head),
        }
        self.floors.toggle_if(!side.is_reflex[LOW], low);
        self.floors.toggle_if(side.is_reflex[HIGH], high);
        self.top = ([self.column, high], head);
    }

    /// Returns whether the cut is a chord, which joins the next side to this border.
    #[inline(always)]
    fn cut_up(&mut self, side: &Side, next: &Side) -> bool {
        let roof = self.left.roof;
        let meets_next = (next.column == self.column) & (next.rows[LOW] <= roof);
        let is_chord = meets_next & next.is_reflex[LOW];
        let head = if meets_next { next.vertices[LOW] } else { self.sink.junction(self.column, roof) };
        self.report_cut([side.vertices[HIGH], head], [true, is_chord]);
        if !is_chord {
            self.finish_left(roof, head);
            self.finish_right(roof, head);
            self.top = ([self.column, roof], head);
        }
        is_chord
    }

    #[inline(always)]
    fn report_cut(&mut self, ends: [u32; 2], starts_at: [bool; 2]) {
        self.sink.cut(Cut { slabs: [self.left.number, self.count - 1], ends, starts_at });
    }

    #[inline(always)]
    fn begin_left(&mut self, row: u32, point: u32) {
        self.left = self.slabs[row as usize];
        self.sink.corner(self.left.number, LOWER_RIGHT, point, [self.column, row]);
    }

    #[inline(always)]
    fn finish_left(&mut self, row: u32, point: u32) {
        self.sink.corner(self.left.number, UPPER_RIGHT, point, [self.column, row]);
    }

    #[inline(always)]
    fn begin_right(&mut self, row: u32, point: u32) {
        self.sink.corner(self.count, LOWER_LEFT, point, [self.column, row]);
        self.right_floor = row;
        self.count += 1;
    }

    #[inline(always)]
    fn finish_right(&mut self, row: u32, point: u32) {
        self.slabs[self.right_floor as usize] = Slab { number: self.count - 1, roof: row };
        self.sink.corner(self.count - 1, UPPER_LEFT, point, [self.column, row]);
    }
}

/// The slabs as blocks of the grid, with the cuts between them.
#[derive(Default)]
pub(super) struct Slabs {
    pub blocks: Vec<Block>,
    /// From left to right, and upward within a column.
    pub cuts: Vec<Cut>,
}

impl Slabs {
    pub fn load(&mut self, slicer: &mut Slicer, grid: &Grid, watch: &Watch) -> Fallible {
        self.blocks.refill(most_slabs(grid), [[0; 2]; 2])?;
        self.cuts.reset(2 * grid.sides.len())?;
        let count = slicer.slice(grid, self, watch)?;
        self.blocks.truncate(count);
        Ok(())
    }

    /// The rows of a cut's foot and head.
    pub fn rows_of(&self, cut: &Cut) -> [u32; 2] {
        let [left, right] = cut.slabs.map(|slab| self.blocks[slab as usize]);
        [left[0][1].max(right[0][1]), left[1][1].min(right[1][1])]
    }
}

impl Sink for Slabs {
    fn junction(&mut self, _column: u32, _row: u32) -> u32 {
        NONE
    }

    #[inline]
    fn corner(&mut self, slab: u32, corner: usize, _point: u32, place: [u32; 2]) {
        if corner == LOWER_LEFT || corner == UPPER_RIGHT {
            self.blocks[slab as usize][corner / 2] = place;
        }
    }

    #[inline]
    fn cut(&mut self, cut: Cut) {
        self.cuts.push(cut);
    }
}

/// A side begins at most two slabs.
pub(super) fn most_slabs(grid: &Grid) -> usize {
    2 * grid.sides.len()
}
