//! How good convex pieces are. The measures only rank valid partitions, so they may round.

use std::ops::Add;

use crate::kernel::vector::{minus, perp_dot, squared_distance};
use crate::kernel::{Point, edges_of};
use crate::pieces::Pieces;
use crate::support::{Fallible, Grow, Watch};

/// A piece is a needle from this ratio of its squared perimeter to twice its area: a tip of about one degree.
const NEEDLE_RATIO: f64 = 200.0;
/// The grade of a needle whose area is lost in rounding.
const WORST_GRADE: u32 = 48;

/// Less is better, and each field matters more than all after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Cost {
    pub pieces: u32,
    /// The pieces that are thinner than the caller's sliver width.
    pub slivers: u32,
    /// The sum of the pieces' [`needle_grade`].
    pub needles: u32,
    /// The length of the cuts, with or without the boundary's.
    pub length: f64,
}

impl Cost {
    pub fn has_thin_piece(&self) -> bool {
        self.slivers > 0 || self.needles > 0
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            pieces: self.pieces + other.pieces,
            slivers: self.slivers + other.slivers,
            needles: self.needles.wrapping_add(other.needles),
            length: self.length + other.length,
        }
    }
}

/// Measures pieces, in reused memory.
#[derive(Default)]
pub(super) struct Gauge {
    pub sliver_width: f64,
    ring: Vec<Point>,
}

impl Gauge {
    /// The cost of one piece. It bears half of each side.
    pub fn piece(&mut self, corners: impl Iterator<Item = Point>) -> Fallible<Cost> {
        self.ring.set_to(corners)?;
        let (mut perimeter, mut double_area) = (0.0, 0.0);
        for [from, to] in edges_of(&self.ring) {
            perimeter += distance(from, to);
            double_area += perp_dot(minus(from, self.ring[0]), minus(to, self.ring[0]));
        }
        Ok(Cost {
            pieces: 1,
            slivers: is_thinner(&self.ring, self.sliver_width).into(),
            needles: needle_grade(perimeter, double_area),
            length: perimeter / 2.0,
        })
    }

    /// The cost of all `pieces`, which lie on `vertices` and their own added points.
    pub fn partition(&mut self, vertices: &[Point], pieces: &Pieces, watch: &Watch) -> Fallible<Cost> {
        pieces.iter().try_fold(Cost::default(), |sum, piece| {
            watch.tick(piece.len())?;
            Ok(sum + self.piece(piece.iter().map(|&corner| pieces.point(vertices, corner)))?)
        })
    }
}

#[inline]
pub(super) fn distance(a: Point, b: Point) -> f64 {
    squared_distance(a, b).sqrt()
}

/// 0 for a piece that is no needle, and one more each time that it is half as wide.
#[inline]
pub(super) fn needle_grade(perimeter: f64, double_area: f64) -> u32 {
    let (square, limit) = (perimeter * perimeter, NEEDLE_RATIO * double_area.max(0.0));
    if square < limit { 0 } else { ((square / limit) as u64).max(1).ilog2().min(WORST_GRADE - 1) + 1 }
}

/// Whether a convex ring fits between two parallel lines that are less than `width` apart.
fn is_thinner(ring: &[Point], width: f64) -> bool {
    // A corner that is far from one side is sought on from there for the next, so the time is linear.
    let mut far = 0;
    width > 0.0
        && edges_of(ring).any(|[from, to]| {
            let (along, least) = (minus(to, from), width * distance(from, to));
            let is_far = |&index: &usize| perp_dot(along, minus(ring[index], from)) >= least;
            (far..ring.len()).chain(0..far).find(is_far).map(|index| far = index).is_none()
        })
}
