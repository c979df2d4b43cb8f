//! Numbers to digits, straight into bytes.
//!
//! A rounded number is a whole part and a count of units of its last place. Both are printed by
//! integer arithmetic, four digits at a time. So is a number that a short text reads as, which
//! most cells are that a filter read and did not change. The rest goes to ryu, or to the standard
//! library if it is to be rounded.

use crate::stream::number::{self, POWERS_OF_TEN, SURE_DIGITS, power_of_ten};

/// The bytes that a number of a stream may need: a sign, 101 digits, a point, and the decimals of a
/// bulge on the longest chord.
pub(super) const ROOM: usize = 256;

/// Where a number is written. Bytes after its end may be written too, since a copy of fixed size is
/// one instruction where any other is a call.
pub(super) type Room = [u8; ROOM];

/// A text is taken for short if it has at most so many digits. Few others come near one.
const SHORT_DIGITS: usize = 13;

/// A smaller number has two groups of digits before its point at most, even if it is rounded up.
const LARGEST_QUICK: f64 = 99_999_999.0;

/// ryu gives a smaller number an exponent.
const SMALLEST_PLAIN: f64 = 1e-5;

/// The four digits of each number below 10,000.
static GROUPS: [[u8; 4]; 10_000] = groups();

/// Writes a number of a stream with so many decimals, as C's `printf` would, but never as −0.
/// Returns the length.
#[inline(always)]
pub(super) fn write_fixed(room: &mut Room, value: f64, decimals: usize) -> usize {
    match Decimal::nearest(value, decimals) {
        Some(decimal) if !decimal.needs_carry() => decimal.write(room),
        _ => write_fixed_rarely(room, value, decimals),
    }
}

/// Keeping the carry apart lets the length of most numbers be known long before their digits, so
/// that the processor can start on the next.
#[cold]
#[inline(never)]
fn write_fixed_rarely(room: &mut Room, value: f64, decimals: usize) -> usize {
    match Decimal::nearest(value, decimals) {
        Some(decimal) => decimal.carried().write(room),
        None => copy(room, &fixed_slowly(value, decimals)),
    }
}

/// Writes the shortest text that reads back as the same finite value. Returns the length.
#[inline(always)]
pub(super) fn write_shortest(room: &mut Room, value: f64, buffer: &mut ryu::Buffer) -> usize {
    if is_computed(value) {
        // It is no whole number, so ryu gives it no ".0".
        copy(room, buffer.format_finite(value))
    } else {
        write_perhaps_short(room, value, buffer)
    }
}

/// A quick test that most computed numbers pass, and that none with a short text does.
#[inline(always)]
fn is_computed(value: f64) -> bool {
    let size = value.abs();
    if size >= LARGEST_QUICK {
        return false;
    }
    let scaled = size * power_of_ten(short_decimals(size));
    let (_, units) = nearest_whole(scaled);
    (scaled - units).abs() > f64::EPSILON * scaled
}

/// If this is inlined, its division is done for every number.
#[inline(never)]
fn write_perhaps_short(room: &mut Room, value: f64, buffer: &mut ryu::Buffer) -> usize {
    let Some(decimal) = Decimal::exactly(value) else {
        return copy(room, number::format(value, buffer));
    };
    let mut length = decimal.write(room);
    while decimal.decimals > 0 && room[length - 1] == b'0' {
        length -= 1;
    }
    length
}

/// Any finite number with so many decimals.
pub(super) fn fixed(value: f64, decimals: usize) -> String {
    let Some(decimal) = Decimal::nearest(value, decimals) else {
        return fixed_slowly(value, decimals);
    };
    let mut room = [0; ROOM];
    let length = decimal.carried().write(&mut room);
    String::from_utf8_lossy(&room[..length]).into_owned()
}

/// The value that a reader gets from the [`fixed`] text.
pub(super) fn rounded(value: f64, decimals: usize) -> f64 {
    number::parse_plain(&fixed(value, decimals)).unwrap_or(value)
}

#[cold]
fn fixed_slowly(value: f64, decimals: usize) -> String {
    let size = format!("{:.decimals$}", value.abs());
    let is_zero = size.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if value < 0.0 && !is_zero {
        format!("-{size}")
    } else {
        size
    }
}

#[inline]
fn copy(room: &mut Room, text: &str) -> usize {
    let text = text.as_bytes();
    match (text.first_chunk::<16>(), text.last_chunk::<16>()) {
        // Two copies of fixed size cover most of ryu's texts, with no call.
        (Some(start), Some(end)) if text.len() <= 32 => {
            room[..16].copy_from_slice(start);
            room[text.len() - 16..text.len()].copy_from_slice(end);
        }
        _ => room[..text.len()].copy_from_slice(text),
    }
    text.len()
}

/// A number with up to eight digits before its point, and fifteen after.
#[derive(Clone, Copy)]
struct Decimal {
    is_negative: bool,
    whole: u32,
    /// In units of the last place.
    fraction: u64,
    decimals: usize,
}

impl Decimal {
    /// The nearest with so many decimals, unless it is too long, or two may be as near. It may
    /// still need a carry.
    #[inline(always)]
    fn nearest(value: f64, decimals: usize) -> Option<Self> {
        let size = value.abs();
        if size >= LARGEST_QUICK || decimals > SURE_DIGITS {
            return None;
        }
        let whole = size as i32;
        let scaled = (size - f64::from(whole)) * power_of_ten(decimals);
        let (fraction, nearest) = nearest_whole(scaled);
        // The product was rounded itself, and may have reached the half from either side.
        if (scaled - nearest).abs() == 0.5 {
            return None;
        }
        Some(Self {
            is_negative: value < 0.0 && (whole > 0 || fraction > 0),
            whole: whole as u32,
            fraction,
            decimals,
        })
    }

    /// Whether its fraction was rounded up to 1.
    #[inline(always)]
    fn needs_carry(self) -> bool {
        self.fraction == POWERS_OF_TEN[self.decimals]
    }

    fn carried(mut self) -> Self {
        if self.needs_carry() {
            self.whole += 1;
            self.fraction = 0;
        }
        self
    }

    /// The one that reads as `value`, if it has few enough digits to be the only one. It has
    /// decimals only if one of them is not zero.
    #[inline(always)]
    fn exactly(value: f64) -> Option<Self> {
        let size = value.abs();
        if !(SMALLEST_PLAIN..LARGEST_QUICK).contains(&size) {
            return None;
        }
        let decimals = short_decimals(size);
        let power = power_of_ten(decimals);
        let (count, units) = nearest_whole(size * power);
        // Both operands are exact, so the quotient is rounded just as a parser rounds the text.
        if units / power != size {
            return None;
        }
        let whole = size as i32 as u32;
        let fraction = count - u64::from(whole) * POWERS_OF_TEN[decimals];
        Some(Self {
            is_negative: value < 0.0,
            whole,
            fraction,
            decimals: if fraction == 0 { 0 } else { decimals },
        })
    }

    #[inline(always)]
    fn write(self, room: &mut Room) -> usize {
        room[0] = b'-';
        let mut at = usize::from(self.is_negative);
        if self.whole < 10 {
            room[at] = b'0' + self.whole as u8;
            at += 1;
        } else if self.whole < 10_000 {
            at += write_first_group(&mut room[at..], self.whole);
        } else {
            at += write_first_group(&mut room[at..], self.whole / 10_000);
            write_group(&mut room[at..], self.whole % 10_000);
            at += 4;
        }
        if self.decimals == 0 {
            return at;
        }

        room[at] = b'.';
        at += 1;
        // Zeros are added to fill three groups, or four.
        if self.decimals <= 12 {
            let padded = self.fraction * POWERS_OF_TEN[12 - self.decimals];
            write_group(&mut room[at..], (padded / 100_000_000) as u32);
            write_two_groups(&mut room[at + 4..], (padded % 100_000_000) as u32);
        } else {
            let padded = self.fraction * POWERS_OF_TEN[16 - self.decimals];
            write_two_groups(&mut room[at..], (padded / 100_000_000) as u32);
            write_two_groups(&mut room[at + 8..], (padded % 100_000_000) as u32);
        }
        at + self.decimals
    }
}

/// The decimals that a short text of this size may have, or one fewer, by its binary exponent.
#[inline]
fn short_decimals(size: f64) -> usize {
    let whole_bits = (size.to_bits() >> 52).saturating_sub(1022) as usize;
    // 1,234 / 4,096 is just over log₁₀ 2.
    let whole_digits = whole_bits * 1234 / 4096 + 1;
    SHORT_DIGITS - whole_digits
}

/// The whole number nearest to a value from 0 to 2⁵², as an integer and as a float.
#[inline]
fn nearest_whole(value: f64) -> (u64, f64) {
    // From here on an f64 has no fraction, so the sum is rounded, and its low bits are the integer.
    const NO_FRACTION: f64 = (1_u64 << 52) as f64;
    let sum = value + NO_FRACTION;
    (sum.to_bits() - NO_FRACTION.to_bits(), sum - NO_FRACTION)
}

/// Writes a number below 10,000 with no zeros before it. Returns the length.
#[inline]
fn write_first_group(out: &mut [u8], number: u32) -> usize {
    let zeros = usize::from(number < 10) + usize::from(number < 100) + usize::from(number < 1000);
    let digits = u32::from_le_bytes(GROUPS[number as usize]) >> (8 * zeros);
    out[..4].copy_from_slice(&digits.to_le_bytes());
    4 - zeros
}

#[inline]
fn write_group(out: &mut [u8], number: u32) {
    out[..4].copy_from_slice(&GROUPS[number as usize]);
}

#[inline]
fn write_two_groups(out: &mut [u8], number: u32) {
    write_group(out, number / 10_000);
    write_group(&mut out[4..], number % 10_000);
}

const fn groups() -> [[u8; 4]; 10_000] {
    const fn last_digit(number: usize) -> u8 {
        b'0' + (number % 10) as u8
    }

    let mut groups = [[0; 4]; 10_000];
    let mut number = 0;
    while number < groups.len() {
        groups[number] = [
            last_digit(number / 1000),
            last_digit(number / 100),
            last_digit(number / 10),
            last_digit(number),
        ];
        number += 1;
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers of all sizes, with few digits and with many, and some awkward ones.
    fn samples() -> Vec<f64> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut values = vec![0.0, -0.0, 0.5, 2.5, 0.125, 0.15, 1.005, 5e-324, 1e100];
        for exponent in -8..18 {
            let power: f64 = format!("1e{exponent}").parse().unwrap();
            values.extend([power, power.next_down(), power.next_up()]);
            for _ in 0..400 {
                let value = power * (2.0 * random.f64() - 1.0);
                let short = format!("{value:.*e}", random.usize(0..17));
                values.extend([value, short.parse().unwrap()]);
            }
        }
        values
    }

    #[test]
    fn fixed_text_has_no_exponent_and_no_negative_zero() {
        assert_eq!(fixed(-12.3456, 2), "-12.35");
        assert_eq!(fixed(3.0, 3), "3.000");
        assert_eq!(fixed(99.6, 0), "100");
        assert_eq!(fixed(-1e-9, 3), "0.000");
        assert_eq!(fixed(-1e-30, 20), "0.00000000000000000000");
        assert_eq!(fixed(1e21, 1), "1000000000000000000000.0");
    }

    #[test]
    fn fixed_text_is_that_of_the_standard_library() {
        for value in samples() {
            for decimals in [0, 1, 2, 3, 6, 10, 12, 13, 15, 16] {
                let expected = format!("{:.decimals$}", value.abs());
                assert_eq!(fixed(value.abs(), decimals), expected);
                assert_eq!(Ok(rounded(value.abs(), decimals)), expected.parse());
            }
        }
    }

    #[test]
    fn the_shortest_text_is_that_of_ryu() {
        let mut buffer = ryu::Buffer::new();
        for value in samples() {
            let mut room = [0; ROOM];
            let length = write_shortest(&mut room, value, &mut buffer);
            assert_eq!(
                str::from_utf8(&room[..length]),
                Ok(number::format(value, &mut buffer))
            );
        }
    }
}
