//! A table with a column of WKT or hexadecimal WKB, as GIS tools and databases export it, through `csv-core`.

use std::fmt::{self, Write};

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::encoding::{excerpt, is_space, line_breaks};
use super::gather::Gatherer;
use super::respell::{invalid, starts_geometry};
use super::{wkb, wkt};
use crate::error::Error;
use crate::io::{Features, Format, Text};
use crate::support::{Fallible, Grow};

/// `None` unless the text is such a table. The other columns become properties, as text.
pub(super) fn read(text: &str) -> Result<Option<Features>, Error> {
    let text = text.trim_start_matches('\u{feff}');
    let Some((column, format)) = find_column(text)? else { return Ok(None) };
    let (mut records, mut names, mut record) = (Records::new(text), Record::default(), Record::default());
    while records.next(&mut names)? && names.fields().all(is_blank) {}
    let width = names.ends.len();
    if names.fields().any(|field| format_of(field).is_some()) {
        (records, names) = (Records::new(text), Record::default());
    } else if column >= width || names.fields().any(|name| name.contains("((")) {
        // That is a title or a broken geometry, and no header.
        return Ok(None);
    }
    let (mut gatherer, mut properties) = (Gatherer::new(format)?, Text::default());
    while records.next(&mut record)? {
        // Spreadsheets leave rows of empty fields.
        if record.fields().all(is_blank) {
            continue;
        }
        if record.fields().skip(width).any(|field| !is_blank(field)) {
            let count = record.ends.len();
            gatherer.refuse(format_args!(
                "expected {width} fields, but found {count}; put the geometry in quotes"
            ))?;
        } else if let Some(cell) = record.fields().nth(column) {
            add_cell(cell.trim_matches(is_space), format, &mut gatherer)?;
        }
        properties.0.clear();
        for (index, field) in record.fields().enumerate().take(width).filter(|&(index, _)| index != column) {
            properties.push(if properties.0.is_empty() { "" } else { "," })?;
            match names.field(index).map(str::trim).filter(|name| !name.is_empty()) {
                Some(name) => write!(properties, "{}:{}", Quoted(name), Quoted(field))?,
                None => write!(properties, "\"field_{}\":{}", index + 1, Quoted(field))?,
            }
        }
        gatherer.row.properties = gatherer.label(format_args!("{{{}}}", properties.0))?;
        gatherer.end_row(record.line)?;
    }
    Ok(Some(gatherer.all))
}

/// The first record that has a geometry decides.
fn find_column(text: &str) -> Result<Option<(usize, Format)>, Error> {
    let (mut records, mut record) = (Records::new(text), Record::default());
    while records.next(&mut record)? {
        let mut found =
            record.fields().enumerate().filter_map(|(index, field)| Some((index, format_of(field)?)));
        match (found.next(), found.next()) {
            (None, _) => {}
            (one, None) => return Ok(one),
            (Some((one, _)), Some((other, _))) => {
                return Err(invalid(
                    record.line,
                    format_args!("columns {} and {} both hold geometries; export one", one + 1, other + 1),
                ));
            }
        }
    }
    Ok(None)
}

fn format_of(field: &str) -> Option<Format> {
    if starts_geometry(field) {
        Some(Format::Wkt)
    } else {
        wkb::is_hex(field.trim_matches(is_space)).then_some(Format::Wkb)
    }
}

fn is_blank(field: &str) -> bool {
    field.chars().all(is_space)
}

/// The table tells where the next row starts, so even broken syntax refuses only this one.
fn add_cell(cell: &str, format: Format, gatherer: &mut Gatherer) -> Result<(), Error> {
    let outcome = match cell {
        "" | "NULL" | "\\N" => Ok(()),
        _ if format == Format::Wkb => wkb::add_word(cell, 0, &mut Vec::new(), gatherer),
        _ => wkt::add_all(cell, gatherer, |_, _| Ok(())),
    };
    match outcome {
        Err(Error::InvalidWkt { cause, .. } | Error::InvalidWkb { cause, .. }) => {
            Ok(gatherer.refuse(format_args!("{cause}, in {:?}", excerpt(cell)))?)
        }
        Err(Error::NestedTooDeep { most, .. }) => {
            Ok(gatherer.refuse(format_args!("more than {most} levels of nesting"))?)
        }
        other => other,
    }
}

struct Records<'a> {
    reader: csv_core::Reader,
    rest: &'a str,
    line: usize,
}

#[derive(Default)]
struct Record {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    line: usize,
}

impl Record {
    fn field(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        // Only quotes and delimiters have left the text, so it is still UTF-8.
        str::from_utf8(&self.bytes[start..end]).ok()
    }

    fn fields(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).filter_map(|index| self.field(index))
    }
}

impl<'a> Records<'a> {
    /// The delimiter is the first of the usual ones that stands outside quotes in the first line.
    fn new(text: &'a str) -> Self {
        let first = text.split(['\r', '\n']).find(|line| !is_blank(line)).unwrap_or_default();
        let delimiter = first.split('"').step_by(2).flat_map(str::bytes).find(|byte| b",;\t|".contains(byte));
        Self {
            reader: ReaderBuilder::new().delimiter(delimiter.unwrap_or(b'\t')).build(),
            rest: text,
            line: 1,
        }
    }

    /// Returns false at the end of the text.
    fn next(&mut self, record: &mut Record) -> Fallible<bool> {
        self.advance(self.rest.len() - self.rest.trim_start_matches(['\r', '\n']).len());
        record.bytes.clear();
        record.ends.clear();
        record.line = self.line;
        let (mut taken, mut buffer) = (0, [0; 1024]);
        loop {
            let (outcome, read, written) =
                self.reader.read_field(&self.rest.as_bytes()[taken..], &mut buffer);
            taken += read;
            record.bytes.try_extend(buffer[..written].iter().copied())?;
            match outcome {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::End => return Ok(false),
                ReadFieldResult::Field { record_end } => {
                    record.ends.try_push(record.bytes.len())?;
                    if record_end {
                        // The line's end goes with the next record, so that CRLF is counted whole.
                        self.advance(self.rest[..taken].trim_end_matches(['\r', '\n']).len());
                        return Ok(true);
                    }
                }
            }
        }
    }

    fn advance(&mut self, bytes: usize) {
        self.line += line_breaks(&self.rest[..bytes]);
        self.rest = &self.rest[bytes..];
    }
}

/// A text as a string of JSON.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            ..' ' => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        })?;
        f.write_char('"')
    }
}
