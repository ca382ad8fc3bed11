//! Splitting one figure: into columns between its parallel sides, and each column into rows.

use super::division::{Division, Price};
use crate::kernel::construct::cut_edge;
use crate::kernel::{Point, Scan, is_within, orient, parallel_axis};
use crate::pieces::Pieces;
use crate::region::Context;
use crate::support::{Fallible, Grow, Stop};

/// The lower left and the upper right corner of a rectangle.
pub(super) type Block = [Point; 2];

/// A figure, seen with its parallel sides upright: the foot and head of the left side, and of the right one.
#[derive(Clone, Copy)]
pub(super) struct Figure {
    scan: Scan,
    sides: [[Point; 2]; 2],
    /// The floor and the roof as they run round it, from where they were before a grid moved their ends.
    edges: [[Point; 2]; 2],
}

/// How to split a piece into columns, along whichever axis it allows. `moved` is ordered by place on the grid.
pub(super) fn best_way(
    context: Context,
    corners: &[Point; 4],
    moved: &[[Point; 2]],
) -> Fallible<(Price, Option<(Figure, Division)>)> {
    let mut best = (Price::INFINITE, None);
    for scan in [Scan::X, Scan::Y].into_iter().take(if is_rectangle(corners) { 1 } else { 2 }) {
        let turned = corners.map(|corner| scan.turn(corner));
        if parallel_axis(&turned) != Some(Scan::X) {
            continue;
        }
        let side = |x: f64| {
            let heights = turned.iter().filter(move |corner| corner.x == x).map(|corner| corner.y);
            [heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max)]
                .map(|y| Point::new(x, y))
        };
        let sides @ [[left_foot, left_head], [right_foot, right_head]] =
            bounds(&turned).map(|corner| side(corner.x));
        let unmoved = |edge @ [from, to]: [Point; 2]| {
            edge.map(|end| {
                let place = scan.turn_back(end);
                let there = moved[moved.partition_point(|other| other[1] < place)..]
                    .iter()
                    .take_while(|other| other[1] == place);
                // Points move outward, so one that came from the other side belongs to another edge.
                let mut origins = there.map(|other| scan.turn(other[0]));
                origins.find(|&origin| from.y != to.y && orient(from, to, origin) > 0.0).unwrap_or(end)
            })
        };
        let figure =
            Figure { scan, sides, edges: [[left_foot, right_foot], [right_head, left_head]].map(unmoved) };
        if let Some((price, columns)) =
            figure.fewest_columns(context)?.filter(|way| way.0.weight() < best.0.weight())
        {
            best = (price, Some((figure, columns)));
        }
    }
    Ok(best)
}

impl Figure {
    /// More columns are tried until level cuts can bring each within the limit. `None` if doubles run out first.
    fn fewest_columns(&self, context: Context) -> Fallible<Option<(Price, Division)>> {
        let ([[left_foot, left_head], [right_foot, right_head]], size) =
            (self.sides, context.options.max_size);
        let rise = (left_foot.y - right_foot.y).abs().max((left_head.y - right_head.y).abs());
        // A column that rises by an eighth of the limit fails only where doubles are too coarse for any.
        let most = (context.options.lattice())
            .map_or(8.0 * (rise / size).ceil(), |grid| (right_foot.x - left_foot.x) / grid.step());
        let mut least = (rise / size).ceil();
        while let Some(columns) = Division::new(left_foot.x, right_foot.x, least.min(most), context)? {
            let mut total = Some(Price::default());
            // The columns of a rectangle are alike.
            let (tried, times) =
                if rise == 0.0 { (1, f64::from(columns.count)) } else { (columns.count, 1.0) };
            for index in 0..tried {
                context.watch.tick(4)?;
                let column = self.column(context, columns, index);
                let price = column.rows(context)?.map(|rows| {
                    let is_thin = columns.step().min(rows.step()) < context.options.sliver_width;
                    Price::of(times * f64::from(rows.count), is_thin)
                });
                total = total.zip(price).map(|(total, price)| total + price);
                if total.is_none() {
                    break;
                }
            }
            if total.is_some() || rise == 0.0 || least >= most {
                return Ok(total.map(|total| (total, columns)));
            }
            least = f64::from(columns.count + 1 + columns.count / 8);
        }
        Ok(None)
    }

    fn column(&self, context: Context, columns: Division, index: u32) -> Self {
        Self {
            sides: [index, index + 1].map(|index| self.side(context, columns, index).map(|places| places[1])),
            ..*self
        }
    }

    /// The foot and head of a column's left side, each at its true place and as it is written.
    fn side(&self, context: Context, columns: Division, index: u32) -> [[Point; 2]; 2] {
        if index == 0 || index == columns.count {
            return self.sides[usize::from(index > 0)].map(|end| [end; 2]);
        }
        let through = Point::new(columns.at(index), 0.0);
        self.edges.map(|[from, to]| match context.options.lattice() {
            Some(grid) => grid.cut_edge(Scan::X, through, from, to),
            None => [cut_edge(Scan::X, through, from, to); 2],
        })
    }

    /// The lowest and highest point of the floor, and then of the roof.
    fn heights(&self) -> [[f64; 2]; 2] {
        [0, 1].map(|end| self.sides.map(|side| side[end].y)).map(|[a, b]| [a.min(b), a.max(b)])
    }

    /// A level cut must end on the two upright sides, so it has to pass between the floor and the roof.
    fn has_room(&self, size: f64) -> bool {
        let [[bottom, floor], [roof, top]] = self.heights();
        floor <= roof && is_within(bottom, floor, size) && is_within(roof, top, size)
    }

    /// In a column one step of the grid wide, a cut that ends on a steep edge is rounded out to a side as well.
    fn rows(&self, context: Context) -> Fallible<Option<Division>> {
        let ([[bottom, _], [_, top]], options) = (self.heights(), context.options);
        let can_be_cut =
            self.has_room(options.max_size) || self.sides[1][0].x - self.sides[0][0].x == options.grid;
        Ok(Division::new(bottom, top, 1.0, context)?.filter(|rows| rows.count == 1 || can_be_cut))
    }

    pub fn write(&self, context: Context, columns: Division, out: &mut Pieces) -> Fallible {
        for index in (1..columns.count).filter(|_| context.options.grid > 0.0) {
            let moved =
                self.side(context, columns, index).into_iter().filter(|[place, on_grid]| place != on_grid);
            out.moves
                .points
                .try_extend(moved.map(|places| places.map(|place| self.scan.turn_back(place))))?;
        }
        for column in (0..columns.count).map(|index| self.column(context, columns, index)) {
            let rows = column.rows(context)?.ok_or(Stop::Internal)?;
            let ([[_, floor], [roof, _]], has_room) =
                (column.heights(), column.has_room(context.options.max_size));
            let level = |row: u32| if has_room { rows.at(row).max(floor).min(roof) } else { rows.at(row) };
            let [mut lower, mut last] = [0, 1].map(|end| column.sides.map(|side| side[end]));
            if rows.count > 1 {
                lower.iter_mut().for_each(|foot| foot.y = foot.y.min(level(1)));
                last.iter_mut().for_each(|head| head.y = head.y.max(level(rows.count - 1)));
            }
            for row in 1..=rows.count {
                context.watch.tick(2)?;
                let upper =
                    if row < rows.count { lower.map(|end| Point::new(end.x, level(row))) } else { last };
                for (end, side) in upper.into_iter().zip(column.sides).filter(|_| row < rows.count) {
                    if let Some(edge) =
                        [end.y < side[0].y, end.y > side[1].y].iter().position(|&is_beyond| is_beyond)
                    {
                        let place = cut_edge(Scan::Y, end, self.edges[edge][0], self.edges[edge][1]);
                        out.moves.points.try_push([place, end].map(|place| self.scan.turn_back(place)))?;
                    }
                }
                if upper != lower {
                    let mut corners =
                        [lower[0], lower[1], upper[1], upper[0]].map(|corner| self.scan.turn_back(corner));
                    let apex = [1, 3].into_iter().find(|&index| corners[index] == corners[(index + 1) % 4]);
                    corners[apex.unwrap_or(3)..].rotate_left(1);
                    push_piece(&corners[..4 - usize::from(apex.is_some())], out)?;
                }
                lower = upper;
            }
        }
        Ok(())
    }
}

pub(super) fn bounds(corners: &[Point; 4]) -> Block {
    [f64::min, f64::max].map(|pick: fn(f64, f64) -> f64| {
        corners
            .iter()
            .fold(corners[0], |far, corner| Point::new(pick(far.x, corner.x), pick(far.y, corner.y)))
    })
}

pub(super) fn is_rectangle(corners: &[Point; 4]) -> bool {
    (0..4).all(|index| {
        (corners[index].x == corners[(index + 1) % 4].x) != (corners[index].y == corners[(index + 1) % 4].y)
    })
}

pub(super) fn push_piece(corners: &[Point], out: &mut Pieces) -> Fallible {
    for &corner in corners {
        let number = out.add_point(corner)?;
        out.corners.try_push(number)?;
    }
    out.close_piece()
}
