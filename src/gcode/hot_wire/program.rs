//! The wire's route as the moves of its towers.

use std::io::{self, Write};

use super::{HotWire, Wire, along, route};
use crate::gcode::blocks::{BlockWriter, Word, word};
use crate::gcode::error::PostError;
use crate::gcode::machining::{Machining, RATES};
use crate::gcode::precision::Precision;
use crate::geometry::{Bounds, Path};
use crate::loft::Matching;

/// The seconds that the wire gets to heat by default.
const HEATING_SECONDS: f64 = 2.0;

/// A job that has passed every check but that of the travel.
pub(crate) struct WireProgram<'a> {
    machining: &'a Machining,
    machine: HotWire,
    precision: Precision,
    /// The first is the start.
    stops: Vec<Stop>,
}

struct Stop {
    /// The coordinates of the four axes, as printed.
    axes: [f64; 4],
    /// For the move that ends here.
    minutes: f64,
}

impl<'a> WireProgram<'a> {
    /// The `sections` are the two of the `matching`, in its order. An error's index counts them.
    pub(crate) fn new(
        matching: &Matching,
        sections: [&Path; 2],
        machine: HotWire,
        machining: &'a Machining,
    ) -> Result<Self, PostError> {
        let heights = [matching.heights()[0], matching.heights()[1]];
        let precision = Precision::new(machining, largest_coordinate(sections, heights, machine))?;
        let wires = route::plan(matching, sections, machine, &precision)?;

        let mut stops: Vec<Stop> = Vec::new();
        let mut last = wires[0];
        for wire in wires {
            let [first, second] = machine.towers.map(|z| along(wire, heights, z));
            let axes = [first.x, first.y, second.x, second.y].map(|value| precision.round(value));
            // A move that rounds to nothing is left out.
            if stops.last().is_none_or(|stop| stop.axes != axes) {
                let minutes = longer_travel(last, wire) / machine.feed;
                stops.push(Stop { axes, minutes });
                last = wire;
            }
        }
        Ok(Self {
            machining,
            machine,
            precision,
            stops,
        })
    }

    /// The least and the greatest coordinate of each of the four axes.
    pub(crate) fn extents(&self) -> [[f64; 2]; 4] {
        [0, 1, 2, 3].map(|axis| {
            let values = self.stops.iter().map(|stop| stop.axes[axis]);
            [
                values.clone().fold(f64::MAX, f64::min),
                values.fold(f64::MIN, f64::max),
            ]
        })
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let machining = self.machining;
        let mut blocks = BlockWriter::begin(out, machining, &machining.custom, &self.precision)?;
        let letters = String::from_iter(self.machine.axes);
        let [first, second] = self.machine.towers.map(|z| self.precision.round(z));
        blocks.comment(&format!("hot wire {letters} towers {first} {second}"))?;
        blocks.comment("Start with the wire behind the foam, or above it.")?;

        // From either of those places, going along first keeps the cold wire out of the foam.
        let [x, y, u, v] = self.words(&self.stops[0]);
        blocks.rapid(&[x, u])?;
        blocks.rapid(&[y, v])?;
        let power = machining
            .spindle
            .map(|power| word('S', self.precision.round(power)));
        blocks.block("M3", power.as_slice())?;
        blocks.dwell(machining.dwell.unwrap_or(HEATING_SECONDS))?;

        blocks.block("G93", &[])?;
        for stop in &self.stops[1..] {
            let [x, y, u, v] = self.words(stop);
            let feed = blocks.feed_word(stop.minutes.recip().min(*RATES.end()));
            blocks.block("G1", &[x, y, u, v, feed])?;
        }
        blocks.block("G94", &[])?;
        blocks.end()
    }

    fn words(&self, stop: &Stop) -> [Word; 4] {
        [0, 1, 2, 3].map(|axis| word(self.machine.axes[axis], stop.axes[axis]))
    }
}

fn longer_travel(from: Wire, to: Wire) -> f64 {
    from[0].distance(to[0]).max(from[1].distance(to[1]))
}

/// About the largest word of the program: the sections' own, and what the wire's slant may add.
fn largest_coordinate(sections: [&Path; 2], heights: [f64; 2], machine: HotWire) -> f64 {
    let [one, other] = sections.map(|path| path.bounds());
    let in_plan = Bounds::in_plan([one.min, one.max, other.min, other.max].map(|at| at.truncate()));
    let slant = one.min.truncate().distance(other.min.truncate())
        + one.max.truncate().distance(other.max.truncate());
    let lever = (machine.towers[1] - machine.towers[0]).abs() / (heights[1] - heights[0]);
    in_plan.magnitude() + machine.kerf + machine.lead + slant * lever
}
