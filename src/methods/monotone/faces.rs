//! Traces the pieces that cuts leave of a boundary.
//!
//! This is no [`crate::mesh::Subdivision`], since a cut of the linear-size form is not stored: its far end is found
//! when a piece is asked for. It also copies a run of the boundary as a range, where following a half-edge for each
//! vertex would take 30 instructions, a twentieth of what `monotone-min` spends on one.

use std::cmp::Ordering;

use crate::kernel::construct::cut_edge;
use crate::kernel::{Point, orient, sign};
use crate::pieces::Pieces;
use crate::region::{Boundary, Job};
use crate::support::{Fallible, Grow, NONE, Watch, sort_by, sort_by_key};

/// One end of a cut.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spoke {
    /// Orders spokes along the boundary: the vertex or edge, then the place on the edge. Those that meet
    /// away from the boundary come last.
    station: u64,
    pub corner: u32,
    /// The spoke by which a piece leaves after it has arrived by this one.
    next: u32,
    /// The loop whose end lies on the way to `next`, or `NONE`.
    wraps: u32,
}

impl Spoke {
    /// At a boundary vertex, or at an added point away from the boundary.
    pub fn at(corner: u32) -> Self {
        Self::on_edge(corner, 0, corner)
    }

    /// At an added point inside an edge. `place` is positive, and grows along the edge.
    pub fn on_edge(edge: u32, place: u32, corner: u32) -> Self {
        Self { station: u64::from(edge) << 32 | u64::from(place), corner, next: NONE, wraps: NONE }
    }

    /// The foot and head of a wall. An end inside an edge joins `added`.
    pub fn of_wall(job: Job, index: u32, added: &mut Vec<Point>) -> Fallible<[Self; 2]> {
        let (boundary, map, wall) = (job.boundary, job.map, job.map.walls[index as usize]);
        let mut spoke = |end: u32, place: u32| {
            if map.along(end) == map.along(wall.at) {
                return Ok(Self::at(end));
            }
            let [from, to, through] = [end, boundary.next(end), wall.at].map(|vertex| boundary.point(vertex));
            added.try_push(cut_edge(map.scan, through, from, to))?;
            Ok(Self::on_edge(end, place, (boundary.len() + added.len() - 1) as u32))
        };
        Ok([spoke(wall.foot, index + 1)?, spoke(wall.head, u32::MAX - index)?])
    }

    fn edge(self) -> u32 {
        (self.station >> 32) as u32
    }

    fn is_inside_edge(self) -> bool {
        self.station as u32 != 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Faces {
    pub spokes: Vec<Spoke>,
    /// The spokes by station, and clockwise within one.
    order: Vec<(u64, u32)>,
    /// The loops that no cut meets, each a piece as it is.
    pub whole_loops: Vec<std::ops::Range<u32>>,
    is_traced: Vec<bool>,
}

impl Faces {
    /// Joins each spoke to the next. `heading` gives a point on the first link of a spoke's cut.
    pub fn link(
        &mut self,
        boundary: &Boundary,
        point: impl Fn(u32) -> Point,
        heading: impl Fn(&[Spoke], u32) -> Point,
        watch: &Watch,
    ) -> Fallible {
        let Self { spokes, order, whole_loops, .. } = self;
        order.set_to(spokes.iter().enumerate().map(|(index, spoke)| (spoke.station, index as u32)))?;
        sort_by_key(order, watch, |&(station, _)| station)?;
        for fan in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|fan| fan.len() > 1) {
            let first = spokes[fan[0].1 as usize];
            let from = match first.edge() {
                edge if edge as usize >= boundary.len() => heading(spokes, fan[0].1),
                edge if first.is_inside_edge() => boundary.point(edge),
                vertex => boundary.point(boundary.previous(vertex)),
            };
            let centre = point(first.corner);
            sort_by(fan, watch, |a, b| clockwise(centre, from, heading(spokes, a.1), heading(spokes, b.1)))?;
        }

        whole_loops.clear();
        let mut rest = order.as_slice();
        let mut close = |cycle: &[(u64, u32)], wraps: u32| {
            cycle.windows(2).for_each(|pair| spokes[pair[0].1 as usize].next = pair[1].1);
            let last = &mut spokes[cycle[cycle.len() - 1].1 as usize];
            (last.next, last.wraps) = (cycle[0].1, wraps);
        };
        for (index, vertices) in (0..).zip(boundary.loops()) {
            let cycle;
            (cycle, rest) = rest
                .split_at(rest.iter().take_while(|(station, _)| station >> 32 < vertices.end.into()).count());
            if cycle.is_empty() { whole_loops.try_push(vertices)? } else { close(cycle, index) }
        }
        rest.chunk_by(|a, b| a.0 == b.0).for_each(|fan| close(fan, NONE));
        Ok(())
    }

    /// The spoke that comes first after a vertex along its loop, if the loop has any.
    pub fn first_after(&self, boundary: &Boundary, vertex: u32) -> Option<u32> {
        let vertices = loop_at(boundary, boundary.loop_ends.partition_point(|&end| end <= vertex));
        let from = |vertex: u32| {
            let place = self.order.partition_point(|&(station, _)| station < u64::from(vertex) << 32);
            self.order.get(place).filter(|&&(station, _)| station >> 32 < vertices.end.into())
        };
        from(vertex).or_else(|| from(vertices.start)).map(|&(_, spoke)| spoke)
    }

    /// Writes every piece. `cross` writes the bends of the cut that leaves by a spoke, and returns its far spoke.
    pub fn trace_all(
        &mut self,
        boundary: &Boundary,
        out: &mut Pieces,
        watch: &Watch,
        mut cross: impl FnMut(u32, &mut Pieces) -> Fallible<u32>,
    ) -> Fallible {
        let mut is_traced = std::mem::take(&mut self.is_traced);
        is_traced.refill(self.spokes.len(), false)?;
        for first in 0..self.spokes.len() {
            if !is_traced[first] {
                self.trace(boundary, first as u32, out, |spoke, out| {
                    is_traced[spoke as usize] = true;
                    watch.tick(1)?;
                    cross(spoke, out)
                })?;
            }
        }
        self.is_traced = is_traced;
        self.whole_loops.iter().try_for_each(|vertices| {
            out.corners.try_extend(vertices.clone())?;
            out.close_piece()
        })
    }

    /// Writes the piece that leaves by `first`.
    #[inline]
    pub fn trace(
        &self,
        boundary: &Boundary,
        first: u32,
        out: &mut Pieces,
        mut cross: impl FnMut(u32, &mut Pieces) -> Fallible<u32>,
    ) -> Fallible {
        let mut leaving = first;
        loop {
            out.corners.try_push(self.spokes[leaving as usize].corner)?;
            let arrived = self.spokes[cross(leaving, out)? as usize];
            let next = self.spokes[arrived.next as usize];
            if arrived.wraps != NONE || arrived.station != next.station {
                let (after, until) = (arrived.edge() + 1, next.edge() + u32::from(next.is_inside_edge()));
                out.corners.try_push(arrived.corner)?;
                if arrived.wraps == NONE {
                    out.corners.try_extend(after..until)?;
                } else {
                    let vertices = loop_at(boundary, arrived.wraps as usize);
                    out.corners.try_extend(after..vertices.end)?;
                    out.corners.try_extend(vertices.start..until)?;
                }
            }
            leaving = arrived.next;
            if leaving == first {
                return out.close_piece();
            }
        }
    }
}

fn loop_at(boundary: &Boundary, index: usize) -> std::ops::Range<u32> {
    index.checked_sub(1).map_or(0, |before| boundary.loop_ends[before])..boundary.loop_ends[index]
}

/// Orders the rays from `centre` to `a` and `b` clockwise, beginning with the ray to `from`.
fn clockwise(centre: Point, from: Point, a: Point, b: Point) -> Ordering {
    let is_late = |point: Point| {
        let side = orient(centre, from, point);
        side > 0.0 || (side == 0.0 && (point < centre) != (from < centre))
    };
    is_late(a).cmp(&is_late(b)).then_with(|| sign(orient(centre, a, b)))
}
