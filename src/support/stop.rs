/// Why an algorithm gave up. It fits a register; the solver turns it into a full [`crate::Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    OutOfMemory,
    Cancelled,
    /// The method needs axis-parallel edges, and the edge that leaves this boundary vertex is slanted.
    Slanted(u32),
    /// Doubles cannot keep the pieces apart near this boundary vertex.
    TooThin(u32),
    /// Stored flat, the pieces would pass both 16 points a vertex and 2^24 points.
    TooManyPoints,
    /// The polygon has more maximal rectangles than this.
    TooManyRectangles {
        most: u32,
    },
    /// The size limit asks for more pieces than this.
    TooManyShots {
        most: u32,
    },
    /// Merging or repair gives more points than this.
    OutlineTooLarge {
        most: u32,
    },
    /// An invariant does not hold: a fault of the library.
    Internal,
}

pub(crate) type Fallible<T = ()> = Result<T, Stop>;

/// Why work ended early: for a reason that its caller expects, or by a stop.
pub(crate) enum Halt<Reason> {
    For(Reason),
    Stop(Stop),
}

impl<Reason> Halt<Reason> {
    /// The reason, unless there is a stop to pass on.
    #[inline]
    pub fn reason(self) -> Fallible<Reason> {
        match self {
            Self::For(reason) => Ok(reason),
            Self::Stop(stop) => Err(stop),
        }
    }
}

impl<Reason> From<Stop> for Halt<Reason> {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}
