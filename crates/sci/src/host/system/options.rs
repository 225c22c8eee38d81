//! The command-line options that choose and set up a host.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use sci_audio::{Device, Player};

use super::recorder::{RECORDING, Recorder};
use super::wav::{AUDIO, WavFile};
use super::window::WindowHost;
use crate::host::steps::{Steps, parse_device};
use crate::host::{Console, Files, HeadlessHost, Host, Stop};
use crate::output;

/// Runs without a window are for testing, so they are alike unless told otherwise.
const HEADLESS_SEED: u64 = 0;

#[derive(Debug, Clone, Default, clap::Args)]
pub struct HostOptions {
    /// Run with no window, on a virtual clock, as fast as possible
    #[arg(long)]
    pub headless: bool,

    /// Play these steps headless, then stop: wait SECONDS; key NAME; type TEXT; click X Y; shot FILE.png; expect TEXT
    #[arg(long, value_name = "STEPS|@FILE", value_parser = Steps::from_argument)]
    pub play: Option<Steps>,

    /// Write what is played as steps that replay it exactly
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,

    /// Write the sound to a WAV file
    #[arg(long, value_name = "FILE")]
    pub record_audio: Option<PathBuf>,

    /// Print all text that the game shows
    #[arg(long)]
    pub transcript: bool,

    /// Fix the random numbers [default: 0 when headless, otherwise a new seed every run]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// The sound hardware: adlib or speaker [default: adlib]
    #[arg(long, value_name = "DEVICE", value_parser = parse_device)]
    pub sound: Option<Device>,
}

/// A host that is ready, and the seed that the machine must use for a recording to replay.
pub struct Launch {
    pub host: Box<dyn Host>,
    pub seed: u64,
}

impl HostOptions {
    /// Fails, with nothing changed, if a recording could not or may not be written.
    pub fn check_outputs(&self) -> Result<(), Stop> {
        for (path, kind) in [(&self.record, RECORDING), (&self.record_audio, AUDIO)] {
            if let Some(path) = path {
                output::check(path, kind).map_err(|error| Stop::cannot_write(path, error))?;
            }
        }
        Ok(())
    }

    /// Opens no window and no sound device yet: those wait until the program needs them.
    pub fn launch(
        self,
        title: &str,
        console: Console,
        files: impl Files + 'static,
    ) -> Result<Launch, Stop> {
        self.check_outputs()?;
        let headless = self.headless || self.play.is_some();
        let seed = self
            .seed
            .or(self.play.as_ref().and_then(|steps| steps.seed));
        let seed = seed.unwrap_or_else(|| {
            if headless {
                HEADLESS_SEED
            } else {
                RandomState::new().hash_one(()) >> 32
            }
        });

        let mut host = HeadlessHost::new(console, files);
        if let Some(steps) = self.play {
            host = host.with_steps(steps);
        }
        if !headless {
            host.start = chrono::Local::now().naive_local();
        }
        if let Some(device) = self.sound {
            host.player = Player::new(device);
        }
        host.transcript = self.transcript;
        let wav = self.record_audio.as_deref().map(WavFile::create);
        host.wav = wav.transpose()?.map(|it| Box::new(it) as _);
        let recorder = self
            .record
            .map(|path| Recorder::create(&path, seed, host.start, host.player.device()));
        host.recorder = recorder.transpose()?.map(|it| Box::new(it) as _);

        let host: Box<dyn Host> = if headless {
            Box::new(host)
        } else {
            Box::new(WindowHost::new(host, title))
        };
        Ok(Launch { host, seed })
    }
}
