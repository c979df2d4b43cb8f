//! `curve-plot` on G-code.

use super::CurvePlot;
use super::follow::{self, Followed};
use crate::cli::{Error, Job, Units, View, report};
use crate::diagnostic::{LineError, brief};
use crate::plot::program::{Cutter, Frame, Program, ProgramPicture, Sense};
use crate::stream::{Lines, Record};

/// The most line numbers that a footnote lists.
const MOST_LISTED: usize = 5;

impl CurvePlot {
    pub(super) fn has_program_options(&self) -> bool {
        !self.parts.is_empty()
            || !self.radii.is_empty()
            || self.top.is_some()
            || self.colouring.is_some()
            || self.units.is_some()
            || self.reverse_a
            || self.towers.is_any_given()
    }

    pub(super) fn check_no_program_options(&self) -> Result<(), Error> {
        if self.has_program_options() {
            return Err(Error::usage(
                "the input is no G-code, so the options for that do nothing; leave them out, or \
                 give what `post-gcode` writes",
            ));
        }
        Ok(())
    }

    /// The picture of all the job's files, of which the first is a program.
    pub(super) fn draw_programs(&self, job: &Job, first: Lines) -> Result<String, Error> {
        if self.comb || self.curvature {
            return Err(Error::usage(
                "--comb and --curvature are for curves; take the cuts from the program with \
                 `curve-import` first",
            ));
        }
        let mut footnotes = Vec::new();
        let mut programs = self.read_programs(job, first, &mut footnotes)?;
        let part = self.read_part(job)?;

        let is_rotary = programs.iter().any(|program| program.toolpath.is_rotary());
        self.warn_of_idle_radii(&programs, is_rotary);
        if is_rotary {
            self.put_on_work(&mut programs);
            footnotes
                .push("Drawn on the work, whose z is the machine's X and the axis of A.".into());
        }

        let picture = ProgramPicture {
            programs,
            frame: if is_rotary {
                Frame::Work
            } else {
                Frame::Machine
            },
            unit: unit_name(self.units.unwrap_or_default()),
            part: part.iter().map(|record| &record.path).collect(),
            cutters: self.cutters(),
            top: self.top.unwrap_or(0.0),
            colouring: self.colouring,
            title: self.title.as_deref(),
            view: if is_rotary && !self.is_view_chosen {
                View::Iso
            } else {
                self.view
            },
            mark: self.mark(),
            footnotes,
        };
        Ok(picture.draw())
    }

    fn read_programs(
        &self,
        job: &Job,
        first: Lines,
        footnotes: &mut Vec<String>,
    ) -> Result<Vec<Program>, Error> {
        let units = self.units.unwrap_or_default();
        let mut first = Some(first);
        let mut programs = Vec::new();
        for (index, file) in job.inputs.iter().enumerate() {
            let mut lines = match first.take() {
                Some(lines) => lines,
                None => Lines::open(file)?,
            };
            let place = lines.place();
            if !follow::is_program(&mut lines)? {
                let text = "this is no G-code, and the first file is; give a part with --part";
                return Err(LineError::new(place, text).into());
            }

            let followed = follow::follow(lines, units)?;
            let name = match self.labels.get(index) {
                Some(label) => label.clone(),
                None => place.to_string(),
            };
            for note in notes(&followed, units) {
                let is_alone = job.inputs.len() == 1;
                footnotes.push(if is_alone {
                    note
                } else {
                    format!("{name}: {note}")
                });
            }
            let toolpath = followed.toolpath;
            programs.push(Program { name, toolpath });
        }
        Ok(programs)
    }

    fn read_part(&self, job: &Job) -> Result<Vec<Record>, Error> {
        let mut records = Vec::new();
        for file in &self.parts {
            records.extend(job.other_input(file.clone())?.rest_unchecked()?);
        }
        Ok(records)
    }

    /// Of two radii for one tool, the later counts.
    fn cutters(&self) -> Vec<Cutter> {
        let mut cutters: Vec<Cutter> = Vec::new();
        for &(tool, radius) in &self.radii {
            cutters.retain(|cutter| cutter.tool != tool);
            cutters.push(Cutter { tool, radius });
        }
        cutters
    }

    /// Warns where a radius has been given, and no width will show.
    fn warn_of_idle_radii(&self, programs: &[Program], is_rotary: bool) {
        for number in self.radii.iter().filter_map(|&(tool, _)| tool) {
            if !programs
                .iter()
                .any(|program| program.toolpath.uses_tool(number))
            {
                warn(format!(
                    "tool {number} makes no cut; leave out its --radius"
                ));
            }
        }
        let top = self.top.unwrap_or(0.0);
        if !self.radii.is_empty() && !is_rotary && lowest_cut(programs) > top {
            warn(format!(
                "no cut goes down to z = {}, so no width is shown; give the top of the work with \
                 --top",
                brief(top)
            ));
        }
    }

    fn put_on_work(&self, programs: &mut [Program]) {
        let lowest = lowest_cut(programs);
        if lowest < 0.0 {
            warn(format!(
                "Z0 is taken for the rotary axis, and a cut goes past it to Z{}; if Z0 is on the \
                 surface, the picture is wrong, so post the program with Z0 on the axis",
                brief(lowest)
            ));
        }
        let sense = if self.reverse_a {
            Sense::Clockwise
        } else {
            Sense::CounterClockwise
        };
        for program in programs {
            program.toolpath.put_on_work(sense);
        }
    }
}

fn warn(text: String) {
    report::warn_of_job("curve-plot", text);
}

fn lowest_cut(programs: &[Program]) -> f64 {
    let each = programs.iter().map(|program| program.toolpath.lowest_cut());
    each.fold(f64::INFINITY, f64::min)
}

fn unit_name(units: Units) -> &'static str {
    match units {
        Units::Millimetres => "mm",
        Units::Inches => "in",
    }
}

/// What the picture must say of a program, as it may be seen without the warnings.
fn notes(followed: &Followed, units: Units) -> Vec<String> {
    let mut notes = Vec::new();
    let lines = &followed.doubtful_lines;
    if !lines.is_empty() {
        let mut listed: Vec<String> = lines.iter().take(MOST_LISTED).map(u64::to_string).collect();
        if lines.len() > MOST_LISTED {
            listed.push(format!("and {} more", lines.len() - MOST_LISTED));
        }
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        let listed = listed.join(", ");
        notes.push(format!(
            "The picture may be wrong from {noun} {listed}: see the warnings."
        ));
    }
    if followed.lost_moves > 0 {
        let count = followed.lost_moves;
        notes.push(format!(
            "Not drawn: moves to or from places that only the controller knows ({count})."
        ));
    }
    if followed.has_assumed_start {
        notes.push("The program does not say where every axis starts, so 0 is taken.".to_owned());
    }
    if followed.has_dark_moves {
        notes.push("Level moves at S0, as of a laser that is off, are drawn as rapids.".to_owned());
    }
    if followed.is_converted {
        notes.push(format!(
            "The program's lengths are converted to {}.",
            unit_name(units)
        ));
    }
    notes
}
