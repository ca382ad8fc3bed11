//! From a choice of walls to the figures.

use super::ray::{Hit, follow};
use super::slicing::{Node, Slicing};
use crate::kernel::{Point, ordered_bits, orient, parallel_axis};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Attempt, Budget, Fallible, Grow, NONE, sort_by_key};

/// A place where a ray ends, on the way round a face. Port `k` is the corner at the origin of half-edge `k`, and
/// those inside half-edges come after these.
#[derive(Clone, Copy)]
struct Port {
    /// The ray's other end, or `NONE`.
    partner: u32,
    /// The next port along the side, passing the walls that are not kept.
    next: u32,
    corner: u32,
    is_left: bool,
}

/// A ray that ends inside a half-edge.
#[derive(Clone, Copy)]
struct Landing {
    edge: u32,
    /// Orders the landings along it.
    place: u64,
    start: u32,
}

#[derive(Default)]
pub(super) struct Figures {
    ports: Vec<Port>,
    landings: Vec<Landing>,
    /// The added points, whether or not a figure has them, and the number that each has got in the result.
    points: Pieces,
    numbers: Vec<u32>,
    ring: Vec<u32>,
    is_missing: Vec<bool>,
}

impl Figures {
    /// Returns false if rounding has spoilt a figure. That cannot happen when every wall is kept.
    pub fn write(
        &mut self,
        slicing: &Slicing,
        is_kept: &[bool],
        context: Context,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Attempt<bool> {
        out.clear(context.boundary.len());
        self.points.clear(context.boundary.len());
        self.points.added.set_to(slicing.points.added.iter().copied())?;
        let is_open = |edge: u32| slicing.wall_of(edge).is_some_and(|wall| !is_kept[wall as usize]);
        self.ports.set_to(slicing.edges.iter().zip(0..).map(|(edge, index)| {
            let next = if is_open(index) { slicing.edge(slicing.twin(index)).next } else { edge.next };
            Port { partner: NONE, next, corner: edge.origin, is_left: false }
        }))?;
        self.landings.clear();
        for &face in slicing.faces.iter().filter(|&&face| slicing.around(face).any(is_open)) {
            for edge in slicing.around(face).filter(|&edge| slicing.ray_at(edge) != 0) {
                let is_needed = match slicing.straightening_walls(edge) {
                    Some(mut walls) => walls.any(|wall| !is_kept[wall as usize]),
                    None => is_corner(slicing.origin(edge), is_kept),
                };
                if is_needed
                    && self.ports[edge as usize].partner == NONE
                    && !self.shoot(slicing, is_kept, edge, budget)?
                {
                    return Ok(false);
                }
            }
        }
        self.land(slicing, context)?;
        out.moves.append(&slicing.points.moves)?;
        out.moves.append(&self.points.moves)?;
        Ok(self.trace(slicing, is_kept, context, out)?)
    }

    fn shoot(
        &mut self,
        slicing: &Slicing,
        is_kept: &[bool],
        start: u32,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        let hosts = |corner: u32| [slicing.edge(corner).previous, corner].map(|edge| slicing.edge(edge).host);
        match follow(slicing, start, budget, |wall| Ok(!is_kept[wall as usize]))? {
            Hit::Inside(edge) => {
                let height = f64::from(slicing.edge(edge).slope) * slicing.origin(start).point.y;
                self.landings.try_push(Landing { edge, place: ordered_bits(height), start })?;
            }
            // Rounding has made this much of its own edge level.
            Hit::Corner(end)
                if hosts(start).iter().any(|host| *host != NONE && hosts(end).contains(host)) => {}
            Hit::Corner(end) if self.ports[end as usize].partner != NONE => return Ok(false),
            Hit::Corner(end) => {
                (self.ports[start as usize].partner, self.ports[end as usize].partner) = (end, start)
            }
        }
        Ok(true)
    }

    /// Gives each landing a port and a point. Two that face each other across a wall share the point.
    fn land(&mut self, slicing: &Slicing, context: Context) -> Fallible {
        let (scan, first) = (slicing.scan, self.ports.len());
        sort_by_key(&mut self.landings, context.watch, |landing| (landing.edge, landing.place))?;
        self.ports.make_room(self.landings.len())?;
        for (index, &Landing { edge, start, .. }) in self.landings.iter().enumerate() {
            context.watch.tick(1)?;
            let (height, host) = (slicing.origin(start).point.y, slicing.edge(edge).host);
            let place = scan.turn_back(Point::new(slicing.origin(edge).point.x, height));
            let corner = if host != NONE {
                let [from, to] = [host, context.boundary.next(host)].map(|end| context.boundary.point(end));
                self.points.add_cut(context.options.lattice(), scan.quarter_turned(), place, [from, to])?
            } else {
                let facing = (slicing.twin(edge), ordered_bits(height));
                match self.landings[..index]
                    .binary_search_by_key(&facing, |landing| (landing.edge, landing.place))
                {
                    Ok(other) => self.ports[first + other].corner,
                    Err(_) => self.points.add_point(place)?,
                }
            };
            let port = self.ports.len() as u32;
            let before = if index > 0 && self.landings[index - 1].edge == edge { port - 1 } else { edge };
            let next = std::mem::replace(&mut self.ports[before as usize].next, port);
            self.ports.push(Port { partner: start, next, corner, is_left: false });
            self.ports[start as usize].partner = port;
        }
        Ok(())
    }

    /// A figure runs along sides from port to port, and along the ray wherever it comes to one.
    fn trace(
        &mut self,
        slicing: &Slicing,
        is_kept: &[bool],
        context: Context,
        out: &mut Pieces,
    ) -> Fallible<bool> {
        self.numbers.refill(self.points.added.len(), NONE)?;
        for first in 0..self.ports.len() {
            self.ring.clear();
            let mut port = first;
            while !std::mem::replace(&mut self.ports[port].is_left, true) {
                context.watch.tick(1)?;
                port = self.ports[port].next as usize;
                let Port { partner, corner, .. } = self.ports[port];
                if partner != NONE {
                    port = partner as usize;
                    self.ring.try_extend([corner, self.ports[port].corner])?;
                } else if is_corner(&slicing.nodes[corner as usize], is_kept) {
                    self.ring.try_push(corner)?;
                }
            }
            if !self.ring.is_empty() && !self.push_figure(context, out)? {
                return Ok(false);
            }
        }
        // Rounding can straighten a vertex out of all figures, which only a grid has leave to do.
        self.is_missing.set_to(slicing.nodes[..context.boundary.len()].iter().map(|node| node.bends))?;
        for &corner in out.corners.iter().filter(|&&corner| out.is_vertex(corner)) {
            self.is_missing[corner as usize] = false;
        }
        Ok(context.options.grid > 0.0 || !self.is_missing.contains(&true))
    }

    /// Writes the ring without its straight points, if it is a figure.
    fn push_figure(&mut self, context: Context, out: &mut Pieces) -> Fallible<bool> {
        let Self { points, numbers, ring, .. } = self;
        ring.dedup();
        ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
        let point = |corner: u32| points.point(&context.boundary.points, corner);
        let &[.., mut before, mut here] = ring.as_slice() else { return Ok(false) };
        let (mut corners, mut count) = ([Point::default(); 4], 0);
        for &after in ring.iter() {
            let [a, b, c] = [before, here, after].map(point);
            if !((a.x == b.x && b.x == c.x) || (a.y == b.y && b.y == c.y)) {
                if count == 4 || orient(a, b, c) <= 0.0 {
                    return Ok(false);
                }
                (corners[count], count) = (b, count + 1);
                let number =
                    match here.checked_sub(points.first_added).map(|added| &mut numbers[added as usize]) {
                        None => here,
                        Some(number) => {
                            if *number == NONE {
                                *number = out.add_point(b)?;
                            }
                            *number
                        }
                    };
                out.corners.try_push(number)?;
            }
            (before, here) = (here, after);
        }
        out.close_piece()?;
        Ok(count >= 3 && parallel_axis(&corners[..count]).is_some())
    }
}

/// Elsewhere the boundary runs straight through a node.
#[inline]
fn is_corner(node: &Node, is_kept: &[bool]) -> bool {
    node.bends || node.walls.iter().any(|&wall| is_kept.get(wall as usize) == Some(&true))
}
