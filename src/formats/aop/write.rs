//! A stack of sections as an AOP file: even spokes, and a list of heights.
//!
//! A file closes an end with a slice of zeros, so only on the axis. A tip that is beside the axis
//! is cut back to the last section that misses the axis, and that counts as a loss of shape.

use std::fmt::Write;
use std::ops::Range;

use super::ragged::{self, width};
use super::slice::{self, Misfit};
use super::values::{RESOLUTION, push_value};
use super::{heading, spoke};
use crate::carve::{self, Ring};
use crate::diagnostic::{LineError, LineWarning, Message, Remedy, brief};
use crate::formats::{Direction, counted, polygon};
use crate::geometry::{DVec2, Path, SpanIndex, Tolerance, angle, deviation};
use crate::stream::anatomy::{Anatomy, Side};
use crate::stream::sections::{self, Section};
use crate::stream::{Columns, Number, Record};

/// The count that every known reader takes.
const USUAL_SPOKES: usize = 72;
pub(crate) const MOST_SPOKES: usize = 3600;
/// The loss of shape in millimetres that earns a warning.
const NOTICEABLE_LOSS: f64 = 0.25;
/// A point is on a spoke if it is within this fraction of the angle between two.
const ON_SPOKE: f64 = 1e-6;

/// The settings for writing a file.
pub(crate) struct Table<'a> {
    pub(crate) spokes: Option<usize>,
    pub(crate) direction: Direction,
    /// LEFT, RIGHT or NONE, in place of what the sections say.
    pub(crate) side: Option<&'a str>,
    /// The most shape that may be lost.
    pub(crate) tolerance: Option<Tolerance>,
}

impl Table<'_> {
    /// The text of the file. It may add warnings.
    pub(crate) fn write(
        &self,
        records: &[Record],
        columns: &Columns,
        warnings: &mut Vec<LineWarning>,
    ) -> Result<String, LineError> {
        let anatomy = Anatomy::read(records, columns)?;
        let side = self.side(anatomy.side, &records[0], warnings);
        let mut sections = sections::stack(records, None)?;
        let spokes = self
            .spokes
            .or_else(|| existing_spoke_count(&sections))
            .unwrap_or(USUAL_SPOKES);
        warnings.extend(self.drop_ragged(&mut sections, spokes)?);

        // The rings have radii. The section beyond each end of them, if there is one, has zeros.
        let rings = self.rings(&sections, spokes)?;
        let slices = rings.start.saturating_sub(1)..sections.len().min(rings.end + 1);
        let last = sections.len() - 1;
        for [tip, closing, ring] in [
            [0, slices.start, rings.start],
            [last, slices.end - 1, rings.end - 1],
        ] {
            if tip != ring {
                warnings.extend(self.check_tip([tip, closing, ring].map(|at| &sections[at]))?);
            }
        }

        let mut text = heading::write(side, &anatomy.marks, self.direction);
        let spoke_step = Number(360.0 / spokes as f64);
        _ = writeln!(text, "{spokes}\n{spoke_step}\n{}\n0", slices.len());
        for section in &sections[slices.clone()] {
            push_value(&mut text, section.z);
        }
        text += &"0\n".repeat(spokes * (rings.start - slices.start));
        warnings.extend(self.push_radii(&mut text, &sections, rings.clone(), spokes)?);
        text += &"0\n".repeat(spokes * (slices.end - rings.end));
        Ok(text)
    }

    /// The side to write. It warns if the setting gives the other side from the sections' `own`.
    fn side(
        &self,
        own: Option<Side>,
        first: &Record,
        warnings: &mut Vec<LineWarning>,
    ) -> Option<Side> {
        let given = self.side.map_or(own, Side::named);
        if let (Some(own), Some(given)) = (own, given)
            && own != given
        {
            let cause = format!(
                "these sections are of a {} limb, but the file will say {}",
                own.name(),
                given.name()
            );
            warnings.push(first.warning(0, Message::new(cause, Remedy::MirrorOrKeepSide)));
        }
        given
    }

    /// Leaves out the [`ragged`] sections of a tip, and judges the worst loss.
    fn drop_ragged(
        &self,
        sections: &mut Vec<Section>,
        spokes: usize,
    ) -> Result<Option<LineWarning>, LineError> {
        let runs = ragged::runs(sections, spokes, self.direction);
        let loss = |run: &Range<usize>| sections[run.end].z - sections[run.start - 1].z;
        let Some(worst) = runs.iter().max_by(|a, b| loss(a).total_cmp(&loss(b))) else {
            return Ok(None);
        };
        let cause = format!(
            "meets a spoke more than once, and leaving it out changes the tip by up to {}",
            brief(loss(worst))
        );
        let message = Message::new(cause, Remedy::MoveAxisOrExportStl);
        let warning = self.check_loss(&sections[worst.start], loss(worst), message)?;
        for run in runs.into_iter().rev() {
            sections.drain(run);
        }
        Ok(warning)
    }

    /// The sections that are left once each closed end has lost its tip, and those beside the tip
    /// that miss the axis.
    fn rings(&self, sections: &[Section], spokes: usize) -> Result<Range<usize>, LineError> {
        let misses_axis = |at: usize| {
            let path = &sections[at].record.path;
            sections[at].is_tip()
                || slice::points_on_spokes(path, spokes, self.direction) == Err(Misfit::OffAxis)
        };
        let greatest_width = sections.iter().map(width).fold(0.0, f64::max);
        let is_closed = |end: usize| carve::is_closed_end(width(&sections[end]), greatest_width);

        let mut rings = 0..sections.len();
        if is_closed(0) {
            rings.start += 1;
            while !rings.is_empty() && misses_axis(rings.start) {
                rings.start += 1;
            }
        }
        if !rings.is_empty() && is_closed(sections.len() - 1) {
            rings.end -= 1;
            while !rings.is_empty() && misses_axis(rings.end - 1) {
                rings.end -= 1;
            }
        }
        if rings.is_empty() {
            return Err(off_axis_error(&sections[0], sections));
        }
        Ok(rings)
    }

    /// Judges the loss from ending with zeros in place of the section `closing`, next to `ring`.
    fn check_tip(
        &self,
        [tip, closing, ring]: [&Section; 3],
    ) -> Result<Option<LineWarning>, LineError> {
        // Moving a cone's point sideways moves its surface less, the flatter the cone is.
        let height = (ring.z - closing.z).abs();
        let radius =
            ring.points.iter().map(|point| point.length()).sum::<f64>() / ring.points.len() as f64;
        let sideways = tip.points[0].length() * height / height.hypot(radius);
        let loss = (closing.z - tip.z).abs() + sideways;
        let cause = format!(
            "is a tip beside the z axis, and closing the shape on the axis changes it by about {}",
            brief(loss)
        );
        let shift = DVec2::ZERO - tip.points[0];
        let shift = format!("{},{}", brief(shift.x), brief(shift.y));
        self.check_loss(
            tip,
            loss,
            Message::new(cause, Remedy::CentreOnAxis { shift }),
        )
    }

    /// Adds the radii of the `rings`, and judges the worst loss between the spokes.
    fn push_radii(
        &self,
        text: &mut String,
        sections: &[Section],
        rings: Range<usize>,
        spokes: usize,
    ) -> Result<Option<LineWarning>, LineError> {
        let mut worst_loss = 0.0;
        let mut worst_section = &sections[0];
        for section in &sections[rings] {
            let path = &section.record.path;
            let points = slice::points_on_spokes(path, spokes, self.direction)
                .map_err(|misfit| misfit_error(misfit, section, sections))?;
            for point in &points {
                push_value(text, point.length());
            }

            let written = polygon::ring(points.iter().map(|point| point.extend(section.z)));
            let loss = if written.has_extent() {
                hausdorff_distance(path, &written)
            } else {
                width(section)
            };
            if loss > worst_loss {
                worst_loss = loss;
                worst_section = section;
            }
        }

        let cause = format!(
            "is up to {} from the lines between its {}",
            brief(worst_loss),
            counted(spokes, "spoke")
        );
        let message = Message::new(cause, Remedy::AddSpokes);
        self.check_loss(worst_section, worst_loss, message)
    }

    /// A loss beyond the tolerance is an error. With no tolerance, a noticeable one is a warning.
    fn check_loss(
        &self,
        section: &Section,
        loss: f64,
        message: Message,
    ) -> Result<Option<LineWarning>, LineError> {
        match self.tolerance {
            Some(tolerance) if loss > tolerance.get() => Err(section.error(message)),
            None if loss > NOTICEABLE_LOSS => Ok(Some(section.warning(message))),
            _ => Ok(None),
        }
    }
}

fn misfit_error(misfit: Misfit, section: &Section, sections: &[Section]) -> LineError {
    let Misfit::MetTwice(point) = misfit else {
        return off_axis_error(section, sections);
    };
    let cause = format!(
        "meets the spoke at {} degrees from +x more than once, and AOP has one radius for it",
        brief(angle::degrees(point))
    );
    section.error(Message::new(cause, Remedy::MoveAxisOrExportStl))
}

/// The error for one of `sections`. It offers an axis that suits them all, if it finds one.
fn off_axis_error(section: &Section, sections: &[Section]) -> LineError {
    let rings: Vec<Ring> = sections
        .iter()
        .map(|section| Ring::new(section.z, &section.points, &section.sides))
        .collect();
    let remedy = carve::centring(&rings).unwrap_or(Remedy::MoveAxisOrExportStl);
    let cause = "does not go round the z axis, which the radii start from";
    section.error(Message::new(cause, remedy))
}

/// The count of points in each section, if they all lie on that many even spokes already. A section
/// that touches the axis may have fewer.
fn existing_spoke_count(sections: &[Section]) -> Option<usize> {
    let count = sections.iter().map(|section| section.points.len()).max()?;
    if count > MOST_SPOKES {
        return None;
    }
    let is_on_axis = |point: &DVec2| point.length() <= RESOLUTION;
    for Section { points, .. } in sections.iter().filter(|section| !section.is_tip()) {
        let is_whole = points.len() == count || points.iter().any(is_on_axis);
        let mut beyond_axis = points.iter().filter(|point| !is_on_axis(point));
        if !is_whole || !beyond_axis.all(|&point| is_on_spoke(point, count)) {
            return None;
        }
    }
    Some(count)
}

fn is_on_spoke(point: DVec2, spokes: usize) -> bool {
    let steps = (angle::degrees(point) - spoke::FIRST_ANGLE) * spokes as f64 / 360.0;
    (steps - steps.round()).abs() < ON_SPOKE
}

/// The farthest that either path gets from the other.
fn hausdorff_distance(a: &Path, b: &Path) -> f64 {
    farthest_distance(a, b).max(farthest_distance(b, a))
}

fn farthest_distance(from: &Path, to: &Path) -> f64 {
    let farthest = deviation::farthest(from, &SpanIndex::new(&[to]));
    farthest.foot.distance
}
