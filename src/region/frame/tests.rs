use super::*;
use crate::support::Random;
use crate::testing::Sample;

#[test]
fn clashes_are_found_in_just_the_rings_that_are_not_simple() {
    let (mut random, watch) = (Random::new(1), Watch::unattended());
    let (mut boundary, mut clashes, mut clean) = (Boundary::default(), Clashes::default(), 0);
    for round in 0..20_000 {
        let sample = Sample::scribble(&mut random, 3 + round % 9, 1 + round % 3, 3 + round % 5);
        sample.with_rings(|rings| boundary.load(rings, &watch)).unwrap();
        if boundary.len() == sample.0.concat().len() {
            let is_clean = clashes.find(&boundary, |vertex| vertex, &watch).unwrap().is_empty();
            assert_eq!(is_clean, sample.is_simple(), "{sample}");
            clean += usize::from(is_clean);
        }
    }
    assert!(clean > 2000, "{clean}");
}

#[test]
fn groups_keep_the_order_and_span_at_most_the_tolerance() {
    let (mut random, mut groups) = (Random::new(2), Groups::default());
    for round in 0..500 {
        let points: Vec<_> =
            (0..30).map(|_| Point::new(f64::from(random.below(200)) * 0.1 - 7.0, 0.0)).collect();
        let tolerance = f64::from(1 + round % 20) * 0.13;
        groups.form(&points, 0, Precision { tolerance, noise: 1e-14 }, &Watch::unattended()).unwrap();
        let pairs = || points.iter().map(|point| point.x).zip(groups.values.iter().copied());
        for ((x, value), (other_x, other)) in pairs().flat_map(|one| pairs().map(move |other| (one, other))) {
            assert!((x - value).abs() <= 0.71 * tolerance && (x > other_x || value <= other));
            assert!(value != other || (x - other_x).abs() <= tolerance);
        }
    }
}
