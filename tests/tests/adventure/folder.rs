//! A scratch folder in which `sc` and `sci` can be run.
//!
//! Cargo does not give a test the binaries of other packages, so this one starts itself again
//! and acts as them.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Result, bail, ensure};
use clap::Parser;
use sci::host::{Console, HostOptions, SaveDirectory};
use sci_format::resource::Resources;
use tempfile::TempDir;

const COMMAND_VARIABLE: &str = "ADVENTURE_TEST_COMMAND";

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn copy_in(&self, from: &Path, to: &str) -> Result<()> {
        copy_tree(from, &self.join(to))
    }

    /// Gives the standard output of a command that must succeed, without even a warning.
    pub fn run(&self, command: &[&str]) -> Result<String> {
        let [name @ ("sc" | "sci"), arguments @ ..] = command else {
            bail!("{command:?} is neither sc nor sci");
        };
        let output = Command::new(env::current_exe()?)
            .env(COMMAND_VARIABLE, name)
            .env_remove("SINCLUDE")
            .args(arguments)
            .current_dir(&self.0)
            .output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success() && errors.is_empty(),
            "{}: {}\n{errors}",
            command.join(" "),
            output.status
        );
        Ok(String::from_utf8(output.stdout)?)
    }
}

fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy_tree(&from, &to)?;
        } else {
            fs::copy(from, to)?;
        }
    }
    Ok(())
}

/// None if this process is the test itself.
pub fn act_as_command() -> Option<ExitCode> {
    if env::var_os(COMMAND_VARIABLE)? == "sc" {
        return Some(sc::cli::main());
    }
    Some(match play() {
        Ok(()) => ExitCode::SUCCESS,
        Err(fault) => {
            eprintln!("error: {fault}");
            ExitCode::FAILURE
        }
    })
}

#[derive(Parser)]
struct Player {
    game: PathBuf,
    #[command(flatten)]
    host: HostOptions,
}

/// `sci --strict --save-dir saves`.
fn play() -> sci::Result<()> {
    let Player { game, host } = Player::parse();
    let launch = host.launch("test", Console::standard(), SaveDirectory::new("saves"))?;
    let options = sci::Options {
        strict: true,
        seed: launch.seed,
        ..sci::Options::default()
    };
    sci::Machine::new(Resources::open([game])?, launch.host, options)?.run()
}
