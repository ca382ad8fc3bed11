use super::prices::Prices;
use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan};
use crate::methods::convex::cost::{Cost, Gauge, distance};
use crate::methods::convex::testing::{least_cost, tangled_samples, true_minimum, true_minimum_of};
use crate::options::{Options, StraightVertices};
use crate::support::{Random, Stop};
use crate::testing::{Sample, budget_of, cancel_after, edges_of};

/// The count and the lower bound of a checked partition.
fn solve_within(solver: &mut MinimumConvex, sample: &Sample, work_limit: u64) -> (usize, usize) {
    sample.with_job(Scan::X, |job, out| {
        solver.partition(job, &mut Budget::new(work_limit, job.watch), out).unwrap();
        sample.checked(job, out, Shape::Convex, false);
        (out.len(), out.lower_bound)
    })
}

fn solve(solver: &mut MinimumConvex, sample: &Sample) -> (usize, usize) {
    solve_within(solver, sample, Options::new().work_limit)
}

/// A corridor of `2 * length` vertices between two ragged banks, with many ties.
fn river(random: &mut Random, length: u32) -> Sample {
    let mut bank = |y: u32| -> Vec<_> {
        (0..length).map(|x| Point::new(f64::from(x), f64::from(y + random.below(4)))).collect()
    };
    let (lower, upper) = (bank(0), bank(5));
    Sample(vec![lower.into_iter().chain(upper.into_iter().rev()).collect()])
}

#[test]
fn simple_grid_polygons_get_the_exhaustive_minimum() {
    let (mut random, mut solver) = (Random::new(1), MinimumConvex::default());
    for round in 0..3000 {
        let sample = Sample::simple(&mut random, 3 + round % 6, 6 + round as usize % 13);
        let least = true_minimum(&sample);
        assert_eq!(solve(&mut solver, &sample), (least, least), "{sample:?}");
    }
}

#[test]
fn ties_broken_by_rounding_get_the_exhaustive_minimum() {
    let (mut random, mut solver, mut solved) = (Random::new(2), MinimumConvex::default(), 0);
    for round in 0..1500 {
        let sample = Sample::simple(&mut random, 3 + round % 4, 14)
            .mapped(|Point { x, y }| Point::new(0.1 * x + 0.7 * y + 0.3, 0.3 * y - 0.9 * x));
        if sample.is_simple() {
            let least = true_minimum(&sample);
            assert_eq!(solve(&mut solver, &sample), (least, least), "{sample:?}");
            solved += 1;
        }
    }
    assert!(solved > 1000);
}

#[test]
fn small_polygons_get_nearly_the_best_shape_that_brute_force_finds() {
    let (mut random, mut solver, mut gauge) = (Random::new(9), MinimumConvex::default(), Gauge::default());
    let (mut with_thin_pieces, mut missed, mut lengths) = (0, 0, [0.0; 2]);
    for round in 0..3000 {
        let mut sample = Sample::simple(&mut random, 4 + round % 9, 12);
        if round % 3 == 1 {
            sample = sample.mapped(|Point { x, y }| Point::new(0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y));
        }
        gauge.sliver_width = if round % 3 == 2 { 1.23 } else { 0.0 };
        if !sample.is_simple() {
            continue;
        }
        sample.with_job(Scan::X, |job, out| {
            let options = Options { sliver_width: gauge.sliver_width, ..Options::new() };
            let mut job = job;
            job.options = &options;
            solver.partition(job, &mut budget_of(job), out).unwrap();
            let found = gauge.partition(&job.boundary.points, out, job.watch).unwrap();
            let best = least_cost(job.boundary, &mut gauge);
            assert_eq!(found.pieces, best.pieces, "{sample}");
            with_thin_pieces += usize::from(best.slivers + best.needles > 0);
            missed += usize::from(found > Cost { length: found.length, ..best });
            let rim = edges_of(&job.boundary.points).map(|[from, to]| distance(from, to)).sum::<f64>() / 2.0;
            lengths = [lengths[0] + found.length - rim, lengths[1] + best.length - rim];
            assert!(best.needles > 0 || best.slivers > 0 || found.needles < 8, "{sample}");
        });
    }
    assert!(with_thin_pieces > 300 && missed < 6, "{missed} of {with_thin_pieces}");
    assert!(lengths[0] < 1.01 * lengths[1], "{lengths:?}");
}

#[test]
fn holes_touching_rings_and_parts_get_the_exhaustive_minimum() {
    let mut solver = MinimumConvex::default();
    for sample in tangled_samples(3, 2000) {
        let least = true_minimum(&sample);
        assert_eq!(solve(&mut solver, &sample), (least, least), "{sample:?}");
    }
}

#[test]
fn a_vertex_limit_gets_the_exhaustive_minimum() {
    let (mut random, mut solver, mut beyond_splitting) = (Random::new(10), MinimumConvex::default(), 0);
    for round in 0..900 {
        let sample = Sample::with_holes(&mut random, 4 + round % 4, 9, round as usize % 2);
        let straight_vertices = [StraightVertices::Keep, StraightVertices::Drop][round as usize / 2 % 2];
        let options = Options { max_vertices: 3 + round as usize % 3, straight_vertices, ..Options::new() };
        sample.with_job(Scan::X, |job, out| {
            let (boundary, drops) = (job.boundary, straight_vertices == StraightVertices::Drop);
            let fits = |face: &[u32]| {
                let along = |at: usize| boundary.next(face[at % face.len()]) == face[(at + 1) % face.len()];
                let is_passed = |at: usize| {
                    drops && along(at) && along(at + 1) && boundary.turn(face[(at + 1) % face.len()]) == 0.0
                };
                (0..face.len()).filter(|&at| !is_passed(at)).count() <= options.max_vertices
            };
            let least = true_minimum_of(job, fits);
            let mut job = job;
            job.options = &options;
            solver.partition_within_limit(job, &mut budget_of(job), out).unwrap();
            let bound = std::mem::replace(&mut out.lower_bound, 1);
            sample.checked(job, out, Shape::Convex, false);
            let limit = CornerLimit::of(job).unwrap();
            let count: usize = out.iter().map(|piece| limit.parts(&boundary.points, piece)).sum();
            assert_eq!((count, bound), (least, least), "{options:?} {sample}");
            beyond_splitting += usize::from(least > limit.least(job).max(true_minimum(&sample)));
        });
    }
    assert!(beyond_splitting > 10, "{beyond_splitting}");
}

#[test]
fn every_work_limit_gives_a_partition_and_a_true_bound() {
    let (mut solver, mut unproved) = (MinimumConvex::default(), 0);
    for sample in tangled_samples(4, 600) {
        let least = true_minimum(&sample);
        for work_limit in [0, 30, 200, 1000, 5000, 100_000, u64::MAX] {
            let (count, bound) = solve_within(&mut solver, &sample, work_limit);
            assert!(1 <= bound && bound <= least && least <= count, "{work_limit} {sample:?}");
            unproved += usize::from(bound < count);
        }
    }
    assert!(unproved > 100);
}

#[test]
fn groups_and_prices_alone_come_close_to_the_minimum() {
    let (mut random, mut solver, mut polygon) =
        (Random::new(5), MinimumConvex::default(), Decomposition::default());
    let (mut bounds, mut minima, mut counts) = (0, 0, 0);
    for _ in 0..40 {
        let sample = river(&mut random, 100);
        let (least, _) = solve(&mut solver, &sample);
        let bound = sample.with_job(Scan::X, |job, _| {
            polygon.load_triangles(&job.boundary.points, solver.triangulator.mesh(job)?, job.watch)?;
            let budget = &mut Budget::new(u64::MAX, job.watch);
            improve::Improver::default().improve(
                &mut polygon,
                0,
                improve::PATIENT,
                &mut solver.solver.program,
                budget,
            )?;
            Prices::default().bound(&polygon, budget)
        });
        let (bound, count) = (bound.unwrap(), polygon.face_count());
        assert!(bound <= least && least <= count, "{sample:?}");
        (bounds, minima, counts) = (bounds + bound, minima + least, counts + count);
    }
    assert!(100 * counts <= 101 * minima && 100 * bounds >= 85 * minima, "{bounds} {minima} {counts}");
}

#[test]
fn splitting_at_forced_diagonals_keeps_the_minimum() {
    let (mut random, mut solver) = (Random::new(6), MinimumConvex::default());
    let rivers: Vec<_> = (0..3).map(|_| river(&mut random, 400)).collect();
    for sample in (0..100).map(|round| Sample::simple(&mut random, 6 + round % 20, 40)).chain(rivers) {
        let unsplit = sample.with_job(Scan::X, |job, out| {
            assert!(solver.solve_unsplit(job, &mut Budget::new(u64::MAX, job.watch), out).unwrap());
            out.len()
        });
        let split = sample.with_job(Scan::X, |job, out| {
            solver.solve_split(job, &mut Budget::new(u64::MAX, job.watch), out).unwrap();
            (out.len(), out.lower_bound)
        });
        assert_eq!(split, (unsplit, unsplit), "{sample:?}");
    }
}

#[test]
fn the_minimum_does_not_depend_on_start_or_orientation() {
    let (mut random, mut solver) = (Random::new(7), MinimumConvex::default());
    for round in 0..150 {
        let mut sample = Sample::simple(&mut random, 6 + round % 6, 40);
        let expected = solve(&mut solver, &sample);
        for _ in 0..4 {
            let start = random.below(sample.0[0].len() as u32);
            sample.0[0].rotate_left(start as usize);
            sample = sample.mapped(|Point { x, y }| Point::new(y, x));
            assert_eq!(solve(&mut solver, &sample), expected, "{sample:?}");
        }
    }
}

#[test]
fn a_straight_vertex_ends_a_diagonal() {
    let mut solver = MinimumConvex::default();
    assert_eq!(solve(&mut solver, &Sample::parse("0 0, 4 0, 8 0, 8 9, 4 1, 0 9")), (2, 2));
    assert_eq!(solve(&mut solver, &Sample::parse("0 0, 8 0, 8 9, 4 1, 0 9")), (3, 3));
}

#[test]
fn few_notches_among_many_vertices_take_few_steps() {
    let corners = &Sample::parse("0 0, 3 0, 3 3, 2 3, 2 1, 1 2, 1 3, 0 3").0[0];
    let side = |[a, b]: [Point; 2]| {
        (0..1024).map(move |step| {
            let part = f64::from(step) / 1024.0;
            Point::new(a.x + part * (b.x - a.x), a.y + part * (b.y - a.y))
        })
    };
    let sample = Sample(vec![edges_of(corners).flat_map(side).collect()]);
    let count = sample.with_job(Scan::X, |job, out| {
        let is_solved =
            MinimumConvex::default().solve_unsplit(job, &mut Budget::new(20_000_000, job.watch), out);
        is_solved.unwrap().then_some(out.len())
    });
    assert_eq!(count, Some(3));
}

#[test]
fn the_solver_works_after_a_cancel_at_any_poll() {
    let (mut random, mut solver) = (Random::new(8), MinimumConvex::default());
    let sample = Sample::bitmap(&mut random, 60, 8, true);
    let expected = solve(&mut solver, &sample);
    for polls in [0, 1, 2, 4] {
        let outcome = sample.with_job(Scan::X, |job, out| {
            cancel_after(polls, job, |job| solver.partition(job, &mut budget_of(job), out))
        });
        assert_eq!(outcome, Err(Stop::Cancelled));
        assert_eq!(solve(&mut solver, &sample), expected);
    }
}
