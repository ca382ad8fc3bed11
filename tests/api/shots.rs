//! What a mask writer asks for: figures, a size limit and a grid.

use std::collections::BTreeSet;

use polycleave::{Error, Fill, Layer, Mesh, Method, Point, Polygon, Role, Solver, Wkt};

use crate::layer::ring_area;
use crate::{FRAME, data, polygon, real_polygons, solve_all};

#[test]
fn figures_pass_the_checker_and_are_fewer_than_trapezoids_along_either_axis() {
    for name in ["glyphs", "layer-angled", "pockets"] {
        let (mut solver, mut totals) = (Solver::new(), [0; 2]);
        for polygon in real_polygons(name).polygons().flatten() {
            let figures = solver.solve(&polygon, Method::Fracture).unwrap();
            assert_eq!(
                solver.check(&polygon, figures.pieces().flatten(), Method::Fracture.shape(), true),
                Ok(None)
            );
            let [along_x, along_y] = [(1.0, 0.0), (0.0, 1.0)].map(|(dx, dy)| {
                solver.set_direction(dx, dy).unwrap();
                solver.solve(&polygon, Method::Trapezoids).unwrap().count()
            });
            assert!(figures.count() <= along_x.min(along_y));
            totals = [totals[0] + figures.count(), totals[1] + along_x.min(along_y)];
        }
        assert!(totals[0] < totals[1], "{name}");
    }
}

#[test]
fn shots_fit_and_are_fewer_than_the_minimum_split_afterwards() {
    let is_small =
        |line: &&str| polygon(line).rings().flatten().all(|point| point.x.abs().max(point.y.abs()) < 2e4);
    let cells =
        Wkt::read(data("ic-cells.wkt").split_inclusive('\n').filter(is_small).collect::<String>()).unwrap();
    let mut solver = Solver::new();
    let sides = |[low, high]: [Point; 2]| [high.x - low.x, high.y - low.y];
    let minimum = solve_all(&mut solver, &cells, Method::RectanglesMin).unwrap();
    let shots = |corners| sides(corners).map(|side| (side / 500.0).ceil() as usize).iter().product::<usize>();
    let mut most: usize =
        minimum.mesh().boxes(0..minimum.mesh().len()).unwrap().into_iter().map(shots).sum::<usize>() - 1;
    solver.set_max_size(500.0).unwrap();
    for method in [Method::Fracture, Method::RectanglesMin, Method::RectanglesCover] {
        let mut count = 0;
        for polygon in cells.polygons().flatten() {
            let partition = solver.solve(&polygon, method).unwrap();
            assert_eq!(solver.check(&polygon, partition.pieces().flatten(), method.shape(), true), Ok(None));
            let boxes = partition.mesh().unwrap().boxes::<Point>(0..partition.count()).unwrap();
            assert!(boxes.into_iter().flat_map(sides).all(|side| side <= 500.0 && side.fract() == 0.0));
            count += partition.count();
        }
        assert!(count <= most, "{method}");
        most = count;
    }
}

#[test]
fn a_size_that_needs_too_many_shots_is_refused() {
    let mut solver = Solver::new();
    solver.set_max_size(1e-5).unwrap();
    for method in [Method::Fracture, Method::RectanglesMin, Method::RectanglesCover] {
        assert!(
            matches!(solver.solve(&polygon(FRAME), method), Err(Error::LimitExceeded { .. })),
            "{method}"
        );
    }
    let triangle = polygon("POLYGON ((0 0, 9 1, 2 7))");
    assert!(matches!(solver.solve(&triangle, Method::Fracture), Err(Error::LimitExceeded { .. })));
}

#[test]
fn a_size_too_fine_for_the_doubles_is_refused_with_its_place() {
    let mut solver = Solver::new();
    solver.set_max_size(0.4).unwrap();
    let square = Polygon::new(&[(1e15, 0.0), (1e15 + 2.0, 0.0), (1e15 + 2.0, 2.0), (1e15, 2.0)]).unwrap();
    for method in [Method::Fracture, Method::RectanglesMin, Method::RectanglesCover] {
        assert!(matches!(solver.solve(&square, method), Err(Error::TooThin { .. })), "{method}");
    }
}

/// Seeded rings on a small grid of this step. Most are invalid.
fn scribbles(count: usize, size: u64, step: f64) -> impl Iterator<Item = Polygon> {
    let mut state = size;
    let mut draw = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        step * ((state >> 33) % size) as f64
    };
    (0..count).map(move |round| {
        Polygon::new(&(0..3 + round % 6).map(|_| (draw(), draw())).collect::<Vec<_>>()).unwrap()
    })
}

/// Every corner is on the grid, no point has moved further than a step, and the areas add up.
fn assert_on_grid(mesh: &Mesh, step: f64, true_area: f64) {
    let corners = mesh.corners::<Point>(0..mesh.len()).unwrap();
    assert!(corners.iter().all(|corner| corner.x % step == 0.0 && corner.y % step == 0.0));
    assert!(
        mesh.moved_points().iter().all(|[from, to]| (from.x - to.x).abs().max((from.y - to.y).abs()) < step)
    );
    let areas = (0..mesh.len()).map(|piece| ring_area(&mesh.corners(piece..piece + 1).unwrap()));
    assert!(areas.clone().all(|area| area > 0.0));
    assert!((areas.sum::<f64>() - mesh.area_gained() + mesh.area_lost() - true_area).abs() < 1e-6);
}

#[test]
fn every_method_keeps_to_the_grid() {
    for (size, step) in [(60, 1.0), (25, 5.0), (40, 0.25)] {
        let mut solver = Solver::new();
        solver.set_grid(step).unwrap();
        for (polygon, round) in scribbles(600, size, step).zip(0..) {
            let area = ring_area(polygon.rings().next().unwrap()).abs();
            for &method in Method::ALL {
                let has_limit = method == Method::Fracture && round % 2 == 0;
                solver.set_max_size(if has_limit { 12.5 * step } else { 0.0 }).unwrap();
                let partition = match solver.solve(&polygon, method) {
                    Err(Error::InvalidPolygon { .. } | Error::NotRectilinear { .. }) => continue,
                    outcome => outcome.unwrap(),
                };
                assert_on_grid(partition.mesh().unwrap(), step, area);
                assert!(
                    partition.mesh().unwrap().moved_points().is_empty()
                        || matches!(method, Method::Trapezoids | Method::Fracture)
                );
                solver.set_direction(partition.direction().x, partition.direction().y).unwrap();
                let fault = solver.check(&polygon, partition.pieces().flatten(), method.shape(), true);
                assert_eq!(fault, Ok(None), "{method} on {polygon:?}");
                solver.set_direction(1.0, 0.0).unwrap();
            }
        }
    }
}

#[test]
fn trapezoids_keep_to_the_grid_along_a_diagonal_and_refuse_other_slants() {
    let mut solver = Solver::new();
    solver.set_grid(3.0).unwrap();
    for (polygon, round) in scribbles(2000, 30, 3.0).zip(0..) {
        solver.set_angle(f64::from(45 + 90 * (round % 4))).unwrap();
        let Ok(partition) = solver.solve(&polygon, Method::Trapezoids) else { continue };
        assert_on_grid(partition.mesh().unwrap(), 3.0, ring_area(polygon.rings().next().unwrap()).abs());
        let Point { x, y } = partition.direction();
        for piece in partition.pieces().flatten() {
            let lines: BTreeSet<_> =
                piece.iter().map(|at| (x.signum() * at.x + y.signum() * at.y) as i64).collect();
            assert_eq!(lines.len(), 2, "{polygon:?}");
        }
    }
    solver.set_direction(2.0, 1.0).unwrap();
    assert!(matches!(solver.solve(&polygon(FRAME), Method::Trapezoids), Err(Error::InvalidArgument(_))));
}

/// A coarser step that the drawing is enlarged with has the same points to offer.
#[test]
fn a_grid_of_any_step_costs_monotone_and_convex_pieces_next_to_nothing() {
    let glyphs = real_polygons("glyphs");
    for method in [Method::MonotoneMin, Method::MonotoneMinAnyDirection, Method::ConvexSteiner] {
        let [free, fine, coarse] = [(0.0, 1.0), (1.0, 1.0), (7.0, 7.0)].map(|(step, scale): (f64, f64)| {
            let mut solver = Solver::new();
            solver.set_grid(step).unwrap();
            let count = |glyph: Polygon| {
                let enlarge = |at: &Point| Point::new(scale * at.x.round(), scale * at.y.round());
                let shell: Vec<_> = glyph.rings().next().unwrap().iter().map(enlarge).collect();
                solver.solve(&Polygon::new(&shell).unwrap(), method).map_or(0, |pieces| pieces.count())
            };
            glyphs.polygons().flatten().map(count).sum::<usize>()
        });
        assert!(free > 0 && fine.max(coarse) <= free + free / 100, "{method}: {free}, {fine}, {coarse}");
    }
}

#[test]
fn a_drawing_that_was_turned_and_rounded_to_the_grid_gets_its_rectangles_on_it() {
    let turn = |at: &Point| (0.8 * at.x - 0.6 * at.y, 0.6 * at.x + 0.8 * at.y);
    let corners = [(0, 0), (903, 0), (903, 211), (604, 211), (604, 507), (0, 507)];
    let turned = corners.map(|(x, y)| turn(&Point::new(x.into(), y.into())));
    let shape =
        Polygon::new(&turned.map(|(x, y)| (2.0 * (x / 2.0).round(), 2.0 * (y / 2.0).round()))).unwrap();
    let mut solver = Solver::new();
    solver.set_grid(2.0).unwrap();
    solver.set_direction(4.0, 3.0).unwrap();
    solver.set_tolerance(3.0).unwrap();
    let partition = solver.solve(&shape, Method::RectanglesMin).unwrap();
    assert_eq!((partition.count(), partition.mesh().unwrap().points().len()), (2, 7));
    let fault = solver.check(&shape, partition.pieces().flatten(), Method::RectanglesMin.shape(), true);
    assert_eq!(fault, Ok(None));
}

#[test]
fn crossings_go_onto_the_grid_and_their_area_is_accounted_for() {
    let polygons: Vec<_> = scribbles(1500, 9, 2.0).chain(scribbles(600, 200, 2.0)).collect();
    let [mut exact, mut on_grid] = [(); 2].map(|()| Solver::new());
    on_grid.set_grid(2.0).unwrap();
    for shapes in polygons.chunks(3) {
        let mut layer = Layer::new();
        for (shape, role) in shapes.iter().zip([Role::Material, Role::Material, Role::CutOut]) {
            layer.add_polygon(shape, role).unwrap();
        }
        let [exact, on_grid] = [&mut exact, &mut on_grid].map(|solver| {
            solver.set_repair(Some(Fill::Subtract));
            solver.solve_layer(&layer, Method::Fracture).unwrap()
        });
        assert_eq!(on_grid.failures(), []);
        if exact.polygon_count() > 0 {
            assert_on_grid(on_grid.mesh(), 2.0, exact.outlines().flatten().map(ring_area).sum());
        }
        assert!(on_grid.mesh().points().iter().all(|point| point.x % 2.0 == 0.0 && point.y % 2.0 == 0.0));
    }
}

#[test]
fn input_off_the_grid_and_a_size_under_its_step_are_refused() {
    let (mut solver, mut layer) = (Solver::new(), Layer::new());
    solver.set_grid(3.0).unwrap();
    let error = solver.solve(&polygon(FRAME), Method::Fracture).unwrap_err();
    assert!(
        matches!(error, Error::InputOffGrid { location, .. } if (location.ring, location.edge) == (1, 0))
    );
    layer.add_boxes(&[[(0, 0), (3, 3)], [(0, 0), (3, 4)]], Role::Material).unwrap();
    assert_eq!(solver.solve_layer(&layer, Method::Fracture).unwrap_err().location().unwrap().shape, Some(1));
    solver.set_max_size(2.0).unwrap();
    assert!(matches!(solver.solve(&polygon(FRAME), Method::Fracture), Err(Error::InvalidArgument(_))));
}
