//! Following a program as one controller will, with its modes, offsets, position and settings.
//!
//! The interpreter is first given lines that put it in the controller's state, so that its fixed
//! frame is the machine's own coordinates, less the tool's length.

use glam::DVec4;

use super::soft_limits;
use crate::diagnostic::{Message, brief};
use crate::gcode::read::{AXES, Action, Interpreter, Move, Rate, Route, ToolLength, Unfollowed, Z};
use crate::gcode::time::Dynamics;
use crate::gcode::{Dialect, Units};
use crate::send::controller::{Controller, Firmware};

/// In millimetres. The controller rounds the offsets that it reports, and cuts arcs into chords.
const ALLOWANCE: f64 = 0.01;

/// In the order of G10's P.
const WORK_SYSTEMS: [&str; 9] = [
    "G54", "G55", "G56", "G57", "G58", "G59", "G59.1", "G59.2", "G59.3",
];
/// The other modes that say what a line's words mean.
const MODES: [&str; 13] = [
    "G0", "G1", "G2", "G3", "G17", "G18", "G19", "G20", "G21", "G90", "G91", "G93", "G94",
];

/// An interpreter in the controller's modes, which knows no position and no offset.
pub(super) fn in_modes_of(controller: &Controller, units: Units) -> Interpreter {
    let mut interpreter = Interpreter::new(Dialect::Grbl, units);
    set_modes(&mut interpreter, controller);
    interpreter
}

fn set_modes(interpreter: &mut Interpreter, controller: &Controller) {
    for mode in controller.modes.split(' ') {
        if MODES.contains(&mode) || WORK_SYSTEMS.contains(&mode) || mode.starts_with('F') {
            obey(interpreter, mode);
        }
    }
}

/// For a line that is made here. If a report was garbled, its part of the state stays unknown.
fn obey(interpreter: &mut Interpreter, code: &str) {
    let _ = interpreter.follow(code.as_bytes());
}

fn axis_words(values: &[f64]) -> String {
    let words = AXES.iter().zip(values);
    let words = words.map(|(letter, value)| format!("{letter}{value:.4}"));
    words.collect()
}

/// An interpreter whose frame is the machine's, if the controller has told enough.
fn on_machine(controller: &Controller) -> Option<Interpreter> {
    controller.stored.get(controller.work_system()?)?;
    let mut interpreter = Interpreter::new(Dialect::Grbl, Units::Millimetres);
    obey(&mut interpreter, "G10L2P1X0Y0Z0A0");
    for (number, name) in (1..).zip(WORK_SYSTEMS) {
        if let Some(origin) = controller.stored.get(name) {
            let code = format!("G10L2P{number}{}", axis_words(origin));
            obey(&mut interpreter, &code);
        }
    }
    let offsets = &controller.offsets;
    let tool_length = offsets.tool_length.get(Z).copied().unwrap_or(0.0);
    obey(
        &mut interpreter,
        &format!("G52{}", axis_words(&offsets.g92)),
    );
    obey(&mut interpreter, &format!("G43.1Z{tool_length:.4}"));
    Some(interpreter)
}

#[derive(Clone)]
pub(super) struct Machine {
    /// Its settings are as the program's `$` commands have left them.
    controller: Controller,
    interpreter: Interpreter,
    /// The soft limits of each axis whose frame is still the machine's.
    ranges: [Option<[f64; 2]>; 4],
    is_on_machine: [bool; 4],
    /// Whether all lines so far have been followed.
    is_followed: bool,
}

impl Machine {
    /// Starts where the tool stands.
    pub(super) fn new(controller: &Controller, units: Units) -> Self {
        let placed = on_machine(controller);
        let mut machine = Self {
            controller: controller.clone(),
            is_on_machine: [placed.is_some(); 4],
            interpreter: placed.unwrap_or_else(|| Interpreter::new(Dialect::Grbl, units)),
            ranges: [None; 4],
            is_followed: true,
        };
        set_modes(&mut machine.interpreter, controller);
        for (axis, &coordinate) in controller.position.iter().take(AXES.len()).enumerate() {
            let tip = coordinate - machine.tool_length(axis);
            let is_known = machine.is_on_machine[axis];
            machine.interpreter.place(axis, is_known.then_some(tip));
        }
        machine.update_ranges();
        machine
    }

    pub(super) fn interpreter(&self) -> &Interpreter {
        &self.interpreter
    }

    pub(super) fn is_followed(&self) -> bool {
        self.is_followed
    }

    pub(super) fn is_in_laser_mode(&self) -> bool {
        is_in_laser_mode(&self.controller)
    }

    /// Follows a line as it is sent, and fails if the controller would reject it.
    pub(super) fn follow(&mut self, code: &str) -> Result<(), Message> {
        if let Err(reason) = self.interpreter.follow(code.as_bytes()) {
            let was_followed = std::mem::take(&mut self.is_followed);
            if was_followed && self.rejects(&reason) {
                return Err(format!("the controller would stop here: {reason}").into());
            }
        }
        if let Some(command) = code.strip_prefix('$') {
            self.follow_command(command);
        }
        if !self.is_followed {
            return Ok(());
        }

        for index in 0..self.interpreter.actions().len() {
            match self.interpreter.actions()[index] {
                Action::Move(made) | Action::Probe(made) => self.check_move(&made)?,
                Action::NewFrame(axes) => self.leave_machine(|axis| axes[axis]),
                // It may measure the new tool.
                Action::ChangeTool(_) if self.controller.firmware == Firmware::GrblHal => {
                    self.leave_machine(|axis| axis == Z);
                }
                _ => {}
            }
        }
        if matches!(
            self.interpreter.state().tool_length,
            ToolLength::FromTable(_)
        ) {
            self.leave_machine(|axis| axis == Z);
        }
        // A G53 has placed the spindle there, and not the tip.
        if self.tool_length(Z) != 0.0 && self.is_in_machine_coordinates() {
            self.interpreter.place(Z, None);
        }
        Ok(())
    }

    fn rejects(&self, reason: &Unfollowed) -> bool {
        let is_malformed = matches!(
            reason,
            Unfollowed::RepeatedWord(_)
                | Unfollowed::Conflict(..)
                | Unfollowed::ArcWithoutCentre
                | Unfollowed::CircleByRadius
        );
        is_malformed && self.controller.firmware != Firmware::Unknown
    }

    fn follow_command(&mut self, command: &str) {
        if let Some((number, value)) = command.split_once('=')
            && let (Ok(number), Ok(value)) = (number.trim().parse(), value.trim().parse())
        {
            self.controller.settings.insert(number, value);
        } else if command.eq_ignore_ascii_case("H") {
            self.controller.homed = Some(self.controller.homed.unwrap_or(0) | 0b111);
        }
        self.update_ranges();
    }

    fn leave_machine(&mut self, is_chosen: impl Fn(usize) -> bool) {
        for (axis, is_on_machine) in self.is_on_machine.iter_mut().enumerate() {
            *is_on_machine &= !is_chosen(axis);
            self.ranges[axis].take_if(|_| is_chosen(axis));
        }
    }

    fn update_ranges(&mut self) {
        for (axis, range) in self.ranges.iter_mut().enumerate() {
            *range = soft_limits::range(&self.controller, axis);
            range.take_if(|_| !self.is_on_machine[axis]);
        }
    }

    fn tool_length(&self, axis: usize) -> f64 {
        match self.interpreter.state().tool_length {
            ToolLength::Given(length) if axis == Z => length,
            _ => 0.0,
        }
    }

    /// Whether the last line is a G53, or a jog with one.
    fn is_in_machine_coordinates(&self) -> bool {
        let code = self.interpreter.code();
        let is_jog = code.starts_with('$') && code.to_ascii_uppercase().contains("G53");
        is_jog || self.interpreter.words().has('G', &[53.0])
    }

    fn check_move(&self, made: &Move) -> Result<(), Message> {
        let has_no_feed = matches!(made.rate, Rate::PerMinute(0.0) | Rate::InverseTime(0.0));
        let is_told = self.controller.modes.contains('F');
        if has_no_feed && is_told && self.controller.firmware != Firmware::Unknown {
            let text = "this move has no feed, so the controller would stop here; give it an F";
            return Err(text.into());
        }

        for (axis, range) in self.ranges.into_iter().enumerate() {
            let Some([least, most]) = range.filter(|_| made.moves(axis)) else {
                continue;
            };
            for coordinate in self.reach(made, axis).into_iter().flatten() {
                if coordinate < least - ALLOWANCE || coordinate > most + ALLOWANCE {
                    return Err(beyond_limits(axis, coordinate, [least, most]));
                }
            }
        }
        Ok(())
    }

    /// The least and the greatest machine coordinate to which a move takes an axis.
    fn reach(&self, made: &Move, axis: usize) -> Option<[f64; 2]> {
        let ends = match made.route {
            Route::Straight => [made.to[axis]?; 2],
            Route::Arc(_) => made.extent(axis)?,
        };
        if self.is_in_machine_coordinates() {
            return Some(ends);
        }
        Some(ends.map(|end| end + self.tool_length(axis)))
    }
}

fn beyond_limits(axis: usize, coordinate: f64, [least, most]: [f64; 2]) -> Message {
    let excess = (least - coordinate).max(coordinate - most);
    Message::from(format!(
        "this line takes {} {} beyond the controller's soft limits, which are from {least} to \
         {most} in machine coordinates; move the origin, or turn or divide the job",
        AXES[axis],
        brief(excess)
    ))
}

fn is_in_laser_mode(controller: &Controller) -> bool {
    controller.settings.get(&32) == Some(&1.0)
}

/// How fast a controller says that it moves. What it does not say is as `given`.
pub(super) fn dynamics_of(controller: &Controller, given: Dynamics) -> Dynamics {
    let setting = |number: u32, given: f64| {
        let told = controller.settings.get(&number).copied();
        told.filter(|&value| value > 0.0).unwrap_or(given)
    };
    let per_axis = |first: u32, given: DVec4| {
        DVec4::from_array([0, 1, 2, 3].map(|axis| setting(first + axis, given[axis as usize])))
    };
    let tells_rates = setting(110, 0.0) > 0.0;
    Dynamics {
        rapid: given.rapid.filter(|_| !tells_rates),
        max_rates: per_axis(110, given.max_rates),
        accelerations: per_axis(120, given.accelerations),
        steps_per_mm: per_axis(100, given.steps_per_mm),
        junction_deviation: setting(11, given.junction_deviation),
        arc_tolerance: setting(12, given.arc_tolerance),
        look_ahead: controller.planner_blocks.unwrap_or(given.look_ahead),
        is_laser: given.is_laser || is_in_laser_mode(controller),
    }
}
