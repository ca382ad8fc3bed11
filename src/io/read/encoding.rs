//! From the bytes of a file to its text and its lines.

use std::borrow::Cow;

use crate::io::Text;
use crate::support::Fallible;

/// A text as far as it can be decoded.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Why it ends before the file does.
    pub fault: Option<&'static str>,
}

/// Reads UTF-8, UTF-16 or UTF-32. A byte-order mark stays, and counts as white space later.
pub(super) fn decode(bytes: &[u8]) -> Fallible<Decoded<'_>> {
    // Each format starts with an ASCII character, so without a mark its zero bytes show the encoding.
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Ok(utf8(bytes)),
    }
}

fn utf8(bytes: &[u8]) -> Decoded<'_> {
    let valid = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let text = str::from_utf8(bytes).unwrap_or_else(|_| valid());
    let fault = (text.len() < bytes.len()).then_some("the text is not valid UTF-8; save it in that encoding");
    Decoded { text: text.into(), fault }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Fallible<Decoded<'static>> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    gather(characters, rest, "the text is not valid UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Fallible<Decoded<'static>> {
    let (units, rest) = bytes.as_chunks();
    gather(units.iter().copied().map(unit).map(char::from_u32), rest, "the text is not valid UTF-32")
}

fn gather(
    characters: impl Iterator<Item = Option<char>>,
    odd_bytes: &[u8],
    fault: &'static str,
) -> Fallible<Decoded<'static>> {
    let mut text = Text::default();
    for character in characters.chain(odd_bytes.iter().map(|_| None)) {
        let Some(character) = character else {
            return Ok(Decoded { text: text.0.into(), fault: Some(fault) });
        };
        text.push(character.encode_utf8(&mut [0; 4]))?;
    }
    Ok(Decoded { text: text.0.into(), fault: None })
}

/// Editors leave byte-order marks in joined files, and old ones end a file with Ctrl-Z.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{1a}')
}

/// Lines end with LF, CRLF or CR.
pub(super) fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    let lone_returns = text.match_indices('\r').filter(|&(at, _)| bytes.get(at + 1) != Some(&b'\n'));
    bytes.iter().filter(|&&byte| byte == b'\n').count() + lone_returns.count()
}

/// As much of a text as a message should quote.
pub(super) fn excerpt(text: &str) -> &str {
    text.char_indices().nth(40).map_or(text, |(end, _)| &text[..end])
}
