//! The order of the cuts.

use crate::geometry::{Path, nesting};

/// The paths in their given order, except that whatever lies within a closed path at about its z comes before it. A
/// part is loose once its outline is cut.
pub(super) fn inner_first(paths: &[&Path], tolerance: f64) -> Vec<usize> {
    let mut within = vec![Vec::new(); paths.len()];
    let mut pairs = nesting::near_pairs(paths, tolerance, |_, _| true);
    pairs.sort_unstable();
    for (inner, outer) in pairs.into_iter().rev() {
        within[outer].push(inner);
    }
    let (mut order, mut done) = (Vec::new(), vec![false; paths.len()]);
    let mut waiting: Vec<usize> = (0..paths.len()).rev().collect();
    while let Some(&path) = waiting.last() {
        if within[path].is_empty() {
            waiting.pop();
            order.extend((!std::mem::replace(&mut done[path], true)).then_some(path));
        } else {
            waiting.append(&mut within[path]);
        }
    }
    order
}
