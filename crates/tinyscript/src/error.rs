//! Errors and warnings, as data.

use std::{io, ops::Range};

/// A range of bytes in [`Source::text`](crate::Source::text).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        (self.start..last.end).into()
    }
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Span { start, end }
    }
}

/// A mistake in a program, and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(span: impl Into<Span>, message: impl Into<String>) -> Self {
        Diagnostic {
            span: span.into(),
            message: message.into(),
        }
    }
}

/// Why a run stopped early.
#[derive(Debug)]
pub enum RunError {
    /// The program made a mistake.
    Program(Diagnostic),
    /// The host's input or output failed.
    Io(io::Error),
}

/// A failed operation. The machine adds the place.
#[derive(Debug)]
pub(crate) enum Fault {
    Program(String),
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Fault::Io(error)
    }
}

pub(crate) type Outcome<T> = Result<T, Fault>;

pub(crate) fn fault<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Fault::Program(message.into()))
}

/// "; did you mean `x`?" if one of `known` is close to `name`, else nothing.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    match plain_text::Spelling::default().closest(name, known) {
        Some(closest) => format!("; did you mean `{closest}`?"),
        None => String::new(),
    }
}
