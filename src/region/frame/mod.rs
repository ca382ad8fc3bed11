//! The polygon that a tolerance makes of a valid one: turned into the scan frame, with what almost ties made to tie.
//!
//! That polygon is solved exactly, and its pieces are put back on the caller's vertices. Two things can go wrong:
//! moved edges meet, or a piece is no longer simple once it is back. Both are found by exact tests, and then the
//! vertices at that place give up some of their freedom to move, by one [`Hold`] at a time.

mod clashes;
mod groups;
mod placement;
mod runs;
#[cfg(test)]
mod tests;

use clashes::Clashes;
use groups::{Groups, Precision};
pub(crate) use placement::Placement;
use placement::{Turn, without_specks};
pub(crate) use runs::Runs;
use runs::{Node, Role, Straightener, at, distance, share};

use super::{Boundary, Context, Job, Loops, Survey};
use crate::kernel::{Point, Scan, is_strictly_convex, largest_coordinate, ordered_bits};
use crate::support::{Fallible, Grow, Watch, sort_by_key};

/// A clash can set off another next to it. After so many in a row, the polygon is solved without a tolerance.
const MOST_DRAFTS: usize = 32;

/// In units of the largest coordinate: what turning a drawing, and turning it back, can add to a coordinate.
const NOISE: f64 = 16.0 * f64::EPSILON;

/// Where a vertex lies in the frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    /// With all coordinates that are near its own, and on a straight run if there is one.
    Group,
    /// With its own neighbours only, so that edges along an axis stay so.
    Side,
    /// Where turning puts it.
    Exact,
    /// Drawn back into its corner, from an edge that is so close that turning alone has made them meet.
    Withdrawn,
}

#[derive(Default)]
pub(crate) struct Frame {
    turn: Turn,
    precision: Precision,
    /// This and the next three have an entry for each given vertex.
    turned: Vec<Point>,
    sites: Vec<u32>,
    /// Those of the sites count.
    holds: Vec<Hold>,
    /// Whether it shares its point.
    is_shared: Vec<bool>,
    groups: [Groups; 2],
    /// For each axis, the sides that have left their group.
    is_loose: [Vec<bool>; 2],
    /// The given vertex of each vertex in the frame.
    kept: Vec<u32>,
    survey: Survey,
    placement: Placement,
    /// Sites that are to be held more tightly.
    blamed: Vec<u32>,
    /// Points of the frame at which a piece has come back unsound.
    suspects: Vec<Point>,
    nodes: Vec<Node>,
    straightener: Straightener,
    clashes: Clashes,
    ring: Loops,
    /// A piece or the boundary, back on the caller's points.
    placed: Survey,
}

impl Frame {
    /// Turns a valid boundary, and groups its coordinates.
    pub fn start(&mut self, Context { boundary, options, watch }: Context, scan: Scan) -> Fallible {
        let noise = if scan.is_along_axis() { 0.0 } else { NOISE * largest_coordinate(&boundary.points) };
        self.precision = Precision { tolerance: options.tolerance, noise };
        self.turn = Turn::new(scan, &boundary.points);
        self.turned.set_to(boundary.points.iter().map(|&point| self.turn.apply(point)))?;
        boundary.find_sites(&mut self.sites, &mut self.is_shared, watch)?;
        self.holds.refill(boundary.len(), Hold::Group)?;
        self.blamed.clear();
        self.suspects.clear();
        for (axis, groups) in self.groups.iter_mut().enumerate() {
            groups.form(&self.turned, axis, self.precision, watch)?;
            groups.find_sides((boundary, &self.turned, &self.sites), axis)?;
            self.is_loose[axis].refill(boundary.len(), false)?;
        }
        Ok(())
    }

    /// Makes and maps the boundary in the frame. Returns false if no clean one was found.
    pub fn settle(&mut self, context: Context, runs: Runs) -> Fallible<bool> {
        let Context { boundary: given, options, watch } = context;
        self.blame_suspects(given, watch)?;
        for _ in 0..MOST_DRAFTS {
            if !self.blamed.is_empty() && !self.tighten() {
                break;
            }
            self.draft(given, runs, watch)?;
            if self.blamed.is_empty() && !self.boundary().bowed.is_empty() {
                // The chord of a run must be clear too, since a piece may leave its vertices out.
                self.draft(given, Runs::DroppedIfBent, watch)?;
                if self.blamed.is_empty() {
                    self.draft(given, runs, watch)?;
                }
            }
            if self.blamed.is_empty() {
                let vertices = self.survey.boundary.points.iter().zip(&self.kept);
                let pairs = vertices.map(|(&point, &vertex)| [point, given.point(vertex)]);
                return self.placement.set((self.turn, options.lattice()), pairs, watch).map(|()| true);
            }
        }
        Ok(false)
    }

    /// After [`Self::settle`]. It is swept along x.
    pub fn job<'a>(&'a self, Context { options, watch, .. }: Context<'a>) -> Job<'a> {
        Job { boundary: self.boundary(), map: &self.survey.map, options, watch, _is_swept: () }
    }

    pub fn boundary(&self) -> &Boundary {
        &self.survey.boundary
    }

    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// The given vertex that one of the frame stands for.
    pub fn given_vertex(&self, vertex: u32) -> u32 {
        self.kept[vertex as usize]
    }

    /// A given vertex at the place that has given most trouble.
    pub fn tightest_vertex(&self) -> u32 {
        self.holds.iter().zip(0..).max().map_or(0, |(_, vertex)| vertex)
    }

    /// Whether each of these points of the frame has a point of the grid within the tolerance.
    pub fn reaches_grid(&self, points: &[Point], watch: &Watch) -> Fallible<bool> {
        for &point in points {
            watch.tick(1)?;
            let [place, on_grid] = self.placement.places(point);
            if distance(place, on_grid) > self.precision.tolerance {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a piece is still simple and counter-clockwise on the caller's points. If not, the next
    /// [`Self::settle`] holds that place more tightly.
    pub fn admits(&mut self, piece: &[Point], watch: &Watch) -> Fallible<bool> {
        watch.tick(piece.len())?;
        self.ring.clear()?;
        self.ring.points.try_extend(piece.iter().map(|&point| self.placement.point(point)))?;
        if is_strictly_convex(&self.ring.points) {
            return Ok(true);
        }
        self.ring.close_ring()?;
        self.placed.boundary.load_loops(&self.ring, watch)?;
        if self.placed.boundary.len() < piece.len() {
            self.suspects.try_extend(piece.iter().copied())?;
        } else if self.placed.map_if_simple(Scan::X, watch)? {
            return Ok(true);
        } else {
            let edges = self.clashes.find(&self.placed.boundary, |vertex| vertex, watch)?;
            let ends = |&edge: &u32| [edge as usize, (edge as usize + 1) % piece.len()].map(|end| piece[end]);
            self.suspects.try_extend(edges.iter().flat_map(ends))?;
        }
        Ok(false)
    }

    /// Builds the boundary as the holds now have it, and either maps it or blames some sites.
    fn draft(&mut self, given: &Boundary, runs: Runs, watch: &Watch) -> Fallible {
        self.survey.boundary.reset_like(given)?;
        self.kept.reset(given.len())?;
        for vertices in given.loops() {
            self.trace(given, vertices.clone(), runs, watch)?;
            if self.nodes.len() < 3 || !self.nodes.iter().all(|node| node.point.is_in_range()) {
                self.blamed.try_extend(vertices.map(|vertex| self.sites[vertex as usize]))?;
                continue;
            }
            let bowed =
                self.nodes.iter().zip(self.kept.len() as u32..).filter(|(node, _)| node.role == Role::Bowed);
            self.survey.boundary.bowed.try_extend(bowed.map(|(_, vertex)| vertex))?;
            self.survey.boundary.push_loop_of(given, self.nodes.iter().map(|node| (node.vertex, node.point)));
            self.kept.extend(self.nodes.iter().map(|node| node.vertex));
        }
        let is_mapped =
            self.blamed.is_empty() && !given.touches && self.survey.map_if_simple(Scan::X, watch)?;
        // Where vertices are left out, the others must also make a clean boundary on the caller's points.
        let lacks_vertices = self.kept.len() < given.len();
        if lacks_vertices {
            self.placed.boundary.reset_like(given)?;
            for vertices in self.survey.boundary.loops() {
                let kept = vertices.map(|vertex| self.kept[vertex as usize]);
                self.placed.boundary.push_loop_of(given, kept.map(|vertex| (vertex, given.point(vertex))));
            }
        }
        let site = |vertex: u32| self.sites[self.kept[vertex as usize] as usize];
        let doubtful = [(!is_mapped).then_some(&self.survey), lacks_vertices.then_some(&self.placed)];
        for Survey { boundary, .. } in doubtful.into_iter().flatten() {
            for &edge in self.clashes.find(boundary, site, watch)? {
                let ends = [edge, boundary.next(edge)].map(|end| self.kept[end as usize]);
                blame(given, ends, &self.sites, &mut self.blamed)?;
            }
        }
        if self.blamed.is_empty() && !is_mapped { self.survey.map_valid(Scan::X, watch) } else { Ok(()) }
    }

    /// Sets `nodes` to what remains of one loop.
    fn trace(
        &mut self,
        given: &Boundary,
        vertices: std::ops::Range<u32>,
        runs: Runs,
        watch: &Watch,
    ) -> Fallible {
        self.nodes.reset(vertices.len() + 1)?;
        let first = vertices.clone().min_by_key(|&vertex| given.point(vertex).sort_key()).unwrap_or(0);
        for vertex in (first..vertices.end).chain(vertices.start..first) {
            watch.tick(1)?;
            let is_fixed = self.is_shared[vertex as usize] || self.hold(vertex) > Hold::Group;
            let role = if is_fixed { Role::Fixed } else { Role::Plain };
            let node =
                Node { vertex, home: self.turned[vertex as usize], point: self.place(given, vertex), role };
            self.nodes.push(node);
        }
        // Of neighbours that have become one point, one stays: if possible, that at which rings touch.
        let is_shared = |node: &Node| self.is_shared[node.vertex as usize];
        let merges = |next: &mut Node, last: &mut Node| {
            if next.point == last.point && is_shared(next) {
                *last = *next;
            }
            next.point == last.point
        };
        self.nodes.dedup_by(merges);
        if let [first, .., last] = &mut self.nodes[..]
            && merges(last, first)
        {
            self.nodes.pop();
        }
        if self.nodes.len() >= 3 {
            self.straightener.straighten(&mut self.nodes, runs, self.precision.tolerance, watch)?;
            self.nodes.retain(|node| node.role != Role::Dropped);
        }
        // The loop starts where the given one does, so that a tolerance that moves nothing changes nothing.
        let start = (0..self.nodes.len()).min_by_key(|&index| self.nodes[index].vertex);
        self.nodes.rotate_left(start.unwrap_or(0));
        Ok(())
    }

    fn hold(&self, vertex: u32) -> Hold {
        self.holds[self.sites[vertex as usize] as usize]
    }

    fn place(&self, given: &Boundary, vertex: u32) -> Point {
        let site = self.sites[vertex as usize];
        let home = self.turned[site as usize];
        let tied = |axis: usize| {
            let (groups, side) = (&self.groups[axis], self.groups[axis].sides[site as usize] as usize);
            if self.is_loose[axis][side] { groups.side_values[side] } else { groups.values[site as usize] }
        };
        let place = match self.hold(vertex) {
            Hold::Group | Hold::Side => Point::new(tied(0), tied(1)),
            Hold::Exact => home,
            Hold::Withdrawn => {
                [given.previous(site), given.next(site)].iter().fold(home, |point, &neighbour| {
                    let towards = self.turned[neighbour as usize];
                    at([point, towards], (self.precision.noise / 4.0 / distance(home, towards)).min(0.25))
                })
            }
        };
        // A speck that the tolerance does not cover stays, out of range, and so the draft fails.
        let plain = without_specks(place);
        if distance(place, plain) <= self.precision.tolerance + self.precision.noise { plain } else { place }
    }

    /// Moves each blamed site on to its next hold. Returns whether any had one.
    fn tighten(&mut self) -> bool {
        let tightest = if self.precision.noise == 0.0 { Hold::Exact } else { Hold::Withdrawn };
        self.blamed.sort_unstable();
        self.blamed.dedup();
        self.blamed.retain(|&site| self.holds[site as usize] < tightest);
        let has_changed = !self.blamed.is_empty();
        for site in self.blamed.drain(..).map(|site| site as usize) {
            self.holds[site] = match self.holds[site] {
                Hold::Group => Hold::Side,
                Hold::Side => Hold::Exact,
                Hold::Exact | Hold::Withdrawn => Hold::Withdrawn,
            };
            for (is_loose, groups) in self.is_loose.iter_mut().zip(&self.groups) {
                is_loose[groups.sides[site] as usize] = true;
            }
        }
        has_changed
    }

    /// Blames the edges of the last draft that pass a suspect within the tolerance.
    fn blame_suspects(&mut self, given: &Boundary, watch: &Watch) -> Fallible {
        let Self { suspects, survey: Survey { boundary, .. }, .. } = self;
        if suspects.is_empty() {
            return Ok(());
        }
        let reach = self.precision.tolerance + self.precision.noise;
        sort_by_key(suspects, watch, |point| ordered_bits(point.x))?;
        for ends in (0..boundary.len() as u32).map(|edge| [edge, boundary.next(edge)]) {
            let edge @ [from, to] = ends.map(|end| boundary.point(end));
            let near = &suspects[suspects.partition_point(|point| point.x < from.x.min(to.x) - reach)..];
            let near = &near[..near.partition_point(|point| point.x <= from.x.max(to.x) + reach)];
            watch.tick(1 + near.len() / 8)?;
            if near.iter().any(|&point| distance(point, at(edge, share(edge, point))) <= reach) {
                blame(given, ends.map(|end| self.kept[end as usize]), &self.sites, &mut self.blamed)?;
            }
        }
        suspects.clear();
        Ok(())
    }
}

/// Blames the given vertices from one end of an edge of the frame to the other.
fn blame(given: &Boundary, [mut vertex, last]: [u32; 2], sites: &[u32], blamed: &mut Vec<u32>) -> Fallible {
    while vertex != last {
        blamed.try_push(sites[vertex as usize])?;
        vertex = given.next(vertex);
    }
    blamed.try_push(sites[last as usize])
}
