//! A General MIDI synthesiser, which plays the instruments of a SoundFont.

use std::sync::Arc;

use rustysynth::{Synthesizer, SynthesizerSettings};
use sci_format::sound::{CHANNELS, Message};

use crate::SAMPLE_RATE;
use crate::programs::{Programs, Substitute};
use crate::synth::{DRUM_CHANNEL, Synth};

/// Modulation, volume, pan, expression, the pedal, and all notes off. The others are Sierra's own.
const CONTROLLERS: [u8; 6] = [1, 7, 10, 11, 64, 123];

/// The contents of an `.sf2` file.
#[derive(Clone)]
pub struct SoundFont(Arc<rustysynth::SoundFont>);

impl SoundFont {
    /// The error says what is wrong with the file.
    pub fn read(mut data: &[u8]) -> Result<Self, String> {
        let font = rustysynth::SoundFont::new(&mut data).map_err(|error| error.to_string())?;
        Ok(Self(Arc::new(font)))
    }
}

pub(crate) struct Midi {
    synthesizer: Synthesizer,
    programs: Programs,
    channels: [Option<Substitute>; CHANNELS],
}

impl Midi {
    pub fn new(font: &SoundFont, programs: Programs) -> Self {
        let settings = SynthesizerSettings::new(SAMPLE_RATE as i32);
        let mut midi = Self {
            synthesizer: Synthesizer::new(&font.0, &settings).expect("the rate is a usual one"),
            programs,
            channels: [None; CHANNELS],
        };
        midi.reset();
        midi
    }

    fn write(&mut self, channel: u8, status: u8, first: u8, second: u8) {
        let [channel, status, first, second] = [channel, status, first, second].map(i32::from);
        (self.synthesizer).process_midi_message(channel, status, first, second);
    }

    fn press(&mut self, channel: u8, note: u8, velocity: u8) {
        if let Some(substitute) = self.channels[usize::from(channel)] {
            let note = note.saturating_add_signed(substitute.shift).min(127);
            self.write(channel, 0x90, note, velocity);
        }
    }
}

impl Synth for Midi {
    fn send(&mut self, channel: u8, message: &Message) {
        match *message {
            Message::NoteOn { note, velocity } => self.press(channel, note, velocity),
            Message::NoteOff { note, .. } => self.press(channel, note, 0),
            Message::Control { controller, value } if CONTROLLERS.contains(&controller) => {
                self.write(channel, 0xb0, controller, value)
            }
            Message::Program(program) if channel != DRUM_CHANNEL => {
                let substitute = self.programs.substitutes[usize::from(program & 127)];
                let before =
                    std::mem::replace(&mut self.channels[usize::from(channel)], substitute);
                // The ends of the notes that sound would no longer find them.
                if before.map(|it| it.shift) != substitute.map(|it| it.shift) {
                    self.synthesizer.note_off_all_channel(channel.into(), false);
                }
                self.write(channel, 0xc0, substitute.map_or(0, |it| it.program), 0);
            }
            Message::PitchBend(bend) => {
                self.write(channel, 0xe0, bend as u8 & 127, (bend >> 7) as u8)
            }
            _ => {}
        }
    }

    fn release_notes(&mut self) {
        (0..CHANNELS as u8).for_each(|channel| self.write(channel, 0xb0, 64, 0));
        self.synthesizer.note_off_all(false);
    }

    fn reset(&mut self) {
        self.synthesizer.reset();
        self.channels[usize::from(DRUM_CHANNEL)] = Some(Substitute {
            program: 0,
            shift: 0,
        });
        for channel in 0..CHANNELS as u8 {
            self.send(channel, &Message::Program(0));
            // Registered parameter 0 is the range of the wheel.
            for (controller, value) in [(101, 0), (100, 0), (6, self.programs.bend_semitones)] {
                self.write(channel, 0xb0, controller, value);
            }
        }
    }

    fn sample(&mut self) -> f32 {
        let (mut left, mut right) = ([0.0], [0.0]);
        self.synthesizer.render(&mut left, &mut right);
        (left[0] + right[0]) / 2.0
    }
}
