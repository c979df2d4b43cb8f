//! The steps of `xform`, and what each needs.

use super::{Origin, PathKind};
use crate::stream::CentreLine;

/// One step of `xform`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Move {
    /// Multiply x, y and z. A negative factor mirrors.
    Scale([f64; 3]),
    /// Add to x and y, and to z if that is given.
    Translate([f64; 2], Option<f64>),
    /// Turn about the z axis, in degrees counter-clockwise.
    Rotate(f64),
    /// Put every path at z = 0.
    Flatten,
    /// Move all the paths together, so that this point of their box is at 0, 0.
    Origin(Origin),
    /// Keep only the paths whose cell in a column matches a pattern.
    Where(String, String),
    /// Keep only the paths of one kind.
    Only(PathKind),
    /// Run each path the other way.
    Reverse,
    /// Close each path.
    Close,
    /// Start a new path wherever this column changes.
    SplitBy(String),
    /// Keep only the path of this name. Several in a row keep them all.
    Select(String),
    /// Chain the unordered points of each path.
    Order,
    /// Close each path with its mirror image.
    MirrorJoin(CentreLine),
    /// Lay the parts flat and side by side. It has the width of the sheet, and the gap between
    /// them.
    LayOut([f64; 2]),
}

impl Move {
    pub(super) fn selected_name(&self) -> Option<&str> {
        match self {
            Self::Select(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn needs_whole_path(&self) -> bool {
        matches!(
            self,
            Self::Reverse | Self::Close | Self::SplitBy(_) | Self::Order | Self::MirrorJoin(_)
        )
    }

    /// Whether it keeps or drops each path as a whole.
    pub(super) fn tests_whole_path(&self) -> bool {
        matches!(self, Self::Where(..) | Self::Only(_))
    }

    pub(super) fn needs_all_paths(&self) -> bool {
        matches!(self, Self::Origin(_)) || self.flattens()
    }

    pub(super) fn flattens(&self) -> bool {
        matches!(self, Self::Flatten | Self::LayOut(_))
    }

    /// Selections in a row are one step, and so are conditions.
    pub(super) fn shares_step_with(&self, next: &Self) -> bool {
        matches!(
            (self, next),
            (Self::Select(_), Self::Select(_)) | (Self::Where(..), Self::Where(..))
        )
    }

    pub(super) fn marks_corners(&self) -> bool {
        matches!(self, Self::MirrorJoin(_))
    }

    pub(super) fn gives_z(&self) -> bool {
        matches!(self, Self::Translate(_, Some(_)))
    }
}
