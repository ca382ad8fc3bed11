//! The table of methods. `build.rs` reads it too, for the constants of the C header.

use std::ffi::CStr;
use std::fmt;
use std::str::FromStr;

use super::convex::{FastConvex, MinimumConvex, SteinerConvex};
use super::fracture::Fracture;
use super::monotone::{Compact, DirectionSearch, FewestMonotone};
use super::rectangles::Rectangles;
use super::trapezoids::Trapezoids;
use super::triangles::Triangulator;
use crate::check::Shape;
use crate::error::Error;
use crate::kernel::{Point, Scan};
use crate::options::Setting::{self, Direction, Fairing, MaxSize, SliverWidth, WorkLimit};
use crate::pieces::Pieces;
use crate::region::{Context, Job};
use crate::support::{Budget, Fallible, table, text_of};

/// The scratch memory of each family, reused from one polygon to the next.
#[derive(Default)]
pub(crate) struct Families {
    triangles: Triangulator,
    trapezoids: Trapezoids,
    monotone: FewestMonotone,
    directions: DirectionSearch,
    rectangles: Rectangles,
    fracture: Fracture,
    fast_convex: FastConvex,
    minimum_convex: MinimumConvex,
    steiner_convex: SteinerConvex,
}

/// What a method writes. It comes cleared.
#[derive(Default)]
pub(crate) struct Output {
    /// Only the lower bound counts when there is a `compact` form.
    pub pieces: Pieces,
    pub compact: Option<Compact>,
    /// The scan that the method chose, and its direction as reported.
    pub found: Option<(Scan, Point)>,
    /// Work that the method has left for when a large polygon's map is freed.
    pub rest: Option<Rest>,
}

type Rest = fn(&mut Families, Context, &mut Pieces) -> Fallible;

pub(crate) struct Row {
    pub name: &'static CStr,
    pub shape: Shape,
    pub adds_points: bool,
    /// Besides the general options. The region is swept along x unless `Direction` is among them.
    pub heeds: &'static [Setting],
    pub run: fn(&mut Families, Job, &mut Budget, &mut Output) -> Fallible,
    /// Tried before the sweep. It returns false, and writes nothing, unless it proves the rings simple itself.
    pub shortcut: Option<Shortcut>,
}

type Shortcut = fn(&mut Families, Context, &mut Pieces) -> Fallible<bool>;

table! {
    /// A way to cut a polygon. Every method takes holes. The values are those of the C ABI.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    #[repr(u32)]
    pub enum Method: Row {
        /// Triangles on every boundary vertex, without T-junctions.
        Triangles = 1 => Row {
            name: c"triangles", shape: Shape::Triangle, adds_points: false, heeds: &[], shortcut: None,
            run: |all, job, _, out| all.triangles.triangles(job, &mut out.pieces),
        },
        /// The constrained Delaunay triangulation.
        Delaunay = 2 => Row {
            name: c"delaunay", shape: Shape::Delaunay, adds_points: false, heeds: &[], shortcut: None,
            run: |all, job, _, out| all.triangles.delaunay(job, &mut out.pieces),
        },
        /// Trapezoids between scan lines, each as long as it can be.
        Trapezoids = 3 => Row {
            name: c"trapezoids", shape: Shape::Trapezoid, adds_points: true, heeds: &[Direction], shortcut: None,
            run: |all, job, _, out| all.trapezoids.partition(job, &mut out.pieces),
        },
        /// Few monotone pieces, without added points.
        Monotone = 4 => Row {
            name: c"monotone", shape: Shape::Monotone, adds_points: false, heeds: &[Direction, SliverWidth],
            shortcut: None,
            run: |all, job, _, out| all.triangles.monotone(job, &mut out.pieces),
        },
        /// The fewest pieces that are monotone along the scan direction.
        #[default]
        MonotoneMin = 5 => Row {
            name: c"monotone-min", shape: Shape::Monotone, adds_points: true,
            heeds: &[Direction, Fairing, SliverWidth], shortcut: None,
            run: |all, job, _, out| all.monotone.partition(job, &mut out.pieces).map(|form| out.compact = form),
        },
        /// The fewest monotone pieces over all scan directions.
        MonotoneMinAnyDirection = 6 => Row {
            name: c"monotone-min-any-direction", shape: Shape::Monotone, adds_points: true,
            heeds: &[Fairing, SliverWidth, WorkLimit], shortcut: None,
            run: |all, job, budget, out| {
                let (compact, found) = all.directions.partition(&mut all.monotone, job, budget, &mut out.pieces)?;
                (out.compact, out.found) = (compact, Some(found));
                Ok(())
            },
        },
        /// The fewest axis-parallel rectangles.
        RectanglesMin = 7 => Row {
            name: c"rectangles-min", shape: Shape::Rectangle, adds_points: true, heeds: &[SliverWidth, MaxSize],
            shortcut: Some(|all, context, out| all.rectangles.partition_if_simple(context, out)),
            run: |all, job, _, out| all.rectangles.partition(job, &mut out.pieces),
        },
        /// Few convex pieces, by merging triangles.
        Convex = 8 => Row {
            name: c"convex", shape: Shape::Convex, adds_points: false, heeds: &[SliverWidth], shortcut: None,
            run: |all, job, _, out| all.fast_convex.merge_triangles(job, &mut out.pieces),
        },
        /// Few convex pieces, by Greene's sweep.
        ConvexSweep = 9 => Row {
            name: c"convex-sweep", shape: Shape::Convex, adds_points: false, heeds: &[], shortcut: None,
            run: |all, job, _, out| all.fast_convex.sweep(job, &mut out.pieces),
        },
        /// The fewest convex pieces without added points. Past the work limit, a good partition and a lower bound.
        ConvexMin = 10 => Row {
            name: c"convex-min", shape: Shape::Convex, adds_points: false,
            heeds: &[SliverWidth, WorkLimit], shortcut: None,
            run: |all, job, budget, out| all.minimum_convex.partition_within_limit(job, budget, &mut out.pieces),
        },
        /// Convex pieces by one cut per notch.
        ConvexSteiner = 11 => Row {
            name: c"convex-steiner", shape: Shape::Convex, adds_points: true, heeds: &[], shortcut: None,
            run: |all, job, _, out| {
                out.rest = Some(|all, context, out| all.steiner_convex.finish_cuts(context, out));
                all.steiner_convex.start_cuts(job, &mut out.pieces)
            },
        },
        /// The fewest convex pieces with added points, by a published theorem. With holes, a good partition and a bound.
        ConvexMinSteiner = 12 => Row {
            name: c"convex-min-steiner", shape: Shape::Convex, adds_points: true,
            heeds: &[SliverWidth, WorkLimit], shortcut: None,
            run: |all, job, budget, out| all.steiner_convex.minimum(job, budget, &mut out.pieces),
        },
        /// Few axis-parallel rectangles that may overlap.
        RectanglesCover = 13 => Row {
            name: c"rectangles-cover", shape: Shape::RectangleCover, adds_points: true,
            heeds: &[MaxSize, WorkLimit], shortcut: None,
            run: |all, job, budget, out| all.rectangles.cover(job, budget, &mut out.pieces),
        },
        /// Every axis-parallel rectangle inside that lies in no larger one. The lower bound is a cover's.
        RectanglesMaximal = 14 => Row {
            name: c"rectangles-maximal", shape: Shape::RectangleCover, adds_points: true, heeds: &[], shortcut: None,
            run: |all, job, _, out| all.rectangles.maximal(job, &mut out.pieces),
        },
        /// Few rectangles and trapezoids, each along either axis. On rectilinear input, the fewest.
        Fracture = 15 => Row {
            name: c"fracture", shape: Shape::Figure, adds_points: true, heeds: &[SliverWidth, MaxSize, WorkLimit],
            shortcut: Some(|all, context, out| all.rectangles.partition_if_simple(context, out)),
            run: |all, job, budget, out| all.fracture.partition(&mut all.rectangles, job, budget, &mut out.pieces),
        },
    }
}

impl Method {
    /// The name that hosts and bindings use, such as `monotone-min`.
    pub fn name(self) -> &'static str {
        text_of(self.row().name)
    }

    /// The kind of piece that the method makes.
    pub fn shape(self) -> Shape {
        self.row().shape
    }

    /// Whether a piece may have corners that are no vertices of the polygon.
    pub fn adds_points(self) -> bool {
        self.row().adds_points
    }

    /// Whether an option has an effect on this method. Under a tolerance, the direction has one on all.
    #[inline]
    pub fn heeds(self, setting: Setting) -> bool {
        let setting = if setting == Setting::Angle { Direction } else { setting };
        setting.row().is_general || self.row().heeds.contains(&setting)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Error::find_by_name("method", name, Self::ALL, Self::name)
    }
}
