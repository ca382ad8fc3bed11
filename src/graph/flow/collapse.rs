//! Removes every node with fewer than three links.
//!
//! One rule does the paper's three steps. A node hands its excess to its neighbours, as far as its links
//! have room. A leaf is then done with (subtrees, 5.1). A node between two links is spliced out, and the
//! new link has the lesser room of the two in each direction. That room is unbounded along a monotone
//! chain (5.2), and is the paper's bottleneck `b` along a zig-zag chain (5.3).

use super::{Amount, Network};
use crate::support::{Fallible, Grow, NONE, Watch};

/// How to undo the splicing of one node.
#[derive(Clone, Copy)]
pub(super) struct Splice<T> {
    /// The node's own two ends.
    ends: [u32; 2],
    /// The room that the far ends had.
    far_rooms: [T; 2],
}

impl<T: Amount> Network<T> {
    /// Returns the number of nodes that remain: under twice the number of independent cycles.
    pub(super) fn collapse(&mut self, watch: &Watch) -> Fallible<usize> {
        let mut remaining = self.nodes.len();
        self.splices.reset(remaining)?;
        self.pending.set_to((0..remaining as u32).filter(|&node| self.nodes[node as usize].degree <= 2))?;
        while let Some(node) = self.pending.pop() {
            watch.tick(1)?;
            let mut live = self.live_ends(node);
            let ends = (live.next(), live.next());
            drop(live);
            match ends {
                (Some(first), Some(second)) => self.splice([first, second]),
                (Some(end), None) => {
                    self.hand_over(end);
                    self.lose_links(self.far_node(end), 1);
                }
                _ => {}
            }
            self.nodes[node as usize].degree = NONE;
            remaining -= 1;
        }
        Ok(remaining)
    }

    /// Undoes the splices, and passes the flow of each spliced link on to the two that it replaced.
    pub(super) fn expand(&mut self) {
        while let Some(Splice { ends, far_rooms }) = self.splices.pop() {
            let far = ends.map(|end| self.ends[end as usize].twin);
            let spliced_room = far_rooms[0].min(self.ends[ends[1] as usize].room);
            let onward = spliced_room - self.ends[far[0] as usize].room;
            for (side, inflow) in [(0, onward), (1, -onward)] {
                self.ends[ends[side] as usize].room += inflow;
                let far = &mut self.ends[far[side] as usize];
                (far.room, far.twin) = (far_rooms[side] - inflow, ends[side]);
            }
        }
    }

    fn splice(&mut self, ends: [u32; 2]) {
        self.hand_over(ends[0]);
        self.hand_over(ends[1]);
        let far = ends.map(|end| self.ends[end as usize].twin);
        self.splices.push(Splice { ends, far_rooms: far.map(|end| self.ends[end as usize].room) });
        for (side, other) in [(0, 1), (1, 0)] {
            let onward_room = self.ends[ends[other] as usize].room;
            let end = &mut self.ends[far[side] as usize];
            (end.room, end.twin) = (end.room.min(onward_room), far[other]);
        }
        let [one, other] = far.map(|end| self.ends[end as usize].node);
        if one == other {
            self.lose_links(one, 2);
        }
    }

    /// Moves as much of a node's supply or demand as fits to the far end of a link.
    #[inline]
    fn hand_over(&mut self, end: u32) {
        let (near, far) = (self.ends[end as usize], self.ends[self.ends[end as usize].twin as usize]);
        self.send(end, self.nodes[near.node as usize].excess.min(near.room).max(-far.room));
    }

    #[inline]
    fn lose_links(&mut self, node: u32, count: u32) {
        let degree = &mut self.nodes[node as usize].degree;
        if *degree > 2 && *degree - count <= 2 {
            self.pending.push(node);
        }
        *degree -= count;
    }
}
