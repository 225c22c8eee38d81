//! An interpreter for SCI0 games.
//!
//! A [`Machine`] runs a set of resources on a [`host::Host`], to the end or from [`Pause`] to pause;
//! [`run`] does so with no window and no disk.

mod captured;
mod debugger;
mod fault;
pub mod host;
mod interpreter;
pub mod kernel;
pub mod machine;
pub mod observe;
mod output;
mod save_folder;
mod saved_game;

pub use captured::{Outcome, Run, run};
pub use fault::{Call, Cause, Fault, Result};
pub use machine::{Execution, Machine, MemoryLimit, Options, Pause};
pub use save_folder::default_save_folder;
