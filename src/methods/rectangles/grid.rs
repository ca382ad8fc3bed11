//! A rectilinear polygon as its vertical sides, on the grid of its own coordinates.

use crate::kernel::Point;
use crate::kernel::ranks::{Axis, FEW, Ranker};
use crate::region::Boundary;
use crate::support::{Fallible, Grow, Stop, Watch, distribute};

// The sort of a few sides packs three numbers below `FEW` into a key.
static_assertions::const_assert!(FEW * FEW * FEW <= 1 << 15);

/// The indices of a side's ends.
pub(super) const LOW: usize = 0;
pub(super) const HIGH: usize = 1;

/// A vertical stretch of the boundary, from one corner to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Side {
    pub column: u32,
    pub rows: [u32; 2],
    pub vertices: [u32; 2],
    /// Whether the region lies on its right. Otherwise the side closes it.
    pub opens: bool,
    pub is_reflex: [bool; 2],
}

/// The lower left and upper right place of a rectangle, each as column and row.
pub(super) type Block = [[u32; 2]; 2];

/// All that the rectangle methods know of a polygon. Nothing after it compares a double.
#[derive(Default)]
pub(super) struct Grid {
    /// From left to right, and upward within a column.
    pub sides: Vec<Side>,
    pub has_straight_vertices: bool,
    columns: Axis,
    rows: Axis,
    ranker: Ranker,
    /// The vertices that are not straight. Each pair is a side, in the boundary's direction.
    corners: Vec<u32>,
    /// Where each loop's sides end.
    loop_ends: Vec<u32>,
    unsorted: Vec<Side>,
    places: Vec<u32>,
}

impl Grid {
    /// With `MIRRORED`, x and y change places. The ranks of a coordinate are the same either way.
    pub fn load<const MIRRORED: bool>(&mut self, boundary: &Boundary, watch: &Watch) -> Fallible {
        let seen = |point: Point| if MIRRORED { Point::new(point.y, point.x) } else { point };
        self.find_corners(boundary, seen, watch)?;
        let tips = || self.corners.chunks_exact(2).map(|side| seen(boundary.point(side[1])));
        self.columns.values.set_to(tips().map(|tip| tip.x))?;
        self.rows.values.set_to(tips().map(|tip| tip.y))?;
        self.ranker.rank(&mut self.columns, watch)?;
        self.ranker.rank(&mut self.rows, watch)?;
        self.make_sides(MIRRORED, watch)?;
        self.sort_sides(watch)
    }

    /// Every row is below this.
    #[inline]
    pub fn row_count(&self) -> usize {
        self.rows.lines.len()
    }

    #[inline]
    pub fn point(&self, column: u32, row: u32) -> Point {
        Point::new(self.columns.lines[column as usize], self.rows.lines[row as usize])
    }

    /// The distance between two columns.
    #[inline]
    pub fn width(&self, left: u32, right: u32) -> f64 {
        self.columns.lines[right as usize] - self.columns.lines[left as usize]
    }

    /// The distance between two rows.
    #[inline]
    pub fn height(&self, low: u32, high: u32) -> f64 {
        self.rows.lines[high as usize] - self.rows.lines[low as usize]
    }

    /// The vertex at a side's end, given as twice the side plus `LOW` or `HIGH`.
    #[inline]
    pub fn vertex_at(&self, end: u32) -> u32 {
        self.sides[end as usize / 2].vertices[end as usize % 2]
    }

    /// Takes the vertical cut from each reflex corner of which `is_served` holds.
    pub fn spare(&mut self, is_served: impl Fn(u32) -> bool) {
        for side in &mut self.sides {
            side.is_reflex = [LOW, HIGH].map(|end| side.is_reflex[end] && !is_served(side.vertices[end]));
        }
    }

    pub fn reflex_count(&self) -> usize {
        let ends = |side: &Side| usize::from(side.is_reflex[LOW]) + usize::from(side.is_reflex[HIGH]);
        self.sides.iter().map(ends).sum()
    }

    /// A lower bound for covers: a convex corner of the polygon is the same corner of some rectangle.
    pub fn most_alike_corners(&self) -> usize {
        let mut counts = [[0; 2]; 2];
        for side in &self.sides {
            for end in [LOW, HIGH] {
                counts[usize::from(side.opens)][end] += usize::from(!side.is_reflex[end]);
            }
        }
        counts.into_iter().flatten().fold(1, usize::max)
    }

    fn find_corners(
        &mut self,
        boundary: &Boundary,
        seen: impl Fn(Point) -> Point,
        watch: &Watch,
    ) -> Fallible {
        self.corners.refill(boundary.len(), 0)?;
        self.loop_ends.reset(boundary.loop_ends.len())?;
        let mut count = 0;
        for (vertices, points) in boundary.loops().zip(boundary.rings()) {
            let (first, first_vertex, mut from) = (count, vertices.start, seen(points[0]));
            let mut was_vertical = seen(points[points.len() - 1]).x == from.x;
            let starts_within_side = was_vertical;
            for (vertex, &to) in vertices.zip(points[1..].iter().chain(points)) {
                let to = seen(to);
                let is_vertical = from.x == to.x;
                if is_vertical == (from.y == to.y) {
                    return Err(Stop::Slanted(vertex));
                }
                self.corners[count] = vertex;
                count += usize::from(is_vertical != was_vertical);
                (from, was_vertical) = (to, is_vertical);
            }
            // Only a loop that has not been validated can run to and fro on one line.
            if count == first {
                return Err(Stop::Slanted(first_vertex));
            }
            if starts_within_side {
                let corner = self.corners[first];
                self.corners.copy_within(first + 1..count, first);
                self.corners[count - 1] = corner;
            }
            self.loop_ends.push(count as u32 / 2);
            watch.tick(points.len())?;
        }
        self.has_straight_vertices = count < boundary.len();
        self.corners.truncate(count);
        Ok(())
    }

    fn make_sides(&mut self, is_mirrored: bool, watch: &Watch) -> Fallible {
        self.sides.reset(self.corners.len() / 2)?;
        let mut start = 0;
        for end in self.loop_ends.iter().map(|&end| end as usize) {
            let (columns, rows) = (&self.columns.ranks[start..end], &self.rows.ranks[start..end]);
            let corners = &self.corners[2 * start..2 * end];
            let (mut before, mut from) = (columns[end - start - 1], rows[end - start - 1]);
            self.sides.extend((0..end - start).map(|index| {
                let (column, to) = (columns[index], rows[index]);
                let after = columns[if index + 1 == columns.len() { 0 } else { index + 1 }];
                let falls = to < from;
                let opens = falls != is_mirrored;
                let is_reflex = [before, after].map(|neighbour| (neighbour < column) == opens);
                let (low, high) = (usize::from(falls), usize::from(!falls));
                let side = Side {
                    column,
                    rows: [from.min(to), from.max(to)],
                    vertices: [corners[2 * index + low], corners[2 * index + high]],
                    opens,
                    is_reflex: [is_reflex[low], is_reflex[high]],
                };
                (before, from) = (column, to);
                side
            }));
            watch.tick(end - start)?;
            start = end;
        }
        Ok(())
    }

    fn sort_sides(&mut self, watch: &Watch) -> Fallible {
        let Self { sides, unsorted, places, columns, rows, .. } = self;
        if sides.len() <= FEW {
            let mut keys = [i16::MAX; FEW];
            for ((key, side), index) in keys.iter_mut().zip(sides.iter()).zip(0..) {
                *key = ((side.column * FEW as u32 + side.rows[LOW]) * FEW as u32 + index) as i16;
            }
            unsorted.refill(sides.len(), Side::default())?;
            for (key, side) in keys.iter().zip(sides.iter()) {
                unsorted[keys.iter().map(|other| i16::from(other < key)).sum::<i16>() as usize] = *side;
            }
            std::mem::swap(sides, unsorted);
            return Ok(());
        }
        distribute(sides, unsorted, places, rows.lines.len(), watch, |side| sides[side].rows[LOW])?;
        distribute(unsorted, sides, places, columns.lines.len(), watch, |side| unsorted[side].column)
    }
}
