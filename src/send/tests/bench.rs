//! Running one job in a virtual [`World`].

use std::cell::RefCell;
use std::time::Duration;

use super::simulated::controller::Controller;
use super::simulated::sent::Sent;
use super::world::{Cable, Stall, World};
use crate::gcode::read::Travel;
use crate::send::check::{Checked, Checker, Completeness};
use crate::send::grbl;
use crate::send::link::Link;
use crate::send::operator::Key;
use crate::send::send_over;
use crate::send::settings::{Connection, Protocol};

/// Whole packets every millisecond, as on USB.
pub(super) const FAST: Cable = Cable {
    step: Duration::from_millis(1),
    byte_time: Duration::ZERO,
    reply_delay: Duration::ZERO,
    is_network: false,
};

/// The same through an FTDI adapter, which holds replies back for 16 ms.
pub(super) const LAGGING: Cable = Cable {
    reply_delay: Duration::from_millis(16),
    ..FAST
};

pub(super) const CABLES: [Cable; 2] = [FAST, LAGGING];

/// A minute, early in the job.
pub(super) const LONG_STALL: Stall = Stall {
    start: Duration::from_millis(400),
    length: Duration::from_secs(60),
};

pub(super) struct Bench {
    pub(super) connection: Connection,
    pub(super) cable: Cable,
    /// What is on the wire before the sender opens it.
    pub(super) stale: &'static str,
    pub(super) stall: Option<Stall>,
    pub(super) resume: Option<u64>,
    pub(super) resumes_holds: bool,
    /// What the operator presses, and at which second. `None` is a stop.
    pub(super) keys: Vec<(f64, Option<Key>)>,

    /// The virtual time that the last job took.
    pub(super) elapsed: Duration,
    /// The most bytes by which the sender was ahead of the wire in the last job.
    pub(super) most_in_transit: usize,
}

impl Bench {
    /// With a time-out of 2 s.
    pub(super) fn new(protocol: Protocol, cable: Cable) -> Self {
        Self {
            connection: Connection {
                protocol: Some(protocol),
                timeout: Some(2.0),
                ..Connection::default()
            },
            cable,
            stale: "",
            stall: None,
            resume: None,
            resumes_holds: false,
            keys: Vec::new(),
            elapsed: Duration::ZERO,
            most_in_transit: 0,
        }
    }

    /// Sends a program, which needs no end. An error is shown as `line N: text`, with the name of
    /// its remedy after it.
    pub(super) fn send(&mut self, controller: &mut dyn Controller, program: &str) -> Sent {
        let mut world = World::new(controller, self.cable);
        world.stall = self.stall;
        world.resumes_holds = self.resumes_holds;
        for &(second, key) in &self.keys {
            world.keys.push_back((Duration::from_secs_f64(second), key));
        }
        world.reply(self.stale.as_bytes());

        let world = RefCell::new(world);
        let mut wire = &world;
        let mut operator = &world;
        let link = Link::new(&mut wire, &world, self.connection.timeout());
        let result = send_over(
            link,
            &self.connection,
            self.check(program),
            self.resume,
            &mut operator,
        );

        let mut world = world.into_inner();
        self.elapsed = world.now;
        self.most_in_transit = world.most_in_transit;
        world.deliver_rest();

        let stdout = world.answers;
        let mut stderr = world.shown;
        let Err(error) = result else {
            return Sent {
                code: 0,
                stdout,
                stderr,
            };
        };
        stderr += &format!("line {}: {}", error.line, error.message.text);
        if let Some(remedy) = error.message.remedy {
            stderr += &format!("; {remedy:?}");
        }
        Sent {
            code: 1,
            stdout,
            stderr,
        }
    }

    /// Does what `--reset` does, and gives what the operator is shown.
    pub(super) fn reset(&self, controller: &mut dyn Controller) -> String {
        let world = RefCell::new(World::new(controller, self.cable));
        let mut wire = &world;
        let mut operator = &world;
        let link = Link::new(&mut wire, &world, self.connection.timeout());
        grbl::reset(link, self.connection.timeout(), &mut operator).unwrap();
        world.into_inner().shown
    }

    fn check(&self, program: &str) -> Checked {
        let mut checker = Checker::new(&self.connection, Travel::default(), Default::default());
        for (number, line) in (1..).zip(program.lines()) {
            checker.push_line(number, line.as_bytes()).unwrap();
        }
        checker.finish(Completeness::Fragment).unwrap()
    }
}
