//! Where on a constraint a cut ends, when its whole wedge meets that constraint.

use super::sleeve::Sleeve;
use super::triangulation::Triangulation;
use crate::kernel::rational::{Lines, Place};
use crate::kernel::vector::{dot, minus, perp_dot, squared_distance};
use crate::kernel::{Lattice, Point, edges_of, orient, power_of_two};
use crate::methods::convex::cost::distance;
use crate::methods::convex::notch::Wedge;
use crate::region::Context;
use crate::support::{Fallible, Grow, NONE, sort_by_key};

/// Moves in ulp along each axis, the shortest first.
const NUDGES: [[f64; 2]; 5] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [2.0, 2.0]];
/// The share of the polygon's shortest edge that an added point keeps from its neighbours, if it can.
const CLEARANCE: f64 = 0.25;
/// Where the stretches of one clearance begin that are tried beside a crowded aim, in clearances from it.
const STEPS_ASIDE: [f64; 4] = [1.0, -2.0, 2.0, -3.0];

#[derive(Default)]
pub(super) struct Landing {
    lines: Lines,
    /// The boundary's vertices in the order of their points, once a rounded point has needed them.
    sorted: Vec<u32>,
    /// A length, once a cut has needed it.
    clearance: Option<f64>,
}

impl Landing {
    pub fn clear(&mut self) {
        self.sorted.clear();
        self.clearance = None;
    }

    /// A point for a cut from `wedge` to the sleeve's front, or `None` when doubles, or the grid, have none.
    ///
    /// It prefers an integer point, then a short binary fraction of the edge, near the foot of the perpendicular.
    /// To keep clear of a vertex it may leave `wedge` for the rest of `whole`, the notch's wedge before any narrowing.
    pub fn choose(
        &mut self,
        mesh: &Triangulation,
        sleeve: &Sleeve,
        [wedge, whole]: [Wedge; 2],
        context: Context,
    ) -> Fallible<Option<Point>> {
        let [start, end] = mesh.segment(sleeve.front, context.boundary);
        let (along, to_apex) = (minus(end, start), minus(wedge.apex, start));
        let [low, high] = [wedge.last, wedge.first].map(|opposite| {
            let side = minus(opposite, wedge.apex);
            perp_dot(to_apex, side) / perp_dot(along, side)
        });
        let (foot, margin) = (dot(to_apex, along) / dot(along, along), (high - low) / 8.0);
        let aim = foot.max(low + 2.0 * margin).min(high - 2.0 * margin);
        let fractions = [shortest_between(aim - margin, aim + margin), aim - margin, aim + margin];
        let round = |fraction| nudged(start, end, point_at(start, end, fraction));
        let rounded = || fractions.into_iter().flat_map(round).filter(|&point| wedge.holds(point));

        let clearance = self.clearance(context)?;
        let step = clearance / distance(start, end);
        let aside = STEPS_ASIDE.map(|steps| aim + steps * step);
        // A short cut to the boundary spans a gap that the polygon has itself.
        let apex = (mesh.twin(sleeve.front) != NONE).then_some(wedge.apex);
        let neighbours = [Some(mesh.tail(sleeve.front)), Some(mesh.head(sleeve.front)), apex];
        let is_clear = |&point: &Point| {
            neighbours.iter().flatten().all(|&other| distance(point, other) >= clearance)
                && whole.holds(point)
        };
        let grid = context.options.lattice();
        let integer_points = |aim| lattice_points(grid.unwrap_or(Lattice::INTEGERS), [start, end], aim);
        let integers = || integer_points(aim).filter(|&point| wedge.holds(point));
        // Without an integer point at the aim, one beside it would only slant the cut.
        let integers_aside = aside.into_iter().filter(|_| integers().next().is_some());
        let integers_aside = integers_aside.flat_map(|from| integer_points(from + step / 2.0));
        let rounded_aside = aside.into_iter().flat_map(|from| round(shortest_between(from, from + step)));
        let exact = integers().chain(integers_aside).filter(is_clear).chain(integers());
        if grid.is_some() {
            return self.first_that_fits(mesh, sleeve, exact, context);
        }
        let roomy = exact.chain(rounded().chain(rounded_aside).filter(is_clear).chain(rounded()));
        if let Some(point) = self.first_that_fits(mesh, sleeve, roomy, context)? {
            return Ok(Some(point));
        }
        // The wedge is thinner than the grid of doubles, so the cut ends a rounding error from one of its sides.
        self.lines.clear();
        let (segment, mut crossings) = (self.lines.add(start, Place::Point(end))?, [None; 2]);
        for (crossing, opposite) in crossings.iter_mut().zip([wedge.last, wedge.first]) {
            let side = self.lines.add(opposite, Place::Point(wedge.apex))?;
            *crossing = self.lines.rounded_crossing(side, segment)?;
        }
        let close = crossings.into_iter().flatten().flat_map(|crossing| nudged(start, end, crossing));
        self.first_that_fits(mesh, sleeve, close, context)
    }

    fn clearance(&mut self, Context { boundary, watch, .. }: Context) -> Fallible<f64> {
        if let Some(clearance) = self.clearance {
            return Ok(clearance);
        }
        watch.tick(boundary.len())?;
        let squares = boundary.rings().flat_map(edges_of).map(|[from, to]| squared_distance(from, to));
        Ok(*self.clearance.insert(CLEARANCE * squares.fold(f64::INFINITY, f64::min).sqrt()))
    }

    fn first_that_fits(
        &mut self,
        mesh: &Triangulation,
        sleeve: &Sleeve,
        points: impl Iterator<Item = Point>,
        context: Context,
    ) -> Fallible<Option<Point>> {
        let [start, end] = mesh.segment(sleeve.front, context.boundary);
        for point in points {
            context.watch.tick(sleeve.crossed.len())?;
            let depth = if mesh.twin(sleeve.front) == NONE { orient(start, end, point) } else { 0.0 };
            let fits = depth <= 0.0 && sleeve.leads_to(mesh, point) && mesh.can_split(sleeve.front, point);
            if fits && (depth == 0.0 || !self.is_vertex(point, context)?) {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// Rounded outward across a hairline crack, a point could be mistaken for a vertex of the other side.
    fn is_vertex(&mut self, point: Point, context: Context) -> Fallible<bool> {
        let key = |&vertex: &u32| context.boundary.point(vertex).sort_key();
        if self.sorted.is_empty() {
            self.sorted.try_extend(0..context.boundary.len() as u32)?;
            sort_by_key(&mut self.sorted, context.watch, key)?;
        }
        Ok(self.sorted.binary_search_by_key(&point.sort_key(), key).is_ok())
    }
}

/// The lattice's points of a segment on either side of the fraction `aim` of it, the nearer first.
fn lattice_points(lattice: Lattice, segment: [Point; 2], aim: f64) -> impl Iterator<Item = Point> {
    let unit = lattice.step();
    let [start, end] = segment.map(|end| Point::new(end.x / unit, end.y / unit));
    let points = (start.is_integer() && end.is_integer()).then(|| {
        let [dx, dy] = [end.x as i64 - start.x as i64, end.y as i64 - start.y as i64];
        let (mut steps, mut rest) = (dx.abs(), dy.abs());
        while rest != 0 {
            (steps, rest) = (rest, steps % rest);
        }
        let wanted = aim * steps as f64;
        let nearer = wanted.round();
        [nearer, nearer + (wanted - nearer).signum()].map(|step| {
            let step = (step as i64).clamp(0, steps);
            Point::new(
                (start.x as i64 + dx / steps * step) as f64 * unit,
                (start.y as i64 + dy / steps * step) as f64 * unit,
            )
        })
    });
    points.into_iter().flatten()
}

/// The fraction with the fewest binary digits from `low` to `high`.
fn shortest_between(low: f64, high: f64) -> f64 {
    let on_grid = |digits| (low * power_of_two(digits)).ceil() * power_of_two(-digits);
    (1..53).map(on_grid).find(|&fraction| fraction <= high).unwrap_or(low)
}

/// Measured from the nearer end, it is off by at most 1.5 ulp of the largest coordinate.
fn point_at(start: Point, end: Point, fraction: f64) -> Point {
    let fraction = fraction.clamp(0.0, 1.0);
    let (from, to, share) =
        if fraction <= 0.5 { (start, end, fraction) } else { (end, start, 1.0 - fraction) };
    Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y))
}

/// `point`, which lies a rounding error from the segment, and its neighbours up to the segment's other side.
fn nudged(start: Point, end: Point, point: Point) -> impl Iterator<Item = Point> {
    let largest = [start.x, start.y, end.x, end.y].iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let ulp = largest.next_up() - largest;
    let step = |rise: f64| if rise == 0.0 { 0.0 } else { ulp.copysign(rise) };
    let side = orient(start, end, point);
    let across = if side > 0.0 { minus(end, start) } else { minus(start, end) };
    let (dx, dy) = (step(across.y), step(-across.x));
    let count = if side.is_nan() {
        0
    } else if side == 0.0 {
        1
    } else {
        NUDGES.len()
    };
    NUDGES[..count].iter().map(move |[x, y]| Point::new(point.x + x * dx + 0.0, point.y + y * dy + 0.0))
}
