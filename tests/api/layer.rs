use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use polycleave::{Batch, Defect, Error, Fill, Layer, Method, Point, Polygon, Role, Solver};

use crate::{BOW_TIE, FRAME, polygon, real_polygons};

fn boxes(material: &[[i32; 4]], cut_outs: &[[i32; 4]]) -> Layer {
    let mut layer = Layer::new();
    for (boxes, role) in [(cut_outs, Role::CutOut), (material, Role::Material)] {
        layer
            .add_boxes(&boxes.iter().map(|&[a, b, c, d]| [(a, b), (c, d)]).collect::<Vec<_>>(), role)
            .unwrap();
    }
    layer
}

fn real_layer(name: &str, copies: usize) -> Layer {
    let (shapes, mut layer) = (real_polygons(name), Layer::new());
    // Every other copy is wound the other way, so that it is no plain copy and has to be merged.
    let mut points = shapes.points().to_vec();
    for _ in 0..copies {
        layer.add_polygons(&points, shapes.ring_starts(), shapes.polygon_starts(), Role::Material).unwrap();
        shapes.ring_starts().windows(2).for_each(|ring| points[ring[0]..ring[1] - 1].reverse());
        shapes.ring_starts().windows(2).for_each(|ring| points[ring[1] - 1] = points[ring[0]]);
    }
    layer
}

pub fn ring_area(ring: &[Point]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| (a.x - b.x) * (a.y + b.y) / 2.0).sum()
}

fn areas(batch: &Batch) -> Vec<f64> {
    batch.outlines().map(|rings| rings.map(ring_area).sum()).collect()
}

/// The pieces of each part are a partition of its outline.
fn assert_sound(batch: &Batch, method: Method) {
    assert_eq!(batch.outlines().len(), batch.polygon_count());
    for (mut rings, solution) in batch.outlines().zip(batch.iter()) {
        let mut part = Polygon::new(rings.next().unwrap()).unwrap();
        rings.for_each(|hole| part.add_hole(hole).unwrap());
        let (solution, mut checker) = (solution.unwrap(), Solver::new());
        checker.set_direction(solution.direction.x, solution.direction.y).unwrap();
        let pieces = solution.pieces.map(|piece| batch.mesh().corners::<Point>(piece..piece + 1).unwrap());
        assert_eq!(checker.check(&part, pieces, method.shape(), method.adds_points()), Ok(None), "{method}");
    }
}

#[test]
fn every_method_cuts_each_part_of_the_merged_region() {
    let layer = boxes(
        &[[0, 0, 10, 4], [4, 10, 0, 0], [10, 4, 12, 6], [20, 0, 29, 9]],
        &[[22, 2, 25, 5], [24, 4, 27, 7]],
    );
    for &method in Method::ALL {
        let batch = Solver::new().solve_layer(&layer, method).unwrap();
        assert_eq!(areas(&batch), [64.0, 4.0, 64.0]);
        assert_sound(&batch, method);
    }
    let batch = Solver::new().solve_layer(&layer, Method::RectanglesMin).unwrap();
    assert!(batch.iter().flatten().map(|part| (part.pieces.len(), part.lower_bound)).eq([
        (2, 2),
        (1, 1),
        (6, 6)
    ]));
}

#[test]
fn a_layer_without_a_region_gives_an_empty_batch() {
    let mut flat = boxes(&[[0, 0, 0, 5], [1, 1, 1, 1]], &[]);
    flat.add_polygons(&[(0, 0), (1, 1), (2, 2)], &[0, 0, 3], &[0, 0, 1, 2], Role::Material).unwrap();
    for layer in [
        Layer::new(),
        flat,
        boxes(&[], &[[0, 0, 1, 1]]),
        boxes(&[[0, 0, 2, 2]], &[[0, 0, 1, 2], [1, -1, 3, 3]]),
    ] {
        let batch = Solver::new().solve_layer(&layer, Method::Convex).unwrap();
        assert_eq!((batch.polygon_count(), batch.mesh().len(), batch.outlines().len()), (0, 0, 0));
    }
}

#[test]
fn an_invalid_shape_fails_the_call_with_its_index_or_is_repaired() {
    let mut layer = boxes(&[[20, 0, 21, 1]], &[[30, 0, 31, 1]]);
    layer.add_polygon(&polygon(BOW_TIE), Role::Material).unwrap();
    let mut solver = Solver::new();
    let error = solver.solve_layer(&layer, Method::Convex).unwrap_err();
    let location = error.location().unwrap();
    assert_eq!((location.shape, location.point), (Some(2), Point::new(2.0, 2.0)));
    assert!(
        error.to_string().contains("at shape 2, ring 0") && error.to_string().contains("subtract"),
        "{error}"
    );

    solver.set_repair(Some(Fill::Subtract));
    let batch = solver.solve_layer(&layer, Method::Convex).unwrap();
    assert_eq!(areas(&batch), [4.0, 4.0, 1.0]);
    assert!(batch.iter().flatten().map(|part| part.is_repaired).eq([true, true, false]));
}

#[test]
fn a_coordinate_that_doubles_cannot_hold_names_its_shape_even_under_repair() {
    let mut solver = Solver::new();
    solver.set_repair(Some(Fill::Subtract));
    let mut defect_of = |add: &dyn Fn(&mut Layer) -> Result<(), Error>| {
        let mut layer = boxes(&[[0, 0, 1, 1]], &[]);
        add(&mut layer).unwrap();
        match solver.solve_layer(&layer, Method::Convex) {
            Err(Error::InvalidPolygon { defect, location, .. }) => (defect, location.shape, location.edge),
            other => panic!("{other:?}"),
        }
    };
    let large = (1i64 << 53) + 1;
    let found = [
        defect_of(&|layer| layer.add_boxes(&[[(0, 0), (1, 1)], [(0, 0), (large, 1)]], Role::CutOut)),
        defect_of(&|layer| layer.add_polygon(&Polygon::new(&[(0, 0), (large, 0), (0, 1)])?, Role::Material)),
        defect_of(&|layer| layer.add_boxes(&[[(f64::NAN, 0.0), (1.0, 1.0)]], Role::Material)),
    ];
    let too_large = Defect::IntegerTooLarge;
    assert_eq!(found, [(too_large, Some(2), 2), (too_large, Some(1), 1), (Defect::NotFinite, Some(1), 0)]);
}

#[test]
fn offsets_may_start_anywhere_and_bad_ones_add_nothing() {
    let points = [(9, 9), (0, 0), (4, 0), (0, 4), (9, 9)];
    let mut layer = Layer::new();
    assert!(matches!(
        layer.add_polygons(&points, &[0, 6], &[0, 1], Role::Material),
        Err(Error::InvalidArgument(_))
    ));
    layer.add_polygons(&points, &[0, 1, 4, 5], &[1, 2], Role::Material).unwrap();
    assert_eq!(areas(&Solver::new().solve_layer(&layer, Method::Convex).unwrap()), [8.0]);
}

#[test]
fn a_slanted_part_fails_alone_under_a_method_for_rectangles() {
    let mut layer = Layer::new();
    for shape in [FRAME, "POLYGON ((20 0, 24 0, 20 4))"] {
        layer.add_polygon(&polygon(shape), Role::Material).unwrap();
    }
    let batch = Solver::new().solve_layer(&layer, Method::RectanglesMin).unwrap();
    assert!(matches!(batch.failures(), [(1, Error::NotRectilinear { .. })]));
    assert_eq!((batch.mesh().len(), areas(&batch)), (4, vec![48.0, 8.0]));
}

#[test]
fn real_layers_are_the_same_when_heaped_and_on_two_threads() {
    // The parts and the area are those that KLayout finds.
    for (name, method, parts, area) in [
        ("layer-local", Method::RectanglesMin, 694, 653_219_050.0),
        ("layer-angled", Method::Trapezoids, 207, 1_191_273_062.0),
    ] {
        let mut solver = Solver::new();
        let batch = solver.solve_layer(&real_layer(name, 1), method).unwrap();
        assert_sound(&batch, method);
        assert_eq!((batch.polygon_count(), areas(&batch).iter().sum::<f64>()), (parts, area));
        solver.set_threads(2).unwrap();
        assert_eq!(solver.solve_layer(&real_layer(name, 1), method).unwrap(), batch);
        let heaped = solver.solve_layer(&real_layer(name, 3), method).unwrap();
        assert_eq!((areas(&heaped), heaped.mesh().len()), (areas(&batch), batch.mesh().len()));
    }
}

#[test]
fn a_merge_reports_progress_and_can_be_cancelled() {
    for name in ["layer-local", "layer-angled"] {
        let (layer, mut solver) = (real_layer(name, 20), Solver::new());
        for patience in [3, usize::MAX] {
            let reports = Arc::new(Mutex::new(Vec::new()));
            let log = Arc::clone(&reports);
            solver.set_progress(move |done, total| {
                let mut log = log.lock().unwrap();
                log.push((done, total));
                if log.len() < patience { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            let outcome = solver.solve_layer(&layer, Method::Triangles).map(drop);
            let (reports, total) = (reports.lock().unwrap(), 20 * real_polygons(name).points().len());
            if patience == 3 {
                assert_eq!((outcome, &reports[..]), (Err(Error::Cancelled), &[(0, total); 3][..]));
            } else {
                assert!(outcome.is_ok() && reports.is_sorted() && reports.last() == Some(&(total, total)));
            }
        }
    }
}

#[test]
fn subtract_keeps_overlapping_and_protruding_holes_empty() {
    let mut solver = Solver::new();
    solver.set_option("repair", "subtract").unwrap();
    for (holes, area) in [
        ("(2 2, 6 2, 6 6, 2 6), (4 4, 8 4, 8 8, 4 8)", 72.0),
        ("(8 4, 14 4, 14 6, 8 6)", 96.0),
        ("(1 1, 5 5, 5 1, 1 5)", 92.0),
    ] {
        let partition = solver
            .solve(&polygon(&format!("POLYGON ((0 0, 10 0, 10 10, 0 10), {holes})")), Method::Convex)
            .unwrap();
        assert_eq!(partition.pieces().map(|piece| ring_area(&piece.unwrap())).sum::<f64>(), area);
    }
}
