use polycleave::{Error, Method, Point, Polygon, Solver, Wkt, limits};

use crate::{FRAME, polygon, real_polygons, solve_all};

const TRIANGLE: &str = "POLYGON ((0 0, 20 0, 0 0.5))";

fn read(text: impl AsRef<[u8]>) -> Vec<Polygon> {
    Wkt::read(text).unwrap().polygons().map(Result::unwrap).collect()
}

#[test]
fn each_spelling_gives_the_same_polygon() {
    let expected = [Polygon::new(&[(0.0, 0.0), (20.0, 0.0), (0.0, 0.5)]).unwrap()];
    for text in [
        TRIANGLE,
        "polygon((0 0,20 0,0 .5));",
        "\u{feff}\r\n\tPolygon\r\n(\r\n(0 0 ,\r\n 20.\u{a0}0,\r\n0\t0.5)\r\n)\r\n\r\n\u{1a}",
        "POLYGON ((0e0 +0, 2E+1 0, 0 5e-1))",
        "SRID=4326;POLYGON((0 0 7, 20 0 7, 0 0.5 7))",
        "srid=0; POLYGON Z ((0 0 7, 20 0 NaN, 0 0.5 7))",
        "POLYGONM ((0 0 7, 20 0 7, 0 0.5 7))",
        "MultiPolygon zm (((0 0 7 8, 20 0 7 8, 0 0.5 7 8)))",
        "\"POLYGON ((0 0, 20 0, 0 0.5))\"",
        "MULTIPOLYGON (EMPTY, ((0 0, 20 0, 0 0.5)), EMPTY)",
        "MultiSurface (((0 0, 20 0, 0 0.5)))",
        "TIN Z (((0 0 1, 20 0 1, 0 0.5 1)))",
        "GEOMETRYCOLLECTION (MULTILINESTRING ((0 0, 1 1), EMPTY), POINT EMPTY, MULTIPOLYGON EMPTY, POLYGON ((0 0, 20 0, 0 0.5)))",
        "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION EMPTY, GEOMETRYCOLLECTION (POLYGON ((0 0, 20 0, 0 0.5))))",
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn each_encoding_gives_the_same_polygons_with_or_without_its_mark() {
    let clean = format!("{TRIANGLE}\r\n{FRAME}\r\n");
    for text in [clean.clone(), format!("\u{feff}{clean}")] {
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            assert_eq!(Wkt::read(&bytes), Wkt::read(&clean));
            assert!(matches!(Wkt::read(&bytes[..bytes.len() - 1]), Err(Error::InvalidWkt { line: 3, .. })));
        }
    }
}

#[test]
fn each_part_and_each_empty_geometry_is_a_polygon_that_knows_its_line() {
    let text = "\nMULTIPOLYGON (((0 0, 1 0, 0 1)),\r\n((5 5, 9 5, 5 9), (6 6, 7 6, 6 7)))\r\rPOLYGON EMPTY multipolygon z empty";
    let all = Wkt::read(text).unwrap();
    assert_eq!(all.lines(), [2, 2, 5, 5]);
    assert_eq!((all.polygon_starts(), all.ring_starts()), (&[0, 1, 3, 3, 3][..], &[0, 3, 6, 9][..]));
    assert_eq!(read(" \n"), []);
    assert!(text.parse::<Polygon>().unwrap_err().to_string().contains("expected one polygon, but found 4"));
}

#[test]
fn a_fault_is_given_with_its_line_and_cause() {
    let cases: [(&[u8], usize, &str); 11] = [
        (b"LINESTRING (0 0, 1 1)", 2, "only points or lines"),
        (b"GEOMETRYCOLLECTION (\nCIRCLE (1 1))", 3, "found \"CIRCLE\""),
        (b"POLYGON ((0 0,\n1 O, 0 1))", 3, "found \"O\""),
        (b"POLYGON ((0 0,\n\n1 0 0 1))", 4, "expected 2 numbers in a point, but found 4"),
        (b"POLYGON ((0,5 0, 1 0, 0 1))", 2, "but found 1"),
        (b"POLYGON Z ((0 0, 1 0, 0 1))", 2, "expected 3 numbers"),
        (b"POLYGON ((0 0, 1 0,\n0 1)", 2, "the text ends"),
        (b"POLYGON ((0 0, 1 0, 0 1)\nPOLYGON ((0 0, 1 0, 0 1))", 2, "next one starts, on line 3"),
        (b"POLYGON ((0 0, 1 0, 0 1)))", 2, "found \")\""),
        (b"POLYGON (0 0, 1 0, 0 1)", 2, "parenthesis"),
        (b"\nPOLYGON \xe9", 3, "not valid UTF-8"),
    ];
    for (text, expected_line, words) in cases {
        let error = Wkt::read([FRAME.as_bytes(), b"\n", text].concat()).unwrap_err();
        let Error::InvalidWkt { line, cause, .. } = &error else { panic!("{error}") };
        assert!(*line == expected_line && cause.contains(words), "{error}");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth: usize| "GEOMETRYCOLLECTION (".repeat(depth - 2) + TRIANGLE + &")".repeat(depth - 2);
    assert_eq!(read(nested(limits::WKT_NESTING)), [polygon(TRIANGLE)]);
    for depth in [limits::WKT_NESTING + 1, 100_000] {
        assert!(matches!(Wkt::read(nested(depth)), Err(Error::NestedTooDeep { line: 1, .. })));
    }
}

#[test]
fn what_is_written_reads_back_bit_for_bit() {
    let extremes =
        Wkt::read("POLYGON ((-0 1e-42, 3e60 0.1, 0.30000000000000004 9007199254740993e3))").unwrap();
    for (polygons, method) in [(real_polygons("maps"), Method::Trapezoids), (extremes, Method::Triangles)] {
        let batch = solve_all(&mut Solver::new(), &polygons, method).unwrap();
        let mesh = batch.mesh();
        let written = Wkt::read(mesh.to_wkt(0..mesh.len()).unwrap()).unwrap();
        let closed = mesh.pieces().flat_map(|piece| piece.iter().chain(&piece[..1]));
        let bits = |point: &Point| (point.x.to_bits(), point.y.to_bits());
        assert!(!mesh.is_empty() && written.polygon_count() == mesh.len());
        assert!(
            closed.map(|&index| bits(&mesh.points()[index as usize])).eq(written.points().iter().map(bits))
        );
        assert_eq!(mesh.to_wkt(1..1).unwrap(), "GEOMETRYCOLLECTION EMPTY");
    }
}
