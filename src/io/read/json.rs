//! A walk through JSON in one pass and without memory of its own, on the lexer of the `hifijson` crate.

use std::fmt;

use hifijson::num::Lex as _;
use hifijson::str::Lex as _;
use hifijson::token::Lex as _;
use hifijson::{Read as _, SliceLexer};

use super::encoding::{excerpt, line_breaks};
use crate::error::Error;
use crate::limits::NESTING;

/// A place in a text. Each call takes one whole value, and judges its syntax.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    text: &'a str,
    pub at: usize,
    depth: usize,
}

impl<'a> Json<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0 }
    }

    /// The first byte of the next token.
    pub fn peek(&mut self) -> Option<u8> {
        self.lex(SliceLexer::ws_peek)
    }

    /// Takes any value, and returns its text.
    pub fn value(&mut self) -> Result<&'a str, Error> {
        let (first, start) = (self.peek(), self.at);
        match first {
            Some(b'[') => self.items(|item| item.value().map(drop))?,
            Some(b'{') => self.members(|_, value| value.value().map(drop))?,
            Some(b'"') => {
                self.lex(|lexer| lexer.discarded().str_ignore()).map_err(|cause| self.invalid(cause))?
            }
            _ if self.lex(take_scalar) => {}
            _ => return Err(Self { at: start, ..*self }.expected("a value")),
        }
        Ok(&self.text[start..self.at])
    }

    /// Takes an array. `take` must take one value.
    pub fn items(&mut self, take: impl FnMut(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.sequence(*b"[]", take)
    }

    /// Takes an object. `take` gets each key as it is written, and must take its value.
    pub fn members(
        &mut self,
        mut take: impl FnMut(&'a str, &mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.sequence(*b"{}", |json| {
            let key = if json.peek() == Some(b'"') {
                json.value()?
            } else {
                Err(json.expected("a name in quotes"))?
            };
            if !json.take(b':') {
                return Err(json.expected("a colon"));
            }
            take(&key[1..key.len() - 1], json)
        })
    }

    pub fn expected(&self, what: impl fmt::Display) -> Error {
        match excerpt(&self.text[self.at..]).split(['\r', '\n']).next().filter(|found| !found.is_empty()) {
            Some(found) => self.invalid(format_args!("expected {what}, but found {found:?}")),
            None => self.invalid(format_args!("expected {what}, but the text ends")),
        }
    }

    pub fn invalid(&self, cause: impl fmt::Display) -> Error {
        // A broken escape can stop the lexer within a character.
        let end = (0..=self.at).rfind(|&end| self.text.is_char_boundary(end)).unwrap_or(0);
        let before = self.text[..end].trim_start_matches('\u{feff}');
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\r' | '\n')).count();
        Error::with_text(cause, |cause| Error::InvalidGeoJson {
            line: 1 + line_breaks(before),
            column,
            cause,
        })
    }

    /// The recursion through `take` is as deep as the limit on nesting.
    fn sequence(
        &mut self,
        [open, close]: [u8; 2],
        mut take: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !self.take(open) {
            return Err(self.expected(format_args!("'{}'", char::from(open))));
        }
        if self.depth == NESTING {
            let line = 1 + line_breaks(&self.text[..self.at]);
            return Err(Error::NestedTooDeep { line, byte: None, most: NESTING });
        }
        self.depth += 1;
        let mut is_first = true;
        while !self.take(close) {
            if !std::mem::take(&mut is_first) && !self.take(b',') {
                return Err(self.expected(format_args!("',' or '{}'", char::from(close))));
            }
            take(self)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn take(&mut self, sign: u8) -> bool {
        self.lex(|lexer| lexer.expect(SliceLexer::ws_peek, sign)).is_some()
    }

    fn lex<T>(&mut self, step: impl FnOnce(&mut SliceLexer<'a>) -> T) -> T {
        let mut lexer = SliceLexer::new(&self.text.as_bytes()[self.at..]);
        let result = step(&mut lexer);
        self.at = self.text.len() - lexer.as_slice().len();
        result
    }
}

/// JSON has no NaN and no infinity, but Python and GDAL write them.
fn take_scalar(lexer: &mut SliceLexer) -> bool {
    match lexer.as_slice() {
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => lexer.num_ignore().validate().is_ok(),
        [b'a'..=b'z', ..] => lexer.null_or_bool().is_some(),
        _ => ["NaN", "Infinity", "-Infinity"].iter().any(|word| lexer.strip_prefix(word.as_bytes())),
    }
}

/// A well-formed value without the white space between its tokens.
pub(super) struct Compact<'a>(pub &'a str);

impl fmt::Display for Compact<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut json = Json::new(self.0);
        while let Some(first) = json.peek() {
            let start = json.at;
            if b"[]{},:".contains(&first) {
                json.at += 1;
            } else {
                json.value().map_err(|_| fmt::Error)?;
            }
            f.write_str(&self.0[start..json.at])?;
        }
        Ok(())
    }
}
