//! Convex faces as the paths of small graphs, and the dearest of them, in integers.
//!
//! A *fan* holds the faces that share their lowest vertex. It is a list of links, and the node after each link stands
//! for a set of convex paths from that vertex: those of an earlier node, each followed by the link's side, and perhaps
//! those of the node just before. Node 0 is the empty path.

use crate::support::{Budget, Fallible, Grow, NONE};

/// An exact pass takes a step for this many links.
const LINKS_PER_STEP: usize = 6;
/// Below every sum of gains.
const UNREACHED: i64 = i64::MIN / 2;

#[derive(Clone, Copy)]
pub(super) struct Link {
    side: u32,
    /// The node that it extends, above two flags.
    packed: u32,
}

impl Link {
    #[inline(always)]
    pub fn new(side: u32, from: u32, joins: bool, closes: bool) -> Self {
        Self { side, packed: from << 2 | u32::from(closes) << 1 | u32::from(joins) }
    }

    #[inline(always)]
    pub fn side(self) -> usize {
        self.side as usize
    }

    #[inline(always)]
    pub fn from(self) -> usize {
        (self.packed >> 2) as usize
    }

    /// Whether its node also has the paths of the node before.
    #[inline(always)]
    pub fn joins(self) -> bool {
        self.packed & 1 != 0
    }

    /// Whether its side leads back to the lowest vertex, which makes faces of the paths.
    #[inline(always)]
    pub fn closes(self) -> bool {
        self.packed & 2 != 0
    }

    /// The two flags as 0 or 1. A table keeps the compiler from making branches of them, which would be mispredicted.
    #[inline(always)]
    pub fn factors(self) -> &'static [f64; 2] {
        &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]][self.packed as usize & 3]
    }
}

#[derive(Default)]
pub(super) struct Fans {
    pub links: Vec<Link>,
    ends: Vec<u32>,
    /// The nodes of the largest fan.
    pub most_nodes: usize,
}

impl Fans {
    pub fn clear(&mut self) {
        self.links.clear();
        self.ends.clear();
        self.most_nodes = 1;
    }

    /// Makes a fan of the links pushed since the last one.
    pub fn close(&mut self) -> Fallible {
        let count = self.links.len() - self.ends.last().map_or(0, |&end| end as usize);
        self.most_nodes = self.most_nodes.max(count + 1);
        if count == 0 { Ok(()) } else { self.ends.try_push(self.links.len() as u32) }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Link]> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.links[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}

/// Finds the faces of the greatest gain, which is the sum over their sides.
#[derive(Default)]
pub(super) struct Appraiser {
    /// For each node, the greatest gain of its paths, and of the ways to close them.
    behind: Vec<i64>,
    ahead: Vec<i64>,
    /// For each node, the one that has its paths after pruning.
    heirs: Vec<u32>,
}

impl Appraiser {
    /// The most that the faces of a partition can gain together. No two of them close by the same side.
    pub fn excess(&mut self, fans: &Fans, gains: &[i32], budget: &mut Budget) -> Fallible<i64> {
        self.behind.refill(fans.most_nodes, 0)?;
        fans.iter().try_fold(0i64, |sum, fan| {
            budget.charge(1 + fan.len() / LINKS_PER_STEP)?;
            Ok(sum.saturating_add(self.walk(fan, gains)))
        })
    }

    /// Fills `behind`, and returns the fan's excess.
    #[inline]
    fn walk(&mut self, fan: &[Link], gains: &[i32]) -> i64 {
        let (mut best, mut excess) = (0, 0i64);
        for (node, link) in (1..).zip(fan) {
            let gain = self.behind[link.from()] + i64::from(gains[link.side()]);
            best = gain.max(if link.joins() { best } else { UNREACHED });
            self.behind[node] = best;
            excess = excess.saturating_add(if link.closes() { gain.max(0) } else { 0 });
        }
        excess
    }

    /// Copies the links of the faces that gain at least `least`. For each it tells `note` how far the paths through its
    /// side, and those of the node before, lie above the best of its node. For a closing link the best counts as 0.
    pub fn prune(
        &mut self,
        (fans, kept): (&Fans, &mut Fans),
        gains: &[i32],
        least: i64,
        budget: &mut Budget,
        mut note: impl FnMut(Link, [i64; 2]) -> Fallible,
    ) -> Fallible {
        kept.clear();
        self.behind.refill(fans.most_nodes, 0)?;
        self.heirs.refill(fans.most_nodes, 0)?;
        for fan in fans.iter() {
            self.walk(fan, gains);
            self.walk_back(fan, gains)?;
            let (Self { behind, ahead, heirs }, start) = (&mut *self, kept.links.len());
            kept.links.make_room(fan.len())?;
            let mut heir = NONE;
            for (node, link) in (1..).zip(fan) {
                let gain = behind[link.from()] + i64::from(gains[link.side()]);
                heir = if link.joins() { heir } else { NONE };
                if gain + ahead[node] >= least {
                    let copy = Link::new(link.side, heirs[link.from()], heir != NONE, link.closes());
                    let best = if link.closes() { 0 } else { behind[node] };
                    note(copy, [gain - best, behind[node - 1] - best])?;
                    kept.links.push(copy);
                    heir = (kept.links.len() - start) as u32;
                }
                heirs[node] = heir;
            }
            budget.charge(1 + 3 * fan.len() / LINKS_PER_STEP + (kept.links.len() - start) / 2)?;
            kept.close()?;
        }
        Ok(())
    }

    #[inline]
    fn walk_back(&mut self, fan: &[Link], gains: &[i32]) -> Fallible {
        self.ahead.refill(fan.len() + 1, UNREACHED)?;
        let mut joined = UNREACHED;
        for (before, link) in fan.iter().enumerate().rev() {
            let best = if link.closes() { 0 } else { self.ahead[before + 1].max(joined) };
            self.ahead[before + 1] = best;
            joined = if link.joins() { best } else { UNREACHED };
            let from = &mut self.ahead[link.from()];
            *from = (best + i64::from(gains[link.side()])).max(*from);
        }
        Ok(())
    }
}
