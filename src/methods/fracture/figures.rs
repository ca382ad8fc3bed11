//! From a choice of walls to the figures.

use super::bend::Bend;
use super::outline::Outline;
use super::ray::{Hit, follow};
use super::slicing::{Node, Slicing};
use crate::kernel::construct::cut_edge;
use crate::kernel::{Point, ordered_bits, orient, parallel_axis};
use crate::methods::shots::Shots;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Attempt, Budget, Fallible, Grow, NONE, Stop, sort_by_key};

/// A ray from a bend that a side cannot pass shortens the side across from it too. After that, all is sound.
const MOST_ROUNDS: usize = 3;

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
    /// For each node, whether it needs a ray in a face that is not enclosed, and whether figures have a corner there.
    needs_ray: Vec<bool>,
    is_corner: Vec<bool>,
    outline: Outline,
    is_missing: Vec<bool>,
}

impl Figures {
    /// Returns false if rounding has spoilt a figure. That cannot happen when every wall is kept.
    pub fn write(
        &mut self,
        [slicing, other]: [&Slicing; 2],
        is_kept: &[bool],
        context: Context,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Attempt<bool> {
        self.needs_ray.set_to(slicing.nodes.iter().enumerate().map(|(index, node)| {
            is_corner(node, is_kept) || (node.bend == Bend::Slight && other.nodes[index].is_corner())
        }))?;
        for _ in 0..MOST_ROUNDS {
            out.clear(context.boundary.len());
            if !self.shoot_all(slicing, is_kept, budget)? {
                break;
            }
            self.land(slicing, context)?;
            if context.options.grid == 0.0 || self.follow_outline(slicing, context, out)? {
                return Ok(self.trace(slicing, context, out)?);
            }
        }
        Ok(false)
    }

    fn shoot_all(&mut self, slicing: &Slicing, is_kept: &[bool], budget: &mut Budget) -> Attempt<bool> {
        self.is_corner.set_to(slicing.nodes.iter().map(|node| is_corner(node, is_kept)))?;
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
                    None => self.needs_ray[slicing.edge(edge).origin as usize],
                };
                if is_needed
                    && self.ports[edge as usize].partner == NONE
                    && !self.shoot(slicing, is_kept, edge, budget)?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn shoot(
        &mut self,
        slicing: &Slicing,
        is_kept: &[bool],
        start: u32,
        budget: &mut Budget,
    ) -> Attempt<bool> {
        let hosts = |corner: u32| [slicing.edge(corner).previous, corner].map(|edge| slicing.edge(edge).host);
        self.is_corner[slicing.edge(start).origin as usize] = true;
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
                (self.ports[start as usize].partner, self.ports[end as usize].partner) = (end, start);
                self.is_corner[slicing.edge(end).origin as usize] = true;
            }
        }
        Ok(true)
    }

    /// Gives each landing a port and a point. Two that face each other across a wall share the point.
    fn land(&mut self, slicing: &Slicing, context: Context) -> Fallible {
        let (scan, first, grid) = (slicing.scan, self.ports.len(), context.options.lattice());
        let points = &mut self.points;
        points.clear(context.boundary.len());
        points
            .added
            .set_to(slicing.nodes[context.boundary.len()..].iter().map(|node| scan.turn_back(node.point)))?;
        points.true_places.set_to(slicing.points.added.iter().copied())?;
        sort_by_key(&mut self.landings, context.watch, |landing| (landing.edge, landing.place))?;
        self.ports.make_room(self.landings.len())?;
        for (index, &Landing { edge, start, .. }) in self.landings.iter().enumerate() {
            context.watch.tick(1)?;
            let (height, host) = (slicing.origin(start).point.y, slicing.edge(edge).host);
            let place = scan.turn_back(Point::new(slicing.origin(edge).point.x, height));
            let corner = if host != NONE {
                let [from, to] = [host, context.boundary.next(host)].map(|end| context.boundary.point(end));
                let end = cut_edge(scan.quarter_turned(), place, from, to);
                points.true_places.try_push(end)?;
                points.add_point(
                    grid.map_or(end, |grid| {
                        grid.end_of_cut(scan.turn_back(slicing.origin(start).point), end)
                    }),
                )?
            } else {
                let facing = (slicing.twin(edge), ordered_bits(height));
                match self.landings[..index]
                    .binary_search_by_key(&facing, |landing| (landing.edge, landing.place))
                {
                    Ok(other) => self.ports[first + other].corner,
                    Err(_) => points.true_places.try_push(place).and_then(|()| points.add_point(place))?,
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

    /// Gives the account of what the grid has moved. Returns false if more vertices have turned out to need a ray.
    fn follow_outline(&mut self, slicing: &Slicing, context: Context, out: &mut Pieces) -> Fallible<bool> {
        let Self { ports, points, needs_ray, is_corner, outline, .. } = self;
        let places = |corner| {
            [
                points.true_place(&context.boundary.points, corner),
                points.point(&context.boundary.points, corner),
            ]
        };
        outline.missed.clear();
        for mut vertices in context.boundary.loops() {
            let first = vertices.find(|&vertex| is_corner[vertex as usize]).ok_or(Stop::Internal)?;
            outline.start(places(first));
            let mut port = first;
            loop {
                context.watch.tick(1)?;
                port = ports[port as usize].next;
                // The way round a face may turn into a wall, but the boundary goes on from the same node.
                let (corner, is_landing) =
                    (ports[port as usize].corner, port as usize >= slicing.edges.len());
                port = if is_landing { port } else { corner };
                if is_landing || is_corner[corner as usize] {
                    outline.turn_at(places(corner), context, &mut out.moves)?;
                } else if slicing.nodes[corner as usize].bend == Bend::Slight {
                    outline.pass(corner)?;
                }
                if port == first {
                    break;
                }
            }
        }
        outline.missed.iter().for_each(|&vertex| needs_ray[vertex as usize] = true);
        Ok(outline.missed.is_empty())
    }

    /// A figure runs along sides from port to port, and along the ray wherever it comes to one.
    fn trace(&mut self, slicing: &Slicing, context: Context, out: &mut Pieces) -> Fallible<bool> {
        self.numbers.refill(self.points.added.len(), NONE)?;
        for first in 0..self.ports.len() {
            self.ring.clear();
            let (mut port, mut passes_bend) = (first, false);
            while !std::mem::replace(&mut self.ports[port].is_left, true) {
                context.watch.tick(1)?;
                port = self.ports[port].next as usize;
                let Port { partner, corner, .. } = self.ports[port];
                if partner != NONE {
                    port = partner as usize;
                    self.ring.try_extend([corner, self.ports[port].corner])?;
                } else if self.is_corner[corner as usize] {
                    self.ring.try_push(corner)?;
                } else {
                    passes_bend |= slicing.nodes[corner as usize].bend == Bend::Slight;
                }
            }
            if !self.ring.is_empty() && !self.push_figure(passes_bend, context, out)? {
                return Ok(false);
            }
        }
        // Rounding can straighten a vertex out of all figures, which only a grid has leave to do.
        if context.options.grid > 0.0 {
            return Ok(true);
        }
        self.is_missing
            .set_to(slicing.nodes[..context.boundary.len()].iter().map(|node| node.bend == Bend::Sharp))?;
        for &corner in out.corners.iter().filter(|&&corner| out.is_vertex(corner)) {
            self.is_missing[corner as usize] = false;
        }
        Ok(!self.is_missing.contains(&true))
    }

    /// Writes the ring without its straight points, if it is a figure.
    fn push_figure(&mut self, passes_bend: bool, context: Context, out: &mut Pieces) -> Fallible<bool> {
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
                                out.true_places
                                    .try_push(points.true_place(&context.boundary.points, here))?;
                            }
                            *number
                        }
                    };
                out.corners.try_push(number)?;
            }
            (before, here) = (here, after);
        }
        out.close_piece()?;
        let is_figure = count >= 3 && parallel_axis(&corners[..count]).is_some();
        Ok(is_figure && (!passes_bend || Shots::has_one_column(context, &corners[..count])))
    }
}

/// Whether a node is a corner without any ray.
#[inline]
fn is_corner(node: &Node, is_kept: &[bool]) -> bool {
    node.bend == Bend::Sharp || node.walls.iter().any(|&wall| is_kept.get(wall as usize) == Some(&true))
}
