//! Large polygons, each with about the number of vertices asked for.

use polycleave::{Method, Point, Shape};

type Rings = Vec<Vec<Point>>;

/// A number from 0 to 1 that looks random.
pub fn noise(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1u64 << 53) as f64
}

fn ring(points: impl IntoIterator<Item = (f64, f64)>) -> Vec<Point> {
    points.into_iter().map(Point::from).collect()
}

/// Ribs of random length on both sides of a spine, so that a sweep holds all of them at once.
pub fn fishbone(vertices: usize) -> Rings {
    let side = |sign: f64| {
        (0..vertices / 8).flat_map(move |rib| {
            let (y, tip) =
                (2.0 * rib as f64, (2.0 + 999.0 * noise(2 * rib + usize::from(sign > 0.0))).floor());
            [(1.0, y), (tip, y), (tip, y + 1.0), (1.0, y + 1.0)].map(|(x, y)| (sign * x, y))
        })
    };
    vec![ring(side(1.0).chain(side(-1.0).rev()))]
}

/// A circle with a ragged rim, where half of the vertices are reflex.
pub fn coast(vertices: usize) -> Rings {
    vec![ring((0..vertices).map(|index| {
        let (sin, cos) = (std::f64::consts::TAU * index as f64 / vertices as f64).sin_cos();
        let radius = vertices as f64 + 30.0 * noise(index);
        (radius * cos, radius * sin)
    }))]
}

/// A corridor that winds inward, which is as deep as a partition's tree of pieces gets.
pub fn spiral(vertices: usize) -> Rings {
    let wall = |offset: f64| {
        (0..vertices / 2).map(move |index| {
            let (radius, (sin, cos)) =
                (index as f64 + 9.0 + offset, (std::f64::consts::FRAC_PI_4 * index as f64 + 0.3).sin_cos());
            (radius * cos, radius * sin)
        })
    };
    vec![ring(wall(2.0).chain(wall(0.0).rev()))]
}

/// A square with rectangular holes. They are in rows and columns, or else `turned` and in general position.
pub fn sieve(vertices: usize, turned: bool) -> Rings {
    let count = (vertices / 4).isqrt();
    let hole = |cell: usize| {
        let (x, y) = ((cell % count * 8 + 4) as f64, (cell / count * 8 + 4) as f64);
        let (sin, cos) = if turned { noise(cell).sin_cos() } else { (0.0, 1.0) };
        let (wide, high) = ((1.0 + 2.0 * noise(2 * cell)).floor(), (1.0 + 2.0 * noise(2 * cell + 1)).floor());
        let corners = [(-wide, -high), (wide, -high), (wide, high), (-wide, high)];
        ring(corners.map(|(u, v)| (x + cos * u - sin * v, y + sin * u + cos * v)))
    };
    let side = 8.0 * count as f64;
    let shell = ring([(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)]);
    [shell].into_iter().chain((0..count * count).map(hole)).collect()
}

/// The same rings as one, joined to the first point by cuts of no width.
pub fn keyholed(rings: &[Vec<Point>]) -> Rings {
    let detour = |hole: &Vec<Point>| {
        [&[rings[0][0], hole[0]], &hole.iter().rev().copied().collect::<Vec<_>>()[..]].concat()
    };
    vec![rings[0].iter().copied().chain(rings[1..].iter().flat_map(detour)).collect()]
}

/// One of each kind that the method takes.
pub fn all_for(method: Method, vertices: usize) -> Vec<Rings> {
    let mut all = vec![fishbone(vertices), sieve(vertices, false), keyholed(&sieve(vertices, false))];
    if !matches!(method.shape(), Shape::Rectangle | Shape::RectangleCover) {
        all.extend([coast(vertices), spiral(vertices), sieve(vertices, true)]);
    }
    all
}
