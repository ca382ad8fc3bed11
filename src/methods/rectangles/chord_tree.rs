//! The most chords that do not meet, in a polygon without holes: Liou, Tan and Lee, "Minimum Partitioning
//! Simple Rectilinear Polygons in O(n log log n)-Time", sections 3 to 6, with the axes exchanged.
//!
//! The slabs form a tree. A vertical chord is one of its edges and a horizontal chord is a path, and they meet
//! just when the edge is on the path. The tree is consumed from its leaves. When a path's last slab is reached,
//! the nearest free chord from either of its ends is a candidate, and the one that fewer other paths can still
//! reach is its match in some maximum matching (theorem 3-2).

use super::chords::Chords;
use super::grid::{Grid, HIGH, LOW};
use super::slicer::{Slabs, Slicer};
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, Stop, Watch, sort_by_key};

#[derive(Default)]
pub(super) struct ChordTree {
    slabs: Slabs,
    /// For each slab, the count and the exclusive or of its cuts that remain.
    remaining: Vec<[u32; 2]>,
    node_of_slab: Vec<u32>,
    slab_behind: Vec<u32>,
    /// The slabs, children before parents.
    nodes: Vec<Node>,
    paths: Vec<Path>,
    /// Leads from each node up to the nearest whose cut is a chord still on offer.
    offers: Vec<u32>,
    /// Paths that are in the independent set, and whose chords are still to be visited.
    pending: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    /// The node itself at a root.
    parent: u32,
    /// The lowest and highest row of the slab.
    rows: [u32; 2],
    is_chord: bool,
    /// The path that the cut to the parent is matched to.
    mate: u32,
    /// On which hand the parent lies.
    hand: usize,
    /// How far up the tree one gets by going only that way.
    summit: u32,
    /// The rows common to the slabs from the parent up to `shortcut`: the paper's boundary shrinking.
    window: [u32; 2],
    shortcut: u32,
}

#[derive(Clone, Copy)]
struct Path {
    chord: u32,
    ends: [u32; 2],
    /// The node nearest the root.
    apex: u32,
    /// Orders the paths of one apex.
    turn: u32,
    /// Whether it passes above the apex's own cut.
    is_above: bool,
}

impl ChordTree {
    /// Marks the horizontal chords of a largest independent set, and returns the size of a maximum matching.
    pub fn choose(
        &mut self,
        grid: &Grid,
        chords: &Chords,
        slicer: &mut Slicer,
        chosen: &mut [bool],
        watch: &Watch,
    ) -> Fallible<usize> {
        self.slabs.load(slicer, grid, watch)?;
        self.root(watch)?;
        self.lay_paths(grid, chords, watch)?;
        self.match_paths(watch)?;
        let matched = self.paths.len() - self.pending.len();
        self.mark_independent(chosen, watch)?;
        Ok(matched)
    }

    /// Numbers the slabs by plucking leaves.
    fn root(&mut self, watch: &Watch) -> Fallible {
        let Self { slabs: Slabs { blocks, cuts }, remaining, node_of_slab, nodes, .. } = self;
        remaining.refill(blocks.len(), [0; 2])?;
        for (cut, index) in cuts.iter().zip(0..) {
            for slab in cut.slabs {
                let [count, sum] = remaining[slab as usize];
                remaining[slab as usize] = [count + 1, sum ^ index];
            }
        }
        node_of_slab.refill(blocks.len(), NONE)?;
        nodes.reset(blocks.len())?;
        for mut slab in 0..blocks.len() {
            while node_of_slab[slab] == NONE && remaining[slab][0] <= 1 {
                watch.tick(1)?;
                let [count, index] = remaining[slab];
                let (mut parent, mut hand, mut is_chord) = (slab, LEFT, false);
                if count == 1 {
                    let cut = cuts[index as usize];
                    hand = usize::from(cut.slabs[LEFT] as usize == slab);
                    (parent, is_chord) = (cut.slabs[hand] as usize, cut.is_chord());
                    remaining[parent] = [remaining[parent][0] - 1, remaining[parent][1] ^ index];
                }
                node_of_slab[slab] = nodes.len() as u32;
                let [rows, window] = [slab, parent].map(|slab| blocks[slab].map(|[_, row]| row));
                let (summit, shortcut) = (NONE, NONE);
                nodes.push(Node {
                    parent: parent as u32,
                    rows,
                    is_chord,
                    mate: NONE,
                    hand,
                    summit,
                    window,
                    shortcut,
                });
                slab = parent;
            }
        }
        if nodes.len() < blocks.len() {
            return Err(Stop::Internal);
        }
        for index in (0..nodes.len()).rev() {
            watch.tick(1)?;
            let parent = node_of_slab[nodes[index].parent as usize];
            let above = nodes[parent as usize];
            let node = &mut nodes[index];
            (node.parent, node.shortcut) = (parent, parent);
            node.summit = if above.hand == node.hand && above.summit != NONE { above.summit } else { parent };
        }
        Ok(())
    }

    fn lay_paths(&mut self, grid: &Grid, chords: &Chords, watch: &Watch) -> Fallible {
        let Self { slabs, node_of_slab, slab_behind, nodes, paths, .. } = self;
        // The cuts come in the order of the reflex corners that they start from.
        let mut cut_of_corner = slabs
            .cuts
            .iter()
            .flat_map(|cut| cut.starts_at.into_iter().filter(|&starts| starts).map(move |_| cut));
        slab_behind.refill(2 * grid.sides.len(), NONE)?;
        for (side, behind) in grid.sides.iter().zip(slab_behind.chunks_exact_mut(2)) {
            watch.tick(1)?;
            for end in [LOW, HIGH].into_iter().filter(|&end| side.is_reflex[end]) {
                behind[end] = cut_of_corner.next().ok_or(Stop::Internal)?.slabs[usize::from(!side.opens)];
            }
        }
        paths.reset(chords.ends.len())?;
        for ((ends, segment), chord) in chords.ends.iter().zip(&chords.horizontal).zip(0..) {
            watch.tick(1)?;
            let ends = ends.map(|end| node_of_slab[slab_behind[end as usize] as usize]);
            // Of the two climbs toward each other, one stops at the apex and the other may pass it.
            let climb = |start: u32, hand| {
                let node = &nodes[start as usize];
                if node.hand == hand { node.summit } else { start }
            };
            let apex = climb(ends[LEFT], RIGHT).min(climb(ends[RIGHT], LEFT));
            let is_above = segment.line > nodes[apex as usize].window[LOW];
            // Paths that end in the apex go first, and then the others from the outside in.
            let turn = match (ends.contains(&apex), is_above) {
                (true, _) => 0,
                (false, false) => 1 + segment.line,
                (false, true) => !segment.line,
            };
            paths.push(Path { chord, ends, apex, turn, is_above });
        }
        sort_by_key(paths, watch, |path| (path.apex, path.turn, path.chord))
    }

    fn match_paths(&mut self, watch: &Watch) -> Fallible {
        self.offer_all_chords()?;
        self.pending.reset(self.paths.len())?;
        for index in 0..self.paths.len() {
            watch.tick(1)?;
            let path = self.paths[index];
            let best = match path.ends.map(|end| self.offer(end, path.apex)) {
                [Some(a), Some(b)] => Some(if self.reach(a, path) <= self.reach(b, path) { a } else { b }),
                [a, b] => a.or(b),
            };
            match best {
                Some(node) => {
                    self.nodes[node as usize].mate = index as u32;
                    self.withdraw(node);
                }
                None => self.pending.push(index as u32),
            }
        }
        Ok(())
    }

    /// Grows with the number of later paths that meet the chord of `node`.
    fn reach(&mut self, node: u32, path: Path) -> i64 {
        let (own, window) = (self.nodes[node as usize].rows, self.window_up_to(node, path.apex));
        // A path may end on the floor or roof of the chord's own slab, but cannot pass along any other.
        if path.is_above {
            -(2 * i64::from(own[LOW]) - 1).max(2 * i64::from(window[LOW]))
        } else {
            (2 * i64::from(own[HIGH]) + 1).min(2 * i64::from(window[HIGH]))
        }
    }

    /// Halves the way for later calls, whose apex is never lower.
    fn window_up_to(&mut self, mut node: u32, apex: u32) -> [u32; 2] {
        let common = |a: [u32; 2], b: [u32; 2]| [a[LOW].max(b[LOW]), a[HIGH].min(b[HIGH])];
        let mut window = [0, NONE];
        while node < apex {
            let next = self.nodes[self.nodes[node as usize].shortcut as usize];
            let here = &mut self.nodes[node as usize];
            if here.shortcut < apex {
                (here.window, here.shortcut) = (common(here.window, next.window), next.shortcut);
            }
            (window, node) = (common(window, here.window), here.shortcut);
        }
        window
    }

    /// An unmatched path is in every largest independent set. That rules out the chords on it, and so calls
    /// for their mates.
    fn mark_independent(&mut self, chosen: &mut [bool], watch: &Watch) -> Fallible {
        self.offer_all_chords()?;
        chosen.fill(false);
        while let Some(index) = self.pending.pop() {
            let path = *self.paths.get(index as usize).ok_or(Stop::Internal)?;
            chosen[path.chord as usize] = true;
            for end in path.ends {
                watch.tick(1)?;
                while let Some(node) = self.offer(end, path.apex) {
                    watch.tick(1)?;
                    self.withdraw(node);
                    self.pending.push(self.nodes[node as usize].mate);
                }
            }
        }
        Ok(())
    }

    fn offer_all_chords(&mut self) -> Fallible {
        let offer = |(node, index): (&Node, u32)| if node.is_chord { index } else { node.parent };
        self.offers.set_to(self.nodes.iter().zip(0..).map(offer))
    }

    /// The first chord on offer on the way from `node` up to `apex`.
    fn offer(&mut self, mut node: u32, apex: u32) -> Option<u32> {
        while node < apex {
            let next = self.offers[node as usize];
            if next == node {
                return Some(node);
            }
            self.offers[node as usize] = self.offers[next as usize];
            node = self.offers[node as usize];
        }
        None
    }

    fn withdraw(&mut self, node: u32) {
        self.offers[node as usize] = self.nodes[node as usize].parent;
    }
}
