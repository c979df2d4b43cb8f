//! Finding the tracks that are near another, through a tree of capsules.
//!
//! Each node holds its tracks within some width of a straight axis, as in the strip trees of
//! Ballard (1981). Along a smooth outline the width falls as the square of the length. So a tool
//! that runs beside a finely divided wall meets O(log n) nodes, where boxes would give it every
//! span within its radius. Building costs O(n log n).

use super::track::Track;
use crate::geometry::DVec2;

#[derive(Clone)]
pub(super) struct Tree {
    /// Each node is followed by its first child's nodes, and then by its second's.
    nodes: Vec<Node>,
}

#[derive(Clone)]
struct Node {
    axis: Track,
    width: f64,
    /// The position of the first node that is not under this one.
    after: usize,
    /// Only a leaf has one. It is the track's position in the order given.
    item: Option<usize>,
    is_retired: bool,
}

impl Node {
    /// No track of the node is nearer than this to a line.
    fn distance(&self, line: &Track) -> f64 {
        self.axis.distance(line) - self.width
    }
}

/// A track as the tree sees it.
struct Leaf {
    item: usize,
    chord: Track,
    sagitta: f64,
}

impl Tree {
    pub(super) fn new(tracks: impl Iterator<Item = Track>) -> Self {
        let mut leaves = Vec::new();
        for (item, track) in tracks.enumerate() {
            leaves.push(Leaf {
                item,
                chord: track.chord(),
                sagitta: track.sagitta(),
            });
        }
        let mut tree = Self { nodes: Vec::new() };
        if !leaves.is_empty() {
            tree.add(&mut leaves);
        }
        tree
    }

    fn add(&mut self, leaves: &mut [Leaf]) {
        let start = farthest_end(leaves, leaves[0].chord.start);
        let axis = Track::line(start, farthest_end(leaves, start));
        let mut width: f64 = 0.0;
        for Leaf { chord, sagitta, .. } in leaves.iter() {
            width = width.max(axis.distance_to(chord.start) + sagitta);
            width = width.max(axis.distance_to(chord.end) + sagitta);
        }
        let position = self.nodes.len();
        self.nodes.push(Node {
            axis,
            width,
            after: position + 2 * leaves.len() - 1,
            item: (leaves.len() == 1).then_some(leaves[0].item),
            is_retired: false,
        });
        if leaves.len() == 1 {
            return;
        }

        let along = |leaf: &Leaf| leaf.chord.point(0.5).dot(axis.end - axis.start);
        let half = leaves.len() / 2;
        leaves.select_nth_unstable_by(half, |one, other| along(one).total_cmp(&along(other)));
        let (first, second) = leaves.split_at_mut(half);
        self.add(first);
        self.add(second);
    }

    /// Visits the items that may be within `reach` of a track. `visit` gives the next reach.
    pub(super) fn search(&self, near: &Track, mut reach: f64, mut visit: impl FnMut(usize) -> f64) {
        let chord = near.chord();
        let sagitta = near.sagitta();
        let mut position = 0;
        while let Some(node) = self.nodes.get(position) {
            if node.distance(&chord) > reach + sagitta {
                position = node.after;
                continue;
            }
            if let Some(item) = node.item {
                reach = visit(item);
            }
            position += 1;
        }
    }

    /// Visits the items that may be within `reach` of a track, and have not been retired by an
    /// earlier call. `is_finished` says whether to retire one.
    pub(super) fn retire(
        &mut self,
        near: &Track,
        reach: f64,
        is_finished: &mut impl FnMut(usize) -> bool,
    ) {
        if !self.nodes.is_empty() {
            self.retire_under(0, &near.chord(), reach + near.sagitta(), is_finished);
        }
    }

    /// Gives whether all of the node is retired.
    fn retire_under(
        &mut self,
        position: usize,
        line: &Track,
        reach: f64,
        is_finished: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        let node = &self.nodes[position];
        if node.is_retired || node.distance(line) > reach {
            return node.is_retired;
        }
        let is_retired = match node.item {
            Some(item) => is_finished(item),
            None => {
                let second = self.nodes[position + 1].after;
                let first_is_retired = self.retire_under(position + 1, line, reach, is_finished);
                self.retire_under(second, line, reach, is_finished) && first_is_retired
            }
        };
        self.nodes[position].is_retired = is_retired;
        is_retired
    }
}

fn farthest_end(leaves: &[Leaf], from: DVec2) -> DVec2 {
    let mut farthest = from;
    for leaf in leaves {
        for end in [leaf.chord.start, leaf.chord.end] {
            if end.distance_squared(from) > farthest.distance_squared(from) {
                farthest = end;
            }
        }
    }
    farthest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::track::tests::random_track;

    #[test]
    fn a_search_misses_no_track_and_a_retired_one_is_met_once() {
        let mut random = fastrand::Rng::with_seed(3);
        let tracks: Vec<Track> = (0..60).map(|_| random_track(&mut random)).collect();
        let mut tree = Tree::new(tracks.iter().copied());
        let mut retired = vec![false; tracks.len()];
        for _ in 0..100 {
            let near = random_track(&mut random);
            let mut found = vec![false; tracks.len()];
            tree.search(&near, 0.7, |item| {
                found[item] = true;
                0.7
            });
            tree.retire(&near, 0.7, &mut |item| {
                assert!(!retired[item]);
                retired[item] = true;
                true
            });
            for (item, track) in tracks.iter().enumerate() {
                assert!((found[item] && retired[item]) || track.distance(&near) > 0.7);
            }
        }
    }
}
