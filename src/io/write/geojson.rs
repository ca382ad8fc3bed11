//! One `FeatureCollection`, with a line a feature.

use super::pieces::{Numbers, Pieces};
use crate::error::Error;
use crate::io::Text;
use crate::support::Fallible;

pub(super) fn open(text: &mut Text, crs: Option<&str>) -> Fallible {
    text.push(r#"{"type":"FeatureCollection","#)?;
    if let Some(crs) = crs {
        write!(text, r#""crs":{crs},"#)?;
    }
    text.push(r#""features":["#)
}

pub(super) fn close(text: &mut Text) -> Fallible {
    text.push("\n]}\n")
}

/// What the pieces of one row share. The texts are JSON.
pub(super) struct Feature<'a> {
    pub id: Option<&'a str>,
    pub properties: Option<&'a str>,
    pub row: Option<usize>,
}

impl Feature<'_> {
    /// Writes a feature for each piece, or with `is_void` one that has no geometry.
    pub fn write(
        &self,
        text: &mut Text,
        pieces: &Pieces,
        is_first: bool,
        is_void: bool,
    ) -> Result<(), Error> {
        let head = self.head()?.0;
        let mut separator = if is_first { "" } else { "," };
        if is_void {
            write!(text, "{separator}\n{head}null}}")?;
        }
        for ring in pieces.rings() {
            write!(text, "{separator}\n{head}{{\"type\":\"Polygon\",\"coordinates\":")?;
            for (place, corner) in ring.enumerate() {
                write!(text, "{}[{}]", if place == 0 { "[[" } else { "," }, Numbers(corner, ","))?;
            }
            text.push("]]}}")?;
            separator = ",";
        }
        Ok(())
    }

    /// All up to the geometry.
    fn head(&self) -> Fallible<Text> {
        let mut head = Text::default();
        head.push(r#"{"type":"Feature","#)?;
        if let Some(id) = self.id {
            write!(head, r#""id":{id},"#)?;
        }
        let properties = self.properties.unwrap_or("{}");
        write!(head, r#""properties":{}"#, &properties[..properties.len() - 1])?;
        if let Some(row) = self.row {
            const KEY: &str = "\"source_row";
            let taken = properties.split(KEY).skip(1).filter_map(|rest| {
                let end = rest.trim_start_matches('_');
                end.starts_with("\":").then_some(rest.len() - end.len() + 1)
            });
            write!(head, "{}{KEY}", if properties == "{}" { "" } else { "," })?;
            (0..taken.max().unwrap_or(0)).try_for_each(|_| head.push("_"))?;
            write!(head, "\":{row}")?;
        }
        head.push(r#"},"geometry":"#).map(|()| head)
    }
}
