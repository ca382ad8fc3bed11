//! Splits a piece that has too many vertices.
//!
//! A diagonal leaves on each side a subsequence of the vertices, so convex stays convex and monotone stays
//! monotone. Rounded points make a piece only nearly so, and it is therefore triangulated as any simple polygon
//! is. The triangles form a tree, which is cut into the fewest small subtrees from the leaves up (Kundu and
//! Misra, "A Linear Tree Partitioning Algorithm").

use crate::kernel::Scan;
use crate::methods::triangles::Triangulator;
use crate::pieces::Pieces;
use crate::region::{Context, Loops, Region};
use crate::support::{Fallible, Grow, Stop, sort_by_key};

#[derive(Default)]
pub(super) struct Splitter {
    ring: Loops,
    region: Region,
    triangulator: Triangulator,
    mesh: Pieces,
    /// Positions in the piece, ascending. Each triangle comes after those behind its first two sides.
    triangles: Vec<[u32; 3]>,
    /// For each position, the next one that has not been cut off.
    next: Vec<u32>,
    /// For each position, how many triangles wait behind the latest diagonal from it.
    waiting: Vec<u32>,
}

impl Splitter {
    /// Appends the parts of `piece`, one of `pieces`, to `out`.
    pub fn split(
        &mut self,
        context: Context,
        scan: Scan,
        pieces: &Pieces,
        piece: &[u32],
        out: &mut Pieces,
    ) -> Fallible {
        self.triangulate(context, scan, pieces, piece)?;
        self.next.set_to(1..=piece.len() as u32)?;
        self.waiting.refill(piece.len(), 0)?;
        for index in 0..self.triangles.len() {
            context.watch.tick(1)?;
            let [first, middle, last] = self.triangles[index].map(|position| position as usize);
            while (self.waiting[first] + self.waiting[middle]) as usize + 3 > context.options.max_vertices {
                let is_first_larger = self.waiting[first] >= self.waiting[middle];
                let (from, to) = if is_first_larger { (first, middle) } else { (middle, last) };
                self.cut_off(piece, from, to, out)?;
            }
            self.waiting[first] += self.waiting[middle] + 1;
        }
        self.cut_off(piece, 0, piece.len() - 1, out)
    }

    fn triangulate(&mut self, context: Context, scan: Scan, pieces: &Pieces, piece: &[u32]) -> Fallible {
        self.ring.clear()?;
        // The triangulator sweeps along x. Along the piece it makes a strip, which divides best.
        self.ring.points.try_extend(
            piece.iter().map(|&corner| scan.turn(pieces.point(&context.boundary.points, corner))),
        )?;
        self.ring.close_ring()?;
        let job = self.region.sweep_simple(&self.ring, context)?;
        if job.boundary.len() != piece.len() {
            return Err(Stop::Internal);
        }
        self.mesh.clear(piece.len());
        if context.boundary.bowed.is_empty() {
            self.triangulator.triangles(job, &mut self.mesh)?;
        } else {
            // A strip would lay flat triangles along a bowed run.
            self.triangulator.delaunay(job, &mut self.mesh)?;
        }
        self.triangles.reset(self.mesh.len())?;
        for &(mut triangle) in self.mesh.corners.as_chunks::<3>().0 {
            triangle.sort_unstable();
            self.triangles.push(triangle);
        }
        sort_by_key(&mut self.triangles, context.watch, |&[first, _, last]| (last, !first))
    }

    /// Makes a piece of what waits behind the diagonal between two positions.
    fn cut_off(&mut self, piece: &[u32], from: usize, to: usize, out: &mut Pieces) -> Fallible {
        let count = std::mem::take(&mut self.waiting[from]) as usize + 2;
        out.corners.make_room(count)?;
        let positions = std::iter::successors(Some(from), |&at| self.next.get(at).map(|&next| next as usize));
        out.corners.extend(positions.take(count).map(|position| piece[position]));
        self.next[from] = to as u32;
        out.close_piece()
    }
}
