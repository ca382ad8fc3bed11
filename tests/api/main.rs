//! The public Rust interface, used as a caller uses it. The C interface is tested from C, in `tests/c`.

mod bad_input;
mod batch;
mod convex_shape;
mod face;
mod formats;
mod frame;
mod header;
mod host;
mod known_minima;
mod layer;
mod layout;
mod options;
mod picture;
mod pinned;
mod progress;
mod read_out;
mod shots;
mod wkt;

use polycleave::{Batch, Error, Method, Polygon, Solver, Wkt};

/// A ring of four rectangles.
const FRAME: &str = "POLYGON ((0 0, 9 0, 9 6, 0 6), (3 2, 6 2, 6 4, 3 4))";
const BOW_TIE: &str = "POLYGON ((0 0, 4 4, 4 0, 0 4))";

fn polygon(wkt: &str) -> Polygon {
    wkt.parse().unwrap()
}

fn data(file: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn real_polygons(name: &str) -> Wkt {
    let polygons = Wkt::read(data(&format!("{name}.wkt"))).unwrap();
    assert!(polygons.polygon_count() > 0, "{name} is empty");
    polygons
}

fn solve_all(solver: &mut Solver, polygons: &Wkt, method: Method) -> Result<Batch, Error> {
    solver.solve_batch(polygons.points(), polygons.ring_starts(), polygons.polygon_starts(), method)
}
