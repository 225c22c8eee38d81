//! Turns one list of events into SCI1's parts, and tracks of them for each device.

use sci_format::song::{Channel, Part, Song, Track, device, flag};
use sci_format::sound::{self, CHANNELS, CUE_CHANNEL, Event, Message, Sound};

use super::{PAN, VOLUME, devices};

const PERCUSSION_CHANNEL: u8 = 9;
const REVERB: u8 = 0x50;
/// As a reverb: whichever the game has set.
const LOUDEST: u8 = 127;
const MIDDLE: u8 = 64;

/// Each device, with the one of SCI0 whose channels it plays.
const DEVICES: [(u8, u8); 8] = [
    (device::ADLIB, sound::device::ADLIB),
    (device::AMIGA, sound::device::AMIGA),
    (device::GENERAL_MIDI, sound::device::MT32),
    (device::GAME_BLASTER, sound::device::ADLIB),
    (device::FB01, sound::device::FB01),
    (device::MT32, sound::device::MT32),
    (device::SPEAKER, sound::device::SPEAKER),
    (device::TANDY, sound::device::TANDY),
];

pub(super) fn song(sound: &Sound, priority: Option<u8>) -> Song {
    let polyphony = devices::polyphony(&sound.events);
    let mut song = Song {
        priority,
        ..Song::default()
    };
    let mut players = Vec::new();
    for number in 0..CHANNELS as u8 {
        let events = sound.events.iter().filter(|event| event.channel == number);
        let (events, setup): (Vec<Event>, _) = (
            events.cloned().collect(),
            sound.channels[usize::from(number)],
        );
        // Every track has the cues, and with them the length.
        let devices = if number == CUE_CHANNEL {
            u8::MAX
        } else {
            setup.devices
        };
        if number == CUE_CHANNEL || devices != 0 && !events.is_empty() {
            let voices = if setup.voices == 0 {
                polyphony[usize::from(number)]
            } else {
                setup.voices
            };
            players.push(devices);
            song.channels.push(Channel::Part(Part {
                number,
                flags: if number == PERCUSSION_CHANNEL {
                    flag::LOCKED
                } else {
                    0
                },
                voices: voices.min(15),
                priority: 0,
                events: with_first_events(number, events),
                length: sound.length,
            }));
        }
    }
    if let Some(sample) = sound.sample.clone() {
        players.push(u8::MAX);
        song.channels.push(Channel::Sample {
            sample,
            start: 0,
            end: 0,
        });
    }
    let track = |(device, bit): (u8, u8)| Track {
        device,
        channels: (0..players.len())
            .filter(|&place| players[place] & bit != 0)
            .collect(),
    };
    song.tracks = DEVICES.map(track).into();
    song
}

/// Sierra's interpreter reads the values of a part's first three events by their place.
fn with_first_events(channel: u8, mut events: Vec<Event>) -> Vec<Event> {
    let control = |controller, value| Message::Control { controller, value };
    let second = if channel == CUE_CHANNEL {
        REVERB
    } else {
        VOLUME
    };
    let mut first = [
        Message::Program(0),
        control(second, LOUDEST),
        control(PAN, MIDDLE),
    ];
    let mut has_played = false;
    events.retain(|event| {
        has_played |= event.tick > 0 || matches!(event.message, Message::NoteOn { .. });
        let place = match event.message {
            _ if has_played => return true,
            Message::Program(_) if channel != CUE_CHANNEL => 0,
            Message::Control { controller, .. } if controller == second => 1,
            Message::Control {
                controller: PAN, ..
            } => 2,
            _ => return true,
        };
        first[place] = event.message.clone();
        false
    });
    let first = first.into_iter().map(|message| Event {
        tick: 0,
        channel,
        message,
    });
    first.chain(events).collect()
}
