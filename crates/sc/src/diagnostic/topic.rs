//! Warnings about the game as a whole that have names of their own.

use super::{Diagnostic, Problem, Severity, Warning};
use crate::source::Pos;

/// A kind of [`Warning::Project`]. It is shown by its own name, and silenced by either.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    SierraInterpreter,
    MissingResource,
}

impl Topic {
    pub const ALL: &[Self] = &[Self::SierraInterpreter, Self::MissingResource];

    pub fn name(self) -> &'static str {
        match self {
            Self::SierraInterpreter => "sierra-interpreter",
            Self::MissingResource => "missing-resource",
        }
    }

    /// The note that each of its warnings has, and is known by.
    fn note(self) -> &'static str {
        match self {
            Self::SierraInterpreter => {
                "this matters only to a game that runs in Sierra's interpreter"
            }
            Self::MissingResource => "the game fails if it comes to load this",
        }
    }

    pub(crate) fn warning(self, pos: Pos, message: impl Into<String>) -> Problem {
        Problem::warning(Warning::Project, pos, message).note(self.note())
    }

    pub(crate) fn of(notes: &[String]) -> Option<Self> {
        let first = notes.first()?;
        Self::ALL
            .iter()
            .copied()
            .find(|topic| topic.note() == first)
    }
}

impl Diagnostic {
    pub fn topic(&self) -> Option<Topic> {
        Topic::of(&self.notes)
    }

    /// The name that a warning is shown with; `None` for an error.
    pub fn code(&self) -> Option<&'static str> {
        match self.severity {
            Severity::Error => None,
            Severity::Warning(warning) => Some(self.topic().map_or(warning.name(), Topic::name)),
        }
    }
}
