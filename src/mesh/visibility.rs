//! What a vertex sees through convex faces: the triangular expansion of Bungiu, Hemmer, Hershberger, Huang and
//! Kröller, "Efficient Computation of Visibility Polygons".

use super::arrangement::Arrangement;
use crate::kernel::{Point, orient};
use crate::support::{Fallible, Grow, NONE};

/// Whether the line to a vertex touches the boundary on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Touch {
    /// It is a diagonal or a boundary edge.
    Clear,
    /// It passes vertices with the outside on their right, which come earlier in the view.
    OnRight,
    /// It passes vertices with the outside on their left, which come later in the view.
    OnLeft,
}

/// The rays from the eye that enter a face by one side, less those that meet the sides from there up to `side`.
#[derive(Clone, Copy)]
pub(crate) struct Beam {
    pub entry: u32,
    pub side: u32,
    /// Points on the outermost rays.
    pub right: Point,
    pub left: Point,
}

/// How much of a beam meets its side.
pub(crate) enum Passage {
    /// None, but perhaps the right ray grazes the side's end.
    Nothing {
        grazes: bool,
    },
    /// The rays up to the side's end, which is in view.
    UpToEnd(Point, Touch),
    All,
}

impl Beam {
    /// The rays between two points that pass through `exit`, unless it is on the boundary.
    #[inline(always)]
    pub fn through(map: &Arrangement, exit: u32, right: Point, left: Point) -> Option<Self> {
        let entry = map.twin(exit);
        (entry != NONE).then(|| Self { entry, side: map.next(entry), right, left })
    }

    #[inline(always)]
    pub fn meet(self, map: &Arrangement, eye: Point) -> Passage {
        if map.next(self.side) == self.entry {
            return Passage::All;
        }
        let end = map.head(self.side);
        let from_right = orient(eye, self.right, end);
        if from_right <= 0.0 {
            return Passage::Nothing { grazes: from_right == 0.0 };
        }
        match orient(eye, self.left, end) {
            from_left if from_left > 0.0 => Passage::All,
            from_left => Passage::UpToEnd(end, if from_left < 0.0 { Touch::Clear } else { Touch::OnLeft }),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sight {
    pub vertex: u32,
    pub touch: Touch,
    /// The last boundary edge that is in view before it.
    pub backdrop: u32,
}

/// The view from one vertex.
#[derive(Default)]
pub(crate) struct Visibility {
    /// Counter-clockwise, from the next vertex along the boundary to the previous one. Without holes that is also
    /// their order along the boundary.
    pub sights: Vec<Sight>,
    /// Beams that go on once all is seen that lies behind their side: the entry, side and left ray of each, and the
    /// line to that side's end.
    pending: Vec<(u32, u32, Point, Touch)>,
    backdrop: u32,
    steps: usize,
}

impl Visibility {
    /// Looks round from `vertex` and returns the steps taken. Once they pass `most`, the view may be partial.
    pub fn look(&mut self, map: &Arrangement, vertex: u32, most: usize) -> Fallible<usize> {
        // A face of two sides at the eye shows its other corner twice.
        self.sights.reset(map.len() + 2)?;
        self.pending.reset(map.len())?;
        let (eye, mut leaving) = (map.point(vertex), map.leaving[vertex as usize]);
        (self.backdrop, self.steps) = (leaving, 0);
        self.see(map.target(leaving), Touch::Clear);
        while leaving != NONE {
            leaving = self.look_across(map, eye, leaving, most);
        }
        Ok(self.steps)
    }

    /// The vertices that a diagonal or a boundary edge reaches.
    pub fn clear_sights(&self) -> impl Iterator<Item = u32> {
        self.sights.iter().filter(|sight| sight.touch == Touch::Clear).map(|sight| sight.vertex)
    }

    #[inline]
    fn see(&mut self, vertex: u32, touch: Touch) {
        self.sights.push(Sight { vertex, touch, backdrop: self.backdrop });
    }

    /// Looks across the eye's own face, given the edge that leaves the eye. Returns that of the next face.
    #[inline]
    fn look_across(&mut self, map: &Arrangement, eye: Point, leaving: u32, most: usize) -> u32 {
        let (mut side, last) = (map.next(leaving), map.previous(leaving));
        let (is_triangle, mut has_turned, mut from) = (map.next(side) == last, false, map.origin(side));
        while self.steps <= most {
            if side == last {
                self.see(from, Touch::Clear);
                return map.twin(last);
            }
            let (next, to) = (map.next(side), map.target(side));
            self.steps += 1;
            let (right, left) = (map.point(from), map.point(to));
            let is_facing = is_triangle || orient(eye, right, left) > 0.0;
            if has_turned {
                self.see(from, if is_facing { Touch::Clear } else { Touch::OnLeft });
            } else if !is_facing {
                self.see(to, Touch::OnRight);
            }
            if is_facing {
                self.backdrop = side;
                if let Some(beam) = Beam::through(map, side, right, left) {
                    self.follow(map, eye, beam, most);
                }
            }
            (side, from, has_turned) = (next, to, has_turned | is_facing);
        }
        NONE
    }

    /// Sees all that a beam meets, its outermost rays included.
    fn follow(&mut self, map: &Arrangement, eye: Point, mut beam: Beam, most: usize) {
        while self.steps <= most {
            self.steps += 1;
            match beam.meet(map, eye) {
                Passage::Nothing { grazes } => {
                    beam.side = map.next(beam.side);
                    if grazes {
                        self.see(map.origin(beam.side), Touch::OnRight);
                    }
                    continue;
                }
                Passage::UpToEnd(end, touch) => {
                    self.pending.push((beam.entry, beam.side, beam.left, touch));
                    beam.left = end;
                }
                Passage::All => {}
            }
            let onward = Beam::through(map, beam.side, beam.right, beam.left);
            let Some(onward) = onward.or_else(|| self.resume(map, eye, beam.side)) else { return };
            beam = onward;
        }
    }

    /// After a beam has ended on `backdrop`, sees the ends of the pending sides, up to one that leaves some rays.
    #[inline]
    fn resume(&mut self, map: &Arrangement, eye: Point, backdrop: u32) -> Option<Beam> {
        self.backdrop = backdrop;
        loop {
            let (entry, done, left, touch) = self.pending.pop()?;
            let side = map.next(done);
            let vertex = map.origin(side);
            self.see(vertex, touch);
            if touch == Touch::Clear {
                return Some(Beam { entry, side, right: map.point(vertex), left });
            }
            if map.next(side) != entry && orient(eye, left, map.head(side)) == 0.0 {
                self.steps += 1;
                self.pending.push((entry, side, left, touch));
            }
        }
    }
}
