//! Boundaries that are made from some of the vertices of a clean one.

use super::Boundary;
use crate::kernel::Point;
use crate::support::{Fallible, Grow, Watch, sort_by_key};

impl Boundary {
    /// Empties the boundary, and makes room for the loops of `given`.
    pub fn reset_like(&mut self, given: &Self) -> Fallible {
        self.reset(given.len(), given.loop_ends.len())?;
        (self.touches, self.is_repaired) = (given.touches, given.is_repaired);
        Ok(())
    }

    /// Appends a loop of vertices of `given`, each at its new point.
    pub fn push_loop_of(&mut self, given: &Self, vertices: impl Iterator<Item = (u32, Point)>) {
        for (vertex, point) in vertices {
            self.points.push(point);
            self.sources.push(given.sources[vertex as usize]);
        }
        self.close_loop();
    }

    /// For each vertex, its site, which is the first vertex at its point, and whether there is another one there.
    pub fn find_sites(&self, sites: &mut Vec<u32>, is_shared: &mut Vec<bool>, watch: &Watch) -> Fallible {
        sites.set_to(0..self.len() as u32)?;
        is_shared.refill(self.len(), false)?;
        if self.touches {
            let mut order = Vec::new();
            order.set_to(self.points.iter().map(|point| point.sort_key()).zip(0u32..))?;
            sort_by_key(&mut order, watch, |&entry| entry)?;
            for pair in order.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
                let [one, other] = [pair[0].1 as usize, pair[1].1 as usize];
                (sites[other], is_shared[one], is_shared[other]) = (sites[one], true, true);
            }
        }
        Ok(())
    }

    /// The same region without its straight vertices, but for those at which it is touched.
    /// `None` if there are none.
    pub fn corners_only(&self, watch: &Watch) -> Fallible<Option<Self>> {
        watch.tick(self.len() / 4)?;
        if (0..self.len() as u32).all(|vertex| self.turn(vertex) != 0.0) {
            return Ok(None);
        }
        let (mut corners, mut is_shared) = (Self::default(), Vec::new());
        self.find_sites(&mut Vec::new(), &mut is_shared, watch)?;
        corners.reset_like(self)?;
        for vertices in self.loops() {
            watch.tick(vertices.len())?;
            let kept = vertices.filter(|&vertex| is_shared[vertex as usize] || self.turn(vertex) != 0.0);
            corners.push_loop_of(self, kept.map(|vertex| (vertex, self.point(vertex))));
        }
        Ok(Some(corners))
    }
}
