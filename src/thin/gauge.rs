//! How far a span of the thinned curve is from the stretch of the source that it replaces.
//!
//! The quick measure goes from samples on the source to the span, and may fall short by a few parts in a thousand. The
//! exact one goes both ways and between the samples too, but tells only whether the span is within the limit.

use std::cell::Cell;

use crate::geometry::{Cubic, Curve, DVec3, Node, Path, Shape, Span, SpanIndex, deviation};

/// The fewest samples along a curved span. The peak among them is then sought more closely.
const SAMPLES: usize = 10;
/// The work of a refit for each knot, in samples.
pub(super) const KNOT_WORK: usize = 5;
/// The exact measure proves this share of the limit, so that the proof still stands after a slight change in the span.
const PROVED: f64 = 0.9995;

/// What is known of a span between two knots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    end: usize,
    shape: Shape,
    /// The distance as a share of the limit, less 1. If it is below 0 it may be only a bound.
    pub(super) excess: f64,
    /// The knot at or before the farthest place.
    pub(super) worst: usize,
}

pub(super) struct Gauge<'a> {
    source: &'a Path,
    /// How far each span of the source is from its chord. The exact measure has no use for them.
    strays: Option<Vec<f64>>,
    limit: f64,
    /// The samples taken so far, which is the measure of effort.
    pub(super) work: Cell<usize>,
}

impl<'a> Gauge<'a> {
    pub(super) fn exact(source: &'a Path, limit: f64) -> Self {
        Self { source, strays: None, limit, work: Cell::new(0) }
    }

    pub(super) fn quick(source: &'a Path, limit: f64) -> Self {
        let stray = |span: Span| if matches!(span, Span::Line(_)) { 0.0 } else { span.stray(&span.chord()) };
        Self { source, strays: Some(source.spans().map(stray).collect()), limit, work: Cell::new(0) }
    }

    /// The reading for a span. Nothing is measured if an `old` one, for a span with the same start, shows it to be
    /// within the limit.
    pub(super) fn update(&self, old: Option<&Reading>, [start, end]: [usize; 2], shape: Shape) -> Reading {
        if let Some(old) = old.filter(|old| old.end == end) {
            let shift = shift(old.shape, shape);
            let excess = old.excess + shift / self.limit;
            if excess <= 0.0 || shift == 0.0 {
                return Reading { shape, excess, ..*old };
            }
        }
        let (mut distance, worst) = match &self.strays {
            Some(strays) => self.sample(start, end, shape, strays),
            None => self.prove(start, end, shape),
        };
        // A span that loops or doubles back can mislead either measure, even beside its own copy.
        if end == start + 1 && (distance > self.limit || distance.is_nan()) {
            distance = distance.min(shift(self.source.nodes[start].shape, shape) / PROVED);
        }
        Reading { end, shape, excess: if distance.is_finite() { distance / self.limit - 1.0 } else { f64::MAX }, worst }
    }

    fn prove(&self, start: usize, end: usize, shape: Shape) -> (f64, usize) {
        let stretch = Path { nodes: self.source.nodes[start..=end].to_vec() };
        let span = Path { nodes: vec![Node { shape, ..stretch.nodes[0] }, stretch.nodes[end - start]] };
        let beyond = |from: &Path, to: &Path| deviation::beyond(from, &SpanIndex::new(&[to]), PROVED * self.limit);
        match beyond(&stretch, &span).or_else(|| Some(beyond(&span, &stretch)? * (end - start) as f64)) {
            Some(station) => (f64::INFINITY, start + station.round() as usize),
            None => (PROVED * self.limit, start),
        }
    }

    fn sample(&self, start: usize, end: usize, shape: Shape, strays: &[f64]) -> (f64, usize) {
        let point = |knot: usize| self.source.nodes[knot].point;
        let mut foot = Foot::new(Span::new(point(start), point(end), shape), self.limit);
        let is_exact = shape == Shape::Line && strays[start] == 0.0 && end == start + 1;
        let steps = if is_exact { 1 } else { SAMPLES.div_ceil(end - start) };
        let (mut farthest, mut worst, mut work) = (0.0, start, end - start);
        // The last two distances, for the parabola through a peak.
        let mut behind = [0.0_f64; 2];
        for (knot, stray) in (start..).zip(&strays[start..end]) {
            let mut most = 0.0_f64;
            if steps > 1 {
                let span = self.source.span(knot);
                for step in 1..=steps {
                    let distance = foot.distance(span.point(step as f64 / steps as f64));
                    most = most.max(peak([behind[0], behind[1], distance]));
                    behind = [behind[1], distance];
                }
                work += steps;
            } else {
                let (before, distance) = (foot, foot.distance(point(knot + 1)));
                most = behind[1].max(distance);
                // The source may bulge between its knots, and the span may too.
                let bound = most + stray + foot.sag(&before);
                if bound <= self.limit {
                    most = bound;
                } else if bound > farthest && bound > most {
                    let (span, mut inner) = (self.source.span(knot), before);
                    let [a, b, c] = [0.25, 0.5, 0.75].map(|t| inner.distance(span.point(t)));
                    most = most.max(peak([behind[1], a, b])).max(peak([a, b, c])).max(peak([b, c, distance]));
                    work += 4;
                }
                behind[1] = distance;
            }
            if most > farthest || most.is_nan() {
                (farthest, worst) = (most, knot + usize::from(behind[1] >= most));
            }
        }
        self.work.set(self.work.get() + work);
        (farthest, worst)
    }
}

/// The most that a span can move when it changes shape between the same ends.
fn shift(old: Shape, new: Shape) -> f64 {
    match (old, new) {
        (Shape::Cubic { leave, arrive }, Shape::Cubic { leave: new_leave, arrive: new_arrive }) => {
            0.75 * leave.distance_squared(new_leave).max(arrive.distance_squared(new_arrive)).sqrt()
        }
        _ if old == new => 0.0,
        _ => f64::INFINITY,
    }
}

/// The top of the parabola through three evenly spaced values if the middle one is the highest, or else the last.
fn peak([before, middle, after]: [f64; 3]) -> f64 {
    let bend = 2.0 * middle - before - after;
    if middle >= before.max(after) && bend > 0.0 { middle + (after - before).powi(2) / (8.0 * bend) } else { after }
}

/// The nearest point on a span to a sample, followed from one sample to the next.
#[derive(Clone, Copy)]
struct Foot {
    start: DVec3,
    powers: [DVec3; 3],
    t: f64,
    point: DVec3,
    velocity: DVec3,
    /// The most that the span's second derivative can be.
    bend: f64,
    /// The square of how far along the span a foot may be from the true one. It adds under 0.05 % at the limit.
    slack: f64,
}

impl Foot {
    fn new(span: Span, limit: f64) -> Self {
        let (start, end) = (span.point(0.0), span.point(1.0));
        let powers =
            if let Span::Cubic(cubic) = span { Cubic::powers(&cubic) } else { [end - start, DVec3::ZERO, DVec3::ZERO] };
        let bend = span.acceleration(0.0).length().max(span.acceleration(1.0).length());
        Self { start, powers, t: 0.0, point: start, velocity: powers[0], bend, slack: 1e-3 * limit * limit }
    }

    /// The distance from `sample` to a point of the span, which is the nearest if the two are anything alike.
    fn distance(&mut self, sample: DVec3) -> f64 {
        let [a, b, c] = self.powers;
        for _ in 0..6 {
            let (lead, speed) = ((sample - self.point).dot(self.velocity), self.velocity.length_squared());
            if lead * lead <= self.slack * speed && speed > 0.0 {
                break;
            }
            let t = if speed > 0.0 { (self.t + lead / speed).clamp(0.0, 1.0) } else { 0.5 };
            (self.t, self.point, self.velocity) =
                (t, self.start + t * (a + t * (b + t * c)), a + t * (2.0 * b + 3.0 * t * c));
        }
        sample.distance(self.point)
    }

    /// The most that the span can be from its chord since an `earlier` foot.
    fn sag(&self, earlier: &Self) -> f64 {
        0.125 * self.bend * (self.t - earlier.t).powi(2)
    }
}
