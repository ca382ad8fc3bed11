//! The scan line: which chains it crosses, and what happens to the gaps between them at each turn.
//!
//! Gaps alternate between the outside and the region, where they are the open cells. The turns of one scan
//! line that follow each other upward through touching gaps are passed as one group, so that no cell has
//! zero width. A boundary is simple when every gap keeps a positive height from its opening to its close.

use std::hint::black_box;

use super::chains::{Chain, Cursor, View};
use super::floors::Floors;
use super::turns::{Event, Turn};
use super::{Cell, NotSimple, Span, Swept, Wall};
use crate::support::{Halt, NONE, Watch};

/// With more events than this, the chains and their vertices have left the nearer caches.
const MOST_CACHED_EVENTS: usize = 1 << 16;
const WARMED_AT_ONCE: usize = 64;

/// A chain where it meets the scan line of a group.
#[derive(Clone, Copy)]
struct Bound {
    chain: u32,
    edge: Cursor,
}

/// With `PROVE`, anything but a simple boundary gives `NotSimple`.
pub(super) struct ScanLine<'a, const PROVE: bool> {
    pub view: View<'a>,
    pub turns: &'a [Turn],
    /// One for each turn, then `outer`.
    pub chains: &'a mut [Chain],
    /// The chain without edges that lies both below and above all others.
    pub outer: u32,
    pub floors: &'a mut Floors,
    /// Both have room for all that is pushed.
    pub cells: &'a mut Vec<Cell>,
    pub walls: &'a mut Vec<Wall>,
}

impl<const PROVE: bool> ScanLine<'_, PROVE> {
    pub fn pass_all(&mut self, mut events: &[Event], watch: &Watch) -> Swept {
        let mut unwarmed = if events.len() > MOST_CACHED_EVENTS { events } else { &[] };
        while !events.is_empty() {
            while unwarmed.len() >= events.len() {
                let batch;
                (batch, unwarmed) = unwarmed.split_at(unwarmed.len().min(WARMED_AT_ONCE));
                self.warm(batch);
            }
            events = self.pass_group(events, watch)?;
        }
        Ok(())
    }

    /// Reads what the coming events will need. These reads do not wait for each other, so their cache misses overlap.
    fn warm(&self, events: &[Event]) {
        let (view, turns) = (self.view, events.iter().map(|event| self.turns[event.turn as usize]));
        let at_vertex = |vertex: u32| {
            view.along(vertex).to_bits() as u32
                ^ view.across(vertex).to_bits() as u32
                ^ view.boundary.next(vertex)
        };
        let at_turn =
            |turn: Turn| at_vertex(turn.low) ^ self.chain(turn.lower).above ^ self.chain(turn.upper).cell;
        black_box(turns.clone().map(at_turn).fold(0, u32::wrapping_add));
        let around = |turn: Turn| {
            let (lower, upper) = (self.chain(turn.lower), self.chain(turn.upper));
            let below = self.chain(lower.below);
            let cell = self.cells.get(lower.cell as usize).map_or(0, |cell| cell.right);
            cell ^ self.chain(upper.above).below
                ^ at_vertex(below.gap[0].right)
                ^ at_vertex(upper.gap[1].right)
        };
        black_box(turns.filter(|turn| !turn.opens).map(around).fold(0, u32::wrapping_add));
    }

    /// Passes the group that begins with the first event, and returns the events after it.
    #[inline]
    fn pass_group<'e>(&mut self, mut events: &'e [Event], watch: &Watch) -> Swept<&'e [Event]> {
        let mut turn = self.turns[events[0].turn as usize];
        let inside = turn.is_reflex;
        let chain = if turn.opens { self.chain_below(turn) } else { self.chain(turn.lower).below };
        if self.chain(chain).is_floor != inside {
            return Err(Halt::For(NotSimple));
        }
        let mut left_cell = self.chain(chain).cell;
        let (mut lower, mut upper) = self.close_gap(chain, turn.low)?;
        let mut foot = self.meet(lower, turn.low, true)?;
        self.open_gap_above(lower, turn.low);
        loop {
            watch.tick(2)?;
            if inside {
                self.add_wall(left_cell, lower, [foot, turn.low], turn.low);
            }
            if turn.opens {
                lower = self.open_chains(turn, lower)?;
            } else {
                left_cell = self.chain(turn.upper).cell;
                upper = self.close_chains(turn, upper)?;
            }
            foot = turn.high;
            let passed = events[0];
            events = &events[1..];
            let Some(event) = events.first().filter(|event| event.along == passed.along) else { break };
            let next = self.turns[event.turn as usize];
            if self.view.across(next.low) <= self.view.across(turn.high) {
                if PROVE { return Err(Halt::For(NotSimple)) } else { break }
            }
            let is_in_gap =
                if next.opens { self.is_below(next.low, upper) } else { next.lower == upper.chain };
            if !is_in_gap || next.is_reflex != inside {
                break;
            }
            turn = next;
        }
        let head = self.meet(upper, turn.high, false)?;
        if inside {
            self.add_wall(left_cell, lower, [foot, head], foot);
        }
        self.cover_gap(lower, upper);
        Ok(events)
    }

    /// Adds the two chains of an opening turn above `lower`, and returns the upper one.
    #[inline]
    fn open_chains(&mut self, turn: Turn, lower: Bound) -> Swept<Bound> {
        let first = Bound { chain: turn.lower, edge: self.view.edge_from(turn.low, !turn.is_reflex) };
        let second = Bound { chain: turn.upper, edge: self.view.edge_from(turn.high, turn.is_reflex) };
        let (floor, floor_below) = match turn.is_reflex {
            true => (second, lower.chain),
            false if lower.chain == self.outer => (first, NONE),
            false => (first, self.chain(lower.chain).below),
        };
        self.floors.insert(self.view, floor.chain, floor.edge, floor_below)?;
        self.chain_mut(floor.chain).probe = floor.edge;
        self.cover_gap(lower, first);
        self.open_gap_above(first, turn.low);
        self.cover_gap(first, second);
        self.open_gap_above(second, turn.low);
        Ok(second)
    }

    /// Removes the two chains of a closing turn, of which `upper` must be the lower, and returns the one above.
    #[inline]
    fn close_chains(&mut self, turn: Turn, upper: Bound) -> Swept<Bound> {
        if upper.chain != turn.lower || self.chain(turn.lower).above != turn.upper {
            return Err(Halt::For(NotSimple));
        }
        self.close_gap(turn.lower, turn.low)?;
        self.floors.remove(if turn.is_reflex { turn.upper } else { turn.lower });
        Ok(self.close_gap(turn.upper, turn.low)?.1)
    }

    /// Walks the gap above `chain` to the scan line through `vertex`, and ends its cell there.
    #[inline]
    fn close_gap(&mut self, chain: u32, vertex: u32) -> Swept<(Bound, Bound)> {
        let Chain { is_floor, above, mut gap, cell, .. } = *self.chain(chain);
        let line = self.view.along(vertex);
        if PROVE && chain != self.outer && above != self.outer {
            gap = self.view.seek_apart(gap, is_floor, line)?;
        } else if PROVE || is_floor {
            if chain != self.outer {
                gap[0] = self.view.seek(gap[0], is_floor, line);
            }
            if above != self.outer {
                gap[1] = self.view.seek(gap[1], !is_floor, line);
            }
        }
        if is_floor {
            let cell = &mut self.cells[cell as usize];
            (cell.right, cell.floor.last, cell.roof.last) = (vertex, gap[0].right, gap[1].right);
            cell.right_walls = self.walls.len() as u32..self.walls.len() as u32;
        }
        Ok((Bound { chain, edge: gap[0] }, Bound { chain: above, edge: gap[1] }))
    }

    /// Begins a gap above `lower`, at the scan line through `vertex`.
    #[inline]
    fn open_gap_above(&mut self, lower: Bound, vertex: u32) {
        if self.chain(lower.chain).is_floor {
            self.chain_mut(lower.chain).cell = self.cells.len() as u32;
            let floor = Span { first: self.first_of_span(lower, vertex), last: NONE };
            let left_walls = self.walls.len() as u32..self.walls.len() as u32;
            self.cells.push(Cell { left: vertex, floor, left_walls, ..Cell::default() });
        }
    }

    /// Completes the gap that was begun above `lower`.
    #[inline]
    fn cover_gap(&mut self, lower: Bound, upper: Bound) {
        self.chain_mut(upper.chain).below = lower.chain;
        let chain = self.chain_mut(lower.chain);
        (chain.above, chain.gap) = (upper.chain, [lower.edge, upper.edge]);
        if chain.is_floor {
            let cell = chain.cell as usize;
            self.cells[cell].roof.first = self.first_of_span(upper, self.cells[cell].left);
        }
    }

    #[inline]
    fn add_wall(&mut self, left: u32, floor: Bound, [foot, head]: [u32; 2], at: u32) {
        let right = self.chain(floor.chain).cell;
        self.walls.push(Wall { left, right, foot, head, at });
        self.cells[left as usize].right_walls.end = self.walls.len() as u32;
        self.cells[right as usize].left_walls.end = self.walls.len() as u32;
    }

    /// The left end of the edge by which a chain leaves the scan line through `vertex`.
    #[inline]
    fn first_of_span(&self, bound: Bound, vertex: u32) -> u32 {
        if self.view.along(bound.edge.right) == self.view.along(vertex) {
            self.view.end_of_step(bound.edge.right, self.chain(bound.chain).is_floor)
        } else {
            bound.edge.left
        }
    }

    /// Where the scan line from `vertex` first meets a chain below or above it, as the end of a wall.
    #[inline]
    fn meet(&self, bound: Bound, vertex: u32, downward: bool) -> Swept<u32> {
        let (view, is_floor) = (self.view, self.chain(bound.chain).is_floor);
        if bound.chain == self.outer || !(PROVE || is_floor == downward) {
            return Ok(NONE);
        }
        let is_nearer = |a: f64, b: f64| if downward { a > b } else { a < b };
        let (end, is_apart) = if view.along(bound.edge.right) == view.along(vertex) {
            let (first, last) = (bound.edge.right, view.end_of_step(bound.edge.right, is_floor));
            let end = if is_nearer(view.across(last), view.across(first)) { last } else { first };
            (end, !PROVE || is_nearer(view.across(vertex), view.across(end)))
        } else {
            let end = if is_floor { bound.edge.left } else { bound.edge.right };
            (end, !PROVE || is_nearer(view.side(bound.edge, view.boundary.point(vertex)), 0.0))
        };
        if is_apart { Ok(end) } else { Err(Halt::For(NotSimple)) }
    }

    /// Only a proof, or a cell, keeps the edges of a gap up to date.
    #[inline]
    fn is_below(&self, vertex: u32, upper: Bound) -> bool {
        upper.chain == self.outer
            || (PROVE || !self.chain(upper.chain).is_floor)
                && self.view.side(upper.edge, self.view.boundary.point(vertex)) < 0.0
    }

    /// The chain right below an opening turn, if that lies on the side of the boundary where it should.
    #[inline]
    fn chain_below(&mut self, turn: Turn) -> u32 {
        match self.floors.below(self.view, self.chains, turn) {
            NONE => self.outer,
            floor if turn.is_reflex => floor,
            floor => self.chain(floor).above,
        }
    }

    #[inline]
    fn chain(&self, chain: u32) -> &Chain {
        &self.chains[chain as usize]
    }

    #[inline]
    fn chain_mut(&mut self, chain: u32) -> &mut Chain {
        &mut self.chains[chain as usize]
    }
}
