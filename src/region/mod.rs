//! From the caller's rings to a valid region that has been swept: loading, merging, repair, validation and the map.

mod boundary;
mod frame;
mod job;
mod merge;
mod overlay;
mod parts;
mod repair;
mod survey;
mod sweep;

pub(crate) use boundary::{Boundary, Loops, Rings};
pub(crate) use frame::{Frame, Placement, Runs};
pub(crate) use job::{Context, Job, Resweep};
pub(crate) use merge::Merger;
pub(crate) use parts::Parts;
use repair::Repairer;
use survey::Survey;
use sweep::Sweep;
pub(crate) use sweep::{Cell, Map, Span, Wall};

use crate::error::Error;
use crate::kernel::Scan;
use crate::moves::Moves;
use crate::options::Options;
use crate::support::{Fallible, Stop, Watch, release_if_large};

/// One polygon at a time, with the scratch memory that judging and sweeping it needs.
#[derive(Default)]
pub(crate) struct Region {
    survey: Survey,
    repairer: Repairer,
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
        self.survey.load(rings, watch)?;
        self.survey.moves.clear();
        rings.check_grid(options.lattice())?;
        Ok(Loaded { region: self, rings, options, watch })
    }

    /// The job for loops that the library has made itself, and knows to be simple.
    pub fn sweep_simple<'a>(&'a mut self, loops: &Loops, like: Context<'a>) -> Fallible<Job<'a>> {
        self.survey.boundary.load_loops(loops, like.watch)?;
        let is_simple = self.survey.map_if_simple(Scan::X, like.watch)?;
        if is_simple { Ok(self.job(like.options, like.watch)) } else { Err(Stop::Internal) }
    }

    /// The job of the last sweep, without the straight vertices.
    pub fn corners_only<'a>(&'a mut self, options: &'a Options, watch: &'a Watch) -> Fallible<Job<'a>> {
        if let Some(corners) = self.survey.boundary.corners_only(watch)? {
            self.survey.boundary = corners;
            self.survey.map_valid(self.survey.map.scan, watch)?;
        }
        Ok(self.job(options, watch))
    }

    /// The boundary of the last polygon, and what the grid has done to it in repair. A large one's map is freed, to
    /// keep the peak low.
    pub fn finish(&mut self) -> (&Boundary, &Moves) {
        release_if_large(&mut self.survey.map, self.survey.boundary.len());
        (&self.survey.boundary, &self.survey.moves)
    }

    fn job<'a>(&'a self, options: &'a Options, watch: &'a Watch) -> Job<'a> {
        Job { boundary: &self.survey.boundary, map: &self.survey.map, options, watch, _is_swept: () }
    }
}

impl<'a> Loaded<'a> {
    pub fn context(&self) -> Context<'_> {
        Context { boundary: &self.region.survey.boundary, options: self.options, watch: self.watch }
    }

    /// Whether the general sweep finds that the rings nowhere touch, overlap or cross.
    #[cfg(test)]
    pub fn is_simple(&mut self) -> bool {
        self.region.survey.map_if_simple(Scan::X, self.watch).unwrap()
    }

    /// Validates and maps the rings, or else their repaired region if the options ask for it.
    pub fn sweep(self, scan: Scan) -> Result<Job<'a>, Error> {
        let Self { region, rings, options, watch } = self;
        let Region { survey, repairer } = region;
        match (survey.validate(rings, scan, watch), options.repair) {
            (Err(invalid @ Error::InvalidPolygon { .. }), Some(fill)) => {
                repairer.repair(rings, (fill, options.lattice()), scan, survey, watch)?;
                if survey.boundary.len() == 0 {
                    return Err(invalid);
                }
            }
            (outcome, _) => outcome?,
        }
        Ok(region.job(options, watch))
    }
}
