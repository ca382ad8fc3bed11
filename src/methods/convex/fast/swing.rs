//! Fewer diagonals between convex faces.
//!
//! A diagonal that only one of its ends needs may swing about that end to any corner that keeps it convex.
//! There it may take over the work of another diagonal, which then goes.

use crate::kernel::{Point, orient};
use crate::mesh::Subdivision;
use crate::region::Job;
use crate::support::{Fallible, NONE};

/// The corners tried in each direction, which keeps the time linear.
const LONGEST_SWING: usize = 8;

/// Leaves no diagonal that could be removed.
pub(super) fn thin_out(job: Job, faces: &mut Subdivision) -> Fallible {
    let points = &job.boundary.points[..];
    let mut edge = faces.edge_count();
    while edge as usize > points.len() {
        job.watch.tick(1)?;
        edge -= 2;
        if faces.origin(edge) == NONE {
            continue;
        }
        let (at_start, at_end) = (faces.is_needed(points, edge), faces.is_needed(points, edge + 1));
        if at_start != at_end {
            swing(points, faces, edge + u32::from(at_end));
        } else if !at_start {
            faces.remove(edge);
        }
    }
    Ok(())
}

/// Swings one way and then the other, until a diagonal goes. A fruitless swing is not undone: it gives the
/// neighbours new corners to try, which measures better.
#[inline(always)]
fn swing(points: &[Point], faces: &mut Subdivision, edge: u32) {
    let twin = faces.twin(edge);
    let point = |faces: &Subdivision, edge| points[faces.origin(edge) as usize];
    let (before, pivot) = (point(faces, faces.previous(edge)), point(faces, edge));
    let after = point(faces, faces.next(faces.next(twin)));
    let leftward_first = pivot.x < before.x;
    let beside = |faces: &Subdivision, leftward| {
        if leftward { faces.next(faces.next(edge)) } else { faces.previous(twin) }
    };
    for (leftward, mut corner) in
        [(leftward_first, beside(faces, leftward_first)), (!leftward_first, beside(faces, !leftward_first))]
    {
        let (from, to) = if leftward { (pivot, after) } else { (before, pivot) };
        for _ in 0..LONGEST_SWING {
            if orient(from, to, point(faces, corner)) < 0.0 {
                break;
            }
            faces.swing(edge, corner);
            // Only the diagonals beside the three angles that shrank can have become needless.
            let mut has_merged = faces.merge_if_convex(points, corner);
            has_merged |= faces.merge_if_convex(points, faces.previous(twin));
            has_merged |=
                faces.merge_if_convex(points, if leftward { faces.previous(edge) } else { faces.next(twin) });
            if has_merged {
                return;
            }
            corner = beside(faces, leftward);
        }
    }
}
