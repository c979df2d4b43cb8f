//! What the status reports have told of the machine.

use super::reply::{in_millimetres, numbers};
use crate::send::operator::Overrides;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum State {
    /// No report has come since something changed.
    #[default]
    Unknown,
    Idle,
    Run,
    /// At rest in a feed hold, or behind a door that has been closed again. A cycle start goes on.
    Held,
    /// At rest.
    DoorOpen,
    /// grblHAL waits for the operator to change the tool.
    ToolChange,
    Alarm,
    Check,
    Sleep,
    /// Braking, parking, jogging or homing.
    Busy,
}

impl State {
    /// Whether the controller answers questions about its settings and offsets.
    pub(super) fn takes_questions(self) -> bool {
        matches!(self, Self::Idle | Self::Alarm)
    }
}

/// Lengths are kept as they were reported, since their unit is learned after the first report.
#[derive(Default)]
pub(super) struct Status {
    pub(super) state: State,
    /// The state in the controller's word, such as `Hold:0`.
    pub(super) name: String,
    pub(super) overrides: Overrides,
    machine: Vec<f64>,
    work: Vec<f64>,
    /// Of the work, in machine coordinates. Only one report in ten or more has it.
    origin: Vec<f64>,
}

impl Status {
    /// Takes a report. Grbl 1.1 parts its fields with `|`, and older versions with commas.
    pub(super) fn update(&mut self, report: &str) {
        let name = report.split(['|', ',']).next().unwrap_or_default();
        let machine = field(report, "MPos:");
        let work = field(report, "WPos:");
        let stands = name == self.name && machine == self.machine && work == self.work;

        self.state = match name {
            "Idle" => State::Idle,
            "Run" => State::Run,
            "Hold:0" | "Door:0" => State::Held,
            // Grbl 0.9 does not tell when it has finished braking.
            "Hold" | "Door" if stands => State::Held,
            "Door:1" => State::DoorOpen,
            "Tool" => State::ToolChange,
            "Check" => State::Check,
            "Sleep" => State::Sleep,
            _ if name.starts_with("Alarm") => State::Alarm,
            _ => State::Busy,
        };
        self.name = name.to_owned();
        self.machine = machine;
        self.work = work;

        let origin = field(report, "WCO:");
        if !origin.is_empty() {
            self.origin = origin;
        }
        if let [feed, _rapid, spindle] = field(report, "Ov:")[..] {
            self.overrides.feed = feed as u32;
            self.overrides.spindle = spindle as u32;
        }
    }

    /// In millimetres, for reports in this `unit`. It is empty if it is not known.
    pub(super) fn origin(&self, unit: f64) -> Vec<f64> {
        in_millimetres(&self.origin, unit)
    }

    pub(super) fn forget_origin(&mut self) {
        self.origin.clear();
    }

    /// Takes the origin in millimetres from another source, for reports in this `unit`.
    pub(super) fn set_origin(&mut self, origin: &[f64], unit: f64) {
        self.origin = in_millimetres(origin, unit.recip());
    }

    /// In millimetres, for reports in this `unit`. It is empty if it is not known.
    pub(super) fn work_position(&self, unit: f64) -> Vec<f64> {
        if !self.work.is_empty() {
            return in_millimetres(&self.work, unit);
        }
        in_millimetres(&self.moved(&self.machine, -1.0), unit)
    }

    pub(super) fn machine_position(&self, unit: f64) -> Vec<f64> {
        if !self.machine.is_empty() {
            return in_millimetres(&self.machine, unit);
        }
        in_millimetres(&self.moved(&self.work, 1.0), unit)
    }

    fn moved(&self, position: &[f64], sign: f64) -> Vec<f64> {
        let axes = position.iter().zip(&self.origin);
        axes.map(|(value, origin)| value + sign * origin).collect()
    }
}

fn field(report: &str, name: &str) -> Vec<f64> {
    match report.split_once(name) {
        Some((_, rest)) => numbers(rest),
        None => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_origin_and_the_overrides_are_kept_from_earlier_reports() {
        let mut status = Status::default();
        status.update("Run|MPos:1.000,2.000,3.000|FS:0,0");
        assert!(status.work_position(1.0).is_empty());

        status.update("Run|MPos:1.000,2.000,3.000|FS:0,0|WCO:1.000,1.000,1.000|Ov:90,100,120");
        status.update("Run|MPos:2.000,2.000,3.000|FS:0,0");
        assert_eq!(status.work_position(1.0), [1.0, 1.0, 2.0]);
        assert_eq!(status.work_position(25.4), [25.4, 25.4, 50.8]);
        assert_eq!((status.overrides.feed, status.overrides.spindle), (90, 120));

        status.update("Idle|WPos:5.000,0.000,0.000|FS:0,0");
        assert_eq!(status.machine_position(1.0), [6.0, 1.0, 1.0]);
    }

    #[test]
    fn an_old_grbl_is_at_rest_when_two_reports_agree() {
        let mut status = Status::default();
        for (x, state) in [(1, State::Busy), (2, State::Busy), (2, State::Held)] {
            status.update(&format!(
                "Hold,MPos:{x}.000,0.000,0.000,WPos:7.000,0.000,0.000"
            ));
            assert_eq!(status.state, state);
        }
        assert_eq!(status.work_position(1.0), [7.0, 0.0, 0.0]);
    }
}
