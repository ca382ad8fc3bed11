//! The region that a fill rule gives to invalid rings.
//!
//! The `i_overlay` crate computes it on an integer grid whose points are all doubles, so its result is exactly
//! valid. The caller's own coordinates are then put back wherever the region stays valid.

mod grid;
#[cfg(test)]
mod tests;

use grid::{Grid, Node};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::{Precision, Solver};
use i_overlay::i_shape::flat::buffer::FlatContoursBuffer;

use super::{Boundary, Loops, Normaliser, Rings};
use crate::error::{Defect, Error};
use crate::kernel::{Point, area_sign, orient};
use crate::options::Fill;
use crate::support::{Fallible, Grow, NONE, Random, Stop, Watch};

/// Covers what `i_overlay` needs for each edge of the arrangement, while its vectors double.
const OVERLAY_BYTES_PER_EDGE: usize = 640;
/// How many places may be left on the grid one by one, before all vertices are.
const MOST_RETREATS: usize = 32;

/// Empty when there is no area. All coordinates of `rings` must be in range.
pub(crate) fn repair(rings: Rings, fill: Fill, watch: &Watch) -> Fallible<Loops> {
    let edges = edges_of(rings, watch)?;
    let grid = Grid::new(rings, edges.iter().all(|[a, b]| a.x == b.x || a.y == b.y), watch)?;
    // The crate aborts when memory runs out, so find out first whether there is enough.
    let arrangement = edges.len().saturating_add(likely_most_meetings(&edges, watch)?.saturating_mul(2));
    drop(edges);
    let mut trial = Vec::<u8>::new();
    trial.make_room(arrangement.saturating_mul(OVERLAY_BYTES_PER_EDGE))?;
    drop(std::hint::black_box(trial));

    let region = overlay(rings, &grid, fill, watch)?;
    let mut repaired = Loops::default();
    if region.points.is_empty() {
        return Ok(repaired);
    }
    repaired.points.make_room(region.points.len())?;
    repaired.sources.make_room(region.points.len())?;
    for &node in &region.points {
        watch.tick(2)?;
        let (point, source) = grid.restore(node);
        repaired.points.push(point);
        repaired.sources.push(source);
    }
    repaired.starts.try_extend([0].into_iter().chain(region.ranges.iter().map(|ring| ring.end)))?;
    if !grid.is_lossless() {
        retreat_until_valid(&mut repaired, &region.points, &grid, watch)?;
    }
    Ok(repaired)
}

fn edges_of(rings: Rings, watch: &Watch) -> Fallible<Vec<[Point; 2]>> {
    let mut edges = Vec::new();
    edges.make_room(rings.all_points().len())?;
    for (_, ring) in rings.iter() {
        watch.tick(1 + ring.len() / 8)?;
        edges.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]));
    }
    Ok(edges)
}

/// An upper estimate of how many pairs of edges split one another, from a seeded sample of linear size.
fn likely_most_meetings(edges: &[[Point; 2]], watch: &Watch) -> Fallible<usize> {
    const SAMPLES_PER_EDGE: usize = 4;
    let reaches = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
        let (first, second) = (orient(a, b, c), orient(a, b, d));
        first.min(second) <= 0.0 && first.max(second) >= 0.0
    };
    let has_inside = |[a, b]: [Point; 2], point: Point| (a < point && point < b) || (b < point && point < a);
    let (mut random, mut hits) = (Random::new(0), 0);
    for _ in 0..SAMPLES_PER_EDGE * edges.len() {
        watch.tick(1)?;
        let [e, f] = [(); 2].map(|()| edges[random.below(edges.len() as u32) as usize]);
        let interleave = f.iter().any(|&end| has_inside(e, end)) || e.iter().any(|&end| has_inside(f, end));
        hits += usize::from(interleave && reaches(e, f) && reaches(f, e));
    }
    // Three standard deviations above the count, and a little for a count of none.
    Ok((hits + 3 * hits.isqrt() + 2).saturating_mul(edges.len()) / (2 * SAMPLES_PER_EDGE))
}

fn overlay(rings: Rings, grid: &Grid, fill: Fill, watch: &Watch) -> Fallible<FlatContoursBuffer<i64>> {
    let options = IntOverlayOptions::keep_all_points();
    // Rounding a crossing can cause new ones, each beside a vertex. Rounded in their turn they would multiply
    // without end where edges nearly coincide, so from the second round on they snap to the nearest vertex.
    let precision = Precision { start: 0, progression: 2 * i64::BITS as usize };
    // The crate's own choice for large input needs more than linear memory when edges are long.
    let solver = Solver { precision, multithreading: None, ..Solver::TREE };
    let mut overlay = Overlay::new_custom(rings.all_points().len(), options, solver);
    let mut nodes = Vec::new();
    for (index, (_, ring)) in rings.iter().enumerate() {
        nodes.reset(ring.len())?;
        for &point in ring {
            watch.tick(1)?;
            nodes.push(grid.snap(point));
        }
        if area_sign(ring).is_lt() == (index == 0) {
            nodes.reverse();
        }
        overlay.add_contour(&nodes, ShapeType::Subject);
    }
    let rule = match fill {
        Fill::NonZero => FillRule::NonZero,
        Fill::EvenOdd => FillRule::EvenOdd,
    };
    let run = move || {
        let mut region = FlatContoursBuffer::default();
        overlay.overlay_into(OverlayRule::Subject, rule, &mut region);
        region
    };
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).map_err(|_| Stop::Internal)
}

/// Moves restored points back to their `nodes`, wherever restoring them has made the rings invalid.
fn retreat_until_valid(repaired: &mut Loops, nodes: &[Node], grid: &Grid, watch: &Watch) -> Fallible {
    let mut boundary = Boundary::default();
    for round in 0.. {
        boundary.load_loops(repaired)?;
        let (defect, location) = match Normaliser::default().normalise(&mut boundary, repaired.rings(), watch)
        {
            Ok(()) => break,
            Err(Error::InvalidPolygon { defect, location }) => (defect, location),
            Err(Error::Cancelled) => return Err(Stop::Cancelled),
            Err(Error::OutOfMemory) => return Err(Stop::OutOfMemory),
            Err(_) => return Err(Stop::Internal),
        };
        let mut edges = [(location.ring, location.edge); 2];
        if let Defect::Crossing { other_ring, other_edge } = defect {
            edges[1] = (other_ring, other_edge);
        }
        // The ends of the edges first. Where a sliver has turned over, a corner beside them may be the cause.
        let mut has_moved = false;
        for offsets in [[0, 1], [-1, 2], [-2, 3]] {
            let culprits = edges.map(|(ring, edge)| {
                let ring = &nodes[repaired.starts[ring]..repaired.starts[ring + 1]];
                offsets.map(|offset| ring[(edge as isize + offset).rem_euclid(ring.len() as isize) as usize])
            });
            has_moved =
                has_moved || retreat(repaired, nodes, grid, |node| culprits.as_flattened().contains(&node));
        }
        if !has_moved || round == MOST_RETREATS {
            retreat(repaired, nodes, grid, |_| true);
            break;
        }
    }
    Ok(())
}

/// Returns whether a point has moved.
fn retreat(repaired: &mut Loops, nodes: &[Node], grid: &Grid, is_chosen: impl Fn(Node) -> bool) -> bool {
    let mut has_moved = false;
    for ((point, source), &node) in repaired.points.iter_mut().zip(&mut repaired.sources).zip(nodes) {
        if is_chosen(node) && *point != grid.place(node) {
            (*point, *source, has_moved) = (grid.place(node), NONE, true);
        }
    }
    has_moved
}
