//! The SCI0 sound driver: a sequencer on the 60 Hz clock, and the devices that it plays on.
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
mod player;
mod speaker;
mod synth;
mod track;

pub use device::Device;
pub use player::{Player, Report};
pub use track::{END_SIGNAL, State};

/// Mono samples a second.
pub const SAMPLE_RATE: u32 = 44_100;
pub const SAMPLES_PER_TICK: usize = (SAMPLE_RATE / sci_format::sound::TICKS_PER_SECOND) as usize;
