use super::*;
use crate::kernel::power_of_two;
use crate::support::Random;

/// Homogeneous coordinates, of a point or of a line.
type Triple = [i128; 3];

fn join(a: Triple, b: Triple) -> Triple {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[test]
fn sides_match_integer_arithmetic_at_every_scale_and_offset() {
    let (mut random, mut lines, mut ties) = (Random::new(3), Lines::default(), 0);
    for (scale, offset) in [(1.0, 0.0), (power_of_two(-140), 0.0), (power_of_two(145), 1e15), (1.0, -4e15)] {
        let at = |p: Triple| Point::new((p[0] as f64 + offset) * scale, (p[1] as f64 - offset) * scale);
        for _ in 0..600 {
            lines.clear();
            let mut model: Vec<Triple> = Vec::new();
            while model.len() < 8 {
                let [origin, other] = [(); 2].map(|()| [random.below(4).into(), random.below(4).into(), 1]);
                let (mut place, mut target) = (Place::Point(at(other)), other);
                if model.len() >= 3 {
                    let [a, b] = [(); 2].map(|()| random.below(model.len() as u32));
                    let crossing = join(model[a as usize], model[b as usize]);
                    if crossing[2] > 0 && crossing[2] < 1 << 20 {
                        (place, target) = (Place::Crossing(a, b), crossing);
                    }
                }
                for (line, triple) in model.iter().enumerate() {
                    let side = (0..3).map(|axis| triple[axis] * target[axis]).sum::<i128>().cmp(&0);
                    assert_eq!(lines.side(line as u32, place).unwrap(), side);
                    ties += usize::from(side.is_eq());
                }
                if join(origin, target) != [0; 3] {
                    lines.add(at(origin), place).unwrap();
                    model.push(join(origin, target));
                }
            }
        }
    }
    assert!(ties > 5000);
}

#[test]
fn a_crossing_is_rounded_once_and_parallel_lines_have_none() {
    let mut lines = Lines::default();
    let mut add = |from: (f64, f64), to: (f64, f64)| lines.add(from.into(), Place::Point(to.into())).unwrap();
    let (slope, level, parallel) =
        (add((0.0, 0.0), (1.0, -3.0)), add((0.1, -1.0), (0.7, -1.0)), add((5.0, 0.0), (4.0, 3.0)));
    assert_eq!(lines.rounded_crossing(slope, level).unwrap(), Some(Point::new(1.0 / 3.0, -1.0)));
    assert_eq!(lines.rounded_crossing(level, slope).unwrap(), Some(Point::new(1.0 / 3.0, -1.0)));
    assert_eq!(lines.rounded_crossing(slope, parallel).unwrap(), None);
}

#[test]
fn a_deep_construction_stays_exact_without_recursion() {
    let mut lines = Lines::default();
    let axis = lines.add(Point::new(0.0, 0.0), Place::Point(Point::new(1.0, 0.0))).unwrap();
    let target = Point::new(0.1, 0.0);
    let mut line = lines.add(Point::new(0.3, -1.0), Place::Point(target)).unwrap();
    for depth in 0..5000 {
        line = lines.add(Point::new(f64::from(depth % 7), -1.0), Place::Crossing(axis, line)).unwrap();
    }
    assert_eq!(lines.side(line, Place::Point(target)).unwrap(), Ordering::Equal);
    assert_eq!(
        lines.side(line, Place::Point(Point::new(0.1f64.next_down(), 0.0))).unwrap(),
        Ordering::Greater
    );
}
