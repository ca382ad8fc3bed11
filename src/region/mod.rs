//! From the caller's rings to a valid region that has been swept: loading, validation, repair and the map.

mod boundary;
mod job;
mod repair;
mod sweep;

use boundary::Normaliser;
pub(crate) use boundary::{Boundary, Loops, Rings};
pub(crate) use job::{Context, Job, Resweep};
use repair::repair;
use sweep::Sweep;
pub(crate) use sweep::{Cell, Map, Span, Wall};

use crate::error::Error;
use crate::kernel::Scan;
use crate::options::Options;
use crate::support::{Fallible, Stop, Watch, release_if_large};

/// One polygon at a time, with the scratch memory that judging and sweeping it needs.
#[derive(Default)]
pub(crate) struct Region {
    boundary: Boundary,
    normaliser: Normaliser,
    sweep: Sweep,
    map: Map,
}

/// A region whose rings are loaded, and not yet known to be valid.
pub(crate) struct Loaded<'a> {
    region: &'a mut Region,
    rings: Rings<'a>,
    options: &'a Options,
    watch: &'a Watch<'a>,
}

impl Region {
    pub fn load<'a>(
        &'a mut self,
        rings: Rings<'a>,
        options: &'a Options,
        watch: &'a Watch,
    ) -> Result<Loaded<'a>, Error> {
        rings.check_range()?;
        self.boundary.load(rings, watch)?;
        Ok(Loaded { region: self, rings, options, watch })
    }

    /// The job for loops that the library has made itself, and knows to be simple.
    pub fn sweep_simple<'a>(&'a mut self, loops: &Loops, like: Context<'a>) -> Fallible<Job<'a>> {
        self.boundary.load_loops(loops)?;
        let is_simple = self.sweep.map_if_simple(&self.boundary, Scan::X, &mut self.map, like.watch)?;
        if is_simple { Ok(self.job(like.options, like.watch)) } else { Err(Stop::Internal) }
    }

    /// The boundary of the last polygon. A large one's map is freed, to keep the peak low.
    pub fn finish(&mut self) -> &Boundary {
        release_if_large(&mut self.map, self.boundary.len());
        &self.boundary
    }

    /// Most rings are simple, and the sweep that maps them proves it. Only the others are normalised.
    fn validate(&mut self, rings: Rings, scan: Scan, watch: &Watch) -> Result<(), Error> {
        if !self.sweep.map_if_simple(&self.boundary, scan, &mut self.map, watch)? {
            self.normaliser.normalise(&mut self.boundary, rings, watch)?;
            self.sweep.map_valid(&self.boundary, scan, &mut self.map, watch)?;
        }
        Ok(())
    }

    fn job<'a>(&'a self, options: &'a Options, watch: &'a Watch) -> Job<'a> {
        Job { boundary: &self.boundary, map: &self.map, options, watch, _is_swept: () }
    }
}

impl<'a> Loaded<'a> {
    pub fn context(&self) -> Context<'_> {
        Context { boundary: &self.region.boundary, options: self.options, watch: self.watch }
    }

    /// Whether the general sweep finds that the rings nowhere touch, overlap or cross.
    #[cfg(test)]
    pub fn is_simple(&mut self) -> bool {
        let Region { boundary, sweep, map, .. } = self.region;
        sweep.map_if_simple(boundary, Scan::X, map, self.watch).unwrap()
    }

    /// Validates and maps the rings, or else their repaired region if the options ask for it.
    pub fn sweep(self, scan: Scan) -> Result<Job<'a>, Error> {
        let Self { region, rings, options, watch } = self;
        match (region.validate(rings, scan, watch), options.repair) {
            (Err(invalid @ Error::InvalidPolygon { .. }), Some(fill)) => {
                let repaired = repair(rings, fill, watch)?;
                if repaired.points.is_empty() {
                    return Err(invalid);
                }
                region.boundary.load_loops(&repaired)?;
                region.validate(rings, scan, watch)?;
                region.boundary.is_repaired = true;
            }
            (outcome, _) => outcome?,
        }
        Ok(region.job(options, watch))
    }
}
