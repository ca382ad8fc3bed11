//! Copies rings into a boundary: repeated points dropped, the region on the left.

use std::cmp::Ordering;

use super::{Boundary, Loops, Rings};
use crate::kernel::{Point, area_sign};
use crate::support::{Fallible, Grow, Watch};

impl Boundary {
    /// The loops may still touch, overlap or cross: the sweep finds out. Coordinates must be in range.
    pub fn load(&mut self, rings: Rings, watch: &Watch) -> Fallible {
        self.reset(rings.all_points().len(), rings.starts.len())?;
        for (index, (start, ring)) in rings.iter().enumerate() {
            let is_backward = (area_sign(ring) == Ordering::Less) == (index == 0);
            self.push_ring(ring, start as u32, is_backward);
            watch.tick(1 + ring.len() / 8)?;
        }
        Ok(())
    }

    /// As [`Self::load`], for loops that are wound as they should be.
    pub fn load_loops(&mut self, loops: &Loops, watch: &Watch) -> Fallible {
        self.load_in_two(loops, 0, watch).map(drop)
    }

    /// The same, and returns how many vertices the `first` few loops have given.
    pub fn load_in_two(&mut self, loops: &Loops, first: usize, watch: &Watch) -> Fallible<u32> {
        self.reset(loops.points.len(), loops.len())?;
        let mut count = 0;
        for (index, (start, ring)) in loops.rings().iter().enumerate() {
            self.push_ring(ring, start as u32, false);
            count = if index < first { self.len() } else { count };
            watch.tick(1 + ring.len() / 8)?;
        }
        Ok(count as u32)
    }

    /// Empties the boundary and makes room, so that what follows can push without checks.
    pub fn reset(&mut self, vertices: usize, loops: usize) -> Fallible {
        (self.touches, self.is_repaired) = (false, false);
        self.bowed.clear();
        self.points.reset(vertices)?;
        self.sources.reset(vertices)?;
        self.neighbours.reset(vertices)?;
        self.loop_ends.reset(loops)
    }

    #[inline]
    fn push_ring(&mut self, mut ring: &[Point], first_source: u32, is_backward: bool) {
        while let [first, .., last] = ring
            && first == last
        {
            ring = &ring[..ring.len() - 1];
        }
        let start = self.len();
        if ring.windows(2).fold(false, |repeats, pair| repeats | (pair[0] == pair[1])) {
            for index in (0..ring.len()).filter(|&index| index == 0 || ring[index - 1] != ring[index]) {
                self.points.push(ring[index]);
                self.sources.push(first_source + index as u32);
            }
        } else {
            self.points.extend_from_slice(ring);
            self.sources.extend(first_source..first_source + ring.len() as u32);
        }
        if is_backward {
            self.points[start..].reverse();
            self.sources[start..].reverse();
        }
        self.close_loop();
    }

    /// Links the points pushed since the last loop. A single point has no edge, and is dropped.
    #[inline]
    pub(super) fn close_loop(&mut self) {
        let (start, end) = (self.neighbours.len(), self.len());
        if end - start < 2 {
            self.points.truncate(start);
            self.sources.truncate(start);
            return;
        }
        self.neighbours.extend((start as u32..end as u32).map(|vertex| [vertex.wrapping_sub(1), vertex + 1]));
        self.neighbours[start][0] = end as u32 - 1;
        self.neighbours[end - 1][1] = start as u32;
        self.loop_ends.push(end as u32);
    }
}
