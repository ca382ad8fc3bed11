use std::collections::BTreeSet;

use super::delaunay::Flipper;
use super::release::Releaser;
use super::*;
use crate::check::Shape;
use crate::kernel::in_circle::in_circle;
use crate::kernel::{Point, Scan};
use crate::mesh::next_side;
use crate::support::Random;
use crate::testing::{Sample, scan};

/// Polygons on small grids: simple, with holes, and with rings that touch.
pub(crate) fn samples(seed: u64, count: u32) -> impl Iterator<Item = Sample> {
    let mut random = Random::new(seed);
    (0..count).map(move |round| {
        let (size, percent) = (3 + random.below(8), 10 + random.below(50));
        match round % 8 {
            0 => Sample::simple(&mut random, size + 1, 18),
            1 => Sample::with_holes(&mut random, size + 5, 22, 3),
            kind => Sample::bitmap(&mut random, size, percent, kind > 3),
        }
    })
}

fn assert_twins_match(job: Job, mesh: &TriangleMesh) {
    for edge in 0..mesh.edge_count() {
        let (from, to) = (mesh.origin(edge), mesh.origin(next_side(edge)));
        match mesh.twin(edge) {
            Some(twin) => assert_eq!((mesh.origin(twin), mesh.twin(twin)), (to, Some(edge))),
            None => assert_eq!(
                (job.boundary.next(from), mesh.twins[mesh.corners.len() + from as usize]),
                (to, edge)
            ),
        }
    }
}

#[test]
fn triangles_tile_the_polygon_and_know_their_neighbours() {
    let mut triangulator = Triangulator::default();
    for sample in samples(1, 2000) {
        sample.with_job(Scan::X, |job, out| {
            triangulator.triangles(job, out).unwrap();
            sample.checked(job, out, Shape::Triangle, false);
            let mesh = triangulator.mesh(job).unwrap();
            assert_eq!(mesh.corners, out.corners);
            assert_twins_match(job, mesh);
        });
    }
}

#[test]
fn flips_reach_the_delaunay_triangulation() {
    let mut triangulator = Triangulator::default();
    for sample in samples(2, 1500) {
        sample.with_job(Scan::X, |job, out| {
            triangulator.delaunay(job, out).unwrap();
            sample.checked(job, out, Shape::Delaunay, false);
            assert_twins_match(job, &triangulator.mesh);
        });
    }
}

#[test]
fn releasing_diagonals_reaches_the_delaunay_triangulation() {
    let (mut triangulator, mut releaser) = (Triangulator::default(), Releaser::default());
    for (sample, round) in samples(3, 1500).zip(0..) {
        // A shear makes the sweep's triangles poor ones.
        let sample = sample.mapped(|p| Point::new(p.x + f64::from(round % 5) * p.y, p.y));
        sample.with_job(Scan::X, |job, out| {
            triangulator.mesh(job).unwrap();
            releaser.make_delaunay(&job.boundary.points, &mut triangulator.mesh, job.watch).unwrap();
            assert_twins_match(job, &triangulator.mesh);
            out.corners.clone_from(&triangulator.mesh.corners);
            close_triangles(out).unwrap();
            sample.checked(job, out, Shape::Delaunay, false);
        });
    }
}

#[test]
fn a_slanted_strip_runs_out_of_flips_and_still_ends_delaunay() {
    let side =
        |dx: i32, dy: i32| (0..600).map(move |step| Point::new((step + dx).into(), (step + dy).into()));
    let sample = Sample(vec![side(0, 0).chain(side(-150, 150).rev()).collect()]);
    sample.with_job(Scan::X, |job, out| {
        let mut triangulator = Triangulator::default();
        let mut mesh = triangulator.mesh(job).unwrap().clone();
        assert_eq!(Flipper::default().flip(&job.boundary.points, &mut mesh, in_circle, job.watch), Ok(false));
        triangulator.delaunay(job, out).unwrap();
        sample.checked(job, out, Shape::Delaunay, false);
    });
}

#[test]
fn monotone_pieces_tile_the_polygon_in_every_direction() {
    let mut triangulator = Triangulator::default();
    for (sample, round) in samples(4, 2500).zip(0..) {
        // The samples repeat their kinds after eight rounds.
        sample.with_job(scan(round / 8), |job, out| {
            triangulator.monotone(job, out).unwrap();
            sample.checked(job, out, Shape::Monotone, false);
            assert!(out.iter().all(|piece| piece.iter().collect::<BTreeSet<_>>().len() == piece.len()));
        });
    }
}

#[test]
fn ties_cost_no_monotone_piece() {
    let plus = "1 0, 2 0, 2 1, 3 1, 3 2, 2 2, 2 3, 1 3, 1 2, 0 2, 0 1, 1 1";
    let letter_h = "0 0, 3 0, 3 1, 2 1, 2 2, 3 2, 3 3, 0 3, 0 2, 1 2, 1 1, 0 1";
    let letter_s = "0 0, 4 0, 4 3, 2 4, 4 5, 4 6, 0 6, 0 3, 2 2, 0 1";
    for (text, count) in [(plus, 1), (letter_h, 2), (letter_s, 2)] {
        Sample::parse(text).with_job(Scan::X, |job, out| {
            Triangulator::default().monotone(job, out).unwrap();
            assert_eq!((out.len(), out.lower_bound), (count, count), "{text}");
        });
    }
}
