//! The text of `--help`, which is also the list of a command's options.

const OUTPUT: &str = "\
Common options:
  -o, --output FILE    Write to FILE, which is replaced only on success
";

const DECIMALS: &str = "  --decimals N         Round lengths to N decimals [default: exact]\n";

const COLUMNS: &str = "  --columns NAMES      Name the input's columns, as in x,y,z; - skips one
  --use-column NAME    A column such as feed or tol is meant: do not warn of it
  --skip-column NAME   Read the input without that column
";

const ABOUT: &str =
    "  --generate KIND      Write the man page, or the completion: bash, zsh or fish
  -h, --help           Show this help
  -V, --version        Show the version
";

/// How alike two names must be, by Jaro and Winkler's measure, for one to be a slip for the other.
const LIKELY_SLIP: f64 = 0.8;

/// What a command reads and writes, which decides the common options that it has.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Role {
    /// From points to CSV.
    Filter,
    /// From another format to CSV.
    Importer,
    /// From points to another format.
    Exporter,
    /// It has nothing to do with CSV.
    Foreign,
}

impl Role {
    pub(super) fn reads_points(self) -> bool {
        matches!(self, Self::Filter | Self::Exporter)
    }

    pub(super) fn writes_csv(self) -> bool {
        matches!(self, Self::Filter | Self::Importer)
    }
}

/// A command's usage text, with the common options added.
pub(super) fn help(usage: &str, role: Role) -> String {
    let decimals = if role.writes_csv() { DECIMALS } else { "" };
    let columns = if role.reads_points() { COLUMNS } else { "" };
    let common = format!("\n{OUTPUT}{decimals}{columns}{ABOUT}\nExamples:");
    usage.replacen("\nExamples:", &common, 1)
}

/// An option's line in the help.
pub(super) struct Entry<'a> {
    /// As in `-o` and `--output`. The long one is last.
    pub(super) flags: Vec<&'a str>,
    /// The name of its value, or nothing for a switch.
    pub(super) value: &'a str,
    pub(super) text: &'a str,
}

impl<'a> Entry<'a> {
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let line = line.strip_prefix("  ")?;
        if !line.starts_with('-') {
            return None;
        }
        let (head, text) = line.split_once("  ").unwrap_or((line, ""));
        let mut entry = Self {
            flags: Vec::new(),
            value: "",
            text: text.trim(),
        };
        for word in head.split(' ') {
            if word.starts_with('-') {
                entry.flags.push(word.trim_end_matches(','));
            } else if entry.value.is_empty() {
                entry.value = word;
            }
        }
        entry.long().starts_with("--").then_some(entry)
    }

    pub(super) fn long(&self) -> &'a str {
        self.flags[self.flags.len() - 1]
    }
}

pub(super) fn entries(help: &str) -> impl Iterator<Item = Entry<'_>> {
    help.lines()
        .take_while(|line| *line != "Examples:")
        .filter_map(Entry::parse)
}

/// The option that the user may have meant by an unknown one.
pub(super) fn similar_flag<'a>(help: &'a str, unknown: &str) -> Option<&'a str> {
    most_similar(entries(help).map(|entry| entry.long()), unknown)
}

/// The name that is most like an unknown one, if any is near. Dashes before them do not count.
pub(super) fn most_similar<'a>(
    names: impl Iterator<Item = &'a str>,
    unknown: &str,
) -> Option<&'a str> {
    let typed = unknown.trim_start_matches('-');
    let mut best = None;
    let mut best_likeness = 0.0;
    for name in names {
        let likeness = strsim::jaro_winkler(name.trim_start_matches('-'), typed);
        if likeness > LIKELY_SLIP && likeness >= best_likeness {
            best = Some(name);
            best_likeness = likeness;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_line_has_flags_a_value_and_a_text() {
        let entry = Entry::parse("  -o, --output FILE    Write to FILE").unwrap();
        assert_eq!(entry.flags, ["-o", "--output"]);
        assert_eq!(entry.value, "FILE");
        assert_eq!(entry.text, "Write to FILE");
        assert!(Entry::parse("  xform --scale 2").is_none());
    }

    #[test]
    fn only_a_near_miss_gets_a_suggestion() {
        assert_eq!(similar_flag(COLUMNS, "--colums"), Some("--columns"));
        assert_eq!(similar_flag(COLUMNS, "--radius"), None);
    }
}
