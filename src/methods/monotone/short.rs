//! The short cuts: from each turn that no long cut serves to the best point that it sees in its trunk.
//!
//! Among the fewest paths, no such merge leads to such a split, or one cut would serve both. So the way ahead of a
//! turn never forks. Those farthest along it are served first, and the cuts of the others must not cross theirs.

use std::cmp::Ordering;
use std::ops::ControlFlow::{self, Break, Continue};

use super::channel::{MET, Sites};
use super::direct::DirectCuts;
use super::fairing::Grain;
use super::lanes::{LaneJunction, Lanes};
use crate::kernel::vector::{dot, minus};
use crate::kernel::{Lattice, Point, orient};
use crate::methods::sight::{LEFT_HAND, RIGHT_HAND, SHARP, Sight, View};
use crate::region::Job;
use crate::support::{Fallible, Grow, LOWER, NONE, Stop};

/// The most lanes that one cut passes.
const MOST_LANES: usize = 6;
/// An added point must make a cut shorter by a third.
const ADDED_POINT: f64 = 1.5 * 1.5;

#[derive(Clone, Copy)]
pub(super) struct ShortCut {
    /// A vertex of the turn.
    pub from: u32,
    pub to: Target,
    /// Its lane, if it keeps to one.
    lane: u32,
    pub bend: Option<Point>,
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub point: Point,
    /// A vertex or a bend, or else the edge that holds the point.
    pub site: u32,
    pub is_inside_edge: bool,
}

#[derive(Default)]
pub(super) struct ShortCuts {
    pub cuts: Vec<ShortCut>,
    /// For each lane, the latest of its `entries`.
    latest: Vec<u32>,
    /// A cut that enters a lane, and that lane's entry before it.
    entries: Vec<[u32; 2]>,
}

/// What all searches of one polygon share.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    pub job: Job<'a>,
    pub sites: Sites<'a>,
    pub lanes: &'a Lanes,
    pub grain: &'a Grain,
    pub direct: &'a DirectCuts,
    /// Whether every long cut was laid. If not, merges lead to splits, and cuts keep to one lane and add no point.
    pub is_minimum: bool,
}

impl ShortCuts {
    /// `open` lists the junctions to serve, in order. Gives `Stop::TooThin` if one sees nothing.
    pub fn lay(&mut self, ground: Ground, open: &[u32]) -> Fallible {
        self.cuts.reset(open.len())?;
        self.entries.clear();
        self.latest.refill(if open.is_empty() { 0 } else { ground.lanes.lanes.len() }, NONE)?;
        let junctions = || open.iter().map(|&id| ground.lanes.junction(id));
        let (merges, splits) =
            (junctions().rev().filter(|it| !it.splits), junctions().filter(|it| it.splits));
        merges.chain(splits).try_for_each(|junction| self.serve(ground, junction))
    }

    fn serve(&mut self, ground: Ground, junction: &LaneJunction) -> Fallible {
        let Ground { job, lanes, .. } = ground;
        let (tips, splits) = (junction.tips, junction.splits);
        let first = lanes.first_with_width(junction);
        if self.in_lane(first).any(|cut| !cut.to.is_inside_edge && tips.contains(&cut.to.site)) {
            return Ok(());
        }
        let (mut best, mut cost) = (None, f64::INFINITY);
        for &from in &tips[..1 + usize::from(tips[0] != tips[1])] {
            let (point, legs) = (job.boundary.point(from), neighbours(ground.sites, from));
            let sight = Sight::new(point, legs, cost, job.map.scan, job.options.sliver_width);
            let mut search = Search {
                ground,
                laid: self,
                sight,
                splits,
                way: [first; MOST_LANES],
                depth: 0,
                best: None,
                steps: 0,
            };
            let _ = search.run();
            job.watch.tick(search.steps)?;
            if let Some((to, depth)) = search.best {
                let lane = if depth == 0 { first } else { NONE };
                (best, cost) =
                    (Some((ShortCut { from, to, lane, bend: None }, search.way, depth)), search.sight.cost);
            }
        }
        let (cut, way, depth) = best.ok_or(Stop::TooThin(tips[LOWER]))?;
        for &lane in &way[..=depth] {
            let before = std::mem::replace(&mut self.latest[lane as usize], self.entries.len() as u32);
            self.entries.try_push([self.cuts.len() as u32, before])?;
        }
        self.cuts.try_push(cut)
    }

    /// The lane of a cut that has it to itself.
    pub fn own_lane(&self, cut: ShortCut) -> Option<u32> {
        Some(cut.lane).filter(|&lane| lane != NONE && self.in_lane(lane).nth(1).is_none())
    }

    fn in_lane(&self, lane: u32) -> impl Iterator<Item = ShortCut> {
        let entry = |index: u32| self.entries.get(index as usize);
        std::iter::successors(entry(self.latest[lane as usize]), move |&&[_, before]| entry(before))
            .map(|&[cut, _]| self.cuts[cut as usize])
    }
}

/// A walk from one vertex along both sides of the lanes ahead.
struct Search<'a> {
    ground: Ground<'a>,
    laid: &'a ShortCuts,
    sight: Sight,
    splits: bool,
    /// The lanes so far, up to the current one at `depth`.
    way: [u32; MOST_LANES],
    depth: usize,
    /// With the depth of its lane.
    best: Option<(Target, usize)>,
    steps: usize,
}

/// The edge of one side that the walk is on, and its next point: one inside it, or its end.
#[derive(Clone, Copy)]
struct Cursor {
    from: u32,
    to: u32,
    next: Point,
    is_inside: bool,
}

impl Search<'_> {
    fn run(&mut self) -> ControlFlow<()> {
        let Ground { sites, lanes, .. } = self.ground;
        let mut near = self.sight.from;
        loop {
            let lane = lanes.lane(self.way[self.depth]);
            let junction = lanes.junctions.get(lane.junctions[usize::from(!self.splits)] as usize);
            let far = junction.map(|junction| sites.point(junction.tips[LOWER]));
            let mut cursors = [self.enter(RIGHT_HAND, near)?, self.enter(LEFT_HAND, near)?];
            loop {
                let hand =
                    usize::from(self.compare(cursors[LEFT_HAND].next, cursors[RIGHT_HAND].next).is_lt());
                let cursor = &mut cursors[hand];
                if far.is_some_and(|far| self.compare(cursor.next, far).is_ge()) {
                    break;
                }
                self.visit(hand, *cursor)?;
                if cursor.is_inside {
                    (cursor.next, cursor.is_inside) = (sites.point(cursor.to), false);
                    continue;
                }
                let passed = cursor.next;
                *cursor = self.cursor_from(cursor.to, hand, near);
                if far.is_none() && self.compare(sites.point(cursor.to), passed).is_lt() {
                    return Break(());
                }
            }
            let (Some(junction), Some(far)) = (junction, far) else { return Break(()) };
            self.arrive(cursors, junction, far)?;
            let Some(onward) = self.lane_after(junction) else { return Break(()) };
            (self.depth, near) = (self.depth + 1, far);
            self.way[self.depth] = onward;
        }
    }

    /// Compares along the way of the walk.
    #[inline(always)]
    fn compare(&self, a: Point, b: Point) -> Ordering {
        let order = self.ground.sites.scan.compare(a, b);
        if self.splits { order.reverse() } else { order }
    }

    /// The first edge of one side of the current lane, which begins on the scan line of `near`.
    fn enter(&mut self, hand: usize, near: Point) -> ControlFlow<(), Cursor> {
        let (sites, side) = (self.ground.sites, hand ^ usize::from(self.splits));
        let mut site = self.ground.lanes.lane(self.way[self.depth]).chains[side];
        while self.splits && sites.scan.compare(sites.point(site), near).is_lt() {
            (site, self.steps) = (sites.ahead(site, side), self.steps + 1);
        }
        let point = sites.point(site);
        if self.depth > 0 && self.compare(point, near).is_eq() && self.sight.pass(hand, point) == View::Closed
        {
            return Break(());
        }
        Continue(self.cursor_from(site, hand, near))
    }

    #[inline(always)]
    fn cursor_from(&self, from: u32, hand: usize, near: Point) -> Cursor {
        let sites = self.ground.sites;
        if from as usize >= sites.boundary.len() {
            let to = if self.splits { from - 1 } else { from + 1 };
            return Cursor { from, to, next: sites.point(to), is_inside: false };
        }
        let to = sites.boundary.step(from, hand == RIGHT_HAND);
        let [start, end] = [from, to].map(|vertex| sites.boundary.point(vertex));
        let is_level = (start.x == end.x) | (start.y == end.y);
        let inside = if is_level && self.ground.is_minimum { self.landing(start, end, near) } else { None };
        Cursor { from, to, next: inside.unwrap_or(end), is_inside: inside.is_some() }
    }

    /// A point inside an axis-parallel edge, where doubles hold it exactly, and beyond the scan line of `near`. It is
    /// straight across from the turn, or aslant where that is within 15 degrees of the turn's scan line.
    #[inline]
    fn landing(&self, start: Point, end: Point, near: Point) -> Option<Point> {
        let (Ground { sites, grain, .. }, from) = (self.ground, self.sight.from);
        let axis = usize::from(start.x == end.x);
        let at = |place: f64| if axis == 0 { Point::new(place, start.y) } else { Point::new(start.x, place) };
        let ([first, last], mut place) = ([start.on(axis), end.on(axis)], from.on(axis));
        let (across, unit) = (minus(at(place), from), sites.scan.direction());
        let ahead = if self.splits { -sites.scan.along(across) } else { sites.scan.along(across) };
        if ahead * ahead.abs() < SHARP * dot(across, across) * dot(unit, unit) {
            let shift = (across.on(1 - axis) / 2.0).copysign(last - first);
            let is_inside = (place + shift < first) != (place + shift < last);
            let step = is_inside.then(|| grain.lattice(sites)).flatten().map(Lattice::step);
            place += step.map_or(shift, |step| (shift / step).round() * step);
        }
        let point = at(place + 0.0);
        let is_inside = first.min(last) < place && place < first.max(last);
        (is_inside && self.sight.is_near(point) && point.is_in_range() && self.compare(near, point).is_lt())
            .then_some(point)
    }

    #[inline(always)]
    fn visit(&mut self, hand: usize, Cursor { from, to, next, is_inside }: Cursor) -> ControlFlow<()> {
        self.steps += 1;
        if self.sight.ends_before(next) {
            return Break(());
        }
        match self.sight.pass(hand, next) {
            View::Closed => return Break(()),
            View::Seen if self.sight.is_near(next) => {
                let site = if is_inside && hand == RIGHT_HAND { from } else { to };
                self.offer(Target { point: next, site, is_inside_edge: is_inside }, from);
            }
            _ => {}
        }
        Continue(())
    }

    /// Looks at the vertices on the scan line through `far`, where the lane ends.
    fn arrive(&mut self, cursors: [Cursor; 2], junction: &LaneJunction, far: Point) -> ControlFlow<()> {
        if self.sight.ends_before(far) {
            return Break(());
        }
        for (hand, cursor) in cursors.into_iter().enumerate() {
            if !cursor.is_inside && self.compare(cursor.next, far).is_eq() {
                self.visit(hand, cursor)?;
            }
        }
        for site in junction.tips {
            let point = self.ground.sites.point(site);
            if self.sight.is_near(point) && self.sight.sees(point) {
                self.offer(Target { point, site, is_inside_edge: false }, site);
            }
        }
        Continue(())
    }

    /// The lane beyond a junction, unless the way forks there or meets a cut that the lanes do not know.
    fn lane_after(&self, junction: &LaneJunction) -> Option<u32> {
        let Ground { lanes, direct, is_minimum, .. } = self.ground;
        let [lower, upper] = junction.branches;
        let (onward, is_upper) = if junction.splits == self.splits {
            (lanes.first_with_width(junction), upper == self.way[self.depth])
        } else if lower.max(upper) == NONE {
            (lower.min(upper), lower == NONE)
        } else {
            return None;
        };
        let is_known = !direct.is_wall_cut[junction.wall as usize + usize::from(is_upper)]
            && direct.is_cut.get(onward as usize) != Some(&true);
        let has_width = lanes.lanes.get(onward as usize)?.chains[LOWER] != NONE;
        (is_minimum && is_known && has_width && self.depth + 1 < MOST_LANES).then_some(onward)
    }

    /// Takes a target that is seen if it is the best so far. Its side comes to it from the site `behind`.
    fn offer(&mut self, mut target: Target, behind: u32) {
        let (sites, from, to) = (self.ground.sites, self.sight.from, target.point);
        let knot = (target.site as usize).checked_sub(sites.boundary.len()).map(|knot| sites.knots[knot]);
        if let Some(end) = knot.filter(|knot| knot.vertex < MET) {
            if sites.point(end.vertex) != to {
                return;
            }
            target.site = end.vertex;
        }
        let (around, handicap) = match target.is_inside_edge {
            true => {
                ([target.site, sites.boundary.next(target.site)].map(|end| sites.point(end)), ADDED_POINT)
            }
            false => (neighbours(sites, target.site), 1.0),
        };
        let mut cost = handicap * self.sight.cost_of(to, around);
        if knot.is_some() {
            cost = cost.max(self.sight.cost_of(to, [sites.point(behind)]));
        }
        for &lane in &self.way[..=self.depth] {
            for cut in self.laid.in_lane(lane) {
                let (start, end) = (sites.point(cut.from), cut.to.point);
                if cost >= self.sight.cost
                    || (straddles([from, to], [start, end]) && straddles([start, end], [from, to]))
                {
                    return;
                } else if end == to {
                    cost = cost.max(self.sight.cost_of(to, [start]));
                }
            }
        }
        if self.sight.take(to, cost) {
            self.best = Some((target, self.depth));
        }
    }
}

/// The points before and after a vertex or a bend.
#[inline]
fn neighbours(sites: Sites, site: u32) -> [Point; 2] {
    let is_vertex = (site as usize) < sites.boundary.len();
    let around = if is_vertex {
        [false, true].map(|way| sites.boundary.step(site, way))
    } else {
        [site - 1, site + 1]
    };
    around.map(|site| sites.point(site))
}

/// Whether the ends of the second segment lie on either side of the first one's line.
fn straddles([a, b]: [Point; 2], ends: [Point; 2]) -> bool {
    let [first, second] = ends.map(|end| orient(a, b, end));
    first.min(second) < 0.0 && first.max(second) > 0.0
}
