use std::collections::BTreeMap;

use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan, orient};
use crate::methods::convex::testing::true_minimum;
use crate::methods::triangles::tests::samples;
use crate::support::Random;
use crate::testing::Sample;

type Run = fn(&mut FastConvex, Job, &mut Pieces) -> Fallible;
const METHODS: [Run; 2] = [FastConvex::merge_triangles, FastConvex::sweep];

/// Two random chains over the same columns, with steps along scan lines.
fn monotone_sample(random: &mut Random) -> Sample {
    let (width, height) = (3 + random.below(25), 2 + random.below(9));
    let mut chain = |sign: f64| {
        let columns = (0..=width).flat_map(|x| [x, x]);
        let point = |x: u32| {
            let is_kept = x.is_multiple_of(width) || random.below(3) == 0;
            is_kept.then(|| {
                Point::new(x.into(), sign * f64::from(1 + random.below(height)) + f64::from(x * x / 8))
            })
        };
        columns.filter_map(point).collect::<Vec<_>>()
    };
    let (floor, roof) = (chain(-1.0), chain(1.0));
    Sample(vec![floor.into_iter().chain(roof.into_iter().rev()).collect()])
}

fn assert_no_diagonal_is_needless(sample: &Sample, job: Job, pieces: &Pieces) {
    // For each edge of a piece, the corners before and after it.
    let mut around = BTreeMap::new();
    for piece in pieces.iter() {
        for index in 0..piece.len() {
            let [before, from, to, after] = [0, 1, 2, 3].map(|step| piece[(index + step) % piece.len()]);
            around.insert((from, to), [before, after].map(|vertex| job.boundary.point(vertex)));
        }
    }
    for (&(from, to), &[before, after]) in &around {
        if let Some(&[other_before, other_after]) = around.get(&(to, from)) {
            let at_from = orient(before, job.boundary.point(from), other_after);
            assert!(at_from.min(orient(other_before, job.boundary.point(to), after)) < 0.0, "{sample}");
        }
    }
}

#[test]
fn pieces_are_convex_and_no_reflex_vertex_costs_more_than_two() {
    let (mut convex, mut random) = (FastConvex::default(), Random::new(6));
    let monotone = (0..2000).map(|_| monotone_sample(&mut random));
    let mut solved = 0;
    for sample in samples(5, 1200).chain(monotone) {
        for method in METHODS {
            let outcome = sample.try_with_job(Scan::X, |job, out| {
                method(&mut convex, job, out).unwrap();
                sample.checked(job, out, Shape::Convex, false);
                assert_no_diagonal_is_needless(&sample, job, out);
                let reflex = (0..job.boundary.len() as u32).filter(|&v| job.boundary.turn(v) < 0.0).count();
                assert!(out.len() + job.holes() <= 2 * reflex + job.parts(), "{sample}");
            });
            solved += usize::from(outcome.is_ok());
        }
    }
    assert!(solved > 4000);
}

#[test]
fn the_minimum_lies_between_the_bound_and_a_quarter_of_the_count() {
    let (mut convex, mut random) = (FastConvex::default(), Random::new(7));
    for _ in 0..300 {
        let sample = Sample::simple(&mut random, 5, 10);
        for method in METHODS {
            sample.with_job(Scan::X, |job, out| {
                method(&mut convex, job, out).unwrap();
                let fewest = true_minimum(&sample);
                assert!(out.lower_bound <= fewest && (fewest..4 * fewest).contains(&out.len()), "{sample}");
            });
        }
    }
}
