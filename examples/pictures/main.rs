//! Redraws `docs/pictures` with the library itself: `make pictures`.

mod plot;

use std::error::Error;
use std::fs;
use std::path::Path;

use polycleave::{Layer, Method, Picture, Polygon, Role, Shape, Solver, Wkt};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Three notches that one tree of cuts resolves, and a fourth at which it bends.
const TREE_OF_CUTS: &str = "POLYGON ((0 0, 26 0, 28 14, 30 0, 52 0, 52 21, 40 18, 52 23, 52 36, 21 36, 20 28, \
                            19 36, 0 36, 0 6, 12 14, 0 4, 0 0))";

fn main() -> Outcome {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let save = |name: &str, svg: String| fs::write(root.join(format!("docs/pictures/{name}.svg")), svg);
    let demo =
        Wkt::read(fs::read(root.join("tests/data/demo.wkt"))?)?.polygons().collect::<Result<Vec<_>, _>>()?;
    let [layout, glyph, map, other_glyph, _, other_layout] = &demo[..] else {
        return Err("expected six polygons".into());
    };
    let notched: Polygon = TREE_OF_CUTS.parse()?;

    fs::create_dir_all(root.join("docs/pictures"))?;
    save(
        "overview",
        draw(&[(map, Method::MonotoneMin), (layout, Method::RectanglesMin), (glyph, Method::ConvexMin)])?,
    )?;
    for &method in Method::ALL {
        let panels = match (method, method.shape()) {
            (Method::MonotoneMinAnyDirection, _) => {
                vec![(other_glyph, Method::MonotoneMin), (other_glyph, method)]
            }
            (Method::ConvexMinSteiner, _) => {
                vec![(&notched, Method::ConvexMin), (&notched, method), (glyph, method)]
            }
            (_, Shape::Rectangle | Shape::RectangleCover) => vec![(layout, method), (other_layout, method)],
            _ => vec![(glyph, method), (layout, method), (map, method)],
        };
        save(method.name(), draw(&panels)?)?;
    }
    save("layer", draw_layer(&Wkt::read(fs::read(root.join("tests/data/layer-local.wkt"))?)?)?)?;
    Ok(save("speed", plot::draw(&fs::read_to_string(root.join("docs/benchmarks.md"))?))?)
}

fn draw(panels: &[(&Polygon, Method)]) -> Outcome<String> {
    let (mut solver, mut picture) = (Solver::new(), Picture::new(panels.len()));
    for &(polygon, method) in panels {
        let partition = solver.solve(polygon, method)?;
        let (count, bound) = (partition.count(), partition.lower_bound());
        let mut caption = format!("{method}\n{count} pieces, lower bound {bound}");
        if method == Method::MonotoneMinAnyDirection {
            caption += &format!(", along {}", partition.direction());
        }
        picture.add(partition.mesh()?, 0..count, &caption)?;
    }
    Ok(picture.to_svg()?)
}

/// The shapes in one corner of a layer, as they were drawn and after merging.
fn draw_layer(shapes: &Wkt) -> Outcome<String> {
    let (mut solver, mut picture, mut layer) = (Solver::new(), Picture::new(2), Layer::new());
    let (mut points, mut starts) = (Vec::new(), vec![0]);
    for shape in shapes.polygons().collect::<Result<Vec<_>, _>>()? {
        if shape.rings().flatten().all(|point| point.x < 12_000.0 && point.y < 6000.0) {
            layer.add_polygon(&shape, Role::Material)?;
            points.extend(shape.rings().flatten());
            starts.push(points.len());
        }
    }
    let each_alone: Vec<_> = (0..starts.len()).collect();
    let apart =
        solver.solve_batch::<polycleave::Point>(&points, &starts, &each_alone, Method::RectanglesMin)?;
    let merged = solver.solve_layer(&layer, Method::RectanglesMin)?;
    for (batch, title, what) in [(apart, "Cut one by one", "shapes"), (merged, "Cut as a layer", "parts")] {
        let count = batch.mesh().len();
        picture.add(
            batch.mesh(),
            0..count,
            &format!("{title}\n{} {what}, {count} rectangles", batch.polygon_count()),
        )?;
    }
    Ok(picture.to_svg()?)
}
