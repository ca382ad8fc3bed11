//! Judging and mapping one set of rings.

use super::boundary::{Boundary, Loops, Normaliser, Rings};
use super::sweep::{Map, Sweep};
use crate::error::{Defect, Error};
use crate::kernel::Scan;
use crate::moves::Moves;
use crate::support::{Fallible, Stop, Watch};

/// A boundary and its map, with the scratch memory that makes them.
#[derive(Default)]
pub(super) struct Survey {
    pub boundary: Boundary,
    pub map: Map,
    /// What the grid has done to crossings since this was last cleared.
    pub moves: Moves,
    normaliser: Normaliser,
    sweep: Sweep,
}

impl Survey {
    pub fn load(&mut self, rings: Rings, watch: &Watch) -> Result<(), Error> {
        rings.check_range()?;
        Ok(self.boundary.load(rings, watch)?)
    }

    /// Maps the loaded rings if they bound a region and nowhere touch, overlap or cross.
    pub fn map_if_simple(&mut self, scan: Scan, watch: &Watch) -> Fallible<bool> {
        self.sweep.map_if_simple(&self.boundary, scan, &mut self.map, watch)
    }

    /// Maps a boundary that is known to be clean.
    pub fn map_valid(&mut self, scan: Scan, watch: &Watch) -> Fallible {
        self.sweep.map_valid(&self.boundary, scan, &mut self.map, watch)
    }

    /// Most rings are simple, and the sweep that maps them proves it. Only the others are normalised.
    pub fn validate(&mut self, rings: Rings, scan: Scan, watch: &Watch) -> Result<(), Error> {
        if !self.map_if_simple(scan, watch)? {
            self.normaliser.normalise(&mut self.boundary, rings, watch)?;
            self.map_valid(scan, watch)?;
        }
        Ok(())
    }

    /// Loads and maps loops of our own, and returns whether they are valid. Those without area are, and leave
    /// an empty boundary.
    pub fn admit(&mut self, loops: &Loops, scan: Scan, watch: &Watch) -> Fallible<bool> {
        self.boundary.load_loops(loops, watch)?;
        match self.validate(loops.rings(), scan, watch) {
            Ok(()) => Ok(true),
            Err(Error::InvalidPolygon { defect: Defect::NoArea, .. }) => {
                self.boundary.reset(0, 0).map(|()| true)
            }
            Err(Error::InvalidPolygon { .. }) => Ok(false),
            Err(Error::Cancelled) => Err(Stop::Cancelled),
            Err(Error::OutOfMemory) => Err(Stop::OutOfMemory),
            Err(_) => Err(Stop::Internal),
        }
    }
}
