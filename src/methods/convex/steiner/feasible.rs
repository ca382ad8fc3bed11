//! The convex region in which a fork may lie, and a good point of it.

use crate::kernel::vector::{minus, perp_dot};
use crate::kernel::{Lattice, Point, orient};
use crate::support::{Fallible, Grow};

/// How many columns of the grid are searched on each side of the region's middle.
const COLUMNS: i32 = 32;

/// The fork must lie left of the line through two points.
#[derive(Clone, Copy)]
struct Limit {
    from: Point,
    to: Point,
    may_touch: bool,
}

#[derive(Default)]
pub(super) struct FeasibleRegion {
    limits: Vec<Limit>,
    /// The region, rounded. It proposes points, and the limits decide.
    outline: Vec<Point>,
    clipped: Vec<Point>,
}

impl FeasibleRegion {
    /// Starts with the inside of a counter-clockwise triangle.
    pub fn reset(&mut self, corners: [Point; 3]) -> Fallible {
        self.limits.clear();
        self.outline.set_to(corners)?;
        let side = |at: usize| Limit { from: corners[at], to: corners[(at + 1) % 3], may_touch: false };
        self.limits.try_extend((0..3).map(side))
    }

    pub fn keep_left_of(&mut self, from: Point, to: Point) -> Fallible {
        self.clip(Limit { from, to, may_touch: false })
    }

    pub fn keep_from_right_of(&mut self, from: Point, to: Point) -> Fallible {
        self.clip(Limit { from, to, may_touch: true })
    }

    /// A point of the lattice, or else the middle. Without room for either, `current` stays.
    pub fn choose(&self, current: Point, lattice: Option<Lattice>) -> Point {
        let share = (self.outline.len() as f64).recip();
        let offsets = self.outline.iter().map(|&corner| minus(corner, current));
        let middle = offsets
            .fold(current, |sum, offset| Point::new(sum.x + offset.x * share, sum.y + offset.y * share));
        let columns = (0..=2 * COLUMNS).map(|turn| if turn % 2 == 0 { turn / 2 } else { -(turn + 1) / 2 });
        let on_lattice = lattice.map(|lattice| {
            let (x, step) = (lattice.corners_around(middle)[0].x, lattice.step());
            let on_columns = columns.filter_map(move |column| self.in_column(x + f64::from(column) * step));
            let nearest = move |point| lattice.corners_around(point)[0];
            on_columns.map(nearest).chain(Some(current).filter(|&point| point == nearest(point)))
        });
        let mut choices = on_lattice.into_iter().flatten().chain([middle]);
        choices.find(|&point| point.is_in_range() && self.holds(point)).unwrap_or(current)
    }

    pub fn holds(&self, point: Point) -> bool {
        self.limits.iter().all(|limit| {
            let side = orient(limit.from, limit.to, point);
            side > 0.0 || side == 0.0 && limit.may_touch
        })
    }

    /// The middle of the region at `x`, if it gets that far.
    fn in_column(&self, x: f64) -> Option<Point> {
        let sides = self.outline.iter().zip(self.outline.iter().cycle().skip(1));
        let heights = sides.filter(|(p, q)| p.x != q.x && (p.x - x) * (q.x - x) <= 0.0);
        let heights = heights.map(|(p, q)| p.y + (x - p.x) / (q.x - p.x) * (q.y - p.y));
        let (low, high) = heights.map(|y| (y, y)).reduce(|(low, high), (y, _)| (low.min(y), high.max(y)))?;
        Some(Point::new(x, low.midpoint(high)))
    }

    fn clip(&mut self, limit: Limit) -> Fallible {
        self.limits.try_push(limit)?;
        self.clipped.reset(2 * self.outline.len())?;
        let depth = |point: Point| perp_dot(minus(limit.to, limit.from), minus(point, limit.from));
        for (&p, &q) in self.outline.iter().zip(self.outline.iter().cycle().skip(1)) {
            let (here, there) = (depth(p), depth(q));
            if here >= 0.0 {
                self.clipped.push(p);
            }
            if here.min(there) < 0.0 && here.max(there) > 0.0 {
                let share = here / (here - there);
                self.clipped.push(Point::new(p.x + share * (q.x - p.x), p.y + share * (q.y - p.y)));
            }
        }
        std::mem::swap(&mut self.outline, &mut self.clipped);
        Ok(())
    }
}
