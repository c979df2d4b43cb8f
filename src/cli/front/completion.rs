//! The completion of `fairline` itself: first a filter's name, and then as for that filter.

use super::Listed;
use crate::cli::completion::{Shell, single_quoted};

pub(super) fn script(shell: Shell, filters: &[Listed]) -> String {
    let own = [
        Listed {
            name: "help",
            summary: "Show a filter's help",
        },
        Listed {
            name: "manual",
            summary: "Write the man pages and the completions",
        },
    ];
    let words: Vec<&Listed> = filters.iter().chain(&own).collect();
    match shell {
        Shell::Bash => bash(filters),
        Shell::Zsh => zsh(&words),
        Shell::Fish => fish(&words),
    }
}

fn bash(filters: &[Listed]) -> String {
    let names: Vec<&str> = filters.iter().map(|filter| filter.name).collect();
    let names = names.join(" ");
    format!(
        "\
# Completion for fairline.
_fairline() {{
  local filter=${{COMP_WORDS[1]}} names='{names}'
  if ((COMP_CWORD == 1)) || [[ $filter == help ]]; then
    ((COMP_CWORD == 1)) && names+=' help manual'
    compopt +o default 2> /dev/null
    mapfile -t COMPREPLY < <(compgen -W \"$names\" -- \"$2\")
  elif [[ \" $names \" == *\" $filter \"* ]]; then
    # Only the function is wanted: the filter's bare name may be another program's.
    eval \"$(fairline \"$filter\" --generate bash | sed '$d')\"
    \"_fairline_${{filter//-/_}}\" \"$@\"
  fi
}}
complete -o default -F _fairline fairline
"
    )
}

fn zsh(words: &[&Listed]) -> String {
    let mut described = String::new();
    for Listed { name, summary } in words {
        described += &format!("  {}\n", single_quoted(&format!("{name}:{summary}")));
    }
    format!(
        "\
#compdef fairline
local -a filters=(
{described})
if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  _describe filter filters
else
  shift words
  ((CURRENT--))
  _normal
fi
"
    )
}

fn fish(words: &[&Listed]) -> String {
    let mut script = String::from("# Completion for fairline.\n");
    for Listed { name, summary } in words {
        script += &format!(
            "complete -c fairline -f -n '__fish_use_subcommand; or __fish_seen_subcommand_from \
             help' -a {name} -d {}\n",
            single_quoted(summary)
        );
    }
    script
        + "complete -c fairline -f -n 'not __fish_use_subcommand' \
           -a '(__fish_complete_subcommand)'\n"
}
