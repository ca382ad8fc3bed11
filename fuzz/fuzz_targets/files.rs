//! Any bytes are read or refused with their place, and the pieces come back from each format bit for bit.

#![no_main]

use polycleave::{Error, Features, Format, Method, Picture, Point, Solver, Writer};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let read = match Features::read(text) {
        Ok(read) => read,
        Err(error) => {
            return assert!(
                ["line ", "byte "].iter().any(|word| error.to_string().contains(word)),
                "{error}"
            );
        }
    };
    assert!(read.lines().is_sorted() && read.polygons().len() == read.polygon_count());
    assert_eq!(read.ring_starts().last(), Some(&read.points().len()));
    assert!(read.heights().is_none_or(|heights| heights.len() == read.points().len()));
    let batch = Solver::new()
        .solve_batch(read.points(), read.ring_starts(), read.polygon_starts(), Method::Trapezoids)
        .unwrap();
    assert!(batch.failures().iter().all(|(_, error)| *error != Error::Internal));

    let (mesh, all) = (batch.mesh(), 0..batch.mesh().len());
    let bits = |point: &Point| (point.x.to_bits(), point.y.to_bits());
    for format in [Format::Wkt, Format::GeoJson, Format::Wkb] {
        let writer = Writer::new(format, Some(&read)).with_rows(format == Format::GeoJson);
        let again = match Features::read(writer.write(&batch, 0..read.polygon_count()).unwrap()) {
            // The collection puts a lone feature's properties two levels deeper.
            Err(Error::NestedTooDeep { .. }) if format == Format::GeoJson => continue,
            again => again.unwrap(),
        };
        let closed = mesh.pieces().flat_map(|piece| piece.iter().chain(&piece[..1]));
        assert!(
            again.points().iter().map(bits).eq(closed.map(|&index| bits(&mesh.points()[index as usize])))
        );
    }

    // The text as a caption must not add an element.
    let elements = |caption: &str| {
        let mut picture = Picture::new(1);
        picture.add(mesh, all.clone(), caption).unwrap();
        let svg = picture.to_svg().unwrap();
        assert!(svg.chars().all(|c| c >= ' ' || c.is_ascii_whitespace()));
        ["<svg", "<path", "<script", "<!"].map(|tag| svg.matches(tag).count())
    };
    assert_eq!(elements(&String::from_utf8_lossy(text)), elements("plain"));
});
