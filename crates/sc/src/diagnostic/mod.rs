//! Errors and warnings, as data.

mod problem;
mod render;
#[cfg(feature = "cli")]
mod summary;
mod topic;
mod warning;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use problem::{Lack, Problem, closest, list_of};
#[cfg(feature = "cli")]
pub(crate) use summary::summarise;
pub use topic::Topic;
pub use warning::Warning;

use crate::SourceFile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning(Warning),
}

#[derive(Debug, Clone)]
pub struct Label {
    pub file: Arc<SourceFile>,
    /// Bytes of the file's decoded text.
    pub range: Range<usize>,
    pub message: String,
}

#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first is where the fault is, and the others explain it.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// An error with no place in a source file.
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn warning(warning: Warning, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning(warning),
            ..Self::error(message)
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
