//! `cargo xtask bench`: speed, memory and size, each beside a reference measured in the same run.

mod compiler;
mod floods;
mod generate;
mod growth;
mod interpreters;
mod measure;
mod size;
mod table;

use anyhow::{Context, Result};
use clap::ValueEnum;
use measure::{Job, Timing};
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(clap::Args)]
pub struct Options {
    /// What to measure [default: everything; size only with --game, small only without --against]
    sections: Vec<Section>,
    /// Take as the reference another build, whose sc and sci are in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "scummvm")]
    against: Option<PathBuf>,
    /// Measure the binaries in this folder [default: a release build of the workspace]
    #[arg(long, value_name = "DIR")]
    binaries: Option<PathBuf>,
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
    ours: Build,
    against: Option<Build>,
    scratch: tempfile::TempDir,
}

/// A folder of binaries.
struct Build(PathBuf);

pub fn run(options: Options) -> Result<()> {
    let mut sections = options.sections.clone();
    if sections.is_empty() {
        sections.extend(Section::value_variants());
        sections.retain(|section| match section {
            Section::Size => options.game.is_some(),
            Section::Small => options.against.is_none(),
            _ => true,
        });
    }
    let given = |folder: &PathBuf| {
        let found = fs::canonicalize(folder).map(Build);
        found.with_context(|| format!("cannot open {}", folder.display()))
    };
    let bench = Bench {
        against: options.against.as_ref().map(given).transpose()?,
        ours: match &options.binaries {
            Some(folder) => given(folder)?,
            None => build(&sections)?,
        },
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

/// A file of the `bench` folder.
fn program(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("bench")
        .join(name)
}

/// Builds what the sections run.
fn build(sections: &[Section]) -> Result<Build> {
    let packages = sections.iter().flat_map(|section| section.packages());
    crate::release::build(packages.copied()).map(Build)
}

impl Build {
    fn command(&self, name: &str) -> Command {
        let mut command = Command::new(self.0.join(name));
        command.env_remove("SINCLUDE");
        command
    }
}

impl Bench {
    /// A new, empty folder that goes away with the run.
    fn folder(&self) -> Result<PathBuf> {
        Ok(tempfile::tempdir_in(&self.scratch)?.keep())
    }

    fn compare<const N: usize>(&self, jobs: [Job; N]) -> Result<[Timing; N]> {
        measure::interleaved(jobs, self.options.repeats)
    }

    /// Prints a row for the same work done by our build and by `other`.
    fn contest(
        &self,
        work: &str,
        other: &Build,
        job: impl Fn(&Build) -> Result<Job>,
    ) -> Result<()> {
        let [ours, theirs] = self.compare([job(&self.ours)?, job(other)?])?;
        table::contest(work, ours, theirs);
        Ok(())
    }
}
