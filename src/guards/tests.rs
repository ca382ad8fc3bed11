use super::*;
use crate::kernel::{Point, Scan, orient};
use crate::methods::triangles::tests::samples;
use crate::options::Options;
use crate::support::Random;
use crate::testing::{Sample, edges_of, with_options};

/// By brute force: no boundary edge enters the hull of the eye and the triangle, which lies in the region.
fn sees(job: Job, eye: Point, triangle: [Point; 3]) -> bool {
    let points = [triangle[0], triangle[1], triangle[2], eye];
    let pairs = points.iter().flat_map(|&a| points.map(|b| [a, b]));
    let hull: Vec<_> =
        pairs.filter(|&[a, b]| a != b && points.iter().all(|&p| orient(a, b, p) >= 0.0)).collect();
    job.boundary.rings().flat_map(edges_of).all(|[p, q]| {
        hull.iter().any(|&[a, b]| orient(a, b, p) <= 0.0 && orient(a, b, q) <= 0.0)
            || points.iter().all(|&corner| orient(p, q, corner) >= 0.0)
            || points.iter().all(|&corner| orient(p, q, corner) <= 0.0)
    })
}

fn place(sample: &Sample) -> Vec<u32> {
    let mut guards = Vec::new();
    sample.with_job(Scan::X, |job, _| Guards::default().place(job, &mut guards).unwrap());
    guards
}

#[test]
fn sight_finds_just_the_triangles_that_nothing_hides() {
    let (mut random, mut triangulator) = (Random::new(9), Triangulator::default());
    for round in 0..150 {
        let sample = Sample::with_holes(&mut random, 9, 18, round % 3);
        sample.with_job(Scan::X, |job, _| {
            let mesh = triangulator.mesh(job).unwrap();
            let mut map = Arrangement::default();
            map.load_triangles(&job.boundary.points, mesh, job.watch).unwrap();
            for vertex in 0..job.boundary.len() as u32 {
                let mut seen = Vec::new();
                assert!(seen::list_seen(&map, vertex, 1000, &mut Vec::new(), &mut seen, job.watch).unwrap());
                for (corners, index) in mesh.corners.as_chunks().0.iter().zip(0..) {
                    let expected =
                        sees(job, job.boundary.point(vertex), corners.map(|v| job.boundary.point(v)));
                    let listings = seen.iter().filter(|&&triangle| triangle == index).count();
                    assert_eq!(listings, usize::from(expected), "{sample}");
                }
            }
        });
    }
}

#[test]
fn guards_see_every_triangle_and_are_a_third_of_the_vertices_without_holes() {
    let (mut placer, mut triangulator, mut guards) = (Guards::default(), Triangulator::default(), Vec::new());
    for (sample, round) in samples(10, 500).zip(0..) {
        sample.with_job(Scan::X, |job, _| {
            let options =
                if round % 3 == 0 { Options { work_limit: 0, ..*job.options } } else { *job.options };
            placer.place(with_options(job, &options), &mut guards).unwrap();
            let point = |vertex| job.boundary.point(vertex);
            for corners in triangulator.mesh(job).unwrap().corners.as_chunks().0 {
                assert!(guards.iter().any(|&guard| sees(job, point(guard), corners.map(point))), "{sample}");
            }
            assert!(guards.is_sorted_by(|&a, &b| point(a) < point(b)));
            if job.holes() == 0 {
                assert!(guards.len() <= job.boundary.len() / 3, "{sample}");
            }
        });
    }
}

#[test]
fn a_comb_needs_a_guard_for_each_tooth() {
    let comb = Sample::parse("0 0, 14 0, 13 20, 12 1, 10 1, 9 20, 8 1, 6 1, 5 20, 4 1, 2 1, 1 20");
    assert_eq!(place(&comb).len(), 4);
}

#[test]
fn a_convex_polygon_too_large_for_one_round_has_one_guard() {
    let parabola = (0..3000).map(|x| Point::new(x.into(), (x * x).into()));
    assert_eq!(place(&Sample(vec![parabola.collect()])).len(), 1);
}
