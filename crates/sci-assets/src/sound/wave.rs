//! A sound's digital sample, to and from a WAV file.

use std::io::Cursor;
use std::path::Path;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use sci_format::sound::Sample;

use crate::error::{AssetError, Result};

/// The unsigned sample that is silence.
const MIDDLE: u8 = 0x80;

/// Any depth and any number of channels become 8-bit mono.
pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Sample> {
    let damaged = |cause| AssetError::in_file(path, format!("not a readable WAV file: {cause}"));
    let reader = WavReader::new(bytes).map_err(damaged)?;
    let spec = reader.spec();
    let rate = u16::try_from(spec.sample_rate)
        .ok()
        .filter(|&rate| rate > 0);
    let rate =
        rate.ok_or_else(|| AssetError::in_file(path, "the sampling rate must be from 1 to 65535"))?;
    let to_eight_bits = 2f32.powi(8 - i32::from(spec.bits_per_sample));
    let levels: hound::Result<Vec<f32>> = match spec.sample_format {
        SampleFormat::Float => reader
            .into_samples::<f32>()
            .map(|level| Ok(level? * f32::from(MIDDLE)))
            .collect(),
        SampleFormat::Int => reader
            .into_samples::<i32>()
            .map(|level| Ok(level? as f32 * to_eight_bits))
            .collect(),
    };
    let mixed = |frame: &[f32]| {
        (frame.iter().sum::<f32>() / frame.len() as f32).round() as i8 as u8 ^ MIDDLE
    };
    let data = levels
        .map_err(damaged)?
        .chunks(spec.channels.max(1).into())
        .map(mixed)
        .collect();
    Ok(Sample { rate, data })
}

pub(super) fn write(sample: &Sample) -> Vec<u8> {
    let spec = WavSpec {
        channels: 1,
        sample_rate: sample.rate.into(),
        bits_per_sample: 8,
        sample_format: SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let written = WavWriter::new(&mut file, spec).and_then(|mut writer| {
        sample
            .data
            .iter()
            .try_for_each(|&level| writer.write_sample((level ^ MIDDLE) as i8))?;
        writer.finalize()
    });
    written.expect("8-bit mono is valid, and memory takes any write");
    file.into_inner()
}
