//! What the sequencer needs of a device.

use sci_format::sound::Message;

pub(crate) const DRUM_CHANNEL: u8 = 9;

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
