//! What an approach takes from the program as a whole.

use super::tracker::Tracker;
use crate::gcode::read::{AXIS_COUNT, Action, Move, Rate, Z};
use crate::send::error::NO_LINE;

/// In millimetres. Heights that differ by less are one.
pub(super) const SAME_HEIGHT: f64 = 1e-6;

/// The greatest height in one frame, and what the program does there.
#[derive(Clone, Copy, Default)]
struct Top {
    /// `None` in a program that does not move Z.
    z: Option<f64>,
    is_reached_by_rapid: bool,
    /// Whether a feed move crosses the work at this height.
    is_cut: bool,
    /// Whether the tool is lifted to it, or crosses at it in a rapid after it has cut.
    is_for_travel: bool,
}

impl Top {
    fn note(&mut self, made: &Move) {
        let z = made.to[Z];
        if z.is_some() && z > self.z.map(|top| top + SAME_HEIGHT) {
            *self = Self {
                z,
                ..Self::default()
            };
        } else if z.map(|z| z + SAME_HEIGHT) < self.z {
            return;
        }

        let is_rapid = made.rate == Rate::Rapid;
        let rises = made.step[Z].is_some_and(|step| step > 0.0);
        if moves_sideways(made) {
            self.is_for_travel |= is_rapid && self.is_cut && !made.moves(Z);
            self.is_cut |= !is_rapid;
        } else {
            self.is_for_travel |= rises;
        }
        self.is_reached_by_rapid |= is_rapid;
    }
}

fn moves_sideways(made: &Move) -> bool {
    (0..AXIS_COUNT).any(|axis| axis != Z && made.moves(axis))
}

pub(super) struct Outline {
    pub(super) is_laser: bool,
    /// The axes that the program moves.
    pub(super) is_used: [bool; AXIS_COUNT],
    /// For each frame of Z.
    tops: Vec<Top>,
    /// In millimetres a minute: the slowest move straight down, and the slowest of all.
    slowest_plunge: Option<f64>,
    slowest_feed: Option<f64>,
    pub(super) switches_spindle: bool,
    first_tool: Option<u32>,
    pub(super) has_several_tools: bool,
    /// The first line that moves the origin.
    pub(super) origin_line: Option<u64>,
    /// The last line that changes what Z means, of those before the program gives a height.
    pub(super) last_set_up_line: u64,
}

impl Outline {
    pub(super) fn new(is_laser: bool) -> Self {
        Self {
            is_laser,
            is_used: [false; AXIS_COUNT],
            tops: Vec::new(),
            slowest_plunge: None,
            slowest_feed: None,
            switches_spindle: false,
            first_tool: None,
            has_several_tools: false,
            origin_line: None,
            last_set_up_line: NO_LINE,
        }
    }

    /// Takes the line that the `tracker` has just followed.
    pub(super) fn note(&mut self, line: u64, tracker: &Tracker) {
        if tracker.sets_origin() {
            self.origin_line.get_or_insert(line);
        }
        if !self.is_used[Z] && tracker.changes_coordinates() {
            self.last_set_up_line = line;
        }
        self.switches_spindle |= tracker.state().spindle.direction.is_some();
        self.tops.resize(tracker.frame + 1, Top::default());
        for action in tracker.interpreter.actions() {
            match action {
                Action::SelectTool(tool) => {
                    self.has_several_tools |= self.first_tool.get_or_insert(*tool) != tool;
                }
                Action::Move(made) => {
                    self.note_axes(made);
                    self.note_feed(made);
                    self.tops[tracker.frame].note(made);
                }
                Action::Probe(made) => self.note_axes(made),
                _ => {}
            }
        }
    }

    /// An axis that is only sent home does not count.
    fn note_axes(&mut self, made: &Move) {
        for (axis, is_used) in self.is_used.iter_mut().enumerate() {
            let is_given = made.to[axis].is_some() || made.step[axis].is_some();
            *is_used |= made.moves(axis) && is_given;
        }
    }

    fn note_feed(&mut self, made: &Move) {
        let feed = match made.rate {
            Rate::Rapid => return,
            Rate::PerMinute(feed) => feed,
            Rate::InverseTime(feed) => feed * made.length(),
        };
        if feed <= 0.0 {
            return;
        }
        let slowest = |old: Option<f64>| Some(old.map_or(feed, |old| old.min(feed)));
        self.slowest_feed = slowest(self.slowest_feed);
        if made.step[Z].is_some_and(|step| step < 0.0) && !moves_sideways(made) {
            self.slowest_plunge = slowest(self.slowest_plunge);
        }
    }

    /// In millimetres a minute. There is none if the program has only rapids.
    pub(super) fn plunge_feed(&self) -> Option<f64> {
        self.slowest_plunge.or(self.slowest_feed)
    }

    /// The greatest height of a frame.
    pub(super) fn top(&self, frame: usize) -> Option<f64> {
        self.tops.get(frame)?.z
    }

    /// Whether the program shows that the tool may cross the work at that height.
    pub(super) fn is_clear_at_top(&self, frame: usize) -> bool {
        let top = self.tops.get(frame).copied().unwrap_or_default();
        self.is_laser || top.is_for_travel || (top.is_reached_by_rapid && !top.is_cut)
    }
}
