use std::collections::BTreeSet;

use super::*;
use crate::check::Shape;
use crate::kernel::{Scan, edges_of, orient};
use crate::methods::convex::MinimumConvex;
use crate::methods::convex::minimum::prices::WHOLE;
use crate::methods::convex::testing::{tangled_samples, true_minimum};
use crate::region::Job;
use crate::testing::{Sample, budget_of};

/// Gives `run` the polygon in triangles, with its prices.
fn with_problem<T>(sample: &Sample, run: impl FnOnce(Job, Problem, &mut Pieces) -> T) -> T {
    sample.with_job(Scan::X, |job, out| {
        let (mut polygon, mut prices, mut solver) =
            (Decomposition::default(), Prices::default(), MinimumConvex::default());
        polygon
            .load_triangles(&job.boundary.points, solver.triangulator.mesh(job).unwrap(), job.watch)
            .unwrap();
        prices.bound(&polygon, &mut budget_of(job)).unwrap();
        run(job, Problem { polygon: &polygon, prices: &prices, limit: None }, out)
    })
}

fn relaxed(job: Job, problem: Problem) -> FaceProgram {
    let mut faces = FaceProgram::default();
    assert!(faces.relax(problem, 0..problem.polygon.len() as u32, u64::MAX, &mut budget_of(job)).is_ok());
    faces
}

/// Every path of the fans that closes, as its corners from the lowest on.
fn list_faces(faces: &FaceProgram) -> Vec<Vec<u32>> {
    let mut found = Vec::new();
    for fan in faces.fans.iter() {
        let mut nodes = vec![vec![Vec::new()]];
        for link in fan {
            let corner = faces.sides.ends(link.side() as u32)[0];
            let mut paths: Vec<Vec<u32>> =
                nodes[link.from()].iter().map(|path| [&path[..], &[corner]].concat()).collect();
            if link.closes() {
                found.extend(paths.iter().filter(|path| path.len() > 2).cloned());
            } else if link.joins() {
                paths.extend_from_slice(&nodes[nodes.len() - 1]);
            }
            nodes.push(paths);
        }
    }
    found
}

/// A square with small triangles on a jittered grid, in which the count is far above the prices of the notches.
fn level(random: &mut Random, size: u32) -> Sample {
    let (mut rings, side) = (Vec::new(), f64::from(8 * size + 1));
    rings.push([(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)].map(|(x, y)| Point::new(x, y)).to_vec());
    for cell in 0..size * size {
        let mut corner = |x: u32, y: u32| {
            Point::new(
                f64::from(cell % size * 8 + x + random.below(2)),
                f64::from(cell / size * 8 + y + random.below(2)),
            )
        };
        rings.push(vec![corner(1, 1), corner(5, 2), corner(3, 5)]);
    }
    Sample(rings)
}

#[test]
fn the_fans_hold_each_face_once_and_only_convex_empty_ones() {
    for sample in tangled_samples(11, 400) {
        with_problem(&sample, |job, problem, _| {
            let (listed, points) = (list_faces(&relaxed(job, problem)), &job.boundary.points);
            assert_eq!(listed.iter().collect::<BTreeSet<_>>().len(), listed.len(), "{sample}");
            for face in listed {
                let ring: Vec<_> = face.iter().map(|&corner| points[corner as usize]).collect();
                let least_side =
                    |point: Point| edges_of(&ring).map(|[a, b]| orient(a, b, point)).fold(f64::MAX, f64::min);
                assert!(ring.iter().all(|&corner| least_side(corner) == 0.0), "{face:?} {sample}");
                assert!(points.iter().all(|&point| least_side(point) <= 0.0), "{face:?} {sample}");
            }
        });
    }
}

#[test]
fn any_prices_prove_a_true_bound() {
    let mut random = Random::new(12);
    for sample in tangled_samples(12, 400) {
        let least = true_minimum(&sample);
        with_problem(&sample, |job, problem, _| {
            let mut faces = relaxed(job, problem);
            for spread in [1, WHOLE as u32 / 100, WHOLE as u32 / 10, WHOLE as u32] {
                for edge in 0..faces.sides.edge_count() as usize {
                    faces.program.dual.raise(2 * edge, random.below(spread) as i32 - spread as i32 / 2);
                }
                let cost = faces.program.bound(&faces.fans, &mut budget_of(job)).unwrap();
                assert!(pieces_for(problem.polygon, cost) <= least, "{sample}");
            }
        });
    }
}

#[test]
fn branching_alone_finds_the_exhaustive_minimum_and_refutes_less() {
    for sample in tangled_samples(13, 400) {
        let least = true_minimum(&sample);
        with_problem(&sample, |job, problem @ Problem { polygon, .. }, out| {
            let diagonals = least.saturating_add_signed(-polygon.euler_characteristic());
            for most in diagonals.saturating_sub(1)..=diagonals {
                let FaceProgram { sides, fans, program, brancher, .. } = &mut relaxed(job, problem);
                let found = brancher.search(
                    Loom { polygon, sides, limit: None },
                    fans,
                    most,
                    program,
                    &mut budget_of(job),
                    out,
                );
                assert_eq!(found.ok(), Some(most == diagonals), "{sample}");
            }
            assert_eq!(out.len(), least, "{sample}");
            sample.checked(job, out, Shape::Convex, false);
        });
    }
}

#[test]
fn regions_prove_a_true_bound() {
    for (sample, regions) in tangled_samples(14, 300).zip([2, 3].into_iter().cycle()) {
        with_problem(&sample, |job, problem, _| {
            let cost =
                FaceProgram::default().bound_by_regions(problem, regions, &mut budget_of(job)).unwrap();
            assert!(pieces_for(problem.polygon, cost) <= true_minimum(&sample), "{sample}");
        });
    }
}

#[test]
fn a_level_is_proved_from_triangles_and_its_regions_come_close() {
    let sample = level(&mut Random::new(15), 7);
    with_problem(&sample, |job, problem @ Problem { polygon, prices, .. }, _| {
        let (mut faces, mut gap) = (FaceProgram::default(), Gap { least: 1, fewest: polygon.face_count() });
        faces.bound(problem, &mut gap, &mut budget_of(job)).unwrap();
        faces.close(problem, &mut gap, &mut budget_of(job)).unwrap();
        assert_eq!((gap.least, gap.fewest), (faces.best.len(), faces.best.len()));
        sample.checked(job, &faces.best, Shape::Convex, false);
        let by_prices = pieces_for(polygon, prices.total(polygon.notches()));
        let by_regions =
            pieces_for(polygon, faces.bound_by_regions(problem, 2, &mut budget_of(job)).unwrap());
        assert!(
            by_prices + gap.least < 2 * by_regions && by_regions <= gap.least,
            "{by_prices} {by_regions} {gap:?}"
        );
    });
}
