//! Recorded sound: the samples and speech of SCI1 and SCI1.1, and the lip sync of speech.
//!
//! A SOL sample is a loose file's header, `SOL` and a NUL, the rate, flags, the size and the data.

use hound::{SampleFormat, WavReader};

use crate::bytes::{Reader, WriteWords};
use crate::sound::{Sample, TICKS_PER_SECOND};
use crate::{FormatError, Result};

/// A sample of SCI1 has no header, and plays at this rate unless a script sets another.
pub const SCI1_RATE: u32 = 11025;

const SOL_START: &[u8] = b"\x8d\x0bSOL\0";
/// The first SOL headers end before the size.
const HEADER_LENGTH_WITHOUT_SIZE: u8 = 7;
const HAS_DIFFERENCES: u8 = 1;
const HAS_16_BITS: u8 = 4;
const IS_SIGNED: u8 = 8;

/// What each code of 4 bits adds to a level of 8.
const SMALL_STEPS: [i8; 16] = [0, 1, 2, 3, 6, 10, 15, 21, -21, -15, -10, -6, -3, -2, -1, 0];
/// The steps of 16-bit levels grow evenly in stretches: each is a count of codes, and the growth.
const LARGE_STEP_GROWTH: [(usize, i16); 7] = [
    (2, 8),
    (31, 16),
    (64, 8),
    (16, 64),
    (8, 256),
    (4, 1024),
    (2, 4096),
];
const END_OF_SYNC: u16 = 0xffff;

/// In one channel.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recording {
    /// Levels a second; not 0.
    pub rate: u32,
    /// Otherwise only the high byte of each level is stored.
    pub has_16_bits: bool,
    pub levels: Vec<i16>,
}

fn widened(unsigned: u8) -> i16 {
    i16::from_be_bytes([unsigned ^ 0x80, 0])
}

impl From<&Sample> for Recording {
    fn from(sample: &Sample) -> Self {
        Self {
            rate: sample.rate.into(),
            has_16_bits: false,
            levels: sample.data.iter().copied().map(widened).collect(),
        }
    }
}

impl Recording {
    /// SOL, WAV, or else SCI1's unsigned bytes. The channels of a WAV file are mixed.
    pub fn read(data: &[u8]) -> Result<Self> {
        match data {
            [b'R', b'I', b'F', b'F', ..] => Self::read_wave(data),
            [_, _, b'S', b'O', b'L', 0, ..] => Self::read_sol(data)?.with_a_rate(),
            _ => Ok(Self::from(&Sample {
                rate: SCI1_RATE as u16,
                data: data.to_vec(),
            })),
        }
    }

    fn with_a_rate(self) -> Result<Self> {
        match self.rate {
            0 => Err(FormatError::new(
                0,
                "the sampling rate must be from 1 to 65535",
            )),
            _ => Ok(self),
        }
    }

    pub fn read_wave(data: &[u8]) -> Result<Self> {
        let damaged = |cause| FormatError::new(0, format!("not a readable WAV file: {cause}"));
        let reader = WavReader::new(data).map_err(damaged)?;
        let spec = reader.spec();
        let scale = 2f32.powi(16 - i32::from(spec.bits_per_sample));
        let levels: hound::Result<Vec<f32>> = match spec.sample_format {
            SampleFormat::Float => reader
                .into_samples::<f32>()
                .map(|it| Ok(it? * 32768.0))
                .collect(),
            SampleFormat::Int => reader
                .into_samples::<i32>()
                .map(|it| Ok(it? as f32 * scale))
                .collect(),
        };
        let has_16_bits = spec.bits_per_sample > 8;
        let step = if has_16_bits { 1.0 } else { 256.0 };
        let mixed = |frame: &[f32]| {
            ((frame.iter().sum::<f32>() / frame.len() as f32 / step).round() * step) as i16
        };
        let levels = levels.map_err(damaged)?;
        let levels = levels
            .chunks(spec.channels.max(1).into())
            .map(mixed)
            .collect();
        Self {
            rate: spec.sample_rate,
            has_16_bits,
            levels,
        }
        .with_a_rate()
    }

    fn read_sol(data: &[u8]) -> Result<Self> {
        let mut header = Reader::at(data, SOL_START.len());
        let (rate, flags) = (header.u16()?.into(), header.u8()?);
        let mut body = Reader::at(data, 2 + usize::from(data[1]));
        let stored = match data[1] {
            ..=HEADER_LENGTH_WITHOUT_SIZE => body.bytes(body.remaining())?,
            _ => body.bytes(header.u32()? as usize)?,
        };
        let has_16_bits = flags & HAS_16_BITS != 0;
        let sign = if flags & IS_SIGNED == 0 { 0x80 } else { 0 };
        let levels = match (flags & HAS_DIFFERENCES != 0, has_16_bits) {
            (true, true) => sum_large_steps(stored),
            (true, false) => sum_small_steps(stored),
            (false, true) => {
                let level = |&[low, high]: &[u8; 2]| i16::from_le_bytes([low, high ^ sign]);
                stored.as_chunks().0.iter().map(level).collect()
            }
            (false, false) => stored
                .iter()
                .map(|byte| widened(byte ^ sign ^ 0x80))
                .collect(),
        };
        Ok(Self {
            rate,
            has_16_bits,
            levels,
        })
    }

    /// As SOL, without compression.
    pub fn write(&self) -> Result<Vec<u8>> {
        let rate = u16::try_from(self.rate).ok().filter(|&rate| rate > 0);
        let rate =
            rate.ok_or_else(|| FormatError::new(0, "the sampling rate must be from 1 to 65535"))?;
        let (flags, stored) = match self.has_16_bits {
            true => (
                HAS_16_BITS | IS_SIGNED,
                self.levels.iter().flat_map(|it| it.to_le_bytes()).collect(),
            ),
            false => (0, self.unsigned_bytes()),
        };
        let mut out = SOL_START.to_vec();
        out.push_u16(rate);
        out.push(flags);
        out.push_u32(stored.len() as u32);
        out.extend(stored);
        Ok(out)
    }

    /// The levels rounded to 8 bits, as SCI1 stores them.
    pub fn unsigned_bytes(&self) -> Vec<u8> {
        let rounded = |&level: &i16| (f32::from(level) / 256.0).round() as i8 as u8 ^ 0x80;
        self.levels.iter().map(rounded).collect()
    }

    /// How long it plays, rounded down.
    pub fn ticks(&self) -> u64 {
        self.levels.len() as u64 * u64::from(TICKS_PER_SECOND) / u64::from(self.rate.max(1))
    }
}

fn sum_small_steps(stored: &[u8]) -> Vec<i16> {
    let codes = stored.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let levels = codes.scan(0x80u8, |level, code| {
        *level = level.saturating_add_signed(SMALL_STEPS[usize::from(code)]);
        Some(widened(*level))
    });
    levels.collect()
}

/// A code is a sign and the number of a step.
fn sum_large_steps(stored: &[u8]) -> Vec<i16> {
    let mut steps = vec![0];
    for (count, growth) in LARGE_STEP_GROWTH {
        (0..count).for_each(|_| steps.push(steps[steps.len() - 1] + growth));
    }
    let levels = stored.iter().scan(0i16, |level, &code| {
        let step = steps[usize::from(code & 0x7f)];
        *level = level.saturating_add(if code < 0x80 { step } else { -step });
        Some(*level)
    });
    levels.collect()
}

/// From this tick on, the mouth shows this cel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SyncCue {
    pub tick: u16,
    pub cue: u16,
}

/// Pairs of words, up to a tick of `$ffff` or the end of the data.
pub fn read_sync(data: &[u8]) -> Result<Vec<SyncCue>> {
    let mut reader = Reader::new(data);
    let mut cues = Vec::new();
    while reader.remaining() > 0 {
        match reader.u16()? {
            END_OF_SYNC => break,
            tick => cues.push(SyncCue {
                tick,
                cue: reader.u16()?,
            }),
        }
    }
    Ok(cues)
}

pub fn write_sync(cues: &[SyncCue]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    for &SyncCue { tick, cue } in cues {
        if tick == END_OF_SYNC {
            return Err(FormatError::new(
                out.len(),
                "a tick of 65535 would end the sync",
            ));
        }
        out.push_u16(tick);
        out.push_u16(cue);
    }
    out.extend([0xff; 4]);
    Ok(out)
}
