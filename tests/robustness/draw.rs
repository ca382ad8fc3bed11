//! Turns any bytes into a case. The property tests and the fuzz targets share it, so fewer and smaller bytes
//! give a simpler polygon to both.

use polycleave::{Fill, Method, Point};

use crate::bytes::Bytes;
use crate::case::{Case, Rings};

/// On a small integer grid, where ties are common.
pub fn on_grid(bytes: &[u8]) -> Case {
    case(Bytes(bytes), None)
}

/// At any scale and offset. Rounding narrowly misses the ties of the grid, and some doubles are raw bits.
pub fn on_doubles(bytes: &[u8]) -> Case {
    let mut bytes = Bytes(bytes);
    let frame = Frame::draw(&mut bytes);
    case(bytes, Some(frame))
}

fn case(mut bytes: Bytes, frame: Option<Frame>) -> Case {
    let method = bytes.pick(Method::ALL);
    let directions = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 1.0), (3.0, 4.0), (-2.0, 1.0), (0.3, -0.7)];
    let mut case = Case {
        direction: bytes.pick(&directions),
        repair: bytes.pick(&[None, None, Some(Fill::NonZero), Some(Fill::EvenOdd), Some(Fill::Subtract)]),
        max_vertices: bytes.pick(&[0, 0, 0, 0, 0, 3, 4, 5, 8]),
        fairing: bytes.pick(&[2, 0, 1, 3]),
        sliver_width: bytes.pick(&[0.0, 1.5, 2.5]),
        tour: bytes.below(4) == 1,
        work_limit: bytes.pick(&[2_000_000, 2_000_000, 0, 1000]),
        tolerance: bytes.pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 1e-9, 0.1, 1.2]),
        drop_straight: bytes.below(4) == 1,
        ..Case::new(method, Vec::new())
    };
    if frame.is_some() && bytes.below(4) == 1 {
        case.direction =
            (bytes.pick(&[1.0, -1e-300, 1e300, 0.6]), bytes.pick(&[1e-17, 0.8, -1e-9, 1.0 / 3.0]));
    }
    let step = bytes.pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.125, 3.0]);
    let shots_across = bytes.pick(&[None, None, None, Some(1.0), Some(2.0), Some(3.3), Some(5.0)]);
    let size = bytes.pick(&[4, 3, 5, 6, 8, 12, 32, 256]);
    case.rings = match bytes.below(8) {
        0 | 1 => vec![untangled(scribble(&mut bytes, size, 48))],
        2 => with_holes(&mut bytes, size),
        3 => bitmap(&mut bytes, size.min(8), &[0, 0, 0, 1]),
        4 => bitmap(&mut bytes, size.min(6), &[0, 0, 0, 0, 1, 2, 3, 4, 5]),
        5 => (0..=bytes.below(3)).map(|_| staircase(&scribble(&mut bytes, size, 12))).collect(),
        6 => (0..=bytes.below(3)).map(|_| scribble(&mut bytes, size, 10)).collect(),
        _ => vec![star(scribble(&mut bytes, size, 48), size)],
    };
    let mut unit = 1.0;
    if let Some(frame) = frame {
        let [cos, _, sin, _] = frame.matrix;
        unit = cos.abs().max(sin.abs());
        case.tolerance *= unit;
        if case.tolerance > 0.0 && bytes.below(4) > 0 {
            case.direction = (cos, sin);
        }
        case.rings.iter_mut().flatten().for_each(|point| *point = frame.place(*point, &mut bytes));
    }
    if step > 0.0 {
        put_on_grid(&mut case, step, unit);
    }
    case.max_size = shots_across.map_or(0.0, |count| extent(&case.rings) / count);
    case
}

/// The step is a power of two near `step` times the drawing's `unit`. A whole number enlarges the drawing instead.
fn put_on_grid(case: &mut Case, step: f64, unit: f64) {
    let power = f64::from_bits(unit.to_bits() >> 52 << 52);
    let scale = if power < 1.0 { 1.0 } else { step.max(1.0) };
    let fine = power * step.min(1.0);
    case.grid = fine * scale;
    for point in case.rings.iter_mut().flatten() {
        *point = Point::from([point.x, point.y].map(|value| (value / fine).round() * case.grid));
    }
}

/// The longer side of the bounding box, or 0 if it has no finite one.
fn extent(rings: &Rings) -> f64 {
    let side = |on: fn(&Point) -> f64| {
        let values = rings.iter().flatten().map(on);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    Some(side(|point| point.x).max(side(|point| point.y))).filter(|side| side.is_finite()).unwrap_or(0.0)
}

fn scribble(bytes: &mut Bytes, size: usize, longest: usize) -> Vec<Point> {
    let count = (3 + bytes.below(longest - 2)).min(bytes.0.len() / 2);
    (0..count).map(|_| Point::new(bytes.below(size) as f64, bytes.below(size) as f64)).collect()
}

/// An affine map, and then noise.
struct Frame {
    matrix: [f64; 4],
    offset: Point,
    /// One coordinate in this many is disturbed. 0 is none.
    calm: usize,
}

impl Frame {
    fn draw(bytes: &mut Bytes) -> Self {
        let scales = [0.1, 0.1, 1.0, 1.0 / 3.0, 1e-7, 1e-14, 1e-38, 1e9, 2f64.powi(44), 1e57];
        let (scale, squash) = (bytes.pick(&scales), bytes.pick(&[1.0, 1.0, 1.0, 0.7, 1e-6, 1e-15]));
        let (sin, cos) =
            bytes.pick(&[0.0, 0.0, 0.5f64.atan(), 1.0, std::f64::consts::FRAC_PI_2, 1e-15]).sin_cos();
        let mut offset = || scale * bytes.pick(&[0.0, 0.0, -2.0, 0.7, 1e6, -1e12, 1e15]);
        Self {
            matrix: [cos, -sin * squash, sin, cos * squash].map(|entry| entry * scale),
            offset: Point::new(offset(), offset()),
            calm: bytes.pick(&[0, 0, 2, 16]),
        }
    }

    fn place(&self, Point { x, y }: Point, bytes: &mut Bytes) -> Point {
        let [a, b, c, d] = self.matrix;
        let placed = [a * x + b * y + self.offset.x, c * x + d * y + self.offset.y];
        Point::from(placed.map(|value| {
            if self.calm == 0 || bytes.below(self.calm) != 1 {
                return value;
            }
            match bytes.below(64) {
                0 => bytes.raw_double(),
                choice if value == 0.0 => 1e-40 * choice as f64,
                choice @ 1..16 => value + a * bytes.below(256) as f64 / 255.0 / choice as f64,
                16..40 => value.next_up(),
                _ => value.next_down(),
            }
        }))
    }
}

fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

/// Undoes crossings. Each step shortens the ring, so it ends. The ring may still touch itself.
fn untangled(mut ring: Vec<Point>) -> Vec<Point> {
    let count = ring.len();
    let crosses = |ring: &[Point], i: usize, j: usize| {
        let [a, b, c, d] = [i, i + 1, j, (j + 1) % count].map(|index| ring[index]);
        turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) <= 0.0
            || turn(a, b, c) * turn(a, b, d) == 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
    };
    let length = |ring: &[Point], i: usize, j: usize| (ring[i].x - ring[j].x).hypot(ring[i].y - ring[j].y);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (i, j) in (0..count).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let next = (j + 1) % count;
            let gain = || {
                length(&ring, i, i + 1) + length(&ring, j, next)
                    - length(&ring, i, j)
                    - length(&ring, i + 1, next)
            };
            if crosses(&ring, i, j) && gain() > 1e-9 {
                ring[i + 1..=j].reverse();
                has_changed = true;
            }
        }
    }
    ring
}

fn star(mut ring: Vec<Point>, size: usize) -> Vec<Point> {
    let angle = |point: &Point| (point.y - (size / 2) as f64 + 0.25).atan2(point.x - (size / 2) as f64 + 0.5);
    ring.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    ring
}

fn square(corner: Point, side: f64) -> Vec<Point> {
    let offsets = [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)];
    offsets.map(|(x, y)| Point::new(corner.x + x, corner.y + y)).to_vec()
}

/// A square with a hole in each of nine cells. Holes may touch each other and the shell.
fn with_holes(bytes: &mut Bytes, size: usize) -> Rings {
    let pitch = (size - 1) as f64;
    let holes = (0..9).map(|cell| {
        let shift =
            |p: &Point| Point::new(p.x + pitch * f64::from(cell % 3), p.y + pitch * f64::from(cell / 3));
        untangled(scribble(bytes, size, 5)).iter().map(shift).collect()
    });
    [square(Point::default(), 3.0 * pitch)].into_iter().chain(holes).collect()
}

/// A square less some of its cells: 0 keeps a cell, 1 removes it, and 2 to 5 remove a half.
fn bitmap(bytes: &mut Bytes, size: usize, choices: &[usize]) -> Rings {
    let holes = (0..size * size).filter_map(|cell| {
        let mut hole = square(Point::new((cell % size) as f64, (cell / size) as f64), 1.0);
        let corner = bytes.pick(choices).checked_sub(1)?;
        if corner > 0 {
            hole.remove(corner - 1);
        }
        Some(hole)
    });
    [square(Point::default(), size as f64)].into_iter().chain(holes).collect()
}

fn staircase(ring: &[Point]) -> Vec<Point> {
    ring.iter().zip(ring.iter().cycle().skip(1)).flat_map(|(&a, b)| [a, Point::new(b.x, a.y)]).collect()
}
