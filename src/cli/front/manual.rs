//! `fairline manual`: every man page and completion, each where its reader looks for it.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use super::{NAME, cannot_run, filters, program_of, text};
use crate::cli::args::{GENERATED, Text};
use crate::cli::completion::Shell;
use crate::cli::error::Error;

/// `folders` are the arguments after the word `manual`.
pub(super) fn write(usage: &str, folders: &[OsString]) -> Result<(), Error> {
    let share = match folders {
        [] => default_folder()?,
        [folder] if !folder.as_encoded_bytes().starts_with(b"-") => PathBuf::from(folder),
        _ => return Err(Error::usage("manual takes one folder, and no option")),
    };

    for &(kind, which) in GENERATED {
        save(&share, NAME, which, text(usage, which).as_bytes())?;
        for filter in filters(usage) {
            save(&share, filter.name, which, &generated(filter.name, kind)?)?;
        }
    }

    let share = share.display();
    writeln!(
        io::stdout(),
        "The man pages and completions are in {share}.\n\
         If man finds none, add {share}/man to MANPATH.\n\
         For zsh, add {share}/zsh/site-functions to fpath before compinit."
    )?;
    Ok(())
}

/// That of the XDG Base Directory Specification, which man, bash-completion and fish all search.
fn default_folder() -> Result<PathBuf, Error> {
    if let Some(folder) = env::var_os("XDG_DATA_HOME").filter(|folder| !folder.is_empty()) {
        return Ok(folder.into());
    }
    match env::home_dir() {
        Some(home) => Ok(home.join(".local/share")),
        None => Err(Error::usage(
            "there is no home folder; name the folder to write in",
        )),
    }
}

/// What a filter writes for one kind of text.
fn generated(name: &str, kind: &str) -> Result<Vec<u8>, Error> {
    let program = program_of(name)?;
    let output = Command::new(&program)
        .args(["--generate", kind])
        .stderr(Stdio::null())
        .output()
        .map_err(|error| cannot_run(&program, &error))?;
    if !output.status.success() {
        let error = io::Error::other("it is another program, or of another release");
        return Err(cannot_run(&program, &error));
    }
    Ok(output.stdout)
}

fn save(share: &Path, name: &str, which: Text, bytes: &[u8]) -> Result<(), Error> {
    let (folder, file) = match which {
        Text::Completion(Shell::Bash) => ("bash-completion/completions", name.to_owned()),
        Text::Completion(Shell::Zsh) => ("zsh/site-functions", format!("_{name}")),
        Text::Completion(Shell::Fish) => ("fish/vendor_completions.d", format!("{name}.fish")),
        _ => ("man/man1", format!("{name}.1")),
    };
    let folder = share.join(folder);
    let file = folder.join(file);
    let outcome = fs::create_dir_all(folder).and_then(|()| fs::write(&file, bytes));
    outcome.map_err(|error| {
        Error::failed(format!(
            "cannot write {}: {error}; name a folder that you may write in",
            file.display()
        ))
    })
}
