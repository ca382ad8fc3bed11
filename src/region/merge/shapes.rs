//! The shapes of a layer, each judged alone.

use std::cmp::Ordering;

use crate::error::{Defect, Error};
use crate::kernel::{Point, Scan};
use crate::options::Options;
use crate::region::boundary::{Loops, Rings};
use crate::region::repair::Repairer;
use crate::region::survey::Survey;
use crate::support::{Fallible, Grow, Watch, sort_by};

/// Up to this many vertical sides, testing all pairs of edges is faster than any sweep.
const FEW_SIDES: usize = 32;

/// A valid shape with area.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The corners of its box.
    pub low: Point,
    pub high: Point,
    first_loop: u32,
    end_loop: u32,
    pub is_cut: bool,
    pub is_rectilinear: bool,
    /// Whether it is bounded by one ring that does not touch itself.
    pub is_one_ring: bool,
    pub is_repaired: bool,
}

#[derive(Default)]
pub(super) struct Shapes {
    pub all: Vec<Shape>,
    /// Clean loops with their shape on the left.
    pub loops: Loops,
    repairer: Repairer,
}

impl Shape {
    #[inline]
    pub fn loops<'a>(&self, loops: &'a Loops) -> impl ExactSizeIterator<Item = &'a [Point]> + use<'a> {
        (self.first_loop..self.end_loop).map(|index| loops.ring(index as usize))
    }
}

impl Shapes {
    pub fn clear(&mut self) -> Fallible {
        self.all.clear();
        self.loops.clear()
    }

    /// Orders the shapes by their boxes, so that the order in which they came leaves no trace. A copy of the shape
    /// before it is dropped: where cells are placed on each other, that is most of them.
    pub fn sort(&mut self, watch: &Watch) -> Fallible {
        let Self { all, loops, .. } = self;
        sort_by(all, watch, |a, b| match a.low.x == b.low.x {
            true => (a.low.y, a.high).partial_cmp(&(b.low.y, b.high)).unwrap_or(Ordering::Equal),
            false if a.low.x < b.low.x => Ordering::Less,
            false => Ordering::Greater,
        })?;
        let facts = |shape: &Shape| (shape.low, shape.high, shape.is_cut, shape.is_repaired);
        let bits = |point: &Point| [point.x.to_bits(), point.y.to_bits()];
        let mut kept = 0usize;
        for index in 0..all.len() {
            watch.tick(1)?;
            let shape = all[index];
            let is_copy = all[..kept].last().is_some_and(|last| {
                let (own, its) = (shape.loops(loops), last.loops(loops));
                facts(last) == facts(&shape)
                    && own.len() == its.len()
                    && own.zip(its).all(|(own, its)| own.iter().map(bits).eq(its.iter().map(bits)))
            });
            all[kept] = shape;
            kept += usize::from(!is_copy);
        }
        all.truncate(kept);
        Ok(())
    }

    /// A shape without area adds nothing.
    #[inline]
    pub fn add(
        &mut self,
        rings: Result<Rings, Error>,
        is_cut: bool,
        options: &Options,
        survey: &mut Survey,
        watch: &Watch,
    ) -> Result<(), Error> {
        match rings.and_then(|rings| self.add_rings(rings, is_cut, options, survey, watch)) {
            Err(Error::InvalidPolygon { defect: Defect::NoArea, .. }) => Ok(watch.tick(1)?),
            outcome => outcome,
        }
    }

    #[inline]
    fn add_rings(
        &mut self,
        rings: Rings,
        is_cut: bool,
        options: &Options,
        survey: &mut Survey,
        watch: &Watch,
    ) -> Result<(), Error> {
        rings.check_range()?;
        rings.check_grid(options.lattice())?;
        let (first_loop, first_point) = (self.loops.len() as u32, self.loops.points.len());
        let (mut is_rectilinear, mut is_one_ring, mut is_repaired) = (true, true, false);
        let ring = match rings.all_points() {
            [first, .., last] if first == last => &rings.all_points()[..rings.all_points().len() - 1],
            open => open,
        };
        if let Some(is_clockwise) =
            (rings.starts.len() == 2).then(|| turn_of_small_rectilinear(ring)).flatten()
        {
            self.loops.push_ring(ring, is_clockwise)?;
        } else {
            survey.boundary.load(rings, watch)?;
            match (survey.validate(rings, Scan::X, watch), options.repair) {
                (Err(Error::InvalidPolygon { .. }), Some(fill)) => {
                    self.repairer.repair(rings, (fill, None), Scan::X, survey, watch)?
                }
                (outcome, _) => outcome?,
            }
            let boundary = &survey.boundary;
            let is_on_axis = |edge| {
                let [from, to] = [edge, boundary.next(edge)].map(|end| boundary.point(end));
                from.x == to.x || from.y == to.y
            };
            is_rectilinear = (0..boundary.len() as u32).all(is_on_axis);
            (is_one_ring, is_repaired) =
                (boundary.loop_ends.len() == 1 && !boundary.touches, boundary.is_repaired);
            self.loops.push_boundary(boundary)?;
        }
        let Some((&first, rest)) = self.loops.points[first_point..].split_first() else { return Ok(()) };
        let (least, most) =
            (|a: f64, b: f64| if a < b { a } else { b }, |a: f64, b: f64| if a > b { a } else { b });
        let (low, high) = rest.iter().fold((first, first), |(low, high), point| {
            (
                Point::new(least(low.x, point.x), least(low.y, point.y)),
                Point::new(most(high.x, point.x), most(high.y, point.y)),
            )
        });
        let end_loop = self.loops.len() as u32;
        self.all.try_push(Shape {
            low,
            high,
            first_loop,
            end_loop,
            is_cut,
            is_rectilinear,
            is_one_ring,
            is_repaired,
        })?;
        Ok(watch.tick(1 + rest.len() / 8)?)
    }
}

/// Whether a ring is clockwise, if it is small and simple, and its edges are vertical and horizontal by turns.
/// Nearly all of layout is, and this takes a fifth of the time of the general sweep.
#[inline]
fn turn_of_small_rectilinear(ring: &[Point]) -> Option<bool> {
    let sides = ring.len() / 2;
    if ring.len() % 2 == 1 || !(2..=FEW_SIDES).contains(&sides) {
        return None;
    }
    // Side k runs at `xs[k]` from `ys[k]` to `ys[k + 1]`, and is followed by an edge to `xs[k + 1]`.
    let (mut xs, mut ys, mut alternates) = ([0.0; FEW_SIDES + 1], [0.0; FEW_SIDES + 1], true);
    let start = usize::from(ring[0].x != ring[1].x);
    for side in 0..sides {
        Point { x: xs[side], y: ys[side] } = ring[start + 2 * side];
    }
    (xs[sides], ys[sides]) = (xs[0], ys[0]);
    let mut leftmost = 0;
    for side in 0..sides {
        let tip = *ring.get(start + 2 * side + 1).unwrap_or(&ring[0]);
        alternates &=
            (tip.x == xs[side]) & (tip.y == ys[side + 1]) & (tip.x != xs[side + 1]) & (tip.y != ys[side]);
        leftmost = if xs[side] < xs[leftmost] { side } else { leftmost };
    }
    // A side meets the two edges at its ends. Wherever the ring touches or overlaps itself, some side meets a third.
    let meetings = |side: usize| {
        let (x, low, high) = (xs[side], ys[side].min(ys[side + 1]), ys[side].max(ys[side + 1]));
        let edges = xs[..sides].iter().zip(&xs[1..=sides]).zip(&ys[1..=sides]);
        let meets = |((&from, &to), &y): ((&f64, &f64), &f64)| {
            (low <= y) & (y <= high) & ((from <= x) | (to <= x)) & ((from >= x) | (to >= x))
        };
        edges.map(|edge| usize::from(meets(edge))).sum::<usize>()
    };
    let is_simple = alternates && (sides == 2 || (0..sides).map(meetings).sum::<usize>() == 2 * sides);
    is_simple.then_some(ys[leftmost] < ys[leftmost + 1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::area_sign;
    use crate::support::Random;
    use crate::testing::Sample;

    #[test]
    fn the_small_test_accepts_just_the_simple_rings() {
        let (mut random, mut accepted) = (Random::new(1), 0);
        for round in 0..40_000 {
            let stops: Vec<_> =
                (0..2 + round % 4).map(|_| [(); 2].map(|()| f64::from(random.below(5)))).collect();
            let steps = stops.iter().zip(stops.iter().cycle().skip(1));
            let mut ring: Vec<_> =
                steps.flat_map(|(&[x, y], &[next, _])| [Point::new(x, y), Point::new(next, y)]).collect();
            ring.rotate_left(round / 4 % 2);
            let sample = Sample(vec![ring.clone()]);
            let expected = sample.is_simple().then(|| area_sign(&ring).is_lt());
            assert_eq!(turn_of_small_rectilinear(&ring), expected, "{sample}");
            accepted += usize::from(expected.is_some());
        }
        assert!(accepted > 5000);
    }
}
