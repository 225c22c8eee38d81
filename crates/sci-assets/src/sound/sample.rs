//! Digital samples, to and from WAV files.

use std::io::Cursor;
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};
use sci_format::recording::{Recording, SCI1_RATE};
use sci_format::resource::Headers;
use sci_format::sound::Sample;

use crate::description::Source;
use crate::error::{AssetError, Result};

/// A map of samples has three bytes for the distance to the next.
const MAX_SIZE: usize = 15 << 20;

fn read(path: &Path, bytes: &[u8]) -> Result<Recording> {
    Recording::read_wave(bytes).map_err(|error| AssetError::in_file(path, error.cause))
}

/// For a sound: any depth and any number of channels become 8-bit mono.
pub(super) fn read_short(path: &Path, bytes: &[u8]) -> Result<Sample> {
    let recording = read(path, bytes)?;
    let rate = u16::try_from(recording.rate);
    let rate =
        rate.map_err(|_| AssetError::in_file(path, "the sampling rate must be from 1 to 65535"))?;
    Ok(Sample {
        rate,
        data: recording.unsigned_bytes(),
    })
}

/// An audio resource, or a line of speech. SCI1's have 8 bits and one rate.
pub(crate) fn from_wave(source: &Source, path: &Path, bytes: &[u8]) -> Result<Vec<u8>> {
    let recording = read(path, bytes)?;
    let too_long = || {
        AssetError::in_file(
            path,
            format!("a sample holds at most {} MB", MAX_SIZE >> 20),
        )
        .with_help("shorten it, or lower its rate")
    };
    let data = if source.profile.storage.headers == Headers::LongWithExactSize {
        recording
            .write()
            .map_err(|error| AssetError::in_file(path, error.cause))?
    } else {
        resampled(&recording, SCI1_RATE)
            .ok_or_else(too_long)?
            .unsigned_bytes()
    };
    if data.len() > MAX_SIZE {
        Err(too_long())
    } else {
        Ok(data)
    }
}

/// Each level is the mean of those that it replaces. None if there would be too many.
fn resampled(recording: &Recording, rate: u32) -> Option<Recording> {
    let (old, old_rate, new_rate) = (
        &recording.levels,
        u64::from(recording.rate),
        u64::from(rate),
    );
    let count = Some(old.len() as u64 * new_rate / old_rate).filter(|&it| it <= MAX_SIZE as u64)?;
    let level = |at: u64| {
        let [start, end] = [at, at + 1].map(|at| (at * old_rate / new_rate) as usize);
        let span = &old[start..end.max(start + 1)];
        (span.iter().map(|&it| i64::from(it)).sum::<i64>() / span.len() as i64) as i16
    };
    Some(Recording {
        rate,
        has_16_bits: false,
        levels: (0..count).map(level).collect(),
    })
}

pub(crate) fn to_wave(recording: &Recording) -> Vec<u8> {
    let bits_per_sample = if recording.has_16_bits { 16 } else { 8 };
    let spec = WavSpec {
        channels: 1,
        sample_rate: recording.rate,
        bits_per_sample,
        sample_format: SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let written = WavWriter::new(&mut file, spec).and_then(|mut writer| {
        let mut levels = recording
            .levels
            .iter()
            .map(|level| level >> (16 - bits_per_sample));
        levels.try_for_each(|level| writer.write_sample(level))?;
        writer.finalize()
    });
    written.expect("the levels fit their depth, and memory takes any write");
    file.into_inner()
}
