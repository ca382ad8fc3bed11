//! Which pieces meet, and along which segments.
//!
//! Edges are first split at the T-junctions that rounding has hidden. Most then have a twin with the same ends.
//! The rest are sorted by the line that they lie on, where overlaps are plain to see.

use crate::kernel::Point;
use crate::pieces::Junction;
use crate::segments::{Segment, sort_by_ends, sort_by_line};
use crate::support::{Fallible, Grow, NONE, Watch, sort_by, sort_by_key};

/// A stretch of one piece's edge, and what lies across it. A shared stretch is listed from both sides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The piece on the left of the stretch.
    pub piece: usize,
    /// The edge that leaves the piece's vertex of this index.
    pub edge: usize,
    /// The piece on the right of the stretch, or `None` on the polygon's boundary.
    pub neighbour: Option<usize>,
    /// Where the stretch begins.
    pub from: Point,
    /// Where it ends.
    pub to: Point,
}

/// Finished pieces, laid out as in [`crate::pieces::Pieces`].
#[derive(Clone, Copy)]
pub(crate) struct Tiling<'a> {
    /// The boundary's points, then the added ones.
    pub points: &'a [Point],
    pub corners: &'a [u32],
    pub ends: &'a [u32],
    pub junctions: &'a [Junction],
    /// The boundary's loops, when pieces may overlap: an edge that abuts nothing may then be buried.
    pub cover_loop_ends: Option<&'a [u32]>,
}

/// An edge, or its part between two hidden junctions.
#[derive(Clone, Copy)]
struct Stretch {
    from: u32,
    to: u32,
    /// `NONE` for the outside of the polygon.
    piece: u32,
    edge: u32,
}

/// Ordered by piece, then by edge, then along the edge.
pub(crate) fn adjacency(tiling: Tiling, watch: &Watch) -> Fallible<Vec<Contact>> {
    let stretches = tiling.stretches(watch)?;
    // Both ends are tagged with the stretch.
    let mut spans = Vec::new();
    spans.make_room(stretches.len())?;
    for (stretch, index) in stretches.iter().zip(0..) {
        watch.tick(1)?;
        spans.push(Segment::new(tiling.ends_of(stretch), [index; 2]));
    }
    let is_partition = tiling.cover_loop_ends.is_none();
    let mut twins = Vec::new();
    twins.refill(stretches.len(), NONE)?;
    if is_partition {
        pair_twins(&mut spans, &mut twins, watch)?;
    }
    let overlaps = overlaps(&mut spans, watch)?;

    let (mut contacts, mut overlaps) = (Vec::new(), overlaps.iter().peekable());
    contacts.make_room(stretches.len())?;
    for (stretch, index) in stretches.iter().zip(0..).take_while(|(stretch, _)| stretch.piece != NONE) {
        let mut add = |from: Point, to: Point, across: u32| {
            watch.tick(1)?;
            let neighbour = stretches.get(across as usize).map(|other| other.piece).filter(|&p| p != NONE);
            let (piece, edge) = (stretch.piece as usize, stretch.edge as usize);
            contacts.try_push(Contact { piece, edge, neighbour: neighbour.map(|p| p as usize), from, to })
        };
        let [mut reached, end] = tiling.ends_of(stretch);
        while let Some(&(part, across)) = overlaps.next_if(|(part, _)| part.tags[0] == index) {
            let [from, to] = part.ends();
            if is_partition && reached != from {
                add(reached, from, NONE)?;
            }
            add(from, to, across)?;
            reached = to;
        }
        if is_partition && reached != end {
            add(reached, end, twins[index as usize])?;
        }
    }
    Ok(contacts)
}

impl Tiling<'_> {
    fn ends_of(&self, stretch: &Stretch) -> [Point; 2] {
        [stretch.from, stretch.to].map(|corner| self.points[corner as usize])
    }

    /// Those of the pieces in order, then for a cover those of the outside.
    fn stretches(&self, watch: &Watch) -> Fallible<Vec<Stretch>> {
        let junctions = self.sorted_junctions(watch)?;
        let mut stretches = Vec::new();
        stretches.make_room(self.corners.len() + junctions.len())?;
        for (range, piece) in ranges(self.ends).zip(0..) {
            let corners = &self.corners[range.start as usize..range.end as usize];
            for (index, &start) in corners.iter().enumerate() {
                watch.tick(1)?;
                let edge = [start, corners[(index + 1) % corners.len()]];
                let later = &junctions[junctions.partition_point(|junction| junction.edge < edge)..];
                let stops = later.iter().take_while(|junction| junction.edge == edge);
                let mut from = start;
                for to in stops.map(|junction| junction.corner).chain([edge[1]]) {
                    if self.points[from as usize] != self.points[to as usize] {
                        stretches.try_push(Stretch { from, to, piece, edge: index as u32 })?;
                    }
                    from = to;
                }
            }
        }
        for ring in ranges(self.cover_loop_ends.unwrap_or_default()) {
            let next = |vertex| if vertex + 1 < ring.end { vertex + 1 } else { ring.start };
            let outside = |to| Stretch { from: next(to), to, piece: NONE, edge: 0 };
            stretches.try_extend(ring.clone().map(outside))?;
        }
        Ok(stretches)
    }

    /// By edge, and then along it.
    fn sorted_junctions(&self, watch: &Watch) -> Fallible<Vec<Junction>> {
        let progress = |junction: &Junction| {
            let [from, to] = junction.edge.map(|corner| self.points[corner as usize]);
            let (dx, dy, point) = (to.x - from.x, to.y - from.y, self.points[junction.corner as usize]);
            let (x, y) = (point.x * dx.signum(), point.y * dy.signum());
            if dx.abs() >= dy.abs() { Point::new(x, y) } else { Point::new(y, x) }.sort_key()
        };
        let mut junctions = Vec::try_copy(self.junctions)?;
        sort_by(&mut junctions, watch, |a, b| {
            a.edge.cmp(&b.edge).then_with(|| progress(a).cmp(&progress(b)))
        })?;
        Ok(junctions)
    }
}

fn ranges(ends: &[u32]) -> impl Iterator<Item = std::ops::Range<u32>> {
    ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end)..end))
}

/// Notes the stretches that match from end to end, and takes them out of `spans`.
fn pair_twins(spans: &mut Vec<Segment>, twins: &mut [u32], watch: &Watch) -> Fallible {
    sort_by_ends(spans, watch)?;
    for group in spans.chunk_by(Segment::has_same_ends) {
        watch.tick(1)?;
        if let [a, b] = group
            && a.weight != b.weight
        {
            (twins[a.tags[0] as usize], twins[b.tags[0] as usize]) = (b.tags[0], a.tags[0]);
        }
    }
    spans.retain(|span| twins[span.tags[0] as usize] == NONE);
    Ok(())
}

/// Each part of a stretch that an opposite one overlaps, with that other. Ordered by stretch, and along it.
fn overlaps(spans: &mut [Segment], watch: &Watch) -> Fallible<Vec<(Segment, u32)>> {
    sort_by_line(spans, watch)?;
    let mut found = Vec::new();
    let mut open: [Vec<Segment>; 2] = Default::default();
    for line in spans.chunk_by(Segment::is_in_line) {
        open.iter_mut().for_each(Vec::clear);
        for &span in line {
            let opposite = &mut open[usize::from(span.weight < 0)];
            watch.tick(1 + opposite.len())?;
            opposite.retain(|other| span.low < other.high);
            for &other in &*opposite {
                let (low, high) = (span.low, if span.high < other.high { span.high } else { other.high });
                found.try_push((Segment { low, high, ..span }, other.tags[0]))?;
                found.try_push((Segment { low, high, ..other }, span.tags[0]))?;
            }
            open[usize::from(span.weight > 0)].try_push(span)?;
        }
    }
    sort_by_key(&mut found, watch, |&(part, across)| {
        (part.tags[0], if part.weight > 0 { part.low.sort_key() } else { !part.high.sort_key() }, across)
    })?;
    Ok(found)
}
