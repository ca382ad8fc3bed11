//! Near neighbours among points. Halving by count keeps it balanced on clusters, lines and repeated points.

use std::ops::Range;

use crate::kernel::Point;
use crate::support::{Fallible, Grow, NONE, Watch};

const LEAF_SIZE: usize = 12;

#[derive(Default)]
pub(super) struct KdTree {
    /// Each point with the caller's name for it. They are known by their places here, where near ones are close.
    sites: Vec<(Point, u32)>,
    /// The root is 1, and the halves of `i` are `2 * i` and `2 * i + 1`.
    nodes: Vec<Node>,
}

#[derive(Clone, Default)]
struct Node {
    low: Point,
    high: Point,
    sites: Range<u32>,
    /// The group of all its sites, or `NONE` when they differ.
    group: u32,
}

impl KdTree {
    /// Names break all ties, so the tree does not depend on how a release of Rust selects.
    pub fn build(&mut self, points: impl Iterator<Item = (Point, u32)>, watch: &Watch) -> Fallible {
        self.sites.clear();
        for site in points {
            watch.tick(1)?;
            self.sites.try_push(site)?;
        }
        let leaves = self.len().div_ceil(LEAF_SIZE).next_power_of_two();
        self.nodes.refill(2 * leaves, Node { sites: 0..self.sites.len() as u32, ..Node::default() })?;
        for index in 1..2 * leaves {
            let Range { start, end } = self.nodes[index].sites;
            let sites = &mut self.sites[start as usize..end as usize];
            watch.tick(sites.len() / 4)?;
            let (low, high) = bounds(sites.iter().map(|site| site.0));
            self.nodes[index] = Node { low, high, sites: start..end, group: NONE };
            if index < leaves {
                let (half, is_wide) = (sites.len() / 2, high.x - low.x >= high.y - low.y);
                let along = |point: Point| if is_wide { point.x } else { point.y };
                sites.select_nth_unstable_by(half, |a, b| {
                    along(a.0).total_cmp(&along(b.0)).then(a.1.cmp(&b.1))
                });
                self.nodes[2 * index].sites = start..start + half as u32;
                self.nodes[2 * index + 1].sites = start + half as u32..end;
            } else {
                sites.sort_unstable_by_key(|site| site.1);
            }
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    pub fn name(&self, site: u32) -> u32 {
        self.sites[site as usize].1
    }

    #[inline]
    pub fn point(&self, site: u32) -> Point {
        self.sites[site as usize].0
    }

    #[inline]
    pub fn squared_distance(&self, a: u32, b: u32) -> f64 {
        squared_distance(self.point(a), self.point(b))
    }

    /// The sites nearest to `point`, in order, and then `NONE` if there are too few.
    pub fn nearest<const COUNT: usize>(&self, point: Point, watch: &Watch) -> Fallible<[u32; COUNT]> {
        let mut found = [(f64::INFINITY, NONE); COUNT];
        let steps = self.search(point, None, f64::INFINITY, |site, distance| {
            let mut place = COUNT - 1;
            while place > 0 && found[place - 1].0 > distance {
                found[place] = found[place - 1];
                place -= 1;
            }
            found[place] = (distance, site);
            found[COUNT - 1].0
        });
        watch.tick(steps / 2)?;
        Ok(found.map(|(_, site)| site))
    }

    /// Lets searches skip whole parts of the tree that belong to one group.
    pub fn note_groups(&mut self, groups: &[u32]) {
        for index in (1..self.nodes.len()).rev() {
            let Range { start, end } = self.nodes[index].sites;
            let first = groups[start as usize];
            let is_uniform = match self.nodes.get(2 * index..2 * index + 2) {
                Some(halves) => halves.iter().all(|half| half.group == first),
                None => groups[start as usize..end as usize].iter().all(|&group| group == first),
            };
            self.nodes[index].group = if is_uniform { first } else { NONE };
        }
    }

    /// Offers `visit` the sites whose squared distance from `point` is below `reach`, which it then narrows.
    /// Those of the group `skipped` may be left out. Returns the number of steps.
    #[inline]
    pub fn search(
        &self,
        point: Point,
        skipped: Option<u32>,
        mut reach: f64,
        mut visit: impl FnMut(u32, f64) -> f64,
    ) -> usize {
        let gap = |index: usize| {
            let Node { low, high, .. } = self.nodes[index];
            let dx = (low.x - point.x).max(point.x - high.x).max(0.0);
            let dy = (low.y - point.y).max(point.y - high.y).max(0.0);
            (dx * dx + dy * dy, index)
        };
        // One entry waits for each level.
        let (mut stack, mut height, mut steps) = ([(0.0, 1); u32::BITS as usize], 1, 0);
        while height > 0 {
            (height, steps) = (height - 1, steps + 1);
            let (distance, index) = stack[height];
            let node = &self.nodes[index];
            if distance >= reach || Some(node.group) == skipped {
                continue;
            }
            if 2 * index < self.nodes.len() {
                let (left, right) = (gap(2 * index), gap(2 * index + 1));
                let far_then_near = if left.0 < right.0 { [right, left] } else { [left, right] };
                stack[height..height + 2].copy_from_slice(&far_then_near);
                height += 2;
                continue;
            }
            for other in node.sites.clone() {
                let distance = squared_distance(point, self.point(other));
                if distance < reach {
                    reach = visit(other, distance);
                }
            }
        }
        steps
    }
}

fn squared_distance(a: Point, b: Point) -> f64 {
    (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)
}

/// The lowest and the highest corner of the box round some points.
pub(super) fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    points.fold((Point::new(f64::MAX, f64::MAX), Point::new(f64::MIN, f64::MIN)), |(low, high), point| {
        (
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lattice_gives_one_tree_in_any_order() {
        let sites = (0..400).map(|name| (Point::new(f64::from(name % 7), f64::from(name % 11)), name));
        let (mut forward, mut backward) = (KdTree::default(), KdTree::default());
        forward.build(sites.clone(), &Watch::unattended()).unwrap();
        backward.build(sites.rev(), &Watch::unattended()).unwrap();
        assert!((0..400).all(|site| forward.name(site) == backward.name(site)));
    }
}
