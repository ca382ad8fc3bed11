//! From the caller's doubles to integers, and back.

use i_overlay::i_float::int::point::IntPoint;

use crate::kernel::{Point, SMALLEST_COORDINATE, ordered_bits};
use crate::region::Rings;
use crate::support::{Fallible, Grow, NONE, Watch, sort_by_key};

pub(super) type Node = IntPoint<i64>;

pub(super) struct Grid<'a> {
    points: &'a [Point],
    axes: [Axis; 2],
    /// The node and the index of each of the caller's points, in order.
    vertices: Vec<(Node, u32)>,
}

struct Axis {
    /// The caller's coordinates, in order.
    values: Vec<f64>,
    /// The spacing of doubles at the largest of them. Without it, the grid lines are the values themselves.
    step: Option<f64>,
}

impl<'a> Grid<'a> {
    /// Only the order of their coordinates matters to rectilinear rings, so those are never rounded.
    pub fn new(rings: Rings<'a>, is_rectilinear: bool, watch: &Watch) -> Fallible<Self> {
        let axis = |coordinate: fn(&Point) -> f64| {
            Axis::new(rings.all_points().iter().map(coordinate), is_rectilinear, watch)
        };
        let axes = [axis(|point| point.x)?, axis(|point| point.y)?];
        let mut grid = Self { points: rings.points, axes, vertices: Vec::new() };
        grid.vertices.make_room(rings.all_points().len())?;
        for (start, ring) in rings.iter() {
            for (&point, index) in ring.iter().zip(start as u32..) {
                watch.tick(1)?;
                grid.vertices.push((grid.snap(point), index));
            }
        }
        sort_by_key(&mut grid.vertices, watch, |&vertex| vertex)?;
        Ok(grid)
    }

    pub fn is_lossless(&self) -> bool {
        self.axes.iter().all(Axis::is_lossless)
    }

    pub fn snap(&self, point: Point) -> Node {
        Node::new(self.axes[0].snap(point.x), self.axes[1].snap(point.y))
    }

    /// Where a node lies, exactly.
    pub fn place(&self, node: Node) -> Point {
        Point::new(self.axes[0].place(node.x), self.axes[1].place(node.y))
    }

    /// A point that snaps to `node`, and its index if it is the caller's. A new point takes the caller's
    /// coordinates one by one, so that an edge along an axis stays so where it is crossed.
    pub fn restore(&self, node: Node) -> (Point, u32) {
        match self.vertices.get(self.vertices.partition_point(|&(other, _)| other < node)) {
            Some(&(other, index)) if other == node => (self.points[index as usize], index),
            _ => (Point::new(self.axes[0].restore(node.x), self.axes[1].restore(node.y)), NONE),
        }
    }
}

impl Axis {
    fn new(coordinates: impl Iterator<Item = f64>, by_rank: bool, watch: &Watch) -> Fallible<Self> {
        let mut values = Vec::new();
        values.try_extend(coordinates)?;
        sort_by_key(&mut values, watch, |&value| ordered_bits(value))?;
        values.dedup();
        let largest = values.iter().fold(0.0, |most, value| value.abs().max(most));
        // Every multiple of the step is then in range.
        let step = (largest - largest.next_down()).max(SMALLEST_COORDINATE);
        Ok(Self { values, step: (!by_rank).then_some(step) })
    }

    fn is_lossless(&self) -> bool {
        self.step.is_none() || self.values.iter().all(|&value| self.place(self.snap(value)) == value)
    }

    fn snap(&self, value: f64) -> i64 {
        match self.step {
            Some(step) => (value / step).round() as i64,
            None => self.values.partition_point(|&other| other < value) as i64,
        }
    }

    fn place(&self, line: i64) -> f64 {
        match self.step {
            Some(step) => line as f64 * step,
            None => self.values[line as usize],
        }
    }

    fn restore(&self, line: i64) -> f64 {
        let Some(step) = self.step else { return self.place(line) };
        let first = self.values.partition_point(|&value| (value / step).round() < line as f64);
        self.values.get(first).copied().filter(|&value| self.snap(value) == line).unwrap_or(self.place(line))
    }
}
