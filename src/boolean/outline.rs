//! The paths as lines and arcs in plan, sorted into layers by their z.

use std::borrow::Cow;

use super::ARC_SHARE;
use super::outcome::{PathMessage, Place};
use crate::diagnostic::{Message, NodeError, Remedy};
use crate::geometry::nesting::{self, ZRange};
use crate::geometry::{Arc, Bounds, Path, Shape, Tolerance};
use crate::interp::{self, Lines};
use crate::parallel;

/// A small path's cubics are also kept to this share of the tolerance that it would have alone.
const OWN_ARC_SHARE: f64 = 0.5;

/// A path to combine.
pub(crate) struct Source<'a> {
    pub(crate) path: &'a Path,
    /// Whether each node must stay when cubics become arcs.
    pub(crate) keep: Vec<bool>,
}

/// Which of the two regions a path bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    Subject,
    Clip,
}

/// A closed path of lines and arcs.
pub(super) struct Outline<'a> {
    pub(super) number: usize,
    pub(super) operand: Operand,
    pub(super) arcs: Cow<'a, Path>,
    /// The station on the source of each node, unless the source has the same nodes.
    stations: Option<Vec<f64>>,
}

impl<'a> Outline<'a> {
    fn new(number: usize, operand: Operand, source: &Source<'a>, arc_tolerance: f64) -> Self {
        let mut outline = Self {
            number,
            operand,
            arcs: Cow::Borrowed(source.path),
            stations: None,
        };
        let mut shapes = source.path.nodes.iter().map(|node| node.shape);
        if shapes.any(|shape| matches!(shape, Shape::Cubic { .. })) {
            let keep = |node: usize| source.keep[node];
            let reduced = interp::arcs(source.path, arc_tolerance, Lines::Keep, keep);
            outline.arcs = Cow::Owned(reduced.path);
            outline.stations = Some(reduced.stations);
        }
        outline
    }

    /// One of its spans, at z = 0.
    pub(super) fn arc(&self, span: usize) -> Arc {
        let start = self.arcs.nodes[span];
        let end = self.arcs.nodes[span + 1];
        let bulge = match start.shape {
            Shape::Arc(bulge) => bulge,
            _ => 0.0,
        };
        Arc::new(start.point.with_z(0.0), end.point.with_z(0.0), bulge)
    }

    /// The place on the source for a station on the arcs.
    pub(super) fn place(&self, station: f64) -> Place {
        let node = station as usize;
        let t = station - node as f64;
        let station = match &self.stations {
            None => station,
            Some(stations) if t == 0.0 => stations[node],
            Some(stations) => stations[node] + t * (stations[node + 1] - stations[node]),
        };
        Place {
            path: self.number,
            station,
        }
    }

    /// A message about the source's node that is nearest to a station on the arcs.
    pub(super) fn message(&self, station: f64, message: impl Into<Message>) -> PathMessage {
        PathMessage {
            path: self.number,
            node: self.place(station).station.round() as usize,
            message: message.into(),
        }
    }
}

/// The outlines that are combined with each other: the subject's at one z, and then the clip's.
///
/// Within a layer, an outline is known by its position.
pub(super) struct Layer<'a> {
    pub(super) outlines: Vec<&'a Outline<'a>>,
    pub(super) z: f64,
    pub(super) tolerance: f64,
}

/// All the outlines, in the order of their numbers.
pub(super) struct Outlines<'a> {
    all: Vec<Outline<'a>>,
    /// The heights of each outline of the subject.
    heights: Vec<ZRange>,
    /// The same for the clip. It is empty if all of those are at one z, and so act at every z.
    clip_heights: Vec<ZRange>,
    tolerance: f64,
}

impl<'a> Outlines<'a> {
    pub(super) fn new(
        subject: &[Source<'a>],
        clip: &[Source<'a>],
        given: Option<Tolerance>,
    ) -> Result<Self, PathMessage> {
        let sources: Vec<&Source> = subject.iter().chain(clip).collect();
        let bounds = parallel::map(&sources, |source| source.path.bounds());
        let mut own_tolerances = Vec::with_capacity(sources.len());
        for (number, source) in sources.iter().enumerate() {
            check_closed(source.path).map_err(|error| about(number, error))?;
            let own = Tolerance::resolve(given, bounds[number]);
            own_tolerances.push(own.map_err(|error| about(number, error))?);
        }

        // Paths that meet need one tolerance. It is that of the subject's largest.
        let tolerance = own_tolerances[..subject.len()]
            .iter()
            .fold(f64::MIN_POSITIVE, |largest, &own| largest.max(own));
        let mut heights = Vec::with_capacity(subject.len());
        for (number, &bounds) in bounds.iter().enumerate() {
            let checked = if number < subject.len() {
                level_range(number, bounds, tolerance).map(|range| heights.push(range))
            } else {
                Tolerance::resolve(Tolerance::new(tolerance), bounds).map(drop)
            };
            checked.map_err(|error| about(number, error))?;
        }

        let clip_numbers = subject.len()..sources.len();
        let mut clip_heights: Vec<ZRange> = clip_numbers
            .map(|number| z_range(number, bounds[number], tolerance))
            .collect();
        if nesting::bands(clip_heights.clone()).len() < 2 {
            clip_heights.clear();
        }

        let all = parallel::map(sources.iter().enumerate(), |(number, source)| {
            let operand = if number < subject.len() {
                Operand::Subject
            } else {
                Operand::Clip
            };
            let arc_tolerance = (ARC_SHARE * tolerance).min(OWN_ARC_SHARE * own_tolerances[number]);
            Outline::new(number, operand, source, arc_tolerance)
        });
        Ok(Self {
            all,
            heights,
            clip_heights,
            tolerance,
        })
    }

    pub(super) fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        let bands = nesting::bands(self.heights.clone());
        bands.into_iter().map(move |band| {
            let subject = band.iter().map(|&number| &self.all[number]);
            let z = self.all[band[0]].arcs.nodes[0].point.z;
            Layer {
                outlines: subject.chain(self.clip_at(self.heights[band[0]])).collect(),
                z,
                tolerance: self.tolerance,
            }
        })
    }

    fn clip_at(&self, height: ZRange) -> impl Iterator<Item = &Outline<'_>> {
        let clip = self.all[self.heights.len()..].iter().enumerate();
        let acts = move |at: usize| {
            self.clip_heights
                .get(at)
                .is_none_or(|own| own.overlaps(height))
        };
        clip.filter(move |&(at, _)| acts(at))
            .map(|(_, outline)| outline)
    }

    /// Warnings of the clip's paths that are at a z where the subject has none.
    pub(super) fn idle_clips(&self) -> impl Iterator<Item = PathMessage> {
        let is_idle = |own: &&ZRange| !self.heights.iter().any(|height| height.overlaps(**own));
        self.clip_heights.iter().filter(is_idle).map(|own| {
            let cause = "this file has paths at several z, so each acts only at its own, and the \
                         input has none at this one's";
            self.all[own.path].message(0.0, Message::new(cause, Remedy::FlattenPaths))
        })
    }
}

fn about(path: usize, NodeError { node, message }: NodeError) -> PathMessage {
    PathMessage {
        path,
        node,
        message,
    }
}

fn check_closed(path: &Path) -> Result<(), NodeError> {
    if path.is_closed() {
        return Ok(());
    }
    let cause = "this path is open, so it bounds no region";
    let message = Message::new(cause, Remedy::CloseOrDropOpenPaths);
    Err(NodeError::new(0, message))
}

/// The heights at which a path can share a layer. It must be level.
fn level_range(number: usize, bounds: Bounds, tolerance: f64) -> Result<ZRange, NodeError> {
    if bounds.max.z - bounds.min.z > tolerance {
        let cause = "this path does not keep one z, and regions are flat";
        return Err(NodeError::new(0, Message::new(cause, Remedy::FlattenPaths)));
    }
    Ok(z_range(number, bounds, tolerance))
}

fn z_range(number: usize, bounds: Bounds, tolerance: f64) -> ZRange {
    let Bounds { min, max } = bounds.grown(0.5 * tolerance);
    ZRange {
        path: number,
        low: min.z,
        high: max.z,
    }
}
