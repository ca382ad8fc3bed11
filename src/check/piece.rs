//! Is one piece simple, and of the claimed shape?

use super::allowance::Allowance;
use super::fault::{Checked, Flaw, refuse};
use super::{Claim, Shape, blurred};
use crate::kernel::{
    LARGEST_COORDINATE, Point, Scan, edges_of, is_strictly_convex, orient, parallel_axis, power_of_two,
};
use crate::segments::{Segment, SegmentSweep};
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// Added points may leave the range of valid polygons. Within this one, orientations are still exact.
const MAGNITUDES: std::ops::RangeInclusive<f64> = power_of_two(-400)..=2.0 * LARGEST_COORDINATE;

pub(super) struct Inspector<'a> {
    claim: Claim,
    /// Whether the scan direction is no more exact than an added point.
    is_scan_rounded: bool,
    allowance: &'a Allowance,
    watch: &'a Watch<'a>,
    sweep: SegmentSweep,
    sorted: Vec<Point>,
    hull: Vec<Point>,
}

impl<'a> Inspector<'a> {
    pub fn new(claim: Claim, allowance: &'a Allowance, watch: &'a Watch<'a>) -> Self {
        let is_scan_rounded = claim.may_add_points && claim.scan.may_be_rounded();
        let (sweep, sorted, hull) = Default::default();
        Self { claim, is_scan_rounded, allowance, watch, sweep, sorted, hull }
    }

    /// Also turns the piece counter-clockwise.
    pub fn inspect(&mut self, piece: &mut [Point]) -> Checked {
        self.watch.tick(piece.len())?;
        let fits = |v: f64| v == 0.0 || MAGNITUDES.contains(&v.abs());
        refuse(Flaw::OutOfRange, piece.iter().copied().find(|p| !fits(p.x) || !fits(p.y)))?;
        refuse(Flaw::NotSimple, (piece.len() < 3).then(|| piece.first().copied().unwrap_or_default()))?;
        if is_clockwise(piece) {
            piece.reverse();
        }
        if !is_strictly_convex(piece) {
            self.sweep.segments.set_to(edges_of(piece).map(|ends| Segment::new(ends, [0; 2])))?;
            refuse(Flaw::NotSimple, self.sweep.find_fault(false, self.watch)?)?;
        }
        if !self.claim.may_add_points {
            refuse(Flaw::AddedPoint, piece.iter().copied().find(|&point| self.allowance.is_added(point)))?;
        }
        refuse(Flaw::WrongShape, self.misshapen_at(piece)?)
    }

    fn misshapen_at(&mut self, piece: &[Point]) -> Fallible<Option<Point>> {
        Ok(match self.claim.shape {
            Shape::Triangle | Shape::Delaunay => piece.get(3).copied(),
            Shape::Rectangle | Shape::RectangleCover if self.allowance.has_tolerance => {
                blurred::off_rectangle(piece, self.claim.scan, self.allowance)
            }
            Shape::Rectangle | Shape::RectangleCover => {
                let slanted = edges_of(piece).find(|[from, to]| from.x != to.x && from.y != to.y);
                slanted.map(|[from, _]| from).or(piece.get(4).copied())
            }
            Shape::Figure => {
                let scans = [self.claim.scan, self.claim.scan.quarter_turned()];
                let is_near = self.allowance.has_tolerance
                    && scans.iter().any(|&scan| self.between_scan_lines(piece, scan).is_none());
                piece.get(4).copied().or((!is_near && parallel_axis(piece).is_none()).then_some(piece[0]))
            }
            Shape::Convex => self.reflex_corner(piece)?,
            Shape::Monotone => self.turning_back(piece),
            Shape::Trapezoid => piece
                .get(4)
                .copied()
                .or(self.between_scan_lines(piece, self.claim.scan))
                .or(self.reflex_corner(piece)?),
        })
    }

    /// A reflex corner needs an added point at or beside it, and must be next to the convex hull.
    fn reflex_corner(&mut self, piece: &[Point]) -> Fallible<Option<Point>> {
        let mut reflex = corners(piece).filter(|&[a, b, c]| orient(a, b, c) < 0.0).peekable();
        if reflex.peek().is_none() {
            return Ok(None);
        }
        self.wrap(piece)?;
        let (hull, allowance) = (&self.hull, self.allowance);
        // Corners and sides of the hull come in the same order, so each search starts where the last ended.
        let mut side = 0;
        for corner in reflex {
            let is_near = |side: usize| {
                !allowance.reach.is_clearly_left(
                    hull[side % hull.len()],
                    hull[(side + 1) % hull.len()],
                    corner[1],
                )
            };
            match (side..side + hull.len()).find(|&side| is_near(side)) {
                Some(near) if corner.iter().any(|&point| allowance.is_blurred(point)) => {
                    self.watch.tick(1 + near - side)?;
                    side = near % hull.len();
                }
                _ => return Ok(Some(corner[1])),
            }
        }
        Ok(None)
    }

    /// Sets `hull` to the convex hull, counter-clockwise.
    fn wrap(&mut self, piece: &[Point]) -> Fallible {
        self.sorted.set_to(piece.iter().copied())?;
        sort_by_key(&mut self.sorted, self.watch, |point| point.sort_key())?;
        self.hull.reset(2 * piece.len())?;
        for _ in ["lower", "upper"] {
            let start = self.hull.len();
            for &point in &self.sorted {
                while matches!(self.hull[start..], [.., a, b] if orient(a, b, point) <= 0.0) {
                    self.hull.pop();
                }
                self.hull.push(point);
            }
            self.hull.pop();
            self.sorted.reverse();
        }
        Ok(())
    }

    /// A vertex at which one of the two ways from the first scan line to the last has fallen back.
    fn turning_back(&self, piece: &[Point]) -> Option<Point> {
        let (scan, count) = (self.claim.scan, piece.len());
        let (is_after, (first, last)) = (self.order_for(piece, scan), extremes(piece, scan));
        [1, count - 1].into_iter().find_map(|step| {
            let (mut index, mut furthest) = (first, piece[first]);
            while index != last {
                index = (index + step) % count;
                if scan.compare(piece[index], furthest).is_ge() {
                    furthest = piece[index];
                } else if is_after(furthest, piece[index]) {
                    return Some(piece[index]);
                }
            }
            None
        })
    }

    /// A vertex that is neither on the piece's first scan line nor on its last.
    fn between_scan_lines(&self, piece: &[Point], scan: Scan) -> Option<Point> {
        let (is_after, (first, last)) = (self.order_for(piece, scan), extremes(piece, scan));
        piece.iter().copied().find(|&point| is_after(point, piece[first]) && is_after(piece[last], point))
    }

    /// Whether one vertex is surely after another. Along an axis even added points are exactly in order.
    fn order_for(&self, piece: &[Point], scan: Scan) -> impl Fn(Point, Point) -> bool {
        let allowance = self.allowance;
        let is_blurred = allowance.has_tolerance
            || !scan.is_along_axis()
                && (self.is_scan_rounded || piece.iter().any(|&point| allowance.is_blurred(point)));
        move |p, q| {
            if is_blurred { allowance.reach.is_clearly_after(scan, p, q) } else { scan.compare(p, q).is_gt() }
        }
    }
}

/// Meaningful for a simple piece, which is convex at its least vertex.
pub(super) fn is_clockwise(piece: &[Point]) -> bool {
    corners(piece).min_by_key(|corner| corner[1].sort_key()).is_some_and(|[a, b, c]| orient(a, b, c) < 0.0)
}

/// Each vertex between its neighbours.
fn corners(piece: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    (0..piece.len()).map(|index| [0, 1, 2].map(|step| piece[(index + step) % piece.len()]))
}

/// The indices of a first and a last vertex along the scan.
fn extremes(piece: &[Point], scan: Scan) -> (usize, usize) {
    let order = |&a: &usize, &b: &usize| scan.compare(piece[a], piece[b]);
    ((0..piece.len()).min_by(order).unwrap_or(0), (0..piece.len()).max_by(order).unwrap_or(0))
}
