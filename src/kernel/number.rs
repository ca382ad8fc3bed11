//! Two kinds of number for one formula: a double with an error bound, and an exact binary fraction.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive, Zero};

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

/// `integer` times 2^`exponent`.
pub(super) struct Exact {
    integer: BigInt,
    exponent: i64,
}

impl Exact {
    pub const ZERO: Self = Self { integer: BigInt::ZERO, exponent: 0 };

    pub fn new(value: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let (significand, exponent, sign) = value.integer_decode();
        let zeros = significand.trailing_zeros();
        let integer = BigInt::from((significand >> zeros) as i64 * i64::from(sign));
        Self { integer, exponent: i64::from(exponent) + i64::from(zeros) }
    }

    pub fn sign(&self) -> Ordering {
        self.integer.cmp(&BigInt::ZERO)
    }

    pub fn bits(&self) -> u64 {
        self.integer.bits()
    }

    /// The quotient within one ulp, and exactly if a double can hold it. `divisor` must not be zero.
    pub fn over(&self, divisor: &Self) -> f64 {
        if self.integer.is_zero() {
            return 0.0;
        }
        let shift = 64 + divisor.bits() as i64 - self.bits() as i64;
        let quotient = (&self.integer << shift.max(0)) / (&divisor.integer << (-shift).max(0));
        let exponent = (self.exponent - divisor.exponent - shift).clamp(-1022, 1023);
        quotient.to_f64().unwrap_or(f64::NAN) * power_of_two(exponent as i32)
    }

    fn combine(&self, other: &Self, operation: impl Fn(&BigInt, &BigInt) -> BigInt) -> Self {
        let gap = self.exponent - other.exponent;
        let integer = match gap.cmp(&0) {
            Ordering::Less => operation(&self.integer, &(&other.integer << -gap)),
            Ordering::Equal => operation(&self.integer, &other.integer),
            Ordering::Greater => operation(&(&self.integer << gap), &other.integer),
        };
        Self { integer, exponent: self.exponent.min(other.exponent) }
    }
}

impl Number for Exact {
    fn difference(a: f64, b: f64) -> Self {
        Self::new(a).minus(&Self::new(b))
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b)
    }

    fn times(&self, other: &Self) -> Self {
        Self { integer: &self.integer * &other.integer, exponent: self.exponent + other.exponent }
    }
}
