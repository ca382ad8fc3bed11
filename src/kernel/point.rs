use std::fmt;

/// The least magnitude of a nonzero coordinate. Below it the in-circle test could underflow.
pub(crate) const SMALLEST_COORDINATE: f64 = power_of_two(-142);
/// The greatest magnitude of a coordinate. Above it the in-circle test could overflow.
pub(crate) const LARGEST_COORDINATE: f64 = power_of_two(201);

/// A point of the plane, laid out as two doubles. Points compare by `x`, then by `y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(C)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows upward.
    pub y: f64,
}

impl Point {
    /// The point (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Whether the predicates are exact on this point. NaN is out of range.
    #[inline]
    pub(crate) fn is_in_range(self) -> bool {
        let fits = |v: f64| (v.abs() <= LARGEST_COORDINATE) & ((v.abs() >= SMALLEST_COORDINATE) | (v == 0.0));
        fits(self.x) & fits(self.y)
    }

    /// The greatest number of which both coordinates are whole multiples. The remainder of doubles is exact, so
    /// Euclid's algorithm works on any two.
    pub(crate) fn common_divisor(self) -> f64 {
        let (mut divisor, mut rest) = (self.x.abs(), self.y.abs());
        while rest != 0.0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        divisor
    }

    /// Whether both coordinates are whole, and at most 2^53, up to where every integer is a double.
    #[inline]
    pub(crate) fn is_integer(self) -> bool {
        let is_whole = |v: f64| (v.abs() <= power_of_two(53)) & (v as i64 as f64 == v);
        is_whole(self.x) & is_whole(self.y)
    }

    /// The coordinate on axis 0, which is x, or on axis 1.
    #[inline]
    pub(crate) fn on(self, axis: usize) -> f64 {
        if axis == 0 { self.x } else { self.y }
    }

    /// An integer key that orders points as `<` does.
    #[inline]
    pub(crate) fn sort_key(self) -> u128 {
        u128::from(ordered_bits(self.x)) << 64 | u128::from(ordered_bits(self.y))
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_coordinates(f, &[self.x, self.y])
    }
}

/// As in `(1, 2.5)`.
pub(crate) fn write_coordinates(f: &mut fmt::Formatter<'_>, coordinates: &[f64]) -> fmt::Result {
    // `Debug` switches to an exponent where `Display` would print hundreds of digits.
    let is_plain = coordinates.iter().all(|&v| v == 0.0 || (1e-5..1e17).contains(&v.abs()));
    for (index, value) in coordinates.iter().enumerate() {
        let before = if index == 0 { "(" } else { ", " };
        if is_plain { write!(f, "{before}{value}") } else { write!(f, "{before}{value:?}") }?;
    }
    f.write_str(")")
}

/// The ends of each edge of a ring.
pub(crate) fn edges_of(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|index| [ring[index], *ring.get(index + 1).unwrap_or(&ring[0])])
}

/// The greatest magnitude of any coordinate.
pub(crate) fn largest_coordinate(points: &[Point]) -> f64 {
    points.iter().fold(0.0, |most, point| point.x.abs().max(point.y.abs()).max(most))
}

/// An integer that orders doubles as `<` does, with both zeros equal.
#[inline]
pub(crate) fn ordered_bits(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ (((bits as i64 >> 63) as u64) | 1 << 63)
}

/// 2^`exponent`, for an exponent from -1022 to 1023.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
