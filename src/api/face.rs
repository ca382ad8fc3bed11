//! Faces in space. Each is solved as the polygon that its view shows.

use std::ops::Range;

use super::input::Input;
use crate::error::{Defect, Error, Location};
use crate::kernel::{Point, View, is_within};
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// Laid out as an [`Input`] is.
#[derive(Clone, Copy)]
pub(super) struct Faces<'a> {
    pub points: &'a [[f64; 3]],
    pub ring_starts: &'a [usize],
    pub polygon_starts: &'a [usize],
    pub tolerance: f64,
}

impl<'a> Faces<'a> {
    pub fn point_count(&self) -> usize {
        self.as_input(&[]).point_count(0..self.polygon_starts.len() - 1)
    }

    /// Every point in the view of its face. A face that has none gets no area, and so is refused in its turn.
    pub fn show(&self, watch: &Watch) -> Result<Vec<Point>, Error> {
        let (mut shown, mut order) = (Vec::new(), Vec::new());
        watch.refill(&mut shown, self.points.len(), Point::default())?;
        for face in 0..self.polygon_starts.len() - 1 {
            let span = self.span(face);
            watch.tick(span.len() / 4 + 1)?;
            if let Ok(view) = self.view(face, &mut order, watch)? {
                span.for_each(|index| shown[index] = view.show(self.points[index]));
            }
        }
        Ok(shown)
    }

    pub fn as_input(&self, shown: &'a [Point]) -> Input<'a> {
        Input {
            points: shown,
            ring_starts: self.ring_starts,
            polygon_starts: self.polygon_starts,
            inexact: &[],
        }
    }

    /// Turns an error of what was shown into that of the face, with its place in space.
    pub fn explain(&self, face: usize, error: &mut Error, watch: &Watch) -> Fallible {
        let Some(location) = error.location_mut() else { return Ok(()) };
        match self.view(face, &mut Vec::new(), watch)? {
            Ok(view) => self.lift(face, view, location),
            Err(refusal) => *error = refusal,
        }
        Ok(())
    }

    /// `order` is scratch.
    fn view(&self, face: usize, order: &mut Vec<u32>, watch: &Watch) -> Fallible<Result<View, Error>> {
        let points = &self.points[self.span(face)];
        let refuse =
            |defect, index| Ok(Err(Error::InvalidPolygon { defect, location: self.locate(face, index) }));
        let is_in_range =
            |&[x, y, z]: &[f64; 3]| Point::new(x, y).is_in_range() && Point::new(z, z).is_in_range();
        if let Some(index) = points.iter().position(|point| !is_in_range(point)) {
            let is_finite = points[index].iter().all(|part| part.is_finite());
            return refuse(if is_finite { Defect::OutOfRange } else { Defect::NotFinite }, index);
        }
        let view = View::of(self.ring(face, 0));
        if points.iter().all(|&point| view.depth(point) == view.depth(points[0])) {
            return Ok(Ok(view));
        }
        // Of two points that the view shows as one, the pieces would have only one.
        let place = |&index: &u32| view.show(points[index as usize]).sort_key();
        order.set_to(0..points.len() as u32)?;
        sort_by_key(order, watch, |index| (place(index), *index))?;
        for same in order.chunk_by(|a, b| place(a) == place(b)) {
            let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
            for &index in same {
                let depth = view.depth(points[index as usize]);
                (low, high) = (low.min(depth), high.max(depth));
                if !is_within(low, high, self.tolerance) {
                    return refuse(Defect::NotPlanar, index as usize);
                }
            }
        }
        Ok(Ok(view))
    }

    /// The place lies on its edge, which gives it a depth.
    fn lift(&self, face: usize, view: View, location: &mut Location) {
        let ring = self.ring(face, location.ring);
        let Some(&from) = ring.get(location.edge) else { return };
        let to = ring[(location.edge + 1) % ring.len()];
        let distance =
            |point: Point| (point.x - view.show(from).x).abs() + (point.y - view.show(from).y).abs();
        let share = (distance(location.point) / distance(view.show(to))).min(1.0);
        let depth = view.depth(from) + share * (view.depth(to) - view.depth(from));
        *location = location.in_space(view.lift(location.point, depth));
    }

    /// `index` counts from the face's first point.
    fn locate(&self, face: usize, index: usize) -> Location {
        let (starts, index) = (self.starts(face), self.span(face).start + index);
        let ring = starts.partition_point(|&start| start <= index) - 1;
        Location { ring, edge: index - starts[ring], ..Location::default() }.in_space(self.points[index])
    }

    /// Empty if there is no such ring.
    fn ring(&self, face: usize, ring: usize) -> &'a [[f64; 3]] {
        self.starts(face).get(ring..ring + 2).map_or(&[], |ends| &self.points[ends[0]..ends[1]])
    }

    fn span(&self, face: usize) -> Range<usize> {
        self.ring_starts[self.polygon_starts[face]]..self.ring_starts[self.polygon_starts[face + 1]]
    }

    fn starts(&self, face: usize) -> &'a [usize] {
        &self.ring_starts[self.polygon_starts[face]..=self.polygon_starts[face + 1]]
    }
}
