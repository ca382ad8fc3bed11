use super::channel::Sites;
use super::fairing::{Fairing, Grain, Request};
use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan, orient};
use crate::options::Options;
use crate::region::Map;
use crate::support::{Budget, LOWER, Random, UPPER};
use crate::testing::{Sample, budget_of, edges_of, largest_matching, piece_points, scan, with_options};

fn sample(random: &mut Random, round: usize) -> Sample {
    match round % 4 {
        0 => Sample::simple(random, 12, 24),
        1 => Sample::with_holes(random, 14, 28, 5),
        2 => Sample::bitmap(random, 9, 15 + round as u32 % 30, false),
        _ => Sample::bitmap(random, 8, 15 + round as u32 % 40, true),
    }
}

/// A corridor that zig-zags `bends` times, with `teeth` notches at each end: the paper's Figure 7.
fn zig_zag(teeth: u32, bends: u32) -> Sample {
    let (height, length) = (f64::from(2 * teeth + 2), f64::from(bends) * 10.0);
    let wave =
        |lift: f64| (0..=bends).map(move |i| (f64::from(i) * 10.0, f64::from(i % 2) * 3.0 * height + lift));
    let comb = |base: f64, tip: f64| {
        (1..=2 * teeth + 1).map(move |i| (if i % 2 == 0 { base } else { tip }, f64::from(i)))
    };
    let ring = wave(0.0)
        .chain(comb(length + 5.0, length + 9.0))
        .chain(wave(height).rev())
        .chain(comb(-5.0, -9.0).rev());
    Sample(vec![ring.map(Point::from).collect()])
}

/// Dilworth's theorem on the whole graph: the cells less a largest matching of cells to cells they reach.
fn plain_minimum(map: &Map) -> usize {
    let count = map.cells.len();
    let mut reach = vec![vec![false; count]; count];
    for wall in map.walls.iter().rev() {
        let (left, right) = (wall.left as usize, wall.right as usize);
        reach[left] = (0..count).map(|to| reach[left][to] || reach[right][to] || to == right).collect();
    }
    count - largest_matching([count; 2], &|from, to| reach[from][to])
}

/// The checked pieces, their lower bound, and whether they came in the linear-size form.
fn solve(sample: &Sample, scan: Scan, fairing: u32) -> (Vec<Vec<Point>>, usize, bool) {
    sample.with_job(scan, |job, out| {
        let options = Options { fairing, ..*job.options };
        let job = with_options(job, &options);
        let compact = FewestMonotone::default().partition(job, out);
        let compact = compact.unwrap_or_else(|stop| panic!("{stop:?} in {sample} along {scan:?}"));
        if let Some(compact) = &compact {
            compact.flatten(out, job.watch).unwrap();
            let mut points = Vec::new();
            for (index, piece) in piece_points(job, out).iter().enumerate() {
                compact.piece(index, &mut points).unwrap();
                assert_eq!(&points, piece);
            }
        }
        (sample.checked(job, out, Shape::Monotone, true), out.lower_bound, compact.is_some())
    })
}

fn count_along(sample: &Sample, scan: Scan) -> usize {
    sample.with_job(scan, |job, _| PathCover::default().count(job).unwrap())
}

#[test]
fn the_collapsed_flow_matches_a_plain_matching_and_is_small() {
    let (mut random, mut cover, mut general) = (Random::new(7), PathCover::default(), 0);
    for round in 0..3000 {
        let sample = sample(&mut random, round);
        sample.with_job(scan(round as u32 / 4 % 7), |job, _| {
            assert_eq!(cover.count(job), Ok(plain_minimum(job.map)), "{sample}");
            let holes = job.holes();
            let (nodes, links) = cover.network.core_size();
            assert!(nodes <= 2 * holes && links <= 3 * holes, "{sample}");
            general += usize::from(nodes > 0);
        });
    }
    assert!(general > 50);
}

#[test]
fn both_forms_give_as_many_valid_pieces_as_their_bound() {
    let (mut random, mut compact) = (Random::new(8), 0);
    for round in 0..2400 {
        let sample = sample(&mut random, round);
        for fairing in [0, 1 + round as u32 % 3] {
            let (pieces, bound, is_compact) = solve(&sample, scan(round as u32 / 4 % 7), fairing);
            assert_eq!(
                (pieces.len(), count_along(&sample, scan(round as u32 / 4 % 7))),
                (bound, bound),
                "{sample}"
            );
            compact += usize::from(is_compact);
        }
    }
    assert!(compact > 2000);
}

#[test]
fn ties_are_neither_broken_nor_lost() {
    let plus = Sample::parse("1 0, 2 0, 2 1, 3 1, 3 2, 2 2, 2 3, 1 3, 1 2, 0 2, 0 1, 1 1");
    assert_eq!(solve(&plus, Scan::X, 2).0.len(), 1);
    let notched = Sample::parse(
        "-5 0, 5 0, 5 2.9, 0 3, 5 3.1, 5 3.9, 0 4, 5 4.1, 5 5, -5 5, -5 2.1, 0 2, -5 1.9, -5 1.1, 0 1, -5 0.9",
    );
    let counts = [1e-3, 0.0, -1e-3].map(|tilt| solve(&notched, Scan::new(1.0, tilt).unwrap(), 2).0.len());
    assert_eq!(counts, [3, 4, 5]);
}

#[test]
fn rectilinear_input_gets_level_cuts_on_the_grid() {
    let offset_holes =
        Sample::parse("0 0, 20 0, 20 20, 0 20 | 2 4, 5 4, 5 10, 2 10 | 10 7, 14 7, 14 15, 10 15");
    let (pieces, ..) = solve(&offset_holes, Scan::X, 2);
    assert_eq!(pieces.len(), 2);
    assert!(pieces.iter().flat_map(|piece| edges_of(piece)).all(|[a, b]| a.x == b.x || a.y == b.y));
    let wide = zig_zag(3, 6).mapped(|point| Point::new(100.0 * point.x, 100.0 * point.y));
    assert!(solve(&wide, Scan::X, 2).0.concat().iter().all(|point| point.is_integer()));
}

#[test]
fn a_quadratic_partition_stays_in_linear_space() {
    let (pieces, bound, is_compact) = solve(&zig_zag(150, 150), Scan::X, 2);
    assert_eq!((pieces.len(), bound, is_compact), (151, 151, true));
    assert!(!solve(&zig_zag(10, 10), Scan::X, 2).2);
    zig_zag(4000, 4000).with_job(Scan::X, |job, out| {
        let options = Options { fairing: 0, ..*job.options };
        let job = with_options(job, &options);
        let (compact, mut points) =
            (FewestMonotone::default().partition(job, out).unwrap().unwrap(), Vec::new());
        compact.piece(2000, &mut points).unwrap();
        assert_eq!((compact.len(), compact.flatten(out, job.watch)), (4001, Err(Stop::TooManyPoints)));
        assert!((8000..8020).contains(&points.len()));
    });
}

#[test]
fn a_passage_that_doubles_cannot_share_costs_pieces_only_there() {
    let squeeze =
        |point: Point| Point::new(point.x, if point.y == 30.0 { 40f64.next_down() } else { point.y });
    for fairing in [0, 2] {
        let (pieces, bound, _) = solve(&zig_zag(4, 2).mapped(squeeze), Scan::X, fairing);
        assert_eq!((pieces.len(), bound), (9, 5));
    }
}

#[test]
fn turned_and_decimal_drawings_are_never_refused() {
    let (mut random, mut retreats) = (Random::new(11), 0);
    for round in 0..3000 {
        let (cosine, sine) = [(0.6, 0.8), (0.28, -0.96), (0.1, 0.3), (1.0, 2e-15), (0.7, 0.1)][round % 5];
        let shift = [0.0, 0.1, 1e6][round % 3];
        let turn = |p: Point| Point::new(cosine * p.x - sine * p.y + shift, sine * p.x + cosine * p.y);
        let (sample, scan) = (sample(&mut random, round).mapped(turn), Scan::new(cosine, sine).unwrap());
        let plain = sample.try_with_job(scan, |job, out| {
            Triangulator::default().monotone(job, out).unwrap();
            sample.checked(job, out, Shape::Monotone, false).len()
        });
        let Ok(plain) = plain else { continue };
        let (pieces, bound, _) = solve(&sample, scan, [2, 0, 1][round / 60 % 3]);
        assert!((bound..=plain).contains(&pieces.len()) && bound == count_along(&sample, scan), "{sample}");
        retreats += usize::from(pieces.len() > bound);
    }
    assert!(retreats > 20, "{retreats}");
}

/// The pieces of `monotone` and of `monotone-min`.
fn solve_both(sample: &Sample, scan: Scan, sliver_width: f64) -> [Vec<Vec<Point>>; 2] {
    [false, true].map(|is_minimum| {
        sample.with_job(scan, |job, out| {
            let options = Options { sliver_width, ..*job.options };
            let job = with_options(job, &options);
            if is_minimum {
                assert!(FewestMonotone::default().partition(job, out).unwrap().is_none());
            } else {
                Triangulator::default().monotone(job, out).unwrap();
            }
            sample.checked(job, out, Shape::Monotone, is_minimum)
        })
    })
}

/// The sine of each acute corner, and the length of its longer edge.
fn tips(pieces: &[Vec<Point>]) -> impl Iterator<Item = (f64, f64)> {
    let corners =
        pieces.iter().flat_map(|it| (0..it.len()).map(|at| [0, 1, 2].map(|step| it[(at + step) % it.len()])));
    corners.filter_map(|[a, b, c]| {
        let lengths = [a, c].map(|end| (end.x - b.x).hypot(end.y - b.y));
        let is_acute = (a.x - b.x) * (c.x - b.x) + (a.y - b.y) * (c.y - b.y) > 0.0 && orient(a, b, c) > 0.0;
        is_acute.then(|| (orient(a, b, c) / (lengths[0] * lengths[1]), lengths[0].max(lengths[1])))
    })
}

#[test]
fn no_cut_runs_along_a_scan_line_to_a_distant_vertex() {
    let pocket =
        Sample::parse("0 0, 100 0, 100 50, 0 50, 0 30.01 | 10 20, 20 20, 15 30 | 80 20, 90 20, 85 30");
    for pieces in solve_both(&pocket, Scan::new(0.0, 1.0).unwrap(), 0.0) {
        assert!(pieces.len() == 3 && tips(&pieces).all(|(sine, _)| sine > 0.1), "{pieces:?}");
    }
}

#[test]
fn a_short_cut_ends_on_the_grid_straight_across_from_its_turn() {
    let slotted = Sample::parse("0 0, 100 0, 100 90, 0 90, 0 50, 93 41, 0 40");
    assert!(solve(&slotted, Scan::X, 2).0.iter().all(|piece| piece.contains(&Point::new(100.0, 41.0))));
}

#[test]
fn a_bend_opens_the_needle_between_a_long_cut_and_an_edge() {
    let sample = Sample::parse(
        "0 0, 9000 0, 9000 9000, 0 9000 | 1000 1000, 4000 1000, 3990 2000 | 4040 8000, 6000 7000, 6000 8500",
    );
    let (pieces, bound, _) = solve(&sample, Scan::X, 2);
    assert!(pieces.len() == bound && tips(&pieces).all(|(sine, _)| sine > 0.03), "{pieces:?}");
    assert!(pieces.concat().iter().all(|point| point.is_integer()));
}

#[test]
fn a_sliver_width_leaves_fewer_thin_tips() {
    let (mut random, mut thin) = (Random::new(12), [[0; 2]; 2]);
    for round in 0..300 {
        let sample = Sample::with_holes(&mut random, 40, 20, 3);
        let results = [0.0, 3.0].map(|width| solve_both(&sample, scan(round % 7), width));
        assert_eq!(results[0].each_ref().map(Vec::len), results[1].each_ref().map(Vec::len));
        for (thin, methods) in thin.iter_mut().zip(&results) {
            for (thin, pieces) in thin.iter_mut().zip(methods) {
                *thin += tips(pieces).filter(|(sine, length)| sine * length < 3.0).count();
            }
        }
    }
    assert!(thin[1][0] < thin[0][0] && thin[1][1] < thin[0][1], "{thin:?}");
}

/// The fewest links over bends on a grid of quarters, by breadth-first search.
fn grid_links(floor: &[Point], roof: &[Point], start: Point, end: Point) -> usize {
    let is_free = |p: Point, q: Point| {
        [(floor, 1.0), (roof, -1.0)].iter().all(|&(chain, inward)| {
            chain.iter().all(|&v| v.x <= p.x || v.x >= q.x || orient(p, q, v) * inward < 0.0)
                && chain
                    .windows(2)
                    .all(|e| !(e[0].x..=e[1].x).contains(&q.x) || orient(e[0], e[1], q) * inward > 0.0)
        })
    };
    let grid = (1..4 * end.x as u32)
        .flat_map(|x| (0..56).map(move |y| Point::new(f64::from(x) / 4.0, f64::from(y) / 4.0)));
    let mut unreached: Vec<_> = grid.filter(|&q| is_free(q, q)).collect();
    let (mut reached, mut links) = (vec![start], 1);
    while !reached.iter().any(|&p| is_free(p, end)) {
        (reached, unreached) =
            unreached.iter().partition(|&&q| reached.iter().any(|&p| p.x < q.x && is_free(p, q)));
        links += 1;
    }
    links
}

#[test]
fn a_faired_cut_has_no_more_links_than_a_search_over_a_fine_grid() {
    let (mut random, mut fairing, mut bent) = (Random::new(9), Fairing::default(), 0);
    for _ in 0..150 {
        let floor: Vec<_> = (0..8).map(|x| Point::new(x.into(), random.below(7).into())).collect();
        let roof: Vec<_> =
            floor.iter().map(|p| Point::new(p.x, p.y + f64::from(2 + random.below(5)))).collect();
        let [start, end] = [0, 7].map(|x| Point::new(floor[x].x, floor[x].y + 1.0));
        let ring = floor.iter().chain([&end]).chain(roof.iter().rev()).chain([&start]).copied().collect();
        let links = Sample(vec![ring]).with_job(Scan::X, |job, _| {
            let sites = Sites::new(job, &[]);
            fairing.channel.clear();
            fairing.channel.extend(sites, LOWER, 0, [17, 8], 0).unwrap();
            fairing.channel.extend(sites, UPPER, 16, [17, 8], 0).unwrap();
            let (tips, grain, watch) = ([[17; 2], [8; 2]], &Grain::default(), job.watch);
            let request = Request { sites, tips, is_crowded: false, most_bends: 99, grain, watch };
            assert_eq!(fairing.find(request), Ok(true));
            fairing.path.len() - 1
        });
        assert!(links <= grid_links(&floor, &roof, start, end), "{floor:?} {roof:?}");
        bent += usize::from(links > 2);
    }
    assert!(bent > 30);
}

/// The count, the bound and the direction.
fn solve_any(sample: &Sample, search: &mut DirectionSearch) -> (usize, usize, Point) {
    sample.with_job(Scan::X, |job, out| {
        let found = search.partition(&mut FewestMonotone::default(), job, &mut budget_of(job), out);
        let (compact, (_, direction)) = found.unwrap();
        (compact.map_or(out.len(), |compact| compact.len()), out.lower_bound, direction)
    })
}

#[test]
fn the_best_direction_matches_trying_every_pair_of_vertices() {
    let (mut random, mut search) = (Random::new(10), DirectionSearch::default());
    for round in 0..240 {
        let sample = sample(&mut random, round);
        let points = sample.0.concat();
        let mut lines: Vec<_> =
            points.iter().flat_map(|p| points.iter().map(move |q| (q.x - p.x, q.y - p.y))).collect();
        lines.retain(|&line| line > (0.0, 0.0));
        lines.sort_by(|a, b| (a.1 * b.0).partial_cmp(&(b.1 * a.0)).unwrap());
        lines.dedup_by(|a, b| a.1 * b.0 == b.1 * a.0);
        let gaps = lines.windows(2).map(|pair| (pair[0].0 + pair[1].0, pair[0].1 + pair[1].1));
        let all = lines.iter().copied().chain(gaps).chain([(1.0, 1e3), (1.0, -1e3)]);
        let fewest = all.map(|(x, y)| count_along(&sample, Scan::new(y, -x).unwrap())).min().unwrap();

        let (count, bound, direction) = solve_any(&sample, &mut search);
        let (pieces, ..) = solve(&sample, Scan::new(direction.x, direction.y).unwrap(), 2);
        assert_eq!(count, fewest, "{sample}");
        assert_eq!((pieces.len(), bound), (fewest, fewest), "{sample}");
        for work_limit in [0, 2000] {
            let hurried =
                |job: Job, _: &mut Pieces| search.search(job, &mut Budget::new(work_limit, job.watch));
            assert!((1..=fewest).contains(&sample.with_job(Scan::X, hurried).unwrap()), "{sample}");
        }
    }
}

#[test]
fn a_wide_gap_gives_a_simple_direction() {
    // A notch that leans right: only scan lines with slopes from 2.2 to 5 cut it just once.
    let notched = Sample::parse("0 0, 900 0, 900 120, 350 120, 300 10, 322 120, 0 120");
    assert_eq!(solve_any(&notched, &mut DirectionSearch::default()), (1, 1, Point::new(3.0, -1.0)));
}

#[test]
fn of_directions_with_one_count_the_one_with_short_cuts_is_taken() {
    let tall = Sample::parse("0 0, 10 0, 10 90, 0 90 | 4 40, 6 45, 4 50, 3 45");
    let wide = tall.mapped(|point| Point::new(point.y, point.x));
    let directions = [tall, wide].map(|sample| solve_any(&sample, &mut DirectionSearch::default()));
    assert_eq!(directions, [(2, 2, Point::new(1.0, 0.0)), (2, 2, Point::new(0.0, 1.0))]);
}

/// Triangular holes in rows, turned and scaled by a vector in tenths.
fn lattice(columns: u32, rows: u32, [x, y]: [f64; 2]) -> Sample {
    let (width, height) = (f64::from(3 * columns + 1), f64::from(3 * rows + 1));
    let shell = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(Point::from).into();
    let holes = (0..columns * rows).map(|index| {
        let (left, bottom) = (f64::from(3 * (index % columns) + 1), f64::from(3 * (index / columns) + 1));
        [(left, bottom), (left + 2.0, bottom + 1.0), (left + 1.0, bottom + 2.0)].map(Point::from).into()
    });
    let turn = |p: Point| Point::new((x * p.x - y * p.y) / 10.0, (y * p.x + x * p.y) / 10.0);
    Sample(std::iter::once(shell).chain(holes).collect()).mapped(turn)
}

#[test]
fn holes_in_tenths_get_a_bound_that_no_line_through_two_vertices_beats() {
    let (mut search, mut proved) = (DirectionSearch::default(), 0);
    for round in 0..120 {
        let sample =
            lattice(2 + round % 3, 1 + round / 3 % 2, [1 + round / 6 % 5, 1 + round / 30].map(f64::from));
        let points = sample.0.concat();
        let lines = points.iter().flat_map(|&p| points.iter().filter(move |&&q| p < q).map(move |&q| (p, q)));
        let fewest = lines.map(|(p, q)| count_along(&sample, Scan::with_line(p, q).unwrap())).min().unwrap();
        let (count, bound, _) = solve_any(&sample, &mut search);
        assert!((2..=fewest.min(count)).contains(&bound), "{sample}");
        proved += usize::from(count == bound);
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn without_a_search_a_grid_of_holes_has_a_bound_that_grows_with_it() {
    let hurried =
        |job: Job, _: &mut Pieces| DirectionSearch::default().search(job, &mut Budget::new(0, job.watch));
    let bound = lattice(60, 60, [3.0, 1.0]).with_job(Scan::X, hurried).unwrap();
    assert!((20..=61).contains(&bound), "{bound}");
}
