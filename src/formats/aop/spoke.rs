//! Where the spokes point. A *spoke* is a level ray from the z axis.
//!
//! Spoke 0 points along −y, and the rest follow clockwise seen from +z. That is the one reading
//! under which ampscan's Example.AOP matches a mesh of the same limb from another program.

use crate::formats::Direction;
use crate::geometry::{DVec2, angle};

/// The angle of spoke 0 from +x, in degrees.
pub(super) const FIRST_ANGLE: f64 = 270.0;

/// The degrees from spoke 0 to one of `count` even spokes.
pub(super) fn even_angle(number: usize, count: usize) -> f64 {
    360.0 * number as f64 / count as f64
}

/// The unit vector of the spoke that is some degrees on from spoke 0.
pub(super) fn unit_vector(degrees: f64, direction: Direction) -> DVec2 {
    angle::direction(FIRST_ANGLE + direction.sign() * degrees)
}

/// The degrees from spoke 0 to a point, above −180 and up to 180.
pub(super) fn degrees(point: DVec2, direction: Direction) -> f64 {
    let turned = direction.sign() * (angle::degrees(point) - FIRST_ANGLE);
    180.0 - (180.0 - turned).rem_euclid(360.0)
}

/// Whether some angles go once round, one way or the other.
pub(super) fn are_in_order(angles: &[f64]) -> bool {
    let turned = |sign: f64| -> f64 {
        let following = angles.iter().cycle().skip(1);
        let steps = angles.iter().zip(following).map(|(from, to)| to - from);
        steps.map(|step| (sign * step).rem_euclid(360.0)).sum()
    };
    // The steps add up to whole turns.
    turned(1.0).min(turned(-1.0)) < 540.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spokes_start_along_minus_y() {
        assert_eq!(unit_vector(0.0, Direction::Clockwise), DVec2::NEG_Y);
        assert_eq!(unit_vector(90.0, Direction::Clockwise), DVec2::NEG_X);
        assert_eq!(unit_vector(90.0, Direction::CounterClockwise), DVec2::X);
        assert_eq!(degrees(DVec2::X, Direction::Clockwise), -90.0);
        assert_eq!(degrees(DVec2::Y, Direction::Clockwise), 180.0);
    }

    #[test]
    fn listed_angles_may_start_anywhere_and_run_either_way() {
        assert!(are_in_order(&[270.0, 0.0, 90.0, 180.0]));
        assert!(are_in_order(&[90.0, 0.0, -90.0, -180.0]));
        assert!(!are_in_order(&[0.0, 180.0, 90.0, 270.0]));
    }
}
