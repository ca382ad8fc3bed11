mod plain;
mod planted;
mod shapes;
mod trees;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use self::plain::Plain;
use self::planted::planted;
use self::shapes::{aimed, disguises, simple_samples, spiky};
use self::trees::Trees;
use super::forest::PatternForest;
use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan, orient};
use crate::methods::triangles::tests::samples;
use crate::support::Random;
use crate::testing::{Sample, budget_of, cancel_after, grid_points, square};

/// Each cut has the same ends on both its sides, and the other edges follow the boundary on it or outside it.
fn assert_convex_and_matched(sample: &Sample, job: Job, pieces: &Pieces) {
    sample.checked(job, pieces, Shape::Convex, true);
    let sides = |piece: &[u32]| {
        (0..piece.len()).map(|at| (piece[at], piece[(at + 1) % piece.len()])).collect::<Vec<_>>()
    };
    let edges: BTreeSet<_> = pieces.iter().flat_map(sides).collect();
    let mut rim: BTreeMap<_, _> =
        edges.iter().copied().filter(|&(from, to)| !edges.contains(&(to, from))).collect();
    for vertex in 0..job.boundary.len() as u32 {
        let (mut corner, end) = (vertex, job.boundary.next(vertex));
        while corner != end {
            let point = pieces.point(&job.boundary.points, corner);
            assert!(orient(job.boundary.point(vertex), job.boundary.point(end), point) <= 0.0, "{sample}");
            corner = rim.remove(&corner).unwrap();
        }
    }
    assert!(rim.is_empty(), "{sample}");
}

/// The bound of the search for patterns, which a cheap proof would skip, and whether it ran to its end.
fn search_alone(solver: &mut SteinerConvex, job: Job, budget: &mut Budget) -> (usize, bool) {
    solver.search.run(job.context(), solver.triangulator.mesh(job).unwrap(), budget).unwrap()
}

/// The count of a checked partition, which must be proved: the program's bound, neither missed nor beaten.
fn proved_count(solver: &mut SteinerConvex, sample: &Sample) -> usize {
    sample.with_job(Scan::X, |job, out| {
        solver.minimum(job, &mut budget_of(job), out).unwrap_or_else(|stop| panic!("{stop:?} in {sample}"));
        // Rectangles may be chosen, whose sides run past corners.
        if crate::kernel::edges_of(&sample.0[0]).all(|[a, b]| a.x == b.x || a.y == b.y) {
            sample.checked(job, out, Shape::Convex, true);
        } else {
            assert_convex_and_matched(sample, job, out);
        }
        assert_eq!(search_alone(solver, job, &mut budget_of(job)), (out.len(), true), "{sample}");
        assert_eq!(out.len(), out.lower_bound, "{sample}");
        // The patterns must give that count too, where another partition was preferred.
        if job.boundary.points.iter().all(|point| point.is_integer()) {
            let count = std::mem::take(out).len();
            solver.contest.cost = None;
            solver.try_forest(job, out).unwrap();
            assert_convex_and_matched(sample, job, out);
            assert_eq!(out.len(), count, "{sample}");
        }
        out.len()
    })
}

fn notch_count(sample: &Sample) -> usize {
    sample.with_job(Scan::X, |job, _| count_notches(job).unwrap())
}

fn plain_count(sample: &Sample) -> usize {
    sample.with_job(Scan::X, |job, _| Plain::fewest_pieces(&job.boundary.points))
}

#[test]
fn one_cut_a_notch_gives_convex_pieces_whatever_the_holes_and_touches() {
    let mut solver = SteinerConvex::default();
    for sample in samples(1, 1000).chain(simple_samples(2, 300, 12)) {
        sample.with_job(Scan::X, |job, out| {
            solver.cut_notches(job, out).unwrap();
            assert_convex_and_matched(&sample, job, out);
            let notches = count_notches(job).unwrap();
            assert!(out.len() as isize <= notches as isize + job.map.euler_characteristic(), "{sample}");
        });
    }
}

#[test]
fn the_fast_program_agrees_with_the_plain_one() {
    let mut solver = SteinerConvex::default();
    for sample in simple_samples(3, 400, 9) {
        assert_eq!(proved_count(&mut solver, &sample), plain_count(&sample), "{sample}");
    }
}

#[test]
fn a_planted_partition_is_never_better() {
    let (mut solver, mut random) = (SteinerConvex::default(), Random::new(4));
    for round in 0..400 {
        let (leaves, radius) =
            if round % 2 == 0 { (3 + round / 2 % 12, 1e7) } else { (3 + round / 2 % 4, 50.0) };
        let sample = planted(&mut random, leaves, radius, round % 7);
        assert!(proved_count(&mut solver, &sample) <= notch_count(&sample), "{sample}");
    }
}

#[test]
fn the_count_survives_turning_mirroring_and_a_new_start() {
    let (mut solver, mut random) = (SteinerConvex::default(), Random::new(5));
    for sample in simple_samples(6, 400, 16) {
        let count = proved_count(&mut solver, &sample);
        for disguise in disguises(&sample, &mut random) {
            assert_eq!(proved_count(&mut solver, &disguise), count, "{sample}\n{disguise}");
        }
    }
}

#[test]
fn no_partition_without_added_points_or_into_rectangles_is_better() {
    let mut solver = SteinerConvex::default();
    for sample in samples(7, 600).chain(simple_samples(8, 200, 12)) {
        sample.with_job(Scan::X, |job, out| {
            solver.minimum(job, &mut budget_of(job), out).unwrap();
            sample.checked(job, out, Shape::Convex, true);
            let (count, bound) = (out.len(), out.lower_bound);
            if job.holes() == 0 {
                assert_eq!(count, bound, "{sample}");
            }
            out.clear(job.boundary.len());
            MinimumConvex::default().partition(job, &mut budget_of(job), out).unwrap();
            assert!(count <= out.len(), "{sample}");
            out.clear(job.boundary.len());
            assert!(Rectangles::default().partition(job, out).is_err() || count <= out.len(), "{sample}");
        });
    }
}

/// Coordinates that doubles cannot hold bend straight angles by a rounding error.
#[test]
fn rounding_spoils_neither_a_piece_nor_the_proof() {
    let mut solver = SteinerConvex::default();
    let changes: [fn(Point) -> Point; 4] = [
        |p| Point::new(0.6 * p.x - 0.8 * p.y + 0.1, 0.8 * p.x + 0.6 * p.y - 0.7),
        |p| Point::new(0.1 * p.x + 1e9, 0.3 * p.y - 1e9),
        |p| Point::new(p.x * 1e50, (p.x + p.y * 1e-7) * 1e50),
        |p| Point::new(p.x * 1e-35, p.y * 1e-35),
    ];
    for sample in simple_samples(9, 200, 14).flat_map(|sample| changes.map(|change| sample.mapped(change))) {
        proved_count(&mut solver, &sample);
        sample.with_job(Scan::X, |job, out| {
            solver.cut_notches(job, out).unwrap();
            assert_convex_and_matched(&sample, job, out);
        });
    }
}

/// Near 2^52 there is one double between two integers, and often none where a cut should end.
#[test]
fn a_grid_as_coarse_as_the_polygon_gives_valid_pieces() {
    let (mut solver, mut cut_twice) = (SteinerConvex::default(), 0);
    for sample in simple_samples(10, 300, 14) {
        cut_twice +=
            usize::from(solve_both_ways(&mut solver, &sample.mapped(|p| Point::new(p.x + 4e15, p.y + 4e15))));
    }
    assert!(cut_twice > 0);
}

/// Grid polygons, turned and moved so far that holes and notches which had no width get one of an ulp or so.
#[test]
fn needles_as_thin_as_the_doubles_are_never_refused() {
    let (mut solver, mut random, mut cut_twice) = (SteinerConvex::default(), Random::new(15), 0);
    for round in 0..6000 {
        let mut sample = Sample::simple(&mut random, 12, 7);
        let [x, y, dx, dy] = [8, 8, 3, 3].map(|range| f64::from(random.below(range)));
        sample.0.push(
            [0.0, 1.0, 2.0].map(|step| Point::new(x + 1.0 + step * dx, y + 2.0 + step * (dy - 1.0))).to_vec(),
        );
        let (slope, shift) = (f64::from(random.below(1000)) / 999.0, [0.1, 1e7, 1e13][round % 3]);
        let sample = sample.mapped(|p| Point::new(p.x - slope * p.y + shift, slope * p.x + p.y + shift));
        if sample.is_simple() {
            cut_twice += usize::from(solve_both_ways(&mut solver, &sample));
        }
    }
    assert!(cut_twice > 0);
}

/// Checks the pieces of both methods, and returns whether a notch took more than one cut.
fn solve_both_ways(solver: &mut SteinerConvex, sample: &Sample) -> bool {
    sample.with_job(Scan::X, |job, out| {
        solver.minimum(job, &mut budget_of(job), out).unwrap_or_else(|stop| panic!("{stop:?} in {sample}"));
        sample.checked(job, out, Shape::Convex, true);
        out.clear(job.boundary.len());
        solver.cut_notches(job, out).unwrap_or_else(|stop| panic!("{stop:?} in {sample}"));
        sample.checked(job, out, Shape::Convex, true);
        solver.has_cut_twice
    })
}

/// Random polygons seldom need a large pattern. So this walk keeps the changes that leave the one pattern of a
/// polygon as large, and thereby stays where it only just fits. `visit` gets every polygon tried, with its count.
fn walk_along_the_edge(random: &mut Random, steps: u32, mut visit: impl FnMut(&Sample, usize)) {
    let (mut solver, mut score) = (SteinerConvex::default(), 0);
    let (notches, size) = (3 + random.below(4), 16 << random.below(3));
    let mut sample = match random.below(2) {
        0 => planted(random, notches.min(5) as usize, f64::from(4 * size), notches as usize % 3),
        _ => spiky(random, size, notches),
    };
    let (per_fork, per_diagonal, per_notch) =
        (random.below(6) as usize, random.below(3) as usize, random.below(2) as usize);
    for _ in 0..steps {
        let mut changed = sample.clone();
        let ring = &mut changed.0[0];
        let (at, reach) =
            (random.below(ring.len() as u32) as usize, 1 + random.below(3) * random.below(size / 4));
        let mut shift = |value: f64| value + f64::from(random.below(2 * reach + 1)) - f64::from(reach);
        let point = Point::new(shift(ring[at].x), shift(ring[at].y));
        match random.below(12) {
            0 if ring.len() < 24 => ring.insert(at, point),
            1 if ring.len() > 6 => drop(ring.remove(at)),
            _ => ring[at] = point,
        }
        if changed.is_simple()
            && let notches @ 2..=9 = notch_count(&changed)
        {
            let count = proved_count(&mut solver, &changed);
            visit(&changed, count);
            let PatternForest { forks, diagonals, .. } = &solver.search.forest;
            let size = per_fork * forks.len() + per_diagonal * diagonals.len() + per_notch * notches;
            if count == notches && size >= score {
                (sample, score) = (changed, size);
            }
        }
    }
}

#[test]
fn patterns_that_only_just_fit_are_found_from_every_side() {
    let (mut solver, mut random) = (SteinerConvex::default(), Random::new(12));
    for seed in 0..6 {
        walk_along_the_edge(&mut Random::new(1000 + seed), 1500, |sample, count| {
            let disguise = &disguises(sample, &mut random)[random.below(3) as usize];
            assert_eq!(proved_count(&mut solver, disguise), count, "{sample}\n{disguise}");
            if count > notch_count(sample) {
                assert_eq!(plain_count(sample), count, "{sample}");
            }
        });
    }
}

/// Holds the program against the search over all trees, on small grids and where patterns only just fit.
fn compare_with_all_trees(seeds: std::ops::Range<u64>, most_sites: usize) {
    let (mut solver, mut tried, mut matched, mut with_forks) = (SteinerConvex::default(), 0, 0, 0);
    for seed in seeds {
        let (mut random, mut samples) = (Random::new(seed), Vec::new());
        walk_along_the_edge(&mut random, 300, |sample, _| samples.push(sample.clone()));
        samples = samples.into_iter().rev().step_by(8).take(10).collect();
        samples.extend((0..10).map(|round| Sample::simple(&mut random, 4 + round % 5, 16)));
        samples.extend((0..10).map(|round| spiky(&mut random, 8 + round % 3, 3 + round % 4)));
        samples.extend((0..40).map(|round| aimed(&mut random, 4 + round % 3)).filter(Sample::is_simple));
        for sample in samples.iter().filter(|sample| (3..=7).contains(&notch_count(sample))) {
            let count = proved_count(&mut solver, sample);
            let fewest = sample.with_job(Scan::X, |job, _| {
                Trees::fewest_pieces(&job.boundary.points, most_sites, &mut random)
            });
            assert!(count <= fewest, "{sample}");
            tried += 1;
            matched += usize::from(count == fewest);
            with_forks += usize::from(count == fewest && !solver.search.forest.forks.is_empty());
        }
    }
    // The sites must be good enough for the search to tell.
    println!("{matched} of {tried} matched, {with_forks} with forks");
    assert!(100 * matched >= 90 * tried && 20 * with_forks >= tried);
}

#[test]
fn no_tree_of_any_form_beats_the_bound() {
    compare_with_all_trees(0..5, 80);
}

#[test]
#[ignore = "takes minutes"]
fn no_tree_of_any_form_beats_the_bound_in_a_long_search() {
    compare_with_all_trees(5..85, 160);
}

#[test]
fn each_kind_of_pattern_is_found_where_nothing_else_saves_a_piece() {
    // The notches, forks and diagonals of the one pattern.
    let kinds = [
        ("X2", [2, 0, 1], "0 0, 17 0, 17 1, 13 3, 17 3, 17 17, 0 17, 0 9, 7 5, 0 7"),
        ("X3", [3, 1, 0], "0 0, 22 0, 22 3, 25 0, 28 0, 28 28, 18 28, 17 15, 15 28, 0 28, 0 11, 12 12, 0 8"),
        (
            "X4",
            [4, 2, 0],
            "0 0, 3 0, 12 8, 5 0, 35 0, 28 8, 37 0, 40 0, 40 24, 37 24, 28 16, 35 24, 5 24, 12 16, 3 24, 0 24",
        ),
        ("Y3, bent at a notch", [3, 0, 2], "13 5, 8 14, 6 10, 6 12, 5 11, 0 8, 7 9"),
        (
            "Y4",
            [4, 1, 1],
            "0 0, 26 0, 28 14, 30 0, 52 0, 52 21, 40 18, 52 23, 52 36, 21 36, 20 28, 19 36, 0 36, 0 6, 12 14, 0 4",
        ),
        ("Y5, two forks", [5, 2, 0], "1 6, 0 6, 0 5, 2 2, 1 0, 7 7, 13 0, 11 8, 15 9, 16 16, 13 12"),
        (
            "Y8, three forks",
            [8, 3, 1],
            "0 1, 13 1, 10 5, 14 4, 10 10, 15 15, 5 6, 3 8, 16 16, 12 14, 6 16, 7 15, 1 13, 1 12, 0 15, 0 5, 2 6",
        ),
    ];
    let mut solver = SteinerConvex::default();
    for (name, shape, text) in kinds {
        let sample = Sample::parse(text);
        assert_eq!([proved_count(&mut solver, &sample), plain_count(&sample)], [shape[0]; 2], "{name}");
        let PatternForest { forks, diagonals, .. } = &solver.search.forest;
        assert_eq!([notch_count(&sample), forks.len(), diagonals.len()], shape, "{name}");
        assert!(forks.iter().all(|fork| fork.point.is_integer()), "{name}");
    }
}

#[test]
fn an_x3_is_found_when_one_of_its_notches_also_has_a_tree() {
    let sample = Sample::parse(
        "43 81, 91 96, 46 76, 81 55, 122 53, 101 98, 143 61, 141 106, 136 105, 129 155, 105 111, 126 158, \
         110 163, 96 162, 79 115, 89 161, 57 126",
    );
    assert_eq!(proved_count(&mut SteinerConvex::default(), &sample), 5);
}

#[test]
fn a_cut_ends_on_an_integer_point_or_else_on_a_short_fraction() {
    for (text, end) in [
        ("0 0, 9 0, 10 4, 11 0, 21 0, 21 17, 0 10", (9.0, 13.0)),
        ("0 0, 7 0, 8 4, 9 0, 17 0, 17 11, 0 10", (7.4375, 10.4375)),
    ] {
        Sample::parse(text).with_job(Scan::X, |job, out| {
            SteinerConvex::default().cut_notches(job, out).unwrap();
            assert_eq!(out.added, [Point::from(end)]);
        });
    }
}

#[test]
fn past_the_work_limit_the_bound_stays_true_and_the_rivals_are_matched() {
    let (mut solver, mut unproved) = (SteinerConvex::default(), 0);
    for (round, sample) in simple_samples(13, 200, 16).enumerate() {
        let fewest = proved_count(&mut solver, &sample);
        sample.with_job(Scan::X, |job, out| {
            let steps = 10 * round as u64;
            MinimumConvex::default().partition(job, &mut Budget::new(steps / 4, job.watch), out).unwrap();
            let rival = out.len();
            out.clear(job.boundary.len());
            solver.minimum(job, &mut Budget::new(steps, job.watch), out).unwrap();
            sample.checked(job, out, Shape::Convex, true);
            assert!(out.lower_bound <= fewest && (fewest..=rival).contains(&out.len()), "{sample}");
            unproved += usize::from(out.lower_bound < fewest);
        });
    }
    assert!(unproved > 20);
}

/// The steps that the search for patterns takes.
fn search_steps(sample: &Sample) -> u64 {
    sample.with_job(Scan::X, |job, _| {
        let (mut solver, mut budget) = (SteinerConvex::default(), Budget::new(u64::MAX, job.watch));
        search_alone(&mut solver, job, &mut budget);
        u64::MAX - budget.left()
    })
}

#[test]
fn a_cheap_partition_that_meets_the_cheap_bound_spares_the_search() {
    // Ribs on both sides of a spine, upright and sheared.
    let side = |sign: f64| {
        let rib = move |y: f64| {
            [(1.0, y), (9.0, y), (9.0, y + 1.0), (1.0, y + 1.0)].map(|(x, y)| Point::new(sign * x, y))
        };
        (0..200).flat_map(move |index| rib(f64::from(2 * index)))
    };
    let fishbone = Sample(vec![side(1.0).chain(side(-1.0).rev()).collect()]);
    for sample in [fishbone.mapped(|p| Point::new(p.x + p.y, p.y)), fishbone] {
        sample.with_job(Scan::X, |job, out| {
            let mut solver = SteinerConvex::default();
            solver.minimum(job, &mut budget_of(job), out).unwrap();
            assert_eq!((out.len(), out.lower_bound), (399, 399));
            assert!(solver.search.program.arms.is_empty());
        });
    }
}

/// A square with a random triangle in most cells of a grid.
fn level(random: &mut Random, cells: u32) -> Sample {
    let mut sample = Sample(vec![square(0, 0, 16 * cells + 1)]);
    for cell in 0..cells * cells {
        let corner = |p: Point| {
            Point::new(p.x + f64::from(cell % cells * 16 + 1), p.y + f64::from(cell / cells * 16 + 1))
        };
        let hole: Vec<_> = grid_points(random, 15, 3).into_iter().map(corner).collect();
        if orient(hole[0], hole[1], hole[2]) != 0.0 {
            sample.0.push(hole);
        }
    }
    sample
}

#[test]
fn with_holes_groups_save_pieces_and_keep_the_cuts_matched() {
    let (mut solver, mut random, mut counts) = (SteinerConvex::default(), Random::new(14), [0; 2]);
    for round in 0..40 {
        let sample = level(&mut random, 2 + round % 4);
        let turned = sample.mapped(|p| Point::new(0.6 * p.x - 0.8 * p.y + 0.1, 0.8 * p.x + 0.6 * p.y));
        let (sample, steps) = (if round % 3 == 0 { turned } else { sample }, 1_000_000);
        sample.with_job(Scan::X, |job, out| {
            MinimumConvex::default().partition(job, &mut Budget::new(steps / 4 * 3, job.watch), out).unwrap();
            let rival = out.len();
            out.clear(job.boundary.len());
            solver.minimum(job, &mut Budget::new(steps, job.watch), out).unwrap();
            assert_convex_and_matched(&sample, job, out);
            assert!(out.len() <= rival, "{sample}");
            counts = [counts[0] + out.len(), counts[1] + rival];
        });
    }
    assert!(100 * counts[0] <= 95 * counts[1], "{counts:?}");
}

/// A disc with thin spikes that swirl round its centre, and `arc` vertices between each two.
fn aperture(notches: u32, arc: u32) -> Sample {
    let polar = |radius: f64, angle: f64| Point::new(radius * angle.cos(), radius * angle.sin());
    let angle = |notch: u32, share: f64| TAU * (f64::from(notch) + share) / f64::from(notches);
    let blade = |notch: u32| {
        let rim = (0..arc)
            .map(move |step| polar(1.0, angle(notch, 0.001 + 0.999 * f64::from(step) / f64::from(arc - 1))));
        std::iter::once(polar(0.5, angle(notch, 0.0) + 0.2)).chain(rim)
    };
    Sample(vec![(0..notches).flat_map(blade).collect()])
}

#[test]
fn the_search_costs_the_same_however_long_the_convex_chains_are() {
    let few = search_steps(&aperture(40, 2));
    assert!(search_steps(&aperture(40, 500)) < 2 * few);
    // Trying every four notches would take 16 times the steps.
    assert!(search_steps(&aperture(80, 2)) < 11 * few);
}

/// Thin spikes that all shoot the length of a corridor, across the edges between its bowed walls.
fn gallery(spikes: u32) -> Sample {
    let (size, count) = (f64::from(spikes), |steps: u32| (0..steps).map(f64::from));
    let wall = |y: f64, bow: f64| {
        count(spikes).map(move |x| Point::new(64.0 * size * x, y + bow * x * (size - x) / size))
    };
    let teeth =
        count(spikes).flat_map(|y| [(-1e15, 8.0 * y + 1.0), (-1.0, 8.0 * y + 2.0), (-1e15, 8.0 * y + 3.0)]);
    let mut ring: Vec<_> = wall(0.0, -1.0).collect();
    ring.extend(wall(8.0 * size, 1.0).rev().chain(teeth.rev().map(Point::from)));
    Sample(vec![ring])
}

#[test]
fn long_cuts_side_by_side_do_not_cross_the_same_edges_again_and_can_be_cancelled() {
    let mut solver = SteinerConvex::default();
    gallery(4000).with_job(Scan::X, |job, out| {
        // A poll comes every 16,384 steps. Each cut crossing every edge would take 2,000 of them.
        for (allowed, outcome) in [(5, Err(Stop::Cancelled)), (100, Ok(()))] {
            out.clear(job.boundary.len());
            assert_eq!(cancel_after(allowed, job, |job| solver.cut_notches(job, out)), outcome);
        }
        // The spikes and the near end of each wall are notches.
        assert_eq!(out.len(), 4000 + 2 + 1);
    });
}
