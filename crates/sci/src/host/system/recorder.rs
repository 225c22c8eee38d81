//! Writes what a player does as steps.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use chrono::NaiveDateTime;
use sci_audio::Device;

use crate::host::headless::ActionLog;
use crate::host::keys::modifier_names;
use crate::host::steps::{CLOCK_FORMAT, DEVICES, FORMAT};
use crate::host::{Action, Button, Stop, TICKS_PER_SECOND};
use crate::output::{Growing, Kind};

/// A longer pause is written as several waits, each within what `wait` accepts.
const LONGEST_WAIT: u64 = 3600 * TICKS_PER_SECOND;

pub const RECORDING: Kind = Kind {
    name: "a recording as sci wrote it",
    recognises: is_recording,
};

/// Steps that somebody has written or added to, with `expect` or a comment, are not one.
fn is_recording(_: &Path, contents: &[u8]) -> bool {
    const VERBS: [&str; 10] = [
        "format", "seed", "clock", "sound", "wait", "press", "move", "down", "up", "hold",
    ];
    let is_recorded = |line: &str| {
        let mut words = line.split_whitespace();
        words.next().is_none_or(|verb| VERBS.contains(&verb)) && words.count() <= 2
    };
    let text = String::from_utf8_lossy(contents);
    text.starts_with("format ") && text.lines().all(is_recorded)
}

/// Each step is written at once, so a run that is killed leaves all of them in a new file.
pub struct Recorder {
    file: File,
    output: Growing,
    path: PathBuf,
    /// The tick that the steps written so far reach.
    reached: u64,
}

impl Recorder {
    pub fn create(
        path: &Path,
        seed: u64,
        clock: NaiveDateTime,
        device: Device,
    ) -> Result<Self, Stop> {
        let (output, file) =
            Growing::create(path, RECORDING).map_err(|error| Stop::cannot_write(path, error))?;
        let mut recorder = Self {
            file,
            output,
            path: path.into(),
            reached: 0,
        };
        recorder.write(format!(
            "format {FORMAT}\nseed {seed}\nclock {}",
            clock.format(CLOCK_FORMAT)
        ))?;
        for (name, _) in DEVICES.iter().filter(|&&(_, known)| known == device) {
            recorder.write(format!("sound {name}"))?;
        }
        Ok(recorder)
    }

    fn write(&mut self, line: String) -> Result<(), Stop> {
        let written = self.file.write_all((line + "\n").as_bytes());
        written.map_err(|error| Stop::cannot_write(&self.path, error))
    }

    fn wait_until(&mut self, tick: u64) -> Result<(), Stop> {
        while self.reached < tick {
            let ticks = (tick - self.reached).min(LONGEST_WAIT);
            self.reached += ticks;
            // Hundredths of a second tell the ticks apart.
            self.write(format!(
                "wait {:.2}",
                ticks as f64 / TICKS_PER_SECOND as f64
            ))?;
        }
        Ok(())
    }
}

impl ActionLog for Recorder {
    fn finish(&mut self, tick: u64) -> Result<(), Stop> {
        self.wait_until(tick)?;
        (self.output.finish()).map_err(|error| Stop::cannot_write(&self.path, error))
    }

    fn record(&mut self, tick: u64, action: Action) -> Result<(), Stop> {
        let name = |button| match button {
            Button::Left => "left",
            Button::Right => "right",
            Button::Middle => "middle",
        };
        self.wait_until(tick)?;
        self.write(match action {
            Action::Press(stroke) => format!("press {stroke}"),
            Action::Move(to) => format!("move {} {}", to.x, to.y),
            Action::Down(button) => format!("down {}", name(button)),
            Action::Up(button) => format!("up {}", name(button)),
            Action::Hold(0) => "hold none".into(),
            Action::Hold(modifiers) => format!("hold {}", modifier_names(modifiers).join("+")),
        })
    }
}
