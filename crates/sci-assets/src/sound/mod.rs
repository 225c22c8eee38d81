//! Sounds, to and from MIDI files, and from tunes written as text.

mod arrange;
mod devices;
mod midi;
mod notes;
mod parts;
pub(crate) mod sample;
mod score;

use std::fmt::Write;

use sci_format::profile::{Profile, SoundCalls, Target};
use sci_format::recording::Recording;
use sci_format::song::Song;
use sci_format::sound::{CHANNELS, CUE_CHANNEL, LOOP_POINT, Message, Sound, TICKS_PER_SECOND};

use crate::description::{Arguments, Reader, Source, Written, heading, quote};
use crate::error::{Converted, Errors, Result};
use notes::Track;
use score::Score;

/// An hour: much more than 64 KB of music lasts.
const MAX_SECONDS: f64 = 3600.0;
/// Cue numbers are program numbers, of which the last is the loop point. A signal of 0 is none.
const CUES: std::ops::RangeInclusive<u8> = 1..=LOOP_POINT - 1;
const VOLUME: u8 = 7;
const PAN: u8 = 10;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Early,
    Sci0,
    /// SCI1's, with a track for each device.
    Tracks,
}

impl Format {
    fn of(profile: &Profile) -> Self {
        match profile.sound_calls {
            SoundCalls::Sci0 if profile.target == Target::Sci0Early => Self::Early,
            SoundCalls::Sci0 => Self::Sci0,
            _ => Self::Tracks,
        }
    }
}

/// A sound resource in the format of its game.
#[derive(PartialEq)]
pub(crate) enum Music {
    Sound(Sound),
    Song(Song),
}

impl Music {
    pub fn read(profile: &Profile, data: &[u8]) -> sci_format::Result<Self> {
        match Format::of(profile) {
            Format::Early => Sound::read_early(data).map(Self::Sound),
            Format::Sci0 => Sound::read(data).map(Self::Sound),
            Format::Tracks => Song::read(data).map(Self::Song),
        }
    }

    /// A description, and the files that it names, whose names start with `stem`.
    pub fn describe(&self, stem: &str) -> Written {
        match self {
            Self::Sound(sound) => describe(sound, stem),
            Self::Song(song) => parts::describe(song, stem),
        }
    }
}

pub(crate) fn from_description(source: &Source) -> Converted {
    let items = source.items()?;
    if Format::of(&source.profile) == Format::Tracks && parts::is_told_in_parts(&items) {
        return parts::read(source, &items);
    }
    let mut reader = SoundReader {
        source,
        score: Score::default(),
        tracks: Default::default(),
        channel: 0,
        tempo: 120.0,
    };
    let mut errors = Errors::default();
    items.iter().for_each(|item| errors.note(reader.item(item)));
    errors.finish()?;
    for (channel, track) in (0..).zip(reader.tracks) {
        track.play(channel, &mut reader.score)?;
    }
    Ok(reader.score.finish(source)?)
}

pub(crate) fn from_midi(source: &Source) -> Converted {
    let mut score = Score::default();
    midi::read(source.path, &source.bytes()?, None, &mut score)?;
    Ok(score.finish(source)?)
}

fn tick(seconds: f64) -> u32 {
    // The nudge makes channels that reach a half tick by different sums round alike.
    (seconds * f64::from(TICKS_PER_SECOND) + 1e-6).round() as u32
}

struct SoundReader<'a> {
    source: &'a Source<'a>,
    score: Score,
    tracks: [Track; CHANNELS],
    channel: usize,
    tempo: f64,
}

impl Reader for SoundReader<'_> {
    const STATEMENTS: &'static [&'static str] = &[
        "tempo", "channel", "notes", "midi", "sample", "cue", "loop", "priority",
    ];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        match keyword {
            "tempo" => self.tempo = arguments.number("a tempo", 1.0..=3600.0)?,
            "priority" => {
                self.source.require(Target::Sci1Ega, arguments.keyword())?;
                self.score.priority = parts::priority(arguments)?;
            }
            "channel" => self.channel(arguments)?,
            "notes" => {
                while arguments.peek().is_some() {
                    self.tracks[self.channel].read(arguments.word("a note")?, self.tempo)?;
                }
            }
            "midi" => {
                let (path, bytes) = self.source.file(arguments)?;
                self.score.exact = arguments.option(&["exact"])?.is_some();
                midi::read(&path, &bytes, None, &mut self.score)?;
            }
            "sample" => {
                let (path, bytes) = self.source.file(arguments)?;
                self.score.sound.sample = Some(sample::read_short(&path, &bytes)?);
            }
            _ => {
                let mark = if keyword == "cue" {
                    arguments.number("a cue", CUES)?
                } else {
                    LOOP_POINT
                };
                arguments.choice(&["at"])?;
                let time = tick(arguments.number("a time in seconds", 0.0..=MAX_SECONDS)?);
                self.score
                    .mark(time, mark)
                    .map_err(|message| arguments.keyword().error(message))?;
            }
        }
        Ok(())
    }
}

impl SoundReader<'_> {
    fn channel(&mut self, arguments: &mut Arguments) -> Result<()> {
        const OPTIONS: [&str; 7] = [
            "program", "volume", "pan", "velocity", "gate", "voices", "devices",
        ];
        self.channel = arguments.number("a channel", 1..=CHANNELS)? - 1;
        let (track, wishes) = (
            &mut self.tracks[self.channel],
            &mut self.score.wishes[self.channel],
        );
        while let Some(option) = arguments.option(&OPTIONS)? {
            let mut value = || arguments.number("a value", 0..=127);
            match option {
                "program" if self.channel == CUE_CHANNEL.into() => {
                    return Err(arguments
                        .last()
                        .error("channel 16 carries the cues, and has no program"));
                }
                "program" => track.send(Message::Program(value()?)),
                "volume" => track.send(Message::Control {
                    controller: VOLUME,
                    value: value()?,
                }),
                "pan" => track.send(Message::Control {
                    controller: PAN,
                    value: value()?,
                }),
                "velocity" => track.velocity = value()?,
                "gate" => track.gate = arguments.number("a percentage", 1.0..=100.0)? / 100.0,
                "voices" => wishes.voices = Some(arguments.number("a count", 0..=u8::MAX)?),
                _ => wishes.devices = Some(devices::read(arguments)?),
            }
        }
        Ok(())
    }
}

fn describe(sound: &Sound, stem: &str) -> Written {
    let mut files = vec![(
        format!("{stem}.mid"),
        midi::write(&[(&sound.events, sound.length)]),
    )];
    let mut text = format!("{}midi {} exact\n", heading(), quote(files[0].0.as_bytes()));
    if let Some(sample) = &sound.sample {
        files.push((
            format!("{stem}.wav"),
            sample::to_wave(&Recording::from(sample)),
        ));
        _ = writeln!(text, "sample {}", quote(files[1].0.as_bytes()));
    }
    for (number, setup) in (1..)
        .zip(sound.channels)
        .filter(|(_, setup)| *setup != Default::default())
    {
        _ = writeln!(
            text,
            "channel {number} voices {} devices {}",
            setup.voices,
            devices::names(setup.devices)
        );
    }
    (text, files)
}
