//! Into the scan frame, and back to the caller's points.

use crate::kernel::{Lattice, Point, SMALLEST_COORDINATE, Scan};
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// A rigid motion that makes the scan direction the x axis. It is exact along an axis.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turn {
    origin: Point,
    unit: Point,
}

impl Turn {
    /// A slanted frame has its origin at the least of the `points`, so that it does not matter about which
    /// centre the drawing was turned.
    pub fn new(scan: Scan, points: &[Point]) -> Self {
        let least =
            points.iter().copied().filter(|_| !scan.is_along_axis()).min_by_key(|point| point.sort_key());
        Self { origin: least.unwrap_or_default(), unit: scan.unit() }
    }

    pub fn apply(self, point: Point) -> Point {
        let (x, y, Point { x: cos, y: sin }) = (point.x - self.origin.x, point.y - self.origin.y, self.unit);
        Point::new(cos * x + sin * y, cos * y - sin * x)
    }

    fn undo(self, point: Point) -> Point {
        let Point { x, y } = self.undo_for_vector(point);
        without_specks(Point::new(x + self.origin.x, y + self.origin.y))
    }

    fn undo_for_vector(self, Point { x, y }: Point) -> Point {
        Point::new(self.unit.x * x - self.unit.y * y + 0.0, self.unit.y * x + self.unit.x * y + 0.0)
    }
}

/// Zero for a coordinate that is too small for the predicates.
pub(super) fn without_specks(point: Point) -> Point {
    [point.x, point.y].map(|value| if value.abs() < SMALLEST_COORDINATE { 0.0 } else { value }).into()
}

/// Where each point of the frame belongs: a vertex at the caller's own point, and any other turned back,
/// to the nearest point of the grid if there is one.
#[derive(Debug, Default)]
pub(crate) struct Placement {
    turn: Turn,
    grid: Option<Lattice>,
    /// Ordered by their place in the frame.
    vertices: Vec<(u128, Point)>,
}

impl Placement {
    /// `vertices` gives each in the frame, and as the caller has it.
    pub(super) fn set(
        &mut self,
        (turn, grid): (Turn, Option<Lattice>),
        vertices: impl Iterator<Item = [Point; 2]>,
        watch: &Watch,
    ) -> Fallible {
        (self.turn, self.grid) = (turn, grid);
        self.vertices.set_to(vertices.map(|[turned, given]| (turned.sort_key(), given)))?;
        sort_by_key(&mut self.vertices, watch, |vertex| vertex.0)
    }

    pub fn point(&self, point: Point) -> Point {
        self.places(point)[1]
    }

    /// Before the grid has moved it, and after.
    pub(super) fn places(&self, point: Point) -> [Point; 2] {
        if let Ok(index) = self.vertices.binary_search_by_key(&point.sort_key(), |vertex| vertex.0) {
            return [self.vertices[index].1; 2];
        }
        let place = self.turn.undo(point);
        [place, self.grid.map_or(place, |grid| grid.centre_of(place))]
    }

    pub fn direction(&self, direction: Point) -> Point {
        self.turn.undo_for_vector(direction)
    }

    /// A copy that reports a lack of memory.
    pub fn try_clone(&self) -> Fallible<Self> {
        Ok(Self { vertices: Vec::try_copy(&self.vertices)?, ..*self })
    }
}
