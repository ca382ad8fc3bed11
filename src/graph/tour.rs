//! A short open path through all nodes of a metric space.
//!
//! The preorder of a spanning tree is at most twice as long as the tree, by the triangle inequality. It is then
//! shortened by exchanging two edges (2-opt), or three where two gain nothing. Only moves that join near
//! neighbours are tried, and their number and size are capped, so that the work is O(n log n).

#[cfg(test)]
mod tests;
mod walk;

use walk::TreeWalk;

use crate::support::{Fallible, Grow, NONE, Watch};

/// The nodes to which a move may join one node, the best first. `NONE` fills the unused places.
pub(crate) type Neighbours = [u32; 16];

/// A reversal of this many nodes is always allowed.
const SHORT_REVERSAL: usize = 64;
/// Longer ones may together move this many nodes, times n log n.
const LONG_REVERSALS: usize = 32;

#[derive(Default)]
pub(crate) struct Tour {
    walk: TreeWalk,
    cycle: Cycle,
    /// The nodes at which a move may gain.
    pending: Vec<u32>,
    is_pending: Vec<bool>,
}

impl Tour {
    /// `tree` must span the nodes, each of which has an entry in `neighbours`.
    pub fn find(
        &mut self,
        tree: &[[u32; 2]],
        neighbours: &[Neighbours],
        distance: impl Fn(u32, u32) -> f64,
        watch: &Watch,
    ) -> Fallible<&[u32]> {
        let count = neighbours.len();
        if count == 0 {
            return Ok(&[]);
        }
        self.walk.preorder(tree, &distance, &mut self.cycle.places, watch)?;
        // One more node, at no distance from any other, closes the path into a cycle.
        let gap = count as u32;
        self.cycle.close()?;
        let length = |a: u32, b: u32| if a == gap || b == gap { 0.0 } else { distance(a, b) };
        self.shorten(neighbours, length, watch)?;
        let Cycle { nodes, places, .. } = &mut self.cycle;
        nodes.rotate_left(places[count] as usize);
        Ok(&nodes[1..])
    }

    fn shorten(
        &mut self,
        neighbours: &[Neighbours],
        length: impl Fn(u32, u32) -> f64,
        watch: &Watch,
    ) -> Fallible {
        let count = neighbours.len();
        let mut visits_left = count * (8 + count.ilog2() as usize);
        self.cycle.credit = LONG_REVERSALS * visits_left;
        // The extra node counts as pending, and so is never added.
        self.is_pending.refill(count + 1, true)?;
        self.pending.set_to(self.cycle.nodes[..count].iter().copied())?;
        while let Some(node) = self.pending.pop().filter(|_| visits_left > 0) {
            visits_left -= 1;
            self.is_pending[node as usize] = false;
            let credit = self.cycle.credit;
            let improve = |forward| self.cycle.improve(node, forward, neighbours, &length);
            let touched = [true, false].into_iter().find_map(improve);
            for node in touched.into_iter().flatten() {
                if !std::mem::replace(&mut self.is_pending[node as usize], true) {
                    self.pending.push(node);
                }
            }
            watch.tick(8 + (credit - self.cycle.credit) / 32)?;
        }
        Ok(())
    }
}

#[derive(Default)]
struct Cycle {
    nodes: Vec<u32>,
    /// Where each node is in `nodes`.
    places: Vec<u32>,
    /// How many more nodes long reversals may move.
    credit: usize,
}

impl Cycle {
    /// Adds a last node to `places`, and fills `nodes` from it.
    fn close(&mut self) -> Fallible {
        self.places.try_push(self.places.len() as u32)?;
        self.nodes.refill(self.places.len(), 0)?;
        self.places.iter().zip(0..).for_each(|(&place, node)| self.nodes[place as usize] = node);
        Ok(())
    }

    #[inline]
    fn step(&self, node: u32, forward: bool) -> u32 {
        let place = self.places[node as usize] as usize;
        match forward {
            true => *self.nodes.get(place + 1).unwrap_or(&self.nodes[0]),
            false => self.nodes[place.checked_sub(1).unwrap_or(self.nodes.len() - 1)],
        }
    }

    /// Whether `node` is on the way from `first` to `last`, ends included.
    fn is_between(&self, [first, node, last]: [u32; 3], forward: bool) -> bool {
        let [first, node, last] = [first, node, last].map(|node| self.places[node as usize]);
        let (first, last) = if forward { (first, last) } else { (last, first) };
        node.wrapping_sub(first) <= last.wrapping_sub(first)
    }

    /// Makes the first move found that drops the edge from `a` and gains. Returns the nodes with new edges.
    ///
    /// A move drops the edges ab, cd and perhaps ef, adds bc and perhaps de, and joins its last node to `a`.
    fn improve(
        &mut self,
        a: u32,
        forward: bool,
        neighbours: &[Neighbours],
        length: &impl Fn(u32, u32) -> f64,
    ) -> Option<[u32; 6]> {
        let gap = neighbours.len() as u32;
        // The extra node is near to all, but offers none.
        let within = |from: u32, reach: f64| {
            let near = neighbours.get(from as usize).into_iter().flatten().copied().chain([gap]);
            near.filter(move |&to| to != NONE && to != from && to != a && length(from, to) < reach)
        };
        // The margin covers the rounding of the sums, so that no move can be undone as another gain.
        let gains = |dropped: f64, added: f64| dropped > added * (1.0 + 8.0 * f64::EPSILON);
        let b = self.step(a, forward);
        for c in within(b, length(a, b)).filter(|&c| self.can_afford(b, c)) {
            for closes in [true, false] {
                // Dropping the edge after `c` leaves a loop from `b` to `c`, which the third edge must open.
                let d = self.step(c, forward != closes);
                let (dropped, added) = (length(a, b) + length(c, d), length(b, c));
                if closes && gains(dropped, added + length(d, a)) {
                    self.exchange([a, b], [d, c]);
                    return Some([a, b, c, d, a, a]);
                }
                for e in within(d, dropped - added).filter(|&e| e != c && self.can_afford(d, e)) {
                    let is_inside = self.is_between([b, e, c], forward);
                    for is_onward in [true, false] {
                        let is_cycle =
                            if closes { is_inside == is_onward } else { is_inside && (is_onward || e != b) };
                        let f = self.step(e, forward == is_onward);
                        if is_cycle && gains(dropped + length(e, f), added + length(d, e) + length(f, a)) {
                            let exchanges: &[_] = match (closes, is_onward) {
                                (true, _) => &[[a, b, d, c], [a, d, f, e]],
                                (false, false) => &[[a, b, f, e], [b, e, c, d]],
                                (false, true) => &[[a, b, c, d], [a, c, f, e], [c, e, b, d]],
                            };
                            exchanges.iter().for_each(|&[p, q, r, s]| self.exchange([p, q], [r, s]));
                            return Some([a, b, c, d, e, f]);
                        }
                    }
                }
            }
        }
        None
    }

    fn can_afford(&self, a: u32, b: u32) -> bool {
        let apart = self.places[a as usize].abs_diff(self.places[b as usize]) as usize;
        apart.min(self.nodes.len() - apart) <= self.credit.max(SHORT_REVERSAL)
    }

    /// Replaces two edges of one heading, from `a` to `b` and from `c` to `d`, by `a` to `c` and `b` to `d`.
    fn exchange(&mut self, [a, b]: [u32; 2], [c, d]: [u32; 2]) {
        let [a, c] = if self.step(a, true) == b { [a, c] } else { [b, d] };
        let count = self.nodes.len();
        let [start, end] = [a, c].map(|node| self.places[node as usize] as usize);
        // Reversing the nodes between the edges and reversing all others give the same cycle.
        let between = (end + count - start) % count;
        let (start, size) = if 2 * between <= count { (start, between) } else { (end, count - between) };
        self.credit = self.credit.saturating_sub(size);
        let wrap = |place: usize| if place < count { place } else { place - count };
        for step in 0..size / 2 {
            let (low, high) = (wrap(start + 1 + step), wrap(start + size - step));
            self.nodes.swap(low, high);
            self.places[self.nodes[low] as usize] = low as u32;
            self.places[self.nodes[high] as usize] = high as u32;
        }
    }
}
