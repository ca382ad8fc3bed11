//! The edges that the sweep line crosses, and the crossings that lie ahead of it.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::kernel::{Crossing, Point, orient};
use crate::support::{Fallible, Grow, NONE, OrderedIds, Stop, Watch};

/// All the edges that overlap where the sweep line is. A thousand copies cross another edge once.
#[derive(Clone, Copy)]
pub(super) struct Bundle {
    /// The left and right end of the edge that reaches farthest, and its number. The bundle ends with it.
    pub line: [Point; 2],
    pub edge: u32,
    /// What the winding numbers of material and of cut-outs gain upward, and what they are above.
    pub weights: [i32; 2],
    pub windings: [i32; 2],
    /// If it lies on the outline, the vertex at which that edge of the outline began.
    pub start: u32,
    pub below: u32,
    pub above: u32,
    /// The last meeting noted for it and not yet taken: the other bundle and both edges. Neighbours that part and
    /// come together again are then noted once.
    noted: Option<(u32, [u32; 2])>,
    /// Whether it meets the bundle above at the crossing that is being taken.
    meets_above: bool,
}

/// Two neighbours that will cross, unless something comes between them first.
struct Meeting {
    crossing: Crossing,
    bundles: [u32; 2],
    edges: [u32; 2],
}

/// Bundles, upward. The first one is no edge: it lies below and above all others, and is outside the index.
#[derive(Default)]
pub(super) struct Status {
    bundles: Vec<Bundle>,
    spare: Vec<u32>,
    index: OrderedIds,
    meetings: BinaryHeap<Meeting>,
}

pub(super) const OUTER: u32 = 0;

impl Bundle {
    /// Positive when `point` lies above its line, negative below, zero on it.
    #[inline]
    pub fn side(&self, point: Point) -> f64 {
        orient(self.line[0], self.line[1], point)
    }
}

impl Status {
    pub fn reset(&mut self, edges: usize) -> Fallible {
        self.bundles.clear();
        self.spare.clear();
        self.meetings.clear();
        self.create([Point::default(); 2], NONE)?;
        self.index.reset(edges + 1)
    }

    /// A bundle without weight, which is not yet in the order.
    #[inline]
    pub fn create(&mut self, line: [Point; 2], edge: u32) -> Fallible<u32> {
        let bundle = Bundle {
            line,
            edge,
            weights: [0; 2],
            windings: [0; 2],
            start: NONE,
            below: OUTER,
            above: OUTER,
            noted: None,
            meets_above: false,
        };
        if let Some(id) = self.spare.pop() {
            self[id] = bundle;
            return Ok(id);
        }
        self.bundles.try_push(bundle)?;
        Ok(self.bundles.len() as u32 - 1)
    }

    /// Lets the number of a removed bundle be used again.
    #[inline]
    pub fn retire(&mut self, id: u32) -> Fallible {
        self[id].edge = NONE;
        self.spare.try_push(id)
    }

    /// The highest bundle that passes below `point`.
    #[inline]
    pub fn below(&self, point: Point) -> u32 {
        match self.index.last_where(|id| self[id].side(point) > 0.0) {
            NONE => OUTER,
            id => id,
        }
    }

    #[inline]
    pub fn insert_above(&mut self, below: u32, id: u32) -> Fallible {
        let above = std::mem::replace(&mut self[below].above, id);
        (self[id].below, self[id].above, self[above].below) = (below, above, id);
        self.index.insert_after(if below == OUTER { NONE } else { below }, id)
    }

    #[inline]
    pub fn remove(&mut self, id: u32) {
        let Bundle { below, above, .. } = self[id];
        (self[below].above, self[above].below) = (above, below);
        self.index.remove(id);
    }

    /// Notes where a bundle will cross the one above it. Where one ends on the other there is a vertex anyway.
    #[inline]
    pub fn look_ahead(&mut self, id: u32) -> Fallible {
        let bundles = [id, self[id].above];
        let [lower, upper] = bundles.map(|id| &self.bundles[id as usize]);
        let will_cross = || match lower.line[1] < upper.line[1] {
            true => upper.side(lower.line[1]) > 0.0,
            false => lower.side(upper.line[1]) < 0.0,
        };
        let edges = [lower.edge, upper.edge];
        if !bundles.contains(&OUTER) && will_cross() && lower.noted != Some((bundles[1], edges)) {
            let crossing = Crossing::of(lower.line, upper.line);
            self[id].noted = Some((bundles[1], edges));
            self.meetings.try_reserve(1).map_err(|_| Stop::OutOfMemory)?;
            self.meetings.push(Meeting { crossing, bundles, edges });
        }
        Ok(())
    }

    /// Takes the next crossing if it comes before `point`, and lists the bundles through it, upward.
    #[inline]
    pub fn crossing_before(
        &mut self,
        point: Point,
        through: &mut Vec<u32>,
        watch: &Watch,
    ) -> Fallible<Option<Crossing>> {
        let mut found: Option<(Crossing, u32)> = None;
        while let Some(next) = self.meetings.peek()
            && found.map_or_else(
                || next.crossing.precedes(point),
                |(crossing, _)| next.crossing.compare(&crossing).is_eq(),
            )
            && let Some(Meeting { crossing, bundles: bundles @ [lower, upper], edges }) = self.meetings.pop()
        {
            // Crossings within an ulp of each other are ordered by long sums.
            let is_close =
                self.meetings.peek().is_some_and(|next| next.crossing.floor().x == crossing.floor().x);
            watch.tick(if is_close { 256 } else { 8 })?;
            self[lower].noted.take_if(|noted| *noted == (upper, edges));
            if bundles.map(|id| self[id].edge) == edges && self[lower].above == upper {
                (self[lower].meets_above, found) = (true, Some((crossing, lower)));
            }
        }
        let Some((crossing, mut id)) = found else { return Ok(None) };
        while self[self[id].below].meets_above {
            id = self[id].below;
        }
        through.set_to([id])?;
        while std::mem::take(&mut self[id].meets_above) {
            id = self[id].above;
            through.try_push(id)?;
        }
        Ok(Some(crossing))
    }
}

impl std::ops::Index<u32> for Status {
    type Output = Bundle;

    #[inline]
    fn index(&self, id: u32) -> &Bundle {
        &self.bundles[id as usize]
    }
}

impl std::ops::IndexMut<u32> for Status {
    #[inline]
    fn index_mut(&mut self, id: u32) -> &mut Bundle {
        &mut self.bundles[id as usize]
    }
}

/// The earliest is the greatest.
impl Ord for Meeting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.crossing.compare(&self.crossing)
    }
}

impl PartialOrd for Meeting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Meeting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Meeting {}
