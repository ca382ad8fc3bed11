//! Finds the geometries in a text, and respells each in the one dialect that the `wkt` crate reads.
//!
//! That crate takes a single geometry, knows no lines, ignores what follows, recurses without limit and aborts
//! without memory. It also refuses `SRID=`, `NaN`, an empty part, and the untagged third number that PostGIS writes.

use std::fmt;

use super::encoding::{excerpt, is_space, line_breaks};
use super::gather::{Gatherer, height};
use crate::error::Error;
use crate::io::Text;
use crate::limits::WKT_NESTING;
use crate::support::Grow;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Polygon,
    /// Its parts need no name.
    Polygons,
    Collection,
    PointsOrLines,
    Curve,
}

const TYPES: [(&str, Kind); 16] = [
    ("POLYGON", Kind::Polygon),
    ("MULTIPOLYGON", Kind::Polygons),
    ("GEOMETRYCOLLECTION", Kind::Collection),
    ("TRIANGLE", Kind::Polygon),
    ("CURVEPOLYGON", Kind::Polygon),
    ("MULTISURFACE", Kind::Polygons),
    ("POLYHEDRALSURFACE", Kind::Polygons),
    ("TIN", Kind::Polygons),
    ("POINT", Kind::PointsOrLines),
    ("MULTIPOINT", Kind::PointsOrLines),
    ("LINESTRING", Kind::PointsOrLines),
    ("LINEARRING", Kind::PointsOrLines),
    ("MULTILINESTRING", Kind::PointsOrLines),
    ("MULTICURVE", Kind::PointsOrLines),
    ("CIRCULARSTRING", Kind::Curve),
    ("COMPOUNDCURVE", Kind::Curve),
];

/// The numbers in a point, and whether the third is Z.
type Tag = (usize, bool);
const TAGS: [(&str, Tag); 3] = [("Z", (3, true)), ("M", (3, false)), ("ZM", (4, true))];

/// One geometry as polygons and collections, with two numbers a point.
#[derive(Default)]
pub(super) struct Geometry {
    pub text: Text,
    /// The Z of each point of the text, or NaN.
    pub heights: Vec<f64>,
    /// Where it starts.
    pub line: usize,
    /// How many words, points and lists it has.
    pub items: usize,
}

pub(super) struct Geometries<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Geometries<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// Replaces `geometry` by the next one. Returns false at the end of the text.
    pub fn next(&mut self, geometry: &mut Geometry, gatherer: &mut Gatherer) -> Result<bool, Error> {
        let mut token = loop {
            let Some(token) = self.token() else { return Ok(false) };
            if let Some(srid) = srid_of(token) {
                gatherer.row.srid = srid.try_into().ok();
            } else if !is_padding(token) {
                break token;
            }
        };
        if type_of(token).is_none() {
            return Err(unexpected(self.line, token, "POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION"));
        }
        geometry.text.0.clear();
        geometry.heights.clear();
        (geometry.line, geometry.items) = (self.line, 0);
        let start = self.line;
        let mut speller = Speller { geometry, gatherer, state: State::default() };
        while !speller.take(token, self.line)? {
            let unfinished = || invalid(start, "the text ends before the geometry that starts here does");
            token = self.token().ok_or_else(unfinished)?;
        }
        Ok(true)
    }

    fn token(&mut self) -> Option<&'a str> {
        let is_sign = |c: char| matches!(c, '(' | ')' | ',' | ';' | '"');
        let text = self.rest.trim_start_matches(is_space);
        let space = &self.rest[..self.rest.len() - text.len()];
        if !matches!(space, "" | " ") {
            self.line += line_breaks(space);
        }
        let end = text.find(|c| is_space(c) || is_sign(c)).map_or(text.len(), |end| end.max(1));
        let token;
        (token, self.rest) = text.split_at(end);
        (end > 0).then_some(token)
    }
}

/// Writes one geometry, token by token.
struct Speller<'a, 'b> {
    geometry: &'b mut Geometry,
    gatherer: &'b mut Gatherer,
    state: State<'a>,
}

#[derive(Default)]
struct State<'a> {
    previous: &'a str,
    /// The parentheses that are open.
    depth: usize,
    /// The depth of the parts of the latest multipolygon, while it is open.
    parts_depth: Option<usize>,
    /// The depth of the line or the like whose tokens are being left out.
    muted_depth: Option<usize>,
    /// From the type, or else from the first point. This keeps a lost comma from passing as Z and M.
    tag: Option<Tag>,
    /// Of the current point: its numbers so far, the third, and the line of the last.
    numbers: usize,
    third: f64,
    line: usize,
}

impl<'a> Speller<'a, '_> {
    /// Returns whether the token ends the geometry.
    fn take(&mut self, token: &'a str, line: usize) -> Result<bool, Error> {
        let previous = std::mem::replace(&mut self.state.previous, token);
        if let Ok(value) = token.parse() {
            return self.take_number(token, value, line).map(|()| false);
        }
        self.geometry.items += 1;
        let is_empty = token.eq_ignore_ascii_case("EMPTY");
        if is_empty || matches!(token, "(" | ")" | ",") {
            self.end_point()?;
            return self.take_sign(if is_empty { " EMPTY" } else { token }, previous, line);
        }
        if let Some((kind, tag)) = type_of(token) {
            if !matches!(previous, "" | "(" | ",") {
                return Err(invalid(
                    self.geometry.line,
                    format_args!("the geometry is still open where the next one starts, on line {line}"),
                ));
            }
            self.state.tag = tag;
            self.take_type(kind)?;
        } else if let Some(tag) = tag_of(token).filter(|_| type_of(previous).is_some()) {
            self.state.tag = Some(tag);
        } else {
            return Err(unexpected(line, token, "a number, a comma, a parenthesis or a polygon"));
        }
        Ok(false)
    }

    fn take_type(&mut self, kind: Kind) -> Result<(), Error> {
        match kind {
            Kind::Polygon => self.write("POLYGON"),
            Kind::Collection => self.write("GEOMETRYCOLLECTION"),
            Kind::Polygons => {
                self.state.parts_depth = Some(self.state.depth + 1);
                self.write("GEOMETRYCOLLECTION")
            }
            Kind::PointsOrLines | Kind::Curve => {
                self.gatherer.note_point_or_line();
                if kind == Kind::Curve {
                    self.gatherer.note_curve()?;
                }
                self.write("POLYGON EMPTY")?;
                self.state.muted_depth.get_or_insert(self.state.depth);
                Ok(())
            }
        }
    }

    fn take_sign(&mut self, sign: &str, previous: &str, line: usize) -> Result<bool, Error> {
        let starts_item = matches!(sign, "(" | " EMPTY") && matches!(previous, "(" | ",");
        if starts_item && self.state.parts_depth == Some(self.state.depth) {
            self.geometry.items += 1;
            self.write("POLYGON")?;
        }
        self.write(sign)?;
        let state = &mut self.state;
        state.depth = (state.depth + usize::from(sign == "(")).saturating_sub(usize::from(sign == ")"));
        if state.depth > WKT_NESTING {
            return Err(Error::NestedTooDeep { line, byte: None, most: WKT_NESTING });
        }
        if !matches!(sign, ")" | " EMPTY") {
            return Ok(false);
        }
        state.parts_depth.take_if(|depth| *depth > state.depth);
        state.muted_depth.take_if(|depth| *depth >= state.depth);
        Ok(state.depth == 0)
    }

    fn take_number(&mut self, digits: &str, value: f64, line: usize) -> Result<(), Error> {
        self.state.numbers += 1;
        self.state.line = line;
        match self.state.numbers {
            1 | 2 if self.state.muted_depth.is_none() => {
                self.gatherer.judge_number(digits, value)?;
                // A sign makes `NaN` and `inf` numbers, so that their polygon is refused alone.
                self.write(if digits.starts_with(char::is_alphabetic) { " +" } else { " " })?;
                self.write(digits)?;
            }
            3 => self.state.third = height(digits, value),
            _ => {}
        }
        Ok(())
    }

    fn end_point(&mut self) -> Result<(), Error> {
        let state = &mut self.state;
        let seen = std::mem::take(&mut state.numbers);
        if seen == 0 {
            return Ok(());
        }
        let (expected, has_z) =
            *state.tag.get_or_insert(if matches!(seen, 3 | 4) { (seen, true) } else { (2, false) });
        if seen != expected {
            return Err(invalid(
                state.line,
                format_args!("expected {expected} numbers in a point, but found {seen}"),
            ));
        }
        if state.muted_depth.is_none() {
            self.geometry.heights.try_push(if has_z { state.third } else { f64::NAN })?;
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Result<(), Error> {
        if self.state.muted_depth.is_none() {
            self.geometry.text.push(text)?;
        }
        Ok(())
    }
}

/// Whether a text goes on as a geometry does. A name such as "Point Barrow (Alaska)" does not.
pub(super) fn starts_geometry(text: &str) -> bool {
    let mut rest = Geometries::new(text);
    let mut tokens = std::iter::from_fn(|| rest.token()).skip_while(|token| is_padding(token));
    tokens.next().and_then(type_of).is_some()
        && tokens
            .find(|token| tag_of(token).is_none())
            .is_some_and(|token| token == "(" || token.eq_ignore_ascii_case("EMPTY"))
}

fn is_padding(token: &str) -> bool {
    matches!(token, ";" | "," | "\"") || srid_of(token).is_some()
}

/// The kind of a type, and the tag that is joined to its name.
fn type_of(token: &str) -> Option<(Kind, Option<Tag>)> {
    TYPES.into_iter().find_map(|(name, kind)| match strip_prefix(token, name)? {
        "" => Some((kind, None)),
        tag => Some((kind, Some(tag_of(tag)?))),
    })
}

fn tag_of(token: &str) -> Option<Tag> {
    TAGS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(token)).map(|(_, tag)| tag)
}

fn srid_of(token: &str) -> Option<i64> {
    strip_prefix(token, "SRID=")?.parse().ok()
}

fn strip_prefix<'a>(token: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, tail) = token.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(tail)
}

fn unexpected(line: usize, token: &str, expected: &str) -> Error {
    invalid(line, format_args!("expected {expected}, but found {:?}", excerpt(token)))
}

pub(in crate::io) fn invalid(line: usize, cause: impl fmt::Display) -> Error {
    Error::with_text(cause, |cause| Error::InvalidWkt { line, cause })
}
