use polycleave::{Error, Fill, Flaw, Method, Order, Point, Polygon, Shape, Solver};

use crate::{BOW_TIE, FRAME, polygon, real_polygons};

#[test]
fn indices_count_the_points_as_they_were_given() {
    // Clockwise, closed, and with a repeated point.
    let given = [(0, 0), (0, 4), (0, 4), (5, 0), (0, 0)];
    let partition = Solver::new().solve(&Polygon::new(&given).unwrap(), Method::Triangles).unwrap();
    let mesh = partition.mesh().unwrap();
    let mut indices = mesh.indices().to_vec();
    let first = indices.iter().position(|&index| index == 0).unwrap();
    indices.rotate_left(first);
    assert_eq!((mesh.points().len(), mesh.starts(), &indices[..]), (5, &[0, 3][..], &[0, 3, 1][..]));
}

#[test]
fn added_points_follow_the_input() {
    let mut solver = Solver::new();
    solver.set_repair(Some(Fill::NonZero));
    let partition = solver.solve(&polygon(BOW_TIE), Method::Triangles).unwrap();
    let (input, added) = partition.mesh().unwrap().points().split_at(4);
    assert!(partition.is_repaired() && polygon(BOW_TIE).rings().eq([input]));
    assert!(!added.is_empty() && added.iter().all(|&point| point == Point::new(2.0, 2.0)));
    assert!(!solver.solve(&polygon(FRAME), Method::Triangles).unwrap().is_repaired());
}

#[test]
fn a_partition_in_linear_space_has_the_same_pieces_in_its_mesh() {
    let mut solver = Solver::new();
    solver.set_fairing(0);
    for polygon in real_polygons("demo").polygons() {
        let partition = solver.solve(&polygon.unwrap(), Method::MonotoneMin).unwrap();
        let mesh = partition.mesh().unwrap();
        assert!((0..mesh.len()).map(|piece| mesh.corners(piece..piece + 1)).eq(partition.pieces()));
        assert!(partition.adjacency().unwrap().len() >= mesh.indices().len());
    }
}

#[test]
fn integers_are_never_rounded() {
    let read = |x: f64| {
        let triangle = Polygon::new(&[(0.0, 0.0), (x, 0.0), (0.0, 1.0)]).unwrap();
        let partition = Solver::new().solve(&triangle, Method::Triangles).unwrap();
        let (narrow, wide) = (partition.piece::<[i32; 2]>(0), partition.piece::<[i64; 2]>(0));
        for error in [narrow.as_ref().err(), wide.as_ref().err()].into_iter().flatten() {
            assert!(matches!(error, Error::OffGrid { point, .. } if point.x == x));
        }
        (narrow.is_ok(), wide.is_ok())
    };
    assert_eq!(read(0.5), (false, false));
    assert_eq!([read(2147483647.0), read(-2147483648.0)], [(true, true); 2]);
    assert_eq!([read(2147483648.0), read(-2147483649.0)], [(false, true); 2]);
    assert_eq!(read(2f64.powi(63)), (false, false));
}

#[test]
fn boxes_are_read_from_rectangles_only() {
    let mut solver = Solver::new();
    let rectangles = solver.solve(&polygon(FRAME), Method::RectanglesMin).unwrap();
    let boxes = rectangles.mesh().unwrap().boxes::<(i32, i32)>(0..4).unwrap();
    assert!(boxes.iter().all(|[low, high]| low.0 < high.0 && low.1 < high.1));
    assert_eq!(
        boxes.iter().map(|[low, high]| (high.0 - low.0) * (high.1 - low.1)).sum::<i32>(),
        9 * 6 - 3 * 2
    );

    let diamond = solver.solve(&polygon("POLYGON ((1 0, 2 1, 1 2, 0 1))"), Method::Convex).unwrap();
    for (partition, pieces) in [(&diamond, 0..1), (&rectangles, 0..5), (&rectangles, 0..usize::MAX)] {
        assert!(matches!(partition.mesh().unwrap().boxes::<Point>(pieces), Err(Error::InvalidArgument(_))));
    }
    assert!(matches!(rectangles.piece::<Point>(4), Err(Error::InvalidArgument(_))));
}

#[test]
fn the_contacts_without_a_neighbour_add_up_to_the_boundary() {
    let mut solver = Solver::new();
    solver.set_order(Order::Tour);
    for &method in Method::ALL {
        let partition = solver.solve(&polygon(FRAME), method).unwrap();
        let outer = partition.adjacency().unwrap().iter().filter(|contact| contact.neighbour.is_none());
        let length: f64 = outer.map(|c| (c.to.x - c.from.x).abs() + (c.to.y - c.from.y).abs()).sum();
        // Rectangles of a cover may share a stretch of the boundary.
        assert!(
            length == 40.0 || (method.shape() == Shape::RectangleCover && length > 40.0),
            "{method}: {length}"
        );
    }
}

#[test]
fn a_rounded_point_may_be_a_vertex_of_a_hole_that_cancels() {
    let landing = Point::new(2.0, 4.0 / 3.0);
    let wedge = polygon(&format!("POLYGON ((0 0, 6 0, 0 2), (2 {}, 2 1, 2 0.5))", landing.y));
    let [origin, foot, tip, top] =
        [(0.0, 0.0), (2.0, 0.0), (6.0, 0.0), (0.0, 2.0)].map(|(x, y)| Point::new(x, y));
    let pieces = [vec![origin, foot, landing, top], vec![foot, tip, landing]];
    let mut solver = Solver::new();
    for shape in [Shape::Convex, Shape::Monotone, Shape::Trapezoid] {
        assert_eq!(solver.check(&wedge, &pieces, shape, true), Ok(None), "{shape:?}");
        assert!(solver.check(&wedge, &pieces, shape, false).unwrap().is_some(), "{shape:?}");
    }
}

#[test]
fn the_checker_judges_along_the_direction_of_its_solver() {
    let notched = polygon("POLYGON ((0 0, 4 0, 4 4, 2 1, 0 4))");
    let mut solver = Solver::new();
    assert_eq!(solver.check(&notched, notched.rings(), Shape::Monotone, false), Ok(None));
    solver.set_direction(0.0, 1.0).unwrap();
    let fault = solver.check(&notched, notched.rings(), Shape::Monotone, false).unwrap().unwrap();
    assert_eq!((fault.flaw, fault.piece), (Flaw::WrongShape, Some(0)));
}
