//! What keeps a file from being a sequence of whole forms.

use std::fmt;
use std::ops::Range;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub cause: Cause,
    /// The token at fault, in the file's bytes.
    pub span: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// At the opener. Its list ends where the indentation suggests.
    Unclosed,
    ClosesNothing,
    /// A text, word-string or comment that takes the rest of the file.
    Unended,
    StrayCharacter,
    /// The whole file is one stray token.
    NotText,
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Unclosed => "this is never closed",
            Self::ClosesNothing => "this closes nothing",
            Self::Unended => "this never ends",
            Self::StrayCharacter => "this has no meaning outside a string",
            Self::NotText => "this is not text in UTF-8, UTF-16 or an 8-bit code page",
        })
    }
}
