//! The paper's linear-size form (Lemma 5): cells and flow, with evenly spaced portals made on request.

use std::ops::Range;

use super::channel::{Channel, Sites};
use super::cover::PathCover;
use super::faces::{Faces, Spoke};
use super::minimum_link::{self, Gate};
use super::most_flat_points;
use crate::kernel::{Point, Scan, largest_coordinate};
use crate::pieces::Pieces;
use crate::region::{Boundary, Job};
use crate::support::{Fallible, Grow, LEFT, LOWER, NONE, RIGHT, Stop, UPPER, Watch};

/// Neighbouring portals stay this many units in the last place apart, well beyond their rounding error.
const LEAST_SPACING: f64 = 32.0;

/// A monotone partition in linear space, which builds a piece on request.
#[derive(Debug)]
pub(crate) struct Compact {
    boundary: Boundary,
    scan: Scan,
    cells: Vec<SharedCell>,
    walls: Vec<SharedWall>,
    /// Of all cells with several paths.
    openings: Vec<Opening>,
    /// The ends of short cuts that are no vertices.
    added: Vec<Point>,
    faces: Faces,
    /// The wall that each spoke belongs to.
    wall_of_spoke: Vec<u32>,
    /// A spoke of each piece that has one. The whole loops follow.
    first_spokes: Vec<u32>,
}

#[derive(Debug)]
struct SharedCell {
    paths: u32,
    openings: Range<u32>,
    walls: [Range<u32>; 2],
}

#[derive(Debug)]
struct SharedWall {
    cells: [u32; 2],
    paths: u32,
    /// For each of its cells, the paths that cross that side lower down.
    paths_below: [u32; 2],
    opening: Opening,
    /// That of the long cut at its foot, or the first of its own two if it is a short cut.
    spoke: u32,
}

/// A sheared segment of a scan line, which the paths through it share evenly.
#[derive(Clone, Copy, Debug)]
struct Opening {
    x: f64,
    low: f64,
    high: f64,
}

impl Compact {
    /// Gives `Stop::TooThin` where evenly spaced portals might not stay apart once rounded.
    pub(super) fn new(job: Job, cover: &PathCover) -> Fallible<Self> {
        let (cells, walls, openings, added, faces, wall_of_spoke, first_spokes) = Default::default();
        let (boundary, scan) = (job.boundary.try_clone()?, job.map.scan);
        let mut compact =
            Self { boundary, scan, cells, walls, openings, added, faces, wall_of_spoke, first_spokes };
        compact.add_walls(job, cover)?;
        compact.add_cells(job, cover)?;
        compact.link_faces(job)?;
        Ok(compact)
    }

    /// The number of pieces.
    pub fn len(&self) -> usize {
        self.first_spokes.len() + self.faces.whole_loops.len()
    }

    /// The boundary that [`Self::flatten`] numbers its corners by.
    pub fn boundary(&self) -> &Boundary {
        &self.boundary
    }

    /// Replaces `points` by the corners of a piece.
    pub fn piece(&self, index: usize, points: &mut Vec<Point>) -> Fallible {
        let mut piece =
            Pieces { first_added: (self.boundary.len() + self.added.len()) as u32, ..Pieces::default() };
        self.trace(index, &mut piece, |spoke, piece| self.cross(spoke, piece))?;
        let point = |&corner: &u32| match (corner as usize).checked_sub(self.boundary.len()) {
            Some(added) if added < self.added.len() => self.added[added],
            _ => piece.point(&self.boundary.points, corner),
        };
        points.set_to(piece.corners.iter().map(point))
    }

    /// The most corners that all pieces have together.
    pub(super) fn corner_count(&self) -> u64 {
        let in_cells = self.cells.iter().map(|cell| u64::from(cell.paths - 1) * cell.openings.len() as u64);
        let in_walls = self.walls.iter().map(|wall| u64::from(wall.paths.saturating_sub(1)));
        2 * in_cells.chain(in_walls).sum::<u64>() + (self.boundary.len() + self.faces.spokes.len()) as u64
    }

    /// Builds all pieces, or gives `Stop::TooManyPoints`.
    pub fn flatten(&self, out: &mut Pieces, watch: &Watch) -> Fallible {
        if self.corner_count() > most_flat_points(self.boundary.len()) as u64 {
            return Err(Stop::TooManyPoints);
        }
        out.added.try_extend(self.added.iter().copied())?;
        // The piece on a cut's other side takes the same points, backward.
        let mut crossed: Vec<(u32, Range<u32>)> = Vec::new();
        crossed.refill(self.faces.spokes.len(), (NONE, 0..0))?;
        (0..self.len()).try_for_each(|index| {
            self.trace(index, out, |spoke, out| {
                let (far, portals) = crossed[spoke as usize].clone();
                if far != NONE {
                    return out.corners.try_extend(portals.rev()).map(|()| far);
                }
                let before = out.added.len() as u32;
                let far = self.cross(spoke, out)?;
                crossed[far as usize] =
                    (spoke, out.first_added + before..out.first_added + out.added.len() as u32);
                watch.tick(1 + (out.added.len() - before as usize) / 4).map(|()| far)
            })
        })
    }

    fn trace(
        &self,
        index: usize,
        out: &mut Pieces,
        cross: impl FnMut(u32, &mut Pieces) -> Fallible<u32>,
    ) -> Fallible {
        match self.first_spokes.get(index) {
            Some(&first) => self.faces.trace(&self.boundary, first, out, cross),
            None => {
                out.corners.try_extend(self.faces.whole_loops[index - self.first_spokes.len()].clone())?;
                out.close_piece()
            }
        }
    }

    /// Writes the portals of the cut that leaves by a spoke, and returns the spoke at its far end.
    fn cross(&self, spoke: u32, out: &mut Pieces) -> Fallible<u32> {
        let mut failure = Ok(());
        let far = self.walk(spoke, |portal| {
            failure = out.add_point(portal).and_then(|corner| out.corners.try_push(corner));
            failure.is_ok()
        });
        failure.map(|()| far)
    }

    /// Follows a cut by the number of paths below it, for as long as `visit` returns true.
    fn walk(&self, spoke: u32, mut visit: impl FnMut(Point) -> bool) -> u32 {
        let mut wall = &self.walls[self.wall_of_spoke[spoke as usize] as usize];
        if wall.paths == 0 {
            return 2 * wall.spoke + 1 - spoke;
        }
        let (ahead, behind) = if wall.paths_below[RIGHT] > 0 { (RIGHT, LEFT) } else { (LEFT, RIGHT) };
        let mut below = 0;
        loop {
            let cell = &self.cells[wall.cells[ahead] as usize];
            below += wall.paths_below[ahead];
            let mut openings = cell.openings.clone();
            while let Some(opening) = if ahead == RIGHT { openings.next() } else { openings.next_back() } {
                if !visit(self.portal(self.openings[opening as usize], below, cell.paths)) {
                    return NONE;
                }
            }
            let side = &self.walls[cell.walls[ahead].start as usize..cell.walls[ahead].end as usize];
            wall = &side[side.partition_point(|wall| wall.paths_below[behind] + wall.paths <= below)];
            below -= wall.paths_below[behind];
            if below == 0 {
                return wall.spoke;
            } else if !visit(self.portal(wall.opening, below, wall.paths)) {
                return NONE;
            }
        }
    }

    fn portal(&self, Opening { x, low, high }: Opening, below: u32, paths: u32) -> Point {
        self.scan.unshear(Point::new(x, low + (high - low) * (f64::from(below) / f64::from(paths))))
    }

    fn add_walls(&mut self, job: Job, cover: &PathCover) -> Fallible {
        self.walls.reset(job.map.walls.len())?;
        for ((index, wall), &paths) in (0..).zip(&job.map.walls).zip(&cover.through_wall) {
            job.watch.tick(1)?;
            let cells = [wall.left, wall.right];
            let paths_below = [LEFT, RIGHT].map(|side| {
                let lower = self.walls.last().filter(|lower| lower.cells[side] == cells[side]);
                lower.map_or(0, |lower| lower.paths_below[side] + lower.paths)
            });
            let spoke = self.faces.spokes.len() as u32;
            if paths == 0 {
                self.faces.spokes.try_extend(Spoke::of_wall(job, index, &mut self.added)?)?;
            } else if paths_below != [0, 0] {
                self.faces.spokes.try_push(Spoke::at(wall.foot))?;
            }
            self.wall_of_spoke.try_extend((spoke as usize..self.faces.spokes.len()).map(|_| index))?;
            let opening =
                Opening { x: self.scan.along(job.boundary.point(wall.at)), low: f64::MIN, high: f64::MAX };
            self.walls.push(SharedWall { cells, paths, paths_below, opening, spoke });
        }
        Ok(())
    }

    /// Measures each cell. A wall's opening is what the two cells' sides have in common.
    fn add_cells(&mut self, job: Job, cover: &PathCover) -> Fallible {
        let (sites, scan) = (Sites::new(job, &[]), self.scan);
        let spacing = LEAST_SPACING * f64::EPSILON * largest_coordinate(&job.boundary.points);
        let (mut channel, mut gates) = (Channel::default(), Vec::new());
        self.cells.reset(job.map.cells.len())?;
        for (cell, &paths) in job.map.cells.iter().zip(&cover.through_cell) {
            channel.clear();
            channel.extend(sites, LOWER, cell.floor.first, [cell.left, cell.right], 0)?;
            channel.extend(sites, UPPER, cell.roof.first, [cell.left, cell.right], 0)?;
            job.watch.tick(channel.len())?;
            let is_faithful = channel.measure::<true>(sites, &mut gates, job.watch)?;
            let walls = [cell.left_walls.clone(), cell.right_walls.clone()];
            for (side, gate) in [(LEFT, gates[0]), (RIGHT, gates[gates.len() - 1])] {
                for wall in walls[side].clone() {
                    let opening = &mut self.walls[wall as usize].opening;
                    (opening.low, opening.high) = (opening.low.max(gate.low), opening.high.min(gate.high));
                }
            }
            let first = self.openings.len() as u32;
            if paths > 1 {
                self.openings.make_room(gates.len())?;
                let inner = minimum_link::lines(&gates)
                    .skip(1)
                    .map(Gate::common)
                    .filter(|gate| gate.x < gates[gates.len() - 1].x);
                self.openings.extend(inner.map(|Gate { x, low, high, .. }| Opening { x, low, high }));
            }
            let has_short_cut =
                walls.iter().any(|side| side.clone().any(|wall| self.walls[wall as usize].paths == 0));
            let needs_room = !scan.is_along_axis() && (paths > 1 || has_short_cut);
            if needs_room && !(is_faithful && is_roomy(&gates, paths, spacing)) {
                return Err(Stop::TooThin(cell.left));
            }
            self.cells.push(SharedCell { paths, openings: first..self.openings.len() as u32, walls });
        }
        let is_thin = |opening: &Opening, paths: u32| opening.high - opening.low < spacing * f64::from(paths);
        for (shared, cell) in self.cells.iter().zip(&job.map.cells) {
            let openings = &self.openings[shared.openings.start as usize..shared.openings.end as usize];
            let mut walls = shared.walls[RIGHT].clone().map(|wall| &self.walls[wall as usize]);
            if openings.iter().any(|opening| is_thin(opening, shared.paths))
                || walls.any(|wall| {
                    (wall.paths > 1 || !scan.is_along_axis()) && is_thin(&wall.opening, wall.paths.max(1))
                })
            {
                return Err(Stop::TooThin(cell.right));
            }
        }
        Ok(())
    }

    fn link_faces(&mut self, job: Job) -> Fallible {
        let mut faces = std::mem::take(&mut self.faces);
        let point = |corner: u32| match (corner as usize).checked_sub(self.boundary.len()) {
            Some(added) => self.added[added],
            None => self.boundary.point(corner),
        };
        let heading = |spokes: &[Spoke], spoke: u32| {
            let mut first = None;
            let far = self.walk(spoke, |portal| first.replace(portal).is_some());
            first.unwrap_or_else(|| point(spokes[far as usize].corner))
        };
        faces.link(&self.boundary, point, heading, job.watch)?;
        // A piece is found from the cell where its path begins.
        for (shared, cell) in self.cells.iter().zip(&job.map.cells) {
            let mut walls = shared.walls[LEFT].clone().map(|wall| &self.walls[wall as usize]);
            if walls.clone().all(|wall| wall.paths == 0) {
                let spoke = walls.next().map(|wall| wall.spoke + 1);
                self.first_spokes
                    .try_extend(spoke.or_else(|| faces.first_after(&self.boundary, cell.floor.first)))?;
            }
        }
        self.faces = faces;
        Ok(())
    }
}

/// Whether `paths` that share the `gates` evenly stay `spacing` apart, however steeply they must climb from one
/// scan line to the next. This matters where rounding moves a point along the scan.
fn is_roomy(gates: &[Gate], paths: u32, spacing: f64) -> bool {
    gates.iter().zip(&gates[1..]).filter(|(a, b)| a.x < b.x).all(|(a, b)| {
        let (width, climb) = (b.x - a.x, a.high.max(b.high) - a.low.min(b.low));
        let share = (a.high - a.low).min(b.high - b.low) / f64::from(paths);
        width > spacing && (paths == 1 || share * width > spacing * (width + climb))
    })
}
