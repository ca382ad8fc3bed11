//! What triangles that tile a polygon must meet besides.

use robust::Coord;

use super::allowance::Allowance;
use super::fault::{Checked, Fault, Flaw, refuse};
use super::outlines::{Outlines, PointSet};
use crate::kernel::Point;
use crate::segments::{Segment, sort_by_line};
use crate::support::Watch;

pub(super) fn check_vertices_used(boundary: &[Segment], triangles: &Outlines, watch: &Watch) -> Checked {
    let used = PointSet::new(&triangles.points, watch)?;
    for edge in boundary {
        watch.tick(1)?;
        refuse(Flaw::MissingVertex, Some(edge.ends()[0]).filter(|&vertex| !used.contains(vertex)))?;
    }
    Ok(())
}

/// Triangles meet along whole edges.
pub(super) fn check_conforming(unpaired: &mut [Segment], watch: &Watch) -> Checked {
    sort_by_line(unpaired, watch)?;
    for pair in unpaired.windows(2) {
        watch.tick(1)?;
        let (first, second) = (&pair[0], &pair[1]);
        if second.low < first.high && first.is_in_line(second) {
            let nearer_end = if first.high < second.high { first.high } else { second.high };
            let point = if first.low < second.low { second.low } else { nearer_end };
            return Err(Fault::between(Flaw::TJunction, [first.tags[0], second.tags[0]], point).into());
        }
    }
    Ok(())
}

/// `edges` has each shared edge beside its twin.
pub(super) fn check_delaunay(
    triangles: &Outlines,
    edges: &[Segment],
    allowance: &Allowance,
    watch: &Watch,
) -> Checked {
    for twins in edges.chunk_by(Segment::has_same_ends) {
        watch.tick(1)?;
        let [edge, twin] = twins else { continue };
        let &[a, b, c] = triangles.get(edge.tags[0] as usize) else { continue };
        for &vertex in triangles.get(twin.tags[0] as usize) {
            let excused = allowance.in_circle([a, b, c, vertex]);
            let [a, b, c, d] = [a, b, c, vertex].map(|Point { x, y }| Coord { x, y });
            if vertex != edge.low && vertex != edge.high && robust::incircle(a, b, c, d) > excused {
                return Err(Fault::between(Flaw::NotDelaunay, [edge.tags[0], twin.tags[0]], vertex).into());
            }
        }
    }
    Ok(())
}
