//! `patch.003`: the instruments of the AdLib card.

mod built_in;

use crate::{FormatError, Result};

/// The number of the patch resource that holds a [`Bank`].
pub const ADLIB_PATCH: u16 = 3;

const OPERATOR_SIZE: usize = 13;
const INSTRUMENT_SIZE: usize = 2 * OPERATOR_SIZE + 2;
/// A file holds one or two groups of this many instruments.
const GROUP: usize = 48;
const GROUP_SIZE: usize = GROUP * INSTRUMENT_SIZE;
const GROUP_SEPARATOR: [u8; 2] = [0xab, 0xcd];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bank {
    /// By program number.
    pub instruments: Vec<Instrument>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Instrument {
    pub modulator: Operator,
    pub carrier: Operator,
    /// 0 to 7: how much of the modulator's output returns to it.
    pub feedback: u8,
    /// Both operators are heard, instead of one modulating the other.
    pub additive: bool,
}

/// One oscillator of the OPL2 chip. Numbers run from 0 to 15 unless stated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Operator {
    pub multiple: u8,
    /// 0 to 63, in steps of 0.75 dB.
    pub attenuation: u8,
    pub attack: u8,
    pub decay: u8,
    pub sustain: u8,
    pub release: u8,
    /// The note stays at the sustain level while its key is down.
    pub holds: bool,
    pub tremolo: bool,
    pub vibrato: bool,
    /// 0 to 3: high notes are softer.
    pub level_scaling: u8,
    /// High notes are shorter.
    pub rate_scaling: bool,
    /// 0 to 3.
    pub waveform: u8,
}

impl Bank {
    /// The most instruments that a file holds.
    pub const CAPACITY: usize = 2 * GROUP;

    pub fn read(data: &[u8]) -> Result<Self> {
        let second_at = GROUP_SIZE + GROUP_SEPARATOR.len();
        let second = match data.len() {
            GROUP_SIZE => &[],
            size if size == second_at + GROUP_SIZE => &data[second_at..],
            size => {
                return Err(FormatError::new(
                    size,
                    "an AdLib bank has 1344 or 2690 bytes",
                ));
            }
        };
        let groups = [&data[..GROUP_SIZE], second];
        let records = groups
            .iter()
            .flat_map(|group| group.chunks_exact(INSTRUMENT_SIZE));
        let instruments = records.map(read_instrument).collect();
        Ok(Self { instruments })
    }

    /// A file of [`Self::CAPACITY`] instruments, filled up with silent ones.
    pub fn write(&self) -> Result<Vec<u8>> {
        if self.instruments.len() > Self::CAPACITY {
            return Err(FormatError::new(
                0,
                "an AdLib bank holds at most 96 instruments",
            ));
        }
        let mut out = Vec::new();
        for index in 0..Self::CAPACITY {
            if index == GROUP {
                out.extend(GROUP_SEPARATOR);
            }
            write_instrument(
                &mut out,
                &self.instruments.get(index).copied().unwrap_or_default(),
            );
        }
        Ok(out)
    }
}

fn read_instrument(record: &[u8]) -> Instrument {
    let operator = |index: usize| {
        let bytes = &record[index * OPERATOR_SIZE..];
        Operator {
            level_scaling: bytes[0] & 3,
            multiple: bytes[1] & 15,
            attack: bytes[3] & 15,
            sustain: bytes[4] & 15,
            holds: bytes[5] != 0,
            decay: bytes[6] & 15,
            release: bytes[7] & 15,
            attenuation: bytes[8] & 63,
            tremolo: bytes[9] != 0,
            vibrato: bytes[10] != 0,
            rate_scaling: bytes[11] != 0,
            waveform: record[2 * OPERATOR_SIZE + index] & 3,
        }
    };
    Instrument {
        modulator: operator(0),
        carrier: operator(1),
        feedback: record[2] & 7,
        additive: record[12] == 0,
    }
}

fn write_instrument(out: &mut Vec<u8>, instrument: &Instrument) {
    for op in [&instrument.modulator, &instrument.carrier] {
        out.extend([
            op.level_scaling,
            op.multiple,
            instrument.feedback,
            op.attack,
            op.sustain,
        ]);
        out.extend([op.holds.into(), op.decay, op.release, op.attenuation]);
        out.extend(
            [
                op.tremolo,
                op.vibrato,
                op.rate_scaling,
                !instrument.additive,
            ]
            .map(u8::from),
        );
    }
    out.extend([instrument.modulator.waveform, instrument.carrier.waveform]);
}
