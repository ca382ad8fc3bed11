//! What a method is given.

use super::{Boundary, Map, Sweep};
use crate::kernel::Scan;
use crate::options::Options;
use crate::support::{Fallible, Watch};

/// One valid polygon and its map, with the options that methods read. Only a sweep of this polygon yields one.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub boundary: &'a Boundary,
    /// Along the caller's direction for the methods that heed it, and along x otherwise.
    pub map: &'a Map,
    pub options: &'a Options,
    pub watch: &'a Watch<'a>,
    /// Keeps other modules from pairing a boundary with some other map.
    pub(super) _is_swept: (),
}

static_assertions::assert_impl_all!(Job: Send, Sync);

/// A job less its map, for work that needs none.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub boundary: &'a Boundary,
    pub options: &'a Options,
    pub watch: &'a Watch<'a>,
}

impl<'a> Job<'a> {
    pub fn context(self) -> Context<'a> {
        Context { boundary: self.boundary, options: self.options, watch: self.watch }
    }

    /// The connected parts of the region. Those that meet only at points are separate.
    pub fn parts(&self) -> usize {
        self.boundary.loop_ends.len().saturating_add_signed(self.map.euler_characteristic()) / 2
    }

    /// The loops that bound a part of the region from within. A hole that touches its shell is none.
    pub fn holes(&self) -> usize {
        self.boundary.loop_ends.len() - self.parts()
    }
}

/// The scratch memory for seeing a job along other directions.
#[derive(Default)]
pub(crate) struct Resweep {
    sweep: Sweep,
    map: Map,
}

impl Resweep {
    pub fn along<'a>(&'a mut self, job: Job<'a>, scan: Scan) -> Fallible<Job<'a>> {
        if scan == job.map.scan {
            return Ok(job);
        }
        self.sweep.map_valid(job.boundary, scan, &mut self.map, job.watch)?;
        Ok(Job { map: &self.map, ..job })
    }
}
