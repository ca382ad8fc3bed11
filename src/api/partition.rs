use std::sync::OnceLock;

use super::coordinates::{Coordinates, export_all};
use super::engine::Solved;
use super::mesh::{Capacity, Mesh};
use crate::check::Shape;
use crate::error::Error;
use crate::finish::{Contact, Tiling, adjacency};
use crate::host::with_default_floats;
use crate::kernel::Point;
use crate::methods::monotone::Compact;
use crate::pieces::{Junction, Pieces};
use crate::region::{Boundary, Placement};
use crate::support::{Fallible, Grow, Stop, Watch, try_box};

/// The pieces of one polygon. It outlives its solver and its polygon, and many threads may read it.
///
/// Pieces are counter-clockwise, have positive area, repeat no vertex and tile the polygon.
#[derive(Debug)]
pub struct Partition {
    form: Form,
    lower_bound: usize,
    direction: Point,
    repaired: bool,
    /// Kept only for a cover, whose pieces do not show where the boundary runs.
    covered: Option<Box<Boundary>>,
    /// Under a tolerance, `covered` and the linear-size form lie in its frame, and this leads back.
    placement: Option<Placement>,
    contacts: OnceLock<Vec<Contact>>,
}

#[derive(Debug)]
enum Form {
    Flat(Flat),
    /// The linear-size form of monotone pieces, which is flattened only when a caller needs indices.
    Compact {
        compact: Box<Compact>,
        input: Vec<Point>,
        flat: OnceLock<Flat>,
    },
}

#[derive(Debug)]
struct Flat {
    mesh: Mesh,
    /// Numbered as the mesh's points.
    junctions: Vec<Junction>,
    /// Under a tolerance, the mesh's points in its frame. Only there do T-junctions lie on their edges.
    framed: Option<Vec<Point>>,
}

impl Flat {
    fn new(
        input: &[Point],
        boundary: &Boundary,
        pieces: &Pieces,
        placement: Option<&Placement>,
        scratch: &mut Vec<u32>,
    ) -> Result<Self, Error> {
        let mesh = Mesh::new(0, input, Capacity::of(pieces), &Watch::unattended())?;
        let mut flat = Self { mesh, junctions: Vec::new(), framed: None };
        let numbers = flat.mesh.append(boundary, pieces, scratch)?;
        let number = |corner: u32| numbers[corner as usize];
        let renumber = |old: &Junction| Junction { edge: old.edge.map(number), corner: number(old.corner) };
        flat.junctions.try_extend(pieces.junctions.iter().map(renumber))?;
        if let Some(placement) = placement {
            let framed = flat.framed.insert(Vec::try_copy(flat.mesh.points())?);
            numbers
                .iter()
                .zip(&boundary.points)
                .for_each(|(&number, &point)| framed[number as usize] = point);
            flat.mesh.place(input.len(), placement);
        }
        Ok(flat)
    }

    fn contacts(&self, covered: Option<&Boundary>) -> Fallible<Vec<Contact>> {
        let Self { mesh, junctions, framed } = self;
        let (points, corners, ends) =
            (framed.as_deref().unwrap_or(mesh.points()), mesh.indices(), &mesh.starts()[1..]);
        let tiling = Tiling { points, corners, ends, junctions, cover_loop_ends: None };
        let Some(boundary) = covered else { return adjacency(tiling, &Watch::unattended()) };
        // The boundary's loops must come first among the points.
        let (mut all_points, mut shifted) = (Vec::new(), Vec::new());
        all_points.try_extend(boundary.points.iter().chain(points).copied())?;
        shifted.try_extend(corners.iter().map(|corner| corner + boundary.len() as u32))?;
        let cover_loop_ends = Some(boundary.loop_ends.as_slice());
        adjacency(
            Tiling { points: &all_points, corners: &shifted, cover_loop_ends, ..tiling },
            &Watch::unattended(),
        )
    }
}

impl Partition {
    pub(super) fn new(input: &[Point], solved: Solved, shape: Shape) -> Result<Self, Error> {
        let Solved { boundary, output, direction, placement, numbers } = solved;
        let (compact, pieces) = (output.compact.take(), &output.pieces);
        let form = match compact {
            None => Form::Flat(Flat::new(input, boundary, pieces, placement, numbers)?),
            Some(compact) => Form::Compact {
                compact: try_box(compact)?,
                input: Vec::try_copy(input)?,
                flat: OnceLock::new(),
            },
        };
        let covered =
            (shape == Shape::RectangleCover).then(|| boundary.try_clone().and_then(try_box)).transpose()?;
        Ok(Self {
            form,
            lower_bound: pieces.lower_bound,
            direction,
            repaired: boundary.is_repaired,
            covered,
            placement: placement.map(Placement::try_clone).transpose()?,
            contacts: OnceLock::new(),
        })
    }

    /// The number of pieces, which is never 0.
    pub fn count(&self) -> usize {
        match &self.form {
            Form::Flat(flat) => flat.mesh.len(),
            Form::Compact { compact, .. } => compact.len(),
        }
    }

    /// No partition of the same shape, scan direction and freedom to add points has fewer pieces.
    /// When this equals [`Self::count`], the count is a proved minimum.
    /// For `convex-min-steiner` the proof takes a published theorem as given, as its card says.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The scan direction: the solver's, or the best one where the method searches for it.
    pub fn direction(&self) -> Point {
        self.direction
    }

    /// Whether the polygon was invalid, and these are the pieces of its repaired region.
    pub fn is_repaired(&self) -> bool {
        self.repaired
    }

    /// The corners of one piece, as points or as integers.
    ///
    /// # Errors
    /// [`Error::OffGrid`] when `C` cannot hold a corner, and an invalid argument for an index out of range.
    pub fn piece<C: Coordinates>(&self, index: usize) -> Result<Vec<C>, Error> {
        let count = self.count();
        if index >= count {
            return Err(Error::argument(format_args!("piece {index} was asked for, but there are {count}")));
        }
        match &self.form {
            Form::Flat(flat) => flat.mesh.corners(index..index + 1),
            Form::Compact { compact, .. } => with_default_floats(|| {
                let mut points = Vec::new();
                compact.piece(index, &mut points)?;
                export_all(points.into_iter().map(|point| self.placed(point)))
            }),
        }
    }

    /// The corners of each piece in turn. An item fails only when memory runs out.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Result<Vec<Point>, Error>> {
        (0..self.count()).map(|index| self.piece(index))
    }

    /// All pieces as indices into the polygon's points, which are numbered ring after ring as given.
    ///
    /// # Errors
    /// A monotone partition in the linear-size form is flattened by the first call, which can give
    /// [`Error::TooManyPoints`].
    pub fn mesh(&self) -> Result<&Mesh, Error> {
        Ok(&self.flat()?.mesh)
    }

    /// Which pieces meet, along which segments, and which edges are the polygon's boundary: ordered by piece,
    /// then by edge, then along the edge. The first call computes it.
    ///
    /// In a cover, a stretch that is buried inside another rectangle has no contact.
    ///
    /// # Errors
    /// As [`Self::mesh`].
    pub fn adjacency(&self) -> Result<&[Contact], Error> {
        let find = || {
            let mut contacts = self.flat()?.contacts(self.covered.as_deref())?;
            for contact in &mut contacts {
                (contact.from, contact.to) = (self.placed(contact.from), self.placed(contact.to));
            }
            Ok(contacts)
        };
        cached(&self.contacts, find).map(Vec::as_slice)
    }

    /// Takes note of the face whose view was solved.
    pub(super) fn lift(&mut self, points: &[[f64; 3]], watch: &Watch) -> Fallible {
        let Form::Flat(flat) = &mut self.form else { return Err(Stop::Internal) };
        flat.mesh.lift(points, watch)
    }

    /// The mesh, if the pieces are stored flat.
    pub(crate) fn stored_mesh(&self) -> Option<&Mesh> {
        match &self.form {
            Form::Flat(flat) => Some(&flat.mesh),
            Form::Compact { .. } => None,
        }
    }

    fn placed(&self, point: Point) -> Point {
        self.placement.as_ref().map_or(point, |placement| placement.point(point))
    }

    fn flat(&self) -> Result<&Flat, Error> {
        match &self.form {
            Form::Flat(flat) => Ok(flat),
            Form::Compact { compact, input, flat } => cached(flat, || {
                let pieces = flatten(compact, &Watch::unattended())?;
                Flat::new(input, compact.boundary(), &pieces, self.placement.as_ref(), &mut Vec::new())
            }),
        }
    }
}

/// A failure is not kept, since memory may be there next time.
fn cached<T>(cache: &OnceLock<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    cache.get().map_or_else(|| with_default_floats(make).map(|value| cache.get_or_init(|| value)), Ok)
}

pub(super) fn flatten(compact: &Compact, watch: &Watch) -> Fallible<Pieces> {
    let mut pieces = Pieces::default();
    pieces.clear(compact.boundary().len());
    compact.flatten(&mut pieces, watch).map(|()| pieces)
}
