//! The connected parts of a region, each as a polygon of its own.

use super::boundary::{Boundary, Loops};
use super::survey::Survey;
use crate::graph::DisjointSets;
use crate::kernel::area_sign;
use crate::moves::Moves;
use crate::support::{Fallible, Grow, NONE, Watch, release_if_large, sort_by_key};

/// Polygons of simple rings: a shell counter-clockwise, then its holes clockwise.
#[derive(Default)]
pub(crate) struct Parts {
    pub rings: Loops,
    /// Where each part starts among the rings, and then where the last one ends.
    pub starts: Vec<usize>,
    /// Whether each was merged with a shape that needed repair.
    pub repaired: Vec<bool>,
    pub moves: Moves,
}

impl Parts {
    pub fn clear(&mut self) -> Fallible {
        self.repaired.clear();
        self.starts.refill(1, 0)?;
        self.rings.clear()
    }

    /// Makes a part of the rings pushed since the last one.
    #[inline]
    pub fn close_part(&mut self, is_repaired: bool) -> Fallible {
        self.starts.try_push(self.rings.len())?;
        self.repaired.try_push(is_repaired)
    }
}

/// The scratch memory for dividing a region.
#[derive(Default)]
pub(super) struct Divider {
    loop_of_vertex: Vec<u32>,
    parts_of_loops: DisjointSets,
    /// For each vertex of a loop that touches itself, the vertex before it at the same point.
    earlier: Vec<u32>,
    stack: Vec<u32>,
    rings: Loops,
    /// The part of each ring, whether it is a hole, and its index.
    order: Vec<(u32, bool, u32)>,
}

impl Divider {
    /// Appends the parts of a mapped region.
    pub fn divide(&mut self, survey: &Survey, is_repaired: bool, out: &mut Parts, watch: &Watch) -> Fallible {
        let boundary = &survey.boundary;
        if boundary.len() == 0 {
            return Ok(());
        }
        self.join_loops(survey, watch)?;
        self.find_pinches(boundary, watch)?;
        self.rings.clear()?;
        self.order.clear();
        for (vertices, index) in boundary.loops().zip(0..) {
            let (part, first) = (self.parts_of_loops.root(index), self.rings.len());
            self.untie(boundary, vertices, watch)?;
            let entry = |ring| (part, area_sign(self.rings.ring(ring)).is_lt(), ring as u32);
            self.order.try_extend((first..self.rings.len()).map(entry))?;
        }
        sort_by_key(&mut self.order, watch, |&entry| entry)?;
        for part in self.order.chunk_by(|a, b| a.0 == b.0) {
            for &(.., ring) in part {
                watch.tick(1)?;
                out.rings.push_ring(self.rings.ring(ring as usize), false)?;
            }
            out.close_part(is_repaired)?;
        }
        release_if_large(self, boundary.len());
        Ok(())
    }

    /// The loops round one cell belong together, and so do those of two cells that share a wall.
    fn join_loops(&mut self, Survey { boundary, map, .. }: &Survey, watch: &Watch) -> Fallible {
        self.loop_of_vertex.reset(boundary.len())?;
        boundary
            .loops()
            .zip(0..)
            .for_each(|(vertices, index)| self.loop_of_vertex.extend(vertices.map(|_| index)));
        self.parts_of_loops.reset(boundary.loop_ends.len())?;
        let floor = |cell: u32| map.cells[cell as usize].floor.first;
        let within = map.cells.iter().map(|cell| [cell.floor.first, cell.roof.first]);
        for vertices in within.chain(map.walls.iter().map(|wall| [wall.left, wall.right].map(floor))) {
            watch.tick(1)?;
            let [a, b] = vertices.map(|vertex| self.loop_of_vertex[vertex as usize]);
            self.parts_of_loops.join(a, b);
        }
        Ok(())
    }

    fn find_pinches(&mut self, boundary: &Boundary, watch: &Watch) -> Fallible {
        watch.refill(&mut self.earlier, boundary.len(), NONE)?;
        if boundary.touches {
            let place =
                |vertex: u32| (boundary.point(vertex).sort_key(), self.loop_of_vertex[vertex as usize]);
            self.stack.clear();
            self.stack.try_extend(0..boundary.len() as u32)?;
            sort_by_key(&mut self.stack, watch, |&vertex| (place(vertex), vertex))?;
            for pair in self.stack.windows(2) {
                watch.tick(1)?;
                self.earlier[pair[1] as usize] =
                    if place(pair[0]) == place(pair[1]) { pair[0] } else { NONE };
            }
        }
        Ok(())
    }

    /// Parts a loop into simple rings where it touches itself, as readers of polygons expect. It never crosses
    /// itself, so its returns to a point nest.
    fn untie(&mut self, boundary: &Boundary, vertices: std::ops::Range<u32>, watch: &Watch) -> Fallible {
        self.stack.reset(vertices.len())?;
        let mut close = |stack: &mut Vec<u32>, from: usize| {
            self.rings.points.try_extend(stack.drain(from..).map(|vertex| boundary.point(vertex)))?;
            self.rings.close_ring()
        };
        for vertex in vertices {
            watch.tick(1)?;
            if self.earlier[vertex as usize] != NONE {
                let from = self.stack.partition_point(|&other| other < self.earlier[vertex as usize]);
                close(&mut self.stack, from)?;
            }
            self.stack.push(vertex);
        }
        close(&mut self.stack, 0)
    }
}
