//! Goldberg and Tarjan's push-relabel algorithm, on what the collapse leaves.

use super::{Amount, Network};
use crate::support::{Fallible, Grow, NONE, Watch};

/// The remaining network in compact arrays, with the scratch of the algorithm.
#[derive(Default)]
pub(super) struct PushRelabel<T> {
    /// One more than there are nodes, so that each node's links end where the next one's begin.
    nodes: Vec<Node<T>>,
    links: Vec<Link<T>>,
    /// The end in the network that each link stands for.
    ends: Vec<u32>,
    active: Vec<u32>,
    next_active: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node<T> {
    first_link: u32,
    /// At most the number of links to unmet demand, or `NONE` when none can be reached.
    label: u32,
    excess: T,
}

#[derive(Clone, Copy)]
struct Link<T> {
    to: u32,
    twin: u32,
    room: T,
}

impl<T: Amount> PushRelabel<T> {
    pub fn load(&mut self, network: &Network<T>, watch: &Watch) -> Fallible {
        let (mut node_of, mut link_of) =
            (std::mem::take(&mut self.active), std::mem::take(&mut self.next_active));
        node_of.refill(network.nodes.len(), NONE)?;
        link_of.refill(network.ends.len(), NONE)?;
        self.nodes.reset(network.nodes.len() + 1)?;
        self.links.reset(network.ends.len())?;
        self.ends.reset(network.ends.len())?;
        for (index, node) in network.nodes.iter().enumerate().filter(|(_, node)| node.degree != NONE) {
            watch.tick(1)?;
            node_of[index] = self.nodes.len() as u32;
            self.nodes.push(Node { first_link: self.links.len() as u32, label: 0, excess: node.excess });
            for end in network.live_ends(index as u32) {
                link_of[end as usize] = self.links.len() as u32;
                let super::End { twin, room, .. } = network.ends[end as usize];
                self.links.push(Link { to: network.far_node(end), twin, room });
                self.ends.push(end);
            }
        }
        self.nodes.push(Node { first_link: self.links.len() as u32, label: NONE, excess: T::zero() });
        for link in &mut self.links {
            (link.to, link.twin) = (node_of[link.to as usize], link_of[link.twin as usize]);
        }
        (self.active, self.next_active) = (node_of, link_of);
        Ok(())
    }

    pub fn store(&self, network: &mut Network<T>) {
        let remaining = network.nodes.iter_mut().filter(|node| node.degree != NONE);
        remaining.zip(&self.nodes).for_each(|(node, solved)| node.excess = solved.excess);
        for (&end, link) in self.ends.iter().zip(&self.links) {
            network.ends[end as usize].room = link.room;
        }
    }

    /// Pushes supply toward demand in rounds, and takes exact labels whenever they have grown stale.
    pub fn run(&mut self, watch: &Watch) -> Fallible {
        let count = self.nodes.len() - 1;
        self.active.reset(count)?;
        self.next_active.reset(count)?;
        loop {
            self.label_exactly(watch)?;
            if self.active.is_empty() {
                return Ok(());
            }
            let mut relabels = 0;
            while relabels <= count / 2 && !self.active.is_empty() {
                for index in 0..self.active.len() {
                    relabels += self.discharge(self.active[index]);
                    watch.tick(1)?;
                }
                std::mem::swap(&mut self.active, &mut self.next_active);
                self.next_active.clear();
            }
            if self.active.is_empty() {
                return Ok(());
            }
        }
    }

    /// A breadth-first search back from unmet demand. It lists the supply that it reaches, farthest first.
    fn label_exactly(&mut self, watch: &Watch) -> Fallible {
        let queue = &mut self.next_active;
        self.active.clear();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.label = if node.excess.is_negative() { 0 } else { NONE };
            if node.label == 0 {
                queue.push(index as u32);
            }
        }
        let mut visited = 0;
        while let Some(&index) = queue.get(visited) {
            visited += 1;
            watch.tick(1)?;
            let node = self.nodes[index as usize];
            if node.excess.is_positive() {
                self.active.push(index);
            }
            for link in
                &self.links[node.first_link as usize..self.nodes[index as usize + 1].first_link as usize]
            {
                let far = &mut self.nodes[link.to as usize];
                if far.label == NONE && self.links[link.twin as usize].room.is_positive() {
                    far.label = node.label + 1;
                    queue.push(link.to);
                }
            }
        }
        queue.clear();
        self.active.reverse();
        Ok(())
    }

    /// Pushes a node's excess downhill until none is left or it is stranded. Returns the relabels.
    #[inline]
    fn discharge(&mut self, index: u32) -> usize {
        let Node { first_link, mut label, mut excess } = self.nodes[index as usize];
        let links = first_link as usize..self.nodes[index as usize + 1].first_link as usize;
        let mut relabels = 0;
        while excess.is_positive() && label != NONE {
            let mut lowest = NONE;
            for link in links.clone() {
                let Link { to, twin, room } = self.links[link];
                let far = &mut self.nodes[to as usize];
                if !room.is_positive() {
                    continue;
                } else if far.label >= label {
                    lowest = lowest.min(far.label);
                    continue;
                }
                let amount = excess.min(room);
                if !far.excess.is_positive() && (far.excess + amount).is_positive() {
                    self.next_active.push(to);
                }
                far.excess += amount;
                self.links[link].room -= amount;
                self.links[twin as usize].room += amount;
                excess -= amount;
                if excess.is_zero() {
                    break;
                }
            }
            if excess.is_positive() {
                label = if lowest as usize >= self.nodes.len() { NONE } else { lowest + 1 };
                relabels += 1;
            }
        }
        self.nodes[index as usize] = Node { first_link, label, excess };
        relabels
    }
}
