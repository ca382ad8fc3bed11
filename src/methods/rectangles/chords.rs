//! Chords: the axis-parallel segments inside the polygon that join two reflex corners.

use super::grid::{Grid, HIGH, LOW, Side};
use crate::graph::Lists;
use crate::support::{Fallible, Grow, NONE, Rows, Watch};

/// A closed segment of one row or one column.
#[derive(Clone, Copy, Debug)]
pub(super) struct GridSegment {
    pub line: u32,
    pub span: [u32; 2],
}

/// The chords of a grid. Each one that is drawn saves a rectangle, unless it meets another.
#[derive(Default)]
pub(super) struct Chords {
    /// By their right ends.
    pub horizontal: Vec<GridSegment>,
    /// The left and right corner of each horizontal chord, as twice the side plus `LOW` or `HIGH`.
    pub ends: Vec<[u32; 2]>,
    /// From left to right.
    pub vertical: Vec<GridSegment>,
    /// The rows where a ray from a reflex corner is under way.
    rays: Rows,
    /// The last corner in each row, and its column.
    origins: Vec<[u32; 2]>,
    /// The rows of the horizontal edges.
    edges: Rows,
}

impl Chords {
    /// With `PROVE`, the sweep also tests that the loops bound a region and nowhere touch, overlap or cross,
    /// and returns false if they do not. Each must be wound as `Boundary::load` leaves it. That spares the
    /// general sweep, with which `rectangles-min` takes 1.5 times the instructions on standard cells.
    pub fn find<const PROVE: bool>(&mut self, grid: &Grid, watch: &Watch) -> Fallible<bool> {
        let Self { horizontal, ends, vertical, rays, origins, edges } = self;
        let sides = &grid.sides[..];
        horizontal.reset(sides.len())?;
        ends.reset(sides.len())?;
        vertical.reset(sides.len())?;
        rays.reset(grid.row_count())?;
        edges.reset(grid.row_count())?;
        origins.refill(grid.row_count(), [NONE; 2])?;
        let mut below = &Side { column: NONE, ..Side::default() };
        for (side, index) in sides.iter().zip(0..) {
            watch.tick(1)?;
            let [low, high] = side.rows;
            if PROVE && !fits(side, below, edges, |row| is_floor(sides, origins[row as usize][0])) {
                return Ok(false);
            }
            if (below.column == side.column) & below.is_reflex[HIGH] & side.is_reflex[LOW]
                && !edges.has_between(below.rows[HIGH], low)
            {
                vertical.push(GridSegment { line: side.column, span: [below.rows[HIGH], low] });
            }
            for end in [LOW, HIGH] {
                let (row, corner) = (side.rows[end], 2 * index + end as u32);
                let [origin, start] = std::mem::replace(&mut origins[row as usize], [corner, side.column]);
                if side.opens {
                    rays.toggle_if(side.is_reflex[end], row);
                } else if rays.contains(row) {
                    horizontal.push(GridSegment { line: row, span: [start, side.column] });
                    ends.push([origin, corner]);
                }
                edges.toggle(row);
            }
            if !side.opens {
                rays.remove_range(low, high);
            }
            below = side;
        }
        Ok(true)
    }
}

/// Whether a side meets no edge but its own two, and stands within the region if it may be the front of a hole.
#[inline(always)]
fn fits(side: &Side, below: &Side, edges: &mut Rows, is_floor: impl Fn(u32) -> bool) -> bool {
    let [low, high] = side.rows;
    let is_as_expected = |end: usize| edges.contains(side.rows[end]) == (side.is_reflex[end] == side.opens);
    let is_apart = (below.column != side.column) | (below.rows[HIGH] < low);
    let splits = !side.opens & side.is_reflex[LOW] & side.is_reflex[HIGH];
    (is_apart & is_as_expected(LOW) & is_as_expected(HIGH) & !edges.has_between(low, high))
        && (!splits || edges.last_up_to(low).is_some_and(is_floor))
}

/// Whether the region lies above the edge that leaves this end of a side to the right.
fn is_floor(sides: &[Side], end: u32) -> bool {
    sides[end as usize / 2].opens == (end as usize % 2 == LOW)
}

/// The scratch memory for listing which segments meet.
#[derive(Default)]
pub(super) struct Crossings {
    rows: Rows,
    /// The left end and the number of the last segment that the sweep met in each row.
    occupants: Vec<[u32; 2]>,
    met: Vec<u32>,
}

impl Crossings {
    /// Lists the horizontal segments that each vertical one meets, upward, from the last vertical one to the
    /// first. Gives up, and returns false, once there are over `most`.
    ///
    /// Both kinds are ordered as in [`Chords`], and no two horizontal ones meet.
    pub fn list(
        &mut self,
        [horizontal, vertical]: [&[GridSegment]; 2],
        row_count: usize,
        most: usize,
        out: &mut Lists,
        watch: &Watch,
    ) -> Fallible<bool> {
        self.rows.reset(row_count)?;
        self.occupants.refill(row_count, [0; 2])?;
        self.met.refill(row_count, 0)?;
        out.clear();
        let mut waiting = horizontal.len();
        for &GridSegment { line: column, span: [low, high] } in vertical.iter().rev() {
            while waiting > 0 && horizontal[waiting - 1].span[1] >= column {
                waiting -= 1;
                let row = horizontal[waiting].line;
                self.rows.toggle_if(!self.rows.contains(row), row);
                self.occupants[row as usize] = [horizontal[waiting].span[0], waiting as u32];
            }
            let (met, occupants, mut count) = (&mut self.met[..], &self.occupants[..], 0);
            self.rows.retain_range(low, high, |row| {
                let [start, segment] = occupants[row as usize];
                met[count] = segment;
                count += usize::from(start <= column);
                start <= column
            });
            out.items.try_extend(met[..count].iter().copied())?;
            out.close()?;
            watch.tick(1 + count / 8)?;
            if out.items.len() > most.min(NONE as usize / 2) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
