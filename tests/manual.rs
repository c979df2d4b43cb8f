//! The man page and the completions of every command in src/bin, and `fairline`, which lists them.

mod common;

use common::{fails, quiet};

fn commands() -> Vec<String> {
    let sources = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin")).unwrap();
    sources
        .map(|source| {
            source
                .unwrap()
                .path()
                .file_stem()
                .unwrap()
                .to_str()
                .unwrap()
                .to_owned()
        })
        .collect()
}

fn filters() -> Vec<String> {
    let mut filters = commands();
    filters.retain(|name| name != "fairline");
    filters
}

/// What bash offers for the word `typed` after the word `before`.
fn offers(name: &str, before: &str, typed: &str) -> String {
    let script = format!(
        "source <({name} --generate bash); $(complete -p {name} | cut -d' ' -f5) \
         {name} '{typed}' '{before}'; \
         echo -n \"${{COMPREPLY[*]}}\""
    );
    quiet("bash", script)
}

#[test]
fn a_man_page_has_every_word_of_the_help() {
    let words = |text: &str| -> Vec<String> {
        text.to_lowercase()
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(String::from)
            .collect()
    };
    for name in commands() {
        let (help, page) = (
            quiet(&format!("{name} --help"), ""),
            quiet(&format!("{name} --generate man"), ""),
        );
        assert!(
            page.is_ascii()
                && page.contains(".SH SYNOPSIS\n")
                && page.contains(".SH EXAMPLES\n.nf\n"),
            "{page}"
        );
        assert_eq!(
            page.matches(".TP\n").count(),
            help.split("\nExamples:")
                .next()
                .unwrap()
                .matches("\n  -")
                .count()
        );
        let plain = ["\\fB", "\\fI", "\\fR", "\\(aq", "\\(ga", "\\e"]
            .iter()
            .fold(page, |page, escape| page.replace(escape, " "));
        let mut page = words(&plain).into_iter();
        for word in words(&help).into_iter().filter(|word| word != "usage") {
            assert!(page.any(|other| other == word), "{name}: {word}");
        }
    }
    fails("xform --generate csh", "", 2, "one of man, bash, zsh, fish");
}

#[test]
fn bash_completes_options_and_their_words() {
    for name in filters() {
        let (help, offered) = (
            quiet(&format!("{name} --help"), ""),
            offers(&name, &name, "--"),
        );
        for flag in help
            .lines()
            .filter(|line| line.starts_with("  --"))
            .filter_map(|line| line.split(' ').nth(2))
        {
            assert!(
                offered.split(' ').any(|offer| offer == flag),
                "{name} {flag}"
            );
        }
        assert_eq!(offers(&name, "--generate", ""), "man bash zsh fish");
    }
    assert_eq!(offers("offset", "offset", "--ra"), "--radius");
    assert_eq!(offers("offset", "--side", ""), "outside inside left right");
    assert_eq!(offers("curve-import", "--from", "s"), "svg stl");
    assert_eq!(offers("offset", "--radius", "-"), "");
}

#[test]
fn the_front_command_lists_every_filter_and_shows_its_help() {
    let list = quiet("fairline", "");
    for name in filters() {
        assert!(list.contains(&format!("\n  {name} ")), "{name}");
        assert_eq!(
            quiet(&format!("fairline help {name}"), ""),
            quiet(&format!("{name} --help"), "")
        );
    }
    assert!(list.lines().all(|line| line.len() <= 80));
    fails("fairline ofset", "", 2, "did you mean offset?");
    fails("fairline ../../bin/sh", "", 2, "there is no filter");
}

#[test]
fn the_front_command_runs_our_filter_though_another_comes_first_on_the_path() {
    let script = "mkdir other; printf '#!/bin/sh\\nexit 9' > other/cluster; chmod +x other/cluster; \
                  PATH=$PWD/other:$PATH fairline cluster --tol 0.1";
    let kept = quiet(script, "0,0\n1,0\n2,0\n3,0\n");
    assert_eq!(kept, quiet("cluster --tol 0.1", "0,0\n1,0\n2,0\n3,0\n"));
    fails(
        "fairline wf-fit | xform",
        "0,0\n",
        1,
        "an earlier command failed",
    );
}

#[test]
fn the_front_command_writes_four_files_for_every_command() {
    let after = |script: &str| quiet(&format!("fairline manual share > log; {script}"), "");
    let count = after("find share -type f -size +0 | wc -l");
    assert_eq!(count.trim(), (4 * commands().len()).to_string());
    assert_eq!(
        after("cat share/zsh/site-functions/_offset"),
        quiet("offset --generate zsh", "")
    );
    fails(
        "fairline manual /dev/null",
        "",
        1,
        "cannot write /dev/null/",
    );
}

#[test]
fn bash_completes_a_filter_after_the_front_command() {
    let offers = |words: &str| {
        let script = format!(
            "source <(fairline --generate bash); COMP_WORDS=({words}); \
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             _fairline fairline ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; \
             echo -n \"${{COMPREPLY[*]}}\""
        );
        quiet("bash", script)
    };
    assert_eq!(offers("fairline of"), "offset");
    assert_eq!(offers("fairline offset --side o"), "outside");
}

#[test]
fn a_command_that_reads_no_points_lists_no_option_for_them() {
    for name in ["dnc-send", "curve-import", "gcode-join", "gcode-check"] {
        let help = quiet(&format!("{name} --help"), "");
        assert!(!help.contains("-column"), "{name}");
    }
}
