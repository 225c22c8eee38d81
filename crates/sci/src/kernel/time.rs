//! Waiting, and telling the time.

use super::{Args, Call, sound};
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("Wait", Call::Value(wait)),
    ("GetTime", Call::Value(get_time)),
];

const TICKS: u16 = 0;
const TIME_24_HOURS: u16 = 2;
const DATE: u16 = 3;
/// SCI0 counts its years from here, and not from 1980 as DOS does.
const FIRST_YEAR: u16 = 1920;

#[derive(Default)]
pub struct State {
    /// The tick at which the last `Wait` returned.
    last_wait: u64,
}

/// `(Wait ticks)`: returns that long after the last `Wait` did, and says how long it really was.
fn wait(machine: &mut Machine, args: Args) -> Result<u16> {
    let last = machine.kernel.time.last_wait;
    let due = last + args.signed(0).max(0) as u64;
    machine
        .host
        .wait(due.saturating_sub(machine.host.ticks()))?;
    let now = machine.host.ticks();
    machine.kernel.time.last_wait = now;
    sound::deliver_cues(machine);
    Ok((now - last) as u16)
}

/// `(GetTime [form])`: ticks since the start, or the time or date in packed fields.
fn get_time(machine: &mut Machine, args: Args) -> Result<u16> {
    let ticks = machine.host.poll_clock()?;
    sound::deliver_cues(machine);
    if args.get(0) == TICKS {
        if !args.is_empty() {
            machine.warn_of_difference(
                "Sierra's interpreter gives the time of day for 0, and ticks only for no argument",
            )?;
        }
        return Ok(ticks as u16);
    }
    let now = machine.host.date_time();
    let [month, day, hour, minute, second] =
        [now.month, now.day, now.hour, now.minute, now.second].map(u16::from);
    Ok(match args.get(0) {
        TIME_24_HOURS => hour << 11 | minute << 5 | second >> 1,
        DATE => now.year.wrapping_sub(FIRST_YEAR) << 9 | month << 5 | day,
        _ => ((hour + 11) % 12 + 1) << 12 | minute << 6 | second,
    })
}
