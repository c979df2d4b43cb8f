//! Prints the moves of the program on standard input. With `--count`, it only counts them.

use std::error::Error;
use std::io::{BufWriter, Write, stdin, stdout};

use fairline::cli::trace_program;

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(stdout().lock());
    if std::env::args().any(|argument| argument == "--count") {
        writeln!(out, "{}", trace_program(stdin().lock(), None)?)?;
    } else {
        trace_program(stdin().lock(), Some(&mut out))?;
    }
    Ok(out.flush()?)
}
