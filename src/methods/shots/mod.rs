//! Pieces within a size limit, as a mask writer's shots must be.
//!
//! A piece that is too large is split evenly, so that no full shot lies beside a sliver. Before that, `recut` trades
//! rectangles for others that split better.

mod division;
mod figure;
mod recut;

use division::{MOST_SHOTS, Price};
use figure::{Block, best_way, bounds, is_rectangle, push_piece};
use recut::Recutter;

use crate::kernel::{Point, is_within};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop, sort_by_key};

#[derive(Default)]
pub(crate) struct Shots {
    recutter: Recutter,
    split: Pieces,
}

impl Shots {
    pub fn all_fit(context: Context, pieces: &Pieces) -> bool {
        let fits = |[low, high]: Block| {
            (0..2).all(|axis| is_within(low.on(axis), high.on(axis), context.options.max_size))
        };
        pieces.iter().all(|piece| fits(bounds(&corners_of(context, pieces, piece))))
    }

    /// What splitting these pieces would give. It is infinite where they cannot be split.
    pub fn price(context: Context, pieces: &mut Pieces) -> Fallible<Price> {
        lower_bound(context)?;
        sort_by_key(&mut pieces.moves.points, context.watch, |places| {
            (places[1].sort_key(), places[0].sort_key())
        })?;
        let mut total = Price::default();
        for piece in pieces.iter() {
            context.watch.tick(1)?;
            total = total + best_way(context, &corners_of(context, pieces, piece), &pieces.moves.points)?.0;
        }
        Ok(total)
    }

    /// For pieces that tile the polygon.
    pub fn recut_and_split(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        self.recutter.blocks.clear();
        self.split.clear(context.boundary.len());
        for piece in pieces.iter() {
            let corners = corners_of(context, pieces, piece);
            if is_rectangle(&corners) {
                self.recutter.blocks.try_push(bounds(&corners))?;
            } else {
                push_piece(&corners[..piece.len()], &mut self.split)?;
            }
        }
        self.recutter.improve(context)?;
        for &[low, high] in &self.recutter.blocks {
            push_piece(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)], &mut self.split)?;
        }
        self.split.lower_bound = pieces.lower_bound;
        self.split.moves.append(&pieces.moves)?;
        std::mem::swap(pieces, &mut self.split);
        self.split(context, pieces)
    }

    /// Splits each piece, and raises the lower bound. Every corner becomes an added point of its own.
    pub fn split(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        let shots = Self::price(context, pieces)?.shots;
        if shots.is_finite() && shots > f64::from(MOST_SHOTS) {
            return Err(Stop::TooManyShots { most: MOST_SHOTS });
        }
        self.split.clear(context.boundary.len());
        self.split.lower_bound = pieces.lower_bound.max(lower_bound(context)?);
        self.split.moves.append(&pieces.moves)?;
        for piece in pieces.iter() {
            let corners = corners_of(context, pieces, piece);
            let Some((figure, columns)) = best_way(context, &corners, &pieces.moves.points)?.1 else {
                let distance = |vertex: &u32| {
                    let point = context.boundary.point(*vertex);
                    (point.x - corners[0].x).abs() + (point.y - corners[0].y).abs()
                };
                let nearest =
                    (0..context.boundary.len() as u32).min_by(|a, b| distance(a).total_cmp(&distance(b)));
                return Err(Stop::TooThin(nearest.unwrap_or(0)));
            };
            figure.write(context, columns, &mut self.split)?;
        }
        std::mem::swap(pieces, &mut self.split);
        Ok(())
    }
}

/// A shot covers at most the size squared, and at most that length of the floors, or of the left sides. Each sum is
/// lowered by all that rounding can have added. Refuses a size that needs too many shots.
fn lower_bound(context: Context) -> Fallible<usize> {
    let (boundary, size) = (context.boundary, context.options.max_size);
    let (mut area, mut magnitude, mut lengths, origin) = (0.0, 0.0, [0.0; 2], boundary.point(0));
    for vertex in 0..boundary.len() as u32 {
        context.watch.tick(1)?;
        let [from, to] = [vertex, boundary.next(vertex)].map(|end| boundary.point(end));
        let heights = [from.y - origin.y, to.y - origin.y];
        area += (from.x - to.x) * (heights[0] + heights[1]) / 2.0;
        magnitude += (from.x - to.x).abs() * (heights[0].abs() + heights[1].abs());
        lengths[0] += (to.x - from.x).max(0.0);
        lengths[1] += (to.y - from.y).max(0.0);
    }
    let error = f64::EPSILON * (boundary.len() + 8) as f64;
    let shots = ((area - error * magnitude) / size).max(lengths[0]).max(lengths[1]) / size * (1.0 - error);
    if shots <= f64::from(MOST_SHOTS) {
        Ok(shots.ceil() as usize)
    } else {
        Err(Stop::TooManyShots { most: MOST_SHOTS })
    }
}

/// A triangle has its last corner twice.
fn corners_of(context: Context, pieces: &Pieces, piece: &[u32]) -> [Point; 4] {
    [0, 1, 2, piece.len() - 1].map(|index| pieces.point(&context.boundary.points, piece[index]))
}
