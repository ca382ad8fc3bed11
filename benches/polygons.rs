//! The input of the benchmarks: real polygons, and generated ones of any size.

use std::f64::consts::TAU;

use polycleave::{Batch, Error, Layer, Method, Point, Role, Shape, Solver, Wkt};

/// Makes one polygon of about this many vertices.
type Generator = fn(usize) -> Polygons;

pub const GENERATORS: [(&str, Generator); 3] = [("skyline", skyline), ("vias", vias), ("coast", coast)];

/// The arrays of a batch.
#[derive(Clone)]
pub struct Polygons {
    points: Vec<Point>,
    ring_starts: Vec<usize>,
    polygon_starts: Vec<usize>,
}

impl Polygons {
    /// A file of `tests/data`, several times over.
    pub fn real(name: &str, times: usize) -> Self {
        let text = std::fs::read(format!("{}/tests/data/{name}.wkt", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let all = Wkt::read(text.repeat(times)).unwrap();
        Self {
            points: all.points().into(),
            ring_starts: all.ring_starts().into(),
            polygon_starts: all.polygon_starts().into(),
        }
    }

    /// One polygon.
    pub fn from_rings(rings: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let (mut points, mut ring_starts) = (Vec::new(), vec![0]);
        for ring in rings {
            points.extend(ring);
            ring_starts.push(points.len());
        }
        Self { points, polygon_starts: vec![0, ring_starts.len() - 1], ring_starts }
    }

    pub fn followed_by(mut self, other: &Self) -> Self {
        let (points, rings) = (self.points.len(), self.ring_starts.len() - 1);
        self.points.extend(&other.points);
        self.ring_starts.extend(other.ring_starts[1..].iter().map(|start| points + start));
        self.polygon_starts.extend(other.polygon_starts[1..].iter().map(|start| rings + start));
        self
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// All methods, without those for rectangles where an edge slants.
    pub fn methods(&self) -> impl Iterator<Item = Method> {
        let mut edges = self.ring_starts.windows(2).flat_map(|ring| self.points[ring[0]..ring[1]].windows(2));
        let is_slanted = edges.any(|edge| edge[0].x != edge[1].x && edge[0].y != edge[1].y);
        let needs_axes = |method: &Method| matches!(method.shape(), Shape::Rectangle | Shape::RectangleCover);
        Method::ALL.iter().copied().filter(move |method| !(is_slanted && needs_axes(method)))
    }

    /// From the drawn shapes to their pieces.
    pub fn solve_as_layer(&self, solver: &mut Solver, method: Method) -> Result<Batch, Error> {
        let mut layer = Layer::new();
        layer.add_polygons(&self.points, &self.ring_starts, &self.polygon_starts, Role::Material)?;
        solver.solve_layer(&layer, method)
    }

    /// Panics when a polygon is refused, since that would be quick.
    pub fn solve(&self, solver: &mut Solver, method: Method) -> Result<Batch, Error> {
        let batch = solver.solve_batch(&self.points, &self.ring_starts, &self.polygon_starts, method)?;
        assert_eq!(batch.failures(), []);
        Ok(batch)
    }
}

/// A number from 0 to 1 that looks random and depends only on `index`.
fn noise(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 40) as f64 / (1 << 24) as f64
}

/// Rectilinear and without holes: bars of random length on both sides of a wire.
pub fn skyline(vertices: usize) -> Polygons {
    let bars = vertices / 4;
    let side = |sign: f64, seed: usize| {
        (0..bars).flat_map(move |bar| {
            let x = sign * (1.0 + (200.0 * noise(seed + bar)).floor());
            [Point::new(x, bar as f64), Point::new(x, bar as f64 + 1.0)]
        })
    };
    Polygons::from_rings([side(1.0, 0).chain(side(-1.0, bars).rev()).collect()])
}

/// Rectilinear: a plate with a grid of holes of random sizes, so that many coordinates tie.
fn vias(vertices: usize) -> Polygons {
    let rectangle = |x: f64, y: f64, width: f64, height: f64| {
        [(x, y), (x + width, y), (x + width, y + height), (x, y + height)].map(Point::from).to_vec()
    };
    let side = (vertices / 4).isqrt();
    let size = |index| 1.0 + (3.0 * noise(index)).floor();
    let place = |step: usize| 1.0 + 4.0 * step as f64;
    let holes = (0..side * side)
        .map(|hole| rectangle(place(hole % side), place(hole / side), size(2 * hole), size(2 * hole + 1)));
    Polygons::from_rings(std::iter::once(rectangle(0.0, 0.0, place(side), place(side))).chain(holes))
}

/// An island whose shore has bays of every size, in general position.
fn coast(vertices: usize) -> Polygons {
    let shore = (0..vertices).map(|index| {
        let angle = TAU * index as f64 / vertices as f64;
        let wave = |octave: u32| {
            (f64::from(3u32.pow(octave)) * angle + TAU * noise(octave as usize)).sin()
                / 2.5f64.powi(octave as i32)
        };
        let radius = 2.0 + (1..=vertices.ilog(3)).map(wave).sum::<f64>();
        Point::new(radius * angle.cos(), radius * angle.sin())
    });
    Polygons::from_rings([shore.collect()])
}
