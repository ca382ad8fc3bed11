use std::collections::{HashMap, HashSet};

use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan};
use crate::options::Options;
use crate::region::Region;
use crate::support::{Budget, Random, Stop, Watch};
use crate::testing::{Sample, edges_of, piece_points, square, with_options};

const LISTED: Route = Route::Graph(1000);
const SEGMENT_TREE: Route = Route::Graph(0);

/// Checks the shape and the tiling, where each piece starts, that a place has one number, and that each is used.
fn assert_valid(sample: &Sample, job: Job, out: &Pieces, shape: Shape) {
    let pieces = sample.checked(job, out, shape, true);
    assert!(pieces.iter().all(|piece| piece[0].x < piece[2].x && piece[0].y < piece[2].y));
    let mut places: HashSet<_> = job.boundary.points.iter().map(|point| point.sort_key()).collect();
    assert!(out.added.iter().all(|point| places.insert(point.sort_key())), "{sample}");
    let used: HashSet<_> = out.corners.iter().filter(|&&corner| !out.is_vertex(corner)).collect();
    assert_eq!(used.len(), out.added.len(), "{sample}");
}

/// The unit squares of a [`Sample::bitmap`], a bit for each, eight to a row.
fn pixels(sample: &Sample) -> u64 {
    let size = sample.0[0][2].x as u32;
    let bit = |corner: Point| 1 << (8 * corner.y as u32 + corner.x as u32);
    sample.0[1..].iter().fold(block(0, size, size), |pixels, hole| pixels & !bit(hole[0]))
}

fn block(first: u32, width: u32, height: u32) -> u64 {
    (0..height).fold(0, |block, row| block | ((1 << width) - 1) << (first + 8 * row))
}

/// The rectangles within `pixels` that start at pixel `first`, with their lesser extent.
fn blocks_at(first: u32, pixels: u64) -> impl Iterator<Item = (u64, u32)> {
    let sizes =
        (1..=8 - first % 8).flat_map(move |width| (1..=8 - first / 8).map(move |height| (width, height)));
    sizes.map(move |(w, h)| (block(first, w, h), w.min(h))).filter(move |(block, _)| block & !pixels == 0)
}

/// By exhaustive search: the fewest rectangles, and with that many the fewest thinner than `width`.
fn best_tiling(pixels: u64, width: u32, known: &mut HashMap<u64, (usize, usize)>) -> (usize, usize) {
    if pixels == 0 || known.contains_key(&pixels) {
        return known.get(&pixels).copied().unwrap_or((0, 0));
    }
    let tilings = blocks_at(pixels.trailing_zeros(), pixels).map(|(block, extent)| {
        let (count, slivers) = best_tiling(pixels & !block, width, known);
        (count + 1, slivers + usize::from(extent < width))
    });
    let best = tilings.min().unwrap();
    known.insert(pixels, best);
    best
}

/// A square with slots cut in from the outside and from each other, so that it has no holes.
fn eroded(random: &mut Random, size: i32, slots: u32) -> Sample {
    let mut gone: Vec<_> = (0..size).flat_map(|i| [(i, -1), (i, size), (-1, i), (size, i)]).collect();
    let (mut rings, mut seen) = (vec![square(0, 0, size as u32)], HashSet::new());
    let longest = 1 + random.below(8);
    for _ in 0..slots {
        let (mut x, mut y) = gone[random.below(gone.len() as u32) as usize];
        let (dx, dy) = [(1, 0), (0, 1), (-1, 0), (0, -1)][random.below(4) as usize];
        for _ in 0..=random.below(longest) {
            (x, y) = (x + dx, y + dy);
            if x.min(y) < 0 || x.max(y) >= size || (x, y) == (size / 2, size / 2) || !seen.insert((x, y)) {
                break;
            }
            gone.push((x, y));
            rings.push(square(x as u32, y as u32, 1));
        }
    }
    Sample(rings)
}

/// Solves by each route and returns the count, which all must agree on.
fn count_by(routes: &[Route], sample: &Sample, rectangles: &mut Rectangles) -> usize {
    sample.with_job(Scan::X, |job, out| {
        rectangles.partition(job, out).unwrap_or_else(|stop| panic!("{stop:?} in {sample}"));
        assert_valid(sample, job, out, Shape::Rectangle);
        let count = out.len();
        for &route in routes {
            out.clear(job.boundary.len());
            rectangles.minimum.survey(job.context()).unwrap();
            out.lower_bound = rectangles.minimum.choose_chords(|_, _| route, job.context()).unwrap();
            let result = rectangles.minimum.write(job.context(), out);
            assert_eq!((result, out.len()), (Ok(()), count), "{route:?} in {sample}");
        }
        count
    })
}

#[test]
fn the_count_is_that_of_an_exhaustive_search_on_bitmaps() {
    let (mut random, mut rectangles) = (Random::new(1), Rectangles::default());
    for round in 0..1200 {
        let sample = Sample::bitmap(&mut random, 2 + round % 5, 10 + round % 37, false);
        let count = count_by(&[LISTED, SEGMENT_TREE], &sample, &mut rectangles);
        assert_eq!(count, best_tiling(pixels(&sample), 0, &mut HashMap::new()).0, "{sample}");
    }
}

#[test]
fn the_tree_matches_as_many_chords_as_the_general_matching() {
    let (mut random, mut rectangles) = (Random::new(2), Rectangles::default());
    for round in 0..1000 {
        let size = if round % 100 == 0 { 150 } else { 5 + round % 25 };
        let slots = random.below((size * size) as u32);
        let sample = eroded(&mut random, size, slots);
        count_by(&[Route::ChordTree, LISTED, SEGMENT_TREE], &sample, &mut rectangles);
    }
}

#[test]
fn listed_and_unlisted_crossings_agree_among_many_holes() {
    let (mut random, mut rectangles) = (Random::new(3), Rectangles::default());
    for percent in 1..30 {
        let sample = Sample::bitmap(&mut random, 70, percent, false);
        let uneven = sample.mapped(|point| Point::new(point.x.powi(5) * 0.1, -point.y / 3.0));
        let counts = [sample, uneven].map(|sample| count_by(&[SEGMENT_TREE], &sample, &mut rectangles));
        assert_eq!(counts[0], counts[1]);
    }
}

#[test]
fn a_slanted_edge_is_named_but_a_slanted_keyhole_cut_is_no_edge() {
    let mut rectangles = Rectangles::default();
    Sample::parse("0 0, 4 0, 4 2, 3 3, 0 3").with_job(Scan::X, |job, out| {
        let Err(Stop::Slanted(vertex)) = rectangles.partition(job, out) else { panic!("accepted") };
        assert_eq!(job.boundary.point(vertex), Point::new(4.0, 2.0));
    });
    let keyhole = Sample::parse("0 0, 1 1, 1 2, 2 2, 2 1, 1 1, 0 0, 3 0, 3 3, 0 3");
    assert_eq!(count_by(&[], &keyhole, &mut rectangles), 4);
}

#[test]
fn the_chord_sweep_accepts_just_the_rings_that_the_general_sweep_finds_simple() {
    let (mut random, mut rectangles, watch) = (Random::new(7), Rectangles::default(), Watch::unattended());
    let (mut region, options) = (Region::default(), Options::new());
    let mut accepted = [0; 4];
    for round in 0..60_000 {
        let (size, holes) = (3 + round % 14, random.below(4) as usize);
        let mut ring = |index: usize| {
            let reach = if index == 0 { size } else { 2 + random.below(4) };
            let turns = 2 + random.below(if index == 0 { 4 } else { 2 });
            let [x, y] = [(); 2].map(|()| if index == 0 { 0 } else { random.below(size) });
            let stops: Vec<_> =
                (0..turns).map(|_| [x, y].map(|start| f64::from(start + random.below(reach)))).collect();
            let steps = stops.iter().zip(stops.iter().cycle().skip(1));
            steps.flat_map(|(&[x, y], &[next, _])| [Point::new(x, y), Point::new(next, y)]).collect()
        };
        let mut sample = Sample((0..=holes).map(&mut ring).collect());
        if holes > 0 && round % 2 == 0 {
            sample.0[0] = Sample::parse("0 0, 15 0, 15 15, 0 15").0.remove(0);
        }
        let mut out = Pieces::default();
        let is_simple = sample.with_rings(|rings| {
            let mut loaded = region.load(rings, &options, &watch).unwrap();
            let is_simple = loaded.is_simple();
            out.clear(loaded.context().boundary.len());
            assert_eq!(rectangles.partition_if_simple(loaded.context(), &mut out), Ok(is_simple), "{sample}");
            is_simple
        });
        if is_simple && round % 5 == 0 {
            sample.with_job(Scan::X, |job, _| assert_valid(&sample, job, &out, Shape::Rectangle));
            accepted[holes] += 1;
        }
    }
    assert!(accepted.iter().all(|&count| count > 10), "{accepted:?}");
}

/// The count and the slivers, with the option off and on.
fn slivers(sample: &Sample, width: f64, rectangles: &mut Rectangles) -> [(usize, usize); 2] {
    [0.0, width].map(|sliver_width| {
        sample.with_job(Scan::X, |job, out| {
            let options = Options { sliver_width, ..*job.options };
            let job = with_options(job, &options);
            rectangles.partition(job, out).unwrap_or_else(|stop| panic!("{stop:?} in {sample}"));
            assert_valid(sample, job, out, Shape::Rectangle);
            let is_thin =
                |piece: &&Vec<Point>| (piece[2].x - piece[0].x).min(piece[2].y - piece[0].y) < width;
            (out.len(), piece_points(job, out).iter().filter(is_thin).count())
        })
    })
}

#[test]
fn avoiding_slivers_keeps_the_count_and_comes_near_the_least() {
    let (mut random, mut rectangles) = (Random::new(4), Rectangles::default());
    let (mut plain, mut found, mut least) = (0, 0, 0);
    for round in 0..600 {
        let (sample, width) =
            (Sample::bitmap(&mut random, 4 + round % 3, 8 + round % 20, false), 2 + round % 2);
        let [off, on] = slivers(&sample, width.into(), &mut rectangles);
        let best = best_tiling(pixels(&sample), width, &mut HashMap::new());
        assert!(best <= on && on <= off && best.0 == off.0, "{sample}");
        (plain, found, least) = (plain + off.1, found + on.1, least + best.1);
    }
    assert!(2 * (found - least) < plain - least, "{plain} fell to {found}, and could to {least}");
}

#[test]
fn avoiding_slivers_keeps_the_count_of_large_polygons() {
    let (mut random, mut rectangles) = (Random::new(5), Rectangles::default());
    for round in 0..60 {
        let sample = if round % 2 == 0 {
            eroded(&mut random, 40, 400)
        } else {
            Sample::bitmap(&mut random, 40, round / 2, false)
        };
        let uneven =
            sample.mapped(|point| Point::new(point.x + point.x % 3.0 * 0.4, point.y + point.y % 2.0 * 0.7));
        let [off, on] = slivers(&uneven, 1.0, &mut rectangles);
        assert!(on.0 == off.0 && on.1 <= off.1);
    }
}

/// By exhaustive search: whether `count` rectangles within `pixels` can cover `bare`.
fn can_cover(bare: u64, pixels: u64, count: usize) -> bool {
    let all = (0..64).flat_map(|first| blocks_at(first, pixels)).map(|(block, _)| block & bare);
    let options: HashSet<_> = all.filter(|block| block & bare & bare.wrapping_neg() != 0).collect();
    let is_maximal = |block: &&u64| options.iter().all(|other| other == *block || *block & !other != 0);
    bare == 0
        || count > 0
            && options.iter().filter(is_maximal).any(|block| can_cover(bare & !block, pixels, count - 1))
}

/// The checked cover and its lower bound.
fn cover(sample: &Sample, work_limit: u64, rectangles: &mut Rectangles) -> (Vec<Vec<Point>>, usize) {
    sample.with_job(Scan::X, |job, out| {
        rectangles.cover(job, &Budget::new(work_limit, job.watch), out).unwrap();
        assert_valid(sample, job, out, Shape::RectangleCover);
        (piece_points(job, out), out.lower_bound)
    })
}

#[test]
fn a_cover_lies_between_its_true_bound_and_the_partition() {
    let (mut random, mut rectangles) = (Random::new(6), Rectangles::default());
    for round in 0..600 {
        let size = if round % 50 == 0 { 40 } else { 3 + round % 4 };
        let sample = Sample::bitmap(&mut random, size, 10 + round % 30, false);
        let most = count_by(&[], &sample, &mut rectangles);
        for work_limit in [0, 2000, u64::MAX] {
            let (pieces, bound) = cover(&sample, work_limit, &mut rectangles);
            assert!(1 <= bound && bound <= pieces.len() && pieces.len() <= most, "{sample}");
            assert!(size > 6 || !can_cover(pixels(&sample), pixels(&sample), bound - 1), "{sample}");
        }
    }
}

#[test]
fn a_lattice_is_covered_by_its_bars_with_or_without_the_search() {
    let lattice = Sample::parse(
        "0 0, 5 0, 5 5, 0 5 | 1 1, 2 1, 2 2, 1 2 | 3 1, 4 1, 4 2, 3 2 | 1 3, 2 3, 2 4, 1 4 | 3 3, 4 3, 4 4, 3 4",
    );
    let mut rectangles = Rectangles::default();
    assert_eq!(count_by(&[], &lattice, &mut rectangles), 7);
    assert_eq!([0, u64::MAX].map(|limit| cover(&lattice, limit, &mut rectangles).0.len()), [6, 6]);
    assert_eq!(cover(&lattice, u64::MAX, &mut rectangles).1, 6);
}

/// The length of all cuts.
fn cut_length(sample: &Sample, rectangles: &mut Rectangles) -> f64 {
    let length =
        |ring: &Vec<Point>| edges_of(ring).map(|[a, b]| (a.x - b.x).abs() + (a.y - b.y).abs()).sum::<f64>();
    sample.with_job(Scan::X, |job, out| {
        rectangles.partition(job, out).unwrap();
        assert_valid(sample, job, out, Shape::Rectangle);
        (piece_points(job, out).iter().map(length).sum::<f64>() - sample.0.iter().map(length).sum::<f64>())
            / 2.0
    })
}

#[test]
fn cuts_take_the_shorter_way_however_the_polygon_lies() {
    let cases = [
        ("0 0, 50 0, 50 9, 2 9, 2 40, 0 40", 2.0),
        ("0 0, 3 0, 3 20, 2 20, 2 40, 1 40, 1 60, 0 60", 3.0),
        ("0 0, 2 0, 2 20, 3 20, 3 50, 1 50, 1 30, 0 30", 4.0),
        ("0 10, 10 10, 10 0, 12 0, 12 10, 30 10, 30 17, 12 17, 12 30, 10 30, 10 17, 0 17", 4.0),
    ];
    for (text, shortest) in cases {
        for code in 0..8 {
            let [x, y] = [1, 2].map(|bit| if code & bit == 0 { 1.0 } else { -1.0 });
            let place =
                |p: Point| if code < 4 { Point::new(x * p.x, y * p.y) } else { Point::new(y * p.y, x * p.x) };
            let sample = Sample::parse(text).mapped(place);
            assert_eq!(cut_length(&sample, &mut Rectangles::default()), shortest, "{sample}");
        }
    }
}
