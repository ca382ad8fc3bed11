//! The shape of convex pieces: no needles, short cuts, and the sliver width.

use polycleave::{Method, Point, Polygon, Solver};

use crate::{data, polygon};

const METHODS: [Method; 3] = [Method::Convex, Method::ConvexMin, Method::ConvexMinSteiner];

fn pieces(solver: &mut Solver, polygon: &Polygon, method: Method) -> Vec<Vec<Point>> {
    solver.solve(polygon, method).unwrap().pieces().map(Result::unwrap).collect()
}

fn sides(piece: &[Point]) -> impl Iterator<Item = (Point, Point, f64)> {
    piece.iter().zip(piece.iter().cycle().skip(1)).map(|(&a, &b)| (a, b, (b.x - a.x).hypot(b.y - a.y)))
}

fn width(piece: &[Point]) -> f64 {
    let height = |(a, b, length): (Point, Point, f64)| {
        piece
            .iter()
            .map(|p| ((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / length)
            .fold(0.0, f64::max)
    };
    sides(piece).map(height).fold(f64::INFINITY, f64::min)
}

fn turned(ring: &[[i32; 2]], degrees: u32) -> Polygon {
    let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
    let corners = ring.iter().map(|corner| corner.map(f64::from));
    let text: Vec<_> =
        corners.map(|[x, y]| format!("{} {}", cosine * x - sine * y, sine * x + cosine * y)).collect();
    polygon(&format!("POLYGON (({}))", text.join(", ")))
}

/// The WKT with x and y exchanged.
fn transposed(wkt: &str) -> String {
    let exchange = |part: &str| {
        let (pair, end) = part.trim_start().split_at(part.trim_start().len() - 1);
        match pair.split_once(' ') {
            Some((x, y)) if end != "(" => format!("{y} {x}{end}"),
            _ => part.to_owned(),
        }
    };
    wkt.trim().split_inclusive([',', '(', ')']).map(exchange).collect()
}

#[test]
fn turned_letters_have_no_needle() {
    let tee = [[0, 2], [2, 2], [2, 0], [3, 0], [3, 2], [5, 2], [5, 3], [0, 3]];
    let aitch =
        [[0, 0], [1, 0], [1, 2], [3, 2], [3, 0], [4, 0], [4, 5], [3, 5], [3, 3], [1, 3], [1, 5], [0, 5]];
    let mut solver = Solver::new();
    for (ring, degrees) in (0..180).flat_map(|degrees| [(&tee[..], degrees), (&aitch[..], degrees)]) {
        for method in METHODS {
            let found = pieces(&mut solver, &turned(ring, degrees), method);
            assert!(found.iter().all(|piece| width(piece) > 0.3), "{method} at {degrees} degrees: {found:?}");
        }
    }
}

#[test]
fn a_cut_to_a_diagonal_that_grazes_a_curve_is_no_stub() {
    let shortest = |rings: Vec<Vec<Point>>| {
        rings
            .iter()
            .flat_map(|ring| sides(ring))
            .map(|side| side.2)
            .filter(|&side| side > 0.0)
            .reduce(f64::min)
    };
    let mut solver = Solver::new();
    for glyph in data("glyphs.wkt").lines().map(polygon).filter(|glyph| glyph.rings().count() == 1) {
        let edge = shortest(glyph.rings().map(<[Point]>::to_vec).collect()).unwrap();
        for method in [Method::ConvexSteiner, Method::ConvexMinSteiner] {
            let side = shortest(pieces(&mut solver, &glyph, method)).unwrap();
            assert!(side >= edge / 4.0, "{method}: {side} against {edge} in {glyph:?}");
        }
    }
}

#[test]
fn a_level_is_cut_alike_along_both_axes() {
    let mut solver = Solver::new();
    for method in METHODS {
        let (mut across, mut upright) = (0.0, 0.0);
        for level in data("levels.wkt").lines().flat_map(|line| [polygon(line), polygon(&transposed(line))]) {
            for (a, b, _) in pieces(&mut solver, &level, method).iter().flat_map(|piece| sides(piece)) {
                (across, upright) = (across + (b.x - a.x).abs(), upright + (b.y - a.y).abs());
            }
        }
        assert!((0.8..1.25).contains(&(upright / across)), "{method}: {upright} against {across}");
    }
}

#[test]
fn the_sliver_width_gives_fewer_slivers_at_the_same_count() {
    let mut solver = Solver::new();
    for (method, file) in
        METHODS.into_iter().flat_map(|method| [(method, "glyphs.wkt"), (method, "levels.wkt")])
    {
        let mut slivers = [0, 0];
        for shape in data(file).lines().filter(|line| line.len() < 6000).map(polygon) {
            solver.set_sliver_width(0.0).unwrap();
            let plain = pieces(&mut solver, &shape, method);
            let mut widths: Vec<_> = plain.iter().map(|piece| width(piece)).collect();
            widths.sort_by(f64::total_cmp);
            let least = 1.01 * widths[widths.len() / 4];
            solver.set_sliver_width(least).unwrap();
            let careful = pieces(&mut solver, &shape, method);
            assert_eq!(careful.len(), plain.len(), "{method}");
            for (count, found) in slivers.iter_mut().zip([plain, careful]) {
                *count += found.iter().filter(|piece| width(piece) < least).count();
            }
        }
        assert!(10 * slivers[1] < 9 * slivers[0], "{method} on {file}: {slivers:?}");
    }
}

#[test]
fn the_vertex_limit_cuts_no_needle_off_a_turned_straight_run() {
    let mut solver = Solver::new();
    solver.set_max_vertices(8).unwrap();
    for (length, degrees) in
        (3..12).flat_map(|length| (0..90).step_by(7).map(move |degrees| (length, degrees)))
    {
        let bar: Vec<_> = (0..=length).map(|x| [x, 0]).chain((0..=length).rev().map(|x| [x, 2])).collect();
        let found = pieces(&mut solver, &turned(&bar, degrees), Method::Convex);
        assert!(found.iter().all(|piece| width(piece) > 0.5), "at {degrees} degrees: {found:?}");
    }
}
