//! Collects the events of a sound from all its sources, and puts them in order.

use sci_format::sound::{
    CHANNELS, CUE_CHANNEL, ChannelSetup, Event, LOOP_POINT, Message, Sound, control,
};

use super::devices::{self, Wishes};
use super::{Format, arrange};
use crate::description::Source;
use crate::error::Result;

#[derive(Default)]
pub(super) struct Score {
    pub sound: Sound,
    pub wishes: [Wishes; CHANNELS],
    /// Nothing is added that the sources do not say.
    pub exact: bool,
    pub priority: Option<u8>,
    /// Cues and the loop point by time. They come before the other events of their tick, so that
    /// a repeat plays those too.
    marks: Vec<(u32, u8)>,
}

impl Score {
    pub fn add(&mut self, tick: u32, channel: u8, message: Message) {
        self.sound.events.push(Event {
            tick,
            channel,
            message,
        });
        self.last_until(tick);
    }

    pub fn last_until(&mut self, tick: u32) {
        self.sound.length = self.sound.length.max(tick);
    }

    /// Adds a cue or the loop point. Several channels may give the same one.
    pub fn mark(&mut self, tick: u32, mark: u8) -> std::result::Result<(), &'static str> {
        if self.marks.contains(&(tick, mark)) {
            return Ok(());
        }
        if mark == LOOP_POINT && self.marks.iter().any(|earlier| earlier.1 == LOOP_POINT) {
            return Err("the sound already has a loop point, at another time");
        }
        self.marks.push((tick, mark));
        self.last_until(tick);
        Ok(())
    }

    /// Sorts the events, with the marks among them.
    pub fn put_in_order(&mut self) {
        let mark = |&(tick, mark): &(u32, u8)| Event {
            tick,
            channel: CUE_CHANNEL,
            message: Message::Program(mark),
        };
        let sound = &mut self.sound;
        sound.events.splice(..0, self.marks.iter().map(mark));
        sound.events.sort_by_key(|event| event.tick);
    }

    pub fn finish(mut self, source: &Source) -> Result<Vec<u8>> {
        self.put_in_order();
        let (sound, format) = (&mut self.sound, Format::of(&source.profile));
        if self.exact {
            sound.channels = self.wishes.map(|wish| ChannelSetup {
                voices: wish.voices.unwrap_or(0),
                devices: wish.devices.unwrap_or(0),
            });
        } else {
            let polyphony = devices::polyphony(&sound.events);
            if polyphony[usize::from(CUE_CHANNEL)] > 0 {
                return Err(source
                    .error("channel 16 has notes, but it carries the cues")
                    .with_help("move them to another channel"));
            }
            sound.channels = devices::setups(polyphony, &self.wishes);
            // To SCI1 the same controller means mute.
            let playing = (0..CUE_CHANNEL)
                .filter(|&channel| polyphony[usize::from(channel)] > 0 && format != Format::Tracks);
            let message = Message::Control {
                controller: control::USE_VELOCITY,
                value: 127,
            };
            sound.events.splice(
                ..0,
                playing.map(|channel| Event {
                    tick: 0,
                    channel,
                    message: message.clone(),
                }),
            );
        }
        let written = match format {
            Format::Early => sound.write_early(),
            Format::Sci0 => sound.write(),
            Format::Tracks => arrange::song(sound, self.priority).write(),
        };
        written.map_err(|error| source.error(error.cause))
    }
}
