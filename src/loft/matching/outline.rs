//! A section, measured along its length.
//!
//! A place on it is a *fraction* of its length from its first node. On a closed section, fractions
//! and stations may count on past the end, or back before the start.

use std::f64::consts::TAU;

use crate::geometry::{Curve, DVec2, Node, Path, Span, Topology, measure, numeric};

/// Fractions that differ by less than this are one place. It is far above their rounding.
pub(super) const SAME_PLACE: f64 = 1e-11;
/// The chords that stand for each curved span in finding the best circle.
const CHORDS_PER_SPAN: usize = 16;

pub(super) struct Outline {
    /// If it is closed, it runs counter-clockwise. A tip is one span of no length.
    pub(super) path: Path,
    pub(super) topology: Topology,
    /// The nodes that the user marked as corners.
    pub(super) marks: Vec<usize>,
    pub(super) length: f64,
    /// The area within it, or within it and its chord.
    pub(super) area: f64,
    /// The fraction at each node, from 0 to 1.
    pub(super) at_nodes: Vec<f64>,
}

impl Outline {
    pub(super) fn new(section: &Path, marks: &[usize], topology: Topology) -> Self {
        if !section.has_extent() {
            return Self::tip(section.nodes[0], topology);
        }
        let mut at_nodes = vec![0.0];
        let mut length = 0.0;
        for span in section.spans() {
            length += measure::length(&span);
            at_nodes.push(length);
        }
        for fraction in &mut at_nodes {
            *fraction /= length;
        }

        let area = measure::signed_area(section.spans());
        let mut outline = Self {
            path: section.clone(),
            topology,
            marks: marks.to_vec(),
            length,
            area: area.abs(),
            at_nodes,
        };
        if outline.is_closed() && area < 0.0 {
            outline.reverse();
        }
        outline
    }

    fn tip(node: Node, topology: Topology) -> Self {
        Self {
            path: Path {
                nodes: vec![Node::plain(node.point); 2],
            },
            topology,
            marks: Vec::new(),
            length: 0.0,
            area: 0.0,
            at_nodes: vec![0.0, 1.0],
        }
    }

    pub(super) fn is_tip(&self) -> bool {
        self.length == 0.0
    }

    pub(super) fn is_closed(&self) -> bool {
        self.topology == Topology::Closed
    }

    pub(super) fn reverse(&mut self) {
        self.path.reverse();
        self.at_nodes.reverse();
        for fraction in &mut self.at_nodes {
            *fraction = 1.0 - *fraction;
        }
        for mark in &mut self.marks {
            *mark = self.path.span_count() - *mark;
        }
    }

    /// The span that holds a fraction, counted on through whole turns, and the share of that span's
    /// length which lies before it.
    fn locate(&self, fraction: f64) -> (f64, f64) {
        let turns = match self.topology {
            Topology::Closed => (fraction + SAME_PLACE).floor(),
            Topology::Open => 0.0,
        };
        let fraction = fraction - turns;
        let count = self.path.span_count();
        let nodes_passed = self
            .at_nodes
            .partition_point(|&at| at <= fraction + SAME_PLACE);
        let span = nodes_passed.clamp(1, count) - 1;

        let within = fraction - self.at_nodes[span];
        let share = if within <= SAME_PLACE {
            0.0
        } else {
            (within / (self.at_nodes[span + 1] - self.at_nodes[span])).min(1.0)
        };
        (turns * count as f64 + span as f64, share)
    }

    /// The span that starts at a whole station.
    fn span(&self, station: f64) -> Span {
        let count = self.path.span_count() as isize;
        self.path
            .span((station as isize).rem_euclid(count) as usize)
    }

    pub(super) fn station(&self, fraction: f64) -> f64 {
        let (first, share) = self.locate(fraction);
        let span = self.span(first);
        if share == 0.0 || share == 1.0 || !matches!(span, Span::Cubic(_)) {
            return first + share;
        }
        let index = first.rem_euclid(self.path.span_count() as f64) as usize;
        let length = (self.at_nodes[index + 1] - self.at_nodes[index]) * self.length;
        first + parameter_at(&span, share, length)
    }

    /// The fraction at a station within the path.
    pub(super) fn fraction(&self, station: f64) -> f64 {
        let (index, t) = self.path.locate(station);
        self.at_nodes[index] + length_up_to(&self.path.span(index), t) / self.length
    }

    /// The same place, as a station within the path.
    pub(super) fn wrap(&self, station: f64) -> f64 {
        match self.topology {
            Topology::Closed => station.rem_euclid(self.path.span_count() as f64),
            Topology::Open => station,
        }
    }

    pub(super) fn at_station(&self, station: f64) -> DVec2 {
        self.path.point(self.wrap(station)).truncate()
    }

    pub(super) fn point(&self, fraction: f64) -> DVec2 {
        self.at_station(self.station(fraction))
    }

    /// A point near [`Self::point`], which costs far less.
    pub(super) fn rough_point(&self, fraction: f64) -> DVec2 {
        let (first, share) = self.locate(fraction);
        self.span(first).point(share).truncate()
    }

    /// The spans from one station to a later one, cut to fit.
    pub(super) fn parts(&self, from: f64, to: f64) -> impl Iterator<Item = Span> {
        let end = if from < to { to.ceil() } else { from.floor() };
        (from.floor() as isize..end as isize).map(move |index| {
            let first = index as f64;
            let span = self.span(first);
            span.part((from - first).max(0.0), (to - first).min(1.0))
        })
    }

    /// The fraction at which the circle that best follows a closed section points along +x. That
    /// depends on its shape alone, and not on its rows or its neighbours, so no twist can build up.
    pub(super) fn start(&self) -> f64 {
        if self.is_tip() || !self.is_closed() {
            return 0.0;
        }
        let mut harmonic = FirstHarmonic {
            covered: 0.0,
            phase: DVec2::X,
            sum: DVec2::ZERO,
        };
        for (span, ends) in self.path.spans().zip(self.at_nodes.windows(2)) {
            harmonic.add_span(&span, ends[1] - ends[0]);
        }
        (-harmonic.sum.to_angle() / TAU).rem_euclid(1.0)
    }
}

/// The difference of two fractions of a closed section, the short way round.
pub(super) fn short_way(difference: f64) -> f64 {
    difference - difference.round()
}

/// The parameter at a share of a span's `length`.
fn parameter_at(span: &Span, share: f64, length: f64) -> f64 {
    /// Simpson's rule is good to rounding over a step of the parameter that is shorter than this.
    const SHORT_STEP: f64 = 0.005;

    // Guess by the cubic that has the right slope at each end.
    let speed = |t: f64| span.velocity(t).length();
    let [leave, arrive] = [0.0, 1.0].map(|end| (length / speed(end)).min(3.0) - 1.0);
    let guess = share + share * (1.0 - share) * (leave * (1.0 - share) - arrive * share);

    // Measure up to that once. Newton's steps from there are nearly always short.
    let to_guess = length_up_to(span, guess);
    let excess = |t: f64| {
        let step = t - guess;
        let covered = if step.abs() < SHORT_STEP {
            to_guess + step * (speed(guess) + 4.0 * speed(guess + 0.5 * step) + speed(t)) / 6.0
        } else {
            length_up_to(span, t)
        };
        (covered - share * length, speed(t))
    };
    numeric::newton(excess, 0.0, 1.0, guess)
}

fn length_up_to(span: &Span, t: f64) -> f64 {
    match span {
        Span::Cubic(cubic) => t * numeric::integrate(|u| cubic.velocity(t * u).length(), 0.0),
        Span::Line(_) | Span::Arc(_) => t * measure::length(span),
    }
}

/// The first Fourier coefficient of a section's direction over its length, summed span by span.
/// Vectors serve as complex numbers, which `rotate` multiplies.
struct FirstHarmonic {
    /// The fraction so far.
    covered: f64,
    /// exp(−2πi · covered).
    phase: DVec2,
    /// It points from the middle of the best circle to that circle's match for the first node.
    sum: DVec2,
}

impl FirstHarmonic {
    fn add_span(&mut self, span: &Span, fraction: f64) {
        if fraction == 0.0 {
            return;
        }
        if let Span::Line(line) = span {
            return self.add_chord((line.end - line.start).truncate(), fraction);
        }
        // The chords are shorter than the span, and are scaled to make up for it.
        let chords = chords(span);
        let scale = fraction / chords.into_iter().map(DVec2::length).sum::<f64>();
        for chord in chords {
            self.add_chord(chord, scale * chord.length());
        }
    }

    /// The direction is constant along a chord, so its integral is a difference of phases.
    fn add_chord(&mut self, chord: DVec2, fraction: f64) {
        self.covered += fraction;
        let phase = DVec2::from_angle(-TAU * self.covered);
        self.sum += chord.normalize_or_zero().rotate(phase - self.phase);
        self.phase = phase;
    }
}

/// The chords that stand for a span, as vectors in plan.
fn chords(span: &Span) -> [DVec2; CHORDS_PER_SPAN] {
    let points: [DVec2; CHORDS_PER_SPAN + 1] = std::array::from_fn(|number| {
        span.point(number as f64 / CHORDS_PER_SPAN as f64)
            .truncate()
    });
    std::array::from_fn(|number| points[number + 1] - points[number])
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(in crate::loft) fn polygon(points: &[[f64; 2]]) -> Path {
        let closed = points.iter().chain(points.first());
        let nodes = closed.map(|&point| Node::plain(DVec2::from(point).extend(0.0)));
        Path {
            nodes: nodes.collect(),
        }
    }

    #[test]
    fn an_outline_starts_on_plus_x_and_runs_counter_clockwise() {
        let clockwise = polygon(&[[-1., -1.], [-1., 1.], [1., 1.], [1., -1.]]);
        let outline = Outline::new(&clockwise, &[], Topology::Closed);
        let start = outline.start();
        assert!(outline.point(start).distance(DVec2::X) < 1e-12);
        assert!(outline.point(start + 1.25).distance(DVec2::Y) < 1e-12);
        assert!(outline.point(start - 1.25).distance(DVec2::NEG_Y) < 1e-12);
    }
}
