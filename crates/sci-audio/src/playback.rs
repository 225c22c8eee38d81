//! A recording that is being played: speech, or a sound effect.

use sci_format::recording::Recording;
use sci_format::sound::TICKS_PER_SECOND;

/// A digital sample at full scale would drown the music.
pub(crate) const SAMPLE_LEVEL: f32 = 0.5;
/// Of a song or a recording.
pub const LOUDEST: u8 = 127;

pub(crate) fn length(recording: &Recording) -> u32 {
    let ticks = recording.levels.len() as u64 * u64::from(TICKS_PER_SECOND);
    ticks.div_ceil(recording.rate.max(1).into()) as u32
}

/// Adds the tick that ends at `position` to a mix.
pub(crate) fn mix(recording: &Recording, position: u32, gain: f32, out: &mut [f32]) {
    let level = |index: usize| f32::from(*recording.levels.get(index).unwrap_or(&0)) / 32768.0;
    let (start, count) = (f64::from(position.saturating_sub(1)), out.len() as f64);
    for (index, sum) in out.iter_mut().enumerate() {
        let ticks = start + index as f64 / count;
        let place = ticks * f64::from(recording.rate) / f64::from(TICKS_PER_SECOND);
        let (before, after) = (level(place as usize), level(place as usize + 1));
        *sum += (before + (after - before) * place.fract() as f32) * gain * SAMPLE_LEVEL;
    }
}

/// The one channel for recordings, which plays beside any music.
pub struct Playback {
    recording: Option<Recording>,
    position: u32,
    pub is_paused: bool,
    /// Up to [`LOUDEST`].
    pub volume: u8,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            recording: None,
            position: 0,
            is_paused: false,
            volume: LOUDEST,
        }
    }
}

impl Playback {
    /// Takes the place of what is playing. `None` only stops that.
    pub fn start(&mut self, recording: Option<Recording>) {
        (self.recording, self.position, self.is_paused) = (recording, 0, false);
    }

    /// In ticks, until the end.
    pub fn position(&self) -> Option<u32> {
        self.recording.as_ref().map(|_| self.position)
    }

    pub(crate) fn tick(&mut self) {
        if !self.is_paused {
            self.recording.take_if(|it| self.position >= length(it));
            self.position += u32::from(self.recording.is_some());
        }
    }

    pub(crate) fn mix(&self, out: &mut [f32]) {
        if let Some(recording) = self.recording.as_ref().filter(|_| !self.is_paused) {
            mix(
                recording,
                self.position,
                f32::from(self.volume) / f32::from(LOUDEST),
                out,
            );
        }
    }
}
