//! The number at the start of some bytes, for the fast path.
//!
//! Most cells are a few digits, a point and some more, and all those are read as one integer. With
//! at most 15, both it and the power of ten are exact in an f64, so one division rounds correctly
//! (Clinger 1990). A longer one is multiplied by a reciprocal (Lemire 2021). If that leaves the
//! rounding in doubt, or the number has another form, it goes to fast-float2, which takes twice as
//! long.

use crate::stream::number::{self, POWERS_OF_TEN, SURE_DIGITS};

/// The bytes that are looked at together, so that no index needs a check.
const WINDOW: usize = 40;

const MOST_WHOLE_BYTES: usize = 7;

/// Decimals are read in groups of eight. The last group must not be full.
const MOST_GROUPS: usize = 3;

/// 1 / 10ⁿ for each number of decimals.
const RECIPROCALS: [Reciprocal; 8 * MOST_GROUPS] = reciprocals();

/// A fraction that is a little over `digits` / 2^`shift`, by less than 1 in its `digits`.
#[derive(Clone, Copy)]
struct Reciprocal {
    /// From 2⁶² to 2⁶³.
    digits: u64,
    shift: u32,
}

/// The number and its length, if a stream can hold it. It is for the cells that a loop over
/// [`plain_decimal`] has left, and is kept out of that loop's way.
#[inline(never)]
pub(super) fn parse(bytes: &[u8]) -> Option<(f64, usize)> {
    bytes
        .first_chunk()
        .and_then(plain_decimal)
        .or_else(|| any_number(bytes))
}

fn any_number(bytes: &[u8]) -> Option<(f64, usize)> {
    let (value, length) = fast_float2::parse_partial(bytes).ok()?;
    number::is_in_range(value).then_some((value, length))
}

/// The number and its length, if it has a point and no exponent, and its rounding is not in doubt.
#[inline(always)]
pub(super) fn plain_decimal(window: &[u8; WINDOW]) -> Option<(f64, usize)> {
    let is_negative = window[0] == b'-';
    let first = usize::from(is_negative);
    let mut point = first;
    let mut whole: u64 = 0;
    while point < MOST_WHOLE_BYTES && window[point].is_ascii_digit() {
        whole = 10 * whole + u64::from(window[point] - b'0');
        point += 1;
    }
    if point == first || window[point] != b'.' {
        return None;
    }

    let (digits, decimals) = with_decimals(whole, window[point + 1..].first_chunk()?)?;
    let end = point + 1 + decimals;
    if matches!(window[end], b'e' | b'E') {
        return None;
    }
    let size = if point - first + decimals <= SURE_DIGITS {
        digits as i64 as f64 / number::power_of_ten(decimals)
    } else {
        product(digits, RECIPROCALS[decimals])?
    };
    Some((if is_negative { -size } else { size }, end))
}

/// The digits of `whole` and of the decimals that start `text` as one integer, and how many the
/// decimals are.
#[inline(always)]
fn with_decimals(whole: u64, text: &[u8; 8 * MOST_GROUPS]) -> Option<(u64, usize)> {
    let mut digits = whole;
    for index in 0..MOST_GROUPS {
        let start = 8 * index;
        let group = Group::at(text, start)?;
        if !group.is_full() {
            let count = group.leading_digits();
            return Some((group.appended_to(digits, count)?, start + count));
        }
        digits = group.appended_to(digits, 8)?;
    }
    None
}

/// Eight bytes, the first lowest, in which each digit has been turned into its value.
#[derive(Clone, Copy)]
struct Group(u64);

impl Group {
    const ONES: u64 = u64::from_le_bytes([1; 8]);

    #[inline(always)]
    fn at(window: &[u8], start: usize) -> Option<Self> {
        let bytes = u64::from_le_bytes(*window[start..].first_chunk()?);
        Some(Self(bytes ^ (u64::from(b'0') * Self::ONES)))
    }

    /// The top bit of each byte that is no digit, and perhaps of some after the first such.
    #[inline(always)]
    fn others(self) -> u64 {
        // A byte above 9 has its top bit set, or gets it by this sum.
        (self.0.wrapping_add(118 * Self::ONES) | self.0) & (128 * Self::ONES)
    }

    #[inline(always)]
    fn leading_digits(self) -> usize {
        self.others().trailing_zeros() as usize / 8
    }

    #[inline(always)]
    fn is_full(self) -> bool {
        self.others() == 0
    }

    /// The integer whose last digits are its first `count` bytes, if a u64 holds that.
    #[inline(always)]
    fn appended_to(self, digits: u64, count: usize) -> Option<u64> {
        let shifted = digits.checked_mul(POWERS_OF_TEN[count])?;
        shifted.checked_add(self.value(count))
    }

    /// That of its first `count` bytes, which are digits.
    #[inline(always)]
    fn value(self, count: usize) -> u64 {
        // The other bytes are shifted out, and zeros come in before the digits.
        let singles = self.0.unbounded_shl(64 - 8 * count as u32);
        // Each product adds ten, a hundred or ten thousand times a part to the part after it.
        let pairs = (singles.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
        fours.wrapping_mul(1 + (10_000 << 32)) >> 32
    }
}

/// The nearest f64 to the product, unless that is too near halfway between two to tell.
#[inline(always)]
fn product(digits: u64, reciprocal: Reciprocal) -> Option<f64> {
    if digits == 0 {
        return Some(0.0);
    }
    let zeros = digits.leading_zeros();
    let wide = u128::from(digits << zeros) * u128::from(reciprocal.digits);

    // Less than 1 was cut off this, and less than 1 more was lost with the reciprocal's.
    let at_least = (wide >> 64) as i64;
    let rounded = at_least as f64;
    if rounded != (at_least + 2) as f64 {
        return None;
    }
    let biased_exponent = 1023 + 64 - reciprocal.shift - zeros;
    Some(rounded * f64::from_bits(u64::from(biased_exponent) << 52))
}

const fn reciprocals<const COUNT: usize>() -> [Reciprocal; COUNT] {
    let mut all = [Reciprocal {
        digits: 0,
        shift: 0,
    }; COUNT];
    let mut decimals = 0;
    while decimals < COUNT {
        // Of 10ⁿ, the part 2ⁿ goes into the shift.
        let fives = 5_u128.pow(decimals as u32);
        let bits = 62 + fives.next_power_of_two().ilog2();
        all[decimals] = Reciprocal {
            digits: ((1 << bits) / fives) as u64,
            shift: bits + decimals as u32,
        };
        decimals += 1;
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(cell: &str) -> Option<(u64, usize)> {
        let line = format!("{cell},{:WINDOW$}", "");
        parse(line.as_bytes()).map(|(value, length)| (value.to_bits(), length))
    }

    #[test]
    fn any_digits_read_as_the_standard_library_reads_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut cell = ["", "-"][random.usize(0..2)].to_owned();
            cell.extend((0..random.usize(1..11)).map(|_| random.digit(10)));
            if random.usize(0..8) > 0 {
                cell.push('.');
                cell.extend((0..random.usize(0..8)).map(|_| '0'));
                cell.extend((0..random.usize(0..21)).map(|_| random.digit(10)));
            }
            cell.push_str(["", "", "e-3", "E12"][random.usize(0..4)]);

            let expected: f64 = cell.parse().unwrap();
            assert_eq!(parsed(&cell), Some((expected.to_bits(), cell.len())));
        }
    }

    #[test]
    fn a_number_all_but_halfway_between_two_others_is_rounded_rightly() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..5_000 {
            // Here the last place of an f64 is 2⁻⁵², so halfway has 53 decimals.
            let half_steps = u128::from(2 * random.u64(..1 << 52) + 1);
            let decimals = (half_steps * 10_u128.pow(18)) >> 53;
            for near in [decimals, decimals + 1] {
                let cell = format!("1.{near:018}");
                let expected: f64 = cell.parse().unwrap();
                assert_eq!(parsed(&cell), Some((expected.to_bits(), cell.len())));
            }
        }
    }

    #[test]
    fn what_a_stream_cannot_hold_is_no_number() {
        for cell in ["-", ".", "-.", "1.0e101", "-inf"] {
            assert_eq!(parsed(cell), None, "{cell}");
        }
    }
}
