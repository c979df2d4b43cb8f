//! A line or an arc in plan, and the exact distances between them.
//!
//! The nearest points of two tracks are at an end of one, where they cross, or on a normal that
//! they share. So a distance is the least over a few candidates, and nothing is sampled. None of
//! this is shared with the code that makes tool paths, which it checks.

use std::f64::consts::PI;

use crate::geometry::DVec2;

/// An arc that turns by less than this, in radians, is its chord. Over a metre the two are 0.05 µm
/// apart, and the centre of a flatter arc is too far away to measure from.
const LEAST_SWEEP: f64 = 4e-7;

/// A range of a track's parameter, which runs evenly from 0 to 1.
pub(super) type Interval = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    pub(super) start: DVec2,
    pub(super) end: DVec2,
    /// It means nothing on a line.
    centre: DVec2,
    /// In radians, counter-clockwise, and at most a quarter turn. A line has 0.
    sweep: f64,
}

/// A whole line or a whole circle.
#[derive(Clone, Copy)]
enum Carrier {
    Line { through: DVec2, normal: DVec2 },
    Circle { centre: DVec2, radius: f64 },
}

impl Track {
    pub(super) fn line(start: DVec2, end: DVec2) -> Self {
        Self {
            start,
            end,
            centre: start,
            sweep: 0.0,
        }
    }

    /// An arc of any sweep, as equal tracks. Each starts exactly where the last one ends.
    pub(super) fn arcs(start: DVec2, centre: DVec2, sweep: f64) -> Vec<Self> {
        let count = (sweep.abs() / (0.5 * PI)).ceil().max(1.0);
        let step = sweep / count;
        let mut tracks = Vec::new();
        let mut from = start;
        for index in 1..=count as usize {
            let to = centre + DVec2::from_angle(step * index as f64).rotate(start - centre);
            tracks.push(Self::arc(from, to, centre, step));
            from = to;
        }
        tracks
    }

    /// The span from `start` to `end` whose bulge is the tangent of a quarter of its sweep.
    pub(super) fn bulged(start: DVec2, end: DVec2, bulge: f64) -> Vec<Self> {
        let sweep = 4.0 * bulge.atan();
        if sweep.abs() < LEAST_SWEEP {
            return vec![Self::line(start, end)];
        }
        let centre = start.midpoint(end) + 0.25 * (1.0 / bulge - bulge) * (end - start).perp();
        let mut tracks = Self::arcs(start, centre, sweep);
        if let Some(last) = tracks.last_mut() {
            last.end = end;
        }
        tracks
    }

    fn arc(start: DVec2, end: DVec2, centre: DVec2, sweep: f64) -> Self {
        if sweep.abs() < LEAST_SWEEP || start == end {
            return Self::line(start, end);
        }
        Self {
            start,
            end,
            centre,
            sweep,
        }
    }

    pub(super) fn is_line(&self) -> bool {
        self.sweep == 0.0
    }

    fn radius(&self) -> f64 {
        self.start.distance(self.centre)
    }

    pub(super) fn length(&self) -> f64 {
        if self.is_line() {
            return self.start.distance(self.end);
        }
        self.radius() * self.sweep.abs()
    }

    pub(super) fn chord(&self) -> Self {
        Self::line(self.start, self.end)
    }

    /// The farthest that the track is from its chord.
    pub(super) fn sagitta(&self) -> f64 {
        if self.is_line() {
            return 0.0;
        }
        0.5 * self.start.distance(self.end) * (0.25 * self.sweep.abs()).tan()
    }

    pub(super) fn point(&self, t: f64) -> DVec2 {
        if t == 0.0 {
            self.start
        } else if t == 1.0 {
            self.end
        } else if self.is_line() {
            self.start + t * (self.end - self.start)
        } else {
            self.centre + DVec2::from_angle(t * self.sweep).rotate(self.start - self.centre)
        }
    }

    /// The unit normal to the left at the middle, or zero if the track is a point.
    pub(super) fn normal(&self) -> DVec2 {
        (self.end - self.start).perp().normalize_or_zero()
    }

    pub(super) fn part(&self, [from, to]: Interval) -> Self {
        let sweep = (to - from) * self.sweep;
        Self::arc(self.point(from), self.point(to), self.centre, sweep)
    }

    /// Whether the ray from an arc's centre along `direction` meets the arc.
    fn spans(&self, direction: DVec2) -> bool {
        let past_start = (self.start - self.centre).perp_dot(direction) * self.sweep;
        let before_end = direction.perp_dot(self.end - self.centre) * self.sweep;
        past_start >= 0.0 && before_end >= 0.0
    }

    pub(super) fn distance_to(&self, point: DVec2) -> f64 {
        if self.is_line() {
            return segment_distance_squared(self.start, self.end, point).sqrt();
        }
        if self.spans(point - self.centre) {
            return (point.distance(self.centre) - self.radius()).abs();
        }
        point.distance(self.start).min(point.distance(self.end))
    }

    /// The least distance between two tracks.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        match (self.is_line(), other.is_line()) {
            (true, true) => self.distance_between_lines(other),
            (true, false) => other.distance_from_arc(self),
            (false, _) => self.distance_from_arc(other),
        }
    }

    fn distance_between_lines(&self, other: &Self) -> f64 {
        if self.separates_ends_of(other) && other.separates_ends_of(self) {
            return 0.0;
        }
        let to_start = segment_distance_squared(self.start, self.end, other.start);
        let to_end = segment_distance_squared(self.start, self.end, other.end);
        let from_start = segment_distance_squared(other.start, other.end, self.start);
        let from_end = segment_distance_squared(other.start, other.end, self.end);
        to_start.min(to_end).min(from_start).min(from_end).sqrt()
    }

    fn separates_ends_of(&self, other: &Self) -> bool {
        let along = self.end - self.start;
        along.perp_dot(other.start - self.start) * along.perp_dot(other.end - self.start) < 0.0
    }

    fn distance_from_arc(&self, other: &Self) -> f64 {
        let mut least = self.distance_to(other.start);
        least = least.min(self.distance_to(other.end));
        least = least.min(other.distance_to(self.start));
        least = least.min(other.distance_to(self.end));

        let shared_normal = if other.is_line() {
            other.normal()
        } else {
            (other.centre - self.centre).normalize_or_zero()
        };
        for direction in [shared_normal, -shared_normal] {
            if direction != DVec2::ZERO && self.spans(direction) {
                least = least.min(other.distance_to(self.centre + self.radius() * direction));
            }
        }
        for t in self.crossings(other.parallel(0.0)) {
            least = least.min(other.distance_to(self.point(t)));
        }
        least
    }

    /// The intervals of this track that are within `reach` of another, in order.
    pub(super) fn within(&self, other: &Self, reach: f64) -> Vec<Interval> {
        // The edge of what is within reach lies on two parallels, and on circles round the ends.
        let round = |centre| Carrier::Circle {
            centre,
            radius: reach,
        };
        let edges = [
            other.parallel(reach),
            other.parallel(-reach),
            round(other.start),
            round(other.end),
        ];
        let mut stops = vec![0.0, 1.0];
        for edge in edges {
            stops.extend(self.crossings(edge));
        }
        stops.sort_by(f64::total_cmp);

        let mut intervals: Vec<Interval> = Vec::new();
        for pair in stops.windows(2) {
            if other.distance_to(self.point(pair[0].midpoint(pair[1]))) > reach {
                continue;
            }
            match intervals.last_mut() {
                Some(last) if last[1] == pair[0] => last[1] = pair[1],
                _ => intervals.push([pair[0], pair[1]]),
            }
        }
        intervals
    }

    fn parallel(&self, offset: f64) -> Carrier {
        if self.is_line() {
            let normal = self.normal();
            let through = self.start + offset * normal;
            return Carrier::Line { through, normal };
        }
        Carrier::Circle {
            centre: self.centre,
            radius: (self.radius() + offset).abs(),
        }
    }

    /// The parameters between the ends at which the track crosses a carrier.
    fn crossings(&self, carrier: Carrier) -> impl Iterator<Item = f64> {
        let parameters = if self.is_line() {
            self.line_crossings(carrier)
        } else {
            self.arc_crossings(carrier)
        };
        // Where there is no crossing, the formulas give NaN or an infinity.
        parameters.into_iter().filter(|&t| t > 0.0 && t < 1.0)
    }

    fn line_crossings(&self, carrier: Carrier) -> [f64; 2] {
        let along = self.end - self.start;
        match carrier {
            Carrier::Line { through, normal } => [
                (through - self.start).dot(normal) / along.dot(normal),
                f64::NAN,
            ],
            Carrier::Circle { centre, radius } => {
                let foot = (centre - self.start).dot(along) / along.length_squared();
                let apothem = (self.start + foot * along).distance(centre);
                let half = ((radius - apothem) * (radius + apothem)).sqrt() / along.length();
                [foot - half, foot + half]
            }
        }
    }

    fn arc_crossings(&self, carrier: Carrier) -> [f64; 2] {
        // Both crossings are on a line that is square to `axis`, and `apothem` from the centre.
        let own = self.radius();
        let (axis, apothem) = match carrier {
            Carrier::Line { through, normal } => (normal, (through - self.centre).dot(normal)),
            Carrier::Circle { centre, radius } => {
                let apart = centre.distance(self.centre);
                let apothem = ((apart - radius) * (apart + radius) + own * own) / (2.0 * apart);
                ((centre - self.centre) / apart, apothem)
            }
        };
        let half = ((own - apothem) * (own + apothem)).sqrt();
        if half.is_nan() {
            return [f64::NAN; 2];
        }
        let from = self.start - self.centre;
        [half, -half].map(|aside| {
            let to = apothem * axis + aside * axis.perp();
            from.perp_dot(to).atan2(from.dot(to)) / self.sweep
        })
    }

    /// Whether the track crosses the ray from `point` along +x an odd number of times. An end on
    /// the ray counts as below it, so the answers for a ring add up.
    pub(super) fn crosses_ray(&self, point: DVec2) -> bool {
        let along = self.end - self.start;
        let mut side = along.perp_dot(point - self.start);
        if side == 0.0 {
            // A point on the chord counts as just to its right, or else just above it.
            side = if along.y == 0.0 { along.x } else { -along.y };
        }
        let straddles = (self.start.y > point.y) != (self.end.y > point.y);
        let crosses_chord = straddles && (side > 0.0) == (along.y > 0.0);
        let is_under_arc = side * self.sweep < 0.0 && point.distance(self.centre) < self.radius();
        crosses_chord != is_under_arc
    }
}

fn segment_distance_squared(start: DVec2, end: DVec2, point: DVec2) -> f64 {
    let along = end - start;
    let ahead = (point - start).dot(along);
    if ahead <= 0.0 {
        return point.distance_squared(start);
    }
    if ahead >= along.length_squared() {
        return point.distance_squared(end);
    }
    along.perp_dot(point - start).powi(2) / along.length_squared()
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    const SAMPLES: u32 = 400;

    /// A line, an arc or a point, with its ends on a coarse grid so that special cases are common.
    pub(in crate::proof) fn random_track(random: &mut fastrand::Rng) -> Track {
        let mut point = || DVec2::new(random.i8(-4..=4).into(), random.i8(-4..=4).into());
        let start = point();
        let other = point();
        match random.u8(..5) {
            0 => Track::line(start, start),
            1 | 2 => Track::line(start, other),
            _ => Track::arcs(start, other, 3.0 * random.f64() - 1.5)[0],
        }
    }

    fn parameters() -> impl Iterator<Item = f64> {
        (0..=SAMPLES).map(|step| f64::from(step) / f64::from(SAMPLES))
    }

    #[test]
    fn the_distance_is_that_of_dense_samples() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1500 {
            let one = random_track(&mut random);
            let other = random_track(&mut random);
            let distances = parameters().map(|t| other.distance_to(one.point(t)));
            let sampled = distances.fold(f64::INFINITY, f64::min);
            let excess = sampled - one.distance(&other);
            let step = one.length() / f64::from(SAMPLES);
            assert!(excess > -1e-9 && excess < step + 1e-9, "{one:?} {other:?}");
        }
    }

    #[test]
    fn the_intervals_within_reach_hold_just_the_samples_that_are() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..1000 {
            let one = random_track(&mut random);
            let other = random_track(&mut random);
            let reach = 5.0 * random.f64();
            let intervals = one.within(&other, reach);
            for t in parameters() {
                let is_held = intervals.iter().any(|&[from, to]| from <= t && t <= to);
                let is_near = other.distance_to(one.point(t)) < reach;
                assert_eq!(is_held, is_near, "{one:?} {other:?} {reach} {t}");
            }
        }
    }

    #[test]
    fn a_ray_from_within_a_circle_crosses_it_an_odd_number_of_times() {
        // The grid has points on the chords, and level with the ends.
        let ends = [DVec2::new(-5.0, 0.0), DVec2::new(5.0, 0.0)];
        for bulge in [1.0, -1.0] {
            let mut ring = Track::bulged(ends[0], ends[1], bulge);
            ring.extend(Track::bulged(ends[1], ends[0], bulge));
            for cell in 0..169 {
                let point = DVec2::new(f64::from(cell % 13 - 6), f64::from(cell / 13 - 6));
                let count = ring.iter().filter(|arc| arc.crosses_ray(point)).count();
                if point.length() != 5.0 {
                    assert_eq!(count % 2 == 1, point.length() < 5.0, "{point}");
                }
            }
        }
    }
}
