//! A completion for zsh, to be saved as `_NAME` in a folder of `fpath`.

use super::{Flag, Takes, description, single_quoted};

pub(super) fn script(name: &str, flags: &[Flag]) -> String {
    let mut script = format!("#compdef {name}\n_arguments \\\n");
    for Flag { entry, takes } in flags {
        let label = escaped(entry.value);
        let value = match takes {
            Takes::Nothing => String::new(),
            Takes::File => format!(":{label}:_files"),
            Takes::OneOf(words) => format!(":{label}:({})", words.join(" ")),
            Takes::Anything => format!(":{label}: "),
        };
        // The star lets an option be given again, as many may be.
        for flag in &entry.flags {
            let specification = format!("*{flag}[{}]{value}", escaped(description(entry)));
            script += &format!("  {} \\\n", single_quoted(&specification));
        }
    }
    script + "  '*:file:_files'\n"
}

/// Text that `_arguments` does not take for the end of a field.
fn escaped(text: &str) -> String {
    text.replace(':', r"\:").replace(']', r"\]")
}
