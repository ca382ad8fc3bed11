//! Groups the shapes whose boxes meet.
//!
//! A sweep along x keeps a skyline: for each row, the box so far that reaches farthest right. A new box that meets
//! any earlier one in a row also meets that one, and so do the two.

use super::shapes::Shape;
use crate::graph::DisjointSets;
use crate::kernel::ranks::{Axis, Ranker};
use crate::support::{Fallible, Grow, NONE, Rows, Watch, distribute};

/// When a box passes behind more stretches than this, they become one. That keeps the sweep near-linear where
/// bars cross. It can draw further shapes into a cluster, which changes no region.
const MOST_PASSED: usize = 16;

#[derive(Default)]
pub(super) struct Clusters {
    rows: Axis,
    ranker: Ranker,
    /// The rows at which a stretch of the skyline starts, and the stretch that starts at each.
    starts: Rows,
    skyline: Vec<Stretch>,
    sets: DisjointSets,
    ends: Vec<u32>,
    grouped: Vec<Shape>,
}

#[derive(Clone, Copy)]
struct Stretch {
    /// The row after its last.
    end: u32,
    /// The index of a shape.
    owner: u32,
    reach: f64,
}

impl Clusters {
    /// The clusters, from left to right. The shapes must be ordered by their boxes.
    pub fn find(&mut self, shapes: &[Shape], watch: &Watch) -> Fallible<impl Iterator<Item = &[Shape]>> {
        self.rows.values.reset(2 * shapes.len())?;
        watch.in_strides(shapes.len(), |range| {
            shapes[range].iter().for_each(|shape| self.rows.values.extend([shape.low.y, shape.high.y]));
        })?;
        self.ranker.rank(&mut self.rows, watch)?;

        let count = self.rows.lines.len();
        watch.refill(
            &mut self.skyline,
            count + 1,
            Stretch { end: count as u32, owner: NONE, reach: f64::NEG_INFINITY },
        )?;
        self.starts.reset(count)?;
        self.starts.toggle(0);
        self.sets.reset(shapes.len())?;
        for (index, shape) in shapes.iter().enumerate() {
            self.paint(shape, index as u32, [self.rows.ranks[2 * index], self.rows.ranks[2 * index + 1] + 1]);
            watch.tick(2)?;
        }
        self.group(shapes, watch)?;
        let mut start = 0;
        let ends =
            self.ends.iter().map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize);
        Ok(ends.filter(|range| !range.is_empty()).map(|range| &self.grouped[range]))
    }

    #[inline]
    fn paint(&mut self, shape: &Shape, owner: u32, [low, end]: [u32; 2]) {
        let Self { starts, skyline, sets, .. } = self;
        let first = starts.last_up_to(low).unwrap_or(0);
        let (mut row, mut painted, mut passed, mut farthest) = (first, NONE, 0, shape.high.x);
        while row < end {
            let stretch = skyline[row as usize];
            if stretch.reach >= shape.low.x {
                sets.join(owner, stretch.owner);
            }
            if stretch.reach > shape.high.x {
                (painted, passed, farthest) = (NONE, passed + 1, farthest.max(stretch.reach));
            } else {
                let (from, to) = (row.max(low), stretch.end.min(end));
                if to < stretch.end {
                    starts.toggle(to);
                    skyline[to as usize] = stretch;
                }
                skyline[row as usize].end = from;
                starts.toggle_if(from > row || painted != NONE, from);
                painted = painted.min(from);
                skyline[painted as usize] = Stretch { end: to, owner, reach: shape.high.x };
            }
            row = stretch.end;
        }
        if passed > MOST_PASSED {
            let [first, last] = [low, end - 1].map(|row| starts.last_up_to(row).unwrap_or(0));
            starts.remove_range(first + 1, last);
            skyline[first as usize] = Stretch { end: skyline[last as usize].end, owner, reach: farthest };
        }
    }

    /// A counting sort by the first shape of each cluster.
    fn group(&mut self, shapes: &[Shape], watch: &Watch) -> Fallible {
        let roots = self.sets.roots();
        distribute(shapes, &mut self.grouped, &mut self.ends, shapes.len(), watch, |shape| roots[shape])
    }
}
