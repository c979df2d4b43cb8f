//! Proving the program of a hot wire: its travel, its feeds and its heat, and that the wire goes
//! all round each [`section`] and enters none. Where the block of foam is, is not known.

mod section;

use super::checker::Outcome;
use super::findings::{Findings, Kind};
use super::settings::Settings;
use super::tools::{Tool, widen};
use super::track::Track;
use super::uncut::Miss;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::Dialect;
use crate::gcode::read::{
    AXIS_COUNT, Action, Move, Rate, Route, Towers, Wire, WireReader, X, Y, Z, wire_at,
};
use crate::gcode::time::Timer;
use crate::geometry::Path;
use section::Section;

/// The depth of a gouge is found to this share of the tolerance.
const PRECISION_SHARE: f64 = 0.25;
/// A slow end may keep this many radii away, as its kerf is wider.
const WIDEST_RADII: f64 = 2.0;
/// With no radius, the wire may keep this far away, in millimetres. No wire cuts 6 mm wide.
const WIDEST_GAP: f64 = 3.0;
/// The wire is this many times farther from an inside corner of 60° than from its walls.
const CORNER_FACTOR: f64 = 2.0;

pub(crate) struct WireChecker<'a> {
    settings: &'a Settings,
    dialect: Dialect,
    towers: Towers,
    reader: WireReader,
    sections: Vec<Section<'a>>,
    /// What each tower has done.
    ends: [Tool; 2],
    extents: [Option<[f64; 2]>; 4],
    is_beyond_travel: [bool; 4],
    timer: Timer,
    line: u64,
    has_ended: bool,
    findings: Findings,
}

impl<'a> WireChecker<'a> {
    /// The `sections` are closed, level polygons, one for each tower, or none if those are not
    /// placed. The settings' travel and dynamics are those of the wire's four axes.
    pub(crate) fn new(
        settings: &'a Settings,
        towers: Towers,
        sections: &'a [Path],
        likely: Dialect,
    ) -> Self {
        let dialect = settings.dialect.unwrap_or(likely);
        Self {
            settings,
            dialect,
            towers,
            reader: WireReader::new(towers.letters, dialect, settings.units),
            sections: sections.iter().map(Section::new).collect(),
            ends: Default::default(),
            extents: [None; 4],
            is_beyond_travel: [false; 4],
            timer: Timer::new(settings.dynamics),
            line: 0,
            has_ended: false,
            findings: Findings::default(),
        }
    }

    pub(crate) fn take_line(&mut self, line: u64, text: &[u8]) {
        self.line = line;
        if let Err(reason) = self.reader.follow(text)
            && !self.has_ended
        {
            self.findings.is_lost = true;
            self.note(Kind::NotFollowed, reason);
        }
        for index in 0..self.reader.interpreter.actions().len() {
            match self.reader.interpreter.actions()[index] {
                Action::Move(made) => self.take_move(&made),
                other => self.take_other(&other),
            }
        }
    }

    fn take_other(&mut self, action: &Action) {
        self.timer.push(action);
        self.has_ended |= *action == Action::End;
        if matches!(action, Action::NewFrame(_)) && self.ends[0].feed_length > 0.0 {
            self.extents = [None; 4];
            let text = "the origin moves here by a distance that only the controller knows; check \
                        each setup by itself";
            self.note(self.unplaced(), text);
        }
    }

    /// A move that cannot be placed is a fault only if it spoils a proof.
    fn unplaced(&self) -> Kind {
        if self.sections.is_empty() {
            Kind::Unplaced
        } else {
            Kind::NotFollowed
        }
    }

    fn note(&mut self, kind: Kind, message: impl Into<Message>) {
        self.findings.add(kind, self.line, 0.0, || message.into());
    }

    fn take_move(&mut self, made: &Move) {
        self.has_ended = false;
        self.check_arc(made);
        self.check_travel(made);
        let way = self.reader.way(made);
        if made.rate != Rate::Rapid && !self.findings.is_lost {
            self.check_cut(made.rate, &way);
        }

        self.time(made, &way);
        for (end, tool) in self.ends.iter_mut().enumerate() {
            measure(tool, made.rate, &way, end);
        }
        if let [only] = way[..] {
            self.check_sections([only; 2], made.rate);
        }
        for pair in way.windows(2) {
            self.check_sections([pair[0], pair[1]], made.rate);
        }
    }

    /// With no dialect given, only an arc that LinuxCNC too would refuse is at fault.
    fn check_arc(&mut self, made: &Move) {
        let dialect = self.settings.dialect.unwrap_or(Dialect::LinuxCnc);
        if let Route::Arc(arc) = made.route
            && let Some(fault) = arc.fault(dialect, self.reader.interpreter.state().units)
        {
            self.note(Kind::RefusedArc, fault.to_string());
        }
    }

    /// Only the first line that takes an axis too far is at fault.
    fn check_travel(&mut self, made: &Move) {
        for (axis, extent) in self.reader.extents(made).into_iter().enumerate() {
            widen(&mut self.extents[axis], extent);
            let mut alone = [None; 4];
            alone[axis] = self.extents[axis].filter(|_| !self.is_beyond_travel[axis]);
            if let Err(text) = (self.settings.travel).check_towers(self.towers.letters, alone) {
                self.is_beyond_travel[axis] = true;
                self.note(Kind::BeyondTravel, format!("by this line, {text}"));
            }
        }
    }

    fn check_cut(&mut self, rate: Rate, way: &[Wire]) {
        if matches!(rate, Rate::PerMinute(0.0) | Rate::InverseTime(0.0)) {
            let text = "this cut has no feed; give an F word, and under G93 one on each line";
            self.note(Kind::NoFeed, text);
        }
        if way.is_empty() {
            let text = "only the controller knows where this cut is; give all four axes in a move \
                        before it";
            self.note(self.unplaced(), text);
        }
        if !self.is_hot() {
            let text = "the wire cuts with its heat off; give M3 and an S word above 0 first, \
                        unless you switch it by hand";
            self.note(Kind::SpindleOff, text);
        }
    }

    /// Some machines switch the heat by the coolant's relay.
    fn is_hot(&self) -> bool {
        let state = self.reader.interpreter.state();
        state.spindle.is_on() || state.coolant.flood || state.coolant.mist
    }

    /// The timer knows four axes, so it is given the wire's as its own.
    fn time(&mut self, made: &Move, way: &[Wire]) {
        let chords = way.len() as f64 - 1.0;
        let rate = match made.rate {
            Rate::Rapid => Rate::Rapid,
            Rate::InverseTime(feed) => Rate::InverseTime(chords * feed),
            Rate::PerMinute(feed) if self.dialect == Dialect::LinuxCnc => {
                Rate::PerMinute(feed * made.length() / linuxcnc_length(made))
            }
            per_minute @ Rate::PerMinute(_) => per_minute,
        };
        for pair in way.windows(2).filter(|pair| pair[0] != pair[1]) {
            let [first, second] = [0, 1].map(|end| pair[1][end] - pair[0][end]);
            let mut step = [Some(0.0); AXIS_COUNT];
            step[..4].copy_from_slice(&[first.x, first.y, second.x, second.y].map(Some));
            self.timer.push(&Action::Move(Move {
                step,
                route: Route::Straight,
                rate,
                ..*made
            }));
        }
    }

    fn check_sections(&mut self, wires: [Wire; 2], rate: Rate) {
        let Some(places) = self.towers.places else {
            return;
        };
        let settings = self.settings;
        let radius = settings.radius_of(None).unwrap_or(0.0);
        for section in &mut self.sections {
            let [from, to] = wires.map(|wire| wire_at(wire, places, section.z));
            let line = Track::line(from, to);
            if rate != Rate::Rapid {
                section.add_cut(line);
            }
            let depth = radius - section.measure(line, PRECISION_SHARE * settings.tolerance);
            if depth > settings.tolerance {
                self.findings.add(Kind::Gouge, self.line, depth, || {
                    let cause = format!(
                        "the wire cuts {} into the section at z = {}",
                        settings.length(depth),
                        settings.coordinate(section.z)
                    );
                    Message::new(cause, Remedy::CheckTowersAndKerf)
                });
            }
        }
    }

    /// There is a [`Tool`] for each tower, with the figures of the section that is nearer to it.
    pub(crate) fn finish(mut self) -> Outcome {
        let mut warnings = Vec::new();
        if !self.reader.has_moved && self.findings.faulty_lines == 0 {
            self.line = 0;
            self.note(
                Kind::NotFollowed,
                "there is no move in it; give a file of G-code",
            );
        }
        if self.is_hot() && !self.has_ended {
            warnings.push("the heat is still on at the end; end with M5 or M2".into());
        }

        self.timer.stop();
        for (number, tool) in (1..).zip(&mut self.ends) {
            tool.number = Some(number);
            tool.seconds = self.timer.seconds();
            tool.faulty_lines = self.findings.faulty_lines;
        }
        let mut misses = Vec::new();
        for (path, section) in self.sections.iter().enumerate() {
            let tool = &mut self.ends[path];
            tool.radius = Some(self.settings.radius_of(None).unwrap_or(0.0));
            tool.nearest = section.nearest;
            let message = miss(section, self.settings);
            misses.extend(message.map(|message| Miss {
                path,
                node: 0,
                message,
            }));
        }
        Outcome {
            tools: self.ends.into(),
            findings: self.findings,
            misses,
            left_on_solid: None,
            warnings,
        }
    }
}

fn measure(tool: &mut Tool, rate: Rate, way: &[Wire], end: usize) {
    let chords = way.windows(2);
    let length: f64 = chords.map(|pair| pair[0][end].distance(pair[1][end])).sum();
    if rate == Rate::Rapid {
        tool.rapid_length += length;
        return;
    }
    tool.feed_length += length;
    for wire in way {
        for axis in [X, Y] {
            widen(&mut tool.extents[axis], Some([wire[end][axis]; 2]));
        }
    }
}

/// The length that LinuxCNC spreads an F over: that in X, Y and Z, unless those stay still.
fn linuxcnc_length(made: &Move) -> f64 {
    let mut in_xyz = *made;
    in_xyz.step[Z + 1..].fill(Some(0.0));
    match in_xyz.length() {
        0.0 => made.length(),
        length => length,
    }
}

/// Says where the wire stays too far from a section, if it does.
fn miss(section: &Section, settings: &Settings) -> Option<Message> {
    let Some((distance, place)) = section.farthest() else {
        return Some("the wire makes no cut at this section; give its moves as G1".into());
    };
    let radius = settings.radius_of(None);
    let widest = radius.map_or(WIDEST_GAP, |radius| WIDEST_RADII * radius);
    let gap = section.nearest?.clamp(0.0, widest);
    let allowed = match settings.longest_uncut {
        Some(thickness) => radius.unwrap_or(0.0) + thickness,
        None => CORNER_FACTOR * gap + settings.tolerance,
    };
    (distance > allowed).then(|| {
        let cause = format!(
            "the wire does not go all round this section: it stays {} from {},{}",
            settings.length(distance),
            settings.coordinate(place.x),
            settings.coordinate(place.y)
        );
        Message::new(cause, Remedy::CheckTowersOrAllowThickness)
    })
}
