//! Few rectangles that may overlap: a greedy set cover over the maximal rectangles.
//!
//! A vertical and a horizontal slab that overlap cross each other completely, in a face. Every maximal
//! rectangle is a union of faces, so they are the elements to cover.

use super::chords::{Crossings, GridSegment};
use super::grid::{Block, Grid};
use super::growth::Growth;
use super::independent::Route;
use super::minimum::Minimum;
use super::output::write_blocks;
use super::slicer::Slabs;
use crate::graph::Lists;
use crate::graph::set_cover::SetCover;
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, NONE, sort_by_key};

/// What a face costs of the work limit, and what it costs again in each rectangle that holds it. Memory is
/// dearer here than time, and the default limit allows about 100 MB.
const STEPS_A_FACE: u64 = 64;
const STEPS_A_MEMBER: u64 = 16;

#[derive(Default)]
pub(super) struct Cover {
    mirrored: Grid,
    /// The vertical slabs, and the horizontal ones with column and row exchanged.
    columns: Slabs,
    rows: Slabs,
    segments: [Vec<GridSegment>; 2],
    row_order: Vec<u32>,
    crossings: Crossings,
    /// The horizontal slabs that each vertical one crosses, upward. An item is a face.
    faces: Lists,
    /// The vertical slabs that each horizontal one crosses. They are numbered from right to left.
    columns_by_row: Lists,
    /// For each vertical slab, its face in the horizontal slab at hand.
    cursors: Vec<u32>,
    /// The first column and the roof of the rectangles that are still growing sideways.
    stack: Vec<(usize, u32)>,
    maximal: Vec<Block>,
    members: Lists,
    set_cover: SetCover,
    growth: Growth,
}

impl Cover {
    pub fn solve(
        &mut self,
        minimum: &mut Minimum,
        context: Context,
        steps: u64,
        out: &mut Pieces,
    ) -> Fallible {
        minimum.survey(context)?;
        let most = minimum.choose_chords(Route::fastest, context)?;
        out.lower_bound = minimum.grid.most_alike_corners();
        self.mirrored.load::<true>(context.boundary, context.watch)?;
        if out.lower_bound < most
            && self.find_faces(minimum, steps, context)?
            && self.find_maximal(steps, context)?
        {
            let chosen = self.set_cover.solve(&self.members, self.faces.items.len(), context.watch)?;
            if chosen.len() <= most {
                write_blocks(
                    chosen.iter().map(|&set| self.maximal[set as usize]),
                    &minimum.grid,
                    out,
                    context.watch,
                )?;
            }
            out.lower_bound = out.lower_bound.max(self.set_cover.lower_bound(context.watch)?);
        }
        if out.len() == 0 {
            minimum.draw_chords();
            self.columns.load(&mut minimum.slicer, &minimum.grid, context.watch)?;
            self.growth.grow(&mut self.columns.blocks, [&minimum.grid, &self.mirrored], context.watch)?;
            write_blocks(self.columns.blocks.iter().copied(), &minimum.grid, out, context.watch)?;
        }
        Ok(())
    }

    /// Returns false past the work limit.
    fn find_faces(
        &mut self,
        Minimum { grid, slicer, .. }: &mut Minimum,
        steps: u64,
        context: Context,
    ) -> Fallible<bool> {
        let Self { mirrored, columns, rows, segments: [horizontal, vertical], row_order, faces, .. } = self;
        columns.load(slicer, grid, context.watch)?;
        rows.load(slicer, mirrored, context.watch)?;
        // Two slabs cross when the floor of one meets the left side of the other, each without its far end.
        let side = |&[[line, start], [_, end]]: &Block| GridSegment { line, span: [start, end - 1] };
        row_order.clear();
        row_order.try_extend(0..rows.blocks.len() as u32)?;
        sort_by_key(row_order, context.watch, |&row| (rows.blocks[row as usize][1][1], row))?;
        horizontal.clear();
        horizontal.try_extend(row_order.iter().map(|&row| side(&rows.blocks[row as usize])))?;
        vertical.clear();
        vertical.try_extend(columns.blocks.iter().map(side))?;
        let most = usize::try_from(steps / STEPS_A_FACE).unwrap_or(usize::MAX);
        if !self.crossings.list([horizontal, vertical], grid.row_count(), most, faces, context.watch)? {
            return Ok(false);
        }
        faces.items.iter_mut().for_each(|row| *row = row_order[*row as usize]);
        columns.blocks.reverse();
        self.columns_by_row.invert(faces, rows.blocks.len(), context.watch).map(|()| true)
    }

    /// The rectangles on the floor of each horizontal slab are those under a histogram. Returns false past the work limit.
    fn find_maximal(&mut self, steps: u64, context: Context) -> Fallible<bool> {
        let Self { columns, rows, faces, columns_by_row, cursors, stack, maximal, members, .. } = self;
        let most = (steps / STEPS_A_MEMBER).min(u64::from(NONE / 2)) as usize;
        cursors.clear();
        cursors.try_extend((0..faces.len() as u32).map(|column| faces.range(column).start as u32))?;
        maximal.clear();
        members.clear();
        for (crossed, &[[floor, _], _]) in columns_by_row.iter().zip(&rows.blocks) {
            let block = |place: usize| columns.blocks[crossed[place] as usize];
            stack.reset(crossed.len())?;
            // The place after the last column that stands on this floor. A rectangle without one can grow down.
            let mut grounded = 0;
            for place in 0..=crossed.len() {
                context.watch.tick(1)?;
                let height = if place < crossed.len() { block(place)[1][1] } else { floor };
                let mut start = place;
                while let Some((first, roof)) = stack.pop_if(|top| top.1 >= height) {
                    start = first;
                    if roof == height || grounded <= first {
                        continue;
                    }
                    maximal.try_push([[block(place - 1)[0][0], floor], [block(first)[1][0], roof]])?;
                    for &column in &crossed[first..place] {
                        let (from, end) = (cursors[column as usize], faces.ends[column as usize]);
                        let above = &faces.items[from as usize..end as usize];
                        let count = above.partition_point(|&row| rows.blocks[row as usize][0][0] < roof);
                        members.items.try_extend(from..from + count as u32)?;
                        context.watch.tick(1 + count / 32)?;
                    }
                    members.close()?;
                    if members.items.len() > most {
                        return Ok(false);
                    }
                }
                if place < crossed.len() {
                    stack.push((start, height));
                    grounded = if block(place)[0][1] == floor { place + 1 } else { grounded };
                }
            }
            crossed.iter().for_each(|&column| cursors[column as usize] += 1);
        }
        Ok(true)
    }
}
