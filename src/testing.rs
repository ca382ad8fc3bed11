//! Seeded polygons and helpers for the unit tests.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::check::{Claim, Shape, assert_partition};
use crate::error::Error;
use crate::kernel::{Point, Scan, area_sign, orient};
pub(crate) use crate::kernel::{cross_properly, edges_of};
use crate::options::Options;
use crate::pieces::Pieces;
use crate::region::{Job, Region, Rings};
use crate::segments::Segment;
use crate::support::{Budget, Random, Watch};

/// Rings, the shell first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sample(pub Vec<Vec<Point>>);

impl Sample {
    /// From text such as `"0 0, 9 0, 0 9 | 1 1, 2 1, 1 2"`.
    pub fn parse(text: &str) -> Self {
        let point = |pair: &str| {
            let (x, y) = pair.trim().split_once(' ').unwrap();
            Point::new(x.parse().unwrap(), y.parse().unwrap())
        };
        Self(text.split('|').map(|ring| ring.split(',').map(point).collect()).collect())
    }

    /// A simple polygon of at most `count` vertices on a `size` by `size` grid, straight vertices included.
    pub fn simple(random: &mut Random, size: u32, count: usize) -> Self {
        Self::with_holes(random, size, count, 0)
    }

    /// The same with at most `holes` holes, each grown from a triangle. No rings touch.
    pub fn with_holes(random: &mut Random, size: u32, count: usize, holes: usize) -> Self {
        let mut sample = Self::default();
        while !sample.is_simple() {
            sample = Self(vec![grid_points(random, size, 3)]);
        }
        for attempt in 0..12 * count {
            let mut grown = sample.clone();
            if sample.0.len() <= holes && attempt % 2 == 1 {
                let corner = grid_point(random, size);
                let near = |offset: Point| Point::new(corner.x + offset.x - 1.0, corner.y + offset.y - 1.0);
                grown.0.push(vec![corner, near(grid_point(random, 4)), near(grid_point(random, 4))]);
            } else if sample.0.iter().map(Vec::len).sum::<usize>() < count {
                let ring = &mut grown.0
                    [random.below(2 * sample.0.len() as u32).saturating_sub(sample.0.len() as u32) as usize];
                ring.insert(random.below(ring.len() as u32) as usize, grid_point(random, size));
            }
            if grown.is_simple() {
                sample = grown;
            }
        }
        sample
    }

    /// A square less random unit squares, or less random half squares when `slanted`. Each is a hole of its
    /// own, so edges cancel, rings touch and the region falls into parts. About `percent` of it is removed.
    pub fn bitmap(random: &mut Random, size: u32, percent: u32, slanted: bool) -> Self {
        let mut rings = vec![square(0, 0, size)];
        // The first square stays, so that there is some area.
        for index in 1..size * size {
            if random.below(100) < percent {
                let mut hole = square(index % size, index / size, 1);
                if slanted && random.below(4) > 0 {
                    hole.remove(random.below(4) as usize);
                }
                rings.push(hole);
            }
        }
        Self(rings)
    }

    /// Rings of random grid points. Most are invalid.
    pub fn scribble(random: &mut Random, size: u32, rings: u32, longest: u32) -> Self {
        let lengths: Vec<_> = (0..=random.below(rings)).map(|_| 3 + random.below(longest - 2)).collect();
        Self(lengths.into_iter().map(|count| grid_points(random, size, count)).collect())
    }

    /// The sample with every point moved.
    pub fn mapped(&self, change: impl Fn(Point) -> Point) -> Self {
        Self(self.0.iter().map(|ring| ring.iter().copied().map(&change).collect()).collect())
    }

    /// The edges, with the shell turned counter-clockwise and the holes clockwise.
    pub fn segments(&self) -> Vec<Segment> {
        let rings = self.0.iter().enumerate().flat_map(|(index, ring)| {
            let is_backwards = area_sign(ring).is_lt() == (index == 0);
            edges_of(ring).map(move |[a, b]| if is_backwards { [b, a] } else { [a, b] })
        });
        rings.filter(|[a, b]| a != b).map(|ends| Segment::new(ends, [0; 2])).collect()
    }

    pub fn with_rings<T>(&self, run: impl FnOnce(Rings) -> T) -> T {
        let ends = self.0.iter().scan(0, |end, ring| {
            *end += ring.len();
            Some(*end)
        });
        run(Rings { points: &self.0.concat(), starts: &std::iter::once(0).chain(ends).collect::<Vec<_>>() })
    }

    /// Validates and sweeps the sample, and gives `run` the job and cleared pieces.
    pub fn try_with_job<T>(&self, scan: Scan, run: impl FnOnce(Job, &mut Pieces) -> T) -> Result<T, Error> {
        let (mut region, mut pieces, watch) = (Region::default(), Pieces::default(), Watch::unattended());
        self.with_rings(|rings| {
            let options = Options::new();
            let job = region.load(rings, &options, &watch)?.sweep(scan)?;
            pieces.clear(job.boundary.len());
            Ok(run(job, &mut pieces))
        })
    }

    /// The same for a sample that must be valid.
    pub fn with_job<T>(&self, scan: Scan, run: impl FnOnce(Job, &mut Pieces) -> T) -> T {
        self.try_with_job(scan, run).unwrap_or_else(|error| panic!("{error} in {self}"))
    }

    /// The pieces as lists of points, once they and their lower bound have been checked.
    pub fn checked(&self, job: Job, pieces: &Pieces, shape: Shape, may_add_points: bool) -> Vec<Vec<Point>> {
        let points = piece_points(job, pieces);
        assert_partition(&self.0, &points, Claim { shape, scan: job.map.scan, may_add_points });
        assert!((1..=pieces.len()).contains(&pieces.lower_bound), "{self}");
        points
    }

    /// By brute force: no two edges meet, and each hole lies in the shell and in no other hole.
    pub fn is_simple(&self) -> bool {
        let edges: Vec<_> = self.0.iter().flat_map(|ring| edges_of(ring)).collect();
        let holds =
            |[a, b]: [Point; 2], p: Point| orient(a, b, p) == 0.0 && (a <= p) != (b <= p) && p != a && p != b;
        let meet = |e: [Point; 2], f: [Point; 2]| e[0] == f[0] || holds(e, f[0]) || cross_properly(e, f);
        let encloses = |ring: &[Point], p| winding(edges_of(ring), p) != 0;
        let count = self.0.len();
        count > 0
            && (0..edges.len()).all(|i| (0..edges.len()).all(|j| i == j || !meet(edges[i], edges[j])))
            && (1..count)
                .all(|i| (0..count).all(|j| i == j || encloses(&self.0[j], self.0[i][0]) == (j == 0)))
    }
}

/// Prints what [`Sample::parse`] reads.
impl std::fmt::Display for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ring = |ring: &Vec<Point>| {
            ring.iter().map(|p| format!("{} {}", p.x, p.y)).collect::<Vec<_>>().join(", ")
        };
        f.write_str(&self.0.iter().map(ring).collect::<Vec<_>>().join(" | "))
    }
}

pub(crate) fn with_options<'a>(mut job: Job<'a>, options: &'a Options) -> Job<'a> {
    job.options = options;
    job
}

/// Runs `work` on a job that is cancelled after so many polls.
pub(crate) fn cancel_after<T>(polls: usize, job: Job, work: impl FnOnce(Job) -> T) -> T {
    let polled = AtomicUsize::new(0);
    let keep_going = || polled.fetch_add(1, Relaxed) < polls;
    let (mut job, watch) = (job, Watch::new(&keep_going));
    job.watch = &watch;
    work(job)
}

/// What the engine gives a method by default.
pub(crate) fn budget_of(job: Job) -> Budget {
    Budget::new(job.options.work_limit, job.watch)
}

/// The pieces as lists of points.
pub(crate) fn piece_points(job: Job, pieces: &Pieces) -> Vec<Vec<Point>> {
    let point = |&corner: &u32| pieces.point(&job.boundary.points, corner);
    pieces.iter().map(|piece| piece.iter().map(point).collect()).collect()
}

fn weighted_winding(edges: impl Iterator<Item = Segment>, p: Point) -> i32 {
    let is_below = |e: &Segment| e.low.x <= p.x && p.x < e.high.x && orient(e.low, e.high, p) > 0.0;
    edges.filter(is_below).map(|edge| edge.weight).sum()
}

/// The winding numbers at a fine grid of points, from 0 to 3, that lie on no edge.
pub(crate) fn windings(edges: &[Segment]) -> impl Iterator<Item = i32> {
    let at = |i: i32| Point::new(f64::from(i % 48) / 16.0 + 0.0137, f64::from(i / 48) / 16.0 + 0.0291);
    (0..48 * 48).map(move |index| weighted_winding(edges.iter().copied(), at(index)))
}

/// One of eight scans in turn. The first four run along the axes, and the last has a rounded direction.
pub(crate) fn scan(round: u32) -> Scan {
    let dx = [1.0, 0.0, -1.0, 0.0, 1.0, 3.0, -2.0, 0.6];
    let dy = [0.0, 1.0, 0.0, -1.0, 1.0, 4.0, 1.0, -0.8];
    Scan::new(dx[round as usize % 8], dy[round as usize % 8]).unwrap()
}

type HasEdge<'a> = &'a dyn Fn(usize, usize) -> bool;

/// The size of a maximum bipartite matching, by one augmenting path at a time.
pub(crate) fn largest_matching([lefts, rights]: [usize; 2], has_edge: HasEdge) -> usize {
    fn augment(left: usize, has_edge: HasEdge, seen: &mut [bool], mates: &mut [Option<usize>]) -> bool {
        let free = (0..mates.len()).find(|&right| {
            has_edge(left, right)
                && !std::mem::replace(&mut seen[right], true)
                && mates[right].is_none_or(|mate| augment(mate, has_edge, seen, mates))
        });
        free.map(|right| mates[right] = Some(left)).is_some()
    }
    let mut mates = vec![None; rights];
    (0..lefts).filter(|&left| augment(left, has_edge, &mut vec![false; rights], &mut mates)).count()
}

/// The edges and the length of a minimum spanning tree, by Prim's algorithm.
pub(crate) fn spanning_tree(count: usize, distance: impl Fn(u32, u32) -> f64) -> (Vec<[u32; 2]>, f64) {
    let mut ways_in: Vec<_> = (1..count as u32).map(|node| (distance(0, node), [0, node])).collect();
    let (mut edges, mut length) = (Vec::new(), 0.0);
    while let Some(index) = (0..ways_in.len()).min_by(|&a, &b| ways_in[a].0.total_cmp(&ways_in[b].0)) {
        let (step, edge @ [_, joined]) = ways_in.swap_remove(index);
        for way in ways_in.iter_mut().filter(|(least, [_, node])| distance(joined, *node) < *least) {
            *way = (distance(joined, way.1[1]), [joined, way.1[1]]);
        }
        edges.push(edge);
        length += step;
    }
    (edges, length)
}

pub(crate) fn square(x: u32, y: u32, side: u32) -> Vec<Point> {
    [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]
        .map(|(x, y)| Point::new(x.into(), y.into()))
        .into()
}

pub(crate) fn grid_points(random: &mut Random, size: u32, count: u32) -> Vec<Point> {
    (0..count).map(|_| grid_point(random, size)).collect()
}

/// How often the edges wind round a point that lies on none of them.
pub(crate) fn winding(edges: impl Iterator<Item = [Point; 2]>, point: Point) -> i32 {
    weighted_winding(edges.map(|ends| Segment::new(ends, [0; 2])), point)
}

fn grid_point(random: &mut Random, size: u32) -> Point {
    Point::new(random.below(size).into(), random.below(size).into())
}
