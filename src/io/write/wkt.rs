use std::ops::Range;

use super::pieces::{Numbers, Pieces};
use crate::api::Mesh;
use crate::error::Error;
use crate::io::Text;
use crate::support::Fallible;

impl Mesh {
    /// Some pieces as one `GEOMETRYCOLLECTION` on one line. Every number reads back bit for bit.
    ///
    /// # Errors
    /// Pieces out of range are an invalid argument.
    pub fn to_wkt(&self, pieces: Range<usize>) -> Result<String, Error> {
        let mut text = Text::default();
        write(&mut text, &Pieces::new(self, pieces)?)?;
        Ok(text.0)
    }
}

pub(super) fn write(text: &mut Text, pieces: &Pieces) -> Fallible {
    let tag = if pieces.has_z() { "Z " } else { "" };
    write!(text, "GEOMETRYCOLLECTION {tag}")?;
    for (piece, ring) in pieces.rings().enumerate() {
        write!(text, "{}POLYGON {tag}", if piece == 0 { "(" } else { ", " })?;
        for (place, corner) in ring.enumerate() {
            write!(text, "{}{}", if place == 0 { "((" } else { ", " }, Numbers(corner, " "))?;
        }
        text.push("))")?;
    }
    text.push(if pieces.len() == 0 { "EMPTY" } else { ")" })
}
