//! Converts between offsets in the file, offsets in its text, and an editor's lines and columns.

use std::ops::Range;

use super::encoding::Encoding;

/// Both count from 0. A line ends at LF, CRLF or CR; the byte-order mark is on none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The code units that a column counts, whatever the file's encoding.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Columns {
    Utf8,
    Utf16,
}

/// One place, measured in each unit.
type Place = [usize; 3];
const TEXT: usize = 0;
const UTF16: usize = 1;
const FILE: usize = 2;

/// Every look-up is a binary search, however long the line.
#[derive(Debug)]
pub struct Index {
    /// Where each run of ASCII starts in each unit, and its length. One character parts two runs.
    runs: Vec<(Place, usize)>,
    /// The size of an ASCII character in each unit.
    ascii: Place,
    /// In the text, without their ends.
    lines: Vec<Range<usize>>,
}

impl Index {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        let size = |it: char| [it.len_utf8(), it.len_utf16(), encoding.width(it)];
        let (ascii, mut runs) = (size(' '), Vec::new());
        let mut start = [0, 0, encoding.mark_width()];
        if !text.is_ascii() {
            for (at, wide) in text.char_indices().filter(|(_, it)| !it.is_ascii()) {
                let length = at - start[TEXT];
                runs.push((start, length));
                start = [TEXT, UTF16, FILE]
                    .map(|unit| start[unit] + length * ascii[unit] + size(wide)[unit]);
            }
        }
        runs.push((start, text.len() - start[TEXT]));
        let lines = lines(text);
        Self { runs, ascii, lines }
    }

    /// Rounds down to the start of a character, and keeps within the text.
    fn convert(&self, offset: usize, from: usize, to: usize) -> usize {
        let after = self.runs.partition_point(|run| run.0[from] <= offset);
        let (start, length) = self.runs[after.saturating_sub(1)];
        let characters = offset.saturating_sub(start[from]) / self.ascii[from];
        start[to] + characters.min(length) * self.ascii[to]
    }

    pub fn file_span(&self, text: Range<usize>) -> Range<usize> {
        self.convert(text.start, TEXT, FILE)..self.convert(text.end, TEXT, FILE)
    }

    pub fn text_offset(&self, file: usize) -> usize {
        self.convert(file, FILE, TEXT)
    }

    pub fn position(&self, file: usize, columns: Columns) -> Position {
        let at = self.text_offset(file);
        let line = self.lines.partition_point(|line| line.start <= at) - 1;
        let Range { start, end } = self.lines[line];
        let [start, at] = [start, at.min(end)].map(|it| self.convert(it, TEXT, columns.unit()));
        let column = at - start;
        Position { line, column }
    }

    pub fn offset(&self, position: Position, columns: Columns) -> usize {
        let unit = columns.unit();
        let at = self.lines.get(position.line).map_or(usize::MAX, |line| {
            let [start, end] = [line.start, line.end].map(|it| self.convert(it, TEXT, unit));
            start + position.column.min(end - start)
        });
        self.convert(at, unit, FILE)
    }
}

impl Columns {
    fn unit(self) -> usize {
        match self {
            Self::Utf8 => TEXT,
            Self::Utf16 => UTF16,
        }
    }
}

fn lines(text: &str) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in memchr::memchr2_iter(b'\r', b'\n', text.as_bytes()) {
        if end >= start {
            lines.push(start..end);
            start = end + 1 + usize::from(text[end..].starts_with("\r\n"));
        }
    }
    lines.push(start..text.len());
    lines
}
