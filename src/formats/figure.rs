//! What every reader returns.

use std::rc::Rc;

use super::colour::Colour;
use crate::geometry::Path;

/// A path from a foreign file.
#[derive(Debug, Default)]
pub(crate) struct Figure {
    pub(crate) path: Path,
    /// The line of the file where it starts, or 0 if the file has no lines.
    pub(crate) line: u64,
    /// The name of its layer, which is empty if it is on none.
    pub(crate) layer: Rc<str>,
    pub(crate) colour: Option<Colour>,
    /// The nodes at which a fit must not be smooth.
    pub(crate) corners: Vec<usize>,
    /// Further columns by name, each with a cell for every node.
    pub(crate) cells: Vec<(&'static str, Vec<String>)>,
}

impl Figure {
    /// Its colour as `#rrggbb`, or nothing.
    pub(crate) fn colour_cell(&self) -> String {
        self.colour
            .map(|colour| colour.to_string())
            .unwrap_or_default()
    }

    /// A figure with no layer and no corners.
    pub(crate) fn new(path: Path, line: u64) -> Self {
        Self {
            path,
            line,
            ..Self::default()
        }
    }
}
