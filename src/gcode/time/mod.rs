//! How long a program takes, by the rules of Grbl's planner.
//!
//! The [`Timer`] cuts each move into the straight blocks that a controller queues, and says where
//! the machine must come to rest. The [`planner`] gives each block its speeds. Memory is constant.
//!
//! It does not count the time of a probing move, of homing, of the operator, or of a move from a
//! place that is not known. It takes the controller's queue to be always full.

mod dynamics;
mod planner;

pub(crate) use dynamics::{Dynamics, LOOK_AHEADS};

use glam::DVec4;

use super::read::{Action, Arc, Coolant, Coordinates, Move, Rate, Route, Spindle};
use planner::Planner;

/// A feed below this counts as none, so that the time stays finite.
const LEAST_FEED: f64 = 1e-9;
/// Grbl counts an arc's chords in 16 bits.
const MOST_CHORDS: f64 = 65_535.0;

pub(crate) struct Timer {
    dynamics: Dynamics,
    planner: Planner,
    /// How far the moves so far end from the motors' nearest step.
    residue: DVec4,
    spindle: Spindle,
    coolant: Coolant,
    dwell_seconds: f64,
}

impl Timer {
    pub(crate) fn new(dynamics: Dynamics) -> Self {
        Self {
            dynamics,
            planner: Planner::new(dynamics),
            residue: DVec4::ZERO,
            spindle: Spindle::default(),
            coolant: Coolant::default(),
            dwell_seconds: 0.0,
        }
    }

    /// The time so far. What the last few moves lose in changing speed is known only later, or at a
    /// [`stop`](Self::stop).
    pub(crate) fn seconds(&self) -> f64 {
        self.dwell_seconds + self.planner.seconds()
    }

    /// Brings the machine to rest at the end of the last move.
    pub(crate) fn stop(&mut self) {
        self.planner.stop();
    }

    /// Takes the program's next action.
    pub(crate) fn push(&mut self, action: &Action) {
        match *action {
            Action::Move(ref made) => self.push_move(made),
            Action::SelectTool(_) => {}
            Action::Dwell(seconds) => {
                self.stop();
                self.dwell_seconds += seconds;
            }
            Action::Spindle(spindle) => self.set_spindle(spindle),
            Action::Coolant(coolant) if coolant == self.coolant => {}
            Action::Coolant(coolant) => {
                self.stop();
                self.coolant = coolant;
            }
            _ => self.stop(),
        }
    }

    /// A spindle changes its speed only at rest, and a laser its power at any time.
    fn set_spindle(&mut self, spindle: Spindle) {
        let is_switched = spindle.direction != self.spindle.direction;
        let changes_speed = spindle.direction.is_some() && spindle.speed != self.spindle.speed;
        if is_switched || (changes_speed && !self.dynamics.is_laser) {
            self.stop();
        }
        self.spindle = spindle;
    }

    fn push_move(&mut self, made: &Move) {
        let per_minute = match made.rate {
            Rate::Rapid => self.dynamics.rapid(),
            Rate::PerMinute(feed) => feed,
            Rate::InverseTime(feed) => feed * timed_length(made),
        };
        if per_minute < LEAST_FEED {
            return;
        }
        let speed = per_minute / 60.0;
        match &made.route {
            Route::Straight => self.push_block(known_part(&made.step), speed),
            Route::Arc(arc) => self.push_arc(arc, known_part(&made.step), speed),
        }
    }

    /// `step` is that of the whole move.
    fn push_arc(&mut self, arc: &Arc, step: DVec4, speed: f64) {
        let [first, second] = arc.plane.axes();
        let chords = chord_count(arc, self.dynamics.arc_tolerance);
        let mut chord = step / f64::from(chords);
        let mut from = arc.start;
        for index in 1..=chords {
            let to = arc.at(f64::from(index) / f64::from(chords));
            chord[first] = to.x - from.x;
            chord[second] = to.y - from.y;
            self.push_block(chord, speed);
            from = to;
        }
    }

    /// A block ends on a whole step. That bends a path of very short moves, and so slows it.
    fn push_block(&mut self, step: DVec4, speed: f64) {
        let wanted = self.residue + step;
        let made = self.dynamics.in_whole_steps(wanted);
        self.residue = wanted - made;
        self.planner.push(made, speed);
    }
}

/// The length over the four axes that are planned. Under G93, others add nothing to the time.
fn timed_length(made: &Move) -> f64 {
    let mut planned = *made;
    planned.step[4..].fill(None);
    planned.length()
}

fn known_part(step: &Coordinates) -> DVec4 {
    DVec4::from_array(std::array::from_fn(|axis| step[axis].unwrap_or(0.0)))
}

/// How many times the chord whose sagitta is the `tolerance` goes into the arc.
fn chord_count(arc: &Arc, tolerance: f64) -> u32 {
    let [radius, _] = arc.radii();
    if radius <= tolerance {
        return 1;
    }
    let chord = 2.0 * (tolerance * (2.0 * radius - tolerance)).sqrt();
    (radius * arc.sweep.abs() / chord).clamp(1.0, MOST_CHORDS) as u32
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::gcode::read::Interpreter;
    use crate::gcode::{Dialect, Units};

    fn router() -> Dynamics {
        Dynamics {
            accelerations: DVec4::splat(100.0),
            ..Dynamics::default()
        }
    }

    /// The program starts at the origin.
    fn seconds(dynamics: Dynamics, program: &str) -> f64 {
        let mut interpreter = Interpreter::new(Dialect::Grbl, Units::Millimetres);
        let mut timer = Timer::new(dynamics);
        for line in ["G0 X0 Y0 Z0"].into_iter().chain(program.lines()) {
            for action in interpreter.follow(line.as_bytes()).unwrap() {
                timer.push(action);
            }
        }
        timer.stop();
        timer.seconds()
    }

    fn assert_near(found: f64, expected: f64, share: f64) {
        let error = (found / expected - 1.0).abs();
        assert!(error <= share, "{found} for {expected}");
    }

    #[test]
    fn without_acceleration_a_move_takes_its_length_over_its_feed() {
        let program = "G1 X3 Y4 F10\nG4 P2\nG0 X53\nG93 G1 X0 F20";
        assert_near(seconds(Dynamics::default(), program), 36.0, 1e-12);
        let helix = seconds(Dynamics::default(), "G2 X0 Z-3 I10 F60");
        assert_near(helix, (10.0 * TAU).hypot(3.0), 1e-4);
    }

    #[test]
    fn each_stop_costs_the_speed_over_the_acceleration() {
        let run = |dynamics, between| {
            let program = format!("M3 S5 M8\nG1 X50 F600\n{between}\nX100");
            seconds(dynamics, &program)
        };
        for passing in ["T2", "M3 S5", "M8", "F600"] {
            assert_near(run(router(), passing), 10.1, 1e-12);
        }
        for stopping in ["G4 P0", "S6", "M5", "M9", "M0"] {
            assert_near(run(router(), stopping), 10.2, 1e-12);
        }
        let laser = Dynamics {
            is_laser: true,
            ..router()
        };
        assert_near(run(laser, "S6"), 10.1, 1e-12);
    }

    #[test]
    fn a_rapid_goes_at_the_pace_of_its_slowest_axis() {
        let dynamics = Dynamics {
            max_rates: DVec4::new(6000.0, 6000.0, 600.0, 600.0),
            ..Dynamics::default()
        };
        assert_near(seconds(dynamics, "G0 X100 Y100"), 1.0, 1e-12);
        assert_near(seconds(dynamics, "G0 X100 Z20"), 2.0, 1e-12);
    }

    #[test]
    fn moves_of_less_than_a_step_add_up() {
        let dynamics = Dynamics {
            steps_per_mm: DVec4::splat(10.0),
            ..Dynamics::default()
        };
        let program = "G91 G1 X0.01 F60\n".repeat(100);
        assert_near(seconds(dynamics, &program), 1.0, 1e-12);
    }
}
