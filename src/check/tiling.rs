//! Do the edges of the pieces add up to the boundary?

use super::allowance::Allowance;
use super::fault::{Checked, Fault, Flaw, refuse};
use super::outlines::{Outlines, PointSet};
use super::{Shape, slivers};
use crate::kernel::{Point, edges_of, orient};
use crate::segments::{Segment, add_up};
use crate::support::{Fallible, Grow, Watch};

/// What remains of [`Outlines::edges`] once whole edges cancel. That is most of them, and it needs no predicate.
pub(super) fn without_twins(edges: &[Segment], watch: &Watch) -> Fallible<Vec<Segment>> {
    let mut unpaired = Vec::new();
    for twins in edges.chunk_by(Segment::has_same_ends) {
        watch.tick(1)?;
        let weight = twins.iter().map(|edge| edge.weight).sum();
        if weight != 0 {
            unpaired.try_push(Segment { weight, ..twins[0] })?;
        }
    }
    Ok(unpaired)
}

/// `unpaired` is the sum of the pieces' edges. Without an allowance it must match exactly.
pub(super) fn check(
    boundary: &[Segment],
    pieces: &Outlines,
    unpaired: &[Segment],
    allowance: Option<&Allowance>,
    shape: Shape,
    watch: &Watch,
) -> Checked {
    let (mut terms, mut excess) = (Vec::new(), Vec::new());
    terms.try_extend(unpaired.iter().copied().chain(boundary.iter().map(|edge| edge.reversed())))?;
    add_up(&mut terms, &mut excess, watch)?;
    let Some(first) = excess.first() else { return Ok(()) };
    let Some(allowance) = allowance else {
        return Err(diagnose(&Probe::beside(first.ends()), boundary, pieces, watch)?.into());
    };
    // The rounded end of a trapezoid's cut can be any corner, since it can land on a vertex.
    let is_rounded = |point| matches!(shape, Shape::Trapezoid | Shape::Figure) || allowance.is_blurred(point);
    if let Some([from, to]) = slivers::unexplained(&excess, boundary, allowance, is_rounded, watch)? {
        // Right beside the edge there may be a harmless sliver, so look further out first.
        let middle = Point::new(from.x.midpoint(to.x), from.y.midpoint(to.y));
        let clear_of = |from: Point, to: Point| {
            let origin = allowance.reach.moved(middle, Point::new(from.y - to.y, to.x - from.x));
            Probe { origin, towards: to, side: 1.0 }
        };
        let [right, left] = Probe::beside([from, to]);
        let probes = [clear_of(from, to), clear_of(to, from), left, right];
        return Err(diagnose(&probes, boundary, pieces, watch)?.into());
    }
    if allowance.is_coarse {
        return Ok(());
    }
    // Rounding does not let an added point stand in for a corner.
    let used = PointSet::new(&pieces.points, watch)?;
    for run in boundary.chunk_by(|a, b| a.high == b.low && a.weight == b.weight && a.is_in_line(b)) {
        watch.tick(run.len())?;
        let corners = [run[0].low, run[run.len() - 1].high];
        refuse(Flaw::MissingVertex, corners.into_iter().find(|&corner| !used.contains(corner)))?;
    }
    Ok(())
}

/// The place an infinitesimal step from `origin` towards another point, and a far smaller one to the side.
/// It lies on no edge.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    origin: Point,
    towards: Point,
    /// 1 for left, -1 for right.
    side: f64,
}

impl Probe {
    /// The right side, then the left.
    pub fn beside([origin, towards]: [Point; 2]) -> [Self; 2] {
        [-1.0, 1.0].map(|side| Self { origin, towards, side })
    }

    /// Whether the probe is inside the edges, by the parity of those that cross the ray ahead of it.
    fn is_inside(&self, edges: impl Iterator<Item = [Point; 2]>) -> bool {
        let is_beyond = |point| self.side * orient(self.origin, self.towards, point) > 0.0;
        let crosses = |&[from, to]: &[Point; 2]| match (is_beyond(from), is_beyond(to)) {
            (false, true) => self.side * orient(from, to, self.origin) > 0.0,
            (true, false) => self.side * orient(to, from, self.origin) > 0.0,
            _ => false,
        };
        edges.filter(crosses).count() % 2 == 1
    }

    /// The first two pieces that hold the probe.
    fn holders(&self, pieces: &Outlines, watch: &Watch) -> Fallible<[Option<usize>; 2]> {
        let mut holders = [None; 2];
        for (index, piece) in pieces.iter().enumerate() {
            watch.tick(piece.len())?;
            if let Some(free) = holders.iter_mut().find(|holder| holder.is_none()) {
                *free = self.is_inside(edges_of(piece)).then_some(index);
            }
        }
        Ok(holders)
    }
}

/// Names the fault at the first probe that is not covered as it should be.
pub(super) fn diagnose(
    probes: &[Probe],
    boundary: &[Segment],
    pieces: &Outlines,
    watch: &Watch,
) -> Fallible<Fault> {
    for probe in probes {
        let [piece, other_piece] = probe.holders(pieces, watch)?;
        let fault = Fault { flaw: Flaw::Overlap, piece, other_piece, point: probe.origin };
        match (probe.is_inside(boundary.iter().map(Segment::ends)), piece) {
            (true, None) => return Ok(Fault::at(Flaw::Gap, probe.origin)),
            (false, Some(_)) => return Ok(Fault { flaw: Flaw::Outside, other_piece: None, ..fault }),
            _ if other_piece.is_some() => return Ok(fault),
            _ => {}
        }
    }
    Ok(Fault::at(Flaw::Gap, probes[0].origin))
}
