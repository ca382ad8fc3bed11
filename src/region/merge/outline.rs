//! From the vertical sides of a rectilinear region to its loops and parts.
//!
//! The horizontal edges join the ends of the sides in each row, two by two.

use crate::kernel::Point;
use crate::region::boundary::Loops;
use crate::support::{Fallible, Grow, NONE, Rows, Watch, sort_by_key};

/// A vertical edge, on the ranks of the coordinates.
#[derive(Clone, Copy, Default)]
pub(super) struct Side {
    pub column: u32,
    pub rows: [u32; 2],
    /// Whether more is covered on its right than on its left.
    pub rises: bool,
}

/// A corner is twice its side, plus 1 at the upper end.
#[derive(Default)]
pub(super) struct Outline {
    /// From left to right. Within a column each kind comes together, and upward.
    pub sides: Vec<Side>,
    /// The vertices that are drawn straight, as column and row. The second list has the two exchanged.
    pub straight: [Vec<[u32; 2]>; 2],
    /// The rows of the horizontal edges that the sweep is passing.
    edges: Rows,
    /// For each row, the corner that waits for its partner, and the last corner.
    waiting: Vec<[u32; 2]>,
    links: Vec<Link>,
    /// The sides of each two corners that share a point.
    pinches: Vec<[u32; 2]>,
    /// For each loop, the loop that is its part's shell, and itself; in the end sorted.
    shells: Vec<[u32; 2]>,
    /// For each shell, whether a loop of its part touches itself.
    is_tied: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Link {
    /// The corner at the other end of the horizontal edge from each end.
    partners: [u32; 2],
    /// If it may be the front of a hole, a side from which the floor below it starts.
    floor: u32,
    /// The loop, once it is traced.
    ring: u32,
    /// Whether a straight vertex may lie on it, or on a horizontal edge from it.
    is_dotted: bool,
}

impl Outline {
    /// Writes the loops, with the region on their left. `lines` has the coordinate of each column and of each row.
    pub fn trace(&mut self, lines: [&[f64]; 2], out: &mut Loops, watch: &Watch) -> Fallible {
        self.sort_straight(watch)?;
        self.pair_corners(lines[1].len(), watch)?;
        let Self { sides, straight, links, shells, is_tied, .. } = self;
        out.points.make_room(2 * (sides.len() + straight[0].len()))?;
        shells.clear();
        let place = |corner: u32| {
            [sides[corner as usize / 2].column, sides[corner as usize / 2].rows[corner as usize % 2]]
        };
        let point = |[column, row]: [u32; 2]| Point::new(lines[0][column as usize], lines[1][row as usize]);
        for (first, side) in sides.iter().enumerate() {
            if links[first].ring != NONE {
                continue;
            }
            // This is the leftmost side of its loop. A shell has the region on its right there, and runs down.
            let ring = shells.len() as u32;
            let shell =
                if side.rises { ring } else { shells[links[links[first].floor as usize].ring as usize][0] };
            shells.try_push([shell, ring])?;
            let mut entry = 2 * first as u32 + u32::from(side.rises);
            while let link @ Link { ring: NONE, .. } = &mut links[entry as usize / 2] {
                watch.tick(1)?;
                let (exit, next) = (entry ^ 1, link.partners[1 - entry as usize % 2]);
                link.ring = ring;
                if link.is_dotted | links[next as usize / 2].is_dotted {
                    push_edge(&straight[0], 0, [place(entry), place(exit)], point, &mut out.points);
                    push_edge(&straight[1], 1, [place(exit), place(next)], point, &mut out.points);
                } else {
                    out.points.extend([point(place(entry)), point(place(exit))]);
                }
                entry = next;
            }
            out.close_ring()?;
        }
        is_tied.refill(shells.len(), false)?;
        for [one, other] in self.pinches.iter().map(|sides| sides.map(|side| links[side as usize].ring)) {
            is_tied[shells[one as usize][0] as usize] |= one == other;
        }
        sort_by_key(shells, watch, |&entry| entry)
    }

    /// The loops of each part, the shell first, and whether one of them touches itself.
    pub fn parts(&self) -> impl Iterator<Item = (impl Iterator<Item = usize>, bool)> {
        let parts = self.shells.chunk_by(|a, b| a[0] == b[0]);
        parts.map(|part| (part.iter().map(|&[_, ring]| ring as usize), self.is_tied[part[0][0] as usize]))
    }

    /// Where two corners share a point, the side that closes the region goes first. That keeps each wedge to itself.
    fn pair_corners(&mut self, rows: usize, watch: &Watch) -> Fallible {
        let Self { sides, straight, edges, waiting, links, pinches, .. } = self;
        edges.reset(rows)?;
        waiting.refill(rows, [NONE; 2])?;
        watch.refill(
            links,
            sides.len(),
            Link { partners: [NONE; 2], floor: NONE, ring: NONE, is_dotted: false },
        )?;
        pinches.clear();
        let (mut first, mut ahead) = (0, straight[0].as_slice());
        for column in sides.chunk_by(|a, b| a.column == b.column) {
            let passed;
            (passed, ahead) =
                ahead.split_at(ahead.iter().take_while(|place| place[0] <= column[0].column).count());
            for &[_, row] in passed.iter().filter(|place| edges.contains(place[1])) {
                links[waiting[row as usize][0] as usize / 2].is_dotted = true;
            }
            let turn = if column[0].rises { column.partition_point(|side| side.rises) } else { 0 };
            for index in (first + turn..first + column.len()).chain(first..first + turn) {
                watch.tick(1)?;
                let side = sides[index];
                let above = passed.partition_point(|&place| place <= [side.column, side.rows[0]]);
                links[index].is_dotted = passed.get(above).is_some_and(|place| place[1] < side.rows[1]);
                if !side.rises && !edges.contains(side.rows[0]) {
                    links[index].floor =
                        edges.last_up_to(side.rows[0]).map_or(NONE, |row| waiting[row as usize][0] / 2);
                }
                for (end, row) in side.rows.into_iter().enumerate() {
                    let (corner, [other, last]) = ((2 * index + end) as u32, waiting[row as usize]);
                    if last != NONE && last as usize / 2 >= first {
                        pinches.try_push([last / 2, index as u32])?;
                    }
                    // Without a partner the corner stands in for one, which spares a branch that cannot be predicted.
                    let partner = if other == NONE { corner } else { other };
                    links[index].partners[end] = partner;
                    links[partner as usize / 2].partners[partner as usize % 2] = corner;
                    waiting[row as usize] = [if other == NONE { corner } else { NONE }, corner];
                    edges.toggle(row);
                }
            }
            first += column.len();
        }
        Ok(())
    }

    fn sort_straight(&mut self, watch: &Watch) -> Fallible {
        let [by_x, by_y] = &mut self.straight;
        sort_by_key(by_x, watch, |&place| place)?;
        by_x.dedup();
        by_y.set_to(by_x.iter().map(|&[column, row]| [row, column]))?;
        sort_by_key(by_y, watch, |&place| place)
    }
}

/// Pushes the start of an edge, and the straight vertices inside it. The rank on `axis` is constant along it.
fn push_edge(
    sorted: &[[u32; 2]],
    axis: usize,
    ends: [[u32; 2]; 2],
    point: impl Fn([u32; 2]) -> Point,
    out: &mut Vec<Point>,
) {
    out.push(point(ends[0]));
    let seen = |place: [u32; 2]| [place[axis], place[1 - axis]];
    let (from, to, first) = (seen(ends[0]), seen(ends[1]), out.len());
    let above = &sorted[sorted.partition_point(|&place| place <= from.min(to))..];
    out.extend(above.iter().take_while(|&&place| place < from.max(to)).map(|&place| point(seen(place))));
    if to < from {
        out[first..].reverse();
    }
}
