//! Grows the rectangles of a partition until they are maximal, in O(n log n).

use super::grid::{Block, Grid, Side};
use super::segment_tree::for_each_node;
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// A segment tree over the gaps between rows, which knows the last side that a sweep has passed in any range.
#[derive(Default)]
pub(super) struct Growth {
    /// One more than the last side that spanned the whole node, and than the last that ended within it.
    nodes: Vec<[u32; 2]>,
}

impl Growth {
    /// Widens each block and then heightens it. Of those that become equal, one stays.
    pub fn grow(
        &mut self,
        blocks: &mut Vec<Block>,
        upright_and_mirrored: [&Grid; 2],
        watch: &Watch,
    ) -> Fallible {
        for grid in upright_and_mirrored {
            self.stretch::<0>(blocks, grid, watch)?;
            self.stretch::<1>(blocks, grid, watch)?;
            blocks.as_flattened_mut().iter_mut().for_each(|place| place.swap(0, 1));
        }
        sort_by_key(blocks, watch, |&block| block)?;
        blocks.dedup();
        Ok(())
    }

    /// Moves the left (`HAND` 0) or right (1) side of each block out to the nearest side that it faces.
    fn stretch<const HAND: usize>(&mut self, blocks: &mut [Block], grid: &Grid, watch: &Watch) -> Fallible {
        let progress = |column: u32| if HAND == 0 { column } else { !column };
        let side = |count: usize| -> &Side {
            &grid.sides[if HAND == 0 { count } else { grid.sides.len() - 1 - count }]
        };
        let first_leaf = grid.row_count().next_power_of_two() as u32;
        self.nodes.refill(2 * first_leaf as usize, [0; 2])?;
        sort_by_key(blocks, watch, |block| progress(block[HAND][0]))?;
        let mut passed = 0;
        for block in blocks {
            while passed < grid.sides.len() && progress(side(passed).column) <= progress(block[HAND][0]) {
                watch.tick(2)?;
                let leaves = side(passed).rows.map(|row| first_leaf + row);
                passed += 1;
                for_each_node(leaves, |node| self.nodes[node] = [passed as u32; 2]);
                above_ends(leaves).for_each(|node| self.nodes[node][1] = passed as u32);
            }
            watch.tick(2)?;
            let leaves = block.map(|[_, row]| first_leaf + row);
            let mut last = above_ends(leaves).fold(1, |last, node| self.nodes[node][0].max(last));
            for_each_node(leaves, |node| last = last.max(self.nodes[node][1]));
            block[HAND][0] = side(last as usize - 1).column;
        }
        Ok(())
    }
}

/// The nodes from the first and the last leaf of a range up to the root.
fn above_ends([start, end]: [u32; 2]) -> impl Iterator<Item = usize> {
    (0..=start.ilog2()).flat_map(move |level| [start as usize >> level, (end as usize - 1) >> level])
}
