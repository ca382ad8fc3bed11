//! Minimum-link paths through a monotone channel, after Imai and Iri, "An optimal algorithm for
//! approximating a piecewise linear function".
//!
//! All of this is rounded, and only proposes: the channel's exact test accepts or refuses a path.
//! Points are sheared, so that `x` runs along the scan.

use crate::kernel::Point;
use crate::support::{Fallible, Grow, LOWER, UPPER, Watch};

/// The opening of a channel on one scan line. Where it steps, several gates share an `x`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Gate {
    pub x: f64,
    pub low: f64,
    pub high: f64,
    /// The cuts that have yet to pass below and above.
    pub waiting: [u32; 2],
}

/// How much of each gate a cut leaves alone.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// The part of its even share that each waiting cut is left.
    pub room: f64,
    /// The part of what remains that is kept clear on each side.
    pub clearance: f64,
}

/// Shares under this part of their coordinates' size are left whole, so that the room of the last cut in
/// a crowd stays far above the rounding error.
const FINEST_SHARE: f64 = 1.0 / (1u64 << 36) as f64;

impl Gate {
    /// What the gates of one scan line have in common.
    pub fn common(line: &[Gate]) -> Gate {
        line[1..].iter().fold(line[0], |all, gate| Gate {
            x: all.x,
            low: all.low.max(gate.low),
            high: all.high.min(gate.high),
            waiting: [
                all.waiting[LOWER].min(gate.waiting[LOWER]),
                all.waiting[UPPER].min(gate.waiting[UPPER]),
            ],
        })
    }

    /// The heights that a cut may take.
    #[inline]
    pub fn window(self, margin: Margin) -> [f64; 2] {
        if self.waiting == [0, 0] {
            let clearance = margin.clearance * (self.high - self.low);
            return [self.low + clearance, self.high - clearance];
        }
        let (below, above) = (f64::from(self.waiting[LOWER]), f64::from(self.waiting[UPPER]));
        let share = (self.high - self.low) / (below + above + 1.0);
        let finest = FINEST_SHARE * self.x.abs().max(self.low.abs()).max(self.high.abs());
        let room = (margin.room * share).max(share.min(finest));
        let (low, high) = (self.low + below * room, self.high - above * room);
        let clearance = margin.clearance * (high - low);
        [low + clearance, high - clearance]
    }
}

/// The gates of each scan line.
pub(super) fn lines(gates: &[Gate]) -> impl Iterator<Item = &[Gate]> {
    gates.chunk_by(|a, b| a.x == b.x)
}

/// Whether a link stays within the windows that it passes.
pub(super) fn admits(gates: &[Gate], margin: Margin, p: Point, q: Point) -> bool {
    let passed = &gates[gates.partition_point(|gate| gate.x <= p.x)..];
    lines(passed).take_while(|line| line[0].x < q.x).all(|line| {
        let [low, high] = Gate::common(line).window(margin);
        (low..=high).contains(&(p.y + (q.y - p.y) * (line[0].x - p.x) / (q.x - p.x)))
    })
}

/// The scratch of the search.
#[derive(Default)]
pub(super) struct MinimumLink {
    windows: Vec<Window>,
    hulls: [Hull; 2],
}

#[derive(Clone, Copy)]
struct Window {
    x: f64,
    heights: [f64; 2],
}

/// The convex hull of one side's points, from where a line that passes them all can still touch it.
#[derive(Default)]
struct Hull {
    /// Each with the index of its window.
    points: Vec<(Point, u32)>,
    first: usize,
}

/// Of the lines that pass all windows so far, the one that turns farthest toward one side.
#[derive(Clone, Copy)]
struct Extreme {
    /// Its last contact, with that side, and the contact's window.
    touch: (Point, u32),
    slope: f64,
}

impl Extreme {
    fn height(self, x: f64) -> f64 {
        self.touch.0.y + self.slope * (x - self.touch.0.x)
    }

    fn crossing(self, other: Self) -> Point {
        let from = self.touch.0;
        let run = (other.height(from.x) - from.y) / (self.slope - other.slope);
        Point::new(from.x + run, from.y + self.slope * run)
    }
}

/// Multiplies a height or a slope so that more means farther toward the side.
const OUTWARD: [f64; 2] = [-1.0, 1.0];

impl MinimumLink {
    /// Writes the fewest bends of a path between `ends`. Returns false if it takes more than `most`.
    pub fn fewest_bends(
        &mut self,
        gates: &[Gate],
        margin: Margin,
        ends: [Point; 2],
        most: usize,
        bends: &mut Vec<Point>,
        watch: &Watch,
    ) -> Fallible<bool> {
        bends.clear();
        if !self.narrow(gates, margin, ends, watch)? {
            return Ok(false);
        }
        let mut extremes = self.restart();
        for side in [LOWER, UPPER] {
            self.add(&mut extremes, side, (ends[0], 0))?;
        }
        let (mut link, mut last_side) = (None::<Extreme>, LOWER);
        for index in 1..self.windows.len() {
            watch.tick(1)?;
            let Window { x, heights } = self.windows[index];
            // Even the line that turns farthest toward one side leaves by the other: the link must end.
            let is_lost =
                |&side: &usize| (extremes[side].height(x) - heights[1 - side]) * OUTWARD[side] < 0.0;
            if let Some(side) = [LOWER, UPPER].into_iter().find(is_lost) {
                let last_line = extremes[side];
                if let Some(before) = link.replace(last_line) {
                    bends.try_push(before.crossing(last_line))?;
                }
                if bends.len() >= most {
                    return Ok(false);
                }
                (extremes, last_side) = (self.look_through(last_line, side, index)?, side);
            }
            for side in [LOWER, UPPER] {
                self.add(&mut extremes, side, (Point::new(x, heights[side]), index as u32))?;
            }
        }
        if let Some(link) = link {
            // Of the lines that reach the end, the one that hugs the last corner gives the shortest path.
            let slope = extremes[1 - last_side].slope;
            bends.try_push(link.crossing(Extreme { touch: (ends[1], 0), slope }))?;
        }
        Ok(true)
    }

    /// Lists the windows. Those of one scan line all contain the one that they have in common.
    fn narrow(
        &mut self,
        gates: &[Gate],
        margin: Margin,
        [start, end]: [Point; 2],
        watch: &Watch,
    ) -> Fallible<bool> {
        self.windows.reset(gates.len() + gates.len() / 2 + 4)?;
        for line in lines(gates).filter(|line| (start.x..=end.x).contains(&line[0].x)) {
            watch.tick(1)?;
            let x = line[0].x;
            let [low, high] = match [start, end].iter().find(|end| end.x == x) {
                Some(end) => [end.y; 2],
                None => Gate::common(line).window(margin),
            };
            if low > high {
                return Ok(false);
            }
            let around = |gate: Gate| {
                let [own_low, own_high] = gate.window(margin);
                Window { x, heights: [own_low.min(low), own_high.max(high)] }
            };
            if x > start.x && (line.len() > 1 || x == end.x) {
                self.windows.push(around(line[0]));
            }
            self.windows.push(Window { x, heights: [low, high] });
            if x < end.x && (line.len() > 1 || x == start.x) {
                self.windows.push(around(line[line.len() - 1]));
            }
        }
        Ok(start.x < end.x)
    }

    fn restart(&mut self) -> [Extreme; 2] {
        for hull in &mut self.hulls {
            hull.points.clear();
            hull.first = 0;
        }
        OUTWARD
            .map(|outward| Extreme { touch: (Point::new(f64::MIN, 0.0), 0), slope: outward * f64::INFINITY })
    }

    /// Begins a new link, from anywhere on `line` between its contact with `side` and where it leaves the
    /// channel, which is just before window `index`.
    fn look_through(&mut self, line: Extreme, side: usize, index: usize) -> Fallible<[Extreme; 2]> {
        let [before, after] = [self.windows[index - 1], self.windows[index]];
        let [inside, outside] =
            [before, after].map(|window| window.heights[1 - side] - line.height(window.x));
        let x =
            (before.x + (after.x - before.x) * (inside / (inside - outside)).clamp(0.0, 1.0)).min(after.x);
        let mut extremes = self.restart();
        for passed in line.touch.1..index as u32 {
            let Window { x, heights } = self.windows[passed as usize];
            self.add(&mut extremes, side, (Point::new(x, heights[side]), passed))?;
        }
        self.add(&mut extremes, 1 - side, (Point::new(x, line.height(x)), index as u32 - 1))?;
        Ok(extremes)
    }

    /// Adds a point that lines must keep on `side`.
    #[inline(always)]
    fn add(&mut self, extremes: &mut [Extreme; 2], side: usize, touch: (Point, u32)) -> Fallible {
        let is_passed_by_all = (extremes[side].height(touch.0.x) - touch.0.y) * OUTWARD[side] < 0.0;
        if is_passed_by_all { Ok(()) } else { self.tighten(extremes, side, touch) }
    }

    fn tighten(&mut self, extremes: &mut [Extreme; 2], side: usize, touch: (Point, u32)) -> Fallible {
        let (point, outward) = (touch.0, OUTWARD[side]);
        let (extreme, opposite) = (&mut extremes[side], &mut self.hulls[1 - side]);
        // The extreme line now runs from the opposite hull's tangent to this point.
        let slope_from = |index: usize| {
            let from = opposite.points.get(index).filter(|(from, _)| from.x < point.x)?.0;
            Some((point.y - from.y) / (point.x - from.x))
        };
        if let Some(mut slope) = slope_from(opposite.first) {
            let mut first = opposite.first;
            while let Some(next) = slope_from(first + 1).filter(|next| next * outward <= slope * outward) {
                (slope, first) = (next, first + 1);
            }
            (*extreme, opposite.first) = (Extreme { touch, slope }, first);
        }
        let hull = &mut self.hulls[side];
        while let [.., (a, _), (b, _)] = hull.points[hull.first..]
            && ((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) * outward <= 0.0
        {
            hull.points.pop();
        }
        // Of two points on one scan line, only the inner one counts.
        match hull.points.last() {
            Some((last, _)) if last.x == point.x && (point.y - last.y) * outward >= 0.0 => Ok(()),
            _ => hull.points.try_push(touch),
        }
    }
}
