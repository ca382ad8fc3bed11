//! Rings that the library makes itself.

use super::{Boundary, Rings};
use crate::kernel::Point;
use crate::support::{Fallible, Grow};

/// Rings in flat arrays, each as it is wound. Call [`Self::clear`] first.
#[derive(Default)]
pub(crate) struct Loops {
    pub points: Vec<Point>,
    /// Where each ring starts, and then where the last one ends.
    pub starts: Vec<usize>,
}

impl Loops {
    pub fn clear(&mut self) -> Fallible {
        self.points.clear();
        self.starts.refill(1, 0)
    }

    /// The number of rings.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn ring(&self, index: usize) -> &[Point] {
        &self.points[self.starts[index]..self.starts[index + 1]]
    }

    pub fn rings(&self) -> Rings<'_> {
        Rings { points: &self.points, starts: &self.starts }
    }

    /// Makes a ring of the points pushed since the last one, if there are any.
    #[inline]
    pub fn close_ring(&mut self) -> Fallible {
        if self.starts.last() == Some(&self.points.len()) {
            Ok(())
        } else {
            self.starts.try_push(self.points.len())
        }
    }

    #[inline]
    pub fn push_ring(&mut self, ring: &[Point], is_reversed: bool) -> Fallible {
        self.points.make_room(ring.len())?;
        if is_reversed {
            self.points.extend(ring.iter().rev());
        } else {
            self.points.extend_from_slice(ring);
        }
        self.close_ring()
    }

    pub fn push_boundary(&mut self, boundary: &Boundary) -> Fallible {
        boundary.rings().try_for_each(|ring| self.push_ring(ring, false))
    }
}
