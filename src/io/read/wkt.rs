//! Well-known text, through the `wkt` crate.

use wkt::Wkt;

use super::encoding::{Decoded, line_breaks};
use super::gather::Gatherer;
use super::respell::{Geometries, Geometry, invalid};
use crate::error::Error;
use crate::io::{Features, Format};
use crate::kernel::Point;
use crate::support::Grow;

pub(super) fn read(decoded: &Decoded) -> Result<Features, Error> {
    if let Some(fault) = decoded.fault {
        return Err(invalid(1 + line_breaks(&decoded.text), fault));
    }
    let mut gatherer = Gatherer::new(Format::Wkt)?;
    add_all(&decoded.text, &mut gatherer, Gatherer::end_row)?;
    Ok(gatherer.all)
}

/// After each geometry, `then` is told the line on which it started.
pub(super) fn add_all(
    text: &str,
    gatherer: &mut Gatherer,
    then: impl Fn(&mut Gatherer, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut geometries, mut geometry) = (Geometries::new(text), Geometry::default());
    while geometries.next(&mut geometry, gatherer)? {
        if gatherer.row.refusal.is_none() {
            add(&parse(&geometry)?, &mut geometry.heights.iter(), gatherer)?;
        }
        then(gatherer, geometry.line)?;
    }
    Ok(())
}

fn parse(geometry: &Geometry) -> Result<Wkt, Error> {
    // The parser aborts when memory runs out, so first see that the most it can need is there:
    // lists that are being doubled, and a copy of the longest number.
    let most = 3 * size_of::<wkt::types::Coord>().saturating_mul(geometry.items) + 2 * geometry.text.0.len();
    std::hint::black_box(&mut Vec::<u8>::new()).make_room(most)?;
    geometry.text.0.parse().map_err(|cause: &str| {
        Error::with_text(cause, |mut cause| {
            cause.make_ascii_lowercase();
            Error::InvalidWkt { line: geometry.line, cause }
        })
    })
}

/// The recursion is as deep as the limit on nesting.
fn add(geometry: &Wkt, heights: &mut std::slice::Iter<f64>, gatherer: &mut Gatherer) -> Result<(), Error> {
    match geometry {
        Wkt::Polygon(polygon) => {
            for ring in polygon.rings() {
                for (point, &z) in ring.coords().iter().zip(&mut *heights) {
                    gatherer.add_point(Point::new(point.x, point.y), z)?;
                }
                gatherer.end_ring()?;
            }
            Ok(gatherer.end_polygon()?)
        }
        Wkt::GeometryCollection(parts) => {
            parts.geometries().iter().try_for_each(|part| add(part, heights, gatherer))
        }
        _ => Err(Error::Internal),
    }
}
