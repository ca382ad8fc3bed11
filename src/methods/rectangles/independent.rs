//! The most chords that do not meet, by the matching that suits the polygon.

use super::chord_tree::ChordTree;
use super::chords::{Chords, Crossings};
use super::grid::Grid;
use super::segment_tree::SegmentTree;
use super::slicer::Slicer;
use crate::graph::DisjointSets;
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
    /// Whether `listed` has all crossings, or `None` if that has not been tried.
    is_listed: Option<bool>,
    segments: SegmentTree,
    matching: Matching,
    weights: Vec<i64>,
    cover: WeightedCover,
    groups: DisjointSets,
    /// For each group, how many more vertical chords it has than horizontal ones, and how much longer they are.
    surpluses: Vec<(i32, f64)>,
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
        self.is_listed = None;
        let Self { is_listed, chosen, tree, crossings, listed, segments, matching, .. } = self;
        let mut list =
            |most| crossings.list([horizontal, vertical], grid.row_count(), most, &mut listed.edges, watch);
        let counts = [vertical.len(), horizontal.len()];
        let matched = match route {
            Route::ChordTree => return Ok(count - tree.choose(grid, chords, slicer, chosen, watch)?),
            Route::Graph(most) if *is_listed.insert(list(most * count)?) => {
                matching.solve(listed, counts, watch)?
            }
            Route::Graph(_) => {
                segments.load(chords, watch)?;
                matching.solve_sparingly(segments, counts, listed, watch)?
            }
        };
        chosen.iter_mut().zip(0..).for_each(|(is_chosen, chord)| *is_chosen = matching.is_independent(chord));
        Ok(count - matched)
    }

    /// Trades each group of chosen horizontal chords for the vertical ones that meet them, if those are as many and
    /// shorter in all. The set stays as it is when the crossings are too many to list.
    #[inline]
    pub fn shorten(&mut self, (grid, chords): (&Grid, &Chords), watch: &Watch) -> Fallible {
        let Self { chosen, crossings, listed, is_listed, groups, surpluses, .. } = self;
        let edges = &mut listed.edges;
        let (horizontal, vertical) = (&chords.horizontal[..], &chords.vertical[..]);
        let most = FEW_CROSSINGS / 4 * (horizontal.len() + vertical.len());
        let mut list = || crossings.list([horizontal, vertical], grid.row_count(), most, edges, watch);
        if horizontal.is_empty() || vertical.is_empty() || !is_listed.map_or_else(&mut list, Ok)? {
            return Ok(());
        }
        groups.reset(horizontal.len())?;
        surpluses.set_to(horizontal.iter().map(|chord| (-1, -grid.width(chord.span[0], chord.span[1]))))?;
        for (chord, met) in vertical.iter().rev().zip(edges.iter()) {
            watch.tick(1 + met.len() / 8)?;
            let mut met = met.iter().filter(|&&other| chosen[other as usize]);
            let Some(&first) = met.next() else { continue };
            met.for_each(|&other| _ = groups.join(first, other));
            let (count, length) = surpluses[first as usize];
            surpluses[first as usize] = (count + 1, length + grid.height(chord.span[0], chord.span[1]));
        }
        let roots = groups.roots();
        for (chord, &root) in roots.iter().enumerate().filter(|&(chord, &root)| chord != root as usize) {
            let [own, all] = [chord, root as usize].map(|chord| surpluses[chord]);
            surpluses[root as usize] = (all.0 + own.0, all.1 + own.1);
        }
        for (is_chosen, &root) in chosen.iter_mut().zip(roots) {
            *is_chosen &= !matches!(surpluses[root as usize], (0, ..0.0));
        }
        Ok(())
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
