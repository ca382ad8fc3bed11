//! The cuts that need no routing: straight across one cell, or along a wall. In layouts these are nearly all.

use super::channel::{Knot, Sites};
use super::cover::PathCover;
use super::cuts::Cuts;
use super::faces::Spoke;
use super::fairing::{Grain, level_ends};
use crate::kernel::orient;
use crate::pieces::Pieces;
use crate::region::{Cell, Job, Span};
use crate::support::{Fallible, Grow, LOWER, UPPER};

/// What is left for the router.
#[derive(Default)]
pub(super) struct DirectCuts {
    /// For each cell, whether it has all its long cuts.
    pub is_cut: Vec<bool>,
    /// The walls without a path that cannot serve as cuts themselves.
    pub open_walls: Vec<u32>,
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
        for (index, wall) in
            (0..).zip(&map.walls).filter(|&(index, _)| cover.through_wall[index as usize] == 0)
        {
            job.watch.tick(1)?;
            // A wall serves if it adds no point, or if it keeps rectilinear input so.
            if map.along(wall.foot) == map.along(wall.head) && map.along(wall.foot) == map.along(wall.at)
                || grain.is_rectilinear(sites)
            {
                cuts.add(Spoke::of_wall(job, index, &mut out.added)?, 0..0)?;
            } else {
                self.open_walls.try_push(index)?;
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
                && cut_across(job, cover, grain, cell, cuts, out)?;
            is_complete &= self.is_cut[index];
        }
        Ok(is_complete)
    }
}

/// Joins the merges of a cell that no cut enters to its splits, in order, unless the floor or roof is in the way.
fn cut_across(
    job: Job,
    cover: &PathCover,
    grain: &Grain,
    cell: &Cell,
    cuts: &mut Cuts,
    out: &mut Pieces,
) -> Fallible<bool> {
    let (walls, sites) = (&job.map.walls, Sites::new(job, &[]));
    let used = |side: &std::ops::Range<u32>| {
        side.clone().map(|wall| wall as usize).filter(|&wall| cover.through_wall[wall] > 0)
    };
    let link = |(merge, split): (usize, usize)| {
        let tips = [[walls[merge - 1].head, walls[merge].foot], [walls[split].head, walls[split + 1].foot]];
        let knot = |vertex| Knot { point: sites.boundary.point(vertex), vertex };
        level_ends(sites, tips, grain).next().unwrap_or_else(|| [knot(tips[0][LOWER]), knot(tips[1][LOWER])])
    };
    let clears = |pair: Option<(usize, usize)>, span: Span, side: usize| {
        let mut vertex = sites.ahead(span.first, side);
        let Some([from, to]) = pair.filter(|_| vertex != span.last).map(link) else { return true };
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
    for [from, to] in pairs().map(link) {
        cuts.add([Cuts::spoke_at(job, from, out)?, Cuts::spoke_at(job, to, out)?], 0..0)?;
    }
    Ok(true)
}
