//! The command line's ways to watch a program run: its heap, profile and coverage, and the prompt.
//!
//! With any of [`Tools`] the machine takes its plain path and reports to an observer. Without
//! them, none of this runs.

mod coverage;
mod files;
mod listing;
mod profile;
mod run;
mod signal;
mod tools;

pub use self::listing::disassemble;
pub use self::tools::Tools;
pub use crate::inspect::Interrupt;
