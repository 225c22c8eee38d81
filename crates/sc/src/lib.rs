//! A compiler from Sierra's Script language to SCI0 bytecode.
//!
//! [`compile`] reads only through a [`FileSource`], writes nothing, and gives its diagnostics as
//! data. The [`cli`] module is the `sc` command on top of it.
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

mod assemble;
mod build;
pub mod cli;
mod code;
mod database;
mod declare;
mod diagnostic;
mod expand;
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
mod project;
mod read;
mod report;
mod resolve;
mod session;
pub mod source;
pub mod syntax;
mod tree;

pub use build::{compile, compile_streaming, compile_with};
pub use diagnostic::{Diagnostic, Label, Severity, Topic, Warning};
pub use options::{Options, Request, Settings};
pub use outcome::{CompiledScript, Outcome};
pub use source::{Disk, FileSource, MemoryFiles, SourceFile};
