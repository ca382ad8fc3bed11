//! The caller's rings, as they came.

use crate::error::{Defect, Error, Location};
use crate::kernel::{Lattice, Point, orient};

/// One polygon within flat arrays: ring `i` is `points[starts[i]..starts[i + 1]]`, and ring 0 is the shell.
///
/// `starts` does not decrease and stays within `points`, which has fewer than 2^32 entries.
#[derive(Clone, Copy)]
pub(crate) struct Rings<'a> {
    pub points: &'a [Point],
    pub starts: &'a [usize],
}

impl<'a> Rings<'a> {
    /// Each ring, with the index of its first point.
    pub fn iter(self) -> impl Iterator<Item = (usize, &'a [Point])> {
        self.starts.windows(2).map(move |ends| (ends[0], &self.points[ends[0]..ends[1]]))
    }

    /// The points of all rings.
    pub fn all_points(self) -> &'a [Point] {
        &self.points[*self.starts.first().unwrap_or(&0)..*self.starts.last().unwrap_or(&0)]
    }

    /// Refuses the first point on which the predicates would not be exact.
    pub fn check_range(self) -> Result<(), Error> {
        // No early exit, so that the test of good input vectorises.
        if self.all_points().iter().fold(true, |all, point| all & point.is_in_range()) {
            return Ok(());
        }
        let location = self.edges().map(|(from, _)| from).find(|from| !from.point.is_in_range());
        let location = location.ok_or(Error::Internal)?;
        let is_finite = location.point.x.is_finite() && location.point.y.is_finite();
        let defect = if is_finite { Defect::OutOfRange } else { Defect::NotFinite };
        Err(Error::InvalidPolygon { defect, location })
    }

    /// Refuses the first point that is not on the grid, if there is one.
    #[inline]
    pub fn check_grid(self, grid: Option<Lattice>) -> Result<(), Error> {
        let Some(grid) = grid.filter(|grid| !self.all_points().iter().all(|&point| grid.holds(point))) else {
            return Ok(());
        };
        let location = self.edges().map(|(from, _)| from).find(|from| !grid.holds(from.point));
        Err(Error::InputOffGrid { location: location.ok_or(Error::Internal)?, step: grid.step() })
    }

    /// The edge that holds the segment from `a` to `b`, with `a` as the place. Of several, the last: a hole
    /// is likelier at fault than the shell. A segment that repair has moved gets the nearest edge.
    pub fn locate(self, a: Point, b: Point) -> Location {
        let holds = |p: Point, q: Point, point: Point| {
            ((p <= point && point <= q) || (q <= point && point <= p)) && orient(p, q, point) == 0.0
        };
        let detour = |(from, to): &(Location, Point)| {
            let distance = |p: Point, q: Point| libm::hypot(p.x - q.x, p.y - q.y);
            let via = |p: Point| distance(from.point, p) + distance(p, *to) - distance(from.point, *to);
            via(a) + via(b)
        };
        let edge = self
            .edges()
            .filter(|&(from, to)| holds(from.point, to, a) && holds(from.point, to, b))
            .last()
            .or_else(|| self.edges().min_by(|e, f| f64::total_cmp(&detour(e), &detour(f))));
        Location { point: a, ..edge.unwrap_or_default().0 }
    }

    /// Where each edge starts, and the point at which it ends.
    fn edges(self) -> impl Iterator<Item = (Location, Point)> {
        self.iter().enumerate().flat_map(|(ring, (_, points))| {
            let ends = points.iter().zip(points.iter().cycle().skip(1)).enumerate();
            ends.map(move |(edge, (&point, &to))| (Location { ring, edge, point, ..Location::default() }, to))
        })
    }
}
