//! Moves the diagonals between monotone faces to where they are short and make no needle.

use super::monotone::Diagonal;
use crate::kernel::Point;
use crate::kernel::vector::squared_distance;
use crate::mesh::Subdivision;
use crate::methods::sight::{LEFT_HAND, RIGHT_HAND, Sight, View};
use crate::region::Job;
use crate::support::{Fallible, NONE};

/// A diagonal stays where it is if it would take a longer walk than this to find its way round a face.
const MOST_STEPS: usize = 64;

/// `diagonals` must be in their order along the scan. The count does not rise.
pub(super) fn shorten(job: Job, faces: &mut Subdivision, diagonals: &mut [Diagonal]) -> Fallible {
    for diagonal in diagonals.iter().filter(|diagonal| diagonal.is_shared) {
        let mut ahead = Ahead { job, faces, sign: 1.0 };
        [diagonal.edge, diagonal.edge + 1].into_iter().try_for_each(|edge| ahead.slide(edge))?;
    }
    aim_all(job, faces, diagonals, 0.0)?;
    if job.options.sliver_width > 0.0 {
        aim_all(job, faces, diagonals, job.options.sliver_width)
    } else {
        Ok(())
    }
}

/// Only the pass without a sliver width removes diagonals, so that the width leaves the count alone.
fn aim_all(job: Job, faces: &mut Subdivision, diagonals: &mut [Diagonal], sliver_width: f64) -> Fallible {
    // Each notch looks into faces whose diagonals of its own kind have moved already.
    let indices = 0..diagonals.len();
    for (index, splits) in indices.clone().rev().map(|it| (it, false)).chain(indices.map(|it| (it, true))) {
        let diagonal = diagonals[index];
        if diagonal.is_shared || diagonal.splits != splits || faces.origin(diagonal.edge) == NONE {
            continue;
        }
        let mut ahead = Ahead { job, faces, sign: if splits { -1.0 } else { 1.0 } };
        if let Some(other) = ahead.aim(diagonal.edge, sliver_width)? {
            let after = diagonals.partition_point(|it| it.edge.min(faces.twin(it.edge)) <= other);
            diagonals[after - 1].is_shared = true;
        }
    }
    Ok(())
}

/// The faces as a notch sees them.
struct Ahead<'a> {
    job: Job<'a>,
    faces: &'a mut Subdivision,
    /// 1 looks along the scan, and -1 against it.
    sign: f64,
}

impl Ahead<'_> {
    #[inline]
    fn along(&self, corner: u32) -> f64 {
        self.sign * self.job.map.along(self.faces.origin(corner))
    }

    #[inline]
    fn point(&self, corner: u32) -> Point {
        self.job.boundary.point(self.faces.origin(corner))
    }

    #[inline]
    fn around(&self, corner: u32) -> [Point; 2] {
        [self.point(self.faces.previous(corner)), self.point(self.faces.next(corner))]
    }

    /// Moves the far end of a diagonal along its scan line while that shortens it. No vertex may lie between the
    /// scan lines of its two ends.
    fn slide(&mut self, edge: u32) -> Fallible {
        loop {
            self.job.watch.tick(1)?;
            let (faces, twin) = (&*self.faces, self.faces.twin(edge));
            let length = |corner: u32| squared_distance(self.point(edge), self.point(corner));
            let (after, before) = (faces.next(faces.next(edge)), faces.previous(twin));
            let choices = [(after, faces.next(after)), (before, faces.previous(before))];
            let nearer = choices.into_iter().find(|&(corner, beyond)| {
                self.along(corner) == self.along(twin)
                    && length(corner) < length(twin)
                    && faces.origin(beyond) != faces.origin(edge)
            });
            let Some((corner, _)) = nearer else { return Ok(()) };
            self.faces.swing(edge, corner);
        }
    }

    /// Gives the notch at the origin of `edge` its best diagonal. If another one serves it, removes its own and
    /// returns that other. A diagonal may run along the scan line.
    fn aim(&mut self, edge: u32, width: f64) -> Fallible<Option<u32>> {
        self.job.watch.tick(8)?;
        let (twin, line) = (self.faces.twin(edge), self.along(edge));
        if self.along(twin) == line {
            return Ok(None);
        }
        let (Some(right), Some(left)) = (self.far_side(twin, line), self.far_side(edge, line)) else {
            return Ok(None);
        };
        // The notch may be a run of edges on the scan line.
        let is_on_line = |corner: u32| self.along(corner) == line;
        let ends = [(self.faces.next(twin), true), (edge, false)];
        let [Some(low), Some(high)] = ends.map(|(tip, forward)| self.walk(tip, forward, is_on_line)) else {
            return Ok(None);
        };
        let mut best = [self.faces.next(twin), self.faces.next(edge)];
        let tips = [low, if high == edge { best[0] } else { high }];
        self.faces.remove(edge);
        let sides = [tips[0], self.faces.previous(tips[1])];
        if let Some(other) = sides.into_iter().find(|side| [right, left].contains(side)) {
            if width > 0.0 {
                self.faces.connect(edge, best[0], best[1]);
            }
            return Ok(Some(other).filter(|&other| self.faces.twin(other) != NONE));
        }
        let (scan, mut cost) = (self.job.map.scan, f64::INFINITY);
        for (hand, start) in [(RIGHT_HAND, right), (LEFT_HAND, self.faces.next(left))] {
            let mut sight = Sight::new(self.point(tips[hand]), self.around(tips[hand]), cost, scan, width);
            let mut target = None;
            if self.along(start) == line {
                // Of the corners that this side has on the scan line, the tip sees the nearest.
                let height = |corner: u32| scan.across(self.point(corner));
                let is_nearer = |it: u32| {
                    self.along(it) == line
                        && (height(it) < height(start)) == (height(tips[hand]) < height(start))
                };
                let nearest = self.walk(start, hand == LEFT_HAND, is_nearer);
                target = nearest.filter(|&corner| sight.improves(self.point(corner), self.around(corner)));
            }
            if hand == RIGHT_HAND || tips[0] != tips[1] {
                target = self.look(&mut sight, [self.faces.next(right), left])?.or(target);
            }
            (best, cost) = (target.map_or(best, |target| [tips[hand], target]), sight.cost);
        }
        self.faces.connect(edge, best[0], best[1]);
        Ok(None)
    }

    /// The last corner from `corner` on that `holds`, unless there are too many.
    #[inline]
    fn walk(&self, mut corner: u32, forward: bool, holds: impl Fn(u32) -> bool) -> Option<u32> {
        (0..MOST_STEPS).find_map(|_| {
            let onward = if forward { self.faces.next(corner) } else { self.faces.previous(corner) };
            Some(std::mem::replace(&mut corner, onward)).filter(|_| !holds(onward))
        })
    }

    /// The other edge of the face of `edge` that a scan line just beyond `line` crosses.
    fn far_side(&self, edge: u32, line: f64) -> Option<u32> {
        let is_beyond = self.along(edge) > line;
        let (mut after, mut before) = (self.faces.next(edge), edge);
        for _ in 0..MOST_STEPS {
            let (onward, back) = (self.faces.next(after), self.faces.previous(before));
            if (self.along(onward) > line) == is_beyond {
                return Some(after);
            } else if (self.along(back) > line) != is_beyond {
                return Some(back);
            }
            (after, before) = (onward, back);
        }
        None
    }

    /// The best corner that is seen, from the first `corners` on each hand onward.
    fn look(&self, sight: &mut Sight, mut corners: [u32; 2]) -> Fallible<Option<u32>> {
        let mut best = None;
        loop {
            self.job.watch.tick(1)?;
            let hand = usize::from(self.along(corners[LEFT_HAND]) < self.along(corners[RIGHT_HAND]));
            let (corner, point) = (corners[hand], self.point(corners[hand]));
            let view = if sight.ends_before(point) { View::Closed } else { sight.pass(hand, point) };
            if view == View::Seen && sight.improves(point, self.around(corner)) {
                best = Some(corner);
            }
            corners[hand] =
                if hand == RIGHT_HAND { self.faces.next(corner) } else { self.faces.previous(corner) };
            if view == View::Closed || self.along(corners[hand]) < self.along(corner) {
                return Ok(best);
            }
        }
    }
}
