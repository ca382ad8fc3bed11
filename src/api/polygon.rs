use super::coordinates::{self, Coordinates};
use super::input::Input;
use crate::error::Error;
use crate::kernel::Point;
use crate::limits;
use crate::region::Rings;
use crate::support::Grow;

/// A shell and its holes, each in either orientation, closed or not.
///
/// The rings are stored as they come. Their geometry is judged when the polygon is solved.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    points: Vec<Point>,
    ring_starts: Vec<usize>,
    inexact: Vec<usize>,
}

impl Polygon {
    /// A polygon without holes.
    ///
    /// # Errors
    /// Only when memory runs out or the ring passes the [`limits`].
    pub fn new(shell: &[impl Coordinates]) -> Result<Self, Error> {
        let mut polygon = Self { points: Vec::new(), ring_starts: Vec::new(), inexact: Vec::new() };
        polygon.ring_starts.try_push(0)?;
        polygon.add_hole(shell)?;
        Ok(polygon)
    }

    /// Adds a ring after the others.
    ///
    /// # Errors
    /// As [`Self::new`]. The polygon then stays as it was.
    pub fn add_hole(&mut self, hole: &[impl Coordinates]) -> Result<(), Error> {
        limits::require_polygon(self.points.len() + hole.len(), self.ring_starts.len())?;
        self.ring_starts.make_room(1)?;
        coordinates::import(hole, &mut self.points, &mut self.inexact)?;
        self.ring_starts.push(self.points.len());
        Ok(())
    }

    /// The shell, then the holes, as they were given.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.ring_starts.windows(2).map(|ring| &self.points[ring[0]..ring[1]])
    }

    /// The points, where each ring starts among them, and the indices of those that came as integers too large.
    pub(super) fn arrays(&self) -> (&[Point], &[usize], &[usize]) {
        (&self.points, &self.ring_starts, &self.inexact)
    }

    pub(super) fn admitted_rings(&self) -> Result<Rings<'_>, Error> {
        let Self { points, ring_starts, inexact } = self;
        let polygon_starts = &[0, ring_starts.len() - 1];
        Input { points, ring_starts, polygon_starts, inexact }.rings(0)?;
        Ok(Rings { points, starts: ring_starts })
    }
}
