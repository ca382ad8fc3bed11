//! Rectangles along any direction, under a tolerance.

use super::allowance::Allowance;
use super::cover;
use super::fault::{Checked, Fault};
use super::outlines::Outlines;
use crate::kernel::{Point, Scan, edges_of, ordered_bits};
use crate::segments::Segment;
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// A corner at which the piece is no rectangle along the scan, within the allowance.
pub(super) fn off_rectangle(piece: &[Point], scan: Scan, allowance: &Allowance) -> Option<Point> {
    let &[a, b, c, d] = piece else { return piece.last().copied() };
    let is_level = |[from, to]: [Point; 2], axis: usize| {
        (turned(from, scan).on(axis) - turned(to, scan).on(axis)).abs() <= 2.0 * allowance.reach.0
    };
    let fits = |axis: usize| edges_of(&[a, b, c, d]).zip(axis..).all(|(edge, axis)| is_level(edge, axis % 2));
    let slanted = edges_of(piece).find(|&edge| !is_level(edge, 0) && !is_level(edge, 1));
    (!fits(0) && !fits(1)).then(|| slanted.map_or(a, |[from, _]| from))
}

/// Turns the polygon and the rectangles, gives one value to coordinates that follow each other within the allowance,
/// and checks that cover exactly.
pub(super) fn check_cover(
    boundary: &[Segment],
    rectangles: &Outlines,
    scan: Scan,
    allowance: &Allowance,
    watch: &Watch,
) -> Checked {
    let points = || boundary.iter().map(|edge| edge.ends()[0]).chain(rectangles.points.iter().copied());
    let lines_along = |axis: usize| -> Fallible<Vec<f64>> {
        let (mut values, mut firsts) = (Vec::new(), Vec::new());
        values.try_extend(points().map(|point| turned(point, scan).on(axis)))?;
        sort_by_key(&mut values, watch, |&value| ordered_bits(value))?;
        firsts.try_extend(values.chunk_by(|a, b| b - a <= 2.0 * allowance.reach.0).map(|group| group[0]))?;
        Ok(firsts)
    };
    let lines = [lines_along(0)?, lines_along(1)?];
    let snap = |point: Point| {
        let first =
            |axis: usize| lines[axis].partition_point(|&line| line <= turned(point, scan).on(axis)) - 1;
        Point::new(lines[0][first(0)], lines[1][first(1)])
    };
    let mut edges = Vec::new();
    let ends = boundary.iter().map(|edge| edge.ends().map(snap));
    edges.try_extend(ends.filter(|[from, to]| from != to).map(|ends| Segment::new(ends, [0; 2])))?;
    let Err(halt) = cover::check(&edges, &rectangles.mapped(snap)?, watch) else { return Ok(()) };
    let (fault @ Fault { point: Point { x, y }, .. }, unit) = (halt.reason()?, scan.unit());
    Err(Fault { point: Point::new(unit.x * x - unit.y * y, unit.y * x + unit.x * y), ..fault }.into())
}

fn turned(Point { x, y }: Point, scan: Scan) -> Point {
    let unit = scan.unit();
    Point::new(unit.x * x + unit.y * y, unit.x * y - unit.y * x)
}
