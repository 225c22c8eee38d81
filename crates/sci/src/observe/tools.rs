//! The options that turn the tools on.

use std::path::PathBuf;

use super::coverage::TRACEFILE;
use super::files;
use super::profile::FOLDED_STACKS;
use crate::Result;

#[derive(Debug, Clone, Default, clap::Args)]
pub struct Tools {
    /// Stop before the first instruction, at the debugger's prompt
    #[arg(long)]
    pub debug: bool,

    /// Report the use of the heap, at its peak and at the end
    #[arg(long)]
    pub heap: bool,

    /// Report instructions and calls by method, and write folded stacks [default FILE: profile.folded]
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "profile.folded")]
    pub profile: Option<PathBuf>,

    /// Write line coverage in lcov's format
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,
}

impl Tools {
    pub fn any(&self) -> bool {
        self.debug || self.heap || self.profile.is_some() || self.coverage.is_some()
    }

    /// Fails, with nothing changed, if a report could not or may not be written.
    pub fn check_outputs(&self) -> Result<()> {
        files::check(&self.profile, FOLDED_STACKS)?;
        files::check(&self.coverage, TRACEFILE)
    }
}
