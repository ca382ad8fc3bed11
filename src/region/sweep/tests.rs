use super::*;
use crate::kernel::Point;
use crate::region::{Job, Rings};
use crate::support::Random;
use crate::testing::{Sample, edges_of, windings};

fn scans() -> [Scan; 5] {
    [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 1.0), (0.1, -0.2)].map(|(x, y)| Scan::new(x, y).unwrap())
}

fn twice_area(ring: &[Point]) -> f64 {
    edges_of(ring).map(|[a, b]| a.x * b.y - a.y * b.x).sum()
}

fn proves_simple(sample: &Sample, scan: Scan) -> bool {
    let (mut boundary, watch) = (Boundary::default(), Watch::unattended());
    sample.with_rings(|rings: Rings| boundary.load(rings, &watch)).unwrap();
    Sweep::default().map_if_simple(&boundary, scan, &mut Map::default(), &watch).unwrap()
}

/// Walks round every cell as its documentation says, and returns their doubled area.
fn walk_cells(job: Job) -> f64 {
    let (boundary, map) = (job.boundary, job.map);
    let place = |end: u32, at: u32| {
        let [a, b, line] = [end, boundary.next(end), at].map(|vertex| boundary.point(vertex));
        let share = (map.scan.along(line) - map.scan.along(a)) / (map.scan.along(b) - map.scan.along(a));
        if map.along(end) == map.along(at) {
            a
        } else {
            Point::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y))
        }
    };
    let mut area = 0.0;
    for (index, cell) in map.cells.iter().enumerate() {
        let (left, right) = (map.along(cell.left), map.along(cell.right));
        assert!(left < right);
        for (span, forward) in [(cell.floor, true), (cell.roof, false)] {
            assert!(map.along(span.first) <= left && left < map.along(boundary.step(span.first, forward)));
            assert!(map.along(span.last) >= right && right > map.along(boundary.step(span.last, !forward)));
        }
        let rights = cell.right_walls.clone().map(|wall| map.walls[wall as usize]);
        let lefts = cell.left_walls.clone().rev().map(|wall| map.walls[wall as usize]);
        assert!(rights.clone().all(|wall| wall.left as usize == index && wall.right as usize > index));
        assert!(lefts.clone().all(|wall| wall.right as usize == index && map.along(wall.at) == left));
        let jumps: Vec<_> =
            rights.map(|w| (w.foot, w.head, w.at)).chain(lefts.map(|w| (w.head, w.foot, w.at))).collect();
        let (mut ring, mut edge) = (Vec::new(), jumps.last().map_or(cell.floor.first, |jump| jump.1));
        if jumps.is_empty() {
            let vertices = boundary.loops().find(|vertices| vertices.contains(&edge)).unwrap();
            ring.extend(vertices.map(|vertex| boundary.point(vertex)));
        }
        for (from, to, at) in jumps {
            // A walk that starts and ends on one edge goes all the way round, unless it ends ahead of its start.
            let ahead = |p: Point, q: Point| {
                (p < q) == (boundary.point(edge) < boundary.point(boundary.next(edge))) || p == q
            };
            let mut round = edge == from
                && cell.left_walls.len() + cell.right_walls.len() == 1
                && !ahead(place(edge, at), place(from, at));
            while edge != from || std::mem::take(&mut round) {
                edge = boundary.next(edge);
                assert!((left..=right).contains(&map.along(edge)));
                ring.push(boundary.point(edge));
            }
            assert_ne!(place(from, at), place(to, at));
            ring.extend([place(from, at), place(to, at)]);
            edge = to;
        }
        assert!(twice_area(&ring) > 0.0);
        area += twice_area(&ring);
    }
    area
}

fn assert_cells_tile(sample: &Sample) {
    let area =
        twice_area(&sample.0[0]).abs() - sample.0[1..].iter().map(|hole| twice_area(hole).abs()).sum::<f64>();
    for scan in scans() {
        let walked = sample.with_job(scan, |job, _| walk_cells(job));
        assert!((walked - area).abs() < 1e-6, "{sample} along {scan:?}");
    }
}

#[test]
fn the_proof_accepts_just_the_simple_polygons() {
    let (mut random, mut simple) = (Random::new(3), 0);
    for round in 0..12_000 {
        let mut sample = if round % 8 > 0 {
            Sample::scribble(&mut random, 5, 2, 7)
        } else {
            Sample::with_holes(&mut random, 9, 16, 2)
        };
        if round % 16 == 0 {
            sample.0[0][0] = Point::new(random.below(9).into(), random.below(9).into());
        }
        if sample.0.iter().all(|ring| edges_of(ring).all(|[a, b]| a != b)) {
            simple += usize::from(sample.is_simple());
            scans().iter().for_each(|&scan| {
                assert_eq!(proves_simple(&sample, scan), sample.is_simple(), "{sample} along {scan:?}")
            });
        }
    }
    assert!(simple > 1000);
}

#[test]
fn the_proof_holds_with_enough_chains_for_an_index() {
    let (mut random, mut simple) = (Random::new(11), 0);
    for _ in 0..150 {
        let mut sample = Sample::parse("-1 -1, 30 -1, 30 30, -1 30");
        for place in 0..36 {
            let shift = |p: Point| Point::new(p.x + f64::from(place % 6 * 4), p.y + f64::from(place / 6 * 4));
            let size = if random.below(40) == 0 { 6 } else { 4 };
            sample.0.extend(Sample::simple(&mut random, size, 4).mapped(shift).0);
        }
        let is_simple = sample.is_simple();
        simple += usize::from(is_simple);
        scans().iter().for_each(|&scan| assert_eq!(proves_simple(&sample, scan), is_simple, "{sample}"));
    }
    assert!((20..130).contains(&simple), "{simple}");
}

#[test]
fn cells_tile_the_region() {
    let mut random = Random::new(4);
    for round in 0..600 {
        assert_cells_tile(&Sample::with_holes(&mut random, 10, 20, round % 4));
        assert_cells_tile(&Sample::bitmap(&mut random, 7, 20 + round as u32 % 60, round % 3 > 0));
    }
    assert_cells_tile(&Sample::bitmap(&mut random, 150, 30, true));
}

#[test]
fn validity_follows_the_winding_number() {
    let (mut random, mut touching) = (Random::new(5), 0);
    for _ in 0..10_000 {
        let sample = Sample::scribble(&mut random, 4, 2, 8);
        let edges = sample.segments();
        let is_valid = windings(&edges).min() >= Some(0) && windings(&edges).max() == Some(1);
        match sample.try_with_job(Scan::X, |job, _| job.boundary.touches) {
            Ok(touches) => {
                assert!(is_valid, "{sample}");
                assert_cells_tile(&sample);
                touching += usize::from(touches);
            }
            // Three edges through one point can keep the winding number in range, and still cross.
            Err(error) => assert!(!is_valid || error.to_string().contains("crosses"), "{sample}: {error}"),
        }
    }
    assert!(touching > 100);
}
