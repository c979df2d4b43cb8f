//! Following a program, and holding each line to the controller's rules.

use super::cutting::Cutting;
use super::findings::{Findings, Kind};
use super::heights::FARTHEST;
use super::part::Part;
use super::rotary::Carving;
use super::settings::Settings;
use super::tools::{Tool, Tools, widen};
use super::uncut::Miss;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::read::{AXES, Action, Arc, Interpreter, Move, Rate, Route, X, Y, Z, named_tool};
use crate::gcode::time::Timer;
use crate::gcode::{Dialect, Units};

/// The most turns of one arc. Each is measured, so this bounds the work of a line.
const MOST_TURNS: f64 = 10_000.0;

pub(crate) struct Checker<'a> {
    settings: &'a Settings,
    /// That by which the program is read.
    dialect: Dialect,
    interpreter: Interpreter,
    /// Those of the line, kept for their memory.
    actions: Vec<Action>,
    line: u64,
    has_moved: bool,
    /// Whether the program has ended, and not moved since.
    has_ended: bool,
    /// The line of its last end, until a cut follows it.
    end_line: Option<u64>,
    /// For each of [`AXES`].
    extents: [Option<[f64; 2]>; 4],
    is_beyond_travel: [bool; 4],
    tools: Tools,
    timer: Timer,
    /// The seconds that have been put down to tools.
    seconds_counted: f64,
    /// The same for the faulty lines.
    faults_counted: u64,
    cutting: Cutting<'a>,
    /// It takes the place of `cutting` if the part is a solid.
    carving: Option<Carving<'a>>,
    findings: Findings,
}

/// All that is found.
pub(crate) struct Outcome {
    pub(crate) tools: Vec<Tool>,
    pub(crate) findings: Findings,
    /// The stretches of the part that should have been cut.
    pub(crate) misses: Vec<Miss>,
    /// The same for a solid.
    pub(crate) left_on_solid: Option<Message>,
    /// Those about the program as a whole.
    pub(crate) warnings: Vec<Message>,
}

impl<'a> Checker<'a> {
    /// The program is read as the `likely` dialect if the settings have none.
    pub(crate) fn new(settings: &'a Settings, part: Option<&'a Part>, likely: Dialect) -> Self {
        let dialect = settings.dialect.unwrap_or(likely);
        Self {
            settings,
            dialect,
            interpreter: Interpreter::new(dialect, settings.units),
            actions: Vec::new(),
            line: 0,
            has_moved: false,
            has_ended: false,
            end_line: None,
            extents: [None; 4],
            is_beyond_travel: [false; 4],
            tools: Tools::new(settings),
            timer: Timer::new(settings.dynamics),
            seconds_counted: 0.0,
            faults_counted: 0,
            cutting: Cutting::new(settings, part, dialect),
            carving: (settings.solid.as_ref()).map(|solid| Carving::new(settings, solid)),
            findings: Findings::default(),
        }
    }

    /// Moves after the program's end are checked too, since Grbl would make them.
    pub(crate) fn take_line(&mut self, line: u64, text: &[u8]) {
        self.line = line;
        if let Err(reason) = self.interpreter.follow(text)
            && !self.has_ended
        {
            self.findings.is_lost = true;
            self.note(Kind::NotFollowed, || reason.into());
        }

        let mut actions = std::mem::take(&mut self.actions);
        actions.clear();
        actions.extend_from_slice(self.interpreter.actions());
        if self.interpreter.code().is_empty() {
            actions.extend(named_tool(text).map(Action::SelectTool));
        }
        for action in &actions {
            self.take_action(action);
        }
        self.actions = actions;
    }

    pub(crate) fn finish(mut self) -> Outcome {
        if !self.has_moved && self.findings.faulty_lines == 0 {
            self.line = 0;
            let text = "there is no move in it; give a file of G-code";
            self.note(Kind::NotFollowed, || text.into());
        }
        self.put_tool_away();
        let mut warnings = self.cutting.doubts();
        if self.settings.are_units_assumed && self.interpreter.state().units == Units::Inches {
            let cause = "the program is in inches, but the lengths given are taken for millimetres";
            warnings.push(Message::new(cause, Remedy::StateProofUnits));
        }
        Outcome {
            misses: self.cutting.misses(),
            left_on_solid: self.carving.as_ref().and_then(Carving::miss),
            warnings,
            tools: self.tools.all,
            findings: self.findings,
        }
    }

    fn put_tool_away(&mut self) {
        self.timer.stop();
        let tool = self.tools.current();
        tool.left = self.cutting.left();
        if let Some(carving) = &mut self.carving {
            carving.settle(tool, &mut self.findings);
        }
        tool.faulty_lines += self.findings.faulty_lines - self.faults_counted;
        self.faults_counted = self.findings.faulty_lines;
        tool.seconds += self.timer.seconds() - self.seconds_counted;
        self.seconds_counted = self.timer.seconds();
    }

    fn note(&mut self, kind: Kind, words: impl FnOnce() -> Message) {
        self.findings.add(kind, self.line, 0.0, words);
    }

    fn take_action(&mut self, action: &Action) {
        self.timer.push(action);
        if matches!(action, Action::ChangeTool(_)) {
            self.interpreter.stop_spindle_for_change();
        }
        match action {
            Action::Move(made) => self.take_move(made),
            Action::End => {
                self.has_ended = true;
                self.end_line = Some(self.line);
            }
            Action::NewFrame(axes) => {
                for (extent, &is_new) in self.extents.iter_mut().zip(axes) {
                    extent.take_if(|_| is_new);
                }
                if axes[X] || axes[Y] {
                    let state = self.interpreter.state();
                    (self.cutting).lose_origin(state, self.line, &mut self.findings);
                }
            }
            _ => {
                if let Some(number) = self.tools.called_for(action) {
                    self.put_tool_away();
                    self.tools.load(number, self.settings);
                }
            }
        }
    }

    fn take_move(&mut self, made: &Move) {
        self.has_moved = true;
        self.has_ended = false;
        if made.rate != Rate::Rapid {
            self.check_for_end();
        }
        if let Route::Arc(arc) = &made.route {
            self.check_arc(arc);
        }
        if is_beyond_measure(made) {
            let text = "this move is far beyond any machine; check its numbers";
            self.note(Kind::NotFollowed, || text.into());
            return;
        }
        self.check_feed(made.rate);
        if self.settings.travel.is_limited() {
            self.check_travel(made);
        }

        self.tools.current().measure(made);
        let state = self.interpreter.state();
        let findings = &mut self.findings;
        match &mut self.carving {
            Some(carving) => carving.take(made, state, self.line, self.tools.current(), findings),
            None => (self.cutting).take(made, state, self.line, &mut self.tools, findings),
        }
    }

    /// Whether a cut after the end is made depends on the controller and on what sends it.
    fn check_for_end(&mut self) {
        let Some(end) = self.end_line.take() else {
            return;
        };
        let is_proof = self.cutting.has_part() || self.carving.is_some();
        let kind = if is_proof {
            Kind::NotFollowed
        } else {
            Kind::AfterEnd
        };
        let text = format!(
            "this cut comes after the end on line {end}, where most controllers stop; take out \
             that end, or what follows it"
        );
        self.note(kind, || text.into());
    }

    fn check_feed(&mut self, rate: Rate) {
        let text = match rate {
            _ if self.findings.is_lost => return,
            Rate::PerMinute(0.0) => "this cut has no feed; give an F word on or before this line",
            Rate::InverseTime(0.0) => {
                "this cut has no feed; under G93, give an F word on each line"
            }
            _ => return,
        };
        self.note(Kind::NoFeed, || text.into());
    }

    fn check_arc(&mut self, arc: &Arc) {
        let units = self.interpreter.state().units;
        let Some(fault) = arc.fault(self.dialect, units) else {
            return;
        };
        let refuses = |dialect| arc.fault(dialect, units).is_some();
        if self.settings.dialect.is_some() || (refuses(Dialect::Grbl) && refuses(Dialect::LinuxCnc))
        {
            self.note(Kind::RefusedArc, || fault.to_string().into());
        } else {
            let cause = format!("{} would refuse this arc", self.dialect.name());
            self.note(Kind::DoubtfulArc, || {
                Message::new(cause, Remedy::NameController)
            });
        }
    }

    /// Only the first line that takes an axis too far is at fault.
    fn check_travel(&mut self, made: &Move) {
        for axis in 0..AXES.len() {
            let before = self.extents[axis];
            widen(&mut self.extents[axis], made.extent(axis));
            if self.extents[axis] == before || self.is_beyond_travel[axis] {
                continue;
            }
            let mut alone = [None; 4];
            alone[axis] = self.extents[axis];
            if let Err(text) = self.settings.travel.check(&alone) {
                self.is_beyond_travel[axis] = true;
                self.note(Kind::BeyondTravel, || {
                    format!("by this line, {text}").into()
                });
            }
        }
    }
}

fn is_beyond_measure(made: &Move) -> bool {
    let is_near = |value: &f64| value.abs() < FARTHEST;
    if let Route::Arc(arc) = &made.route {
        let has_few_turns = arc.sweep.abs() <= MOST_TURNS * std::f64::consts::TAU;
        if !has_few_turns || !is_near(&arc.length()) {
            return true;
        }
    }
    let ends = [X, Y, Z].map(|axis| [made.from[axis], made.to[axis]]);
    !ends.iter().flatten().flatten().all(is_near)
}
