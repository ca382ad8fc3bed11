//! Layers on a small grid and an ulp off it, against a winding count and the checker.

#![no_main]

use polycleave::{Batch, Error, Fill, Layer, Method, Point, Role, Solver};
use polycleave_fuzz::bytes::Bytes;
use polycleave_fuzz::case::{Rings, polygon};

type Shape = (Rings, Role);

/// Where the points of the grid lie.
struct Frame {
    size: usize,
    /// The step along the grid's first axis. The second is at a right angle to it.
    step: Point,
    offset: f64,
    is_disturbed: bool,
}

impl Frame {
    fn draw(bytes: &mut Bytes) -> Self {
        let scale = bytes.pick(&[1.0, 1.0, 0.1, 1.0 / 3.0, 1e-20, 1e30]);
        let (x, y) = bytes.pick(&[(1.0, 0.0), (1.0, 0.0), (0.8, 0.6), (1.0, 1e-15)]);
        Self {
            size: bytes.pick(&[4, 3, 6, 9]),
            step: Point::new(scale * x, scale * y),
            offset: scale * bytes.pick(&[0.0, 0.0, -2.0, 0.7, 1e6]),
            is_disturbed: bytes.below(3) == 1,
        }
    }

    fn place(&self, x: f64, y: f64) -> Point {
        let Self { step, offset, .. } = self;
        Point::new(step.x * x - step.y * y + offset, step.y * x + step.x * y + offset)
    }

    fn ring(&self, bytes: &mut Bytes, is_rectilinear: bool) -> Vec<Point> {
        let count = 2 + bytes.below(3) + usize::from(!is_rectilinear);
        let mut corners: Vec<_> =
            (0..count).map(|_| [(); 2].map(|()| bytes.below(self.size) as f64)).collect();
        if is_rectilinear {
            corners =
                (0..count).flat_map(|k| [corners[k], [corners[(k + 1) % count][0], corners[k][1]]]).collect();
        }
        let mut disturb = |value: f64| match self.is_disturbed && value != 0.0 {
            true => bytes.pick(&[value, value, value.next_up(), value.next_down()]),
            false => value,
        };
        let placed = corners.iter().map(|&[x, y]| self.place(x, y));
        placed.map(|point| Point::new(disturb(point.x), disturb(point.y))).collect()
    }

    /// Points that lie far, by the measure of rounding, from any line through two points of the grid.
    fn probes(&self) -> impl Iterator<Item = Point> {
        let along = |shift: f64| (0..3 * self.size).map(move |k| k as f64 / 3.0 - shift);
        along(1.0 / 17.0).flat_map(move |x| along(1.0 / 19.0).map(move |y| self.place(x, y)))
    }
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

fn winding(ring: &[Point], probe: Point) -> i32 {
    let exact = |Point { x, y }| robust::Coord { x, y };
    let crossings = edges(ring).map(|(&a, &b)| {
        let side = robust::orient2d(exact(a), exact(b), exact(probe));
        i32::from(a.y <= probe.y && probe.y < b.y && side > 0.0)
            - i32::from(b.y <= probe.y && probe.y < a.y && side < 0.0)
    });
    crossings.sum()
}

fn is_valid(rings: &Rings) -> bool {
    polygon(rings).and_then(|shape| Solver::new().solve(&shape, Method::Triangles)).is_ok()
}

/// A valid shape is never repaired, though its rings may run along each other.
fn covers(rings: &Rings, is_valid: bool, probe: Point) -> bool {
    let mut windings = rings.iter().map(|ring| winding(ring, probe));
    match is_valid {
        true => windings.sum::<i32>() % 2 != 0,
        false => windings.next() != Some(0) && windings.all(|hole| hole == 0),
    }
}

fn solve<'a>(
    shapes: impl Iterator<Item = &'a Shape>,
    method: Method,
    repair: Option<Fill>,
) -> Result<Batch, Error> {
    let (mut layer, mut solver) = (Layer::new(), Solver::new());
    for (rings, role) in shapes {
        layer.add_polygon(&polygon(rings)?, *role)?;
    }
    solver.set_repair(repair);
    solver.solve_layer(&layer, method)
}

fn outlines(batch: &Batch) -> Vec<Rings> {
    batch.outlines().map(|rings| rings.map(<[Point]>::to_vec).collect()).collect()
}

fn judge(frame: &Frame, shapes: &[Shape], method: Method) -> Result<(), Box<dyn std::error::Error>> {
    let batch = solve(shapes.iter(), method, Some(Fill::Subtract))?;
    let parts = outlines(&batch);
    let are_valid: Vec<bool> = shapes.iter().map(|(rings, _)| is_valid(rings)).collect();
    for probe in frame.probes() {
        let is_under = |role| {
            shapes
                .iter()
                .zip(&are_valid)
                .any(|(shape, &valid)| shape.1 == role && covers(&shape.0, valid, probe))
        };
        let is_inside = is_under(Role::Material) && !is_under(Role::CutOut);
        if parts.iter().flatten().map(|ring| winding(ring, probe)).sum::<i32>() != i32::from(is_inside) {
            return Err(format!("the region is wrong at {probe:?}").into());
        }
    }
    for (rings, solution) in parts.iter().zip(batch.iter()) {
        let is_slanted = || rings.iter().flat_map(|ring| edges(ring)).any(|(a, b)| a.x != b.x && a.y != b.y);
        let pieces = match solution {
            Err(Error::NotRectilinear { .. }) if is_slanted() => continue,
            solution => solution.map_err(Error::to_string)?.pieces,
        };
        let pieces: Rings =
            pieces.map(|piece| batch.mesh().corners(piece..piece + 1)).collect::<Result<_, _>>()?;
        if let Some(fault) =
            Solver::new().check(&polygon(rings)?, pieces, method.shape(), method.adds_points())?
        {
            return Err(fault.to_string().into());
        }
    }
    if outlines(&solve(shapes.iter().rev(), method, Some(Fill::Subtract))?) != parts {
        return Err("the order of the shapes matters".into());
    }
    match solve(shapes.iter(), method, None) {
        Ok(unrepaired) if outlines(&unrepaired) == parts => Ok(()),
        Ok(_) => Err("repair changed valid shapes".into()),
        Err(error) => match error.location().and_then(|location| location.shape) {
            Some(shape) if !are_valid[shape] => Ok(()),
            _ => Err(format!("no invalid shape is named: {error}").into()),
        },
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let bytes = &mut Bytes(bytes);
    let method =
        bytes.pick(&[Method::Triangles, Method::Convex, Method::RectanglesMin, Method::RectanglesMaximal]);
    let (frame, is_all_rectilinear) = (Frame::draw(bytes), bytes.below(3) == 1);
    let shapes = (0..=bytes.below(8)).map(|_| {
        let is_rectilinear = is_all_rectilinear || bytes.below(2) == 1;
        let rings = (0..bytes.pick(&[1, 1, 1, 2, 3])).map(|_| frame.ring(bytes, is_rectilinear)).collect();
        (rings, bytes.pick(&[Role::Material, Role::Material, Role::CutOut]))
    });
    let shapes: Vec<Shape> = shapes.collect();
    if let Err(complaint) = judge(&frame, &shapes, method) {
        panic!("{complaint}: {method} on {shapes:?}");
    }
});
