//! Convex pieces with added points, after Chazelle and Dobkin, "Optimal Convex Decompositions".
//!
//! A notch is a reflex vertex. One cut for each makes c + 1 pieces of a polygon with c notches, and each pattern,
//! a tree of cuts that ends only at notches, saves one. `outline` and `paths` find what the notches see, `program`
//! the most patterns, `forest` and `feasible` their points; `naive` draws them and cuts the rest. With holes,
//! `regroup` runs the same `search` on one `group` of pieces after another.

mod feasible;
mod forest;
mod group;
mod landing;
mod naive;
mod outline;
mod paths;
mod program;
mod regroup;
mod search;
mod sleeve;
mod table;
#[cfg(test)]
mod tests;
mod triangulation;

use self::naive::NaiveDecomposition;
use self::regroup::Regrouper;
use self::search::PatternSearch;
use super::cost::{Cost, Gauge};
use super::fast::FastConvex;
use super::minimum::MinimumConvex;
use super::notch::{count_notches, two_notches_a_cut};
use crate::methods::rectangles::Rectangles;
use crate::methods::triangles::Triangulator;
use crate::options::Options;
use crate::pieces::Pieces;
use crate::region::{Context, Job};
use crate::support::{Budget, Fallible, Stop, release_if_large};

/// Up to this many vertices a Delaunay triangulation guides the cuts. Beyond, one that is nearly so is cheaper.
const LARGEST_DELAUNAY: usize = 1 << 16;
/// Up to this many vertices a proved minimum is still held against the rivals, which may have a better shape.
const LARGEST_RESHAPED: usize = 1 << 12;
/// With at least this many notches for each pattern, most cuts are single ones.
const NOTCHES_PER_PATTERN: usize = 3;
/// From this many pairs of notches for each vertex, the search costs more than the rivals, which may make it needless.
const COSTLY_PAIRS_PER_VERTEX: usize = 32;

#[derive(Default)]
pub(crate) struct SteinerConvex {
    triangulator: Triangulator,
    notches: usize,
    search: PatternSearch,
    naive: NaiveDecomposition,
    /// Whether a notch took more than one cut in the last partition drawn.
    has_cut_twice: bool,
    regrouper: Regrouper,
    rivals: Rivals,
    contest: Contest,
}

/// The other methods whose pieces will do.
#[derive(Default)]
struct Rivals {
    rectangles: Rectangles,
    fast: FastConvex,
    without_points: MinimumConvex,
}

/// Keeps the best of several partitions.
#[derive(Default)]
struct Contest {
    entry: Pieces,
    /// Of the best so far.
    cost: Option<Cost>,
    lower_bound: usize,
    gauge: Gauge,
}

impl Contest {
    /// Moves the entry to `best` if it has pieces and is better, and leaves it cleared.
    fn judge(&mut self, job: Job, best: &mut Pieces) -> Fallible {
        if self.entry.len() > 0 && self.cost.is_none_or(|cost| self.entry.len() <= cost.pieces as usize) {
            self.gauge.sliver_width = job.options.sliver_width;
            let cost = self.gauge.partition(&job.boundary.points, &self.entry, job.watch)?;
            if self.cost.is_none_or(|least| cost < least) {
                self.cost = Some(cost);
                std::mem::swap(best, &mut self.entry);
            }
        }
        self.entry.clear(job.boundary.len());
        Ok(())
    }

    fn is_proved(&self) -> bool {
        self.cost.is_some_and(|cost| cost.pieces as usize == self.lower_bound)
    }

    fn is_won(&self) -> bool {
        self.is_proved() && self.cost.is_some_and(|cost| !cost.has_thin_piece())
    }
}

impl SteinerConvex {
    /// One cut for each notch, or more where doubles have no point for it.
    pub fn cut_notches(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.start_cuts(job, out)?;
        self.finish_cuts(job.context(), out)
    }

    /// The part of [`Self::cut_notches`] that needs the map.
    pub fn start_cuts(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.notches = count_notches(job)?;
        out.lower_bound = two_notches_a_cut(job, self.notches).max(job.parts());
        if self.notches == 0 { Ok(()) } else { self.triangulate(job) }
    }

    /// The rest, which needs the memory.
    pub fn finish_cuts(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        if self.notches == 0 {
            out.write_loops(&context.boundary.loop_ends)
        } else {
            self.start_drawing(context)?;
            self.finish_drawing(context, out)
        }
    }

    /// The fewest pieces. With holes, or past the work limit, the best that groups and the other methods reach.
    pub fn minimum(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        self.notches = count_notches(job)?;
        if self.notches == 0 {
            return self.cut_notches(job, out);
        }
        self.contest.lower_bound = two_notches_a_cut(job, self.notches).max(job.parts());
        self.contest.cost = None;
        self.contest.entry.clear(job.boundary.len());
        self.search.forest.clear(job.boundary.len());
        self.hold_contest(job, budget, out)?;
        out.lower_bound = self.contest.lower_bound;
        release_if_large(self, job.boundary.len());
        Ok(())
    }

    /// Tries the cheap partitions first, and each other only while it can gain.
    fn hold_contest(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let has_holes = job.holes() > 0;
        let mut rival_steps = budget.share(if has_holes { 3 } else { 1 }, 4);
        self.enter_rival(job, |all, entry| match all.rectangles.partition(job, entry) {
            Err(Stop::Slanted(_)) => Ok(()),
            outcome => outcome,
        })?;
        self.contest.judge(job, out)?;
        let has_rectangles = self.contest.cost.is_some();
        let is_costly =
            self.notches.saturating_mul(self.notches) / job.boundary.len() >= COSTLY_PAIRS_PER_VERTEX;
        if is_costly {
            self.try_fast_methods(job, out)?;
            if !self.contest.is_proved() {
                self.try_own_vertices(job, std::mem::take(&mut rival_steps), budget, out)?;
            }
            if self.contest.is_proved() {
                return Ok(());
            }
        }
        let mut is_minimum = self.contest.is_proved();
        if !is_minimum && !has_holes {
            let (Self { triangulator, search, .. }, steps) = (&mut *self, budget.left() - rival_steps);
            let mesh = triangulator.mesh(job)?;
            (self.contest.lower_bound, is_minimum) =
                budget.within(steps, |budget| search.run(job.context(), mesh, budget))?;
        }
        // A better shape alone is worth a second program only on a small polygon without holes.
        let is_dear = has_holes || job.boundary.len() > LARGEST_RESHAPED;
        let is_final = |contest: &Contest| if is_dear { contest.is_proved() } else { contest.is_won() };
        if !is_final(&self.contest) {
            self.try_forest(job, out)?;
        }
        // Rectangles and single cuts are short by themselves, but the search for patterns ignores length.
        let patterns = (self.notches + job.parts()).saturating_sub(self.contest.lower_bound);
        if is_final(&self.contest)
            && (is_dear || has_rectangles || NOTCHES_PER_PATTERN * patterns <= self.notches)
        {
            return Ok(());
        }
        if !is_costly {
            self.try_own_vertices(job, rival_steps, budget, out)?;
        }
        if is_minimum || self.contest.is_proved() { Ok(()) } else { self.try_groups(job, budget, out) }
    }

    fn enter_rival(&mut self, job: Job, run: impl FnOnce(&mut Rivals, &mut Pieces) -> Fallible) -> Fallible {
        run(&mut self.rivals, &mut self.contest.entry)?;
        release_if_large(&mut self.rivals, job.boundary.len());
        Ok(())
    }

    fn try_fast_methods(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        if !self.contest.is_proved() {
            self.enter_rival(job, |all, entry| all.fast.merge_triangles(job, entry))?;
            self.contest.judge(job, out)?;
        }
        if !self.contest.is_proved() {
            self.triangulate(job)?;
            self.start_drawing(job.context())?;
            // The bound may yet rise.
            self.enter_drawing(job, usize::MAX)?;
            self.contest.judge(job, out)?;
        }
        Ok(())
    }

    /// Its pieces are also the start for the groups. Neither that start nor the steps that are left may depend on the
    /// sliver width, or the count would.
    fn try_own_vertices(&mut self, job: Job, steps: u64, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        let (options, mut plain) = (Options { sliver_width: 0.0, ..*job.options }, job);
        plain.options = &options;
        let share = &mut Budget::new(if budget.take(steps) { steps } else { 0 }, job.watch);
        self.enter_rival(job, |all, entry| all.without_points.partition(plain, share, entry))?;
        self.regrouper.load(job.context(), &self.contest.entry)?;
        self.enter_rival(job, |all, entry| all.without_points.widen_slivers(job, share, entry))?;
        self.contest.judge(job, out)
    }

    /// Draws the patterns that were found, or none if doubles cannot hold them, and cuts the other notches.
    fn try_forest(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.triangulate(job)?;
        self.start_drawing(job.context())?;
        match self.naive.draw(&self.search.forest, job.watch) {
            Err(Stop::TooThin(_)) => {
                self.triangulate(job).and_then(|()| self.start_drawing(job.context()))?
            }
            outcome => outcome?,
        }
        self.enter_drawing(job, self.contest.lower_bound)?;
        self.contest.judge(job, out)
    }

    fn try_groups(&mut self, job: Job, budget: &mut Budget, out: &mut Pieces) -> Fallible {
        self.triangulate(job)?;
        self.start_drawing(job.context())?;
        let Self { regrouper, search, naive, .. } = self;
        match budget
            .within(budget.share(3, 4), |budget| regrouper.improve(job.context(), search, naive, budget))
        {
            Ok(false) | Err(Stop::TooThin(_)) => return Ok(()),
            outcome => outcome?,
        };
        self.enter_drawing(job, self.contest.lower_bound)?;
        self.enter_rival(job, |all, entry| all.without_points.widen_slivers(job, budget, entry))?;
        self.contest.judge(job, out)
    }

    /// A piece is saved only by patterns that exact predicates prove, so the bound covers it. But a notch that doubles
    /// had no point for is judged against cuts that rounding has bent. A partition that gets below `least` pieces so
    /// has no exact counterpart, and is set aside.
    fn enter_drawing(&mut self, job: Job, least: usize) -> Fallible {
        let mut entry = std::mem::take(&mut self.contest.entry);
        self.finish_drawing(job.context(), &mut entry)?;
        if self.has_cut_twice && entry.len() < least {
            entry.clear(job.boundary.len());
        }
        self.contest.entry = entry;
        Ok(())
    }

    /// Makes the mesh that guides the cuts.
    fn triangulate(&mut self, job: Job) -> Fallible {
        let is_small = job.boundary.len() <= LARGEST_DELAUNAY;
        if is_small {
            self.triangulator.delaunay_mesh(job)
        } else {
            self.triangulator.near_delaunay_mesh(job)
        }
        .map(drop)
    }

    fn start_drawing(&mut self, context: Context) -> Fallible {
        self.naive.mesh.load(context, &self.triangulator.mesh, self.notches)?;
        release_if_large(&mut self.triangulator, context.boundary.len());
        self.naive.start(context)
    }

    fn finish_drawing(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        self.has_cut_twice = self.naive.finish(context, out)?;
        release_if_large(&mut self.naive, context.boundary.len());
        Ok(())
    }
}
