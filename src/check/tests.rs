use super::*;
use crate::support::Random;
use crate::testing::{Sample, grid_points};

type Ring = Vec<Point>;

fn parse(text: &str) -> Vec<Ring> {
    Sample::parse(text).0
}

fn claim(shape: Shape) -> Claim {
    Claim { shape, scan: Scan::X, may_add_points: true }
}

fn fault(rings: &[Ring], pieces: &[Ring], claim: Claim) -> Option<Fault> {
    check(rings, pieces, claim, &Watch::unattended()).unwrap()
}

fn flaw(rings: &str, pieces: &str, claim: Claim) -> Option<Flaw> {
    fault(&parse(rings), &parse(pieces), claim).map(|fault| fault.flaw)
}

const SQUARE: &str = "0 0, 4 0, 4 4, 0 4";
const ELL: &str = "0 0, 4 0, 4 2, 2 2, 2 4, 0 4";

#[test]
fn pieces_may_be_clockwise_closed_and_repeat_points() {
    let pieces = "0 0, 0 2, 4 2, 4 0, 0 0 | 0 2, 2 2, 2 2, 2 4, 0 4";
    for shape in [Shape::Trapezoid, Shape::Monotone, Shape::Rectangle, Shape::Convex, Shape::RectangleCover] {
        assert_eq!(flaw(ELL, pieces, claim(shape)), None);
    }
}

#[test]
fn a_keyhole_cut_is_no_boundary() {
    let keyhole = "0 0, 3 0, 3 3, 0 3, 0 1, 1 1, 1 2, 2 2, 2 1, 0 1";
    let pieces = "0 0, 1 0, 1 3, 0 3 | 1 0, 2 0, 2 1, 1 1 | 1 2, 2 2, 2 3, 1 3 | 2 0, 3 0, 3 3, 2 3";
    assert_partition(&parse(keyhole), &parse(pieces), claim(Shape::Rectangle));
}

#[test]
fn each_flaw_is_named_with_its_pieces_and_place() {
    use Shape::*;
    let says = |rings, pieces, shape, message: &str| {
        let claim = Claim { may_add_points: matches!(shape, Rectangle | RectangleCover), ..claim(shape) };
        assert_eq!(fault(&parse(rings), &parse(pieces), claim).unwrap().to_string(), message);
    };
    says("0 0, 4 4, 4 0, 0 6", SQUARE, Convex, "the polygon is not valid, at point (2.4, 2.4)");
    let out_of_range = "a coordinate is not finite or out of range, at piece 0, point (inf, 4.0)";
    says(SQUARE, "0 0, 4 0, inf 4", Convex, out_of_range);
    let not_simple = "a piece has no area, or touches or crosses itself, at piece 0, point (2, 0)";
    says(SQUARE, "0 0, 4 0, 4 4, 2 0, 0 4", Monotone, not_simple);
    says(ELL, ELL, Convex, "a piece has the wrong shape, at piece 0, point (2, 2)");
    says(SQUARE, "0 0, 4 0, 4 4", Convex, "a part of the polygon is in no piece, at point (0, 4)");
    let nested = "0 0, 4 0, 4 4, 0 4 | 1 1, 2 1, 2 2, 1 2";
    says(SQUARE, nested, Rectangle, "two pieces overlap, at pieces 0 and 1, point (1, 1)");
    let halves = "0 0, 4 0, 4 2, 0 2 | 0 2, 4 2, 4 4, 0 4";
    says(ELL, halves, RectangleCover, "a piece reaches outside the polygon, at piece 1, point (2, 2)");
    let missing = "a vertex of the polygon is in no piece, at point (2, 0)";
    says("0 0, 2 0, 4 0, 0 4", "0 0, 4 0, 0 4", Triangle, missing);
    let not_delaunay = "an edge is not locally Delaunay, at pieces 0 and 1, point (4, 1)";
    says("0 0, 4 -1, 8 0, 4 1", "0 0, 4 -1, 8 0 | 0 0, 8 0, 4 1", Delaunay, not_delaunay);
    let pieces = "0 0, 4 0, 4 4 | 0 0, 2 2, 0 4 | 2 2, 4 4, 0 4";
    assert_eq!(flaw(SQUARE, pieces, claim(Convex)), None);
    assert_eq!(flaw(SQUARE, pieces, claim(Triangle)), Some(Flaw::TJunction));
    let without_points = Claim { may_add_points: false, ..claim(Convex) };
    assert_eq!(flaw(SQUARE, pieces, without_points), Some(Flaw::AddedPoint));
}

#[test]
fn pieces_that_add_up_to_a_doubly_wound_polygon_are_refused() {
    let twice = "0 0, 4 0, 4 4, 0 4, 0 0, 2 1, 1 2";
    assert_eq!(
        flaw(twice, "0 0, 4 0, 4 4, 0 4 | 0 0, 2 1, 1 2", claim(Shape::Convex)),
        Some(Flaw::InvalidPolygon)
    );
}

#[test]
fn shapes_depend_on_the_direction() {
    let along = |shape, dx, dy| Claim { scan: Scan::new(dx, dy).unwrap(), ..claim(shape) };
    let plus = "1 0, 2 0, 2 1, 3 1, 3 2, 2 2, 2 3, 1 3, 1 2, 0 2, 0 1, 1 1";
    assert_eq!(flaw(plus, plus, along(Shape::Monotone, 1.0, 0.0)), None);
    assert_eq!(flaw(plus, plus, along(Shape::Monotone, 1000.0, 1.0)), Some(Flaw::WrongShape));
    let roof = "0 0, 4 0, 3 1, 1 1";
    assert_eq!(flaw(roof, roof, along(Shape::Trapezoid, 0.0, -1.0)), None);
    assert_eq!(flaw(roof, roof, along(Shape::Trapezoid, 1.0, 0.0)), Some(Flaw::WrongShape));
}

#[test]
fn an_added_point_may_be_rounded_but_not_misplaced() {
    let ulp = 4.0 * f64::EPSILON;
    for (error, expected) in
        [(4.0, None), (-4.0, None), (40.0, Some(Flaw::Outside)), (-40.0, Some(Flaw::Gap))]
    {
        let y = 4.0 / 3.0 + error * ulp;
        let pieces = format!("0 0, 2 0, 2 {y}, 0 2 | 2 0, 6 0, 2 {y}");
        assert_eq!(flaw("0 0, 6 0, 0 2", &pieces, claim(Shape::Trapezoid)), expected);
    }
}

#[test]
fn rounding_elsewhere_excuses_no_missing_speck_and_no_exact_sliver() {
    let y = 4.0 / 3.0;
    let speck = format!("0 0, 2 0, 2 {y}, 0 2 | 2 0, 6 0, 2.000000000001 {y}, 2 1.333333333332");
    assert!(flaw("0 0, 6 0, 0 2", &speck, claim(Shape::Monotone)).is_some());
    let pieces = format!("0 0, 2 0, 2 {y}, 0 2 | 2 0, 6 0, 2 {y} | 7 0, 9 0, 8 1");
    let parts = "0 0, 6 0, 7 0, 8 -1e-20, 9 0, 8 1, 7 0, 6 0, 0 2";
    assert_eq!(flaw(parts, &pieces, claim(Shape::Convex)), Some(Flaw::Gap));
}

#[test]
fn a_rounded_point_may_land_on_a_vertex_across_a_slit_but_not_inward() {
    let [below, above] = [(4f64 / 3.0).next_down(), (4f64 / 3.0).next_up()];
    let cut_at = |y: f64| format!("0 0, 2 0, 2 {y}, 0 2 | 2 0, 6 0, 2 {y}");
    let (slit, pieces) = (format!("0 0, 6 0, 0 2, 2 {above}, 1 5, 0 2"), cut_at(above));
    assert_eq!(flaw(&slit, &format!("{pieces} | 0 2, 2 {above}, 1 5"), claim(Shape::Convex)), None);
    let holed = format!("0 0, 6 0, 0 2 | 2 {below}, 1 1, 3 0.5");
    let pieces = format!("0 0, 1 1, 2 {below}, 0 2 | 0 0, 6 0, 3 0.5, 1 1 | 3 0.5, 6 0, 2 {below}");
    assert_eq!(flaw(&holed, &pieces, claim(Shape::Monotone)), Some(Flaw::Gap));
}

/// Cuts a triangle into convex pieces by chords between rounded points, which makes T-junctions.
fn shattered(random: &mut Random) -> (Vec<Ring>, Vec<Ring>) {
    let rings = parse("0 0, 7 1, 3 5");
    let mut pieces = rings.clone();
    for _ in 0..1 + random.below(12) {
        let mut piece = pieces.swap_remove(random.below(pieces.len() as u32) as usize);
        let count = piece.len();
        piece.rotate_left(random.below(count as u32) as usize);
        let far = 1 + random.below(count as u32 - 1) as usize;
        let [start, end] = [0, far].map(|edge| {
            let (a, b, share) =
                (piece[edge], piece[(edge + 1) % count], f64::from(20 + random.below(60)) / 99.0);
            Point::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y))
        });
        pieces.push([&[start], &piece[1..=far], &[end]].concat());
        pieces.push([&[end], &piece[far + 1..], &[piece[0], start]].concat());
    }
    (rings, pieces)
}

#[test]
fn rounded_cuts_pass_and_every_mutation_of_them_fails() {
    let mut random = Random::new(3);
    for _ in 0..3000 {
        let (rings, pieces) = shattered(&mut random);
        assert_partition(&rings, &pieces, claim(Shape::Convex));
        let victim = random.below(pieces.len() as u32) as usize;
        let mutated = |mutate: &dyn Fn(&mut Vec<Ring>)| {
            let mut pieces = pieces.clone();
            mutate(&mut pieces);
            fault(&rings, &pieces, claim(Shape::Convex)).unwrap()
        };
        assert_eq!(mutated(&|pieces| drop(pieces.remove(victim))).flaw, Flaw::Gap);
        let Fault { flaw, piece, other_piece, .. } = mutated(&|pieces| pieces.push(pieces[victim].clone()));
        assert_eq!((flaw, piece, other_piece), (Flaw::Overlap, Some(victim), Some(pieces.len())));
        mutated(&|pieces| pieces[victim][0].x += 1e-11);
        mutated(&|pieces| pieces[victim].iter_mut().for_each(|point| point.y -= 1e-11));
    }
}

#[test]
fn a_piece_is_simple_just_when_no_two_edges_meet() {
    let mut random = Random::new(4);
    let mut simple = 0;
    for round in 0..60_000 {
        let mut piece = grid_points(&mut random, 5, 3 + round % 6);
        piece.dedup();
        if piece.first() == piece.last() {
            continue;
        }
        let is_simple = piece.len() > 2 && Sample(vec![piece.clone()]).is_simple();
        let found = fault(&parse(SQUARE), std::slice::from_ref(&piece), claim(Shape::Monotone));
        assert_eq!(found.is_none_or(|fault| fault.flaw != Flaw::NotSimple), is_simple, "{piece:?}");
        simple += usize::from(is_simple);
    }
    assert!(simple > 10_000);
}

#[test]
fn rectangles_are_judged_as_counting_pixels_does() {
    let mut random = Random::new(5);
    let mut passed = [0; 2];
    for round in 0..40_000 {
        let mut boxes = |count: u32| -> Vec<[u32; 4]> {
            let mut span = || (random.below(3), random.below(3));
            let ranges = (0..count).map(|_| (span(), span()));
            ranges.map(|((a, b), (c, d))| [a.min(b), a.max(b) + 1, c.min(d), c.max(d) + 1]).collect()
        };
        let (holes, pieces) = (boxes(round % 3), boxes(1 + round % 4));
        let depths = |boxes: &[[u32; 4]]| -> [usize; 9] {
            let holds = |b: &[u32; 4], x, y| (b[0]..b[1]).contains(&x) && (b[2]..b[3]).contains(&y);
            std::array::from_fn(|i| boxes.iter().filter(|b| holds(b, i as u32 % 3, i as u32 / 3)).count())
        };
        let outlines = |boxes: &[[u32; 4]]| -> Vec<Ring> {
            let text = |[a, b, c, d]: &[u32; 4]| format!("{a} {c}, {b} {c}, {b} {d}, {a} {d}");
            boxes.iter().flat_map(|b| parse(&text(b))).collect()
        };
        let (cut, covered) = (depths(&holes), depths(&pieces));
        let is_valid = cut.iter().all(|&depth| depth < 2) && cut.contains(&0);
        let rings = [outlines(&[[0, 3, 0, 3]]), outlines(&holes)].concat();
        for (kind, (shape, most)) in
            [(Shape::Rectangle, 1), (Shape::RectangleCover, 4)].into_iter().enumerate()
        {
            let some = |test: &dyn Fn(usize, usize) -> bool| (0..9).any(|i| test(cut[i], covered[i]));
            let (gap, outside) = (some(&|cut, n| cut + n == 0), some(&|cut, n| cut > 0 && n > 0));
            let overlap = some(&|_, n| n > most);
            let found = fault(&rings, &outlines(&pieces), claim(shape)).map(|fault| fault.flaw);
            let is_right = match found {
                None => !gap && !outside && !overlap,
                Some(Flaw::Gap) => gap,
                Some(Flaw::Outside) => outside,
                Some(Flaw::Overlap) => overlap,
                Some(_) => !is_valid,
            };
            let is_called_valid = found != Some(Flaw::InvalidPolygon);
            assert!(is_right && is_valid == is_called_valid, "{holes:?} {pieces:?} {found:?}");
            passed[kind] += usize::from(found.is_none());
        }
    }
    assert!(passed[0] > 100 && passed[1] > passed[0]);
}

#[test]
fn garbage_is_refused_without_a_panic() {
    let odd = [f64::NAN, f64::INFINITY, f64::MAX, 5e-324, -0.0, 1e-100, 1e60, 0.1];
    let mut random = Random::new(6);
    for round in 0..20_000 {
        let mut pieces: Vec<_> =
            (0..round % 4).map(|index| grid_points(&mut random, 4, (round + index) % 7)).collect();
        for point in pieces.iter_mut().flatten() {
            point.x = odd.get(random.below(60) as usize).copied().unwrap_or(point.x);
        }
        let claim = Claim { scan: Scan::new(0.3, 0.7).unwrap(), ..claim(Shape::ALL[round as usize / 4 % 7]) };
        assert!(fault(&parse(ELL), &pieces, claim).is_some());
        assert!(fault(&pieces, &parse(ELL), claim).is_some());
    }
}

#[test]
fn the_checker_and_the_solvers_agree_on_which_polygons_are_valid() {
    let mut random = Random::new(12);
    let mut valid = 0;
    for round in 0..60_000 {
        let sample = Sample::scribble(&mut random, 3 + round % 3, 3, 7);
        let is_valid = sample.try_with_job(Scan::X, |_, _| ()).is_ok();
        let expected = if is_valid { Flaw::Gap } else { Flaw::InvalidPolygon };
        assert_eq!(fault(&sample.0, &[], claim(Shape::Convex)).unwrap().flaw, expected, "{sample}");
        valid += usize::from(is_valid);
    }
    assert!(valid > 5000);
}
