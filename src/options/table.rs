//! The table of options. Every binding, both commands and the manual take theirs from it.

use std::ffi::CStr;
use std::str::FromStr;

use super::{Fill, Options, Order, StraightVertices};
use crate::error::Error;
use crate::kernel::Point;
use crate::support::{table, text_of};

pub(crate) struct Row {
    pub name: &'static CStr,
    pub kind: &'static CStr,
    pub default: &'static CStr,
    pub range: &'static CStr,
    pub help: &'static CStr,
    /// Whether it holds for every method. Otherwise a method's row names it.
    pub is_general: bool,
    /// `None` when the text is no value of this kind.
    set: fn(&mut Options, &str) -> Option<Result<(), Error>>,
}

table! {
    /// An option of a [`Solver`](crate::Solver), with all that a program needs to offer it to its own users.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    #[expect(missing_docs, reason = "`help` describes each")]
    pub enum Setting: Row {
        Direction => Row {
            name: c"direction", kind: c"vector", default: c"1,0", range: c"two finite numbers, not both 0",
            help: c"the scan direction of monotone pieces and trapezoids",
            is_general: false, set: |options, text| Some(options.set_direction(vector(text)?)),
        },
        Repair => Row {
            name: c"repair", kind: c"choice", default: c"off", range: c"off, subtract, non-zero, even-odd",
            help: c"the fill by which an invalid polygon is solved instead of refused",
            is_general: true, set: |options, text| assign(&mut options.repair, match text {
                "off" => None,
                "subtract" => Some(Fill::Subtract),
                "non-zero" => Some(Fill::NonZero),
                "even-odd" => Some(Fill::EvenOdd),
                _ => return None,
            }),
        },
        MaxVertices => Row {
            name: c"max-vertices", kind: c"integer", default: c"0", range: c"0, or a whole number from 3 up",
            help: c"divides pieces that have more vertices; 0 is no limit",
            is_general: true, set: |options, text| Some(options.set_max_vertices(number(text)?)),
        },
        SliverWidth => Row {
            name: c"sliver-width", kind: c"number", default: c"0", range: c"a finite number from 0 up",
            help: c"at the same count, prefers few pieces that are thinner than this",
            is_general: false, set: |options, text| Some(options.set_sliver_width(number(text)?)),
        },
        Order => Row {
            name: c"order", kind: c"choice", default: c"as-found", range: c"as-found, tour",
            help: c"the order of a polygon's pieces; a tour through their centroids cuts a tool's travel",
            is_general: true, set: |options, text| assign(&mut options.order, match text {
                "as-found" => Order::AsFound,
                "tour" => Order::Tour,
                _ => return None,
            }),
        },
        Fairing => Row {
            name: c"fairing", kind: c"integer", default: c"2", range: c"a whole number from 0 to 4294967295",
            help: c"the passes that straighten monotone cuts; with 0 each piece is built on request",
            is_general: false, set: |options, text| assign(&mut options.fairing, number(text)?),
        },
        WorkLimit => Row {
            name: c"work-limit", kind: c"integer", default: c"200000000", range: c"a whole number from 0 to 2^64 - 1",
            help: c"the steps, of about 10 to 40 ns, that a search may spend on one polygon",
            is_general: false, set: |options, text| number(text).map(|steps| options.set_work_limit(steps)).map(Ok),
        },
        Threads => Row {
            name: c"threads", kind: c"integer", default: c"1", range: c"a whole number from 0 to 1024",
            help: c"the threads that a batch may use; 0 is all cores, and the result is the same",
            is_general: true, set: |options, text| Some(options.set_threads(number(text)?)),
        },
        Angle => Row {
            name: c"angle", kind: c"number", default: c"0", range: c"a finite number",
            help: c"sets the direction, in degrees from the x axis",
            is_general: false, set: |options, text| Some(options.set_angle(number(text)?)),
        },
        Tolerance => Row {
            name: c"tolerance", kind: c"number", default: c"0", range: c"a finite number from 0 up",
            help: c"the length within which coordinates tie along and across the direction, and corners are straight",
            is_general: true, set: |options, text| Some(options.set_tolerance(number(text)?)),
        },
        StraightVertices => Row {
            name: c"straight-vertices", kind: c"choice", default: c"keep", range: c"keep, drop",
            help: c"whether pieces have the vertices on a straight run of the boundary at which no cut ends",
            is_general: true, set: |options, text| assign(&mut options.straight_vertices, match text {
                "keep" => StraightVertices::Keep,
                "drop" => StraightVertices::Drop,
                _ => return None,
            }),
        },
        MaxSize => Row {
            name: c"max-size", kind: c"number", default: c"0", range: c"a finite number from 0 up",
            help: c"no piece is wider or higher, and other methods refuse it; 0 is no limit",
            is_general: false, set: |options, text| Some(options.set_max_size(number(text)?)),
        },
        Grid => Row {
            name: c"grid", kind: c"number", default: c"0", range: c"0, a whole number or a power of two",
            help: c"every added point is a multiple of this step, as the input must be; 0 is no grid",
            is_general: true, set: |options, text| Some(options.set_grid(number(text)?)),
        },
    }
}

impl Setting {
    /// The name that every binding uses, such as `max-vertices`.
    pub fn name(self) -> &'static str {
        text_of(self.row().name)
    }

    /// How a value is written: `integer`, `number`, `vector` (as in `3,4`) or `choice`.
    pub fn kind(self) -> &'static str {
        text_of(self.row().kind)
    }

    /// The value that a new solver has.
    pub fn default_value(self) -> &'static str {
        text_of(self.row().default)
    }

    /// The values that it takes, in words. For a choice they are listed, with a comma and a space between.
    pub fn range(self) -> &'static str {
        text_of(self.row().range)
    }

    /// One line on what it does.
    pub fn help(self) -> &'static str {
        text_of(self.row().help)
    }

    /// After an error the options are as they were.
    pub(crate) fn apply(self, options: &mut Options, value: &str) -> Result<(), Error> {
        (self.row().set)(options, value).unwrap_or_else(|| {
            let one_of = if self.kind() == "choice" { "one of " } else { "" };
            Err(Error::argument(format_args!(
                "{} takes {one_of}{}, not {value:?}",
                self.name(),
                self.range()
            )))
        })
    }
}

impl FromStr for Setting {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Error::find_by_name("option", name, Self::ALL, Self::name)
    }
}

fn assign<T>(option: &mut T, value: T) -> Option<Result<(), Error>> {
    *option = value;
    Some(Ok(()))
}

fn number<T: FromStr>(text: &str) -> Option<T> {
    text.trim().parse().ok()
}

fn vector(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some(Point::new(number(x)?, number(y)?))
}
