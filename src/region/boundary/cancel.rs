//! Cancels overlapping opposite edges: keyhole cuts, spikes and seams.

use std::cmp::Ordering;

use super::Boundary;
use crate::kernel::{cross, orient};
use crate::support::{Fallible, Grow, Watch, sort_by, sort_by_key};

/// What remains of the edges between two vertices, of which `left` comes first by x and then y.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub left: u32,
    pub right: u32,
    /// The edges that run rightward less those that run leftward: what the winding number gains upward.
    pub weight: i32,
}

/// The sum of a boundary's edges.
#[derive(Default)]
pub(super) struct NetEdges {
    /// No two overlap.
    pub segments: Vec<Segment>,
    edges: Vec<Segment>,
    /// The vertices of one line, each with the change of weight there.
    steps: Vec<(u32, i32)>,
}

impl NetEdges {
    /// Edges are grouped by the line that they lie on, and not by a sweep, because a cut may cross anything.
    pub fn sum(&mut self, boundary: &Boundary, watch: &Watch) -> Fallible {
        let Self { segments, edges, steps } = self;
        edges.clear();
        edges.try_extend((0..boundary.len() as u32).map(|from| {
            let to = boundary.next(from);
            if boundary.point(from) < boundary.point(to) {
                Segment { left: from, right: to, weight: 1 }
            } else {
                Segment { left: to, right: from, weight: -1 }
            }
        }))?;
        sort_by(edges, watch, |e, f| compare_lines(boundary, e, f))?;

        segments.reset(edges.len())?;
        for line in edges.chunk_by(|e, f| compare_lines(boundary, e, f).is_eq()) {
            steps.reset(2 * line.len())?;
            steps.extend(line.iter().flat_map(|edge| [(edge.left, edge.weight), (edge.right, -edge.weight)]));
            sort_by_key(steps, watch, |&(vertex, _)| boundary.point(vertex).sort_key())?;
            let mut weight = 0;
            for pair in steps.windows(2) {
                let ((left, step), (right, _)) = (pair[0], pair[1]);
                weight += step;
                if weight != 0 && boundary.point(left) != boundary.point(right) {
                    segments.try_push(Segment { left, right, weight })?;
                }
            }
        }
        Ok(())
    }
}

impl Segment {
    /// Orders by slope, with the vertical last.
    pub fn compare_slopes(&self, other: &Self, boundary: &Boundary) -> Ordering {
        let [a, b, c, d] =
            [other.left, other.right, self.left, self.right].map(|vertex| boundary.point(vertex));
        cross(a, b, c, d).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }

    /// Positive when `vertex` lies above the segment's line, negative below, zero on it.
    pub fn side_of(&self, vertex: u32, boundary: &Boundary) -> f64 {
        orient(boundary.point(self.left), boundary.point(self.right), boundary.point(vertex))
    }
}

fn compare_lines(boundary: &Boundary, e: &Segment, f: &Segment) -> Ordering {
    let by_height = || f.side_of(e.left, boundary).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    e.compare_slopes(f, boundary).then_with(by_height)
}
