//! One polygon's way from rings to pieces.

use crate::check::Shape;
use crate::error::Error;
use crate::finish::Finisher;
use crate::guards::Guards;
use crate::host::unwind;
use crate::kernel::{Point, Scan};
use crate::methods::{Families, Method, Output};
use crate::options::{Options, Setting};
use crate::region::{Boundary, Context, Frame, Job, Merger, Parts, Placement, Region, Rings, Runs};
use crate::support::{Budget, Fallible, Grow, Stop, Watch, release_if_large};

/// How often a polygon is solved under a tolerance, each time more exactly where a piece came back unsound,
/// before it is solved without one.
const MOST_SOLVES: usize = 8;

/// The scratch memory of every stage, which one thread reuses from polygon to polygon.
#[derive(Default)]
pub(super) struct Engine {
    region: Region,
    frame: Frame,
    cutting: Cutting,
    guards: Guards,
    merger: Merger,
    parts: Parts,
    numbers: Vec<u32>,
}

#[derive(Default)]
struct Cutting {
    families: Families,
    finisher: Finisher,
    output: Output,
    piece: Vec<Point>,
}

/// A result, borrowed from the engine until its next solve.
pub(super) struct Solved<'a> {
    pub boundary: &'a Boundary,
    pub output: &'a mut Output,
    pub direction: Point,
    /// Under a tolerance, the boundary and the output lie in its frame, and this leads back.
    pub placement: Option<&'a Placement>,
    /// Scratch for copying it out.
    pub numbers: &'a mut Vec<u32>,
}

impl Engine {
    /// Turns a panic into an error, and gives the memory back when there was too little.
    #[inline]
    pub fn contain<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let result = unwind::contain(|| work(self)).unwrap_or(Err(Error::Internal));
        if matches!(result, Err(Error::Internal | Error::OutOfMemory)) {
            self.discard();
        }
        result
    }

    #[cold]
    #[inline(never)]
    fn discard(&mut self) {
        *self = Self::default();
    }

    pub fn solve(
        &mut self,
        rings: Rings,
        method: Method,
        options: &Options,
        watch: &Watch,
    ) -> Result<Solved<'_>, Error> {
        let mut budget = Budget::new(options.work_limit, watch);
        let is_framed =
            options.tolerance > 0.0 && self.solve_in_frame(rings, method, options, &mut budget, watch)?;
        let Self { region, frame, cutting, numbers, .. } = self;
        let (boundary, placement) = if is_framed {
            (frame.boundary(), Some(frame.placement()))
        } else {
            (cutting.solve_exactly(region, rings, method, options, &mut budget, watch)?, None)
        };
        let output = &mut cutting.output;
        let placed = |found| placement.map_or(found, |placement| placement.direction(found));
        let direction = output.found.map_or(options.direction, |(_, found)| placed(found));
        Ok(Solved { boundary, output, direction, placement, numbers })
    }

    /// Returns false if the tolerance leaves no sound pieces, so that the polygon must be solved as it is.
    #[inline(never)]
    fn solve_in_frame(
        &mut self,
        rings: Rings,
        method: Method,
        options: &Options,
        budget: &mut Budget,
        watch: &Watch,
    ) -> Result<bool, Error> {
        let Self { region, frame, cutting, .. } = self;
        let (given, scan) = (region.load(rings, options, watch)?.sweep(Scan::X)?.context(), options.scan()?);
        frame.start(given, scan)?;
        // The grid does not lie in the frame, so added points go onto it on their way back. Evenly spaced portals,
        // as there are without fairing, would seldom survive that.
        let fairing = options.fairing.max(u32::from(options.grid > 0.0));
        let in_frame = Context { options: &Options { grid: 0.0, fairing, ..*options }, ..given };
        for _ in 0..MOST_SOLVES {
            if !frame.settle(given, runs_for(method, options))? {
                break;
            }
            match cutting.cut(method, frame.job(in_frame), budget) {
                Err(Stop::TooThin(_)) => break,
                Err(Stop::Slanted(edge)) => {
                    return Err(given.boundary.explain(Stop::Slanted(frame.given_vertex(edge)), rings));
                }
                outcome => outcome?,
            }
            let Output { pieces, compact, .. } = &cutting.output;
            if options.grid > 0.0 && (compact.is_some() || !frame.reaches_grid(&pieces.added, watch)?) {
                break;
            }
            if cutting.comes_back_sound(frame, watch)? {
                cutting.output.pieces.moves.append(region.finish().1)?;
                return Ok(true);
            }
        }
        if matches!(method.shape(), Shape::Rectangle | Shape::RectangleCover) && !scan.is_along_axis() {
            // As it is, the polygon has no rectangles along a slanted direction.
            return Err(given.boundary.explain(Stop::Slanted(frame.tightest_vertex()), rings));
        }
        Ok(false)
    }

    /// `shapes` gives the rings of each, and whether it is a cut-out.
    pub fn merge<'a>(
        &mut self,
        shapes: impl Iterator<Item = (Result<Rings<'a>, Error>, bool)>,
        options: &Options,
        watch: &Watch,
    ) -> Result<Parts, Error> {
        self.merger.merge(shapes, options, &mut self.parts, watch)?;
        Ok(std::mem::take(&mut self.parts))
    }

    /// Keeps the memory of a merged layer for the next one.
    pub fn recycle(&mut self, parts: Parts) {
        let size = parts.rings.points.len();
        self.parts = parts;
        release_if_large(&mut self.parts, size);
    }

    pub fn place_guards(
        &mut self,
        rings: Rings,
        options: &Options,
        watch: &Watch,
    ) -> Result<Vec<Point>, Error> {
        let job = self.region.load(rings, options, watch)?.sweep(Scan::X)?;
        let (mut vertices, mut points) = (Vec::new(), Vec::new());
        self.guards.place(job, &mut vertices)?;
        points.try_extend(vertices.iter().map(|&vertex| job.boundary.point(vertex)))?;
        Ok(points)
    }
}

/// Whether the method does as well without the straight vertices. One that adds no points may need them to end
/// its cuts at, and so they are taken out of its pieces afterwards.
fn sheds_straight_vertices(method: Method, options: &Options) -> bool {
    options.drops_straight_vertices()
        && match method.shape() {
            Shape::Triangle | Shape::Delaunay => true,
            Shape::Monotone | Shape::Convex => method.adds_points(),
            _ => false,
        }
}

fn runs_for(method: Method, options: &Options) -> Runs {
    match method.shape() {
        _ if sheds_straight_vertices(method, options) => Runs::Dropped,
        Shape::Triangle | Shape::Delaunay => Runs::BowedIn,
        Shape::Monotone | Shape::Convex => Runs::BowedOut,
        _ => Runs::DroppedIfBent,
    }
}

impl Cutting {
    /// Returns the boundary that the output is numbered by.
    #[inline]
    fn solve_exactly<'a>(
        &mut self,
        region: &'a mut Region,
        rings: Rings,
        method: Method,
        options: &Options,
        budget: &mut Budget,
        watch: &Watch,
    ) -> Result<&'a Boundary, Error> {
        let loaded = region.load(rings, options, watch)?;
        let scan = if method.heeds(Setting::Direction) { options.scan()? } else { Scan::X };
        let shortcut = method.row().shortcut.map(|run| {
            self.clear(loaded.context());
            run(&mut self.families, loaded.context(), &mut self.output.pieces)
        });
        let outcome = match shortcut.transpose() {
            Ok(Some(true)) => Ok(()),
            Err(stop) => Err(stop),
            Ok(_) => {
                let mut job = loaded.sweep(scan)?;
                if sheds_straight_vertices(method, options) {
                    job = region.corners_only(options, watch)?;
                }
                self.start(method, job, budget)
            }
        };
        let (boundary, repairs) = region.finish();
        let outcome = outcome.and_then(|()| self.finish(method, scan, Context { boundary, options, watch }));
        self.output.pieces.moves.append(repairs)?;
        outcome.map(|()| boundary).map_err(|stop| boundary.explain(stop, rings))
    }

    #[inline]
    fn cut(&mut self, method: Method, job: Job, budget: &mut Budget) -> Fallible {
        self.start(method, job, budget)?;
        self.finish(method, job.map.scan, job.context())
    }

    /// All the work that needs the map.
    #[inline]
    fn start(&mut self, method: Method, job: Job, budget: &mut Budget) -> Fallible {
        self.clear(job.context());
        (method.row().run)(&mut self.families, job, budget, &mut self.output)
    }

    /// Shows the frame every piece, so that it learns of all unsound ones at once.
    fn comes_back_sound(&mut self, frame: &mut Frame, watch: &Watch) -> Fallible<bool> {
        let Self { output: Output { pieces, compact, .. }, piece, .. } = self;
        let mut is_sound = true;
        for index in 0..compact.as_ref().map_or(pieces.len(), |compact| compact.len()) {
            let point = |&corner: &u32| pieces.point(&frame.boundary().points, corner);
            match compact {
                Some(compact) => compact.piece(index, piece)?,
                None => piece.set_to(pieces.piece(index).iter().map(point))?,
            }
            is_sound &= frame.admits(piece, watch)?;
        }
        Ok(is_sound)
    }

    fn clear(&mut self, context: Context) {
        self.output.pieces.clear(context.boundary.len());
        (self.output.compact, self.output.found, self.output.rest) = (None, None, None);
    }

    #[inline]
    fn finish(&mut self, method: Method, scan: Scan, context: Context) -> Fallible {
        let Output { pieces, compact, found, rest } = &mut self.output;
        rest.take().map_or(Ok(()), |rest| rest(&mut self.families, context, pieces))?;
        if !pieces.moves.points.is_empty() {
            self.finisher.settle_moves(context, pieces)?;
        }
        if Finisher::is_wanted(context) {
            compact.take().map_or(Ok(()), |compact| compact.flatten(pieces, context.watch))?;
            self.finisher.finish(context, method.shape(), found.map_or(scan, |(scan, _)| scan), pieces)?;
        }
        if pieces.lower_bound > compact.as_ref().map_or(pieces.len(), |compact| compact.len()) {
            return Err(Stop::Internal);
        }
        Ok(())
    }
}
