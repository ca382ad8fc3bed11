//! One polygon with a method and options, which prints as a line of `regressions.txt`.

use std::fmt;

use polycleave::{Error, Fill, Method, Order, Partition, Point, Polygon, Setting, Solver, StraightVertices};

pub type Rings = Vec<Vec<Point>>;

#[derive(Clone, PartialEq)]
pub struct Case {
    pub method: Method,
    pub rings: Rings,
    pub direction: (f64, f64),
    pub repair: Option<Fill>,
    pub max_vertices: usize,
    pub fairing: u32,
    pub sliver_width: f64,
    pub tour: bool,
    pub work_limit: u64,
    pub tolerance: f64,
    pub drop_straight: bool,
    pub grid: f64,
    /// For the methods that take one.
    pub max_size: f64,
}

impl Case {
    pub fn new(method: Method, rings: Rings) -> Self {
        let (direction, work_limit) = ((1.0, 0.0), 2_000_000);
        let fairing = Setting::Fairing.default_value().parse().unwrap();
        let (repair, max_vertices, sliver_width, tour, tolerance, drop_straight) = Default::default();
        Self {
            method,
            rings,
            direction,
            repair,
            max_vertices,
            fairing,
            sliver_width,
            tour,
            work_limit,
            tolerance,
            drop_straight,
            grid: 0.0,
            max_size: 0.0,
        }
    }

    pub fn solve(&self, solver: &mut Solver) -> Result<Partition, Error> {
        self.set_options(solver)?;
        solver.solve(&polygon(&self.rings)?, self.method)
    }

    pub fn set_options(&self, solver: &mut Solver) -> Result<(), Error> {
        solver.set_direction(self.direction.0, self.direction.1)?;
        solver.set_repair(self.repair);
        solver.set_max_vertices(self.max_vertices)?;
        solver.set_fairing(self.fairing);
        solver.set_sliver_width(self.sliver_width)?;
        solver.set_order(if self.tour { Order::Tour } else { Order::AsFound });
        solver.set_work_limit(self.work_limit);
        solver.set_straight_vertices(if self.drop_straight {
            StraightVertices::Drop
        } else {
            StraightVertices::Keep
        });
        solver.set_grid(self.grid)?;
        solver.set_max_size(self.size_limit())?;
        solver.set_tolerance(self.tolerance)
    }

    /// 0 is none.
    pub fn size_limit(&self) -> f64 {
        if self.method.heeds(Setting::MaxSize) { self.max_size } else { 0.0 }
    }

    /// Drops options, rings and points for as long as the case `fails`.
    pub fn minimised(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        loop {
            let Some(simpler) = self.simpler().find(|simpler| *simpler != self && fails(simpler)) else {
                return self;
            };
            self = simpler;
        }
    }

    fn simpler(&self) -> impl Iterator<Item = Self> {
        let plain = Self::new(self.method, Vec::new());
        let options = [
            Self { direction: plain.direction, ..self.clone() },
            Self { repair: plain.repair, ..self.clone() },
            Self { max_vertices: plain.max_vertices, ..self.clone() },
            Self { fairing: plain.fairing, ..self.clone() },
            Self { sliver_width: plain.sliver_width, ..self.clone() },
            Self { tour: plain.tour, ..self.clone() },
            Self { work_limit: plain.work_limit, ..self.clone() },
            Self { tolerance: plain.tolerance, ..self.clone() },
            Self { drop_straight: plain.drop_straight, ..self.clone() },
            Self { grid: plain.grid, ..self.clone() },
            Self { max_size: plain.max_size, ..self.clone() },
        ];
        let points = self
            .rings
            .iter()
            .enumerate()
            .flat_map(|(ring, points)| (0..points.len()).map(move |i| (ring, i)));
        let without = |(ring, point): (usize, Option<usize>)| {
            let mut case = self.clone();
            match point {
                Some(point) => drop(case.rings[ring].remove(point)),
                None => drop(case.rings.remove(ring)),
            }
            case
        };
        let parts =
            (1..self.rings.len()).map(|ring| (ring, None)).chain(points.map(|(ring, i)| (ring, Some(i))));
        // NaN differs from itself, so an unchanged case would pass for a simpler one.
        let is_comparable = self.rings.iter().flatten().all(|point| !point.x.is_nan() && !point.y.is_nan());
        options.into_iter().filter(move |_| is_comparable).chain(parts.map(without))
    }
}

pub fn polygon(rings: &[Vec<Point>]) -> Result<Polygon, Error> {
    let mut polygon = Polygon::new(&rings[0])?;
    rings[1..].iter().try_for_each(|hole| polygon.add_hole(hole))?;
    Ok(polygon)
}

/// The method, the options that differ from [`Case::new`], a colon, and WKT.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = |case: &Self| {
            [
                format!("direction={:?},{:?}", case.direction.0, case.direction.1),
                format!("repair={}", case.repair.map_or(String::new(), |fill| format!("{fill:?}"))),
                format!("max_vertices={}", case.max_vertices),
                format!("fairing={}", case.fairing),
                format!("sliver_width={}", case.sliver_width),
                format!("tour={}", case.tour),
                format!("work_limit={}", case.work_limit),
                format!("tolerance={:?}", case.tolerance),
                format!("drop_straight={}", case.drop_straight),
                format!("grid={:?}", case.grid),
                format!("max_size={:?}", case.max_size),
            ]
        };
        write!(f, "{}", self.method)?;
        let plain = options(&Self::new(self.method, Vec::new()));
        options(self)
            .iter()
            .filter(|&option| !plain.contains(option))
            .try_for_each(|option| write!(f, " {option}"))?;
        let number = |value: f64| format!("{value:?}").trim_end_matches(".0").to_owned();
        let ring = |ring: &Vec<Point>| {
            ring.iter()
                .map(|point| format!("{} {}", number(point.x), number(point.y)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        write!(f, ": POLYGON (({}))", self.rings.iter().map(ring).collect::<Vec<_>>().join("), ("))
    }
}
