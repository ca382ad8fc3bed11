//! The triangles that a new cut passes, and their replacement by triangles on either side of it.

use super::canvas::Canvas;
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, Stop, Watch};

#[derive(Default)]
pub(super) struct Corridor {
    /// The edge that closes the corridor, from its right side to its left.
    pub front: u32,
    crossed: Vec<u32>,
    /// The half-edges of each side, in the order in which they were passed.
    right: Vec<u32>,
    left: Vec<u32>,
    stack: Vec<u32>,
}

impl Corridor {
    /// Starts at the origin of `corner`, in its triangle.
    pub fn enter(&mut self, canvas: &Canvas, corner: u32) -> Fallible {
        self.front = canvas.next(corner);
        self.crossed.clear();
        self.right.refill(1, corner)?;
        self.left.refill(1, canvas.previous(corner))
    }

    /// The number of edges crossed.
    pub fn length(&self) -> usize {
        self.crossed.len()
    }

    /// Takes in the triangle behind the front.
    #[inline]
    pub fn advance(&mut self, canvas: &Canvas, apex_is_left: bool) -> Fallible {
        let (to_apex, from_apex) = (canvas.next(self.front ^ 1), canvas.previous(self.front ^ 1));
        self.crossed.try_push(self.front)?;
        self.front = if apex_is_left { to_apex } else { from_apex };
        if apex_is_left { self.left.try_push(from_apex) } else { self.right.try_push(to_apex) }
    }

    /// Whether a cut to `point` runs through the whole corridor and touches neither side.
    pub fn leads_to(&self, canvas: &Canvas, point: Point) -> bool {
        let start = canvas.tail(self.right[0]);
        self.crossed.last().is_none_or(|&edge| orient(canvas.tail(edge), canvas.head(edge), point) < 0.0)
            && self.right.iter().all(|&edge| orient(start, point, canvas.head(edge)) < 0.0)
            && self.left.iter().all(|&edge| orient(start, point, canvas.tail(edge)) > 0.0)
    }

    /// Cuts to the vertex behind the front, and returns the cut.
    pub fn cut_to_apex(&mut self, canvas: &mut Canvas, watch: &Watch) -> Fallible<u32> {
        self.advance(canvas, true)?;
        self.right.try_push(self.front)?;
        self.rebuild(canvas, watch)
    }

    /// Cuts to a new point of the front, which must pass [`Self::leads_to`] and [`Canvas::can_split`].
    pub fn cut_to_front(&mut self, canvas: &mut Canvas, point: Point, watch: &Watch) -> Fallible<u32> {
        let vertex = canvas.add_point(point)?;
        self.right.try_push(self.front)?;
        self.left.try_push(canvas.split(self.front, vertex)?)?;
        self.crossed.try_push(canvas.add_edge(vertex, vertex)?)?;
        self.rebuild(canvas, watch)
    }

    /// Cuts from the origin of `first` to `target`. `None` when a wall or a vertex is in the way.
    pub fn join(
        &mut self,
        canvas: &mut Canvas,
        first: u32,
        target: u32,
        watch: &Watch,
    ) -> Fallible<Option<u32>> {
        let existing = canvas.fan(first).find(|&edge| canvas.origin(edge ^ 1) == target);
        if let Some(edge) = existing.filter(|&edge| !canvas.is_wall(edge)) {
            canvas.make_wall(edge);
            return Ok(Some(edge));
        }
        let point = canvas.point(target);
        let arrives = self.walk(canvas, first, point, watch, |front| {
            !canvas.is_wall(front) && canvas.apex_behind(front) == target
        })?;
        let is_beyond = |front| orient(canvas.tail(front), canvas.head(front), point) < 0.0;
        if !(arrives && is_beyond(self.front) && self.leads_to(canvas, point)) {
            return Ok(None);
        }
        self.cut_to_apex(canvas, watch).map(Some)
    }

    /// Adds `point`, which the origin of `first` should see. `None` when it does not.
    pub fn plant(
        &mut self,
        canvas: &mut Canvas,
        first: u32,
        point: Point,
        watch: &Watch,
    ) -> Fallible<Option<u32>> {
        let holds = |front| orient(canvas.tail(front), canvas.head(front), point) >= 0.0;
        if self.walk(canvas, first, point, watch, holds)? {
            canvas.insert(self.front, point)
        } else {
            Ok(None)
        }
    }

    /// Walks from the origin of `first` toward `point`. Returns whether the front arrived before a wall stopped it.
    fn walk(
        &mut self,
        canvas: &Canvas,
        first: u32,
        point: Point,
        watch: &Watch,
        has_arrived: impl Fn(u32) -> bool,
    ) -> Fallible<bool> {
        let side = |other: Point| orient(canvas.tail(first), point, other);
        let faces =
            |&edge: &u32| side(canvas.head(edge)) <= 0.0 && side(canvas.tail(canvas.previous(edge))) > 0.0;
        let Some(corner) = canvas.fan(first).find(faces) else { return Ok(false) };
        self.enter(canvas, corner)?;
        while !has_arrived(self.front) {
            if canvas.is_wall(self.front) {
                return Ok(false);
            }
            watch.tick(1)?;
            self.advance(canvas, side(canvas.point(canvas.apex_behind(self.front))) > 0.0)?;
        }
        Ok(true)
    }

    /// Joins the ends of the two sides by a wall, and reuses the crossed edges to triangulate each side.
    fn rebuild(&mut self, canvas: &mut Canvas, watch: &Watch) -> Fallible<u32> {
        self.left.reverse();
        let cut = self.crossed.pop().ok_or(Stop::Internal)?;
        canvas.move_edge(cut, canvas.origin(self.right[0]), canvas.origin(self.left[0]));
        canvas.make_wall(cut);
        for (side, base) in [(&self.right, cut ^ 1), (&self.left, cut)] {
            // Every vertex sees the cut, so every convex corner is an ear.
            self.stack.reset(side.len())?;
            for (index, &edge) in side.iter().enumerate() {
                watch.tick(1)?;
                let mut edge = edge;
                while let Some(before) = self
                    .stack
                    .pop_if(|before| orient(canvas.tail(*before), canvas.tail(edge), canvas.head(edge)) > 0.0)
                {
                    let is_last = self.stack.is_empty() && index + 1 == side.len();
                    let closing = if is_last { base } else { self.crossed.pop().ok_or(Stop::Internal)? };
                    canvas.move_edge(closing, canvas.origin(edge ^ 1), canvas.origin(before));
                    canvas.close_triangle([before, edge, closing]);
                    edge = closing ^ 1;
                }
                self.stack.push(edge);
            }
        }
        if self.crossed.is_empty() { Ok(cut) } else { Err(Stop::Internal) }
    }
}
