//! The PC speaker: one square wave, which plays the latest note.

use sci_format::sound::{Message, control};

use crate::SAMPLE_RATE;
use crate::synth::{Synth, frequency};

/// A square wave at full scale is far louder than FM music.
const AMPLITUDE: f32 = 0.15;

#[derive(Default)]
pub(crate) struct Speaker {
    note: Option<u8>,
    /// Both in periods.
    phase: f32,
    step: f32,
}

impl Synth for Speaker {
    fn send(&mut self, _channel: u8, message: &Message) {
        match *message {
            Message::NoteOn {
                note,
                velocity: 1..,
            } => {
                self.note = Some(note);
                self.step = (frequency(note.into()) / f64::from(SAMPLE_RATE)) as f32;
            }
            Message::NoteOn { note, .. } | Message::NoteOff { note, .. }
                if self.note == Some(note) =>
            {
                self.note = None
            }
            Message::Control {
                controller: control::ALL_NOTES_OFF,
                ..
            } => self.note = None,
            _ => {}
        }
    }

    fn release_notes(&mut self) {
        self.note = None;
    }

    fn reset(&mut self) {
        *self = Self::default();
    }

    fn sample(&mut self) -> f32 {
        if self.note.is_none() {
            return 0.0;
        }
        // The mean of the wave over this sample, which takes the edge off its aliasing.
        let time_high = |phase: f32| phase.floor() * 0.5 + phase.fract().min(0.5);
        let high = (time_high(self.phase + self.step) - time_high(self.phase)) / self.step;
        self.phase = (self.phase + self.step).fract();
        AMPLITUDE * (2.0 * high - 1.0)
    }
}
