//! Does this list of pieces partition this polygon into this shape?
//!
//! A simple counter-clockwise piece winds once round its inside. So when the edges of such pieces add up
//! to the boundary of a valid polygon, each of its points is in one piece and no other point is in any.
//! The checker proves these three things, and shares only `kernel` and `segments` with the solvers.

mod allowance;
mod blurred;
mod cover;
mod fault;
mod mesh;
mod outlines;
mod piece;
mod slivers;
#[cfg(test)]
mod tests;
mod tiling;

use allowance::Allowance;
use fault::Checked;
pub use fault::{Fault, Flaw};
use outlines::Outlines;
use piece::Inspector;

use crate::kernel::{Lattice, Point, Scan, area_sign, edges_of};
use crate::segments::{Segment, SegmentSweep, add_up};
use crate::support::{Fallible, Grow, Halt, Watch};

/// The kind of piece that a partition consists of. The values are those of the C ABI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Shape {
    /// Triangles on every boundary vertex, without T-junctions.
    Triangle = 1,
    /// The same, and constrained Delaunay.
    Delaunay = 2,
    /// Two sides on scan lines, one of which may be a point.
    Trapezoid = 3,
    /// Every scan line meets the piece in one segment, one point or not at all.
    Monotone = 4,
    /// Axis-parallel rectangles.
    Rectangle = 5,
    /// No reflex corner.
    Convex = 6,
    /// Axis-parallel rectangles that may overlap.
    RectangleCover = 7,
    /// At most four corners, all on two lines that are parallel to one axis.
    Figure = 8,
}

impl Shape {
    /// Every shape, in the order of their values.
    pub const ALL: &[Self] = &[
        Self::Triangle,
        Self::Delaunay,
        Self::Trapezoid,
        Self::Monotone,
        Self::Rectangle,
        Self::Convex,
        Self::RectangleCover,
        Self::Figure,
    ];
}

/// What the pieces are said to be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub shape: Shape,
    /// Read for monotone pieces and trapezoids.
    pub scan: Scan,
    pub may_add_points: bool,
}

/// What the solver's options excuse besides.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leeway {
    pub tolerance: f64,
    /// The step, or 0 for none.
    pub grid: f64,
    pub may_drop_straight: bool,
    /// The direction as it was given. The search over directions can find, and report, one that a solver would take
    /// for an axis or a diagonal, so pieces may follow either.
    pub other_scan: Option<Scan>,
}

/// The first fault found, or `None` when `pieces` partition the polygon as claimed.
///
/// Rings, with the shell first, and pieces come in either orientation, closed or not.
pub(crate) fn find_fault(
    rings: impl IntoIterator<Item: AsRef<[Point]>>,
    pieces: impl IntoIterator<Item: AsRef<[Point]>>,
    claim: Claim,
    leeway: Leeway,
    watch: &Watch,
) -> Fallible<Option<Fault>> {
    let (rings, mut pieces) = (Outlines::read(rings, watch)?, Outlines::read(pieces, watch)?);
    let mut judge_along = |scan| {
        judge(&rings, &mut pieces, Claim { scan, ..claim }, leeway, watch).err().map(Halt::reason).transpose()
    };
    match (judge_along(claim.scan)?, leeway.other_scan.filter(|&other| other != claim.scan)) {
        (Some(Fault { flaw: Flaw::WrongShape, .. }), Some(other)) => judge_along(other),
        (verdict, _) => Ok(verdict),
    }
}

/// [`find_fault`] without leeway.
#[cfg(test)]
pub(crate) fn check(
    rings: impl IntoIterator<Item: AsRef<[Point]>>,
    pieces: impl IntoIterator<Item: AsRef<[Point]>>,
    claim: Claim,
    watch: &Watch,
) -> Fallible<Option<Fault>> {
    find_fault(rings, pieces, claim, Leeway::default(), watch)
}

/// Panics unless `pieces` pass [`check`], and are counter-clockwise and open as the solvers promise.
#[cfg(test)]
#[track_caller]
pub(crate) fn assert_partition(rings: &[Vec<Point>], pieces: &[Vec<Point>], claim: Claim) {
    if let Some(fault) = check(rings, pieces, claim, &Watch::unattended()).unwrap() {
        panic!("{fault}\n{claim:?}\nrings: {rings:?}\npieces: {pieces:?}");
    }
    for piece in pieces {
        let is_plain = edges_of(piece).all(|[from, to]| from != to) && !piece::is_clockwise(piece);
        assert!(is_plain, "{piece:?} is clockwise or repeats a vertex\nrings: {rings:?}");
    }
}

fn judge(rings: &Outlines, pieces: &mut Outlines, claim: Claim, leeway: Leeway, watch: &Watch) -> Checked {
    let boundary = boundary_of(rings, watch)?;
    let step = if matches!(claim.shape, Shape::Trapezoid | Shape::Figure) { leeway.grid } else { 0.0 };
    let allowance = Allowance::new(rings, &boundary, [leeway.tolerance, step], watch)?;
    if leeway.grid > 0.0 {
        let lattice = Lattice([leeway.grid; 2]);
        fault::refuse(Flaw::AddedPoint, pieces.points.iter().copied().find(|&point| !lattice.holds(point)))?;
    }
    let mut inspector = Inspector::new(claim, &allowance, watch);
    for index in 0..pieces.len() {
        if let Err(halt) = inspector.inspect(pieces.get_mut(index)) {
            return Err(Fault { piece: Some(index), ..halt.reason()? }.into());
        }
    }
    if claim.shape == Shape::RectangleCover {
        return if allowance.has_tolerance {
            blurred::check_cover(&boundary, pieces, claim.scan, &allowance, watch)
        } else {
            cover::check(&boundary, pieces, watch)
        };
    }
    let edges = pieces.edges(watch)?;
    let mut unpaired = tiling::without_twins(&edges, watch)?;
    let is_rounded = allowance.has_tolerance || claim.may_add_points && claim.shape != Shape::Rectangle;
    tiling::check(&boundary, pieces, &unpaired, is_rounded.then_some(&allowance), claim.shape, watch)?;
    if matches!(claim.shape, Shape::Triangle | Shape::Delaunay) {
        if !leeway.may_drop_straight && !allowance.has_tolerance {
            mesh::check_vertices_used(&boundary, pieces, watch)?;
        }
        mesh::check_conforming(&mut unpaired, watch)?;
    }
    if claim.shape == Shape::Delaunay {
        mesh::check_delaunay(pieces, &edges, &allowance, watch)?;
    }
    Ok(())
}

/// The edges of a valid polygon that do not cancel, ordered by line.
fn boundary_of(rings: &Outlines, watch: &Watch) -> Checked<Vec<Segment>> {
    let invalid = |point| Halt::For(Fault::at(Flaw::InvalidPolygon, point));
    if let Some(&point) = rings.points.iter().find(|point| !point.is_in_range()) {
        return Err(invalid(point));
    }
    let mut edges = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        watch.tick(ring.len())?;
        let is_backwards = area_sign(ring).is_lt() == (index == 0);
        let forwards = edges_of(ring).filter(|[from, to]| from != to).map(|ends| Segment::new(ends, [0; 2]));
        edges.try_extend(forwards.map(|edge| if is_backwards { edge.reversed() } else { edge }))?;
    }
    let (mut boundary, mut sweep) = (Vec::new(), SegmentSweep::default());
    add_up(&mut edges, &mut boundary, watch)?;
    if boundary.is_empty() {
        return Err(invalid(rings.points.first().copied().unwrap_or_default()));
    }
    sweep.segments = Vec::try_copy(&boundary)?;
    sweep.find_fault(true, watch)?.map_or(Ok(boundary), |point| Err(invalid(point)))
}
