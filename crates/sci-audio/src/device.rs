//! The devices that a game can play on.

use sci_format::patch::Bank;
use sci_format::sound::device;

use crate::adlib::{self, AdLib};
use crate::speaker::Speaker;
use crate::synth::Synth;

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
