//! A diagnostic as the stages raise it, before its positions become spans.

use sci_format::Spelling;
use sci_format::profile::Target;

use super::{Severity, Warning};
use crate::names::Name;
use crate::source::Pos;

/// What an error comes from, where that may show that the source is for a later target.
#[derive(Debug, Clone, Copy)]
pub enum Lack {
    /// It means nothing.
    Name(Name),
    /// The first that allows what was written.
    Target(Target),
}

#[derive(Debug, Clone)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    pub pos: Option<Pos>,
    pub related: Vec<(Pos, String)>,
    pub notes: Vec<String>,
    /// Most likely follows from another error: it fails its script, but is not shown.
    pub is_consequence: bool,
    /// The start and the last offset of text that was mended by a guess, so that parsing could go on.
    pub guessed: Option<(Pos, u32)>,
    pub lack: Option<Lack>,
}

impl Problem {
    pub fn error(pos: impl Into<Option<Pos>>, message: impl Into<String>) -> Self {
        let (related, notes) = Default::default();
        Self {
            severity: Severity::Error,
            message: message.into(),
            pos: pos.into(),
            related,
            notes,
            is_consequence: false,
            guessed: None,
            lack: None,
        }
    }

    pub fn warning(
        warning: Warning,
        pos: impl Into<Option<Pos>>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity: Severity::Warning(warning),
            ..Self::error(pos, message)
        }
    }

    pub fn see(mut self, pos: Pos, message: impl Into<String>) -> Self {
        self.related.push((pos, message.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn lacking(mut self, lack: Lack) -> Self {
        self.lack = Some(lack);
        self
    }

    /// Adds "did you mean", if a candidate is close to what was written.
    pub fn suggest<'a>(self, written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(written, candidates) {
            Some(meant) => self.note(format!("did you mean `{meant}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The candidate that is within a typing slip of `written`, if there is one.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let spelling = Spelling::default()
        .ignoring_case()
        .allowing(|written, _| (written.len() / 3).min(3));
    spelling.closest(written, candidates)
}

/// Items in a sentence: `a`, `a and b`, `a, b and c`.
pub fn list_of(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
