//! Faces in space.

use polycleave::{Defect, Error, Fill, Mesh, Method, Point, Polygon, Solver};

use crate::real_polygons;

type Xyz = [f64; 3];

/// A 9 by 6 wall with a window, in the plane x = 2.
const WALL: [Xyz; 8] = [
    [2.0, 0.0, 0.0],
    [2.0, 9.0, 0.0],
    [2.0, 9.0, 6.0],
    [2.0, 0.0, 6.0],
    [2.0, 3.0, 2.0],
    [2.0, 6.0, 2.0],
    [2.0, 6.0, 4.0],
    [2.0, 3.0, 4.0],
];

fn methods() -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(|method| !method.adds_points())
}

/// Twice the area, along the side from which the ring runs counter-clockwise.
fn normal(ring: &[Xyz]) -> Xyz {
    let from_first = |index: usize, axis: usize| ring[index][axis % 3] - ring[0][axis % 3];
    let part = |k: usize, axis: usize| {
        from_first(k, axis + 1) * from_first(k + 1, axis + 2)
            - from_first(k, axis + 2) * from_first(k + 1, axis + 1)
    };
    [0, 1, 2].map(|axis| (1..ring.len() - 1).map(|k| part(k, axis)).sum())
}

fn dot(a: Xyz, b: Xyz) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

fn normals(mesh: &Mesh, pieces: std::ops::Range<usize>) -> impl Iterator<Item = Xyz> {
    pieces.map(|piece| normal(&mesh.corners_xyz(piece..piece + 1).unwrap()))
}

fn defect_of(ring: &[Xyz], solver: &mut Solver) -> (Defect, usize, Xyz) {
    match solver.solve_face(ring, &[0, ring.len()], Method::Triangles) {
        Err(Error::InvalidPolygon { defect, location: at, .. }) => {
            (defect, at.edge, [at.point.x, at.point.y, at.z.unwrap()])
        }
        outcome => panic!("{outcome:?}"),
    }
}

#[test]
fn a_wall_is_cut_from_either_side_and_comes_back_whole() {
    let mut solver = Solver::new();
    let mut turned = WALL;
    turned[..4].reverse();
    for (wall, area) in [(WALL, 96.0), (turned, -96.0)] {
        for method in methods() {
            let partition = solver.solve_face(&wall, &[0, 4, 8], method).unwrap();
            let mesh = partition.mesh().unwrap();
            assert_eq!(mesh.points_xyz(), Some(&wall[..]));
            assert!(normals(mesh, 0..mesh.len()).all(|normal| normal[0] * area > 0.0));
            assert_eq!(normals(mesh, 0..mesh.len()).map(|normal| normal[0]).sum::<f64>(), area);
            let boundary =
                partition.adjacency().unwrap().iter().filter(|contact| contact.neighbour.is_none());
            assert_eq!(boundary.count(), 8);
        }
        assert_eq!(solver.solve_face(&wall, &[0, 4, 8], Method::ConvexMin).unwrap().count(), 4);
    }
}

/// The integers of these cells stay exact in every plane, so the minimum must stay too.
#[test]
fn real_polygons_in_any_plane_keep_their_area_their_side_and_their_minimum() {
    let (cells, mut solver) = (real_polygons("ic-cells"), Solver::new());
    let (rings, polygons) = (cells.ring_starts(), cells.polygon_starts());
    let polygons = &polygons[..polygons.len().min(60)];
    let points = &cells.points()[..rings[polygons[polygons.len() - 1]]];
    assert!(points.iter().all(|point| point.x.fract() == 0.0 && point.y.fract() == 0.0));
    for (u, v) in
        [([3, 4, 0], [0, 0, 1]), ([0, 1, 0], [1, 0, 1]), ([-1, 2, 5], [7, 1, -2]), ([0, 1, 0], [1, 0, 0])]
    {
        let place =
            |point: &Point| [0, 1, 2].map(|axis| f64::from(u[axis]) * point.x + f64::from(v[axis]) * point.y);
        let placed: Vec<_> = points.iter().map(place).collect();
        for method in [Method::Triangles, Method::ConvexMin] {
            let flat = solver.solve_batch(points, rings, polygons, method).unwrap();
            solver.set_threads(3).unwrap();
            let faces = solver.solve_faces(&placed, rings, polygons, method).unwrap();
            assert_eq!(faces.mesh().points_xyz(), Some(&placed[..]));
            for (index, (face, flat)) in faces.iter().flatten().zip(flat.iter().flatten()).enumerate() {
                assert!(face.lower_bound <= flat.pieces.len() && flat.lower_bound <= face.pieces.len());
                let mut rings = rings[polygons[index]..=polygons[index + 1]]
                    .windows(2)
                    .map(|ring| normal(&placed[ring[0]..ring[1]]));
                let shell = rings.next().unwrap();
                let axis = (0..3).find(|&axis| shell[axis] != 0.0).unwrap();
                let area = shell[axis].abs() - rings.map(|hole| hole[axis].abs()).sum::<f64>();
                assert!(normals(faces.mesh(), face.pieces.clone()).all(|normal| dot(normal, shell) > 0.0));
                assert_eq!(
                    normals(faces.mesh(), face.pieces).map(|normal| normal[axis].abs()).sum::<f64>(),
                    area
                );
            }
            assert_eq!(faces.failures(), []);
        }
    }
}

#[test]
fn no_option_adds_a_point_to_a_roof_that_is_planar_only_up_to_rounding() {
    let glyphs = real_polygons("glyphs");
    let roof: Vec<_> = glyphs
        .points()
        .iter()
        .map(|p| [0.6 * p.x + 0.1 * p.y, 0.8 * p.x + 4e5, 0.7 * p.y + 0.01 * p.x])
        .collect();
    let options = [
        ("max-vertices", "4"),
        ("tolerance", "1e-6"),
        ("straight-vertices", "drop"),
        ("angle", "30"),
        ("order", "tour"),
    ];
    let mut solver = Solver::new();
    solver.set_work_limit(10_000);
    for (name, value) in options {
        solver.set_option(name, value).unwrap();
        for method in methods() {
            let faces = solver
                .solve_faces(&roof, glyphs.ring_starts(), &glyphs.polygon_starts()[..20], method)
                .unwrap();
            assert_eq!(
                (faces.failures(), faces.mesh().points().len()),
                (&[][..], roof.len()),
                "{method}, {name}"
            );
        }
    }
}

#[test]
fn a_warped_face_is_cut_unless_a_point_hides_another() {
    let mut solver = Solver::new();
    let saddle = [[0.0, 0.0, 0.0], [4.0, 0.0, 1.0], [4.0, 4.0, 0.0], [0.0, 4.0, 1.0]];
    assert_eq!(solver.solve_face(&saddle, &[0, 4], Method::Triangles).unwrap().count(), 2);
    let stepped = [saddle[0], saddle[1], [4.0, 0.0, 0.5], saddle[2], saddle[3]];
    assert_eq!(defect_of(&stepped, &mut solver), (Defect::NotPlanar, 2, stepped[2]));
    solver.set_tolerance(0.5).unwrap();
    assert_eq!(solver.solve_face(&stepped, &[0, 5], Method::Triangles).unwrap().count(), 2);
}

#[test]
fn an_error_has_its_place_in_space() {
    let mut solver = Solver::new();
    let bow_tie = [[0.0, 1.0, 0.0], [4.0, 3.0, 2.0], [4.0, 3.0, 0.0], [0.0, 1.0, 2.0]];
    assert!(matches!(defect_of(&bow_tie, &mut solver), (Defect::Crossing { .. }, _, [2.0, 2.0, 1.0])));
    let message = solver.solve_face(&bow_tie, &[0, 4], Method::Convex).unwrap_err().to_string();
    assert!(message.ends_with("point (2, 2, 1)"), "{message}");
    let mut wall = WALL;
    wall[2][0] = 1e300;
    assert_eq!(defect_of(&wall[..4], &mut solver), (Defect::OutOfRange, 2, wall[2]));
}

#[test]
fn a_bad_face_fails_alone() {
    let mut points = [WALL, WALL].concat();
    points[5][0] = f64::NAN;
    let faces =
        Solver::new().solve_faces(&points, &[0, 4, 8, 12, 16], &[0, 2, 2, 4], Method::Triangles).unwrap();
    let messages: Vec<_> = faces.failures().iter().map(|(face, error)| format!("{face}: {error}")).collect();
    assert_eq!(
        messages[0],
        "0: invalid polygon: a coordinate is NaN or infinite, at ring 1, edge 1, point (NaN, 6.0, 2.0)"
    );
    assert!(messages[1].starts_with("1: invalid polygon: the rings enclose no area"));
    assert_eq!(faces.get(2).unwrap().unwrap().pieces, 0..8);
}

#[test]
fn whatever_would_add_points_is_refused() {
    let mut solver = Solver::new();
    let refusal =
        |solver: &mut Solver, method| solver.solve_face(&WALL, &[0, 4, 8], method).unwrap_err().to_string();
    for &method in Method::ALL.iter().filter(|method| method.adds_points()) {
        assert!(refusal(&mut solver, method).contains(&format!("{method} adds points")));
    }
    solver.set_repair(Some(Fill::Subtract));
    assert!(refusal(&mut solver, Method::Triangles).contains("repair adds points"));
    let plain = solver.solve(&Polygon::new(&[(0, 0), (1, 0), (0, 1)]).unwrap(), Method::Convex).unwrap();
    assert!(plain.mesh().unwrap().points_xyz().is_none() && plain.mesh().unwrap().corners_xyz(0..1).is_err());
}
