//! The region that a fill rule gives to invalid rings.

#[cfg(test)]
mod tests;

use super::boundary::{Boundary, Loops, Rings};
use super::overlay::{Drawing, Overlay, Rule};
use super::survey::Survey;
use crate::kernel::{Lattice, Scan, area_sign};
use crate::options::Fill;
use crate::support::{Fallible, Grow, NONE, Watch, release_if_large, sort_by_key};

#[derive(Default)]
pub(super) struct Repairer {
    overlay: Overlay,
    ring: Loops,
    loops: Loops,
    /// The indices of the caller's points, ordered by place.
    by_place: Vec<u32>,
}

impl Repairer {
    /// Leaves the region mapped in `survey`, or an empty boundary. All coordinates must be in range.
    pub fn repair(
        &mut self,
        rings: Rings,
        (fill, grid): (Fill, Option<Lattice>),
        scan: Scan,
        survey: &mut Survey,
        watch: &Watch,
    ) -> Fallible {
        self.loops.clear()?;
        let (rule, material) = match fill {
            Fill::NonZero => (Rule::NonZero, self.add_as_wound(rings, watch)?),
            Fill::EvenOdd => (Rule::Odd, self.add_as_wound(rings, watch)?),
            Fill::Subtract => (Rule::Positive, self.add_each_filled(rings, survey, watch)?),
        };
        self.overlay.run(
            Drawing { loops: &self.loops, material, rule, keeps_corners: true, grid },
            scan,
            survey,
            watch,
        )?;
        self.find_sources(rings, &mut survey.boundary, watch)?;
        survey.boundary.is_repaired = true;
        release_if_large(self, rings.all_points().len());
        Ok(())
    }

    /// Adds the shell counter-clockwise and the holes clockwise. Returns the number of loops, all material.
    fn add_as_wound(&mut self, rings: Rings, watch: &Watch) -> Fallible<usize> {
        for (index, (_, ring)) in rings.iter().enumerate() {
            watch.tick(1 + ring.len() / 8)?;
            self.loops.push_ring(ring, area_sign(ring).is_lt() == (index == 0))?;
        }
        Ok(self.loops.len())
    }

    /// Adds the region of each ring's own non-zero winding. Returns the number of loops that the shell has made.
    fn add_each_filled(&mut self, rings: Rings, survey: &mut Survey, watch: &Watch) -> Fallible<usize> {
        let mut material = None;
        for (_, ring) in rings.iter() {
            self.ring.clear()?;
            self.ring.push_ring(ring, area_sign(ring).is_lt())?;
            if !survey.admit(&self.ring, Scan::X, watch)? {
                let alone = Drawing {
                    loops: &self.ring,
                    material: 1,
                    rule: Rule::NonZero,
                    keeps_corners: true,
                    grid: None,
                };
                self.overlay.run(alone, Scan::X, survey, watch)?;
            }
            self.loops.push_boundary(&survey.boundary)?;
            material.get_or_insert(self.loops.len());
        }
        Ok(material.unwrap_or(0))
    }

    /// Gives each vertex the first of the caller's points at its place, bit for bit.
    fn find_sources(&mut self, rings: Rings, boundary: &mut Boundary, watch: &Watch) -> Fallible {
        let key = |index: u32| rings.points[index as usize].sort_key();
        self.by_place.clear();
        self.by_place.try_extend((rings.starts[0] as u32..).take(rings.all_points().len()))?;
        sort_by_key(&mut self.by_place, watch, |&index| (key(index), index))?;
        for (point, source) in boundary.points.iter_mut().zip(&mut boundary.sources) {
            watch.tick(1)?;
            let first = self.by_place.partition_point(|&index| key(index) < point.sort_key());
            (*point, *source) = match self.by_place.get(first) {
                Some(&index) if key(index) == point.sort_key() => (rings.points[index as usize], index),
                _ => (*point, NONE),
            };
        }
        Ok(())
    }
}
