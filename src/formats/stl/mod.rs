//! STL meshes: read as triangles, and made from sections.

mod layout;
mod read;
mod write;

pub(super) use read::{is_whole_binary, triangles};
pub(crate) use write::write;
