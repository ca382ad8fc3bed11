//! Runs of the boundary that are straight within the tolerance.

use crate::kernel::{Point, largest_coordinate, orient};
use crate::support::{Fallible, Grow, Watch};

/// What becomes of the vertices inside a run. Doubles can seldom put them on a slanted line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Runs {
    /// They are left out.
    Dropped,
    /// They are left out unless the run is exactly straight.
    DroppedIfBent,
    /// The run bows outward by a hair, so that a piece can pass each vertex and a cut can end at it.
    BowedOut,
    /// The run bows inward by a hair, so that no triangle lies along it.
    BowedIn,
}

/// The part that a vertex plays in the frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It ends a run, whatever its angle.
    Fixed,
    Plain,
    Bowed,
    Dropped,
}

/// A vertex of one loop.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub vertex: u32,
    /// Where it lies before anything has moved it.
    pub home: Point,
    pub point: Point,
    pub role: Role,
}

/// From this depth on, a stretch is halved and not parted at its worst vertex, so that the work stays O(n log n).
const DEEPEST: u32 = 64;

#[derive(Default)]
pub(super) struct Straightener {
    /// The first and last node, and the depth.
    stretches: Vec<(usize, usize, u32)>,
}

impl Straightener {
    /// Finds the runs of a loop as Douglas and Peucker do, between the corners that are plainly none of a run's.
    /// The loop must have room for one more node, and may come back with another start.
    pub fn straighten(
        &mut self,
        nodes: &mut Vec<Node>,
        runs: Runs,
        tolerance: f64,
        watch: &Watch,
    ) -> Fallible {
        let count = nodes.len();
        for index in 0..count {
            let [a, b, c] = [count - 1, 0, 1].map(|step| nodes[(index + step) % count].point);
            let is_obtuse = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) > 0.0;
            if !is_obtuse || distance(b, at([a, c], share([a, c], b))) > tolerance {
                nodes[index].role = Role::Fixed;
            }
        }
        let start =
            (0..count).min_by_key(|&index| (nodes[index].role != Role::Fixed, nodes[index].point.sort_key()));
        nodes.rotate_left(start.unwrap_or(0));
        nodes.push(Node { role: Role::Fixed, ..nodes[0] });
        let fixed = (1..=count).filter(|&index| nodes[index].role == Role::Fixed);
        self.stretches
            .set_to(fixed.scan(0, |first, last| Some((std::mem::replace(first, last), last, 0))))?;
        while let Some((first, last, depth)) = self.stretches.pop() {
            watch.tick(last - first)?;
            if let Some(worst) = straighten_run(&mut nodes[first..=last], runs, tolerance) {
                let middle = if depth < DEEPEST { first + worst } else { first.midpoint(last) };
                self.stretches.try_extend([(first, middle, depth + 1), (middle, last, depth + 1)])?;
            }
        }
        nodes.pop();
        Ok(())
    }
}

/// Returns where to part the stretch if it is no run.
fn straighten_run(nodes: &mut [Node], runs: Runs, tolerance: f64) -> Option<usize> {
    let (chord, inner) = ([nodes[0].point, nodes[nodes.len() - 1].point], 1..nodes.len() - 1);
    let is_exact = nodes.windows(3).all(|near| orient(near[0].point, near[1].point, near[2].point) == 0.0);
    let share_of = |node: &Node| share(chord, node.point);
    if !is_exact {
        let offset = |index: usize| distance(nodes[index].home, at(chord, share_of(&nodes[index])));
        let worst = inner.clone().max_by(|&a, &b| offset(a).total_cmp(&offset(b)))?;
        if offset(worst) > tolerance || !nodes.is_sorted_by(|a, b| share_of(a) < share_of(b)) {
            return Some(worst);
        }
    }
    match runs {
        Runs::BowedOut | Runs::BowedIn | Runs::DroppedIfBent if is_exact => {}
        Runs::Dropped | Runs::DroppedIfBent => {
            nodes[inner].iter_mut().for_each(|node| node.role = Role::Dropped)
        }
        Runs::BowedOut => bow(nodes, 1.0, tolerance),
        Runs::BowedIn => bow(nodes, -1.0, tolerance),
    }
    None
}

/// Puts the nodes on the flattest parabola on which rounding leaves none turning against `sense`, if the
/// tolerance has room for it.
fn bow(nodes: &mut [Node], sense: f64, tolerance: f64) {
    let (chord @ [from, to], last) = ([nodes[0].point, nodes[nodes.len() - 1].point], nodes.len() - 1);
    let place = |node: &Node, height: f64| {
        let share = share(chord, node.point);
        let (foot, lift) = (at(chord, share), sense * height * share * (1.0 - share) / distance(from, to));
        Point::new(foot.x + lift * (to.y - from.y), foot.y - lift * (to.x - from.x))
    };
    let fits = |&height: &f64| {
        let point = |index: usize| {
            if index == 0 || index == last { nodes[index].point } else { place(&nodes[index], height) }
        };
        (1..last).all(|index| {
            let [a, b, c] = [index - 1, index, index + 1].map(point);
            b.is_in_range()
                && a != b
                && b != c
                && sense * orient(a, b, c) >= 0.0
                && distance(nodes[index].home, b) <= tolerance
        })
    };
    let least = f64::EPSILON * largest_coordinate(&chord);
    let heights = std::iter::successors(Some(least), |height| Some(16.0 * height));
    if let Some(height) = heights.take_while(|&height| height < distance(from, to)).find(fits) {
        nodes[1..last]
            .iter_mut()
            .for_each(|node| (node.point, node.role) = (place(node, height), Role::Bowed));
    }
}

/// How far along a segment, from 0 to 1, its nearest point to `point` lies.
pub(super) fn share([from, to]: [Point; 2], point: Point) -> f64 {
    let along = |point: Point| (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
    if from == to { 0.0 } else { (along(point) / along(to)).clamp(0.0, 1.0) }
}

pub(super) fn at([from, to]: [Point; 2], share: f64) -> Point {
    Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y))
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a.x - b.x, a.y - b.y);
    (dx * dx + dy * dy).sqrt()
}
