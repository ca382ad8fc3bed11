//! Under a slanted direction, rounding moves the ends of a cut off its scan line. That hides T-junctions, and
//! can flatten a trapezoid between two vertices that almost tie. Such a trapezoid joins its neighbours, which
//! then meet on one slightly blurred line.

use std::ops::Range;

use super::{FOOT, HEAD, Sides, push_trapezoid};
use crate::graph::DisjointSets;
use crate::kernel::{Point, largest_coordinate, ordered_bits, orient};
use crate::pieces::{Junction, Pieces};
use crate::region::Job;
use crate::support::{Fallible, Grow, LEFT, NONE, RIGHT, Stop, sort_by_key};

/// Lengths in ulp of the largest coordinate. A trapezoid this narrow is joined even if it kept some area.
const NARROW: f64 = 2.0;
/// The corners on one line may be this far apart along the scan: each is within 3 ulp of the middle.
const MOST_BLUR: f64 = 6.0;
/// A narrow trapezoid's floor or roof shrinks to a point unless it is longer. Then it runs along the line.
const LONGEST_SHRUNK: f64 = (1 << 20) as f64;
/// An edge that cannot shrink must be this long to count as running along a blurred line, and not across it.
const SHORTEST_ALONG_LINE: f64 = 64.0;
/// Where a side is split. On a regular layout its very middle is often a vertex.
const OFF_MIDDLE: f64 = std::f64::consts::LOG10_E;
/// Joining moves corners, which now and then flattens a neighbour in turn.
const MOST_ROUNDS: usize = 32;

#[derive(Clone, Copy)]
struct Trapezoid {
    sides: Sides,
    /// The line of each side. Sides that touch are on the same line.
    lines: [u32; 2],
    is_kept: bool,
}

/// A corner on a line. Marks sort upward within each line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    line: u32,
    height: u64,
    corner: u32,
}

/// Collects the trapezoids as they are cut, and turns them into sound pieces.
#[derive(Default)]
pub(super) struct Mender {
    cut: Vec<Trapezoid>,
    /// The lines of the left and right side of each cell.
    cell_lines: Vec<[u32; 2]>,
    line_count: u32,
    draft: Draft,
}

#[derive(Default)]
struct Draft {
    trapezoids: Vec<Trapezoid>,
    /// The boundary's points, then the added ones.
    points: Vec<Point>,
    vertex_count: u32,
    ulp: f64,
    same_line: DisjointSets,
    /// The least corner names a set, so a vertex prevails over an added point.
    same_corner: DisjointSets,
    numbers: Vec<u32>,
    by_place: Vec<(u128, u32)>,
    marks: Vec<Mark>,
    is_used: Vec<bool>,
}

impl Mender {
    pub fn clear(&mut self, job: Job) -> Fallible {
        self.cut.clear();
        self.line_count = 0;
        self.cell_lines.reset(job.map.cells.len())
    }

    pub fn add(&mut self, sides: Sides) -> Fallible {
        self.line_count += 1;
        self.cut.try_push(Trapezoid { sides, lines: [self.line_count - 1, self.line_count], is_kept: true })
    }

    pub fn end_cell(&mut self) {
        let first = self.cell_lines.last().map_or(0, |lines| lines[RIGHT] + 1);
        self.cell_lines.push([first, self.line_count]);
        self.line_count += 1;
    }

    pub fn finish(&mut self, job: Job, turns: &[i8], out: &mut Pieces) -> Fallible {
        // Where joining all narrow trapezoids loses a needle or blurs a line too much, only flat ones join.
        match self.mend(NARROW, job, turns, out) {
            Err(Stop::TooThin(_)) => self.mend(0.0, job, turns, out),
            result => result,
        }?;
        self.draft.write(job, out)
    }

    /// After [`Self::finish`]: the corners that the trapezoids which were joined away had when they were cut.
    pub fn lost_corners(&self) -> impl Iterator<Item = u32> {
        let lost = self.cut.iter().zip(&self.draft.trapezoids).filter(|(_, mended)| !mended.is_kept);
        lost.flat_map(|(cut, _)| cut.sides.into_iter().flatten())
    }

    fn mend(&mut self, narrow: f64, job: Job, turns: &[i8], out: &Pieces) -> Fallible {
        let draft = &mut self.draft;
        draft.trapezoids.set_to(self.cut.iter().copied())?;
        draft.points.set_to(job.boundary.points.iter().chain(&out.added).copied())?;
        draft.vertex_count = out.first_added;
        let largest = largest_coordinate(&job.boundary.points);
        draft.ulp = largest.next_up() - largest;
        draft.same_line.reset(self.line_count as usize)?;
        draft.same_corner.reset(draft.points.len())?;
        for wall in &job.map.walls {
            job.watch.tick(1)?;
            let [before, after] = [wall.left, wall.right].map(|cell| self.cell_lines[cell as usize]);
            draft.same_line.join(before[RIGHT], after[LEFT]);
        }
        let (has_joined, has_welded) = (draft.join(narrow, job)?, draft.weld(job)?);
        if has_welded {
            draft.join(narrow, job)?;
        }
        if has_joined || has_welded {
            draft.mark_corners(true, job)?;
            draft.check_blur(job)?;
            draft.restore_vertices(job, turns)?;
        }
        Ok(())
    }
}

impl Draft {
    /// Merges each added point with any corner at the same place. Returns whether there was one.
    fn weld(&mut self, job: Job) -> Fallible<bool> {
        let Self { points, by_place, same_corner, vertex_count, .. } = self;
        by_place.set_to(points.iter().map(|point| point.sort_key()).zip(0..))?;
        sort_by_key(by_place, job.watch, |&entry| entry)?;
        let mut has_merged = false;
        for equals in by_place.chunk_by(|a, b| a.0 == b.0) {
            job.watch.tick(1)?;
            for &(_, corner) in &equals[1..] {
                if corner >= *vertex_count && same_corner.root(corner) == corner {
                    same_corner.join(equals[0].1, corner);
                    has_merged = true;
                }
            }
        }
        Ok(has_merged)
    }

    /// Drops the narrow trapezoids and closes the gaps. Returns whether there were any.
    fn join(&mut self, narrow: f64, job: Job) -> Fallible<bool> {
        let mut last_dropped = None;
        for _ in 0..MOST_ROUNDS {
            let before = last_dropped;
            for index in 0..self.trapezoids.len() {
                job.watch.tick(1)?;
                let Trapezoid { sides, lines, mut is_kept } = self.trapezoids[index];
                let sides = sides.map(|side| side.map(|corner| self.same_corner.root(corner)));
                let lines = lines.map(|line| self.same_line.root(line));
                let is_narrow = self.spread(sides.as_flattened().iter().copied(), job) <= narrow;
                let is_spoilt =
                    !self.is_sound(sides) || sides.iter().any(|&side| self.is_upside_down(side, job));
                if is_kept && (is_spoilt || is_narrow && !self.is_exact(sides, job)) {
                    (is_kept, last_dropped) = (false, Some(index));
                    self.same_line.join(lines[LEFT], lines[RIGHT]);
                    [FOOT, HEAD].into_iter().for_each(|end| self.shrink(sides[LEFT][end], sides[RIGHT][end]));
                }
                self.trapezoids[index] = Trapezoid { sides, lines, is_kept };
            }
            if last_dropped == before {
                return Ok(before.is_some());
            }
        }
        Err(self.too_thin(self.trapezoids[last_dropped.unwrap_or(0)].sides[LEFT][FOOT], job))
    }

    fn shrink(&mut self, a: u32, b: u32) {
        let [a, b] = [a, b].map(|corner| self.same_corner.root(corner));
        if a.max(b) >= self.vertex_count && self.length(a, b) <= LONGEST_SHRUNK {
            self.same_corner.join(a, b);
        }
    }

    /// In ulp.
    fn length(&self, a: u32, b: u32) -> f64 {
        let (p, q) = (self.point(a), self.point(b));
        (p.x - q.x).abs().max((p.y - q.y).abs()) / self.ulp
    }

    fn check_blur(&self, job: Job) -> Fallible {
        // A short floor or roof between two vertices cannot shrink, so dropping it would lose a passage.
        for &Trapezoid { sides: [left, right], .. } in self.trapezoids.iter().filter(|one| !one.is_kept) {
            job.watch.tick(1)?;
            let is_open = |end: &usize| {
                left[*end] != right[*end] && self.length(left[*end], right[*end]) < SHORTEST_ALONG_LINE
            };
            if let Some(end) = [FOOT, HEAD].into_iter().find(is_open) {
                return Err(self.too_thin(left[end], job));
            }
        }
        for line in self.marks.chunk_by(|a, b| a.line == b.line) {
            job.watch.tick(line.len())?;
            if self.spread(line.iter().map(|mark| mark.corner), job) > MOST_BLUR {
                return Err(self.too_thin(line[0].corner, job));
            }
        }
        Ok(())
    }

    /// Splits the trapezoids beside a blurred line, so that two promises still hold: each corner of the
    /// polygon is in a piece, and whatever is not exact has an added point to show it.
    fn restore_vertices(&mut self, job: Job, turns: &[i8]) -> Fallible {
        self.is_used.refill(self.points.len(), true)?;
        self.is_used.iter_mut().zip(turns).for_each(|(is_used, &turn)| *is_used = turn == 0);
        for trapezoid in self.trapezoids.iter().filter(|trapezoid| trapezoid.is_kept) {
            trapezoid.sides.as_flattened().iter().for_each(|&corner| self.is_used[corner as usize] = true);
        }
        let mut index = 0;
        while let Some(&Trapezoid { is_kept, .. }) = self.trapezoids.get(index) {
            for hand in [LEFT, RIGHT].into_iter().filter(|_| is_kept) {
                for place in self.marks_within(self.trapezoids[index], hand, job) {
                    job.watch.tick(1)?;
                    let corner = self.marks[place].corner;
                    if !self.is_used[corner as usize] {
                        self.is_used[corner as usize] = self.split(index, hand, corner)?;
                    }
                }
            }
            for hand in [LEFT, RIGHT].into_iter().filter(|_| is_kept) {
                job.watch.tick(1)?;
                while let Some(ends) = self.bare_blur(self.trapezoids[index], hand, job)? {
                    let [low, high] = ends.map(|corner| self.point(corner));
                    let between = |a: f64, b: f64| a + (b - a) * OFF_MIDDLE;
                    let point = Point::new(between(low.x, high.x), between(low.y, high.y));
                    self.points.try_push(point)?;
                    let is_taken =
                        self.by_place.binary_search_by_key(&point.sort_key(), |entry| entry.0).is_ok();
                    if is_taken || !self.split(index, hand, self.points.len() as u32 - 1)? {
                        return Err(Stop::TooThin(ends[FOOT]));
                    }
                }
            }
            index += 1;
        }
        self.is_used
            .iter()
            .position(|&is_used| !is_used)
            .map_or(Ok(()), |lost| Err(Stop::TooThin(lost as u32)))
    }

    /// Finds a part of a side that is not exact although all its points are vertices. Returns the vertex where
    /// that part begins, and the next corner up.
    fn bare_blur(&self, trapezoid: Trapezoid, hand: usize, job: Job) -> Fallible<Option<[u32; 2]>> {
        let is_vertex = |corner: &u32| *corner < self.vertex_count;
        let [foot, head] = trapezoid.sides[hand];
        let within = self.marks[self.marks_within(trapezoid, hand, job)].iter().map(|mark| mark.corner);
        let mut corners = within.chain([head]).peekable();
        let is_tilted = job.map.scan.compare(self.point(foot), self.point(head)).is_ne();
        if is_tilted && trapezoid.sides.as_flattened().iter().all(is_vertex) {
            return Ok(corners.peek().map(|&next| [foot, next]));
        }
        // The corners stray from the side and return to it, round a sliver.
        let (mut start, mut stray) = (foot, None);
        for corner in corners {
            job.watch.tick(1)?;
            if orient(self.point(foot), self.point(head), self.point(corner)) != 0.0 {
                stray = stray.or(Some(corner));
            } else if stray.is_some() && is_vertex(&start) && is_vertex(&corner) {
                return Ok(stray.map(|next| [start, next]));
            } else {
                (start, stray) = (corner, None);
            }
        }
        Ok(None)
    }

    /// Cuts off the triangle between the floor and a point of a side, unless a part would be unsound.
    fn split(&mut self, index: usize, hand: usize, corner: u32) -> Fallible<bool> {
        let [mut lower, mut upper] = [self.trapezoids[index]; 2];
        lower.sides[hand][HEAD] = corner;
        lower.sides[1 - hand][HEAD] = lower.sides[1 - hand][FOOT];
        upper.sides[hand][FOOT] = corner;
        let is_sound = self.is_sound(lower.sides) && self.is_sound(upper.sides);
        if is_sound {
            self.trapezoids[index] = upper;
            self.trapezoids.try_push(lower)?;
        }
        Ok(is_sound)
    }

    fn write(&mut self, job: Job, out: &mut Pieces) -> Fallible {
        self.mark_corners(false, job)?;
        // Added points that were merged away get no number.
        self.numbers.refill(self.points.len(), NONE)?;
        out.added.clear();
        for mark in &self.marks {
            job.watch.tick(1)?;
            let number = &mut self.numbers[mark.corner as usize];
            if mark.corner < self.vertex_count {
                *number = mark.corner;
            } else if *number == NONE {
                *number = out.add_point(self.points[mark.corner as usize])?;
            }
        }
        for &trapezoid in self.trapezoids.iter().filter(|trapezoid| trapezoid.is_kept) {
            job.watch.tick(2)?;
            let number = |corner: u32| self.numbers[corner as usize];
            let sides = trapezoid.sides.map(|side| side.map(number));
            push_trapezoid(sides, out)?;
            for (hand, edge) in [(LEFT, [sides[LEFT][HEAD], sides[LEFT][FOOT]]), (RIGHT, sides[RIGHT])] {
                // Rounding may have moved an end past a corner that is next to it.
                let near = self.marks[self.marks_near(trapezoid, hand, 2.0 * self.ulp, job)].iter();
                let within = near
                    .map(|mark| number(mark.corner))
                    .filter(|corner| edge[0] != edge[1] && !edge.contains(corner));
                out.junctions.try_extend(within.map(|corner| Junction { edge, corner }))?;
            }
        }
        Ok(())
    }

    fn mark_corners(&mut self, with_dropped: bool, job: Job) -> Fallible {
        self.marks.reset(4 * self.trapezoids.len())?;
        for index in 0..self.trapezoids.len() {
            job.watch.tick(1)?;
            let Trapezoid { sides, lines, is_kept } = self.trapezoids[index];
            for hand in [LEFT, RIGHT].into_iter().filter(|_| is_kept || with_dropped) {
                let marks = sides[hand].map(|corner| self.mark(lines[hand], corner, job));
                self.marks.extend(marks);
            }
        }
        sort_by_key(&mut self.marks, job.watch, |&mark| mark)?;
        self.marks.dedup();
        Ok(())
    }

    fn mark(&self, line: u32, corner: u32, job: Job) -> Mark {
        Mark { line, height: ordered_bits(job.map.scan.across(self.point(corner))), corner }
    }

    /// The marks strictly between the ends of a side.
    fn marks_within(&self, trapezoid: Trapezoid, hand: usize, job: Job) -> Range<usize> {
        self.marks_near(trapezoid, hand, 0.0, job)
    }

    /// The same, with an end that is an added point moved out by `margin`.
    fn marks_near(&self, trapezoid: Trapezoid, hand: usize, margin: f64, job: Job) -> Range<usize> {
        let [foot, head] = [(FOOT, -margin), (HEAD, margin)].map(|(end, outward)| {
            let corner = trapezoid.sides[hand][end];
            let shift = if corner < self.vertex_count { 0.0 } else { outward };
            ordered_bits(job.map.scan.across(self.point(corner)) + shift)
        });
        let line = trapezoid.lines[hand];
        let start = self.marks.partition_point(|mark| (mark.line, mark.height) <= (line, foot));
        let within = self.marks[start..].iter().take_while(|mark| mark.line == line && mark.height < head);
        start..start + within.count()
    }

    /// Whether the piece is simple and counter-clockwise, and reflex only where an added point explains it.
    fn is_sound(&self, [left, right]: Sides) -> bool {
        let corners = [left[FOOT], right[FOOT], right[HEAD], left[HEAD]];
        let [a, b, c, d] = corners.map(|corner| self.point(corner));
        match (left[FOOT] == left[HEAD], right[FOOT] == right[HEAD]) {
            (true, _) => orient(a, b, c) > 0.0,
            (_, true) => orient(a, b, d) > 0.0,
            _ => {
                let turns = [orient(d, a, b), orient(a, b, c), orient(b, c, d), orient(c, d, a)];
                let is_explained =
                    |at: usize| [3, 0, 1].iter().any(|step| corners[(at + step) % 4] >= self.vertex_count);
                (turns[0].min(turns[2]) > 0.0 || turns[1].min(turns[3]) > 0.0)
                    && (0..4).all(|at| turns[at] >= 0.0 || is_explained(at))
            }
        }
    }

    /// Joining can move the ends of a short side onto vertices that are in the wrong order.
    fn is_upside_down(&self, side: [u32; 2], job: Job) -> bool {
        let [foot, head] = side.map(|corner| job.map.scan.across(self.point(corner)));
        side[FOOT] != side[HEAD] && side[FOOT].max(side[HEAD]) < self.vertex_count && foot >= head
    }

    fn is_exact(&self, sides: Sides, job: Job) -> bool {
        let is_on_scan_line =
            |&[foot, head]: &[u32; 2]| job.map.scan.compare(self.point(foot), self.point(head)).is_eq();
        sides.as_flattened().iter().all(|&corner| corner < self.vertex_count)
            && sides.iter().all(is_on_scan_line)
    }

    /// How far apart corners are along the scan, in moves of one ulp in both coordinates.
    fn spread(&self, corners: impl Iterator<Item = u32>, job: Job) -> f64 {
        let (mut points, scan) = (corners.map(|corner| self.point(corner)), job.map.scan);
        let first = points.next().unwrap_or_default();
        let offsets = points.map(|point| scan.along(Point::new(point.x - first.x, point.y - first.y)));
        let (least, most) =
            offsets.fold((0.0, 0.0), |(least, most), offset| (offset.min(least), offset.max(most)));
        (most - least) / (self.ulp * (scan.direction().x.abs() + scan.direction().y.abs()))
    }

    fn point(&self, corner: u32) -> Point {
        self.points[corner as usize]
    }

    /// Names the vertex nearest to a corner.
    fn too_thin(&self, corner: u32, job: Job) -> Stop {
        let Point { x, y } = self.point(corner);
        let distances =
            job.boundary.points.iter().map(|point| ordered_bits((point.x - x).abs() + (point.y - y).abs()));
        Stop::TooThin(distances.zip(0..).min().map_or(0, |(_, vertex)| vertex))
    }
}
