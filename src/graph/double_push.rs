//! Grows a bipartite matching by push-relabel, with the push to a right node and the push on from it as one step.
//!
//! Where few unmatched nodes are left, and lie far apart, this is many times faster than phases of shortest paths.

use super::Lists;
use crate::support::{Fallible, Grow, NONE, Watch};

#[derive(Default)]
pub(super) struct DoublePush {
    /// The neighbours of each right node.
    inverse: Lists,
    /// For each left node, its right one or `NONE`.
    partners: Vec<u32>,
    /// For each right node, at most the matched edges on an alternating path to an unmatched one, or `NONE`.
    labels: Vec<u32>,
    active: Vec<u32>,
    queue: Vec<u32>,
}

impl DoublePush {
    /// `mates` has the left node of each right one. The work is O(sqrt(nodes)) passes over the edges, which nearly
    /// always leave a maximum matching, but that is for the caller to prove.
    pub fn grow(
        &mut self,
        edges: &Lists,
        mates: &mut [u32],
        unmatched: &mut Vec<u32>,
        watch: &Watch,
    ) -> Fallible {
        self.inverse.invert(edges, mates.len(), watch)?;
        self.partners.refill(edges.len(), NONE)?;
        for (&left, right) in mates.iter().zip(0..).filter(|pair| *pair.0 != NONE) {
            self.partners[left as usize] = right;
        }
        self.active.set_to(unmatched.iter().copied())?;
        for _ in 0..edges.len().isqrt() {
            if self.active.is_empty() {
                break;
            }
            self.label_exactly(mates, watch)?;
            let mut work = 0;
            while work <= edges.items.len() && !self.active.is_empty() {
                for index in 0..self.active.len() {
                    let neighbours = edges.get(self.active[index]);
                    self.active[index] = self.push(self.active[index], neighbours, mates);
                    work += 1 + neighbours.len();
                    watch.tick(1 + neighbours.len() / 16)?;
                }
                self.active.retain(|&left| left != NONE);
            }
        }
        unmatched.set_to((0..edges.len() as u32).filter(|&left| self.partners[left as usize] == NONE))
    }

    /// Matches a left node to the neighbour with the least label, and returns the node that it has ousted or `NONE`.
    #[inline]
    fn push(&mut self, left: u32, neighbours: &[u32], mates: &mut [u32]) -> u32 {
        let (mut best, mut least, mut second) = (NONE, NONE, NONE);
        for &right in neighbours {
            let label = self.labels[right as usize];
            second = second.min(label.max(least));
            (best, least) = if label < least { (right, label) } else { (best, least) };
        }
        if least as usize >= mates.len() {
            return NONE;
        }
        (self.partners[left as usize], self.labels[best as usize]) = (best, second.saturating_add(1));
        let ousted = std::mem::replace(&mut mates[best as usize], left);
        if ousted != NONE {
            self.partners[ousted as usize] = NONE;
        }
        ousted
    }

    /// A search by breadth from the unmatched right nodes.
    fn label_exactly(&mut self, mates: &[u32], watch: &Watch) -> Fallible {
        let Self { inverse, partners, labels, queue, .. } = self;
        labels.set_to(mates.iter().map(|&left| if left == NONE { 0 } else { NONE }))?;
        queue.reset(mates.len())?;
        queue.extend((0..mates.len() as u32).filter(|&right| mates[right as usize] == NONE));
        let mut next = 0;
        while let Some(&right) = queue.get(next) {
            let (neighbours, further) = (inverse.get(right), labels[right as usize] + 1);
            next += 1;
            watch.tick(1 + neighbours.len() / 16)?;
            for partner in neighbours.iter().map(|&left| partners[left as usize]) {
                if let Some(label @ &mut NONE) = labels.get_mut(partner as usize) {
                    *label = further;
                    queue.push(partner);
                }
            }
        }
        Ok(())
    }
}
