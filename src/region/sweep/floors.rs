//! Finds the floor below a turn that opens.

use super::chains::{Chain, Cursor, View};
use super::turns::Turn;
use crate::support::{Fallible, Grow, NONE, OrderedIds};

/// With no more chains than this, walking up the scan line beats keeping an index.
const MOST_UNINDEXED: usize = 48;

/// The floors that the scan line crosses, upward.
#[derive(Default)]
pub(super) struct Floors {
    is_indexed: bool,
    index: OrderedIds,
    /// For each floor. Floors and roofs alternate in number, so half the chain's number serves.
    extents: Vec<Extent>,
}

/// The heights between which a floor stays until some scan line, rounded outward.
///
/// It settles most steps of a search from a small array, where the exact test would miss the cache four times.
#[derive(Clone, Copy)]
struct Extent {
    low: f32,
    high: f32,
    until: f32,
}

impl Extent {
    const UNKNOWN: Self = Self { low: 0.0, high: 0.0, until: f32::NEG_INFINITY };

    fn of(view: View, edge: Cursor) -> Self {
        let (left, right) = (view.across(edge.left), view.across(edge.right));
        let (low, high, until) =
            (left.min(right) as f32, left.max(right) as f32, view.along(edge.right) as f32);
        Self { low: low.next_down(), high: high.next_up(), until: until.next_down() }
    }
}

impl Floors {
    pub fn reset(&mut self, chains: usize) -> Fallible {
        self.is_indexed = chains > MOST_UNINDEXED;
        if self.is_indexed {
            self.index.reset(chains)?;
            self.extents.refill(chains / 2, Extent::UNKNOWN)?;
        }
        Ok(())
    }

    /// `below` is the next floor down, or `NONE`.
    #[inline]
    pub fn insert(&mut self, view: View, floor: u32, edge: Cursor, below: u32) -> Fallible {
        if !self.is_indexed {
            return Ok(());
        }
        self.extents[floor as usize / 2] = Extent::of(view, edge);
        self.index.insert_after(below, floor)
    }

    #[inline]
    pub fn remove(&mut self, floor: u32) {
        if self.is_indexed {
            self.index.remove(floor);
        }
    }

    /// The highest floor below a turn, or `NONE`. The last of `chains` is the outer one.
    #[inline]
    pub fn below(&mut self, view: View, chains: &mut [Chain], turn: Turn) -> u32 {
        if !self.is_indexed {
            let outer = chains.len() as u32 - 1;
            let (mut below, mut floor) = (NONE, chains[outer as usize].above);
            while floor != outer && passes_below(view, &mut chains[floor as usize], turn) {
                (below, floor) = (floor, chains[chains[floor as usize].above as usize].above);
            }
            return below;
        }
        let (line, height) = (view.along(turn.low), view.across(turn.low));
        self.index.last_where(|floor| {
            let extent = &mut self.extents[floor as usize / 2];
            if line < extent.until.into() && !(f64::from(extent.low)..=extent.high.into()).contains(&height) {
                return height > extent.high.into();
            }
            let is_below = passes_below(view, &mut chains[floor as usize], turn);
            *extent = Extent::of(view, chains[floor as usize].probe);
            is_below
        })
    }
}

#[inline]
fn passes_below(view: View, floor: &mut Chain, turn: Turn) -> bool {
    let line = view.along(turn.low);
    while view.along(floor.probe.right) <= line && floor.probe.right != floor.last {
        floor.probe = view.edge_from(floor.probe.right, true);
    }
    let side_of = |vertex: u32| view.side(floor.probe, view.boundary.point(vertex));
    let side = side_of(turn.low);
    // Parts of the region that begin at one point are ordered by their slopes.
    side > 0.0 || (side == 0.0 && side_of(view.boundary.next(turn.low)) > 0.0)
}
