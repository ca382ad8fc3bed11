//! Polygons built round a tree of cuts, whose faces are a known convex partition.

use std::f64::consts::{PI, TAU};

use crate::check::{Claim, Shape, check};
use crate::kernel::{Point, Scan, orient};
use crate::support::{Random, Watch};
use crate::testing::{Sample, edges_of};

/// A polygon of about the given radius, with `leaves` thin spikes that one tree of forks removes.
///
/// Up to `obstacles` further spikes come close to the tree, so that it cannot move far without bending at them.
/// Each costs one more cut, so the polygon needs no more pieces than it has notches.
pub(super) fn planted(random: &mut Random, leaves: usize, radius: f64, obstacles: usize) -> Sample {
    loop {
        let turn = TAU * fraction(random);
        let mut headings: Vec<f64> = (0..leaves).map(|_| turn + TAU * fraction(random)).collect();
        headings.sort_by(f64::total_cmp);
        // The way from the root to each leaf.
        let mut ways = vec![vec![Point::default()]; leaves];
        for third in 0..3 {
            let span = third * leaves / 3..(third + 1) * leaves / 3;
            grow(random, &headings[span.clone()], &mut ways[span], radius);
        }
        let spread = 0.1f64.powf(1.0 + 3.0 * fraction(random)).max(1.0 / radius);
        let spike = |leaf: usize| {
            let tip = ways[leaf][ways[leaf].len() - 1];
            [step(tip, headings[leaf] - spread, radius), tip, step(tip, headings[leaf] + spread, radius)]
        };
        let (mut ring, mut pieces, mut rims) = (Vec::new(), Vec::new(), Vec::new());
        for (leaf, next) in (0..leaves).map(|leaf| (leaf, (leaf + 1) % leaves)) {
            let shared = ways[leaf].iter().zip(&ways[next]).take_while(|(a, b)| a == b).count();
            let gap = (headings[next] - headings[leaf]).rem_euclid(TAU).min(PI);
            let middle = between(spike(leaf)[2], spike(next)[0], 0.5);
            let rim = [-1.0, 1.0]
                .map(|side| step(middle, headings[leaf] + gap * (0.5 + side / 99.0), radius * gap / 9.0));
            ring.extend(spike(leaf).into_iter().chain(rim));
            let back = ways[next][shared..].iter().rev().copied();
            let out = ways[leaf][shared - 1..].iter().copied();
            let outer = [spike(leaf)[2], rim[0], rim[1], spike(next)[0]];
            pieces.push(out.chain(outer).chain(back).collect::<Vec<_>>());
            rims.push(rim);
        }
        let mut sample = Sample(vec![ring]);
        let claim = Claim { shape: Shape::Convex, scan: Scan::X, may_add_points: true };
        pieces.iter_mut().for_each(Vec::dedup);
        sample.0[0].dedup();
        if sample.is_simple() && check(&sample.0, &pieces, claim, &Watch::unattended()).unwrap().is_none() {
            for (piece, rim) in pieces.iter().zip(rims).filter(|(_, rim)| rim[0] != rim[1]).take(obstacles) {
                let side = random.below(piece.len() as u32) as usize;
                let on_side = between(piece[side], piece[(side + 1) % piece.len()], fraction(random));
                let tip = between(on_side, rim[0], 0.1f64.powf(1.0 + 4.0 * fraction(random)));
                if edges_of(piece).all(|[from, to]| orient(from, to, tip) > 0.0) {
                    let at = sample.0[0].iter().position(|&point| point == rim[1]).unwrap();
                    sample.0[0].insert(at, tip);
                }
            }
            return sample;
        }
    }
}

/// Extends `ways` by a cut that heads between its two branches, so that no corner is reflex.
fn grow(random: &mut Random, headings: &[f64], ways: &mut [Vec<Point>], radius: f64) {
    let split = 1 + random.below(headings.len() as u32 - 1) as usize;
    let (low, high) = (headings[split - 1], headings[split.min(headings.len() - 1)]);
    let length = 1.0 + radius / 5.0 * 0.01f64.powf(fraction(random));
    let end = step(ways[0][ways[0].len() - 1], low + (high - low) * fraction(random), length);
    ways.iter_mut().for_each(|way| way.push(end));
    if headings.len() > 1 {
        grow(random, &headings[..split], &mut ways[..split], radius);
        grow(random, &headings[split..], &mut ways[split..], radius);
    }
}

fn step(from: Point, heading: f64, length: f64) -> Point {
    Point::new((from.x + length * heading.cos()).round(), (from.y + length * heading.sin()).round())
}

fn between(from: Point, to: Point, share: f64) -> Point {
    Point::new((from.x + share * (to.x - from.x)).round(), (from.y + share * (to.y - from.y)).round())
}

fn fraction(random: &mut Random) -> f64 {
    f64::from(random.below(1 << 30)) / f64::from(1 << 30)
}
