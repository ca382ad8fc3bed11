//! The way for rings that are not simple: cancel keyhole cuts, spikes and seams, judge what remains, and part it
//! where it touches.

use super::{Boundary, Rings};
use crate::error::{Defect, Error, Location};
use crate::segments::{Segment, SegmentSweep, Visit, add_up};
use crate::support::{Fallible, Grow, NONE, Watch, release_if_large};

#[derive(Default)]
pub(crate) struct Normaliser {
    loaded: Boundary,
    /// Each end is tagged with its loaded vertex.
    edges: Vec<Segment>,
    sweep: SegmentSweep,
    wedges: Vec<Corner>,
    /// For each segment, the wedge that it left last.
    last_wedges: Vec<u32>,
}

/// One wedge of the region. It becomes a vertex of the clean boundary.
struct Corner {
    /// A loaded vertex at its point.
    vertex: u32,
    next: u32,
}

impl Normaliser {
    /// Turns loaded rings into a clean boundary, or says why they have none. `rings` serves the message.
    pub fn normalise(&mut self, boundary: &mut Boundary, rings: Rings, watch: &Watch) -> Result<(), Error> {
        let ends = (0..boundary.len() as u32).map(|from| [from, boundary.next(from)]);
        self.edges.set_to(ends.map(|ends| Segment::new(ends.map(|end| boundary.point(end)), ends)))?;
        add_up(&mut self.edges, &mut self.sweep.segments, watch)?;
        release_if_large(&mut self.edges, boundary.len());
        if self.sweep.segments.is_empty() {
            let point = rings.all_points().first().copied().unwrap_or_default();
            let location = Location { point, ..Location::default() };
            return Err(Error::InvalidPolygon { defect: Defect::NoArea, location });
        }
        let points = self.find_wedges(rings, watch)?;
        release_if_large(&mut self.sweep, boundary.len());
        self.trace_loops(boundary, watch)?;
        boundary.touches = self.wedges.len() > points;
        release_if_large(self, boundary.len());
        Ok(())
    }

    /// Returns the number of points that they stand at.
    fn find_wedges(&mut self, rings: Rings, watch: &Watch) -> Result<usize, Error> {
        let locate = |segment: Segment| rings.locate(segment.low, segment.high);
        self.wedges.clear();
        self.last_wedges.refill(self.sweep.segments.len(), NONE)?;
        self.sweep.start(watch)?;
        // A wrong winding is held back, because a crossing further on explains it better.
        let (mut points, mut wrong_winding) = (0, None);
        while let Some(visit) = self.sweep.advance(watch)? {
            points += 1;
            match visit {
                Visit::Crossing([one, other], point) => {
                    let Location { ring: other_ring, edge: other_edge, .. } = locate(other);
                    let defect = Defect::Crossing { other_ring, other_edge };
                    let location = Location { point, ..locate(one) };
                    return Err(Error::InvalidPolygon { defect, location });
                }
                _ if wrong_winding.is_some() => {}
                Visit::WrongWinding(segment, winding) => {
                    let defect = if winding < 0 { Defect::NegativeWinding } else { Defect::DoubleWinding };
                    wrong_winding = Some(Error::InvalidPolygon { defect, location: locate(segment) });
                }
                Visit::Sound => self.link_wedges()?,
            }
        }
        wrong_winding.map_or(Ok(points), Err)
    }

    /// Counter-clockwise round the point, a wedge opens at an edge that leaves, and closes at the next edge.
    fn link_wedges(&mut self) -> Fallible {
        let Self { sweep: SegmentSweep { segments, point, before, after, .. }, wedges, last_wedges, .. } =
            self;
        let (count, first_wedge, mut vertex) = (after.len() + before.len(), wedges.len(), NONE);
        let spoke = |index: usize| *after.get(index).unwrap_or_else(|| &before[count - 1 - index]) as usize;
        let first_leaves = (segments[spoke(0)].weight > 0) != after.is_empty();
        wedges.try_extend((0..count / 2).map(|_| Corner { vertex, next: NONE }))?;
        // Downward, so that a segment that passes through is ended before it is begun anew.
        for index in (0..count).rev() {
            let (segment, is_before) = (&segments[spoke(index)], index >= after.len());
            let wedge = first_wedge + (index + usize::from(!first_leaves)) % count / 2;
            let earlier = std::mem::replace(&mut last_wedges[spoke(index)], wedge as u32);
            if is_before && segment.weight > 0 {
                wedges[earlier as usize].next = wedge as u32;
            } else if is_before {
                wedges[wedge].next = earlier;
            }
            if *point == if is_before { segment.high } else { segment.low } {
                vertex = vertex.min(segment.tags[usize::from(is_before)]);
            }
        }
        wedges[first_wedge..].iter_mut().for_each(|wedge| wedge.vertex = vertex);
        Ok(())
    }

    fn trace_loops(&mut self, boundary: &mut Boundary, watch: &Watch) -> Fallible {
        let Self { loaded, wedges, .. } = self;
        std::mem::swap(loaded, boundary);
        boundary.reset(wedges.len(), wedges.len() / 3)?;
        for first in 0..wedges.len() {
            let mut at = first;
            while wedges[at].next != NONE {
                boundary.points.push(loaded.point(wedges[at].vertex));
                boundary.sources.push(loaded.sources[wedges[at].vertex as usize]);
                at = std::mem::replace(&mut wedges[at].next, NONE) as usize;
                watch.tick(1)?;
            }
            boundary.close_loop();
        }
        Ok(())
    }
}
