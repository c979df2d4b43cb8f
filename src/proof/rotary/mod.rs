//! Proving a carving, in which a ball-nosed tool points at the axis that the work turns about.
//!
//! X is the solid's z, A its polar angle, and Z the distance of the tool's tip from the axis. Each
//! move is a spiral on the work. [`gouge`] finds how near it comes to the surface, and [`left`]
//! what all of them leave on it. It shares no method with `carve`, which drops the ball on
//! triangles, where this measures distances to them.
//!
//! The cost is linear in the length of the cuts. A tool's moves are kept until it has done, at
//! about 150 bytes each. What has been cut is not known to a rapid, so none may go sideways in the
//! stock.

mod gouge;
mod left;
mod pose;
mod solid;

pub(crate) use left::Remainder;
pub(crate) use solid::Solid;

use super::clearance::no_radius;
use super::cutting::SPINDLE_OFF;
use super::findings::{Findings, Kind};
use super::settings::Settings;
use super::stock::Z_SLACK;
use super::tools::Tool;
use crate::diagnostic::{Message, Remedy};
use crate::gcode::read::{A, AXIS_COUNT, Move, Rate, Route, State, X, Y, Z};
use crate::geometry::{DVec3, MeshIndex};
use crate::parallel;
use gouge::{Approach, Tracer};
use left::Skin;
use pose::{Pose, Sweep};

/// The moves that one thread measures at a time.
const SWEEPS_AT_A_TIME: usize = 512;
/// The most places at which one line is measured, which bounds its work.
const MOST_STEPS: f64 = 1e7;
/// A program has missed the part if more than this share of it is a radius or more from the ball.
/// The stub under a limb's tip is less.
const MOST_MISSED: f64 = 0.05;

#[derive(Clone, Copy)]
struct Ball {
    radius: f64,
    tolerance: f64,
}

impl Ball {
    /// How near its centre may come to the surface.
    fn least_distance(self) -> f64 {
        self.radius - self.tolerance
    }

    /// How much a measured distance may be off.
    fn resolution(self) -> f64 {
        f64::min(self.tolerance / 10.0, self.radius / 1000.0)
    }

    /// Between two places this far apart, nothing is nearer by more than the resolution.
    fn shortest_step(self) -> f64 {
        (8.0 * self.radius * self.resolution()).sqrt()
    }
}

pub(super) struct Carving<'a> {
    settings: &'a Settings,
    solid: &'a Solid,
    surface: MeshIndex<'a>,
    /// The stock's radius, which is at least the solid's.
    top: f64,
    /// The moves of the tool in the spindle, which are still to be measured.
    sweeps: Vec<Sweep>,
    skin: Skin,
    /// Whether any move has gouged, which makes what is left of no interest.
    has_gouged: bool,
}

impl<'a> Carving<'a> {
    pub(super) fn new(settings: &'a Settings, solid: &'a Solid) -> Self {
        let least_radius = settings.radii.values().copied().reduce(f64::min);
        Self {
            settings,
            solid,
            surface: MeshIndex::new(&solid.mesh),
            top: settings.top.max(solid.greatest_radius),
            sweeps: Vec::new(),
            skin: Skin::new(&solid.mesh, least_radius.unwrap_or(0.0)),
            has_gouged: false,
        }
    }

    pub(super) fn take(
        &mut self,
        made: &Move,
        state: &State,
        line: u64,
        tool: &Tool,
        findings: &mut Findings,
    ) {
        let is_skipped = |number| self.settings.skipped_tools.contains(&number);
        if !self.may_cut(made) || tool.number.is_some_and(is_skipped) {
            return;
        }
        if let Some((kind, text)) = conduct(made, state) {
            findings.add(kind, line, 0.0, || text.into());
        }
        let Some(ball) = self.ball(tool) else {
            findings.add(Kind::NoRadius, line, 0.0, || no_radius(tool.number));
            return;
        };
        if let Err(text) = self.add_sweeps(made, line, ball) {
            findings.add(Kind::NotFollowed, line, 0.0, || text.into());
        }
    }

    fn ball(&self, tool: &Tool) -> Option<Ball> {
        Some(Ball {
            radius: tool.radius?,
            tolerance: self.settings.tolerance,
        })
    }

    /// Whether a move may take the tip into the stock. Before its first Z, the tool is at home.
    fn may_cut(&self, made: &Move) -> bool {
        let is_retract = is_radial(made) && made.step[Z].is_some_and(|step| step >= 0.0);
        match (made.to[Z], made.extent(Z)) {
            _ if is_retract => false,
            (Some(_), Some([lowest, _])) if made.rate == Rate::Rapid => lowest < self.top - Z_SLACK,
            // A feed above the stock's least radius may still be what finishes the widest place.
            (Some(_), _) => true,
            _ => made.rate != Rate::Rapid,
        }
    }

    fn add_sweeps(&mut self, made: &Move, line: u64, ball: Ball) -> Result<(), &'static str> {
        const UNPLACED: &str = "the program does not say where the tool is, so this move cannot be \
                                checked; go to an X, Z and A with G90 G0 first";
        if (A + 1..AXIS_COUNT).any(|axis| made.moves(axis)) {
            return Err(
                "a carving is proved on X, Y, Z and A, and this moves another axis; put \
                        the work on A",
            );
        }
        let mut made = *made;
        if made.from[Z].is_none() && is_radial(&made) {
            made.from[Z] = made.to[Z].map(|end| end.max(self.top));
        }
        if made.to[Y].is_none() && !made.moves(Y) {
            made.from[Y] = Some(0.0);
            made.to[Y] = Some(0.0);
        }

        let count = match &made.route {
            Route::Straight => 1,
            Route::Arc(arc) => arc.chord_count(ball.resolution()).max(1.0) as usize,
        };
        let mut steps = 0.0;
        for chord in 0..count {
            let ends = [chord, chord + 1].map(|end| self.pose(&made, end, count, ball));
            let [Some(from), Some(to)] = ends else {
                return Err(UNPLACED);
            };
            let sweep = Sweep { line, from, to };
            steps += 1.0 + sweep.length_bound() / ball.shortest_step();
            if steps > MOST_STEPS {
                return Err("this move is too long to measure; check its numbers");
            }
            self.sweeps.push(sweep);
        }
        Ok(())
    }

    /// Where the ball is after `chord` of a move's `count` chords.
    fn pose(&self, made: &Move, chord: usize, count: usize, ball: Ball) -> Option<Pose> {
        let position = made.at(chord as f64 / count as f64);
        Some(Pose {
            axial: position[X]?,
            aside: position[Y]?,
            above: position[Z]? + ball.radius,
            angle: self.solid.sense_of_a * position[A]?.to_radians(),
        })
    }

    /// Measures the moves of a tool that has done.
    pub(super) fn settle(&mut self, tool: &mut Tool, findings: &mut Findings) {
        let sweeps = std::mem::take(&mut self.sweeps);
        let Some(ball) = self.ball(tool).filter(|_| !sweeps.is_empty()) else {
            return;
        };
        let poses = sweeps.iter().flat_map(|sweep| [sweep.from, sweep.to]);
        let aside = poses.map(|pose| pose.aside.abs()).fold(0.0, f64::max);
        let overhangs = gouge::overhangs(self.solid, ball.radius + aside);
        let tracer = Tracer {
            overhangs: &MeshIndex::new(&overhangs),
            surface: &self.surface,
            greatest_radius: self.solid.greatest_radius,
            ball,
        };
        let batches = sweeps.chunks(SWEEPS_AT_A_TIME);
        let approaches = parallel::map(batches, |batch| tracer.approaches(batch));

        for (sweep, approach) in sweeps.iter().zip(approaches.iter().flatten()) {
            let nearest = tool.nearest.unwrap_or(f64::INFINITY);
            tool.nearest = Some(nearest.min(approach.distance));
            if approach.distance < ball.least_distance() {
                self.has_gouged = true;
                let depth = ball.radius - approach.distance;
                findings.add(Kind::Gouge, sweep.line, depth, || {
                    self.gouge(approach, depth)
                });
            }
        }
        self.skin.cut(&sweeps, ball);
        tool.remainder = self.skin.remainder(self.solid);
    }

    fn gouge(&self, approach: &Approach, depth: f64) -> Message {
        let what = if approach.is_shank { "shank" } else { "ball" };
        let cause = format!(
            "the {what} cuts {} or more into the part, near {}",
            self.settings.length(depth),
            self.place(self.surface.nearest(approach.place).point)
        );
        Message::new(cause, Remedy::CheckSenseOfRotary)
    }

    /// A point of the surface, by the words that bring it under the tool.
    fn place(&self, point: DVec3) -> String {
        let x = self.settings.coordinate(point.z);
        format!("X{x} A{}", self.solid.a_word(point).round() + 0.0)
    }

    /// The fault of a program that leaves too much on the part.
    pub(super) fn miss(&self) -> Option<Message> {
        let Some(remainder) = self.skin.remainder(self.solid) else {
            return Some(
                "no tool comes near the part; check that it is this part's program".into(),
            );
        };
        let left = format!(
            "{} is left on the part near {}",
            self.settings.length(remainder.thickest),
            self.place(remainder.place)
        );
        let cause = match self.settings.longest_uncut {
            _ if self.has_gouged => return None,
            Some(allowed) if remainder.thickest > allowed => left,
            None if remainder.missed_share > MOST_MISSED => {
                let percent = (100.0 * remainder.missed_share).round();
                format!("the ball misses {percent} % of the surface, and {left}")
            }
            _ => return None,
        };
        Some(Message::new(cause, Remedy::FinishOrAllowThickness))
    }
}

/// Whether only Z moves.
fn is_radial(made: &Move) -> bool {
    (0..AXIS_COUNT).all(|axis| axis == Z || !made.moves(axis))
}

/// What is wrong with a move in the stock, wherever the part is.
fn conduct(made: &Move, state: &State) -> Option<(Kind, &'static str)> {
    match made.rate {
        Rate::Rapid if is_radial(made) => Some((
            Kind::Unplaced,
            "this rapid goes down into a carving's stock, which may not have been cut there; check \
             it by eye",
        )),
        Rate::Rapid => Some((
            Kind::RapidInStock,
            "this rapid goes sideways within the stock's radius; rise above the stock first",
        )),
        _ if !state.spindle.is_on() => Some((Kind::SpindleOff, SPINDLE_OFF)),
        _ => None,
    }
}
