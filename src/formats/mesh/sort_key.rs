//! Coordinates as keys for sorting and for maps.

use crate::geometry::DVec3;

/// An integer that sorts as the number does. −0 and 0 have the same one.
pub(super) fn sort_key(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits().cast_signed();
    // The bits after the sign grow with the size, so those of a negative number are flipped.
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// A key that sorts points by x, and then by y.
pub(super) fn plan_key(point: DVec3) -> [i64; 2] {
    [sort_key(point.x), sort_key(point.y)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_the_order_of_numbers() {
        let keys = [-2.0, -1.0, 0.0, 1e-300, 3.0].map(sort_key);
        assert!(keys.is_sorted_by(|a, b| a < b));
        assert_eq!(sort_key(-0.0), sort_key(0.0));
    }
}
