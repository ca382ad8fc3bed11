//! Every place where moved vertices have spoilt a boundary.
//!
//! This is the sweep of Shamos and Hoey ("Geometric Intersection Problems"). Where validation stops at the first two
//! edges that meet, this takes both out and goes on, so that one pass finds faults all over the boundary.

use crate::kernel::{Point, orient};
use crate::region::Boundary;
use crate::support::{Fallible, Grow, LOWER, NONE, OrderedIds, UPPER, Watch, sort_by_key};

#[derive(Default)]
pub(super) struct Clashes {
    order: Vec<(u128, u32)>,
    status: OrderedIds,
    /// For each edge on the sweep line, the one below and the one above it.
    beside: Vec<Option<[u32; 2]>>,
    lowest: u32,
    meeting: Vec<u32>,
    miswound: Vec<u32>,
}

impl Clashes {
    /// The edges at fault, which are none just if the boundary is clean. No edge may have zero length.
    /// Vertices may share a point if they have the same `site`.
    pub fn find(
        &mut self,
        boundary: &Boundary,
        site: impl Fn(u32) -> u32,
        watch: &Watch,
    ) -> Fallible<&[u32]> {
        let mut order = std::mem::take(&mut self.order);
        order.set_to(boundary.points.iter().map(|point| point.sort_key()).zip(0..))?;
        sort_by_key(&mut order, watch, |&entry| entry)?;
        self.status.reset(boundary.len())?;
        self.beside.refill(boundary.len(), None)?;
        self.lowest = NONE;
        self.meeting.clear();
        self.miswound.clear();
        for equals in order.chunk_by(|a, b| a.0 == b.0) {
            watch.tick(4 * equals.len())?;
            let wedges = equals.iter().map(|entry| entry.1);
            if wedges.clone().any(|vertex| site(vertex) != site(equals[0].1)) {
                self.meeting.try_extend(wedges.clone())?;
            }
            self.visit(boundary, boundary.point(equals[0].1), wedges)?;
        }
        self.order = order;
        // Once an edge is taken out, the windings mean nothing.
        Ok(if self.meeting.is_empty() { &self.miswound } else { &self.meeting })
    }

    fn visit(
        &mut self,
        boundary: &Boundary,
        point: Point,
        wedges: impl Iterator<Item = u32> + Clone,
    ) -> Fallible {
        let spokes = wedges.clone().flat_map(|vertex| [boundary.previous(vertex), vertex]);
        for edge in spokes.clone().filter(|&edge| ends(boundary, edge)[1] == point) {
            if let Some(pair) = self.take_out(edge) {
                self.part(boundary, pair)?;
            }
        }
        let below = self.status.last_where(|edge| side(ends(boundary, edge), point) > 0.0);
        let starting = spokes.filter(|&edge| ends(boundary, edge)[0] == point);
        for edge in starting.clone() {
            self.put_in(boundary, edge)?;
        }
        // Upward, floors and roofs take turns. And just where the region lies below the point, a wedge holds it.
        let is_floor = |edge: u32| edge != NONE && boundary.point(edge) == ends(boundary, edge)[0];
        for edge in starting {
            if let Some([lower, _]) = self.beside[edge as usize]
                && is_floor(lower) == is_floor(edge)
            {
                self.miswound.try_extend([lower, edge].into_iter().filter(|&edge| edge != NONE))?;
            }
        }
        let opens_downward = |&vertex: &u32| {
            let [comes_from_left, goes_left] =
                [boundary.previous(vertex), boundary.next(vertex)].map(|other| boundary.point(other) < point);
            if comes_from_left == goes_left { boundary.turn(vertex) < 0.0 } else { goes_left }
        };
        if wedges.clone().filter(opens_downward).count() != usize::from(is_floor(below)) {
            self.miswound.try_extend(wedges)?;
        }
        Ok(())
    }

    fn put_in(&mut self, boundary: &Boundary, edge: u32) -> Fallible {
        let [low, high] = ends(boundary, edge);
        let below = self.status.last_where(|other| match side(ends(boundary, other), low) {
            0.0 => side(ends(boundary, other), high) > 0.0,
            side => side > 0.0,
        });
        let above =
            self.beside.get(below as usize).copied().flatten().map_or(self.lowest, |pair| pair[UPPER]);
        self.status.insert_after(below, edge)?;
        self.beside[edge as usize] = Some([below, above]);
        self.link([below, edge]);
        self.link([edge, above]);
        self.part(boundary, [below, edge])?;
        self.beside[edge as usize].map_or(Ok(()), |[_, above]| self.part(boundary, [edge, above]))
    }

    /// Returns the edges that become neighbours, unless this one was out already.
    fn take_out(&mut self, edge: u32) -> Option<[u32; 2]> {
        let pair = self.beside[edge as usize].take()?;
        self.status.remove(edge);
        self.link(pair);
        Some(pair)
    }

    fn link(&mut self, [lower, upper]: [u32; 2]) {
        match self.beside.get_mut(lower as usize) {
            Some(Some(pair)) => pair[UPPER] = upper,
            _ => self.lowest = upper,
        }
        if let Some(Some(pair)) = self.beside.get_mut(upper as usize) {
            pair[LOWER] = lower;
        }
    }

    /// Takes out two neighbours if they meet, and then the two that this brings together.
    fn part(&mut self, boundary: &Boundary, mut pair: [u32; 2]) -> Fallible {
        while !pair.contains(&NONE) && meet(pair.map(|edge| ends(boundary, edge))) {
            self.meeting.try_extend(pair)?;
            self.take_out(pair[LOWER]);
            pair = self.take_out(pair[UPPER]).unwrap_or([NONE; 2]);
        }
        Ok(())
    }
}

/// The lesser end first.
fn ends(boundary: &Boundary, edge: u32) -> [Point; 2] {
    let [from, to] = [edge, boundary.next(edge)].map(|vertex| boundary.point(vertex));
    if from < to { [from, to] } else { [to, from] }
}

fn side([low, high]: [Point; 2], point: Point) -> f64 {
    orient(low, high, point)
}

/// Whether two edges have more in common than an end.
fn meet([one, other]: [[Point; 2]; 2]) -> bool {
    let holds = |edge: [Point; 2], end: Point| edge[0] < end && end < edge[1] && side(edge, end) == 0.0;
    let parts = |edge: [Point; 2], ends: [Point; 2]| {
        let [first, second] = ends.map(|end| side(edge, end));
        first.min(second) < 0.0 && first.max(second) > 0.0
    };
    one == other
        || (0..2).any(|end| holds(one, other[end]) || holds(other, one[end]))
        || parts(one, other) && parts(other, one)
}
