//! The sound drivers: sequencers on the 60 Hz clock, and the devices that they play on.
//!
//! A game sees only the [`Player`]'s states and cues, and those do not depend on whether any
//! sound is rendered.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod adlib;
mod device;
mod instruments;
mod midi;
mod piece;
mod pieces;
mod playback;
mod player;
mod programs;
mod speaker;
mod synth;
mod track;

pub use device::Device;
pub use midi::SoundFont;
pub use piece::{FADED_SIGNAL, Piece};
pub use pieces::Source;
pub use playback::{LOUDEST, Playback};
pub use player::{Player, Report};
pub use track::{END_SIGNAL, State};

/// Mono samples a second.
pub const SAMPLE_RATE: u32 = 44_100;
pub const SAMPLES_PER_TICK: usize = (SAMPLE_RATE / sci_format::sound::TICKS_PER_SECOND) as usize;
