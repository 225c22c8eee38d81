//! Standard MIDI Files, read onto the 60 Hz clock and written from it.

use std::path::Path;

use midly::num::u28;
use midly::{
    Format, Header, MetaMessage, MidiMessage, PitchBend, Smf, Timing, TrackEvent, TrackEventKind,
};
use sci_format::sound::{Event, LOOP_POINT, Message, TICKS_PER_SECOND};

use super::score::Score;
use super::{CUES, MAX_SECONDS, tick};
use crate::error::{AssetError, Result};

/// Microseconds a beat until a file says otherwise: 120 beats a minute.
const DEFAULT_TEMPO: u32 = 500_000;
const END_OF_SYSTEM_EXCLUSIVE: u8 = 0xf7;

/// Takes one track, counted from 0, or all.
pub(super) fn read(
    path: &Path,
    bytes: &[u8],
    track: Option<usize>,
    score: &mut Score,
) -> Result<()> {
    let error = |message: String| AssetError::in_file(path, message);
    let file = Smf::parse(bytes)
        .map_err(|cause| error(format!("not a readable MIDI file: {}", cause.kind())))?;
    if file.header.format == Format::Sequential && file.tracks.len() > 1 {
        return Err(error(
            "this MIDI file holds several songs; save one as format 0 or 1".into(),
        ));
    }
    if let Some(track) = track.filter(|&track| track >= file.tracks.len()) {
        return Err(error(format!("this MIDI file has no track {}", track + 1)));
    }
    let (mut now, mut position, mut tempo) = (0.0, 0, DEFAULT_TEMPO);
    for (at, kind) in merged(&file, track) {
        now += (at - position) as f64 * seconds_a_pulse(file.header.timing, tempo);
        position = at;
        if !(0.0..=MAX_SECONDS).contains(&now) {
            return Err(error(
                "the music lasts over an hour, or its timing is damaged".into(),
            ));
        }
        match kind {
            TrackEventKind::Midi { channel, message } => {
                score.add(tick(now), channel.into(), from_midi(message))
            }
            TrackEventKind::SysEx(bytes) => {
                let body = bytes.iter().copied().take_while(u8::is_ascii).collect();
                score.add(tick(now), 0, Message::SystemExclusive(body));
            }
            TrackEventKind::Meta(MetaMessage::Tempo(new)) => tempo = new.into(),
            TrackEventKind::Meta(MetaMessage::EndOfTrack) => score.last_until(tick(now)),
            TrackEventKind::Meta(MetaMessage::Marker(text) | MetaMessage::CuePoint(text)) => {
                let text = String::from_utf8_lossy(text);
                let added = marker(&text).map(|mark| score.mark(tick(now), mark?));
                let wrong = |why| error(format!("the marker `{text}` at {now:.2} seconds: {why}"));
                added.transpose().map_err(wrong)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// The events by their position in pulses. The tempo is that of all tracks.
fn merged<'a>(file: &Smf<'a>, only: Option<usize>) -> Vec<(u64, TrackEventKind<'a>)> {
    let mut events = Vec::new();
    for (number, track) in file.tracks.iter().enumerate() {
        let mut position = 0;
        for event in track {
            position += u64::from(event.delta.as_int());
            let is_tempo = matches!(event.kind, TrackEventKind::Meta(MetaMessage::Tempo(_)));
            if is_tempo || only.is_none_or(|only| only == number) {
                events.push((position, event.kind));
            }
        }
    }
    events.sort_by_key(|&(position, _)| position);
    events
}

fn seconds_a_pulse(timing: Timing, tempo: u32) -> f64 {
    match timing {
        Timing::Metrical(pulses) => f64::from(tempo) / 1e6 / f64::from(pulses.as_int()),
        Timing::Timecode(frames, pulses) => 1.0 / f64::from(frames.as_f32()) / f64::from(pulses),
    }
}

/// The cue or loop point that a marker stands for, if it is not a mere remark.
fn marker(text: &str) -> Option<std::result::Result<u8, &'static str>> {
    let text = text.to_lowercase().replace([' ', '_', ':', '\0'], "");
    if text == "loop" || text == "loopstart" {
        return Some(Ok(LOOP_POINT));
    }
    let number: u32 = text.strip_prefix("cue")?.parse().ok()?;
    Some(
        u8::try_from(number)
            .ok()
            .filter(|cue| CUES.contains(cue))
            .ok_or("cues run from 1 to 126"),
    )
}

fn from_midi(message: MidiMessage) -> Message {
    match message {
        MidiMessage::NoteOff { key, vel } => Message::NoteOff {
            note: key.into(),
            velocity: vel.into(),
        },
        MidiMessage::NoteOn { key, vel } => Message::NoteOn {
            note: key.into(),
            velocity: vel.into(),
        },
        MidiMessage::Aftertouch { key, vel } => Message::KeyPressure {
            note: key.into(),
            pressure: vel.into(),
        },
        MidiMessage::Controller { controller, value } => Message::Control {
            controller: controller.into(),
            value: value.into(),
        },
        MidiMessage::ProgramChange { program } => Message::Program(program.into()),
        MidiMessage::ChannelAftertouch { vel } => Message::ChannelPressure(vel.into()),
        MidiMessage::PitchBend { bend } => Message::PitchBend(bend.0.into()),
    }
}

fn to_midi(message: &Message) -> Option<MidiMessage> {
    Some(match *message {
        Message::NoteOff { note, velocity } => MidiMessage::NoteOff {
            key: note.into(),
            vel: velocity.into(),
        },
        Message::NoteOn { note, velocity } => MidiMessage::NoteOn {
            key: note.into(),
            vel: velocity.into(),
        },
        Message::KeyPressure { note, pressure } => MidiMessage::Aftertouch {
            key: note.into(),
            vel: pressure.into(),
        },
        Message::Control { controller, value } => MidiMessage::Controller {
            controller: controller.into(),
            value: value.into(),
        },
        Message::Program(program) => MidiMessage::ProgramChange {
            program: program.into(),
        },
        Message::ChannelPressure(pressure) => MidiMessage::ChannelAftertouch {
            vel: pressure.into(),
        },
        Message::PitchBend(bend) => MidiMessage::PitchBend {
            bend: PitchBend(bend.into()),
        },
        Message::SystemExclusive(_) => return None,
    })
}

/// A file in which a pulse is a tick. Each track is its events and its length.
pub(super) fn write(tracks: &[(&[Event], u32)]) -> Vec<u8> {
    let terminated = |event: &Event| match &event.message {
        Message::SystemExclusive(body) => [body, &[END_OF_SYSTEM_EXCLUSIVE][..]].concat(),
        _ => Vec::new(),
    };
    let bodies: Vec<Vec<_>> = tracks
        .iter()
        .map(|it| it.0.iter().map(terminated).collect())
        .collect();
    let format = if tracks.len() == 1 {
        Format::SingleTrack
    } else {
        Format::Parallel
    };
    let pulses_a_beat = (TICKS_PER_SECOND * DEFAULT_TEMPO / 1_000_000) as u16;
    let header = Header::new(format, Timing::Metrical(pulses_a_beat.into()));
    let tracks = tracks
        .iter()
        .zip(&bodies)
        .map(|(&(events, length), bodies)| track(events, bodies, length));
    let mut bytes = Vec::new();
    let written = Smf {
        header,
        tracks: tracks.collect(),
    }
    .write(&mut bytes);
    written.expect("the tracks of a 64 KB sound fit a MIDI file");
    bytes
}

/// `bodies` has the bytes of each event that is a system-exclusive message.
fn track<'a>(events: &[Event], bodies: &'a [Vec<u8>], length: u32) -> Vec<TrackEvent<'a>> {
    let events = events.iter().zip(bodies).map(|(event, body)| {
        let channel = event.channel.into();
        let kind = to_midi(&event.message).map(|message| TrackEventKind::Midi { channel, message });
        (event.tick, kind.unwrap_or(TrackEventKind::SysEx(body)))
    });
    let start = (
        0,
        TrackEventKind::Meta(MetaMessage::Tempo(DEFAULT_TEMPO.into())),
    );
    let end = (length, TrackEventKind::Meta(MetaMessage::EndOfTrack));
    let mut now = 0;
    let timed = [start]
        .into_iter()
        .chain(events)
        .chain([end])
        .map(|(tick, kind)| {
            let delta = u28::from(tick - std::mem::replace(&mut now, tick));
            TrackEvent { delta, kind }
        });
    timed.collect()
}
