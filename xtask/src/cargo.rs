//! Building and running the workspace's own binaries.

use std::env;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The command that builds and runs the binary of a package of the same name.
pub fn run_binary(name: &str, profile: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args([
        "run",
        "--profile",
        profile,
        "--package",
        name,
        "--bin",
        name,
        "--",
    ]);
    command
}

pub fn finish(command: &mut Command) -> Result<()> {
    let status = command.status().context("cannot start cargo")?;
    ensure!(status.success(), "the task ended with {status}");
    Ok(())
}
