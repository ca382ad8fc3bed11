//! One polygon's way from rings to pieces.

use super::unwind;
use crate::error::Error;
use crate::finish::Finisher;
use crate::guards::Guards;
use crate::kernel::{Point, Scan};
use crate::methods::{Families, Method, Output};
use crate::options::{Options, Setting};
use crate::region::{Boundary, Context, Merger, Parts, Region, Rings};
use crate::support::{Budget, Fallible, Grow, Stop, Watch, release_if_large};

/// The scratch memory of every stage, which one thread reuses from polygon to polygon.
#[derive(Default)]
pub(super) struct Engine {
    region: Region,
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
}

/// A result, borrowed from the engine until its next solve.
pub(super) struct Solved<'a> {
    pub boundary: &'a Boundary,
    pub output: &'a mut Output,
    pub direction: Point,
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
        let Self { region, cutting, numbers, .. } = self;
        let (row, loaded) = (method.row(), region.load(rings, options, watch)?);
        let scan = if method.heeds(Setting::Direction) { options.scan()? } else { Scan::X };
        cutting.clear(loaded.context());
        let Cutting { families, output, .. } = cutting;
        let shortcut = row.shortcut.map(|run| run(families, loaded.context(), &mut output.pieces));
        let outcome = if shortcut.transpose()? == Some(true) {
            cutting.finish(method, scan, loaded.context())
        } else {
            let job = loaded.sweep(scan)?;
            output.pieces.clear(job.boundary.len());
            (row.run)(families, job, &mut Budget::new(options.work_limit, watch), output)
                .and_then(|()| cutting.finish(method, scan, job.context()))
        };
        let (boundary, output) = (region.finish(), &mut cutting.output);
        outcome.map_err(|stop| boundary.explain(stop, rings))?;
        let direction = output.found.map_or(options.direction, |(_, direction)| direction);
        Ok(Solved { boundary, output, direction, numbers })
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

impl Cutting {
    fn clear(&mut self, context: Context) {
        self.output.pieces.clear(context.boundary.len());
        (self.output.compact, self.output.found) = (None, None);
    }

    #[inline]
    fn finish(&mut self, method: Method, scan: Scan, context: Context) -> Fallible {
        let Output { pieces, compact, found } = &mut self.output;
        if pieces.lower_bound > compact.as_ref().map_or(pieces.len(), |compact| compact.len()) {
            return Err(Stop::Internal);
        }
        if Finisher::is_wanted(context.options) {
            compact.take().map_or(Ok(()), |compact| compact.flatten(pieces, context.watch))?;
            self.finisher.finish(context, method.shape(), found.map_or(scan, |(scan, _)| scan), pieces)?;
        }
        Ok(())
    }
}
