//! Maximum bipartite matching by Hopcroft and Karp's phases, in Imai and Asano's form: the graph is only
//! ever asked for a neighbour that has not been visited, so it need not list its edges.

use super::Lists;
use super::double_push::DoublePush;
use crate::support::{Fallible, Grow, NONE, Watch, sort_by_key};

/// A sample adds at most two edges a right node, and this many keep memory linear.
const MOST_SAMPLES: usize = 24;
/// With more unmatched nodes than this, push-relabel goes first on a listed graph.
const FEW_UNMATCHED: usize = 8;

/// A bipartite graph that hands out each right node once.
pub(crate) trait BipartiteGraph {
    /// Puts each right node back, into its given layer. Those in layer `NONE` may be left out.
    fn restore(&mut self, layers: &[u32], watch: &Watch) -> Fallible;

    /// Removes and returns a neighbour of `left` in `layer`. Between restores, a left node keeps to one layer.
    fn take(&mut self, left: u32, layer: u32) -> Option<u32>;
}

/// A graph given by the neighbours of each left node.
#[derive(Default)]
pub(crate) struct Listed {
    pub edges: Lists,
    /// For each left node, the first edge not yet tried.
    cursors: Vec<u32>,
    layers: Vec<u32>,
}

impl Listed {
    /// Adds those of `edges` that are new.
    fn add(&mut self, edges: &mut [[u32; 2]], spare: &mut Lists, watch: &Watch) -> Fallible {
        sort_by_key(edges, watch, |&[left, right]| u64::from(left) << 32 | u64::from(right))?;
        spare.clear();
        spare.items.make_room(self.edges.items.len() + edges.len())?;
        let mut edges = edges.iter().peekable();
        for (known, left) in self.edges.iter().zip(0..) {
            watch.tick(1)?;
            let mut known = known.iter().copied().peekable();
            while let Some(&[_, right]) = edges.next_if(|edge| edge[0] == left) {
                spare.items.extend(std::iter::from_fn(|| known.next_if(|&other| other < right)));
                known.next_if_eq(&right);
                spare.items.push(right);
            }
            spare.items.extend(known);
            spare.close()?;
        }
        std::mem::swap(&mut self.edges, spare);
        Ok(())
    }
}

impl BipartiteGraph for Listed {
    fn restore(&mut self, layers: &[u32], watch: &Watch) -> Fallible {
        self.cursors.set_to([0].into_iter().chain(self.edges.ends.iter().copied()))?;
        self.layers.set_to(layers.iter().copied())?;
        watch.tick(self.edges.items.len() / 64)
    }

    #[inline]
    fn take(&mut self, left: u32, layer: u32) -> Option<u32> {
        let (cursor, end) = (&mut self.cursors[left as usize], self.edges.ends[left as usize]);
        let rest = &self.edges.items[*cursor as usize..end as usize];
        let place = rest.iter().position(|&right| self.layers[right as usize] == layer);
        *cursor = place.map_or(end, |place| *cursor + place as u32 + 1);
        place.map(|place| rest[place]).inspect(|&right| self.layers[right as usize] = NONE)
    }
}

/// A matching, and the scratch memory to find it.
#[derive(Default)]
pub(crate) struct Matching {
    /// For each right node, its left one or `NONE`.
    mates: Vec<u32>,
    unmatched_left: Vec<u32>,
    /// For each right node, the matched edges on the shortest alternating path to it, or `NONE`.
    layers: Vec<u32>,
    /// Left nodes, each with its layer in the search by breadth and its right node in the search by depth.
    trail: Vec<[u32; 2]>,
    /// The edges of a sample.
    found: Vec<[u32; 2]>,
    spare: Lists,
    double_push: DoublePush,
}

impl Matching {
    /// Finds a maximum matching and returns its size, in O(sqrt(nodes)) searches of the graph.
    pub fn solve(&mut self, graph: &mut Listed, counts: [usize; 2], watch: &Watch) -> Fallible<usize> {
        self.start(graph, counts, watch)?;
        self.complete_listed(graph, watch)?;
        Ok(counts[0] - self.unmatched_left.len())
    }

    /// The same for a graph that is dear to search. The edges that its first searches come upon are kept in
    /// `seen`, and the many phases that follow each of them run there.
    pub fn solve_sparingly(
        &mut self,
        graph: &mut impl BipartiteGraph,
        counts: [usize; 2],
        seen: &mut Listed,
        watch: &Watch,
    ) -> Fallible<usize> {
        self.start(graph, counts, watch)?;
        seen.edges.items.clear();
        seen.edges.ends.refill(counts[0], 0)?;
        for _ in 0..MOST_SAMPLES {
            self.sample(graph, watch)?;
            seen.add(&mut self.found, &mut self.spare, watch)?;
            let before = self.unmatched_left.len();
            self.complete_listed(seen, watch)?;
            if self.unmatched_left.len() == before {
                break;
            }
        }
        self.complete(graph, watch)?;
        Ok(counts[0] - self.unmatched_left.len())
    }

    /// Matches each left node to any neighbour that is still free. The matched nodes cover every edge, and number at
    /// most twice the fewest that do. So the matching is at least half of a maximum one, which is grown from it.
    fn start(
        &mut self,
        graph: &mut impl BipartiteGraph,
        [left_count, right_count]: [usize; 2],
        watch: &Watch,
    ) -> Fallible {
        self.layers.refill(right_count, 0)?;
        graph.restore(&self.layers, watch)?;
        self.mates.refill(right_count, NONE)?;
        self.trail.reset(left_count)?;
        self.unmatched_left.reset(left_count)?;
        for left in 0..left_count as u32 {
            watch.tick(1)?;
            match graph.take(left, 0) {
                Some(right) => self.mates[right as usize] = left,
                None => self.unmatched_left.push(left),
            }
        }
        Ok(())
    }

    #[inline]
    fn complete_listed(&mut self, graph: &mut Listed, watch: &Watch) -> Fallible {
        if self.unmatched_left.len() > FEW_UNMATCHED {
            if !self.lay_out(graph, watch)? {
                return Ok(());
            }
            self.double_push.grow(&graph.edges, &mut self.mates, &mut self.unmatched_left, watch)?;
        }
        self.complete(graph, watch)
    }

    #[inline]
    fn complete(&mut self, graph: &mut impl BipartiteGraph, watch: &Watch) -> Fallible {
        while self.lay_out(graph, watch)? {
            graph.restore(&self.layers, watch)?;
            for index in 0..self.unmatched_left.len() {
                if self.augment(graph, self.unmatched_left[index], watch)? {
                    self.unmatched_left[index] = NONE;
                }
            }
            self.unmatched_left.retain(|&left| left != NONE);
        }
        Ok(())
    }

    /// Finds the matched edges, and an edge to each right node that an alternating path reaches. The left nodes
    /// take one neighbour at a time, in turns, so that the edges spread over many of them.
    fn sample(&mut self, graph: &mut impl BipartiteGraph, watch: &Watch) -> Fallible {
        self.layers.fill(0);
        graph.restore(&self.layers, watch)?;
        self.found.reset(2 * self.mates.len())?;
        self.found.extend(
            self.mates.iter().zip(0..).filter(|pair| *pair.0 != NONE).map(|(&left, right)| [left, right]),
        );
        self.trail.reset(self.unmatched_left.len() + 2 * self.mates.len())?;
        self.trail.extend(self.unmatched_left.iter().map(|&left| [left, 0]));
        let (mut next, mut sorted) = (0, 0);
        while next < self.trail.len() {
            if next == sorted {
                // Nodes with near numbers tend to search the same memory.
                sort_by_key(&mut self.trail[next..], watch, |entry| entry[0])?;
                sorted = self.trail.len();
            }
            let [left, _] = self.trail[next];
            next += 1;
            watch.tick(4)?;
            if let Some(right) = graph.take(left, 0) {
                self.found.push([left, right]);
                let waiting = [left, self.mates[right as usize]].into_iter().filter(|&left| left != NONE);
                self.trail.extend(waiting.map(|left| [left, 0]));
            }
        }
        Ok(())
    }

    /// Whether a right node is in König's largest independent set. Its left nodes are those with no
    /// neighbour in it.
    #[inline]
    pub fn is_independent(&self, right: usize) -> bool {
        self.layers[right] == NONE
    }

    /// Searches from all unmatched left nodes by breadth. Returns whether the matching can grow.
    fn lay_out(&mut self, graph: &mut impl BipartiteGraph, watch: &Watch) -> Fallible<bool> {
        if !self.unmatched_left.is_empty() {
            self.layers.fill(0);
            graph.restore(&self.layers, watch)?;
        }
        self.layers.fill(NONE);
        self.trail.set_to(self.unmatched_left.iter().map(|&left| [left, 0]))?;
        let (mut next, mut can_grow) = (0, false);
        while let Some(&[left, layer]) = self.trail.get(next) {
            next += 1;
            watch.tick(1)?;
            while let Some(right) = graph.take(left, 0) {
                watch.tick(1)?;
                self.layers[right as usize] = layer;
                match self.mates[right as usize] {
                    NONE => can_grow = true,
                    mate => self.trail.push([mate, layer + 1]),
                }
            }
        }
        Ok(can_grow)
    }

    /// Follows the layers from `start` by depth, and flips the first path that ends at an unmatched node.
    fn augment(&mut self, graph: &mut impl BipartiteGraph, start: u32, watch: &Watch) -> Fallible<bool> {
        self.trail.clear();
        let mut left = start;
        while left != NONE {
            watch.tick(1)?;
            if let Some(right) = graph.take(left, self.trail.len() as u32) {
                self.trail.push([left, right]);
                left = self.mates[right as usize];
            } else if let Some([before, _]) = self.trail.pop() {
                left = before;
            } else {
                return Ok(false);
            }
        }
        self.trail.iter().for_each(|&[left, right]| self.mates[right as usize] = left);
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;
    use crate::testing::largest_matching;

    #[test]
    fn push_relabel_leaves_a_matching_as_large_as_the_phases_find() {
        let (mut random, mut graph, mut matching) = (Random::new(2), Listed::default(), Matching::default());
        let watch = Watch::unattended();
        for round in 0..200 {
            let counts = [200 + round, 400 - round];
            graph.edges.clear();
            for _ in 0..counts[0] {
                graph.edges.items.extend((0..random.below(7)).map(|_| random.below(counts[1] as u32)));
                graph.edges.close().unwrap();
            }
            let size = matching.solve(&mut graph, counts, &watch).unwrap();
            let pairs = || matching.mates.iter().zip(0..).filter(|pair| *pair.0 != NONE);
            assert!(pairs().all(|(&left, right)| graph.edges.get(left).contains(&right)));
            assert_eq!(pairs().map(|pair| pair.0).collect::<std::collections::HashSet<_>>().len(), size);
            matching.start(&mut graph, counts, &watch).unwrap();
            matching.complete(&mut graph, &watch).unwrap();
            assert_eq!(counts[0] - matching.unmatched_left.len(), size);
        }
    }

    #[test]
    fn the_matching_is_maximum_and_the_independent_set_proves_it() {
        let (mut random, mut graph, mut matching) = (Random::new(1), Listed::default(), Matching::default());
        for _ in 0..3000 {
            let [lefts, rights] = [random.below(9), random.below(9)];
            graph.edges = Lists::random(&mut random, lefts, rights);
            let [lefts, rights] = [lefts as usize, rights as usize];
            let (counts, watch) = ([lefts, rights], Watch::unattended());
            let size = matching.solve(&mut graph, counts, &watch).unwrap();
            let seen = &mut Listed::default();
            assert_eq!(matching.solve_sparingly(&mut graph, counts, seen, &watch), Ok(size));
            let has_edge = |left, right| graph.edges.get(left as u32).contains(&(right as u32));
            assert_eq!(size, largest_matching(counts, &has_edge));
            let is_clear =
                |edges: &&[u32]| edges.iter().all(|&right| !matching.is_independent(right as usize));
            let independent = (0..rights).filter(|&right| matching.is_independent(right)).count()
                + graph.edges.iter().filter(is_clear).count();
            assert_eq!(independent, lefts + rights - size);

            matching.start(&mut graph, counts, &watch).unwrap();
            let mut uncovered = matching.unmatched_left.iter().flat_map(|&left| graph.edges.get(left));
            assert!(uncovered.all(|&right| matching.mates[right as usize] != NONE));
            assert!((size.div_ceil(2)..=size).contains(&(lefts - matching.unmatched_left.len())));
        }
    }
}
