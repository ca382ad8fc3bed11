//! The fewest left-to-right paths that cover the cells. Each path becomes one piece.

use std::ops::Range;

use super::guess::{Band, guess_flow};
use crate::graph::flow::Network;
use crate::region::{Job, Map};
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, release_if_large};

/// How many paths run through each cell and each wall.
///
/// A path begins or ends only in a cell that it has to itself.
#[derive(Default)]
pub(super) struct PathCover {
    pub through_cell: Vec<u32>,
    pub through_wall: Vec<u32>,
    pub network: Network<i32>,
    /// For each cell, the nodes of its left and right sides.
    nodes: Vec<[u32; 2]>,
    /// For each cell, its arc. One without walls on both sides needs none.
    arcs: Vec<u32>,
    bands: Vec<Band>,
}

impl PathCover {
    /// The number of paths, as proved by the minimum cut.
    ///
    /// Each cell supplies a path at its right side and demands one at its left. A supply that cannot be
    /// placed is a path that must end.
    pub fn count(&mut self, job: Job) -> Fallible<usize> {
        let Self { network, nodes, arcs, bands, through_wall, .. } = self;
        let map = job.map;
        bands.clear();
        through_wall.clear();
        if job.holes() > 1 {
            guess_flow(job.boundary, map, bands, through_wall)?;
        }
        network.reset(map.walls.len(), map.cells.len() + map.walls.len())?;
        nodes.refill(map.cells.len(), [NONE; 2])?;
        for (index, wall) in map.walls.iter().enumerate() {
            job.watch.tick(1)?;
            let (left, right) = (wall.left as usize, wall.right as usize);
            let (from, to) = (nodes[left][RIGHT], nodes[right][LEFT]);
            // A side with a single wall shares the node beyond it, which halves the network.
            let is_shared = map.cells[left].right_walls.len() == 1 || map.cells[right].left_walls.len() == 1;
            let mut side = |known: u32, balance: i32, beyond: u32| {
                if known != NONE {
                    return known;
                }
                let node = if is_shared && beyond != NONE { beyond } else { network.add_node(0) };
                network.add_balance(node, balance);
                node
            };
            let from = side(from, 1, to);
            let to = side(to, -1, from);
            if !is_shared {
                let arc = network.add_arc(from, to);
                through_wall.get(index).inspect(|&&paths| network.preload(arc, paths as i32));
            }
            (nodes[left][RIGHT], nodes[right][LEFT]) = (from, to);
        }
        arcs.set_to(nodes.iter().map(|&[left, right]| {
            if left.max(right) == NONE { NONE } else { network.add_arc(left, right) }
        }))?;
        for (&arc, band) in
            arcs.iter().zip(bands.iter()).filter(|&(&arc, band)| arc != NONE && band.paths > 1)
        {
            network.preload(arc, band.paths as i32 - 1);
        }
        release_if_large(bands, job.boundary.len());
        let dead_ends = nodes.iter().filter(|nodes| nodes[RIGHT] == NONE).count();
        release_if_large(nodes, job.boundary.len());
        release_if_large(through_wall, job.boundary.len());
        Ok(dead_ends + network.solve(job.watch)? as usize)
    }

    /// Finds the paths, and returns their number.
    pub fn find(&mut self, job: Job) -> Fallible<usize> {
        // Paths gain by sharing a cell only on the way from a merge to a split.
        let mut after_merge = job.map.cells.iter().skip_while(|cell| cell.left_walls.len() < 2);
        let count = if after_merge.any(|cell| cell.right_walls.len() > 1) {
            Some(self.share_cells(job)?)
        } else {
            self.through_cell.refill(job.map.cells.len(), 1)?;
            None
        };
        self.cross_walls(job.map)?;
        job.watch.tick(job.map.walls.len())?;
        self.shorten(job.map);
        // Paths that share no cell are a matching, and the largest one was taken on each run of walls.
        Ok(count.unwrap_or_else(|| job.map.cells.len() - self.through_wall.iter().sum::<u32>() as usize))
    }

    /// Finds the paths through each cell by the flow, and returns the number of all.
    fn share_cells(&mut self, job: Job) -> Fallible<usize> {
        let count = self.count(job)?;
        let paths = |&arc: &u32| if arc == NONE { 1 } else { 1 + self.network.flow(arc) as u32 };
        self.through_cell.set_to(self.arcs.iter().map(paths))?;
        release_if_large(&mut self.network, job.boundary.len());
        release_if_large(&mut self.arcs, job.boundary.len());
        Ok(count)
    }

    /// Carries as many paths as can be across each run of neighbouring walls.
    fn cross_walls(&mut self, map: &Map) -> Fallible {
        let Self { through_cell, through_wall, .. } = self;
        through_wall.reset(map.walls.len())?;
        for run in map.walls.chunk_by(|lower, upper| lower.left == upper.left || lower.right == upper.right) {
            let (first, last) = (run[0], run[run.len() - 1]);
            if first.left == last.left || first.right == last.right {
                // This may be more than the one cell on the other side has. Shortening thins it out evenly.
                let branches =
                    run.iter().map(|wall| if first.left == last.left { wall.right } else { wall.left });
                through_wall.extend(branches.map(|cell| through_cell[cell as usize]));
                continue;
            }
            // The walls zig-zag upward between the two sides, so the greedy choice is the best.
            let (mut cells, mut unplaced) = ([NONE; 2], [0; 2]);
            for wall in run {
                for (side, cell) in [(LEFT, wall.left), (RIGHT, wall.right)] {
                    if std::mem::replace(&mut cells[side], cell) != cell {
                        unplaced[side] = through_cell[cell as usize];
                    }
                }
                let paths = unplaced[LEFT].min(unplaced[RIGHT]);
                unplaced = unplaced.map(|count| count - paths);
                through_wall.push(paths);
            }
        }
        Ok(())
    }

    /// Takes the ends of paths back out of the cells that they share, first from the right and then from the left.
    fn shorten(&mut self, map: &Map) {
        for cell in map.cells.iter().rev() {
            pass_through(&mut self.through_wall, &cell.right_walls, &cell.left_walls);
        }
        for (paths, cell) in self.through_cell.iter_mut().zip(&map.cells) {
            *paths = pass_through(&mut self.through_wall, &cell.left_walls, &cell.right_walls);
        }
    }
}

/// The paths that cross one side of a cell, or one if none does. No more than those may cross the other side.
#[inline]
fn pass_through(through_wall: &mut [u32], side: &Range<u32>, other: &Range<u32>) -> u32 {
    let paths = through_wall[side.start as usize..side.end as usize].iter().sum::<u32>().max(1);
    let other = &mut through_wall[other.start as usize..other.end as usize];
    let total: u32 = other.iter().sum();
    if total > paths {
        thin_out(other, total, paths);
    }
    paths
}

/// Reduces the `total` paths through some walls to `kept`, evenly. A wall's last path goes only after
/// every second one, since its cut is the shorter.
fn thin_out(walls: &mut [u32], total: u32, kept: u32) {
    let used = walls.iter().filter(|&&paths| paths > 0).count() as u32;
    let keeps_all_walls = kept >= used;
    let (pool, share) = if keeps_all_walls { (total - used, kept - used) } else { (used, kept) };
    let (mut seen, mut given) = (0, 0);
    for paths in walls.iter_mut().filter(|paths| **paths > 0) {
        seen += if keeps_all_walls { *paths - 1 } else { 1 };
        let due = ((u64::from(seen) * u64::from(share) + u64::from(pool / 2)) / u64::from(pool)) as u32;
        (*paths, given) = (u32::from(keeps_all_walls) + due - given, due);
    }
}
