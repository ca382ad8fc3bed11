//! The stack triangulation of monotone pieces, carried from cell to cell of the sweep's map.
//!
//! What is still to be triangulated is a linked ring of edges, at first the boundary. Its swept part, the
//! front, has no convex corner and plays the part of the stack. Each vertex that the sweep reaches clips the
//! ears that it sees. Where two cells merge, their fronts are already linked; where a cell splits, a bridge
//! to its last vertex cuts the front in two.

use crate::kernel::{Point, orient};
use crate::region::{Cell, Job, Map};
use crate::support::{Fallible, Grow, NONE, Stop, release_if_large};

/// An edge of the untriangulated region. Until it is swept, it has the number of the vertex that it leaves.
#[derive(Clone, Copy)]
pub(super) struct FrontEdge {
    pub point: Point,
    pub vertex: u32,
    /// The [`TriangleSink`]'s own number for it.
    pub tag: u32,
    previous: u32,
    next: u32,
}

/// Receives the triangles as they are clipped.
pub(super) trait TriangleSink {
    /// The tag of the boundary edge that leaves `vertex`.
    fn boundary_tag(&self, vertex: u32) -> u32 {
        vertex
    }

    /// Takes the triangle on the starts of three consecutive edges. Returns the tag of the edge that
    /// replaces the first two. The vertex just swept starts `first` if `ON_ROOF`, and `third` otherwise.
    fn clip<const ON_ROOF: bool>(&mut self, first: FrontEdge, second: FrontEdge, third: FrontEdge) -> u32;

    /// Hears of a diagonal between the starts of two edges. Returns the tag of its side that leaves `from`;
    /// the other side gets the next number.
    fn bridge(&mut self, _from: FrontEdge, _to: FrontEdge) -> u32 {
        0
    }

    /// Hears that only a boundary edge and the last triangle's side along it are left of a ring.
    fn close(&mut self, _boundary: FrontEdge, _side: FrontEdge) {}
}

/// How many triangles the polygon has, by Euler's formula.
pub(super) fn triangle_count(job: Job) -> Fallible<usize> {
    let count = job.boundary.len().saturating_add_signed(-2 * job.map.euler_characteristic());
    // All that a sink may number must fit 32 bits.
    if count < NONE as usize / 8 { Ok(count) } else { Err(Stop::OutOfMemory) }
}

/// At most this many bridges are cut: each has a wall of its own above it.
pub(super) fn most_bridges(job: Job) -> usize {
    job.map.walls.len()
}

/// The map must run along x.
#[inline(always)]
pub(super) fn triangulate(job: Job, ring: &mut Vec<FrontEdge>, sink: &mut impl TriangleSink) -> Fallible {
    let boundary = job.boundary;
    // Both the sink and the ring start by filling fresh memory.
    job.watch.tick(boundary.len())?;
    ring.reset(boundary.len() + 2 * most_bridges(job))?;
    ring.extend(boundary.points.iter().zip(0..).map(|(&point, vertex)| {
        let (previous, next) = (boundary.previous(vertex), boundary.next(vertex));
        FrontEdge { point, vertex, tag: sink.boundary_tag(vertex), previous, next }
    }));
    job.watch.tick(boundary.len())?;
    let mut front = Front { ring, sink };
    for cell in &job.map.cells {
        front.cross(job, cell)?;
    }
    release_if_large(ring, boundary.len());
    Ok(())
}

struct Front<'a, S> {
    ring: &'a mut Vec<FrontEdge>,
    sink: &'a mut S,
}

impl<S: TriangleSink> Front<'_, S> {
    /// Sweeps one cell. `floor` and `roof` are the edges that the scan line meets.
    #[inline(always)]
    fn cross(&mut self, Job { boundary, map, watch, .. }: Job, cell: &Cell) -> Fallible {
        let right = map.along(cell.right);
        let walls = &map.walls[cell.right_walls.start as usize..cell.right_walls.end as usize];
        let last_floor = walls.first().map_or(cell.roof.last, |wall| wall.foot);
        let (mut floor, mut roof) = (cell.floor.first, boundary.previous(cell.roof.first));
        loop {
            watch.tick(1)?;
            let (ahead, roof_x) = (self.edge(floor).next, self.edge(roof).point.x);
            if floor != last_floor && self.edge(ahead).point.x <= roof_x {
                self.sweep_floor(floor, ahead, roof);
                floor = ahead;
            } else if roof_x < right {
                roof = self.step_along_roof(roof, floor);
            } else {
                break;
            }
        }
        let Some(last_wall) = walls.last() else {
            self.sink.close(self.edge(roof), self.edge(self.edge(roof).next));
            return Ok(());
        };
        for pair in walls.windows(2) {
            let tip = self.tip(map, cell, floor, roof);
            let (lower, upper) = self.bridge(pair[0].head, tip);
            self.sweep_roof(lower, floor, false);
            floor = pair[0].head;
            self.sweep_floor(upper, floor, roof);
            while floor != pair[1].foot {
                watch.tick(1)?;
                self.sweep_floor(floor, boundary.next(floor), roof);
                floor = boundary.next(floor);
            }
        }
        if map.along(last_wall.head) == right {
            let last_roof = boundary.previous(last_wall.head);
            loop {
                watch.tick(1)?;
                let swept = roof;
                self.sweep_roof(swept, floor, swept != last_wall.head);
                roof = boundary.previous(swept);
                if roof == last_roof {
                    break;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn edge(&self, edge: u32) -> FrontEdge {
        self.ring[edge as usize]
    }

    /// Sweeps the roof edge and returns the next one.
    #[inline(always)]
    fn step_along_roof(&mut self, roof: u32, floor: u32) -> u32 {
        let FrontEdge { point, previous, .. } = self.edge(roof);
        let ahead = self.edge(previous).point;
        self.sweep_roof(roof, floor, (ahead.x == point.x) & (ahead.y < point.y));
        previous
    }

    /// Adds the edge `swept`, which ends where `ahead` begins, to the lower end of the front.
    #[inline(always)]
    fn sweep_floor(&mut self, mut swept: u32, ahead: u32, roof: u32) {
        let (apex, mut near) = (self.edge(ahead), self.edge(swept));
        while near.previous != roof {
            let far = self.edge(near.previous);
            if orient(far.point, near.point, apex.point) <= 0.0 {
                break;
            }
            let tag = self.sink.clip::<false>(far, near, apex);
            (swept, near) = (near.previous, FrontEdge { tag, ..far });
        }
        let edge = &mut self.ring[swept as usize];
        (edge.next, edge.tag) = (ahead, near.tag);
        self.ring[ahead as usize].previous = swept;
    }

    /// Adds the edge `swept` to the upper end of the front. Where the roof `drops` along the scan line next,
    /// a diagonal along that line would overlap it, so the last ear is left to the vertex below.
    #[inline(always)]
    fn sweep_roof(&mut self, swept: u32, floor: u32, drops: bool) {
        let mut apex = self.edge(swept);
        let mut near = self.edge(apex.next);
        while apex.next != floor {
            let far = self.edge(near.next);
            if (drops & (far.point.x == apex.point.x)) | (orient(apex.point, near.point, far.point) <= 0.0) {
                break;
            }
            apex.tag = self.sink.clip::<true>(apex, near, far);
            (apex.next, near) = (near.next, far);
        }
        let edge = &mut self.ring[swept as usize];
        (edge.next, edge.tag) = (apex.next, apex.tag);
        self.ring[apex.next as usize].previous = swept;
    }

    /// The edge that leaves a rightmost vertex of the front.
    #[inline(always)]
    fn tip(&self, map: &Map, cell: &Cell, floor: u32, roof: u32) -> u32 {
        let x = |edge| self.edge(edge).point.x;
        let top = self.edge(roof).next;
        let end = if x(floor) >= x(top) { floor } else { top };
        if x(end) >= map.along(cell.left) { end } else { map.walls[cell.left_walls.start as usize].head }
    }

    /// Cuts the ring from `vertex` back to the start of `tip`. Returns the lower and upper side of the cut.
    #[inline(always)]
    fn bridge(&mut self, vertex: u32, tip: u32) -> (u32, u32) {
        let (lower, upper) = (self.ring.len() as u32, self.ring.len() as u32 + 1);
        let tag = self.sink.bridge(self.edge(vertex), self.edge(tip));
        for (side, tag, from, to) in [(lower, tag, vertex, tip), (upper, tag + 1, tip, vertex)] {
            let edge = FrontEdge { next: to, tag, ..self.edge(from) };
            self.ring[edge.previous as usize].next = side;
            self.ring.push(edge);
        }
        (lower, upper)
    }
}
