//! The operator's keys. Marlin has no real-time commands, so they act between lines.

use std::ops::RangeInclusive;

use super::Session;
use crate::send::error::{NO_LINE, SendError};
use crate::send::link::TICK;
use crate::send::operator::{Key, Waiting};
use crate::send::spool::Block;

/// In per cent, as on Grbl.
const FEED_OVERRIDES: RangeInclusive<u32> = 10..=200;
const OVERRIDE_STEP: u32 = 10;

impl Session<'_, '_> {
    /// Notes what a key asks for. Tells whether it was the one to go on.
    pub(super) fn take_key(&mut self) -> bool {
        match self.operator.key() {
            None => {}
            Some(Key::GoOn) => return true,
            Some(Key::Pause) => self.is_held = true,
            Some(Key::FeedUp) => self.feed_wanted += OVERRIDE_STEP,
            Some(Key::FeedDown) => self.feed_wanted -= OVERRIDE_STEP,
            Some(Key::AsProgrammed) => self.feed_wanted = 100,
            Some(Key::SpindleUp | Key::SpindleDown) => {
                self.operator.tell("Marlin has no spindle override".into());
            }
        }
        let (least, most) = FEED_OVERRIDES.into_inner();
        self.feed_wanted = self.feed_wanted.clamp(least, most);
        false
    }

    /// Marlin has no feed hold, so a pause lets its queue run out.
    pub(super) fn hold_if_asked(&mut self) -> Result<(), SendError> {
        if !self.is_held {
            return Ok(());
        }
        self.deliver(&Block::added("M400"))?;
        self.operator.prompt(
            Waiting::ForKey,
            "the queued moves are made, and no more are sent",
        );
        while !self.take_key() {
            if self.operator.interrupted() {
                return Err(SendError::interrupted());
            }
            if let Some(text) = self.link.read_line(TICK)? {
                self.handle_news(&text, NO_LINE)?;
            }
        }
        self.is_held = false;
        Ok(())
    }

    pub(super) fn override_feed(&mut self) -> Result<(), SendError> {
        if self.feed_wanted == self.overrides.feed {
            return Ok(());
        }
        self.overrides.feed = self.feed_wanted;
        self.deliver(&Block::added(&format!("M220 S{}", self.feed_wanted)))
    }
}
