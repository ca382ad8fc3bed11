//! The polygon with its long convex chains cut short: a few convex faces for each notch.
//!
//! Shortest paths between notches bend only at notches, so they are the same here as in the polygon.

use crate::kernel::orient;
use crate::mesh::{Arrangement, TriangleMesh};
use crate::region::Context;
use crate::support::{Fallible, Grow, NONE};

#[derive(Default)]
pub(super) struct Outline {
    pub map: Arrangement,
    /// For each half-edge of the triangulation.
    is_kept: Vec<bool>,
}

impl Outline {
    /// Keeps up to three diagonals at each notch, so that all its corners are below a half turn, and only the
    /// vertices at their ends.
    pub fn build(&mut self, Context { boundary, watch, .. }: Context, mesh: &TriangleMesh) -> Fallible {
        let Self { map, is_kept } = self;
        map.load_triangles(&boundary.points, mesh, watch)?;
        is_kept.refill(map.edges.len(), false)?;
        for notch in (0..boundary.len() as u32).filter(|&vertex| boundary.turn(vertex) < 0.0) {
            let (apex, mut start) = (map.point(notch), map.point(map.after(notch)));
            for edge in map.fan(notch).skip(1) {
                watch.tick(1)?;
                if is_kept[edge as usize] || orient(apex, start, map.tail(map.previous(edge))) <= 0.0 {
                    start = map.head(edge);
                    (is_kept[edge as usize], is_kept[map.twin(edge) as usize]) = (true, true);
                }
            }
        }
        for edge in 0..map.edge_count() {
            if map.twin(edge) < edge && !is_kept[edge as usize] {
                watch.tick(1)?;
                map.remove(edge);
            }
        }
        for vertex in 0..boundary.len() {
            watch.tick(1)?;
            let edge = map.leaving[vertex];
            if map.twin(map.previous(edge)) == NONE {
                map.bypass(edge);
            }
        }
        Ok(())
    }

    /// The number of edges that end at a vertex.
    pub fn degree(&self, vertex: u32) -> usize {
        if self.map.origin(self.map.leaving[vertex as usize]) == NONE {
            0
        } else {
            self.map.fan(vertex).count() + 1
        }
    }
}
