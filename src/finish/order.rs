//! The geometry behind a short tour of the pieces: centroids, near neighbours, the minimum spanning tree.

use super::kd_tree::{KdTree, bounds};
use crate::graph::DisjointSets;
use crate::graph::tour::{Neighbours, Tour};
use crate::kernel::Point;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

/// How many of a site's neighbours are the nearest of all sites, itself included. The others are landmarks.
const NEAREST: usize = 8;
const LANDMARKS: usize = size_of::<Neighbours>() / size_of::<u32>() - NEAREST;

#[derive(Default)]
pub(super) struct Planner {
    sites: KdTree,
    neighbours: Vec<Neighbours>,
    tree: SpanningTree,
    degrees: Vec<u32>,
    landmarks: KdTree,
    tour: Tour,
}

impl Planner {
    /// The indices of `points`, in the order of the tour.
    pub fn plan(&mut self, points: &[Point], watch: &Watch) -> Fallible<impl Iterator<Item = usize>> {
        self.sites.build(points.iter().copied().zip(0..), watch)?;
        self.neighbours.reset(points.len())?;
        for site in 0..points.len() as u32 {
            let nearest = self.sites.nearest::<NEAREST>(self.sites.point(site), watch)?;
            self.neighbours.push(std::array::from_fn(|slot| nearest.get(slot).copied().unwrap_or(NONE)));
        }
        self.tree.span(&mut self.sites, &self.neighbours, watch)?;
        self.add_landmarks(watch)?;
        let sites = &self.sites;
        let distance = |a, b| sites.squared_distance(a, b).sqrt();
        let path = self.tour.find(&self.tree.edges, &self.neighbours, distance, watch)?;
        Ok(path.iter().map(|&site| sites.name(site) as usize))
    }

    /// In layout the pieces stand in long rows, and a tour jumps where the tree ends or forks. Those places are
    /// far from one another, so they are offered as neighbours besides.
    fn add_landmarks(&mut self, watch: &Watch) -> Fallible {
        self.degrees.refill(self.sites.len(), 0)?;
        self.tree.edges.as_flattened().iter().for_each(|&site| self.degrees[site as usize] += 1);
        let landmarks = self.degrees.iter().zip(0..).filter(|&(&degree, _)| degree != 2);
        self.landmarks.build(landmarks.map(|(_, site)| (self.sites.point(site), site)), watch)?;
        for (near, site) in self.neighbours.iter_mut().zip(0..) {
            let found = self.landmarks.nearest::<LANDMARKS>(self.sites.point(site), watch)?;
            for (slot, landmark) in (NEAREST..).zip(found).filter(|&(_, landmark)| landmark != NONE) {
                if !near.contains(&self.landmarks.name(landmark)) {
                    near[slot] = self.landmarks.name(landmark);
                }
            }
        }
        Ok(())
    }

    #[cfg(test)]
    pub fn tree_length(&self) -> f64 {
        self.tree.edges.iter().map(|&[a, b]| self.sites.squared_distance(a, b).sqrt()).sum()
    }
}

/// The centre of area. That of a sliver which doubles cannot measure is still within its box.
pub(super) fn centroid(piece: impl Iterator<Item = Point> + Clone) -> Point {
    let (low, high) = bounds(piece.clone());
    let origin = piece.clone().next().unwrap_or_default();
    let (mut area, mut moment, mut last) = (0.0, Point::default(), Point::default());
    for point in piece.map(|point| Point::new(point.x - origin.x, point.y - origin.y)) {
        let share = last.x * point.y - last.y * point.x;
        moment = Point::new(moment.x + share * (last.x + point.x), moment.y + share * (last.y + point.y));
        (area, last) = (area + share, point);
    }
    let (x, y) = (origin.x + moment.x / (3.0 * area), origin.y + moment.y / (3.0 * area));
    Point::new(x.max(low.x).min(high.x), y.max(low.y).min(high.y))
}

/// Borůvka's algorithm: in each round every tree takes its shortest way out, so their number halves.
#[derive(Default)]
struct SpanningTree {
    edges: Vec<[u32; 2]>,
    /// Leads to the root that names each site's tree. Between rounds it is that root.
    trees: DisjointSets,
    /// For each root, the squared length and the ends of the shortest way out found so far.
    exits: Vec<(f64, [u32; 2])>,
    /// For each site, a squared distance within which there is no other tree.
    clearances: Vec<f64>,
}

impl SpanningTree {
    fn span(&mut self, sites: &mut KdTree, neighbours: &[Neighbours], watch: &Watch) -> Fallible {
        let count = sites.len();
        self.edges.reset(count)?;
        self.trees.reset(count)?;
        self.clearances.refill(count, 0.0)?;
        while self.edges.len() + 1 < count {
            self.exits.refill(count, (f64::INFINITY, [0; 2]))?;
            self.find_near_exits(sites, neighbours, watch)?;
            sites.note_groups(self.trees.roots());
            self.find_far_exits(sites, watch)?;
            self.join_trees(watch)?;
        }
        Ok(())
    }

    fn find_near_exits(&mut self, sites: &KdTree, neighbours: &[Neighbours], watch: &Watch) -> Fallible {
        let trees = self.trees.roots();
        for (near, site) in neighbours.iter().zip(0..) {
            watch.tick(1)?;
            let (near, tree) = (&near[..NEAREST], trees[site as usize]);
            let outsider = near.iter().find(|&&other| other != NONE && trees[other as usize] != tree);
            let Some(&other) = outsider.or(near.last()).filter(|&&other| other != NONE) else { continue };
            let distance = sites.squared_distance(site, other);
            self.clearances[site as usize] = self.clearances[site as usize].max(distance);
            if outsider.is_some() && distance < self.exits[tree as usize].0 {
                self.exits[tree as usize] = (distance, [site, other]);
            }
        }
        Ok(())
    }

    fn find_far_exits(&mut self, sites: &KdTree, watch: &Watch) -> Fallible {
        let trees = self.trees.roots();
        for (&tree, site) in trees.iter().zip(0..) {
            let (exit, clearance) = (&mut self.exits[tree as usize], &mut self.clearances[site as usize]);
            if *clearance < exit.0 {
                watch.tick(sites.search(sites.point(site), Some(tree), exit.0, |other, distance| {
                    if trees[other as usize] != tree {
                        *exit = (distance, [site, other]);
                    }
                    exit.0
                }))?;
                *clearance = exit.0;
            }
        }
        Ok(())
    }

    fn join_trees(&mut self, watch: &Watch) -> Fallible {
        let known = self.edges.len();
        for index in 0..self.exits.len() {
            watch.tick(1)?;
            let edge = self.exits[index].1;
            // Ways out that close a cycle are equally long, so any of them may be the one left out.
            if self.trees.join(edge[0], edge[1]) {
                self.edges.push(edge);
            }
        }
        if self.edges.len() > known { Ok(()) } else { Err(Stop::Internal) }
    }
}
