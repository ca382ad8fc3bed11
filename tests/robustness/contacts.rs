//! Adjacency, against a comparison of every edge with every other.

use polycleave::{Contact, Point};

use crate::case::Rings;
use crate::oracle::{Verdict, require};

pub type Edge = [Point; 2];

pub fn judge(
    contacts: &[Contact],
    pieces: &Rings,
    outline: &[Edge],
    is_exact: bool,
    is_cover: bool,
    tolerance: f64,
) -> Verdict {
    let all_edges: Vec<_> = pieces
        .iter()
        .enumerate()
        .flat_map(|(piece, points)| edges(points).enumerate().map(move |(index, edge)| (piece, index, edge)))
        .collect();
    let shared: Vec<_> =
        contacts.iter().filter_map(|c| Some((c.piece, c.edge, c.neighbour?, [c.from, c.to]))).collect();
    for &(piece, _, neighbour, [from, to]) in &shared {
        let is_mirrored =
            shared.iter().any(|other| (other.0, other.2, other.3) == (neighbour, piece, [to, from]));
        require(is_mirrored, "a contact is listed from one side only")?;
    }
    let is_small_integer = |value: f64| value.fract() == 0.0 && value.abs() < 1e6;
    let is_on_grid =
        pieces.iter().flatten().all(|point| is_small_integer(point.x) && is_small_integer(point.y));
    if tolerance == 0.0 && (is_exact || is_on_grid) {
        let mut count = 0;
        for (&(piece, index, edge), &(neighbour, _, [to, from])) in pairs(&all_edges, &all_edges) {
            if let Some(part) = common_part(edge, [from, to]) {
                require(shared.contains(&(piece, index, neighbour, part)), "a contact is missing")?;
                count += 1;
            }
        }
        require(count == shared.len(), "a contact is false")?;
    }

    let slack = slack(outline, tolerance);
    let mut rest = contacts;
    for &(piece, index, edge) in &all_edges {
        let count = rest.iter().take_while(|contact| (contact.piece, contact.edge) == (piece, index)).count();
        let own = rest.split_off(..count).unwrap_or_default();
        let reached =
            own.iter().try_fold(edge[0], |reached, contact| (contact.from == reached).then_some(contact.to));
        require(is_cover || reached == Some(edge[1]), "the contacts of an edge do not run from end to end")?;
        require(own.iter().all(|contact| distance(edge, contact.to) <= slack), "a contact is off its edge")?;
    }
    require(rest.is_empty(), "the contacts are out of order")
}

/// The contacts without a neighbour must be as long as the boundary, or in a cover as the edges along it.
pub fn judge_boundary(
    contacts: &[Contact],
    pieces: &Rings,
    outline: &[Edge],
    is_cover: bool,
    tolerance: f64,
) -> Verdict {
    let outer: Vec<_> = contacts.iter().filter(|c| c.neighbour.is_none()).map(|c| [c.from, c.to]).collect();
    let expected: f64 = if is_cover {
        let all_edges: Vec<_> = pieces.iter().flat_map(|piece| edges(piece)).collect();
        pairs(&all_edges, outline).filter_map(|(&own, &edge)| common_part(own, edge)).map(length).sum()
    } else {
        outline.iter().copied().map(length).sum()
    };
    let excess = outer.iter().copied().map(length).sum::<f64>() - expected;
    let slack = slack(outline, tolerance) * contacts.len().max(outline.len()) as f64;
    require(excess.abs() <= slack, "the contacts with the outside are not the boundary")
}

/// How far rounding and a tolerance can take a point from an edge.
fn slack(outline: &[Edge], tolerance: f64) -> f64 {
    if tolerance > 0.0 { 2.0 * tolerance + 64.0 * ulp(outline) } else { 16.0 * ulp(outline) }
}

/// The edges of a triangulation that have no twin.
pub fn outline(triangles: &Rings) -> Vec<Edge> {
    let all: Vec<_> = triangles.iter().flat_map(|triangle| edges(triangle)).collect();
    all.iter().copied().filter(|&[from, to]| !all.contains(&[to, from])).collect()
}

pub fn edges(ring: &[Point]) -> impl Iterator<Item = Edge> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Exactly positive when `point` is left of the edge.
pub fn turn([from, to]: Edge, point: Point) -> f64 {
    let [a, b, c] = [from, to, point].map(|Point { x, y }| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// About the spacing of doubles at the largest coordinate.
pub fn ulp(outline: &[Edge]) -> f64 {
    f64::EPSILON * outline.iter().fold(0.0, |most, [point, _]| point.x.abs().max(point.y.abs()).max(most))
}

pub fn distance([from, to]: Edge, point: Point) -> f64 {
    let is_past = |a: Point, b: Point| (point.x - b.x) * (b.x - a.x) + (point.y - b.y) * (b.y - a.y) >= 0.0;
    if is_past(from, to) || is_past(to, from) {
        return length([from, point]).min(length([to, point]));
    }
    turn([from, to], point).abs() / length([from, to])
}

fn length([from, to]: Edge) -> f64 {
    (to.x - from.x).hypot(to.y - from.y)
}

/// Where two edges of the same heading overlap.
fn common_part(edge: Edge, other: Edge) -> Option<Edge> {
    let precedes = |a: Point, b: Point| if edge[0] < edge[1] { a < b } else { b < a };
    let from = if precedes(edge[0], other[0]) { other[0] } else { edge[0] };
    let to = if precedes(edge[1], other[1]) { edge[1] } else { other[1] };
    (precedes(from, to) && other.iter().all(|&point| turn(edge, point) == 0.0)).then_some([from, to])
}

fn pairs<'a, A, B>(first: &'a [A], second: &'a [B]) -> impl Iterator<Item = (&'a A, &'a B)> {
    first.iter().flat_map(move |a| second.iter().map(move |b| (a, b)))
}
