//! Which walls to keep, as a minimum cut.
//!
//! The kept walls part the polygon into regions. A region of one face is a figure already, and any other is cut by
//! level rays. Every wall and every ray adds a figure, so the count is a sum of three kinds of term:
//!
//! - a wall costs itself, and the ray from each end that it has inside a slanted edge;
//! - keeping *all* of some walls spares rays: those of the face that they enclose, or that of a vertex which they
//!   straighten;
//! - keeping *none* of the walls across a level chord lets one ray serve both of its ends.
//!
//! The last two reward agreement, so the best choice is a closure of most weight (Picard, "Maximal Closure of a Graph
//! and Applications to Combinatorial Problems"). Keeping every wall and keeping none are the two plain slicings. On
//! rectilinear input this is the matching of chords.

use super::bend::Bend;
use super::ray::{Hit, follow};
use super::slicing::Slicing;
use crate::graph::flow::Network;
use crate::kernel::Scan;
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, NONE, TooCostly, Watch};

/// The price of a cut. The blame of all cuts together is less.
const FIGURE: i64 = 1 << 28;
/// How many of the longest cuts one sliver outweighs.
const SLIVER: f64 = 8.0;

/// A chord across more walls than this names them by ranges.
const FEW_WALLS: usize = 8;

/// The price of each wall of a slicing: a figure, and a little for its length and for the slivers beside it.
#[derive(Default)]
pub(super) struct Prices {
    pub walls: Vec<i64>,
    /// The faces that are thinner than the sliver width.
    pub slivers: usize,
    blame: Vec<f64>,
}

impl Prices {
    /// `size` is at least the length of any cut, and `count` at least the number of cuts in any partition.
    pub fn find(
        &mut self,
        slicing: &Slicing,
        [size, sliver_width]: [f64; 2],
        count: usize,
        watch: &Watch,
    ) -> Fallible {
        let point = |node: u32| slicing.nodes[node as usize].point;
        self.blame
            .set_to(slicing.walls.iter().map(|&[foot, head]| (point(head).y - point(foot).y) / size))?;
        self.slivers = 0;
        for &face in slicing.faces.iter().filter(|_| sliver_width > 0.0) {
            watch.tick(1)?;
            let xs = slicing.around(face).map(|edge| slicing.origin(edge).point.x);
            if xs.clone().fold(f64::MIN, f64::max) - xs.fold(f64::MAX, f64::min) < sliver_width {
                self.slivers += 1;
                slicing
                    .around(face)
                    .filter_map(|edge| slicing.wall_of(edge))
                    .for_each(|wall| self.blame[wall as usize] += SLIVER);
            }
        }
        let unit = FIGURE as f64 / (count as f64 * (2.0 + 2.0 * SLIVER));
        self.walls.set_to(self.blame.iter().map(|blame| FIGURE + (blame * unit) as i64))
    }

    pub fn total(&self) -> i64 {
        self.walls.iter().sum()
    }
}

#[derive(Default)]
pub(super) struct Choice {
    pub is_kept: Vec<bool>,
    /// What each wall gains by being kept, and after the walls each term that several share.
    gains: Vec<i64>,
    arcs: Vec<[u32; 2]>,
    walls: Vec<u32>,
    /// A binary tree over the walls. Each node has the term that any wall below it sets off, once that is needed.
    ranges: Vec<u32>,
    network: Network<i64>,
}

impl Choice {
    /// Chooses among the walls of `slicing`. The rays from its vertices are the walls of `other`. Returns the price.
    pub fn choose(
        &mut self,
        (slicing, prices): (&Slicing, &Prices),
        (other, its_prices): (&Slicing, &Prices),
        budget: &mut Budget,
    ) -> Attempt<i64> {
        self.gains.set_to(prices.walls.iter().map(|price| -price))?;
        self.arcs.clear();
        self.ranges.refill(slicing.walls.len(), NONE)?;
        let most_arcs = budget.most_entries(slicing.nodes.len());
        // A quarter turn takes "right" to "down" in one slicing, and to "up" in the other.
        let is_first = slicing.scan == Scan::X;
        for &face in &slicing.faces {
            let mut spared = 0;
            for edge in slicing.around(face).filter(|&edge| slicing.ray_at(edge) != 0) {
                let (node, heading) = (slicing.edge(edge).origin as usize, slicing.ray_at(edge));
                let corner = slicing.straightening_walls(edge);
                // Where the other slicing has no wall, only a kept wall's end needs a ray.
                if !other.nodes.get(node).is_some_and(|node| node.bend != Bend::Straight && node.is_corner())
                {
                    let wall = [slicing.edge(edge).previous, edge]
                        .into_iter()
                        .find_map(|edge| slicing.wall_of(edge));
                    if let (Some(wall), None) = (wall, corner) {
                        self.gains[wall as usize] -= FIGURE;
                        spared += FIGURE;
                    }
                    continue;
                }
                let end = usize::from((heading > 0) == is_first);
                let ray = other.nodes[node].walls[end];
                let Some(&price) = its_prices.walls.get(ray as usize) else { continue };
                match corner {
                    Some(walls) => self.reward(walls, price)?,
                    None => spared += price,
                }
                if heading > 0
                    && other.nodes[other.walls[ray as usize][1 - end] as usize].bend != Bend::Straight
                {
                    spared -= self.add_chord(slicing, edge, price, budget)?;
                }
            }
            self.reward(slicing.around(face).filter_map(|edge| slicing.wall_of(edge)), spared)?;
            budget.spend(16)?;
            if self.arcs.len() > most_arcs {
                return Err(Halt::For(TooCostly));
            }
        }
        Ok(its_prices.total() - self.solve(slicing.walls.len(), budget.watch)?)
    }

    /// Returns the price if the chord lies within one face, where it is no matter of choice.
    fn add_chord(&mut self, slicing: &Slicing, start: u32, price: i64, budget: &mut Budget) -> Attempt<i64> {
        let mut walls = std::mem::take(&mut self.walls);
        walls.clear();
        let hit = follow(slicing, start, budget, |wall| Ok(walls.try_push(wall).map(|()| true)?))?;
        let (Hit::Corner(end) | Hit::Inside(end)) = hit;
        for corner in [start, end] {
            slicing
                .straightening_walls(corner)
                .into_iter()
                .flatten()
                .try_for_each(|wall| walls.try_push(wall))?;
        }
        let is_fixed = walls.is_empty();
        if walls.len() > FEW_WALLS {
            self.gather(&mut walls)?;
        }
        self.reward(walls.iter().copied(), -price)?;
        self.walls = walls;
        Ok(if is_fixed { price } else { 0 })
    }

    /// Replaces each run of walls by a few nodes of the tree. A cell's walls are numbered in a row, so a chord across
    /// a finely drawn curve then costs a few arcs and not hundreds.
    fn gather(&mut self, walls: &mut Vec<u32>) -> Fallible {
        let (count, mut start, leaves) = (walls.len(), 0, self.ranges.len());
        while start < count {
            let run = (start..count)
                .take_while(|&index| walls[index] as usize + start == walls[start] as usize + index)
                .count();
            let (mut low, mut high) = (leaves + walls[start] as usize, leaves + walls[start] as usize + run);
            while low < high {
                for node in
                    [(low % 2 == 1).then_some(low), (high % 2 == 1).then_some(high - 1)].into_iter().flatten()
                {
                    walls.try_push(self.range(node)?)?;
                }
                (low, high) = (low.div_ceil(2), high / 2);
            }
            start += run;
        }
        walls.drain(..count);
        Ok(())
    }

    fn range(&mut self, node: usize) -> Fallible<u32> {
        if let Some(wall) = node.checked_sub(self.ranges.len()) {
            return Ok(wall as u32);
        }
        if self.ranges[node] == NONE {
            let halves = [self.range(2 * node)?, self.range(2 * node + 1)?];
            self.ranges[node] = self.gains.len() as u32;
            self.gains.try_push(0)?;
            self.arcs.try_extend(halves.map(|half| [half, self.ranges[node]]))?;
        }
        Ok(self.ranges[node])
    }

    /// A gain needs all of the walls kept. A loss comes with any of them.
    #[inline]
    fn reward(&mut self, walls: impl Iterator<Item = u32> + Clone, gain: i64) -> Fallible {
        if gain == 0 {
            return Ok(());
        }
        let (mut first_two, term) = (walls.clone(), self.gains.len() as u32);
        if let (Some(only), None) = (first_two.next(), first_two.next()) {
            self.gains[only as usize] += gain;
            return Ok(());
        }
        self.gains.try_push(gain)?;
        walls
            .into_iter()
            .try_for_each(|wall| self.arcs.try_push(if gain > 0 { [term, wall] } else { [wall, term] }))
    }

    fn solve(&mut self, walls: usize, watch: &Watch) -> Fallible<i64> {
        self.network.reset(self.gains.len(), self.arcs.len())?;
        self.gains.iter().for_each(|&gain| _ = self.network.add_node(gain));
        self.arcs.iter().for_each(|&[from, to]| _ = self.network.add_arc(from, to));
        let gain = self.network.solve(watch)?;
        self.is_kept.set_to((0..walls as u32).map(|wall| self.network.is_on_supply_side(wall)))?;
        Ok(gain)
    }
}
