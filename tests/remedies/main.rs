//! Every remedy that a message offers is tried.
//!
//! The tables beside this file have a row for each message. A blank line ends a row.
//!
//! | Line | Holds |
//! |---|---|
//! | `remedy` | The variant of `diagnostic::Remedy`, if the message has one |
//! | `run` | A command that gives the message. It may call the functions of inputs.sh. |
//! | `says` | Words of the message |
//! | `try` | The command with one remedy applied. It must succeed, without those words. |
//! | `untried` | In place of the last three, why no quick command gives the message |
//!
//! A row's commands share a folder. One that ends in `| @NAME OPTIONS` is sent by `dnc-send` to a
//! simulated controller. The source is searched too, so a new remedy fails here until it has a row.

#[path = "../common/mod.rs"]
mod common;
#[path = "../controllers/mod.rs"]
mod controllers;
mod source;
mod table;

use std::f64::consts::TAU;
use std::io::Cursor;
use std::time::Duration;

use rayon::prelude::*;

use common::Workdir;
use controllers::simulated::fanuc::Fanuc;
use controllers::simulated::grbl::{Grbl, Mishap};
use controllers::simulated::marlin::Marlin;
use controllers::simulated::sent::Sent;
use controllers::{Wire, send};
use table::Row;

#[test]
fn every_remedy_works_and_every_message_that_names_an_option_has_a_row() {
    let tones = tones();
    let outcomes: Vec<_> = table::rows()
        .par_iter()
        .filter(|row| row.untried.is_none())
        .map(|row| try_row(row, &tones))
        .collect();

    let mut messages = Vec::new();
    let mut faults = Vec::new();
    for (message, row_faults) in outcomes {
        messages.push(message);
        faults.extend(row_faults);
    }
    for (file, wording) in source::messages_that_name_options() {
        if !messages.iter().any(|message| wording.is_in(message)) {
            faults.push(format!("{file}: no row gives {wording:?}"));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_variant_of_remedy_has_a_row() {
    let rows = table::rows();
    let mut variants = source::variants();
    assert!(variants.len() > 50, "the enum was not found");
    variants.retain(|variant| !rows.iter().any(|row| row.remedy == Some(variant)));
    assert!(variants.is_empty(), "add rows for {variants:?}");
}

/// The row's message, and all that is wrong with the row.
fn try_row(row: &Row, tones: &[u8]) -> (String, Vec<String>) {
    let folder = Workdir::new();
    folder.write("tones.wav", tones);
    let message = execute(&folder, row.run).stderr;
    folder.write("message", &message);

    let mut faults = Vec::new();
    let has_remedy = row
        .remedy
        .is_none_or(|variant| source::wording_of(variant).is_in(&message));
    if !message.contains(row.says) || !has_remedy {
        faults.push(format!("`{}` gave another message: {message}", row.run));
    }
    for command in &row.tries {
        let Sent { code, stderr, .. } = execute(&folder, command);
        if code != 0 || stderr.contains(row.says) {
            faults.push(format!("`{command}` is no remedy: {stderr}"));
        }
    }
    (message, faults)
}

fn execute(folder: &Workdir, command: &str) -> Sent {
    let (script, sending) = command.split_once(" | @").unwrap_or((command, ""));
    let run = folder.run(&format!("{}\n{script}", include_str!("inputs.sh")), "");
    let (controller, options) = sending.split_once(' ').unwrap_or((sending, ""));
    let program = run.stdout;
    match controller {
        "" => Sent {
            code: run.code,
            stdout: String::new(),
            stderr: run.stderr,
        },
        "grbl" => send(&mut Grbl::default(), Wire::Pty, options, program),
        "nothing" => {
            let mut silent = Grbl::default().with(|grbl| grbl.boot = Some(Duration::MAX));
            send(&mut silent, Wire::Pty, options, program)
        }
        "locked" | "faulty" | "attended" => {
            send(&mut troubled_grbl(controller), Wire::Pty, options, program)
        }
        "marlin" => {
            let mut marlin = Marlin::new(Duration::ZERO, None);
            send(&mut marlin, Wire::Pty, options, program)
        }
        "fanuc" => {
            let mut fanuc = Fanuc::new(Some(Duration::from_millis(300)), Vec::new());
            send(&mut fanuc, Wire::Pty, options, program)
        }
        other => panic!("there is no controller {other}"),
    }
}

fn troubled_grbl(trouble: &str) -> Grbl {
    match trouble {
        "locked" => Grbl::default().with(|grbl| grbl.alarm = true),
        "faulty" => Grbl::new(Duration::ZERO, Some((9, Mishap::Error(33)))),
        _ => Grbl::default().with(|grbl| grbl.button_after = Some(3)),
    }
}

/// A recording of eight tones, each a quarter second long, from 400 Hz up in steps of 100.
fn tones() -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 8000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    for sample in 0..16_000 {
        let hertz = f64::from(400 + 100 * (sample / 2000));
        let phase = TAU * hertz * f64::from(sample) / 8000.0;
        writer.write_sample(0.5 * phase.sin() as f32).unwrap();
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}
