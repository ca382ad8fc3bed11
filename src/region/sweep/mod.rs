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
use crate::support::{Fallible, Grow, NONE, Stop, Watch, release_if_large};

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
enum Halt {
    NotSimple,
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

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
        match self.run::<true>(boundary, scan, map, watch) {
            Ok(()) => Ok(!map.cells.is_empty()),
            Err(Halt::NotSimple) => Ok(false),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }

    /// Maps a boundary that is known to be clean. It may touch itself.
    pub fn map_valid(&mut self, boundary: &Boundary, scan: Scan, map: &mut Map, watch: &Watch) -> Fallible {
        self.run::<false>(boundary, scan, map, watch).map_err(|halt| match halt {
            Halt::NotSimple => Stop::Internal,
            Halt::Stop(stop) => stop,
        })
    }

    fn run<const PROVE: bool>(
        &mut self,
        boundary: &Boundary,
        scan: Scan,
        map: &mut Map,
        watch: &Watch,
    ) -> Result<(), Halt> {
        map.scan = scan;
        turns::measure_along(boundary, map, &mut self.order, watch)?;
        turns::find_turns(boundary, map, &mut self.runs, &mut self.turns, watch)?;
        if let &[first, second] = self.turns.as_slice() {
            return map_single_cell::<PROVE>(
                boundary,
                map,
                if first.opens { [first, second] } else { [second, first] },
            );
        }
        turns::sort_turns(boundary, map, &self.turns, &mut self.events, watch)?;
        self.lay_chains()?;

        let Map { along, cells, walls, .. } = map;
        cells.reset(2 * self.turns.len())?;
        walls.reset(2 * self.turns.len())?;
        let (view, outer) = (View { boundary, along, scan }, self.turns.len() as u32);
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
fn map_single_cell<const PROVE: bool>(
    boundary: &Boundary,
    map: &mut Map,
    [start, end]: [Turn; 2],
) -> Result<(), Halt> {
    if PROVE {
        if start.is_reflex || end.is_reflex {
            return Err(Halt::NotSimple);
        }
        let view = View { boundary, along: &map.along, scan: map.scan };
        view.seek_apart(
            [view.edge_from(start.low, true), view.edge_from(start.high, false)],
            true,
            view.along(end.low),
        )?;
    }
    let (floor, roof) =
        (Span { first: start.low, last: end.low }, Span { first: start.high, last: end.high });
    map.walls.clear();
    map.cells.clear();
    Ok(map.cells.try_push(Cell { left: start.low, right: end.low, floor, roof, ..Cell::default() })?)
}
