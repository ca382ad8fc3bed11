//! Builds the fans from the empty triangles at each lowest vertex.
//!
//! The paths that end at the tip of one spoke form a *chain* of nodes, each of which joins the one before. Later links
//! arrive at a wider angle, so the paths that a side can follow without a reflex corner are those of a single node.
//! Vertices in a straight line from the lowest make triangles without area, and need no rule of their own.

use std::ops::Range;

use super::fans::{Fans, Link};
use super::sides::{Arrival, Sides, Spoke};
use crate::kernel::{Point, orient};
use crate::mesh::Touch;
use crate::methods::convex::minimum::decomposition::Decomposition;
use crate::methods::convex::minimum::limit::CornerLimit;
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, NONE, TooCostly};

/// Most arrivals are dismissed by one comparison.
const ARRIVALS_PER_STEP: usize = 12;

/// The corners of a path. Under a limit, a spoke has a chain for each tally.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Tally {
    corners: u32,
    /// Whether the last vertex is not among them, and will not be if the path goes on along the boundary.
    is_passing: bool,
}

#[derive(Clone)]
struct Chain {
    tally: Tally,
    nodes: Range<u32>,
}

/// A link that awaits its place.
#[derive(Clone, Copy)]
struct Draft {
    tally: Tally,
    order: u32,
    arrival: Arrival,
    node: u32,
}

#[derive(Default)]
pub(super) struct Weaver {
    /// For each vertex, the number of the last spoke to it, from 1.
    ranks: Vec<u32>,
    /// For each spoke of the fan, where its chains begin, and one more.
    first_chains: Vec<u32>,
    chains: Vec<Chain>,
    /// For each node of the fan, where its link's side begins.
    tails: Vec<Point>,
    drafts: Vec<Draft>,
}

/// What the fans are made of.
#[derive(Clone, Copy)]
pub(super) struct Loom<'a> {
    pub polygon: &'a Decomposition,
    pub sides: &'a Sides,
    pub limit: Option<CornerLimit<'a>>,
}

impl Loom<'_> {
    /// The tally of a path after a side that leads to `tip`, or that closes it, unless that breaks the limit.
    #[inline(always)]
    fn count(&self, tally: Tally, side: u32, tip: Option<u32>) -> Option<Tally> {
        let Some(limit) = self.limit else { return Some(tally) };
        let is_cut = !self.sides.is_boundary(side);
        let is_passing = !is_cut && tip.is_none_or(|tip| limit.can_pass(tip));
        let corners =
            tally.corners + u32::from(tally.is_passing && is_cut) + u32::from(!is_passing && tip.is_some());
        (corners as usize <= limit.most).then_some(Tally { corners, is_passing })
    }

    /// The arrivals at the tip of a spoke, from the spoke's own direction on, or from before where none is in the way.
    #[inline]
    fn arrivals(&self, spokes: &[Spoke], index: usize) -> &[Arrival] {
        let (Self { polygon, sides, .. }, spoke) = (self, spokes[index]);
        let all = sides.arrivals_at(spoke.tip);
        let passed = match spoke.touch {
            _ if spoke.out != NONE => {
                return &sides.arrivals[sides.places[spoke.out as usize] as usize..all.end];
            }
            Touch::OnRight if polygon.is_notch[spoke.tip as usize] => spokes[index - 1].tip,
            Touch::OnLeft if polygon.is_notch[spoke.tip as usize] => spokes[index + 1].tip,
            _ => return &sides.arrivals[all],
        };
        let all = &sides.arrivals[all];
        &all[all.iter().position(|arrival| arrival.from == passed).unwrap_or(0)..]
    }
}

impl Weaver {
    pub fn weave(&mut self, loom: Loom, most_links: usize, fans: &mut Fans, budget: &mut Budget) -> Attempt {
        fans.clear();
        budget.watch.refill(&mut self.ranks, loom.polygon.len(), 0)?;
        let mut first_rank = 1;
        for &apex in &loom.sides.members {
            for spokes in loom.sides.spokes_of(apex).chunk_by(|_, next| !next.is_first) {
                self.tails.set_to([Point::default()])?;
                self.first_chains.set_to([0])?;
                self.chains.clear();
                for (index, &spoke) in spokes.iter().enumerate() {
                    let steps = self.draft(loom, apex, spoke, loom.arrivals(spokes, index), first_rank)?;
                    self.add_chains(loom, spoke, fans)?;
                    self.ranks[spoke.tip as usize] = first_rank + index as u32;
                    budget.spend(steps + self.drafts.len() / 2 + 1)?;
                    if fans.links.len() > most_links {
                        return Err(Halt::For(TooCostly));
                    }
                }
                fans.close()?;
                first_rank += spokes.len() as u32;
            }
        }
        Ok(())
    }

    /// Drafts the links that end at the tip of the next spoke, and returns the steps taken.
    #[inline]
    fn draft(
        &mut self,
        loom: Loom,
        apex: u32,
        spoke: Spoke,
        arrivals: &[Arrival],
        first_rank: u32,
    ) -> Fallible<usize> {
        let Self { ranks, first_chains, chains, tails, drafts } = self;
        drafts.clear();
        let mut add = |tally: Tally, arrival: Arrival, node: u32| match loom.count(
            tally,
            arrival.side,
            Some(spoke.tip),
        ) {
            Some(tally) => drafts.try_push(Draft { tally, order: drafts.len() as u32, arrival, node }),
            None => Ok(()),
        };
        if spoke.out != NONE {
            let is_passing = loom.limit.is_some_and(|limit| limit.can_pass(apex));
            add(
                Tally { corners: u32::from(!is_passing), is_passing },
                Arrival { from: apex, side: spoke.out },
                0,
            )?;
        }
        // A triangle is empty when its third corner is on a later spoke than that of every narrower one.
        let (tip, own_rank) = (loom.polygon.point(spoke.tip), first_rank + first_chains.len() as u32 - 1);
        let (mut least_rank, mut rest) = (first_rank, arrivals.iter());
        while least_rank < own_rank
            && let Some(&arrival) = rest.find(|arrival| ranks[arrival.from as usize] >= least_rank)
        {
            let (index, corner) =
                ((ranks[arrival.from as usize] - first_rank) as usize, loom.polygon.point(arrival.from));
            least_rank = ranks[arrival.from as usize] + 1;
            for chain in &chains[first_chains[index] as usize..first_chains[index + 1] as usize] {
                if let Some(node) =
                    chain.nodes.clone().rfind(|&node| orient(tails[node as usize], corner, tip) >= 0.0)
                {
                    add(chain.tally, arrival, node)?;
                }
            }
        }
        Ok((arrivals.len() - rest.len()) / ARRIVALS_PER_STEP)
    }

    #[inline]
    fn add_chains(&mut self, loom: Loom, spoke: Spoke, fans: &mut Fans) -> Fallible {
        let Self { first_chains, chains, tails, drafts, .. } = self;
        if loom.limit.is_some() {
            drafts.sort_unstable_by_key(|draft| (draft.tally, draft.order));
        }
        fans.links.make_room(2 * drafts.len())?;
        tails.make_room(2 * drafts.len())?;
        for drafts in drafts.chunk_by(|a, b| a.tally == b.tally) {
            let (tally, nodes) = (drafts[0].tally, tails.len() as u32..(tails.len() + drafts.len()) as u32);
            for (index, draft) in drafts.iter().enumerate() {
                fans.links.push(Link::new(draft.arrival.side, draft.node, index > 0, false));
                tails.push(loom.polygon.point(draft.arrival.from));
            }
            // This also admits a diagonal there and back. It gains nothing, so no bound is the weaker.
            if spoke.back != NONE && loom.count(tally, spoke.back, None).is_some() {
                fans.links.push(Link::new(spoke.back, nodes.end - 1, false, true));
                tails.push(Point::default());
            }
            chains.try_push(Chain { tally, nodes })?;
        }
        first_chains.try_push(chains.len() as u32)
    }
}
