//! Program text, decoded from a file as people save it.

use crate::Span;
use plain_text::file::{Decoded, decode_verbatim};
use std::fmt;

/// A program's text, with `\n` line ends and no byte-order mark.
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The file is in an unknown 8-bit code page, and each character stands for one of its bytes.
    legacy: bool,
}

/// The file is not text in an encoding that can be recognised.
#[derive(Debug, PartialEq, Eq)]
pub struct NotText(&'static str);

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for NotText {}

impl Source {
    /// Reads UTF-8, UTF-16 or an 8-bit code page, with any kind of line end.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, NotText> {
        let decoded = decode_verbatim(bytes.to_vec(), char::from);
        let Decoded { text, legacy } = decoded.map_err(NotText)?;
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(breaks).collect();
        Ok(Source {
            name: name.to_owned(),
            text,
            line_starts,
            legacy,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column at which `span` starts, both counted from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let line = self
            .line_starts
            .partition_point(|&start| start <= span.start);
        let before = &self.text[self.line_starts[line - 1]..span.start];
        (line, before.chars().count() + 1)
    }

    /// Each line with the offset of its first byte.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.line_starts.iter().copied().zip(self.text.lines())
    }

    pub(crate) fn is_legacy(&self) -> bool {
        self.legacy
    }

    /// The bytes that a piece of the text stands for: UTF-8, or those of the file's code page.
    pub(crate) fn encode(&self, piece: &str) -> Vec<u8> {
        if self.legacy {
            piece.chars().map(|c| c as u8).collect()
        } else {
            piece.into()
        }
    }
}
