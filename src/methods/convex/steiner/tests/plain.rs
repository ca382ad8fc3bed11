//! The plain program of the paper's section 3, as an oracle for simple polygons.
//!
//! It has no superranges and prunes nothing: every cut is tested against every edge, a fork is tried on every
//! pair of rays with trees on either side, and an X4 in all sixteen extreme positions.

use std::collections::HashMap;

use crate::kernel::rational::{Lines, Place};
use crate::kernel::{Point, orient};

/// A notch with the lines whose extensions are the right and the left side of its wedge.
#[derive(Clone, Copy)]
struct Tip {
    notch: usize,
    sides: [u32; 2],
}

pub(super) struct Plain<'a> {
    ring: &'a [Point],
    /// Places in `ring`, counted from 1.
    notches: Vec<usize>,
    /// The lines along each notch's backward and forward edge.
    edges: Vec<[u32; 2]>,
    lines: Lines,
    savings: HashMap<(usize, usize), usize>,
    arms: HashMap<(usize, usize), u32>,
}

impl<'a> Plain<'a> {
    /// The fewest convex pieces of a counter-clockwise ring.
    pub fn fewest_pieces(ring: &'a [Point]) -> usize {
        let (mut lines, mut notches, mut edges) = (Lines::default(), vec![usize::MAX], vec![[0; 2]]);
        for (index, &point) in ring.iter().enumerate() {
            let [before, after] = [ring.len() - 1, 1].map(|step| ring[(index + step) % ring.len()]);
            if orient(before, point, after) < 0.0 {
                notches.push(index);
                edges.push([before, after].map(|other| lines.add(point, Place::Point(other)).unwrap()));
            }
        }
        let count = notches.len();
        count
            - Self { ring, notches, edges, lines, savings: HashMap::new(), arms: HashMap::new() }
                .saved(0, count)
    }

    fn point(&self, notch: usize) -> Point {
        self.ring[self.notches[notch]]
    }

    /// The most patterns strictly between two notches.
    fn saved(&mut self, a: usize, b: usize) -> usize {
        let (a, b) = (a.min(b), a.max(b));
        if b - a < 3 {
            return 0;
        }
        if let Some(&known) = self.savings.get(&(a, b)) {
            return known;
        }
        let split = (a + 1..b - 1).map(|last| self.saved(a, last + 1) + self.saved(last, b)).max().unwrap();
        let most = split.max(self.saved(a + 1, b - 1) + usize::from(self.has_pattern(a + 1, b - 1)));
        self.savings.insert((a, b), most);
        most
    }

    /// Every way to give each of `notches` a wedge, with trees between `before` and `after`, that keeps `wanted`
    /// other patterns there.
    fn choices(&mut self, before: usize, notches: &[usize], after: usize, wanted: usize) -> Vec<Vec<Tip>> {
        let (notch, rest, mut choices) = (notches[0], &notches[1..], Vec::new());
        for limit in rest.first().map_or(after..=after, |&next| notch + 1..=next) {
            let Some(wanted) = wanted.checked_sub(self.saved(before, notch) + self.saved(notch, limit))
            else {
                continue;
            };
            let [low, high] = self.edges[notch];
            let tails = match rest {
                [] => vec![Vec::new(); usize::from(wanted == 0)],
                _ => self.choices(limit - 1, rest, after, wanted),
            };
            for tail in tails {
                let mut wedges = vec![[self.arm(notch, before), high], [low, self.arm(notch, limit)]];
                wedges.dedup();
                choices.extend(wedges.into_iter().map(|sides| [&[Tip { notch, sides }], &tail[..]].concat()));
            }
        }
        choices
    }

    /// The arm that turns furthest, of those with a tree between `root` and `limit` that costs no pattern.
    fn arm(&mut self, root: usize, limit: usize) -> u32 {
        if let Some(&known) = self.arms.get(&(root, limit)) {
            return known;
        }
        let (before, after, wanted) = (root.min(limit), root.max(limit), self.saved(root, limit));
        let mut places = Vec::new();
        for a in before + 1..after {
            let place = Place::Point(self.point(a));
            for ends in self.choices(before, &[a], after, wanted) {
                if self.reaches(ends[0], Place::Point(self.point(root)), root) {
                    places.push(place);
                }
            }
            for b in a + 1..after {
                for ends in self.choices(before, &[a, b], after, wanted) {
                    places.extend(self.forks(ends[0], ends[1], root));
                }
            }
        }
        let (side, point) = (usize::from(limit > root), self.point(root));
        let mut best = self.edges[root][side];
        for place in places {
            let inward = if limit > root { std::cmp::Ordering::Greater } else { std::cmp::Ordering::Less };
            if self.lines.side(best, place).unwrap() == inward
                && self.lines.side(self.edges[root][1 - side], place).unwrap() == inward
            {
                best = self.lines.add(point, place).unwrap();
            }
        }
        self.arms.insert((root, limit), best);
        best
    }

    fn has_pattern(&mut self, first: usize, last: usize) -> bool {
        let (before, after, wanted) = (first - 1, last + 1, self.saved(first, last));
        let mut found = self.choices(before, &[first, last], after, wanted).into_iter().any(|ends| {
            let [a, b] = [first, last].map(|notch| Place::Point(self.point(notch)));
            self.reaches(ends[0], b, last) && self.reaches(ends[1], a, first)
        });
        for middle in first + 1..last {
            if self.saved(before, middle) + self.saved(middle, after) == wanted {
                let (forward, backward) = (self.arm(middle, after), self.arm(middle, before));
                found |= self.lines.side(forward, self.lines.toward(backward)).unwrap().is_ge();
            }
            for ends in self.choices(before, &[first, middle, last], after, wanted) {
                for [a, b, c] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|turn| turn.map(|index| ends[index])) {
                    found |= self.forks(a, b, c.notch).into_iter().any(|fork| self.reaches(c, fork, 0));
                }
            }
            for third in middle + 1..last {
                if self.saved(first, middle) + self.saved(middle, third) + self.saved(third, last) == wanted {
                    found |= self.has_x4([first, middle, third, last])
                        || self.has_x4([last, first, middle, third]);
                }
            }
        }
        found
    }

    fn has_x4(&mut self, notches: [usize; 4]) -> bool {
        let [a, b, c, d] = notches.map(|notch| Tip { notch, sides: self.edges[notch] });
        let (near, far) = (self.crossings(a, b), self.crossings(c, d));
        let mut pairs = near.iter().flat_map(|&s| far.iter().map(move |&t| (s, t)));
        pairs.any(|(s, t)| {
            let mut is_convex = |x: Tip, y: Tip, fork, other| {
                self.lines.orient(self.point(x.notch), fork, other).unwrap().is_gt()
                    && self.lines.orient(self.point(y.notch), fork, other).unwrap().is_lt()
            };
            is_convex(a, b, s, t) && is_convex(c, d, t, s) && self.is_clear(s, t, [0; 2])
        })
    }

    /// The crossings of the sides of two wedges from which a third cut can go to `other`.
    fn forks(&mut self, a: Tip, b: Tip, other: usize) -> Vec<Place> {
        let (mut forks, point) = (self.crossings(a, b), self.point(other));
        forks.retain(|&fork| {
            self.lines.orient(point, Place::Point(self.point(a.notch)), fork).unwrap().is_gt()
                && self.lines.orient(point, Place::Point(self.point(b.notch)), fork).unwrap().is_lt()
                && self.is_clear(Place::Point(point), fork, [other, 0])
        });
        forks
    }

    fn crossings(&mut self, a: Tip, b: Tip) -> Vec<Place> {
        let pairs = a.sides.into_iter().flat_map(|p| b.sides.map(|q| (p, q)));
        let crossings = pairs.filter_map(|(p, q)| {
            let crossing = Place::Crossing(p, q);
            let converge = self.lines.side(p, Place::Point(self.point(b.notch))).unwrap().is_gt()
                && self.lines.turn(p, q).unwrap().is_gt();
            (converge && self.reaches(a, crossing, 0) && self.reaches(b, crossing, 0)).then_some(crossing)
        });
        crossings.collect()
    }

    /// Whether a cut can run within the wedge of `end` to `place`, which is notch `other` unless that is 0.
    fn reaches(&mut self, end: Tip, place: Place, other: usize) -> bool {
        self.lines.side(end.sides[0], place).unwrap().is_le()
            && self.lines.side(end.sides[1], place).unwrap().is_ge()
            && self.is_clear(Place::Point(self.point(end.notch)), place, [end.notch, other])
    }

    /// Whether the segment touches the boundary only at the notches `ends`, and leaves those inward.
    fn is_clear(&mut self, p: Place, q: Place, ends: [usize; 2]) -> bool {
        let leaves_inward = [(ends[0], q), (ends[1], p)].into_iter().all(|(notch, toward)| {
            let [backward, forward] = self.edges[notch];
            notch == 0
                || self.lines.side(forward, toward).unwrap().is_gt()
                || self.lines.side(backward, toward).unwrap().is_lt()
        });
        leaves_inward
            && (0..self.ring.len()).all(|index| {
                let edge = [index, (index + 1) % self.ring.len()];
                let [a, b] = edge.map(|index| self.ring[index]);
                ends.iter().any(|&notch| edge.contains(&self.notches[notch]))
                    || self.lines.orient(a, Place::Point(b), p).unwrap()
                        == self.lines.orient(a, Place::Point(b), q).unwrap()
                    || self.lines.orient(a, p, q).unwrap() == self.lines.orient(b, p, q).unwrap()
            })
    }
}
