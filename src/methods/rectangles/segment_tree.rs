//! The crossings of chords without a list of them: Imai and Asano, "Efficient Algorithms for Geometric
//! Graph Search Problems".

use super::chords::{Chords, GridSegment};
use crate::graph::Lists;
use crate::graph::matching::BipartiteGraph;
use crate::support::{Fallible, Grow, NONE, Stop, Watch, sort_by_key, start_groups};

/// The columns of the vertical chords are the leaves. A horizontal chord is stored in the O(log n) nodes that
/// make up the leaves within its span, so a vertical one finds all that it meets in one range of each node above it.
#[derive(Default)]
pub(super) struct SegmentTree {
    columns: Vec<u32>,
    /// The chords, with leaves in place of columns. The span of a horizontal one leaves out its end.
    vertical: Vec<GridSegment>,
    horizontal: Vec<GridSegment>,
    /// The layers that the nodes were filled for.
    layers: Vec<u32>,
    /// The horizontal chords by layer and row.
    order: Vec<(u64, u32)>,
    is_taken: Vec<bool>,
    /// For each node, the places in `order` of its chords, ascending.
    nodes: Lists,
    /// For each item of `nodes`, a later one if all before that are known to be taken.
    skips: Vec<u32>,
    searches: Vec<Option<Search>>,
}

/// How far a vertical chord has come on its way to the root.
#[derive(Clone, Copy)]
struct Search {
    /// The range of `order` in its layer and rows.
    places: [u32; 2],
    node: u32,
    item: u32,
}

impl SegmentTree {
    /// The vertical chords become the left nodes of a graph, and the horizontal ones its right nodes.
    pub fn load(&mut self, chords: &Chords, watch: &Watch) -> Fallible {
        let Self { columns, vertical, horizontal, layers, .. } = self;
        layers.clear();
        columns.set_to(chords.vertical.iter().map(|chord| chord.line))?;
        columns.dedup();
        let leaf = |column| (columns.len() + columns.partition_point(|&other| other < column)) as u32;
        vertical.reset(chords.vertical.len())?;
        for &GridSegment { line, span } in &chords.vertical {
            watch.tick(1)?;
            vertical.push(GridSegment { line: leaf(line), span });
        }
        horizontal.reset(chords.horizontal.len())?;
        for &GridSegment { line, span: [left, right] } in &chords.horizontal {
            watch.tick(2)?;
            horizontal.push(GridSegment { line, span: [leaf(left), leaf(right + 1)] });
        }
        Ok(())
    }

    fn fill_nodes(&mut self, watch: &Watch) -> Fallible {
        let Self { columns, horizontal, layers, order, nodes, .. } = self;
        let present = layers.iter().zip(horizontal.iter()).zip(0..).filter(|((layer, _), _)| **layer != NONE);
        order.set_to(present.map(|((&layer, chord), index)| (key(layer, chord.line), index)))?;
        sort_by_key(order, watch, |&entry| entry)?;
        nodes.ends.refill(2 * columns.len(), 0)?;
        let mut total = 0;
        for &(_, chord) in order.iter() {
            watch.tick(1)?;
            for_each_node(horizontal[chord as usize].span, |node| {
                nodes.ends[node] += 1;
                total += 1;
            });
        }
        if total >= NONE as usize {
            return Err(Stop::OutOfMemory);
        }
        start_groups(&mut nodes.ends);
        watch.refill(&mut nodes.items, total, 0)?;
        for (&(_, chord), place) in order.iter().zip(0..) {
            watch.tick(2)?;
            for_each_node(horizontal[chord as usize].span, |node| {
                nodes.items[nodes.ends[node] as usize] = place;
                nodes.ends[node] += 1;
            });
        }
        Ok(())
    }

    fn enter(&self, node: u32, places: [u32; 2]) -> Search {
        let below = self.nodes.get(node).partition_point(|&place| place < places[0]);
        Search { places, node, item: (self.nodes.range(node).start + below) as u32 }
    }

    /// The first item from `start` on that is not taken, or one at or past `end`.
    fn first_present(&mut self, start: usize, end: usize) -> usize {
        let mut item = start;
        while item < end && self.is_taken[self.nodes.items[item] as usize] {
            item = (self.skips[item] as usize).max(item + 1);
        }
        let mut passed = start;
        while passed < item {
            passed = (std::mem::replace(&mut self.skips[passed], item as u32) as usize).max(passed + 1);
        }
        item
    }
}

impl BipartiteGraph for SegmentTree {
    fn restore(&mut self, layers: &[u32], watch: &Watch) -> Fallible {
        if self.layers != layers {
            self.layers.set_to(layers.iter().copied())?;
            self.fill_nodes(watch)?;
        }
        self.is_taken.refill(self.order.len(), false)?;
        self.searches.refill(self.vertical.len(), None)?;
        watch.refill(&mut self.skips, self.nodes.items.len(), 0)
    }

    fn take(&mut self, left: u32, layer: u32) -> Option<u32> {
        let mut search = self.searches[left as usize].unwrap_or_else(|| {
            let GridSegment { line, span: [low, high] } = self.vertical[left as usize];
            let place = |row| self.order.partition_point(|entry| entry.0 < key(layer, row)) as u32;
            self.enter(line, [place(low), place(high + 1)])
        });
        let mut found = None;
        while search.node > 0 && found.is_none() {
            let end = self.nodes.ends[search.node as usize] as usize;
            search.item = self.first_present(search.item as usize, end) as u32;
            match self.nodes.items[..end].get(search.item as usize) {
                Some(&place) if place < search.places[1] => {
                    self.is_taken[place as usize] = true;
                    found = Some(self.order[place as usize].1);
                }
                _ => search = self.enter(search.node / 2, search.places),
            }
        }
        self.searches[left as usize] = Some(search);
        found
    }
}

fn key(layer: u32, row: u32) -> u64 {
    u64::from(layer) << 32 | u64::from(row)
}

/// Visits the nodes that make up a range of leaves, in a tree where the parent of node `i` is `i / 2`.
#[inline]
pub(super) fn for_each_node([mut start, mut end]: [u32; 2], mut visit: impl FnMut(usize)) {
    while start < end {
        if start % 2 == 1 {
            visit(start as usize);
        }
        if end % 2 == 1 {
            visit(end as usize - 1);
        }
        (start, end) = (start.div_ceil(2), end / 2);
    }
}
