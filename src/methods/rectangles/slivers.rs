//! Among the minimum partitions, one with few thin rectangles.
//!
//! Any largest set of chords gives the minimum, and so does either direction for each remaining cut. Slicing
//! all vertically, and all horizontally, shows which cuts would bound a sliver. That prices the chords for a
//! weighted vertex cover, and then gives clauses on the directions.

use super::grid::{Grid, HIGH, LOW, Side};
use super::minimum::Minimum;
use super::slicer::{Cut, Slabs};
use crate::graph::Lists;
use crate::graph::max_cnf::{MaxCnf, literal};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, NONE, Watch, sort_by_key};

#[derive(Default)]
pub(super) struct Slivers {
    mirrored: Grid,
    slabs: Slabs,
    /// For each slab, its first cut on the left and on the right.
    first_cuts: Vec<[u32; 2]>,
    /// For each vertex, the slivers beside its cut.
    blame: Vec<u32>,
    costs: Vec<u32>,
    /// For each vertex, whether its cut is a vertical chord, and later whether it is horizontal.
    is_marked: Vec<bool>,
    /// A vertex is a variable, which is true when its cut is horizontal.
    clauses: Lists,
    solver: MaxCnf,
    /// The far ends of the horizontal cuts, as sides without length.
    tips: Vec<Side>,
    sides: Vec<Side>,
    trial: Pieces,
}

impl Slivers {
    /// Replaces the partition in `out` if it finds one with fewer slivers, and returns whether it did.
    pub fn reduce(&mut self, minimum: &mut Minimum, context: Context, out: &mut Pieces) -> Fallible<bool> {
        let before = count_slivers(context, out)?;
        if before == 0 || out.len() == 1 {
            return Ok(false);
        }
        minimum.grid.load::<false>(context.boundary, context.watch)?;
        self.mirrored.load::<true>(context.boundary, context.watch)?;
        self.choose_chords(minimum, context)?;
        self.choose_directions(minimum, context)?;
        self.insert_tips(&mut minimum.grid, context.watch)?;
        self.trial.lower_bound = out.lower_bound;
        minimum.write_drawn(context, context.options.sliver_width, &mut self.trial)?;
        let is_better = count_slivers(context, &self.trial)? < before;
        if is_better {
            std::mem::swap(out, &mut self.trial);
        }
        Ok(is_better)
    }

    fn choose_chords(&mut self, minimum: &mut Minimum, context: Context) -> Fallible {
        let Minimum { grid, chords, independent, slicer, .. } = minimum;
        let Self { mirrored, slabs, first_cuts, blame, costs, .. } = self;
        costs.reset(chords.vertical.len() + chords.horizontal.len())?;
        for (view, is_mirrored) in [(&*grid, false), (&*mirrored, true)] {
            slabs.load(slicer, view, context.watch)?;
            blame.refill(context.boundary.len(), 0)?;
            for_each_sliver(view, slabs, first_cuts, context, |cuts| {
                // A chord is certain to be drawn, and a single cut can turn away.
                let cost = if cuts.iter().flatten().all(|cut| cut.is_chord()) { 2 } else { 1 };
                cuts.iter().flatten().for_each(|cut| blame[cut.vertex() as usize] += cost);
                Ok(())
            })?;
            if is_mirrored {
                costs.extend(chords.ends.iter().map(|ends| blame[grid.vertex_at(ends[1]) as usize]));
            } else {
                costs.extend(
                    slabs.cuts.iter().filter(|cut| cut.is_chord()).map(|cut| blame[cut.vertex() as usize]),
                );
            }
        }
        independent.prefer(costs, (grid, chords), context.watch)
    }

    /// Leaves the grid slit along the horizontal chords and cuts, but for the far ends of the cuts.
    fn choose_directions(&mut self, minimum: &mut Minimum, context: Context) -> Fallible {
        minimum.draw_chords();
        let Minimum { grid, slicer, .. } = minimum;
        let Self { mirrored, slabs, first_cuts, is_marked, clauses, solver, tips, trial, .. } = self;
        clauses.clear();
        let mut add_clauses = |view: &Grid, slabs: &Slabs, cure: bool| {
            for_each_sliver(view, slabs, first_cuts, context, |cuts| {
                let free = cuts.iter().flatten().filter(|cut| !cut.is_chord());
                clauses.items.try_extend(free.map(|cut| literal(cut.vertex(), cure)))?;
                clauses.close()
            })
        };
        slabs.load(slicer, grid, context.watch)?;
        add_clauses(grid, slabs, true)?;
        is_marked.refill(context.boundary.len(), false)?;
        for vertex in slabs.cuts.iter().filter(|cut| cut.is_chord()).flat_map(|cut| cut.ends) {
            is_marked[vertex as usize] = true;
        }
        mirrored.spare(|vertex| is_marked[vertex as usize]);
        slabs.load(slicer, mirrored, context.watch)?;
        add_clauses(mirrored, slabs, false)?;

        let is_horizontal = solver.solve(clauses, context.boundary.len(), context.watch)?;
        grid.spare(|vertex| is_horizontal[vertex as usize]);
        trial.clear(context.boundary.len());
        tips.clear();
        for cut in slabs.cuts.iter().filter(|cut| !cut.is_chord() && is_horizontal[cut.vertex() as usize]) {
            context.watch.tick(1)?;
            let far = usize::from(cut.starts_at[LOW]);
            let (column, row) = (slabs.rows_of(cut)[far], slabs.blocks[cut.slabs[1] as usize][0][0]);
            let point =
                if cut.ends[far] == NONE { trial.add_point(grid.point(column, row))? } else { cut.ends[far] };
            tips.try_push(Side {
                column,
                rows: [row; 2],
                vertices: [point; 2],
                opens: far == HIGH,
                is_reflex: [true; 2],
            })?;
        }
        Ok(())
    }

    /// A horizontal cut ends on a side, which it splits, or on a vertical chord, which then passes through its tip.
    fn insert_tips(&mut self, grid: &mut Grid, watch: &Watch) -> Fallible {
        let Self { tips, sides, .. } = self;
        tips.try_extend(grid.sides.iter().copied())?;
        sort_by_key(tips, watch, |side| (side.column, side.rows, !side.opens))?;
        sides.reset(tips.len())?;
        for &next in tips.iter() {
            watch.tick(1)?;
            match sides.last_mut() {
                Some(side) if side.column == next.column && next.rows[LOW] < side.rows[HIGH] => {
                    let mut upper = *side;
                    for (part, end) in [(side, HIGH), (&mut upper, LOW)] {
                        (part.rows[end], part.vertices[end]) = (next.rows[LOW], next.vertices[LOW]);
                        part.is_reflex[end] = false;
                    }
                    sides.push(upper);
                }
                _ => sides.push(next),
            }
        }
        std::mem::swap(&mut grid.sides, sides);
        Ok(())
    }
}

/// For each thin slab that the boundary alone does not make thin, visits each cut on its left or right with
/// each cut that it faces, and with `None` if it faces the boundary.
fn for_each_sliver(
    grid: &Grid,
    slabs: &Slabs,
    first_cuts: &mut Vec<[u32; 2]>,
    context: Context,
    mut visit: impl FnMut([Option<&Cut>; 2]) -> Fallible,
) -> Fallible {
    first_cuts.refill(slabs.blocks.len(), [NONE; 2])?;
    for (index, cut) in slabs.cuts.iter().enumerate().rev() {
        (0..2).for_each(|hand| first_cuts[cut.slabs[1 - hand] as usize][hand] = index as u32);
    }
    for ((&[[left, floor], [right, roof]], &first), slab) in
        slabs.blocks.iter().zip(first_cuts.iter()).zip(0..)
    {
        context.watch.tick(1)?;
        if grid.width(left, right) >= context.options.sliver_width {
            continue;
        }
        let (mut row, mut next) = (floor, first);
        let stretches = std::iter::from_fn(move || {
            let (start, mut facing) = (row, [None; 2]);
            row = roof;
            for hand in 0..2 {
                if let Some(cut) =
                    slabs.cuts.get(next[hand] as usize).filter(|cut| cut.slabs[1 - hand] == slab)
                {
                    let [foot, head] = slabs.rows_of(cut);
                    facing[hand] = (foot <= start).then_some(cut);
                    row = row.min(if foot <= start { head } else { foot });
                }
            }
            for (next, cut) in next.iter_mut().zip(facing) {
                *next += u32::from(cut.is_some_and(|cut| slabs.rows_of(cut)[HIGH] == row));
            }
            (start < roof).then_some(facing)
        });
        if stretches.clone().all(|facing| facing.iter().any(Option::is_some)) {
            stretches.into_iter().try_for_each(&mut visit)?;
        }
    }
    Ok(())
}

fn count_slivers(context: Context, pieces: &Pieces) -> Fallible<usize> {
    let is_thin = |corners: &&[u32]| {
        let [low, high] =
            [corners[0], corners[2]].map(|corner| pieces.point(&context.boundary.points, corner));
        (high.x - low.x).min(high.y - low.y) < context.options.sliver_width
    };
    context.watch.tick(pieces.len())?;
    Ok(pieces.iter().filter(is_thin).count())
}
