//! Running out of memory gives a status, leaks nothing, and leaves the solver as good as new.
//!
//! The allocator and the address space belong to the whole process, so each test runs in one of its own.

// A release build of the library has an allocator already.
#![cfg(not(own_runtime))]
#![expect(unsafe_code, reason = "an allocator and a resource limit have no safe interface")]

#[path = "robustness/bytes.rs"]
mod bytes;
#[expect(dead_code)]
#[path = "robustness/case.rs"]
mod case;
#[path = "robustness/draw.rs"]
mod draw;
#[path = "robustness/shapes.rs"]
mod shapes;

use std::alloc::{GlobalAlloc, Layout, System};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};

use case::{Case, polygon};
use polycleave::{
    Error, Features, Fill, Format, Layer, Mesh, Method, Order, Picture, Point, Role, Solver, Wkt, Writer,
};

/// A warmed solver may still make and free smaller blocks.
const LARGE: usize = 1024;

/// The allocation that brings this to zero fails.
static COUNTDOWN: AtomicIsize = AtomicIsize::new(0);
/// Any allocation fails that would bring the live bytes above this.
static BUDGET: AtomicIsize = AtomicIsize::new(isize::MAX);
static LIVE_BYTES: AtomicIsize = AtomicIsize::new(0);
static LARGE_FREES: AtomicUsize = AtomicUsize::new(0);

/// The main thread, which allocates first, belongs to the test harness. Its bytes are not counted.
fn counted(layout: Layout) -> isize {
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    thread_local!(static IS_MAIN: bool = IS_FIRST.swap(false, Relaxed));
    if IS_MAIN.with(|&is_main| is_main) { 0 } else { layout.size() as isize }
}

struct Failing;

// SAFETY: every call is passed on to the system's allocator, or refused with a null pointer.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let is_over_budget = LIVE_BYTES.load(Relaxed).saturating_add(counted(layout)) > BUDGET.load(Relaxed);
        if counted(layout) > 0 && (COUNTDOWN.fetch_sub(1, Relaxed) == 1 || is_over_budget) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        let block = unsafe { System.alloc(layout) };
        LIVE_BYTES.fetch_add(if block.is_null() { 0 } else { counted(layout) }, Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(counted(layout), Relaxed);
        LARGE_FREES.fetch_add(usize::from(layout.size() >= LARGE), Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Failing = Failing;

/// Runs the calling test again, alone in a new process, and there runs `body`.
fn in_own_process(body: impl FnOnce() + Send + 'static) {
    const TEST: &str = "POLYCLEAVE_MEMORY_TEST";
    if std::env::var_os(TEST).is_some() {
        return std::thread::spawn(body).join().unwrap();
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.args([&name, "--exact", "--nocapture", "--test-threads=1"]).env(TEST, "").output().unwrap();
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success() && report.contains("1 passed"), "{}\n{report}", output.status);
}

fn fingerprint(mesh: &Mesh) -> u64 {
    let mut hasher = DefaultHasher::new();
    (mesh.indices(), mesh.starts()).hash(&mut hasher);
    mesh.points().iter().for_each(|point| (point.x.to_bits(), point.y.to_bits()).hash(&mut hasher));
    hasher.finish()
}

fn frugal_solver() -> Solver {
    let mut solver = Solver::new();
    solver.set_work_limit(200_000);
    solver
}

/// Fails the first allocation of `work`, then the second, and so on until it needs no more.
fn fail_each_allocation<T: PartialEq + Debug>(
    name: impl Debug,
    work: impl Fn(&mut Solver) -> Result<T, Error>,
) {
    // An abort leaves no other trace of where it happened.
    eprintln!("{name:?}");
    let expected = work(&mut frugal_solver()).unwrap();
    for failing in 1.. {
        let live_before = LIVE_BYTES.load(Relaxed);
        let mut solver = frugal_solver();
        COUNTDOWN.store(failing, Relaxed);
        let outcome = work(&mut solver);
        let has_failed = COUNTDOWN.swap(0, Relaxed) <= 0;
        match outcome {
            Err(Error::OutOfMemory) if has_failed && failing % 8 != 1 => {}
            Err(Error::OutOfMemory) if has_failed => assert_eq!(work(&mut solver).as_ref(), Ok(&expected)),
            outcome => assert_eq!(outcome.as_ref(), Ok(&expected), "when allocation {failing} fails"),
        }
        drop(solver);
        assert_eq!(LIVE_BYTES.load(Relaxed), live_before, "a leak when allocation {failing} fails");
        if !has_failed {
            return assert!(failing > 1, "nothing was allocated");
        }
    }
}

#[test]
fn each_allocation_of_every_method_may_fail() {
    in_own_process(|| {
        for &method in Method::ALL {
            for (kind, rings) in shapes::all_for(method, 400).iter().enumerate() {
                fail_each_allocation((method, kind), |solver| {
                    Ok(fingerprint(solver.solve(&polygon(rings)?, method)?.mesh()?))
                });
            }
        }
    });
}

/// Ties, refusals, exact arithmetic and rare options take ways of their own.
#[test]
fn each_allocation_for_small_random_polygons_may_fail() {
    in_own_process(|| {
        let rounds = std::env::var("PROPTEST_CASES").map_or(40, |count| count.parse().unwrap());
        let methods = Method::ALL.iter().cycle().take(rounds * Method::ALL.len());
        for (seed, &method) in methods.enumerate() {
            let bytes: Vec<_> =
                (0..20 + seed % 180).map(|index| (256.0 * shapes::noise(200 * seed + index)) as u8).collect();
            for case in [draw::on_grid(&bytes), draw::on_doubles(&bytes)] {
                let case = Case { method, work_limit: case.work_limit.min(50_000), ..case };
                fail_each_allocation(format_args!("{case}"), |solver| {
                    case.set_options(solver)?;
                    solver.set_grid(if seed % 7 == 0 { 1.0 } else { 0.0 })?;
                    match solver.solve(&polygon(&case.rings)?, method) {
                        Ok(partition) => {
                            Ok(Ok((fingerprint(partition.mesh()?), partition.adjacency()?.len())))
                        }
                        Err(Error::OutOfMemory) => Err(Error::OutOfMemory),
                        Err(refusal) => Ok(Err(std::mem::discriminant(&refusal))),
                    }
                });
            }
        }
    });
}

#[test]
fn each_allocation_of_every_option_may_fail() {
    type Setter = fn(&mut Solver) -> Result<(), Error>;
    let options: [(Method, Setter); 9] = [
        (Method::Monotone, |solver| solver.set_max_vertices(8)),
        (Method::MonotoneMin, |solver| solver.set_max_vertices(3)),
        (Method::MonotoneMin, |solver| solver.set_direction(3.0, 4.0)),
        (Method::Trapezoids, |solver| solver.set_direction(0.3, -0.7)),
        (Method::RectanglesCover, |solver| solver.set_max_size(30.0)),
        (Method::Fracture, |solver| solver.set_max_size(30.0)),
        (Method::RectanglesMin, |solver| solver.set_sliver_width(2.5)),
        (Method::MonotoneMin, |solver| {
            solver.set_fairing(0);
            Ok(())
        }),
        (Method::Triangles, |solver| {
            solver.set_order(Order::Tour);
            Ok(())
        }),
    ];
    in_own_process(move || {
        for (index, (method, set)) in options.into_iter().enumerate() {
            for (kind, rings) in shapes::all_for(method, 400).iter().enumerate().step_by(2) {
                fail_each_allocation((method, index, kind), |solver| {
                    set(solver)?;
                    Ok(fingerprint(solver.solve(&polygon(rings)?, method)?.mesh()?))
                });
            }
        }
    });
}

#[test]
fn each_allocation_of_adjacency_guards_and_the_checker_may_fail() {
    in_own_process(|| {
        let (plain, turned) = (shapes::sieve(400, false), shapes::sieve(400, true));
        for (method, rings) in [
            (Method::RectanglesCover, &plain),
            (Method::Delaunay, &plain),
            (Method::MonotoneMin, &turned),
            (Method::ConvexSteiner, &turned),
        ] {
            let polygon = polygon(rings).unwrap();
            fail_each_allocation((method, "adjacency"), |solver| {
                Ok(solver.solve(&polygon, method)?.adjacency()?.len())
            });
            let pieces: Vec<_> =
                frugal_solver().solve(&polygon, method).unwrap().pieces().flatten().collect();
            for pieces in [&pieces[..], &pieces[1..]] {
                fail_each_allocation((method, "check"), |solver| {
                    solver.check(&polygon, pieces, method.shape(), true)
                });
            }
        }
        for rings in [turned, shapes::coast(400)] {
            fail_each_allocation("guards", |solver| solver.place_guards(&polygon(&rings)?));
        }
    });
}

#[test]
fn each_allocation_for_faces_may_fail() {
    in_own_process(|| {
        let roof: Vec<_> =
            shapes::coast(40)[0].iter().map(|point| [point.x, point.y, point.x / 3.0]).collect();
        let bow_tie = [roof[0], roof[20], roof[10], roof[30]];
        let both = [&roof[..], &bow_tie].concat();
        fail_each_allocation("faces", |solver| {
            let one = solver.solve_face(&roof, &[0, 40], Method::Convex)?.mesh()?.corners_xyz(0..1)?;
            Ok((one, solver.solve_faces(&both, &[0, 40, 44], &[0, 1, 2], Method::Delaunay)?))
        });
    });
}

/// One large polygon, and many small ones of which half are invalid.
fn mixed_wkt() -> String {
    let points: Vec<_> =
        shapes::coast(300)[0].iter().map(|point| format!("{} {}", point.x, point.y)).collect();
    let small = "MULTIPOLYGON (((0 0, 4 0, 1 1, 0 4)), ((0 0, 2 2, 2 0, 0 3)))\n".repeat(300);
    format!("POLYGON (({}))\n{small}", points.join(", "))
}

#[test]
fn each_allocation_of_a_batch_and_its_text_may_fail() {
    in_own_process(|| {
        let wkt = Wkt::read(mixed_wkt()).unwrap();
        for threads in [1, 3] {
            fail_each_allocation(threads, |solver| {
                solver.set_threads(threads)?;
                let batch = solver.solve_batch(
                    wkt.points(),
                    wkt.ring_starts(),
                    wkt.polygon_starts(),
                    Method::Convex,
                )?;
                let (mesh, mut picture) = (batch.mesh(), Picture::new(1));
                picture.add(mesh, 0..mesh.len(), "all")?;
                Ok((batch.failures().len(), mesh.to_wkt(0..mesh.len())?, picture.to_svg()?))
            });
        }
    });
}

/// Raises the budget until `work` has enough. This is for work done by a crate that cannot report a failed
/// allocation, where we have to know beforehand whether the memory will last.
fn with_least_budget<T>(work: impl Fn() -> Result<T, Error>) -> T {
    let mut budget = LARGE as isize;
    loop {
        let live_before = LIVE_BYTES.load(Relaxed);
        BUDGET.store(live_before + budget, Relaxed);
        let outcome = work();
        BUDGET.store(isize::MAX, Relaxed);
        match outcome {
            Err(Error::OutOfMemory) => assert_eq!(LIVE_BYTES.load(Relaxed), live_before),
            outcome => return outcome.unwrap(),
        }
        budget += budget / 8;
    }
}

#[test]
fn wkt_is_read_or_refused_under_any_budget() {
    in_own_process(|| {
        let text = mixed_wkt();
        let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for text in [text.as_bytes(), &utf16] {
            assert_eq!(with_least_budget(|| Wkt::read(text)).polygon_count(), 601);
        }
    });
}

#[test]
fn each_allocation_of_geojson_and_wkb_may_fail() {
    in_own_process(|| {
        let all = Features::read(mixed_wkt()).unwrap();
        let (points, rings, polygons) = (all.points(), all.ring_starts(), all.polygon_starts());
        let batch = Solver::new().solve_batch(points, rings, polygons, Method::Convex).unwrap();
        for format in [Format::GeoJson, Format::Wkb] {
            let writer = Writer::new(format, Some(&all)).with_rows(format == Format::GeoJson);
            let end = if format == Format::GeoJson { "]}" } else { "" };
            let text = writer.write(&batch, 0..4).unwrap() + end;
            fail_each_allocation(1, |_| Ok((Features::read(&text)?, writer.write(&batch, 0..4)?)));
        }
    });
}

#[test]
fn each_allocation_of_a_refusal_may_fail() {
    in_own_process(|| {
        let broken =
            ["POLYGON ((0 0, 1 x))", r#"{"type": "Polygon", "id": "\x"}"#, "0103000000010000", "0163000000"];
        for text in broken {
            fail_each_allocation(text, |_| match Features::read(text) {
                Err(Error::OutOfMemory) => Err(Error::OutOfMemory),
                outcome => Ok(outcome.unwrap_err()),
            });
        }
    });
}

#[test]
fn each_allocation_of_repair_and_merging_may_fail() {
    in_own_process(|| {
        let circle = &shapes::coast(61)[0];
        let star = (0..circle.len()).map(|index| circle[index * 20 % circle.len()]).collect();
        let upright = shapes::fishbone(404)[0].iter().map(|point| Point::new(point.y, point.x)).collect();
        for rings in [
            vec![star],
            vec![upright, circle.clone()],
            [shapes::coast(500), shapes::spiral(400)].concat(),
            [shapes::sieve(420, false), shapes::fishbone(400)].concat(),
        ] {
            for fill in [Fill::EvenOdd, Fill::Subtract] {
                fail_each_allocation(fill, |solver| {
                    solver.set_repair(Some(fill));
                    Ok(fingerprint(solver.solve(&polygon(&rings)?, Method::Triangles)?.mesh()?))
                });
            }
        }
        for rings in [
            [shapes::sieve(400, false), shapes::fishbone(400), shapes::spiral(400)].concat(),
            [shapes::sieve(400, true), shapes::coast(400)].concat(),
        ] {
            fail_each_allocation("layer", |solver| {
                let mut layer = Layer::new();
                for (index, ring) in rings.iter().enumerate() {
                    let role = if index % 2 == 1 { Role::CutOut } else { Role::Material };
                    layer.add_polygons(ring, &[0, ring.len()], &[0, 1], role)?;
                }
                Ok(fingerprint(solver.solve_layer(&layer, Method::Triangles)?.mesh()))
            });
        }
    });
}

/// Whatever is allocated and is not the result gets freed, or stays as growth of the solver.
#[test]
fn a_warmed_solver_allocates_only_its_result() {
    in_own_process(|| {
        let mut wasteful = Vec::new();
        for &method in Method::ALL {
            for (kind, rings) in shapes::all_for(method, 2000).iter().enumerate() {
                let (polygon, mut solver) = (polygon(rings).unwrap(), frugal_solver());
                // Twice, because some buffers trade places.
                (0..2).for_each(|_| drop(solver.solve(&polygon, method)));
                let before = (LARGE_FREES.load(Relaxed), LIVE_BYTES.load(Relaxed));
                let partition = solver.solve(&polygon, method).unwrap();
                let frees = LARGE_FREES.load(Relaxed);
                drop(partition);
                if (frees, LIVE_BYTES.load(Relaxed)) != before {
                    wasteful.push((method, kind, frees - before.0));
                }
            }
        }
        assert_eq!(wasteful, []);
    });
}

#[cfg(target_os = "linux")]
#[test]
fn three_million_vertices_with_200_mb_to_spare_leave_the_process_alive() {
    in_own_process(|| {
        let large = polygon(&shapes::fishbone(3_000_000)).unwrap();
        let pages = std::fs::read_to_string("/proc/self/statm").unwrap();
        let pages: u64 = pages.split(' ').next().unwrap().parse().unwrap();
        // SAFETY: both calls only read their arguments.
        let status = unsafe {
            let limit = pages * libc::sysconf(libc::_SC_PAGESIZE) as u64 + (200 << 20);
            libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: limit, rlim_max: limit })
        };
        assert_eq!(status, 0);
        let (small, mut solver) = (polygon(&shapes::fishbone(16)).unwrap(), Solver::new());
        for &method in Method::ALL {
            let outcome = solver.solve(&large, method).map(|partition| partition.count());
            assert!(matches!(outcome, Ok(1..) | Err(Error::OutOfMemory)), "{method}: {outcome:?}");
            assert!(solver.solve(&small, method).is_ok(), "{method}");
        }
    });
}
