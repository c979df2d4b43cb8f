//! One C2 cubic spline on each section for each strip, all on the same knots.
//!
//! The splines go through the sections at the knots, and have their tangents at the ends. Each
//! interval in which any of them is too far from its section is halved, until none is.

use crate::fit::cubic::{self, End};
use crate::geometry::{Curve, DVec2, DVec3, Shape, Span, Topology, measure};
use crate::loft::matching::Matching;
use crate::parallel;

/// The error is measured at the middles of so many equal parts of an interval, at least.
const PROBES: usize = 4;
/// A stretch that is shorter than this share of the tolerance has no length.
const NEGLIGIBLE: f64 = 1e-6;
/// An interval is not halved below this share of its strip.
const NARROWEST: f64 = 1e-9;

/// The part of the surface between two lengthwise edges.
pub(super) struct Strip {
    /// From 0 to 1.
    pub(super) knots: Vec<f64>,
    /// Each holds one control point of every section.
    pub(super) columns: Vec<Vec<DVec2>>,
}

impl Strip {
    pub(super) fn is_empty_at(&self, section: usize) -> bool {
        let first = self.columns[0][section];
        self.columns.iter().all(|column| column[section] == first)
    }
}

/// A strip's part of one section.
struct Piece<'a> {
    matching: &'a Matching,
    section: usize,
    /// Of the matching's parameter.
    range: [f64; 2],
    ends: [DVec2; 2],
    /// The derivatives at its ends. `None` if it has no length.
    velocities: Option<[DVec2; 2]>,
    /// Where its spans meet, as shares of its length. A small feature starts at one.
    nodes: Vec<f64>,
}

/// `None` if they would have more than `most_columns`.
pub(super) fn strips(
    matching: &Matching,
    tolerance: f64,
    most_columns: usize,
) -> Option<Vec<Strip>> {
    // Many programs take no face that is closed on itself.
    let edges: Vec<f64> = match (matching.topology(), matching.stretch_count()) {
        (Topology::Closed, 1) => vec![0.0, 0.5, 1.0],
        (_, count) => (0..=count).map(|joint| joint as f64).collect(),
    };
    let sections = parallel::map(0..matching.heights().len(), |section| {
        pieces(matching, section, &edges, tolerance)
    });

    let mut strips = Vec::new();
    let mut columns_left = most_columns;
    for strip in 0..edges.len() - 1 {
        let pieces: Vec<&Piece> = sections.iter().map(|pieces| &pieces[strip]).collect();
        let strip = refined(&pieces, tolerance, columns_left)?;
        columns_left = columns_left.checked_sub(strip.columns.len())?;
        strips.push(strip);
    }
    Some(strips)
}

/// The pieces of a section, of which each starts exactly where the one before ends.
fn pieces<'a>(
    matching: &'a Matching,
    section: usize,
    edges: &[f64],
    tolerance: f64,
) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece> = edges
        .windows(2)
        .map(|range| Piece::new(matching, section, [range[0], range[1]], tolerance))
        .collect();

    // Going round from the end of one that has length, those that have none fall on one point.
    let count = pieces.len();
    let first = match matching.topology() {
        Topology::Closed => pieces.iter().position(|piece| piece.velocities.is_some()),
        Topology::Open => None,
    };
    let first = first.unwrap_or(0);
    let mut point = pieces[first].ends[0];
    for at in first..first + count {
        let piece = &mut pieces[at % count];
        piece.ends[0] = point;
        if piece.velocities.is_none() {
            piece.ends[1] = point;
        }
        point = piece.ends[1];
    }
    if matching.topology() == Topology::Closed {
        pieces[first].ends[0] = point;
    }
    pieces
}

impl<'a> Piece<'a> {
    fn new(matching: &'a Matching, section: usize, range: [f64; 2], tolerance: f64) -> Self {
        let mut spans: Vec<Span> = Vec::new();
        let mut nodes = Vec::new();
        let mut length = 0.0;
        for span in matching.spans(section, range[0], range[1]) {
            let own_length = measure::length(&span);
            if own_length > NEGLIGIBLE * tolerance {
                spans.push(span);
                nodes.push(length);
                length += own_length;
            }
        }
        let end_spans = spans.first().zip(spans.last());
        Self {
            matching,
            section,
            range,
            ends: range.map(|parameter| matching.point(section, parameter)),
            velocities: end_spans
                .map(|(first, last)| [length * first.heading(0.0), length * last.heading(1.0)]),
            nodes: nodes.iter().map(|distance| distance / length).collect(),
        }
    }

    fn point(&self, share: f64) -> DVec3 {
        let [from, to] = self.range;
        let point = match share {
            0.0 => self.ends[0],
            1.0 => self.ends[1],
            _ => self
                .matching
                .point(self.section, from + share * (to - from)),
        };
        point.extend(0.0)
    }

    /// The spline through its points at the knots, as a span for each interval.
    fn spline(&self, knots: &[f64]) -> Option<Vec<Span>> {
        let ends = self
            .velocities?
            .map(|velocity| End::Fixed(velocity.extend(0.0)));
        let points: Vec<DVec3> = knots.iter().map(|&knot| self.point(knot)).collect();
        let count = knots.len() - 1;
        let interval = |at: usize| (points[at + 1] - points[at], knots[at + 1] - knots[at]);
        let shape = cubic::shapes(count, interval, Some(ends));
        let span = |at: usize| Span::new(points[at], points[at + 1], shape(at));
        Some((0..count).map(span).collect())
    }

    /// The intervals in which its spline is not within the tolerance.
    fn misfits(&self, knots: &[f64], tolerance: f64) -> Vec<usize> {
        let mut misfits = Vec::new();
        for (at, span) in self.spline(knots).unwrap_or_default().iter().enumerate() {
            let [from, to] = [knots[at], knots[at + 1]];
            let [first, end] = [from, to].map(|knot| self.nodes.partition_point(|&n| n < knot));
            let at_nodes = self.nodes[first..end]
                .iter()
                .map(|node| (node - from) / (to - from));
            let even = (0..PROBES).map(|probe| (probe as f64 + 0.5) / PROBES as f64);
            let error = |t: f64| span.point(t).distance(self.point(from + t * (to - from)));
            if even
                .chain([0.5])
                .chain(at_nodes)
                .any(|t| error(t) > tolerance)
            {
                misfits.push(at);
            }
        }
        misfits
    }

    /// The de Boor points of its spline.
    fn control_points(&self, knots: &[f64]) -> Vec<DVec2> {
        let Some(spans) = self.spline(knots) else {
            return vec![self.ends[0]; knots.len() + 2];
        };
        let mut points = vec![self.ends[0]];
        let mut width_before = 0.0;
        let mut inner = [DVec3::ZERO; 2];
        for (span, ends) in spans.iter().zip(knots.windows(2)) {
            if let Shape::Cubic { leave, arrive } = span.shape() {
                inner = [span.point(0.0) + leave, span.point(1.0) + arrive];
            }
            // A span's two inner Bézier points divide a leg of the polygon as its knots do.
            let width = ends[1] - ends[0];
            points.push((inner[0] + (inner[0] - inner[1]) * width_before / width).truncate());
            width_before = width;
        }
        points.extend([inner[1].truncate(), self.ends[1]]);
        points
    }
}

fn refined(pieces: &[&Piece], tolerance: f64, most_columns: usize) -> Option<Strip> {
    let mut knots = vec![0.0, 1.0];
    loop {
        let mut misfits = parallel::map(pieces, |piece| piece.misfits(&knots, tolerance)).concat();
        if misfits.is_empty() {
            break;
        }
        misfits.sort_unstable();
        misfits.dedup();
        let is_narrowest = |&at: &usize| knots[at + 1] - knots[at] < NARROWEST;
        if knots.len() + misfits.len() > most_columns || misfits.iter().any(is_narrowest) {
            return None;
        }
        for at in misfits {
            knots.push(knots[at].midpoint(knots[at + 1]));
        }
        knots.sort_by(f64::total_cmp);
    }

    let rows = parallel::map(pieces, |piece| piece.control_points(&knots));
    let column = |at: usize| rows.iter().map(|row| row[at]).collect();
    Some(Strip {
        columns: (0..knots.len() + 2).map(column).collect(),
        knots,
    })
}
