//! What can go wrong, and where.

use std::fmt;

use crate::kernel::{Point, write_coordinates};
use crate::support::{Stop, Text};

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not acceptable. The text says which, and why.
    #[error("invalid argument: {0}")]
    InvalidArgument(String),
    /// A text is not WKT, or holds something other than polygons.
    #[error("invalid WKT: line {line}: {cause}")]
    #[non_exhaustive]
    InvalidWkt {
        /// Counted from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A text is not GeoJSON.
    #[error("invalid GeoJSON: line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    InvalidGeoJson {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// Bytes are not WKB.
    #[error("invalid WKB: {}: {cause}", Place(*.line, Some(*.byte)))]
    #[non_exhaustive]
    InvalidWkb {
        /// For hexadecimal text, counted from 1.
        line: Option<usize>,
        /// Counted from 0: in the file, or in the geometry on that line.
        byte: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The rings do not bound a region.
    #[error("invalid polygon: {defect}, at {location}{}", .defect.remedy(.location))]
    #[non_exhaustive]
    InvalidPolygon {
        /// What is wrong.
        defect: Defect,
        /// Where it is wrong.
        location: Location,
    },
    /// The method takes only axis-parallel edges.
    #[error("not rectilinear: the edge is slanted, at {location}")]
    #[non_exhaustive]
    NotRectilinear {
        /// The slanted edge.
        location: Location,
    },
    /// A passage needs more pieces side by side than doubles can keep apart.
    #[error("limit exceeded: a passage is too thin for doubles to keep its pieces apart, at {location}")]
    #[non_exhaustive]
    TooThin {
        /// A vertex at the passage.
        location: Location,
    },
    /// Stored flat, the pieces would pass both 16 points a vertex and 2^24 points.
    #[error(
        "limit exceeded: the pieces have too many points to store at once; solve the polygon alone and read them one by one"
    )]
    TooManyPoints,
    /// The input passes one of the stated [`limits`](crate::limits).
    #[error("limit exceeded: more than {most} {what}")]
    #[non_exhaustive]
    LimitExceeded {
        /// What there is too much of.
        what: &'static str,
        /// The limit.
        most: usize,
    },
    /// A file passes [`crate::limits::WKT_NESTING`] or [`crate::limits::NESTING`].
    #[error("limit exceeded: {}: more than {most} levels of nesting", Place(Some(*.line), *.byte))]
    #[non_exhaustive]
    NestedTooDeep {
        /// The line, counted from 1. Raw WKB counts a line a geometry.
        line: usize,
        /// For WKB, as in [`Error::InvalidWkb`].
        byte: Option<usize>,
        /// The limit.
        most: usize,
    },
    /// Integer read-out met a point that the integer type cannot hold. Nothing is ever rounded.
    #[error("off grid: the integer type cannot hold the point {point}")]
    #[non_exhaustive]
    OffGrid {
        /// The first such point.
        point: Point,
    },
    /// A point of the input is no multiple of the grid's step, or so far out that doubles cannot hold half a step.
    #[error("off grid: a point is not on the grid of step {step}, at {location}")]
    #[non_exhaustive]
    InputOffGrid {
        /// The first such point.
        location: Location,
        /// The step.
        step: f64,
    },
    /// The progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// Memory ran out. The solver can be used again.
    #[error("out of memory")]
    OutOfMemory,
    /// A fault of the library. Please report the input.
    #[error("internal error: please report this input")]
    Internal,
}

impl Error {
    /// The place in the input, for the errors that have one.
    pub fn location(&self) -> Option<Location> {
        match *self {
            Self::InvalidPolygon { location, .. }
            | Self::NotRectilinear { location }
            | Self::InputOffGrid { location, .. }
            | Self::TooThin { location } => Some(location),
            _ => None,
        }
    }

    pub(crate) fn location_mut(&mut self) -> Option<&mut Location> {
        match self {
            Self::InvalidPolygon { location, .. } | Self::InputOffGrid { location, .. } => Some(location),
            _ => None,
        }
    }

    pub(crate) fn argument(why: impl fmt::Display) -> Self {
        Self::with_text(why, Self::InvalidArgument)
    }

    /// An error that holds a text, if there is memory for that.
    pub(crate) fn with_text(text: impl fmt::Display, make: impl FnOnce(String) -> Self) -> Self {
        Text::of(text).map_or(Self::OutOfMemory, |text| make(text.0))
    }

    /// The item of this name, or an error that lists all names.
    pub(crate) fn find_by_name<T: Copy>(
        kind: &str,
        name: &str,
        all: &[T],
        name_of: fn(T) -> &'static str,
    ) -> Result<T, Self> {
        all.iter().copied().find(|&item| name_of(item) == name).ok_or_else(|| {
            let mut known = Text::default();
            match all.iter().try_for_each(|&item| write!(known, ", {}", name_of(item))) {
                Ok(()) => {
                    Self::argument(format_args!("unknown {kind} {name:?}; the {kind}s are {}", &known.0[2..]))
                }
                Err(stop) => stop.into(),
            }
        })
    }
}

/// A line and a byte of a file.
struct Place(Option<usize>, Option<usize>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |line| write!(f, "line {line}{}", if self.1.is_some() { ", " } else { "" }))?;
        self.1.map_or(Ok(()), |byte| write!(f, "byte {byte}"))
    }
}

/// What makes a polygon invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Defect {
    /// A coordinate is NaN or infinite.
    #[error("a coordinate is NaN or infinite")]
    NotFinite,
    /// A coordinate is neither zero nor of a magnitude from 2^-142 to 2^201.
    #[error("a coordinate is out of range (zero, or a magnitude from 2^-142 to 2^201)")]
    OutOfRange,
    /// An integer coordinate has a magnitude over 2^53, beyond which doubles skip integers.
    #[error("an integer coordinate has a magnitude over 2^53")]
    IntegerTooLarge,
    /// Nothing remains once overlapping opposite edges cancel.
    #[error("the rings enclose no area")]
    NoArea,
    /// Two edges cross.
    #[error("the edge crosses edge {other_edge} of ring {other_ring}")]
    #[non_exhaustive]
    Crossing {
        /// The ring of the other edge.
        other_ring: usize,
        /// The other edge, within its ring.
        other_edge: usize,
    },
    /// The winding number is negative: a hole lies outside the shell or inside a hole, or a ring is twisted.
    #[error("a hole lies outside the shell or inside another hole, or a ring is twisted")]
    NegativeWinding,
    /// The winding number is above one.
    #[error("the region covers itself twice")]
    DoubleWinding,
    /// Two points of a face in space differ only along the axis nearest to its normal, and by more than the tolerance.
    #[error("the face is not planar: seen from the front, this point and another lie one behind the other")]
    NotPlanar,
}

impl Defect {
    fn remedy(&self, location: &Location) -> &'static str {
        match self {
            // A face in space takes no repair.
            _ if location.z.is_some() => "",
            Self::Crossing { .. } | Self::NegativeWinding | Self::DoubleWinding => {
                "; to solve it anyway, set repair to subtract (the shell less its holes), non-zero or even-odd"
            }
            _ => "",
        }
    }
}

/// A place in the caller's input.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// 0 for the shell, then the holes in the order given.
    pub ring: usize,
    /// The edge that leaves the ring's point of this index.
    pub edge: usize,
    /// The place itself. A crossing point is rounded.
    pub point: Point,
    /// In a layer, the shape: all are counted from 0 in the order in which they were added.
    pub shape: Option<usize>,
    /// In a face in space, the third coordinate of the place.
    pub z: Option<f64>,
}

impl Location {
    pub(crate) fn in_space(self, [x, y, z]: [f64; 3]) -> Self {
        Self { point: Point::new(x, y), z: Some(z), ..self }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shape.map_or(Ok(()), |shape| write!(f, "shape {shape}, "))?;
        write!(f, "ring {}, edge {}, point ", self.ring, self.edge)?;
        match self.z {
            None => self.point.fmt(f),
            Some(z) => write_coordinates(f, &[self.point.x, self.point.y, z]),
        }
    }
}

/// For stops that name no vertex. Those that do are explained by `Boundary::explain`.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::OutOfMemory => Self::OutOfMemory,
            Stop::Cancelled => Self::Cancelled,
            Stop::TooManyPoints => Self::TooManyPoints,
            Stop::TooManyRectangles { most } => {
                Self::LimitExceeded { what: "maximal rectangles", most: most as usize }
            }
            Stop::OutlineTooLarge { most } => {
                Self::LimitExceeded { what: "points in a merged outline", most: most as usize }
            }
            Stop::TooManyShots { most } => {
                Self::LimitExceeded { what: "pieces within max-size", most: most as usize }
            }
            Stop::Slanted(_) | Stop::TooThin(_) | Stop::Internal => Self::Internal,
        }
    }
}
