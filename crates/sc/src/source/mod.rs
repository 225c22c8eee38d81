//! Source files: where they come from, how they are decoded, and positions in them.

pub mod bundled;

mod files;
pub mod project;
mod store;

use std::path::PathBuf;
use std::sync::OnceLock;

pub use files::{Disk, FileSource, MemoryFiles, find_ignoring_case, normalise};
pub use sci_format::text_file as decode;
pub(crate) use store::Sources;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FileId(u16);

/// Where a token starts. Its end is found again by reading it, when a diagnostic needs that.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pos {
    pub file: FileId,
    pub offset: u32,
}

impl Pos {
    pub fn plus(self, bytes: usize) -> Self {
        Self {
            offset: self.offset + bytes as u32,
            ..self
        }
    }
}

/// A decoded file, with `\n` ending each line.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    /// The bytes were not Unicode, and were taken as the game's code page so that they survive.
    pub(crate) legacy: bool,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            legacy: false,
            line_starts: OnceLock::new(),
        }
    }

    pub(crate) fn is_bundled(&self) -> bool {
        self.path.starts_with(bundled::ROOT)
    }

    /// Whether the file starts with the comment by which SCI Companion knows its dialect.
    pub(crate) fn is_companion(&self) -> bool {
        let first = self.text.trim_start().lines().next().unwrap_or_default();
        first.starts_with(';') && first.contains("Sierra Script")
    }

    /// The path with `/` on every system.
    pub(crate) fn portable_path(&self) -> String {
        self.path
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/")
    }

    pub(crate) fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr_iter(b'\n', self.text.as_bytes());
            let mut starts = Vec::with_capacity(self.text.len() / 16);
            starts.push(0);
            starts.extend(ends.map(|end| end as u32 + 1));
            starts
        })
    }

    /// Counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts()
            .partition_point(|&start| start as usize <= offset)
    }

    /// In characters, counted from 1.
    pub fn column_of(&self, offset: usize) -> usize {
        let start = self.line_starts()[self.line_of(offset) - 1] as usize;
        self.text
            .get(start..offset)
            .map_or(0, |before| before.chars().count())
            + 1
    }

    /// The text of a line counted from 1; empty if there is none.
    pub fn line(&self, line: usize) -> &str {
        let start = line
            .checked_sub(1)
            .and_then(|index| self.line_starts().get(index));
        start
            .and_then(|&start| self.text[start as usize..].lines().next())
            .unwrap_or_default()
    }
}
