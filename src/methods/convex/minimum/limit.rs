//! The limit on the corners of a piece.

use crate::kernel::{Point, orient};
use crate::region::{Boundary, Job};

#[derive(Clone, Copy)]
pub(super) struct CornerLimit<'a> {
    pub most: usize,
    /// The boundary, if a piece may pass its straight vertices without counting them.
    passable: Option<&'a Boundary>,
}

impl<'a> CornerLimit<'a> {
    pub fn of(job: Job<'a>) -> Option<Self> {
        let passable = job.options.drops_straight_vertices().then_some(job.boundary);
        Some(Self { most: job.options.max_vertices, passable }).filter(|limit| limit.most > 0)
    }

    /// Whether a vertex counts only where a cut ends there.
    #[inline]
    pub fn can_pass(&self, vertex: u32) -> bool {
        self.passable.is_some_and(|boundary| boundary.is_straight(vertex))
    }

    /// The corners of a piece that count.
    fn corners(&self, piece: &[u32]) -> usize {
        let Some(boundary) = self.passable else { return piece.len() };
        let counts = |&at: &usize| {
            let [before, vertex, after] =
                [piece.len() - 1, 0, 1].map(|step| piece[(at + step) % piece.len()]);
            [before, after] != [boundary.previous(vertex), boundary.next(vertex)] || !self.can_pass(vertex)
        };
        (0..piece.len()).filter(counts).count()
    }

    pub fn admits(&self, piece: &[u32]) -> bool {
        piece.len() <= self.most || self.corners(piece) <= self.most
    }

    /// No partition has fewer pieces, since each holds only so many triangles.
    pub fn least(&self, job: Job) -> usize {
        let corners = (0..job.boundary.len() as u32).filter(|&vertex| !self.can_pass(vertex)).count();
        corners.saturating_add_signed(-2 * job.map.euler_characteristic()).div_ceil(self.most - 2)
    }

    /// The parts that splitting a piece makes. Straight angles can cost more, and are reckoned at one part.
    pub fn parts(&self, points: &[Point], piece: &[u32]) -> usize {
        if self.admits(piece) {
            return 1;
        }
        let (triangles, point) =
            (self.corners(piece) - 2, |at: usize| points[piece[at % piece.len()] as usize]);
        let is_straight = |at: usize| {
            !self.can_pass(piece[(at + 1) % piece.len()])
                && orient(point(at), point(at + 1), point(at + 2)) == 0.0
        };
        (triangles.div_ceil(self.most - 2) + usize::from((0..piece.len()).any(is_straight))).min(triangles)
    }
}
