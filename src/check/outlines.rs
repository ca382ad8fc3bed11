//! The checker's own copy of rings or pieces.

use crate::kernel::{Point, edges_of};
use crate::segments::{Segment, sort_by_ends};
use crate::support::{Fallible, Grow, Stop, Watch, sort_by_key};

/// Closed outlines in flat arrays. No point follows an equal one.
pub(super) struct Outlines {
    pub points: Vec<Point>,
    starts: Vec<usize>,
}

impl Outlines {
    pub fn read(outlines: impl IntoIterator<Item: AsRef<[Point]>>, watch: &Watch) -> Fallible<Self> {
        let (mut points, mut starts) = (Vec::new(), Vec::new());
        starts.try_push(0)?;
        for outline in outlines {
            let outline = outline.as_ref();
            watch.tick(outline.len() + 1)?;
            let start = points.len();
            points.try_extend(outline.chunk_by(|p, q| p == q).map(|run| run[0]))?;
            if points.len() > start + 1 && points.last() == points.get(start) {
                points.pop();
            }
            starts.try_push(points.len())?;
            // Edges are numbered and counted in 32 bits.
            if points.len() + starts.len() > 1 << 29 {
                return Err(Stop::OutOfMemory);
            }
        }
        Ok(Self { points, starts })
    }

    /// A copy with every point moved. Equal points may then follow each other.
    pub fn mapped(&self, change: impl Fn(Point) -> Point) -> Fallible<Self> {
        let mut points = Vec::new();
        points.try_extend(self.points.iter().copied().map(change))?;
        Ok(Self { points, starts: Vec::try_copy(&self.starts)? })
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, index: usize) -> &[Point] {
        &self.points[self.starts[index]..self.starts[index + 1]]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut [Point] {
        &mut self.points[self.starts[index]..self.starts[index + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Point]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// All edges, with both ends tagged by their outline. Those with the same ends come together.
    pub fn edges(&self, watch: &Watch) -> Fallible<Vec<Segment>> {
        let mut all = Vec::new();
        all.make_room(self.points.len())?;
        for (outline, index) in self.iter().zip(0..) {
            watch.tick(outline.len())?;
            all.extend(edges_of(outline).map(|ends| Segment::new(ends, [index; 2])));
        }
        sort_by_ends(&mut all, watch)?;
        Ok(all)
    }
}

/// A set of points.
pub(super) struct PointSet(Vec<u128>);

impl PointSet {
    pub fn new(points: &[Point], watch: &Watch) -> Fallible<Self> {
        let mut keys = Vec::new();
        keys.try_extend(points.iter().map(|point| point.sort_key()))?;
        sort_by_key(&mut keys, watch, |&key| key)?;
        keys.dedup();
        Ok(Self(keys))
    }

    pub fn contains(&self, point: Point) -> bool {
        self.0.binary_search(&point.sort_key()).is_ok()
    }
}
