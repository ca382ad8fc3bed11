//! GeoJSON: any number of geometries, features, collections of features and arrays of those.
//!
//! Broken JSON ends the reading. A row that is JSON but not GeoJSON is refused alone.

use super::encoding::{Decoded, excerpt, is_space, line_breaks};
use super::gather::{Gatherer, height};
use super::json::{Compact, Json};
use crate::error::Error;
use crate::io::features::{Features, Format, Label};
use crate::kernel::Point;

/// It starts each text of a sequence after RFC 8142.
pub(super) const RECORD_SEPARATOR: u8 = 0x1E;

/// Each type with the member that holds its content, and for a polygon how deep the points lie in that.
const TYPES: [(&str, &str, usize); 9] = [
    ("Feature", "geometry", 0),
    ("Polygon", "coordinates", 2),
    ("MultiPolygon", "coordinates", 3),
    ("GeometryCollection", "geometries", 0),
    ("FeatureCollection", "features", 0),
    ("Point", "coordinates", 0),
    ("MultiPoint", "coordinates", 0),
    ("LineString", "coordinates", 0),
    ("MultiLineString", "coordinates", 0),
];

/// Where an object stands.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    File,
    Row,
    Part,
}

pub(super) fn read(decoded: &Decoded) -> Result<Features, Error> {
    let text = &*decoded.text;
    let mut json = Json::new(text);
    if let Some(fault) = decoded.fault {
        json.at = text.len();
        return Err(json.invalid(fault));
    }
    let mut reader =
        Reader { gatherer: Gatherer::new(Format::GeoJson)?, text, counted: 0, line: 1, crs: None };
    loop {
        let is_padding = |c| is_space(c) || c == ',' || c == char::from(RECORD_SEPARATOR);
        json.at = text.len() - text[json.at..].trim_start_matches(is_padding).len();
        match json.peek() {
            None => return Ok(reader.gatherer.all),
            Some(b'[') => json.items(|item| reader.object(item, Level::File))?,
            Some(_) => reader.object(&mut json, Level::File)?,
        }
    }
}

struct Reader<'a> {
    gatherer: Gatherer,
    text: &'a str,
    /// A place in the text, and its line.
    counted: usize,
    line: usize,
    crs: Option<&'a str>,
}

/// The members of an object that matter.
#[derive(Default)]
struct Members<'a> {
    kind: Option<&'a str>,
    id: Option<&'a str>,
    properties: Option<&'a str>,
    /// The name of the member with the content.
    content: Option<&'a str>,
    /// Coordinates that came before their type.
    waiting: Option<Json<'a>>,
}

impl<'a> Reader<'a> {
    /// The recursion is as deep as the limit on nesting.
    fn object(&mut self, json: &mut Json<'a>, level: Level) -> Result<(), Error> {
        let is_object = json.peek() == Some(b'{');
        let start = *json;
        self.line += line_breaks(&self.text[std::mem::replace(&mut self.counted, start.at)..start.at]);
        let (line, mut members) = (self.line, Members::default());
        if is_object || level == Level::File {
            json.members(|key, value| self.member(key, value, level, &mut members))?;
            self.judge_type(&members, start, level)?;
        } else {
            let found = json.value()?;
            if found != "null" {
                self.mismatch("an object", found)?;
            }
        }
        if let Some(mut coordinates) = members.waiting {
            self.coordinates(&mut coordinates, members.kind)?;
        }
        if level == Level::Part || (level == Level::File && members.content == Some("features")) {
            return Ok(());
        }
        match members.properties {
            None | Some("null") => {}
            Some(object) if object.starts_with('{') => self.gatherer.row.properties = self.label(object)?,
            Some(other) => self.mismatch("properties in an object", other)?,
        }
        self.gatherer.row.id = members.id.map_or(Ok(None), |id| self.label(id))?;
        self.gatherer.end_row(line)
    }

    fn member(
        &mut self,
        key: &'a str,
        json: &mut Json<'a>,
        level: Level,
        members: &mut Members<'a>,
    ) -> Result<(), Error> {
        let is_content = matches!(key, "geometry" | "geometries" | "coordinates" | "features");
        let is_foreign = || type_of(members.kind).is_some_and(|(_, content, _)| content != key);
        match key {
            "type" => members.kind = Some(json.value()?),
            "id" => members.id = Some(json.value()?),
            "properties" => members.properties = Some(json.value()?),
            "crs" => self.crs(json)?,
            _ if !is_content || is_foreign() => drop(json.value()?),
            _ => {
                if let Some(first) = members.content.replace(key) {
                    return Err(json.invalid(format_args!("the object has both {first:?} and {key:?}")));
                }
                match key {
                    "features" if level == Level::File => json.items(|item| self.object(item, Level::Row))?,
                    "geometry" => self.object(json, Level::Part)?,
                    "geometries" => self.array(json, |reader, item| reader.object(item, Level::Part))?,
                    "coordinates" if members.kind.is_some() => self.coordinates(json, members.kind)?,
                    "coordinates" => {
                        members.waiting = Some(*json);
                        json.value()?;
                    }
                    _ => self.mismatch("one feature", json.value()?)?,
                }
            }
        }
        Ok(())
    }

    /// The outermost object decides whether this is GeoJSON at all.
    fn judge_type(&mut self, members: &Members, start: Json, level: Level) -> Result<(), Error> {
        let mut fail = |cause: std::fmt::Arguments| match level {
            Level::File => Err(start.invalid(cause)),
            _ => Ok(self.gatherer.refuse(cause)?),
        };
        match (members.kind, type_of(members.kind)) {
            (None, _) => fail(format_args!("the object has no \"type\"")),
            (Some(kind), None) => fail(format_args!("{} is no type of GeoJSON", brief(kind))),
            (_, Some((name, content, _))) if members.content != Some(content) => {
                fail(format_args!("the {name} has no {content:?}"))
            }
            _ => Ok(()),
        }
    }

    fn crs(&mut self, json: &mut Json<'a>) -> Result<(), Error> {
        let (start, crs) = (*json, json.value()?);
        let tokens = |text: &'a str| text.bytes().filter(|byte| !byte.is_ascii_whitespace());
        match self.crs {
            _ if crs == "null" => {}
            None => (self.crs, self.gatherer.all.crs) = (Some(crs), self.label(crs)?),
            Some(first) if tokens(first).eq(tokens(crs)) => {}
            Some(_) => return Err(start.invalid("this \"crs\" differs from an earlier one")),
        }
        Ok(())
    }

    fn coordinates(&mut self, json: &mut Json<'a>, kind: Option<&str>) -> Result<(), Error> {
        match type_of(kind) {
            Some((_, _, depth @ 1..)) => self.list(json, depth),
            _ => json.value().map(|_| self.gatherer.note_point_or_line()),
        }
    }

    /// Takes a ring at depth 1, a polygon at 2, and polygons at 3.
    fn list(&mut self, json: &mut Json<'a>, depth: usize) -> Result<(), Error> {
        if depth == 1 {
            self.array(json, Self::point)?;
            return self.gatherer.end_ring();
        }
        self.array(json, |reader, item| reader.list(item, depth - 1))?;
        if depth == 2 {
            self.gatherer.end_polygon()?;
        }
        Ok(())
    }

    fn point(&mut self, json: &mut Json<'a>) -> Result<(), Error> {
        let (mut xyz, mut count) = ([f64::NAN; 3], 0);
        self.array(json, |reader, item| {
            let digits = item.value()?;
            match (digits.parse(), count) {
                (Err(_), 0 | 1) => reader.mismatch("a number", digits)?,
                (Ok(value), 0 | 1) => {
                    reader.gatherer.judge_number(digits, value).map(|()| xyz[count] = value)?
                }
                (Ok(value), 2) => xyz[2] = height(digits, value),
                _ => {}
            }
            count += 1;
            Ok(())
        })?;
        if !(2..=4).contains(&count) {
            self.gatherer.refuse(format_args!("expected 2 to 4 numbers in a point, but found {count}"))?;
        }
        Ok(self.gatherer.add_point(Point::new(xyz[0], xyz[1]), xyz[2])?)
    }

    fn array(
        &mut self,
        json: &mut Json<'a>,
        mut take: impl FnMut(&mut Self, &mut Json<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match json.peek() {
            Some(b'[') => json.items(|item| take(self, item)),
            _ => self.mismatch("an array", json.value()?),
        }
    }

    fn mismatch(&mut self, expected: &str, found: &str) -> Result<(), Error> {
        Ok(self.gatherer.refuse(format_args!("expected {expected}, but found {}", brief(found)))?)
    }

    fn label(&mut self, value: &str) -> Result<Label, Error> {
        Ok(self.gatherer.label(Compact(value))?)
    }
}

/// `kind` is a value of JSON.
fn type_of(kind: Option<&str>) -> Option<(&'static str, &'static str, usize)> {
    let kind = kind?.strip_prefix('"')?.strip_suffix('"')?;
    TYPES.into_iter().find(|(name, ..)| name.eq_ignore_ascii_case(kind))
}

/// A value of JSON as a message names it.
fn brief(value: &str) -> &str {
    match value.as_bytes().first() {
        Some(b'[') => "an array",
        Some(b'{') => "an object",
        _ => excerpt(value),
    }
}
