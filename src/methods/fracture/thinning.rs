//! On a grid, the walls that a slicing can do without, since one figure can stand for the faces on both sides.

use super::bend::{Bend, passes_through_pixel};
use super::slicing::Slicing;
use crate::methods::shots::Shots;
use crate::region::{Context, Job};
use crate::support::{Fallible, Grow};

/// A figure stands for at most this many faces, which keeps the work linear.
const MOST_FACES: usize = 32;
/// The search for a figure's far side ends after this many in a row that do not serve.
const MOST_MISSES: usize = 3;

#[derive(Default)]
pub(super) struct Thinning {
    is_needed: Vec<bool>,
    /// The foot and head of the sides of faces in a row, from left to right.
    sides: Vec<[u32; 2]>,
}

impl Thinning {
    /// For a slicing that is not yet closed.
    pub fn thin(&mut self, slicing: &mut Slicing, job: Job) -> Fallible {
        let has_slight_bends = slicing.nodes.iter().any(|node| node.bend == Bend::Slight);
        if has_slight_bends && self.find(slicing, job.context())? {
            slicing.retain_walls(&self.is_needed, job)?;
        }
        Ok(())
    }

    /// Returns whether any wall is not needed.
    fn find(&mut self, slicing: &Slicing, context: Context) -> Fallible<bool> {
        let walls = &slicing.walls[..];
        self.is_needed.refill(walls.len(), true)?;
        let mut wall = 0;
        while wall < walls.len() {
            context.watch.tick(1)?;
            let first = wall;
            self.sides.clear();
            // The walls of a cell are numbered in a row.
            while let Some([left, right]) = walls.get(wall).and_then(|&ends| flanks(slicing, ends)) {
                context.watch.tick(1)?;
                match self.sides.last() {
                    None => self.sides.try_extend([left, walls[wall]])?,
                    Some(&last) if last != walls[wall] => break,
                    Some(_) => {}
                }
                self.sides.try_push(right)?;
                wall += 1;
            }
            let mut left = 0;
            while left + 2 < self.sides.len() {
                let faces = most_faces(slicing, &self.sides[left..], context)?;
                self.is_needed[first + left..][..faces - 1].fill(false);
                left += faces;
            }
            wall = wall.max(first + 1);
        }
        Ok(self.is_needed.contains(&false))
    }
}

/// The far sides of the two faces at a wall, if their floors and their roofs meet at no sharp bend.
fn flanks(slicing: &Slicing, ends @ [foot, head]: [u32; 2]) -> Option<[[u32; 2]; 2]> {
    let corner = |start: u32, is_onward: bool| {
        let step =
            |&node: &u32| Some(if is_onward { slicing.edge(node).next } else { slicing.edge(node).previous });
        std::iter::successors(step(&start), step).find(|&node| slicing.nodes[node as usize].is_corner())
    };
    let is_smooth = |end: u32| slicing.nodes[end as usize].bend != Bend::Sharp;
    ends.into_iter().all(is_smooth).then_some(())?;
    Some([[corner(foot, false)?, corner(head, true)?], [corner(foot, true)?, corner(head, false)?]])
}

/// For how many faces one figure can stand that starts at the first of these sides.
fn most_faces(slicing: &Slicing, sides: &[[u32; 2]], context: Context) -> Fallible<usize> {
    let node = |number: u32| &slicing.nodes[number as usize];
    let mut most = 1;
    for faces in 2..sides.len().min(MOST_FACES + 1) {
        context.watch.tick(faces)?;
        let ends @ [[left_foot, left_head], [right_foot, right_head]] =
            [sides[0], sides[faces]].map(|side| side.map(|end| node(end).point));
        let serves = |end: usize| {
            sides[1..faces].iter().map(|side| node(side[end])).all(|passed| {
                passed.bend == Bend::Straight
                    || passes_through_pixel([ends[0][end], ends[1][end]], passed.point, context.options.grid)
            })
        };
        let is_figure =
            ends.iter().all(|[foot, head]| foot.y <= head.y) && ends.iter().any(|[foot, head]| foot != head);
        if is_figure
            && serves(0)
            && serves(1)
            && Shots::has_one_column(context, &[left_foot, right_foot, right_head, left_head])
        {
            most = faces;
        } else if faces == most + MOST_MISSES {
            break;
        }
    }
    Ok(most)
}
