//! Sounds: MIDI-like events on a 60 Hz clock, and perhaps a digital sample.

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

pub const TICKS_PER_SECOND: u32 = 60;
pub const CHANNELS: usize = 16;
/// A program change on this channel is a cue for the game, or else the [`LOOP_POINT`].
pub const CUE_CHANNEL: u8 = 15;
/// The program number on the [`CUE_CHANNEL`] that marks where a repeat starts.
pub const LOOP_POINT: u8 = 127;
/// The middle of the 14-bit range of [`Message::PitchBend`].
pub const NO_BEND: u16 = 0x2000;

/// The bits of [`ChannelSetup::devices`].
pub mod device {
    pub const MT32: u8 = 0x01;
    pub const FB01: u8 = 0x02;
    pub const ADLIB: u8 = 0x04;
    pub const CASIO: u8 = 0x08;
    pub const TANDY: u8 = 0x10;
    pub const SPEAKER: u8 = 0x20;
    pub const AMIGA: u8 = 0x40;
}

/// The controllers that SCI0 drivers act on.
pub mod control {
    pub const HOLD_PEDAL: u8 = 0x40;
    /// How many voices the channel needs from now on.
    pub const VOICES: u8 = 0x4b;
    /// If not 0, a sound that is interrupted starts over.
    pub const RESTART_ON_PAUSE: u8 = 0x4c;
    /// Velocities are ignored until this is set.
    pub const USE_VELOCITY: u8 = 0x4e;
    /// Adds to a counter that starts at 127, and sends the sum as a cue.
    pub const CUMULATIVE_CUE: u8 = 0x60;
    pub const ALL_NOTES_OFF: u8 = 0x7b;
}

const HAS_SAMPLE: u8 = 2;
const LONG_DELAY: u8 = 0xf8;
const LONG_DELAY_TICKS: u32 = 240;
const END: u8 = 0xfc;
const SYSEX: u8 = 0xf0;
const SYSEX_END: u8 = 0xf7;
const SAMPLE_HEADER_SIZE: usize = 44;
const SAMPLE_RATE_AT: usize = 14;
const SAMPLE_LENGTH_AT: usize = 32;
/// A volume holds a resource's size in one word.
const MAX_SIZE: usize = 0xffff;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sound {
    pub channels: [ChannelSetup; CHANNELS],
    /// In order of time.
    pub events: Vec<Event>,
    /// The tick at which the sound ends or repeats; not before the last event.
    pub length: u32,
    /// Takes the place of the last channel's setup.
    pub sample: Option<Sample>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ChannelSetup {
    /// How many notes the channel plays at once.
    pub voices: u8,
    /// Which [`device`]s play it.
    pub devices: u8,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    /// Ticks since the start.
    pub tick: u32,
    /// 0 to 15; 0 for a system-exclusive message.
    pub channel: u8,
    pub message: Message,
}

/// Every byte is below 128.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Message {
    NoteOff {
        note: u8,
        velocity: u8,
    },
    /// A velocity of 0 ends the note.
    NoteOn {
        note: u8,
        velocity: u8,
    },
    KeyPressure {
        note: u8,
        pressure: u8,
    },
    Control {
        controller: u8,
        value: u8,
    },
    Program(u8),
    ChannelPressure(u8),
    PitchBend(u16),
    SystemExclusive(Vec<u8>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sample {
    /// Samples a second; not 0.
    pub rate: u16,
    /// Unsigned 8-bit mono.
    pub data: Vec<u8>,
}

impl Sound {
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let mut sound = Self::default();
        let has_sample = reader.u8()? == HAS_SAMPLE;
        for channel in &mut sound.channels {
            (channel.voices, channel.devices) = (reader.u8()?, reader.u8()?);
        }
        (sound.events, sound.length) = read_events(&mut reader, Stream::Whole)?;
        if has_sample {
            let last = std::mem::take(&mut sound.channels[CHANNELS - 1]);
            match usize::from(u16::from_be_bytes([last.voices, last.devices])) {
                0 if reader.peek() == Some(END) => drop(reader.u8()?),
                0 => {}
                before => reader = Reader::at(data, before + 1),
            }
            // Some sounds announce a sample and have none. Their events are played.
            if reader.remaining() >= SAMPLE_HEADER_SIZE {
                sound.sample = Some(read_sample(&mut reader)?);
            }
        }
        Ok(sound)
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let mut out = vec![if self.sample.is_some() { HAS_SAMPLE } else { 0 }];
        out.extend(
            self.channels
                .iter()
                .flat_map(|setup| [setup.voices, setup.devices]),
        );
        let header_size = out.len();
        write_events(&mut out, &self.events, self.length, Stream::Whole)?;
        if let Some(sample) = &self.sample {
            let before = (out.len() - 1) as u16;
            out[header_size - 2..header_size].copy_from_slice(&before.to_be_bytes());
            write_sample(&mut out, sample);
        }
        if out.len() > MAX_SIZE {
            return Err(too_large());
        }
        Ok(out)
    }
}

/// The first games have one byte for each channel: its voices, and below them these devices.
const EARLY_DEVICES: [u8; 4] = [device::ADLIB, device::TANDY, device::SPEAKER, 0x80];

impl Sound {
    /// In the format of early SCI0, where the MT-32 plays every channel.
    pub fn read_early(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let mut sound = Self::default();
        let has_sample = reader.u8()? == HAS_SAMPLE;
        for (channel, byte) in sound.channels.iter_mut().zip(reader.bytes(CHANNELS)?) {
            let devices = (0..)
                .zip(EARLY_DEVICES)
                .filter(|(bit, _)| byte >> bit & 1 != 0);
            channel.devices = device::MT32 | devices.map(|(_, device)| device).sum::<u8>();
            channel.voices = byte >> 4;
        }
        (sound.events, sound.length) = read_events(&mut reader, Stream::Whole)?;
        if has_sample {
            reader.bytes((reader.peek() == Some(END)).into())?;
            sound.sample = Some(read_sample(&mut reader)?);
        }
        Ok(sound)
    }

    pub fn write_early(&self) -> Result<Vec<u8>> {
        let byte = |channel: &ChannelSetup| {
            let bits = (0..)
                .zip(EARLY_DEVICES)
                .filter(|(_, device)| channel.devices & device != 0);
            channel.voices.min(15) << 4 | bits.map(|(bit, _)| 1u8 << bit).sum::<u8>()
        };
        let mut out = self.write()?;
        out.splice(1..1 + 2 * CHANNELS, self.channels.iter().map(byte));
        Ok(out)
    }
}

/// What a list of events makes up.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stream {
    /// A sound of SCI0.
    Whole,
    /// One channel of a later sound, whose size is known.
    Channel,
}

/// With the tick at which they end.
pub(crate) fn read_events(reader: &mut Reader, stream: Stream) -> Result<(Vec<Event>, u32)> {
    let (mut events, mut length) = (Vec::new(), 0u32);
    let mut running_status = None;
    loop {
        let delay = match reader.peek() {
            None if stream == Stream::Channel => END,
            _ => reader.u8()?,
        };
        let ticks = match delay {
            END => return Ok((events, length)),
            LONG_DELAY => LONG_DELAY_TICKS,
            ticks => ticks.into(),
        };
        length = length.saturating_add(ticks);
        if delay == LONG_DELAY {
            continue;
        }
        let status = match reader.peek() {
            Some(..0x80) => {
                running_status.ok_or_else(|| reader.error("the first event has no status"))?
            }
            _ => reader.u8()?,
        };
        match status {
            END => return Ok((events, length)),
            ..SYSEX => running_status = Some(status),
            _ => {}
        }
        let message = read_message(status, reader)?;
        events.push(Event {
            tick: length,
            channel: status & 15,
            message,
        });
    }
}

pub(crate) fn write_events(
    out: &mut Vec<u8>,
    events: &[Event],
    length: u32,
    stream: Stream,
) -> Result<()> {
    let (mut now, mut running_status) = (0, 0);
    for event in events {
        write_delay(out, now, event.tick)?;
        now = event.tick;
        let (kind, operands) = encode(&event.message);
        if event.channel > 15 || operands.iter().any(|&byte| byte > 127) {
            return Err(FormatError::new(
                out.len(),
                "an event has a value out of range",
            ));
        }
        let status = if kind == SYSEX {
            kind
        } else {
            kind | event.channel
        };
        // The status is never left out at a loop point or cue: SCI0's drivers jump there.
        let is_jumped_to = stream == Stream::Whole && event.channel == CUE_CHANNEL;
        if status != running_status || kind == SYSEX || is_jumped_to {
            out.push(status);
        }
        running_status = status;
        out.extend(operands);
        out.extend((kind == SYSEX).then_some(SYSEX_END));
    }
    write_delay(out, now, length)?;
    out.push(END);
    Ok(())
}

pub(crate) fn too_large() -> FormatError {
    FormatError::new(MAX_SIZE, "the sound does not fit in 64 KB")
}

fn read_message(status: u8, reader: &mut Reader) -> Result<Message> {
    if status == SYSEX {
        let mut bytes = Vec::new();
        loop {
            match reader.u8()? {
                SYSEX_END => return Ok(Message::SystemExclusive(bytes)),
                byte => bytes.push(byte & 0x7f),
            }
        }
    }
    if status > SYSEX {
        return Err(reader.error(format!("${status:02x} is not a kind of event")));
    }
    let mut next = || reader.u8().map(|byte| byte & 0x7f);
    Ok(match status >> 4 {
        0x8 => Message::NoteOff {
            note: next()?,
            velocity: next()?,
        },
        0x9 => Message::NoteOn {
            note: next()?,
            velocity: next()?,
        },
        0xa => Message::KeyPressure {
            note: next()?,
            pressure: next()?,
        },
        0xb => Message::Control {
            controller: next()?,
            value: next()?,
        },
        0xc => Message::Program(next()?),
        0xd => Message::ChannelPressure(next()?),
        _ => Message::PitchBend(u16::from(next()?) | u16::from(next()?) << 7),
    })
}

/// The status without its channel, and the operands.
fn encode(message: &Message) -> (u8, Vec<u8>) {
    match *message {
        Message::NoteOff { note, velocity } => (0x80, vec![note, velocity]),
        Message::NoteOn { note, velocity } => (0x90, vec![note, velocity]),
        Message::KeyPressure { note, pressure } => (0xa0, vec![note, pressure]),
        Message::Control { controller, value } => (0xb0, vec![controller, value]),
        Message::Program(program) => (0xc0, vec![program]),
        Message::ChannelPressure(pressure) => (0xd0, vec![pressure]),
        Message::PitchBend(bend) => (0xe0, vec![bend as u8 & 0x7f, (bend >> 7).min(0xff) as u8]),
        Message::SystemExclusive(ref bytes) => (SYSEX, bytes.clone()),
    }
}

fn write_delay(out: &mut Vec<u8>, from: u32, to: u32) -> Result<()> {
    let ticks = to.checked_sub(from);
    let ticks =
        ticks.ok_or_else(|| FormatError::new(out.len(), "the events are not in order of time"))?;
    let long_delays = (ticks / LONG_DELAY_TICKS) as usize;
    if out.len() + long_delays > MAX_SIZE {
        return Err(too_large());
    }
    out.extend(std::iter::repeat_n(LONG_DELAY, long_delays));
    out.push((ticks % LONG_DELAY_TICKS) as u8);
    Ok(())
}

fn read_sample(reader: &mut Reader) -> Result<Sample> {
    let header = reader.bytes(SAMPLE_HEADER_SIZE)?;
    let rate = Reader::at(header, SAMPLE_RATE_AT).u16()?;
    let length = Reader::at(header, SAMPLE_LENGTH_AT).u16()?;
    if rate == 0 {
        return Err(reader.error("the sample's rate is 0"));
    }
    let data = reader
        .bytes(reader.remaining().min(length.into()))?
        .to_vec();
    Ok(Sample { rate, data })
}

fn write_sample(out: &mut Vec<u8>, sample: &Sample) {
    let mut header = vec![0; SAMPLE_HEADER_SIZE];
    header.set_u16(SAMPLE_RATE_AT, sample.rate);
    header.set_u16(SAMPLE_LENGTH_AT, sample.data.len() as u16);
    out.extend(header);
    out.extend(&sample.data);
}
