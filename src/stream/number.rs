//! Numbers as text, in and out.

use std::fmt;

/// The largest size of a number in the stream. The products that geometry takes of such numbers
/// are still finite.
pub(super) const LARGEST: f64 = 1e100;

/// Decimal numbers of so many significant digits never share an f64.
pub(super) const SURE_DIGITS: usize = 15;

/// All of these are exact in an f64 too.
pub(super) const POWERS_OF_TEN: [u64; SURE_DIGITS + 1] = powers_of_ten();

#[inline]
pub(super) fn power_of_ten(exponent: usize) -> f64 {
    const POWERS: [f64; POWERS_OF_TEN.len()] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    POWERS[exponent]
}

const fn powers_of_ten<const COUNT: usize>() -> [u64; COUNT] {
    let mut powers = [1; COUNT];
    let mut exponent = 1;
    while exponent < COUNT {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
}

/// Whether a stream can hold a number. It cannot hold NaN.
#[inline]
pub(super) fn is_in_range(value: f64) -> bool {
    value.abs() <= LARGEST
}

/// A number that can be computed with, written with a decimal point or none.
pub(crate) fn parse(text: &str) -> Option<f64> {
    if text.contains(',') {
        return None;
    }
    parse_any(text).filter(|&value| is_in_range(value))
}

/// Anything that is written as a number, NaN and infinity too. It may have a decimal comma,
/// Fortran's exponent as in `1.0D-3`, or a typeset minus sign.
pub(super) fn parse_any(text: &str) -> Option<f64> {
    if let Some(value) = parse_plain(text) {
        return Some(value);
    }
    let respelled: String = text.chars().map(plain_letter).collect();
    parse_plain(&respelled)
}

/// A number as Rust or C would write it.
pub(super) fn parse_plain(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok()
}

fn plain_letter(letter: char) -> char {
    match letter {
        ',' => '.',
        'd' | 'D' => 'e',
        '\u{2212}' => '-',
        _ => letter,
    }
}

/// The shortest text that reads back as the same finite value.
#[inline]
pub(super) fn format(value: f64, buffer: &mut ryu::Buffer) -> &str {
    let text = buffer.format_finite(value);
    // Asking the value first saves waiting for the digits that have only just been stored.
    let is_whole = value == value as i64 as f64;
    if is_whole {
        text.strip_suffix(".0").unwrap_or(text)
    } else {
        text
    }
}

/// A measure in a cell. It is empty if it has no finite value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number(pub(crate) f64);

impl Number {
    fn text(self, buffer: &mut ryu::Buffer) -> &str {
        if !self.0.is_finite() {
            return "";
        }
        // Adding zero turns −0 into 0.
        format(self.0 + 0.0, buffer)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.text(&mut ryu::Buffer::new()))
    }
}

impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.text(&mut ryu::Buffer::new()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_programs_spellings_are_read() {
        assert_eq!(parse("-.5"), Some(-0.5));
        assert_eq!(parse("17."), Some(17.0));
        assert_eq!(parse("1.0D-3"), Some(0.001));
        assert_eq!(parse("\u{2212}2"), Some(-2.0));
        assert_eq!(parse_any("1,5"), Some(1.5));
    }

    #[test]
    fn what_cannot_be_computed_with_is_refused() {
        for text in ["", "1,5", "nan", "inf", "1e101", "2x"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_measure_is_as_short_as_it_can_be() {
        assert_eq!(Number(3.0).to_string(), "3");
        assert_eq!(Number(-0.0).to_string(), "0");
        assert_eq!(Number(0.1 + 0.2).to_string(), "0.30000000000000004");
        assert_eq!(Number(f64::NAN).to_string(), "");
    }
}
