//! Every byte of every method's results, held to `tests/data/hashes.tsv`.

use std::fmt::Write;

use polycleave::{Batch, Error, Layer, Method, Point, Role, Shape, Solver, Wkt};

use crate::{data, real_polygons, solve_all};

const FILES: [&str; 7] = ["cases", "ic-cells", "ic-large", "glyphs", "maps", "levels", "pockets"];
/// The searches get few steps, so that the test is quick and some of them run out.
const WORK_LIMIT: u64 = 1_000_000;

/// Fowler, Noll and Vo's hash, which is the same on every platform and with every compiler.
struct Hash(u64);

impl Hash {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        for byte in words.into_iter().flat_map(u64::to_le_bytes) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn add_points(&mut self, points: &[Point]) {
        self.add(points.iter().flat_map(|point| [point.x.to_bits(), point.y.to_bits()]));
    }

    /// The place counts, but not the wording.
    fn add_error(&mut self, error: &Error) {
        let place = error.location().unwrap_or_default();
        self.add([u64::MAX, place.ring as u64, place.edge as u64]);
    }
}

fn hash_batch(batch: &Batch) -> Hash {
    let mut hash = Hash::new();
    hash.add_points(batch.mesh().points());
    hash.add(batch.mesh().indices().iter().chain(batch.mesh().starts()).map(|&index| index.into()));
    for outcome in batch.iter() {
        match outcome {
            Ok(solution) => {
                hash.add([solution.pieces.end, solution.lower_bound].map(|count| count as u64));
                hash.add([solution.is_repaired.into()]);
                hash.add_points(&[solution.direction]);
            }
            Err(error) => hash.add_error(error),
        }
    }
    hash
}

/// The polygons of a file lie on top of each other.
fn hash_merged(solver: &mut Solver, polygons: &Wkt) -> Hash {
    let mut layer = Layer::new();
    for (index, polygon) in polygons.polygons().take(16).enumerate() {
        layer
            .add_polygon(&polygon.unwrap(), if index % 5 == 4 { Role::CutOut } else { Role::Material })
            .unwrap();
    }
    hash_batch(&solver.solve_layer(&layer, Method::Triangles).unwrap())
}

fn hash_guards(solver: &mut Solver, polygons: &Wkt) -> Hash {
    let mut hash = Hash::new();
    for polygon in polygons.polygons() {
        match solver.place_guards(&polygon.unwrap()) {
            Ok(guards) => hash.add_points(&guards),
            Err(error) => hash.add_error(&error),
        }
    }
    hash
}

/// The settings under which a method is pinned.
fn settings(method: Method) -> Vec<&'static str> {
    let special: &[&str] = match method {
        Method::Trapezoids | Method::Monotone => {
            &["direction=3,4", "angle=30", "tolerance=0.5", "direction=1,0.3"]
        }
        Method::MonotoneMin => &["direction=3,4", "direction=1,0.3", "fairing=0", "repair=even-odd"],
        Method::RectanglesMin => &["sliver-width=200", "repair=non-zero", "max-size=30000"],
        Method::RectanglesCover => &["max-size=30000"],
        Method::Fracture => &["sliver-width=20", "max-size=30000 grid=1"],
        Method::Convex => &["sliver-width=200"],
        Method::ConvexMin | Method::ConvexMinSteiner => &["work-limit=20000000"],
        _ => &[],
    };
    let has_large_pieces = matches!(method.shape(), Shape::Convex | Shape::Monotone);
    let finished = if has_large_pieces { "max-vertices=6 order=tour" } else { "order=tour" };
    [&["", finished], special].concat()
}

fn solver_with(settings: &str) -> Solver {
    let mut solver = Solver::new();
    solver.set_work_limit(WORK_LIMIT);
    for setting in settings.split_whitespace() {
        let (name, value) = setting.split_once('=').unwrap();
        solver.set_option(name, value).unwrap();
    }
    solver
}

#[test]
fn every_result_is_the_pinned_one() {
    let files = FILES.map(real_polygons);
    let mut table = format!("method\toptions\t{}\n", FILES.join("\t"));
    let mut add_row = |name: &str, settings: &str, hash: &dyn Fn(&mut Solver, &Wkt) -> Hash| {
        let mut solver = solver_with(settings);
        let hashes = files.each_ref().map(|file| format!("{:08x}", hash(&mut solver, file).0 >> 32));
        writeln!(table, "{name}\t{settings}\t{}", hashes.join("\t")).unwrap();
    };
    add_row("guards", "", &hash_guards);
    add_row("layer", "repair=subtract", &hash_merged);
    for &method in Method::ALL {
        for settings in settings(method) {
            add_row(method.name(), settings, &|solver, file| {
                hash_batch(&solve_all(solver, file, method).unwrap())
            });
        }
    }
    if std::env::var_os("REFRESH_HASHES").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/hashes.tsv"), &table).unwrap();
    }
    let pinned = data("hashes.tsv");
    let changed: Vec<_> = table.lines().filter(|row| !pinned.lines().any(|old| old == *row)).collect();
    assert!(pinned.lines().eq(table.lines()), "if this is meant, run `make hashes`:\n{}", changed.join("\n"));
}
