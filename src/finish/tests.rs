//! Adjacency and the vertex limit are tested for every method in `tests/robustness`.

use super::order::centroid;
use super::*;
use crate::kernel::{Point, Scan};
use crate::pieces::Junction;
use crate::support::{Random, Watch};
use crate::testing::{Sample, spanning_tree};

fn contacts(tiling: Tiling) -> Vec<String> {
    let describe = |Contact { piece, edge, neighbour, from, to }| {
        format!("{piece}.{edge} {from}-{to} {}", neighbour.map_or("out".into(), |other| other.to_string()))
    };
    adjacency(tiling, &Watch::unattended()).unwrap().into_iter().map(describe).collect()
}

#[test]
fn an_edge_is_divided_among_its_neighbours_and_the_boundary() {
    let points = &Sample::parse("0 0, 3 0, 3 1, 0 1, 1 1, 2 1, 2 2").0[0];
    let (corners, ends) = (&[0, 1, 2, 3, 4, 5, 6], &[4, 7]);
    let found = contacts(Tiling { points, corners, ends, junctions: &[], cover_loop_ends: None });
    let top = ["0.2 (3, 1)-(2, 1) out", "0.2 (2, 1)-(1, 1) 1", "0.2 (1, 1)-(0, 1) out"];
    assert_eq!(found[2..5], top);
    assert_eq!((found.len(), &*found[6]), (9, "1.0 (1, 1)-(2, 1) 0"));
}

#[test]
fn a_junction_that_rounding_hides_still_joins_its_pieces() {
    let points = &Sample::parse("0 0, 3 0, 3 1, 0 1, 1 0.3333333333333333").0[0];
    let (corners, ends) = (&[0, 1, 2, 0, 4, 3, 4, 2, 3], &[3, 6, 9]);
    let junctions = &[Junction { edge: [2, 0], corner: 4 }];
    let found = contacts(Tiling { points, corners, ends, junctions, cover_loop_ends: None });
    assert_eq!(found[2..4], ["0.2 (3, 1)-(1, 0.3333333333333333) 2", "0.2 (1, 0.3333333333333333)-(0, 0) 1"]);
    assert_eq!(found.iter().filter(|contact| contact.ends_with("out")).count(), 4);
}

#[test]
fn a_buried_edge_of_a_cover_has_no_contact() {
    let points = &Sample::parse("0 0, 2 0, 2 1, 1 1, 1 2, 0 2, 0 1, 1 0").0[0];
    let (corners, ends) = (&[0, 1, 2, 6, 0, 7, 4, 5], &[4, 8]);
    let found = contacts(Tiling { points, corners, ends, junctions: &[], cover_loop_ends: Some(&[6]) });
    assert_eq!((found.len(), &*found[2], &*found[5]), (8, "0.2 (2, 1)-(1, 1) out", "1.1 (1, 1)-(1, 2) out"));
}

#[test]
fn a_convex_piece_splits_into_the_fewest_parts() {
    let mut finisher = Finisher::default();
    for (count, most) in (3..60).flat_map(|count| (3..12).map(move |most| (count, most))) {
        let angle = |index: usize| std::f64::consts::TAU * index as f64 / count as f64;
        let sample = Sample(vec![(0..count).map(|i| Point::new(angle(i).cos(), angle(i).sin())).collect()]);
        let parts = sample.with_job(Scan::X, |job, pieces| {
            pieces.push_piece(&(0..count as u32).collect::<Vec<_>>()).unwrap();
            let options = &crate::options::Options { max_vertices: most, ..*job.options };
            finisher.finish(Context { options, ..job.context() }, Shape::Convex, Scan::X, pieces).unwrap();
            sample.checked(job, pieces, Shape::Convex, false)
        });
        assert!(parts.iter().all(|part| part.len() <= most));
        assert_eq!(parts.len(), (count - 2).div_ceil(most - 2), "{count} vertices, at most {most}");
    }
}

#[test]
fn the_centroid_is_the_centre_of_area() {
    let of = |text| centroid(Sample::parse(text).0[0].iter().copied());
    assert_eq!(of("1 1, 2 1, 3 1, 7 1, 7 3, 1 3"), Point::new(4.0, 2.0));
    assert_eq!(of("1 1, 2 2, 3 3"), Point::new(1.0, 1.0));
}

fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// The lengths of the planner's tree and of its tour, over that of the true tree.
fn ratios(planner: &mut order::Planner, points: &[Point]) -> (f64, f64) {
    let mut tour: Vec<_> = planner.plan(points, &Watch::unattended()).unwrap().collect();
    let length: f64 = tour.windows(2).map(|step| distance(points[step[0]], points[step[1]])).sum();
    tour.sort();
    assert!(tour.into_iter().eq(0..points.len()));
    let least = spanning_tree(points.len(), |a, b| distance(points[a as usize], points[b as usize])).1;
    let ratio = |length: f64| if length == least { 1.0 } else { length / least };
    (ratio(planner.tree_length()), ratio(length))
}

#[test]
fn the_tree_is_minimum_and_the_tour_short_on_ties_clusters_and_lines() {
    let (mut random, mut planner) = (Random::new(11), order::Planner::default());
    for round in 0..600 {
        let mut draw = |size| f64::from(random.below(size));
        let mut point = || match round % 4 {
            0 => Point::new(draw(1000), draw(1000)),
            1 => Point::new(draw(5), draw(5)),
            2 => Point::new(1e4 * draw(3) + draw(30), 1e4 * draw(3) + draw(30)),
            _ => Point::new(draw(1000), 7.0),
        };
        let points: Vec<_> = (0..=round / 2).map(|_| point()).collect();
        let (tree, tour) = ratios(&mut planner, &points);
        let most = match round % 4 {
            0 if points.len() > 100 => 1.25,
            3 => 1.0,
            _ => 2.0,
        };
        assert!((tree - 1.0).abs() < 1e-12 && tour <= most, "{tree} and {tour} in round {round}");
    }
}
