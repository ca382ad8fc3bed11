use super::coordinates::{self, Coordinates};
use super::input::{Input, check_offsets};
use super::polygon::Polygon;
use crate::error::Error;
use crate::kernel::Point;
use crate::limits;
use crate::region::Rings;
use crate::support::{Fallible, Grow};

/// What a shape does to its layer. The values are those of the C ABI.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Role {
    /// It adds its area.
    #[default]
    Material = 0,
    /// It removes its area from all material, whichever was added first.
    CutOut = 1,
}

/// Shapes that may overlap and abut: the union of the material, less the union of the cut-outs.
///
/// Shapes are copied as they come, and numbered from 0. Their geometry is judged when the layer is solved.
/// After an error the layer is as it was.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    points: Vec<Point>,
    /// Both are empty until there is a shape.
    ring_starts: Vec<usize>,
    shape_starts: Vec<usize>,
    roles: Vec<Role>,
    inexact: Vec<usize>,
}

impl Layer {
    /// A layer without shapes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one shape.
    ///
    /// # Errors
    /// Only when memory runs out or the layer passes [`limits::LAYER_ITEMS`].
    pub fn add_polygon(&mut self, polygon: &Polygon, role: Role) -> Result<(), Error> {
        let (points, ring_starts, inexact) = polygon.arrays();
        let first = self.points.len();
        self.inexact.make_room(inexact.len())?;
        self.add_polygons(points, ring_starts, &[0, ring_starts.len() - 1], role)?;
        self.inexact.extend(inexact.iter().map(|index| first + index));
        Ok(())
    }

    /// Adds polygons from the arrays that [`Solver::solve_batch`](crate::Solver::solve_batch) takes.
    ///
    /// # Errors
    /// As [`Self::add_polygon`], and for offsets that decrease or leave their array.
    pub fn add_polygons(
        &mut self,
        points: &[impl Coordinates],
        ring_starts: &[usize],
        polygon_starts: &[usize],
        role: Role,
    ) -> Result<(), Error> {
        let ring_starts = &check_offsets(points.len(), ring_starts, polygon_starts)?[polygon_starts[0]..];
        let points = &points[ring_starts[0]..ring_starts[ring_starts.len() - 1]];
        let [first_point, first_ring] =
            self.make_room(points.len(), ring_starts.len() - 1, polygon_starts.len() - 1)?;
        coordinates::import(points, &mut self.points, &mut self.inexact)?;
        self.ring_starts.extend(ring_starts[1..].iter().map(|end| first_point + (end - ring_starts[0])));
        self.shape_starts
            .extend(polygon_starts[1..].iter().map(|end| first_ring + (end - polygon_starts[0])));
        self.roles.resize(self.shape_starts.len() - 1, role);
        Ok(())
    }

    /// Adds axis-parallel boxes, each by two opposite corners.
    ///
    /// # Errors
    /// As [`Self::add_polygon`].
    pub fn add_boxes<C: Coordinates>(&mut self, boxes: &[[C; 2]], role: Role) -> Result<(), Error> {
        let [first_point, first_ring] =
            self.make_room(boxes.len().saturating_mul(4), boxes.len(), boxes.len())?;
        let corners = boxes.as_flattened().iter().zip((first_point..).step_by(2));
        let rounded = corners.filter(|(corner, _)| !corner.is_exact()).map(|(_, index)| index);
        self.inexact.make_room(rounded.clone().count())?;
        self.inexact.extend(rounded);
        for [from, to] in boxes.iter().map(|corners| corners.map(C::to_point)) {
            self.points.extend([from, Point::new(to.x, from.y), to, Point::new(from.x, to.y)]);
            self.ring_starts.push(self.points.len());
        }
        self.shape_starts.extend(first_ring + 1..=first_ring + boxes.len());
        self.roles.resize(self.shape_starts.len() - 1, role);
        Ok(())
    }

    pub(super) fn point_count(&self) -> usize {
        self.points.len()
    }

    /// The rings of each shape, and whether it is a cut-out.
    pub(super) fn shapes(&self) -> impl Iterator<Item = (Result<Rings<'_>, Error>, bool)> {
        let Self { points, ring_starts, shape_starts: polygon_starts, roles, inexact } = self;
        let input = Input { points, ring_starts, polygon_starts, inexact };
        roles.iter().enumerate().map(move |(shape, &role)| (input.rings(shape), role == Role::CutOut))
    }

    /// Returns the index of the next point, and that of the next ring.
    fn make_room(&mut self, points: usize, rings: usize, shapes: usize) -> Result<[usize; 2], Error> {
        let first = [self.points.len(), self.ring_starts.len().saturating_sub(1)];
        let most = first[0].saturating_add(points).max(first[1] + rings).max(self.roles.len() + shapes);
        limits::require(most, limits::LAYER_ITEMS, "points, rings or shapes in a layer")?;
        let prepare = |starts: &mut Vec<usize>, more: usize| {
            starts.make_room(more + 1)?;
            starts.resize(starts.len().max(1), 0);
            Fallible::Ok(())
        };
        prepare(&mut self.ring_starts, rings)?;
        prepare(&mut self.shape_starts, shapes)?;
        self.points.make_room(points)?;
        self.roles.make_room(shapes)?;
        Ok(first)
    }
}
