//! The trapezoids between the scan lines of one axis, as faces of half-edges.
//!
//! Everything is seen with the scan running to the right, so walls are upright whichever the axis.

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
    /// The points of the nodes that are no vertices, as the caller sees them.
    pub points: Pieces,
    pub scan: Scan,
    /// For each added node, its edge. For each edge, its last node along the scan.
    hosts: Vec<u32>,
    latest: Vec<u32>,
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
    /// With the scan running to the right.
    pub point: Point,
    /// The walls up and down from it.
    pub walls: [u32; 2],
    /// Whether the boundary bends here.
    pub bends: bool,
}

impl Slicing {
    pub fn load(&mut self, trapezoids: &mut Trapezoids, job: Job) -> Fallible {
        let Job { boundary, map, watch, .. } = job;
        self.scan = map.scan;
        self.points.clear(boundary.len());
        let turns = trapezoids.list_walls(job, &mut self.points, &mut self.hosts, &mut self.walls)?;
        let node = |point, bends| Node { point: map.scan.turn(point), walls: [NONE; 2], bends };
        self.nodes.set_to(boundary.points.iter().zip(turns).map(|(&point, &turn)| node(point, turn != 0)))?;
        self.nodes.try_extend(self.points.added.iter().map(|&point| node(point, false)))?;
        self.edges.reset(self.nodes.len() + 2 * self.walls.len())?;
        for host in 0..boundary.len() as u32 {
            watch.tick(1)?;
            let (next, previous) = (boundary.next(host), boundary.previous(host));
            let [from, to] = [host, next].map(|end| self.nodes[end as usize].point);
            let (slope, is_upright) = (sign(to.y - from.y) as i8, from.x == to.x);
            self.edges.push(HalfEdge { origin: host, next, previous, host, slope, is_upright });
        }
        self.split_edges(job)?;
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
        for (&ends, wall) in self.walls.iter().zip(0..) {
            for (end, slope) in [(0, 1), (1, -1)] {
                self.nodes[ends[end] as usize].walls[end] = wall;
                let (origin, is_upright) = (ends[end], true);
                self.edges.push(HalfEdge {
                    origin,
                    next: NONE,
                    previous: NONE,
                    host: NONE,
                    slope,
                    is_upright,
                });
            }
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
