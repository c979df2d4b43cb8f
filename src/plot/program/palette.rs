//! The colours of the cuts, and what the legend says of them.

use std::collections::BTreeSet;

use super::toolpath::{Motion, Run};
use super::{Frame, Program};
use crate::diagnostic::brief;
use crate::geometry::DVec3;
use crate::plot::canvas::Pen;
use crate::plot::colour_scale::ColourScale;
use crate::plot::heading::{Entry, KEY_STROKE_WIDTH, Key};
use crate::plot::style::series_colours;

/// A move is a plunge if its change of level is more than this share of its length.
const PLUNGE_SHARE: f64 = 0.99;
/// Levels that differ by less than this share of the program's size are one.
const SAME_LEVEL: f64 = 1e-5;

/// What the colour of a cut stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Colouring {
    /// Its z, or on a rotary axis its distance from that.
    Depth,
    /// The tool that makes it.
    Tool,
}

pub(super) enum Palette {
    Depth(ColourScale),
    /// One colour, under this name.
    Plain(String),
    /// A colour for each of these, which are in order.
    Tools(Vec<Option<u32>>),
    /// A colour for each program, under these names.
    Programs(Vec<String>),
}

impl Palette {
    /// If nothing is chosen, colours tell programs apart, or else tools, or else depths.
    pub(super) fn new(programs: &[Program], frame: Frame, chosen: Option<Colouring>) -> Self {
        let tools: BTreeSet<_> = cuts(programs).map(|run| run.tool).collect();
        match chosen {
            None if programs.len() > 1 => Self::Programs(
                programs
                    .iter()
                    .map(|program| program.name.clone())
                    .collect(),
            ),
            None if tools.len() > 1 => Self::Tools(tools.into_iter().collect()),
            Some(Colouring::Tool) => Self::Tools(tools.into_iter().collect()),
            _ if tools.is_empty() => Self::Tools(Vec::new()),
            None | Some(Colouring::Depth) => Self::by_depth(programs, frame),
        }
    }

    /// The scale ends at the highest move that is no plunge, as those start far above the work.
    fn by_depth(programs: &[Program], frame: Frame) -> Self {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        let mut size = 0.0_f64;
        for pair in cuts(programs).flat_map(|run| run.path.nodes.windows(2)) {
            let [from, to] = [pair[0].point, pair[1].point];
            let [start, end] = [from, to].map(|point| frame.level(point));
            low = low.min(start.min(end));
            size = size.max(to.length());
            if (end - start).abs() < PLUNGE_SHARE * from.distance(to) {
                high = high.max(start.max(end));
            }
        }
        if high - low > SAME_LEVEL * size {
            return Self::Depth(ColourScale::sequential(low, high));
        }
        Self::Plain(format!(
            "cut, down to {} = {}",
            frame.level_name(),
            brief(low)
        ))
    }

    /// The colour of each layer. Depths are from the deepest.
    pub(super) fn colours(&self) -> Vec<&str> {
        match self {
            Self::Depth(scale) => scale.colours.iter().map(String::as_str).collect(),
            _ => self
                .entries_with_colours()
                .map(|(_, colour)| colour)
                .collect(),
        }
    }

    pub(super) fn legend(&self) -> impl Iterator<Item = Entry<'static>> {
        self.entries_with_colours().map(|(name, colour)| Entry {
            key: Key::Line(Pen::solid(colour, KEY_STROKE_WIDTH)),
            name,
        })
    }

    fn entries_with_colours(&self) -> impl Iterator<Item = (String, &'static str)> {
        let names = match self {
            Self::Depth(_) => Vec::new(),
            Self::Plain(name) => vec![name.clone()],
            Self::Tools(tools) => tools.iter().map(|&tool| tool_name(tool)).collect(),
            Self::Programs(names) => names.clone(),
        };
        names
            .into_iter()
            .zip(series_colours().map(|colours| colours.line))
    }

    /// The layer of a run in the program of some number, unless that goes by depth.
    pub(super) fn layer(&self, program: usize, run: &Run) -> usize {
        match self {
            Self::Depth(_) | Self::Plain(_) => 0,
            Self::Tools(tools) => tools.partition_point(|&tool| tool < run.tool),
            Self::Programs(_) => program,
        }
    }
}

fn cuts(programs: &[Program]) -> impl Iterator<Item = &Run> {
    programs
        .iter()
        .flat_map(|program| program.toolpath.runs_of(Motion::Cut))
}

fn tool_name(tool: Option<u32>) -> String {
    match tool {
        Some(number) => format!("T{number}"),
        None => "no tool named".to_owned(),
    }
}

/// Cuts a chord where it changes band, and gives `take` each piece with its band.
pub(super) fn split_by_band(
    scale: &ColourScale,
    [from, to]: [DVec3; 2],
    levels: [f64; 2],
    mut take: impl FnMut(usize, [DVec3; 2]),
) {
    let [start, end] = levels.map(|level| scale.position(level));
    let [mut band, last_band] = levels.map(|level| scale.band(level));
    let mut piece_start = from;
    while band != last_band {
        let next = if last_band > band { band + 1 } else { band - 1 };
        let border = band.max(next) as f64;
        let piece_end = from.lerp(to, (border - start) / (end - start));
        take(band, [piece_start, piece_end]);
        piece_start = piece_end;
        band = next;
    }
    take(band, [piece_start, to]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::colour_scale::BANDS;

    #[test]
    fn a_plunge_changes_colour_at_each_border() {
        let scale = ColourScale::sequential(0.0, BANDS as f64);
        let mut pieces = Vec::new();
        let plunge = [2.5 * DVec3::Z, 0.5 * DVec3::Z];
        split_by_band(&scale, plunge, [2.5, 0.5], |band, [_, to]| {
            pieces.push((band, to.z))
        });
        assert_eq!(pieces, [(2, 2.0), (1, 1.0), (0, 0.5)]);
    }
}
