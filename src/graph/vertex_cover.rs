//! Vertex covers of bipartite graphs.

use super::Lists;
use super::flow::Network;
use crate::support::{Fallible, Watch};

/// The lightest vertex cover of a bipartite graph.
///
/// In general, rounding the cover's linear program is only within a factor of two. For a bipartite graph the
/// program is the dual of a flow, and the minimum cut is a solution that needs no rounding.
#[derive(Default)]
pub(crate) struct WeightedCover {
    network: Network<i64>,
    left_count: u32,
}

impl WeightedCover {
    /// `edges` lists the right neighbours of each left node, and `weights` has the left nodes first.
    pub fn solve(&mut self, edges: &Lists, weights: &[i64], watch: &Watch) -> Fallible {
        self.left_count = edges.len() as u32;
        self.network.reset(weights.len(), edges.items.len())?;
        for (node, &weight) in weights.iter().enumerate() {
            self.network.add_node(if node < edges.len() { weight } else { -weight });
        }
        for (neighbours, left) in edges.iter().zip(0..) {
            watch.tick(1 + neighbours.len() / 4)?;
            for right in neighbours {
                self.network.add_arc(left, self.left_count + right);
            }
        }
        self.network.solve(watch).map(drop)
    }

    /// Whether a right node is in the cover. Its left nodes are those with a neighbour that is not.
    pub fn contains(&self, right: u32) -> bool {
        self.network.is_on_supply_side(self.left_count + right)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    const SIDE: u32 = 7;

    /// The weight of the cover that has just these right nodes.
    fn weight(edges: &Lists, weights: &[i64], has: impl Fn(u32) -> bool) -> i64 {
        let lefts = (0..SIDE).filter(|&left| !edges.get(left).iter().all(|&right| has(right)));
        let rights = (0..SIDE).filter(|&right| has(right)).map(|right| SIDE + right);
        lefts.chain(rights).map(|node| weights[node as usize]).sum()
    }

    fn lightest(edges: &Lists, weights: &[i64]) -> i64 {
        (0..1 << SIDE).map(|mask| weight(edges, weights, |right| mask >> right & 1 == 1)).min().unwrap()
    }

    #[test]
    fn the_weighted_cover_is_the_lightest() {
        let (mut random, mut cover) = (Random::new(2), WeightedCover::default());
        for _ in 0..500 {
            let edges = Lists::random(&mut random, SIDE, SIDE);
            let weights: Vec<_> = (0..2 * SIDE).map(|_| i64::from(1 + random.below(9))).collect();
            cover.solve(&edges, &weights, &Watch::unattended()).unwrap();
            assert_eq!(weight(&edges, &weights, |right| cover.contains(right)), lightest(&edges, &weights));
        }
    }
}
