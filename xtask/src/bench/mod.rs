//! `cargo xtask bench`: speed, memory and size, each beside a reference measured in the same run.

mod compiler;
mod growth;
mod interpreters;
mod measure;
mod size;
mod table;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(clap::Args)]
pub struct Options {
    /// What to measure [default: everything; size only with --game]
    sections: Vec<Section>,
    /// The folder of generate-game and the interpreter's programs [default: ../shared/bench]
    #[arg(long, value_name = "DIR")]
    programs: Option<PathBuf>,
    /// A project whose code bytes to count
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,
    /// Also time ScummVM, through a program that runs a game folder and prints the files written
    #[arg(long, value_name = "RUNNER")]
    scummvm: Option<PathBuf>,
    /// The Lua 5.4 interpreter
    #[arg(long, value_name = "PROGRAM", default_value = "lua5.4")]
    lua: PathBuf,
    /// Timed runs of each command
    #[arg(long, value_name = "N", default_value = "9")]
    repeats: NonZeroUsize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Generated games of 900 and 90 scripts against gzip, and one script recompiled
    Compile,
    /// Scripts with ten times the procedures, cases or branches
    Growth,
    /// sci against Lua
    Interpreter,
    /// The code bytes of --game
    Size,
    /// tinyscript against Lua
    Small,
}

impl Section {
    fn packages(self) -> &'static [&'static str] {
        match self {
            Section::Compile | Section::Growth | Section::Size => &["sc"],
            Section::Interpreter => &["sc", "sci"],
            Section::Small => &["tinyscript"],
        }
    }
}

/// What the sections share.
struct Bench {
    options: Options,
    /// The folder of the release binaries.
    binaries: PathBuf,
    scratch: tempfile::TempDir,
}

pub fn run(options: Options) -> Result<()> {
    let mut sections = options.sections.clone();
    if sections.is_empty() {
        sections.extend(Section::value_variants());
        sections.retain(|section| !matches!(section, Section::Size) || options.game.is_some());
    }
    let bench = Bench {
        binaries: build(&sections)?,
        scratch: tempfile::tempdir()?,
        options,
    };
    println!(
        "Medians of {} interleaved runs, on {} cores.\n",
        bench.options.repeats,
        std::thread::available_parallelism()?
    );
    table::heading();
    for section in sections {
        match section {
            Section::Compile => compiler::measure(&bench)?,
            Section::Growth => growth::measure(&bench)?,
            Section::Interpreter => interpreters::measure_sci(&bench)?,
            Section::Size => size::measure(&bench)?,
            Section::Small => interpreters::measure_tinyscript(&bench)?,
        }
    }
    Ok(())
}

fn xtask_folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Builds what the sections run, and returns the folder of the binaries.
fn build(sections: &[Section]) -> Result<PathBuf> {
    let packages = sections.iter().flat_map(|section| section.packages());
    crate::release::build(packages.copied())
}

impl Bench {
    fn binary(&self, name: &str) -> Command {
        let mut command = Command::new(self.binaries.join(name));
        command.env_remove("SINCLUDE");
        command
    }

    /// A new, empty folder that goes away with the run.
    fn folder(&self) -> Result<PathBuf> {
        Ok(tempfile::tempdir_in(&self.scratch)?.keep())
    }

    /// A file of the `--programs` folder.
    fn program(&self, name: &str) -> Result<PathBuf> {
        let default = xtask_folder().join("../../shared/bench");
        let path = self
            .options
            .programs
            .as_ref()
            .unwrap_or(&default)
            .join(name);
        ensure!(
            fs::exists(&path)?,
            "there is no {}; give its folder with --programs",
            path.display()
        );
        Ok(std::path::absolute(path)?)
    }

    fn compare<const N: usize>(&self, jobs: [measure::Job; N]) -> Result<[measure::Timing; N]> {
        measure::interleaved(jobs, self.options.repeats)
    }
}
