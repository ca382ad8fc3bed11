//! The cuts that need no routing: straight across one cell, or along a wall. In layouts these are nearly all.

use std::ops::Range;

use super::channel::{Knot, Sites};
use super::cover::PathCover;
use super::cuts::Cuts;
use super::faces::Spoke;
use super::fairing::{Grain, level_ends, makes_needle, vertex_ends};
use crate::kernel::orient;
use crate::kernel::vector::squared_distance;
use crate::methods::sight::{SHARP, is_sliver, sharpness_at};
use crate::pieces::Pieces;
use crate::region::{Cell, Job, Map, Span, Wall};
use crate::support::{Fallible, Grow, LOWER, UPPER};

/// Short cuts from one side of a cell must mind each other, so a side with more walls keeps them as cuts.
const MOST_BRANCHES: usize = 16;

/// What is left for the router.
#[derive(Default)]
pub(super) struct DirectCuts {
    /// For each cell, whether it has all its long cuts.
    pub is_cut: Vec<bool>,
    /// For each wall without a path that cannot serve as a cut itself, the wall below the turn that needs one.
    pub open_walls: Vec<u32>,
    /// For each wall, whether it is a cut.
    pub is_wall_cut: Vec<bool>,
    links: Vec<[Knot; 2]>,
}

impl DirectCuts {
    /// Returns whether these were all the cuts.
    pub fn lay(
        &mut self,
        job: Job,
        cover: &PathCover,
        grain: &Grain,
        cuts: &mut Cuts,
        out: &mut Pieces,
    ) -> Fallible<bool> {
        let (map, sites) = (job.map, Sites::new(job, &[]));
        self.open_walls.clear();
        self.is_wall_cut.refill(map.walls.len(), false)?;
        for (index, wall) in
            (0..).zip(&map.walls).filter(|&(index, _)| cover.through_wall[index as usize] == 0)
        {
            job.watch.tick(1)?;
            let is_above_turn = if grain.is_rectilinear(sites) {
                None
            } else if map.along(wall.foot) != map.along(wall.head)
                || map.along(wall.foot) != map.along(wall.at)
            {
                Some(wall.at == wall.foot)
            } else {
                is_sharp(job, wall).then(|| is_above_its_turn(job.map, cover, index)).flatten()
            };
            self.is_wall_cut[index as usize] = is_above_turn.is_none();
            match is_above_turn {
                Some(is_above) => self.open_walls.try_push(index - u32::from(is_above))?,
                None => cuts.add(Spoke::of_wall(job, index, &mut out.added)?, 0..0)?,
            }
        }
        let mut is_complete = self.open_walls.is_empty();
        self.is_cut.refill(map.cells.len(), false)?;
        for (index, &paths) in cover.through_cell.iter().enumerate().filter(|&(_, &paths)| paths > 1) {
            job.watch.tick(paths as usize)?;
            let cell = &map.cells[index];
            // An open wall's cut would have to know of these.
            let least = u32::from(!self.open_walls.is_empty());
            let mut walls = cell.left_walls.clone().chain(cell.right_walls.clone());
            self.is_cut[index] = walls.all(|wall| (least..=1).contains(&cover.through_wall[wall as usize]))
                && cut_across(job, cover, grain, cell, &mut self.links, cuts, out)?;
            is_complete &= self.is_cut[index];
        }
        Ok(is_complete)
    }
}

/// Whether a wall between two vertices would make a sharp corner as a cut.
fn is_sharp(job: Job, wall: &Wall) -> bool {
    let [foot, head] = [wall.foot, wall.head].map(|end| job.boundary.point(end));
    let sharpest =
        sharpness_at(job.boundary, wall.foot, head).min(sharpness_at(job.boundary, wall.head, foot));
    sharpest < SHARP || is_sliver(squared_distance(foot, head), sharpest, job.options.sliver_width)
}

/// Whether a wall without a path leaves the turn at its foot without a long cut, or else the one at its head.
/// `None` if a short cut cannot replace it, as where it serves a merge and a split.
fn is_above_its_turn(map: &Map, cover: &PathCover, index: u32) -> Option<bool> {
    let wall = map.walls[index as usize];
    let (splits, merges) =
        (&map.cells[wall.left as usize].right_walls, &map.cells[wall.right as usize].left_walls);
    let has_path = |mut walls: Range<u32>| walls.any(|wall| cover.through_wall[wall as usize] > 0);
    match (splits.len(), merges.len()) {
        (1, ..=MOST_BRANCHES) => Some(has_path(merges.start..index)),
        (..=MOST_BRANCHES, 1) => Some(!has_path(index..splits.end)),
        _ => None,
    }
}

/// Joins the merges of a cell that no cut enters to its splits, in order, unless the floor or roof is in the way
/// or a link would make a needle.
fn cut_across(
    job: Job,
    cover: &PathCover,
    grain: &Grain,
    cell: &Cell,
    links: &mut Vec<[Knot; 2]>,
    cuts: &mut Cuts,
    out: &mut Pieces,
) -> Fallible<bool> {
    let (walls, sites) = (&job.map.walls, Sites::new(job, &[]));
    let used = |side: &Range<u32>| {
        side.clone().map(|wall| wall as usize).filter(|&wall| cover.through_wall[wall] > 0)
    };
    let link = |(merge, split): (usize, usize)| {
        let tips = [[walls[merge - 1].head, walls[merge].foot], [walls[split].head, walls[split + 1].foot]];
        level_ends(sites, tips, grain).next().or_else(|| vertex_ends(sites, tips).next())
    };
    let clears = |pair: Option<(usize, usize)>, span: Span, side: usize| {
        let mut vertex = sites.ahead(span.first, side);
        let Some([from, to]) = pair.filter(|_| vertex != span.last).and_then(link) else { return true };
        let inward = if side == LOWER { 1.0 } else { -1.0 };
        while vertex != span.last && orient(from.point, to.point, sites.boundary.point(vertex)) * inward < 0.0
        {
            vertex = sites.ahead(vertex, side);
        }
        vertex == span.last
    };
    let pairs = || used(&cell.left_walls).skip(1).zip(used(&cell.right_walls));
    let highest = used(&cell.left_walls).next_back().zip(used(&cell.right_walls).nth_back(1));
    if !(clears(pairs().next(), cell.floor, LOWER) && clears(highest, cell.roof, UPPER)) {
        return Ok(false);
    }
    links.clear();
    for pair in pairs() {
        let Some([from, to]) = link(pair) else { return Ok(false) };
        if makes_needle(sites, from, to.point) || makes_needle(sites, to, from.point) {
            return Ok(false);
        }
        links.try_push([from, to])?;
    }
    for &[from, to] in &*links {
        cuts.add([Cuts::spoke_at(job, from, out)?, Cuts::spoke_at(job, to, out)?], 0..0)?;
    }
    Ok(true)
}
