//! The names of layers, and which of them the user wants.

use std::collections::BTreeSet;

use crate::diagnostic::{Message, Remedy, quoted};
use crate::pattern::Pattern;

/// The most layers that a message lists.
const MOST_LISTED: usize = 20;

/// How much the user wants what is on a layer, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) enum Choice {
    Unwanted,
    /// No layer is asked for, so all that shows is wanted.
    Default,
    /// A pattern covers it.
    Matched,
    /// It is asked for by its own name, and so even if it is hidden.
    Named,
}

struct Wanted<'a> {
    text: &'a str,
    /// As [`comparable`] makes it.
    name: String,
    pattern: Pattern,
    is_found: bool,
}

pub(in crate::formats) struct LayerFilter<'a> {
    /// The layers to keep, or none for all.
    wanted: Vec<Wanted<'a>>,
    /// The drawing's layers so far. They are only noted if some are asked for.
    seen: BTreeSet<String>,
}

impl<'a> LayerFilter<'a> {
    pub(in crate::formats) fn new(patterns: &'a [String]) -> Self {
        let wanted = patterns.iter().map(|text| Wanted {
            text,
            name: comparable(text),
            pattern: Pattern::new(&comparable(text)),
            is_found: false,
        });
        Self {
            wanted: wanted.collect(),
            seen: BTreeSet::new(),
        }
    }

    /// Notes that the drawing has a layer, and tells whether the user wants what is on it.
    pub(in crate::formats) fn visit(&mut self, layer: &str) -> Choice {
        let mut choice = self.visit_name(layer);
        if layer.is_empty() || choice == Choice::Default {
            return choice;
        }
        self.seen.insert(layer.to_owned());
        for wanted in &mut self.wanted {
            if wanted.pattern.matches(&as_cell(layer)) {
                wanted.is_found = true;
                choice = choice.max(Choice::Matched);
            }
        }
        choice
    }

    /// The same for something that is no layer, and is only chosen by its whole name.
    pub(super) fn visit_name(&mut self, name: &str) -> Choice {
        if self.wanted.is_empty() {
            return Choice::Default;
        }
        let name = comparable(name);
        let mut choice = Choice::Unwanted;
        for wanted in &mut self.wanted {
            if !name.is_empty() && wanted.name == name {
                wanted.is_found = true;
                choice = Choice::Named;
            }
        }
        choice
    }

    /// Fails if a wanted layer was never visited.
    pub(in crate::formats) fn check_all_found(&self) -> Result<(), Message> {
        match self.wanted.iter().find(|wanted| !wanted.is_found) {
            Some(wanted) => Err(self.no_such_layer(wanted.text)),
            None => Ok(()),
        }
    }

    fn no_such_layer(&self, wanted: &str) -> Message {
        let cause = format!("the drawing has no layer {}", quoted(wanted));
        if self.seen.is_empty() {
            return Message::new(cause, Remedy::TakeAllLayers);
        }
        let listed = self.seen.iter().take(MOST_LISTED);
        let names: Vec<String> = listed.map(|layer| quoted(layer)).collect();
        format!("{cause}; it has {}", names.join(", ")).into()
    }
}

fn comparable(name: &str) -> String {
    as_cell(name).to_lowercase()
}

/// A layer's name as a cell of the stream: on one line, and not something that a spreadsheet would
/// run as a formula.
pub(super) fn as_cell(name: &str) -> String {
    let name = name.replace(char::is_control, " ");
    let name = name.trim();
    if name.starts_with(['=', '+', '-', '@']) {
        format!("_{name}")
    } else {
        name.to_owned()
    }
}
