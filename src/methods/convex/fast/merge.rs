//! Hertel and Mehlhorn's merging of triangles, seen from the notches: each chooses the diagonals that stay.

use std::hint::select_unpredictable;

use crate::kernel::orient;
use crate::kernel::vector::squared_distance;
use crate::mesh::{Subdivision, TriangleMesh};
use crate::region::{Boundary, Job};
use crate::support::{Fallible, Grow, NONE};

/// A notch shares a diagonal with another unless its squared length is this many times that of one for itself.
const LONGEST_SHARED: f64 = 6.0;

/// What is known of a half-edge of the triangulation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unused,
    /// Alone it would remove the notch at its origin.
    Offered,
    Kept,
}

#[derive(Default)]
pub(super) struct Merger {
    notches: Vec<u32>,
    marks: Vec<Mark>,
    /// For each vertex, how many kept diagonals end there, up to 255.
    degrees: Vec<u8>,
    /// One half-edge of each kept diagonal.
    kept: Vec<u32>,
    /// The diagonals that notches want for themselves.
    wanted: Vec<u32>,
}

impl Merger {
    /// Lists the notches for [`Self::merge`], and counts them.
    pub fn find_notches(&mut self, job: Job) -> Fallible<usize> {
        let (points, mut count) = (&job.boundary.points[..], 0);
        self.notches.refill(points.len(), 0)?;
        for ring in job.boundary.loops() {
            job.watch.tick(ring.len())?;
            let mut vertex = ring.end - 1;
            let (mut before, mut here) = (points[vertex as usize - 1], points[vertex as usize]);
            for next in ring {
                self.notches[count] = vertex;
                count += usize::from(orient(before, here, points[next as usize]) < 0.0);
                (before, here, vertex) = (here, points[next as usize], next);
            }
        }
        self.notches.truncate(count);
        Ok(count)
    }

    /// Makes convex `faces` of the triangles, which uses the mesh up. Some diagonals may be needless.
    pub fn merge(&mut self, job: Job, mesh: &mut TriangleMesh, faces: &mut Subdivision) -> Fallible {
        self.marks.refill(mesh.corners.len(), Mark::Unused)?;
        self.degrees.refill(job.boundary.len(), 0)?;
        self.kept.reset(2 * self.notches.len())?;
        self.wanted.reset(2 * self.notches.len())?;
        for index in 0..self.notches.len() {
            job.watch.tick(1)?;
            self.choose(job.boundary, mesh, self.notches[index]);
        }
        // So far only the notches that share a diagonal have one.
        self.wanted.retain(|&edge| self.degrees[mesh.origin(edge) as usize] == 0);
        for index in 0..self.wanted.len() {
            let edge = self.wanted[index];
            if self.marks[edge as usize] != Mark::Kept {
                self.keep(mesh, edge);
            }
        }
        self.link(job, mesh, faces)
    }

    /// Keeps the shortest diagonal that removes `notch` together with an earlier one. Failing that, notes the
    /// shortest that removes it alone, or else the two beside its wedge.
    #[inline(always)]
    fn choose(&mut self, boundary: &Boundary, mesh: &TriangleMesh, notch: u32) {
        let [last, apex, first] =
            [boundary.previous(notch), notch, boundary.next(notch)].map(|vertex| boundary.point(vertex));
        let (mut before, mut after) = (NONE, NONE);
        let [mut own, mut shared] = [(f64::INFINITY, NONE); 2];
        for edge in mesh.diagonals_from(notch) {
            let twin = mesh.twins[edge as usize];
            let (far, end) = (mesh.origin(twin), boundary.point(mesh.origin(twin)));
            // No branch, since none could be foreseen.
            let (is_after, is_before) = (orient(apex, first, end) < 0.0, orient(apex, end, last) < 0.0);
            let (is_within, this) = (!is_after & !is_before, (squared_distance(apex, end), edge));
            let is_offered = (self.marks[twin as usize] == Mark::Offered) & (self.degrees[far as usize] == 0);
            self.marks[edge as usize] = select_unpredictable(is_within, Mark::Offered, Mark::Unused);
            own = select_unpredictable(is_within & (this.0 < own.0), this, own);
            shared = select_unpredictable(is_within & is_offered & (this.0 < shared.0), this, shared);
            before = select_unpredictable(is_before, edge, before);
            after = select_unpredictable(is_after & (after == NONE), edge, after);
        }
        if own.1 == NONE {
            self.wanted.extend([before, after]);
        } else if shared.0 <= LONGEST_SHARED * own.0 {
            self.keep(mesh, shared.1);
        } else {
            self.wanted.push(own.1);
        }
    }

    #[inline(always)]
    fn keep(&mut self, mesh: &TriangleMesh, edge: u32) {
        self.kept.push(edge);
        for half in [edge, mesh.twins[edge as usize]] {
            self.marks[half as usize] = Mark::Kept;
            let degree = &mut self.degrees[mesh.origin(half) as usize];
            *degree = degree.saturating_add(1);
        }
    }

    /// Makes `faces` of the boundary and the kept diagonals.
    fn link(&mut self, job: Job, mesh: &mut TriangleMesh, faces: &mut Subdivision) -> Fallible {
        let boundary = job.boundary;
        faces.edges.reset(boundary.len() + 2 * self.kept.len())?;
        faces.load_boundary(boundary)?;
        for &edge in &self.kept {
            job.watch.tick(1)?;
            let twin = mesh.twins[edge as usize];
            let cut = faces.cut_within_room(mesh.origin(edge), mesh.origin(twin));
            // The mesh needs its corners no more, so they hold the half-edges' new numbers.
            (mesh.corners[edge as usize], mesh.corners[twin as usize]) = (cut, cut + 1);
        }
        // Where several end at a vertex, the mesh knows their order.
        for vertex in (0..).zip(&self.degrees).filter_map(|(vertex, &degree)| (degree > 1).then_some(vertex))
        {
            let mut leaving = vertex;
            for edge in mesh.diagonals_from(vertex) {
                job.watch.tick(1)?;
                if self.marks[edge as usize] == Mark::Kept {
                    let cut = mesh.corners[edge as usize];
                    faces.link(faces.twin(cut), leaving);
                    leaving = cut;
                }
            }
            faces.link(boundary.previous(vertex), leaving);
        }
        Ok(())
    }
}
