//! The 60 Hz clock and the time of day.

use chrono::{Datelike, NaiveDate, NaiveDateTime, TimeDelta, Timelike};

pub const TICKS_PER_SECOND: u64 = 60;

/// A tick passes when a program that does not wait has polled for this much. A game that counts
/// its cycles finds over 200 a second, which every game takes for a fast machine.
const POLLING_PER_TICK: u32 = 32;

/// When a run without a window takes place.
pub(super) const HEADLESS_START: NaiveDateTime = NaiveDate::from_ymd_opt(1990, 1, 1)
    .unwrap()
    .and_hms_opt(9, 0, 0)
    .unwrap();

/// What a poll costs of [`POLLING_PER_TICK`].
#[derive(Clone, Copy)]
pub(super) enum Poll {
    /// Cheap, since every running timer of a game asks once a cycle.
    Time = 1,
    /// Finding no input, or waiting for no time.
    Idle = 4,
}

#[derive(Default)]
pub(super) struct Clock {
    pub ticks: u64,
    polling: u32,
}

impl Clock {
    /// Whether it is time for a tick.
    pub fn poll(&mut self, poll: Poll) -> bool {
        self.polling += poll as u32;
        self.polling >= POLLING_PER_TICK
    }

    pub fn tick(&mut self) {
        self.ticks += 1;
        self.polling = 0;
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DateTime {
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

impl DateTime {
    pub(super) fn after(start: NaiveDateTime, ticks: u64) -> Self {
        let elapsed = TimeDelta::try_seconds((ticks / TICKS_PER_SECOND) as i64);
        let now = elapsed
            .and_then(|elapsed| start.checked_add_signed(elapsed))
            .unwrap_or(start);
        Self {
            year: now.year() as u16,
            month: now.month() as u8,
            day: now.day() as u8,
            hour: now.hour() as u8,
            minute: now.minute() as u8,
            second: now.second() as u8,
        }
    }
}
