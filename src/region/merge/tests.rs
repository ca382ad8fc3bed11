use std::collections::BTreeSet;

use super::*;
use crate::kernel::area_sign;
use crate::support::Random;
use crate::testing::{Sample, edges_of, winding};

/// A shape, and whether it is a cut-out.
type Drawn = (Sample, bool);

/// The rings of each part. They are the same in another order of the shapes, and each part is a valid polygon.
fn merged(shapes: &[Drawn], random: &mut Random) -> Vec<Sample> {
    let mut shuffled = shapes.to_vec();
    random.shuffle(&mut shuffled);
    let [parts, again] = [shapes, &shuffled].map(merge_once);
    assert_eq!(format!("{parts:?}"), format!("{again:?}"), "{shapes:?}");
    for part in &parts {
        assert_eq!(part.with_job(Scan::X, |job, _| job.parts()), 1, "{part} from {shapes:?}");
        for (index, ring) in part.0.iter().enumerate() {
            assert!(
                area_sign(ring).is_gt() == (index == 0) && Sample(vec![ring.clone()]).is_simple(),
                "{part}"
            );
        }
    }
    parts
}

fn merge_once(shapes: &[Drawn]) -> Vec<Sample> {
    let mut all = Loops::default();
    all.clear().unwrap();
    let mut add = |shape: &Sample| {
        shape.0.iter().for_each(|ring| all.push_ring(ring, false).unwrap());
        all.len() - shape.0.len()..=all.len()
    };
    let spans: Vec<_> = shapes.iter().map(|(shape, is_cut)| (add(shape), *is_cut)).collect();
    let drawn = spans
        .into_iter()
        .map(|(span, is_cut)| (Ok(Rings { points: &all.points, starts: &all.starts[span] }), is_cut));
    let mut parts = Parts::default();
    let outcome = Merger::default().merge(drawn, &Options::new(), &mut parts, &Watch::unattended());
    assert_eq!(outcome, Ok(()), "{shapes:?}");
    let part =
        |rings: &[usize]| Sample((rings[0]..rings[1]).map(|ring| parts.rings.ring(ring).to_vec()).collect());
    parts.starts.windows(2).map(part).collect()
}

fn covers(shape: &Sample, point: Point) -> bool {
    winding(shape.0.iter().flat_map(|ring| edges_of(ring)), point) % 2 != 0
}

fn assert_region(shapes: &[Drawn], parts: &[Sample], point: Point) -> bool {
    let is_in = |role| shapes.iter().any(|(shape, is_cut)| *is_cut == role && covers(shape, point));
    let expected = is_in(false) && !is_in(true);
    assert_eq!(
        parts.iter().filter(|part| covers(part, point)).count(),
        usize::from(expected),
        "{point} in {shapes:?}"
    );
    expected
}

fn random_box(random: &mut Random, [width, height]: [u32; 2], longest: u32) -> Sample {
    let [x, y] = [width, height].map(|size| f64::from(random.below(size)));
    let [dx, dy] = [(); 2].map(|()| f64::from(random.below(longest + 1)));
    Sample(vec![[(x, y), (x + dx, y), (x + dx, y + dy), (x, y + dy)].map(Point::from).to_vec()])
}

/// The groups of cells that share sides.
fn count_islands(mut cells: BTreeSet<[i32; 2]>) -> usize {
    let mut islands = 0;
    while let Some(first) = cells.pop_first() {
        let mut stack = vec![first];
        while let Some([x, y]) = stack.pop() {
            stack.extend(
                [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]].iter().filter(|&cell| cells.remove(cell)),
            );
        }
        islands += 1;
    }
    islands
}

#[test]
fn rectilinear_shapes_agree_with_a_painted_grid() {
    let mut random = Random::new(1);
    for round in 0..1500 {
        // The tall ones fill several leaves of the coverage tree, and pass many stretches of the skyline.
        let (size, longest, count) =
            if round % 50 == 0 { ([6, 250], [4, 90][round / 50 % 2], 150) } else { ([8, 8], 4, round % 14) };
        let mut shapes: Vec<Drawn> = Vec::new();
        for index in 0..count {
            let shape = match round % 3 == 0 && index < 2 {
                true => Sample::bitmap(&mut random, 5, 40, false),
                false => random_box(&mut random, size, if index % 4 == 0 { longest } else { 4 }),
            };
            shapes.push((shape, random.below(4) == 0));
        }
        let parts = merged(&shapes, &mut random);
        let [width, height] = [size[0] + 5, size[1] + longest].map(|side| side as i32);
        let cells = (0..width + longest as i32)
            .flat_map(|x| (0..height).map(move |y| [x, y]))
            .filter(|cell| cell[0] < width || cell[1] % 9 == 0);
        let painted: BTreeSet<_> = cells
            .filter(|cell| assert_region(&shapes, &parts, cell.map(|v| f64::from(v) + 0.5).into()))
            .collect();
        if longest == 4 {
            assert_eq!(parts.len(), count_islands(painted), "{shapes:?}");
        }
    }
}

#[test]
fn slanted_shapes_agree_with_a_winding_count() {
    let frames: [fn(Point) -> Point; 4] = [
        |p| p,
        |p| Point::new(0.1 * p.x - 0.2, 0.3 * p.y + 0.1 * p.x),
        |p| Point::new(0.6 * p.x - 0.8 * p.y + 1e6, 0.8 * p.x + 0.6 * p.y),
        |p| Point::new(1e-30 * (p.x - 2.0), 1e55 * (p.y - 3.0)),
    ];
    let mut random = Random::new(2);
    for round in 0..2400 {
        let frame = frames[round % frames.len()];
        let mut shapes: Vec<Drawn> = Vec::new();
        for index in 0..2 + round % 7 {
            let shape = match (round / 4 + index) % 3 {
                0 => random_box(&mut random, [4, 4], 3),
                _ => Sample::with_holes(&mut random, 7, 4 + index, 1),
            };
            shapes.push((shape.mapped(frame), random.below(4) == 0));
        }
        shapes.retain(|(shape, _)| shape.is_simple());
        let parts = merged(&shapes, &mut random);
        for cell in 0..196 {
            let [x, y] = [cell % 14, cell / 14].map(|half| f64::from(half) / 2.0);
            assert_region(&shapes, &parts, frame(Point::new(x + 0.1237, y + 0.3772)));
        }
    }
}

#[test]
fn both_ways_to_merge_give_rectilinear_shapes_the_same_vertices() {
    let mut random = Random::new(3);
    let places = |parts: Vec<Sample>, back: fn(Point) -> Point| -> BTreeSet<_> {
        parts.iter().flat_map(|part| part.mapped(back).0.concat()).map(Point::sort_key).collect()
    };
    for _ in 0..500 {
        let mut shapes: Vec<_> =
            (0..6).map(|index| (random_box(&mut random, [6, 6], 4), index == 0)).collect();
        shapes.push((Sample::bitmap(&mut random, 5, 30, false), false));
        let sheared: Vec<_> = shapes
            .iter()
            .map(|(shape, is_cut)| (shape.mapped(|p| Point::new(p.x + p.y, p.y)), *is_cut))
            .collect();
        assert_eq!(
            places(merge_once(&shapes), |p| p),
            places(merge_once(&sheared), |p| Point::new(p.x - p.y, p.y)),
            "{shapes:?}"
        );
    }
}

#[test]
fn a_shape_that_meets_no_other_keeps_every_vertex_within_the_box_of_another() {
    let pairs = [
        ("0 0, 9 0, 9 1, 1 1, 1 9, 0 9", "3.1 3.1, 4.7 3.1, 5.3 3.1, 5.3 6.1, 3.1 6.1"),
        ("0 0, 1e9 0, 0 1e9", "6e8 6e8, 7e8 7e8, 8e8 8e8, 0.001 1000000000.1"),
    ];
    for (large, small) in pairs {
        let shapes = [large, small].map(|text| (Sample::parse(text), false));
        let sorted =
            |shape: &Sample| shape.0[0].iter().map(|point| point.sort_key()).collect::<BTreeSet<_>>();
        assert!(merge_once(&shapes).iter().map(sorted).eq(shapes.iter().map(|(shape, _)| sorted(shape))));
    }
}

#[test]
fn an_edge_is_shared_exactly_where_no_lattice_holds_its_vertices() {
    let lower = Sample::parse("-1e9 -1e9, 1e9 -1e9, 1e9 1e9");
    let upper = Sample::parse("0.1 0.1, 0.3 0.3, 0 1");
    let parts = merge_once(&[(lower, false), (upper, false)]);
    assert_eq!((parts.len(), parts[0].0.len(), parts[0].0[0].len()), (1, 1, 6));
}

#[test]
fn many_edges_pass_a_point_that_doubles_do_not_hold() {
    // Each first edge runs through (1/3, 1/3).
    let wedge = |slope: f64| {
        let start = Point::new(-1.0, -slope);
        let far = Point::new(1.0 - 2.0 * start.x, 1.0 - 2.0 * start.y);
        (Sample(vec![vec![start, far, Point::new(far.x, far.y + 1.0)]]), false)
    };
    let shapes: Vec<_> = (0..12).map(|index| wedge(f64::from(index))).collect();
    let parts = merged(&shapes, &mut Random::new(4));
    for cell in 0..40_000 {
        let [x, y] = [cell % 200, cell / 200].map(|step| f64::from(step) / 97.0 - 0.7013);
        assert_region(&shapes, &parts, Point::new(x, y + 0.00417));
    }
}
