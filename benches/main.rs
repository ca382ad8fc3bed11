//! `cargo bench -- FILTER` runs a part, such as `real/ic-cells`, `large/coast`, `threads` or `cancel`.

mod monotone;
mod polygons;
mod steiner;

use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use polycleave::{Error, Method, Solver};
use polygons::{GENERATORS, Polygons};

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    group
}

fn time_every_method(criterion: &mut Criterion, name: &str, polygons: &Polygons) {
    let mut group = group(criterion, name);
    group.throughput(Throughput::Elements(polygons.point_count() as u64));
    for method in polygons.methods() {
        let mut solver = Solver::new();
        group.bench_function(method.name(), |bencher| {
            bencher.iter(|| polygons.solve(&mut solver, method).unwrap())
        });
    }
}

fn real(criterion: &mut Criterion) {
    for name in ["ic-cells", "ic-large", "glyphs", "maps"] {
        time_every_method(criterion, &format!("real/{name}"), &Polygons::real(name, 1));
    }
}

fn large(criterion: &mut Criterion) {
    for (name, generate) in GENERATORS {
        time_every_method(criterion, &format!("large/{name}"), &generate(100_000));
    }
}

/// Drawn shapes, once and heaped ten times on one spot.
fn layers(criterion: &mut Criterion) {
    let mut group = group(criterion, "layers");
    for (name, method) in [("layer-local", Method::RectanglesMin), ("layer-angled", Method::Trapezoids)] {
        for copies in [1, 10] {
            let (shapes, mut solver) = (Polygons::real(name, copies), Solver::new());
            group.throughput(Throughput::Elements(shapes.point_count() as u64));
            group.bench_function(format!("{name}/{copies}"), |bencher| {
                bencher.iter(|| shapes.solve_as_layer(&mut solver, method).unwrap());
            });
        }
    }
}

/// Many small polygons, and then the same with a large one at their end.
fn threads(criterion: &mut Criterion) {
    let even = Polygons::real("ic-cells", 9);
    let unequal = even.clone().followed_by(&polygons::skyline(even.point_count() / 2));
    let mut group = group(criterion, "threads");
    for (name, polygons) in [("ic-cells", even), ("unequal", unequal)] {
        group.throughput(Throughput::Elements(polygons.point_count() as u64));
        for threads in [1, 2, 4] {
            let mut solver = Solver::new();
            solver.set_threads(threads).unwrap();
            group.bench_function(format!("{name}/{threads}"), |bencher| {
                bencher.iter(|| polygons.solve(&mut solver, Method::MonotoneMin).unwrap());
            });
        }
    }
}

/// The time shown is the longest that a cancel can take on a million vertices, at whatever moment it comes.
fn cancel(criterion: &mut Criterion) {
    let mut group = group(criterion, "cancel");
    for (name, generate) in GENERATORS {
        let polygons = generate(1_000_000);
        for method in polygons.methods() {
            let worst = LazyLock::new(|| Worst::find(&polygons, method));
            group.bench_function(format!("{name}/{method}"), |bencher| {
                bencher.iter_custom(|runs| (0..runs).map(|_| worst.latency(&polygons, method)).sum());
            });
        }
    }
}

/// The call of the progress callback that ends its longest silence.
struct Worst(usize);

impl Worst {
    fn find(polygons: &Polygons, method: Method) -> Self {
        let calls = Self::calls(polygons, method, usize::MAX);
        Self((1..calls.len() - 1).max_by_key(|&call| calls[call] - calls[call - 1]).unwrap())
    }

    /// From the start of that silence until the cancelled solve has returned.
    fn latency(&self, polygons: &Polygons, method: Method) -> Duration {
        let calls = Self::calls(polygons, method, self.0);
        calls[self.0 + 1] - calls[self.0 - 1]
    }

    /// When each call came, and then when the solve returned.
    fn calls(polygons: &Polygons, method: Method, cancel_at: usize) -> Vec<Instant> {
        let (mut solver, calls) = (Solver::new(), Arc::new(Mutex::new(Vec::new())));
        let log = Arc::clone(&calls);
        solver.set_progress(move |_, _| {
            let mut log = log.lock().unwrap();
            log.push(Instant::now());
            if log.len() > cancel_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let result = polygons.solve(&mut solver, method);
        let end = Instant::now();
        assert_eq!(result.err(), (cancel_at < usize::MAX).then_some(Error::Cancelled));
        calls.lock().unwrap().iter().copied().chain([end]).collect()
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for bench in [real, large, layers, threads, cancel, monotone::bench, steiner::bench] {
        bench(&mut criterion);
    }
    criterion.final_summary();
}
