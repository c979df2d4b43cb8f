//! The faults and warnings of a program, gathered by kind so that they do not flood.

use crate::diagnostic::Message;

/// How many of a kind are given in full.
const MOST_SHOWN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    NotFollowed,
    RefusedArc,
    NoFeed,
    BeyondTravel,
    RapidInStock,
    Gouge,
    NoRadius,
    SpindleOff,
    /// A move that cannot be placed on the stock, where there is no part to prove.
    Unplaced,
    /// A cut after the program's end, where there is no part to prove.
    AfterEnd,
    /// The origin has moved by a distance that is not known, and the part is taken to go with it.
    NewOrigin,
    /// An arc that only some controllers refuse.
    DoubtfulArc,
    /// A rapid that is clear only for some radii.
    DoubtfulRapid,
}

impl Kind {
    /// The others are warnings.
    pub(crate) fn is_fault(self) -> bool {
        !matches!(
            self,
            Self::SpindleOff
                | Self::Unplaced
                | Self::AfterEnd
                | Self::NewOrigin
                | Self::DoubtfulArc
                | Self::DoubtfulRapid
        )
    }

    fn most_shown(self) -> usize {
        let has_one_cause = matches!(self, Self::NoFeed | Self::NoRadius) || !self.is_fault();
        if has_one_cause { 1 } else { MOST_SHOWN }
    }
}

pub(crate) struct Finding {
    pub(crate) line: u64,
    pub(crate) message: Message,
}

/// The findings of one kind.
pub(crate) struct Group {
    pub(crate) kind: Kind,
    /// The first few. Of a run of neighbouring lines, only the first is here.
    pub(crate) shown: Vec<Finding>,
    /// How many lines have it, shown or not.
    pub(crate) lines: u64,
    pub(crate) last_line: u64,
    /// The line with the largest size, and that size.
    pub(crate) worst: (u64, f64),
}

#[derive(Default)]
pub(crate) struct Findings {
    /// In the order in which they first came.
    pub(crate) groups: Vec<Group>,
    /// How many lines have a fault.
    pub(crate) faulty_lines: u64,
    last_faulty_line: Option<u64>,
    /// Whether a line has not been followed. It may have given the feed or the place that later
    /// lines seem to lack.
    pub(super) is_lost: bool,
}

impl Findings {
    /// Lines must come in order, and each counts once. `size` says how bad it is, or is 0.
    pub(crate) fn add(
        &mut self,
        kind: Kind,
        line: u64,
        size: f64,
        words: impl FnOnce() -> Message,
    ) {
        if kind.is_fault() && self.last_faulty_line.replace(line) != Some(line) {
            self.faulty_lines += 1;
        }
        let finding = || Finding {
            line,
            message: words(),
        };
        let Some(group) = self.groups.iter_mut().find(|group| group.kind == kind) else {
            self.groups.push(Group {
                kind,
                shown: vec![finding()],
                lines: 1,
                last_line: line,
                worst: (line, size),
            });
            return;
        };

        if size > group.worst.1 {
            group.worst = (line, size);
        }
        // Each axis passes its travel only once, so that is always news.
        let is_news = line > group.last_line + 1 || kind == Kind::BeyondTravel;
        if is_news && group.shown.len() < kind.most_shown() {
            group.shown.push(finding());
        }
        if line != group.last_line {
            group.lines += 1;
            group.last_line = line;
        }
    }
}

/// Where the findings of one line go.
pub(super) struct Notes<'a> {
    pub(super) findings: &'a mut Findings,
    pub(super) line: u64,
}

impl Notes<'_> {
    pub(super) fn add(&mut self, kind: Kind, size: f64, words: impl FnOnce() -> Message) {
        self.findings.add(kind, self.line, size, words);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_starts_of_the_first_runs_are_shown_and_all_are_counted() {
        let mut findings = Findings::default();
        for line in [4, 4, 5, 6, 9, 20, 21, 30] {
            let size = if line == 21 { 2.0 } else { 1.0 };
            findings.add(Kind::Gouge, line, size, || "gouge".into());
        }
        let group = &findings.groups[0];
        let shown: Vec<u64> = group.shown.iter().map(|finding| finding.line).collect();
        assert_eq!(shown, [4, 9, 20]);
        assert_eq!((group.lines, group.worst), (7, (21, 2.0)));
        assert_eq!(findings.faulty_lines, 7);
    }
}
