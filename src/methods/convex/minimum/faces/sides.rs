//! The sides that a face can have: each boundary edge, and both directions of each diagonal.

use std::ops::Range;

use crate::mesh::{Touch, Visibility};
use crate::methods::convex::minimum::decomposition::Decomposition;
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, NONE, TooCostly};

/// Where a vertex stands towards the region that is being solved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Zone {
    Core,
    /// In view of the core.
    Rim,
    Beyond,
}

/// A side that leads to a vertex. From beyond the rim it is `NONE`, and only marks what blocks the view.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub from: u32,
    pub side: u32,
}

/// A vertex in view of a lower one.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub tip: u32,
    /// The sides from the lower vertex to the tip and back, or `NONE`.
    pub out: u32,
    pub back: u32,
    pub touch: Touch,
    /// Whether a fan begins here. The outside of a notch can part its spokes into two.
    pub is_first: bool,
}

#[derive(Clone)]
struct Vertex {
    arrivals: Range<u32>,
    spokes: Range<u32>,
    /// Until its turn comes, the last diagonal found that ends here. The `places` link it to the others.
    waiting: u32,
    /// The side that leads from here to the vertex whose turn it is.
    side: u32,
}

/// Edge `e` has the sides `2e` and `2e + 1`. The first edges are the boundary's, in the order of the vertices that
/// they leave, and no face has their second side.
#[derive(Default)]
pub(super) struct Sides {
    /// For each side, the vertex that it leaves.
    origins: Vec<u32>,
    /// For each side, its place among the arrivals.
    pub places: Vec<u32>,
    /// Those of each vertex lie together, counter-clockwise.
    pub arrivals: Vec<Arrival>,
    spokes: Vec<Spoke>,
    /// The core, then the rim.
    pub members: Vec<u32>,
    pub zones: Vec<Zone>,
    vertices: Vec<Vertex>,
    view: Visibility,
}

impl Sides {
    pub fn edge_count(&self) -> u32 {
        (self.origins.len() / 2) as u32
    }

    #[inline]
    pub fn is_boundary(&self, side: u32) -> bool {
        (side as usize) < 2 * self.zones.len()
    }

    #[inline]
    pub fn ends(&self, side: u32) -> [u32; 2] {
        [side, side ^ 1].map(|side| self.origins[side as usize])
    }

    #[inline]
    pub fn arrivals_at(&self, vertex: u32) -> Range<usize> {
        let Range { start, end } = self.vertices[vertex as usize].arrivals;
        start as usize..end as usize
    }

    pub fn spokes_of(&self, vertex: u32) -> &[Spoke] {
        let Range { start, end } = self.vertices[vertex as usize].spokes;
        &self.spokes[start as usize..end as usize]
    }

    /// Lists the sides among `core` and what it sees. A diagonal must end at a notch, unless `takes_all`.
    pub fn find(
        &mut self,
        polygon: &Decomposition,
        core: impl Iterator<Item = u32>,
        takes_all: bool,
        most: usize,
        budget: &mut Budget,
    ) -> Attempt {
        self.start(polygon, core, budget)?;
        let mut turn = 0;
        while let Some(&vertex) = self.members.get(turn) {
            let steps = self.view.look(polygon, vertex, usize::MAX)?;
            budget.spend(steps + self.view.sights.len() / 2)?;
            self.add_view(polygon, vertex, takes_all)?;
            if self.arrivals.len().max(self.spokes.len()) > most {
                return Err(Halt::For(TooCostly));
            }
            turn += 1;
        }
        Ok(())
    }

    fn start(
        &mut self,
        polygon: &Decomposition,
        core: impl Iterator<Item = u32>,
        budget: &mut Budget,
    ) -> Attempt {
        let (count, watch) = (polygon.len(), budget.watch);
        budget.spend(2 * count)?;
        self.origins.reset(2 * count)?;
        watch.in_strides(count, |vertices| {
            self.origins.extend(vertices.flat_map(|vertex| [vertex as u32, polygon.after(vertex as u32)]));
        })?;
        watch.refill(&mut self.places, 2 * count, NONE)?;
        watch.refill(
            &mut self.vertices,
            count,
            Vertex { arrivals: 0..0, spokes: 0..0, waiting: NONE, side: NONE },
        )?;
        self.zones.refill(count, Zone::Beyond)?;
        self.members.reset(count)?;
        self.members.extend(core.inspect(|&vertex| self.zones[vertex as usize] = Zone::Core));
        self.arrivals.clear();
        self.spokes.clear();
        Ok(())
    }

    fn add_view(&mut self, polygon: &Decomposition, vertex: u32, takes_all: bool) -> Fallible {
        let Self { origins, places, arrivals, spokes, members, zones, vertices, view } = self;
        let mut side = vertices[vertex as usize].waiting;
        while side != NONE {
            vertices[origins[side as usize] as usize].side = side;
            side = places[side as usize];
        }
        let (count, starts) = (view.sights.len(), [arrivals.len() as u32, spokes.len() as u32]);
        arrivals.make_room(count)?;
        spokes.make_room(count)?;
        origins.make_room(2 * count)?;
        places.make_room(2 * count)?;
        let (here, takes_all) = (polygon.point(vertex), takes_all || polygon.is_notch[vertex as usize]);
        let mut is_first = true;
        for (index, sight) in view.sights.iter().enumerate() {
            let (tip, far) = (sight.vertex, &mut vertices[sight.vertex as usize]);
            if zones[tip as usize] == Zone::Beyond && zones[vertex as usize] == Zone::Core {
                zones[tip as usize] = Zone::Rim;
                members.push(tip);
            }
            let is_diagonal = sight.touch == Touch::Clear && (takes_all || polygon.is_notch[tip as usize]);
            let [out, back] = match index {
                _ if zones[tip as usize] == Zone::Beyond => [NONE; 2],
                0 => [2 * vertex, NONE],
                _ if index + 1 == count => [NONE, 2 * tip],
                _ if !is_diagonal => [NONE; 2],
                _ if !far.arrivals.is_empty() => [far.side ^ 1, far.side],
                _ => {
                    let out = origins.len() as u32;
                    origins.extend([vertex, tip]);
                    places.extend([std::mem::replace(&mut far.waiting, out), NONE]);
                    [out, out ^ 1]
                }
            };
            if back != NONE {
                places[back as usize] = arrivals.len() as u32;
            }
            if index > 0 && is_diagonal || index + 1 == count {
                arrivals.push(Arrival { from: tip, side: back });
            }
            let is_higher = polygon.point(tip) > here;
            if is_higher {
                spokes.push(Spoke { tip, out, back, touch: sight.touch, is_first });
            }
            is_first = !is_higher;
        }
        let own = &mut vertices[vertex as usize];
        (own.arrivals, own.spokes) = (starts[0]..arrivals.len() as u32, starts[1]..spokes.len() as u32);
        Ok(())
    }
}
