//! The speeds of straight blocks, with a limited look-ahead.
//!
//! These are the rules of Grbl 1.1, as its planner's comments give them:
//!
//! - Along a block the speed changes at a constant rate, and no axis passes its own limits.
//! - A corner is taken as fast as a circle could be that touches both blocks and passes the corner
//!   at the *junction deviation*.
//! - The machine must always be able to stop at the end of the last block in the queue.
//!
//! A block costs at most one pass over the queue. A controller that limits jerk takes longer.

use std::collections::VecDeque;

use glam::DVec4;

use super::dynamics::Dynamics;

/// In millimetres. A shorter block is only the rounding of a sum, and has no direction.
const LEAST_LENGTH: f64 = 1e-9;

/// Speeds are in millimetres a second.
struct Block {
    length: f64,
    direction: DVec4,
    /// What it keeps to when it has room.
    speed: f64,
    acceleration: f64,
    /// The square of the most that its corner, and the speeds on both sides of that, allow.
    corner_limit: f64,
    /// The square of the most from which the machine can also stop within the queue.
    entry_limit: f64,
}

impl Block {
    /// The most by which the square of the speed can change from one end to the other.
    fn change(&self) -> f64 {
        2.0 * self.acceleration * self.length
    }

    /// How much longer it takes than at its own speed, given the squares of the speeds at its ends.
    fn delay(&self, entry: f64, exit: f64) -> f64 {
        let peak = self
            .speed
            .min((entry + exit).midpoint(self.change()).sqrt());
        let ramp_seconds = (2.0 * peak - entry.sqrt() - exit.sqrt()) / self.acceleration;
        let ramp_length = (2.0 * peak * peak - entry - exit) / (2.0 * self.acceleration);
        (ramp_seconds - ramp_length / self.speed).max(0.0)
    }
}

pub(super) struct Planner {
    dynamics: Dynamics,
    /// Oldest first.
    queue: VecDeque<Block>,
    /// The square of the speed at the start of the oldest.
    entry: f64,
    seconds: f64,
}

impl Planner {
    pub(super) fn new(dynamics: Dynamics) -> Self {
        Self {
            dynamics,
            queue: VecDeque::new(),
            entry: 0.0,
            seconds: 0.0,
        }
    }

    /// The time of all blocks at their own speeds, and the delays of those that have been run.
    pub(super) fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Queues a block that goes by `step`, and asks for a `speed`.
    pub(super) fn push(&mut self, step: DVec4, speed: f64) {
        let length = step.length();
        if length < LEAST_LENGTH {
            return;
        }
        let direction = step / length;
        let speed = speed.min(limit_along(direction, self.dynamics.max_rates) / 60.0);
        self.seconds += length / speed;
        if !self.dynamics.accelerations.is_finite_mask().any() {
            return;
        }

        let corner_limit = self.queue.back().map_or(0.0, |last| {
            let slower = speed.min(last.speed);
            (self.junction_limit(last.direction, direction)).min(slower * slower)
        });
        self.queue.push_back(Block {
            length,
            direction,
            speed,
            acceleration: limit_along(direction, self.dynamics.accelerations),
            corner_limit,
            entry_limit: f64::INFINITY,
        });
        self.plan_stop();
        if self.queue.len() >= self.dynamics.look_ahead {
            self.run_oldest();
        }
    }

    /// Runs all that is queued.
    pub(super) fn stop(&mut self) {
        while !self.queue.is_empty() {
            self.run_oldest();
        }
    }

    /// The square of the speed at a corner between two directions.
    fn junction_limit(&self, before: DVec4, after: DVec4) -> f64 {
        let half_turn_cosine = 0.5 * (before + after).length();
        if half_turn_cosine >= 1.0 || before == after {
            return f64::INFINITY;
        }
        let radius = self.dynamics.junction_deviation * half_turn_cosine / (1.0 - half_turn_cosine);
        if radius == 0.0 {
            return 0.0;
        }
        let inward = (after - before).normalize_or_zero();
        radius * limit_along(inward, self.dynamics.accelerations)
    }

    /// Works back from rest at the end of the queue, as far as the new block makes a difference.
    fn plan_stop(&mut self) {
        let mut exit = 0.0;
        for block in self.queue.iter_mut().rev() {
            let limit = block.corner_limit.min(exit + block.change());
            if limit == block.entry_limit {
                return;
            }
            block.entry_limit = limit;
            exit = limit;
        }
    }

    fn run_oldest(&mut self) {
        let Some(block) = self.queue.pop_front() else {
            return;
        };
        let exit_limit = self.queue.front().map_or(0.0, |next| next.entry_limit);
        let exit = exit_limit.min(self.entry + block.change());
        self.seconds += block.delay(self.entry, exit);
        self.entry = exit;
    }
}

/// The most along a direction that keeps each axis within its own limit.
fn limit_along(direction: DVec4, limits: DVec4) -> f64 {
    (limits / direction.abs()).min_element()
}

#[cfg(test)]
mod tests {
    use super::*;

    const ACCELERATION: f64 = 100.0;

    fn seconds(steps: &[DVec4], speed: f64) -> f64 {
        let mut planner = Planner::new(Dynamics {
            accelerations: DVec4::splat(ACCELERATION),
            ..Dynamics::default()
        });
        for &step in steps {
            planner.push(step, speed);
        }
        planner.stop();
        planner.seconds()
    }

    #[test]
    fn a_long_move_is_a_trapezoid_and_a_short_one_a_triangle() {
        assert!((seconds(&[100.0 * DVec4::X], 20.0) - 5.2).abs() < 1e-12);
        assert!((seconds(&[DVec4::X], 20.0) - 0.2).abs() < 1e-12);
        assert!((seconds(&[DVec4::X; 100], 20.0) - 5.2).abs() < 1e-9);
        assert!((seconds(&[DVec4::X, -DVec4::X], 20.0) - 0.4).abs() < 1e-12);
    }

    #[test]
    fn a_right_angle_is_taken_at_the_speed_of_its_circle() {
        // The circle's radius is δ / (√2 − 1), and both axes share the acceleration.
        let root_two = std::f64::consts::SQRT_2;
        let corner = (root_two * ACCELERATION * 0.01 / (root_two - 1.0)).sqrt();
        let lost = (20.0 - corner).powi(2) / (ACCELERATION * 20.0);
        let found = seconds(&[50.0 * DVec4::X, 50.0 * DVec4::Y], 20.0);
        assert!((found - 5.2 - lost).abs() < 1e-12, "{found}");
    }

    #[test]
    fn short_blocks_go_no_faster_than_can_be_stopped_within_the_queue() {
        // It can stop within 14 or 15 blocks of 0.01 mm from about 5.4 mm a second.
        let speed = 100.0 / seconds(&[0.01 * DVec4::X; 10_000], 50.0);
        let stopping_length = speed * speed / (2.0 * ACCELERATION);
        assert!((0.14..0.15).contains(&stopping_length), "{speed}");
    }
}
