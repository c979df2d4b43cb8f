//! What the operator of `dnc-send` sees and presses: the bar, the prompts, the keys and Ctrl-C.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{FormattedDuration, ProgressBar, ProgressState, ProgressStyle};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use super::keyboard::{Keyboard, LEGEND, Press};
use crate::cli::Error;
use crate::cli::output::Output;
use crate::cli::remedy::worded;
use crate::cli::report::{say, show_counted, warn};
use crate::diagnostic::Message;
use crate::send::{Activity, Key, Operator, Overrides, ProgramWarning, Waiting};

pub(super) const COMMAND: &str = "dnc-send";

/// Each of these stops the job. None may leave a machine running with no one to watch it: not
/// Ctrl-Z, and not a closed window.
const STOP_SIGNALS: [i32; 5] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP];

const BAR_TEMPLATE: &str =
    "{wide_msg}\n{wide_bar} {percent:>3}%  {elapsed_precise} gone, about {left} left";

pub(super) struct Console<'a> {
    /// What warnings call the program.
    source: Arc<str>,
    output: &'a mut Output,

    signalled: Arc<AtomicBool>,
    keyboard: Option<Keyboard>,
    keys: VecDeque<Key>,
    /// A second Ctrl-C cuts a stop short. The key must not, as it repeats when it is held down.
    stop_was_pressed: bool,

    /// In milliseconds of the estimate. It is hidden unless standard error is a terminal.
    bar: ProgressBar,
    /// The estimated time of the lines that the controller has taken.
    seconds_taken: f64,
    began: Option<Instant>,
}

impl<'a> Console<'a> {
    pub(super) fn new(source: Arc<str>, output: &'a mut Output) -> Result<Self, Error> {
        let signalled = catch_stop_signals().map_err(|error| {
            Error::failed(format!("cannot catch Ctrl-C: {error}; nothing was sent"))
        })?;
        Ok(Self {
            source,
            output,
            signalled,
            keyboard: None,
            keys: VecDeque::new(),
            stop_was_pressed: false,
            bar: ProgressBar::hidden(),
            seconds_taken: 0.0,
            began: None,
        })
    }

    /// A controller takes lines long before it has cut them, so the bar is kept from running ahead
    /// of the clock.
    fn update_bar(&self) {
        if let Some(began) = self.began {
            let seconds_done = self.seconds_taken.min(began.elapsed().as_secs_f64());
            self.bar.set_position(milliseconds(seconds_done));
        }
    }

    fn read_keyboard(&mut self) {
        let Some(keyboard) = &mut self.keyboard else {
            return;
        };
        for press in keyboard.presses() {
            match press {
                Press::Key(key) => self.keys.push_back(key),
                Press::Stop if self.stop_was_pressed => {}
                Press::Stop => {
                    self.stop_was_pressed = true;
                    self.signalled.store(true, Ordering::Relaxed);
                }
            }
        }
    }

    fn print(&self, text: &str) {
        self.bar.suspend(|| say(&format!("{COMMAND}: {text}")));
    }
}

impl Drop for Console<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Operator for Console<'_> {
    fn interrupted(&mut self) -> bool {
        // This is asked many times a second, which keeps the bar moving.
        self.update_bar();
        self.read_keyboard();
        self.signalled.swap(false, Ordering::Relaxed)
    }

    fn key(&mut self) -> Option<Key> {
        self.keys.pop_front()
    }

    fn begin(&mut self, seconds: f64) {
        // The operator must have seen them all before anything moves.
        show_counted(COMMAND);
        self.keyboard = Keyboard::open();

        let mut template = BAR_TEMPLATE.to_owned();
        if self.keyboard.is_some() {
            template = format!("{template}\n{LEGEND}");
        }
        let style = ProgressStyle::with_template(&template)
            .unwrap_or_else(|_| ProgressStyle::default_bar())
            .with_key("left", write_time_left);
        self.bar = ProgressBar::new(milliseconds(seconds)).with_style(style);
    }

    fn advance(&mut self, seconds: f64) {
        if seconds > 0.0 {
            self.began.get_or_insert_with(Instant::now);
        }
        self.seconds_taken += seconds;
    }

    fn show(&mut self, activity: &Activity) {
        if !self.bar.is_hidden() {
            self.bar.set_message(describe(activity));
        }
    }

    fn prompt(&mut self, waiting: Waiting, reason: &str) {
        self.read_keyboard();
        self.keys.retain(|&key| key != Key::GoOn);
        let way_on = match (waiting, &self.keyboard) {
            (Waiting::ForKey, _) => "to go on, press Enter",
            (_, Some(_)) => "to go on, press Enter, or the machine's start button",
            (_, None) => "there is no terminal, so this waits for the machine's own start button",
        };
        self.print(&format!("{reason}; {way_on}"));
    }

    fn tell(&mut self, news: Message) {
        self.print(&worded(&news));
    }

    fn warn(&mut self, warning: ProgramWarning) {
        let warning = warning.locate(&self.source);
        self.bar.suspend(|| warn(COMMAND, &warning));
    }

    fn answer(&mut self, text: &str) -> io::Result<()> {
        self.bar.suspend(|| {
            writeln!(self.output, "{text}")?;
            self.output.flush()
        })
    }
}

/// As in `Run  X12.500 Y3.000 Z-1.000  line 212  feed 110 %`.
fn describe(activity: &Activity) -> String {
    let mut text = format!("{:6} ", activity.state);
    for (letter, value) in "XYZABC".chars().zip(activity.position) {
        text += &format!(" {letter}{value:.3}");
    }
    if let Some(line) = activity.line {
        text += &format!("  line {line}");
    }
    let Overrides { feed, spindle } = activity.overrides;
    for (name, share) in [("feed", feed), ("spindle", spindle)] {
        if share != 100 {
            text += &format!("  {name} {share} %");
        }
    }
    text
}

/// Gives a flag that any of the [`STOP_SIGNALS`] sets.
fn catch_stop_signals() -> io::Result<Arc<AtomicBool>> {
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in STOP_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&signalled))?;
    }
    Ok(signalled)
}

fn milliseconds(seconds: f64) -> u64 {
    (1000.0 * seconds) as u64
}

fn write_time_left(bar: &ProgressState, out: &mut dyn std::fmt::Write) {
    let left = Duration::from_millis(bar.len().unwrap_or(0).saturating_sub(bar.pos()));
    let _ = write!(out, "{}", FormattedDuration(left));
}
