//! The angle, the tolerance and straight vertices.

use polycleave::{Error, Flaw, Method, Partition, Point, Polygon, Shape, Solver, StraightVertices};

use crate::{polygon, real_polygons, solve_all};

fn turned(Point { x, y }: Point, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Point::new(x * cos - y * sin + 0.3, x * sin + y * cos - 0.7)
}

fn turned_polygon(rings: &[&[(f64, f64)]], degrees: f64) -> Polygon {
    let ring =
        |ring: &[(f64, f64)]| ring.iter().map(|&point| turned(point.into(), degrees)).collect::<Vec<_>>();
    let mut polygon = Polygon::new(&ring(rings[0])).unwrap();
    rings[1..].iter().for_each(|hole| polygon.add_hole(&ring(hole)).unwrap());
    polygon
}

fn solver_with(degrees: f64, tolerance: f64) -> Solver {
    let mut solver = Solver::new();
    solver.set_angle(degrees).unwrap();
    solver.set_tolerance(tolerance).unwrap();
    solver
}

fn pieces(partition: &Partition) -> Vec<Vec<Point>> {
    partition.pieces().collect::<Result<_, _>>().unwrap()
}

#[track_caller]
fn checked(solver: &mut Solver, polygon: &Polygon, method: Method) -> Partition {
    let partition = solver.solve(polygon, method).unwrap();
    assert_eq!(
        solver.check(polygon, pieces(&partition), method.shape(), method.adds_points()),
        Ok(None),
        "{method}"
    );
    partition
}

#[test]
fn axes_and_diagonals_are_exact_however_they_are_set() {
    let (mut solver, triangle) = (Solver::new(), polygon("POLYGON ((0 0, 1 0, 0 1))"));
    let reported = |solver: &mut Solver| solver.solve(&triangle, Method::Monotone).unwrap().direction();
    let compass = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
    for eighths in -8..=8i32 {
        let (x, y) = compass[eighths.rem_euclid(8) as usize];
        let (x, y, degrees) = (f64::from(x), f64::from(y), f64::from(45 * eighths));
        solver.set_angle(degrees + 360e9).unwrap();
        assert_eq!(reported(&mut solver), Point::new(x, y));
        solver.set_direction(degrees.to_radians().cos(), degrees.to_radians().sin()).unwrap();
        let direction = reported(&mut solver);
        assert!(direction.x * y == direction.y * x && direction.x * x + direction.y * y > 0.0, "{degrees}");
    }
    for (x, y) in [(1.0, 2e-15), (1.0, 1.0 + 4e-15), (0.0, 5.0), (3.0, 4.0)] {
        solver.set_direction(x, y).unwrap();
        assert_eq!(reported(&mut solver), Point::new(x, y));
    }
    solver.set_angle(120.0).unwrap();
    assert_eq!(reported(&mut solver), Point::new(-0.49999999999999994, 0.8660254037844387));
}

#[test]
fn a_direction_that_the_search_finds_next_to_an_axis_passes_the_checker() {
    // Only along its slanted sides is this monotone.
    let tee = polygon("POLYGON ((0 0, 9 0, 8 9e15, 20 9e15, 19 18e15, 7 18e15, 6 27e15, -3 27e15))");
    let mut solver = Solver::new();
    solver.set_direction(9e15, 1.0).unwrap();
    let own = [tee.rings().next().unwrap()];
    assert_eq!(solver.check(&tee, own, Shape::Monotone, false).unwrap(), None);
    solver.set_angle(0.0).unwrap();
    assert_eq!(solver.check(&tee, own, Shape::Monotone, false).unwrap().unwrap().flaw, Flaw::WrongShape);
}

#[test]
fn turned_cells_get_the_counts_of_unturned_ones() {
    let cells = real_polygons("ic-cells");
    let points: Vec<_> = cells.points().iter().map(|&point| turned(point, 30.0)).collect();
    for method in [Method::MonotoneMin, Method::RectanglesMin, Method::Trapezoids, Method::ConvexMin] {
        let (mut plain, mut solver) = (Solver::new(), solver_with(30.0, 1e-6));
        [&mut plain, &mut solver].into_iter().for_each(|solver| solver.set_work_limit(200_000));
        let expected = solve_all(&mut plain, &cells, method).unwrap();
        let found = solver.solve_batch(&points, cells.ring_starts(), cells.polygon_starts(), method).unwrap();
        for (index, (found, expected)) in found.iter().zip(expected.iter()).enumerate() {
            let (found, expected) = (found.unwrap(), expected.unwrap());
            let is_unproved = method == Method::ConvexMin && expected.lower_bound < expected.pieces.len();
            assert!(is_unproved || found.pieces.len() == expected.pieces.len(), "{method} {index}");
        }
    }
}

const TEE: &[(f64, f64)] =
    &[(0., 0.), (0.6, 0.), (0.6, 0.2), (0.4, 0.2), (0.4, 0.5), (0.1, 0.5), (0.1, 0.3), (0., 0.3)];

#[test]
fn turned_rectangles_have_the_callers_vertices_and_know_their_neighbours() {
    let (plan, mut solver) = (turned_polygon(&[TEE], 17.0), solver_with(17.0, 1e-9));
    for method in [Method::RectanglesMin, Method::RectanglesCover, Method::Trapezoids] {
        let (partition, plain) = (
            checked(&mut solver, &plan, method),
            Solver::new().solve(&Polygon::new(TEE).unwrap(), method).unwrap(),
        );
        let links = |it: &Partition| {
            it.adjacency().unwrap().iter().map(|c| (c.piece, c.edge, c.neighbour)).collect::<Vec<_>>()
        };
        assert_eq!(links(&partition), links(&plain), "{method}");
        let corners = pieces(&partition).concat();
        assert!(
            partition
                .adjacency()
                .unwrap()
                .iter()
                .all(|c| corners.contains(&c.to) || method == Method::RectanglesCover)
        );
        assert!(plan.rings().flatten().filter(|vertex| corners.contains(vertex)).count() >= 6);

        let fault = solver.check(&plan, &pieces(&partition)[1..], method.shape(), true).unwrap();
        assert_eq!(fault.unwrap().flaw, Flaw::Gap);
    }
    let rectangles = pieces(&solver.solve(&plan, Method::RectanglesMin).unwrap());
    for mut other in [solver_with(17.0, 0.0), solver_with(17.001, 1e-9)] {
        assert_eq!(
            other.check(&plan, &rectangles, Shape::Rectangle, true).unwrap().unwrap().flaw,
            Flaw::WrongShape
        );
    }
}

#[test]
fn a_slanted_edge_is_named_in_the_callers_coordinates() {
    let bevelled = [(0.0, 0.0), (4.0, 0.0), (4.0, 2.0), (3.0, 3.0), (0.0, 3.0)];
    let error = solver_with(30.0, 1e-6)
        .solve(&turned_polygon(&[&bevelled], 30.0), Method::RectanglesMin)
        .unwrap_err();
    let Error::NotRectilinear { location, .. } = error else { panic!("{error}") };
    assert_eq!((location.edge, location.point), (2, turned(bevelled[2].into(), 30.0)));
}

#[test]
fn only_the_place_where_rings_would_touch_is_solved_exactly() {
    // The sides of the plus sign are off by 1e-5, and its hole is 1e-4 from an edge.
    let plus = [
        (2., 0.),
        (4., 0.),
        (4., 2.),
        (6., 2.),
        (6., 4.),
        (4.00001, 4.),
        (4., 6.),
        (2.00001, 6.),
        (2., 4.),
        (0., 4.),
        (0., 2.),
        (2.00001, 2.),
    ];
    let hole = [(0.0001, 2.5), (1.0, 2.5), (1.0, 3.5), (0.0001, 3.5)];
    for degrees in [0.0, 30.0] {
        let (plan, mut solver) = (turned_polygon(&[&plus, &hole], degrees), solver_with(degrees, 1e-3));
        assert_eq!(checked(&mut solver, &plan, Method::RectanglesMin).count(), 6);
        for fairing in [2, 0] {
            solver.set_fairing(fairing);
            assert_eq!(checked(&mut solver, &plan, Method::MonotoneMin).count(), 2);
        }
    }
}

/// Each edge in `parts` equal parts.
fn divided(ring: &[(f64, f64)], parts: u32) -> Vec<(f64, f64)> {
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let between = |(a, b): (&(f64, f64), &(f64, f64)), share: f64| {
        (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
    };
    edges
        .flat_map(|edge| (0..parts).map(move |part| between(edge, f64::from(part) / f64::from(parts))))
        .collect()
}

#[test]
fn dropped_vertices_do_not_count_towards_the_limit() {
    let ell = divided(&[(0.0, 0.0), (32.0, 0.0), (32.0, 16.0), (16.0, 16.0), (16.0, 32.0), (0.0, 32.0)], 16);
    // Exactly straight, and then straight within a tolerance and slanted in its frame.
    for (shape, tolerance) in [(Polygon::new(&ell).unwrap(), 0.0), (turned_polygon(&[&ell], 20.0), 1e-9)] {
        let mut solver = solver_with(0.0, tolerance);
        solver.set_straight_vertices(StraightVertices::Drop);
        solver.set_max_vertices(8).unwrap();
        for &method in Method::ALL {
            if tolerance == 0.0 || !matches!(method.shape(), Shape::Rectangle | Shape::RectangleCover) {
                let most = if matches!(method.shape(), Shape::Monotone | Shape::Convex) { 3 } else { 6 };
                assert!(checked(&mut solver, &shape, method).count() <= most, "{method}");
            }
        }
        assert_eq!(checked(&mut solver, &shape, Method::ConvexMin).count(), 2);
        solver.set_straight_vertices(StraightVertices::Keep);
        let corners = pieces(&checked(&mut solver, &shape, Method::ConvexMin)).concat();
        assert!(shape.rings().flatten().all(|vertex| corners.contains(vertex)));
    }
}

#[test]
fn a_cut_may_still_end_at_a_straight_vertex() {
    // No corner lies between the lines of the notch's two edges.
    let notched =
        [(0.0, 0.0), (5.0, 0.0), (10.0, 0.0), (10.0, 9.0), (6.0, 9.0), (5.0, 3.0), (4.0, 9.0), (0.0, 9.0)];
    for (shape, tolerance) in
        [(Polygon::new(&notched).unwrap(), 0.0), (turned_polygon(&[&notched], 20.0), 1e-9)]
    {
        let mut solver = solver_with(0.0, tolerance);
        solver.set_straight_vertices(StraightVertices::Drop);
        let partition = checked(&mut solver, &shape, Method::ConvexMin);
        assert_eq!((partition.count(), partition.lower_bound()), (2, 2));
    }
}
