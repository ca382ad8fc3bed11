//! The most chords that do not meet, by the matching that suits the polygon.

use super::chord_tree::ChordTree;
use super::chords::{Chords, Crossings};
use super::grid::Grid;
use super::segment_tree::SegmentTree;
use super::slicer::Slicer;
use crate::graph::matching::{Listed, Matching};
use crate::graph::vertex_cover::WeightedCover;
use crate::support::{Fallible, Grow, Watch};

/// Without holes, the tree pays for itself beyond this many chords.
const FEW_CHORDS: usize = 64;
/// Up to this many crossings a chord, a list of them is smaller and faster than the segment tree.
const FEW_CROSSINGS: usize = 16;

#[derive(Default)]
pub(super) struct IndependentChords {
    /// For each horizontal chord, whether it is in the set. The vertical ones in it are those that meet none.
    chosen: Vec<bool>,
    tree: ChordTree,
    crossings: Crossings,
    listed: Listed,
    segments: SegmentTree,
    matching: Matching,
    weights: Vec<i64>,
    cover: WeightedCover,
}

/// The ways to a maximum matching.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Route {
    /// Only for a polygon without holes.
    ChordTree,
    /// Lists up to this many crossings a chord, and past that takes the segment tree.
    Graph(usize),
}

impl Route {
    pub fn fastest(chords: &Chords, has_holes: bool) -> Self {
        let fewer = chords.horizontal.len().min(chords.vertical.len());
        if has_holes || fewer <= FEW_CHORDS { Self::Graph(FEW_CROSSINGS) } else { Self::ChordTree }
    }
}

impl IndependentChords {
    /// Returns the size that a matching proves no set to exceed: every matched pair loses one chord.
    pub fn choose(
        &mut self,
        route: Route,
        (grid, chords): (&Grid, &Chords),
        slicer: &mut Slicer,
        watch: &Watch,
    ) -> Fallible<usize> {
        let (horizontal, vertical) = (&chords.horizontal[..], &chords.vertical[..]);
        let count = horizontal.len() + vertical.len();
        self.chosen.refill(horizontal.len(), true)?;
        if horizontal.is_empty() || vertical.is_empty() {
            return Ok(count);
        }
        let Self { chosen, tree, crossings, listed, segments, matching, .. } = self;
        let mut list =
            |most| crossings.list([horizontal, vertical], grid.row_count(), most, &mut listed.edges, watch);
        let counts = [vertical.len(), horizontal.len()];
        let matched = match route {
            Route::ChordTree => return Ok(count - tree.choose(grid, chords, slicer, chosen, watch)?),
            Route::Graph(most) if list(most * count)? => matching.solve(listed, counts, watch)?,
            Route::Graph(_) => {
                segments.load(chords, watch)?;
                matching.solve_sparingly(segments, counts, listed, watch)?
            }
        };
        chosen.iter_mut().zip(0..).for_each(|(is_chosen, chord)| *is_chosen = matching.is_independent(chord));
        Ok(count - matched)
    }

    /// Changes to the largest set with the least cost, given for the vertical chords and then the horizontal
    /// ones. The set stays as it is when the crossings are too many to list.
    pub fn prefer(&mut self, costs: &[u32], (grid, chords): (&Grid, &Chords), watch: &Watch) -> Fallible {
        let Self { chosen, crossings, listed, weights, cover, .. } = self;
        let (segments, most) = ([&chords.horizontal[..], &chords.vertical], FEW_CROSSINGS * costs.len());
        if !crossings.list(segments, grid.row_count(), most, &mut listed.edges, watch)? {
            return Ok(());
        }
        // One more chord outweighs all costs.
        let worth = 1 + costs.iter().copied().map(i64::from).sum::<i64>();
        let (vertical, horizontal) = costs.split_at(chords.vertical.len());
        weights.set_to(vertical.iter().rev().chain(horizontal).map(|&cost| worth - i64::from(cost)))?;
        cover.solve(&listed.edges, weights, watch)?;
        chosen.iter_mut().zip(0..).for_each(|(is_chosen, chord)| *is_chosen = !cover.contains(chord));
        Ok(())
    }

    /// Slits the polygon along the chosen horizontal chords, which leaves their corners convex.
    #[inline]
    pub fn draw(&self, chords: &Chords, grid: &mut Grid) {
        for (ends, &is_chosen) in chords.ends.iter().zip(&self.chosen) {
            ends.iter()
                .for_each(|&end| grid.sides[end as usize / 2].is_reflex[end as usize % 2] = !is_chosen);
        }
    }
}
