//! A completion for bash.

use super::{Flag, Takes};

/// Its last line, and no other, registers the function.
pub(super) fn script(name: &str, flags: &[Flag]) -> String {
    let mut long_flags = Vec::new();
    let mut cases = String::new();
    for Flag { entry, takes } in flags {
        long_flags.push(entry.long());
        let action = match takes {
            Takes::Nothing => continue,
            Takes::File => "return".to_owned(),
            Takes::OneOf(words) => format!("words='{}'", words.join(" ")),
            Takes::Anything => "words=".to_owned(),
        };
        cases += &format!("    {}) {action} ;;\n", entry.flags.join(" | "));
    }

    let long_flags = long_flags.join(" ");
    let function = format!("_fairline_{}", name.replace('-', "_"));
    format!(
        "\
# Completion for {name}, of fairline. Where it returns nothing, bash completes the names of files.
{function}() {{
  local words
  case $3 in
{cases}    *) [[ $2 == -* ]] || return; words='{long_flags}' ;;
  esac
  compopt +o default 2> /dev/null
  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")
}}
complete -o default -F {function} {name}
"
    )
}
