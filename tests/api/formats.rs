//! GeoJSON and WKB, and the rules that all formats share.

use polycleave::{Batch, Error, Features, Format, Method, Point, Solver, Writer, limits};

use crate::data;

const TRIANGLE: &str = r#"{"type": "Polygon", "coordinates": [[[0, 0], [20, 0], [0, 0.5]]]}"#;
const CORNERS: [f64; 6] = [0.0, 0.0, 20.0, 0.0, 0.0, 0.5];

fn read(bytes: impl AsRef<[u8]>) -> Features {
    Features::read(bytes).unwrap()
}

fn refusal_of(bytes: impl AsRef<[u8]>) -> String {
    Features::read(bytes).unwrap_err().to_string()
}

fn numbers(features: &Features) -> Vec<f64> {
    features.points().iter().flat_map(|point| [point.x, point.y]).collect()
}

fn solve(all: &Features, method: Method) -> Batch {
    Solver::new().solve_batch(all.points(), all.ring_starts(), all.polygon_starts(), method).unwrap()
}

fn feature(geometry: &str) -> String {
    format!(r#"{{"type": "Feature", "properties": null, "geometry": {geometry}}}"#)
}

fn collection(features: &[&str]) -> String {
    format!("{{\"features\": [\n{}], \"type\": \"FeatureCollection\"}}", features.join(",\n"))
}

/// A type, whole numbers and then doubles, little-endian unless `is_big`.
fn wkb(is_big: bool, integers: &[u32], doubles: &[f64]) -> Vec<u8> {
    let integers = integers.iter().flat_map(|n| if is_big { n.to_be_bytes() } else { n.to_le_bytes() });
    let doubles = doubles.iter().flat_map(|x| if is_big { x.to_be_bytes() } else { x.to_le_bytes() });
    [u8::from(!is_big)].into_iter().chain(integers).chain(doubles).collect()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn each_form_of_geojson_gives_the_same_polygon() {
    let line = r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#;
    for text in [
        TRIANGLE.into(),
        feature(TRIANGLE),
        collection(&[&feature(TRIANGLE)]),
        format!("[{}]", feature(TRIANGLE)),
        format!("\u{1e}{TRIANGLE}\n"),
        format!("\u{feff}\r\n{}\r\n\u{1a}", TRIANGLE.replace(' ', "\r\n\t")),
        format!(r#"{{"type": "GeometryCollection", "geometries": [{line}, {TRIANGLE}]}}"#),
        r#"{"coordinates": [[], [[[0e0, 0, 1], [2E+1, 0, 1, 2], [0, 5e-1, null]]]], "bbox": [0], "type": "MultiPolygon"}"#
            .into(),
    ] {
        let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for all in [read(&text), read(utf16)] {
            assert_eq!((all.format(), all.row_starts()), (Format::GeoJson, &[0, 1][..]), "{text}");
            assert_eq!((numbers(&all), all.ring_starts()), (CORNERS.into(), &[0, 3][..]), "{text}");
        }
    }
}

#[test]
fn each_form_of_wkb_gives_the_same_polygon() {
    let with = |extra: &[f64]| CORNERS.chunks(2).flat_map(|xy| [xy, extra].concat()).collect::<Vec<_>>();
    for is_big in [false, true] {
        let plain = wkb(is_big, &[3, 1, 3], &CORNERS);
        let others = [wkb(is_big, &[1], &[1.0, 2.0]), wkb(!is_big, &[2, 1], &[1.0, 2.0])].concat();
        for (bytes, z) in [
            (plain.clone(), None),
            (wkb(is_big, &[0x2000_0003, 4326, 1, 3], &CORNERS), None),
            (wkb(is_big, &[1003, 1, 3], &with(&[7.0])), Some(7.0)),
            (wkb(is_big, &[2003, 1, 3], &with(&[8.0])), None),
            (wkb(is_big, &[3017, 1, 3], &with(&[7.0, 8.0])), Some(7.0)),
            (wkb(is_big, &[0xE000_0003, 4326, 1, 3], &with(&[7.0, 8.0])), Some(7.0)),
            ([wkb(!is_big, &[6, 2], &[]), wkb(is_big, &[3, 0], &[]), plain.clone()].concat(), None),
            ([wkb(is_big, &[7, 3], &[]), others, plain.clone()].concat(), None),
        ] {
            let text = hex(&bytes);
            for all in
                [read(&bytes), read(&text), read(format!("\u{feff} \"\\x{}\"\r\n", text.to_uppercase()))]
            {
                assert_eq!((all.format(), all.row_starts()), (Format::Wkb, &[0, 1][..]), "{text}");
                assert_eq!((numbers(&all), all.ring_starts()), (CORNERS.into(), &[0, 3][..]), "{text}");
                assert_eq!(all.heights(), z.map(|z| [z; 3]).as_ref().map(|z| &z[..]));
            }
        }
        assert_eq!(read(plain.repeat(3)).lines(), [1, 2, 3]);
    }
}

#[test]
fn each_form_of_table_gives_the_same_polygon_and_its_other_columns() {
    let (wkt, digits) = ("POLYGON ((0 0, 20 0, 0 0.5))", hex(&wkb(false, &[3, 1, 3], &CORNERS)));
    for (text, properties, line) in [
        (format!("WKT,name\n\"{wkt}\",\"a, \"\"b\"\"\n\\\"\n,\n"), r#"{"name":"a, \"b\"\u000a\\"}"#, 2),
        (
            format!("\u{feff}\r\nwkt_geom\tpoint\r\n\r\n{wkt}\tPoint Hope (AK)\r\n"),
            r#"{"point":"Point Hope (AK)"}"#,
            4,
        ),
        (format!("\"a,b\";geom\r007;\"SRID=4326;{wkt}\""), r#"{"a,b":"007"}"#, 2),
        (format!("st_astext\n {wkt}"), "{}", 2),
        (format!("7\t{wkt}\n"), r#"{"field_1":"7"}"#, 1),
        (format!("id|geom\n7|\\x{digits}\n"), r#"{"id":"7"}"#, 2),
    ] {
        let all = read(&text);
        assert_eq!(
            (numbers(&all), all.properties(0), all.lines()),
            (CORNERS.into(), Some(properties), &[line][..]),
            "{text}"
        );
    }
    let all = read(format!("id,WKT\n1,\n2,\"POLYGON ((0 0, x\"\n3,{wkt}\n4,\"{wkt}\""));
    assert_eq!([0, 1, 2, 3].map(|row| all.refusal(row).is_some()), [false, true, true, false]);
    assert_eq!((numbers(&all), all.polygon_starts()), (CORNERS.into(), &[0, 0, 0, 0, 1][..]));
    assert!(refusal_of(format!("a\tb\nPOINT (1 2)\t{wkt}")).contains("line 2: columns 1 and 2"));
    assert!(refusal_of(format!("POLYGN ((0 0, 1 0, 0 1))\n{wkt}")).contains("line 1: expected POLYGON"));
}

#[test]
fn a_bad_row_fails_alone() {
    let polygon = |ring: &str| feature(&format!(r#"{{"type": "Polygon", "coordinates": [{ring}]}}"#));
    let good = feature(TRIANGLE);
    let json = [
        (feature(r#"{"type": "Point", "coordinates": [1, 2]}"#), "only points or lines"),
        (polygon("[[0, 0], [9007199254740993, 0], [0, 1]]"), "over 2^53: 9007199254740993"),
        (polygon(r#"[[0, 0], ["1", 0], [0, 1]]"#), "expected a number, but found \"1\""),
        (polygon("[0, 0], [1, 0], [0, 1]"), "expected an array, but found 0"),
        (polygon("[[0, 0, 1, 0, 0, 1]]"), "but found 6"),
        (feature(r#"{"type": "Circle"}"#), "\"Circle\" is no type"),
        (feature(r#"{"type": "Polygon"}"#), "has no \"coordinates\""),
        (good.replace("null", "3"), "properties in an object"),
        ("7".into(), "expected an object"),
    ];
    let json = json.map(|(row, words)| (collection(&[&good, &row, &good]).into_bytes(), words));
    let wkt = [
        ("MULTIPOINT ((1 2), (3 4))", "only points or lines"),
        ("MULTIPOLYGON (((5 5, 6 5, 5 6)), ((0 0, -9223372036854775809 0, 0 1)))", "over 2^53"),
        ("MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0)))", "curves"),
    ];
    let wkt = wkt.map(|(row, words)| (["POLYGON ((0 0, 20 0, 0 0.5))"; 2].join(row).into_bytes(), words));
    let binary = [
        (wkb(false, &[2, 1], &[0.0, 0.0]), "only points or lines"),
        ([wkb(false, &[10, 1], &[]), wkb(false, &[8, 3], &CORNERS)].concat(), "curves"),
    ];
    let good = wkb(false, &[3, 1, 3], &CORNERS);
    let binary = binary.map(|(row, words)| ([&good[..], &row, &good].concat(), words));
    for (bytes, words) in json.into_iter().chain(wkt).chain(binary) {
        let all = read(bytes);
        assert!(all.refusal(1).is_some_and(|cause| cause.contains(words)), "{words}: {:?}", all.refusal(1));
        assert_eq!((all.refusal(0), all.refusal(2), all.polygon_starts()), (None, None, &[0, 1, 1, 2][..]));
        assert_eq!(numbers(&all), CORNERS.repeat(2));
    }
}

#[test]
fn numbers_are_rounded_correctly_and_a_double_may_be_written_as_an_integer() {
    for (digits, value) in [
        ("0.1000000000000000124900090270330110797", 0.1),
        ("0.1000000000000000124900090270330110798", 0.1f64.next_up()),
        ("9007199254740993.0", 2f64.powi(53)),
        ("72057594037927936", 2f64.powi(56)),
        ("-72057594037927940", -(2f64.powi(56))),
    ] {
        for text in [TRIANGLE.replace("20", digits), format!("POLYGON ((0 0, {digits} 0, 0 1))")] {
            assert_eq!(read(text).points()[1].x, value, "{digits}");
        }
    }
}

#[test]
fn broken_syntax_is_given_with_its_place_and_cause() {
    let plain = wkb(false, &[3, 1, 3], &CORNERS);
    let cases: [(Vec<u8>, &str); 13] = [
        (
            "{\"type\": \"Polygon\",\r\n \"\u{e9}\": [1 2]}".into(),
            "line 2, column 10: expected ',' or ']', but found \"2]}\"",
        ),
        (TRIANGLE[..40].into(), "line 1, column 41: expected a value, but the text ends"),
        (format!("{TRIANGLE}\n{{'type'").into(), "line 2, column 2: expected a name in quotes"),
        (r#"{"type": "Topology"}"#.into(), "line 1, column 1: \"Topology\" is no type of GeoJSON"),
        (r#"{"features": []}"#.into(), "has no \"type\""),
        (r#"{"geometry": null, "geometry": null}"#.into(), "has both"),
        (b"{\n\"C\xf4te\"".into(), "line 2, column 3: the text is not valid UTF-8"),
        (
            [&plain[..], &plain[..20]].concat(),
            "byte 81: the data ends within the geometry that starts at byte 61",
        ),
        (wkb(false, &[3, u32::MAX, u32::MAX], &CORNERS), "byte 61: the data ends"),
        (
            [wkb(false, &[6, 1], &[]), wkb(false, &[2, 1, 3], &CORNERS)].concat(),
            "byte 9: a geometry of this type",
        ),
        (wkb(false, &[259, 0], &[]), "byte 0: expected a byte order and a type"),
        (format!("\n{}00", hex(&plain)).into(), "line 2, byte 61: the geometry ends"),
        ("0103zz".into(), "line 1, byte 2: expected two hexadecimal digits, but found \"zz\""),
    ];
    for (bytes, words) in cases {
        let message = refusal_of(bytes);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn nesting_is_limited() {
    let json = |depth: usize| {
        feature("null").replacen(
            "null",
            &format!("{{\"a\":{}{}}}", "[".repeat(depth - 2), "]".repeat(depth - 2)),
            1,
        )
    };
    let binary = |depth: usize| [wkb(false, &[7, 1], &[]).repeat(depth), wkb(false, &[3, 0], &[])].concat();
    assert_eq!([read(json(limits::NESTING)).row_count(), read(binary(limits::NESTING)).row_count()], [1, 1]);
    for depth in [limits::NESTING + 1, 100_000] {
        assert!(matches!(Features::read(json(depth)), Err(Error::NestedTooDeep { line: 1, .. })));
        assert!(matches!(Features::read(binary(depth)), Err(Error::NestedTooDeep { byte: Some(576), .. })));
    }
}

#[test]
fn pieces_keep_the_id_and_the_properties_as_they_were_written() {
    let text = format!(
        r#"{{"type": "FeatureCollection", "crs": {{"a": 1}}, "features": [
        {{"type": "Feature", "geometry": null, "id": "\u00e9"}},
        {{"type": "Feature", "id": 18446744073709551617, "geometry": {TRIANGLE},
          "properties": {{ "z": 1.10, "source_row": [ NaN ],
                           "a b": "x \" , y" }}}}]}}"#
    );
    let all = read(text);
    assert_eq!(all.lines(), [2, 3]);
    let writer = Writer::new(Format::GeoJson, Some(&all)).with_rows(true);
    let batch = solve(&all, Method::Triangles);
    let written = writer.write(&batch, 0..2).unwrap();
    assert_eq!(written, [0..0, 0..1, 1..2, 2..2].map(|run| writer.write(&batch, run).unwrap()).concat());
    let lines: Vec<_> = written.lines().map(|line| line.split("\"coordinates\"").next().unwrap()).collect();
    let expected = [
        r#"{"type":"FeatureCollection","crs":{"a":1},"features":["#,
        r#"{"type":"Feature","id":"\u00e9","properties":{"source_row":1},"geometry":null},"#,
        concat!(
            r#"{"type":"Feature","id":18446744073709551617,"properties":{"z":1.10,"source_row":[NaN],"#,
            r#""a b":"x \" , y","source_row_":2},"geometry":{"type":"Polygon","#
        ),
        "]}",
    ];
    assert_eq!(lines, expected);
    assert!(
        writer.write(&batch, 0..3).is_err() && writer.write(&solve(&read(""), Method::Convex), 0..0).is_err()
    );
}

#[test]
fn what_is_written_reads_back_bit_for_bit() {
    let all =
        read(data("maps.wkt") + "POLYGON ((-0 1e-42, 3e60 0.1, 0.30000000000000004 72057594037927936))");
    let batch = solve(&all, Method::Triangles);
    let (mesh, bits) = (batch.mesh(), |point: &Point| [point.x.to_bits(), point.y.to_bits()]);
    for format in [Format::Wkt, Format::GeoJson, Format::Wkb] {
        let again = read(Writer::new(format, Some(&all)).write(&batch, 0..all.polygon_count()).unwrap());
        let closed = mesh.pieces().flat_map(|piece| piece.iter().chain(&piece[..1]));
        assert_eq!(again.format(), format);
        assert!(
            closed.map(|&index| bits(&mesh.points()[index as usize])).eq(again.points().iter().map(bits))
        );
    }
}

#[test]
fn z_and_the_srid_are_carried() {
    let all = read(
        "POLYGON M ((0 0 1, 1 0 1, 0 1 1)) SRID=25832;MULTIPOLYGON (((0 0 5, 4 0 9, 4 4 13, 1 1 7, 0 4 9)))",
    );
    assert!(all.heights().unwrap()[..3].iter().all(|z| z.is_nan()));
    let xyz: Vec<_> =
        all.points().iter().zip(all.heights().unwrap()).map(|(point, &z)| [point.x, point.y, z]).collect();
    let batch =
        Solver::new().solve_faces(&xyz, all.ring_starts(), all.polygon_starts(), Method::Triangles).unwrap();
    assert_eq!(batch.failures().len(), 1);
    for format in [Format::Wkt, Format::GeoJson, Format::Wkb] {
        let writer = Writer::new(format, Some(&all));
        let text = writer.write(&batch, 1..2).unwrap();
        assert_eq!(text.starts_with("01070000A0E8640000"), format == Format::Wkb);
        let again = read(text.trim_start_matches(',').replace("\n]}", ""));
        let on_plane = again.points().iter().map(|point| 5.0 + point.x + point.y);
        assert_eq!((again.polygon_count(), again.heights().unwrap()), (3, &on_plane.collect::<Vec<_>>()[..]));
    }
}
