//! `DoSound`: keeps the game's sound objects and the host's sound driver in step.
//!
//! A sound's `handle`, and its id in the driver, is the address of its object.

use sci_format::patch::{ADLIB_PATCH, Bank};
use sci_format::resource::{Kind, ResourceId};
use sci_format::selectors::{HANDLE, LOOP, NUMBER, PRIORITY, SIGNAL, STATE};
use sci_format::sound::Sound;

use super::{Args, Call, Lifecycle, costs};
use crate::{Fault, Machine, Result};

pub const CALLS: &[(&str, Call)] = &[("DoSound", Call::Value(do_sound))];

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "sound",
    save: |machine| machine.host.sound().save(),
    restore,
    restart,
};

const INIT: u16 = 0;
const PLAY: u16 = 1;
const NEXT: u16 = 2;
const DISPOSE: u16 = 3;
const SOUND_ON: u16 = 4;
const STOP: u16 = 5;
const PAUSE: u16 = 6;
const RESUME_RESTORED: u16 = 7;
const VOLUME: u16 = 8;
const UPDATE: u16 = 9;
const FADE: u16 = 10;
const VOICES: u16 = 11;
/// Often called "stop all", but games make this call whenever a sound ends, and expect the music
/// that it interrupted to go on.
const SOUND_ENDED: u16 = 12;

#[derive(Default)]
pub struct State {
    has_bank: bool,
    /// The tick at which cues were last delivered.
    delivered: u64,
}

fn do_sound(machine: &mut Machine, args: Args) -> Result<u16> {
    let (object, player) = (args.get(1), machine.host.sound());
    let mut result = 0;
    match args.get(0) {
        INIT => init(machine, object)?,
        PLAY => play(machine, object)?,
        DISPOSE => dispose(machine, object),
        STOP => player.stop(object),
        FADE => player.fade(object),
        PAUSE => result = player.pause(args.get(1) != 0).into(),
        VOICES => result = player.device().voices(),
        SOUND_ON => {
            result = player.audible().into();
            player.set_audible(args.optional(1).unwrap_or(result) != 0);
        }
        VOLUME => {
            result = player.volume();
            player.set_volume((args.optional(1).unwrap_or(result) as i16).max(0) as u16);
        }
        UPDATE => {
            let (priority, loops) = (
                machine.get_signed(object, PRIORITY),
                machine.get(object, LOOP),
            );
            machine.host.sound().update(object, priority, loops);
        }
        // The driver does these by itself.
        NEXT | RESUME_RESTORED | SOUND_ENDED => {}
        other => machine.tolerate(|| format!("DoSound has no function {other}"))?,
    }
    write_reports(machine, false);
    Ok(result)
}

fn sound_id(number: u16) -> ResourceId {
    ResourceId::new(Kind::Sound, number)
}

fn load_bank(machine: &mut Machine) -> Result<()> {
    if !std::mem::replace(&mut machine.kernel.sound.has_bank, true) {
        let id = ResourceId::new(Kind::Patch, ADLIB_PATCH);
        if let Some(bank) = machine.resources.decode_optional(id, Bank::read)? {
            machine.host.sound().set_bank(bank);
        }
    }
    Ok(())
}

fn init(machine: &mut Machine, object: u16) -> Result<()> {
    load_bank(machine)?;
    let number = machine.get(object, NUMBER);
    let sound = machine
        .resources
        .decode_optional(sound_id(number), Sound::read)?
        .unwrap_or_default();
    machine.host.sound().load(object, number, sound);
    costs::load_sound(machine, object)?;
    machine.set(object, HANDLE, object);
    Ok(())
}

fn play(machine: &mut Machine, object: u16) -> Result<()> {
    let number = machine.get(object, NUMBER);
    if machine.host.sound().number(object) != Some(number) {
        init(machine, object)?;
    }
    let (priority, mut loops) = (
        machine.get_signed(object, PRIORITY),
        machine.get(object, LOOP),
    );
    if !machine.resources.contains(sound_id(number)) {
        machine.tolerate(|| format!("there is no sound.{number:03} to play"))?;
        // It ends at once, so that nothing waits for it.
        loops = 1;
    }
    machine.set(object, HANDLE, object);
    machine.host.sound().play(object, priority, loops);
    Ok(())
}

fn dispose(machine: &mut Machine, object: u16) {
    machine.host.sound().stop(object);
    write_reports(machine, false);
    if is_sound(machine, object) {
        machine.try_set(object, HANDLE, 0);
    }
    machine.host.sound().dispose(object);
    costs::drop_sound(machine, object);
}

/// A script may be disposed while its sound plays, and then anything may come to lie there.
fn is_sound(machine: &Machine, object: u16) -> bool {
    machine.try_get(object, NUMBER).is_some()
        && machine
            .try_get(object, HANDLE)
            .is_none_or(|handle| handle == object)
}

fn write_reports(machine: &mut Machine, cues: bool) {
    for report in machine.host.sound().reports(cues) {
        let state = report.state.map(|state| state as u16);
        for (selector, value) in [
            (STATE, state),
            (LOOP, report.loops),
            (SIGNAL, report.signal),
        ] {
            if let Some(value) = value.filter(|_| is_sound(machine, report.id)) {
                machine.try_set(report.id, selector, value);
            }
        }
    }
}

/// Tells the sound objects what has happened, if any time has passed.
pub(super) fn deliver_cues(machine: &mut Machine) {
    let now = machine.host.ticks();
    if std::mem::replace(&mut machine.kernel.sound.delivered, now) != now {
        write_reports(machine, true);
    }
}

fn restart(machine: &mut Machine) -> Result<()> {
    machine.host.sound().clear();
    Ok(())
}

fn restore(machine: &mut Machine, saved: &[u8]) -> Result<()> {
    if saved.is_empty() {
        return restart(machine);
    }
    let resources = machine.resources.clone();
    // A sound that has been lost since the game was saved is no reason to lose the game.
    let load = |number| {
        resources
            .decode(sound_id(number), Sound::read)
            .unwrap_or_default()
    };
    let restored = machine.host.sound().restore(saved, load);
    restored
        .map_err(|error| Fault::new(format!("the saved game's sounds are damaged: {error}")))?;
    load_bank(machine)
}
