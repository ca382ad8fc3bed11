//! Maximum flow from supplies to demands over arcs without capacities, and its minimum cut.
//!
//! The network is first collapsed to a size that depends only on its cycles, as in section 5 of Wei,
//! Joneja and Mount, "Optimal uniformly monotone partitioning of polygons with holes".

mod collapse;
mod push_relabel;
#[cfg(test)]
mod tests;

use collapse::Splice;
use num_traits::{NumAssign, PrimInt, Signed};
use push_relabel::PushRelabel;

use crate::support::{Fallible, Grow, NONE, Watch};

/// The total supply and the total demand must each stay under a quarter of the type's range.
pub(crate) trait Amount: PrimInt + Signed + NumAssign + Default {}

impl<T: PrimInt + Signed + NumAssign + Default> Amount for T {}

/// A network, and after [`Network::solve`] a flow that leaves the least supply and demand unmet.
///
/// What is unmet need not stay at its own node: spare supply may have been carried downstream.
#[derive(Default)]
pub(crate) struct Network<T> {
    nodes: Vec<Node<T>>,
    /// Arc `a` has its tail's end at `2 * a` and its head's at `2 * a + 1`.
    ends: Vec<End<T>>,
    splices: Vec<Splice<T>>,
    pending: Vec<u32>,
    core: PushRelabel<T>,
}

#[derive(Clone, Copy)]
struct Node<T> {
    /// Supply when positive, demand when negative.
    balance: T,
    /// The same, less what the flow has moved.
    excess: T,
    first_end: u32,
    /// The links that remain, or `NONE` once the node is collapsed.
    degree: u32,
    is_on_supply_side: bool,
}

/// A node's end of a link: an arc, or a chain of arcs that has been spliced into one.
#[derive(Clone, Copy)]
struct End<T> {
    node: u32,
    next_at_node: u32,
    twin: u32,
    /// How much more can leave the node this way.
    room: T,
}

impl<T: Amount> Network<T> {
    /// Empties the network, and makes room for this many calls of `add_node` and `add_arc`.
    pub fn reset(&mut self, nodes: usize, arcs: usize) -> Fallible {
        self.nodes.reset(nodes)?;
        self.ends.reset(2 * arcs)
    }

    #[inline]
    pub fn add_node(&mut self, balance: T) -> u32 {
        let node = Node { balance, excess: balance, first_end: NONE, degree: 0, is_on_supply_side: false };
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn add_balance(&mut self, node: u32, balance: T) {
        let node = &mut self.nodes[node as usize];
        node.balance += balance;
        node.excess += balance;
    }

    /// Arcs are numbered from 0. The two nodes must differ.
    #[inline]
    pub fn add_arc(&mut self, from: u32, to: u32) -> u32 {
        let arc = self.ends.len() as u32 / 2;
        for (node, end, room) in [(from, 2 * arc, T::max_value() >> 1), (to, 2 * arc + 1, T::zero())] {
            let at = &mut self.nodes[node as usize];
            self.ends.push(End { node, next_at_node: at.first_end, twin: end ^ 1, room });
            (at.first_end, at.degree) = (end, at.degree + 1);
        }
        arc
    }

    /// Adds to the flow that the search starts from. Any amount is correct; a good one saves work.
    #[inline]
    pub fn preload(&mut self, arc: u32, amount: T) {
        self.send(2 * arc, amount);
    }

    /// Returns the supply that no flow can place. It is read from the cut, not from the flow: no arc leaves
    /// the supply side, so the balance of that side is stranded whatever the flow.
    pub fn solve(&mut self, watch: &Watch) -> Fallible<T> {
        if self.collapse(watch)? > 0 {
            self.solve_core(watch)?;
        }
        self.expand();
        self.find_cut(watch)
    }

    #[inline]
    pub fn flow(&self, arc: u32) -> T {
        self.ends[2 * arc as usize + 1].room
    }

    /// Whether the node is on the supply side of the minimum cut.
    #[inline]
    pub fn is_on_supply_side(&self, node: u32) -> bool {
        self.nodes[node as usize].is_on_supply_side
    }

    /// Runs the general algorithm on the nodes that have not been collapsed.
    fn solve_core(&mut self, watch: &Watch) -> Fallible {
        let mut core = std::mem::take(&mut self.core);
        core.load(self, watch)?;
        core.run(watch)?;
        core.store(self);
        self.core = core;
        Ok(())
    }

    fn find_cut(&mut self, watch: &Watch) -> Fallible<T> {
        self.pending.reset(self.nodes.len())?;
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.is_on_supply_side = node.excess.is_positive();
            if node.is_on_supply_side {
                self.pending.push(index as u32);
            }
        }
        let mut stranded = T::zero();
        while let Some(node) = self.pending.pop() {
            watch.tick(1)?;
            stranded += self.nodes[node as usize].balance;
            let mut end = self.nodes[node as usize].first_end;
            while let Some(&End { next_at_node, twin, room, .. }) = self.ends.get(end as usize) {
                let far = self.ends[twin as usize].node;
                if room.is_positive()
                    && !std::mem::replace(&mut self.nodes[far as usize].is_on_supply_side, true)
                {
                    self.pending.push(far);
                }
                end = next_at_node;
            }
        }
        Ok(stranded)
    }

    /// Moves `amount` from a node through one of its ends.
    #[inline]
    fn send(&mut self, end: u32, amount: T) {
        let twin = self.ends[end as usize].twin;
        for (end, outflow) in [(end, amount), (twin, -amount)] {
            let end = &mut self.ends[end as usize];
            end.room -= outflow;
            self.nodes[end.node as usize].excess -= outflow;
        }
    }

    /// The node at the other end of a link.
    #[inline]
    fn far_node(&self, end: u32) -> u32 {
        self.ends[self.ends[end as usize].twin as usize].node
    }

    /// The node's ends whose links lead to another node that has not been collapsed.
    #[inline]
    fn live_ends(&self, node: u32) -> impl Iterator<Item = u32> {
        let existing = |end: u32| (end != NONE).then_some(end);
        let first = existing(self.nodes[node as usize].first_end);
        std::iter::successors(first, move |&end| existing(self.ends[end as usize].next_at_node)).filter(
            move |&end| {
                let far = self.far_node(end);
                far != node && self.nodes[far as usize].degree != NONE
            },
        )
    }
}
