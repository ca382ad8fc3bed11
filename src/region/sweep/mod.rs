//! One sweep over monotone chains. It proves the boundary simple and maps the region into cells.
//! Proving it by `segments` instead makes `monotone` take 6 times the instructions on chip layout, and 7 on maps.

mod chains;
mod floors;
mod line;
mod map;
#[cfg(test)]
mod tests;
mod turns;

use chains::{Chain, Cursor, View};
use floors::Floors;
use line::ScanLine;
pub(crate) use map::{Cell, Map, Span, Wall};
use turns::{Event, Turn};

use crate::kernel::Scan;
use crate::region::Boundary;
use crate::support::{Fallible, Grow, Halt, NONE, Stop, Watch, release_if_large};

/// The sweep's scratch memory.
#[derive(Default)]
pub(crate) struct Sweep {
    order: Vec<u32>,
    runs: Vec<[u32; 2]>,
    turns: Vec<Turn>,
    events: Vec<Event>,
    chains: Vec<Chain>,
    floors: Floors,
}

/// Why a sweep ended early.
struct NotSimple;

type Swept<T = ()> = Result<T, Halt<NotSimple>>;

impl Sweep {
    /// Maps freshly loaded rings if they bound a region and nowhere touch, overlap or cross.
    /// Otherwise it returns false, and the map is of no use.
    pub fn map_if_simple(
        &mut self,
        boundary: &Boundary,
        scan: Scan,
        map: &mut Map,
        watch: &Watch,
    ) -> Fallible<bool> {
        map.scan = scan;
        match self.run::<true>(boundary, map, watch) {
            Ok(()) => Ok(!map.cells.is_empty()),
            Err(halt) => halt.reason().map(|NotSimple| false),
        }
    }

    /// Maps a boundary that is known to be clean. It may touch itself.
    pub fn map_valid(&mut self, boundary: &Boundary, scan: Scan, map: &mut Map, watch: &Watch) -> Fallible {
        map.scan = scan;
        self.run::<false>(boundary, map, watch).or_else(|halt| halt.reason().and(Err(Stop::Internal)))
    }

    fn run<const PROVE: bool>(&mut self, boundary: &Boundary, map: &mut Map, watch: &Watch) -> Swept {
        self.measure_along(boundary, map, watch)?;
        self.find_turns(boundary, map, watch)?;
        if let &[first, second] = self.turns.as_slice() {
            let ends = if first.opens { [first, second] } else { [second, first] };
            return map_single_cell::<PROVE>(boundary, map, ends);
        }
        self.sort_turns(boundary, map, watch)?;
        self.lay_chains()?;

        let Map { scan, along, cells, walls } = map;
        cells.reset(2 * self.turns.len())?;
        walls.reset(2 * self.turns.len())?;
        let (view, outer) = (View { boundary, along, scan: *scan }, self.turns.len() as u32);
        let Self { turns, chains, floors, events, .. } = self;
        ScanLine::<PROVE> { view, turns, chains, outer, floors, cells, walls }.pass_all(events, watch)?;
        release_if_large(self, boundary.len());
        Ok(())
    }

    fn lay_chains(&mut self) -> Fallible {
        let (outer, nowhere) = (self.turns.len() as u32, Cursor::default());
        let blank = Chain {
            is_floor: false,
            last: NONE,
            probe: nowhere,
            below: outer,
            above: outer,
            gap: [nowhere; 2],
            cell: NONE,
        };
        self.chains.refill(self.turns.len() + 1, blank)?;
        for turn in self.turns.iter().filter(|turn| !turn.opens) {
            for (chain, last, is_floor) in
                [(turn.lower, turn.low, !turn.is_reflex), (turn.upper, turn.high, turn.is_reflex)]
            {
                let chain = &mut self.chains[chain as usize];
                (chain.last, chain.is_floor) = (last, is_floor);
            }
        }
        self.floors.reset(self.turns.len())
    }
}

/// A boundary with two turns is one cell, and needs no scan line.
fn map_single_cell<const PROVE: bool>(boundary: &Boundary, map: &mut Map, [start, end]: [Turn; 2]) -> Swept {
    if PROVE {
        if start.is_reflex || end.is_reflex {
            return Err(Halt::For(NotSimple));
        }
        let view = View { boundary, along: &map.along, scan: map.scan };
        let gap = [view.edge_from(start.low, true), view.edge_from(start.high, false)];
        view.seek_apart(gap, true, view.along(end.low))?;
    }
    let (floor, roof) =
        (Span { first: start.low, last: end.low }, Span { first: start.high, last: end.high });
    map.walls.clear();
    Ok(map.cells.set_to([Cell { left: start.low, right: end.low, floor, roof, ..Cell::default() }])?)
}
