//! Rounded arithmetic on points. It measures and proposes, and decides nothing.

use super::Point;

#[inline]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    Point::new(a.x - b.x, a.y - b.y)
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a.x * b.x + a.y * b.y
}

/// The cross product.
#[inline]
pub(crate) fn perp_dot(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

#[inline]
pub(crate) fn squared_distance(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b))
}
