//! The order in which the ball covers the surface: round it in a helix, or along it in strokes.
//!
//! A place in a pattern is named by how far *along* it is. Where the ball goes round the axis, that
//! is in radians. On a stroke, one unit is as long as a radian is at the widest place.

use std::f64::consts::TAU;

/// Which pattern to cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Round,
    Lengthwise,
}

/// A direction about the axis in radians, and a height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub(super) angle: f64,
    pub(super) z: f64,
}

pub(super) struct Pattern {
    pub(super) way: Way,
    /// The lowest and the highest z of the ball's centre.
    pub(super) bottom: f64,
    pub(super) top: f64,
    /// The advance in each turn, or the most from one stroke to the next.
    pub(super) pitch: f64,
    /// The farthest that the ball's centre gets from the axis.
    pub(super) outer_radius: f64,
}

impl Pattern {
    /// A helix has a level turn at each end, so that the ends are cut all round, and an even climb
    /// between them. Strokes go up and down by turns, with a step round the axis after each.
    pub(super) fn place(&self, along: f64) -> Place {
        let (angle, height) = match self.way {
            Way::Round => (along, self.pitch * (along / TAU - 1.0)),
            Way::Lengthwise => {
                let stroke = (along / self.period()).floor();
                let beyond_start = along - stroke * self.period();
                let step = (beyond_start - self.stroke()).max(0.0);
                let risen = if stroke % 2.0 == 0.0 {
                    beyond_start
                } else {
                    self.stroke() - beyond_start
                };
                (stroke * self.step_round() + step, risen * self.outer_radius)
            }
        };
        let z = (self.bottom + height).clamp(self.bottom, self.top);
        Place { angle, z }
    }

    /// How far along its end is.
    pub(super) fn length(&self) -> f64 {
        match self.way {
            Way::Round => TAU * self.turns(),
            Way::Lengthwise => self.strokes() * self.period() - self.step_round(),
        }
    }

    /// Where each turn starts, or each stroke and each step, and then where the last one ends.
    pub(super) fn stages(&self) -> Vec<f64> {
        let mut stages = Vec::new();
        match self.way {
            Way::Round => {
                stages.extend((0..self.turns().ceil() as usize).map(|turn| TAU * turn as f64));
                stages.push(self.length());
            }
            Way::Lengthwise => {
                for stroke in 0..self.strokes() as usize {
                    let start = stroke as f64 * self.period();
                    stages.extend([start, start + self.stroke()]);
                }
            }
        }
        stages
    }

    /// The place beside this one on the turn or the stroke before. The first has none.
    pub(super) fn beside(&self, along: f64) -> Option<f64> {
        let beside = match self.way {
            Way::Round => along - TAU,
            Way::Lengthwise => {
                let start = (along / self.period()).floor() * self.period();
                start - self.step_round() - (along - start).min(self.stroke())
            }
        };
        (beside >= 0.0).then_some(beside)
    }

    /// About the most that the ball moves sideways for each unit along, at a radius.
    pub(super) fn speed(&self, radius: f64) -> f64 {
        match self.way {
            Way::Round => radius.max(self.pitch),
            Way::Lengthwise => self.outer_radius,
        }
    }

    /// What messages call its passes.
    pub(super) fn noun(&self) -> &'static str {
        match self.way {
            Way::Round => "turns",
            Way::Lengthwise => "strokes",
        }
    }

    /// The level ones count too.
    fn turns(&self) -> f64 {
        (self.top - self.bottom) / self.pitch + 2.0
    }

    fn strokes(&self) -> f64 {
        (TAU * self.outer_radius / self.pitch).ceil()
    }

    /// The length of one stroke, in units along.
    fn stroke(&self) -> f64 {
        (self.top - self.bottom) / self.outer_radius
    }

    fn step_round(&self) -> f64 {
        TAU / self.strokes()
    }

    /// From the start of one stroke to that of the next.
    fn period(&self) -> f64 {
        self.stroke() + self.step_round()
    }
}

#[cfg(test)]
pub(super) const HELIX: Pattern = Pattern {
    way: Way::Round,
    bottom: 10.0,
    top: 16.0,
    pitch: 2.0,
    outer_radius: 1.25,
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_and_the_last_turn_are_level() {
        assert_eq!(HELIX.turns(), 5.0);
        let heights = [0.0, 1.0, 2.0, 4.0, 5.0].map(|turns| HELIX.place(turns * TAU).z);
        assert_eq!(heights, [10.0, 10.0, 12.0, 16.0, 16.0]);
    }

    #[test]
    fn strokes_go_up_and_down_by_turns() {
        let way = Way::Lengthwise;
        let pattern = Pattern { way, ..HELIX };
        let stages = pattern.stages();
        assert_eq!(stages.len(), 8);
        let quarters = [0., 0., 1., 1., 2., 2., 3., 3.];
        let heights = [10., 16., 16., 10., 10., 16., 16., 10.];
        for (at, &along) in stages.iter().enumerate() {
            let place = pattern.place(along);
            assert!((place.angle - quarters[at] * TAU / 4.0).abs() < 1e-12);
            assert!((place.z - heights[at]).abs() < 1e-12);
        }

        let beside = pattern.place(pattern.beside(stages[2] + 0.8).unwrap());
        assert!(beside.angle == 0.0 && (beside.z - 15.0).abs() < 1e-12);
    }
}
