//! Figures for a mask writer: rectangles and trapezoids along either axis, with every cut along an axis.
//!
//! The polygon is sliced along x and along y. In each slicing `choice` finds the best walls to keep, and `figures`
//! cuts the regions between them the other way. On a grid, `thinning` first drops the walls at slight bends.

mod bend;
mod choice;
mod figures;
mod outline;
mod ray;
mod slicing;
#[cfg(test)]
mod tests;
mod thinning;

use bend::Bend;
use choice::{Choice, Prices};
use figures::Figures;
use slicing::Slicing;
use thinning::Thinning;

use super::rectangles::{Rectangles, Welder};
use super::shots::{Price, Shots};
use super::trapezoids::Trapezoids;
use crate::kernel::{Point, Scan, orient};
use crate::pieces::Pieces;
use crate::region::{Job, Resweep};
use crate::support::{Budget, Fallible, Grow, Stop, release_if_large};

#[derive(Default)]
pub(crate) struct Fracture {
    trapezoids: Trapezoids,
    resweep: Resweep,
    thinning: Thinning,
    /// Along x, and along y.
    slicings: [Slicing; 2],
    prices: [Prices; 2],
    choices: [Choice; 2],
    figures: Figures,
    every_wall: Vec<bool>,
    rival: Pieces,
    shots: Shots,
    welder: Welder,
}

/// A slicing, and whether to keep all of its walls or the chosen ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Plan {
    price: i64,
    is_mixed: bool,
    axis: usize,
}

impl Fracture {
    pub fn partition(
        &mut self,
        rectangles: &mut Rectangles,
        job: Job,
        budget: &mut Budget,
        out: &mut Pieces,
    ) -> Fallible {
        match rectangles.partition(job, out) {
            Err(Stop::Slanted(_)) => self.cut_slanted(job, budget, out)?,
            outcome => outcome?,
        }
        release_if_large(self, job.boundary.len());
        Ok(())
    }

    fn cut_slanted(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let has_limit = job.options.max_size > 0.0;
        let fewest_shots = if has_limit { Shots::lower_bound(job.context())? } else { 0 };
        for (slicing, job) in self.slicings.iter_mut().zip([job, self.resweep.along(job, Scan::Y)?]) {
            slicing.lay_out(&mut self.trapezoids, job)?;
            self.thinning.thin(slicing, job)?;
            slicing.close(job)?;
        }
        release_if_large(&mut self.resweep, job.boundary.len());
        let lower_bound = lower_bound(job, &self.slicings)?;
        let plans = self.plan(job, lower_bound, budget)?;
        let most = self.slicings[0].faces.len().min(self.slicings[1].faces.len());
        // Without a size limit the cheapest plan that works is the best. With one, each is tried.
        let mut least = None;
        for plan in plans.into_iter().flatten() {
            let (slicing, other, rival) =
                (&self.slicings[plan.axis], &self.slicings[1 - plan.axis], &mut self.rival);
            self.every_wall.refill(slicing.walls.len(), true)?;
            let is_kept = if plan.is_mixed { &self.choices[plan.axis].is_kept } else { &self.every_wall };
            let write = |budget: &mut Budget| {
                self.figures.write([slicing, other], is_kept, job.context(), budget, rival)
            };
            if budget.attempt(u64::MAX, write)? != Some(true)
                || rival.len() < lower_bound
                || (!has_limit && plan.is_mixed && rival.len() > most)
            {
                continue;
            }
            let price = if has_limit { Shots::price(job.context(), rival)?.weight() } else { 0.0 };
            if least.is_none_or(|least| price < least) {
                least = Some(price);
                std::mem::swap(out, rival);
            }
            if !has_limit {
                break;
            }
        }
        out.lower_bound = least.map(|_| lower_bound.max(fewest_shots)).ok_or(Stop::Internal)?;
        if has_limit && !Shots::all_fit(job.context(), out) {
            self.shots.recut_and_split(job.context(), out)?;
            self.welder.weld(job.context(), |_| true, out)?;
        }
        Ok(())
    }

    /// The two plain slicings, and the best mixture from each that the budget allows, the cheapest first.
    fn plan(&mut self, job: Job, lower_bound: usize, budget: &mut Budget) -> Fallible<[Option<Plan>; 4]> {
        let Self { slicings, prices, choices, .. } = self;
        let size = job.boundary.points.iter().fold(0.0, |size: f64, point| {
            size.max((point.x - job.boundary.points[0].x).abs())
                .max((point.y - job.boundary.points[0].y).abs())
        });
        let count = 2 * (slicings[0].walls.len() + slicings[1].walls.len()) + 1;
        let mut plans = [None; 4];
        for axis in 0..2 {
            prices[axis].find(&slicings[axis], [2.0 * size, job.options.sliver_width], count, job.watch)?;
            plans[axis] = Some(Plan { price: prices[axis].total(), is_mixed: false, axis });
        }
        let is_settled = slicings.iter().any(|slicing| slicing.faces.len() == lower_bound)
            && job.options.sliver_width == 0.0;
        let dearer = usize::from(prices[0].total() <= prices[1].total());
        // What thinning has saved may go to be rid of slivers. Under a size limit every plan is weighed so.
        let weight = |axis: usize| Price::new(slicings[axis].faces.len(), prices[axis].slivers).weight();
        if job.options.max_size == 0.0
            && weight(dearer) < weight(1 - dearer)
            && slicings[1 - dearer].dropped > 0
            && slicings.iter().all(|other| slicings[dearer].faces.len() <= other.faces.len() + other.dropped)
        {
            return Ok([plans[dearer], None, None, None]);
        }
        // Along a thinned curve, the dearer slicing has its rays cross most walls, which is slow and seldom gains.
        let is_thinned = slicings.iter().any(|slicing| slicing.dropped > 0);
        for axis in (0..2).filter(|&axis| !(is_settled || is_thinned && axis == dearer)) {
            let [own, other] = [axis, 1 - axis].map(|axis| (&slicings[axis], &prices[axis]));
            let price = budget
                .attempt(budget.share(1, 3 - axis), |budget| choices[axis].choose(own, other, budget))?;
            plans[2 + axis] = price.map(|price| Plan { price, is_mixed: true, axis });
        }
        plans.sort_unstable();
        Ok(plans)
    }
}

/// The better of two bounds. A figure has at most two slanted sides, and each lies on one edge, or on several
/// with slight bends between them. And by Euler's formula each cut adds a figure, where a cut serves one vertex that
/// needs it, or two if it is a chord.
fn lower_bound(job: Job, slicings: &[Slicing; 2]) -> Fallible<usize> {
    let boundary = job.boundary;
    let needs = |vertex: u32| {
        if slicings[0].nodes[vertex as usize].bend == Bend::Sharp {
            cuts_needed([boundary.previous(vertex), vertex, boundary.next(vertex)].map(|v| boundary.point(v)))
        } else {
            0
        }
    };
    let (mut needed, mut slanted) = (0, 0usize);
    for (vertex, (node, edge)) in
        (0..boundary.len() as u32).zip(slicings[0].nodes.iter().zip(&slicings[0].edges))
    {
        job.watch.tick(1)?;
        needed += needs(vertex);
        slanted += usize::from(node.bend == Bend::Sharp && edge.slope != 0 && !edge.is_upright);
    }
    let is_vertex = |end: u32| (end as usize) < boundary.len();
    let walls = slicings.iter().flat_map(|slicing| &slicing.walls);
    let chords = walls
        .filter(|ends| ends.iter().all(|&end| is_vertex(end)) && ends.iter().all(|&end| needs(end) > 0))
        .count();
    let cuts = needed - chords.min(needed / 2);
    Ok(cuts.saturating_add_signed(job.map.euler_characteristic()).max(slanted.div_ceil(2)).max(job.parts()))
}

/// The fewest cuts along the axes that leave only corners of figures at a vertex that bends. A corner of a figure is
/// convex, and does not hold both a horizontal and a vertical direction inside it.
fn cuts_needed([before, here, after]: [Point; 3]) -> usize {
    // Directions count counter-clockwise from the x axis: even ones are the axes, and odd ones what lies between.
    let octant = |to: Point| match (to.x.partial_cmp(&here.x), to.y.partial_cmp(&here.y)) {
        (Some(x), Some(y)) => {
            [[5, 4, 3], [6, 0, 2], [7, 0, 1]][(x as i8 + 1) as usize][(y as i8 + 1) as usize]
        }
        _ => 0usize,
    };
    let (from, is_reflex) = (octant(after), orient(before, here, after) < 0.0);
    let span = match (octant(before) + 8 - from) % 8 {
        0 if is_reflex => 8,
        span => span,
    };
    // A cut may have one axis on either side of it, so it takes two to serve all four.
    (1..span).filter(|step| (from + step) % 2 == 0).count() / 2
}
