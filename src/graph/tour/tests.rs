use super::*;
use crate::support::Random;
use crate::testing::spanning_tree;

/// Shortest paths over random weights, with many ties: a metric that no plane holds.
fn random_metric(random: &mut Random, count: usize) -> Vec<Vec<f64>> {
    let mut metric = vec![vec![0.0; count]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let weight = random.below(30).into();
        (metric[a][b], metric[b][a]) = (weight, weight);
    }
    for via in 0..count {
        for (a, b) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            metric[a][b] = f64::min(metric[a][b], metric[a][via] + metric[via][b]);
        }
    }
    metric
}

/// By dynamic programming over the sets of visited nodes.
fn shortest_path(metric: &[Vec<f64>]) -> f64 {
    let count = metric.len();
    let mut best = vec![vec![f64::INFINITY; count]; 1 << count];
    for set in 1usize..1 << count {
        for last in (0..count).filter(|last| set >> last & 1 == 1) {
            let ways = (0..count).map(|before| best[set ^ 1 << last][before] + metric[before][last]);
            best[set][last] = if set == 1 << last { 0.0 } else { ways.fold(f64::INFINITY, f64::min) };
        }
    }
    best[(1 << count) - 1].iter().copied().fold(f64::INFINITY, f64::min)
}

#[test]
fn the_path_is_at_most_twice_the_tree_and_on_average_near_the_shortest() {
    let (mut random, mut tour, watch) = (Random::new(7), Tour::default(), Watch::unattended());
    let (mut total, mut least_total) = (0.0, 0.0);
    for round in 0..3000 {
        let count = 1 + round % 10;
        let metric = random_metric(&mut random, count);
        let distance = |a: u32, b: u32| metric[a as usize][b as usize];
        let (tree, weight) = spanning_tree(count, distance);
        let nearest = |node: u32| {
            let mut others: Vec<u32> = (0..count as u32).filter(|&other| other != node).collect();
            others.sort_by(|&a, &b| distance(node, a).total_cmp(&distance(node, b)));
            std::array::from_fn(|rank| others.get(rank).copied().unwrap_or(NONE))
        };
        let mut length_with = |neighbours: Vec<Neighbours>| {
            let mut path = tour.find(&tree, &neighbours, distance, &watch).unwrap().to_vec();
            let length: f64 = path.windows(2).map(|step| distance(step[0], step[1])).sum();
            path.sort();
            assert!(path.into_iter().eq(0..count as u32));
            length
        };
        let rough = length_with(vec![[NONE; 16]; count]);
        let length = length_with((0..count as u32).map(nearest).collect());
        let least = shortest_path(&metric);
        assert!(weight <= least && least <= length && length.max(rough) <= 2.0 * weight, "{metric:?}");
        (total, least_total) = (total + length, least_total + least);
    }
    assert!(total < 1.02 * least_total, "{total} against {least_total}");
}
