//! A solid as a stack of sections, each a closed path at one z.

use super::columns::Columns;
use super::record::Record;
use crate::diagnostic::{LineError, LineWarning, Message, Remedy, brief, quoted};
use crate::geometry::{Bounds, DVec2, Shape, Tolerance, Topology, measure};
use crate::interp;
use crate::loft::{Corners, Matching, Profile};

/// Sections whose z differs by less than this share of their size are at one height.
const SAME_HEIGHT: f64 = 1e-6;

/// A record that keeps one z.
#[derive(Clone, Copy)]
pub(crate) struct Level<'a> {
    pub(crate) record: &'a Record,
    pub(crate) z: f64,
}

impl<'a> Level<'a> {
    /// Fails unless the path has that `topology` or is a single point, and is level to within
    /// `tolerance`.
    fn new(
        record: &'a Record,
        topology: Topology,
        tolerance: Option<Tolerance>,
    ) -> Result<Self, LineError> {
        let path = &record.path;
        let name = quoted(&record.name);
        let bounds = if path.has_extent() {
            path.bounds()
        } else {
            Bounds::at(path.nodes[0].point)
        };
        let low = bounds.min.z;
        let high = bounds.max.z;

        if high - low > resolve(record, tolerance, bounds)? {
            let cause = format!(
                "path {name} runs from z = {} to {}, so it is no section",
                brief(low),
                brief(high)
            );
            return Err(record.error(0, Message::new(cause, Remedy::SplitIntoSections)));
        }
        if path.has_extent() && Topology::closed_if(path.is_closed()) != topology {
            let message = match topology {
                Topology::Closed => {
                    let cause = format!("path {name} is open, so it is no section");
                    Message::new(cause, Remedy::CloseSection)
                }
                Topology::Open => format!(
                    "path {name} is closed, and the sections are to be open; remove its last row"
                )
                .into(),
            };
            return Err(record.error(0, message));
        }
        Ok(Self {
            record,
            z: 0.5 * (low + high),
        })
    }

    /// The section as it is matched, with the corners that its rows mark.
    pub(crate) fn profile(self, columns: &Columns) -> Result<Profile<'a>, LineError> {
        let Self { record, z } = self;
        let mut marks = Vec::new();
        if columns.has_hints() {
            for node in 0..record.row_count() {
                let hint = record.corner_hint(columns, node);
                if hint.map_err(|error| record.locate_error(error))?.corner == Some(true) {
                    marks.push(node);
                }
            }
        }
        let path = &record.path;
        Ok(Profile { path, z, marks })
    }

    fn is_point(self) -> bool {
        !self.record.path.has_extent()
    }

    /// Fails if the section is no tip, and yet is nowhere wider than `tolerance` allows for.
    fn check_encloses(self, tolerance: f64) -> Result<(), LineError> {
        let path = &self.record.path;
        let is_flat = path.span_count() < 3 && measure::signed_area(path.spans()) == 0.0;
        let has_curve = path.nodes.iter().any(|node| node.shape != Shape::Line);
        let is_tiny = has_curve && path.bounds().diagonal() < 2.0 * tolerance;
        if !self.is_point() && (is_flat || is_tiny) {
            return Err(self.encloses_nothing());
        }
        Ok(())
    }

    fn encloses_nothing(self) -> LineError {
        let cause = "encloses nothing, to within the tolerance";
        self.error(Message::new(cause, Remedy::RemoveSectionOrLowerTolerance))
    }

    fn error(self, message: impl Into<Message>) -> LineError {
        self.record.error(0, about_section(self.z, message.into()))
    }
}

fn resolve(
    record: &Record,
    tolerance: Option<Tolerance>,
    bounds: Bounds,
) -> Result<f64, LineError> {
    Tolerance::resolve(tolerance, bounds).map_err(|error| record.locate_error(error))
}

fn about_section(z: f64, message: Message) -> Message {
    Message {
        text: format!("the section at z = {} {}", brief(z), message.text),
        ..message
    }
}

/// The records in rising z. They must be two or more sections, each level to within `tolerance`.
/// The first and the last may be single points.
pub(crate) fn levels(
    records: &[Record],
    tolerance: Option<Tolerance>,
) -> Result<Vec<Level<'_>>, LineError> {
    levels_of(records, Topology::Closed, tolerance)
}

/// [`levels`], for sections that are all closed or all open.
pub(crate) fn levels_of(
    records: &[Record],
    topology: Topology,
    tolerance: Option<Tolerance>,
) -> Result<Vec<Level<'_>>, LineError> {
    let mut levels = Vec::new();
    for record in records {
        levels.push(Level::new(record, topology, tolerance)?);
    }
    levels.sort_by(|a, b| a.z.total_cmp(&b.z));

    if let [only] = levels[..] {
        let cause = "is the only one, and a solid needs two";
        return Err(only.error(Message::new(cause, Remedy::AddSection)));
    }
    let has_ring = levels.iter().any(|level| !level.is_point());
    for (index, pair) in levels.windows(2).enumerate() {
        let below = pair[0];
        let above = pair[1];
        if above.z - below.z <= SAME_HEIGHT * below.record.path.bounds().diagonal() {
            let cause = format!(
                "is level with path {}, and each z can have only one",
                quoted(&below.record.name)
            );
            return Err(above.error(Message::new(cause, Remedy::KeepOneSectionPerLevel)));
        }
        let may_be_tip = index == 0 && has_ring;
        if below.is_point() && !may_be_tip {
            let text = "is only one point, which may be a solid's tip but no more; give it a ring";
            return Err(below.error(text));
        }
    }
    Ok(levels)
}

/// A section as a polygon.
pub(crate) struct Section<'a> {
    pub(crate) record: &'a Record,
    pub(crate) z: f64,
    /// Counter-clockwise, with no repeat. A tip has only one.
    pub(crate) points: Vec<DVec2>,
    /// For [`band::facets`](crate::loft::band::facets). Only a [`matched_stack`] has them.
    pub(crate) sides: Vec<f64>,
}

impl<'a> Section<'a> {
    fn new(level: Level<'a>, tolerance: Option<Tolerance>) -> Result<Self, LineError> {
        let Level { record, z } = level;
        let path = &record.path;
        if level.is_point() {
            let points = vec![path.nodes[0].point.truncate()];
            return Ok(Self {
                record,
                z,
                points,
                sides: Vec::new(),
            });
        }
        let tolerance = resolve(record, tolerance, path.bounds())?;
        let chords = interp::chords(path, tolerance, |_| true).path;

        let mut points: Vec<DVec2> = chords
            .nodes
            .iter()
            .map(|node| node.point.truncate())
            .collect();
        if measure::signed_area(path.spans()) < 0.0 {
            points.reverse();
        }
        points.dedup();
        points.pop();
        if points.len() < 3 {
            return Err(level.encloses_nothing());
        }
        Ok(Self {
            record,
            z,
            points,
            sides: Vec::new(),
        })
    }

    pub(crate) fn is_tip(&self) -> bool {
        self.points.len() == 1
    }

    /// An error about this section. The message goes on from "the section at z = 5".
    pub(crate) fn error(&self, message: impl Into<Message>) -> LineError {
        self.record.error(0, about_section(self.z, message.into()))
    }

    /// A warning, worded in the same way.
    pub(crate) fn warning(&self, message: impl Into<Message>) -> LineWarning {
        self.record
            .warning(0, about_section(self.z, message.into()))
    }
}

/// Two or more sections in rising z, with their curves as chords within `tolerance`.
pub(crate) fn stack(
    records: &[Record],
    tolerance: Option<Tolerance>,
) -> Result<Vec<Section<'_>>, LineError> {
    levels(records, tolerance)?
        .into_iter()
        .map(|level| Section::new(level, tolerance))
        .collect()
}

/// Sections that can be joined into a mesh.
pub(crate) struct MatchedStack<'a> {
    pub(crate) sections: Vec<Section<'a>>,
    /// Of the matches that are guesses.
    pub(crate) warnings: Vec<LineWarning>,
}

/// A [`stack`] whose sections are matched as `loft` matches them.
pub(crate) fn matched_stack<'a>(
    records: &'a [Record],
    columns: &Columns,
    tolerance: Option<Tolerance>,
) -> Result<MatchedStack<'a>, LineError> {
    let levels = levels(records, tolerance)?;
    let mut profiles = Vec::new();
    let mut tolerances = Vec::new();
    for level in &levels {
        profiles.push(level.profile(columns)?);
        let tolerance = resolve(level.record, tolerance, level.record.path.bounds())?;
        level.check_encloses(tolerance)?;
        tolerances.push(tolerance);
    }

    let matching = Matching::new(&profiles, Corners::Join);
    let (polygons, guesses) = matching.polygons(&tolerances);
    let warnings = guesses
        .into_iter()
        .map(|guess| levels[guess.node].record.warning(0, guess.message));
    let sections = levels.iter().zip(polygons).map(|(level, polygon)| Section {
        record: level.record,
        z: level.z,
        points: polygon.points,
        sides: polygon.sides,
    });
    Ok(MatchedStack {
        sections: sections.collect(),
        warnings: warnings.collect(),
    })
}
