//! Numbers in text.

use std::fmt::{self, Write};

/// Whether `digits`, whose nearest double is `value`, are an integer that no double is written as.
///
/// Beyond 2^53 doubles skip integers. Programs write those that remain in full, or by their shortest digits
/// and zeros. Any other digits were meant as an integer, and would be rounded.
pub(super) fn is_rounded_integer(digits: &str, value: f64) -> bool {
    if value.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64 || !value.is_finite() {
        return false;
    }
    let digits = digits.trim_start_matches(['+', '-', '0']);
    let spell = |arguments: fmt::Arguments| {
        let mut rest = Expected(digits);
        rest.write_fmt(arguments).is_ok() && rest.0.is_empty()
    };
    let size = value.abs();
    digits.bytes().all(|digit| digit.is_ascii_digit())
        && !spell(format_args!("{size:.0}"))
        && !spell(format_args!("{size}"))
}

/// Takes only the text that it holds.
struct Expected<'a>(&'a str);

impl Write for Expected<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.strip_prefix(text).ok_or(fmt::Error)?;
        Ok(())
    }
}
