//! Exact sums and products of doubles, without allocation.

/// An exact sum, as doubles of rising magnitude whose bits do not overlap (Shewchuk's expansions).
pub(super) struct Sum<const N: usize> {
    parts: [f64; N],
    len: usize,
}

impl<const N: usize> Sum<N> {
    pub fn of(values: &[f64]) -> Self {
        let mut sum = Self { parts: [0.0; N], len: 0 };
        values.iter().for_each(|&value| sum.add(value));
        sum
    }

    pub fn parts(&self) -> &[f64] {
        &self.parts[..self.len]
    }

    /// Has the exact sign.
    pub fn estimate(&self) -> f64 {
        self.parts().iter().sum()
    }

    /// Adds at most one part.
    pub fn add(&mut self, mut value: f64) {
        if value == 0.0 {
            return;
        }
        let mut kept = 0;
        for index in 0..self.len {
            [value, self.parts[kept]] = two_sum(value, self.parts[index]);
            kept += usize::from(self.parts[kept] != 0.0);
        }
        self.parts[kept] = value;
        self.len = kept + usize::from(value != 0.0);
    }

    pub fn add_product(&mut self, parts: &[f64], factor: f64) {
        for &part in parts {
            let [product, error] = two_product(part, factor);
            self.add(error);
            self.add(product);
        }
    }
}

/// The rounded sum, and what it lacks (Knuth).
#[inline]
pub(crate) fn two_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    let from_b = sum - a;
    [sum, (a - (sum - from_b)) + (b - from_b)]
}

/// The rounded product, and what it lacks (Dekker). A fused multiply-add would be a call on most targets.
#[inline]
pub(super) fn two_product(a: f64, b: f64) -> [f64; 2] {
    let halves = |value: f64| {
        let spread = value * f64::from((1 << 27) + 1);
        let high = spread - (spread - value);
        (high, value - high)
    };
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    [product, a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low)]
}
