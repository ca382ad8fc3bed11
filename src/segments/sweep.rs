//! Do closed chains of segments wind once round a region, and never cross?
//!
//! This is the sweep of Shamos and Hoey ("Geometric Intersection Problems"), over every end by x and then y: the
//! first crossing is between segments that were neighbours before it.

use super::Segment;
use crate::kernel::Point;
use crate::support::{Fallible, Grow, NONE, OrderedIds, Watch, sort_by, sort_by_key};

/// What the sweep found at one point.
pub(crate) enum Visit {
    Sound,
    /// Above this segment, right of the point, the winding number is this, and neither 0 nor 1.
    WrongWinding(Segment, i32),
    /// These two cross at about this place, here or further on. The sweep cannot go on.
    Crossing([Segment; 2], Point),
}

#[derive(Default)]
pub(crate) struct SegmentSweep {
    /// The caller fills this. Where two overlap, the sweep holds only up to the first point with over two spokes.
    pub segments: Vec<Segment>,
    /// The point last visited.
    pub point: Point,
    /// Its spokes: the segments left and right of it, upward. One that passes through it is in both.
    pub before: Vec<u32>,
    pub after: Vec<u32>,
    /// The high ends still to come, the next one last.
    high_ends: Vec<Point>,
    started: usize,
    status: OrderedIds,
    /// For each segment in the status, the one above it and the winding number between them.
    above: Vec<(u32, i32)>,
    lowest: u32,
}

impl SegmentSweep {
    /// Orders the segments by their low ends, and upward from one point.
    pub fn start(&mut self, watch: &Watch) -> Fallible {
        sort_by(&mut self.segments, watch, |a, b| {
            a.low.sort_key().cmp(&b.low.sort_key()).then_with(|| a.compare_slopes(b))
        })?;
        self.high_ends.set_to(self.segments.iter().rev().map(|segment| segment.high))?;
        sort_by_key(&mut self.high_ends, watch, |point| !point.sort_key())?;
        self.high_ends.dedup();
        (self.started, self.lowest) = (0, NONE);
        self.above.refill(self.segments.len(), (NONE, 0))?;
        self.status.reset(self.segments.len())
    }

    /// Moves to the next point, if there is one.
    pub fn advance(&mut self, watch: &Watch) -> Fallible<Option<Visit>> {
        let (Some(&end), waiting) = (self.high_ends.last(), &self.segments[self.started..]) else {
            return Ok(None);
        };
        let point = waiting.first().map(|next| next.low).filter(|&low| low < end).unwrap_or(end);
        self.high_ends.pop_if(|end| *end == point);
        let first = self.started;
        self.started += waiting.iter().take_while(|segment| segment.low == point).count();
        self.point = point;
        self.before.clear();
        self.after.set_to(first as u32..self.started as u32)?;
        let visit = self.visit(point)?;
        watch.tick(2 * (self.before.len() + self.after.len()))?;
        Ok(Some(visit))
    }

    /// Sweeps to the first place where the chains cross or wind wrongly, or touch unless they may.
    pub fn find_fault(&mut self, may_touch: bool, watch: &Watch) -> Fallible<Option<Point>> {
        self.start(watch)?;
        while let Some(visit) = self.advance(watch)? {
            match visit {
                Visit::Sound if may_touch || self.before.len() + self.after.len() == 2 => {}
                Visit::Sound | Visit::WrongWinding(..) => return Ok(Some(self.point)),
                Visit::Crossing(_, place) => return Ok(Some(place)),
            }
        }
        Ok(None)
    }

    /// Replaces the segments that reach the point by those that leave it.
    fn visit(&mut self, point: Point) -> Fallible<Visit> {
        let below = self.status.last_where(|id| self.segments[id as usize].side(point) > 0.0);
        let (mut upper, mut through) = (*self.link_above(below), NONE);
        while let Some(segment) = self.segments.get(upper as usize).filter(|next| next.side(point) == 0.0) {
            self.before.try_push(upper)?;
            self.status.remove(upper);
            if segment.high != point {
                if let Some(crossing) = self.crossing(std::mem::replace(&mut through, upper), upper) {
                    return Ok(crossing);
                }
                let is_lower = |&other: &u32| self.segments[other as usize].compare_slopes(segment).is_lt();
                self.after.make_room(1)?;
                self.after.insert(self.after.partition_point(is_lower), upper);
            }
            upper = self.above[upper as usize].0;
        }
        let (mut lower, mut visit) = (below, Visit::Sound);
        let mut winding = self.above.get(below as usize).map_or(0, |&(_, winding)| winding);
        for index in 0..self.after.len() {
            let id = self.after[index];
            self.status.insert_after(lower, id)?;
            *self.link_above(lower) = id;
            winding += self.segments[id as usize].weight;
            (self.above[id as usize].1, lower) = (winding, id);
            if !(0..=1).contains(&winding) && matches!(visit, Visit::Sound) {
                visit = Visit::WrongWinding(self.segments[id as usize], winding);
            }
        }
        *self.link_above(lower) = upper;
        let crossing = self.crossing(lower, upper).or_else(|| self.crossing(below, *self.after.first()?));
        Ok(crossing.unwrap_or(visit))
    }

    #[inline]
    fn crossing(&self, one: u32, other: u32) -> Option<Visit> {
        let (a, b) = (self.segments.get(one as usize)?, self.segments.get(other as usize)?);
        let differ = |p: f64, q: f64| p.min(q) < 0.0 && p.max(q) > 0.0;
        let (start, end) = (b.side(a.low), b.side(a.high));
        (differ(start, end) && differ(a.side(b.low), a.side(b.high))).then(|| {
            let along = |from: f64, to: f64| from + start / (start - end) * (to - from);
            Visit::Crossing([*a, *b], Point::new(along(a.low.x, a.high.x), along(a.low.y, a.high.y)))
        })
    }

    /// Where the segment above `id` is noted; for `NONE`, the lowest one.
    fn link_above(&mut self, id: u32) -> &mut u32 {
        self.above.get_mut(id as usize).map_or(&mut self.lowest, |(above, _)| above)
    }
}
