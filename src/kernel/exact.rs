//! Binary fractions of any length. The libraries for big integers abort when memory runs out, and these do not.

use std::cmp::Ordering;
use std::ops::Range;

use num_traits::Float;
use smallvec::SmallVec;

use super::number::Number;
use super::power_of_two;
use crate::support::{Fallible, Stop};

/// A sum of words, each times a power of 2^64.
#[derive(Default)]
pub(super) struct Exact {
    /// The least first, with no zero at either end. A product of five differences seldom needs the heap.
    words: SmallVec<[u64; 8]>,
    /// The power of the first word.
    exponent: i32,
    is_negative: bool,
    /// There was no memory for it. Like NaN this passes through all arithmetic, and reading it is an error.
    is_lost: bool,
}

impl Exact {
    pub fn new(value: f64) -> Self {
        let (significand, exponent, sign) = value.integer_decode();
        let (power, shift) = (i32::from(exponent.div_euclid(64)), exponent.rem_euclid(64));
        let bits = if value == 0.0 { 0 } else { u128::from(significand) << shift };
        Self::build(power..power + 2, sign < 0, |words| {
            words.copy_from_slice(&[bits as u64, (bits >> 64) as u64])
        })
    }

    pub fn sign(&self) -> Fallible<Ordering> {
        Ok(if self.is_negative { 0.cmp(&self.len()?) } else { self.len()?.cmp(&0) })
    }

    /// In words.
    pub fn len(&self) -> Fallible<usize> {
        if self.is_lost { Err(Stop::OutOfMemory) } else { Ok(self.words.len()) }
    }

    /// The quotient within one ulp, and exactly if a double can hold it. `divisor` must not be zero.
    pub fn over(&self, divisor: &Self) -> Fallible<f64> {
        // Both are read from their leading words, so nothing overflows. The second quotient mends the first.
        let (power, divisor_power) = (self.powers().end, divisor.powers().end);
        let leading = divisor.estimate(divisor_power)?;
        let rough = self.estimate(power)? / leading;
        let mut taken = divisor.times(&Self::new(rough));
        taken.exponent += power - divisor_power;
        let quotient = rough + self.minus(&taken).estimate(power)? / leading;
        Ok(libm::scalbn(quotient, (power - divisor_power).saturating_mul(64)) + 0.0)
    }

    /// Rounded, and in units of the word of this power. Words far below that are left out.
    fn estimate(&self, power: i32) -> Fallible<f64> {
        let terms = (-5..1).map(|rank| self.word(power + rank) as f64 * power_of_two(64 * rank));
        Ok(terms.sum::<f64>() * f64::from(self.sign()? as i8))
    }

    fn powers(&self) -> Range<i32> {
        self.exponent..self.exponent + self.words.len() as i32
    }

    #[inline]
    fn word(&self, power: i32) -> u64 {
        self.words.get((power - self.exponent) as usize).copied().unwrap_or(0)
    }

    /// `fill` gets a zero for each of `powers`.
    #[inline]
    fn build(powers: Range<i32>, is_negative: bool, fill: impl FnOnce(&mut [u64])) -> Self {
        let mut words = SmallVec::new();
        if words.try_reserve_exact(powers.len()).is_err() {
            return Self::lost();
        }
        words.resize(powers.len(), 0);
        fill(&mut words);
        let Some(first) = words.iter().position(|&word| word != 0) else { return Self::default() };
        let end = words.iter().rposition(|&word| word != 0).unwrap_or(first) + 1;
        words.copy_within(first..end, 0);
        words.truncate(end - first);
        Self { words, exponent: powers.start + first as i32, is_negative, is_lost: false }
    }

    fn lost() -> Self {
        Self { is_lost: true, ..Self::default() }
    }

    /// Adds the magnitude of `other`, or takes it away.
    fn sum(&self, other: &Self, takes_away: bool) -> Self {
        if self.is_lost || other.is_lost {
            return Self::lost();
        }
        let spans = [self, other].map(Self::powers).into_iter().filter(|span| !span.is_empty());
        let powers = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        let from_top = |number| powers.clone().rev().map(move |power| Self::word(number, power));
        let (larger, smaller, is_negative) = if from_top(self).ge(from_top(other)) {
            (self, other, self.is_negative)
        } else {
            (other, self, takes_away)
        };
        Self::build(powers.start..powers.end + 1, is_negative, |words| {
            let mut carry = 0;
            for (word, power) in words.iter_mut().zip(powers.start..) {
                let term = i128::from(smaller.word(power));
                carry += i128::from(larger.word(power))
                    + if self.is_negative == takes_away { term } else { -term };
                (*word, carry) = (carry as u64, carry >> 64);
            }
        })
    }
}

impl Number for Exact {
    fn difference(a: f64, b: f64) -> Self {
        Self::new(a).minus(&Self::new(b))
    }

    fn plus(&self, other: &Self) -> Self {
        self.sum(other, other.is_negative)
    }

    fn minus(&self, other: &Self) -> Self {
        self.sum(other, !other.is_negative)
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_lost || other.is_lost {
            return Self::lost();
        }
        let (own, its) = (self.powers(), other.powers());
        Self::build(
            own.start + its.start..own.end + its.end,
            self.is_negative != other.is_negative,
            |words| {
                for (row, &a) in self.words.iter().enumerate() {
                    let mut carry = 0;
                    for (word, &b) in words[row..].iter_mut().zip(&other.words) {
                        carry += u128::from(a) * u128::from(b) + u128::from(*word);
                        (*word, carry) = (carry as u64, carry >> 64);
                    }
                    words[row + its.len()] = carry as u64;
                }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::FromPrimitive;

    use super::*;
    use crate::support::Random;

    /// In units of 2^-3840.
    fn whole(number: &Exact) -> BigInt {
        let size: BigInt =
            number.powers().map(|power| BigInt::from(number.word(power)) << (64 * (power + 60))).sum();
        size * number.sign().unwrap() as i8
    }

    /// Many of these cancel, or fill their words with ones.
    fn draw(random: &mut Random) -> f64 {
        let significand = [1.0, -1.0, 0.0, 1.0 - f64::EPSILON / 2.0, f64::from(random.below(999)) / -7.0];
        significand[random.below(5) as usize] * power_of_two(32 * (random.below(9) as i32 - 4))
    }

    #[test]
    fn arithmetic_matches_big_integers() {
        let mut random = Random::new(1);
        for _ in 0..2000 {
            let value = draw(&mut random);
            let mut number = Exact::new(value);
            assert_eq!(whole(&number), BigInt::from_f64(value * power_of_two(256)).unwrap() << 3584);
            for _ in 0..12 {
                let other = Exact::difference(draw(&mut random), draw(&mut random));
                let (a, b) = (whole(&number), whole(&other));
                let expected;
                (number, expected) = match random.below(4) {
                    0 => (number.plus(&other), a + b),
                    1 => (other.minus(&number), b - a),
                    _ => (number.times(&other), (a * b) >> 3840),
                };
                assert_eq!(whole(&number), expected);
            }
        }
    }

    #[test]
    fn a_quotient_is_that_of_doubles_whatever_factor_both_share() {
        let mut random = Random::new(2);
        for _ in 0..5000 {
            let mut shared = Exact::new(3.0);
            (0..random.below(12))
                .for_each(|_| shared = shared.times(&Exact::difference(draw(&mut random), 0.3)));
            let (a, b) = (draw(&mut random), f64::from(random.below(1000) + 1) * power_of_two(-70));
            assert_eq!(shared.times(&Exact::new(a)).over(&shared.times(&Exact::new(b))), Ok(a / b));
        }
    }

    #[test]
    fn a_lost_number_spoils_all_that_is_made_of_it() {
        let made = Exact::new(1.0).minus(&Exact::default().times(&Exact::lost()));
        assert_eq!(
            (made.sign(), Exact::new(1.0).over(&made)),
            (Err(Stop::OutOfMemory), Err(Stop::OutOfMemory))
        );
    }
}
