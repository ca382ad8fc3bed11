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

/// The area of a ring within a convex piece.
fn area_within(ring: &[Point], piece: &[Point]) -> f64 {
    let edges = |ring: &[Point]| {
        (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]]).collect::<Vec<_>>()
    };
    let clipped = edges(piece).into_iter().fold(ring.to_vec(), |ring, [a, b]| {
        let depth = |p: Point| (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
        let parts = edges(&ring).into_iter().flat_map(|[p, q]| {
            let share = depth(p) / (depth(p) - depth(q));
            let crossing = Point::new(p.x + share * (q.x - p.x), p.y + share * (q.y - p.y));
            [(depth(p) >= 0.0).then_some(p), (depth(p) * depth(q) < 0.0).then_some(crossing)]
        });
        parts.flatten().collect()
    });
    if clipped.is_empty() { 0.0 } else { ring_area(&clipped) }
}

#[test]
fn figures_on_a_grid_pass_slight_bends_and_account_for_them() {
    let (mut solver, mut counts, mut shrinkage) = (Solver::new(), [0; 2], 0.0);
    solver.set_grid(2.0).unwrap();
    for round in 0..120 {
        let ring: Vec<_> = (0..150)
            .map(|index| {
                let angle = f64::from(index) * std::f64::consts::TAU / 150.0;
                let radius = f64::from(150 + 3 * round) + 20.0 * (f64::from(round % 5) * angle + 1.0).sin();
                Point::new(2.0 * (radius * angle.cos()).round(), 2.0 * (radius * angle.sin()).round())
            })
            .collect();
        let polygon = Polygon::new(&ring).unwrap();
        solver.set_max_size(0.0).unwrap();
        let plain = [(1.0, 0.0), (0.0, 1.0)].map(|(dx, dy)| {
            solver.set_direction(dx, dy).unwrap();
            solver.solve(&polygon, Method::Trapezoids).unwrap().count()
        });
        let size = [0.0, 120.0, 0.0, 14.0][round as usize % 4];
        solver.set_max_size(size).unwrap();
        solver.set_sliver_width(f64::from(round % 3) * 6.0).unwrap();
        let figures = solver.solve(&polygon, Method::Fracture).unwrap();
        assert_eq!(
            solver.check(&polygon, figures.pieces().flatten(), Method::Fracture.shape(), true),
            Ok(None)
        );
        let (mesh, pieces) = (figures.mesh().unwrap(), figures.pieces().flatten().collect::<Vec<_>>());
        assert_on_grid(mesh, 2.0, ring_area(&ring));
        if size == 0.0 {
            assert!(figures.count() <= plain[0].min(plain[1]));
            counts = [counts[0] + figures.count(), counts[1] + plain[0].min(plain[1])];
        }

        let is_on_side = |p: Point, piece: &Vec<Point>| {
            piece.iter().zip(piece.iter().cycle().skip(1)).any(|(a, b)| {
                (b.x - a.x) * (p.y - a.y) == (b.y - a.y) * (p.x - a.x)
                    && (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) <= 0.0
            })
        };
        let corners = (0..ring.len()).map(|at| [0, 1, 2].map(|step| ring[(at + step) % ring.len()]));
        for [_, vertex, _] in corners.filter(|corner| ring_area(corner) != 0.0) {
            let is_listed = mesh.moved_points().iter().any(|[from, _]| *from == vertex);
            assert!(
                is_listed || pieces.iter().any(|piece| is_on_side(vertex, piece)),
                "{vertex:?} in {round}"
            );
        }
        let lost = ring_area(&ring) - pieces.iter().map(|piece| area_within(&ring, piece)).sum::<f64>();
        assert!(
            (mesh.area_lost() - lost).abs() <= 0.05 * lost + 1.0,
            "{} for {lost} in {round}",
            mesh.area_lost()
        );
        let length: f64 =
            ring.windows(2).map(|edge| (edge[1].x - edge[0].x).hypot(edge[1].y - edge[0].y)).sum();
        shrinkage += (mesh.area_lost() - mesh.area_gained()) / length / 2.0 / 120.0;
    }
    assert!(5 * counts[0] < 4 * counts[1], "{counts:?}");
    assert!(shrinkage.abs() < 0.1, "{shrinkage} steps");
}

#[test]
fn what_slight_bends_save_goes_to_slice_a_grating_across() {
    let arc = |shift: f64, pitch: i32| {
        (-60..=60).map(move |step| {
            Point::new((shift + f64::from(step * step) / 9.1).round(), f64::from(pitch * step))
        })
    };
    let tooth = Polygon::new(&arc(200.0, 97).chain(arc(0.0, 104).rev()).collect::<Vec<_>>()).unwrap();
    let mut solver = Solver::new();
    solver.set_grid(1.0).unwrap();
    let [plain, traded] = [0.0, 20.0].map(|width| {
        solver.set_sliver_width(width).unwrap();
        let figures = solver.solve(&tooth, Method::Fracture).unwrap();
        let is_thin = |piece: &Vec<Point>| {
            piece.iter().all(|a| piece.iter().all(|b| a.x - b.x < 20.0))
                || piece.iter().all(|a| piece.iter().all(|b| a.y - b.y < 20.0))
        };
        figures.pieces().flatten().filter(is_thin).count()
    });
    assert!(3 * traded < plain, "{traded} and {plain}");
}

#[test]
fn teeth_one_step_high_stay_in_the_figures() {
    let grating =
        polygon("POLYGON ((0 0, 90 0, 90 50, 80 50, 80 51, 70 51, 70 50, 40 50, 40 51, 20 52, 20 50, 0 50))");
    let mut solver = Solver::new();
    solver.set_grid(1.0).unwrap();
    let figures = solver.solve(&grating, Method::Fracture).unwrap();
    assert_eq!((figures.count(), figures.mesh().unwrap().moved_points()), (3, &[][..]));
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

/// Whether a triangle or a figure, in either orientation, holds the point or has it on its outline.
fn holds(corners: &[Point], at: Point) -> bool {
    let sides = || edges(corners).map(|[a, b]| (b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x));
    sides().all(|side| side >= 0.0) || sides().all(|side| side <= 0.0)
}

fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

/// Whether the edge passes within 1 of the point along both axes.
fn is_within_a_step([a, b]: [Point; 2], at: Point) -> bool {
    let spans = |a: f64, b: f64, at: f64| a.min(b) - 1.0 <= at && at <= a.max(b) + 1.0;
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    spans(a.x, b.x, at.x)
        && spans(a.y, b.y, at.y)
        && (dx * (at.y - a.y) - dy * (at.x - a.x)).abs() <= dx.abs() + dy.abs()
}

#[test]
fn a_crossing_and_a_cut_together_move_a_drawn_edge_by_a_step_at_most() {
    let rings = scribbles(9000, 150, 1.0).map(|shape| shape.rings().next().unwrap()[..3].to_vec());
    let triangles: Vec<_> = rings.filter(|ring| ring_area(ring) != 0.0).collect();
    let mut solver = Solver::new();
    solver.set_grid(1.0).unwrap();
    for (drawn, round) in triangles.chunks_exact(4).zip(0..) {
        let mut layer = Layer::new();
        for (ring, role) in drawn.iter().zip([Role::CutOut, Role::Material, Role::Material, Role::Material]) {
            layer.add_polygon(&Polygon::new(ring).unwrap(), role).unwrap();
        }
        let method = [Method::Trapezoids, Method::Fracture][round % 2];
        solver.set_angle([0.0, 45.0, 90.0][round % 3]).unwrap();
        solver.set_max_size(if round % 4 == 1 { 40.0 } else { 0.0 }).unwrap();
        let batch = solver.solve_layer(&layer, method).unwrap();
        assert_eq!(batch.failures(), []);
        let mesh = batch.mesh();
        let pieces: Vec<_> =
            (0..mesh.len()).map(|piece| mesh.corners::<Point>(piece..piece + 1).unwrap()).collect();
        // A side strays furthest at a corner, so the pieces and the drawing are compared right round each.
        let offsets = [(1.0, 0.3), (-0.3, 1.0), (-1.0, -0.3), (0.3, -1.0)];
        for corner in pieces.iter().flatten() {
            for at in offsets.map(|(x, y)| Point::new(corner.x + x / 64.0, corner.y + y / 64.0)) {
                if !drawn.iter().flat_map(|ring| edges(ring)).any(|edge| is_within_a_step(edge, at)) {
                    let is_drawn = !holds(&drawn[0], at) && drawn[1..].iter().any(|ring| holds(ring, at));
                    let is_covered = pieces.iter().any(|piece| holds(piece, at));
                    assert_eq!(is_covered, is_drawn, "{method}, round {round}, at {at}: {drawn:?}");
                }
            }
        }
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
