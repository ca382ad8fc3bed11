//! A search over all trees of cuts on a large set of points, which knows nothing of the paper's kinds of pattern.
//!
//! By Euler's formula, a convex partition of a simple polygon with c notches has c + 1 - k pieces or more, where k
//! counts the connected sets of its cuts that are trees and reach the boundary only at notches. Such trees share no
//! notch and do not interleave. This finds the notches of every such tree, of any form, whose added points are among
//! the sites. So no partition on the sites has fewer pieces than it says. It works in integers of its own.

use std::collections::BTreeSet;

use crate::kernel::Point;
use crate::support::Random;

/// A point (x / w, y / w) in lowest terms with w > 0, or a line.
type Triple = [i64; 3];

/// Keeps all products in range, for coordinates below 2^10.
const LARGEST_DENOMINATOR: i64 = 1 << 10;

/// The line through two points, or the crossing of two lines.
#[inline(always)]
fn meet(a: Triple, b: Triple) -> Triple {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
fn turn(a: Triple, b: Triple, c: Triple) -> i64 {
    let line = meet(a, b);
    (line[0] * c[0] + line[1] * c[1] + line[2] * c[2]).signum()
}

fn in_lowest_terms(point: Triple) -> Option<Triple> {
    let common = point.iter().fold(0, |mut a, &value| {
        let mut b = value.abs();
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    });
    let point = (point[2] != 0).then(|| point.map(|value| value / common * point[2].signum()))?;
    (point[2] <= LARGEST_DENOMINATOR && point.iter().all(|value| value.abs() < point[2] << 10))
        .then_some(point)
}

/// Whether `a` and `b` lie on either side of `middle`, given that the three are collinear.
fn are_opposite(middle: Triple, a: Triple, b: Triple) -> bool {
    let offset = |p: Triple, axis: usize| (p[axis] * middle[2] - middle[axis] * p[2]).signum();
    offset(a, 0) * offset(b, 0) + offset(a, 1) * offset(b, 1) < 0
}

/// Whether the angle from `from` counter-clockwise to `to` is over zero and at most a half turn.
fn is_convex(apex: Triple, from: Triple, to: Triple) -> bool {
    let side = turn(apex, from, to);
    side > 0 || side == 0 && are_opposite(apex, from, to)
}

pub(super) struct Trees {
    /// Counter-clockwise.
    ring: Vec<Triple>,
    /// For each notch, the vertices after and before it.
    walls: Vec<[Triple; 2]>,
    /// The notches, and then points inside.
    sites: Vec<Triple>,
}

impl Trees {
    /// The fewest pieces of an integer polygon, with at most `most_sites` points to choose from.
    pub fn fewest_pieces(points: &[Point], most_sites: usize, random: &mut Random) -> usize {
        assert!(points.iter().all(|point| point.is_integer() && point.x.abs().max(point.y.abs()) < 1024.0));
        let ring: Vec<_> = points.iter().map(|point| [point.x as i64, point.y as i64, 1]).collect();
        let corners = (0..ring.len()).map(|at| [0, 1, 2].map(|step| ring[(at + step) % ring.len()]));
        let (sites, walls) =
            corners.filter(|&[a, b, c]| turn(a, b, c) < 0).map(|[a, b, c]| (b, [c, a])).unzip();
        let mut trees = Self { ring, walls, sites };
        trees.add_sites(most_sites, random);
        let count = trees.walls.len();
        count + 1 - most_apart(&trees.find_patterns(), 0, count)
    }

    /// First where the lines of the notches' edges and between notches cross, which is where the ties are. Then where
    /// lines from the notches through those points cross, and weighted means of the notches.
    fn add_sites(&mut self, most: usize, random: &mut Random) {
        let notches = self.sites.clone();
        let lines_through = |points: &[Triple]| -> Vec<Triple> {
            notches.iter().flat_map(|&notch| points.iter().map(move |&point| meet(notch, point))).collect()
        };
        let mut lines = lines_through(&notches);
        lines.extend(
            notches.iter().zip(&self.walls).flat_map(|(&notch, ends)| ends.map(|end| meet(notch, end))),
        );
        let crossings = lines.iter().flat_map(|&a| lines.iter().map(move |&b| meet(a, b)));
        self.add_some(crossings.collect(), most / 2, random);
        let later = lines_through(&self.sites[notches.len()..]);
        lines.extend(&later);
        let mut pick =
            |items: &[Triple]| items.get(random.below(items.len().max(1) as u32) as usize).copied();
        let crossings = (0..8 * most).filter_map(|_| Some(meet(pick(&lines)?, pick(&later)?))).collect();
        self.add_some(crossings, 3 * most / 4, random);
        let blend = |_| {
            let shares = notches.iter().map(|notch| (notch, i64::from(random.below(4))));
            shares.fold([0; 3], |sum, (notch, share)| [0, 1, 2].map(|axis| sum[axis] + share * notch[axis]))
        };
        let blends = (0..4 * most).map(blend).collect();
        self.add_some(blends, most, random);
    }

    fn add_some(&mut self, points: Vec<Triple>, most: usize, random: &mut Random) {
        let mut points = Vec::from_iter(BTreeSet::from_iter(points.into_iter().filter_map(in_lowest_terms)));
        random.shuffle(&mut points);
        for point in points {
            if self.sites.len() < most && self.may_branch_at(point) && !self.sites.contains(&point) {
                self.sites.push(point);
            }
        }
    }

    fn edges(&self) -> impl Iterator<Item = (Triple, Triple)> {
        self.ring.iter().copied().zip(self.ring.iter().copied().cycle().skip(1))
    }

    /// A tree lies within the convex hull of its notches, and inside the polygon.
    fn may_branch_at(&self, point: Triple) -> bool {
        let notches = &self.sites[..self.walls.len()];
        let is_below = |vertex: Triple| vertex[1] * point[2] <= point[1];
        let passes =
            |&(a, b): &(Triple, Triple)| is_below(a) != is_below(b) && (turn(a, b, point) > 0) == is_below(a);
        notches.iter().all(|&a| notches.iter().any(|&b| is_convex(point, a, b)))
            && self.edges().all(|(a, b)| a != point && (turn(a, b, point) != 0 || !are_opposite(point, a, b)))
            && self.edges().filter(passes).count() % 2 == 1
    }

    /// Whether the segment between two sites meets the boundary at most at its ends, and runs inside.
    fn is_cut(&self, from: usize, to: usize) -> bool {
        let (p, q) = (self.sites[from], self.sites[to]);
        let blocks = |(a, b)| {
            turn(p, q, a) == 0 && are_opposite(a, p, q)
                || turn(p, q, a) * turn(p, q, b) < 0 && turn(a, b, p) * turn(a, b, q) < 0
        };
        let enters = |&[after, before]: &[Triple; 2]| turn(p, after, q) > 0 || turn(p, q, before) > 0;
        from != to && self.walls.get(from).is_none_or(enters) && !self.edges().any(blocks)
    }

    /// Whether cuts to these points, in this order, leave no reflex corner at a notch.
    fn is_settled(&self, site: usize, [a, b]: [Triple; 2]) -> bool {
        let (apex, [after, before]) = (self.sites[site], self.walls[site]);
        is_convex(apex, after, a) && (a == b || is_convex(apex, a, b)) && is_convex(apex, b, before)
    }

    /// For each set of notches, whether a tree removes just those. A corner needs at most three cuts at an added point
    /// and two at a notch, and a tree without the others is still one.
    fn find_patterns(&self) -> Vec<bool> {
        let (notches, sites) = (self.walls.len(), &self.sites);
        let views: Vec<Vec<_>> = (0..sites.len())
            .map(|from| (0..sites.len()).filter(|&to| self.is_cut(from, to)).collect())
            .collect();
        // For each set and site, the far ends of the cuts from there that a tree on that set completes.
        let mut branches = vec![vec![Vec::<Triple>::new(); sites.len()]; 1 << notches];
        let mut is_pattern = vec![false; 1 << notches];
        for set in 1..1usize << notches {
            // A pattern on fewer of these notches does as well.
            if (1..set).any(|part| part & set == part && is_pattern[part]) {
                continue;
            }
            for (site, &apex) in sites.iter().enumerate() {
                let mut completed = Vec::new();
                if site >= notches {
                    let parts = (1..set).filter(|&part| part & set == part);
                    let pairs = parts.map(|part| [part, set ^ part].map(|part| &branches[part][site]));
                    let pairs: Vec<_> =
                        pairs.filter(|[left, right]| !left.is_empty() && !right.is_empty()).collect();
                    let forks = |from: Triple, [left, right]: [&Vec<Triple>; 2]| {
                        let left = left.iter().copied().filter(|&end| is_convex(apex, from, end));
                        let right = right.iter().copied().filter(|&end| is_convex(apex, end, from));
                        let left = left.reduce(|a, b| if turn(apex, a, b) > 0 { b } else { a });
                        let right = right.reduce(|a, b| if turn(apex, a, b) < 0 { b } else { a });
                        left.zip(right).is_some_and(|(left, right)| is_convex(apex, left, right))
                    };
                    completed.extend(
                        views[site]
                            .iter()
                            .filter(|&&from| pairs.iter().any(|&pair| forks(sites[from], pair))),
                    );
                } else if set >> site & 1 == 1 {
                    let (rest, is_alone) = (&branches[set ^ 1 << site][site], set == 1 << site);
                    let joins = |a, b| self.is_settled(site, [a, b]) || self.is_settled(site, [b, a]);
                    let ends_here = |from| {
                        if is_alone {
                            joins(from, from)
                        } else {
                            rest.iter().any(|&end| end != from && joins(from, end))
                        }
                    };
                    completed.extend(views[site].iter().filter(|&&from| ends_here(sites[from])));
                    // Every tree has a leaf.
                    is_pattern[set] |= rest.iter().any(|&end| joins(end, end));
                }
                completed.into_iter().for_each(|from: usize| branches[set][from].push(apex));
            }
        }
        is_pattern
    }
}

/// The most patterns among the notches from `first` up to `end` that neither share one nor interleave.
fn most_apart(is_pattern: &[bool], first: usize, end: usize) -> usize {
    let own = (0..1 << end).filter(|&set: &usize| is_pattern[set] && set.trailing_zeros() as usize == first);
    let with = own.map(|set| {
        let members: Vec<_> = (first..=end).filter(|&notch| notch == end || set >> notch & 1 == 1).collect();
        1 + members.windows(2).map(|pair| most_apart(is_pattern, pair[0] + 1, pair[1])).sum::<usize>()
    });
    if first + 1 >= end { 0 } else { with.fold(most_apart(is_pattern, first + 1, end), usize::max) }
}
