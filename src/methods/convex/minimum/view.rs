//! What one vertex sees, found by passing windows from cell to cell.

use super::plan::Plan;
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, NONE};

/// Whether the line to a vertex touches the boundary on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// It is a diagonal or a wall.
    Clear,
    /// It passes vertices with the outside on their right, which come earlier in the view.
    TouchedOnRight,
    /// It passes vertices with the outside on their left, which come later in the view.
    TouchedOnLeft,
}

#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub vertex: u32,
    pub line: Line,
}

/// The rest of a cell, to be looked at once all is seen that lies behind `edge`.
#[derive(Clone, Copy)]
struct Pending {
    edge: u32,
    entry: u32,
    /// The left limit of the window into the cell.
    left: u32,
    /// The line to the end of `edge`.
    line: Line,
}

#[derive(Default)]
pub(super) struct View {
    /// Counter-clockwise, from the next vertex along the walls to the previous one. In a disk that is also
    /// their order along the boundary.
    pub sights: Vec<Sight>,
    pending: Vec<Pending>,
    steps: usize,
}

impl View {
    /// Looks round from `vertex` and returns the steps taken. Once they pass `most`, the view may be partial.
    pub fn look(&mut self, plan: &Plan, vertex: u32, most: usize) -> Fallible<usize> {
        self.sights.reset(plan.len())?;
        self.pending.reset(plan.len())?;
        self.steps = 0;
        let eye = plan.point(vertex);
        let mut leaving = plan.leaving[vertex as usize];
        self.see(plan.edge(leaving).to, Line::Clear);
        while leaving != NONE {
            leaving = self.look_across(plan, eye, leaving, most);
        }
        Ok(self.steps)
    }

    /// The vertices that a diagonal or a wall reaches.
    pub fn clear_sights(&self) -> impl Iterator<Item = u32> {
        self.sights.iter().filter(|sight| sight.line == Line::Clear).map(|sight| sight.vertex)
    }

    #[inline]
    fn see(&mut self, vertex: u32, line: Line) {
        self.sights.push(Sight { vertex, line });
    }

    /// Looks across the eye's own cell, given the edge that leaves the eye. Returns that of the next cell.
    #[inline]
    fn look_across(&mut self, plan: &Plan, eye: Point, leaving: u32, most: usize) -> u32 {
        let (mut from, mut edge) = (plan.edge(leaving).to, plan.edge(leaving).next);
        let is_triangle = plan.edge(plan.edge(edge).next).next == leaving;
        let mut has_turned = false;
        while self.steps <= most {
            let here = plan.edge(edge);
            if here.next == leaving {
                self.see(from, Line::Clear);
                return here.twin;
            }
            self.steps += 1;
            let is_facing = is_triangle || orient(eye, plan.point(from), plan.point(here.to)) > 0.0;
            if has_turned {
                self.see(from, if is_facing { Line::Clear } else { Line::TouchedOnLeft });
            } else if !is_facing {
                self.see(here.to, Line::TouchedOnRight);
            }
            if is_facing && here.twin != NONE {
                self.look_through(plan, eye, here.twin, [from, here.to], most);
            }
            has_turned |= is_facing;
            (from, edge) = (here.to, here.next);
        }
        NONE
    }

    /// Sees all that lies behind `entry` and between the rays through two vertices, the rays included.
    fn look_through(&mut self, plan: &Plan, eye: Point, mut entry: u32, window: [u32; 2], most: usize) {
        let (mut right, mut left) = (plan.point(window[0]), window[1]);
        let mut edge = plan.edge(entry).next;
        while self.steps <= most {
            self.steps += 1;
            let here = plan.edge(edge);
            if here.next != entry {
                let end = plan.point(here.to);
                let from_right = orient(eye, right, end);
                if from_right <= 0.0 {
                    if from_right == 0.0 {
                        self.see(here.to, Line::TouchedOnRight);
                    }
                    edge = here.next;
                    continue;
                }
                let from_left = orient(eye, plan.point(left), end);
                if from_left <= 0.0 {
                    let line = if from_left < 0.0 { Line::Clear } else { Line::TouchedOnLeft };
                    self.pending.push(Pending { edge, entry, left, line });
                    left = here.to;
                }
            }
            if here.twin != NONE {
                (entry, edge) = (here.twin, plan.edge(here.twin).next);
                continue;
            }
            let Some(rest) = self.resume(plan, eye) else { return };
            let done = plan.edge(rest.edge);
            (entry, edge, right, left) = (rest.entry, done.next, plan.point(done.to), rest.left);
        }
    }

    /// Sees the ends of the pending edges, up to one that leaves some of its window open.
    #[inline]
    fn resume(&mut self, plan: &Plan, eye: Point) -> Option<Pending> {
        loop {
            let rest = self.pending.pop()?;
            self.see(plan.edge(rest.edge).to, rest.line);
            if rest.line == Line::Clear {
                return Some(rest);
            }
            let edge = plan.edge(rest.edge).next;
            let nearer = plan.edge(edge);
            if nearer.next != rest.entry && orient(eye, plan.point(rest.left), plan.point(nearer.to)) == 0.0 {
                self.steps += 1;
                self.pending.push(Pending { edge, ..rest });
            }
        }
    }
}
