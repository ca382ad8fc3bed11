//! The tables of options and methods, held against the manual, the headers and the results.

use std::collections::HashSet;

use polycleave::{Batch, Error, Fill, Method, Order, Setting, Solver, StraightVertices, Wkt};

use crate::{BOW_TIE, FRAME, data, solve_all};

fn file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).expect(path)
}

/// Rectilinear, curved and invalid polygons.
fn sample() -> Wkt {
    let with_a_choice_of_slivers = "POLYGON ((0 0, 10 0, 10 5, 9 5, 9 10, 0 10))";
    let with_a_notch_that_faces_no_vertex = "POLYGON ((20 0, 22 0, 40 0, 40 6, 31 6, 30 2, 29 6, 20 6))";
    let mut text =
        [FRAME, BOW_TIE, with_a_choice_of_slivers, with_a_notch_that_faces_no_vertex, ""].join("\n");
    for name in ["ic-cells.wkt", "glyphs.wkt", "levels.wkt", "pockets.wkt"] {
        let polygons = data(name);
        text.extend(polygons.split_inclusive('\n').filter(|line| (400..3000).contains(&line.len())).take(10));
    }
    Wkt::read(text).unwrap()
}

/// Its searches are short.
fn quick_solver() -> Solver {
    let mut solver = Solver::new();
    solver.set_work_limit(200_000);
    solver
}

fn results(solver: &mut Solver, polygons: &Wkt) -> Vec<Result<Batch, Error>> {
    Method::ALL.iter().map(|&method| solve_all(solver, polygons, method)).collect()
}

/// Values that every option of the kind takes.
fn values(setting: Setting) -> Vec<&'static str> {
    match setting.kind() {
        "integer" => vec!["0", "5"],
        "number" => vec!["2", "256"],
        "vector" => vec!["0,1", "3,4"],
        "choice" => setting.range().split(", ").collect(),
        kind => panic!("the bindings do not know the kind {kind}"),
    }
}

#[test]
fn the_manual_has_the_table_of_options() {
    let row = |&setting: &Setting| {
        let heeding: Vec<_> =
            Method::ALL.iter().filter(|method| method.heeds(setting)).map(|method| method.name()).collect();
        let heeding = if heeding.len() == Method::ALL.len() { "all".to_owned() } else { heeding.join(", ") };
        let (name, kind, default) = (setting.name(), setting.kind(), setting.default_value());
        format!("| `{name}` | {kind} | `{default}` | {} | {heeding} | {} |", setting.range(), setting.help())
    };
    let rows: Vec<_> = Setting::ALL.iter().map(row).collect();
    assert!(
        file("docs/options.md").lines().filter(|line| line.starts_with("| `")).eq(&rows),
        "put these rows into docs/options.md, and then run `make abi`:\n{}",
        rows.join("\n")
    );
}

#[test]
fn every_method_has_its_card_and_its_constants() {
    let (c, cpp) = (file("include/polycleave.h"), file("include/polycleave.hpp"));
    for &method in Method::ALL {
        let card = format!("docs/methods/{method}.md");
        assert!(file(&card).starts_with("# ") && file("README.md").contains(&card), "{card}");
        let name = method.name().replace('-', "_");
        let constant = format!("PCV_{}", name.to_uppercase());
        assert!(c.contains(&format!("#define {constant} {}\n", method as u32)), "{constant} in C");
        assert!(cpp.contains(&format!(" {name} = {constant},")), "{name} in C++");
    }
}

#[test]
fn text_and_typed_setters_give_the_same_results() {
    type Setter = fn(&mut Solver);
    let settings: &[(&str, &str, Setter)] = &[
        ("direction", "0.1,-3e-1", |solver| solver.set_direction(0.1, -0.3).unwrap()),
        ("repair", "non-zero", |solver| solver.set_repair(Some(Fill::NonZero))),
        ("repair", "even-odd", |solver| solver.set_repair(Some(Fill::EvenOdd))),
        ("max-vertices", "5", |solver| solver.set_max_vertices(5).unwrap()),
        ("sliver-width", "2.5", |solver| solver.set_sliver_width(2.5).unwrap()),
        ("max-size", "500", |solver| solver.set_max_size(500.0).unwrap()),
        ("grid", "5", |solver| solver.set_grid(5.0).unwrap()),
        ("order", "tour", |solver| solver.set_order(Order::Tour)),
        ("fairing", "0", |solver| solver.set_fairing(0)),
        ("work-limit", "10", |solver| solver.set_work_limit(10)),
        ("angle", "30", |solver| solver.set_angle(30.0).unwrap()),
        ("tolerance", "1.5", |solver| solver.set_tolerance(1.5).unwrap()),
        ("straight-vertices", "drop", |solver| solver.set_straight_vertices(StraightVertices::Drop)),
        ("threads", "3", |solver| solver.set_threads(3).unwrap()),
    ];
    let polygons = sample();
    let plain = results(&mut quick_solver(), &polygons);
    for &(name, value, set) in settings {
        let (mut by_text, mut by_setter) = (quick_solver(), quick_solver());
        by_text.set_option(name, value).unwrap();
        set(&mut by_setter);
        let changed = results(&mut by_text, &polygons);
        assert!(changed == results(&mut by_setter, &polygons), "{name}");
        assert_eq!(changed == plain, name == "threads", "{name}");
    }
}

#[test]
fn a_default_restores_what_a_new_solver_has() {
    for &setting in Setting::ALL {
        let mut solver = Solver::new();
        for value in values(setting).into_iter().chain([setting.default_value()]) {
            solver.set_option(setting.name(), value).unwrap();
        }
        assert_eq!(format!("{solver:?}"), format!("{:?}", Solver::new()), "{setting:?}");
    }
}

#[test]
fn a_refusal_names_the_cause_and_leaves_the_solver_as_it_was() {
    let mut solver = Solver::new();
    solver.set_direction(3.0, 4.0).unwrap();
    solver.set_max_vertices(5).unwrap();
    solver.set_sliver_width(2.5).unwrap();
    let before = format!("{solver:?}");
    assert_ne!(before, format!("{:?}", Solver::new()));

    let mut refuses = |name: &str, value: &str, cause: &str| {
        let message = solver.set_option(name, value).expect_err(value).to_string();
        assert!(message.contains(cause), "{name} {value}: {message}");
        assert_eq!(format!("{solver:?}"), before, "{name} {value}");
    };
    for name in ["", "max_vertices", "max", "--threads", "Threads"] {
        refuses(name, "4", "unknown option");
    }
    for &setting in Setting::ALL {
        for value in ["", "x", "1,2,3", "4 4", "4x", "nan", "inf", "1e999"] {
            refuses(setting.name(), value, "invalid argument");
        }
        if setting.kind() == "integer" {
            for value in ["-1", "4.5", "18446744073709551620", "-18446744073709551612"] {
                refuses(setting.name(), value, setting.range());
            }
        }
    }
    refuses("direction", "0,0", "zero");
    refuses("direction", "1,nan", "not finite");
    refuses("repair", "nonzero", "non-zero, even-odd");
    refuses("max-vertices", "2", "needs 3");
    refuses("sliver-width", "-1", "negative");
    refuses("sliver-width", "0,5", "a finite number");
    refuses("tolerance", "-1e-9", "negative");
    refuses("fairing", "4294967296", "4294967295");
    refuses("grid", "0.1", "power of two");
    refuses("threads", "1025", "limit exceeded");
}

#[test]
fn an_option_changes_only_the_methods_that_heed_it() {
    let polygons = sample();
    for &method in Method::ALL {
        let plain = solve_all(&mut quick_solver(), &polygons, method).unwrap();
        for &setting in Setting::ALL.iter().filter(|&&setting| !method.heeds(setting)) {
            for value in values(setting) {
                let mut solver = quick_solver();
                solver.set_option(setting.name(), value).unwrap();
                let outcome = solve_all(&mut solver, &polygons, method);
                if setting == Setting::MaxSize {
                    assert!(matches!(outcome, Err(Error::InvalidArgument(why)) if why.contains("max-size")));
                    continue;
                }
                let batch = outcome.unwrap();
                let bounds =
                    |batch: &Batch| batch.iter().flatten().map(|one| one.lower_bound).collect::<Vec<_>>();
                assert!(batch.mesh() == plain.mesh(), "{method} heeds {setting:?}");
                assert_eq!(bounds(&batch), bounds(&plain), "{method} heeds {setting:?}");
            }
        }
    }
}

#[test]
fn just_the_methods_that_say_so_add_points() {
    let polygons = sample();
    let given: HashSet<_> = polygons.points().iter().map(|p| [p.x.to_bits(), p.y.to_bits()]).collect();
    for &method in Method::ALL {
        let batch = solve_all(&mut quick_solver(), &polygons, method).unwrap();
        let mut points = batch.mesh().points().iter();
        let has_added = points.any(|p| !given.contains(&[p.x.to_bits(), p.y.to_bits()]));
        assert_eq!(has_added, method.adds_points(), "{method}");
    }
}
