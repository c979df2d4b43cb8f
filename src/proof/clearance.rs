//! Holding each stroke clear of the part, and noting what of the part it cuts.

use super::findings::{Kind, Notes};
use super::floors;
use super::part::{Approach, Part, Wall};
use super::reliefs::Reliefs;
use super::settings::Settings;
use super::stock::Stock;
use super::stroke::Stroke;
use super::tools::Tool;
use super::track::Track;
use super::uncut::{Left, Miss, Uncut};
use crate::diagnostic::{Message, Remedy};
use crate::geometry::DVec3;

pub(super) struct Clearance<'a> {
    settings: &'a Settings,
    part: &'a Part,
    /// Only if they are allowed.
    reliefs: Option<Reliefs>,
    uncut: Uncut,
    /// Where the last stroke ended, if it was clear of the part.
    clear_end: Option<DVec3>,
    /// That of the tools that have been held to the part.
    least_radius: Option<f64>,
}

impl<'a> Clearance<'a> {
    pub(super) fn new(settings: &'a Settings, part: &'a Part) -> Self {
        Self {
            settings,
            part,
            reliefs: settings.allows_reliefs.then(|| Reliefs::new(part)),
            uncut: Uncut::new(part),
            clear_end: None,
            least_radius: None,
        }
    }

    pub(super) fn take(&mut self, stroke: &Stroke, tool: &mut Tool, notes: &mut Notes) {
        let settings = self.settings;
        let clear_end = self.clear_end.take();
        let is_skipped = |number| settings.skipped_tools.contains(&number);
        if self.uncut.drill(self.part, stroke) || tool.number.is_some_and(is_skipped) {
            return;
        }
        let Some(radius) = tool.radius else {
            notes.add(Kind::NoRadius, 0.0, || no_radius(tool.number));
            return;
        };
        self.least_radius = Some(self.least_radius.map_or(radius, |least| least.min(radius)));
        self.uncut.cut(self.part, stroke, radius);

        if let Some(approach) = self.gouge(stroke, radius, &mut tool.nearest) {
            let depth = radius - approach.distance;
            notes.add(Kind::Gouge, depth, || gouged(&approach, depth, settings));
        } else if let Some(point) = self.burial(stroke, clear_end) {
            tool.nearest = Some(0.0);
            notes.add(Kind::Gouge, radius, || buried(point, settings));
        } else {
            self.clear_end = Some(stroke.ends()[1]);
        }
    }

    /// The wall that a stroke cuts deepest into, if any. It keeps `nearest` up to date.
    fn gouge(&self, stroke: &Stroke, radius: f64, nearest: &mut Option<f64>) -> Option<Approach> {
        let allowed = radius - self.settings.tolerance;
        let so_far = nearest.unwrap_or(f64::INFINITY);
        let counts = |track: &Track, wall: &Wall| match &self.reliefs {
            Some(reliefs) => !reliefs.excuse(track, radius, wall),
            None => true,
        };
        let approach = self.part.approach(stroke, so_far.max(allowed), counts)?;
        *nearest = Some(approach.distance.min(so_far));
        (approach.distance < allowed).then_some(approach)
    }

    /// An end of a stroke that is within the material, although the stroke gouges no wall.
    fn burial(&self, stroke: &Stroke, clear_end: Option<DVec3>) -> Option<DVec3> {
        let [start, end] = stroke.ends();
        if self.reliefs.is_some() {
            // A relief is a way through a wall, and a T-bone ends on one.
            let is_buried = |&point: &DVec3| {
                self.part.holds(point) && !self.part.is_near_wall(point, self.settings.tolerance)
            };
            return [start, end].into_iter().find(is_buried);
        }
        let may_enter = clear_end != Some(start) || end.z < start.z;
        Some(stroke.lowest()).filter(|&lowest| may_enter && self.part.holds(lowest))
    }

    /// What of the part is not cut so far.
    pub(super) fn left(&self) -> Left {
        self.uncut.left(self.part)
    }

    /// The warning for a pocket that is left with stock on its floor.
    pub(super) fn doubt_of_floors(&self, stocks: &mut [&mut Stock]) -> Option<Message> {
        let place = floors::uncleared(self.part, self.least_radius?, stocks)?;
        let place = self.settings.place(place.truncate());
        let text = format!(
            "a pocket is not cleared to its floor at {place}; clear it, unless another program does"
        );
        Some(text.into())
    }

    pub(super) fn misses(&self) -> Vec<Miss> {
        (self.uncut).misses(self.part, self.least_radius, self.settings)
    }
}

pub(super) fn no_radius(tool: Option<u32>) -> Message {
    let cause = match tool {
        Some(number) => format!("the radius of tool {number} is not known"),
        None => "the tool has no number, and its radius is not known".to_owned(),
    };
    Message::new(cause, Remedy::GiveToolRadius)
}

fn gouged(approach: &Approach, depth: f64, settings: &Settings) -> Message {
    let depth = settings.length(depth);
    let place = settings.place(approach.point_on_wall());
    let cause = format!("the tool cuts {depth} into the part at {place}");
    Message::new(cause, Remedy::CheckPathOrAllowRelief)
}

fn buried(point: DVec3, settings: &Settings) -> Message {
    let place = settings.place(point.truncate());
    let cause = format!("the tool is within the part at {place}");
    Message::new(cause, Remedy::CheckSideOfPart)
}
