//! The region that loops enclose under a rule, however they cross.
//!
//! The sweep decides everything on the true crossings, and only those on the outline are then rounded. No vertex
//! moves and no other edge bends. Where that leaves the outline crossing itself, it is swept again in its turn,
//! and at last it is snap rounded, which cannot fail.

mod snap;
mod status;
mod sweep;

use snap::Snapper;
pub(super) use sweep::Rule;
use sweep::{Operands, Tracer};

use super::boundary::{Boundary, Loops};
use super::survey::Survey;
use crate::kernel::{Crossing, Lattice, Scan};
use crate::moves::area_of;
use crate::support::{Fallible, Grow, Stop, Watch, release_if_large};

/// Each further sweep can move an edge by another half ulp.
const MOST_RESWEEPS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    pub loops: &'a Loops,
    /// So many loops, the first ones, are material. Where the others wind positively there is no region.
    pub material: usize,
    pub rule: Rule,
    /// Whether a corner stays as a straight vertex where the outline runs through it. A vertex that is drawn
    /// straight always does.
    pub keeps_corners: bool,
    /// The crossings go onto this, on which the loops must be.
    pub grid: Option<Lattice>,
}

#[derive(Default)]
pub(super) struct Overlay {
    edges: Boundary,
    tracer: Tracer,
    snapper: Snapper,
    outline: Loops,
    /// The outline before a grid has moved it, and then after.
    both: Loops,
}

impl Overlay {
    /// Leaves the region mapped in `survey`, or an empty boundary. It depends on the edges, not on their order.
    pub fn run(&mut self, drawing: Drawing, scan: Scan, survey: &mut Survey, watch: &Watch) -> Fallible {
        let Drawing { loops, material, rule, keeps_corners, grid } = drawing;
        let first_cut = self.edges.load_in_two(loops, material, watch)?;
        self.trace(first_cut, rule, keeps_corners, watch)?;
        for round in 0.. {
            if survey.admit(&self.outline, scan, watch)? {
                break;
            }
            self.edges.load_loops(&self.outline, watch)?;
            if round > MOST_RESWEEPS {
                return Err(Stop::Internal);
            } else if round == MOST_RESWEEPS {
                self.snapper.snap(
                    Lattice::finest_for(&self.edges.points),
                    &mut self.edges,
                    &mut self.tracer,
                    &mut self.outline,
                    watch,
                )?;
            }
            self.trace(self.edges.len() as u32, Rule::Positive, keeps_corners, watch)?;
        }
        if let Some(grid) = grid.filter(|grid| !survey.boundary.points.iter().all(|&point| grid.holds(point)))
        {
            self.move_to_grid(grid, keeps_corners, scan, survey, watch)?;
        }
        release_if_large(self, survey.boundary.len());
        Ok(())
    }

    /// Rounds the crossings of a valid outline, or snap rounds it where that is not enough, and notes the change.
    fn move_to_grid(
        &mut self,
        grid: Lattice,
        keeps_corners: bool,
        scan: Scan,
        survey: &mut Survey,
        watch: &Watch,
    ) -> Fallible {
        for loops in [&mut self.both, &mut self.outline] {
            loops.clear()?;
            loops.push_boundary(&survey.boundary)?;
        }
        for point in self.outline.points.iter_mut().filter(|point| !grid.holds(**point)) {
            watch.tick(1)?;
            let on_grid = grid.centre_of(*point);
            survey.moves.points.try_push([std::mem::replace(point, on_grid), on_grid])?;
        }
        if !survey.admit(&self.outline, scan, watch)? {
            self.edges.load_loops(&self.both, watch)?;
            self.snapper.snap(grid, &mut self.edges, &mut self.tracer, &mut self.outline, watch)?;
            self.trace(self.edges.len() as u32, Rule::Positive, keeps_corners, watch)?;
            survey.admit(&self.outline, scan, watch)?.then_some(()).ok_or(Stop::Internal)?;
        }
        let area = |loops: &Loops| loops.rings().iter().map(|(_, ring)| area_of(ring)).sum::<f64>();
        let (before, growth) =
            (self.both.len(), survey.boundary.rings().map(area_of).sum::<f64>() - area(&self.both));
        self.both.push_boundary(&survey.boundary)?;
        let first_cut = self.edges.load_in_two(&self.both, before, watch)?;
        self.trace(first_cut, Rule::Positive, false, watch)?;
        let lost = area(&self.outline);
        survey.moves.areas.try_push([(growth + lost).max(0.0), lost.max(0.0)])
    }

    fn trace(&mut self, first_cut: u32, rule: Rule, keeps_corners: bool, watch: &Watch) -> Fallible {
        let Self { edges, tracer, outline, .. } = self;
        let operands = Operands { edges, first_cut, rule, keeps_corners };
        tracer.trace(operands, |crossing: &Crossing| Ok(crossing.nearest()), outline, watch)?;
        let size = edges.len().max(outline.points.len());
        release_if_large(tracer, size);
        release_if_large(edges, size);
        Ok(())
    }
}
