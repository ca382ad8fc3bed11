//! Pieces within a size limit, as a mask writer's shots must be.
//!
//! A piece that is too large is split evenly, so that no full shot lies beside a sliver. Before that, `recut` trades
//! rectangles for others that split better.

mod division;
mod figure;
mod recut;

use division::MOST_SHOTS;
pub(crate) use division::Price;
use figure::{Block, Corners, Figure, Way, best_way, bounds, cut_across, is_rectangle, push_piece, written};
use recut::Recutter;

use crate::kernel::{Point, is_within};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop};

#[derive(Default)]
pub(crate) struct Shots {
    recutter: Recutter,
    /// For each piece, or `None` if it must first be cut across.
    ways: Vec<Option<Way>>,
    /// For each vertex, whether the rectangles at it must stay as they are.
    is_pinned: Vec<bool>,
    split: Pieces,
}

impl Shots {
    pub fn all_fit(context: Context, pieces: &Pieces) -> bool {
        let fits = |[low, high]: Block| {
            (0..2).all(|axis| is_within(low.on(axis), high.on(axis), context.options.max_size))
        };
        pieces.iter().all(|piece| fits(bounds(&written(&corners_of(context, pieces, piece)))))
    }

    /// Whether a figure will be split without a new point on a slanted side.
    pub fn has_one_column(context: Context, corners: &[Point]) -> bool {
        let (size, corners) =
            (context.options.max_size, [0, 1, 2, corners.len() - 1].map(|index| [corners[index]; 2]));
        let views = || [false, true].into_iter().filter_map(|is_turned| Figure::new(&corners, is_turned));
        size == 0.0 || views().all(|figure| figure.is_one_column(size))
    }

    /// A shot covers at most the size squared, and at most that length of the floors, or of the left sides. Each sum is
    /// lowered by all that rounding can have added. Refuses a size that needs too many shots, so ask this first.
    pub fn lower_bound(context: Context) -> Fallible<usize> {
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
        let shots =
            ((area - error * magnitude) / size).max(lengths[0]).max(lengths[1]) / size * (1.0 - error);
        if shots <= f64::from(MOST_SHOTS) {
            Ok(shots.ceil() as usize)
        } else {
            Err(Stop::TooManyShots { most: MOST_SHOTS })
        }
    }

    /// What splitting these pieces would give. It is infinite where one must be cut across, as a last resort.
    pub fn price(context: Context, pieces: &Pieces) -> Fallible<Price> {
        pieces.iter().try_fold(Price::default(), |total, piece| {
            context.watch.tick(1)?;
            Ok(total
                + best_way(context, &corners_of(context, pieces, piece))?
                    .map_or(Price::INFINITE, |way| way.0))
        })
    }

    /// For pieces that tile the polygon.
    pub fn recut_and_split(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        self.pin_levelled_vertices(context, pieces)?;
        self.recutter.blocks.clear();
        self.split.clear(context.boundary.len());
        for piece in pieces.iter() {
            let corners = written(&corners_of(context, pieces, piece));
            let is_pinned = |&corner: &u32| self.is_pinned.get(corner as usize) == Some(&true);
            if is_rectangle(&corners) && !piece.iter().any(is_pinned) {
                self.recutter.blocks.try_push(bounds(&corners))?;
            } else {
                self.split.push_piece(piece)?;
            }
        }
        std::mem::swap(&mut pieces.corners, &mut self.split.corners);
        std::mem::swap(&mut pieces.ends, &mut self.split.ends);
        self.recutter.improve(context)?;
        for &[low, high] in &self.recutter.blocks {
            push_piece(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)], pieces)?;
        }
        self.split(context, pieces)
    }

    /// Where rounding has levelled a slanted edge, only rectangles have its vertex, and joining them would lose it.
    /// Only a grid has leave for that.
    fn pin_levelled_vertices(&mut self, context: Context, pieces: &Pieces) -> Fallible {
        let boundary = context.boundary;
        self.is_pinned.refill(if context.options.grid > 0.0 { 0 } else { boundary.len() }, false)?;
        for vertex in 0..self.is_pinned.len() as u32 {
            context.watch.tick(1)?;
            let here = boundary.point(vertex);
            let neighbours =
                [boundary.previous(vertex), boundary.next(vertex)].map(|end| boundary.point(end));
            self.is_pinned[vertex as usize] = neighbours.iter().any(|end| end.x != here.x && end.y != here.y);
        }
        for piece in
            pieces.iter().filter(|piece| !is_rectangle(&written(&corners_of(context, pieces, piece))))
        {
            context.watch.tick(1)?;
            for &corner in piece {
                self.is_pinned.get_mut(corner as usize).into_iter().for_each(|is_pinned| *is_pinned = false);
            }
        }
        Ok(())
    }

    /// Splits each piece. Every corner becomes an added point of its own.
    pub fn split(&mut self, context: Context, pieces: &mut Pieces) -> Fallible {
        self.ways.reset(pieces.len())?;
        let mut shots = 0.0;
        for piece in pieces.iter() {
            context.watch.tick(1)?;
            let corners = corners_of(context, pieces, piece);
            let best = best_way(context, &corners)?;
            self.ways.push(best.map(|(_, way)| way));
            shots += match best {
                Some((price, _)) => price.shots,
                None => cut_across(&corners)?
                    .map(|band| Ok(way_of_band(context, &band)?.0.shots))
                    .sum::<Fallible<f64>>()?,
            };
        }
        if shots > f64::from(MOST_SHOTS) {
            return Err(Stop::TooManyShots { most: MOST_SHOTS });
        }
        self.split.clear(context.boundary.len());
        self.split.lower_bound = pieces.lower_bound;
        std::mem::swap(&mut self.split.moves, &mut pieces.moves);
        for (piece, way) in pieces.iter().zip(&self.ways) {
            let corners = corners_of(context, pieces, piece);
            match way {
                Some(way) => way.write(context, &corners, &mut self.split)?,
                None => cut_across(&corners)?.try_for_each(|band| {
                    way_of_band(context, &band)?.1.write(context, &band, &mut self.split)
                })?,
            }
        }
        std::mem::swap(pieces, &mut self.split);
        Ok(())
    }
}

/// The cuts across a needle keep to no grid, which has its own way with a column one step wide.
fn way_of_band(context: Context, band: &Corners) -> Fallible<(Price, Way)> {
    let best = if context.options.grid > 0.0 { None } else { best_way(context, band)? };
    best.ok_or_else(|| too_thin(context, band[0][1]))
}

/// Names the vertex that is nearest to a place.
fn too_thin(Context { boundary, .. }: Context, place: Point) -> Stop {
    let distance = |vertex: &u32| {
        let point = boundary.point(*vertex);
        (point.x - place.x).abs() + (point.y - place.y).abs()
    };
    Stop::TooThin((0..boundary.len() as u32).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0))
}

fn corners_of(Context { boundary, .. }: Context, pieces: &Pieces, piece: &[u32]) -> Corners {
    [piece[0], piece[1], piece[2], piece[piece.len() - 1]]
        .map(|corner| [pieces.true_place(&boundary.points, corner), pieces.point(&boundary.points, corner)])
}
