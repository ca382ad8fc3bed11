//! Seeded simple polygons with many notches that see each other.

use super::planted::planted;
use crate::kernel::Point;
use crate::support::Random;
use crate::testing::{Sample, square};

/// The same simple polygon turned, mirrored, sheared and started elsewhere.
pub(super) fn disguises(sample: &Sample, random: &mut Random) -> [Sample; 3] {
    let changes: [fn(Point) -> Point; 3] = [
        |p| Point::new(-p.y, p.x),
        |p| Point::new(-p.x, p.y),
        |p| Point::new(3.0 * p.y - 4.0 * p.x, p.y + p.x),
    ];
    changes.map(|change| {
        let mut disguise = sample.mapped(change);
        disguise.0[0].rotate_left(random.below(sample.0[0].len() as u32) as usize);
        disguise
    })
}

/// Thin spikes round a small square that aim at its centre, or one step off. Many need forks, and many of those
/// have only a point or a segment to lie on. It may not be simple.
pub(super) fn aimed(random: &mut Random, spikes: u32) -> Sample {
    // The points round a square of side 2 * `half`.
    let rim = |half: i32, step: i32| {
        let (side, along) = (step.rem_euclid(8 * half) / (2 * half), step.rem_euclid(2 * half) - half);
        (0..side).fold([half, along], |[x, y], _| [-y, x])
    };
    let mut ring = Vec::new();
    for place in 0..16 {
        if random.below(16) < spikes {
            let (depth, lean) = (1 + random.below(3) as i32, random.below(2) as i32);
            let tip =
                rim(2, place).map(|value| depth * value + [0, 0, 0, 0, 1, -1][random.below(6) as usize]);
            ring.extend([rim(12, 6 * place - lean), tip, rim(12, 6 * place + 1 - lean)]);
        } else if place % 4 == 0 {
            ring.push(rim(12, 6 * place));
        }
    }
    Sample(vec![ring.into_iter().map(|[x, y]| Point::new(x.into(), y.into())).collect()])
}

/// Spikes of random depth and lean round a square: many notches that see each other, on a small grid.
pub(super) fn spiky(random: &mut Random, size: u32, spikes: u32) -> Sample {
    let side = f64::from(size);
    let mut sample = Sample(vec![square(0, 0, size)]);
    for _ in 0..8 * spikes {
        let mut grown = sample.clone();
        let ring = &mut grown.0[0];
        let at = random.below(ring.len() as u32) as usize;
        let (from, to) = (ring[at], ring[(at + 1) % ring.len()]);
        let length = (to.x - from.x).abs() + (to.y - from.y).abs();
        let on_rim = |a: f64, b: f64| a == b && (a == 0.0 || a == side);
        if !on_rim(from.x, to.x) && !on_rim(from.y, to.y) || ring.len() >= 4 + 3 * spikes as usize {
            continue;
        }
        let start = f64::from(random.below(length as u32));
        let base = |far: f64| {
            Point::new(from.x + (to.x - from.x) / length * far, from.y + (to.y - from.y) / length * far)
        };
        let tip = Point::new((1 + random.below(size - 1)).into(), (1 + random.below(size - 1)).into());
        let end = (start + f64::from(1 + random.below(size / 8))).min(length);
        ring.splice(at + 1..at + 1, [base(start), tip, base(end)]);
        if grown.is_simple() {
            sample = grown;
        }
    }
    sample
}

pub(super) fn simple_samples(seed: u64, count: u32, most_notches: u32) -> impl Iterator<Item = Sample> {
    let mut random = Random::new(seed);
    (0..count).map(move |round| {
        let (notches, size) = (3 + random.below(most_notches - 2), random.below(30));
        match round % 4 {
            0 => Sample::simple(&mut random, 5 + size / 4, 2 * notches as usize + 4),
            1 => planted(&mut random, 3.max(notches as usize - 2), 1e6, 2),
            _ => spiky(&mut random, 8 + size, notches),
        }
    })
}
