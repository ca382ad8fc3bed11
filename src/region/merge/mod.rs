//! A layer: the union of its material, less the union of its cut-outs.
//!
//! Each shape is judged alone, and shapes whose boxes meet form a cluster. A shape that is alone in its cluster stays
//! as it was drawn. A rectilinear cluster is merged by comparisons, and any other by the overlay.

mod clusters;
mod coverage;
mod outline;
mod rectilinear;
mod shapes;
#[cfg(test)]
mod tests;
mod tree;

use clusters::Clusters;
use rectilinear::Rectilinear;
use shapes::{Shape, Shapes};

use super::boundary::{Loops, Rings};
use super::overlay::{Drawing, Overlay, Rule};
use super::parts::{Divider, Parts};
use super::survey::Survey;
use crate::error::{Error, Location};
use crate::kernel::{Lattice, Point, Scan};
use crate::limits::require_outline;
use crate::options::Options;
use crate::support::{Fallible, Stop, Watch, release_if_large};

#[derive(Default)]
pub(crate) struct Merger {
    shapes: Shapes,
    clusters: Clusters,
    union: Union,
}

/// The scratch memory for one cluster.
#[derive(Default)]
struct Union {
    loops: Loops,
    rectilinear: Rectilinear,
    overlay: Overlay,
    division: Division,
}

/// The scratch memory for finding parts by the general sweep.
#[derive(Default)]
struct Division {
    loops: Loops,
    survey: Survey,
    divider: Divider,
}

impl Merger {
    /// `drawn` gives the rings of each shape, and whether it is a cut-out. Their order has no effect.
    pub fn merge<'a>(
        &mut self,
        drawn: impl Iterator<Item = (Result<Rings<'a>, Error>, bool)>,
        options: &Options,
        out: &mut Parts,
        watch: &Watch,
    ) -> Result<(), Error> {
        let Self { shapes, clusters, union } = self;
        shapes.clear()?;
        union.division.survey.moves.clear();
        for (index, (rings, is_cut)) in drawn.enumerate() {
            shapes.add(rings, is_cut, options, &mut union.division.survey, watch).map_err(
                |error| match error {
                    Error::InvalidPolygon { defect, location } => Error::InvalidPolygon {
                        defect,
                        location: Location { shape: Some(index), ..location },
                    },
                    Error::InputOffGrid { location, step } => {
                        Error::InputOffGrid { location: Location { shape: Some(index), ..location }, step }
                    }
                    error => error,
                },
            )?;
        }
        shapes.sort(watch)?;
        out.clear()?;
        for cluster in clusters.find(&shapes.all, watch)? {
            union.merge(cluster, &shapes.loops, options.lattice(), out, watch)?;
            require_outline(out.rings.points.len())?;
        }
        std::mem::swap(&mut out.moves, &mut union.division.survey.moves);
        let size = shapes.loops.points.len();
        release_if_large(self, size);
        Ok(())
    }
}

impl Union {
    fn merge(
        &mut self,
        cluster: &[Shape],
        drawn: &Loops,
        grid: Option<Lattice>,
        out: &mut Parts,
        watch: &Watch,
    ) -> Fallible {
        watch.tick(cluster.len())?;
        let is_repaired = cluster.iter().any(|shape| shape.is_repaired);
        let loops_of = |is_cut| {
            cluster.iter().filter(move |shape| shape.is_cut == is_cut).flat_map(|shape| shape.loops(drawn))
        };
        self.loops.clear()?;
        match cluster {
            _ if cluster.iter().all(|shape| shape.is_cut) => Ok(()),
            // Repair has left its crossings where they are, for the overlay to bring them to the grid.
            [shape] if !(is_repaired && grid.is_some()) => {
                self.division.add(shape.loops(drawn), shape.is_one_ring, is_repaired, out, watch)
            }
            _ if cluster.iter().all(|shape| shape.is_rectilinear) => {
                self.rectilinear.merge([loops_of(false), loops_of(true)], &mut self.loops, watch)?;
                for (rings, is_tied) in self.rectilinear.outline.parts() {
                    self.division.add(
                        rings.map(|ring| self.loops.ring(ring)),
                        !is_tied,
                        is_repaired,
                        out,
                        watch,
                    )?;
                }
                release_if_large(&mut self.rectilinear, self.loops.points.len());
                Ok(())
            }
            _ => {
                for ring in loops_of(false).chain(loops_of(true)) {
                    watch.tick(1 + ring.len() / 8)?;
                    self.loops.push_ring(ring, false)?;
                }
                let (loops, material) = (&self.loops, loops_of(false).count());
                let Division { survey, divider, .. } = &mut self.division;
                self.overlay.run(
                    Drawing { loops, material, rule: Rule::Positive, keeps_corners: false, grid },
                    Scan::X,
                    survey,
                    watch,
                )?;
                divider.divide(survey, is_repaired, out, watch)
            }
        }
    }
}

impl Division {
    /// Adds the parts that valid loops bound. With `is_part` they are known to be a shell and its holes, all simple.
    #[inline]
    fn add<'a>(
        &mut self,
        rings: impl Iterator<Item = &'a [Point]>,
        is_part: bool,
        is_repaired: bool,
        out: &mut Parts,
        watch: &Watch,
    ) -> Fallible {
        self.loops.clear()?;
        for ring in rings {
            watch.tick(1 + ring.len() / 8)?;
            if is_part { &mut out.rings } else { &mut self.loops }.push_ring(ring, false)?;
        }
        if is_part {
            out.close_part(is_repaired)
        } else if self.survey.admit(&self.loops, Scan::X, watch)? {
            self.divider.divide(&self.survey, is_repaired, out, watch)
        } else {
            Err(Stop::Internal)
        }
    }
}
