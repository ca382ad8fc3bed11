//! The angles at which the count can change, and the bound that the turning vertices give between them.
//!
//! At an *inflection*, an edge between a convex and a reflex corner lies on a scan line, and a part of the
//! region begins or ends more or less. At a *bitangent*, a merge and a split that see each other tie.

use super::angle::Angle;
use crate::kernel::{Point, orient};
use crate::region::{Boundary, Job};
use crate::support::{Budget, Fallible, Grow, NONE, sort_by};

/// All that happens at one angle.
#[derive(Clone, Copy)]
pub(super) struct Critical {
    pub angle: Angle,
    /// The count falls by no more than this from the gap before, to the angle or to the gap after.
    pub savings: usize,
    /// Every place where the region begins or ends needs a piece of its own: in the gap before, and at the angle.
    pub bound_before: usize,
    pub bound_at: usize,
}

#[derive(Clone, Copy)]
struct Inflection {
    angle: Angle,
    /// Whether it changes the ends or the beginnings.
    is_of_ends: bool,
    creates: bool,
}

/// A reflex vertex, with its neighbours.
#[derive(Clone, Copy)]
struct Notch {
    vertex: u32,
    points: [Point; 3],
}

#[derive(Default)]
pub(super) struct Criticals {
    /// In order, ending with [`Angle::LAST`].
    list: Vec<Critical>,
    inflections: Vec<Inflection>,
    notches: Vec<Notch>,
    /// For each reflex vertex, the cells to its right that it bounds from below and from above.
    homes: Vec<[u32; 2]>,
}

impl Criticals {
    pub fn iter(&self) -> impl Iterator<Item = &Critical> {
        self.list.iter()
    }

    pub fn least_bound(&self) -> usize {
        self.list.iter().map(|critical| critical.bound_at).min().unwrap_or(1)
    }

    pub fn bound_at(&self, angle: Angle) -> usize {
        let next = self.next_from(angle);
        if next.angle.compare(angle).is_eq() { next.bound_at } else { next.bound_before }
    }

    pub fn widest_gap_with(&self, bound: usize) -> Option<[Angle; 2]> {
        let starts = std::iter::once(Angle::FIRST).chain(self.list.iter().map(|critical| critical.angle));
        let gaps = starts
            .zip(&self.list)
            .filter(|(_, to)| to.bound_before == bound)
            .map(|(from, to)| [from, to.angle]);
        let width = |[from, to]: &[Angle; 2]| to.rank() - from.rank();
        gaps.max_by(|a, b| width(a).total_cmp(&width(b)))
    }

    fn next_from(&self, angle: Angle) -> &Critical {
        &self.list[self.list.partition_point(|critical| critical.angle.compare(angle).is_lt())]
    }

    pub fn find_inflections(&mut self, job: Job) -> Fallible {
        let mut turns = self.read_corners(job)?;
        sort_by(&mut self.inflections, job.watch, |a, b| a.angle.compare(b.angle))?;
        self.list.reset(self.inflections.len() + 1)?;
        let critical = |angle, savings, before: [usize; 2], at: [usize; 2]| {
            let [bound_before, bound_at] = [before, at].map(|[beginnings, ends]| beginnings.max(ends));
            Critical { angle, savings, bound_before, bound_at }
        };
        for group in self.inflections.chunk_by(|a, b| a.angle.compare(b.angle).is_eq()) {
            job.watch.tick(group.len())?;
            let (before, mut at, mut savings) = (turns, turns, 0);
            for inflection in group.iter().filter(|inflection| !inflection.creates) {
                at[usize::from(inflection.is_of_ends)] -= 1;
                savings += 1;
            }
            turns = at;
            group.iter().for_each(|inflection| {
                turns[usize::from(inflection.is_of_ends)] += usize::from(inflection.creates)
            });
            self.list.push(critical(group[0].angle, savings, before, at));
        }
        if self.list.last().is_none_or(|last| last.angle.compare(Angle::LAST).is_lt()) {
            self.list.push(critical(Angle::LAST, 0, turns, turns));
        }
        Ok(())
    }

    /// Lists the inflections and notches. Returns the beginnings and ends at the first angle.
    fn read_corners(&mut self, job: Job) -> Fallible<[usize; 2]> {
        let (boundary, mut turns) = (job.boundary, [0; 2]);
        self.inflections.clear();
        self.notches.clear();
        for vertices in boundary.loops() {
            let last_corner =
                vertices.clone().rev().map(|vertex| boundary.turn(vertex)).find(|&turn| turn != 0.0);
            let mut was_convex = last_corner.is_some_and(|turn| turn > 0.0);
            for (vertex, turn) in
                vertices.map(|vertex| (vertex, boundary.turn(vertex))).filter(|&(_, turn)| turn != 0.0)
            {
                job.watch.tick(1)?;
                let points @ [before, point, after] =
                    [boundary.previous(vertex), vertex, boundary.next(vertex)]
                        .map(|vertex| boundary.point(vertex));
                let is_convex = turn > 0.0;
                if !is_convex {
                    self.notches.try_push(Notch { vertex, points })?;
                } else if (before < point) != (point < after) {
                    turns[usize::from(point < after)] += 1;
                }
                if std::mem::replace(&mut was_convex, is_convex) != is_convex {
                    let angle = Angle::through(before, point);
                    self.inflections.try_push(Inflection {
                        angle,
                        is_of_ends: before < point,
                        creates: is_convex,
                    })?;
                }
            }
        }
        Ok(turns)
    }

    /// Adds the bitangents at which the count might be under `fewest`. Returns false if the steps run out.
    pub fn add_bitangents(&mut self, job: Job, fewest: usize, budget: &mut Budget) -> Fallible<bool> {
        let count = self.notches.len() as u64;
        if !budget.take(count * count / 4) {
            return Ok(false);
        }
        self.find_homes(job)?;
        sort_by(&mut self.notches, job.watch, |a, b| a.points[1].sort_key().cmp(&b.points[1].sort_key()))?;
        let mut list = std::mem::take(&mut self.list);
        let inflections = list.len();
        for (index, p) in self.notches.iter().enumerate() {
            let mut steps = 0;
            for q in &self.notches[index + 1..] {
                let angle = Angle::through(p.points[1], q.points[1]);
                let Some(saves) = is_bitangent(p, q) else { continue };
                let next = list
                    [list[..inflections].partition_point(|critical| critical.angle.compare(angle).is_lt())];
                steps += 2;
                // A gap that its own bound rules out needs no bitangents.
                let is_known = next.angle.compare(angle).is_eq();
                if (is_known || next.bound_before < fewest)
                    && may_see(job, &self.homes, p, q.points[1], &mut steps)
                {
                    let bound_at = if is_known { next.bound_at } else { next.bound_before };
                    list.try_push(Critical { angle, savings: usize::from(saves), bound_at, ..next })?;
                }
            }
            job.watch.tick((self.notches.len() - index) / 8 + steps as usize / 4)?;
            if !budget.take(steps) {
                list.truncate(inflections);
                self.list = list;
                return Ok(false);
            }
        }
        sort_by(&mut list, job.watch, |a, b| a.angle.compare(b.angle))?;
        list.dedup_by(|later, kept| {
            let is_same = later.angle.compare(kept.angle).is_eq();
            kept.savings += if is_same { later.savings } else { 0 };
            is_same
        });
        self.list = list;
        Ok(true)
    }

    fn find_homes(&mut self, job: Job) -> Fallible {
        let (boundary, map) = (job.boundary, job.map);
        self.homes.refill(boundary.len(), [NONE; 2])?;
        for (index, cell) in (0..).zip(&map.cells) {
            for (side, span) in [cell.floor, cell.roof].into_iter().enumerate() {
                for vertex in chain(boundary, span.first, span.last, side == 0) {
                    if (map.along(cell.left)..map.along(cell.right)).contains(&map.along(vertex)) {
                        self.homes[vertex as usize][side] = index;
                    }
                }
            }
        }
        for wall in &map.walls {
            for (side, end) in [wall.foot, wall.head].into_iter().enumerate() {
                if map.along(end) == map.along(wall.at) {
                    self.homes[end as usize][side] = wall.right;
                }
            }
        }
        Ok(())
    }
}

/// `None` unless the boundary stays on one side of the line at `p`, and on the other at `q`, which comes
/// later by x and y. Otherwise, whether turning on lets the merge reach the split.
#[inline]
fn is_bitangent(p: &Notch, q: &Notch) -> Option<bool> {
    let sides = |notch: &Notch| {
        let [before, after] = [0, 2].map(|end| orient(p.points[1], q.points[1], notch.points[end]));
        (before >= 0.0 && after >= 0.0, before <= 0.0 && after <= 0.0)
    };
    let (p_behind, p_ahead) = sides(p);
    if !(p_behind || p_ahead) || p.points[1] == q.points[1] {
        return None;
    }
    let (q_behind, q_ahead) = sides(q);
    ((p_behind && q_ahead) || (p_ahead && q_behind)).then_some(p_behind)
}

/// False only if an edge hides `target`, which is not left of the notch. It follows the line through the cells.
fn may_see(job: Job, homes: &[[u32; 2]], notch: &Notch, target: Point, steps: &mut u64) -> bool {
    let (boundary, map, [_, from, after]) = (job.boundary, job.map, notch.points);
    let height = |vertex: u32| orient(from, target, boundary.point(vertex));
    let [as_floor, as_roof] = homes[notch.vertex as usize];
    let is_above = as_roof == NONE || (as_floor != NONE && orient(from, after, target) >= 0.0);
    let mut next =
        map.cells.get(if is_above { as_floor } else { as_roof } as usize).filter(|_| from.x < target.x);
    while let Some(cell) = next {
        let (start, end) = (from.x.max(map.along(cell.left)), target.x.min(map.along(cell.right)));
        for (span, is_floor) in [(cell.floor, true), (cell.roof, false)] {
            for vertex in
                chain(boundary, span.first, span.last, is_floor).take_while(|&vertex| map.along(vertex) < end)
            {
                *steps += 1;
                if map.along(vertex) > start && height(vertex) != 0.0 && (height(vertex) > 0.0) == is_floor {
                    return false;
                }
            }
        }
        *steps += 2;
        if end == target.x {
            return true;
        }
        let is_vertex = |end: u32| map.along(end) == map.along(cell.right);
        let mut walls = cell.right_walls.clone().map(|wall| map.walls[wall as usize]);
        let Some(wall) = walls.find(|wall| !is_vertex(wall.head) || height(wall.head) >= 0.0) else {
            return false;
        };
        if is_vertex(wall.foot) && height(wall.foot) > 0.0 {
            return false;
        }
        // A line that grazes a turn could go on either side of it.
        next = (!is_vertex(wall.head) || height(wall.head) > 0.0).then(|| &map.cells[wall.right as usize]);
    }
    true
}

/// The vertices of a floor or a roof, rightward from `first` to `last`.
fn chain(boundary: &Boundary, first: u32, last: u32, is_floor: bool) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(first), move |&vertex| {
        (vertex != last).then(|| boundary.step(vertex, is_floor))
    })
}
