//! The arc of a G2 or G3, in its plane, and the reasons for which a controller refuses one.
//!
//! The rules are those of RS274/NGC (Kramer, Proctor and Messina, 2000). Where the ends are at
//! different radii, the radius changes evenly with the angle, as it does on LinuxCNC.

use std::f64::consts::TAU;
use std::fmt;

use super::axes::Plane;
use crate::diagnostic::brief;
use crate::gcode::{Dialect, Units};
use crate::geometry::DVec2;

/// Grbl takes a sweep of fewer radians than this for a whole turn (its motion_control.c).
const GRBL_LEAST_SWEEP: f64 = 5e-7;
/// Millimetres that are only the rounding of sums.
const ROUNDING: f64 = 1e-9;
/// Grbl and LinuxCNC pass a difference of radii that is within this share of the radius...
const RADIUS_SHARE: f64 = 0.001;
/// ...unless it is this many times what they pass on any arc.
const GROSS_MISMATCH: f64 = 100.0;
/// What Grbl passes on any arc, in millimetres (its gcode.c).
const GRBL_MISMATCH: f64 = 0.005;
/// What LinuxCNC passes on any arc, in millimetres or in tenths of an inch (interp_internal.hh).
const LINUXCNC_MISMATCH: f64 = 0.02 * std::f64::consts::SQRT_2;
/// LinuxCNC's least radius, and how far short an R may be, in millimetres.
const LINUXCNC_LEAST_RADIUS: f64 = 0.00127;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Clockwise,
    CounterClockwise,
}

impl Direction {
    fn sign(self) -> f64 {
        match self {
            Self::Clockwise => -1.0,
            Self::CounterClockwise => 1.0,
        }
    }
}

/// How a line gives its arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ArcForm {
    /// By I, J or K, and an end.
    Centre,
    /// By I, J or K, with no word for either axis of the plane.
    CentreAlone,
    /// By R, which is this long.
    Radius(f64),
}

/// Its points are along the plane's first axis and its second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    pub(crate) plane: Plane,
    pub(crate) start: DVec2,
    pub(crate) end: DVec2,
    pub(crate) centre: DVec2,
    /// In radians, with all whole turns. It is positive for G3.
    pub(crate) sweep: f64,
    pub(crate) form: ArcForm,
}

/// The centre of an arc that is given by an R word. There is none if the ends are one point.
///
/// A negative `radius` asks for the arc of more than half a turn. One that is too short to join the
/// ends gives a half circle.
pub(super) fn centre_from_radius(
    [start, end]: [DVec2; 2],
    radius: f64,
    direction: Direction,
) -> Option<DVec2> {
    let chord = start.distance(end);
    if chord < ROUNDING {
        return None;
    }
    let apothem = (radius * radius - 0.25 * chord * chord).max(0.0).sqrt();
    let left = (end - start).perp() / chord;
    Some(start.midpoint(end) + direction.sign() * apothem.copysign(radius) * left)
}

/// The signed angle of an arc that makes `turns` turns, the last of which may be partial.
pub(super) fn sweep(
    [start, end]: [DVec2; 2],
    centre: DVec2,
    direction: Direction,
    turns: f64,
    dialect: Dialect,
) -> f64 {
    let mut angle = turn_between(start - centre, end - centre, direction.sign());
    let least = match dialect {
        Dialect::Grbl => GRBL_LEAST_SWEEP,
        _ => 0.0,
    };
    if start.distance(end) < ROUNDING {
        angle = TAU;
    } else if angle <= least {
        angle += TAU;
    }
    direction.sign() * (angle + (turns - 1.0) * TAU)
}

/// The angle from one vector to another, from 0 to a whole turn, in the direction of `sign`.
fn turn_between(from: DVec2, to: DVec2, sign: f64) -> f64 {
    let angle = (sign * from.perp_dot(to)).atan2(from.dot(to));
    if angle < 0.0 { angle + TAU } else { angle }
}

impl Arc {
    /// The distances of the start and of the end from the centre.
    pub(crate) fn radii(&self) -> [f64; 2] {
        [self.start, self.end].map(|point| point.distance(self.centre))
    }

    /// The length in the plane.
    pub(crate) fn length(&self) -> f64 {
        let [start, end] = self.radii();
        (start.midpoint(end) * self.sweep).hypot(end - start)
    }

    /// The point at the share `t` of the sweep.
    pub(crate) fn at(&self, t: f64) -> DVec2 {
        let [start, end] = self.radii();
        let Some(spoke) = (self.start - self.centre).try_normalize() else {
            return self.start.lerp(self.end, t);
        };
        let radius = start + t * (end - start);
        self.centre + radius * DVec2::from_angle(t * self.sweep).rotate(spoke)
    }

    /// How many equal chords keep within `tolerance` of the arc. It may be too many to make.
    pub(crate) fn chord_count(&self, tolerance: f64) -> f64 {
        let [start, end] = self.radii();
        // A chord over a step h is within h² max |p″| / 8 of the curve.
        let sweep = self.sweep.abs();
        let acceleration = start.max(end) * sweep * sweep + 2.0 * (end - start).abs() * sweep;
        (acceleration / (8.0 * tolerance)).sqrt().ceil().max(1.0)
    }

    /// The lower and the upper corner of the box round the arc.
    pub(crate) fn bounds(&self) -> [DVec2; 2] {
        let mut low = self.start.min(self.end);
        let mut high = self.start.max(self.end);
        let [start, end] = self.radii();
        for ray in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
            let angle = turn_between(self.start - self.centre, ray, self.sweep.signum());
            let t = angle / self.sweep.abs();
            if t <= 1.0 {
                let point = self.centre + (start + t * (end - start)) * ray;
                low = low.min(point);
                high = high.max(point);
            }
        }
        [low, high]
    }

    /// Why a controller would stop at this arc, in a program of these units.
    ///
    /// A Fanuc's limit is a parameter, and Marlin has none but cuts a wrong shape. Both are held to
    /// LinuxCNC's.
    pub(crate) fn fault(&self, dialect: Dialect, units: Units) -> Option<ArcFault> {
        let is_grbl = dialect == Dialect::Grbl;
        let radii @ [start, end] = self.radii();
        if let ArcForm::Radius(radius) = self.form {
            let chord = self.start.distance(self.end);
            let allowance = if is_grbl {
                ROUNDING
            } else {
                LINUXCNC_LEAST_RADIUS
            };
            let is_short = 0.5 * chord - radius > allowance;
            return is_short.then_some(ArcFault::RadiusTooShort { radius, chord });
        }
        if is_grbl && self.form == ArcForm::CentreAlone {
            return Some(ArcFault::NoEnd);
        }
        if dialect == Dialect::LinuxCnc && start.min(end) < LINUXCNC_LEAST_RADIUS {
            return Some(ArcFault::NoRadius);
        }

        let allowance = match units {
            _ if is_grbl => GRBL_MISMATCH,
            Units::Millimetres => LINUXCNC_MISMATCH,
            Units::Inches => 2.54 * LINUXCNC_MISMATCH,
        };
        let mismatch = (end - start).abs();
        let most = (RADIUS_SHARE * start).clamp(allowance, GROSS_MISMATCH * allowance);
        (mismatch > most).then_some(ArcFault::RadiiDiffer(radii))
    }
}

/// Why a controller refuses an arc. It prints as the cause, a semicolon and what to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ArcFault {
    RadiiDiffer([f64; 2]),
    RadiusTooShort { radius: f64, chord: f64 },
    NoRadius,
    NoEnd,
}

impl fmt::Display for ArcFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::RadiiDiffer([start, end]) => write!(
                out,
                "this arc starts {} mm from its centre and ends {} mm {}; post it with more \
                 decimals, or add G90.1 if its centre is absolute",
                brief(start),
                brief((end - start).abs()),
                if end > start {
                    "farther out"
                } else {
                    "farther in"
                }
            ),
            Self::RadiusTooShort { radius, chord } => write!(
                out,
                "this arc's R of {} mm is {} mm too short to join its ends; give its centre with \
                 I, J or K",
                brief(radius),
                brief(0.5 * chord - radius)
            ),
            Self::NoRadius => write!(out, "this arc has no radius; make it a G1"),
            Self::NoEnd => write!(
                out,
                "this circle has no end, which Grbl needs; repeat a coordinate of its start"
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clockwise(start: DVec2, end: DVec2, dialect: Dialect) -> Arc {
        Arc {
            plane: Plane::Xy,
            start,
            end,
            centre: DVec2::ZERO,
            sweep: sweep(
                [start, end],
                DVec2::ZERO,
                Direction::Clockwise,
                1.0,
                dialect,
            ),
            form: ArcForm::Centre,
        }
    }

    #[test]
    fn the_sign_of_the_radius_picks_the_side_of_the_centre() {
        // A chord of 8 and a radius of 5 put the centre 3 from the chord.
        let ends = [DVec2::ZERO, DVec2::new(8.0, 0.0)];
        for (radius, y) in [(5.0, -3.0), (-5.0, 3.0)] {
            let centre = centre_from_radius(ends, radius, Direction::Clockwise);
            assert_eq!(centre, Some(DVec2::new(4.0, y)));
        }
    }

    #[test]
    fn a_clockwise_half_circle_from_left_to_right_passes_the_top() {
        let start = DVec2::new(-4.0, 3.0);
        let arc = clockwise(start, -start, Dialect::Grbl);
        assert!((arc.length() - 2.5 * TAU).abs() < 1e-12);
        assert!(arc.at(0.5).distance(DVec2::new(3.0, 4.0)) < 1e-12);
        assert_eq!(arc.bounds(), [DVec2::new(-4.0, -3.0), DVec2::splat(5.0)]);
    }

    #[test]
    fn grbl_takes_a_tiny_sweep_for_a_whole_turn() {
        let start = DVec2::new(-5000.0, 0.0);
        let end = DVec2::new(-5000.0, 0.002);
        assert!(clockwise(start, end, Dialect::Grbl).sweep < -TAU);
        assert!(clockwise(start, end, Dialect::LinuxCnc).sweep > -1e-6);
    }

    #[test]
    fn each_controller_has_its_own_limit_for_radii_that_differ() {
        for (radius, mismatch, grbl_refuses, linuxcnc_refuses) in [
            (1.0, 0.004, false, false),
            (1.0, 0.006, true, false),
            (1.0, 0.03, true, true),
            (100.0, 0.09, false, false),
            (1000.0, 0.6, true, false),
            (5000.0, 2.9, true, true),
        ] {
            let end = (radius + mismatch) * DVec2::X;
            let arc = clockwise(radius * DVec2::Y, end, Dialect::Grbl);
            let refuses = |dialect| arc.fault(dialect, Units::Millimetres).is_some();
            assert_eq!(refuses(Dialect::Grbl), grbl_refuses, "{mismatch}");
            assert_eq!(refuses(Dialect::LinuxCnc), linuxcnc_refuses, "{mismatch}");
        }
    }
}
