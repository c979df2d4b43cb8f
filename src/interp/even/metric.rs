//! Quantities that add up along a path, and the stations at which they reach given amounts.
//!
//! A span's *size* is its length, its angle or its range of parameter, whichever the metric is.

use std::ops::Range;

use crate::geometry::{Curve, DVec2, Path, Span, measure, numeric};

/// A point within this share of the whole from a node is put on the node, so that it keeps that
/// node's row.
const ON_NODE: f64 = 1e-13;
/// A last step that is shorter than this share of the whole is only rounding, and joins the one
/// before.
pub(super) const NEGLIGIBLE_STEP: f64 = 1e-10;

/// A quantity that adds up along a path.
pub(super) enum Metric {
    Length,
    /// In degrees, counted the way that the path goes round.
    Angle {
        centre: DVec2,
        /// 1 for counter-clockwise, or −1 for clockwise.
        sense: f64,
    },
    Parameter,
}

impl Metric {
    /// The size of a span from its start up to `t`.
    pub(super) fn size_up_to(&self, span: &Span, t: f64) -> f64 {
        match *self {
            Self::Length => match span {
                Span::Cubic(cubic) => {
                    t * numeric::integrate(|u| cubic.velocity(t * u).length(), 0.0)
                }
                Span::Line(_) | Span::Arc(_) => t * measure::length(span),
            },
            Self::Angle { centre, sense } => {
                let radians = sense * measure::subtended(&span.part(0.0, t), centre);
                radians.to_degrees().max(0.0)
            }
            Self::Parameter => t,
        }
    }

    /// The derivative of [`Self::size_up_to`] by `t`.
    fn rate(&self, span: &Span, t: f64) -> f64 {
        match *self {
            Self::Length => span.velocity(t).length(),
            Self::Angle { centre, sense } => {
                let radius = span.point(t).truncate() - centre;
                let velocity = span.velocity(t).truncate();
                (sense * radius.perp_dot(velocity) / radius.length_squared()).to_degrees()
            }
            Self::Parameter => 1.0,
        }
    }

    /// Whether the size grows in proportion to the parameter along a span.
    fn is_uniform_on(&self, span: &Span) -> bool {
        match self {
            Self::Length => !matches!(span, Span::Cubic(_)),
            Self::Angle { .. } => false,
            Self::Parameter => true,
        }
    }

    /// The parameter at which a span has covered `amount` of its whole `size`.
    fn parameter_at(&self, span: &Span, amount: f64, size: f64) -> f64 {
        let in_proportion = amount / size;
        if self.is_uniform_on(span) {
            return in_proportion;
        }
        numeric::newton(
            |t| (self.size_up_to(span, t) - amount, self.rate(span, t)),
            0.0,
            1.0,
            in_proportion,
        )
    }
}

/// A path, with the size of each of its spans.
pub(super) struct MeasuredPath<'a> {
    pub(super) path: &'a Path,
    pub(super) metric: Metric,
    pub(super) sizes: Vec<f64>,
}

impl<'a> MeasuredPath<'a> {
    #[cfg(test)]
    pub(super) fn by_length(path: &'a Path) -> Self {
        Self {
            path,
            metric: Metric::Length,
            sizes: path.spans().map(|span| measure::length(&span)).collect(),
        }
    }

    pub(super) fn total(&self, spans: Range<usize>) -> f64 {
        self.sizes[spans].iter().sum()
    }

    /// The stations, `step` apart, between the `pieces` of some spans. The ends are left out.
    pub(super) fn even_stations(&self, spans: Range<usize>, step: f64, pieces: usize) -> Vec<f64> {
        let amounts = (1..pieces).map(|piece| piece as f64 * step);
        self.stations_at(spans, step * pieces as f64, amounts)
    }

    /// The stations at which some spans have covered each of some rising `amounts`. `total` is
    /// about their whole size, and sets the scale of rounding.
    pub(super) fn stations_at(
        &self,
        spans: Range<usize>,
        total: f64,
        amounts: impl Iterator<Item = f64>,
    ) -> Vec<f64> {
        let on_node = ON_NODE * total;
        let (expected_count, _) = amounts.size_hint();
        let mut stations = Vec::with_capacity(expected_count);

        let mut span = spans.start;
        let mut before_span = 0.0;
        for amount in amounts {
            // Pass the spans that end before this amount is reached, or just as it is.
            while span + 1 < spans.end && before_span + self.sizes[span] <= amount + on_node {
                before_span += self.sizes[span];
                span += 1;
            }

            let size = self.sizes[span];
            let within_span = (amount - before_span).min(size);
            let t = if within_span <= on_node {
                0.0
            } else {
                self.metric
                    .parameter_at(&self.path.span(span), within_span, size)
            };
            stations.push(span as f64 + t);
        }
        stations
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interp::examples::{parabola, polyline};

    /// The length of y = x² from its vertex to `x`.
    fn parabola_length(x: f64) -> f64 {
        0.5 * x * (1.0 + 4.0 * x * x).sqrt() + 0.25 * (2.0 * x).asinh()
    }

    #[test]
    fn steps_go_on_across_nodes() {
        let path = polyline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 4.0]]);
        let stations = MeasuredPath::by_length(&path).even_stations(0..2, 1.0, 5);
        assert_eq!(stations, [1.0, 1.25, 1.5, 1.75]);
    }

    #[test]
    fn length_along_a_parabola_has_its_closed_form() {
        // x = 0.5 is at t = 0.75.
        let amount = parabola_length(1.0) + parabola_length(0.5);
        let size = 2.0 * parabola_length(1.0);
        let t = Metric::Length.parameter_at(&parabola().span(0), amount, size);
        assert!((t - 0.75).abs() < 1e-11);
    }

    #[test]
    fn angle_along_a_line_goes_by_the_tangent() {
        let line = polyline(&[[1.0, 0.0], [1.0, 1.0]]).span(0);
        let metric = Metric::Angle {
            centre: DVec2::ZERO,
            sense: 1.0,
        };
        let t = metric.parameter_at(&line, 30.0, 45.0);
        assert!((t - 30_f64.to_radians().tan()).abs() < 1e-14);
    }
}
