//! The order of the cuts.

use crate::geometry::{Path, nesting};

/// The paths in their given order, except that whatever lies within a closed path at the same z comes before it. A part
/// is loose once its outline is cut.
pub(super) fn inner_first(paths: &[&Path]) -> Vec<usize> {
    // A key lists the paths from the outermost one in. Its closing mark sorts a path after all that it contains.
    let mut keys: Vec<Vec<usize>> = vec![Vec::new(); paths.len()];
    for layer in nesting::layers(paths) {
        let members: Vec<&Path> = layer.iter().map(|&number| paths[number]).collect();
        let containers = nesting::containers(&members);
        for (member, around) in containers.iter().enumerate() {
            let mut outermost_first = around.clone();
            outermost_first.sort_by_key(|&outer| containers[outer].len());
            let lineage = outermost_first.into_iter().chain([member]).map(|member| layer[member]);
            keys[layer[member]] = lineage.chain([usize::MAX]).collect();
        }
    }
    let mut order: Vec<usize> = (0..paths.len()).collect();
    order.sort_by_key(|&number| &keys[number]);
    order
}
