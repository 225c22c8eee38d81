//! What the sequencer needs of a device.

use sci_format::patch::Bank;
use sci_format::sound::{Message, device};

use crate::adlib::{self, AdLib};
use crate::speaker::Speaker;

/// The sound hardware that a game believes it has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Device {
    /// Nine FM voices, and digital samples as on a Sound Blaster.
    #[default]
    AdLib,
    Speaker,
}

impl Device {
    pub fn voices(self) -> u16 {
        match self {
            Self::AdLib => adlib::VOICES as u16,
            Self::Speaker => 1,
        }
    }

    /// The bit by which a sound gives a channel to this device.
    pub(crate) fn flag(self) -> u8 {
        match self {
            Self::AdLib => device::ADLIB,
            Self::Speaker => device::SPEAKER,
        }
    }

    pub(crate) fn synth(self, bank: Bank) -> Box<dyn Synth> {
        match self {
            Self::AdLib => Box::new(AdLib::new(bank)),
            Self::Speaker => Box::new(Speaker::default()),
        }
    }
}

pub(crate) trait Synth {
    fn send(&mut self, channel: u8, message: &Message);
    fn release_notes(&mut self);
    /// Releases every note and forgets what the channels were told.
    fn reset(&mut self);
    /// The next sample, from -1 to 1.
    fn sample(&mut self) -> f32;
}

/// In Hz, for a MIDI note number that may lie between two keys.
pub(crate) fn frequency(note: f64) -> f64 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}
