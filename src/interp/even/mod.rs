//! Points at even steps along a path (Douglass and Lang 2011, section 3.1).
//!
//! The ends are exact. No tolerance is kept, and a corner stays only if a step happens to end on
//! it. The cost is linear in the spans and the points.
//!
//! Length, angle and parameter add up along a path, and [`metric`] divides those. Straight
//! distances do not, so they have methods of their own: [`chord_walk`] for a given distance, and
//! [`equal_chords`] for a given number.

mod chord_newton;
mod chord_walk;
mod equal_chords;
mod metric;
mod positions;
mod star;

use std::ops::Range;

use super::limit::check_rows;
use super::output;
use crate::diagnostic::{NodeError, NodeWarning, Remedy};
use crate::geometry::{Curve, DVec2, Node, Path, Span, Traced};
use crate::parallel;
use metric::{MeasuredPath, Metric, NEGLIGIBLE_STEP};

/// What is the same from each point to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Spacing {
    /// The length along the curve.
    Arc,
    /// The straight distance.
    Chord,
    /// The angle at a centre.
    Angle,
    /// The parameter, which grows by 1 along each span.
    Parameter,
}

/// How many pieces a path is cut into.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Division {
    /// The whole path in this many pieces.
    Whole(usize),
    /// Each span in this many pieces.
    EachSpan(usize),
    /// Pieces of this size, and then what is left.
    Step(f64),
}

/// Points at even steps. `centre` is where angles are measured.
pub(crate) fn sample(
    path: &Path,
    division: Division,
    spacing: Spacing,
    centre: DVec2,
    warnings: &mut Vec<NodeWarning>,
) -> Result<Traced, NodeError> {
    if let Division::EachSpan(pieces) = division
        && spacing == Spacing::Parameter
    {
        check_pieces_per_span(path, pieces)?;
        return Ok(each_span_by_parameter(path, pieces));
    }

    let mut sampler = Sampler {
        measured: measure_spans(path, spacing, centre)?,
        spacing,
        out: output::start(path),
        warnings,
    };
    match division {
        Division::Whole(pieces) => {
            check_rows(pieces as f64 + 1.0, 0, Remedy::LowerCount)?;
            sampler.divide_by_count(0..path.span_count(), pieces)?;
        }
        Division::EachSpan(pieces) => {
            check_pieces_per_span(path, pieces)?;
            for span in 0..path.span_count() {
                sampler.divide_by_count(span..span + 1, pieces)?;
            }
        }
        Division::Step(step) => sampler.divide_by_step(step)?,
    }
    Ok(sampler.out)
}

fn check_pieces_per_span(path: &Path, pieces: usize) -> Result<(), NodeError> {
    let rows = path.span_count() as f64 * pieces as f64 + 1.0;
    check_rows(rows, 0, Remedy::LowerPointsPerSpan)
}

/// The commonest case, which needs no measuring.
fn each_span_by_parameter(path: &Path, pieces: usize) -> Traced {
    let mut out = output::start(path);
    out.path.nodes.reserve_exact(path.span_count() * pieces);
    out.stations.reserve_exact(path.span_count() * pieces);
    let parameters: Vec<f64> = (1..=pieces)
        .map(|piece| piece as f64 / pieces as f64)
        .collect();

    for index in 0..path.span_count() {
        let span = path.span(index);
        let nodes = &mut out.path.nodes;
        // Telling the kind of span once lets the compiler find a cubic's powers once.
        match span {
            Span::Cubic(cubic) => {
                nodes.extend(parameters.iter().map(|&t| Node::plain(cubic.point(t))))
            }
            _ => nodes.extend(parameters.iter().map(|&t| Node::plain(span.point(t)))),
        }
        out.stations
            .extend(parameters.iter().map(|t| index as f64 + t));
    }
    out
}

fn measure_spans(
    path: &Path,
    spacing: Spacing,
    centre: DVec2,
) -> Result<MeasuredPath<'_>, NodeError> {
    let metric = match spacing {
        Spacing::Arc | Spacing::Chord => Metric::Length,
        Spacing::Angle => Metric::Angle {
            centre,
            sense: star::sense_of_rotation(path, centre)?,
        },
        Spacing::Parameter => Metric::Parameter,
    };
    let sizes = parallel::collect(path.span_count(), |span| {
        metric.size_up_to(&path.span(span), 1.0)
    });
    Ok(MeasuredPath {
        path,
        metric,
        sizes,
    })
}

/// A result in the making.
struct Sampler<'a> {
    measured: MeasuredPath<'a>,
    spacing: Spacing,
    out: Traced,
    warnings: &'a mut Vec<NodeWarning>,
}

impl Sampler<'_> {
    /// Adds the points that part some spans into equal pieces.
    fn divide_by_count(&mut self, spans: Range<usize>, pieces: usize) -> Result<(), NodeError> {
        let end = spans.end;
        let total = self.measured.total(spans.clone());
        let inner = if total == 0.0 {
            Vec::new()
        } else if self.spacing == Spacing::Chord {
            equal_chords::stations(&self.measured, spans, pieces, self.warnings)?
        } else {
            let step = total / pieces as f64;
            self.measured.even_stations(spans, step, pieces)
        };
        self.add_points(inner, end);
        Ok(())
    }

    /// Adds a point at every `step` along the whole path, and then its end.
    fn divide_by_step(&mut self, step: f64) -> Result<(), NodeError> {
        let path = self.measured.path;
        let end = path.span_count();
        let total = self.measured.total(0..end);
        let pieces = (total / step * (1.0 - NEGLIGIBLE_STEP)).ceil();
        check_rows(pieces + 1.0, 0, Remedy::RaiseStep)?;

        let inner = if total == 0.0 {
            Vec::new()
        } else if self.spacing == Spacing::Chord {
            chord_walk::stations(path, step, total)
        } else {
            self.measured.even_stations(0..end, step, pieces as usize)
        };
        self.add_points(inner, end);
        Ok(())
    }

    /// Adds the points at the `inner` stations, and then the node `end`.
    fn add_points(&mut self, inner: Vec<f64>, end: usize) {
        for station in inner.into_iter().chain([end as f64]) {
            output::line_to(self.measured.path, station, &mut self.out);
        }
    }
}
