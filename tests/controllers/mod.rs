//! A bench that runs the real `dnc-send` against a simulated controller.
//!
//! A test here may check only what follows from the order of events, so that a slow computer cannot
//! fail it. The controller's time is a count of steps, and the sender's time-out is a day unless
//! the test gives one. Whatever depends on time is tested in `src/send/tests`, on a virtual clock.
//! That includes how a Grbl is left after a stop, since the sender gives it only seconds to answer.

#![allow(dead_code, reason = "each test file uses its own part of this")]

pub(crate) mod simulated;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpListener;
use std::os::fd::{AsFd, OwnedFd};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, kill_process};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, Action, OptionalActions};

use simulated::controller::{Controller, Effects};
use simulated::sent::Sent;

/// A sender that runs for this long has hung.
const WATCHDOG: Duration = Duration::from_secs(1200);
/// How long a step waits for bytes.
const POLL_WAIT: Duration = Duration::from_millis(1);
/// The controller's time that passes in a step.
const STEP: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wire {
    Pty,
    Loopback,
}

pub(crate) const WIRES: [Wire; 2] = [Wire::Pty, Wire::Loopback];

/// A pseudo-terminal.
pub(crate) struct Terminal {
    pub(crate) master: File,
    pub(crate) slave: OwnedFd,
    /// That of the slave.
    pub(crate) name: String,
}

impl Terminal {
    pub(crate) fn new() -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let master = pty::openpt(flags).unwrap();
        pty::grantpt(&master).unwrap();
        pty::unlockpt(&master).unwrap();

        let name = pty::ptsname(&master, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        Self {
            master: master.into(),
            slave: rustix::fs::open(&name, flags, Mode::empty()).unwrap(),
            name: name.into_string().unwrap(),
        }
    }
}

/// The controller's end of a wire.
#[derive(Default)]
struct Port {
    /// `None` before the sender has connected, and after the cable is pulled.
    stream: Option<File>,
    /// The sender's end of a pseudo-terminal, whose output can be stopped as CTS would stop it.
    slave: Option<OwnedFd>,
    listener: Option<TcpListener>,
}

impl Port {
    /// Opens a wire, and gives `command` the option that names it.
    fn open(wire: Wire, command: &mut Command) -> Self {
        let mut port = Self::default();
        match wire {
            Wire::Pty => {
                let terminal = Terminal::new();
                let mut settings = termios::tcgetattr(&terminal.slave).unwrap();
                settings.make_raw();
                termios::tcsetattr(&terminal.slave, OptionalActions::Now, &settings).unwrap();
                command.args(["--port", &terminal.name]);
                port.stream = Some(terminal.master);
                port.slave = Some(terminal.slave);
            }
            Wire::Loopback => {
                let listener = TcpListener::bind("127.0.0.1:0").unwrap();
                command.args(["--tcp", &listener.local_addr().unwrap().to_string()]);
                port.listener = Some(listener);
            }
        }
        port
    }

    fn accept_within(&mut self, wait: Duration) {
        if let Some(listener) = self.listener.take_if(|socket| is_readable(socket, wait)) {
            let (stream, _) = listener.accept().unwrap();
            stream.set_nodelay(true).unwrap();
            self.stream = Some(OwnedFd::from(stream).into());
        }
    }

    /// What has come, after a short wait for it.
    fn receive(&mut self) -> Vec<u8> {
        self.accept_within(Duration::ZERO);
        let Some(stream) = &mut self.stream else {
            std::thread::sleep(POLL_WAIT);
            return Vec::new();
        };
        if !is_readable(stream, POLL_WAIT) {
            return Vec::new();
        }
        let mut buffer = [0; 4096];
        let count = stream.read(&mut buffer).unwrap_or(0);
        buffer[..count].to_vec()
    }

    /// All that a sender which has ended left on the wire.
    fn receive_rest(mut self, status: ExitStatus) -> Vec<u8> {
        if status.success() {
            self.accept_within(WATCHDOG);
        }
        // With its slave closed, a pseudo-terminal ends in an error, after its last byte.
        self.slave = None;
        let mut bytes = Vec::new();
        if let Some(stream) = &mut self.stream {
            let _ = stream.read_to_end(&mut bytes);
        }
        bytes
    }

    fn apply(&mut self, effects: &Effects) {
        if let Some(stream) = &mut self.stream {
            // The sender may have gone by now.
            let _ = stream.write_all(&effects.said);
        }
        if let (Some(clear), Some(slave)) = (effects.clear_to_send, &self.slave) {
            let action = if clear { Action::OOn } else { Action::OOff };
            termios::tcflow(slave, action).unwrap();
        }
        if effects.unplug {
            self.stream = None;
        }
    }
}

fn is_readable(file: &impl AsFd, wait: Duration) -> bool {
    let wait = Timespec::try_from(wait).unwrap();
    poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&wait)).is_ok_and(|count| count > 0)
}

/// Runs `dnc-send` on the file job.nc, and the controller until that has ended.
pub(crate) fn send(
    controller: &mut impl Controller,
    wire: Wire,
    options: &str,
    program: impl AsRef<[u8]>,
) -> Sent {
    let command = Command::new(env!("CARGO_BIN_EXE_dnc-send"));
    send_by(command, controller, wire, options, program)
}

/// The same, through a command that hands its arguments on to `dnc-send`.
pub(crate) fn send_by(
    mut command: Command,
    controller: &mut impl Controller,
    wire: Wire,
    options: &str,
    program: impl AsRef<[u8]>,
) -> Sent {
    let folder = tempfile::tempdir().unwrap();
    let messages = folder.path().join("messages");
    let answers = folder.path().join("answers");
    // With no program, the options must ask for something else.
    if !program.as_ref().is_empty() {
        fs::write(folder.path().join("job.nc"), program).unwrap();
        command.arg("job.nc");
    }
    command
        .current_dir(folder.path())
        .args(options.split_whitespace())
        .stdout(File::create(&answers).unwrap())
        .stderr(File::create(&messages).unwrap());
    if !options.contains("--timeout") {
        command.args(["--timeout", "86400"]);
    }

    let port = Port::open(wire, &mut command);
    let status = run_until_exit(command.spawn().unwrap(), controller, port);

    let stderr = fs::read_to_string(messages).unwrap();
    assert!(!stderr.contains("panicked"), "{stderr}");
    let Some(code) = status.code() else {
        panic!("{status}: {stderr}");
    };
    let stdout = fs::read_to_string(answers).unwrap();
    Sent {
        code,
        stdout,
        stderr,
    }
}

fn run_until_exit(
    mut sender: Child,
    controller: &mut impl Controller,
    mut port: Port,
) -> ExitStatus {
    controller.ignore_repeated_greetings();
    let began = Instant::now();
    let mut now = Duration::ZERO;
    loop {
        now += STEP;
        let mut effects = Effects::default();
        if let Some(status) = sender.try_wait().unwrap() {
            controller.step(now, &port.receive_rest(status), &mut effects);
            return status;
        }

        controller.step(now, &port.receive(), &mut effects);
        port.apply(&effects);
        if let Some(signal) = effects.signal {
            kill_process(Pid::from_child(&sender), signal).unwrap();
        }
        if began.elapsed() > WATCHDOG {
            sender.kill().unwrap();
        }
    }
}

/// Checks the cases side by side, as each spends nearly all of its time in waiting.
pub(crate) fn together<T: Send>(cases: impl IntoIterator<Item = T>, check: impl Fn(T) + Sync) {
    std::thread::scope(|scope| {
        for case in cases {
            scope.spawn(|| check(case));
        }
    });
}
