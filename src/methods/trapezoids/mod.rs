//! Trapezoids between scan lines: each cell of the map, cut wherever its floor or roof bends.

mod grid;
mod slanted;
#[cfg(test)]
mod tests;

use std::ops::Range;

use slanted::Mender;

use crate::kernel::construct::cut_edge;
use crate::kernel::{Lattice, Point, sign};
use crate::pieces::Pieces;
use crate::region::{Cell, Job};
use crate::support::{Fallible, Grow, NONE};

/// The indices of a side's ends.
const FOOT: usize = 0;
const HEAD: usize = 1;

/// The foot and head of the left and right side. A triangle has one corner for both ends of a side.
type Sides = [[u32; 2]; 2];

/// The scratch memory of the trapezoid method.
#[derive(Default)]
pub(crate) struct Trapezoids {
    /// For each edge, the point where the last cell on it ended.
    last_cuts: Vec<u32>,
    /// For each vertex, 1 if convex, 0 if straight and -1 if reflex.
    turns: Vec<i8>,
    mender: Mender,
}

impl Trapezoids {
    /// The cuts between the trapezoids along an axis, each by its foot and head. Their ends inside edges are added
    /// to `points`, heedless of a grid, and those edges to `hosts`. Returns the sign of the turn at each vertex.
    pub fn list_walls(
        &mut self,
        job: Job,
        points: &mut Pieces,
        hosts: &mut Vec<u32>,
        walls: &mut Vec<[u32; 2]>,
    ) -> Fallible<&[i8]> {
        let Job { boundary, map, .. } = job;
        self.last_cuts.refill(boundary.len(), NONE)?;
        self.turns.set_to((0..boundary.len() as u32).map(|vertex| sign(boundary.turn(vertex)) as i8))?;
        hosts.clear();
        walls.clear();
        let mut walk = CellWalk {
            job,
            last_cuts: &mut self.last_cuts,
            turns: &self.turns,
            grid: None,
            hosts: Some(hosts),
        };
        for cell in &map.cells {
            let mut before: Option<[u32; 2]> = None;
            walk.cut(cell, points, |[left, right], _, points| {
                let Some(other) = before.replace(right) else { return Ok(()) };
                let height = |corner| map.scan.across(points.point(&boundary.points, corner));
                let is_higher = |end: usize| height(left[end]) > height(other[end]);
                walls.try_push([
                    if is_higher(FOOT) { left } else { other }[FOOT],
                    if is_higher(HEAD) { other } else { left }[HEAD],
                ])
            })?;
            for wall in &map.walls[cell.right_walls.start as usize..cell.right_walls.end as usize] {
                let node = |end: u32| {
                    if map.along(end) == map.along(wall.at) { end } else { walk.last_cuts[end as usize] }
                };
                walls.try_push([wall.foot, wall.head].map(node))?;
            }
        }
        Ok(&self.turns)
    }

    pub fn partition(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.last_cuts.refill(job.boundary.len(), NONE)?;
        self.turns.reset(job.boundary.len())?;
        out.lower_bound = corner_bound(job, |vertex| {
            let turn = sign(job.boundary.turn(vertex)) as i8;
            self.turns.push(turn);
            turn
        })?;
        let grid = job.options.lattice();
        let mut walk =
            CellWalk { job, last_cuts: &mut self.last_cuts, turns: &self.turns, grid, hosts: None };
        // Points of a grid lie on their scan lines exactly, and so leave nothing to mend.
        if grid.is_some() {
            for cell in &job.map.cells {
                walk.cut(cell, out, |sides, _, out| {
                    grid::note_loss(sides, job.boundary, out);
                    push_trapezoid(sides, out)
                })?;
            }
        } else if job.map.scan.is_along_axis() {
            for cell in &job.map.cells {
                walk.cut(cell, out, |sides, _, out| push_trapezoid(sides, out))?;
            }
        } else {
            self.mender.clear(job)?;
            for cell in &job.map.cells {
                self.mender.start_cell(cell.left)?;
                walk.cut(cell, out, |sides, through, _| self.mender.add(sides, through))?;
            }
            self.mender.finish(job, &mut self.turns, out)?;
        }
        Ok(())
    }
}

/// A lower bound. A convex end of a floor or roof edge is a corner of one kind out of four, a reflex vertex is a
/// corner of some kind, and a trapezoid has one corner of each kind.
#[inline]
fn corner_bound(
    Job { boundary, map, watch, .. }: Job,
    mut turn_at: impl FnMut(u32) -> i8,
) -> Fallible<usize> {
    let (mut kinds, mut reflex) = ([0; 4], 0);
    for vertex in 0..boundary.len() as u32 {
        watch.tick(1)?;
        let turn = turn_at(vertex);
        let [before, here, after] =
            [boundary.previous(vertex), vertex, boundary.next(vertex)].map(|vertex| map.along(vertex));
        for (count, is_end) in
            kinds.iter_mut().zip([here < after, before < here, here > after, before > here])
        {
            *count += usize::from(is_end & (turn > 0));
        }
        reflex += usize::from(turn < 0);
    }
    Ok(fewest_with_corners(kinds, reflex))
}

fn fewest_with_corners(kinds: [usize; 4], of_any_kind: usize) -> usize {
    kinds.into_iter().fold((kinds.iter().sum::<usize>() + of_any_kind).div_ceil(4).max(1), usize::max)
}

struct CellWalk<'a> {
    job: Job<'a>,
    last_cuts: &'a mut [u32],
    turns: &'a [i8],
    grid: Option<Lattice>,
    /// Hears the edge of each added point.
    hosts: Option<&'a mut Vec<u32>>,
}

impl CellWalk<'_> {
    /// The nearest vertex on the scan line of a cut's foot or head. Within a cell the other chain reaches that line
    /// at the vertex `facing`, and may step along it. On the cell's right side the cut is a wall.
    fn start_of_cut(&self, cell: &Cell, end: usize, facing: Option<u32>) -> Point {
        let Job { boundary, map, .. } = self.job;
        let Some(first) = facing else {
            let wall = |index: u32| map.walls[index as usize];
            let Range { start, end: after } = cell.right_walls;
            return boundary.point(if end == FOOT { wall(start).head } else { wall(after - 1).foot });
        };
        let mut last = first;
        while map.along(boundary.step(last, end == HEAD)) == map.along(first) {
            last = boundary.step(last, end == HEAD);
        }
        let [first, last] = [first, last].map(|vertex| boundary.point(vertex));
        if (map.scan.across(last) < map.scan.across(first)) == (end == FOOT) { last } else { first }
    }

    /// Hands over the trapezoids of a cell, from left to right, each with a vertex on its right scan line.
    #[inline]
    fn cut(
        &mut self,
        cell: &Cell,
        out: &mut Pieces,
        mut take: impl FnMut(Sides, u32, &mut Pieces) -> Fallible,
    ) -> Fallible {
        let Job { boundary, map, watch, .. } = self.job;
        let onward =
            |chain, vertex| if chain == FOOT { boundary.next(vertex) } else { boundary.previous(vertex) };
        // The left and right vertex of the current edge of the floor, and of the roof.
        let mut behind = [cell.floor.first, cell.roof.first];
        let mut ahead = [FOOT, HEAD].map(|chain| onward(chain, behind[chain]));
        let edge =
            |chain, behind: [u32; 2], ahead: [u32; 2]| if chain == FOOT { behind[FOOT] } else { ahead[HEAD] };
        let mut left = [FOOT, HEAD].map(|chain| {
            let is_on_side = map.along(behind[chain]) == map.along(cell.left);
            if is_on_side { behind[chain] } else { self.last_cuts[edge(chain, behind, ahead) as usize] }
        });
        let end = map.along(cell.right);
        loop {
            watch.tick(1)?;
            let nearer = ahead[usize::from(map.along(ahead[HEAD]) < map.along(ahead[FOOT]))];
            let is_last = map.along(nearer) >= end;
            let through = if is_last { cell.right } else { nearer };
            let is_reached = ahead.map(|vertex| map.along(vertex) == map.along(through));
            let bends = |chain: usize| is_reached[chain] & (self.turns[ahead[chain] as usize] != 0);
            if is_last | bends(FOOT) | bends(HEAD) {
                let mut right = ahead;
                for chain in [FOOT, HEAD] {
                    if !is_reached[chain] {
                        let from = edge(chain, behind, ahead);
                        let [through, start, end] =
                            [through, from, boundary.next(from)].map(|v| boundary.point(v));
                        let place = cut_edge(map.scan, through, start, end);
                        right[chain] = match self.grid {
                            None => out.add_point(place)?,
                            Some(grid) => {
                                let facing = (!is_last).then_some(ahead[1 - chain]);
                                let start = self.start_of_cut(cell, chain, facing);
                                grid::add_end(grid, map.scan, [start, place], chain, out)?
                            }
                        };
                        self.last_cuts[from as usize] = right[chain];
                        self.hosts.as_mut().map_or(Ok(()), |hosts| hosts.try_push(from))?;
                    }
                }
                take([left, right], through, out)?;
                if is_last {
                    return Ok(());
                }
                left = right;
            }
            for chain in [FOOT, HEAD] {
                if is_reached[chain] {
                    (behind[chain], ahead[chain]) = (ahead[chain], onward(chain, ahead[chain]));
                    // A step along the scan line.
                    while map.along(ahead[chain]) == map.along(through) {
                        watch.tick(1)?;
                        (behind[chain], ahead[chain]) = (ahead[chain], onward(chain, ahead[chain]));
                        left[chain] = behind[chain];
                    }
                }
            }
        }
    }
}

#[inline]
fn push_trapezoid([left, right]: Sides, out: &mut Pieces) -> Fallible {
    if left[FOOT] == left[HEAD] {
        out.push_piece(&[left[FOOT], right[FOOT], right[HEAD]])
    } else if right[FOOT] == right[HEAD] {
        out.push_piece(&[left[FOOT], right[FOOT], left[HEAD]])
    } else {
        out.push_piece(&[left[FOOT], right[FOOT], right[HEAD], left[HEAD]])
    }
}
