//! A length in even parts, and what shots cost.

use crate::kernel::{Point, SMALLEST_COORDINATE, is_within};
use crate::region::Context;
use crate::support::Fallible;

/// The corners of this many still have numbers.
pub(super) const MOST_SHOTS: u32 = (1 << 30) - (1 << 26);

/// Parts that differ by one unit at most: the grid's step, or 1 where the ends are whole numbers and that costs
/// no part, or else an ulp.
#[derive(Clone, Copy)]
pub(super) struct Division {
    low: f64,
    high: f64,
    pub count: u32,
    /// 0 for an ulp.
    unit: f64,
}

impl Division {
    /// The fewest parts within the size limit, and `least` or more. `None` if doubles cannot hold them apart.
    pub fn new(low: f64, high: f64, least: f64, context: Context) -> Fallible<Option<Self>> {
        let (length, size) = (high - low, context.options.max_size);
        if least <= 1.0 && is_within(low, high, size) {
            return Ok(Some(Self { low, high, count: 1, unit: 0.0 }));
        }
        if let unit @ f64::MIN_POSITIVE.. = context.options.grid {
            let count = (length / unit / (size / unit).floor()).ceil().max(least);
            let has_room = count <= (length / unit).min(f64::from(MOST_SHOTS));
            return Ok(has_room.then_some(Self { low, high, count: count as u32, unit }));
        }
        // Rounding moves the two ends of a part by less than this together.
        let slack = (8.0 * f64::EPSILON * low.abs().max(high.abs())).max(2.0 * SMALLEST_COORDINATE);
        for room in [size, size - slack] {
            let count = (length / room).ceil().max(least);
            if room <= 0.0 || count > f64::from(MOST_SHOTS) {
                break;
            }
            let is_whole = Point::new(low, high).is_integer()
                && Point::new(length, 0.0).is_integer()
                && (count..=count * size.floor()).contains(&length);
            let division = Self { low, high, count: count as u32, unit: f64::from(u8::from(is_whole)) };
            if (slack..size - slack).contains(&division.step()) || division.holds(context)? {
                return Ok(Some(division));
            }
        }
        Ok(None)
    }

    /// Where part `index` starts.
    pub fn at(self, index: u32) -> f64 {
        let length = self.high - self.low;
        let place = match index {
            _ if index == self.count => self.high,
            _ if self.unit > 0.0 => {
                self.low
                    + self.unit
                        * ((length / self.unit) as u128 * u128::from(index) / u128::from(self.count)) as f64
            }
            _ => self.low + length * f64::from(index) / f64::from(self.count),
        };
        if place.abs() < SMALLEST_COORDINATE && 0 < index && index < self.count { 0.0 } else { place }
    }

    pub fn step(self) -> f64 {
        (self.high - self.low) / f64::from(self.count)
    }

    fn holds(self, context: Context) -> Fallible<bool> {
        for index in 0..self.count {
            context.watch.tick(1)?;
            let [from, to] = [index, index + 1].map(|index| self.at(index));
            if from >= to || !is_within(from, to, context.options.max_size) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Shots, and how many of them are thinner than the sliver width.
#[derive(Clone, Copy, Default)]
pub(crate) struct Price {
    pub shots: f64,
    slivers: f64,
}

impl Price {
    pub const INFINITE: Self = Self { shots: f64::INFINITY, slivers: 0.0 };

    pub fn new(shots: usize, slivers: usize) -> Self {
        Self { shots: shots as f64, slivers: slivers as f64 }
    }

    pub fn of(shots: f64, are_thin: bool) -> Self {
        Self { shots, slivers: if are_thin { shots } else { 0.0 } }
    }

    /// To be rid of a sliver is worth two more shots, but not three.
    pub fn weight(self) -> f64 {
        self.shots + 2.5 * self.slivers
    }
}

impl std::ops::Add for Price {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { shots: self.shots + other.shots, slivers: self.slivers + other.slivers }
    }
}
