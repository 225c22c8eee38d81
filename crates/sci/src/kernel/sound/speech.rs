//! `DoAudio` plays samples and speech, and `DoSync` tells how the speaker's mouth moves.

use std::collections::VecDeque;
use std::rc::Rc;

use sci_audio::LOUDEST;
use sci_format::profile::fixed::{SYNC_CUE, SYNC_TIME};
use sci_format::recording::{Recording, SyncCue, read_sync};
use sci_format::resource::{ResourceType, Resources};

use crate::kernel::{Args, Binding, messages, no_such_function};
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("DoAudio", do_audio),
    Binding::value("DoSync", do_sync),
];

const PREPARE: u16 = 1;
const PLAY: u16 = 2;
const STOP: u16 = 3;
const PAUSE: u16 = 4;
const RESUME: u16 = 5;
const POSITION: u16 = 6;
const RATE: u16 = 7;
const VOLUME: u16 = 8;
const LANGUAGE: u16 = 9;
const COMPACT_DISC: u16 = 10;
/// The last three concern buffers, and whether sound is to be had while the game loads.
const LAST_FUNCTION: u16 = 13;

const START_SYNC: u16 = 0;
const NEXT_SYNC: u16 = 1;
const STOP_SYNC: u16 = 2;

const NONE: u16 = u16::MAX;

#[derive(Default)]
struct State {
    /// Of SCI1's samples, which have no header to say so.
    rate: Option<u16>,
    /// The language that the game has chosen, and the resources with its samples.
    language: Option<(u16, Rc<Resources>)>,
    sync: VecDeque<SyncCue>,
}

/// A number, or the five that name a message.
fn recording(machine: &Machine, args: Args) -> Result<Option<Recording>> {
    let state = machine.kernel.of::<State>();
    let read = |data: &[u8]| {
        let recording = Recording::read(data)?;
        let is_bare = recording.levels.len() == data.len();
        let rate = state
            .rate
            .filter(|_| is_bare)
            .map_or(recording.rate, u32::from);
        Ok(Recording { rate, ..recording })
    };
    if args.len() < 5 {
        let resources = state
            .language
            .as_ref()
            .map_or(&machine.resources, |it| &it.1);
        return Ok(resources.load_optional(ResourceType::Audio.key(args.get(0)), read)?);
    }
    let key = messages::speech_key(args);
    let speech = machine.resources.load_speech(key)?;
    let damaged = |cause| {
        Fault::new(format!(
            "the speech for message.{:03}, {}, is damaged: {cause}",
            key.module, key.id
        ))
    };
    speech
        .map(|it| read(&it.sample).map_err(damaged))
        .transpose()
}

fn do_audio(machine: &mut Machine, args: Args) -> Result<u16> {
    let (function, args) = (args.get(0), args.skip(1));
    let playback = machine.host.sound().playback();
    match function {
        PREPARE | PLAY => {
            let recording = recording(machine, args)?;
            let ticks = recording.as_ref().map_or(0, Recording::ticks);
            let playback = machine.host.sound().playback();
            playback.start(recording);
            playback.is_paused = function == PREPARE;
            return Ok(ticks.min(i16::MAX as u64) as u16);
        }
        STOP => playback.start(None),
        PAUSE | RESUME => playback.is_paused = function == PAUSE,
        POSITION => return Ok(playback.position().map_or(NONE, |it| it as u16)),
        RATE => machine.kernel.of_mut::<State>().rate = Some(args.get(0)).filter(|&it| it != 0),
        VOLUME => {
            if let Some(volume) = args.optional(0).filter(|&it| it != NONE) {
                playback.volume = volume.min(LOUDEST.into()) as u8;
            }
            return Ok(playback.volume.into());
        }
        LANGUAGE => return choose_language(machine, args.optional(0)),
        // There is no disc, so none of its tracks is playing.
        COMPACT_DISC if args.get(0) == POSITION => return Ok(NONE),
        COMPACT_DISC..=LAST_FUNCTION => {}
        other => return no_such_function(machine, "DoAudio", other),
    }
    Ok(0)
}

/// Without a language, SCI1.1 asks whether samples can be played.
fn choose_language(machine: &mut Machine, language: Option<u16>) -> Result<u16> {
    let Some(language) = language else {
        return Ok(1);
    };
    let state = machine.kernel.of_mut::<State>();
    if language != NONE {
        let mut resources = Resources::clone(&machine.resources);
        resources.choose_audio_language(language)?;
        state.language = Some((language, Rc::new(resources)));
    }
    Ok(state.language.as_ref().map_or(0, |it| it.0))
}

fn sync_cues(machine: &Machine, args: Args) -> Result<Option<Vec<SyncCue>>> {
    if args.len() < 5 {
        return Ok(
            (machine.resources).load_optional(ResourceType::Sync.key(args.get(0)), read_sync)?
        );
    }
    let key = messages::speech_key(args);
    let data = machine.resources.load_speech(key)?.and_then(|it| it.sync);
    let damaged = |cause| {
        Fault::new(format!(
            "the sync for message.{:03}, {}, is damaged: {cause}",
            key.module, key.id
        ))
    };
    data.map(|it| read_sync(&it).map_err(damaged)).transpose()
}

fn do_sync(machine: &mut Machine, args: Args) -> Result<u16> {
    let object = args.get(1);
    match args.get(0) {
        START_SYNC => {
            let cues = sync_cues(machine, args.skip(2))?;
            machine.set_property(object, SYNC_CUE, if cues.is_some() { 0 } else { NONE });
            machine.kernel.of_mut::<State>().sync = cues.unwrap_or_default().into();
        }
        NEXT_SYNC => {
            let next = machine.kernel.of_mut::<State>().sync.pop_front();
            machine.set_property(object, SYNC_TIME, next.map_or(NONE, |it| it.tick));
            machine.set_property(object, SYNC_CUE, next.map_or(NONE, |it| it.cue));
        }
        STOP_SYNC => machine.kernel.of_mut::<State>().sync.clear(),
        other => return no_such_function(machine, "DoSync", other),
    }
    Ok(0)
}
