//! A completion for fish.

use super::{Flag, Takes, description, single_quoted};

pub(super) fn script(name: &str, flags: &[Flag]) -> String {
    let mut script = format!("# Completion for {name}, of fairline.\n");
    for Flag { entry, takes } in flags {
        script += &format!("complete -c {name}");
        for flag in &entry.flags {
            script += &match flag.strip_prefix("--") {
                Some(long) => format!(" -l {long}"),
                None => format!(" -s {}", &flag[1..]),
            };
        }
        script += &match takes {
            Takes::Nothing => String::new(),
            Takes::File => " -r".to_owned(),
            Takes::OneOf(words) => format!(" -x -a '{}'", words.join(" ")),
            Takes::Anything => " -x".to_owned(),
        };
        script += &format!(" -d {}\n", single_quoted(description(entry)));
    }
    script
}
