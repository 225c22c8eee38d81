//! A compiler from Sierra's Script language to SCI bytecode.
//!
//! [`compile`] reads only through a [`FileSource`], writes nothing, and gives its diagnostics as
//! data. [`project`] builds a whole game in the same way, with its assets, and `cli` is the `sc`
//! command on top of that.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (the default) | The commands, and the two features below |
//! | `parallel` | Threads. Without them the caller's stack must have room for the deepest nesting: a few megabytes |
//! | `colour` | Colour in [`Diagnostic::to_text`] |
//!
//! ```
//! let mut files = sc::MemoryFiles::default();
//! files.insert("main.sc", "(script# 0) (public Main 0) (procedure (Main) 42)");
//! let request = sc::Request { sources: vec!["main.sc".into()], ..Default::default() };
//! let outcome = sc::compile(&request, &files);
//! assert!(outcome.succeeded());
//! assert!(outcome.files().any(|(name, _)| name == "script.000"));
//! ```

// A problem is large, but is made only when there is one to report.
#![allow(clippy::result_large_err)]
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod assemble;
mod build;
mod built;
#[cfg(feature = "cli")]
#[allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    clippy::disallowed_macros
)]
pub mod cli;
mod code;
mod database;
mod declare;
pub mod decompile;
mod diagnostic;
#[cfg(feature = "cli")]
mod editor;
mod expand;
pub mod format;
mod generate;
mod load;
mod memo;
mod names;
mod optimise;
mod options;
mod outcome;
mod parallel;
mod parse;
mod positions;
pub mod project;
mod read;
mod records;
mod report;
mod resolve;
mod session;
pub mod source;
mod studio;
pub mod syntax;
mod tree;

pub use build::{compile, compile_streaming, compile_with};
pub use built::Build;
pub use diagnostic::{Diagnostic, Label, Severity, Topic, Warning};
pub use options::{Options, Request, Settings};
pub use outcome::{CompiledScript, Outcome};
#[allow(clippy::disallowed_types)]
pub use source::Disk;
pub use source::{FileSource, MemoryFiles, SourceFile};
