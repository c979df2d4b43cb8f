//! `curve-plot` on the program of a hot wire.

use super::CurvePlot;
use crate::cli::{Error, Job, View, report, towers};
use crate::diagnostic::{LineError, LineWarning, brief};
use crate::gcode::read::{Action, Rate, Towers, WireReader, guess_dialect};
use crate::plot::program::{Ends, WirePicture, WireRun};
use crate::stream::Lines;

impl CurvePlot {
    pub(super) fn draw_wire(
        &self,
        towers: Towers,
        opening: &str,
        mut lines: Lines,
        job: &Job,
    ) -> Result<String, Error> {
        self.check_wire_options(job)?;
        let units = self.units.unwrap_or_default();
        let places = (towers.places).map(|places| places.map(|z| z * units.millimetre()));
        let mut sections = Vec::new();
        if places.is_none() && (!self.parts.is_empty() || self.view != View::Xy) {
            return Err(towers::missing_places());
        }
        if let Some(places) = places.filter(|_| !self.parts.is_empty()) {
            sections = towers::read_sections(job, &self.parts, places)?;
        }

        let mut follower = Follower {
            reader: WireReader::new(towers.letters, guess_dialect(opening.as_bytes()), units),
            scale: units.millimetre(),
            places: places.unwrap_or_default(),
            runs: Vec::new(),
            is_doubtful: false,
            has_ended: false,
        };
        while lines.advance()? {
            follower.take_line(&lines);
        }
        if follower.runs.is_empty() {
            let text = "this program has no move that can be drawn; give one that moves the wire";
            return Err(LineError::new(lines.place().whole_file(), text).into());
        }

        let picture = WirePicture {
            footnotes: follower.footnotes(),
            runs: follower.runs,
            names: [0, 1].map(|tower| tower_name(towers.letters, places, tower)),
            sections: sections.iter().map(|record| &record.path).collect(),
            title: self.title.as_deref(),
            view: self.view,
            mark: self.mark(),
        };
        Ok(picture.draw())
    }

    fn check_wire_options(&self, job: &Job) -> Result<(), Error> {
        let is_for_others = self.comb
            || self.curvature
            || self.reverse_a
            || self.top.is_some()
            || self.colouring.is_some()
            || !self.radii.is_empty()
            || !self.labels.is_empty();
        if is_for_others || job.inputs.len() > 1 {
            return Err(Error::usage(
                "a hot wire's program is drawn by itself, with no tool; give one file, and keep \
                 only --part and the options of the wire and the view",
            ));
        }
        Ok(())
    }
}

fn tower_name(letters: [char; 4], places: Option<[f64; 2]>, tower: usize) -> String {
    let name = format!("tower {}{}", letters[2 * tower], letters[2 * tower + 1]);
    match places {
        Some(places) => format!("{name}, z = {}", brief(places[tower])),
        None => name,
    }
}

struct Follower {
    reader: WireReader,
    /// A millimetre in the picture's units.
    scale: f64,
    /// The z of the towers, in those.
    places: [f64; 2],
    runs: Vec<WireRun>,
    is_doubtful: bool,
    has_ended: bool,
}

impl Follower {
    fn take_line(&mut self, lines: &Lines) {
        let mut doubt = self.reader.follow(lines.text.as_bytes()).err();
        doubt.take_if(|_| self.has_ended);
        for action in self.reader.interpreter.actions() {
            self.has_ended |= *action == Action::End;
            let Action::Move(made) = action else {
                continue;
            };
            let is_rapid = made.rate == Rate::Rapid;
            let way = self.reader.way(made).into_iter();
            let wires: Vec<Ends> = way
                .map(|wire| [0, 1].map(|end| (self.scale * wire[end]).extend(self.places[end])))
                .collect();
            if wires.is_empty() && !is_rapid {
                let text = "this cut is not drawn, as only the controller knows where it is; give \
                            all four axes in a move before it";
                doubt.get_or_insert(text.into());
            }
            add(&mut self.runs, WireRun { is_rapid, wires });
        }
        if let Some(message) = doubt {
            self.is_doubtful = true;
            report::warn("curve-plot", &LineWarning::new(lines.place(), message));
        }
    }

    fn footnotes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.is_doubtful {
            notes.push("The picture may be wrong: see the warnings.".to_owned());
        }
        if self.reader.has_assumed_start {
            notes.push("The program does not say where it starts, so 0 is taken.".to_owned());
        }
        notes
    }
}

/// Adds one move, to the last run if it goes on with that.
fn add(runs: &mut Vec<WireRun>, made: WireRun) {
    match runs.last_mut() {
        _ if made.wires.is_empty() => {}
        Some(run) if run.is_rapid == made.is_rapid && run.wires.last() == made.wires.first() => {
            run.wires.extend(&made.wires[1..]);
        }
        _ => runs.push(made),
    }
}
