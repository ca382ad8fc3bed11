//! The minimum, and the best shape, by brute force.

use super::cost::{Cost, Gauge};
use crate::kernel::{Point, Scan, orient};
use crate::region::{Boundary, Job};
use crate::support::Random;
use crate::testing::{Sample, cross_properly};

/// Tries every set of diagonals. It shares no code with the method but the orientation test.
struct Exhaustive<'a> {
    boundary: &'a Boundary,
    diagonals: Vec<[u32; 2]>,
    chosen: Vec<[u32; 2]>,
}

/// Whether `p` lies strictly inside the angle that turns counter-clockwise about `at` from `from` to `to`.
fn is_between(at: Point, from: Point, to: Point, p: Point) -> bool {
    let (past_start, before_end) = (orient(at, from, p) > 0.0, orient(at, p, to) > 0.0);
    if orient(at, from, to) > 0.0 { past_start && before_end } else { past_start || before_end }
}

impl<'a> Exhaustive<'a> {
    fn fewest_diagonals(boundary: &'a Boundary) -> usize {
        let count = boundary.len() as u32;
        let mut search = Self { boundary, diagonals: Vec::new(), chosen: Vec::new() };
        let pairs = (0..count).flat_map(|a| (0..count).map(move |b| [a, b]));
        search.diagonals = pairs.filter(|&pair| search.is_diagonal(pair)).collect();
        (0..).find(|&most| search.succeeds(most)).unwrap()
    }

    fn ends(&self, pair: [u32; 2]) -> [Point; 2] {
        pair.map(|vertex| self.boundary.point(vertex))
    }

    fn walls(&self, vertex: u32) -> [Point; 2] {
        self.ends([self.boundary.next(vertex), self.boundary.previous(vertex)])
    }

    fn is_diagonal(&self, pair: [u32; 2]) -> bool {
        let [a, b] = self.ends(pair);
        let enters =
            |vertex, at, toward| is_between(at, self.walls(vertex)[0], self.walls(vertex)[1], toward);
        let blocks = |vertex| {
            let [p, q] = self.ends([vertex, self.boundary.next(vertex)]);
            cross_properly([a, b], [p, q]) || orient(a, b, p) == 0.0 && (a < p && p < b || b < p && p < a)
        };
        enters(pair[0], a, b) && enters(pair[1], b, a) && !(0..self.boundary.len() as u32).any(blocks)
    }

    /// The sides of the reflex angle that the chosen diagonals leave at `vertex`.
    fn reflex_angle(&self, vertex: u32) -> Option<[Point; 2]> {
        let (at, [mut from, mut to]) = (self.boundary.point(vertex), self.walls(vertex));
        for &[a, b] in self.chosen.iter().filter(|pair| pair.contains(&vertex)) {
            let far = self.boundary.point(a + b - vertex);
            if orient(at, from, to) < 0.0 && is_between(at, from, to, far) {
                if orient(at, from, far) < 0.0 { to = far } else { from = far }
            }
        }
        (orient(at, from, to) < 0.0).then_some([from, to])
    }

    /// Whether `more` further diagonals can remove every reflex angle.
    fn succeeds(&mut self, more: usize) -> bool {
        let angles: Vec<_> = (0..self.boundary.len() as u32)
            .filter_map(|vertex| Some((vertex, self.reflex_angle(vertex)?)))
            .collect();
        if angles.len() > 2 * more {
            return false;
        }
        let choices = angles.iter().map(|&(vertex, [from, _])| {
            let at = self.boundary.point(vertex);
            let is_free =
                |pair| !self.chosen.iter().any(|&other| cross_properly(self.ends(pair), self.ends(other)));
            // The next diagonal after `from` must come within a half turn.
            let fits = |&pair: &[u32; 2]| {
                let far = self.ends(pair)[1];
                let is_opposite = orient(at, from, far) == 0.0 && (from < at) != (far < at);
                pair[0] == vertex && (orient(at, from, far) > 0.0 || is_opposite) && is_free(pair)
            };
            self.diagonals.iter().copied().filter(fits).collect::<Vec<_>>()
        });
        let Some(fewest) = choices.min_by_key(Vec::len) else { return true };
        fewest.into_iter().any(|pair| {
            self.chosen.push(pair);
            let succeeds = self.succeeds(more - 1);
            self.chosen.pop();
            succeeds
        })
    }

    /// The fewest diagonals, the chosen ones and some from `first` on, that leave only convex faces which `fit`.
    fn fewest_fitting(&mut self, first: usize, fit: &impl Fn(&[u32]) -> bool) -> Option<usize> {
        let is_convex = (0..self.boundary.len() as u32).all(|vertex| self.reflex_angle(vertex).is_none());
        if is_convex && self.faces().iter().all(|face| fit(face)) {
            return Some(self.chosen.len());
        }
        let counts = (first..self.diagonals.len()).filter_map(|index| {
            let pair = self.diagonals[index];
            let is_free = !self.chosen.iter().any(|&other| cross_properly(self.ends(pair), self.ends(other)));
            self.chosen.push(pair);
            let count = is_free.then(|| self.fewest_fitting(index + 1, fit)).flatten();
            self.chosen.pop();
            count
        });
        counts.min()
    }

    fn faces(&self) -> Vec<Vec<u32>> {
        let mut sides: Vec<_> =
            (0..self.boundary.len() as u32).map(|vertex| [vertex, self.boundary.next(vertex)]).collect();
        sides.extend(self.chosen.iter().flat_map(|&[a, b]| [[a, b], [b, a]]));
        let point = |vertex| self.boundary.point(vertex);
        // A face goes on by the side that comes last, counter-clockwise, before the way back.
        let following = |[from, at]: [u32; 2]| {
            let tips = sides.iter().filter(|side| side[0] == at).map(|side| side[1]);
            [
                at,
                tips.fold(self.boundary.next(at), |last, tip| {
                    if is_between(point(at), point(last), point(from), point(tip))
                        && tip != from
                        && tip != last
                    {
                        tip
                    } else {
                        last
                    }
                }),
            ]
        };
        let face = |&side| {
            std::iter::successors(Some(side), |&last| Some(following(last)).filter(|&next| next != side))
                .map(|side| side[0])
                .collect()
        };
        sides.iter().map(face).collect()
    }
}

/// The fewest convex pieces that all `fit`.
pub fn true_minimum_of(job: Job, fit: impl Fn(&[u32]) -> bool) -> usize {
    let (count, mut search) = (
        job.boundary.len() as u32,
        Exhaustive { boundary: job.boundary, diagonals: Vec::new(), chosen: Vec::new() },
    );
    search.diagonals = (0..count)
        .flat_map(|a| (0..a).map(move |b| [a, b]))
        .filter(|&pair| search.is_diagonal(pair))
        .collect();
    search.fewest_fitting(0, &fit).unwrap().saturating_add_signed(job.map.euler_characteristic())
}

/// Small polygons of every kind: with holes, with rings that touch, and in several parts.
pub fn tangled_samples(seed: u64, count: u32) -> impl Iterator<Item = Sample> {
    let mut random = Random::new(seed);
    let draw = move |round: u32| match round % 4 {
        0 => Sample::with_holes(&mut random, 8 + round % 5, 6, 2),
        _ => Sample::bitmap(&mut random, 3 + round % 2, 15 + round % 30, !round.is_multiple_of(3)),
    };
    (0..count).map(draw).filter(|sample| sample.try_with_job(Scan::X, |_, _| ()).is_ok())
}

pub fn true_minimum(sample: &Sample) -> usize {
    sample.with_job(Scan::X, |job, _| {
        (Exhaustive::fewest_diagonals(job.boundary) as isize + job.map.euler_characteristic()) as usize
    })
}

/// The least cost of any convex partition of a simple polygon. For each diagonal it tries every set of the vertices
/// behind it as the corners of the piece there.
pub fn least_cost(boundary: &Boundary, gauge: &mut Gauge) -> Cost {
    let (count, search) =
        (boundary.len(), Exhaustive { boundary, diagonals: Vec::new(), chosen: Vec::new() });
    let mut behind = vec![vec![None; count]; count];
    for (from, to) in (1..count).flat_map(|span| (0..count - span).map(move |from| (from, from + span))) {
        if to == from + 1 {
            behind[from][to] = Some(Cost::default());
        } else if to - from == count - 1 || search.is_diagonal([from as u32, to as u32]) {
            let costs = (1..1u32 << (to - from - 1)).filter_map(|set| {
                let between = (from + 1..to).filter(|corner| set >> (corner - from - 1) & 1 == 1);
                let corners: Vec<_> = [from].into_iter().chain(between).chain([to]).collect();
                let rest = corners
                    .windows(2)
                    .try_fold(Cost::default(), |sum, side| Some(sum + behind[side[0]][side[1]]?))?;
                let point = |at: usize| boundary.points[corners[at % corners.len()]];
                let is_convex =
                    (0..corners.len()).all(|at| orient(point(at), point(at + 1), point(at + 2)) >= 0.0);
                is_convex.then(|| rest + gauge.piece((0..corners.len()).map(point)).unwrap())
            });
            behind[from][to] = costs.reduce(|best, cost| if cost < best { cost } else { best });
        }
    }
    behind[0][count - 1].unwrap()
}
