//! What plain slicing leaves out or makes up, gathered plane by plane and then worded.

use super::loops::Loops;
use crate::diagnostic::{Message, Remedy, brief};
use crate::formats::counted;

/// The most heights that a warning lists.
const MOST_LISTED: usize = 8;
/// A wall's crescent has less than this fraction of the area of the outline under it.
const CRESCENT: f64 = 0.5;

#[derive(Default)]
pub(super) struct Losses {
    /// The z of each plane where some cuts do not close.
    unclosed_heights: Vec<f64>,
    /// The widest gap in those planes that could be bridged.
    widest_open_gap: f64,
    /// The area of the outermost loop of the last plane, if it had a hole.
    hollow_area: Option<f64>,
    /// The z from which the outermost loop runs round both sides of a wall.
    crescent_height: Option<f64>,
    /// The z of each closed end that lies beyond the sections, and that of the nearest section.
    pub(super) tips: Vec<[f64; 2]>,
}

impl Losses {
    pub(super) fn note_open_chains(&mut self, loops: &Loops, z: f64) {
        if loops.has_open_chain() {
            self.unclosed_heights.push(z);
            self.widest_open_gap = self.widest_open_gap.max(loops.widest_open_gap());
        }
    }

    /// Call it before all but the outermost loop are dropped.
    pub(super) fn note_wall(&mut self, loops: &Loops, z: f64) {
        let area = loops.largest_area();
        let is_hollow = loops.is_hollow();
        if !is_hollow
            && self
                .hollow_area
                .is_some_and(|below| area < CRESCENT * below)
        {
            self.crescent_height.get_or_insert(z);
        }
        self.hollow_area = is_hollow.then_some(area);
    }

    pub(super) fn warnings(&self) -> Vec<Message> {
        let mut warnings = Vec::new();
        if !self.unclosed_heights.is_empty() {
            warnings.push(self.unclosed_warning());
        }
        if let Some(z) = self.crescent_height {
            let text = format!(
                "a brim starts below z = {}, and from there the outermost loop goes round both \
                 sides of the wall",
                brief(z)
            );
            warnings.push(Message::new(text, Remedy::ImportSocket));
        }
        for &[tip, section] in &self.tips {
            let text = format!(
                "the tip at z = {} is cut off, as the nearest section is at {}",
                brief(tip),
                brief(section)
            );
            warnings.push(Message::new(text, Remedy::ImportLimb));
        }
        warnings
    }

    fn unclosed_warning(&self) -> Message {
        let heights = &self.unclosed_heights;
        let listed: Vec<String> = heights
            .iter()
            .take(MOST_LISTED)
            .map(|&z| brief(z))
            .collect();
        let mut list = listed.join(", ");
        if heights.len() > MOST_LISTED {
            list += " and above";
        }
        let text = format!(
            "cuts that do not close are left out of {}, at z = {list}; that is usual at a scan's \
             rim, and elsewhere means a hole in the mesh",
            counted(heights.len(), "slice")
        );
        if self.widest_open_gap == 0.0 {
            return text.into();
        }
        // The margin keeps the advice good once it is rounded.
        Message::new(text, Remedy::BridgeGaps(1.001 * self.widest_open_gap))
    }
}
