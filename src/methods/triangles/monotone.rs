//! Monotone pieces by diagonals: the regularisation of Lee and Preparata.
//!
//! The boundary turns back at a reflex place between each two walls on one side of a cell. Such a notch on
//! the left side needs a diagonal to the right, and one on the right side a diagonal to the left. Both
//! end at the nearest vertex along the scan, which they see because a cell between vertices is a trapezoid.

use crate::mesh::Subdivision;
use crate::region::{Cell, Job, Map};
use crate::support::{Fallible, Grow};

/// A diagonal across a cell.
#[derive(Clone, Copy)]
pub(super) struct Diagonal {
    /// The half-edge that leaves its notch.
    pub edge: u32,
    /// Whether that notch is on the right side.
    pub splits: bool,
    /// Whether the other end needs it too.
    pub is_shared: bool,
}

#[derive(Default)]
pub(super) struct Regulariser {
    /// In the order of their cells, and of their half-edges.
    pub diagonals: Vec<Diagonal>,
    /// For each vertex, the corner after its latest diagonal. Fans are cut counter-clockwise, so the search
    /// for the next one's corner is short.
    latest_corner: Vec<u32>,
    /// The walls that are diagonals.
    is_cut: Vec<bool>,
    /// For each cell, the walls left open on its left and right side.
    open_walls: Vec<[u32; 2]>,
    /// A vertex of each notch on the left and right side of the current cell, upward.
    notches: [Vec<u32>; 2],
}

impl Regulariser {
    pub fn cut(&mut self, job: Job, faces: &mut Subdivision) -> Fallible {
        faces.load_boundary(job.boundary)?;
        self.latest_corner.set_to(0..job.boundary.len() as u32)?;
        self.diagonals.clear();
        self.cut_along_walls(job, faces)?;
        for cell in &job.map.cells {
            job.watch.tick(1)?;
            if cell.left_walls.len() > 1 || cell.right_walls.len() > 1 {
                self.cut_across(job, cell, faces)?;
            }
        }
        Ok(())
    }

    /// A wall between two vertices is a diagonal too, and is taken if that settles a notch on both sides.
    fn cut_along_walls(&mut self, job: Job, faces: &mut Subdivision) -> Fallible {
        let map = job.map;
        self.is_cut.refill(map.walls.len(), false)?;
        let counts = |cell: &Cell| [cell.left_walls.len() as u32, cell.right_walls.len() as u32];
        self.open_walls.set_to(map.cells.iter().map(counts))?;
        for (index, wall) in map.walls.iter().enumerate() {
            job.watch.tick(1)?;
            let (left, right) = (wall.left as usize, wall.right as usize);
            let joins_vertices = map.along(wall.foot) == map.along(wall.head);
            if joins_vertices && self.open_walls[left][1] > 1 && self.open_walls[right][0] > 1 {
                self.open_walls[left][1] -= 1;
                self.open_walls[right][0] -= 1;
                self.is_cut[index] = true;
                self.connect(job, wall.foot, wall.head, faces)?;
            }
        }
        Ok(())
    }

    fn cut_across(&mut self, job: Job, cell: &Cell, faces: &mut Subdivision) -> Fallible {
        let Job { boundary, map, .. } = job;
        for (notches, walls) in self.notches.iter_mut().zip([&cell.left_walls, &cell.right_walls]) {
            let open = walls.clone().filter(|&wall| !self.is_cut[wall as usize]);
            notches.set_to(open.map(|wall| map.walls[wall as usize].head))?;
            notches.pop();
        }
        let is_inside = |&vertex: &u32| {
            map.along(cell.left) < map.along(vertex) && map.along(vertex) < map.along(cell.right)
        };
        let by_scan = |a: &u32, b: &u32| map.along(*a).total_cmp(&map.along(*b));
        let firsts = [boundary.next(cell.floor.first), boundary.previous(cell.roof.first)];
        let lasts = [boundary.previous(cell.floor.last), boundary.next(cell.roof.last)];
        let first = firsts.into_iter().filter(is_inside).min_by(by_scan);
        let last = lasts.into_iter().filter(is_inside).max_by(by_scan);

        // With no vertex between the sides, one diagonal serves a notch of each.
        let [merges, splits] = self.notches.each_ref().map(Vec::len);
        let pairs = if first.is_none() { merges.min(splits) } else { 0 };
        for pair in 0..pairs {
            let edge = self.connect(job, self.notches[0][pair], self.notches[1][pair], faces)?;
            self.diagonals.try_push(Diagonal { edge, splits: false, is_shared: true })?;
        }
        for merge in (pairs..merges).rev() {
            let target = first.or(self.notches[1].last().copied());
            let target =
                target.unwrap_or_else(|| vertex_on_side(map, cell.right_walls.clone(), cell.floor.last));
            let edge = self.connect(job, target, self.notches[0][merge], faces)? + 1;
            self.diagonals.try_push(Diagonal { edge, splits: false, is_shared: false })?;
        }
        for split in pairs..splits {
            let target = last.or(self.notches[0].last().copied());
            let target =
                target.unwrap_or_else(|| vertex_on_side(map, cell.left_walls.clone(), cell.floor.first));
            let edge = self.connect(job, target, self.notches[1][split], faces)? + 1;
            self.diagonals.try_push(Diagonal { edge, splits: true, is_shared: false })?;
        }
        Ok(())
    }

    /// Returns the half-edge that leaves `from`.
    fn connect(&mut self, job: Job, from: u32, to: u32, faces: &mut Subdivision) -> Fallible<u32> {
        let corner = |vertex: u32, other: u32| {
            let latest = self.latest_corner[vertex as usize];
            faces.corner_facing(&job.boundary.points, latest, job.boundary.point(other))
        };
        let diagonal = faces.cut(corner(from, to)?, corner(to, from)?)?;
        self.latest_corner[from as usize] = diagonal;
        self.latest_corner[to as usize] = diagonal + 1;
        job.watch.tick(1).map(|()| diagonal)
    }
}

/// A side without walls holds the end of the floor.
fn vertex_on_side(map: &Map, mut walls: std::ops::Range<u32>, floor_end: u32) -> u32 {
    walls.next().map_or(floor_end, |wall| map.walls[wall as usize].at)
}

/// Where the boundary turns back at a convex place, a cell has a side without walls, and some piece must
/// begin or end there. No piece does either twice.
pub(super) fn lower_bound(map: &Map) -> usize {
    let starts = map.cells.iter().filter(|cell| cell.left_walls.is_empty()).count();
    let ends = map.cells.iter().filter(|cell| cell.right_walls.is_empty()).count();
    starts.max(ends)
}
