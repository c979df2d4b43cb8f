//! A command's completion for each shell, made from the text of `--help`.

mod bash;
mod fish;
mod zsh;

use super::help::{Entry, entries};

#[derive(Clone, Copy)]
pub(super) enum Shell {
    Bash,
    Zsh,
    Fish,
}

/// An option, and what may follow it.
struct Flag<'a> {
    entry: Entry<'a>,
    takes: Takes,
}

enum Takes {
    Nothing,
    File,
    OneOf(Vec<String>),
    /// A value that cannot be guessed, such as a number.
    Anything,
}

/// `choices` gives the words that a long option takes, if it takes only some.
pub(super) fn script(
    shell: Shell,
    name: &str,
    help: &str,
    mut choices: impl FnMut(&str) -> Vec<String>,
) -> String {
    let mut flags = Vec::new();
    for entry in entries(help) {
        let takes = if entry.value.is_empty() {
            Takes::Nothing
        } else {
            value_of(&entry, choices(entry.long()))
        };
        flags.push(Flag { entry, takes });
    }
    match shell {
        Shell::Bash => bash::script(name, &flags),
        Shell::Zsh => zsh::script(name, &flags),
        Shell::Fish => fish::script(name, &flags),
    }
}

fn value_of(entry: &Entry, choices: Vec<String>) -> Takes {
    if !choices.is_empty() {
        Takes::OneOf(choices)
    } else if entry.value.contains("FILE") || entry.value == "DEVICE" {
        Takes::File
    } else {
        Takes::Anything
    }
}

/// The text as one word, which all three shells take as it is if it has no backslash.
pub(super) fn single_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// An option's text without its default, for the narrow menu of a shell.
fn description<'a>(entry: &Entry<'a>) -> &'a str {
    entry.text.split('[').next().unwrap_or("").trim_end()
}
