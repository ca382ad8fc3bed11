use std::collections::HashMap;

use super::*;
use crate::check::Shape;
use crate::options::Options;
use crate::support::Random;
use crate::testing::{Sample, budget_of, edges_of, winding, with_options};

/// The checked figures and the lower bound.
fn solve(sample: &Sample, options: Options) -> (Vec<Vec<Point>>, usize) {
    sample.with_job(Scan::X, |job, out| {
        let job = with_options(job, &options);
        let outcome =
            Fracture::default().partition(&mut Rectangles::default(), job, &mut budget_of(job), out);
        assert_eq!(outcome, Ok(()), "{sample}");
        (sample.checked(job, out, Shape::Figure, true), out.lower_bound)
    })
}

fn plain_count(sample: &Sample) -> usize {
    let count = |scan| {
        sample.with_job(scan, |job, out| Trapezoids::default().partition(job, out).map(|()| out.len()))
    };
    count(Scan::X).unwrap().min(count(Scan::Y).unwrap())
}

/// The fewest figures with corners on a 4 by 4 lattice, by trying all. The diagonals part each square in four bits.
fn fewest_by_brute_force(sample: &Sample) -> usize {
    let probes: Vec<_> = (0..64u32)
        .map(|bit| {
            let (dx, dy) = [(0.5, 0.2), (0.8, 0.51), (0.5, 0.8), (0.2, 0.51)][bit as usize % 4];
            Point::new(f64::from(bit / 4 % 4) + dx, f64::from(bit / 16) + dy)
        })
        .collect();
    let mask = |rings: &[Vec<Point>]| {
        let is_inside =
            |bit: &usize| winding(rings.iter().flat_map(|ring| edges_of(ring)), probes[*bit]) % 2 != 0;
        (0..64).filter(is_inside).fold(0u64, |mask, bit| mask | 1 << bit)
    };
    let region = mask(&sample.0);
    let mut figures = Vec::new();
    for code in 0..2 * 5u32.pow(6) {
        let [left, right, a, b, c, d] = [0, 1, 2, 3, 4, 5].map(|place| f64::from(code / 5u32.pow(place) % 5));
        let is_turned = code >= 5u32.pow(6);
        let is_lattice_line = |from: f64, to: f64| from == to || (to - from).abs() == right - left;
        if left < right && a <= d && b <= c && a + b < c + d && is_lattice_line(a, b) && is_lattice_line(d, c)
        {
            let place = |(x, y): (f64, f64)| if is_turned { Point::new(y, x) } else { Point::new(x, y) };
            let ring = [(left, a), (right, b), (right, c), (left, d)].map(place).to_vec();
            // A slanted side must lie on the boundary: each square along it has nothing more of the region.
            let own = mask(&[ring]);
            let is_whole =
                |square: u32| [0, region >> (4 * square) & 15].contains(&(own >> (4 * square) & 15));
            figures.extend((own & !region == 0 && (0..16).all(is_whole)).then_some(own));
        }
    }
    fn fewest(rest: u64, figures: &[u64], known: &mut HashMap<u64, usize>) -> usize {
        if let Some(&count) = known.get(&rest) {
            return count;
        }
        let fitting =
            figures.iter().filter(|&&figure| figure & !rest == 0 && figure >> rest.trailing_zeros() & 1 == 1);
        let count = fitting.map(|figure| 1 + fewest(rest ^ figure, figures, known)).min().unwrap_or(99);
        known.insert(rest, count);
        count
    }
    fewest(region, &figures, &mut HashMap::from([(0, 0)]))
}

#[test]
fn small_polygons_lie_between_the_true_minimum_and_plain_slicing() {
    let (mut random, mut totals) = (Random::new(1), [0; 3]);
    for round in 0..300 {
        let sample = Sample::bitmap(&mut random, 4, 15 + round % 40, true);
        let ((figures, bound), fewest, plain) =
            (solve(&sample, Options::new()), fewest_by_brute_force(&sample), plain_count(&sample));
        assert!(
            [bound, fewest, figures.len(), plain].is_sorted(),
            "{bound} {fewest} {} {plain} in {sample}",
            figures.len()
        );
        totals = [totals[0] + fewest, totals[1] + figures.len(), totals[2] + plain];
    }
    let [fewest, ours, plain] = totals;
    assert!(ours == fewest && fewest < plain, "{totals:?}");
}

#[test]
fn the_choice_of_walls_is_the_matching_of_chords_on_rectilinear_polygons() {
    let mut random = Random::new(2);
    for round in 0..600 {
        let sample = Sample::bitmap(&mut random, 3 + round % 9, 10 + round % 30, false);
        let count = sample.with_job(Scan::X, |job, out| {
            Fracture::default().cut_slanted(job, &mut budget_of(job), out).unwrap();
            sample.checked(job, out, Shape::Rectangle, true).len()
        });
        assert_eq!(count, solve(&sample, Options::new()).1, "{sample}");
    }
}

#[test]
fn any_slopes_and_any_budget_give_no_more_figures_than_trapezoids() {
    let frames: [fn(Point) -> Point; 3] = [
        |p| p,
        |p| Point::new(0.1 * p.x + 0.3, 0.7 * p.y + 1e-15 * p.x),
        |p| Point::new(p.x + 4e15, p.y - 4e15),
    ];
    let mut random = Random::new(3);
    for round in 0..3000 {
        let sample =
            Sample::with_holes(&mut random, 5 + round % 12, 20, 2).mapped(frames[round as usize % 3]);
        if sample.is_simple() {
            let options = Options {
                work_limit: [200, 1 << 30][round as usize / 3 % 7 / 2 % 2],
                sliver_width: f64::from(round % 2),
                ..Options::new()
            };
            assert!(solve(&sample, options).0.len() <= plain_count(&sample), "{sample}");
        }
    }
}

#[test]
fn a_bend_is_cut_across_each_arm() {
    let bend = "0 0, 10 1, 20 0, 30 1, 40 0, 52 0, 52 12, 53 22, 52 32, 53 42, 52 52, 46 52, 47 42, 45 32, 48 22, 44 12, 40 9, \
                30 7, 20 8, 10 6, 0 5";
    let sample = Sample::parse(bend);
    assert_eq!(solve(&sample, Options::new()).0.len(), 10);
    assert!(plain_count(&sample) > 10);
}

#[test]
fn a_ray_that_meets_an_edge_at_the_end_of_a_wall_spends_few_steps() {
    for text in ["4 1, 5 3, 5 5, 3 1", "3 4, 3 10, 9 5, 11 7, 7 1"] {
        Sample::parse(text).with_job(Scan::X, |job, out| {
            let mut budget = Budget::new(10_000, job.watch);
            let options = Options { max_size: 6.0, ..Options::new() };
            Fracture::default().cut_slanted(with_options(job, &options), &mut budget, out).unwrap();
            assert!(budget.left() > 9000, "{text}");
        });
    }
}

#[test]
fn shots_keep_within_the_size() {
    let mut random = Random::new(4);
    for round in 0..900 {
        let (sample, max_size) = match round % 3 {
            0 => (Sample::with_holes(&mut random, 12, 12, 1), [1.0, 2.5, 0.7, 6.0][round / 3 % 4]),
            kind => (
                Sample::bitmap(&mut random, 6, 25, kind == 1).mapped(|p| Point::new(0.1 * p.x, 0.1 * p.y)),
                [0.1, 0.2, 0.25, 0.07][round / 3 % 4],
            ),
        };
        if sample.try_with_job(Scan::X, |_, _| ()).is_ok() {
            for figure in solve(&sample, Options { max_size, ..Options::new() }).0 {
                assert!(
                    figure
                        .iter()
                        .all(|a| figure.iter().all(|b| a.x - b.x <= max_size && a.y - b.y <= max_size)),
                    "{sample}"
                );
            }
        }
    }
}

#[test]
fn shots_are_even_and_whole() {
    let (figures, bound) =
        solve(&Sample::parse("0 0, 1010 0, 1010 400, 0 400"), Options { max_size: 500.0, ..Options::new() });
    assert_eq!(
        (figures.iter().map(|figure| figure[1].x).collect::<Vec<_>>(), bound),
        (vec![336.0, 673.0, 1010.0], 3)
    );
}

#[test]
fn a_step_beside_a_long_wire_costs_a_shot_and_makes_no_sliver() {
    let wire = Sample::parse("0 60, 15 60, 15 0, 4015 0, 4015 260, 0 260");
    let (figures, _) = solve(&wire, Options { max_size: 500.0, sliver_width: 20.0, ..Options::new() });
    assert!(figures.len() <= 11, "{figures:?}");
    assert!(figures.iter().all(|figure| (figure[2].x - figure[0].x).min(figure[2].y - figure[0].y) >= 20.0));
}
