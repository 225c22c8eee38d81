//! The error that every reader returns.

/// Damaged or unrepresentable data. The caller knows which resource it is, and says so.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{cause} (at byte ${offset:04x})")]
pub struct FormatError {
    pub offset: usize,
    pub cause: String,
}

impl FormatError {
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self {
            offset,
            cause: cause.into(),
        }
    }

    /// For an error in a part that starts at `start`: the same, counted from the start of the whole.
    pub(crate) fn after(self, start: usize) -> Self {
        Self::new(start.saturating_add(self.offset), self.cause)
    }
}

pub type Result<T> = std::result::Result<T, FormatError>;
