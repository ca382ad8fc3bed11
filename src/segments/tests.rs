use super::*;
use crate::support::Random;
use crate::testing::{Sample, cross_properly, windings};

#[test]
fn the_sum_and_the_sweep_agree_with_counting_windings_and_trying_all_pairs() {
    let (mut random, mut sweep, watch) = (Random::new(13), SegmentSweep::default(), Watch::unattended());
    let mut seen = [[0; 2]; 2];
    for round in 0..12_000 {
        let sample = Sample::scribble(&mut random, 3 + round % 2, 3, 7);
        let mut terms = sample.segments();
        add_up(&mut terms, &mut sweep.segments, &watch).unwrap();
        let sum = sweep.segments.clone();
        assert!(windings(&sum).eq(windings(&terms)), "{sample}");
        let overlap = |a: &Segment, b: &Segment| a.is_in_line(b) && a.low < b.high && b.low < a.high;
        assert!(sum.iter().all(|a| sum.iter().filter(|b| overlap(a, b)).count() == 1), "{sample}");

        let crosses = sum.iter().any(|a| sum.iter().any(|b| cross_properly(a.ends(), b.ends())));
        let is_valid = !crosses && windings(&sum).all(|winding| (0..=1).contains(&winding));
        assert_eq!(sweep.find_fault(true, &watch).unwrap().is_none(), is_valid, "{sample}");
        sweep.start(&watch).unwrap();
        let mut visits = std::iter::from_fn(|| sweep.advance(&watch).unwrap());
        assert_eq!(visits.any(|visit| matches!(visit, Visit::Crossing(..))), crosses, "{sample}");
        seen[usize::from(crosses)][usize::from(is_valid)] += 1;
    }
    assert!(seen.as_flattened()[..3].iter().all(|&count| count > 500), "{seen:?}");
}
