use super::*;
use crate::error::Error;
use crate::kernel::{Point, Scan, power_of_two};
use crate::options::Options;
use crate::region::Region;
use crate::support::Random;
use crate::testing::{Sample, edges_of, winding};

/// The boundary that the engine accepts after repair, or `None` when there is no area.
fn repaired(sample: &Sample, fill: Fill) -> Option<Boundary> {
    let (mut region, watch) = (Region::default(), Watch::unattended());
    let options = Options { repair: Some(fill), ..Options::new() };
    sample.with_rings(|rings| match region.load(rings, &options, &watch).unwrap().sweep(Scan::X) {
        Ok(job) => {
            let boundary = job.boundary.clone();
            for (point, &source) in boundary.points.iter().zip(&boundary.sources) {
                assert!(point.is_in_range() && (source == NONE || rings.points[source as usize] == *point));
            }
            Some(boundary)
        }
        Err(error) => {
            assert!(matches!(error, Error::InvalidPolygon { .. }), "{error} in {sample}");
            None
        }
    })
}

fn boundary_edges(boundary: &Boundary) -> impl Iterator<Item = [Point; 2]> {
    (0..boundary.len() as u32).map(|vertex| [boundary.point(vertex), boundary.point(boundary.next(vertex))])
}

#[test]
fn the_region_is_what_the_fill_rule_says_at_any_scale_and_offset() {
    let frames: [fn(Point) -> Point; 6] = [
        |p| p,
        |p| Point::new(0.1 * p.x - 0.2, 0.3 * p.y + 0.1 * p.x),
        |p| Point::new(0.7 * p.x + 1e9, 1e-20 * p.y),
        |p| Point::new(power_of_two(198) * p.x, -1e59 * p.y),
        |p| Point::new(1e-30 * (p.x - 2.0), 1e-31 * (p.y - 3.0)),
        |p| Point::new(0.6 * p.x - 0.8 * p.y, 0.8 * p.x + 0.6 * p.y),
    ];
    let mut random = Random::new(8);
    for round in 0..6000 {
        let frame = frames[round % frames.len()];
        let sample = Sample::scribble(&mut random, 6, 3, 9).mapped(frame);
        for fill in [Fill::NonZero, Fill::EvenOdd, Fill::Subtract] {
            let boundary = repaired(&sample, fill).unwrap_or_default();
            for cell in 0..25 {
                let probe = frame(Point::new(f64::from(cell % 5) + 0.3127, f64::from(cell / 5) + 0.5772));
                let sign = |index, ring| if area_sign(ring).is_lt() == (index == 0) { -1 } else { 1 };
                let rings = sample.0.iter().enumerate();
                let turns: i32 = rings.map(|(i, ring)| sign(i, ring) * winding(edges_of(ring), probe)).sum();
                let fills = |ring: &Vec<Point>| winding(edges_of(ring), probe) != 0;
                let is_inside = match fill {
                    Fill::Subtract if boundary.is_repaired || boundary.len() == 0 => {
                        fills(&sample.0[0]) && !sample.0[1..].iter().any(fills)
                    }
                    Fill::EvenOdd => turns % 2 != 0,
                    _ => turns != 0,
                };
                assert_eq!(winding(boundary_edges(&boundary), probe), i32::from(is_inside), "{sample}");
            }
        }
    }
}

#[test]
fn rings_a_few_steps_of_the_grid_wide_come_out_valid() {
    let mut random = Random::new(9);
    for round in 0..3000 {
        let (offset, step) = [(1.0, f64::EPSILON), (0.0, power_of_two(-142)), (-4.0, 1e-15)][round % 3];
        let sample = Sample::scribble(&mut random, 12, 3, 14);
        repaired(&sample.mapped(|p| Point::new(offset + step * p.x, offset + step * p.y)), Fill::EvenOdd);
    }
}

#[test]
fn edges_that_nearly_coincide_make_few_vertices() {
    let mut random = Random::new(13);
    for round in 0..200 {
        let mut near = |value: f64| value + f64::EPSILON * f64::from(random.below(2 + round % 9));
        let zigzag =
            [(1.1, 1.2), (1.9, 1.7)].repeat(8).into_iter().map(|(x, y)| Point::new(near(x), near(y)));
        let sample = Sample(vec![zigzag.chain([Point::new(1.0, 1.9)]).collect()]);
        assert!(repaired(&sample, Fill::EvenOdd).unwrap().len() < 4 * 16 * 16, "{sample}");
    }
}

#[test]
fn vertices_finer_than_the_grid_come_back_bit_for_bit() {
    let sample = Sample::parse("0.001 0.003, 900.1 600.7, 900.3 0.1, 450.2 0.1, 0.007 800.9");
    let boundary = repaired(&sample, Fill::NonZero).unwrap();
    assert!(sample.0[0].iter().all(|vertex| boundary.points.contains(vertex)));
}

#[test]
fn rectilinear_rings_stay_rectilinear_and_lose_no_sliver() {
    let sample = Sample::parse("0 0, 1e9 0, 1e9 0.3, 0 0.3 | 1e-30 -0.1, 2e-30 -0.1, 2e-30 0.7, 1e-30 0.7");
    let boundary = repaired(&sample, Fill::EvenOdd).unwrap();
    assert!(boundary_edges(&boundary).all(|[a, b]| a.x == b.x || a.y == b.y));
    assert_eq!((boundary.len(), boundary.loop_ends.len()), (16, 4));
}
