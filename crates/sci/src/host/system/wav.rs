//! `--record-audio`: everything that a run sounds, silence included, as a WAV file.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use sci_audio::SAMPLE_RATE;

use crate::host::Stop;
use crate::host::headless::SoundLog;
use crate::output::{Growing, Kind};

/// Twelve hours. The format counts its bytes in 32 bits, which is little more.
const MAX_SAMPLES: u32 = 12 * 3600 * SAMPLE_RATE;

const SPEC: WavSpec = WavSpec {
    channels: 1,
    sample_rate: SAMPLE_RATE,
    bits_per_sample: 16,
    sample_format: SampleFormat::Int,
};

pub(super) const AUDIO: Kind = Kind {
    name: "a WAV file as sci writes them",
    recognises: |_, contents| WavReader::new(contents).is_ok_and(|file| file.spec() == SPEC),
};

pub(super) struct WavFile {
    writer: WavWriter<BufWriter<File>>,
    output: Growing,
    path: PathBuf,
}

impl WavFile {
    pub fn create(path: &Path) -> Result<Self, Stop> {
        let (output, file) =
            Growing::create(path, AUDIO).map_err(|error| Stop::cannot_write(path, error))?;
        let writer = WavWriter::new(BufWriter::new(file), SPEC)
            .map_err(|error| Stop::cannot_write(path, error))?;
        Ok(Self {
            writer,
            output,
            path: path.into(),
        })
    }

    fn flush(&mut self) -> Result<(), Stop> {
        self.writer
            .flush()
            .map_err(|error| Stop::cannot_write(&self.path, error))
    }
}

impl SoundLog for WavFile {
    fn write(&mut self, samples: &[i16]) -> Result<(), Stop> {
        if self.writer.len() >= MAX_SAMPLES {
            return Err(Stop::cannot_write(
                &self.path,
                "a WAV file holds at most twelve hours",
            ));
        }
        let mut block = self.writer.get_i16_writer(samples.len() as u32);
        samples
            .iter()
            .for_each(|&sample| block.write_sample(sample));
        block
            .flush()
            .map_err(|error| Stop::cannot_write(&self.path, error))?;
        // The header is brought up to date every second, in case the run is killed.
        if self.writer.len().is_multiple_of(SAMPLE_RATE) {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn finish(&mut self) -> Result<(), Stop> {
        self.flush()?;
        (self.output.finish()).map_err(|error| Stop::cannot_write(&self.path, error))
    }
}
