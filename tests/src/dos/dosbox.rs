//! Starts DOSBox on a scratch drive, which is all of this machine that it sees.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::interpreter::find_program;

/// No sound, no ports and no network; a window shows each pixel as two by two.
const SETTINGS: &str = "\
[sdl]\noutput=surface\nautolock=false\nusescancodes=false
[render]\naspect=false\nscaler=normal2x forced
[mixer]\nnosound=true
[midi]\nmpu401=none\nmididevice=none
[sblaster]\nsbtype=none\noplmode=none
[joystick]\njoysticktype=none
[serial]\nserial1=disabled\nserial2=disabled
[ipx]\nipx=false
[autoexec]\nmount c drive\nconfig -securemode\nc:\ncall start.bat\nexit
";

/// Where DOSBox draws.
#[derive(Clone, Copy)]
pub enum Display<'a> {
    /// Nowhere. The processor runs as fast as it can.
    None,
    /// In the top left corner of this X display, at the speed of a fast machine of the time.
    X11(&'a str),
}

/// Drive C, in a folder that goes with this value.
pub struct Drive {
    home: TempDir,
}

/// A DOSBox that ends with this value.
pub struct DosBox(Child);

impl Drive {
    pub fn new() -> Result<Self> {
        let home = tempfile::tempdir()?;
        let drive = Self { home };
        fs::create_dir(drive.root())?;
        Ok(drive)
    }

    pub fn root(&self) -> PathBuf {
        self.home.path().join("drive")
    }

    /// Runs the lines as a batch file in the root, and ends after the last.
    pub fn start(&self, lines: &[String], display: Display) -> Result<DosBox> {
        let program = find_program("dosbox").context("DOSBox is not on the path; install it")?;
        let home = self.home.path();
        let mut command = Command::new(&program);
        let cycles = match display {
            Display::None => {
                command.env("SDL_VIDEODRIVER", "dummy");
                "max"
            }
            Display::X11(name) => {
                command.envs([("DISPLAY", name), ("SDL_VIDEODRIVER", "x11")]);
                command.env("SDL_VIDEO_WINDOW_POS", "0,0");
                "fixed 20000"
            }
        };
        let settings = format!("[cpu]\ncore=normal\ncycles={cycles}\n{SETTINGS}");
        fs::write(home.join("settings"), settings)?;
        let batch = format!("@echo off\r\n{}\r\n", lines.join("\r\n"));
        fs::write(self.root().join("START.BAT"), batch)?;
        command
            .args(["-conf", "settings"])
            .current_dir(home)
            .env("SDL_AUDIODRIVER", "dummy")
            .envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home)))
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let started = command.spawn().map(DosBox);
        started.with_context(|| format!("cannot start {}", program.display()))
    }
}

impl DosBox {
    pub fn has_ended(&mut self) -> Result<bool> {
        Ok(self.0.try_wait()?.is_some())
    }
}

impl Drop for DosBox {
    fn drop(&mut self) {
        // Neither fails unless it has ended already.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
