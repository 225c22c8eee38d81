//! SCI0's `DoSound`: keeps the game's sound objects and the host's sound driver in step.
//!
//! A sound's id in the driver is the address of its object, and its `handle` is one more. Either
//! names the sound in any call, although Sierra's interpreter wants one or the other.

use std::collections::BTreeSet;

use sci_audio::END_SIGNAL;
use sci_format::profile::fixed::{HANDLE, LOOP, NUMBER, PRIORITY, SIGNAL, STATE};
use sci_format::resource::{ResourceKey, ResourceType, Resources};
use sci_format::sound::Sound;

use super::patches;
use crate::host::Stream;
use crate::kernel::{Args, costs};
use crate::{Machine, Result};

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

/// The bit that tells a handle from its object, whose address is even.
const HANDLE_BIT: u16 = 1;
const FIRST_VOLUME: u16 = 12;

#[derive(Default)]
struct State {
    /// The volume and the switch as the game set them, which is how it reads them back.
    volume: Option<u16>,
    switch: Option<u16>,
    /// The sounds of which the player has been told that the device has no part in them.
    mute: BTreeSet<u16>,
    /// The tick at which cues were last delivered.
    delivered: u64,
}

pub fn do_sound(machine: &mut Machine, args: Args) -> Result<u16> {
    let object = args.get(1) & !HANDLE_BIT;
    if matches!(args.get(0), DISPOSE | STOP | FADE) && object == args.get(1) && object != 0 {
        machine.warn_of_difference(
            "Sierra's interpreter takes the sound's `handle` here, and corrupts an object",
        )?;
    }
    let (state, player) = (machine.kernel.of_mut::<State>(), machine.host.sound());
    let volume = *state.volume.get_or_insert_with(|| {
        player.set_volume(FIRST_VOLUME);
        FIRST_VOLUME
    });
    let mut result = 0;
    match args.get(0) {
        INIT => init(machine, object)?,
        PLAY => play(machine, object)?,
        DISPOSE => {
            stop(machine, object);
            machine.host.sound().dispose(object);
            costs::drop_sound(machine, object);
        }
        STOP => stop(machine, object),
        FADE => fade(machine, object)?,
        PAUSE => result = player.pause(args.get(1) != 0).into(),
        VOICES => result = player.device().voices(),
        SOUND_ON => {
            result = state.switch.unwrap_or(1);
            player.set_audible(*state.switch.insert(args.optional(1).unwrap_or(result)) != 0);
        }
        VOLUME => {
            result = volume;
            let volume = *state.volume.insert(args.optional(1).unwrap_or(volume));
            player.set_volume((volume as i16).max(0) as u16);
        }
        UPDATE => {
            let (priority, loops) = (
                machine.signed_property(object, PRIORITY),
                machine.property(object, LOOP),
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

fn sound_id(number: u16) -> ResourceKey {
    ResourceType::Sound.key(number)
}

/// Empty if it is missing.
pub fn read(resources: &Resources, number: u16) -> Result<Sound> {
    Ok(resources
        .load_optional(sound_id(number), Sound::read)?
        .unwrap_or_default())
}

fn init(machine: &mut Machine, object: u16) -> Result<()> {
    patches::load(machine)?;
    let number = machine.property(object, NUMBER);
    let sound = read(&machine.resources, number)?;
    machine.host.sound().load(object, number, sound);
    costs::load_sound(machine, object)?;
    machine.set_property(object, HANDLE, object | HANDLE_BIT);
    Ok(())
}

fn play(machine: &mut Machine, object: u16) -> Result<()> {
    let number = machine.property(object, NUMBER);
    if machine.host.sound().number(object) != Some(number) {
        init(machine, object)?;
    }
    let (priority, mut loops) = (
        machine.signed_property(object, PRIORITY),
        machine.property(object, LOOP),
    );
    if !machine.resources.has(sound_id(number)) {
        machine.tolerate(|| format!("there is no sound.{number:03} to play"))?;
        // It ends at once, so that nothing waits for it.
        loops = 1;
    }
    machine.set_property(object, HANDLE, object | HANDLE_BIT);
    machine.host.sound().play(object, priority, loops);
    note_if_mute(machine, object, number)
}

fn note_if_mute(machine: &mut Machine, object: u16, number: u16) -> Result<()> {
    if !machine.host.sound().is_mute(object)
        || !machine.kernel.of_mut::<State>().mute.insert(number)
    {
        return Ok(());
    }
    let id = sound_id(number);
    let note = format!("note: {id} has no channel for this sound device, and plays in silence\n");
    machine.print(Stream::Error, &note)
}

fn stop(machine: &mut Machine, object: u16) {
    if machine.host.sound().state(object).is_some() && is_sound(machine, object) {
        machine.try_set_property(object, SIGNAL, END_SIGNAL);
    }
    machine.host.sound().cut(object);
    write_reports(machine, false);
}

fn fade(machine: &mut Machine, object: u16) -> Result<()> {
    let state = machine.host.sound().state(object);
    if state.is_some_and(|state| state != sci_audio::State::Playing) {
        machine.warn_of_difference(
            "this stops a sound that is not playing, which Sierra's interpreter leaves alone",
        )?;
    }
    machine.host.sound().fade(object);
    Ok(())
}

/// A script may be disposed while its sound plays, and then anything may come to lie there.
fn is_sound(machine: &Machine, object: u16) -> bool {
    machine.optional_property(object, NUMBER).is_some()
        && machine
            .optional_property(object, HANDLE)
            .is_none_or(|handle| handle & !HANDLE_BIT == object)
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
                machine.try_set_property(report.id, selector, value);
            }
        }
    }
}

/// Tells the sound objects what has happened, if any time has passed.
pub fn deliver_cues(machine: &mut Machine) {
    let now = machine.host.ticks();
    if std::mem::replace(&mut machine.kernel.of_mut::<State>().delivered, now) != now {
        write_reports(machine, true);
    }
}
