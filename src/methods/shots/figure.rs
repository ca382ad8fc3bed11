//! Splitting one figure: into columns between its parallel sides, and each column into rows.

use super::division::{Division, Price};
use crate::kernel::construct::cut_edge;
use crate::kernel::{Point, Scan, is_within, parallel_axis};
use crate::moves::{Moves, area_beyond};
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

/// The corners of a piece, each at its true place and as it is written. A triangle has its last one twice.
pub(super) type Corners = [[Point; 2]; 4];

/// How to split a piece into columns.
#[derive(Clone, Copy)]
pub(super) struct Way {
    is_turned: bool,
    columns: Division,
}

/// The cheapest way along whichever axis the piece allows.
pub(super) fn best_way(context: Context, corners: &Corners) -> Fallible<Option<(Price, Way)>> {
    let mut best: Option<(Price, Way)> = None;
    let upright = Figure::new(corners, false);
    let turned = if is_rectangle(&written(corners)) { None } else { Figure::new(corners, true) };
    // A grid may have moved the corners of a right triangle along either axis. Its steep view could round them again.
    let has_choice = context.options.grid > 0.0 && upright.is_some() && turned.is_some();
    for (figure, is_turned) in [(upright, false), (turned, true)] {
        let Some(figure) = figure.filter(|figure| !has_choice || figure.rise() <= figure.width()) else {
            continue;
        };
        if let Some((price, columns)) = figure.fewest_columns(context)?
            && best.is_none_or(|(least, _)| price.weight() < least.weight())
        {
            best = Some((price, Way { is_turned, columns }));
        }
    }
    Ok(best)
}

/// A needle can have too few doubles between its parallel sides for columns. Cuts across it, through its corners,
/// leave up to three figures whose parallel sides run the other way. Their ends are rounded outward.
pub(super) fn cut_across(corners: &Corners) -> Fallible<impl Iterator<Item = Corners>> {
    let figure = Figure::new(corners, false).or_else(|| Figure::new(corners, true)).ok_or(Stop::Internal)?;
    let mut levels = figure.heights();
    let levels = levels.as_flattened_mut();
    levels.sort_unstable_by(f64::total_cmp);
    let bands = [0, 1, 2].map(|index| [levels[index], levels[index + 1]]);
    Ok(bands.into_iter().filter(|[low, high]| low < high).map(move |band| {
        let [[a, b], [d, c]] = band.map(|level| figure.level_cut(level));
        [a, b, c, d].map(|corner| [figure.scan.turn_back(corner); 2])
    }))
}

impl Way {
    pub fn write(self, context: Context, corners: &Corners, out: &mut Pieces) -> Fallible {
        Figure::new(corners, self.is_turned).ok_or(Stop::Internal)?.write(context, self.columns, out)
    }
}

impl Figure {
    /// `None` unless the piece has its parallel sides that way.
    pub fn new(corners: &Corners, is_turned: bool) -> Option<Self> {
        let scan = if is_turned { Scan::Y } else { Scan::X };
        let turned = corners.map(|places| places.map(|place| scan.turn(place)));
        (parallel_axis(&written(&turned)) == Some(Scan::X)).then_some(())?;
        let side = |x: f64| {
            let ends = turned.into_iter().filter(move |places| places[1].x == x);
            let by_height = |a: &[Point; 2], b: &[Point; 2]| a[1].y.total_cmp(&b[1].y);
            Some([ends.clone().min_by(by_height)?, ends.max_by(by_height)?])
        };
        let [low, high] = bounds(&written(&turned));
        let ends @ [[left_foot, left_head], [right_foot, right_head]] = [side(low.x)?, side(high.x)?];
        // A level side may be a cut, and the true places of its ends may lie anywhere along the edges that it meets.
        let edge = |ends @ [[true_from, from], [true_to, to]]: [[Point; 2]; 2]| {
            let is_slanted = from.y != to.y && (true_from.x - true_to.x) * (from.x - to.x) > 0.0;
            ends.map(|places| places[usize::from(!is_slanted)])
        };
        Some(Self {
            scan,
            sides: ends.map(|side| side.map(|places| places[1])),
            edges: [[left_foot, right_foot], [right_head, left_head]].map(edge),
        })
    }

    /// Whether cuts from one parallel side to the other can bring it within the limit.
    pub fn is_one_column(&self, size: f64) -> bool {
        let [[bottom, _], [_, top]] = self.heights();
        is_within(self.sides[0][0].x, self.sides[1][0].x, size)
            && (is_within(bottom, top, size) || self.has_room(size))
    }

    /// More columns are tried until level cuts can bring each within the limit. `None` if doubles run out first.
    fn fewest_columns(&self, context: Context) -> Fallible<Option<(Price, Division)>> {
        let ([[left_foot, _], [right_foot, _]], size) = (self.sides, context.options.max_size);
        let (rise, grid) = (self.rise(), context.options.grid);
        // Columns that rise by less than an ulp are no easier to cut, however many the doubles allow.
        let height = self.heights().into_iter().flatten().fold(0.0, |most: f64, y| most.max(y.abs()));
        let most =
            if grid > 0.0 { self.width() / grid } else { (2.0 * rise / (height.next_up() - height)).ceil() };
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

    fn width(&self) -> f64 {
        self.sides[1][0].x - self.sides[0][0].x
    }

    /// That of the floor or of the roof, whichever is steeper.
    fn rise(&self) -> f64 {
        self.heights().map(|[low, high]| high - low).into_iter().fold(0.0, f64::max)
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
        let places = self.edges.map(|[from, to]| cut_edge(Scan::X, through, from, to));
        let Some(grid) = context.options.lattice() else { return places.map(|place| [place; 2]) };
        let nearest @ [[_, foot], [_, head]] =
            places.map(|place| [place, self.scan.turn(grid.centre_of(self.scan.turn_back(place)))]);
        if foot.y < head.y {
            nearest
        } else {
            self.edges.map(|[from, to]| grid.cut_edge(Scan::X, through, from, to))
        }
    }

    /// The left and the right end of the figure at a height.
    fn level_cut(&self, y: f64) -> [Point; 2] {
        let [[left_foot, left_head], [right_foot, right_head]] = self.sides;
        self.sides.map(|[foot, head]| match Point::new(foot.x, y) {
            end if y < foot.y => cut_edge(Scan::Y, end, left_foot, right_foot),
            end if y > head.y => cut_edge(Scan::Y, end, right_head, left_head),
            end => end,
        })
    }

    /// Adds the ends of the cuts between the columns to the account of what the grid has moved.
    fn note_moves(&self, context: Context, columns: Division, moves: &mut Moves) -> Fallible {
        let lost = |left: [[Point; 2]; 2], right: [[Point; 2]; 2]| {
            let beyond = |[a, from]: [Point; 2], [b, to]: [Point; 2]| area_beyond([from, to], [a, b]);
            beyond(left[0], right[0]) + beyond(right[1], left[1])
        };
        let [first, last] =
            [0, 1].map(|hand| [0, 1].map(|end| [self.edges[end][hand ^ end], self.sides[hand][end]]));
        let mut left = first;
        for index in 1..columns.count {
            context.watch.tick(1)?;
            let right = self.side(context, columns, index);
            let moved = right.into_iter().filter(|[place, on_grid]| place != on_grid);
            moves.points.try_extend(moved.map(|places| places.map(|place| self.scan.turn_back(place))))?;
            moves.uncovered += lost(std::mem::replace(&mut left, right), right);
        }
        moves.uncovered += lost(left, last) - lost(first, last);
        Ok(())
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
        let can_be_cut = self.has_room(options.max_size) || self.width() == options.grid;
        Ok(Division::new(bottom, top, 1.0, context)?.filter(|rows| rows.count == 1 || can_be_cut))
    }

    fn write(&self, context: Context, columns: Division, out: &mut Pieces) -> Fallible {
        if context.options.grid > 0.0 && columns.count > 1 {
            self.note_moves(context, columns, &mut out.moves)?;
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

pub(super) fn written(corners: &Corners) -> [Point; 4] {
    corners.map(|places| places[1])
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
