use polycleave::{Defect, Error, Method, Point, Polygon, Solver, limits};

use crate::{BOW_TIE, FRAME, polygon};

/// The defect, which every method must name alike, with its ring, edge and place.
fn refusal(polygon: &Polygon) -> (Defect, usize, usize, Point) {
    let mut solver = Solver::new();
    let error = solver.solve(polygon, Method::Triangles).unwrap_err();
    for &method in Method::ALL {
        assert_eq!(solver.solve(polygon, method).unwrap_err().to_string(), error.to_string(), "{method}");
    }
    assert_eq!(solver.place_guards(polygon).unwrap_err().to_string(), error.to_string());
    let Error::InvalidPolygon { defect, location, .. } = error else { panic!("{error}") };
    assert!(error.to_string().contains(&format!("ring {}, edge {}, point (", location.ring, location.edge)));
    (defect, location.ring, location.edge, location.point)
}

fn is_argument<T>(result: Result<T, Error>, words: &str) -> bool {
    matches!(result, Err(Error::InvalidArgument(why)) if why.contains(words))
}

#[test]
fn crossing_edges_are_both_named() {
    let (defect, ring, edge, place) = refusal(&polygon(BOW_TIE));
    let Defect::Crossing { other_ring, other_edge, .. } = defect else { panic!("{defect}") };
    assert_eq!((ring, other_ring, place), (0, 0, Point::new(2.0, 2.0)));
    assert!([(0, 2), (2, 0)].contains(&(edge, other_edge)));
}

#[test]
fn a_misplaced_hole_is_named() {
    for (holes, culprit) in [("(11 1, 12 1, 12 2)", 1), ("(1 1, 8 1, 8 8, 1 8), (3 3, 4 3, 4 4)", 2)] {
        let (defect, ring, ..) = refusal(&polygon(&format!("POLYGON ((0 0, 9 0, 9 9, 0 9), {holes})")));
        assert_eq!((defect, ring), (Defect::NegativeWinding, culprit));
    }
}

#[test]
fn a_coordinate_outside_the_exact_range_is_named() {
    use Defect::{NotFinite, OutOfRange};
    for (value, expected) in
        [("nan", NotFinite), ("-inf", NotFinite), ("1e61", OutOfRange), ("1e-43", OutOfRange)]
    {
        let (defect, ring, edge, _) =
            refusal(&polygon(&format!("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 {value}))")));
        assert_eq!((defect, ring, edge), (expected, 1, 2));
    }
}

#[test]
fn rings_without_area_are_refused() {
    for rings in ["EMPTY", "((1 1))", "((0 0, 1 1, 2 2))", "((0 0, 1 0, 0 1), (0 0, 1 0, 0 1))"] {
        assert_eq!(refusal(&polygon(&format!("POLYGON {rings}"))).0, Defect::NoArea, "{rings}");
    }
}

#[test]
fn integers_are_taken_up_to_two_to_the_53() {
    let most = 1i64 << 53;
    let shell = [(-most, -most), (most, -most), (most, most), (-most, most)];
    let (mut square, mut solver) = (Polygon::new(&shell).unwrap(), Solver::new());
    let mesh = solver.solve(&square, Method::RectanglesMin).unwrap().mesh().unwrap().clone();
    assert_eq!(mesh.boxes(0..1), Ok(vec![[(-most, -most), (most, most)]]));

    for beyond in [most + 1, -most - 1, i64::MAX, i64::MIN] {
        let points = [&shell[..], &shell, &[(0, 0), (beyond, 0), (0, 1)], &shell].concat();
        let batch =
            solver.solve_batch(&points, &[0, 4, 8, 11, 15], &[0, 1, 3, 4], Method::Triangles).unwrap();
        let [(1, Error::InvalidPolygon { defect, location, .. })] = batch.failures() else {
            panic!("{batch:?}")
        };
        assert_eq!((*defect, location.ring, location.edge), (Defect::IntegerTooLarge, 1, 1));
    }
    square.add_hole(&[(0, 0), (1, 0), (0, most + 1)]).unwrap();
    assert!(matches!(refusal(&square), (Defect::IntegerTooLarge, 1, 2, _)));
}

#[test]
fn a_slanted_edge_is_named_but_a_slanted_keyhole_is_none() {
    let mut solver = Solver::new();
    let error =
        solver.solve(&polygon("POLYGON ((0 0, 4 0, 4 2, 2 4, 0 4))"), Method::RectanglesMin).unwrap_err();
    assert!(matches!(error, Error::NotRectilinear { location, .. } if location.edge == 2), "{error}");
    let keyhole = polygon("POLYGON ((0 0, 3 2, 3 4, 6 4, 6 2, 3 2, 0 0, 9 0, 9 6, 0 6))");
    assert_eq!(solver.solve(&keyhole, Method::RectanglesMin).unwrap().count(), 4);
}

#[test]
fn a_refused_option_leaves_the_solver_as_it_was() {
    let mut solver = Solver::new();
    solver.set_direction(3.0, 4.0).unwrap();
    let before = format!("{solver:?}");
    for (dx, dy) in [(0.0, -0.0), (f64::NAN, 1.0), (1.0, f64::INFINITY)] {
        assert!(is_argument(solver.set_direction(dx, dy), "direction"));
    }
    for width in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(is_argument(solver.set_sliver_width(width), "width"));
    }
    assert!(is_argument(solver.set_max_vertices(2), "needs 3"));
    assert!(matches!(solver.set_threads(limits::THREADS + 1), Err(Error::LimitExceeded { .. })));
    assert_eq!(format!("{solver:?}"), before);
}

#[test]
fn three_vertices_are_too_few_only_for_rectangles_and_trapezoids() {
    let mut solver = Solver::new();
    solver.set_max_vertices(3).unwrap();
    for &method in Method::ALL {
        let result = solver.solve(&polygon(FRAME), method);
        if [Method::Trapezoids, Method::Fracture].contains(&method) || method.name().starts_with("rectangles")
        {
            assert!(is_argument(result, "needs 4"));
        } else {
            assert!(result.unwrap().mesh().unwrap().pieces().all(|piece| piece.len() == 3), "{method}");
        }
    }
}

#[test]
fn offsets_that_decrease_or_overrun_refuse_the_batch() {
    let points = [(0, 0), (1, 0), (0, 1)].repeat(2);
    let solve = |rings, polygons| Solver::new().solve_batch(&points, rings, polygons, Method::Triangles);
    assert!(is_argument(solve(&[0, 6, 3], &[0, 1, 2]), "ring_starts decreases from 6 to 3 at index 2"));
    assert!(is_argument(solve(&[0, 3, 6], &[0, 2, 1]), "polygon_starts decreases"));
    assert!(is_argument(solve(&[0, 3, 7], &[0, 1, 2]), "past the end of the points"));
    assert!(is_argument(solve(&[0, 3, 6], &[0, 1, 3]), "past the end of ring_starts"));
    assert!(is_argument(solve(&[0], &[]), "empty"));
}

#[test]
fn an_unknown_method_name_lists_the_known_ones() {
    for &method in Method::ALL {
        assert_eq!(method.name().parse(), Ok(method));
        assert!(is_argument("squares".parse::<Method>(), method.name()));
    }
}
