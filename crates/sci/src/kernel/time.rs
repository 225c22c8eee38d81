//! Waiting, and telling the time.

use super::{Args, Binding, Plan, is_later, sound};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::pausing_value("Wait", wait),
    Binding::pausing_value("GetTime", get_time),
];

const TICKS: u16 = 0;
const TIME_24_HOURS: u16 = 2;
const DATE: u16 = 3;
/// SCI0 counts its years from here.
const FIRST_YEAR: u16 = 1920;
const FIRST_YEAR_OF_DOS: u16 = 1980;

#[derive(Default)]
struct State {
    /// The tick at which the last `Wait` returned.
    last_wait: u64,
}

/// `(Wait ticks)`: returns that long after the last `Wait` did, and says how long it really was.
fn wait(machine: &mut Machine, args: Args) -> Result<Plan> {
    let last = machine.kernel.of::<State>().last_wait;
    let due = last + args.signed(0).max(0) as u64;
    let waiting = Plan::wait(due.saturating_sub(machine.host.ticks()));
    Ok(waiting.map(move |machine, _| {
        let now = machine.host.ticks();
        machine.kernel.of_mut::<State>().last_wait = now;
        sound::deliver_cues(machine);
        Ok((now - last) as u16)
    }))
}

/// `(GetTime [form])`: ticks since the start, or the time or date in packed fields.
fn get_time(machine: &mut Machine, args: Args) -> Result<Plan> {
    match machine.host.poll_clock() {
        Ok(ticks) => tell_time(machine, args, ticks).map(Plan::give),
        Err(stop) => Plan::obey(stop),
    }
}

fn tell_time(machine: &mut Machine, args: Args, ticks: u64) -> Result<u16> {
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
    let first_year = match is_later(machine) {
        true => FIRST_YEAR_OF_DOS,
        false => FIRST_YEAR,
    };
    let [month, day, hour, minute, second] =
        [now.month, now.day, now.hour, now.minute, now.second].map(u16::from);
    Ok(match args.get(0) {
        TIME_24_HOURS => hour << 11 | minute << 5 | second >> 1,
        DATE => now.year.wrapping_sub(first_year) << 9 | month << 5 | day,
        _ => ((hour + 11) % 12 + 1) << 12 | minute << 6 | second,
    })
}
