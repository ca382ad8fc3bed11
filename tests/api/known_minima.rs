//! Real polygons against minima that were computed without this library.

use polycleave::{Method, Partition, Polygon, Solver};

use crate::{data, real_polygons};

const FILES: [&str; 5] = ["ic-cells", "ic-large", "glyphs", "glyphs-simple", "maps"];

fn column(file: &str, name: &str) -> Vec<Option<usize>> {
    let table = data(&format!("{file}.tsv"));
    let mut rows = table.lines().map(|row| row.split('\t'));
    let index = rows.next().unwrap().position(|heading| heading == name);
    rows.map(|mut row| row.nth(index?)?.parse().ok()).collect()
}

fn solve_and_check(solver: &mut Solver, polygon: &Polygon, method: Method, place: &str) -> Partition {
    use Method::{Convex, ConvexMin, ConvexSweep, Delaunay, Monotone, Triangles};
    let partition = solver.solve(polygon, method).unwrap_or_else(|error| panic!("{place}: {error}"));
    let may_add_points = ![Triangles, Delaunay, Monotone, Convex, ConvexSweep, ConvexMin].contains(&method);
    let mut checker = Solver::new();
    checker.set_direction(partition.direction().x, partition.direction().y).unwrap();
    let fault =
        checker.check(polygon, partition.pieces().map(Result::unwrap), method.shape(), may_add_points);
    assert_eq!(fault, Ok(None), "{place}");
    assert!((1..=partition.count()).contains(&partition.lower_bound()), "{place}");
    partition
}

/// Gives `judge` the count, the lower bound, the known minimum and whether the polygon has holes.
fn compare(method: Method, name: &str, direction: [f64; 2], judge: fn(usize, usize, usize, bool) -> bool) {
    let (mut solver, mut compared) = (Solver::new(), 0);
    solver.set_direction(direction[0], direction[1]).unwrap();
    for file in FILES {
        let (polygons, minima, holes) = (real_polygons(file), column(file, name), column(file, "holes"));
        assert_eq!(polygons.polygon_count(), minima.len());
        for (index, polygon) in polygons.polygons().enumerate() {
            let Some(minimum) = minima[index] else { continue };
            let place = format!("{method} on {file}.wkt:{}", index + 1);
            let partition = solve_and_check(&mut solver, &polygon.unwrap(), method, &place);
            let (count, bound) = (partition.count(), partition.lower_bound());
            let is_right = judge(count, bound, minimum, holes[index] == Some(1));
            assert!(is_right, "{place}: {count} pieces, lower bound {bound}, known minimum {minimum}");
            compared += 1;
        }
    }
    assert!(compared >= 20, "only {compared} polygons have a value for {name}");
}

fn proved(count: usize, bound: usize, minimum: usize, _: bool) -> bool {
    count == minimum && bound == minimum
}

fn bracketed(count: usize, bound: usize, minimum: usize, _: bool) -> bool {
    (bound..=count).contains(&minimum)
}

const X: [f64; 2] = [1.0, 0.0];

#[test]
fn monotone_pieces_are_the_fewest_in_each_direction() {
    for (name, direction) in [("monotone_x", X), ("monotone_y", [0.0, 1.0]), ("monotone_3_4", [3.0, 4.0])] {
        compare(Method::MonotoneMin, name, direction, proved);
    }
    compare(Method::Monotone, "monotone_y", [0.0, 1.0], |count, _, minimum, _| count >= minimum);
}

#[test]
fn the_best_direction_is_found() {
    compare(Method::MonotoneMinAnyDirection, "monotone_any", X, proved);
}

#[test]
fn rectangles_are_the_fewest_and_a_cover_needs_no_more() {
    compare(Method::RectanglesMin, "rectangles", X, proved);
    compare(Method::RectanglesCover, "rectangles", X, |count, _, minimum, _| count <= minimum);
}

#[test]
fn convex_pieces_are_the_fewest() {
    compare(Method::ConvexMin, "convex", X, proved);
}

#[test]
fn fast_convex_pieces_are_at_most_four_times_the_fewest() {
    for method in [Method::Convex, Method::ConvexSweep] {
        compare(method, "convex", X, |count, bound, minimum, holes| {
            bracketed(count, bound, minimum, holes) && count <= 4 * minimum
        });
    }
}

#[test]
fn convex_pieces_with_added_points_are_the_fewest_without_holes() {
    compare(Method::ConvexSteiner, "convex_steiner", X, bracketed);
    compare(Method::ConvexMinSteiner, "convex_steiner", X, |count, bound, minimum, holes| {
        bracketed(count, bound, minimum, holes) && (holes || count == minimum)
    });
}

#[test]
fn triangles_and_trapezoids_pass_the_checker() {
    let mut solver = Solver::new();
    for file in FILES {
        for (index, polygon) in real_polygons(file).polygons().enumerate() {
            let (polygon, place) = (polygon.unwrap(), format!("{file}.wkt:{}", index + 1));
            let [triangles, delaunay, _] = [Method::Triangles, Method::Delaunay, Method::Trapezoids]
                .map(|method| solve_and_check(&mut solver, &polygon, method, &place).count());
            assert_eq!(triangles, delaunay, "{place}");
        }
    }
}
