use std::fmt;
use std::ops::ControlFlow;

use super::batch::{Batch, Task};
use super::coordinates::{self, Coordinates};
use super::engine::Engine;
use super::face::Faces;
use super::input::{Input, check_offsets};
use super::progress::{Callback, Caller, Progress};
use super::{Layer, Partition, Polygon, parallel};
use crate::check::{Claim, Fault, Leeway, Shape, find_fault};
use crate::error::Error;
use crate::host::{HostFloats, fenced, with_default_floats};
use crate::kernel::{Lattice, Point, Scan};
use crate::methods::Method;
use crate::options::{Fill, Options, Order, Setting, StraightVertices};
use crate::region::Rings;
use crate::support::Watch;

/// Options, and scratch memory that makes every solve after the first allocate only its result.
///
/// [`Setting`] lists the options and their defaults. A setter that fails leaves the solver as it was,
/// and after any error the solver works as before.
pub struct Solver {
    options: Options,
    caller: Caller,
    engine: Engine,
    /// For the further threads of a batch.
    helpers: Vec<Engine>,
}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self {
            options: with_default_floats(Options::new),
            caller: Caller::default(),
            engine: Engine::default(),
            helpers: Vec::new(),
        }
    }

    /// Sets an option by its name, from text such as `0.5`, `3,4` or `non-zero`.
    ///
    /// # Errors
    /// The name must be a [`Setting`]'s, and the value in its range.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Error> {
        with_default_floats(|| name.parse::<Setting>()?.apply(&mut self.options, value))
    }

    /// The scan direction of monotone pieces and trapezoids, of any length. One within 1e-15 radians of an axis or
    /// a diagonal is taken as that.
    ///
    /// # Errors
    /// It must be finite and not zero.
    pub fn set_direction(&mut self, dx: f64, dy: f64) -> Result<(), Error> {
        with_default_floats(|| self.options.set_direction(Point::new(dx, dy)))
    }

    /// Sets the direction in degrees, counter-clockwise from the x axis. Multiples of 45 are exact.
    ///
    /// # Errors
    /// It must be finite.
    pub fn set_angle(&mut self, degrees: f64) -> Result<(), Error> {
        with_default_floats(|| self.options.set_angle(degrees))
    }

    /// Coordinates that differ by at most `length` along or across the direction tie, and a corner that close to
    /// the line between its neighbours is straight. Rectangles then follow the direction. Pieces keep the polygon's
    /// own vertices, and have their shape within this length. 0 is no tolerance.
    ///
    /// # Errors
    /// It must be finite and not negative.
    pub fn set_tolerance(&mut self, length: f64) -> Result<(), Error> {
        self.options.set_tolerance(length)
    }

    /// Whether pieces have the vertices on a straight run of the boundary at which no cut ends.
    pub fn set_straight_vertices(&mut self, choice: StraightVertices) {
        self.options.straight_vertices = choice;
    }

    /// The threads that a batch may use, the caller's included. 0 is all cores. The result does not depend on it.
    ///
    /// # Errors
    /// There may be [`limits::THREADS`](crate::limits::THREADS).
    pub fn set_threads(&mut self, threads: usize) -> Result<(), Error> {
        self.options.set_threads(threads)
    }

    /// The passes that straighten the cuts between minimum monotone pieces.
    /// With 0 a partition stays in linear space and builds each piece on request.
    pub fn set_fairing(&mut self, passes: u32) {
        self.options.fairing = passes;
    }

    /// Solves the region that `fill` gives to an invalid polygon, which otherwise is refused.
    /// A valid polygon is never touched.
    pub fn set_repair(&mut self, fill: Option<Fill>) {
        self.options.repair = fill;
    }

    /// Divides pieces of more vertices than `most`, keeping their shape. 0 is no limit.
    ///
    /// # Errors
    /// No piece has 1 or 2 vertices. A limit of 3 is refused later, by a solve for rectangles or trapezoids.
    pub fn set_max_vertices(&mut self, most: usize) -> Result<(), Error> {
        self.options.set_max_vertices(most)
    }

    /// At the same count, prefers few pieces that are thinner than `width`, in the methods that heed it.
    ///
    /// # Errors
    /// It must be finite and not negative.
    pub fn set_sliver_width(&mut self, width: f64) -> Result<(), Error> {
        self.options.set_sliver_width(width)
    }

    /// No piece is wider or higher than `size`, as a mask writer's shots must be. 0 is no limit.
    ///
    /// # Errors
    /// It must be finite and not negative. A method that does not [heed](Method::heeds) it refuses to solve.
    pub fn set_max_size(&mut self, size: f64) -> Result<(), Error> {
        self.options.set_max_size(size)
    }

    /// Every added point is a multiple of `step`, as the input must be. 0 is no grid. Only trapezoids, figures and
    /// crossings move the outline, by at most a step: see [`Mesh::moved_points`](crate::Mesh::moved_points).
    ///
    /// # Errors
    /// It must be a whole number or a power of two.
    pub fn set_grid(&mut self, step: f64) -> Result<(), Error> {
        with_default_floats(|| self.options.set_grid(step))
    }

    /// The order of each polygon's pieces.
    pub fn set_order(&mut self, order: Order) {
        self.options.order = order;
    }

    /// The steps, of roughly 10 ns each, that a search may spend on one polygon. Past them it returns its best
    /// partition so far, with a lower bound that shows what is unproved.
    pub fn set_work_limit(&mut self, steps: u64) {
        self.options.set_work_limit(steps);
    }

    /// Calls `callback(done, total)` on the caller's thread as a call starts, every few milliseconds while it
    /// runs, and as it ends. Both count input points, of finished polygons and of all.
    /// `Break` ends the call with [`Error::Cancelled`].
    pub fn set_progress(&mut self, callback: impl FnMut(usize, usize) -> ControlFlow<()> + Send + 'static) {
        self.set_boxed_progress(Box::new(callback));
    }

    pub(crate) fn set_boxed_progress(&mut self, callback: Callback) {
        self.caller.callback = Some(callback);
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.caller.callback = None;
    }

    /// Cuts one polygon into pieces.
    ///
    /// # Errors
    /// Above all [`Error::InvalidPolygon`]: a polygon is valid when, with the shell turned counter-clockwise
    /// and the holes clockwise, its winding number is 0 or 1 everywhere, and 1 somewhere.
    pub fn solve(&mut self, polygon: &Polygon, method: Method) -> Result<Partition, Error> {
        self.as_guest(|solver| {
            solver.require_options_fit(method)?;
            solver.run(polygon, |engine, rings, options, watch| {
                Partition::new(rings.points, engine.solve(rings, method, options, watch)?, method.shape())
            })
        })
    }

    /// Cuts many polygons from flat arrays: polygon `p` owns the rings
    /// `polygon_starts[p]..polygon_starts[p + 1]`, and ring `r` the points `ring_starts[r]..ring_starts[r + 1]`.
    ///
    /// # Errors
    /// Offsets that decrease or leave their array, a cancel and a lack of memory end the whole call.
    /// A bad polygon fails alone, within the batch.
    pub fn solve_batch<C: Coordinates>(
        &mut self,
        points: &[C],
        ring_starts: &[usize],
        polygon_starts: &[usize],
        method: Method,
    ) -> Result<Batch, Error> {
        self.as_guest(|solver| {
            solver.require_options_fit(method)?;
            let ring_starts = check_offsets(points.len(), ring_starts, polygon_starts)?;
            let (mut converted, mut inexact) = (Vec::new(), Vec::new());
            let points = match C::as_points(points) {
                Some(points) => points,
                None => coordinates::import(points, &mut converted, &mut inexact).map(|()| &converted)?,
            };
            let input = Input { points, ring_starts, polygon_starts, inexact: &inexact };
            let Self { options, caller, engine, helpers } = solver;
            Progress::follow(caller, input.point_count(0..input.polygon_count()), |progress, watch| {
                parallel::solve(Task { input, method, options }, engine, helpers, progress, watch)
            })
        })
    }

    /// Merges a layer and cuts it. The batch has an entry for each connected part, and holds their
    /// [outlines](Batch::outlines). Parts that meet only at points are separate.
    ///
    /// # Errors
    /// Without repair, an invalid shape ends the whole call, and the error's [`Location`](crate::Location) has
    /// its index. A part that the method refuses fails alone, within the batch.
    pub fn solve_layer(&mut self, layer: &Layer, method: Method) -> Result<Batch, Error> {
        self.as_guest(|solver| {
            solver.require_options_fit(method)?;
            let Self { options, caller, engine, helpers } = solver;
            Progress::follow(caller, layer.point_count(), |progress, watch| {
                let parts = engine.contain(|engine| engine.merge(layer.shapes(), options, watch))?;
                let (points, ring_starts) = (&parts.rings.points, &parts.rings.starts);
                let input = Input { points, ring_starts, polygon_starts: &parts.starts, inexact: &[] };
                progress.measure_by(points.len());
                let mut batch =
                    parallel::solve(Task { input, method, options }, engine, helpers, progress, watch)?;
                batch.adopt(&parts)?;
                engine.recycle(parts);
                Ok(batch)
            })
        })
    }

    /// Cuts a face in space, such as a wall or a roof. Its ring `r` has the points `ring_starts[r]..ring_starts[r + 1]`,
    /// and [`Mesh::points_xyz`](crate::Mesh::points_xyz) gives them back.
    ///
    /// It is cut as it is seen along the axis nearest to its normal, from the side on which its shell runs
    /// counter-clockwise, with z up, or y if that axis is z. So its pieces wind as its shell does, and it need not be
    /// exactly planar. The options, and every [`Point`] of the result, refer to that view.
    ///
    /// # Errors
    /// As [`Self::solve`]. A method that [adds points](Method::adds_points), and repair, are invalid arguments.
    pub fn solve_face(
        &mut self,
        points: &[[f64; 3]],
        ring_starts: &[usize],
        method: Method,
    ) -> Result<Partition, Error> {
        let polygon_starts = [0, ring_starts.len().saturating_sub(1)];
        self.as_guest(|solver| {
            let faces = solver.faces(points, ring_starts, &polygon_starts, method)?;
            let Self { options, caller, engine, .. } = solver;
            Progress::follow(caller, faces.point_count(), |_, watch| {
                let shown = faces.show(watch)?;
                let mut outcome = engine.contain(|engine| {
                    let solved = engine.solve(faces.as_input(&shown).rings(0)?, method, options, watch)?;
                    Partition::new(&shown, solved, method.shape())
                });
                match &mut outcome {
                    Ok(partition) => partition.lift(points, watch)?,
                    Err(error) => faces.explain(0, error, watch)?,
                }
                outcome
            })
        })
    }

    /// Cuts many faces as [`Self::solve_face`] does, from arrays like those of [`Self::solve_batch`].
    ///
    /// # Errors
    /// As both. A bad face fails alone, within the batch.
    pub fn solve_faces(
        &mut self,
        points: &[[f64; 3]],
        ring_starts: &[usize],
        polygon_starts: &[usize],
        method: Method,
    ) -> Result<Batch, Error> {
        self.as_guest(|solver| {
            let faces = solver.faces(points, ring_starts, polygon_starts, method)?;
            let Self { options, caller, engine, helpers } = solver;
            Progress::follow(caller, faces.point_count(), |progress, watch| {
                let shown = faces.show(watch)?;
                let task = Task { input: faces.as_input(&shown), method, options };
                let mut batch = parallel::solve(task, engine, helpers, progress, watch)?;
                batch.lift(faces, watch)?;
                Ok(batch)
            })
        })
    }

    /// Vertices that together see the whole polygon: at most a third of them where it has no holes.
    ///
    /// # Errors
    /// As [`Self::solve`].
    pub fn place_guards(&mut self, polygon: &Polygon) -> Result<Vec<Point>, Error> {
        self.as_guest(|solver| {
            solver.run(polygon, |engine, rings, options, watch| engine.place_guards(rings, options, watch))
        })
    }

    /// Checks exactly whether `pieces`, from any library and in either orientation, partition the polygon into
    /// this shape. Returns the first fault found, or `None`. Monotone pieces and trapezoids are judged along the
    /// solver's direction. With `may_add_points`, an added point may be rounded as the solvers round it.
    /// The solver's tolerance and its choice for straight vertices are heeded.
    ///
    /// # Errors
    /// A wrong partition is no error, and an invalid polygon is a [`Fault`] too unless it has no points or
    /// integers that are too large.
    pub fn check(
        &mut self,
        polygon: &Polygon,
        pieces: impl IntoIterator<Item: AsRef<[Point]>>,
        shape: Shape,
        may_add_points: bool,
    ) -> Result<Option<Fault>, Error> {
        self.as_guest(|solver| {
            let claim = Claim { shape, scan: solver.options.scan()?, may_add_points };
            let Options { tolerance, grid, given_direction: Point { x, y }, .. } = solver.options;
            let may_drop_straight = solver.options.drops_straight_vertices();
            let leeway = Leeway { tolerance, grid, may_drop_straight, other_scan: Scan::new(x, y) };
            solver
                .run(polygon, |_, _, _, watch| Ok(find_fault(polygon.rings(), pieces, claim, leeway, watch)?))
        })
    }

    /// Runs `work` in the default floating-point state. The progress callback, and all that follows, get the host's.
    #[inline]
    pub(crate) fn as_guest<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        struct Visit<'a> {
            solver: &'a mut Solver,
            is_outermost: bool,
        }

        impl Drop for Visit<'_> {
            #[inline]
            fn drop(&mut self) {
                self.solver.caller.floats.take_if(|_| self.is_outermost);
            }
        }

        let visit = Visit { is_outermost: self.caller.floats.is_none(), solver: self };
        visit.solver.caller.floats.get_or_insert_with(HostFloats::put_aside);
        fenced(|| work(visit.solver))
    }

    fn run<T>(
        &mut self,
        polygon: &Polygon,
        work: impl FnOnce(&mut Engine, Rings, &Options, &Watch) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let rings = polygon.admitted_rings()?;
        Progress::follow(&mut self.caller, rings.points.len(), |_, watch| {
            self.engine.contain(|engine| work(engine, rings, &self.options, watch))
        })
    }

    fn faces<'a>(
        &self,
        points: &'a [[f64; 3]],
        ring_starts: &'a [usize],
        polygon_starts: &'a [usize],
        method: Method,
    ) -> Result<Faces<'a>, Error> {
        if method.adds_points() {
            return Err(Error::argument(format_args!(
                "{method} adds points, which would have no z; a face in space takes triangles, delaunay, monotone, \
                 convex, convex-sweep or convex-min"
            )));
        } else if self.options.repair.is_some() {
            return Err(Error::argument(
                "repair adds points, which would have no z; a face in space must be valid",
            ));
        }
        self.require_options_fit(method)?;
        let ring_starts = check_offsets(points.len(), ring_starts, polygon_starts)?;
        Ok(Faces { points, ring_starts, polygon_starts, tolerance: self.options.tolerance })
    }

    fn require_options_fit(&self, method: Method) -> Result<(), Error> {
        let Options { max_size, grid, .. } = self.options;
        if max_size > 0.0 && !method.heeds(Setting::MaxSize) {
            return Err(Error::argument(format_args!("{method} cannot keep its pieces within max-size")));
        } else if max_size > 0.0 && max_size < grid {
            return Err(Error::argument(format_args!(
                "the max-size {max_size} is under the grid's step, {grid}"
            )));
        }
        match method.shape() {
            Shape::Trapezoid if grid > 0.0 && !Lattice::suits(self.options.scan()?) => {
                Err(Error::argument("trapezoids on a grid need a direction along an axis or a diagonal"))
            }
            Shape::Trapezoid | Shape::Figure | Shape::Rectangle | Shape::RectangleCover => {
                self.options.require_vertices(4)
            }
            _ => Ok(()),
        }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}
