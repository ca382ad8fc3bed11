//! The polygon with its long convex chains cut short: a few convex cells for each notch.
//!
//! Shortest paths between notches bend only at notches, so they are the same here as in the polygon.

use std::ops::Range;

use crate::kernel::orient;
use crate::methods::triangles::Mesh;
use crate::region::Job;
use crate::support::{Fallible, Grow, NONE};

/// A corner of a cell, and the side that leaves it counter-clockwise.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub vertex: u32,
    pub next: u32,
    /// The corner that the same side leaves in the neighbouring cell, or `NONE`.
    pub across: u32,
}

#[derive(Default)]
pub(super) struct Outline {
    /// In the order of their vertices.
    pub corners: Vec<Corner>,
    /// For each half-edge of the mesh, whether it is a diagonal between two cells.
    divides: Vec<bool>,
    is_kept: Vec<bool>,
    /// The corner at the origin of each half-edge, or `NONE`.
    corner_of: Vec<u32>,
}

impl Outline {
    pub fn build(&mut self, job: Job, mesh: &Mesh) -> Fallible {
        self.choose_diagonals(job, mesh)?;
        let Self { corners, divides, is_kept, corner_of } = self;
        let is_side = |edge: u32| divides[edge as usize] || mesh.twin(edge).is_none();
        corners.clear();
        corner_of.refill(divides.len(), NONE)?;
        for vertex in (0..is_kept.len() as u32).filter(|&vertex| is_kept[vertex as usize]) {
            for edge in mesh.fan(vertex) {
                job.watch.tick(1)?;
                if is_side(edge) {
                    corner_of[edge as usize] = corners.len() as u32;
                    // `next` holds the half-edge until all corners have their numbers.
                    corners.try_push(Corner { vertex, next: edge, across: NONE })?;
                }
            }
        }
        for corner in corners {
            corner.across = mesh.twin(corner.next).map_or(NONE, |twin| corner_of[twin as usize]);
            let mut edge = Mesh::next(corner.next);
            while corner_of[edge as usize] == NONE {
                job.watch.tick(1)?;
                edge = Mesh::next(mesh.twin(edge).unwrap_or(edge));
            }
            corner.next = corner_of[edge as usize];
        }
        Ok(())
    }

    /// Keeps up to three diagonals at each notch, so that all its corners are below a half turn.
    fn choose_diagonals(&mut self, job: Job, mesh: &Mesh) -> Fallible {
        let boundary = job.boundary;
        self.divides.refill(mesh.edge_count() as usize, false)?;
        self.is_kept.refill(boundary.len(), false)?;
        for vertex in 0..boundary.len() as u32 {
            job.watch.tick(1)?;
            if boundary.turn(vertex) >= 0.0 {
                continue;
            }
            let mut start = boundary.next(vertex);
            for (edge, twin) in mesh.fan(vertex).filter_map(|edge| Some((edge, mesh.twin(edge)?))) {
                job.watch.tick(1)?;
                let [apex, first, last] =
                    [vertex, start, mesh.origin(Mesh::previous(edge))].map(|v| boundary.point(v));
                if self.divides[edge as usize] || orient(apex, first, last) <= 0.0 {
                    start = mesh.origin(twin);
                    (self.divides[edge as usize], self.divides[twin as usize]) = (true, true);
                    (self.is_kept[vertex as usize], self.is_kept[start as usize]) = (true, true);
                }
            }
        }
        Ok(())
    }

    /// The corners at a run of vertices.
    pub fn corners_at(&self, vertices: Range<u32>) -> Range<u32> {
        let first_from = |vertex| self.corners.partition_point(|corner| corner.vertex < vertex) as u32;
        first_from(vertices.start)..first_from(vertices.end)
    }
}
