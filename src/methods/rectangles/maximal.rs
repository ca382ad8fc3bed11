//! Every maximal rectangle, in O(log n) time for each side and each rectangle.
//!
//! A sweep keeps, for each stretch of rows within the region, the wall that it sees to its left. From any stretch, the
//! rectangles that cannot grow left, up or down form a chain, each higher and shorter than the last:
//!
//! ```text
//!          +--------|
//!    +-----|--------|      A side that closes the region stops those that it meets,
//!  +-|-----|--------|#     and they are maximal.
//!  +-|-----|--------|#
//!    +-----+--------|
//! ```

use super::grid::{Block, Grid, Side};
use crate::support::{Fallible, Grow, NONE, Rows, Stop, Watch};

/// The wall of the rows outside the region, which stops every rectangle.
const OUTSIDE: u32 = NONE;

#[derive(Default)]
pub(super) struct Maximal {
    /// The rows at which a stretch starts, and for each the row at which the next one does.
    starts: Rows,
    ends: Vec<u32>,
    walls: Walls,
    blocks: Vec<Block>,
}

impl Maximal {
    /// Fails once there are over `most`.
    pub fn list(&mut self, grid: &Grid, most: u32, watch: &Watch) -> Fallible<&[Block]> {
        // Rows count from 1 here, so that there is an outside below them all.
        let count = grid.row_count() + 1;
        self.starts.reset(count)?;
        self.starts.toggle(0);
        self.ends.refill(count, count as u32)?;
        self.walls.reset(count)?;
        self.walls.set(0, OUTSIDE);
        self.blocks.clear();
        let rows_of = |side: &Side| side.rows.map(|row| row + 1);
        for column in grid.sides.chunk_by(|a, b| a.column == b.column) {
            let mut listed_to = 0;
            for side in column.iter().filter(|side| !side.opens) {
                let [low, high] = rows_of(side);
                let mut stretch = self.starts.last_up_to(low).unwrap_or(0);
                while stretch < high {
                    self.list_chain(stretch, listed_to, side.column, most, watch)?;
                    (listed_to, stretch) = (stretch + 1, self.ends[stretch as usize]);
                }
            }
            for side in column {
                watch.tick(1)?;
                self.paint(rows_of(side), if side.opens { side.column + 1 } else { OUTSIDE });
            }
        }
        Ok(&self.blocks)
    }

    /// Lists the rectangles over a stretch, but for those that hold a stretch before `listed_to`.
    fn list_chain(&mut self, stretch: u32, listed_to: u32, right: u32, most: u32, watch: &Watch) -> Fallible {
        let (mut wall, mut below, mut above) = (self.walls.at(stretch), stretch, stretch);
        while wall != OUTSIDE {
            watch.tick(1)?;
            below = self.walls.nearer::<false>(below, wall);
            above = self.walls.nearer::<true>(above, wall);
            let floor = self.ends[below as usize];
            if floor < listed_to {
                break;
            } else if self.blocks.len() >= most as usize {
                return Err(Stop::TooManyRectangles { most });
            }
            self.blocks.try_push([[wall - 1, floor - 1], [right, above - 1]])?;
            wall = self.walls.at(below).min(self.walls.at(above));
        }
        Ok(())
    }

    fn paint(&mut self, [low, high]: [u32; 2], wall: u32) {
        for row in [low, high] {
            let start = self.starts.last_up_to(row).unwrap_or(0);
            if start < row {
                self.starts.toggle(row);
                self.ends[row as usize] = std::mem::replace(&mut self.ends[start as usize], row);
                self.walls.set(row, self.walls.at(start));
            }
        }
        let mut covered = std::mem::replace(&mut self.ends[low as usize], high);
        while covered < high {
            self.starts.toggle(covered);
            self.walls.set(covered, 0);
            covered = self.ends[covered as usize];
        }
        self.walls.set(low, wall);
    }
}

/// One more than the column of the wall, at the first row of each stretch, and 0 elsewhere: a tree of maxima.
#[derive(Default)]
struct Walls(Vec<u32>);

impl Walls {
    fn reset(&mut self, rows: usize) -> Fallible {
        self.0.refill(2 * rows.next_power_of_two(), 0)
    }

    fn at(&self, row: u32) -> u32 {
        self.0[self.0.len() / 2 + row as usize]
    }

    fn set(&mut self, row: u32, wall: u32) {
        let mut node = self.0.len() / 2 + row as usize;
        self.0[node] = wall;
        while node > 1 {
            node /= 2;
            self.0[node] = self.0[2 * node].max(self.0[2 * node + 1]);
        }
    }

    /// The first stretch from `row` on, up or down, whose wall lies right of `wall`. The outside is one.
    fn nearer<const UP: bool>(&self, row: u32, wall: u32) -> u32 {
        let (leaves, far) = (self.0.len() / 2, usize::from(UP));
        let mut node = leaves + row as usize;
        while self.0[node] <= wall {
            while node % 2 == far {
                node /= 2;
            }
            node ^= 1;
        }
        while node < leaves {
            let near = 2 * node + 1 - far;
            node = if self.0[near] > wall { near } else { near ^ 1 };
        }
        (node - leaves) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::{Point, Scan};
    use crate::methods::rectangles::{Rectangles, most_maximal};
    use crate::support::Random;
    use crate::testing::{Sample, piece_points};

    /// Tries every rectangle of the grid.
    fn by_brute_force(sample: &Sample, size: i32) -> Vec<[i32; 4]> {
        let is_hole =
            |x: i32, y: i32| sample.0[1..].iter().any(|hole| hole[0] == Point::new(x.into(), y.into()));
        let is_free = |x, y| (0..size).contains(&x) && (0..size).contains(&y) && !is_hole(x, y);
        let fits = |[a, b, c, d]: [i32; 4]| (a..c).all(|x| (b..d).all(|y| is_free(x, y)));
        let can_grow = |[a, b, c, d]: [i32; 4]| {
            [[a - 1, b, c, d], [a, b - 1, c, d], [a, b, c + 1, d], [a, b, c, d + 1]].into_iter().any(fits)
        };
        let all = (0..size.pow(4)).map(|code| [3, 2, 1, 0].map(|place| code / size.pow(place) % size));
        let proper = all.filter(|[a, b, c, d]| a <= c && b <= d).map(|[a, b, c, d]| [a, b, c + 1, d + 1]);
        proper.filter(|&block| fits(block) && !can_grow(block)).collect()
    }

    #[test]
    fn lists_each_maximal_rectangle_once() {
        let (mut random, mut rectangles) = (Random::new(1), Rectangles::default());
        for round in 0..1500 {
            let size = 2 + round % 8;
            let sample = Sample::bitmap(&mut random, size, 5 + round % 50, false);
            let mut found = sample.with_job(Scan::X, |job, out| {
                rectangles.maximal(job, out).unwrap();
                let corners =
                    |piece: &Vec<Point>| [piece[0].x, piece[0].y, piece[2].x, piece[2].y].map(|v| v as i32);
                piece_points(job, out).iter().map(corners).collect::<Vec<_>>()
            });
            found.sort_unstable();
            assert_eq!(found, by_brute_force(&sample, size as i32), "{sample}");
        }
    }

    #[test]
    fn one_rectangle_past_the_limit_is_refused() {
        assert_eq!([100, 1 << 21].map(most_maximal), [1 << 24, 1 << 25]);
        Sample::parse("0 0, 3 0, 3 3, 0 3 | 1 1, 2 1, 2 2, 1 2").with_job(Scan::X, |job, _| {
            let (mut grid, mut maximal) = (Grid::default(), Maximal::default());
            grid.load::<false>(job.boundary, job.watch).unwrap();
            let mut count = |most| maximal.list(&grid, most, job.watch).map(<[Block]>::len);
            assert_eq!([count(4), count(3)], [Ok(4), Err(Stop::TooManyRectangles { most: 3 })]);
        });
    }
}
