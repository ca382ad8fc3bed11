//! The minimum partition, stage by stage.

use super::chords::Chords;
use super::grid::Grid;
use super::independent::{IndependentChords, Route};
use super::output::write_slabs;
use super::slicer::Slicer;
use super::turning::Turning;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Stop};

#[derive(Default)]
pub(super) struct Minimum {
    pub grid: Grid,
    pub chords: Chords,
    pub independent: IndependentChords,
    pub slicer: Slicer,
    pub turning: Turning,
}

impl Minimum {
    pub fn survey(&mut self, context: Context) -> Fallible {
        self.grid.load::<false>(context.boundary, context.watch)?;
        self.chords.find::<false>(&self.grid, context.watch).map(drop)
    }

    /// Surveys freshly loaded rings if they are rectilinear, bound a region and nowhere touch, overlap or cross.
    pub fn survey_if_simple(&mut self, Context { boundary, watch, .. }: Context) -> Fallible<bool> {
        match self.grid.load::<false>(boundary, watch) {
            Err(Stop::Slanted(_)) => return Ok(false),
            result => result?,
        }
        let is_spike = |vertex| {
            let [a, b, c] =
                [boundary.previous(vertex), vertex, boundary.next(vertex)].map(|v| boundary.point(v));
            (a.x == c.x || a.y == c.y) && (a < b) != (b < c)
        };
        if self.grid.sides.is_empty()
            || self.grid.has_straight_vertices && (0..boundary.len() as u32).any(is_spike)
        {
            return Ok(false);
        }
        self.chords.find::<true>(&self.grid, watch)
    }

    /// After a survey: returns the fewest rectangles that any partition has. No chord is drawn yet.
    #[inline]
    pub fn choose_chords(
        &mut self,
        route: impl Fn(&Chords, bool) -> Route,
        context: Context,
    ) -> Fallible<usize> {
        let Self { grid, chords, independent, slicer, .. } = self;
        let reflex = grid.reflex_count();
        let convex = 2 * grid.sides.len() - reflex;
        // The outer loop of a part has four more convex corners than reflex ones, and a hole four fewer.
        let has_holes = convex != reflex + 4 * context.boundary.loop_ends.len();
        let saved = independent.choose(route(chords, has_holes), (grid, chords), slicer, context.watch)?;
        Ok((convex + 3 * reflex) / 4 - saved)
    }

    /// The vertical chords need no drawing: they are the vertical cuts that no horizontal chord stops.
    pub fn draw_chords(&mut self) {
        self.independent.draw(&self.chords, &mut self.grid);
    }

    /// Writes a partition with as many chords as were chosen, and short cuts.
    #[inline]
    pub fn write(&mut self, context: Context, out: &mut Pieces) -> Fallible {
        self.independent.shorten((&self.grid, &self.chords), context.watch)?;
        self.turning.note_chords(&self.chords, &self.grid, context.boundary.len())?;
        self.draw_chords();
        self.write_drawn(context, 0.0, out)
    }

    /// Cuts from each reflex corner that the grid has left, the shorter way unless that makes a sliver of this width.
    #[inline]
    pub fn write_drawn(&mut self, context: Context, sliver_width: f64, out: &mut Pieces) -> Fallible {
        write_slabs(&mut self.slicer, &self.grid, &mut self.turning.feet, out, context.watch)?;
        self.turning.shorten(context, sliver_width, out)
    }
}
