//! Everything that must hold of one case, whatever its polygon.

use polycleave::{Contact, Error, Flaw, Method, Partition, Point, Shape, Solver};

use crate::case::{Case, Rings, polygon};
use crate::contacts::{self, Edge, edges};

pub type Verdict<T = ()> = Result<T, String>;

pub fn require(holds: bool, complaint: &str) -> Verdict {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

/// Panics with the smallest case found that fails in the same way.
pub fn assert_sound(case: &Case, solver: &mut Solver) {
    let Err(complaint) = judge(case, solver) else { return };
    let kind = |complaint: &str| complaint.split(',').next().map(str::to_owned);
    let verdict = |case: &Case| judge(case, &mut Solver::new()).err();
    let small =
        case.clone().minimised(|case| verdict(case).is_some_and(|other| kind(&other) == kind(&complaint)));
    panic!("{}\n{small}", verdict(&small).unwrap_or(format!("only after another solve: {complaint}")));
}

pub fn judge(case: &Case, solver: &mut Solver) -> Verdict {
    let outcome = case.solve(solver);
    match outcome {
        Err(Error::InvalidArgument(_)) => {
            return require(has_clashing_options(case), "an argument was refused");
        }
        Err(Error::InputOffGrid { .. }) => {
            return require(!is_on_grid(case), "input on the grid was refused");
        }
        Ok(_) => require(is_on_grid(case), "input off the grid was accepted")?,
        Err(_) => {}
    }
    let is_valid = is_valid(&case.rings, solver);
    // The triangles show the region, whether it was repaired or not.
    let triangles =
        Case { repair: case.repair, grid: case.grid, ..Case::new(Method::Triangles, case.rings.clone()) }
            .solve(solver);
    let triangles = match (triangles, &outcome) {
        (Ok(triangles), _) => pieces(&triangles)?,
        (Err(Error::InvalidPolygon { .. }), Err(Error::InvalidPolygon { .. })) => {
            return require(!is_valid, "a valid polygon was refused");
        }
        (Err(error), _) => return Err(format!("triangles were refused: {error}")),
    };
    require(is_valid || case.repair.is_some(), "an invalid polygon was accepted")?;
    let outline = contacts::outline(&triangles);
    let is_turned = case.tolerance > 0.0 && case.direction.0 != 0.0 && case.direction.1 != 0.0;
    let is_rectilinear = !is_turned && outline.iter().all(|[a, b]| a.x == b.x || a.y == b.y);
    let partition = match outcome {
        Ok(partition) => partition,
        Err(Error::NotRectilinear { .. }) if is_rectangular(case.method) && !is_rectilinear => return Ok(()),
        Err(Error::TooThin { .. }) if may_refuse(case.method) && has_thin_passage(&outline) => return Ok(()),
        Err(error) => return Err(error.to_string()),
    };
    require(partition.is_repaired() != is_valid, "the repair flag is wrong")?;
    let region = if is_valid { case.rings.clone() } else { vec![as_one_ring(&triangles)] };
    let found = pieces(&partition)?;
    judge_pieces(case, &region, &partition, &found, solver)?;
    judge_count(case, &partition, solver)?;
    let blur = case.tolerance + judge_moves(case, &partition)?;
    if case.method == Method::MonotoneMin && case.max_vertices == 0 && case.grid == 0.0 {
        let is_tight = has_thin_passage(&outline) || has_near_tie(case, &outline);
        require(is_tight || partition.lower_bound() == partition.count(), "the minimum is not reached")?;
    }
    let is_exact = !adds_points(case.method) || is_rectangular(case.method);
    let contacts = partition.adjacency().map_err(|error| error.to_string())?;
    let is_cover = case.method.shape() == Shape::RectangleCover;
    contacts::judge(contacts, &found, &outline, is_exact, is_cover, blur)?;
    // Points rounded outward can close a slit or the tip of a notch, and the pieces on its two sides then meet.
    if blur == case.tolerance
        && (is_exact || !has_thin_passage(&outline) && !ends_in_a_thin_tip(&found, &outline))
        && !(is_cover && case.tolerance > 0.0)
    {
        contacts::judge_boundary(contacts, &found, &outline, is_cover, case.tolerance)?;
    }
    if case.drop_straight && case.tolerance == 0.0 && is_exact {
        let is_passed = |pair: &[Contact]| {
            let is_outer =
                pair.iter().all(|contact| contact.neighbour.is_none() && contact.piece == pair[0].piece);
            is_outer
                && pair[0].to == pair[1].from
                && contacts::turn([pair[0].from, pair[0].to], pair[1].to) == 0.0
        };
        require(is_cover || !contacts.windows(2).any(is_passed), "a straight vertex was kept")?;
    }
    let again = case.solve(&mut Solver::new()).map_err(|error| error.to_string())?;
    require(pieces(&again)? == found, "a fresh solver gives other pieces")
}

fn judge_pieces(
    case: &Case,
    region: &Rings,
    partition: &Partition,
    found: &Rings,
    solver: &mut Solver,
) -> Verdict {
    let Point { x, y } = partition.direction();
    Case { direction: (x, y), ..case.clone() }.set_options(solver).map_err(|error| error.to_string())?;
    match polygon(region)
        .and_then(|it| solver.check(&it, found, case.method.shape(), adds_points(case.method)))
    {
        Ok(None) => {}
        Ok(Some(fault)) => return Err(fault.to_string()),
        Err(error) => return Err(format!("the checker failed: {error}")),
    }
    for piece in found {
        let corner = |index: usize| [0, 1, 2].map(|step| piece[(index + step) % piece.len()]);
        let least = (0..piece.len()).map(corner).reduce(|a, b| if a[1] < b[1] { a } else { b });
        require(least.is_some_and(|[a, b, c]| contacts::turn([a, b], c) > 0.0), "a piece is clockwise")?;
        require(edges(piece).all(|[from, to]| from != to), "a piece repeats a vertex")?;
        require(case.max_vertices == 0 || piece.len() <= case.max_vertices, "a piece has too many vertices")?;
        // A tolerance turns the axes, and moves the corners.
        let size = case.size_limit();
        let fits = |a: &Point| piece.iter().all(|b| (a.x - b.x).max(a.y - b.y) <= size);
        require(size == 0.0 || case.tolerance > 0.0 || piece.iter().all(fits), "a piece is too large")?;
    }
    Ok(())
}

/// Returns how far the grid may have taken the pieces from the region.
fn judge_moves(case: &Case, partition: &Partition) -> Verdict<f64> {
    if case.grid == 0.0 {
        return Ok(0.0);
    }
    let moved = partition.mesh().map_err(|error| error.to_string())?.moved_points();
    let may_move = matches!(case.method.shape(), Shape::Trapezoid | Shape::Figure);
    require(may_move || partition.is_repaired() || moved.is_empty(), "the outline has moved")?;
    let is_near = |[from, to]: &[Point; 2]| (from.x - to.x).abs().max((from.y - to.y).abs()) <= case.grid;
    require(moved.iter().all(is_near), "a point has moved by over a step")?;
    Ok(if may_move && !moved.is_empty() { case.grid } else { 0.0 })
}

fn has_clashing_options(case: &Case) -> bool {
    let (shape, (dx, dy)) = (case.method.shape(), case.direction);
    let has_four_corners = matches!(shape, Shape::Trapezoid | Shape::Figure) || is_rectangular(case.method);
    let is_odd_angle = dx != 0.0 && dy != 0.0 && dx.abs() != dy.abs();
    (case.max_vertices == 3 && has_four_corners)
        || (0.0 < case.size_limit() && case.size_limit() < case.grid)
        || (shape == Shape::Trapezoid && case.grid > 0.0 && is_odd_angle)
}

fn is_on_grid(case: &Case) -> bool {
    let step = case.grid;
    let reach = 2f64.powi(52) * if step.to_bits() << 12 == 0 { step } else { 1.0 };
    let holds = |value: f64| value % step == 0.0 && value.abs() + step <= reach;
    step == 0.0 || case.rings.iter().flatten().all(|point| holds(point.x) && holds(point.y))
}

fn judge_count(case: &Case, partition: &Partition, solver: &mut Solver) -> Verdict {
    let (count, bound) = (partition.count(), partition.lower_bound());
    require((1..=count).contains(&bound), "the lower bound is out of range")?;
    if case.method == Method::RectanglesMin && case.max_vertices == 0 && case.max_size == 0.0 {
        require(bound == count, "the minimum is not proved")?;
    }
    if case.tolerance > 0.0 {
        // The bound is that of the polygon in the frame, which depends on where this method's pieces were unsound.
        return Ok(());
    }
    // A rival's pieces are of the same kind, so the bound holds for them too.
    let rivals: &[Method] = match case.method {
        Method::Monotone => &[Method::Convex],
        Method::MonotoneMin => &[Method::Monotone, Method::Trapezoids],
        Method::MonotoneMinAnyDirection => &[Method::MonotoneMin],
        Method::RectanglesCover => &[Method::RectanglesMin],
        Method::RectanglesMaximal => &[Method::RectanglesCover],
        Method::Fracture => &[Method::RectanglesMin],
        Method::Convex | Method::ConvexSweep => &[Method::ConvexMin],
        Method::ConvexMin => &[Method::Convex, Method::ConvexSweep],
        Method::ConvexSteiner => &[Method::ConvexMinSteiner],
        Method::ConvexMinSteiner => &[Method::ConvexMin, Method::ConvexSteiner, Method::RectanglesMin],
        _ => &[],
    };
    // Only this method's bound heeds the vertex limit.
    let max_vertices = if case.method == Method::ConvexMin { case.max_vertices } else { 0 };
    let mut others: Vec<_> =
        rivals.iter().map(|&method| Case { method, max_vertices, ..case.clone() }).collect();
    if case.drop_straight {
        others.push(Case { drop_straight: false, ..case.clone() });
    }
    if !partition.is_repaired() {
        // So are its own, from other start vertices and another order of holes.
        let mut shuffled = case.clone();
        shuffled.rings[1..].reverse();
        shuffled.rings.iter_mut().filter(|ring| !ring.is_empty()).for_each(|ring| ring.rotate_left(1));
        others.push(shuffled);
    }
    for other in others {
        if let Ok(rival) = other.solve(solver) {
            require(bound <= rival.count(), &format!("the lower bound is beaten by {}", other.method))?;
        }
    }
    Ok(())
}

fn is_rectangular(method: Method) -> bool {
    matches!(method.shape(), Shape::Rectangle | Shape::RectangleCover)
}

fn may_refuse(method: Method) -> bool {
    adds_points(method) && !matches!(method.shape(), Shape::Monotone | Shape::Convex)
}

fn adds_points(method: Method) -> bool {
    use Method::*;
    !matches!(method, Triangles | Delaunay | Monotone | Convex | ConvexSweep | ConvexMin)
}

/// In the checker's judgement: no pieces at all leave a gap only in a valid polygon.
fn is_valid(rings: &Rings, solver: &mut Solver) -> bool {
    solver.set_tolerance(0.0).unwrap();
    solver.set_grid(0.0).unwrap();
    let verdict =
        polygon(rings).and_then(|polygon| solver.check(&polygon, Rings::new(), Shape::Convex, false));
    matches!(verdict, Ok(Some(fault)) if fault.flaw == Flaw::Gap)
}

fn pieces(partition: &Partition) -> Verdict<Rings> {
    partition.pieces().collect::<Result<_, _>>().map_err(|error| error.to_string())
}

/// Joins pieces by cuts of no width, which cancel as their shared edges do.
fn as_one_ring(pieces: &Rings) -> Vec<Point> {
    pieces.iter().flat_map(|piece| piece.iter().copied().chain([piece[0], pieces[0][0]])).collect()
}

/// Whether some vertex is within a few hundred ulp of an edge that it is no end of.
fn has_thin_passage(outline: &[Edge]) -> bool {
    let width = 256.0 * contacts::ulp(outline);
    let is_near = |edge: Edge, point| !edge.contains(&point) && contacts::distance(edge, point) < width;
    outline.iter().any(|&edge| outline.iter().any(|other| is_near(edge, other[0])))
}

/// Whether a slanted direction leaves only a few hundred ulp between the scan lines of two vertices.
/// An exact tie leaves no cell between them, and does not count.
fn has_near_tie(case: &Case, outline: &[Edge]) -> bool {
    let (dx, dy) = case.direction;
    let width = 256.0 * contacts::ulp(outline) * dx.hypot(dy);
    let is_near = |a: Point, b: Point| {
        let apart = (dx * (a.x - b.x) + dy * (a.y - b.y)).abs();
        0.0 < apart && apart < width
    };
    dx != 0.0 && dy != 0.0 && outline.iter().any(|a| outline.iter().any(|b| is_near(a[0], b[0])))
}

/// Whether an added point is within a few ulp of two edges.
fn ends_in_a_thin_tip(pieces: &Rings, outline: &[Edge]) -> bool {
    let is_near = |edge: Edge, point| {
        !edge.contains(&point) && contacts::distance(edge, point) < 4.0 * contacts::ulp(outline)
    };
    pieces.iter().flatten().any(|&point| outline.iter().filter(|&&edge| is_near(edge, point)).count() > 1)
}
