//! One cut for each notch that is left: the paper's naive decomposition.

use super::forest::PatternForest;
use super::landing::Landing;
use super::sleeve::Sleeve;
use super::triangulation::Triangulation;
use crate::kernel::orient;
use crate::methods::convex::notch::{Bearing, Wedge};
use crate::pieces::Pieces;
use crate::region::{Boundary, Context};
use crate::support::{Fallible, Grow, NONE, Random, Stop, Watch, release_if_large};

/// Cuts that cross more edges than this are put off, and then drawn in a random order.
const LONGEST_IN_ORDER: usize = 8;
const CONVEX: [u32; 2] = [NONE; 2];

#[derive(Default)]
pub(super) struct NaiveDecomposition {
    /// To be loaded before each [`Self::start`].
    pub mesh: Triangulation,
    sleeve: Sleeve,
    /// For each vertex with a reflex corner, the far ends of that corner's sides before any were bent.
    corners: Vec<[u32; 2]>,
    put_off: Vec<u32>,
    /// A half-edge that leaves each fork of the forest, once it is drawn.
    fork_edges: Vec<u32>,
    landing: Landing,
    /// Whether a notch took more cuts, because doubles, or the grid, had no point for one.
    has_cut_twice: bool,
}

impl NaiveDecomposition {
    /// Begins with no cuts.
    pub fn start(&mut self, Context { boundary, watch, .. }: Context) -> Fallible {
        self.mesh.constrain_boundary()?;
        self.corners.refill(boundary.len(), CONVEX)?;
        self.landing.clear();
        self.has_cut_twice = false;
        for vertex in 0..boundary.len() as u32 {
            watch.tick(1)?;
            if boundary.turn(vertex) < 0.0 {
                self.corners[vertex as usize] = [boundary.next(vertex), boundary.previous(vertex)];
            }
        }
        Ok(())
    }

    /// Cuts the notches that are left, and writes the pieces. Returns whether a notch took more than one cut.
    pub fn finish(&mut self, context: Context, out: &mut Pieces) -> Fallible<bool> {
        let Context { boundary, watch, .. } = context;
        for vertex in 0..boundary.len() as u32 {
            watch.tick(1)?;
            self.pair(vertex);
        }
        self.put_off.clear();
        for vertex in 0..boundary.len() as u32 {
            if !self.remove(vertex, LONGEST_IN_ORDER, context)? {
                self.put_off.try_push(vertex)?;
            }
        }
        // Each long cut clears the edges that it crosses. In boundary order the next could cross them all again.
        Random::new(0).shuffle(&mut self.put_off);
        for index in 0..self.put_off.len() {
            self.remove(self.put_off[index], usize::MAX, context)?;
        }
        if self.has_cut_twice && context.options.lattice().is_some() {
            self.mesh.release_needless_cuts(watch)?;
        }
        release_if_large(&mut self.landing, context.boundary.len());
        release_if_large(&mut self.corners, context.boundary.len());
        self.mesh.write(watch, out).map(|()| self.has_cut_twice)
    }

    /// Draws cuts that remove the notches at their ends. Fails with `TooThin` when a rounded fork has lost
    /// sight of a neighbour.
    pub fn draw(&mut self, forest: &PatternForest, watch: &Watch) -> Fallible {
        let Self { mesh, sleeve, corners, put_off, fork_edges, .. } = self;
        let first_fork = corners.len() as u32;
        fork_edges.refill(forest.forks.len(), NONE)?;
        put_off.set_to(0..(forest.forks.len() + forest.diagonals.len()) as u32)?;
        Random::new(0).shuffle(put_off);
        for index in put_off.iter().map(|&index| index as usize) {
            let Some(fork) = forest.forks.get(index) else {
                let [from, to] = forest.diagonals[index - forest.forks.len()];
                sleeve.join(mesh, mesh.leaving[from as usize], to, watch)?.ok_or(Stop::TooThin(from))?;
                (corners[from as usize], corners[to as usize]) = (CONVEX, CONVEX);
                continue;
            };
            let too_thin = Stop::TooThin(fork.ends[0]);
            let start = mesh.leaving[fork.ends[0] as usize];
            let vertex = sleeve.plant(mesh, start, fork.point, watch)?.ok_or(too_thin)?;
            for end in fork.ends {
                let first = mesh
                    .leaving
                    .get(end as usize)
                    .copied()
                    .unwrap_or_else(|| fork_edges[(end - first_fork) as usize]);
                if first != NONE {
                    let cut = sleeve.join(mesh, first, vertex, watch)?.ok_or(too_thin)?;
                    fork_edges[index] = mesh.twin(cut);
                }
                if let Some(corner) = corners.get_mut(end as usize) {
                    *corner = CONVEX;
                }
            }
        }
        Ok(())
    }

    pub fn needs_cut(&self, notch: u32) -> bool {
        self.corners[notch as usize] != CONVEX
    }

    /// Finds the reflex corner that the cuts leave at `notch`, after some were taken back. None may be bent.
    pub fn find_corner(&mut self, notch: u32, boundary: &Boundary) {
        let mesh = &self.mesh;
        let cuts = || mesh.fan(notch).filter(|&edge| mesh.is_constraint(edge)).map(|edge| mesh.target(edge));
        let mut corners = cuts().zip(cuts().skip(1).chain([boundary.previous(notch)]));
        let reflex = corners
            .find(|&(first, last)| orient(mesh.point(notch), mesh.point(first), mesh.point(last)) < 0.0);
        self.corners[notch as usize] = reflex.map_or(CONVEX, Into::into);
    }

    #[inline]
    fn wedge(&self, vertex: u32) -> Option<Wedge> {
        let [first, last] = *self.corners.get(vertex as usize).filter(|&&corner| corner != CONVEX)?;
        let [apex, first, last] = [vertex, first, last].map(|vertex| self.mesh.point(vertex));
        Some(Wedge { apex, first, last })
    }

    /// Of the edges at `notch` that lie within `wedge` and pass `accepts`, the one with the widest corners.
    fn best_edge(&self, notch: u32, wedge: Wedge, accepts: impl Fn(u32) -> bool) -> Option<u32> {
        let mesh = &self.mesh;
        let is_useful =
            |&edge: &u32| !mesh.is_constraint(edge) && wedge.holds(mesh.head(edge)) && accepts(edge);
        let sharpness = |&edge: &u32| wedge.sharpness(mesh.head(edge));
        mesh.fan(notch).skip(1).filter(is_useful).min_by(|a, b| sharpness(a).total_cmp(&sharpness(b)))
    }

    /// Removes `notch` together with another one, if an edge of the triangulation does that.
    fn pair(&mut self, notch: u32) {
        let Some(wedge) = self.wedge(notch) else { return };
        let serves_two =
            |edge: u32| self.wedge(self.mesh.target(edge)).is_some_and(|far| far.holds(wedge.apex));
        if let Some(edge) = self.best_edge(notch, wedge, serves_two) {
            self.keep(edge);
        }
    }

    /// Cuts from `notch` to the first vertex that its wedge meets, or else to the constraint that blocks it.
    /// Returns `false`, with nothing changed, rather than cross more than `longest` edges.
    fn remove(
        &mut self,
        notch: u32,
        longest: usize,
        context @ Context { watch, .. }: Context,
    ) -> Fallible<bool> {
        watch.tick(1)?;
        let Some(whole) = self.wedge(notch) else { return Ok(true) };
        for wedge in [whole.without_slivers(), whole] {
            if let Some(edge) = self.best_edge(notch, wedge, |_| true) {
                self.keep(edge);
                return Ok(true);
            }
            let Self { mesh, sleeve, landing, .. } = self;
            let Some(corner) = corner_round(mesh, notch, wedge) else { continue };
            sleeve.enter(mesh, corner);
            while !mesh.is_constraint(sleeve.front) {
                watch.tick(1)?;
                match wedge.bearing(mesh.point(mesh.apex_behind(sleeve.front))) {
                    Bearing::Within => {
                        let cut = sleeve.cut_to_apex(mesh, watch)?;
                        self.keep(cut);
                        return Ok(true);
                    }
                    _ if sleeve.crossed.len() == longest => return Ok(false),
                    bearing => sleeve.advance(mesh, bearing == Bearing::After)?,
                }
            }
            if let Some(point) = landing.choose(mesh, sleeve, [wedge, whole], context)? {
                sleeve.cut_to_front(mesh, point, watch)?;
                self.corners[notch as usize] = CONVEX;
                return Ok(true);
            }
        }
        // The sides of the triangle round the wedge remove the notch. Where bent cuts leave none, all its edges do.
        let corner = corner_round(&self.mesh, notch, whole);
        let mut edge = corner.unwrap_or(self.mesh.leaving[notch as usize]);
        for _ in 0..if corner.is_some() { 2 } else { usize::MAX } {
            if !self.mesh.is_constraint(edge) {
                self.keep(edge);
            }
            edge = self.mesh.twin(self.mesh.previous(edge));
            if edge == NONE {
                break;
            }
        }
        self.has_cut_twice = true;
        Ok(true)
    }

    /// Makes a cut of `edge`, which removes the notch at its origin and may lessen one at its other end.
    fn keep(&mut self, edge: u32) {
        self.mesh.constrain(edge);
        let (notch, far) = (self.mesh.origin(edge), self.mesh.target(edge));
        self.corners[notch as usize] = CONVEX;
        let Some(wedge) = self.wedge(far) else { return };
        let corner = &mut self.corners[far as usize];
        match wedge.bearing(self.mesh.point(notch)) {
            Bearing::Before => corner[0] = notch,
            Bearing::Within => *corner = CONVEX,
            Bearing::After => corner[1] = notch,
            Bearing::Behind => {}
        }
    }
}

/// The half-edge at `notch` whose triangle holds the whole wedge.
fn corner_round(mesh: &Triangulation, notch: u32, wedge: Wedge) -> Option<u32> {
    use Bearing::{After, Before, Behind};
    mesh.fan(notch).find(|&edge| {
        let sides = [mesh.head(edge), mesh.tail(mesh.previous(edge))].map(|end| wedge.bearing(end));
        matches!(sides, [Before | Behind, After] | [Before, Behind])
    })
}
