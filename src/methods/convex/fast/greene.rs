//! Greene's sweep, which cuts a monotone face into convex ones.
//!
//! What is left of the face begins at an apex. One of its two swept chains may begin with a stack of reflex
//! vertices; all other swept vertices are convex, and those of the other chain see the apex. A cut is made
//! only when the next vertex would break this. Straight vertices are passed over, so no cut overlaps an edge.

use std::collections::VecDeque;

use crate::kernel::{Point, orient};
use crate::mesh::Subdivision;
use crate::region::Job;
use crate::support::{Fallible, Grow, Stop, Watch};

const FLOOR: usize = 0;
const ROOF: usize = 1;

/// A corner of the face being cut.
#[derive(Clone, Copy)]
struct Corner {
    point: Point,
    /// The half-edge that leaves it within the uncut part.
    edge: u32,
}

#[derive(Default)]
pub(super) struct Sweeper {
    is_done: Vec<bool>,
    /// The corners of one face that are not straight, counter-clockwise from the lowest leftmost.
    corners: Vec<Corner>,
    stack: VecDeque<usize>,
}

impl Sweeper {
    /// The faces must be monotone along x.
    pub fn cut(&mut self, job: Job, faces: &mut Subdivision) -> Fallible {
        self.for_reflex_faces(job, faces, Self::cut_at_ties)?;
        self.for_reflex_faces(job, faces, Self::sweep)
    }

    fn for_reflex_faces(
        &mut self,
        job: Job,
        faces: &mut Subdivision,
        cut: fn(&mut Self, &mut Subdivision, &Watch) -> Fallible,
    ) -> Fallible {
        let count = faces.edge_count();
        self.is_done.refill(count as usize, false)?;
        for edge in 0..count {
            if !self.is_done[edge as usize] && self.load_face(job, faces, edge)? {
                cut(self, faces, job.watch)?;
            }
        }
        Ok(())
    }

    /// Returns whether the face has a reflex corner.
    fn load_face(&mut self, job: Job, faces: &Subdivision, first: u32) -> Fallible<bool> {
        let point = |edge| job.boundary.point(faces.origin(edge));
        let (mut edge, mut before, mut has_reflex) = (first, point(faces.previous(first)), false);
        let mut leftmost = 0;
        self.corners.clear();
        while !std::mem::replace(&mut self.is_done[edge as usize], true) {
            job.watch.tick(1)?;
            let (here, next) = (point(edge), faces.next(edge));
            let turn = orient(before, here, point(next));
            if turn != 0.0 {
                self.corners.try_push(Corner { point: here, edge })?;
                if here < self.corners[leftmost].point {
                    leftmost = self.corners.len() - 1;
                }
            }
            has_reflex |= turn < 0.0;
            (edge, before) = (next, here);
        }
        self.corners.rotate_left(leftmost);
        Ok(has_reflex)
    }

    /// Cuts along each scan line that holds a step of one chain and a corner of the other. That settles
    /// the step, and leaves at most two corners on a scan line, whose order then does not matter.
    fn cut_at_ties(&mut self, faces: &mut Subdivision, watch: &Watch) -> Fallible {
        let corners = &self.corners;
        let x = |index: usize| corners[index].point.x;
        let (mut floor, mut roof) = (1, corners.len() - 1);
        while floor + 1 < roof {
            watch.tick(1)?;
            if x(floor) < x(roof) {
                floor += 1;
            } else if x(roof) < x(floor) {
                roof -= 1;
            } else {
                let floor_end = floor + usize::from(x(floor + 1) == x(floor));
                let roof_end = roof - usize::from(x(roof - 1) == x(roof));
                if (floor_end, roof_end) != (floor, roof) {
                    let rises = |from: usize, to: usize| corners[from].point.y < corners[to].point.y;
                    let foot = if rises(floor, floor_end) { floor_end } else { floor };
                    let head = if rises(roof, roof_end) { roof } else { roof_end };
                    faces.cut(corners[foot].edge, corners[head].edge)?;
                }
                (floor, roof) = (floor_end + 1, roof_end - 1);
            }
        }
        Ok(())
    }

    fn sweep(&mut self, faces: &mut Subdivision, watch: &Watch) -> Fallible {
        self.stack.clear();
        self.stack.try_reserve(self.corners.len()).map_err(|_| Stop::OutOfMemory)?;
        let next = [1, self.corners.len() - 1];
        let (corners, stack) = (&mut self.corners[..], &mut self.stack);
        let mut sweep = FaceSweep {
            faces,
            watch,
            corners,
            stack,
            stack_side: FLOOR,
            extension: None,
            apex: 0,
            last: [0; 2],
            next,
        };
        while sweep.next[FLOOR] < sweep.next[ROOF] {
            let [floor, roof] = sweep.next;
            let side = if sweep.corners[floor].point.x <= sweep.corners[roof].point.x { FLOOR } else { ROOF };
            sweep.take(side, if side == FLOOR { floor + 1 } else { roof - 1 })?;
        }
        sweep.close()
    }
}

/// The sweep over one face. Its numbers index `corners`, and its arrays hold the floor and the roof.
struct FaceSweep<'a> {
    faces: &'a mut Subdivision,
    watch: &'a Watch<'a>,
    corners: &'a mut [Corner],
    apex: usize,
    /// The reflex corners that follow the apex on `stack_side`.
    stack: &'a mut VecDeque<usize>,
    stack_side: usize,
    /// The first convex corner after the stack, while there is a stack.
    extension: Option<usize>,
    /// The last swept corner of each chain, or the apex.
    last: [usize; 2],
    next: [usize; 2],
}

impl FaceSweep<'_> {
    /// Sweeps the next corner of a chain, given the one after it.
    fn take(&mut self, side: usize, ahead: usize) -> Fallible {
        let corner = self.next[side];
        loop {
            self.watch.tick(1)?;
            if side != self.stack_side {
                self.uncover(corner)?;
            }
            let turn = self.turn(side, self.last[side], corner, ahead);
            let extends_stack = side == self.stack_side && !self.stack.is_empty() && self.extension.is_none();
            if turn == 0.0 {
                break;
            } else if turn > 0.0 {
                self.last[side] = corner;
                if extends_stack {
                    self.extension = Some(corner);
                }
                break;
            } else if extends_stack || self.stack.is_empty() && self.last[side] == self.apex {
                self.stack.push_back(corner);
                (self.stack_side, self.extension, self.last[side]) = (side, None, corner);
                break;
            }
            self.cut_at_reflex(side, corner)?;
        }
        self.next[side] = ahead;
        Ok(())
    }

    /// Joins the last corner to whatever is still reflex.
    fn close(&mut self) -> Fallible {
        let (corner, side) = (self.next[FLOOR], 1 - self.stack_side);
        loop {
            self.watch.tick(1)?;
            self.uncover(corner)?;
            if self.stack.is_empty() {
                return Ok(());
            }
            self.cut_at_reflex(side, corner)?;
        }
    }

    /// Removes the convex piece that ends at a reflex corner which cannot join the stack.
    fn cut_at_reflex(&mut self, side: usize, corner: usize) -> Fallible {
        if side == self.stack_side
            && let Some(top) = self.stack.pop_back()
        {
            self.cut(side, top, corner)?;
            let before = self.stack.back().copied().unwrap_or(self.apex);
            let turn = self.turn(side, before, top, corner);
            if turn < 0.0 {
                self.stack.push_back(top);
            }
            self.extension = (turn > 0.0).then_some(top);
            self.last[side] = if turn == 0.0 { before } else { top };
        } else {
            self.apex = self.stack.pop_front().unwrap_or(self.last[1 - side]);
            self.last[side] = self.apex;
            self.cut(side, self.apex, corner)?;
        }
        Ok(())
    }

    /// Removes pieces until the stack no longer hides the apex from `corner`, on the other chain.
    fn uncover(&mut self, corner: usize) -> Fallible {
        let (side, other) = (self.stack_side, 1 - self.stack_side);
        while let Some(&first) = self.stack.front()
            && self.turn(side, self.apex, first, corner) < 0.0
        {
            self.watch.tick(1)?;
            let last = self.last[other];
            self.cut(side, last, first)?;
            if self.corners[first].point.x <= self.corners[last].point.x {
                self.apex = first;
                self.stack.pop_front();
            } else {
                self.apex = last;
                self.trim_stack()?;
            }
        }
        Ok(())
    }

    /// After the apex has moved, takes the corners that are no longer reflex off the start of the stack.
    fn trim_stack(&mut self) -> Fallible {
        let side = self.stack_side;
        while let Some(&first) = self.stack.front() {
            self.watch.tick(1)?;
            let second = self.stack.get(1).copied();
            let turn =
                self.turn(side, self.apex, first, second.or(self.extension).unwrap_or(self.next[side]));
            if turn < 0.0 {
                break;
            }
            self.stack.pop_front();
            match second {
                Some(second) if turn > 0.0 => self.cut(side, self.apex, second)?,
                None if turn == 0.0 && self.extension.is_none() => self.last[side] = self.apex,
                _ => {}
            }
        }
        Ok(())
    }

    /// Positive where a chain on `side` that runs through the three corners is convex.
    #[inline]
    fn turn(&self, side: usize, a: usize, b: usize, c: usize) -> f64 {
        let turn = orient(self.corners[a].point, self.corners[b].point, self.corners[c].point);
        if side == FLOOR { turn } else { -turn }
    }

    /// Adds a diagonal that continues the chain on `side` from one corner to another.
    #[inline]
    fn cut(&mut self, side: usize, from: usize, to: usize) -> Fallible {
        let (from, to) = if side == FLOOR { (from, to) } else { (to, from) };
        self.corners[from].edge = self.faces.cut(self.corners[from].edge, self.corners[to].edge)?;
        Ok(())
    }
}
