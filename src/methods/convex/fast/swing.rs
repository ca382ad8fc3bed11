//! Fewer and shorter diagonals between convex faces.
//!
//! A diagonal that only one of its ends needs may swing about that end to any corner that keeps it convex.
//! There it may take over the work of another diagonal, which then goes.

use std::hint::select_unpredictable;
use std::iter::successors;
use std::ops::ControlFlow::{self, Break, Continue};

use crate::kernel::vector::{dot, minus, perp_dot, squared_distance};
use crate::kernel::{Point, orient};
use crate::mesh::Subdivision;
use crate::methods::convex::cost::{Cost, Gauge};
use crate::region::Job;
use crate::support::{Fallible, NONE, Stop};

/// The corners tried in each direction, which keeps the time linear.
pub(super) const LONGEST_SWING: usize = 8;
/// The same for the corners of a face that is measured.
const LARGEST_MEASURED: usize = 128;
/// How many times its squared length a diagonal may grow, to make another needless.
const MOST_STRETCH: f64 = 9.0;
/// The tangent of the sharpest corner that a swing may make: a little over one degree.
const SHARPEST: f64 = 0.02;

/// Leaves no diagonal that could be removed. A fruitless swing is not undone: it gives the neighbours new corners
/// to try, which saves more pieces where the diagonals start long.
pub(super) fn thin_out(job: Job, faces: &mut Subdivision) -> Fallible {
    let points = &job.boundary.points[..];
    for_each_loose(job, faces, |faces, edge| {
        let _ = swing(
            points,
            faces,
            edge,
            LONGEST_SWING,
            |_, _| true,
            |faces, _| merge_beside(points, faces, edge),
        );
        Ok(())
    })
}

/// Leaves no diagonal that could be removed, where they start short, and keeps them so. Each tries up to `reach`
/// corners on either side.
#[inline(always)]
pub(super) fn shorten_all(job: Job, faces: &mut Subdivision, reach: usize) -> Fallible {
    for_each_loose(job, faces, |faces, edge| {
        shorten(&job.boundary.points, faces, edge, reach);
        Ok(())
    })
}

/// Swings each diagonal to where it leaves the fewest slivers. The count of faces stays.
pub(super) fn widen_slivers(job: Job, faces: &mut Subdivision, gauge: &mut Gauge) -> Fallible {
    let points = &job.boundary.points[..];
    // `None` where a face is too large.
    let mut cost_beside = |faces: &Subdivision, edge: u32| -> Fallible<Option<Cost>> {
        let mut sum = Cost::default();
        for first in [edge, faces.twin(edge)] {
            let ring =
                || successors(Some(first), |&side| Some(faces.next(side)).filter(|&next| next != first));
            if ring().nth(LARGEST_MEASURED).is_some() {
                return Ok(None);
            }
            sum = sum
                + gauge
                    .piece(ring().take(LARGEST_MEASURED).map(|side| points[faces.origin(side) as usize]))?;
        }
        job.watch.tick(4).map(|()| Some(sum))
    };
    for_each_loose(job, faces, |faces, edge| {
        let Some(mut least) = cost_beside(faces, edge)?.filter(|cost| cost.slivers > 0) else {
            return Ok(());
        };
        let mut best = faces.next(edge);
        let outcome = swing(
            points,
            faces,
            edge,
            LONGEST_SWING,
            |_, _| true,
            |faces, corner| {
                if !beside(faces, edge).into_iter().any(|other| faces.is_needless(points, other)) {
                    match cost_beside(faces, edge) {
                        Ok(Some(cost)) if cost < least => (least, best) = (cost, corner),
                        Ok(_) => {}
                        Err(stop) => return Break::<Stop, _>(stop),
                    }
                }
                Continue(())
            },
        );
        faces.swing(edge, best);
        outcome.break_value().map_or(Ok(()), Err)
    })
}

/// Removes the needless diagonals, and visits those that can swing, by the half-edge that leaves the pivot.
#[inline(always)]
fn for_each_loose(
    job: Job,
    faces: &mut Subdivision,
    mut visit: impl FnMut(&mut Subdivision, u32) -> Fallible,
) -> Fallible {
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
            visit(faces, edge + u32::from(at_end))?;
        } else if !at_start {
            faces.remove(edge);
        }
    }
    Ok(())
}

/// Tries the next corners on each side, and leaves `edge` where another diagonal goes, or else where it is shortest.
/// It makes no tip if it can help it.
#[inline(always)]
fn shorten(points: &[Point], faces: &mut Subdivision, edge: u32, reach: usize) {
    let pivot = points[faces.origin(edge) as usize];
    let length_to =
        |faces: &Subdivision, corner| squared_distance(pivot, points[faces.origin(corner) as usize]);
    let mut best = faces.next(edge);
    let mut least = if makes_tip(points, faces, edge) { f64::INFINITY } else { length_to(faces, best) };
    let (start, twin) = (least, faces.twin(edge));
    let is_crowded = (faces.twin(faces.previous(edge)) != NONE) | (faces.twin(faces.next(twin)) != NONE);
    // A longer place is of use only beside another diagonal, which might go.
    let is_near = |faces: &Subdivision, corner| {
        let has_cut = (faces.twin(corner) != NONE) | (faces.twin(faces.previous(corner)) != NONE);
        length_to(faces, corner) < start * select_unpredictable(is_crowded | has_cut, MOST_STRETCH, 1.0)
    };
    let outcome = swing(points, faces, edge, reach, is_near, |faces, corner| {
        let merges = beside(faces, edge).into_iter().any(|other| faces.is_needless(points, other));
        if (merges || length_to(faces, corner) < least) && !makes_tip(points, faces, edge) {
            (least, best) = (length_to(faces, corner), corner);
            if merges {
                return merge_beside(points, faces, edge);
            }
        }
        Continue(())
    });
    if outcome.is_continue() && faces.next(edge) != best {
        faces.swing(edge, best);
    }
}

/// The four sides that adjoin a diagonal. Only they can become needless when it swings.
#[inline(always)]
fn beside(faces: &Subdivision, edge: u32) -> [u32; 4] {
    let twin = faces.twin(edge);
    [faces.next(edge), faces.previous(twin), faces.previous(edge), faces.next(twin)]
}

/// Removes those of them that are needless, and breaks if any was.
#[inline(always)]
fn merge_beside(points: &[Point], faces: &mut Subdivision, edge: u32) -> ControlFlow<()> {
    let mut outcome = Continue(());
    for other in beside(faces, edge) {
        if faces.is_needless(points, other) {
            faces.remove(other);
            outcome = Break(());
        }
    }
    outcome
}

/// Swings `edge` one way and then the other, for as long as the corners are near, and visits each place.
#[inline(always)]
fn swing<T>(
    points: &[Point],
    faces: &mut Subdivision,
    edge: u32,
    reach: usize,
    is_near: impl Fn(&Subdivision, u32) -> bool,
    mut visit: impl FnMut(&mut Subdivision, u32) -> ControlFlow<T>,
) -> ControlFlow<T> {
    let twin = faces.twin(edge);
    let point = |faces: &Subdivision, edge| points[faces.origin(edge) as usize];
    let (before, pivot) = (point(faces, faces.previous(edge)), point(faces, edge));
    let after = point(faces, faces.next(faces.next(twin)));
    let leftward_first = pivot.x < before.x;
    let onward = |faces: &Subdivision, leftward| {
        if leftward { faces.next(faces.next(edge)) } else { faces.previous(twin) }
    };
    for (leftward, mut corner) in
        [(leftward_first, onward(faces, leftward_first)), (!leftward_first, onward(faces, !leftward_first))]
    {
        let (from, to) = if leftward { (pivot, after) } else { (before, pivot) };
        for _ in 0..reach {
            if !is_near(faces, corner) | (orient(from, to, point(faces, corner)) < 0.0) {
                break;
            }
            faces.swing(edge, corner);
            visit(faces, corner)?;
            corner = onward(faces, leftward);
        }
    }
    Continue(())
}

/// Whether a diagonal has a corner of about a degree or less beside it.
#[inline(always)]
fn makes_tip(points: &[Point], faces: &Subdivision, edge: u32) -> bool {
    let point = |edge| points[faces.origin(edge) as usize];
    let is_sharp = |a, b| perp_dot(a, b).abs() < SHARPEST * dot(a, b);
    let ([ahead, behind, before, after], from) = (beside(faces, edge), point(edge));
    let (to, [far_left, far_right]) = (point(ahead), [point(faces.next(ahead)), point(behind)]);
    let (along, [near_left, near_right]) = (minus(to, from), [point(before), point(faces.next(after))]);
    is_sharp(along, minus(near_left, from))
        | is_sharp(along, minus(near_right, from))
        | is_sharp(along, minus(to, far_left))
        | is_sharp(along, minus(to, far_right))
}
