//! The triangles that a new cut passes, and their replacement by triangles on either side of it.

use super::triangulation::Triangulation;
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, Stop, Watch};

#[derive(Default)]
pub(super) struct Sleeve {
    /// The corner of the first triangle at which the cut starts.
    start: u32,
    /// The edges between the triangles. Each runs from the right side to the left.
    pub crossed: Vec<u32>,
    /// The edge that closes the sleeve, and runs the same way.
    pub front: u32,
}

impl Sleeve {
    /// Starts at the origin of `corner`, in its triangle.
    pub fn enter(&mut self, mesh: &Triangulation, corner: u32) {
        (self.start, self.front) = (corner, mesh.next(corner));
        self.crossed.clear();
    }

    /// Takes in the triangle behind the front.
    #[inline]
    pub fn advance(&mut self, mesh: &Triangulation, apex_is_left: bool) -> Fallible {
        self.crossed.try_push(self.front)?;
        let behind = mesh.twin(self.front);
        self.front = if apex_is_left { mesh.next(behind) } else { mesh.previous(behind) };
        Ok(())
    }

    /// Whether a cut to `point` runs through the whole sleeve and touches neither side.
    pub fn leads_to(&self, mesh: &Triangulation, point: Point) -> bool {
        let side = |end: Point| orient(mesh.tail(self.start), point, end);
        let is_pierced = |&edge: &u32| side(mesh.tail(edge)) < 0.0 && side(mesh.head(edge)) > 0.0;
        self.crossed.last().is_none_or(|&edge| mesh.side(edge, point) < 0.0)
            && is_pierced(&self.front)
            && self.crossed.iter().all(is_pierced)
    }

    /// Cuts to the vertex behind the front, and returns the cut.
    pub fn cut_to_apex(&mut self, mesh: &mut Triangulation, watch: &Watch) -> Fallible<u32> {
        let end = mesh.previous(mesh.twin(self.front));
        mesh.remove(self.front);
        self.rebuild(mesh, self.front, end, watch)
    }

    /// Cuts to a new point of the front, which must pass [`Self::leads_to`] and [`Triangulation::can_split`].
    pub fn cut_to_front(&mut self, mesh: &mut Triangulation, point: Point, watch: &Watch) -> Fallible<u32> {
        let vertex = mesh.add_point(point)?;
        let (end, cut) = (mesh.split(self.front, vertex)?, mesh.add_edge()?);
        self.rebuild(mesh, cut, end, watch)
    }

    /// Cuts from the origin of `first` to `target`. `None` when a constraint or a vertex is in the way.
    pub fn join(
        &mut self,
        mesh: &mut Triangulation,
        first: u32,
        target: u32,
        watch: &Watch,
    ) -> Fallible<Option<u32>> {
        let existing = mesh.fan_from(first).find(|&edge| mesh.target(edge) == target);
        if let Some(edge) = existing.filter(|&edge| !mesh.is_constraint(edge)) {
            mesh.constrain(edge);
            return Ok(Some(edge));
        }
        let point = mesh.point(target);
        let faces_target = |front| !mesh.is_constraint(front) && mesh.apex_behind(front) == target;
        let arrives = self.walk(mesh, first, point, watch, faces_target)?;
        let is_clear = arrives && mesh.side(self.front, point) < 0.0 && self.leads_to(mesh, point);
        is_clear.then(|| self.cut_to_apex(mesh, watch)).transpose()
    }

    /// Adds `point`, which the origin of `first` should see. `None` when it does not.
    pub fn plant(
        &mut self,
        mesh: &mut Triangulation,
        first: u32,
        point: Point,
        watch: &Watch,
    ) -> Fallible<Option<u32>> {
        let arrives = self.walk(mesh, first, point, watch, |front| mesh.side(front, point) >= 0.0)?;
        if arrives { mesh.insert(self.front, point) } else { Ok(None) }
    }

    /// Walks from the origin of `first` toward `point`. Returns whether the front arrived before a constraint.
    fn walk(
        &mut self,
        mesh: &Triangulation,
        first: u32,
        point: Point,
        watch: &Watch,
        has_arrived: impl Fn(u32) -> bool,
    ) -> Fallible<bool> {
        let side = |other: Point| orient(mesh.tail(first), point, other);
        let faces = |&edge: &u32| side(mesh.head(edge)) <= 0.0 && side(mesh.tail(mesh.previous(edge))) > 0.0;
        let Some(corner) = mesh.fan_from(first).find(faces) else { return Ok(false) };
        self.enter(mesh, corner);
        while !has_arrived(self.front) {
            if mesh.is_constraint(self.front) {
                return Ok(false);
            }
            watch.tick(1)?;
            self.advance(mesh, side(mesh.point(mesh.apex_behind(self.front))) > 0.0)?;
        }
        Ok(true)
    }

    /// Lays the spare edge `cut` from the start to `end`, and reuses the crossed edges to triangulate each side.
    fn rebuild(&mut self, mesh: &mut Triangulation, cut: u32, end: u32, watch: &Watch) -> Fallible<u32> {
        self.crossed.iter().for_each(|&edge| mesh.remove(edge));
        mesh.connect(cut, self.start, end);
        mesh.constrain(cut);
        for base in [mesh.twin(cut), cut] {
            // Every vertex sees the cut, so every convex corner is an ear.
            let mut edge = mesh.next(mesh.next(base));
            while edge != base {
                watch.tick(1)?;
                let (before, after) = (mesh.previous(edge), mesh.next(edge));
                edge = after;
                if before != base
                    && after != mesh.previous(before)
                    && mesh.side(before, mesh.tail(after)) > 0.0
                {
                    let closing = self.crossed.pop().ok_or(Stop::Internal)?;
                    mesh.connect(closing, after, before);
                    edge = mesh.twin(closing);
                }
            }
        }
        if self.crossed.is_empty() { Ok(cut) } else { Err(Stop::Internal) }
    }
}
