//! Many polygons solved into one mesh.

use std::ops::Range;

use super::engine::{Engine, Solved};
use super::face::Faces;
use super::input::Input;
use super::mesh::{Capacity, Mesh};
use super::partition::flatten;
use super::progress::Progress;
use crate::check::Shape;
use crate::error::Error;
use crate::kernel::Point;
use crate::methods::Method;
use crate::options::Options;
use crate::region::Parts;
use crate::support::{Fallible, Grow, Watch};

/// The pieces of many polygons in one [`Mesh`], and how each polygon fared.
#[derive(Clone, Debug, PartialEq)]
pub struct Batch {
    mesh: Mesh,
    /// Where each polygon's pieces start in the mesh, and then where the last one's end.
    pub(crate) polygon_starts: Vec<u32>,
    /// 0 for a refused polygon.
    pub(crate) lower_bounds: Vec<u32>,
    pub(crate) directions: Vec<Point>,
    pub(crate) repaired: Vec<bool>,
    failures: Vec<(usize, Error)>,
    /// For a layer, where each ring starts among the mesh's points, and each part among the rings.
    pub(crate) outlines: Option<[Vec<usize>; 2]>,
}

/// What a batch knows of one solved polygon.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Its pieces in the batch's mesh.
    pub pieces: Range<usize>,
    /// As [`Partition::lower_bound`](super::Partition::lower_bound).
    pub lower_bound: usize,
    /// As [`Partition::direction`](super::Partition::direction).
    pub direction: Point,
    /// As [`Partition::is_repaired`](super::Partition::is_repaired).
    pub is_repaired: bool,
}

impl Batch {
    /// The pieces of all solved polygons, in the order of the input, as indices into its points.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The number of polygons, solved or not.
    pub fn polygon_count(&self) -> usize {
        self.lower_bounds.len()
    }

    /// The index and the error of each refused polygon, in order.
    pub fn failures(&self) -> &[(usize, Error)] {
        &self.failures
    }

    /// How one polygon fared, or `None` for an index out of range.
    pub fn get(&self, polygon: usize) -> Option<Result<Solution, &Error>> {
        (polygon < self.polygon_count()).then(|| self.outcome(polygon))
    }

    /// How each polygon fared.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<Solution, &Error>> {
        (0..self.polygon_count()).map(|polygon| self.outcome(polygon))
    }

    /// The rings of each part of a merged layer: the shell counter-clockwise, then the holes clockwise, none
    /// closed. Rings are simple, and may touch each other at points. Any other batch has no outlines.
    pub fn outlines(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &[Point]>> {
        let [rings, parts] = self.outlines.as_ref().map_or([&[][..]; 2], |[rings, parts]| [rings, parts]);
        let points = |ring: &[usize]| &self.mesh.points()[ring[0]..ring[1]];
        parts.windows(2).map(move |part| rings[part[0]..=part[1]].windows(2).map(points))
    }

    /// Takes note of the merged layer that was solved.
    pub(super) fn adopt(&mut self, parts: &Parts) -> Fallible {
        self.mesh.moves.append(&parts.moves)?;
        self.repaired.copy_from_slice(&parts.repaired);
        self.outlines = Some([Vec::try_copy(&parts.rings.starts)?, Vec::try_copy(&parts.starts)?]);
        Ok(())
    }

    /// Takes note of the faces whose views were solved.
    pub(super) fn lift(&mut self, faces: Faces, watch: &Watch) -> Fallible {
        self.failures.iter_mut().try_for_each(|(face, error)| faces.explain(*face, error, watch))?;
        self.mesh.lift(faces.points, watch)
    }

    /// Where a polygon stands among the failures.
    pub(crate) fn failure_index(&self, polygon: usize) -> Option<usize> {
        self.failures.binary_search_by_key(&polygon, |failure| failure.0).ok()
    }

    fn outcome(&self, polygon: usize) -> Result<Solution, &Error> {
        match self.failure_index(polygon) {
            Some(index) => Err(&self.failures[index].1),
            None => Ok(Solution {
                pieces: self.polygon_starts[polygon] as usize..self.polygon_starts[polygon + 1] as usize,
                lower_bound: self.lower_bounds[polygon] as usize,
                direction: self.directions[polygon],
                is_repaired: self.repaired[polygon],
            }),
        }
    }

    /// Appends a thread's share, which must hold the polygons that come next.
    pub(super) fn append_share(&mut self, mut share: Self) -> Result<(), Error> {
        let first_piece = self.mesh.len() as u32;
        self.mesh.append_share(&share.mesh)?;
        self.polygon_starts.extend(share.polygon_starts[1..].iter().map(|end| first_piece + end));
        self.lower_bounds.append(&mut share.lower_bounds);
        self.directions.append(&mut share.directions);
        self.repaired.append(&mut share.repaired);
        Ok(self.failures.try_extend(share.failures)?)
    }
}

/// A batch to solve.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub input: Input<'a>,
    pub method: Method,
    pub options: &'a Options,
}

impl Task<'_> {
    /// An empty batch with the input's points and room for all polygons.
    pub fn start_batch(&self, watch: &Watch) -> Fallible<Batch> {
        self.start(0..self.input.polygon_count(), 0, self.input.points, watch)
    }

    /// An empty batch with room for some polygons, to be given to [`Batch::append_share`].
    pub fn start_share(&self, polygons: Range<usize>) -> Fallible<Batch> {
        self.start(polygons, self.input.points.len(), &[], &Watch::unattended())
    }

    fn start(
        &self,
        polygons: Range<usize>,
        first_point: usize,
        points: &[Point],
        watch: &Watch,
    ) -> Fallible<Batch> {
        fn with_room<T>(items: usize) -> Fallible<Vec<T>> {
            let mut vector = Vec::new();
            vector.make_room(items).map(|()| vector)
        }
        let count = polygons.len();
        let capacity = usual_capacity(self.method, self.input.point_count(polygons));
        let mut batch = Batch {
            mesh: Mesh::new(first_point, points, capacity, watch)?,
            polygon_starts: with_room(count + 1)?,
            lower_bounds: with_room(count)?,
            directions: with_room(count)?,
            repaired: with_room(count)?,
            failures: Vec::new(),
            outlines: None,
        };
        batch.polygon_starts.push(0);
        Ok(batch)
    }

    /// Appends `polygons` to `batch`.
    pub fn solve(
        &self,
        polygons: Range<usize>,
        engine: &mut Engine,
        batch: &mut Batch,
        watch: &Watch,
        progress: &Progress,
    ) -> Result<(), Error> {
        for polygon in polygons {
            let outcome = engine.contain(|engine| self.solve_one(polygon, engine, &mut batch.mesh, watch));
            let (lower_bound, direction, repaired) = match outcome {
                Ok(facts) => facts,
                Err(error @ (Error::Cancelled | Error::OutOfMemory)) => return Err(error),
                Err(error) => {
                    batch.mesh.truncate(batch.polygon_starts[batch.polygon_count()] as usize);
                    batch.failures.try_push((polygon, error))?;
                    (0, self.options.direction, false)
                }
            };
            batch.polygon_starts.push(batch.mesh.len() as u32);
            batch.lower_bounds.push(lower_bound);
            batch.directions.push(direction);
            batch.repaired.push(repaired);
            let points = self.input.point_count(polygon..polygon + 1);
            progress.advance(points);
            watch.tick(points + 1)?;
        }
        Ok(())
    }

    /// Returns the lower bound, the direction, and whether the polygon was repaired.
    #[inline]
    fn solve_one(
        &self,
        polygon: usize,
        engine: &mut Engine,
        mesh: &mut Mesh,
        watch: &Watch,
    ) -> Result<(u32, Point, bool), Error> {
        let Solved { boundary, output, direction, placement, numbers } =
            engine.solve(self.input.rings(polygon)?, self.method, self.options, watch)?;
        let first_added = mesh.points().len();
        match output.compact.take() {
            None => mesh.append(boundary, &output.pieces, numbers)?,
            Some(compact) => mesh.append(boundary, &flatten(&compact, watch)?, numbers)?,
        };
        if let Some(placement) = placement {
            mesh.place(first_added, placement);
        }
        Ok((output.pieces.lower_bound as u32, direction, boundary.is_repaired))
    }
}

/// Enough for ordinary polygons, so that the arrays seldom move. Room that stays unused is never touched.
///
/// The points always get more room than the rest together. glibc keeps twice its largest freed block, so the
/// next batch then finds these pages still mapped, and is spared a page fault for every 130 points.
fn usual_capacity(method: Method, points: usize) -> Capacity {
    let (added, corners, pieces) = match method.shape() {
        Shape::Triangle | Shape::Delaunay => (3 * points / 4, 13 * points / 4, 9 * points / 8),
        Shape::Trapezoid | Shape::Figure => (points, 4 * points, points),
        Shape::Monotone => (points / 2, 2 * points, points / 4),
        Shape::Rectangle | Shape::RectangleCover => (points, 2 * points, points / 2),
        Shape::Convex => (points / 2, 5 * points / 2, 5 * points / 8),
    };
    Capacity { added, corners, pieces }
}
