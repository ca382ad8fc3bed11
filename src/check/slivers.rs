//! Removes the slivers that rounding leaves between pieces, and along the boundary.
//!
//! Before rounding, the edges on either side of a cut lay on one line. After it they bound a thin loop,
//! which is closed here like a zip: an edge swallows the next one when that doubles back along it. Each step
//! sweeps over a triangle within rounding of the edge *as it first was*, so errors cannot add up, and whatever
//! vanishes lay within rounding of an edge.

use super::allowance::{Allowance, Reach};
use crate::kernel::{Point, orient};
use crate::segments::{Segment, has_segment};
use crate::support::{Fallible, Grow, NONE, Watch, sort_by_key};

/// Rounding does not stack more edges than this exactly on one another. It keeps the work linear.
const DEEPEST_STACK: u32 = 16;

/// Where edges are as short as the reach, one may swallow an edge of the next sliver and leave the zip stuck.
/// It is then tried anew at the next of these multiples of the reach, since any zip that closes is a proof.
/// Only a tolerance or a grid has leave for those over 1.
const REACHES: [f64; 7] = [1.0, 0.5, 0.75, 0.625, 0.875, 1.25, 1.5];

struct Edge {
    /// Its ends before any step.
    track: [Point; 2],
    /// The sockets that hold its start and its end.
    sockets: [u32; 2],
    is_alive: bool,
    /// Whether other edges connect it to an added point.
    is_rounded: bool,
}

/// A place for one end of an edge.
struct Socket {
    point: Point,
    edge: u32,
    /// 0 for a start, 1 for an end.
    end: usize,
    /// The first socket at this point.
    first: u32,
}

struct Zip<'a> {
    edges: Vec<Edge>,
    /// Ordered by point.
    sockets: Vec<Socket>,
    pending: Vec<u32>,
    reach: Reach,
    watch: &'a Watch<'a>,
}

/// The longest edge of the closed chains `excess` that rounding does not explain.
pub(super) fn unexplained(
    excess: &[Segment],
    boundary: &[Segment],
    allowance: &Allowance,
    is_rounded: impl Fn(Point) -> bool,
    watch: &Watch,
) -> Fallible<Option<[Point; 2]>> {
    if let Some(stack) = excess.iter().find(|segment| segment.weight.unsigned_abs() > DEEPEST_STACK) {
        return Ok(Some(stack.ends()));
    }
    let passes = if allowance.is_coarse { 2 } else { 1 };
    let mut left_over = Vec::new();
    for factor in REACHES.into_iter().filter(|&factor| allowance.is_coarse || factor <= 1.0) {
        left_over.set_to(excess.iter().copied())?;
        // A second pass starts from the edges as they then are, so errors can add up once.
        for _ in 0..passes {
            let mut zip = Zip::new(&left_over, Reach(factor * allowance.reach.0), watch)?;
            zip.enlist_rounded_edges(&is_rounded, boundary)?;
            while let Some(edge) = zip.pending.pop() {
                zip.try_to_swallow(edge)?;
            }
            let alive = zip.edges.iter().filter(|edge| edge.is_alive);
            left_over.set_to(alive.map(|edge| Segment::new(zip.ends(edge), [0; 2])))?;
        }
        if left_over.is_empty() {
            break;
        }
    }
    Ok(left_over.iter().map(Segment::ends).max_by(|a, b| length(*a).total_cmp(&length(*b))))
}

impl<'a> Zip<'a> {
    fn new(excess: &[Segment], reach: Reach, watch: &'a Watch<'a>) -> Fallible<Self> {
        let (mut edges, mut sockets) = (Vec::new(), Vec::new());
        for segment in excess {
            watch.tick(1)?;
            for _ in 0..segment.weight.abs() {
                let (track, edge) = (segment.ends(), edges.len() as u32);
                edges.try_push(Edge { track, sockets: [NONE; 2], is_alive: true, is_rounded: false })?;
                sockets.try_extend([0, 1].map(|end| Socket { point: track[end], edge, end, first: 0 }))?;
            }
        }
        sort_by_key(&mut sockets, watch, |socket| (socket.point.sort_key(), socket.edge))?;
        let mut first = 0;
        for index in 0..sockets.len() {
            watch.tick(1)?;
            if sockets[index].point != sockets[first].point {
                first = index;
            }
            sockets[index].first = first as u32;
            edges[sockets[index].edge as usize].sockets[sockets[index].end] = index as u32;
        }
        Ok(Self { edges, sockets, pending: Vec::new(), reach, watch })
    }

    fn ends(&self, edge: &Edge) -> [Point; 2] {
        edge.sockets.map(|socket| self.sockets[socket as usize].point)
    }

    /// The sockets at the same point as `socket`.
    fn beside(&self, socket: u32) -> Fallible<std::ops::Range<usize>> {
        let first = self.sockets[socket as usize].first;
        let count = self.sockets[first as usize..].iter().take_while(|other| other.first == first).count();
        self.watch.tick(count)?;
        Ok(first as usize..first as usize + count)
    }

    /// Whether `edge` is one of the boundary, and the pieces leave it for a point just outside. Across a slit,
    /// the rounded end of a cut can land on a vertex, and only this gives it away.
    fn bulges(
        &self,
        &Edge { track: track @ [from, to], sockets, .. }: &Edge,
        boundary: &[Segment],
    ) -> Fallible<bool> {
        let mut far_ends = self.sockets[self.beside(sockets[0])?]
            .iter()
            .map(|socket| self.edges[socket.edge as usize].track[1 - socket.end]);
        Ok(far_ends.any(|end| orient(from, to, end) > 0.0 && self.reach.may_lie_on(track, end))
            && has_segment(boundary, [to, from]))
    }

    /// Floods the chains from their rounded points. A loop without one is no effect of rounding.
    fn enlist_rounded_edges(&mut self, is_rounded: impl Fn(Point) -> bool, boundary: &[Segment]) -> Fallible {
        let mut front = Vec::new();
        let mut is_flooded = Vec::new();
        is_flooded.refill(self.sockets.len(), false)?;
        for (index, socket) in self.sockets.iter().enumerate() {
            self.watch.tick(1)?;
            let is_seed = if is_rounded(socket.point) {
                socket.first as usize == index
            } else {
                socket.end == 0 && self.bulges(&self.edges[socket.edge as usize], boundary)?
            };
            if is_seed {
                front.try_push(socket.first)?;
            }
        }
        while let Some(socket) = front.pop() {
            if std::mem::replace(&mut is_flooded[self.sockets[socket as usize].first as usize], true) {
                continue;
            }
            for other in self.beside(socket)? {
                let id = self.sockets[other].edge;
                let edge = &mut self.edges[id as usize];
                if !std::mem::replace(&mut edge.is_rounded, true) {
                    front.try_extend(edge.sockets)?;
                    self.pending.try_push(id)?;
                }
            }
        }
        Ok(())
    }

    /// Lets the neighbour whose track passes closest to the far end of `victim` swallow it.
    fn try_to_swallow(&mut self, victim: u32) -> Fallible {
        let Edge { sockets, is_alive: true, .. } = self.edges[victim as usize] else { return Ok(()) };
        let mut best: Option<(f64, u32, usize)> = None;
        for near in 0..2 {
            let far_end = self.sockets[sockets[1 - near] as usize].point;
            for socket in &self.sockets[self.beside(sockets[near])?] {
                let Edge { track, is_alive, sockets: held, .. } = self.edges[socket.edge as usize];
                let is_there = self.sockets[held[socket.end] as usize].first == socket.first;
                if is_alive && is_there && socket.end != near && self.reach.may_lie_on(track, far_end) {
                    let distance = orient(track[0], track[1], far_end).abs() / length(track);
                    if best.is_none_or(|(least, ..)| distance < least) {
                        best = Some((distance, socket.edge, socket.end));
                    }
                }
            }
        }
        let Some((_, winner, end)) = best else { return Ok(()) };
        self.edges[victim as usize].is_alive = false;
        self.edges[winner as usize].sockets[end] = sockets[end];
        self.sockets[sockets[end] as usize].edge = winner;
        let [from, to] = self.ends(&self.edges[winner as usize]);
        self.edges[winner as usize].is_alive = from != to;
        let neighbours = &self.sockets[self.beside(sockets[end])?];
        self.pending.try_extend(neighbours.iter().map(|socket| socket.edge))
    }
}

fn length([from, to]: [Point; 2]) -> f64 {
    (to.x - from.x).abs() + (to.y - from.y).abs()
}
