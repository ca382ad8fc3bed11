//! What a solver can be set to: the values, the rules that they obey, and one table that describes them.

mod direction;
mod table;

pub use table::Setting;

use crate::error::Error;
use crate::kernel::{Lattice, Point, Scan};
use crate::{host, limits};

/// The value of every [`Setting`]. Those with rules are changed through their setters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Options {
    /// Finite and not zero.
    pub direction: Point,
    /// The same before it was taken for an axis or a diagonal.
    pub given_direction: Point,
    pub repair: Option<Fill>,
    /// 0 is no limit.
    pub max_vertices: usize,
    /// 0 is no preference.
    pub sliver_width: f64,
    /// 0 is no limit.
    pub max_size: f64,
    /// The step, or 0 for none.
    pub grid: f64,
    pub order: Order,
    pub fairing: u32,
    /// A method gets these steps as its `Budget`.
    pub work_limit: u64,
    /// At least 1.
    pub threads: usize,
    /// 0 is none.
    pub tolerance: f64,
    pub straight_vertices: StraightVertices,
}

/// Which points invalid rings enclose, with the shell turned counter-clockwise and the holes clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// Those whose winding number is not zero.
    NonZero,
    /// Those whose winding number is odd.
    EvenOdd,
    /// The shell less the union of the holes, each ring filled by its own non-zero winding.
    /// This is what most drawings mean.
    Subtract,
}

/// The order in which a polygon's pieces come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// As the method finds them, which is the same on every run.
    #[default]
    AsFound,
    /// Along a short tour through their centroids, to cut a tool's travel.
    Tour,
}

/// What becomes of the vertices on a straight run of the boundary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StraightVertices {
    /// They are corners of the pieces, other than of trapezoids and rectangles.
    #[default]
    Keep,
    /// They are in no piece, unless a cut ends there.
    Drop,
}

impl Options {
    /// The defaults that the table gives.
    pub fn new() -> Self {
        let mut options = Self::default();
        for setting in Setting::ALL {
            let outcome = setting.apply(&mut options, setting.default_value());
            debug_assert_eq!(outcome, Ok(()));
        }
        options
    }

    /// The scan along the direction.
    pub fn scan(&self) -> Result<Scan, Error> {
        let Self { direction, .. } = self;
        let refusal = || Error::argument(format_args!("the direction {direction} is zero or not finite"));
        Scan::new(direction.x, direction.y).ok_or_else(refusal)
    }

    pub fn set_direction(&mut self, direction: Point) -> Result<(), Error> {
        Self { direction, ..*self }.scan()?;
        (self.direction, self.given_direction) = (direction::snapped(direction), direction);
        Ok(())
    }

    pub fn set_angle(&mut self, degrees: f64) -> Result<(), Error> {
        if !degrees.is_finite() {
            return Err(Error::argument(format_args!("the angle {degrees:?} is not finite")));
        }
        self.set_direction(direction::of_degrees(degrees))
    }

    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<(), Error> {
        length(tolerance, "tolerance").map(|tolerance| self.tolerance = tolerance)
    }

    #[inline]
    pub fn drops_straight_vertices(&self) -> bool {
        self.straight_vertices == StraightVertices::Drop
    }

    pub fn set_max_vertices(&mut self, max_vertices: usize) -> Result<(), Error> {
        Self { max_vertices, ..*self }.require_vertices(3).map(|()| self.max_vertices = max_vertices)
    }

    /// Refuses a vertex limit under which no piece of `needed` vertices fits.
    pub fn require_vertices(&self, needed: usize) -> Result<(), Error> {
        match self.max_vertices {
            most if (1..needed).contains(&most) => Err(Error::argument(format_args!(
                "a piece is limited to {most} vertices, but needs {needed}"
            ))),
            _ => Ok(()),
        }
    }

    pub fn set_sliver_width(&mut self, width: f64) -> Result<(), Error> {
        length(width, "sliver width").map(|width| self.sliver_width = width)
    }

    pub fn set_max_size(&mut self, size: f64) -> Result<(), Error> {
        length(size, "largest size").map(|size| self.max_size = size)
    }

    pub fn set_grid(&mut self, step: f64) -> Result<(), Error> {
        if !Lattice::takes_step(length(step, "grid")?) {
            return Err(Error::argument(format_args!(
                "the grid {step:?} is neither a whole number nor a power of two"
            )));
        }
        self.grid = step + 0.0;
        Ok(())
    }

    #[inline]
    pub fn lattice(&self) -> Option<Lattice> {
        (self.grid > 0.0).then_some(Lattice([self.grid; 2]))
    }

    pub fn set_work_limit(&mut self, steps: u64) {
        // Centuries of work, with room left for the methods to add and multiply.
        self.work_limit = steps.min(1 << 60);
    }

    pub fn set_threads(&mut self, threads: usize) -> Result<(), Error> {
        limits::require(threads, limits::THREADS, "threads")?;
        self.threads = if threads == 0 { host::core_count().min(limits::THREADS) } else { threads };
        Ok(())
    }
}

fn length(value: f64, name: &str) -> Result<f64, Error> {
    let refusal = || Error::argument(format_args!("the {name} {value:?} is negative or not finite"));
    (0.0..f64::INFINITY).contains(&value).then_some(value).ok_or_else(refusal)
}
