//! Uses all that the crate exported in release 1.0.0. Never edit this file: see README.md.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::mpsc;

use polycleave::{
    Batch, Contact, Coordinates, Defect, Error, Fault, Fill, Flaw, Location, Mesh, Method, Order, Partition,
    Picture, Point, Polygon, Shape, Solution, Solver, Wkt, limits,
};

type Outcome = Result<(), Error>;

const SQUARE: &str = "0 0, 4 0, 4 4, 0 4";
const U: &str = "0 0, 6 0, 6 4, 4 4, 4 2, 2 2, 2 4, 0 4";
/// Only one partition of it has two rectangles.
const TEE: &str = "0 0, 4 0, 4 1, 3 1, 3 2, 1 2, 1 1, 0 1";
const BOW_TIE: &str = "0 0, 4 4, 4 0, 0 4";
/// A square that covers a triangle of area 1.5 twice.
const TWICE: &str = "0 0, 4 0, 4 4, 0 4, 0 0, 2 1, 1 2";

fn polygon(shell: &str) -> Polygon {
    format!("POLYGON (({shell}))").parse().unwrap()
}

fn pieces(partition: &Partition) -> Vec<Vec<Point>> {
    partition.pieces().map(Result::unwrap).collect()
}

fn has_area(partition: &Partition, area: f64) -> bool {
    let twice = |ring: &Vec<Point>| -> f64 {
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.x * b.y - b.x * a.y).sum()
    };
    (pieces(partition).iter().map(twice).sum::<f64>() / 2.0 - area).abs() < 1e-9
}

#[test]
fn traits() {
    fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
    fn value<T: Clone + PartialEq + Debug + Send + Sync + Unpin + 'static>() {}
    fn plain<T: Copy + PartialEq + Debug + Send + Sync + Unpin + 'static>() {}
    fn choice<T: Copy + Eq + Debug + Send + Sync + Unpin + 'static>() {}
    fn key<T: Copy + Eq + Hash + Debug + Send + Sync + Unpin + 'static>() {}
    fn error<T: std::error::Error>() {}
    fn shown<T: Display>() {}
    fn worker<T: Default + Debug + Send + 'static>() {}
    fn cloned<T: Clone>() {}

    let _ = [shared::<Partition>, shared::<Picture>, cloned::<Picture>, worker::<Solver>];
    let _ =
        [value::<Polygon>, value::<Mesh>, value::<Batch>, value::<Solution>, value::<Wkt>, value::<Error>];
    let _ = [plain::<Point>, plain::<Location>, plain::<Contact>, plain::<Fault>];
    let _ = [choice::<Order>, choice::<Fill>, choice::<Defect>, key::<Method>, key::<Shape>, key::<Flaw>];
    let _ = [error::<Error>, error::<Defect>, error::<Fault>, error::<Flaw>, shown::<Location>];
}

#[test]
fn values() {
    const POINT: Point = Point::new(1.0, 2.5);
    let Point { x, y } = POINT;
    assert_eq!([Point::from([x, y]), Point::from((x, y))], [Point { x: 1.0, y: 2.5 }; 2]);
    assert!(Point::default() < POINT && POINT < Point::new(1.0, 3.0));
    assert_eq!((POINT.to_string().as_str(), size_of::<Point>()), ("(1, 2.5)", 16));
    assert_eq!((Method::default(), Order::default()), (Method::MonotoneMin, Order::AsFound));
    assert_eq!(Location::default().point, Point::new(0.0, 0.0));

    let released: [(usize, usize); 6] = [
        (limits::POLYGON_POINTS, 1 << 27),
        (limits::POLYGON_RINGS, 1 << 25),
        (limits::BATCH_ITEMS, 1 << 31),
        (limits::MESH_ITEMS, u32::MAX as usize),
        (limits::THREADS, 1024),
        (limits::WKT_NESTING, 32),
    ];
    assert!(released.iter().all(|(now, then)| now >= then));

    let shapes = [
        Shape::Triangle,
        Shape::Delaunay,
        Shape::Trapezoid,
        Shape::Monotone,
        Shape::Rectangle,
        Shape::Convex,
        Shape::RectangleCover,
    ];
    let all: &'static [Shape] = Shape::ALL;
    assert!(all.starts_with(&shapes));
    assert_eq!(shapes.map(|shape| shape as u32), [1, 2, 3, 4, 5, 6, 7]);
}

#[test]
fn methods() -> Outcome {
    // The count is that of the U, where the method promises one.
    let rows = [
        (Method::Triangles, "triangles", Shape::Triangle, Some(6)),
        (Method::Delaunay, "delaunay", Shape::Delaunay, Some(6)),
        (Method::Trapezoids, "trapezoids", Shape::Trapezoid, Some(3)),
        (Method::Monotone, "monotone", Shape::Monotone, None),
        (Method::MonotoneMin, "monotone-min", Shape::Monotone, Some(1)),
        (Method::MonotoneMinAnyDirection, "monotone-min-any-direction", Shape::Monotone, Some(1)),
        (Method::RectanglesMin, "rectangles-min", Shape::Rectangle, Some(3)),
        (Method::Convex, "convex", Shape::Convex, None),
        (Method::ConvexSweep, "convex-sweep", Shape::Convex, None),
        (Method::ConvexMin, "convex-min", Shape::Convex, Some(3)),
        (Method::ConvexSteiner, "convex-steiner", Shape::Convex, None),
        (Method::ConvexMinSteiner, "convex-min-steiner", Shape::Convex, Some(3)),
        (Method::RectanglesCover, "rectangles-cover", Shape::RectangleCover, None),
    ];
    let all: &'static [Method] = Method::ALL;
    for (index, (method, name, shape, count)) in rows.into_iter().enumerate() {
        assert_eq!((all[index], method as usize, method.shape()), (method, index + 1, shape));
        let own_name: &'static str = method.name();
        assert_eq!((own_name, method.to_string().as_str(), name.parse()), (name, name, Ok(method)));

        let mut solver = Solver::new();
        let partition = solver.solve(&polygon(U), method)?;
        assert!(count.is_none_or(|count| partition.count() == count), "{method}");
        assert!((1..=partition.count()).contains(&partition.lower_bound()) && !partition.is_repaired());
        solver.set_direction(partition.direction().x, partition.direction().y)?;
        assert_eq!(solver.check(&polygon(U), pieces(&partition), shape, true)?, None, "{method}");
    }
    assert!(matches!("no-such-method".parse::<Method>(), Err(Error::InvalidArgument(_))));
    Ok(())
}

#[test]
fn coordinates() -> Outcome {
    fn frame<C: Coordinates + PartialEq>(point: fn(i32, i32) -> C) -> Outcome {
        let points =
            [(0, 0), (9, 0), (9, 6), (0, 6), (3, 2), (6, 2), (6, 4), (3, 4)].map(|(x, y)| point(x, y));
        let mut frame = Polygon::new(&points[..4])?;
        frame.add_hole(&points[4..])?;
        assert_eq!((frame.rings().len(), frame.rings().last().unwrap()[0]), (2, Point::new(3.0, 2.0)));

        let partition = Solver::new().solve(&frame, Method::Triangles)?;
        assert!(partition.count() == 8 && has_area(&partition, 48.0));
        assert!(partition.piece::<C>(0)?.iter().all(|corner| points.contains(corner)));
        let batch = Solver::new().solve_batch::<C>(&points, &[0, 4, 8], &[0, 2], Method::RectanglesMin)?;
        assert_eq!(batch.mesh().corners::<C>(0..4)?.len(), 16);
        Ok(())
    }
    frame(|x, y| Point::new(x.into(), y.into()))?;
    frame(|x, y| (x, y))?;
    frame(|x, y| [x, y])?;
    frame(|x, y| (i64::from(x), i64::from(y)))?;
    frame(|x, y| [x, y].map(i64::from))?;
    frame(|x, y| (f64::from(x), f64::from(y)))?;
    frame(|x, y| [x, y].map(f64::from))
}

#[test]
fn read_out() -> Outcome {
    let tee = polygon(TEE);
    let partition = Solver::default().solve(&tee, Method::RectanglesMin)?;
    assert_eq!((partition.count(), partition.lower_bound(), partition.pieces().len()), (2, 2, 2));

    let mesh: &Mesh = partition.mesh()?;
    assert_eq!((mesh.len(), mesh.is_empty(), mesh.starts()), (2, false, &[0u32, 4, 8][..]));
    assert!(mesh.points().starts_with(tee.rings().next().unwrap()));
    let each = mesh.pieces();
    assert_eq!((each.len(), each.clone().last()), (2, Some(&mesh.indices()[4..])));
    let corners: Vec<Point> = each.flatten().map(|&index: &u32| mesh.points()[index as usize]).collect();
    assert_eq!((&corners, &corners), (&mesh.corners(0..2)?, &pieces(&partition).concat()));

    let mut boxes = mesh.boxes::<(i32, i32)>(0..2)?;
    let stem = usize::from(boxes[1][0] == (1, 1));
    boxes.sort();
    assert_eq!(boxes, [[(0, 0), (4, 1)], [(1, 1), (3, 2)]]);

    let contacts: &[Contact] = partition.adjacency()?;
    let &Contact { piece, edge, from, to, .. } =
        contacts.iter().find(|contact| contact.neighbour == Some(1 - stem)).unwrap();
    assert_eq!((contacts.len(), piece, from, to), (10, stem, Point::new(1.0, 1.0), Point::new(3.0, 1.0)));
    assert_eq!(partition.piece::<Point>(piece)?[edge], from);
    Ok(())
}

#[test]
fn options() -> Outcome {
    let mut solver = Solver::new();
    solver.set_direction(0.0, 1.0)?;
    for (passes, order) in [(0, Order::AsFound), (2, Order::Tour)] {
        // These setters return nothing, so a program may use them where `()` is expected.
        let (): () = solver.set_fairing(passes);
        let (): () = solver.set_order(order);
        let partition = solver.solve(&polygon(U), Method::MonotoneMin)?;
        assert_eq!((partition.count(), partition.direction()), (2, Point::new(0.0, 1.0)));
    }

    // One of this polygon's two minimum partitions has a rectangle of width 1.
    solver.set_sliver_width(2.0)?;
    let step = solver.solve(&polygon("0 0, 10 0, 10 5, 9 5, 9 10, 0 10"), Method::RectanglesMin)?;
    assert!(step.mesh()?.boxes::<Point>(0..2)?.iter().all(|[low, high]| high.x - low.x >= 2.0));

    for (fill, area) in [(Fill::NonZero, 16.0), (Fill::EvenOdd, 14.5)] {
        let (): () = solver.set_repair(Some(fill));
        let partition = solver.solve(&polygon(TWICE), Method::Triangles)?;
        assert!(partition.is_repaired() && has_area(&partition, area));
    }
    solver.set_repair(None);
    assert!(solver.solve(&polygon(TWICE), Method::Triangles).is_err());

    let (): () = solver.set_work_limit(0u64);
    assert!(has_area(&solver.solve(&polygon(U), Method::ConvexMin)?, 20.0));
    solver.set_max_vertices(3)?;
    assert_eq!(solver.solve(&polygon(SQUARE), Method::ConvexMin)?.count(), 2);
    Ok(())
}

#[test]
fn progress() -> Outcome {
    let (mut solver, (sender, reports)) = (Solver::new(), mpsc::channel());
    solver.set_progress(move |done: usize, total: usize| {
        sender.send((done, total)).unwrap();
        ControlFlow::Continue(())
    });
    solver.solve(&polygon(U), Method::Convex)?;
    assert_eq!(reports.try_iter().last(), Some((8, 8)));
    solver.set_progress(|_, _| ControlFlow::Break(()));
    assert_eq!(solver.solve(&polygon(U), Method::Convex).err(), Some(Error::Cancelled));
    solver.clear_progress();
    solver.solve(&polygon(U), Method::Convex).map(drop)
}

#[test]
fn batches_and_text() -> Outcome {
    let text = format!("POLYGON (({U}))\n\nMULTIPOLYGON ((({BOW_TIE})), (({SQUARE})))");
    let input = Wkt::read(&text)?;
    assert_eq!(input, Wkt::read(text.as_bytes())?);
    assert_eq!((input.polygon_count(), input.points().len(), input.lines()), (3, 16, &[1, 3, 3][..]));
    assert_eq!((input.ring_starts(), input.polygon_starts()), (&[0, 8, 12, 16][..], &[0, 1, 2, 3][..]));
    assert_eq!((input.polygons().len(), input.polygons().next()), (3, Some(Ok(polygon(U)))));

    let mut solver = Solver::new();
    solver.set_threads(2)?;
    let batch: Batch =
        solver.solve_batch(input.points(), input.ring_starts(), input.polygon_starts(), Method::ConvexMin)?;
    assert_eq!((batch.polygon_count(), batch.iter().len(), batch.mesh().len()), (3, 3, 4));
    let [(1, error)] = batch.failures() else { panic!("{batch:?}") };
    assert_eq!((batch.get(1), batch.get(3)), (Some(Err(error)), None));
    let Solution { pieces, lower_bound, direction, is_repaired, .. } = batch.iter().last().unwrap().unwrap();
    assert_eq!((&pieces, lower_bound, direction, is_repaired), (&(3..4), 1, Point::new(1.0, 0.0), false));

    let written = batch.mesh().to_wkt(0..3)?;
    assert!(
        written.starts_with("GEOMETRYCOLLECTION (POLYGON ((") && Wkt::read(written)?.polygon_count() == 3
    );
    let mut picture = Picture::new(2);
    picture.add(batch.mesh(), pieces, "a square")?;
    let svg: String = picture.to_svg()?;
    assert!(svg.starts_with("<svg") && svg.contains("a square"));
    Ok(())
}

#[test]
fn guards() -> Outcome {
    let guards: Vec<Point> = Solver::new().place_guards(&polygon(SQUARE))?;
    assert!(guards.len() == 1 && polygon(SQUARE).rings().all(|ring| ring.contains(&guards[0])));
    Ok(())
}

#[test]
fn flaws() -> Outcome {
    let (straight, kite) = ("0 0, 2 0, 4 0, 0 4", "0 0, 4 -1, 8 0, 4 1");
    let thirds = "0 0, 4 0, 4 4; 0 0, 2 2, 0 4; 2 2, 4 4, 0 4";
    let cases = [
        (Flaw::InvalidPolygon, BOW_TIE, Shape::Convex, false, SQUARE),
        (Flaw::OutOfRange, SQUARE, Shape::Convex, true, "0 0, 4 0, 1e300 4"),
        (Flaw::NotSimple, SQUARE, Shape::Monotone, false, BOW_TIE),
        (Flaw::WrongShape, U, Shape::Convex, false, U),
        (Flaw::AddedPoint, SQUARE, Shape::Convex, false, thirds),
        (Flaw::Gap, SQUARE, Shape::Convex, false, "0 0, 4 0, 4 4"),
        (Flaw::Overlap, SQUARE, Shape::Convex, false, "0 0, 4 0, 4 4, 0 4; 0 0, 4 0, 4 4"),
        (Flaw::Outside, straight, Shape::Convex, true, SQUARE),
        (Flaw::MissingVertex, straight, Shape::Triangle, false, "0 0, 4 0, 0 4"),
        (Flaw::TJunction, SQUARE, Shape::Triangle, true, thirds),
        (Flaw::NotDelaunay, kite, Shape::Delaunay, false, "0 0, 4 -1, 8 0; 0 0, 8 0, 4 1"),
    ];
    for (number, (expected, shell, shape, may_add_points, rings)) in (1..).zip(cases) {
        let rings = rings.split(';').map(|ring| polygon(ring).rings().next().unwrap().to_vec());
        let Fault { flaw, piece, other_piece, point, .. } =
            Solver::new().check(&polygon(shell), rings, shape, may_add_points)?.unwrap();
        assert_eq!((flaw, flaw as u32), (expected, number));
        match flaw {
            Flaw::WrongShape => assert_eq!((piece, other_piece), (Some(0), None)),
            Flaw::Overlap => assert_eq!(piece.unwrap() + other_piece.unwrap(), 1),
            Flaw::MissingVertex => assert_eq!(point, Point::new(2.0, 0.0)),
            _ => {}
        }
    }
    Ok(())
}

#[test]
fn defects() -> Outcome {
    let defect_of = |polygon: Polygon| match Solver::new().solve(&polygon, Method::Convex) {
        Err(error @ Error::InvalidPolygon { defect, location, .. }) => {
            assert_eq!(error.location().map(|at| (at.ring, at.edge)), Some((location.ring, location.edge)));
            (defect, location)
        }
        other => panic!("{other:?}"),
    };
    let mut stray_hole = polygon(SQUARE);
    stray_hole.add_hole(&[(5, 5), (6, 5), (5, 6)])?;
    for (polygon, expected) in [
        (Polygon::new(&[(0.0, 0.0), (1.0, 0.0), (0.0, f64::NAN)])?, Defect::NotFinite),
        (polygon("0 0, 1 0, 0 1e300"), Defect::OutOfRange),
        (Polygon::new(&[(0, 0), (1, 0), (0, i64::MAX)])?, Defect::IntegerTooLarge),
        (polygon("0 0, 1 1, 2 2"), Defect::NoArea),
        (stray_hole, Defect::NegativeWinding),
        (polygon(TWICE), Defect::DoubleWinding),
    ] {
        assert_eq!(defect_of(polygon).0, expected);
    }
    let (defect, Location { ring, edge, point, .. }) = defect_of(polygon(BOW_TIE));
    assert!(matches!(defect, Defect::Crossing { other_ring: 0, other_edge, .. } if edge + other_edge == 2));
    assert_eq!((ring, point), (0, Point::new(2.0, 2.0)));
    Ok(())
}

#[test]
fn errors() -> Outcome {
    let (mut solver, triangle) = (Solver::new(), polygon("0 0, 1 0, 0 0.5"));
    assert!(matches!(solver.set_direction(0.0, 0.0), Err(Error::InvalidArgument(why)) if !why.is_empty()));
    assert!(matches!(
        solver.set_threads(usize::MAX),
        Err(Error::LimitExceeded { what, most: limits::THREADS, .. }) if !what.is_empty()
    ));
    assert!(matches!(
        solver.solve(&triangle, Method::RectanglesMin),
        Err(Error::NotRectilinear { location, .. }) if location.edge == 1
    ));
    assert!(matches!(
        solver.solve(&triangle, Method::Triangles)?.piece::<[i32; 2]>(0),
        Err(Error::OffGrid { point, .. }) if point == Point::new(0.0, 0.5)
    ));
    assert!(matches!(
        Wkt::read("\nPOLYGON ((0 0, 1"),
        Err(Error::InvalidWkt { line: 2, cause, .. }) if !cause.is_empty()
    ));
    assert!(matches!(
        Wkt::read("GEOMETRYCOLLECTION (".repeat(limits::WKT_NESTING + 1)),
        Err(Error::NestedTooDeep { line: 1, most: limits::WKT_NESTING, .. })
    ));

    // No small input is sure to give these, but a program may name them.
    for error in
        [Error::TooManyPoints, Error::OutOfMemory, Error::Internal, Error::InvalidArgument("why".into())]
    {
        assert!(error.location().is_none() && !error.to_string().is_empty());
        assert!(!matches!(error, Error::TooThin { location: Location { .. }, .. }));
    }
    Ok(())
}
