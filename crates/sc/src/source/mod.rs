//! Source files: where they come from, how they are decoded, and positions in them.

pub mod bundled;

mod files;
pub mod project;
mod store;
mod translated;

use std::path::PathBuf;
use std::sync::OnceLock;

#[allow(clippy::disallowed_types)]
pub use files::Disk;
pub use files::{FileSource, MemoryFiles, find_ignoring_case, normalise};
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

/// The most bytes that are counted to find a column, however long its line is.
const STRIDE: usize = 256;

fn count_characters(bytes: &[u8]) -> usize {
    let continues = |byte: u8| byte & 0xc0 == 0x80;
    bytes.iter().filter(|&&byte| !continues(byte)).count()
}

/// A decoded file, with `\n` ending each line.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    /// The bytes were not Unicode, and were taken as the game's code page so that they survive.
    pub(crate) legacy: bool,
    is_companion: OnceLock<bool>,
    studio: Option<translated::Studio>,
    line_starts: OnceLock<Vec<u32>>,
    /// How many characters start before each [`STRIDE`] bytes.
    character_counts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            text: text.into(),
            legacy: false,
            is_companion: OnceLock::new(),
            studio: None,
            line_starts: OnceLock::new(),
            character_counts: OnceLock::new(),
        }
    }

    pub(crate) fn is_bundled(&self) -> bool {
        self.path.starts_with(bundled::ROOT)
    }

    /// Whether the file starts with the comment by which SCI Companion knows its dialect.
    pub(crate) fn is_companion(&self) -> bool {
        *self.is_companion.get_or_init(|| {
            let first = self.text.trim_start().lines().next().unwrap_or_default();
            first.starts_with(';') && first.contains("Sierra Script")
        })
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
        match self.text.get(start..offset) {
            None => 1,
            Some(before) if before.len() <= STRIDE => before.chars().count() + 1,
            Some(_) => self.characters_before(offset) - self.characters_before(start) + 1,
        }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let counts = self.character_counts.get_or_init(|| {
            let sums = bytes.chunks(STRIDE).scan(0, |sum, chunk| {
                *sum += count_characters(chunk) as u32;
                Some(*sum)
            });
            [0].into_iter().chain(sums).collect()
        });
        let strides = offset / STRIDE;
        counts[strides] as usize + count_characters(&bytes[strides * STRIDE..offset])
    }

    /// The text of a line counted from 1; empty if there is none.
    pub fn line(&self, line: usize) -> &str {
        let starts = self.line_starts();
        let Some(&start) = line.checked_sub(1).and_then(|index| starts.get(index)) else {
            return "";
        };
        match starts.get(line) {
            Some(&next) => {
                let text = &self.text[start as usize..next as usize - 1];
                text.strip_suffix('\r').unwrap_or(text)
            }
            None => &self.text[start as usize..],
        }
    }
}
