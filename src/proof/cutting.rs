//! What each move does to the stock and to the part.

use std::collections::BTreeMap;

use super::clearance::Clearance;
use super::cover::Passage;
use super::exposure::Exposure;
use super::findings::{Findings, Kind, Notes};
use super::heights::FARTHEST;
use super::part::{FLATNESS, Part};
use super::settings::Settings;
use super::stock::{Cutter, Stock, Z_SLACK};
use super::stroke::{Stroke, add_strokes};
use super::tools::Tools;
use super::uncut::{Left, Miss};
use crate::diagnostic::{Message, Remedy};
use crate::gcode::Dialect;
use crate::gcode::read::{A, AXIS_COUNT, Move, Rate, State, WorkSystem, X, Y, Z, xyz};

pub(super) const SPINDLE_OFF: &str =
    "this cuts with the spindle off; start it with M3 and an S word, or by hand";

pub(super) struct Cutting<'a> {
    settings: &'a Settings,
    dialect: Dialect,
    /// Each work system has its own.
    stocks: BTreeMap<WorkSystem, Stock>,
    /// That of the last move or the last new origin.
    system: WorkSystem,
    /// Only if there is a part.
    clearance: Option<Clearance<'a>>,
    /// Those of the move, kept for their memory.
    strokes: Vec<Stroke>,
    /// Until Z is moved, the program is taken to be a laser's.
    has_moved_z: bool,
    /// Whether an axis beyond Z has moved, so that a place in plan is no longer one on the work.
    has_turned: bool,
    /// Whether the last move of Z ended below the top. A new origin does not lift the tool.
    is_in_stock: bool,
    exposure: Exposure,
}

impl<'a> Cutting<'a> {
    pub(super) fn new(settings: &'a Settings, part: Option<&'a Part>, dialect: Dialect) -> Self {
        Self {
            settings,
            dialect,
            stocks: BTreeMap::new(),
            system: WorkSystem::Standard(1),
            clearance: part.map(|part| Clearance::new(settings, part)),
            strokes: Vec::new(),
            has_moved_z: false,
            has_turned: false,
            is_in_stock: false,
            exposure: Exposure::default(),
        }
    }

    pub(super) fn take(
        &mut self,
        made: &Move,
        state: &State,
        line: u64,
        tools: &mut Tools,
        findings: &mut Findings,
    ) {
        let notes = &mut Notes { findings, line };
        self.system = system_of(state);
        self.has_moved_z |= made.to[Z].is_some() || made.step[Z].is_some_and(|step| step != 0.0);
        self.has_turned |= turns_the_work(made);
        if self.has_turned && self.clearance.is_some() {
            let cause = "the work has been turned, so a flat part cannot be proved";
            notes.add(Kind::NotFollowed, 0.0, || {
                Message::new(cause, Remedy::ProveAsRotary)
            });
            return;
        }
        let is_on = state.spindle.is_on();

        let is_beam = self.settings.is_laser || !self.has_moved_z;
        let placed = if is_beam {
            self.burnt(made, is_on)
        } else {
            self.sunk(made, is_on, notes)
        };
        let Some(placed) = placed else {
            return;
        };
        let cutter = Cutter {
            index: tools.current,
            radius: tools.current().radius,
        };
        if !self.is_in_plan(&placed, notes) {
            // However the tool gets there, it takes up the place where it ends.
            if let Some(end) = xyz(&placed.to)
                && !is_beam
                && !self.has_turned
            {
                let plunge = Stroke::straight(end.with_z(self.settings.top.max(end.z)), end);
                self.pass_through_stock(&plunge, made.rate, cutter, notes);
            }
            return;
        }

        let mut strokes = std::mem::take(&mut self.strokes);
        strokes.clear();
        add_strokes(&placed, FLATNESS * self.settings.tolerance, &mut strokes);
        for stroke in &strokes {
            if !is_beam {
                self.pass_through_stock(stroke, made.rate, cutter, notes);
            }
            if let Some(clearance) = &mut self.clearance {
                clearance.take(stroke, tools.current(), notes);
            }
        }
        self.strokes = strokes;
    }

    /// The origin has moved in plan, by a distance that is not known. Unless that is a change of
    /// work system, the earlier cuts can no longer be placed.
    pub(super) fn lose_origin(&mut self, state: &State, line: u64, findings: &mut Findings) {
        let before = std::mem::replace(&mut self.system, system_of(state));
        if before == self.system && self.stocks.remove(&before).is_some() && self.has_part() {
            let text = "only the controller knows how far the origin moves here, so the part is \
                        taken to move with it; check that it does";
            findings.add(Kind::NewOrigin, line, 0.0, || text.into());
        }
    }

    pub(super) fn has_part(&self) -> bool {
        self.clearance.is_some()
    }

    /// A move that a beam burns along, as one that is deeper than any part.
    fn burnt(&self, made: &Move, is_on: bool) -> Option<Move> {
        // Grbl's laser mode puts out the beam during a rapid.
        let is_dark = made.rate == Rate::Rapid && self.dialect == Dialect::Grbl;
        if !is_on || is_dark || self.clearance.is_none() {
            return None;
        }
        // The first rapid of a mill that has started its spindle is no burn.
        if !self.settings.is_laser && (made.from[X].is_none() || made.from[Y].is_none()) {
            return (made.rate != Rate::Rapid).then_some(*made);
        }
        let mut burnt = *made;
        burnt.from[Z] = Some(-FARTHEST);
        burnt.to[Z] = Some(-FARTHEST);
        Some(burnt)
    }

    /// A move of a tool that may go below the top. Where it has come from home, it has come down.
    fn sunk(&mut self, made: &Move, is_on: bool, notes: &mut Notes) -> Option<Move> {
        let top = self.settings.top;
        let is_feed = made.rate != Rate::Rapid;
        let is_sideways = made.moves(X) || made.moves(Y);
        let was_in_stock = self.is_in_stock;
        if made.moves(Z) {
            self.is_in_stock = made.to[Z].is_some_and(|z| z < top - Z_SLACK);
        }
        if was_in_stock && is_sideways && !is_feed && is_blind(made) {
            let text = "this rapid leaves sideways from below the top, by a way that only the \
                        controller knows; rise first";
            notes.add(Kind::RapidInStock, 0.0, || text.into());
            self.is_in_stock = false;
            return None;
        }
        let (Some(end), Some([lowest, _])) = (made.to[Z], made.extent(Z)) else {
            let steps_down = made.step[Z].is_some_and(|step| step < 0.0);
            return (steps_down || (is_feed && is_sideways && is_on)).then_some(*made);
        };

        let is_sunk = lowest < top - Z_SLACK;
        if is_feed && (is_sideways || turns_the_work(made)) {
            self.exposure.add(made.length(), lowest - top);
        }
        let is_retract = !is_sideways && made.step[Z].is_some_and(|step| step >= 0.0);
        if lowest >= top || (is_retract && !turns_the_work(made)) {
            return None;
        }
        if is_feed && is_sunk && !is_on {
            notes.add(Kind::SpindleOff, 0.0, || SPINDLE_OFF.into());
        }

        let mut sunk = *made;
        if made.from[Z].is_none() && !is_sideways {
            sunk.from[Z] = Some(top.max(end));
        }
        Some(sunk)
    }

    /// Whether a move can be placed on the work. If it cannot, a proof fails.
    fn is_in_plan(&self, made: &Move, notes: &mut Notes) -> bool {
        let is_known = |axis: usize| made.from[axis].is_some() && made.to[axis].is_some();
        if !self.has_turned && [X, Y, Z].into_iter().all(is_known) {
            return true;
        }
        let text = match self.has_turned {
            true if made.rate != Rate::Rapid => return false,
            true => "the work has been turned, so this rapid is not checked; check it by eye",
            false if notes.findings.is_lost => return false,
            false => {
                "the program does not say where the tool is, so this move cannot be checked; go to \
                 an X, Y and Z with G90 G0 first"
            }
        };
        let kind = match self.clearance {
            Some(_) => Kind::NotFollowed,
            None => Kind::Unplaced,
        };
        notes.add(kind, 0.0, || text.into());
        false
    }

    /// A rapid that meets stock counts as a cut, so that one fault does not bring others.
    fn pass_through_stock(
        &mut self,
        stroke: &Stroke,
        rate: Rate,
        cutter: Cutter,
        notes: &mut Notes,
    ) {
        let settings = self.settings;
        let fresh = || Stock::new(settings.top, settings.edges);
        let stock = self.stocks.entry(self.system).or_insert_with(fresh);
        if rate != Rate::Rapid {
            stock.cut(stroke, cutter);
            return;
        }

        match stock.passage(stroke, cutter) {
            Passage::Clear => {}
            Passage::ClearIfWideEnough => notes.add(Kind::DoubtfulRapid, 0.0, || {
                let cause = "this rapid passes between earlier cuts, and is clear only if the \
                             tools are wide enough";
                Message::new(cause, Remedy::GiveToolRadius)
            }),
            Passage::Blocked(point) => {
                stock.cut(stroke, cutter);
                notes.add(Kind::RapidInStock, 0.0, || {
                    let place = settings.place(point.truncate());
                    let z = settings.coordinate(point.z);
                    let cause = format!("this rapid meets uncut stock at {place} Z{z}");
                    Message::new(cause, Remedy::RiseOrPlaceStock)
                });
            }
            Passage::Undecided => notes.add(Kind::NotFollowed, 0.0, || {
                "this rapid below the top is too long to check; rise above the top first".into()
            }),
        }
    }

    /// What of the part is not cut so far.
    pub(super) fn left(&self) -> Option<Left> {
        self.clearance.as_ref().map(Clearance::left)
    }

    pub(super) fn misses(&self) -> Vec<Miss> {
        (self.clearance.as_ref()).map_or_else(Vec::new, Clearance::misses)
    }

    /// The warnings about the program as a whole.
    pub(super) fn doubts(&mut self) -> Vec<Message> {
        let mut doubts = Vec::from_iter(self.exposure.doubt_of_top(self.settings));
        // A beam's cuts are not kept, so it has no stock.
        if let Some(clearance) = self.clearance.as_ref().filter(|_| !self.stocks.is_empty()) {
            let mut stocks = Vec::from_iter(self.stocks.values_mut());
            doubts.extend(clearance.doubt_of_floors(&mut stocks));
        }
        doubts
    }
}

fn system_of(state: &State) -> WorkSystem {
    state.offsets.system().unwrap_or(WorkSystem::Standard(1))
}

/// Whether a move has a height that is not known, or goes where only the controller knows.
fn is_blind(made: &Move) -> bool {
    let is_lost = |axis: usize| made.to[axis].is_none() && made.step[axis].is_none();
    made.from[Z].is_none() || [X, Y, Z].into_iter().any(is_lost)
}

/// The first move of an axis only places it. But a cut with an A and no Y is on a rotary axis.
fn turns_the_work(made: &Move) -> bool {
    let turns = |axis: usize| made.step[axis].is_some_and(|step| step != 0.0);
    let is_carving = made.rate != Rate::Rapid && made.to[A].is_some() && made.to[Y].is_none();
    is_carving || (A..AXIS_COUNT).any(turns)
}
