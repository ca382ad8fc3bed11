//! Under a slanted direction, rounding moves the ends of a cut off its scan line. That hides T-junctions, and can
//! flatten a trapezoid between two vertices that almost tie. So, as under a tolerance, such scan lines become one.
//!
//! Each step is one pass, and none undoes an earlier one. The result is right because
//! - the exact trapezoids tile the polygon;
//! - all that is dropped, moved or split lies on one line, which is never wider than [`WIDEST_LINE`];
//! - every piece is tested exactly as it is written, and one that fails ends in a refusal.

use std::ops::Range;

use super::{FOOT, HEAD, Sides, fewest_with_corners, push_trapezoid};
use crate::graph::DisjointSets;
use crate::kernel::{Point, largest_coordinate, ordered_bits, orient};
use crate::pieces::{Junction, Pieces};
use crate::region::Job;
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, Stop, sort_by_key};

/// In ulp of the largest coordinate: rounding moves a corner by less than 1, so it can bring two this much closer.
const NARROW: f64 = 2.0;
/// A rounded corner on such a line is less than the promised 4 ulp from its middle.
const WIDEST_LINE: f64 = 2.0 * (4.0 - 1.0);

#[derive(Clone, Copy)]
struct Trapezoid {
    /// As it was cut.
    cut: Sides,
    sides: Sides,
    /// The line of each side. Sides that touch are on the same line.
    lines: [u32; 2],
    is_kept: bool,
}

/// A line, a height on it, and a corner there.
type Mark = (u32, u64, u32);

/// Collects the trapezoids as they are cut, and turns them into sound pieces.
#[derive(Default)]
pub(super) struct Mender {
    trapezoids: Vec<Trapezoid>,
    /// For each line, the first and the last vertex along the scan that it passes through.
    spans: Vec<[u32; 2]>,
    /// The lines of the left and right side of each cell.
    cell_lines: Vec<[u32; 2]>,
    /// The boundary's points, then the added ones.
    points: Vec<Point>,
    vertex_count: u32,
    ulp: f64,
    same_line: DisjointSets,
    /// The least corner names a set, so a vertex prevails over an added point.
    same_corner: DisjointSets,
    by_place: Vec<(u128, u32)>,
    narrow: Vec<(bool, u64, u32)>,
    /// A line, a height, and how high the sides reach that begin there or lower.
    covered: Vec<(u32, u64, u64)>,
    marks: Vec<Mark>,
    is_missing: Vec<bool>,
    numbers: Vec<u32>,
}

impl Mender {
    pub fn clear(&mut self, job: Job) -> Fallible {
        self.trapezoids.clear();
        self.spans.clear();
        self.cell_lines.reset(job.map.cells.len())
    }

    pub fn start_cell(&mut self, left: u32) -> Fallible {
        self.cell_lines.push([self.spans.len() as u32; 2]);
        self.spans.try_push([left; 2])
    }

    /// The next trapezoid of the cell, whose right side is on the scan line of `through`.
    pub fn add(&mut self, sides: Sides, through: u32) -> Fallible {
        let line = self.spans.len() as u32;
        self.cell_lines.last_mut().ok_or(Stop::Internal)?[RIGHT] = line;
        self.spans.try_push([through; 2])?;
        self.trapezoids.try_push(Trapezoid { cut: sides, sides, lines: [line - 1, line], is_kept: true })
    }

    /// Writes the pieces, and their lower bound. It uses up the `turns`.
    pub fn finish(&mut self, job: Job, turns: &mut [i8], out: &mut Pieces) -> Fallible {
        self.points.set_to(job.boundary.points.iter().chain(&out.added).copied())?;
        let largest = largest_coordinate(&job.boundary.points);
        (self.vertex_count, self.ulp) = (out.first_added, largest.next_up() - largest);
        self.weld(job)?;
        self.is_missing.refill(self.points.len(), false)?;
        for (vertex, _) in (0..).zip(&*turns).filter(|&(_, &turn)| turn != 0) {
            self.is_missing[self.same_corner.root(vertex) as usize] = true;
        }
        self.join_lines(job)?;
        out.lower_bound = self.lower_bound(turns);
        self.move_corners(job)?;
        self.keep_passages(job)?;
        self.restore_corners(job)?;
        self.show_rounding(job)?;
        self.write(job, out)
    }

    /// Gives the corners at one place one number.
    fn weld(&mut self, job: Job) -> Fallible {
        self.same_corner.reset(self.points.len())?;
        self.by_place.set_to(self.points.iter().map(|point| point.sort_key()).zip(0..))?;
        sort_by_key(&mut self.by_place, job.watch, |&entry| entry)?;
        for pair in self.by_place.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.same_corner.join(pair[0].1, pair[1].1);
        }
        Ok(())
    }

    /// Joins the two lines of each narrow trapezoid while there is room: first where it is unsound, then by width.
    /// Drops those that then lie within one line.
    fn join_lines(&mut self, job: Job) -> Fallible {
        self.same_line.reset(self.spans.len())?;
        for wall in &job.map.walls {
            let [before, after] = [wall.left, wall.right].map(|cell| self.cell_lines[cell as usize]);
            self.same_line.join(before[RIGHT], after[LEFT]);
        }
        self.narrow.clear();
        for index in 0..self.trapezoids.len() {
            job.watch.tick(2)?;
            let sides = self.roots(self.trapezoids[index].cut);
            self.trapezoids[index].sides = sides;
            let width =
                self.width(self.trapezoids[index].lines.map(|line| self.spans[line as usize][0]), job);
            let is_sound = self.is_sound(sides, job);
            if !is_sound || width <= NARROW && !(self.has_only_vertices(sides) && self.is_upright(sides, job))
            {
                self.narrow.try_push((is_sound, ordered_bits(width), index as u32))?;
            }
        }
        sort_by_key(&mut self.narrow, job.watch, |&entry| entry)?;
        for &(_, _, index) in &self.narrow {
            job.watch.tick(2)?;
            let [left, right] = self.trapezoids[index as usize].lines.map(|line| self.same_line.root(line));
            let mut ends = [self.spans[left as usize], self.spans[right as usize]];
            let ends = ends.as_flattened_mut();
            ends.sort_unstable_by_key(|&vertex| ordered_bits(job.map.along(vertex)));
            if self.width([ends[0], ends[3]], job) <= WIDEST_LINE {
                self.same_line.join(left, right);
                self.spans[left.min(right) as usize] = [ends[0], ends[3]];
            }
        }
        for trapezoid in &mut self.trapezoids {
            trapezoid.lines = trapezoid.lines.map(|line| self.same_line.root(line));
            trapezoid.is_kept = trapezoid.lines[LEFT] != trapezoid.lines[RIGHT];
        }
        Ok(())
    }

    /// Joined lines can beat all exact trapezoids. So of the corners that those must have, only the ones that a kept
    /// trapezoid has are counted, which gives a bound for both kinds.
    fn lower_bound(&self, turns: &mut [i8]) -> usize {
        let (mut kinds, mut reflex) = ([0; 4], 0);
        for trapezoid in self.trapezoids.iter().filter(|trapezoid| trapezoid.is_kept) {
            for (count, &corner) in kinds.iter_mut().zip(trapezoid.cut.as_flattened()) {
                match turns.get_mut(corner as usize) {
                    Some(1) => *count += 1,
                    Some(turn @ -1) => (*turn, reflex) = (0, reflex + 1),
                    _ => {}
                }
            }
        }
        fewest_with_corners(kinds, reflex)
    }

    /// An edge now crosses a line at one corner, which is a vertex if it has one there. A trapezoid that this would
    /// spoil keeps its own corners.
    fn move_corners(&mut self, job: Job) -> Fallible {
        for trapezoid in &mut self.trapezoids {
            job.watch.tick(1)?;
            for end in [FOOT, HEAD].into_iter().filter(|_| !trapezoid.is_kept) {
                let [a, b] = trapezoid.cut.map(|side| side[end]);
                if self.same_corner.root(a).max(self.same_corner.root(b)) >= self.vertex_count {
                    self.same_corner.join(a, b);
                }
            }
            trapezoid.cut = trapezoid.sides;
        }
        for index in 0..self.trapezoids.len() {
            job.watch.tick(1)?;
            let moved = self.roots(self.trapezoids[index].cut);
            if self.trapezoids[index].is_kept && self.is_sound(moved, job) {
                self.trapezoids[index].sides = moved;
            }
        }
        Ok(())
    }

    /// Takes back the dropped trapezoids that lie beside no other. They are a needle or a passage along their line.
    fn keep_passages(&mut self, job: Job) -> Fallible {
        self.covered.reset(2 * self.trapezoids.len())?;
        for trapezoid in self.trapezoids.iter().filter(|one| one.is_kept && !self.narrow.is_empty()) {
            for hand in [LEFT, RIGHT] {
                let [low, high] = self.heights([trapezoid.cut[hand], trapezoid.sides[hand]], job);
                let margin = WIDEST_LINE * self.ulp;
                self.covered.push((
                    trapezoid.lines[hand],
                    ordered_bits(low - margin),
                    ordered_bits(high + margin),
                ));
            }
        }
        sort_by_key(&mut self.covered, job.watch, |&entry| entry)?;
        for line in self.covered.chunk_by_mut(|a, b| a.0 == b.0) {
            (1..line.len()).for_each(|index| line[index].2 = line[index].2.max(line[index - 1].2));
        }
        for index in 0..self.trapezoids.len() {
            job.watch.tick(1)?;
            let Trapezoid { sides, lines: [line, _], is_kept: false, .. } = self.trapezoids[index] else {
                continue;
            };
            let [low, high] = self.heights(sides, job);
            let middle = ordered_bits(low.midpoint(high));
            let lower =
                &self.covered[..self.covered.partition_point(|side| (side.0, side.1) <= (line, middle))];
            let is_bare = lower.last().is_none_or(|side| side.0 != line || side.2 < middle);
            self.trapezoids[index].is_kept = is_bare && self.is_sound(sides, job);
        }
        Ok(())
    }

    /// Each corner of the polygon must be in a piece. One that is not gets a part of the trapezoid on whose side it
    /// lies, or else its own dropped trapezoid.
    fn restore_corners(&mut self, job: Job) -> Fallible {
        for trapezoid in self.trapezoids.iter().filter(|trapezoid| trapezoid.is_kept) {
            trapezoid
                .sides
                .as_flattened()
                .iter()
                .for_each(|&corner| self.is_missing[corner as usize] = false);
        }
        self.mark_corners(|mender, _, corner| mender.is_missing[corner as usize], job)?;
        for (index, hand) in (0..self.trapezoids.len()).flat_map(|index| [(index, LEFT), (index, RIGHT)]) {
            for place in self.marks_on(self.trapezoids[index], hand, job) {
                job.watch.tick(1)?;
                let corner = self.marks[place].2;
                if self.is_missing[corner as usize] {
                    self.is_missing[corner as usize] = !self.split(index, hand, corner, job)?;
                }
            }
        }
        for index in 0..self.trapezoids.len() {
            let sides = self.trapezoids[index].sides;
            if sides.as_flattened().iter().any(|&corner| self.is_missing[corner as usize])
                && self.is_sound(sides, job)
            {
                self.trapezoids[index].is_kept = true;
                sides.as_flattened().iter().for_each(|&corner| self.is_missing[corner as usize] = false);
            }
        }
        self.is_missing
            .iter()
            .position(|&is_missing| is_missing)
            .map_or(Ok(()), |lost| Err(Stop::TooThin(lost as u32)))
    }

    /// A piece on vertices alone must be exact. One with a tilted side is split at an added point, which lies in the
    /// longest stretch between two corners.
    fn show_rounding(&mut self, job: Job) -> Fallible {
        self.mark_corners(|_, trapezoid, _| trapezoid.is_kept, job)?;
        for index in 0..self.trapezoids.len() {
            job.watch.tick(1)?;
            let trapezoid @ Trapezoid { sides, is_kept, .. } = self.trapezoids[index];
            if !is_kept || !self.has_only_vertices(sides) || self.is_upright(sides, job) {
                continue;
            }
            let stretches = [LEFT, RIGHT].into_iter().flat_map(|hand| {
                let stops = self.marks[self.marks_on(trapezoid, hand, job)].iter().map(|mark| mark.2);
                let stretch = move |low: &mut u32, high| Some((hand, [std::mem::replace(low, high), high]));
                stops.chain([sides[hand][HEAD]]).scan(sides[hand][FOOT], stretch)
            });
            let longest = stretches
                .max_by_key(|&(_, [low, high])| ordered_bits(self.height(high, job) - self.height(low, job)));
            let (hand, ends) = longest.ok_or(Stop::Internal)?;
            let [low, high] = ends.map(|corner| self.point(corner));
            let point = self.free_point_between(low, high);
            self.points.try_extend(point)?;
            let is_split = point.is_some() && self.split(index, hand, self.points.len() as u32 - 1, job)?;
            // A direction that is itself rounded explains the tilt as well.
            if !is_split && !job.map.scan.may_be_rounded() {
                return Err(Stop::TooThin(sides[hand][FOOT]));
            }
        }
        Ok(())
    }

    /// The middle, or if that is a vertex, the middle of the lower half, and so on.
    fn free_point_between(&self, low: Point, high: Point) -> Option<Point> {
        let halve = |&far: &Point| {
            Some(Point::new(low.x.midpoint(far.x), low.y.midpoint(far.y))).filter(|&near| near != far)
        };
        std::iter::successors(Some(high), halve).skip(1).find(|point| {
            let first = self.by_place.get(self.by_place.partition_point(|entry| entry.0 < point.sort_key()));
            first.is_none_or(|&(key, corner)| key != point.sort_key() || corner >= self.vertex_count)
        })
    }

    /// Cuts off the triangle between the floor and a point of a side, unless a part would be unsound.
    fn split(&mut self, index: usize, hand: usize, corner: u32, job: Job) -> Fallible<bool> {
        let [mut lower, mut upper] = [self.trapezoids[index]; 2];
        lower.sides[hand][HEAD] = corner;
        lower.sides[1 - hand][HEAD] = lower.sides[1 - hand][FOOT];
        upper.sides[hand][FOOT] = corner;
        let is_sound = self.is_sound(lower.sides, job) && self.is_sound(upper.sides, job);
        if is_sound {
            self.trapezoids[index] = upper;
            self.trapezoids.try_push(lower)?;
        }
        Ok(is_sound)
    }

    fn write(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.mark_corners(|_, trapezoid, _| trapezoid.is_kept, job)?;
        // Added points that were merged away get no number.
        self.numbers
            .set_to((0..self.points.len() as u32).map(|at| if at < self.vertex_count { at } else { NONE }))?;
        out.added.clear();
        for &(_, _, corner) in &self.marks {
            if self.numbers[corner as usize] == NONE {
                self.numbers[corner as usize] = out.add_point(self.points[corner as usize])?;
            }
        }
        for &trapezoid in self.trapezoids.iter().filter(|trapezoid| trapezoid.is_kept) {
            job.watch.tick(2)?;
            if !self.is_sound(trapezoid.sides, job) {
                return Err(Stop::TooThin(self.spans[trapezoid.lines[LEFT] as usize][0]));
            }
            let sides = trapezoid.sides.map(|side| side.map(|corner| self.numbers[corner as usize]));
            push_trapezoid(sides, out)?;
            for (hand, edge) in [(LEFT, [sides[LEFT][HEAD], sides[LEFT][FOOT]]), (RIGHT, sides[RIGHT])] {
                let on_side = self.marks[self.marks_on(trapezoid, hand, job)].iter();
                let others = on_side
                    .map(|mark| self.numbers[mark.2 as usize])
                    .filter(|at| !sides.as_flattened().contains(at));
                out.junctions.try_extend(others.map(|corner| Junction { edge, corner }))?;
            }
        }
        Ok(())
    }

    /// Lists the chosen corners, upward along each line.
    fn mark_corners(&mut self, is_chosen: impl Fn(&Self, &Trapezoid, u32) -> bool, job: Job) -> Fallible {
        self.marks.reset(4 * self.trapezoids.len())?;
        for trapezoid in &self.trapezoids {
            for (side, line) in trapezoid.sides.into_iter().zip(trapezoid.lines) {
                for corner in side {
                    if is_chosen(self, trapezoid, corner) {
                        self.marks.push((line, ordered_bits(self.height(corner, job)), corner));
                    }
                }
            }
        }
        sort_by_key(&mut self.marks, job.watch, |&mark| mark)?;
        self.marks.dedup();
        Ok(())
    }

    /// The marks between the ends of a side. Rounding may have moved an added end past one that is next to it.
    fn marks_on(&self, trapezoid: Trapezoid, hand: usize, job: Job) -> Range<usize> {
        let (side, line) = (trapezoid.sides[hand], trapezoid.lines[hand]);
        if !trapezoid.is_kept || side[FOOT] == side[HEAD] {
            return 0..0;
        }
        let [foot, head] = [(side[FOOT], -NARROW), (side[HEAD], NARROW)].map(|(corner, outward)| {
            ordered_bits(
                self.height(corner, job) + if corner < self.vertex_count { 0.0 } else { outward * self.ulp },
            )
        });
        let start = self.marks.partition_point(|mark| (mark.0, mark.1) <= (line, foot));
        start..start + self.marks[start..].iter().take_while(|mark| mark.0 == line && mark.1 < head).count()
    }

    /// Whether the piece is simple and counter-clockwise, with its sides the right way up, and reflex only where an
    /// added point explains it.
    fn is_sound(&self, sides @ [left, right]: Sides, job: Job) -> bool {
        let is_upside_down = |[foot, head]: [u32; 2]| {
            foot != head
                && foot.max(head) < self.vertex_count
                && self.height(foot, job) >= self.height(head, job)
        };
        let corners = [left[FOOT], right[FOOT], right[HEAD], left[HEAD]];
        let [a, b, c, d] = corners.map(|corner| self.point(corner));
        !sides.into_iter().any(is_upside_down)
            && match (left[FOOT] == left[HEAD], right[FOOT] == right[HEAD]) {
                (true, _) => orient(a, b, c) > 0.0,
                (_, true) => orient(a, b, d) > 0.0,
                _ => {
                    let turns = [orient(d, a, b), orient(a, b, c), orient(b, c, d), orient(c, d, a)];
                    let is_explained = |at: usize| {
                        [3, 0, 1].iter().any(|step| corners[(at + step) % 4] >= self.vertex_count)
                    };
                    (turns[0].min(turns[2]) > 0.0 || turns[1].min(turns[3]) > 0.0)
                        && (0..4).all(|at| turns[at] >= 0.0 || is_explained(at))
                }
            }
    }

    fn has_only_vertices(&self, sides: Sides) -> bool {
        sides.as_flattened().iter().all(|&corner| corner < self.vertex_count)
    }

    /// Whether the sides of a trapezoid on vertices alone lie exactly on scan lines.
    fn is_upright(&self, sides: Sides, job: Job) -> bool {
        sides.iter().all(|&[foot, head]| job.map.along(foot) == job.map.along(head))
    }

    /// How far apart the scan lines of two vertices are, in ulp.
    fn width(&self, [first, last]: [u32; 2], job: Job) -> f64 {
        job.map.scan.steps_between(self.point(first), self.point(last)) / self.ulp
    }

    fn roots(&mut self, sides: Sides) -> Sides {
        sides.map(|side| side.map(|corner| self.same_corner.root(corner)))
    }

    /// The least and the greatest.
    fn heights(&self, corners: [[u32; 2]; 2], job: Job) -> [f64; 2] {
        let heights = corners.as_flattened().iter().map(|&corner| self.height(corner, job));
        heights.fold([f64::MAX, f64::MIN], |[low, high], height| [low.min(height), high.max(height)])
    }

    fn height(&self, corner: u32, job: Job) -> f64 {
        job.map.scan.across(self.point(corner))
    }

    fn point(&self, corner: u32) -> Point {
        self.points[corner as usize]
    }
}
