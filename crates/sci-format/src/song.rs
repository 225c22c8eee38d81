//! The sounds of SCI1 and SCI1.1: a track for each device, which lists the channels that it plays.
//!
//! A track is its device, and for each channel an unused word, an offset and a size. `$ff` ends a
//! track, and the list of tracks. A channel is two bytes and then SCI0's events, or a sample.

use std::collections::HashMap;

use crate::bytes::{Reader, WriteWords};
use crate::sound::{self, ChannelSetup, Event, Sample, Sound};
use crate::{FormatError, Result};

/// The values of [`Track::device`].
pub mod device {
    pub const ADLIB: u8 = 0x00;
    pub const AMIGA: u8 = 0x06;
    pub const GENERAL_MIDI: u8 = 0x07;
    pub const GAME_BLASTER: u8 = 0x09;
    pub const FB01: u8 = 0x0b;
    pub const MT32: u8 = 0x0c;
    pub const SPEAKER: u8 = 0x12;
    pub const TANDY: u8 = 0x13;
}

/// The bits of [`Part::flags`].
pub mod flag {
    /// The part lacks the usual first events, and takes no channel of the device.
    pub const UNMAPPED: u8 = 1;
    /// It must play on the device's channel of the same number.
    pub const LOCKED: u8 = 2;
    pub const MUTED: u8 = 4;
}

const END_OF_LIST: u8 = 0xff;
/// In place of a device: the first byte of this track's one entry is the sound's priority.
const PRIORITY_TRACK: u8 = 0xf0;
const SAMPLE_CHANNEL: u8 = 0xfe;
/// Channels may overlap, but only damage makes them add up to this much.
const MAX_CHANNEL_BYTES: usize = 1 << 20;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Song {
    /// Overrides the one that a script gives.
    pub priority: Option<u8>,
    pub tracks: Vec<Track>,
    pub channels: Vec<Channel>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Track {
    pub device: u8,
    /// Places in [`Song::channels`].
    pub channels: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Channel {
    Part(Part),
    Sample {
        sample: Sample,
        /// The stretch that plays. An end of 0 is the end of the data.
        start: u16,
        end: u16,
    },
}

/// The events of one MIDI channel. Sierra's interpreter takes the first three, at tick 0, to be a
/// program, a volume (on the cue channel, a reverb) and a pan, and reads only their values.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Part {
    /// The fields up to `priority` are 0 to 15.
    pub number: u8,
    pub flags: u8,
    /// How many notes it plays at once.
    pub voices: u8,
    /// Where voices run short, parts with a higher value go first; those with 0 never do.
    pub priority: u8,
    pub events: Vec<Event>,
    /// The tick at which it ends; not before the last event.
    pub length: u32,
}

impl Song {
    /// A channel that is empty or lies outside the data is left out, as released games have such.
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let (mut song, mut known, mut bytes_read) = (Self::default(), HashMap::new(), 0);
        while let device @ 0..=0xfe = reader.u8()? {
            let mut channels = Vec::new();
            while reader.peek() != Some(END_OF_LIST) {
                let entry = reader.words(3)?;
                let start = usize::from(entry[1]);
                let end = data.len().min(start + usize::from(entry[2]));
                if device == PRIORITY_TRACK {
                    song.priority.get_or_insert(entry[0] as u8);
                } else if let Some(&place) = known.get(&(start, end)) {
                    channels.push(place);
                } else if start < end {
                    bytes_read += end - start;
                    if bytes_read > MAX_CHANNEL_BYTES {
                        return Err(reader.error("there are more channels than any real sound has"));
                    }
                    known.insert((start, end), song.channels.len());
                    channels.push(song.channels.len());
                    song.channels
                        .push(Channel::read(Reader::at(&data[..end], start))?);
                }
            }
            reader.u8()?;
            song.tracks
                .extend((device != PRIORITY_TRACK).then_some(Track { device, channels }));
        }
        Ok(song)
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let refuse = |cause| FormatError::new(0, cause);
        let mut out = match self.priority {
            Some(END_OF_LIST) => return Err(refuse("a sound's priority ends at 254")),
            Some(priority) => vec![PRIORITY_TRACK, priority, 0, 0, 0, 0, 0, END_OF_LIST],
            None => Vec::new(),
        };
        let tracks_size: usize = self.tracks.iter().map(|it| 2 + 6 * it.channels.len()).sum();
        let channels_at = out.len() + tracks_size + 1;
        let (mut channels, mut extents) = (Vec::new(), Vec::new());
        for channel in &self.channels {
            let start = channels.len();
            channel.write(&mut channels)?;
            extents.push([0, channels_at + start, channels.len() - start]);
        }
        if channels_at + channels.len() > usize::from(u16::MAX) {
            return Err(sound::too_large());
        }
        for track in &self.tracks {
            if matches!(track.device, PRIORITY_TRACK | END_OF_LIST) {
                return Err(refuse("a track is for no device"));
            }
            out.push(track.device);
            for &place in &track.channels {
                let extent = extents
                    .get(place)
                    .ok_or_else(|| refuse("a track lists a channel that is not there"))?;
                extent.iter().for_each(|&word| out.push_u16(word as u16));
            }
            out.push(END_OF_LIST);
        }
        out.push(END_OF_LIST);
        out.extend(channels);
        Ok(out)
    }

    /// What a device plays, as one list of events, with every channel marked for all of SCI0's
    /// devices. None if it has no track.
    pub fn for_device(&self, device: u8) -> Option<Sound> {
        let track = self.tracks.iter().find(|track| track.device == device)?;
        let mut places = track.channels.clone();
        let mut seen = std::collections::HashSet::new();
        places.retain(|&place| seen.insert(place));
        let mut sound = Sound::default();
        for channel in places.iter().filter_map(|&place| self.channels.get(place)) {
            match channel {
                Channel::Part(part) => {
                    let (voices, devices) = (part.voices, u8::MAX);
                    sound.channels[usize::from(part.number & 15)] =
                        ChannelSetup { voices, devices };
                    sound.events.extend(part.events.iter().cloned());
                    sound.length = sound.length.max(part.length);
                }
                Channel::Sample { sample, start, end } => {
                    let mut sample = sample.clone();
                    if *end != 0 {
                        sample.data.truncate((*end).into());
                    }
                    sample.data.drain(..sample.data.len().min((*start).into()));
                    sound.sample = Some(sample);
                }
            }
        }
        sound.events.sort_by_key(|event| event.tick);
        Some(sound)
    }
}

impl Channel {
    fn read(mut reader: Reader) -> Result<Self> {
        let (first, second) = (reader.u8()?, reader.u8()?);
        if first != SAMPLE_CHANNEL {
            let (events, length) = sound::read_events(&mut reader, sound::Stream::Channel)?;
            return Ok(Self::Part(Part {
                number: first & 15,
                flags: first >> 4,
                voices: second & 15,
                priority: second >> 4,
                events,
                length,
            }));
        }
        let (rate, size) = (reader.u16()?, reader.u16()?);
        if rate == 0 {
            return Err(reader.error("the sample's rate is 0"));
        }
        let (start, end) = (reader.u16()?, reader.u16()?);
        let data = reader.bytes(reader.remaining().min(size.into()))?.to_vec();
        Ok(Self::Sample {
            sample: Sample { rate, data },
            start,
            end,
        })
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::Part(part) => {
                let first = part.flags << 4 | part.number;
                if (part.number | part.flags | part.voices | part.priority) > 15
                    || first == SAMPLE_CHANNEL
                {
                    return Err(FormatError::new(
                        out.len(),
                        "a channel has a value out of range",
                    ));
                }
                out.extend([first, part.priority << 4 | part.voices]);
                sound::write_events(out, &part.events, part.length, sound::Stream::Channel)
            }
            Self::Sample { sample, start, end } => {
                out.extend([SAMPLE_CHANNEL, 0]);
                for word in [sample.rate, sample.data.len() as u16, *start, *end] {
                    out.push_u16(word);
                }
                out.extend(&sample.data);
                Ok(())
            }
        }
    }
}
