//! The way for rings that are not simple: judge what remains of them, and part them where they touch.

use super::cancel::{NetEdges, Segment};
use super::{Boundary, Rings};
use crate::error::{Defect, Error, Location};
use crate::kernel::Point;
use crate::support::{Fallible, Grow, NONE, OrderedIds, Watch, release_if_large, sort_by, sort_by_key};

#[derive(Default)]
pub(crate) struct Normaliser {
    loaded: Boundary,
    net: NetEdges,
    stops: Vec<u32>,
    line: Line,
}

impl Normaliser {
    /// Turns loaded rings into a clean boundary, or says why they have none. `rings` serves the message.
    pub fn normalise(&mut self, boundary: &mut Boundary, rings: Rings, watch: &Watch) -> Result<(), Error> {
        self.net.sum(boundary, watch)?;
        let segments = &mut self.net.segments;
        if segments.is_empty() {
            let location = Location {
                point: rings.all_points().first().copied().unwrap_or_default(),
                ..Location::default()
            };
            return Err(Error::InvalidPolygon { defect: Defect::NoArea, location });
        }
        let key = |vertex| boundary.point(vertex).sort_key();
        sort_by(segments, watch, |e, f| {
            key(e.left).cmp(&key(f.left)).then_with(|| e.compare_slopes(f, boundary))
        })?;
        self.stops.reset(2 * segments.len())?;
        self.stops.extend(segments.iter().flat_map(|segment| [segment.left, segment.right]));
        sort_by_key(&mut self.stops, watch, |&vertex| (key(vertex), vertex))?;
        self.stops.dedup_by_key(|vertex| boundary.point(*vertex));

        self.line.reset(segments.len())?;
        Linker { boundary, rings, segments, line: &mut self.line, wrong_winding: None }
            .sweep(&self.stops, watch)?;
        self.trace_loops(boundary, watch)?;
        release_if_large(self, boundary.len());
        Ok(())
    }

    fn trace_loops(&mut self, boundary: &mut Boundary, watch: &Watch) -> Fallible {
        let Self { loaded, line: Line { wedges, .. }, stops, .. } = self;
        std::mem::swap(loaded, boundary);
        boundary.reset(wedges.len(), wedges.len() / 3)?;
        boundary.touches = wedges.len() > stops.len();
        for first in 0..wedges.len() as u32 {
            let mut at = first as usize;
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

/// One corner of the region. It becomes a vertex of the clean boundary.
struct Wedge {
    /// A loaded vertex at its point.
    vertex: u32,
    next: u32,
}

/// What the sweep knows of a segment that it is passing.
#[derive(Clone, Copy)]
struct Passing {
    above: u32,
    winding_above: i32,
    /// The wedge that it left last.
    wedge: u32,
}

/// The state of the sweep.
#[derive(Default)]
struct Line {
    passing: Vec<Passing>,
    status: OrderedIds,
    lowest: u32,
    /// The segments left and right of the current point, upward. One that passes through it is in both.
    before: Vec<u32>,
    after: Vec<u32>,
    wedges: Vec<Wedge>,
}

impl Line {
    fn reset(&mut self, segments: usize) -> Fallible {
        self.lowest = NONE;
        self.wedges.clear();
        self.passing.refill(segments, Passing { above: NONE, winding_above: 0, wedge: NONE })?;
        self.status.reset(segments)
    }
}

/// A sweep over every point by x and then y, in the manner of Shamos and Hoey.
struct Linker<'a> {
    boundary: &'a Boundary,
    rings: Rings<'a>,
    /// By their left ends, and upward from one point.
    segments: &'a [Segment],
    line: &'a mut Line,
    /// Held back, because a crossing further on explains it better.
    wrong_winding: Option<Error>,
}

impl Linker<'_> {
    /// `stops` has one vertex for each point.
    fn sweep(&mut self, stops: &[u32], watch: &Watch) -> Result<(), Error> {
        let boundary = self.boundary;
        let mut unstarted = 0;
        for &vertex in stops {
            let starts_here = |segment: &&Segment| boundary.point(segment.left) == boundary.point(vertex);
            let starting = self.segments[unstarted..].iter().take_while(starts_here).count();
            self.line.after.clear();
            self.line.after.try_extend(unstarted as u32..(unstarted + starting) as u32)?;
            unstarted += starting;
            self.visit(vertex)?;
            watch.tick(2 * (self.line.before.len() + self.line.after.len()))?;
        }
        self.wrong_winding.take().map_or(Ok(()), Err)
    }

    fn visit(&mut self, vertex: u32) -> Result<(), Error> {
        let below = self.line.status.last_where(|id| self.segment(id).side_of(vertex, self.boundary) > 0.0);
        let above = self.remove_segments_at(vertex, below)?;
        let mut lower = below;
        for index in 0..self.line.after.len() {
            let id = self.line.after[index];
            self.line.status.insert_after(lower, id)?;
            *self.link_above(lower) = id;
            let winding_below = self.line.passing.get(lower as usize).map_or(0, |lower| lower.winding_above);
            self.set_winding(id, winding_below + self.segment(id).weight);
            lower = id;
        }
        *self.link_above(lower) = above;
        self.refuse_crossing(lower, above)?;
        if let Some(&first) = self.line.after.first() {
            self.refuse_crossing(below, first)?;
        }
        if self.wrong_winding.is_none() {
            self.link_wedges(vertex)?;
        }
        Ok(())
    }

    /// Moves the segments that reach the point from the status to `before`. Returns the one above them.
    fn remove_segments_at(&mut self, vertex: u32, below: u32) -> Result<u32, Error> {
        self.line.before.clear();
        let (mut id, mut through) = (*self.link_above(below), NONE);
        while id != NONE && self.segment(id).side_of(vertex, self.boundary) == 0.0 {
            self.line.before.try_push(id)?;
            self.line.status.remove(id);
            let segment = self.segment(id);
            if self.boundary.point(segment.right) != self.boundary.point(vertex) {
                self.refuse_crossing(std::mem::replace(&mut through, id), id)?;
                let is_lower =
                    |&other: &u32| self.segment(other).compare_slopes(&segment, self.boundary).is_lt();
                let place = self.line.after.partition_point(is_lower);
                self.line.after.make_room(1)?;
                self.line.after.insert(place, id);
            }
            id = self.line.passing[id as usize].above;
        }
        Ok(id)
    }

    /// Counter-clockwise round the point, a wedge opens at an edge that leaves, and closes at the next edge.
    fn link_wedges(&mut self, vertex: u32) -> Fallible {
        let (after, count) = (self.line.after.len(), self.line.after.len() + self.line.before.len());
        let spoke = |index: usize| {
            if index < after { self.line.after[index] } else { self.line.before[count - 1 - index] }
        };
        let first_leaves = (self.segments[spoke(0) as usize].weight > 0) == (after > 0);
        let first_wedge = self.line.wedges.len();
        self.line.wedges.try_extend((0..count / 2).map(|_| Wedge { vertex, next: NONE }))?;
        // Downward, so that a segment that passes through is ended before it is begun anew.
        for index in (0..count).rev() {
            let (id, wedge) =
                (spoke(index) as usize, first_wedge + (index + usize::from(!first_leaves)) % count / 2);
            let earlier = std::mem::replace(&mut self.line.passing[id].wedge, wedge as u32);
            if index >= after && self.segments[id].weight > 0 {
                self.line.wedges[earlier as usize].next = wedge as u32;
            } else if index >= after {
                self.line.wedges[wedge].next = earlier;
            }
        }
        Ok(())
    }

    fn set_winding(&mut self, id: u32, winding: i32) {
        self.line.passing[id as usize].winding_above = winding;
        if !(0..=1).contains(&winding) && self.wrong_winding.is_none() {
            let defect = if winding < 0 { Defect::NegativeWinding } else { Defect::DoubleWinding };
            self.wrong_winding = Some(Error::InvalidPolygon { defect, location: self.locate(id) });
        }
    }

    fn refuse_crossing(&self, one: u32, other: u32) -> Result<(), Error> {
        if one == NONE || other == NONE {
            return Ok(());
        }
        let (e, f) = (self.segment(one), self.segment(other));
        let sides = |of: Segment, to: Segment| [of.left, of.right].map(|end| to.side_of(end, self.boundary));
        let straddles = |[a, b]: [f64; 2]| a.min(b) < 0.0 && a.max(b) > 0.0;
        if !straddles(sides(e, f)) || !straddles(sides(f, e)) {
            return Ok(());
        }
        let ([from, to], [a, b]) = (sides(e, f), [e.left, e.right].map(|end| self.boundary.point(end)));
        let share = from / (from - to);
        let point = Point::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y));
        let other = self.locate(other);
        let defect = Defect::Crossing { other_ring: other.ring, other_edge: other.edge };
        Err(Error::InvalidPolygon { defect, location: Location { point, ..self.locate(one) } })
    }

    fn locate(&self, id: u32) -> Location {
        let Segment { left, right, .. } = self.segment(id);
        self.rings.locate(self.boundary.point(left), self.boundary.point(right))
    }

    fn segment(&self, id: u32) -> Segment {
        self.segments[id as usize]
    }

    /// Where the segment above `id` is noted; for `NONE`, the lowest one.
    fn link_above(&mut self, id: u32) -> &mut u32 {
        self.line.passing.get_mut(id as usize).map_or(&mut self.line.lowest, |passing| &mut passing.above)
    }
}
