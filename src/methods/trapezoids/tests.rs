use super::*;
use crate::check::Shape;
use crate::kernel::{Point, Scan, orient};
use crate::support::{Random, Stop};
use crate::testing::{Sample, edges_of, scan};

fn sample(random: &mut Random, round: u32) -> Sample {
    match round % 3 {
        0 => Sample::bitmap(random, 2 + round % 5, 35, true),
        _ => Sample::with_holes(random, 4 + round % 11, 16, 2),
    }
}

/// The checked pieces and the lower bound.
fn solve(sample: &Sample, scan: Scan) -> Fallible<(Vec<Vec<Point>>, usize)> {
    sample.with_job(scan, |job, out| {
        Trapezoids::default().partition(job, out)?;
        Ok((sample.checked(job, out, Shape::Trapezoid, true), out.lower_bound))
    })
}

#[test]
fn no_two_trapezoids_could_be_one() {
    let mut random = Random::new(1);
    for round in 0..1500 {
        // At this scale every cut ends on whole numbers, so the test below is exact.
        let scan = scan(round % 4);
        let sample = sample(&mut random, round).mapped(|p| Point::new(p.x * 360_360.0, p.y * 360_360.0));
        let (pieces, _) = solve(&sample, scan).unwrap();
        assert!(pieces.iter().flatten().all(|p| p.x.fract() == 0.0 && p.y.fract() == 0.0), "{sample}");
        for (before, after) in pieces.iter().flat_map(|a| pieces.iter().map(move |b| (a, b))) {
            let continues = |[foot, head]: [Point; 2]| {
                let at = |piece: &[Point], corner, step| {
                    piece[(piece.iter().position(|&p| p == corner).unwrap() + step) % piece.len()]
                };
                edges_of(after).any(|edge| edge == [head, foot])
                    && orient(at(before, foot, before.len() - 1), foot, at(after, foot, 1)) == 0.0
                    && orient(at(after, head, after.len() - 1), head, at(before, head, 1)) == 0.0
            };
            assert!(!edges_of(before).any(continues), "{sample}");
        }
    }
}

#[test]
fn every_direction_gives_a_partition() {
    let mut random = Random::new(2);
    for round in 0..3000 {
        let sample = sample(&mut random, round);
        solve(&sample, scan(round)).unwrap_or_else(|stop| panic!("{stop:?} {:?} in {sample}", scan(round)));
    }
}

#[test]
fn vertices_that_almost_tie_give_a_partition() {
    let mut random = Random::new(3);
    for round in 0..3000 {
        let (sample, mut scan) = (sample(&mut random, round), scan(round));
        let (sin, cos) = f64::from(round).sin_cos();
        let moved = if round / 8 % 2 == 0 {
            sample.mapped(|p| Point::new(p.x * 0.1 + 0.3, p.y * 0.1 - 0.7))
        } else {
            scan = Scan::new(cos, sin).unwrap();
            sample.mapped(|p| Point::new(p.x * cos - p.y * sin, p.x * sin + p.y * cos))
        };
        if moved.try_with_job(scan, |_, _| ()).is_ok() {
            // Rings that touched may now leave a passage of less than an ulp.
            let stop = solve(&moved, scan).err();
            let is_excused = matches!(stop, Some(Stop::TooThin(_))) && !sample.is_simple();
            assert!(stop.is_none() || is_excused, "{stop:?} {scan:?} in {moved}");
        }
    }
}

#[test]
fn the_lower_bound_allows_for_cuts_across_the_scan_lines() {
    // Scan lines make three pieces of this T, but a cut that joins its notches leaves two.
    let (pieces, bound) = solve(&Sample::parse("0 0, 6 0, 6 2, 4 2, 4 4, 2 4, 2 2, 0 2"), Scan::X).unwrap();
    assert_eq!((pieces.len(), bound), (3, 2));
}

#[test]
fn an_edge_that_joining_takes_for_a_scan_line_forces_no_corner() {
    // Exact trapezoids need three pieces for each, since in doubles a tie along the scan is broken.
    for (ring, expected) in
        [("0.3 0.2, 0.4 0.1, 0.3 0, 0.2 0", (2, 2)), ("0.3 0.2, 0.1 0.3, 0 0.1, 0.1 0, 0.2 0", (2, 1))]
    {
        let (pieces, bound) = solve(&Sample::parse(ring), Scan::new(-2.0, 1.0).unwrap()).unwrap();
        assert_eq!((pieces.len(), bound), expected);
    }
}

#[test]
fn a_needle_is_cut_if_doubles_can_and_else_reported() {
    let turned = Sample::parse(
        "0 0, -1.806350513387689 -0.8585440133062677, -0.9478065000814212 -2.6648945266939568, \
         0.8585440133062677 -1.806350513387689 | -1.806350513387689 -0.8585440133062677, \
         -1.377078506734555 -1.7617192700001123, -0.4739032500407106 -1.3324472633469784",
    );
    let scan = Scan::new(-1.806350513387689, -0.8585440133062677).unwrap();
    solve(&turned, scan).unwrap();
    let flat = Sample::parse("0.4 0.6, 0.8 0.2, 0.9 0.1");
    assert!(matches!(solve(&flat, Scan::new(1.0, 1.0).unwrap()), Err(Stop::TooThin(_))));
}

#[test]
fn joining_leaves_no_reflex_corner_among_input_vertices() {
    let speck = Sample::parse(
        "100000000.00000022 0.10000067082039324, 99999999.99999978 0.1000004472135955, \
         99999999.99999987 0.1000002683281573, 100000000 0.09999999999999999",
    );
    let stop = solve(&speck, Scan::new(1.0, 1.0 / 3.0).unwrap()).err();
    assert!(matches!(stop, None | Some(Stop::TooThin(_))));
}

#[test]
fn a_vertex_an_ulp_from_the_end_of_a_side_is_a_junction() {
    let sample = Sample::parse(
        "-2 0.7, -17 15.700000000000001, -17 0.7000000000000008 | \
         -15 0.7000000000000007, -15 5.700000000000001, -12 5.700000000000001",
    );
    sample.with_job(Scan::new(3.0, 4.0).unwrap(), |job, out| {
        Trapezoids::default().partition(job, out).unwrap();
        let mut places =
            out.junctions.iter().map(|junction| out.point(&job.boundary.points, junction.corner));
        assert!(places.any(|place| place == sample.0[1][0]));
    });
}

#[test]
fn passages_a_few_ulp_wide_give_a_partition_or_a_refusal() {
    let mut random = Random::new(4);
    let mut solved = 0;
    for round in 0..1500 {
        let size = 2 + round % 4;
        let [xs, ys] = [(); 2].map(|()| {
            let mut line: f64 = [0.7, 1e9][random.below(2) as usize];
            let next = |_| {
                let ulps = u64::from(1 + random.below(3));
                line = if random.below(2) == 0 { f64::from_bits(line.to_bits() + ulps) } else { line + 0.3 };
                line
            };
            (0..=size).map(next).collect::<Vec<_>>()
        });
        let sample = Sample::bitmap(&mut random, size, 25, true);
        let sample = sample.mapped(|p| Point::new(xs[p.x as usize], ys[p.y as usize]));
        match solve(&sample, scan(4 + round % 4)) {
            Ok(_) => solved += 1,
            Err(stop) => assert!(matches!(stop, Stop::TooThin(_)), "{sample}"),
        }
    }
    assert!(solved > 500, "{solved}");
}

#[test]
fn a_cut_may_be_rounded_onto_a_vertex() {
    solve(&Sample::parse("1 4, 9 0, 0 9 | 3 4, 0.9999999999999999 5, 7 2"), scan(1)).unwrap();
}
