//! The second half of the check, once the controller is known, and the start of a resumed job.

use super::checker::Checked;
use super::laser::SpindleSigns;
use super::machine::{Machine, dynamics_of, in_modes_of};
use super::recorder::Recorder;
use super::start::StartSigns;
use super::warnings::not_followed;
use crate::gcode::Units;
use crate::gcode::read::Z;
use crate::gcode::time::Dynamics;
use crate::send::controller::Controller;
use crate::send::error::{NO_LINE, ProgramError, SendError};
use crate::send::resume::{self, Resumption};
use crate::send::settings::{Connection, Protocol};
use crate::send::spool::Block;

/// Refuses what the controller would reject, times the job by its settings, and makes it start at
/// the line to `resume` from. The result has only the warnings that are new.
///
/// With no `controller`, as in a dry run, it warns of what stock Grbl would reject.
pub(crate) fn fit(
    mut checked: Checked,
    connection: &Connection,
    controller: Option<&Controller>,
    resume: Option<u64>,
) -> Result<Checked, ProgramError> {
    checked.warnings.clear();
    if let Some(controller) = controller {
        checked.needs.check(controller)?;
        let warning = checked.needs.tool_change_warning(controller);
        checked.warnings.extend(warning);
    } else {
        checked
            .warnings
            .extend(checked.not_followed.take().map(not_followed));
        checked.warnings.extend(checked.needs.warnings());
    }
    if resume.is_some() && connection.protocol() != Protocol::Grbl {
        let text = "a job can be resumed only on Grbl's family, which tells its position and its \
                    offsets; post the rest of the job as a program of its own";
        return Err(ProgramError::new(NO_LINE, text));
    }
    if controller.is_none() && resume.is_none() {
        return Ok(checked);
    }

    let unknown = Controller::default();
    let controller = controller.unwrap_or(&unknown);
    let dynamics = dynamics_of(controller, checked.dynamics);
    let start = in_modes_of(controller, checked.units);
    let study = resume::study(&mut checked.blocks, start, dynamics.is_laser, resume)?;
    checked.resume_points = study.points;

    let machine = Machine::new(controller, checked.units);
    if let Some(resumption) = &study.resumption {
        checked.approach = approach(resumption, machine.clone());
        checked.warnings.extend(resumption.warnings());
    }
    let run = Run::new(connection, dynamics, machine, checked.units);
    run.follow(checked, study.resumption)
}

fn approach(resumption: &Resumption, mut machine: Machine) -> Vec<String> {
    let mut lines = resumption.set_up();
    for code in &lines {
        // Any fault is found again when the whole job is followed.
        let _ = machine.follow(code);
    }
    let height = machine.interpreter().state().program_position()[Z];
    lines.extend(resumption.moves(height));
    lines
}

/// The job as it will be sent.
struct Run<'a> {
    machine: Machine,
    recorder: Recorder<'a>,
    spindle_signs: SpindleSigns,
    start_signs: StartSigns,
    not_followed: Option<u64>,
}

impl<'a> Run<'a> {
    fn new(connection: &'a Connection, dynamics: Dynamics, machine: Machine, units: Units) -> Self {
        Self {
            machine,
            recorder: Recorder::new(connection, dynamics),
            spindle_signs: SpindleSigns::default(),
            start_signs: StartSigns::new(units),
            not_followed: None,
        }
    }

    fn follow(
        mut self,
        mut checked: Checked,
        mut resumption: Option<Resumption>,
    ) -> Result<Checked, ProgramError> {
        let first_line = resumption.as_ref().map_or(NO_LINE, Resumption::line);
        for code in &checked.approach {
            self.push(Block::added(code), first_line)?;
        }

        checked.blocks.rewind().map_err(SendError::before_start)?;
        while let Some(mut block) = checked.blocks.next().map_err(SendError::before_start)? {
            let line = block.line;
            if line != NO_LINE && line < first_line {
                continue;
            }
            if let Some(resumption) = &mut resumption {
                resumption.complete(&mut block)?;
            }
            self.push(block, line)?;
        }

        if checked.not_followed.is_some() {
            checked.warnings.extend(self.not_followed.map(not_followed));
        }
        checked.warnings.extend(self.start_signs.units_warning());
        if !checked.dynamics.is_laser {
            checked.question = self.start_signs.question();
            checked.warnings.extend(self.spindle_signs.judge()?);
        }
        (checked.blocks, checked.totals) = self.recorder.finish()?;
        Ok(checked)
    }

    /// A fault of the block is laid to the `line`.
    fn push(&mut self, block: Block, line: u64) -> Result<(), ProgramError> {
        let at_line = |message| ProgramError::new(line, message);
        self.machine.follow(&block.code).map_err(at_line)?;
        if !self.machine.is_followed() {
            self.not_followed.get_or_insert(line);
        }
        let interpreter = self.machine.interpreter();
        self.start_signs.note(line, interpreter);
        if self.machine.is_in_laser_mode() {
            self.spindle_signs.note(line, interpreter);
        }
        let actions = interpreter.actions();
        self.recorder.push(block, actions).map_err(at_line)
    }
}
