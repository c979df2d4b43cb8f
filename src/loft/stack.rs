//! The rings that a loft writes: cut from the surface at rising heights.

use super::surface::Surface;
use super::untangle::{self, Untangled};
use crate::diagnostic::{Message, brief};
use crate::geometry::{DVec2, Node, Path, Topology};
use crate::parallel;

/// The steps in each gap between sections, unless a step is given.
const STEPS_PER_GAP: f64 = 4.0;
/// What is left over joins the last step if it is below this fraction of one. Alone, it would give
/// two rings that are all but level, which no solid may have.
const STEP_ROUNDING: f64 = 1e-3;
/// A tip is no ring, so the ring for it is this fraction of a step short of it.
const SHORT_OF_TIP: f64 = 1e-3;
/// A loop of up to this many tolerances is a thin edge that has passed through itself. A wider one
/// is no outline.
const WIDEST_LOOP: f64 = 10.0;
/// Points within this share of the tolerance differ only by rounding, as where two creases meet.
const ROUNDING: f64 = 1e-8;

/// How far apart the rings are.
#[derive(Clone, Copy)]
pub(crate) enum Spacing {
    /// Each gap between sections is divided evenly.
    WithinGaps,
    /// This far along z. The last step may be shorter.
    Step(f64),
}

impl Spacing {
    /// The steps from the first ring to the last. It may be too many for an integer, so check it
    /// before making a [`RingStack`].
    pub(crate) fn step_count(self, surface: &Surface) -> f64 {
        let [low, high] = surface.ends();
        match self {
            Self::WithinGaps => STEPS_PER_GAP * (surface.heights.len() - 1) as f64,
            Self::Step(step) => ((high - low) / step - STEP_ROUNDING).ceil().max(1.0),
        }
    }

    /// The z of every ring, from one end of the surface to the other.
    fn heights(self, surface: &Surface) -> Vec<f64> {
        let [_, high] = surface.ends();
        (0..self.step_count(surface) as usize)
            .map(|ring| self.height(&surface.heights, ring))
            .chain([high])
            .collect()
    }

    /// The z of any ring but the last, given that of each section.
    fn height(self, sections: &[f64], ring: usize) -> f64 {
        match self {
            Self::WithinGaps => {
                let gaps = ring as f64 / STEPS_PER_GAP;
                let below = gaps as usize;
                sections[below] + gaps.fract() * (sections[below + 1] - sections[below])
            }
            Self::Step(step) => sections[0] + ring as f64 * step,
        }
    }
}

/// Two or more rings in rising z.
#[derive(Clone, Default)]
pub(crate) struct RingStack {
    pub(crate) heights: Vec<f64>,
    pub(crate) rings: Vec<Vec<DVec2>>,
    /// The rising numbers of the points that are corners, in every ring.
    pub(crate) creases: Vec<usize>,
}

/// A ring as it is written.
pub(crate) struct Ring {
    pub(crate) path: Path,
    /// The rising numbers of the nodes that are corners.
    pub(crate) corners: Vec<usize>,
}

impl From<Path> for Ring {
    fn from(path: Path) -> Self {
        Self {
            path,
            corners: Vec::new(),
        }
    }
}

impl RingStack {
    pub(crate) fn new(surface: &Surface, spacing: Spacing) -> Result<Self, Message> {
        let mut heights = spacing.heights(surface);
        let last = heights.len() - 1;
        move_off_tip(surface, &mut heights, 0, 1);
        move_off_tip(surface, &mut heights, last, last - 1);

        let rings = heights.iter().map(|&z| surface.ring(z)).collect();
        let stack = Self {
            heights,
            rings,
            creases: surface.creases.clone(),
        };
        stack.check_right_side_out(surface)?;
        Ok(stack)
    }

    fn check_right_side_out(&self, surface: &Surface) -> Result<(), Message> {
        for (ring, &z) in self.rings.iter().zip(&self.heights) {
            if surface.is_inside_out(ring, z) {
                return Err(Message::from(format!(
                    "the surface overshoots so far that it is inside out at z = {}; add sections \
                     there",
                    brief(z)
                )));
            }
        }
        Ok(())
    }

    /// Each ring as a path, closed if the sections of the `surface` that it came from are. A closed
    /// one that crosses itself is mended, with a warning if that matters, or else it is an error.
    pub(crate) fn ring_paths(
        mut self,
        surface: &Surface,
        warnings: &mut Vec<Message>,
    ) -> Result<Vec<Ring>, Message> {
        let rings = std::mem::take(&mut self.rings)
            .into_iter()
            .zip(&self.heights);
        let made = parallel::map(rings, |(ring, &z)| self.ring_path(ring, z, surface));

        let mut paths = Vec::with_capacity(made.len());
        for (result, &z) in made.into_iter().zip(&self.heights) {
            let (path, widest_loop) = result?;
            if widest_loop > surface.tolerance {
                let text = format!(
                    "the ring at z = {} crossed itself by about {}, and that loop is turned over; \
                     mend the sections there if they cross themselves, or else add more",
                    brief(z),
                    brief(widest_loop)
                );
                warnings.push(Message::from(text).with_size(widest_loop));
            }
            paths.push(path);
        }
        Ok(paths)
    }

    /// The path, and the width of the widest loop that it had.
    fn ring_path(
        &self,
        mut ring: Vec<DVec2>,
        z: f64,
        surface: &Surface,
    ) -> Result<(Ring, f64), Message> {
        let mut order: Vec<usize> = (0..ring.len()).collect();
        let mut widest_loop = 0.0;
        if surface.topology == Topology::Closed {
            untangle::weld(&mut ring, ROUNDING * surface.tolerance);
            Untangled { order, widest_loop } =
                untangle::untangle(&ring, WIDEST_LOOP * surface.tolerance)
                    .map_err(|place| crossing_error(surface, place, z))?;
            order.push(order[0]);
        }

        let nodes = order.iter().map(|&at| Node::plain(ring[at].extend(z)));
        let is_crease = |&node: &usize| self.creases.binary_search(&order[node]).is_ok();
        let ring = Ring {
            path: Path {
                nodes: nodes.collect(),
            },
            corners: (0..order.len()).filter(is_crease).collect(),
        };
        Ok((ring, widest_loop))
    }

    /// The surface through the rings.
    pub(crate) fn into_surface(self) -> Surface {
        Surface::through(self.heights, &self.rings)
    }
}

fn crossing_error(surface: &Surface, place: DVec2, z: f64) -> Message {
    let remedy = if surface.heights.contains(&z) {
        "mend the points of that section, or mark its corners"
    } else {
        "mend the sections beside it if they cross themselves, or else add sections there"
    };
    Message::from(format!(
        "the ring at z = {} touches or crosses itself near {},{}; {remedy}",
        brief(z),
        brief(place.x),
        brief(place.y)
    ))
}

/// Moves the height at an `end` a little towards its `neighbour` if the surface is a single point
/// there.
fn move_off_tip(surface: &Surface, heights: &mut [f64], end: usize, neighbour: usize) {
    let ring = surface.ring(heights[end]);
    let is_tip = ring.windows(2).all(|pair| pair[0] == pair[1]);
    if is_tip {
        heights[end] += SHORT_OF_TIP * (heights[neighbour] - heights[end]);
    } else {
        heights[end] += 0.0; // −0 becomes 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its radius is its z, from a tip at 0 up to 8.
    fn cone() -> Surface {
        let directions = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let rings = [0.0, 8.0].map(|radius| directions.map(|unit| radius * unit).to_vec());
        Surface::through(vec![0.0, 8.0], &rings)
    }

    #[test]
    fn rings_run_from_end_to_end() {
        assert_eq!(Spacing::WithinGaps.heights(&cone()), [0., 2., 4., 6., 8.]);
        assert_eq!(Spacing::Step(3.0).heights(&cone()), [0., 3., 6., 8.]);
    }
}
