//! One formula serves two kinds of number: a double with an error bound, and an exact binary fraction.

use std::cmp::Ordering;

use super::power_of_two;

pub(super) trait Number {
    fn difference(a: f64, b: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

/// The true value lies within `error` of `value`.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    value: f64,
    error: f64,
}

/// Covers the rounding of the few operations that compute an error bound.
const ERROR_MARGIN: f64 = 1.0 + 8.0 * f64::EPSILON;
/// Covers underflow, and keeps error bounds clear of the slow subnormal numbers.
const LEAST_ERROR: f64 = power_of_two(-900);

impl Estimate {
    #[inline(always)]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: (inherited + value.abs() * (f64::EPSILON / 2.0)) * ERROR_MARGIN }
    }

    #[inline(always)]
    pub fn magnitude(self) -> f64 {
        self.value.abs() + self.error
    }

    /// `None` when the error could hide the sign.
    #[inline(always)]
    pub fn sign(self) -> Option<Ordering> {
        self.value.partial_cmp(&0.0).filter(|_| self.value.abs() > self.error || self.error == 0.0)
    }
}

impl Number for Estimate {
    #[inline(always)]
    fn difference(a: f64, b: f64) -> Self {
        Self::rounded(a - b, 0.0)
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self::rounded(self.value - other.value, self.error + other.error)
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        // A true zero stays one, so that ties along the axes pass the filter.
        let underflow = if self.magnitude() == 0.0 || other.magnitude() == 0.0 { 0.0 } else { LEAST_ERROR };
        let inherited = self.magnitude() * other.error + other.value.abs() * self.error;
        Self::rounded(self.value * other.value, inherited + underflow)
    }
}
