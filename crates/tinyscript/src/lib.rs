//! Four small scripting languages on one runtime.
//!
//! A front end turns a [`Source`] into a [`Program`] in the shared instruction set, with every
//! name and label resolved, and one register machine runs it.
//!
//! ```
//! use tinyscript::{Host, Language, Source};
//!
//! let source = Source::decode("answer.pyscript", b"print 6*7").unwrap();
//! let program = Language::Pyscript.compile(&source).unwrap();
//! let mut output = Vec::new();
//! let host = Host { input: &mut &b""[..], output: &mut output, warn: &mut |_| {}, seed: None };
//! program.run(host).unwrap();
//! assert_eq!(output, b"42\n");
//! ```

mod builder;
mod error;
mod front;
mod language;
mod library;
mod limits;
mod runtime;
mod source;

pub use error::{Diagnostic, RunError, Span};
pub use language::Language;
pub use runtime::Host;
pub use runtime::program::Program;
pub use source::{NotText, Source};
