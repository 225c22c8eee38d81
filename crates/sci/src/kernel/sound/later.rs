//! `DoSound` of SCI1 and SCI1.1, in its two numberings. A sound is known by its object's address.

use std::collections::BTreeSet;

use sci_audio::{END_SIGNAL, LOUDEST, Piece, Source};
use sci_format::profile::SoundCalls;
use sci_format::profile::fixed::{
    DATA_INC, FLAGS, FRAME, HANDLE, LOOP, MIN, NODE_PTR, NUMBER, PRIORITY, SEC, SIGNAL, VOL,
};
use sci_format::recording::Recording;
use sci_format::resource::{ResourceType, Resources};
use sci_format::song::Song;
use sci_format::sound::{Message, NO_BEND, TICKS_PER_SECOND};

use super::patches;
use crate::host::Stream;
use crate::kernel::{Args, costs, no_such_function};
use crate::{Machine, Result};

#[derive(Clone, Copy)]
enum Function {
    MasterVolume,
    Switch,
    Voices,
    SampleChannels,
    Suspend,
    Init,
    Dispose,
    Play,
    Stop,
    Pause,
    Fade,
    Hold,
    SetVolume,
    SetPriority,
    SetLoop,
    Cues,
    Midi,
    Reverb,
    Update,
    /// What a restore does by itself, and what Sierra's interpreter ignores.
    Nothing,
}

use Function::*;

#[rustfmt::skip]
const EARLY: &[Function] = &[
    MasterVolume, Switch, Nothing, Voices, Update, Init, Dispose, Play, Stop, Pause, Fade, Cues,
    Midi, Reverb, Hold, Nothing,
];
#[rustfmt::skip]
const LATE: &[Function] = &[
    MasterVolume, Switch, Nothing, Voices, SampleChannels, Suspend, Init, Dispose, Play, Stop,
    Pause, Fade, Hold, Nothing, SetVolume, SetPriority, SetLoop, Cues, Midi, Reverb, Update,
];

const FOR_EVER: u16 = u16::MAX;
/// The bit of `flags` which says that the script has chosen the priority.
const FIXED_PRIORITY: u16 = 2;
const LAST_REVERB: u16 = 10;

#[derive(Default)]
struct State {
    /// Only the MT-32 has a choice of these.
    reverb: u16,
    /// The sounds of which the player has been told that they are not for the device.
    makeshift: BTreeSet<u16>,
}

pub fn do_sound(machine: &mut Machine, args: Args) -> Result<u16> {
    let functions = match machine.profile().sound_calls {
        SoundCalls::Sci1Early => EARLY,
        _ => LATE,
    };
    let Some(&function) = functions.get(usize::from(args.get(0))) else {
        return no_such_function(machine, "DoSound", args.get(0));
    };
    let (object, value, player) = (args.get(1), args.get(2), machine.host.sound());
    match function {
        MasterVolume => {
            let before = player.volume();
            player.set_volume(
                args.optional(1)
                    .map_or(before, |it| (it as i16).max(0) as u16),
            );
            return Ok(before);
        }
        Switch => {
            let before = player.audible();
            player.set_audible(args.optional(1).map_or(before, |it| it != 0));
            return Ok(before.into());
        }
        Reverb => {
            let reverb = &mut machine.kernel.of_mut::<State>().reverb;
            let wanted = args.optional(1).filter(|&it| it <= LAST_REVERB);
            return Ok(std::mem::replace(reverb, wanted.unwrap_or(*reverb)));
        }
        Voices => return Ok(player.device().voices()),
        SampleChannels => return Ok(1),
        Suspend => player.pieces().for_each(|it| it.pause(object != 0)),
        Pause if object == 0 => player.pieces().for_each(|it| it.pause(value != 0)),
        Pause => with_piece(machine, object, |it| it.pause(value != 0)),
        Hold => with_piece(machine, object, |it| it.hold = value as u8),
        Init => init(machine, object)?,
        Play => play(machine, object)?,
        Stop => stop(machine, object),
        Dispose => {
            stop(machine, object);
            machine.host.sound().dispose_piece(object);
            costs::drop_sound(machine, object);
            machine.try_set_property(object, NODE_PTR, 0);
        }
        Fade => fade(machine, object, args.skip(2)),
        SetVolume => {
            machine.try_set_property(object, VOL, volume(value).into());
            with_piece(machine, object, |it| it.volume = volume(value));
        }
        SetLoop => {
            machine.try_set_property(object, LOOP, if value == FOR_EVER { value } else { 1 });
            with_piece(machine, object, |it| it.repeats = value == FOR_EVER);
        }
        SetPriority => set_priority(machine, object, value),
        Update => update(machine, object),
        Cues => tell_cues(machine, object),
        Midi => {
            if let Some(message) = midi_message(args.skip(3)) {
                with_piece(machine, object, |it| {
                    it.send((value as u8).wrapping_sub(1), &message)
                });
            }
        }
        Nothing => {}
    }
    Ok(0)
}

fn with_piece(machine: &mut Machine, object: u16, change: impl FnOnce(&mut Piece)) {
    if let Some(piece) = machine.host.sound().piece(object) {
        change(piece);
    }
}

fn volume(value: u16) -> u8 {
    (value as i16).clamp(0, LOUDEST.into()) as u8
}

/// In SCI1.1 a sample takes the place of the sound of its number.
pub fn source(resources: &Resources, number: u16) -> Result<Option<Source>> {
    let sample = ResourceType::Audio.key(number);
    if resources.has(ResourceType::Heap.key(0)) && resources.has(sample) {
        return Ok(Some(Source::Recording(
            resources.load_as(sample, Recording::read)?,
        )));
    }
    let song = resources.load_optional(ResourceType::Sound.key(number), Song::read)?;
    Ok(song.map(Source::Song))
}

fn init(machine: &mut Machine, object: u16) -> Result<()> {
    patches::load(machine)?;
    let number = machine.property(object, NUMBER);
    let source = source(&machine.resources, number)?.unwrap_or(Source::Song(Song::default()));
    let is_makeshift = machine.host.sound().load_piece(object, number, source);
    costs::load_sound(machine, object)?;
    machine.try_set_property(object, NODE_PTR, object);
    if is_makeshift && machine.kernel.of_mut::<State>().makeshift.insert(number) {
        let note = format!(
            "note: sound.{number:03} has no track for this sound device, and another's is played\n"
        );
        machine.print(Stream::Error, &note)?;
    }
    Ok(())
}

fn play(machine: &mut Machine, object: u16) -> Result<()> {
    let number = machine.property(object, NUMBER);
    if (machine.host.sound().piece(object)).is_none_or(|it| it.number != number) {
        init(machine, object)?;
    }
    let kinds = [ResourceType::Sound, ResourceType::Audio];
    if !kinds
        .iter()
        .any(|kind| machine.resources.has(kind.key(number)))
    {
        // It ends at once, so that nothing waits for it.
        stop(machine, object);
        return machine.tolerate(|| format!("there is no sound.{number:03} to play"));
    }
    for (selector, value) in [(HANDLE, object), (NODE_PTR, object), (SIGNAL, 0)] {
        machine.try_set_property(object, selector, value);
    }
    if machine.optional_property(object, FLAGS).unwrap_or(0) & FIXED_PRIORITY == 0 {
        take_own_priority(machine, object);
    }
    with_piece(machine, object, Piece::play);
    update(machine, object);
    tell_cues(machine, object);
    Ok(())
}

fn update(machine: &mut Machine, object: u16) {
    let repeats = machine.property(object, LOOP) == FOR_EVER;
    let loudness = machine
        .optional_property(object, VOL)
        .map_or(LOUDEST, volume);
    with_piece(machine, object, |it| {
        (it.repeats, it.volume) = (repeats, loudness)
    });
}

fn stop(machine: &mut Machine, object: u16) {
    with_piece(machine, object, Piece::stop);
    machine.try_set_property(object, HANDLE, 0);
    machine.try_set_property(object, SIGNAL, END_SIGNAL);
}

/// The arguments are the goal, the ticks between steps, the step, and whether to stop then.
fn fade(machine: &mut Machine, object: u16, args: Args) {
    let args = if args.is_empty() {
        Args::new(&[0, 25, 10, 1])
    } else {
        args
    };
    let byte = |index| args.get(index).min(u8::MAX.into()) as u8;
    match machine
        .host
        .sound()
        .piece(object)
        .filter(|it| it.is_playing())
    {
        Some(piece) => piece.fade(volume(args.get(0)), byte(1), byte(2), args.get(3) != 0),
        None => stop(machine, object),
    }
}

fn take_own_priority(machine: &mut Machine, object: u16) {
    if let Some(priority) = machine
        .host
        .sound()
        .piece(object)
        .and_then(|it| it.priority)
    {
        machine.try_set_property(object, PRIORITY, priority.into());
    }
}

/// -1 leaves it to the resource.
fn set_priority(machine: &mut Machine, object: u16, priority: u16) {
    let flags = machine.optional_property(object, FLAGS).unwrap_or(0);
    if priority == u16::MAX {
        machine.try_set_property(object, FLAGS, flags & !FIXED_PRIORITY);
        return take_own_priority(machine, object);
    }
    machine.try_set_property(object, FLAGS, flags | FIXED_PRIORITY);
    machine.try_set_property(object, PRIORITY, priority);
}

fn tell_cues(machine: &mut Machine, object: u16) {
    let Some(piece) = machine.host.sound().piece(object) else {
        return;
    };
    let (cue, ticks) = (piece.take_cue(), piece.position());
    let seconds = ticks / TICKS_PER_SECOND;
    for (selector, value) in [
        (DATA_INC, piece.counter()),
        (VOL, piece.volume.into()),
        (MIN, (seconds / 60) as u16),
        (SEC, (seconds % 60) as u16),
        (FRAME, (ticks % TICKS_PER_SECOND / 2) as u16),
    ] {
        machine.try_set_property(object, selector, value);
    }
    match cue {
        Some(END_SIGNAL) => stop(machine, object),
        Some(cue) => _ = machine.try_set_property(object, SIGNAL, cue),
        None => {}
    }
}

/// From a controller and a value, or from a status and its operands.
fn midi_message(args: Args) -> Option<Message> {
    const WHEEL: u16 = 0xff;
    let byte = |it: u16| (it as i16).clamp(0, 127) as u8;
    let bend = |it: u16| Message::PitchBend(NO_BEND.saturating_add_signed(it as i16).min(0x3fff));
    Some(match *args.words() {
        [WHEEL, amount] | [0xe0, amount, ..] => bend(amount),
        [0xc0, program, ..] => Message::Program(byte(program)),
        [controller, value] | [0xb0, controller, value, ..] => Message::Control {
            controller: byte(controller),
            value: byte(value),
        },
        [status @ (0x80 | 0x90), note, velocity, ..] => Message::NoteOn {
            note: byte(note),
            velocity: if status == 0x80 { 0 } else { byte(velocity) },
        },
        _ => return None,
    })
}
