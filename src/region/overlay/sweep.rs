//! The sweep of Bentley and Ottmann ("Algorithms for Reporting and Counting Geometric Intersections"), by x and
//! then y. It carries winding numbers, and keeps nothing but the outline.

use std::cmp::Ordering;

use super::status::{Bundle, OUTER, Status};
use crate::kernel::{Crossing, Point, cross};
use crate::limits::require_outline;
use crate::region::boundary::{Boundary, Loops};
use crate::support::{Fallible, Grow, NONE, Watch, sort_by, sort_by_key};

/// The winding numbers at which there is material.
#[derive(Clone, Copy)]
pub(in crate::region) enum Rule {
    Positive,
    NonZero,
    Odd,
}

#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    /// Loops that may touch, overlap and cross.
    pub edges: &'a Boundary,
    /// The edges from this one on belong to cut-outs.
    pub first_cut: u32,
    pub rule: Rule,
    pub keeps_corners: bool,
}

#[derive(Default)]
pub(super) struct Tracer {
    /// Each vertex under the key of its place.
    stops: Vec<([u64; 2], u32)>,
    status: Status,
    bundle_of_edge: Vec<u32>,
    /// The bundles left and right of the current point, upward. One that passes through it is in both.
    before: Vec<u32>,
    after: Vec<u32>,
    rays: Vec<Ray>,
    arrivals: Vec<Arrival>,
    /// Each vertex of the outline, and the next one.
    outline: Vec<(Point, u32)>,
}

/// An edge that leaves the current point to the right, or a bundle that goes on.
#[derive(Clone, Copy)]
struct Ray {
    line: [Point; 2],
    edge: u32,
    /// `NONE` for an edge.
    bundle: u32,
}

/// An edge of the outline that reaches the current point from the left.
#[derive(Clone, Copy)]
struct Arrival {
    line: [Point; 2],
    start: u32,
    /// Whether the region lies above it, so that it runs rightward.
    is_floor: bool,
}

impl Operands<'_> {
    #[inline]
    fn is_inside(&self, [material, cut]: [i32; 2]) -> bool {
        let has_material = match self.rule {
            Rule::Positive => material > 0,
            Rule::NonZero => material != 0,
            Rule::Odd => material % 2 != 0,
        };
        has_material && cut <= 0
    }

    /// Adds what an edge gives to the winding number above it, `times` over.
    #[inline]
    fn weigh(&self, edge: u32, times: i32, weights: &mut [i32; 2]) {
        let is_rightward = self.edges.point(edge) < self.edges.point(self.edges.next(edge));
        weights[usize::from(edge >= self.first_cut)] += if is_rightward { times } else { -times };
    }
}

impl Tracer {
    /// Writes the outline, with the region on its left. `place` hears of every crossing, and says where it goes.
    pub fn trace(
        &mut self,
        operands: Operands,
        mut place: impl FnMut(&Crossing) -> Fallible<Point>,
        out: &mut Loops,
        watch: &Watch,
    ) -> Fallible {
        let edges = operands.edges;
        let mut stops = std::mem::take(&mut self.stops);
        stops.reset(edges.len())?;
        for (point, vertex) in edges.points.iter().zip(0..) {
            watch.tick(1)?;
            stops.push(([(point.sort_key() >> 64) as u64, point.sort_key() as u64], vertex));
        }
        sort_by_key(&mut stops, watch, |&([x, y], _)| u128::from(x) << 64 | u128::from(y))?;
        self.status.reset(edges.len())?;
        watch.refill(&mut self.bundle_of_edge, edges.len(), NONE)?;
        self.outline.clear();
        for stop in stops.chunk_by(|a, b| a.0 == b.0) {
            let point = edges.point(stop[0].1);
            while let Some(crossing) = self.status.crossing_before(point, &mut self.before, watch)? {
                self.pass_crossing(operands, place(&crossing)?)?;
            }
            self.pass_vertices(operands, point, stop.iter().map(|stop| stop.1), watch)?;
        }
        self.stops = stops;
        self.write(out, watch)
    }

    fn pass_crossing(&mut self, operands: Operands, place: Point) -> Fallible {
        self.after.set_to(self.before.iter().rev().copied())?;
        self.note_arrivals(operands)?;
        self.exchange(operands, self.status[self.before[0]].below, place, false)
    }

    fn pass_vertices(
        &mut self,
        operands: Operands,
        point: Point,
        vertices: impl Iterator<Item = u32>,
        watch: &Watch,
    ) -> Fallible {
        let (edges, mut known, mut is_kept) = (operands.edges, NONE, operands.keeps_corners);
        self.rays.clear();
        for vertex in vertices {
            watch.tick(2)?;
            is_kept = is_kept || edges.turn(vertex) == 0.0;
            for (edge, other) in
                [(edges.previous(vertex), edges.previous(vertex)), (vertex, edges.next(vertex))]
            {
                if edges.point(other) > point {
                    self.rays.try_push(Ray { line: [point, edges.point(other)], edge, bundle: NONE })?;
                } else {
                    known = self.bundle_of_edge[edge as usize];
                    operands.weigh(edge, -1, &mut self.status[known].weights);
                }
            }
        }
        self.before.clear();
        let below = self.gather(point, known)?;
        self.note_arrivals(operands)?;
        self.bundle_rays(operands, point, watch)?;
        // Adding zero drops the sign of a zero, which would depend on the order of the edges.
        self.exchange(operands, below, Point::new(point.x + 0.0, point.y + 0.0), is_kept)?;
        for &id in &self.before {
            if self.status[id].line[1] == point {
                self.status.retire(id)?;
            }
        }
        Ok(())
    }

    /// Lists the bundles through `point`, of which one may be `known`. Returns the one below them.
    #[inline]
    fn gather(&mut self, point: Point, known: u32) -> Fallible<u32> {
        let status = &self.status;
        let passes = |id: u32| id == known || id != OUTER && status[id].side(point) == 0.0;
        let mut below = if known == NONE { status.below(point) } else { known };
        while known != NONE && passes(below) {
            below = status[below].below;
        }
        let mut id = status[below].above;
        while passes(id) {
            self.before.try_push(id)?;
            id = status[id].above;
        }
        Ok(below)
    }

    /// Joins the rays of each slope, and lists the bundles that go on.
    #[inline]
    fn bundle_rays(&mut self, operands: Operands, point: Point, watch: &Watch) -> Fallible {
        let Self { status, rays, before, after, bundle_of_edge, .. } = self;
        for &bundle in before.iter().filter(|&&id| status[id].line[1] != point) {
            rays.try_push(Ray { line: status[bundle].line, edge: status[bundle].edge, bundle })?;
        }
        // At a plain vertex the next edge takes over the bundle, which then keeps its place in the order.
        if let ([ended], [ray @ Ray { bundle: NONE, .. }]) = (before.as_slice(), rays.as_mut_slice()) {
            (status[*ended].line, status[*ended].edge, bundle_of_edge[ray.edge as usize]) =
                (ray.line, ray.edge, *ended);
            operands.weigh(ray.edge, 1, &mut status[*ended].weights);
            ray.bundle = *ended;
        }
        sort_by(rays, watch, |a, b| compare_slopes(a.line, b.line))?;
        after.clear();
        for overlapping in rays.chunk_by(|a, b| compare_slopes(a.line, b.line).is_eq()) {
            let id = match overlapping.iter().find(|ray| ray.bundle != NONE) {
                Some(ray) => ray.bundle,
                None => status.create(overlapping[0].line, overlapping[0].edge)?,
            };
            let bundle = &mut status[id];
            for ray in overlapping.iter().filter(|ray| ray.bundle == NONE) {
                bundle_of_edge[ray.edge as usize] = id;
                operands.weigh(ray.edge, 1, &mut bundle.weights);
                if ray.line[1] > bundle.line[1] {
                    (bundle.line, bundle.edge) = (ray.line, ray.edge);
                }
            }
            after.try_push(id)?;
        }
        Ok(())
    }

    /// Takes the edges of the outline from the bundles that reach the point.
    #[inline]
    fn note_arrivals(&mut self, operands: Operands) -> Fallible {
        self.arrivals.clear();
        for &id in &self.before {
            let Bundle { line, windings, ref mut start, .. } = self.status[id];
            if *start != NONE {
                let (start, is_floor) = (std::mem::replace(start, NONE), operands.is_inside(windings));
                self.arrivals.try_push(Arrival { line, start, is_floor })?;
            }
        }
        Ok(())
    }

    /// Puts the bundles right of the point in the place of those left of it, and carries the outline across.
    #[inline]
    fn exchange(&mut self, operands: Operands, below: u32, place: Point, is_kept: bool) -> Fallible {
        let Self { status, before, after, .. } = self;
        if before != after {
            before.iter().for_each(|&id| status.remove(id));
            after.iter().try_fold(below, |lower, &id| status.insert_above(lower, id).map(|()| id))?;
        }
        let (mut lower, mut departures) = (below, 0);
        for &id in after.iter() {
            status[id].windings = [0, 1].map(|role| status[lower].windings[role] + status[id].weights[role]);
            if operands.is_inside(status[id].windings) != operands.is_inside(status[lower].windings) {
                (status[id].start, departures) = (0, departures + 1);
            }
            lower = id;
        }
        status.look_ahead(below)?;
        if lower != below {
            status.look_ahead(lower)?;
        }
        self.link(operands, departures, place, is_kept)
    }

    /// Makes the outline's vertices at the point. As many edges enter it as leave it, and any pairing will do.
    #[inline]
    fn link(&mut self, operands: Operands, departures: usize, place: Point, is_kept: bool) -> Fallible {
        let Self { status, after, arrivals, outline, .. } = self;
        let (mut entered, mut left) = (outline.len() as u32.., outline.len() as u32..);
        let mut vertex = |is_entered| if is_entered { entered.next() } else { left.next() }.unwrap_or(NONE);
        for &id in after.iter() {
            let bundle = &mut status[id];
            if bundle.start == NONE {
                continue;
            } else if let ([arrival], 1, false) = (arrivals.as_slice(), departures, is_kept)
                && compare_slopes(arrival.line, bundle.line).is_eq()
            {
                bundle.start = arrival.start;
                return Ok(());
            }
            bundle.start = vertex(!operands.is_inside(bundle.windings));
        }
        require_outline(outline.len())?;
        outline.try_extend(std::iter::repeat_n((place, NONE), (arrivals.len() + departures) / 2))?;
        for &Arrival { start, is_floor, .. } in arrivals.iter() {
            let [from, to] = if is_floor { [start, vertex(true)] } else { [vertex(false), start] };
            outline[from as usize].1 = to;
        }
        Ok(())
    }

    fn write(&mut self, out: &mut Loops, watch: &Watch) -> Fallible {
        out.clear()?;
        out.points.make_room(self.outline.len())?;
        for first in 0..self.outline.len() {
            let mut at = first;
            while self.outline[at].1 != NONE {
                watch.tick(1)?;
                out.points.push(self.outline[at].0);
                at = std::mem::replace(&mut self.outline[at].1, NONE) as usize;
            }
            out.close_ring()?;
        }
        Ok(())
    }
}

fn compare_slopes([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Ordering {
    cross(c, d, a, b).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}
