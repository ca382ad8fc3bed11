//! Finds the geometries in a file, and respells each in the one dialect that the `wkt` crate reads.
//!
//! That crate takes a single geometry, knows no lines, ignores what follows, recurses without limit and aborts
//! without memory. It also refuses `SRID=`, `NaN`, and the untagged third number that PostGIS writes.

use std::fmt;

use super::Text;
use crate::error::Error;
use crate::limits::WKT_NESTING;

const TYPES: [&str; 3] = ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"];
/// Each tag with the numbers in one of its points.
const TAGS: [(&str, usize); 3] = [("Z", 3), ("M", 3), ("ZM", 4)];

/// One geometry with two numbers a point.
#[derive(Default)]
pub(super) struct Geometry {
    pub text: Text,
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
    pub fn next(&mut self, geometry: &mut Geometry) -> Result<bool, Error> {
        let is_padding = |token: &str| matches!(token, ";" | "," | "\"") || is_srid(token);
        let Some(mut token) = std::iter::from_fn(|| self.token()).find(|token| !is_padding(token)) else {
            return Ok(false);
        };
        if type_of(token).is_none() {
            return Err(self.unexpected(token, "POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION"));
        }
        geometry.text.0.clear();
        (geometry.line, geometry.items) = (self.line, 0);
        let (mut depth, mut point, mut previous) = (0usize, Numbers::default(), "");
        loop {
            if token.parse::<f64>().is_ok() {
                point.add(token, self.line, &mut geometry.text)?;
            } else {
                geometry.items += 1;
                let spelling = self.spell(token, previous, geometry.line, &mut point)?;
                point.end()?;
                geometry.text.push(spelling)?;
                depth = (depth + usize::from(token == "(")).saturating_sub(usize::from(token == ")"));
                if depth > WKT_NESTING {
                    return Err(Error::NestedTooDeep { line: self.line, most: WKT_NESTING });
                }
                if depth == 0 && matches!(spelling, ")" | " EMPTY") {
                    return Ok(true);
                }
            }
            let unfinished =
                || invalid(geometry.line, "the text ends before the geometry that starts here does");
            previous = token;
            token = self.token().ok_or_else(unfinished)?;
        }
    }

    /// The standard spelling of anything but a number.
    fn spell(
        &self,
        token: &'a str,
        previous: &str,
        start: usize,
        point: &mut Numbers,
    ) -> Result<&'a str, Error> {
        if matches!(token, "(" | ")" | ",") {
            Ok(token)
        } else if token.eq_ignore_ascii_case("EMPTY") {
            Ok(" EMPTY")
        } else if let Some((name, numbers)) = type_of(token) {
            if !matches!(previous, "" | "(" | ",") {
                let next = self.line;
                let cause = format!("the geometry is still open where the next one starts, on line {next}");
                return Err(invalid(start, cause));
            }
            point.expected = numbers;
            Ok(name)
        } else if let Some(numbers) = tag_of(token).filter(|_| type_of(previous).is_some()) {
            point.expected = Some(numbers);
            Ok("")
        } else {
            Err(self.unexpected(token, "a number, a comma, a parenthesis or a polygon"))
        }
    }

    fn token(&mut self) -> Option<&'a str> {
        // Editors leave byte-order marks in joined files, and old ones end a file with Ctrl-Z.
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}');
        let is_sign = |c: char| matches!(c, '(' | ')' | ',' | ';' | '"');
        let text = self.rest.trim_start_matches(is_space);
        self.line += line_breaks(&self.rest[..self.rest.len() - text.len()]);
        let end = text.find(|c| is_space(c) || is_sign(c)).map_or(text.len(), |end| end.max(1));
        let token;
        (token, self.rest) = text.split_at(end);
        (end > 0).then_some(token)
    }

    fn unexpected(&self, token: &str, expected: &str) -> Error {
        let shown: String = token.chars().take(40).collect();
        invalid(self.line, format_args!("expected {expected}, but found {shown:?}"))
    }
}

/// The numbers of the current point.
#[derive(Default)]
struct Numbers {
    seen: usize,
    /// From the tag, or else from the first point. This keeps a lost comma from passing as Z and M.
    expected: Option<usize>,
    line: usize,
}

impl Numbers {
    fn add(&mut self, number: &str, line: usize, text: &mut Text) -> Result<(), Error> {
        (self.seen, self.line) = (self.seen + 1, line);
        if self.seen <= 2 {
            // A sign makes `NaN` and `inf` numbers, so that their polygon is refused alone.
            text.push(if number.starts_with(char::is_alphabetic) { " +" } else { " " })?;
            text.push(number)?;
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), Error> {
        let seen = std::mem::take(&mut self.seen);
        if seen == 0 {
            return Ok(());
        }
        let expected = *self.expected.get_or_insert(if (2..=4).contains(&seen) { seen } else { 2 });
        if seen == expected {
            return Ok(());
        }
        Err(invalid(self.line, format_args!("expected {expected} numbers in a point, but found {seen}")))
    }
}

/// The type's name, and the numbers in a point if a tag is joined to it.
fn type_of(token: &str) -> Option<(&'static str, Option<usize>)> {
    TYPES.into_iter().find_map(|name| match strip_prefix(token, name)? {
        "" => Some((name, None)),
        tag => Some((name, Some(tag_of(tag)?))),
    })
}

fn tag_of(token: &str) -> Option<usize> {
    TAGS.into_iter().find(|(tag, _)| tag.eq_ignore_ascii_case(token)).map(|(_, numbers)| numbers)
}

fn is_srid(token: &str) -> bool {
    strip_prefix(token, "SRID=").is_some_and(|number| number.parse::<i64>().is_ok())
}

fn strip_prefix<'a>(token: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, tail) = token.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(tail)
}

/// Lines end with LF, CRLF or CR.
pub(super) fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(ends_line).count()
}

pub(super) fn invalid(line: usize, cause: impl fmt::Display) -> Error {
    Error::InvalidWkt { line, cause: cause.to_string() }
}
