//! Directions as users give them: in degrees, or as a rounded cosine and sine.

use crate::kernel::Point;

/// In radians. The cosine and sine of a multiple of 45 degrees, within one turn, miss it by less.
const NEAR: f64 = 1e-15;

/// Exact at multiples of 45 degrees, and the same on every platform. `degrees` must be finite.
pub(super) fn of_degrees(degrees: f64) -> Point {
    // Neither the remainder nor the difference rounds.
    let within_a_turn = degrees % 360.0;
    let quarters = (within_a_turn / 90.0).round();
    let rest = within_a_turn - 90.0 * quarters;
    let (sin, cos) = if rest.abs() == 45.0 { (rest.signum(), 1.0) } else { libm::sincos(rest.to_radians()) };
    let (x, y) = [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarters.rem_euclid(4.0) as usize];
    Point::new(x + 0.0, y + 0.0)
}

/// The axis or diagonal that a direction all but is, or else the direction itself.
pub(super) fn snapped(direction: Point) -> Point {
    let Point { x, y } = direction;
    let (larger, smaller) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
    let slope = smaller / larger;
    if smaller != 0.0 && slope <= NEAR {
        if x.abs() == larger { Point::new(x, 0.0) } else { Point::new(0.0, y) }
    } else if (larger - smaller) / larger <= NEAR * (1.0 + slope) {
        Point::new(larger.copysign(x), larger.copysign(y))
    } else {
        direction
    }
}
