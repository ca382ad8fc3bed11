//! The trapezoids between the scan lines of one axis, as faces of half-edges.
//!
//! Everything is seen with the scan running to the right, so walls are upright whichever the axis.

use super::bend::Bend;
use crate::kernel::{Point, Scan, sign};
use crate::methods::trapezoids::Trapezoids;
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::{Fallible, Grow, NONE};

/// A node is a vertex, or after those the end of a wall inside an edge. Half-edge `k` leaves node `k` along the
/// boundary. Then each wall has two: one up from its foot, and one down from its head.
#[derive(Default)]
pub(super) struct Slicing {
    pub edges: Vec<HalfEdge>,
    pub nodes: Vec<Node>,
    /// A half-edge of each face.
    pub faces: Vec<u32>,
    /// The foot and head of each wall.
    pub walls: Vec<[u32; 2]>,
    /// The true places of the nodes that are no vertices, as the caller sees them.
    pub points: Pieces,
    pub scan: Scan,
    /// How many walls were dropped at slight bends.
    pub dropped: usize,
    /// For each added node, its edge.
    hosts: Vec<u32>,
    /// For each edge, its last node along the scan.
    latest: Vec<u32>,
    numbers: Vec<u32>,
    is_seen: Vec<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct HalfEdge {
    pub origin: u32,
    pub next: u32,
    pub previous: u32,
    /// The edge of the boundary that it is part of, or `NONE` on a wall.
    pub host: u32,
    /// 1 if it rises, 0 if it is level, -1 if it falls. Rounding of its ends has no part in this.
    pub slope: i8,
    pub is_upright: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// On the grid if there is one, and with the scan running to the right.
    pub point: Point,
    /// The walls up and down from it.
    pub walls: [u32; 2],
    pub bend: Bend,
}

impl Node {
    /// Whether a face has a corner here.
    #[inline]
    pub fn is_corner(&self) -> bool {
        self.bend == Bend::Sharp || self.walls != [NONE; 2]
    }
}

impl Slicing {
    /// Makes the nodes and the walls, and links the boundary.
    pub fn lay_out(&mut self, trapezoids: &mut Trapezoids, job: Job) -> Fallible {
        (self.scan, self.dropped) = (job.map.scan, 0);
        self.place_nodes(trapezoids, job)?;
        self.link_boundary(job)
    }

    /// Links the walls that are left into faces.
    pub fn close(&mut self, job: Job) -> Fallible {
        self.insert_walls(job)?;
        self.find_faces(job)
    }

    #[inline]
    pub fn edge(&self, edge: u32) -> &HalfEdge {
        &self.edges[edge as usize]
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> &Node {
        &self.nodes[self.edge(edge).origin as usize]
    }

    /// The wall that a half-edge belongs to.
    #[inline]
    pub fn wall_of(&self, edge: u32) -> Option<u32> {
        edge.checked_sub(self.nodes.len() as u32).map(|index| index / 2)
    }

    /// The other half-edge of a wall.
    #[inline]
    pub fn twin(&self, edge: u32) -> u32 {
        self.nodes.len() as u32 + ((edge - self.nodes.len() as u32) ^ 1)
    }

    #[inline]
    pub fn around(&self, first: u32) -> impl Iterator<Item = u32> + Clone {
        std::iter::successors(Some(first), move |&edge| {
            Some(self.edge(edge).next).filter(|&next| next != first)
        })
    }

    /// 1 if a level ray to the right enters the face at the origin of `edge`, -1 if one to the left does, else 0.
    #[inline]
    pub fn ray_at(&self, edge: u32) -> i8 {
        let edge = self.edge(edge);
        if edge.slope == self.edge(edge.previous).slope { -edge.slope } else { 0 }
    }

    /// The walls that make a straight angle at the origin of `edge` once they are all kept, if that lies inside an
    /// upright side of its face.
    #[inline]
    pub fn straightening_walls(&self, edge: u32) -> Option<impl Iterator<Item = u32> + Clone> {
        let both = [self.edge(edge).previous, edge];
        let is_inside = both.iter().all(|&edge| self.edge(edge).is_upright);
        is_inside.then(|| both.map(|edge| self.wall_of(edge)).into_iter().flatten())
    }

    fn place_nodes(&mut self, trapezoids: &mut Trapezoids, job: Job) -> Fallible {
        let Self { nodes, walls, points, hosts, scan, .. } = self;
        let (boundary, grid) = (job.boundary, job.options.lattice());
        points.clear(boundary.len());
        let turns = trapezoids.list_walls(job, points, hosts, walls)?;
        let node = |point, bend| Node { point: scan.turn(point), walls: [NONE; 2], bend };
        nodes.reset(boundary.len() + points.added.len())?;
        for (&turn, vertex) in turns.iter().zip(0..) {
            job.watch.tick(1)?;
            let corner =
                [boundary.previous(vertex), vertex, boundary.next(vertex)].map(|v| boundary.point(v));
            nodes.push(node(corner[1], if turn == 0 { Bend::Straight } else { Bend::at(corner, grid) }));
        }
        nodes.extend(points.added.iter().map(|&point| node(point, Bend::Straight)));
        let Some(grid) = grid else { return Ok(()) };
        for &[foot, head] in walls.iter().filter(|ends| !ends.iter().all(|&end| points.is_vertex(end))) {
            job.watch.tick(1)?;
            let [start, end] =
                [foot.min(head), foot.max(head)].map(|end| points.point(&boundary.points, end));
            nodes[foot.max(head) as usize].point = scan.turn(grid.end_of_cut(start, end));
        }
        Ok(())
    }

    /// Drops the other walls, and the nodes that only they had, from a slicing that is not yet closed.
    pub fn retain_walls(&mut self, is_needed: &[bool], job: Job) -> Fallible {
        let Self { nodes, walls, points, hosts, numbers, .. } = self;
        let (first, mut count) = (job.boundary.len(), 0);
        numbers.set_to(0..nodes.len() as u32)?;
        for index in 0..hosts.len() {
            job.watch.tick(1)?;
            let node = nodes[first + index];
            if node.walls.iter().any(|&wall| is_needed.get(wall as usize) == Some(&true)) {
                (nodes[first + count], numbers[first + index]) = (node, (first + count) as u32);
                (hosts[count], points.added[count]) = (hosts[index], points.added[index]);
                count += 1;
            }
        }
        nodes.truncate(first + count);
        hosts.truncate(count);
        points.added.truncate(count);
        nodes.iter_mut().for_each(|node| node.walls = [NONE; 2]);
        let mut needs = is_needed.iter();
        walls.retain(|_| needs.next() == Some(&true));
        walls.iter_mut().flatten().for_each(|end| *end = numbers[*end as usize]);
        self.dropped = is_needed.len() - walls.len();
        self.link_boundary(job)
    }

    /// Makes the half-edges along the boundary, and tells the nodes of their walls.
    fn link_boundary(&mut self, job: Job) -> Fallible {
        self.edges.reset(self.nodes.len() + 2 * self.walls.len())?;
        for host in 0..job.boundary.len() as u32 {
            job.watch.tick(1)?;
            let (next, previous) = (job.boundary.next(host), job.boundary.previous(host));
            let [from, to] = [host, next].map(|end| self.nodes[end as usize].point);
            let (slope, is_upright) = (sign(to.y - from.y) as i8, from.x == to.x);
            self.edges.push(HalfEdge { origin: host, next, previous, host, slope, is_upright });
        }
        for (&ends, wall) in self.walls.iter().zip(0..) {
            (0..2).for_each(|end| self.nodes[ends[end] as usize].walls[end] = wall);
        }
        self.split_edges(job)
    }

    /// The added points come from left to right, which is backwards along a roof.
    fn split_edges(&mut self, job: Job) -> Fallible {
        self.latest.set_to(0..job.boundary.len() as u32)?;
        for index in 0..self.hosts.len() {
            job.watch.tick(1)?;
            let (host, node) = (self.hosts[index], self.edges.len() as u32);
            let is_floor = job.map.along(host) < job.map.along(job.boundary.next(host));
            let previous =
                if is_floor { std::mem::replace(&mut self.latest[host as usize], node) } else { host };
            let split = *self.edge(previous);
            self.edges.push(HalfEdge { origin: node, ..split });
            self.link(previous, node);
            self.link(node, split.next);
        }
        Ok(())
    }

    fn insert_walls(&mut self, job: Job) -> Fallible {
        for &[foot, head] in &self.walls {
            self.edges.extend([(foot, 1), (head, -1)].map(|(origin, slope)| HalfEdge {
                origin,
                next: NONE,
                previous: NONE,
                host: NONE,
                slope,
                is_upright: true,
            }));
        }
        // Each node links what arrives to what leaves, clockwise from the boundary's edge that arrives.
        for node in 0..self.nodes.len() as u32 {
            job.watch.tick(1)?;
            let (mut arriving, Node { point, walls, .. }) =
                (self.edge(node).previous, self.nodes[node as usize]);
            let comes_from_left = self.origin(arriving).point.x < point.x;
            for end in if comes_from_left { [0, 1] } else { [1, 0] } {
                if walls[end] != NONE {
                    let leaving = self.nodes.len() as u32 + 2 * walls[end] + end as u32;
                    self.link(arriving, leaving);
                    arriving = self.twin(leaving);
                }
            }
            self.link(arriving, node);
        }
        Ok(())
    }

    fn find_faces(&mut self, job: Job) -> Fallible {
        self.faces.clear();
        self.is_seen.refill(self.edges.len(), false)?;
        for first in 0..self.edges.len() {
            job.watch.tick(1)?;
            if !self.is_seen[first] {
                self.faces.try_push(first as u32)?;
                let mut edge = first;
                while !std::mem::replace(&mut self.is_seen[edge], true) {
                    edge = self.edges[edge].next as usize;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn link(&mut self, edge: u32, next: u32) {
        (self.edges[edge as usize].next, self.edges[next as usize].previous) = (next, edge);
    }
}
