//! A bank for games that bring none: one timbre for each General MIDI family.

use super::{Bank, Instrument, Operator};

/// General MIDI groups its programs in eights.
const FAMILY_SIZE: usize = 8;
const FAMILIES: usize = Bank::CAPACITY / FAMILY_SIZE;

/// Attack, decay, sustain and release, and whether the note holds.
type Envelope = ([u8; 4], bool);

const STRUCK: Envelope = ([15, 2, 6, 5], false);
const PLUCKED: Envelope = ([15, 3, 7, 6], false);
const RINGING: Envelope = ([15, 4, 9, 4], false);
const STEADY: Envelope = ([14, 1, 1, 8], true);
const BLOWN: Envelope = ([8, 2, 1, 8], true);
const BOWED: Envelope = ([7, 1, 1, 6], true);
const SWELLING: Envelope = ([5, 1, 1, 4], true);

/// Leaves room for a chord before the mix clips.
const CARRIER_ATTENUATION: u8 = 4;

fn operator(
    ([attack, decay, sustain, release], holds): Envelope,
    multiple: u8,
    attenuation: u8,
) -> Operator {
    Operator {
        multiple,
        attenuation,
        attack,
        decay,
        sustain,
        release,
        holds,
        ..Operator::default()
    }
}

/// The modulator runs at `ratio` times the note; the lower `mellowness`, the more overtones.
fn timbre(envelope: Envelope, ratio: u8, mellowness: u8, feedback: u8) -> Instrument {
    Instrument {
        modulator: operator(envelope, ratio, mellowness),
        carrier: operator(envelope, 1, CARRIER_ATTENUATION),
        feedback,
        additive: false,
    }
}

fn with_vibrato(mut instrument: Instrument) -> Instrument {
    instrument.modulator.vibrato = true;
    instrument.carrier.vibrato = true;
    instrument
}

impl Bank {
    /// Programs 0 to 95 sound roughly like their General MIDI namesakes.
    pub fn built_in() -> Self {
        let families: [Instrument; FAMILIES] = [
            timbre(STRUCK, 1, 24, 3),  // piano
            timbre(RINGING, 7, 32, 0), // bells
            Instrument {
                additive: true,
                ..timbre(STEADY, 2, 12, 2)
            }, // organ
            timbre(PLUCKED, 3, 27, 4), // guitar
            timbre(PLUCKED, 1, 20, 5), // bass
            with_vibrato(timbre(BOWED, 1, 24, 6)), // solo strings
            with_vibrato(timbre(BOWED, 1, 28, 5)), // ensemble
            timbre(BLOWN, 1, 22, 6),   // brass
            timbre(BLOWN, 2, 27, 4),   // reed
            with_vibrato(timbre(BLOWN, 1, 40, 2)), // pipe
            timbre(STEADY, 2, 25, 6),  // synthetic lead
            with_vibrato(timbre(SWELLING, 1, 32, 3)), // synthetic pad
        ];
        let instruments = families
            .iter()
            .flat_map(|&family| [family; FAMILY_SIZE])
            .collect();
        Self { instruments }
    }
}
