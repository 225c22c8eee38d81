//! Runs a program in ScummVM, and gives the files that it wrote.

mod installed;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use sci_format::profile::Target;
use sci_format::resource::{Resources, loose};

use crate::interpreter::{Game, find_program};
use crate::launcher::{Launcher, with_launcher};

/// Generous, because a busy machine must not fail a check.
const TIMEOUT: Duration = Duration::from_secs(120);

pub enum ScummVm {
    /// The program itself.
    Installed(PathBuf),
    /// A program that runs a folder of loose resources in ScummVM and prints the files written.
    Runner(PathBuf),
}

impl ScummVm {
    pub fn new(runner: Option<PathBuf>) -> Result<Self> {
        let Some(runner) = runner else {
            let program = find_program("scummvm").map(Self::Installed);
            return program.context("ScummVM is not on the path; install it, or name a --runner");
        };
        let path = runner.display();
        ensure!(runner.is_file(), "there is no runner at {path}");
        Ok(Self::Runner(runner))
    }

    /// What the program prints.
    pub fn run(&self, program: Game) -> Result<String> {
        self.run_files(with_launcher(program, Launcher::ScummVm)?)
    }

    /// What a program that has its own game object writes to files.
    pub fn run_game(&self, resources: &Resources) -> Result<String> {
        self.run_files(Game::read(resources, Target::Sci0)?)
    }

    fn run_files(&self, game: Game) -> Result<String> {
        let written = match self {
            Self::Installed(program) => installed::run(program, game)?,
            Self::Runner(runner) => run_through(runner, game)?,
        };
        Ok(String::from_utf8_lossy(&written).into_owned())
    }
}

fn run_through(runner: &Path, game: Game) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let storage = game.target.profile().storage;
    for (key, data) in game.resources {
        fs::write(
            folder.path().join(storage.file_names.of(key)),
            loose::file_of(storage, key.kind, &data),
        )?;
    }
    let generation = (game.target != Target::Sci0).then(|| ["--generation", game.target.name()]);
    let run = Command::new(runner)
        .args(generation.iter().flatten())
        .arg(folder.path())
        .args(["--timeout", &TIMEOUT.as_secs().to_string()])
        .output()
        .with_context(|| format!("cannot start {}", runner.display()))?;
    let log = String::from_utf8_lossy(&run.stderr);
    ensure!(
        run.status.success(),
        "the runner ended with {}:\n{log}",
        run.status
    );
    Ok(run.stdout)
}
