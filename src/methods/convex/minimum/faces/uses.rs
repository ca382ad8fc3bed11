//! Adds up, for each side, the weights of all faces that have it. A face weighs the product of its sides.

use super::fans::{Fans, Link};
use crate::support::{Fallible, Grow, Watch};

/// The use of a face that neither gains nor loses. Many faces share the place of one, and so must each gain a little.
const EVEN_USE: f64 = 0.2;

/// A sum over paths, and the same with each path times its number of sides.
type Sum = [f64; 2];

/// For each side.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    weight: f64,
    pub used: Sum,
}

impl Cell {
    pub const IDLE: Self = Self::new(1.0, 0.0);

    /// It starts as if quadrilaterals had `used` it.
    #[inline(always)]
    pub const fn new(weight: f64, used: f64) -> Self {
        Self { weight, used: [used, 4.0 * used] }
    }

    /// The use, and the average number of sides of the faces. A sum that has overflowed counts as merely large.
    #[inline(always)]
    pub fn use_and_size(&self) -> (f32, f32) {
        if self.used[1] < 1e24 {
            (self.used[0] as f32, self.used[1] as f32 / self.used[0] as f32)
        } else {
            (1e24, 8.0)
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its paths, those of its own link alone, and the ways to close them.
    behind: Sum,
    own: Sum,
    ahead: Sum,
}

#[derive(Default)]
pub(super) struct Uses {
    pub cells: Vec<Cell>,
    nodes: Vec<Node>,
}

impl Uses {
    pub fn prepare(&mut self, sides: usize, fans: &Fans, watch: &Watch) -> Fallible {
        watch.refill(&mut self.cells, sides, Cell::IDLE)?;
        self.nodes.refill(fans.most_nodes, Node::default())
    }

    /// Adds the faces of a fan, by a walk along it and back. `scales` gives factors on a link's own paths and on those
    /// that it joins.
    #[inline(always)]
    pub fn add(&mut self, fan: &[Link], scales: impl Fn(usize, Link) -> [f64; 2]) {
        let extend = |[paths, sides]: Sum, weight: f64| [paths * weight, (sides + paths) * weight];
        let (nodes, cells, mut sum) = (&mut self.nodes[..=fan.len()], &mut self.cells[..], [0.0; 2]);
        nodes[0] = Node { behind: [EVEN_USE, 0.0], ..Node::default() };
        for (index, &link) in fan.iter().enumerate() {
            let [scale, joined] = scales(index, link);
            let own = extend(nodes[link.from()].behind, scale * cells[link.side()].weight);
            sum = [own[0] + joined * sum[0], own[1] + joined * sum[1]];
            nodes[index + 1] = Node { behind: sum, own, ahead: [link.factors()[1], 0.0] };
        }
        sum = [0.0; 2];
        for (index, &link) in fan.iter().enumerate().rev() {
            let ([scale, joined], Node { own, ahead, .. }) = (scales(index, link), nodes[index + 1]);
            let (cell, rest) = (&mut cells[link.side()], [sum[0] + ahead[0], sum[1] + ahead[1]]);
            cell.used =
                [cell.used[0] + own[0] * rest[0], cell.used[1] + (own[1] * rest[0] + own[0] * rest[1])];
            let (onward, from) = (extend(rest, scale * cell.weight), &mut nodes[link.from()].ahead);
            *from = [from[0] + onward[0], from[1] + onward[1]];
            sum = [joined * rest[0], joined * rest[1]];
        }
    }
}
