//! The piece of a path between two neighbouring nodes.

use super::{Arc, Bounds, Cubic, Curve, DVec2, DVec3, Line};

/// What the stream says about a span beyond its two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Line,
    /// By its bulge, which is not zero.
    Arc(f64),
    /// By its handles: the vectors from its start and from its end to the nearer control point.
    Cubic {
        leave: DVec3,
        arrive: DVec3,
    },
}

impl Shape {
    pub(crate) fn from_bulge(bulge: f64) -> Self {
        if bulge == 0.0 {
            Self::Line
        } else {
            Self::Arc(bulge)
        }
    }

    /// The shape of the same span when it is run from its end to its start.
    pub(crate) fn reversed(self) -> Self {
        match self {
            Self::Line => self,
            Self::Arc(bulge) => Self::Arc(-bulge),
            Self::Cubic { leave, arrive } => Self::Cubic {
                leave: arrive,
                arrive: leave,
            },
        }
    }
}

/// A [`Shape`] together with its two ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Span {
    Line(Line),
    Arc(Arc),
    Cubic(Cubic),
}

/// Evaluates an expression on whichever curve a span holds.
macro_rules! with_curve {
    ($span:expr, $curve:ident => $body:expr) => {
        match $span {
            Span::Line($curve) => $body,
            Span::Arc($curve) => $body,
            Span::Cubic($curve) => $body,
        }
    };
}

impl Span {
    #[inline]
    pub(crate) fn new(start: DVec3, end: DVec3, shape: Shape) -> Self {
        match shape {
            Shape::Line => Self::Line(Line { start, end }),
            Shape::Arc(bulge) => Self::Arc(Arc::new(start, end, bulge)),
            Shape::Cubic { leave, arrive } => Self::Cubic(Cubic {
                start,
                end,
                leave,
                arrive,
            }),
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        match *self {
            Self::Line(_) => Shape::Line,
            Self::Arc(arc) => Shape::from_bulge(arc.bulge),
            Self::Cubic(Cubic { leave, arrive, .. }) => Shape::Cubic { leave, arrive },
        }
    }

    pub(crate) fn chord(&self) -> Line {
        with_curve!(self, curve => Line { start: curve.start, end: curve.end })
    }

    /// The same curve from one of its parameters to another, which may be the smaller.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        if from == 0.0 && to == 1.0 {
            return *self;
        }
        match self {
            Self::Line(line) => Self::Line(Line {
                start: line.point(from),
                end: line.point(to),
            }),
            Self::Arc(arc) => Self::Arc(arc.part(from, to)),
            Self::Cubic(cubic) => Self::Cubic(cubic.part(from, to)),
        }
    }

    /// Some parameters, among which are those where the span sweeps area round `centre` fastest and
    /// slowest.
    pub(crate) fn sweep_extremes(&self, centre: DVec2) -> Vec<f64> {
        match self {
            Self::Line(_) => vec![0.5],
            Self::Arc(arc) => [0.0, 1.0, arc.nearest_in_plan(centre)]
                .into_iter()
                .chain(arc.farthest_parameter(centre))
                .collect(),
            Self::Cubic(cubic) => cubic.sweep_extremes(centre).collect(),
        }
    }

    /// The span as it is seen in plan, at z = 0.
    pub(crate) fn flattened(&self) -> Self {
        let shape = match *self {
            Self::Line(_) => Shape::Line,
            Self::Arc(arc) => Shape::Arc(arc.bulge),
            Self::Cubic(Cubic { leave, arrive, .. }) => Shape::Cubic {
                leave: leave.with_z(0.0),
                arrive: arrive.with_z(0.0),
            },
        };
        let chord = self.chord();
        Self::new(chord.start.with_z(0.0), chord.end.with_z(0.0), shape)
    }

    /// The span as an arc, straight or not. A cubic gives its chord.
    pub(crate) fn to_arc(self) -> Arc {
        match self {
            Self::Arc(arc) => arc,
            _ => Arc::new(self.chord().start, self.chord().end, 0.0),
        }
    }
}

impl Curve for Span {
    fn point(&self, t: f64) -> DVec3 {
        with_curve!(self, curve => curve.point(t))
    }

    fn velocity(&self, t: f64) -> DVec3 {
        with_curve!(self, curve => curve.velocity(t))
    }

    fn acceleration(&self, t: f64) -> DVec3 {
        with_curve!(self, curve => curve.acceleration(t))
    }

    fn stationary(&self, axis: DVec3) -> [f64; 2] {
        with_curve!(self, curve => curve.stationary(axis))
    }

    fn extent(&self, origin: DVec3, axis: DVec3) -> [f64; 2] {
        with_curve!(self, curve => curve.extent(origin, axis))
    }

    fn bounds(&self) -> Bounds {
        with_curve!(self, curve => curve.bounds())
    }

    fn nearest(&self, target: DVec3) -> f64 {
        with_curve!(self, curve => curve.nearest(target))
    }
}
