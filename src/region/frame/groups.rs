//! Coordinates that almost tie, on one axis of the frame.

use crate::graph::DisjointSets;
use crate::kernel::{Point, ordered_bits};
use crate::region::Boundary;
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// The share of the tolerance by which one coordinate may move, so that a point moves by less than all of it.
const MOST_MOVE: f64 = 0.7;

/// How closely coordinates are known, and how far apart they may be and still tie.
#[derive(Clone, Copy, Default)]
pub(super) struct Precision {
    pub tolerance: f64,
    /// What turning a drawing, and turning it back, can add to a coordinate.
    pub noise: f64,
}

impl Precision {
    /// The shortest binary number near the values from `low` to `high`, and strictly between the `limits`.
    /// A drawing on whole numbers thus gets them back, and with them every straight line that it had.
    fn common_value(self, [low, high]: [f64; 2], limits: [f64; 2]) -> f64 {
        let reach = (high - low + self.noise).min(MOST_MOVE * self.tolerance);
        let (from, to) = ((high - reach).max(limits[0].next_up()), (low + reach).min(limits[1].next_down()));
        if from <= 0.0 && 0.0 <= to {
            return 0.0;
        }
        let (least, most) = (from.abs().min(to.abs()).to_bits(), from.abs().max(to.abs()).to_bits());
        f64::from_bits(most & u64::MAX << ((least - 1) ^ most).ilog2()).copysign(from)
    }
}

#[derive(Default)]
pub(super) struct Groups {
    /// For each vertex, the value of its group.
    pub values: Vec<f64>,
    /// For each vertex, its side: the least vertex that edges across the axis join it to within its group.
    pub sides: Vec<u32>,
    /// The value that each side has when it is on its own.
    pub side_values: Vec<f64>,
    sorted: Vec<(f64, u32)>,
    gaps: Vec<(u64, u32)>,
    /// At each end of a group in `sorted`, the other end.
    other_ends: Vec<u32>,
    sets: DisjointSets,
    extents: Vec<[f64; 2]>,
}

impl Groups {
    /// Closes the gaps between the sorted coordinates, the smallest first, while no group spans more than the
    /// tolerance. So a crowd of coordinates is parted where it is thinnest.
    pub fn form(&mut self, points: &[Point], axis: usize, precision: Precision, watch: &Watch) -> Fallible {
        let Self { values, sorted, gaps, other_ends, .. } = self;
        sorted.set_to(points.iter().map(|point| point.on(axis)).zip(0..))?;
        sort_by_key(sorted, watch, |entry| ordered_bits(entry.0))?;
        let widths = sorted.windows(2).map(|pair| pair[1].0 - pair[0].0).zip(0..);
        gaps.set_to(
            widths.filter(|gap| gap.0 <= precision.tolerance).map(|gap| (ordered_bits(gap.0), gap.1)),
        )?;
        sort_by_key(gaps, watch, |&gap| gap)?;
        other_ends.set_to(0..points.len() as u32)?;
        for &(_, before) in &*gaps {
            watch.tick(1)?;
            let [first, last] = [before, before + 1].map(|end| other_ends[end as usize] as usize);
            if sorted[last].0 - sorted[first].0 <= precision.tolerance {
                (other_ends[first], other_ends[last]) = (last as u32, first as u32);
            }
        }
        values.refill(points.len(), 0.0)?;
        let (mut first, mut taken) = (0, f64::MIN);
        while let Some(&last) = other_ends.get(first) {
            let (group, rest) = sorted[first..].split_at(last as usize + 1 - first);
            watch.tick(group.len())?;
            let [low, high] = [group[0].0, group[group.len() - 1].0];
            let value =
                precision.common_value([low, high], [taken, rest.first().map_or(f64::MAX, |next| next.0)]);
            group.iter().for_each(|&(_, vertex)| values[vertex as usize] = value);
            (first, taken) = (first + group.len(), value.max(high));
        }
        Ok(())
    }

    /// After [`Self::form`]. Vertices with the same site are on one side.
    pub fn find_sides(
        &mut self,
        (boundary, points, sites): (&Boundary, &[Point], &[u32]),
        axis: usize,
    ) -> Fallible {
        self.sets.reset(points.len())?;
        for (vertex, &site) in (0..).zip(sites) {
            let [from, to] = [vertex, boundary.next(vertex)].map(|end| end as usize);
            let extent = |axis| (points[to].on(axis) - points[from].on(axis)).abs();
            if self.values[from] == self.values[to] && extent(axis) <= extent(1 - axis) {
                self.sets.join(vertex, to as u32);
            }
            self.sets.join(vertex, site);
        }
        self.sides.set_to(self.sets.roots().iter().copied())?;
        self.extents.set_to(points.iter().map(|point| [point.on(axis); 2]))?;
        for (&side, point) in self.sides.iter().zip(points) {
            let [low, high] = self.extents[side as usize];
            self.extents[side as usize] = [low.min(point.on(axis)), high.max(point.on(axis))];
        }
        self.side_values.set_to(self.extents.iter().map(|&[low, high]| low.midpoint(high)))
    }
}
