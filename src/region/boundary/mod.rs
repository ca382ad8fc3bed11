//! From the caller's rings to a clean boundary with the region on its left.

mod derive;
mod load;
mod loops;
mod normalise;
mod rings;

pub(crate) use loops::Loops;
pub(crate) use normalise::Normaliser;
pub(crate) use rings::Rings;

use crate::error::{Error, Location};
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, Stop};

/// Closed loops of vertices with the region on their left.
///
/// No edge has zero length, edges meet only at their ends, and straight vertices stay. Where rings touch,
/// each wedge of the region has a vertex of its own, so several vertices can share one point.
/// An edge is named by the vertex that it leaves.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    pub points: Vec<Point>,
    /// Each vertex's index among the caller's points, or `NONE` for a point that repair made.
    pub sources: Vec<u32>,
    /// Where each loop ends. A loop's vertices are stored in order.
    pub loop_ends: Vec<u32>,
    /// Whether some vertices share a point.
    pub touches: bool,
    /// Whether the rings were invalid, and this bounds what repair made of them.
    pub is_repaired: bool,
    /// The vertices, in order, that a tolerance counts as straight although doubles cannot put them on their line.
    pub bowed: Vec<u32>,
    /// Each vertex's previous and next.
    neighbours: Vec<[u32; 2]>,
}

impl Boundary {
    /// The number of vertices.
    #[inline]
    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    #[inline]
    pub fn previous(&self, vertex: u32) -> u32 {
        self.neighbours[vertex as usize][0]
    }

    #[inline]
    pub fn next(&self, vertex: u32) -> u32 {
        self.neighbours[vertex as usize][1]
    }

    /// The next vertex when `forward`, and else the previous one.
    #[inline]
    pub fn step(&self, vertex: u32, forward: bool) -> u32 {
        self.neighbours[vertex as usize][usize::from(forward)]
    }

    /// Positive at a convex vertex, negative at a reflex one, zero at a straight one.
    #[inline]
    pub fn turn(&self, vertex: u32) -> f64 {
        orient(self.point(self.previous(vertex)), self.point(vertex), self.point(self.next(vertex)))
    }

    /// Whether a vertex lies on a straight run, exactly or within the tolerance.
    pub fn is_straight(&self, vertex: u32) -> bool {
        self.turn(vertex) == 0.0 || self.bowed.binary_search(&vertex).is_ok()
    }

    /// The vertices of each loop.
    pub fn loops(&self) -> impl Iterator<Item = std::ops::Range<u32>> {
        self.loop_ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end)..end))
    }

    /// The points of each loop.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        self.loops().map(|vertices| &self.points[vertices.start as usize..vertices.end as usize])
    }

    /// A copy that reports a lack of memory.
    pub fn try_clone(&self) -> Fallible<Self> {
        Ok(Self {
            points: Vec::try_copy(&self.points)?,
            sources: Vec::try_copy(&self.sources)?,
            loop_ends: Vec::try_copy(&self.loop_ends)?,
            bowed: Vec::try_copy(&self.bowed)?,
            neighbours: Vec::try_copy(&self.neighbours)?,
            ..*self
        })
    }

    /// The error for a stop, with the vertex that it names traced back to the caller's rings.
    pub fn explain(&self, stop: Stop, rings: Rings) -> Error {
        let locate = |vertex| -> Location { rings.locate(self.point(vertex), self.point(self.next(vertex))) };
        match stop {
            Stop::Slanted(vertex) => Error::NotRectilinear { location: locate(vertex) },
            Stop::TooThin(vertex) => Error::TooThin { location: locate(vertex) },
            _ => stop.into(),
        }
    }
}
