//! The way that a program takes the tool's tip, as paths.
//!
//! Arcs, helices and moves of the rotary axis all become cubics, so any plane and any view will do.

use crate::geometry::{Bounds, Curve, DVec3, Node, Path, Shape, angle};

/// The most degrees that one cubic turns. It is then within 3 millionths of the radius.
const DEGREES_PER_CUBIC: f64 = 15.0;
/// About 2 GB of memory.
const MOST_SPANS: f64 = 2e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Rapid,
    Cut,
}

/// The way that the tool goes round the work, about the work's z axis, as A rises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sense {
    CounterClockwise,
    Clockwise,
}

/// What is drawn of one move, besides its shape.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) motion: Motion,
    pub(crate) tool: Option<u32>,
    /// The degrees that an arc turns, or 0 for a line.
    pub(crate) sweep: f64,
    /// A at the start and at the end.
    pub(crate) angles: [f64; 2],
}

/// Moves of one kind and one tool, each from the end of the last.
pub(super) struct Run {
    pub(super) motion: Motion,
    pub(super) tool: Option<u32>,
    pub(super) path: Path,
    /// A at each node, until the path is put on the work.
    angles: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Toolpath {
    pub(super) runs: Vec<Run>,
    /// At least as many as there will be on the work.
    span_count: f64,
}

/// The moves are too many to hold, or turn too many times.
pub(crate) struct TooLong;

impl Toolpath {
    /// Adds a move, on which the tip is at `point(t)` for t from 0 to 1.
    pub(crate) fn add(&mut self, step: Step, point: impl Fn(f64) -> DVec3) -> Result<(), TooLong> {
        let [start_angle, end_angle] = step.angles;
        let turn = step.sweep.abs() + (end_angle - start_angle).abs();
        self.span_count += 1.0 + turn / DEGREES_PER_CUBIC;
        if self.span_count > MOST_SPANS {
            return Err(TooLong);
        }

        let run = self.run_for(step, point(0.0));
        let count = extend(&mut run.path, step.sweep, point);
        for piece in 1..count {
            let share = piece as f64 / count as f64;
            run.angles
                .push(start_angle + share * (end_angle - start_angle));
        }
        run.angles.push(end_angle);
        Ok(())
    }

    /// The last run, if a move from `start` goes on with it, or else a new one.
    fn run_for(&mut self, step: Step, start: DVec3) -> &mut Run {
        let goes_on = self.runs.last().is_some_and(|run| {
            run.motion == step.motion
                && run.tool == step.tool
                && run.path.nodes.last().map(|node| node.point) == Some(start)
                && run.angles.last() == Some(&step.angles[0])
        });
        if !goes_on {
            self.runs.push(Run {
                motion: step.motion,
                tool: step.tool,
                path: path_from(start),
                angles: vec![step.angles[0]],
            });
        }
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(super) fn runs_of(&self, motion: Motion) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(move |run| run.motion == motion)
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.runs.iter().map(|run| run.path.bounds()))
    }

    pub(crate) fn uses_tool(&self, number: u32) -> bool {
        self.runs_of(Motion::Cut)
            .any(|run| run.tool == Some(number))
    }

    /// The lowest z of any cut, or infinity.
    pub(crate) fn lowest_cut(&self) -> f64 {
        let nodes = self.runs_of(Motion::Cut).flat_map(|run| &run.path.nodes);
        nodes.map(|node| node.point.z).fold(f64::INFINITY, f64::min)
    }

    /// Whether it cuts at more than one A.
    pub(crate) fn is_rotary(&self) -> bool {
        let mut angles = self.runs_of(Motion::Cut).flat_map(|run| &run.angles);
        let first = angles.next();
        angles.any(|angle| Some(angle) != first)
    }

    /// Moves the paths from the machine's coordinates to those of the work, which turns about X.
    pub(crate) fn put_on_work(&mut self, sense: Sense) {
        for run in &mut self.runs {
            let mut angles = std::mem::take(&mut run.angles);
            if sense == Sense::Clockwise {
                angles.iter_mut().for_each(|angle| *angle = -*angle);
            }
            let mut path = path_from(on_work(run.path.nodes[0].point, angles[0]));
            for (span, ends) in run.path.spans().zip(angles.windows(2)) {
                let turn = ends[1] - ends[0];
                let is_curved = span.shape() != Shape::Line;
                let bend = if is_curved { DEGREES_PER_CUBIC } else { 0.0 };
                extend(&mut path, turn.abs().max(bend), |t| {
                    on_work(span.point(t), ends[0] + t * turn)
                });
            }
            run.path = path;
        }
    }
}

/// The machine's X is the work's z, and its Z points `degrees` round from the work's x.
fn on_work(point: DVec3, degrees: f64) -> DVec3 {
    let outward = angle::direction(degrees);
    (point.z * outward - point.y * outward.perp()).extend(point.x)
}

fn path_from(start: DVec3) -> Path {
    Path {
        nodes: vec![Node::plain(start)],
    }
}

/// Adds a curve that turns through some degrees, or a line if none. Returns the spans it took.
fn extend(path: &mut Path, degrees: f64, point: impl Fn(f64) -> DVec3) -> usize {
    let count = (degrees.abs() / DEGREES_PER_CUBIC).ceil() as usize;
    if count == 0 {
        path.nodes.push(Node::plain(point(1.0)));
        return 1;
    }
    for piece in 0..count {
        let thirds = [0, 1, 2, 3].map(|third| (3 * piece + third) as f64 / (3 * count) as f64);
        let points = thirds.map(&point);
        let last = path.nodes.len() - 1;
        path.nodes[last].shape = cubic_through(points);
        path.nodes.push(Node::plain(points[3]));
    }
    count
}

/// The cubic that is at these points at t = 0, 1/3, 2/3 and 1.
fn cubic_through([a, b, c, d]: [DVec3; 4]) -> Shape {
    Shape::Cubic {
        leave: 3.0 * (b - a) - 1.5 * (c - a) + (d - a) / 3.0,
        arrive: 3.0 * (c - d) - 1.5 * (b - d) + (a - d) / 3.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(angles: [f64; 2]) -> Step {
        Step {
            motion: Motion::Cut,
            tool: None,
            sweep: 0.0,
            angles,
        }
    }

    #[test]
    fn a_line_with_a_turn_is_a_helix_on_the_work() {
        let mut toolpath = Toolpath::default();
        let line = |t: f64| DVec3::new(8.0 * t, 0.0, 10.0);
        assert!(toolpath.add(cut([0.0, 720.0]), line).is_ok());
        assert!(toolpath.is_rotary());

        toolpath.put_on_work(Sense::CounterClockwise);
        for span in toolpath.runs[0].path.spans() {
            let point = span.point(0.15);
            let expected = 10.0 * angle::direction(90.0 * point.z);
            assert!(point.truncate().distance(expected) < 3e-5);
        }
    }

    #[test]
    fn the_work_is_no_mirror_image_of_the_machine() {
        let [x, y, z] = DVec3::AXES.map(|axis| on_work(axis, 30.0));
        assert!(x.cross(y).distance(z) < 1e-12);
    }

    #[test]
    fn endless_turning_is_refused() {
        let outcome = Toolpath::default().add(cut([0.0, 1e12]), |_| DVec3::Z);
        assert!(outcome.is_err());
    }
}
