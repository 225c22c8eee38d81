//! An SCI1 sound told part by part, as unpacking writes it: devices may play different notes on
//! one channel, which a single list of events cannot hold.

use std::fmt::Write;

use sci_format::recording::Recording;
use sci_format::song::{Channel, Part, Song, Track, device};

use super::score::Score;
use super::{midi, sample};
use crate::description::{Arguments, Item, Reader, Source, Written, heading, quote};
use crate::error::{Converted, Errors, Result};

const DEVICES: [(&str, u8); 8] = [
    ("adlib", device::ADLIB),
    ("amiga", device::AMIGA),
    ("general-midi", device::GENERAL_MIDI),
    ("game-blaster", device::GAME_BLASTER),
    ("fb01", device::FB01),
    ("mt32", device::MT32),
    ("speaker", device::SPEAKER),
    ("tandy", device::TANDY),
];
/// Sixteen channels for each device, and to spare.
const MAX_PARTS: usize = 255;

pub(super) fn is_told_in_parts(items: &[Item]) -> bool {
    items.iter().any(|item| matches!(item, Item::Statement(words) if words[0].is("part") || words[0].is("track")))
}

pub(super) fn read(source: &Source, items: &[Item]) -> Converted {
    let (mut reader, mut errors) = (
        PartsReader {
            source,
            song: Song::default(),
        },
        Errors::default(),
    );
    items.iter().for_each(|item| errors.note(reader.item(item)));
    errors.finish()?;
    Ok(reader
        .song
        .write()
        .map_err(|error| source.error(error.cause))?)
}

pub(super) fn priority(arguments: &mut Arguments) -> Result<Option<u8>> {
    arguments.number("a priority", 0..=254).map(Some)
}

struct PartsReader<'a> {
    source: &'a Source<'a>,
    song: Song,
}

impl Reader for PartsReader<'_> {
    const STATEMENTS: &'static [&'static str] = &["part", "track", "priority"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        match keyword {
            "priority" => self.song.priority = priority(arguments)?,
            "track" => self.track(arguments)?,
            _ => {
                // It keeps its number whatever goes wrong, so that tracks draw no second complaint.
                let place = self.song.channels.len();
                if place == MAX_PARTS {
                    return Err(arguments
                        .keyword()
                        .error(format!("a sound has at most {MAX_PARTS} parts")));
                }
                self.song.channels.push(Channel::Part(Part::default()));
                if arguments.number("a number", 1..=MAX_PARTS)? != place + 1 {
                    return Err(arguments
                        .last()
                        .error(format!("this is part {}", place + 1)));
                }
                self.song.channels[place] = match arguments.choice(&["midi", "sample"])? {
                    "midi" => self.notes(arguments)?,
                    _ => self.sample(arguments)?,
                };
            }
        }
        Ok(())
    }
}

impl PartsReader<'_> {
    fn notes(&self, arguments: &mut Arguments) -> Result<Channel> {
        let (path, bytes) = self.source.file(arguments)?;
        let (mut part, mut track) = (Part::default(), None);
        while let Some(option) =
            arguments.option(&["track", "channel", "voices", "priority", "flags"])?
        {
            match option {
                "track" => {
                    track = Some(arguments.number("a track", 1..=usize::from(u16::MAX))? - 1)
                }
                "channel" => part.number = arguments.number("a channel", 1..=16)? - 1,
                "voices" => part.voices = arguments.number("a count", 0..=15)?,
                "priority" => part.priority = arguments.number("a priority", 0..=15)?,
                _ => part.flags = arguments.number("a value", 0..=15)?,
            }
        }
        let mut score = Score::default();
        midi::read(&path, &bytes, track, &mut score)?;
        score.put_in_order();
        (part.events, part.length) = (score.sound.events, score.sound.length);
        Ok(Channel::Part(part))
    }

    fn sample(&self, arguments: &mut Arguments) -> Result<Channel> {
        let (path, bytes) = self.source.file(arguments)?;
        let (sample, mut start, mut end) = (sample::read_short(&path, &bytes)?, 0, 0);
        while let Some(option) = arguments.option(&["from", "to"])? {
            *(if option == "from" {
                &mut start
            } else {
                &mut end
            }) = arguments.number("a position", 0..=u16::MAX)?;
        }
        Ok(Channel::Sample { sample, start, end })
    }

    fn track(&mut self, arguments: &mut Arguments) -> Result<()> {
        let device = if arguments
            .peek()
            .is_some_and(|word| word.text.parse::<i64>().is_ok())
        {
            arguments.number("a device", 0..=0xef)?
        } else {
            let name = arguments.choice(&DEVICES.map(|it| it.0))?;
            DEVICES.iter().find(|it| it.0 == name).map_or(0, |it| it.1)
        };
        let mut channels = Vec::new();
        while arguments.peek().is_some() {
            let number = arguments.number("a part", 1..=MAX_PARTS)?;
            if number > self.song.channels.len() {
                return Err(arguments
                    .last()
                    .error(format!("there is no part {number} above")));
            }
            channels.push(number - 1);
        }
        self.song.tracks.push(Track { device, channels });
        Ok(())
    }
}

/// A description, and the files that it names, whose names start with `stem`.
pub(super) fn describe(song: &Song, stem: &str) -> Written {
    let (mut text, mut files, mut parts) = (heading(), Vec::new(), Vec::new());
    let midi_name = format!("{stem}.mid");
    text.extend(
        song.priority
            .map(|priority| format!("priority {priority}\n")),
    );
    for (number, channel) in (1..).zip(&song.channels) {
        _ = match channel {
            Channel::Part(
                part @ Part {
                    voices,
                    priority,
                    flags,
                    ..
                },
            ) => {
                parts.push((&part.events[..], part.length));
                let (name, track, channel) =
                    (quote(midi_name.as_bytes()), parts.len(), part.number + 1);
                writeln!(
                    text,
                    "part {number} midi {name} track {track} channel {channel} voices {voices} priority {priority} flags {flags}"
                )
            }
            Channel::Sample { sample, start, end } => {
                let name = format!("{stem}-part-{number}.wav");
                files.push((name.clone(), sample::to_wave(&Recording::from(sample))));
                writeln!(
                    text,
                    "part {number} sample {} from {start} to {end}",
                    quote(name.as_bytes())
                )
            }
        };
    }
    for Track { device, channels } in &song.tracks {
        let name = DEVICES.iter().find(|it| it.1 == *device);
        let numbers: String = channels
            .iter()
            .map(|place| format!(" {}", place + 1))
            .collect();
        _ = writeln!(
            text,
            "track {}{numbers}",
            name.map_or(device.to_string(), |it| it.0.into())
        );
    }
    files.extend((!parts.is_empty()).then(|| (midi_name, midi::write(&parts))));
    (text, files)
}
