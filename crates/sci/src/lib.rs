//! An interpreter for games of SCI0 to SCI1.1.
//!
//! A [`Machine`] runs a set of resources on a [`host::Host`], to the end or from [`Pause`] to pause;
//! [`run`] does so with no window and no disk.
//!
//! The feature `cli`, which is on by default, adds all that reaches the system: the window, the
//! speakers, the disk, the standard streams and the prompt. The rest runs in a web page too.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod captured;
pub mod debugger;
mod fault;
pub mod host;
mod inspect;
mod interpreter;
pub mod kernel;
pub mod machine;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
pub mod observe;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod output;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod prompt;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod save_folder;
mod saved_game;

pub use captured::{Outcome, Run, run};
pub use fault::{Call, Cause, Fault, Result};
pub use machine::{Execution, Machine, MemoryLimit, Options, Pause};
#[cfg(feature = "cli")]
pub use save_folder::default_save_folder;
