//! Which place on each section of a stack belongs with which on the others.
//!
//! *Landmarks* are joined first: the [`corners`] of each section, and the [`nose`] of a thin one.
//! [`align`] and [`pair`] join those of each two neighbours, and [`joints`] strings the joins into
//! lines that run the whole length of the stack. A *stretch* lies between one joint and the next.
//! Within it, places belong together if they are at the same share of its length.
//!
//! So all the sections share one *parameter*: the number of a stretch, plus that share. A stretch
//! may have no length on some sections, as where a blunt edge becomes a sharp one.
//!
//! The cost is linear in the spans. Only neighbours are compared, so a twist of more than half the
//! way to the next like corner is taken for one the other way.

mod align;
mod corners;
mod joints;
mod nose;
mod outline;
mod pair;
mod polygons;
mod sampling;

use align::Problem;
use corners::{Kind, Landmark};
pub(crate) use joints::Joint;
use joints::Joints;
use outline::{Outline, SAME_PLACE};
use pair::{Guess, Pair};
pub(crate) use sampling::{Fineness, Samples};

use super::spine::Spine;
use crate::diagnostic::{NodeWarning, brief};
use crate::geometry::{DVec2, Path, Span, Topology};
use crate::parallel;

/// The joints that a stack may have beyond the landmarks of any one section. It bounds the cost
/// where marks come and go at random.
const SPARE_JOINTS: usize = 200;
/// Any band keeps between its two planes, so a guess does no harm across a gap below this share of
/// the greatest girth. That is 1 mm on a limb, where the sections of a flat end wander.
const NARROW_GAP: f64 = 0.003;
/// Nor does it beside a section whose length is below this share of the greatest.
const NEARLY_A_TIP: f64 = 0.05;
/// The chords by which an open section is compared with the one below, to see which way it runs.
const DIRECTION_CHORDS: u32 = 8;

/// A section and its height. It may be a single point, as at a tip.
pub(crate) struct Profile<'a> {
    pub(crate) path: &'a Path,
    pub(crate) z: f64,
    /// The nodes that the user marked as corners.
    pub(crate) marks: Vec<usize>,
}

/// What becomes of the sections' corners and noses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Corners {
    Join,
    /// They are places like any other.
    Ignore,
}

pub(crate) struct Matching {
    outlines: Vec<Outline>,
    heights: Vec<f64>,
    joints: Joints,
    /// For each section but the first, why its match with the one below is a guess.
    guesses: Vec<Option<Guess>>,
}

impl Matching {
    /// Matches two or more sections in rising z, which are all closed or all open. Closed ones then
    /// run counter-clockwise, and open ones as the lowest does.
    pub(crate) fn new(sections: &[Profile], corners: Corners) -> Self {
        let is_open = |section: &Profile| section.path.has_extent() && !section.path.is_closed();
        let topology = Topology::closed_if(!sections.iter().any(is_open));
        let mut outlines = parallel::map(sections, |section| {
            Outline::new(section.path, &section.marks, topology)
        });
        if topology == Topology::Open {
            run_one_way(&mut outlines);
        }

        let starts = parallel::map(&outlines, Outline::start);
        let landmarks = match corners {
            Corners::Join => landmarks(&outlines),
            Corners::Ignore => vec![Vec::new(); outlines.len()],
        };
        let pairs = parallel::map(1..outlines.len(), |upper| {
            let problem = Problem {
                lower: &landmarks[upper - 1],
                upper: &landmarks[upper],
                offset: starts[upper] - starts[upper - 1],
            };
            Pair::new(&outlines[upper - 1], &outlines[upper], problem)
        });

        Self {
            outlines,
            heights: sections.iter().map(|section| section.z).collect(),
            joints: string_together(&landmarks, &pairs, topology, starts[0]),
            guesses: pairs.iter().map(|pair| pair.guess).collect(),
        }
    }

    pub(crate) fn topology(&self) -> Topology {
        self.outlines[0].topology
    }

    /// The z of each section.
    pub(crate) fn heights(&self) -> &[f64] {
        &self.heights
    }

    /// The splines along the stack.
    pub(crate) fn spine(&self) -> Spine {
        let areas: Vec<f64> = self.outlines.iter().map(|outline| outline.area).collect();
        let mut spine = Spine::new(&self.heights, &areas);
        for stretch in 0..self.stretch_count() {
            let ends = (0..self.outlines.len()).map(|section| self.ends(section, stretch));
            let is_point: Vec<bool> = ends.map(|[from, to]| to - from <= SAME_PLACE).collect();
            spine.keep_together(&is_point);
        }
        spine
    }

    /// The joint at the start of each stretch, and at the end of an open section's last. If there
    /// is just one nose, the first stretch of closed sections ends at it.
    pub(crate) fn joints(&self) -> &[Joint] {
        &self.joints.kinds
    }

    /// The parameter runs from 0 to this.
    pub(crate) fn stretch_count(&self) -> usize {
        match self.topology() {
            Topology::Closed => self.joints().len(),
            Topology::Open => self.joints().len() - 1,
        }
    }

    /// The fractions of a section's length at the two ends of a stretch.
    fn ends(&self, section: usize, stretch: usize) -> [f64; 2] {
        [stretch, stretch + 1].map(|joint| joints::place(&self.joints.places[section], joint))
    }

    fn fraction(&self, section: usize, parameter: f64) -> f64 {
        let stretch = (parameter as usize).min(self.stretch_count() - 1);
        let [from, to] = self.ends(section, stretch);
        let share = parameter - stretch as f64;
        from + share * (to - from)
    }

    fn station(&self, section: usize, parameter: f64) -> f64 {
        self.outlines[section].station(self.fraction(section, parameter))
    }

    /// The point at a parameter, on a section's exact curve.
    pub(crate) fn point(&self, section: usize, parameter: f64) -> DVec2 {
        self.outlines[section].point(self.fraction(section, parameter))
    }

    /// A section's exact curve from one parameter to a later one.
    pub(crate) fn spans(&self, section: usize, from: f64, to: f64) -> impl Iterator<Item = Span> {
        self.outlines[section].parts(self.station(section, from), self.station(section, to))
    }

    /// The matches that are guesses. The `node` of each is the number of the upper section.
    pub(crate) fn warnings(&self) -> Vec<NodeWarning> {
        self.warnings_of(|_| true)
    }

    fn warnings_of(&self, is_wanted: impl Fn(Guess) -> bool) -> Vec<NodeWarning> {
        let greatest_length = self.greatest_length();
        let mut warnings = Vec::new();
        for (below, guess) in self.guesses.iter().enumerate() {
            if let Some(guess) = guess
                && is_wanted(*guess)
                && self.match_matters(below, greatest_length)
            {
                let [lower, upper] = [below, below + 1].map(|at| brief(self.heights[at]));
                let text = format!("the sections at z = {lower} and {upper} {}", words(*guess));
                warnings.push(NodeWarning::new(below + 1, text));
            }
        }
        warnings
    }

    fn greatest_length(&self) -> f64 {
        let lengths = self.outlines.iter().map(|outline| outline.length);
        lengths.fold(0.0, f64::max)
    }

    /// Whether it can make much difference how a section is joined to the one above.
    fn match_matters(&self, lower: usize, greatest_length: f64) -> bool {
        let gap = self.heights[lower + 1] - self.heights[lower];
        let shorter = self.outlines[lower]
            .length
            .min(self.outlines[lower + 1].length);
        gap > NARROW_GAP * greatest_length && shorter > NEARLY_A_TIP * greatest_length
    }
}

fn words(guess: Guess) -> String {
    match guess {
        Guess::LooseCorners { lower, upper } => format!(
            "have {lower} and {upper} corners, and which of them join is a guess; mark as many on \
             each, with 1 in a corner column"
        ),
        Guess::Twist => "could be joined with a twist either way, so the match is a guess; add a \
                         section between them"
            .to_owned(),
        Guess::Unlike => {
            "are so unlike, or so far turned, that the match is a guess; add sections \
                          between them"
                .to_owned()
        }
    }
}

/// Reverses each open section that runs against the one below.
fn run_one_way(outlines: &mut [Outline]) {
    for upper in 1..outlines.len() {
        let below = chords(&outlines[upper - 1]);
        let own = chords(&outlines[upper]);
        let forward: f64 = below.iter().zip(&own).map(|(a, b)| a.dot(*b)).sum();
        let backward: f64 = below
            .iter()
            .zip(own.iter().rev())
            .map(|(a, b)| -a.dot(*b))
            .sum();
        if backward > forward {
            outlines[upper].reverse();
        }
    }
}

fn chords(outline: &Outline) -> Vec<DVec2> {
    let point = |number| outline.rough_point(f64::from(number) / f64::from(DIRECTION_CHORDS));
    (0..DIRECTION_CHORDS)
        .map(|number| point(number + 1) - point(number))
        .collect()
}

/// The corners and noses of each section, in order along it.
fn landmarks(outlines: &[Outline]) -> Vec<Vec<Landmark>> {
    let corners = corners::of_stack(outlines);
    parallel::map(outlines.iter().zip(corners), |(outline, mut landmarks)| {
        landmarks.extend(nose::noses(outline, &landmarks));
        landmarks.sort_by(|a, b| a.at.total_cmp(&b.at));
        landmarks
    })
}

/// Runs a joint through every corner, and through every nose that is joined.
fn string_together(
    landmarks: &[Vec<Landmark>],
    pairs: &[Pair],
    topology: Topology,
    start: f64,
) -> Joints {
    let most = landmarks.iter().map(Vec::len).max().unwrap_or(0) + SPARE_JOINTS;
    let mut joints = Joints::new(topology, start);
    for (section, own) in landmarks.iter().enumerate() {
        let places: Vec<f64> = own.iter().map(|landmark| landmark.at).collect();
        for corner in own.iter().filter(|landmark| landmark.kind != Kind::Nose) {
            joints.pass_through(corner.at, Joint::Crease, &places, most);
        }
        if let Some(pair) = pairs.get(section) {
            for &at in &pair.joined {
                joints.pass_through(at, Joint::Nose, &places, most);
            }
            joints.add_section(pair);
        }
    }
    joints.finish(start);
    joints
}

#[cfg(test)]
mod tests {
    use super::outline::tests::polygon;
    use super::*;
    use crate::geometry::measure;

    const BLUNT: [[f64; 2]; 5] = [[20., 0.1], [2., 2.], [0., 0.], [2., -2.], [20., -0.1]];
    const SHARP: [[f64; 2]; 4] = [[2., 2.], [0., 0.], [2., -2.], [20., 0.]];

    #[test]
    fn a_blunt_edge_closes_and_opens_again_along_the_same_two_creases() {
        let paths = [polygon(&BLUNT), polygon(&SHARP), polygon(&BLUNT)];
        let profiles = [0, 1, 2].map(|at| Profile {
            path: &paths[at],
            z: at as f64,
            marks: Vec::new(),
        });
        let matching = Matching::new(&profiles, Corners::Join);
        assert_eq!(matching.joints(), [Joint::Crease; 5]);
        assert!(matching.warnings().is_empty());

        for joint in (0..5).map(f64::from) {
            let [below, middle, above] = [0, 1, 2].map(|at| matching.point(at, joint));
            assert_eq!(below, above);
            assert!(below.distance(middle) < 0.11);
        }
        let girth: f64 = matching
            .spans(1, 0.0, 5.0)
            .map(|span| measure::length(&span))
            .sum();
        assert!((girth - 2.0 * (8.0_f64.sqrt() + 328.0_f64.sqrt())).abs() < 1e-9);
    }
}
