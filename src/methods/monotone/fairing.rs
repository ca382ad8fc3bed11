//! Chooses the path of one cut through its channel: the fewest links, then the plainest points.

use std::cell::OnceCell;

use super::channel::{Channel, Knot, Sites};
use super::minimum_link::{self, Gate, Margin, MinimumLink};
use crate::kernel::vector::{dot, minus, squared_distance};
use crate::kernel::{Lattice, Point};
use crate::methods::sight::{NEEDLE, sharpness_at};
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, Watch};

/// The least that any link leaves to the waiting cuts.
const LEAST_ROOM: Margin = Margin { room: 1.0 / 64.0, clearance: 0.0 };

/// A tighter margin is taken only when it saves a link. Among waiting cuts, only the first two are tried.
const MARGINS: [Margin; 3] = [
    Margin { room: 1.0 / 2.0, clearance: 1.0 / 8.0 },
    Margin { room: 1.0 / 8.0, clearance: 1.0 / 32.0 },
    Margin { room: 1.0 / 8.0, clearance: 1.0 / 8192.0 },
];

/// The middle of the cut's own share of every gate.
const EVEN: Margin = Margin { room: 1.0, clearance: 0.5 };

/// A bend nearer to a link's end than this part of its length opens no corner worth the point.
const SHORTEST_BEND: f64 = 1.0 / 8192.0;

/// What holds for the whole input, found out when first asked.
#[derive(Default)]
pub(super) struct Grain {
    /// The caller's, which no added point may miss.
    grid: Option<Lattice>,
    is_rectilinear: OnceCell<bool>,
    is_integer: OnceCell<bool>,
}

impl Grain {
    pub fn new(grid: Option<Lattice>) -> Self {
        Self { grid, ..Self::default() }
    }

    /// Whether the scan and every edge run along the axes.
    pub fn is_rectilinear(&self, Sites { boundary, scan, .. }: Sites) -> bool {
        let is_level = |vertex: u32| {
            let (from, to) = (boundary.point(vertex), boundary.point(boundary.next(vertex)));
            (from.x == to.x) | (from.y == to.y)
        };
        *self.is_rectilinear.get_or_init(|| scan.is_along_axis() && (0..boundary.len() as u32).all(is_level))
    }

    /// Where added points should lie: on the caller's grid, or else on the integers if the input does.
    pub fn lattice(&self, sites: Sites) -> Option<Lattice> {
        let is_integer = || sites.boundary.points.iter().all(|point| point.is_integer());
        self.grid.or_else(|| self.is_integer.get_or_init(is_integer).then_some(Lattice::INTEGERS))
    }
}

/// One cut to find.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub sites: Sites<'a>,
    /// The lowest and highest vertex of the turns at its two ends.
    pub tips: [[u32; 2]; 2],
    /// Whether other cuts wait to pass.
    pub is_crowded: bool,
    pub most_bends: usize,
    pub grain: &'a Grain,
    pub watch: &'a Watch<'a>,
}

#[derive(Default)]
pub(super) struct Fairing {
    pub channel: Channel,
    /// The path found, with both ends.
    pub path: Vec<Knot>,
    gates: Vec<Gate>,
    search: MinimumLink,
    bends: Vec<Point>,
}

impl Fairing {
    /// Returns whether there is a path. The channel must have been filled.
    pub fn find(&mut self, request: Request) -> Fallible<bool> {
        if !self.find_fewest_links(request)? {
            return Ok(false);
        }
        for (end, tip, other) in [(LEFT, 0, 1), (RIGHT, 1, 2)] {
            let at = |index: usize| self.path[if end == LEFT { index } else { self.path.len() - index }];
            if makes_needle(request.sites, at(tip), at(other).point) {
                self.open_needle(request, end)?;
            }
        }
        Ok(self.path.len() - 2 <= request.most_bends)
    }

    /// The bend that opens a needle at the turn `from`, if a straight cut to `to` can take one in the channel.
    pub fn bend_short_cut(&mut self, request: Request, from: Knot, to: Point) -> Fallible<Option<Point>> {
        let (to, splits) =
            (Knot { point: to, vertex: NONE }, request.sites.scan.compare(to, from.point).is_lt());
        self.path.set_to(if splits { [to, from] } else { [from, to] })?;
        self.open_needle(request, usize::from(splits))?;
        Ok((self.path.len() > 2).then(|| self.path[1].point))
    }

    /// Where the path leaves a turn right beside an edge, a bend takes it away from that edge first.
    #[cold]
    fn open_needle(&mut self, request: Request, end: usize) -> Fallible {
        let last = self.path.len() - 1;
        let (place, tip, other) = if end == LEFT { (1, 0, 1) } else { (last, last, last - 1) };
        let (sites, from, to) = (request.sites, self.path[tip].point, self.path[other].point);
        // Half of what the link advances along the scan, and eight times as much along the link.
        let (link, unit) = (minus(to, from), sites.scan.direction());
        let ahead = dot(link, unit) / dot(unit, unit) / 2.0;
        let aside = 8.0 * ahead.abs() * (dot(unit, unit) / dot(link, link)).sqrt();
        let bend =
            Point::new(from.x + ahead * unit.x + aside * link.x, from.y + ahead * unit.y + aside * link.y);
        let [before, after] = [place - 1, place].map(|index| self.path[index].point);
        let fits = |&bend: &Point| {
            bend.is_in_range()
                && !makes_needle(sites, self.path[tip], bend)
                && self.is_free(request, before, bend, true)
                && self.is_free(request, bend, after, place < last)
        };
        request.watch.tick(self.channel.len())?;
        let places = request.grain.lattice(sites).map_or([bend; 4], |lattice| lattice.corners_around(bend));
        if let Some(point) = places.into_iter().find(fits).filter(|_| aside > SHORTEST_BEND) {
            self.path.make_room(1)?;
            self.path.insert(place, Knot { point, vertex: NONE });
        }
        Ok(())
    }

    fn find_fewest_links(&mut self, request: Request) -> Fallible<bool> {
        self.path.reset(2)?;
        self.gates.clear();
        if request.is_crowded {
            self.channel.measure::<false>(request.sites, &mut self.gates, request.watch)?;
        }
        if self.find_straight(request, true) {
            return Ok(true);
        }
        if request.most_bends == 0 {
            return Ok(false);
        }
        if !request.is_crowded {
            self.channel.measure::<false>(request.sites, &mut self.gates, request.watch)?;
        }
        self.find_bent(request)?;
        Ok(!self.path.is_empty() || self.find_straight(request, false) || self.find_through_gates(request)?)
    }

    fn find_straight(&mut self, request: Request, leaves_room: bool) -> bool {
        let request = Request { is_crowded: request.is_crowded && leaves_room, ..request };
        let Request { sites, tips, grain, .. } = request;
        let is_free = |[start, end]: &[Knot; 2]| self.is_free(request, start.point, end.point, false);
        let found =
            level_ends(sites, tips, grain).find(is_free).or_else(|| vertex_ends(sites, tips).find(is_free));
        self.path.extend(found.into_iter().flatten());
        found.is_some()
    }

    /// Takes the widest margin that needs no more bends than the tightest one.
    fn find_bent(&mut self, request: Request) -> Fallible {
        let margins = &MARGINS[..if request.is_crowded { 2 } else { MARGINS.len() }];
        let Some(mut ends) = vertex_ends(request.sites, request.tips).next() else { return Ok(()) };
        if self.search(request, margins[0], ends, 1)? && self.accept_bends(request, ends)? {
            return Ok(());
        }
        let first_ends = ends.map(|end| end.vertex);
        let (tightest, mut fewest) = (margins[margins.len() - 1], None);
        for other in vertex_ends(request.sites, request.tips) {
            let most = fewest.map_or(request.most_bends, |fewest: usize| fewest.saturating_sub(1));
            if most > 0 && self.search(request, tightest, other, most)? {
                (ends, fewest) = (other, Some(self.bends.len()));
            }
        }
        let Some(fewest) = fewest else { return Ok(()) };
        // Should rounding spoil all of those, more bends will do.
        for most in [fewest, request.most_bends] {
            let is_tried = most == 1 && ends.map(|end| end.vertex) == first_ends;
            for &margin in &margins[usize::from(is_tried)..] {
                if self.search(request, margin, ends, most)? && self.accept_bends(request, ends)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Proposes `bends`, if no more than `most` will do.
    fn search(&mut self, request: Request, margin: Margin, ends: [Knot; 2], most: usize) -> Fallible<bool> {
        let ends = ends.map(|end| request.sites.scan.shear(end.point));
        self.search.fewest_bends(&self.gates, margin, ends, most, &mut self.bends, request.watch)
    }

    /// The last resort, where the search's rounding fails: a bend in every gate, less those that can be skipped.
    fn find_through_gates(&mut self, request: Request) -> Fallible<bool> {
        let (scan, crowded) = (request.sites.scan, Request { is_crowded: true, ..request });
        let request = Request { is_crowded: false, ..request };
        let Some(ends) = vertex_ends(request.sites, request.tips).next() else { return Ok(false) };
        let [start, end] = ends.map(|end| scan.along(end.point));
        self.bends.reset(self.gates.len())?;
        for line in minimum_link::lines(&self.gates).filter(|line| start < line[0].x && line[0].x < end) {
            self.bends.push(Point::new(line[0].x, Gate::common(line).window(EVEN)[0]));
        }
        let (mut kept, mut next, mut from) = (0, 0, ends[0].point);
        while next < self.bends.len() {
            let is_reached = |index: usize| match self.bends.get(index) {
                Some(&bend) => self.is_free(crowded, from, scan.unshear(bend), true),
                None => self.is_free(crowded, from, ends[1].point, false),
            };
            let mut skipped = 0;
            while next + skipped < self.bends.len()
                && is_reached((next + 2 * skipped + 1).min(self.bends.len()))
            {
                skipped = (2 * skipped + 1).min(self.bends.len() - next);
            }
            request.watch.tick(1 + skipped)?;
            let Some(&bend) = self.bends.get(next + skipped) else { break };
            (self.bends[kept], kept, next, from) = (bend, kept + 1, next + skipped + 1, scan.unshear(bend));
        }
        self.bends.truncate(kept);
        Ok(kept <= request.most_bends && self.accept_bends(request, ends)?)
    }

    /// Makes `bends` the path if the exact test passes, each on the lattice where that passes too.
    fn accept_bends(&mut self, request: Request, [start, end]: [Knot; 2]) -> Fallible<bool> {
        self.bends.iter_mut().for_each(|bend| *bend = request.sites.scan.unshear(*bend));
        if !self.bends.iter().all(|bend| bend.is_in_range()) {
            return Ok(false);
        }
        request.watch.tick(self.channel.len())?;
        let lattice = request.grain.lattice(request.sites);
        let nearest = |bend: Point| lattice.map_or(bend, |lattice| lattice.corners_around(bend)[0]);
        let mut from = start.point;
        let mut links_to_bends =
            self.bends.iter().map(|&bend| (std::mem::replace(&mut from, nearest(bend)), from));
        if links_to_bends.all(|(p, q)| self.is_free(request, p, q, true))
            && self.is_free(request, from, end.point, false)
        {
            self.bends.iter_mut().for_each(|bend| *bend = nearest(*bend));
        } else if !lattice.map_or(Ok(false), |it| self.snap_bends(request, it, [start.point, end.point]))? {
            return Ok(false);
        }
        let bends = self.bends.iter().map(|&point| Knot { point, vertex: NONE });
        self.path.set_to([start].into_iter().chain(bends).chain([end]))?;
        Ok(true)
    }

    /// Moves one bend after the other to any point of the lattice around it that fits. Only without a grid may it stay.
    fn snap_bends(
        &mut self,
        request: Request,
        lattice: Lattice,
        [mut from, end]: [Point; 2],
    ) -> Fallible<bool> {
        for index in 0..self.bends.len() {
            request.watch.tick(4)?;
            let (bend, next) = (self.bends[index], self.bends.get(index + 1).copied());
            let fits = |&place: &Point| {
                self.is_free(request, from, place, true)
                    && self.is_free(request, place, next.unwrap_or(end), next.is_some())
            };
            let unmoved = request.grain.grid.is_none().then_some(bend);
            let Some(place) = lattice.corners_around(bend).into_iter().chain(unmoved).find(fits) else {
                return Ok(false);
            };
            (self.bends[index], from) = (place, place);
        }
        Ok(!self.bends.is_empty())
    }

    fn is_free(&self, request: Request, p: Point, q: Point, q_is_bend: bool) -> bool {
        let scan = request.sites.scan;
        (!request.is_crowded || minimum_link::admits(&self.gates, LEAST_ROOM, scan.shear(p), scan.shear(q)))
            && self.channel.clears(request.sites, p, q, q_is_bend)
    }
}

/// Whether a link from the end of a cut to `point` makes a needle with the boundary.
#[inline]
pub(super) fn makes_needle(sites: Sites, end: Knot, point: Point) -> bool {
    // A level link, which alone may end inside an edge, leaves its turn at a right angle.
    sites.scan.across(end.point) != sites.scan.across(point)
        && sharpness_at(sites.boundary, end.vertex, point) < NEEDLE
}

/// The pairs of vertices that a cut can join, the nearest first. From a farther one it would run beside the turn.
#[inline]
pub(super) fn vertex_ends(sites: Sites, [starts, ends]: [[u32; 2]; 2]) -> impl Iterator<Item = [Knot; 2]> {
    let knot = move |vertex| Knot { point: sites.boundary.point(vertex), vertex };
    let nearer_first = |[low, high]: [u32; 2], others: [u32; 2]| {
        let distance = |tip| others.map(|other| squared_distance(knot(tip).point, knot(other).point));
        let least = |tip| distance(tip).into_iter().fold(f64::INFINITY, f64::min);
        if low != high && least(high) < least(low) { [high, low] } else { [low, high] }
    };
    let starts = nearer_first(starts, ends);
    let ends = nearer_first(ends, [starts[0]; 2]);
    let knots = move |[first, second]: [u32; 2]| {
        std::iter::once(first).chain((second != first).then_some(second)).map(knot)
    };
    knots(starts).flat_map(move |start| knots(ends).map(move |end| [start, end]))
}

/// On rectilinear input, the axis-parallel links between two turns, one without an added point first.
#[inline]
pub(super) fn level_ends(
    sites: Sites,
    [start, end]: [[u32; 2]; 2],
    grain: &Grain,
) -> impl Iterator<Item = [Knot; 2]> {
    let height = move |vertex| sites.scan.across(sites.boundary.point(vertex));
    let (low, high) = (height(start[0]).max(height(end[0])), height(start[1]).min(height(end[1])));
    // The boundary runs down a merge and up a split.
    let knot_at = move |level: f64, mut vertex: u32, downward: f64| {
        while height(vertex) != level && (height(sites.boundary.next(vertex)) - level) * downward >= 0.0 {
            vertex = sites.boundary.next(vertex);
        }
        let point = sites.boundary.point(vertex);
        let added = || sites.scan.turn_back(Point::new(sites.scan.along(point), level));
        Knot { point: if height(vertex) == level { point } else { added() }, vertex }
    };
    let prefers_high = height(start[0]) != height(end[0]) && height(start[1]) == height(end[1]);
    let levels = if prefers_high { [high, low] } else { [low, high] };
    let count = if low <= high && grain.is_rectilinear(sites) { 2 } else { 0 };
    levels
        .into_iter()
        .take(count)
        .map(move |level| [knot_at(level, start[1], 1.0), knot_at(level, end[0], -1.0)])
}
