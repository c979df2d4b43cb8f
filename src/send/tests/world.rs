//! All that a sender meets: a clock, a wire with a controller at its far end, and an operator.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use super::simulated::controller::{Controller, Effects};
use crate::diagnostic::Message;
use crate::send::clock::Clock;
use crate::send::error::ProgramWarning;
use crate::send::operator::{Activity, Key, Operator, Waiting};
use crate::send::wire::Wire;

/// A read that finds nothing takes at least this long, so that time passes for a sender that spins.
const SHORTEST_READ: Duration = Duration::from_micros(10);
/// A job that lasts this long in virtual time has hung.
const WATCHDOG: Duration = Duration::from_secs(3600);

/// How bytes travel between the sender and the controller.
#[derive(Clone, Copy)]
pub(super) struct Cable {
    /// How often the controller runs, and takes what has arrived.
    pub(super) step: Duration,
    /// How long each of the sender's bytes takes. Those that wait their turn cannot be called back,
    /// as in a USB adapter.
    pub(super) byte_time: Duration,
    pub(super) reply_delay: Duration,
    /// A network has no CTS line: a stop shows only as a write that blocks.
    pub(super) is_network: bool,
}

/// A time for which the sender's process is kept from running.
#[derive(Clone, Copy)]
pub(super) struct Stall {
    pub(super) start: Duration,
    pub(super) length: Duration,
}

struct InTransit {
    arrival: Duration,
    byte: u8,
}

pub(super) struct World<'a> {
    /// What the sender's clock shows at the start. Its value does not matter.
    origin: Instant,
    pub(super) now: Duration,
    pub(super) stall: Option<Stall>,

    controller: &'a mut dyn Controller,
    next_step: Duration,

    cable: Cable,
    to_controller: VecDeque<InTransit>,
    to_sender: VecDeque<InTransit>,
    clear_to_send: bool,
    unplugged: bool,
    /// The most bytes that were ever written, and had not yet arrived.
    pub(super) most_in_transit: usize,

    interrupted: bool,
    /// Whether the operator goes on from a feed hold at the keyboard.
    pub(super) resumes_holds: bool,
    /// What the operator will press, and when, in order. `None` is a stop.
    pub(super) keys: VecDeque<(Duration, Option<Key>)>,
    /// What went to standard output.
    pub(super) answers: String,
    /// What the operator was shown, one message a line.
    pub(super) shown: String,
}

impl<'a> World<'a> {
    pub(super) fn new(controller: &'a mut dyn Controller, cable: Cable) -> Self {
        Self {
            origin: Instant::now(),
            now: Duration::ZERO,
            stall: None,
            controller,
            next_step: Duration::ZERO,
            cable,
            to_controller: VecDeque::new(),
            to_sender: VecDeque::new(),
            clear_to_send: true,
            unplugged: false,
            most_in_transit: 0,
            interrupted: false,
            resumes_holds: false,
            keys: VecDeque::new(),
            answers: String::new(),
            shown: String::new(),
        }
    }

    /// Puts bytes on their way to the sender.
    pub(super) fn reply(&mut self, bytes: &[u8]) {
        let arrival = self.now + self.cable.reply_delay;
        let bytes = bytes.iter().map(|&byte| InTransit { arrival, byte });
        self.to_sender.extend(bytes);
    }

    /// Runs until all that the sender wrote has reached the controller.
    pub(super) fn deliver_rest(&mut self) {
        while !self.to_controller.is_empty() {
            self.run_until(self.next_step);
        }
    }

    fn run_for(&mut self, duration: Duration) {
        self.run_until(self.now + duration);
    }

    fn run_until(&mut self, time: Duration) {
        assert!(time < WATCHDOG, "the job hangs after {}", self.shown);
        while self.next_step <= time {
            self.now = self.next_step;
            self.next_step += self.cable.step;
            self.step_controller();
        }
        self.now = time;
    }

    fn step_controller(&mut self) {
        let bytes = take_arrived(&mut self.to_controller, self.now, usize::MAX);
        if self.unplugged {
            return;
        }
        let mut effects = Effects::default();
        self.controller.step(self.now, &bytes, &mut effects);

        self.reply(&effects.said);
        self.unplugged = effects.unplug;
        self.interrupted |= effects.signal.is_some();
        self.clear_to_send = effects.clear_to_send.unwrap_or(self.clear_to_send);
    }

    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        // The worst moment for a stall is just after a read has found nothing.
        if let Some(stall) = self.stall.take_if(|stall| stall.start <= self.now) {
            self.run_for(stall.length);
            return Err(ErrorKind::TimedOut.into());
        }

        let deadline = self.now + wait.max(SHORTEST_READ);
        loop {
            let bytes = take_arrived(&mut self.to_sender, self.now, buffer.len());
            if !bytes.is_empty() || (self.unplugged && self.to_sender.is_empty()) {
                buffer[..bytes.len()].copy_from_slice(&bytes);
                return Ok(bytes.len());
            }
            if self.now >= deadline {
                return Err(ErrorKind::TimedOut.into());
            }
            self.run_until(deadline.min(self.next_step));
        }
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize> {
        if self.unplugged {
            return Err(ErrorKind::BrokenPipe.into());
        }
        if !self.clear_to_send {
            self.run_for(wait);
            return Err(ErrorKind::TimedOut.into());
        }

        let last = self.to_controller.back();
        let mut arrival = last.map_or(self.now, |last| last.arrival.max(self.now));
        for &byte in bytes {
            arrival += self.cable.byte_time;
            self.to_controller.push_back(InTransit { arrival, byte });
        }
        self.most_in_transit = self.most_in_transit.max(self.to_controller.len());
        Ok(bytes.len())
    }

    fn show(&mut self, text: &str) {
        self.shown += text;
        self.shown.push('\n');
    }
}

/// Takes up to `most` bytes that have arrived by `now`.
fn take_arrived(queue: &mut VecDeque<InTransit>, now: Duration, most: usize) -> Vec<u8> {
    let count = queue.partition_point(|item| item.arrival <= now).min(most);
    queue.drain(..count).map(|item| item.byte).collect()
}

impl Clock for RefCell<World<'_>> {
    fn now(&self) -> Instant {
        let world = self.borrow();
        world.origin + world.now
    }

    fn sleep(&self, duration: Duration) {
        self.borrow_mut().run_for(duration);
    }
}

impl Wire for &RefCell<World<'_>> {
    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.borrow_mut().read(buffer, wait)
    }

    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize> {
        self.borrow_mut().write(bytes, wait)
    }

    fn is_network(&self) -> bool {
        self.borrow().cable.is_network
    }

    fn clear_to_send(&mut self) -> bool {
        self.is_network() || self.borrow().clear_to_send
    }
}

impl Operator for &RefCell<World<'_>> {
    fn interrupted(&mut self) -> bool {
        let mut world = self.borrow_mut();
        if let Some(&(time, None)) = world.keys.front()
            && time <= world.now
        {
            world.keys.pop_front();
            return true;
        }
        std::mem::take(&mut world.interrupted)
    }

    fn key(&mut self) -> Option<Key> {
        let mut world = self.borrow_mut();
        let &(time, key) = world.keys.front()?;
        if time > world.now || key.is_none() {
            return None;
        }
        world.keys.pop_front();
        key
    }

    fn begin(&mut self, _seconds: f64) {}

    fn advance(&mut self, _seconds: f64) {}

    fn show(&mut self, _activity: &Activity) {}

    fn prompt(&mut self, _waiting: Waiting, reason: &str) {
        let mut world = self.borrow_mut();
        world.show(reason);
        if world.resumes_holds {
            let now = world.now;
            world.keys.push_front((now, Some(Key::GoOn)));
        }
    }

    fn tell(&mut self, news: Message) {
        self.borrow_mut().show(&news.text);
    }

    fn warn(&mut self, warning: ProgramWarning) {
        self.borrow_mut().show(&warning.message.text);
    }

    fn answer(&mut self, text: &str) -> io::Result<()> {
        self.borrow_mut().answers += &format!("{text}\n");
        Ok(())
    }
}
