//! Program text, decoded from a file as people save it.

use crate::Span;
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
        write!(f, "not a text file: {}", self.0)
    }
}

impl std::error::Error for NotText {}

impl Source {
    /// Reads UTF-8, UTF-16 or an 8-bit code page, with any kind of line end.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, NotText> {
        let (text, legacy) = match bytes {
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (utf16(bytes, u16::from_le_bytes)?, false),
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (utf16(bytes, u16::from_be_bytes)?, false),
            _ => match str::from_utf8(bytes) {
                Ok(text) => (text.to_owned(), false),
                Err(_) => {
                    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
                    (bytes.iter().copied().map(char::from).collect(), true)
                }
            },
        };
        if text.contains('\0') {
            return Err(NotText("it holds zero bytes; save it as UTF-8"));
        }
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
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

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, NotText> {
    let damaged = NotText("it starts like UTF-16 but is not valid UTF-16");
    match bytes.as_chunks() {
        (pairs, []) => char::decode_utf16(pairs.iter().copied().map(unit))
            .collect::<Result<_, _>>()
            .map_err(|_| damaged),
        _ => Err(damaged),
    }
}
