//! Optimised binaries, for the tasks that run them.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Builds the packages' binaries, and returns their folder.
pub fn build<'a>(packages: impl IntoIterator<Item = &'a str>) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo.args(["build", "--release", "--bins"]);
    for package in packages {
        cargo.args(["--package", package]);
    }
    ensure!(cargo.status()?.success(), "the release build failed");
    // This program is in another profile's folder of the same target directory.
    let this = env::current_exe()?;
    let target = this.ancestors().nth(2);
    Ok(target
        .context("cannot find the target directory")?
        .join("release"))
}
