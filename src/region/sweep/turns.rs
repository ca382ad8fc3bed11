//! The places where the boundary turns back along the scan. Only they need sorting.

use std::ops::Range;

use super::{Map, NotSimple, Sweep, Swept};
use crate::kernel::ordered_bits;
use crate::region::Boundary;
use crate::support::{Fallible, Grow, Halt, Watch, sort_by};

/// A vertex, or a run of edges on one scan line, at which two chains begin or end.
///
/// Chain `k` follows the boundary from turn `k` to the next turn.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// The ends of the run, or twice the vertex.
    pub low: u32,
    pub high: u32,
    /// The chains that meet `low` and `high`.
    pub lower: u32,
    pub upper: u32,
    /// Whether the chains lie to the right.
    pub opens: bool,
    /// Whether the region lies around the turn, and not between its chains.
    pub is_reflex: bool,
}

/// A turn, under the key that orders it.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub along: u64,
    pub across: u64,
    pub turn: u32,
}

impl Sweep {
    /// Fills `map.along` with numbers that order the vertices exactly.
    pub(super) fn measure_along(&mut self, boundary: &Boundary, map: &mut Map, watch: &Watch) -> Fallible {
        let (order, scan) = (&mut self.order, map.scan);
        map.along.set_to(boundary.points.iter().map(|&point| scan.along(point)))?;
        if scan.is_along_axis()
            || (scan.has_exact_direction() && boundary.points.iter().all(|&point| scan.is_exact_at(point)))
        {
            return Ok(());
        }
        // Rounded values could tie or swap, so ranks take their place.
        let compare = |a: &u32, b: &u32| scan.compare(boundary.point(*a), boundary.point(*b));
        order.set_to(0..boundary.len() as u32)?;
        sort_by(order, watch, compare)?;
        for (rank, line) in order.chunk_by(|a, b| compare(a, b).is_eq()).enumerate() {
            line.iter().for_each(|&vertex| map.along[vertex as usize] = rank as f64);
            watch.tick(1)?;
        }
        Ok(())
    }

    /// Finds the turns of every loop, in the order of the boundary.
    pub(super) fn find_turns(&mut self, boundary: &Boundary, map: &Map, watch: &Watch) -> Swept {
        let Self { runs, turns, .. } = self;
        turns.clear();
        if runs.len() <= boundary.len() {
            runs.refill(boundary.len() + 1, [0; 2])?;
        }
        for vertices in boundary.loops() {
            watch.tick(1 + vertices.len() / 8)?;
            let count = find_runs(boundary, map, vertices, runs)?;
            turns.make_room(count)?;
            let first = turns.len() as u32;
            let mut arriving = first + count as u32 - 1;
            for (leaving, &[enter, leave]) in (first..).zip(&runs[..count]) {
                let opens = map.along(boundary.next(leave)) > map.along(leave);
                let enters_low = if enter == leave {
                    let turn = boundary.turn(enter);
                    if turn == 0.0 {
                        return Err(Halt::For(NotSimple));
                    }
                    (turn < 0.0) == opens
                } else {
                    map.scan.across(boundary.point(enter)) < map.scan.across(boundary.point(leave))
                };
                let ((low, lower), (high, upper)) = if enters_low {
                    ((enter, arriving), (leave, leaving))
                } else {
                    ((leave, leaving), (enter, arriving))
                };
                turns.push(Turn { low, high, lower, upper, opens, is_reflex: enters_low == opens });
                arriving = leaving;
            }
        }
        Ok(())
    }

    /// Sorts the turns along the scan, and upward within a scan line.
    ///
    /// Where the boundary touches itself, parts of the region end first and begin last within a scan line,
    /// as they would if the region shrank a little.
    pub(super) fn sort_turns(&mut self, boundary: &Boundary, map: &Map, watch: &Watch) -> Fallible {
        let Self { turns, events, .. } = self;
        events.set_to((0..turns.len() as u32).zip(&*turns).map(|(index, turn)| Event {
            along: ordered_bits(map.along(turn.low)),
            across: ordered_bits(map.scan.across(boundary.point(turn.low))),
            turn: index,
        }))?;
        if boundary.touches {
            let phase = |turn: Turn| if turn.is_reflex { 1 } else { 2 * u8::from(turn.opens) };
            let key =
                |&Event { along, across, turn }: &Event| (along, phase(turns[turn as usize]), across, turn);
            sort_by(events, watch, |a, b| key(a).cmp(&key(b)))
        } else {
            let key = |event: &Event| u128::from(event.along) << 64 | u128::from(event.across);
            sort_by(events, watch, |a, b| key(a).cmp(&key(b)))
        }
    }
}

/// Writes the first and last vertex of each turn of a loop, and returns their number.
///
/// The heading of real outlines cannot be predicted, so the loop does not branch on it.
#[inline]
fn find_runs(boundary: &Boundary, map: &Map, vertices: Range<u32>, runs: &mut [[u32; 2]]) -> Swept<usize> {
    let along = &map.along[vertices.start as usize..vertices.end as usize];
    let heading_of = |from: f64, to: f64| i32::from(to > from) - i32::from(to < from);
    let last = along[along.len() - 1];
    let before_run = along.iter().rposition(|&other| other != last).ok_or(Halt::For(NotSimple))?;
    let (mut heading, mut enter) =
        (heading_of(along[before_run], last), vertices.start + before_run as u32 + 1);
    let (mut from, mut from_along, mut count) = (vertices.end - 1, last, 0);
    for (to, &to_along) in vertices.zip(along) {
        let step = heading_of(from_along, to_along);
        if ((step == 0) & (enter != from)) && doubles_back(boundary, map, from) {
            return Err(Halt::For(NotSimple));
        }
        runs[count] = [enter, from];
        count += usize::from(step == -heading);
        heading = std::hint::select_unpredictable(step == 0, heading, step);
        enter = std::hint::select_unpredictable(step == 0, enter, to);
        (from, from_along) = (to, to_along);
    }
    Ok(count)
}

/// Whether the two edges at `vertex`, both on a scan line, make a spike.
#[cold]
fn doubles_back(boundary: &Boundary, map: &Map, vertex: u32) -> bool {
    let across = |vertex| map.scan.across(boundary.point(vertex));
    (across(boundary.previous(vertex)) < across(vertex)) == (across(boundary.next(vertex)) < across(vertex))
}
