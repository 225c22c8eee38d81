//! Turns positions into file numbers and lines.

use std::ops::Range;
use std::sync::Arc;

use crate::resolve::ScriptScope;
use crate::source::{FileId, Pos, SourceFile};

/// Most instructions are on the line of the one before.
pub struct Lines<'a> {
    script: &'a ScriptScope<'a>,
    /// By number.
    pub files: Vec<FileId>,
    file: FileId,
    source: &'a Arc<SourceFile>,
    /// Of that file's lines.
    starts: &'a [u32],
    /// The offsets of the line that was found last.
    span: Range<u32>,
    found: (u16, u32),
}

/// Code mostly goes on within so many lines.
const NEAR_LINES: usize = 4;

impl<'a> Lines<'a> {
    pub fn new(script: &'a ScriptScope<'a>) -> Self {
        let file = script.unit.file;
        Self {
            script,
            files: vec![file],
            file,
            source: script.program.session.sources.get(file),
            starts: script
                .program
                .session
                .sources
                .get(file)
                .written()
                .line_starts(),
            span: 0..0,
            found: (0, 1),
        }
    }

    #[inline(always)]
    pub fn locate(&mut self, pos: Pos) -> (u16, u32) {
        if (pos.file != self.file) | !self.span.contains(&pos.offset) {
            self.search(pos);
        }
        self.found
    }

    fn search(&mut self, pos: Pos) {
        if pos.file != self.file {
            self.turn_to(pos.file);
        }
        let origin = self.source.origin(pos.offset as usize);
        let offset = origin.as_ref().map_or(pos.offset, |it| it.start as u32);
        let is_passed = |start: &u32| *start <= offset;
        let last = self.found.1 as usize - 1;
        let near = self.starts[last..].first_chunk::<NEAR_LINES>();
        let line = match near.map_or(0, |near| {
            near.iter().filter(|start| is_passed(start)).count()
        }) {
            0 | NEAR_LINES => self.starts.partition_point(is_passed),
            passed => last + passed,
        };
        self.span = match origin {
            Some(_) => 0..0,
            None => self.starts[line - 1]..self.starts.get(line).copied().unwrap_or(u32::MAX),
        };
        self.found.1 = line as u32;
    }

    fn turn_to(&mut self, file: FileId) {
        let known = self.files.iter().position(|&known| known == file);
        self.found = (known.unwrap_or(self.files.len()) as u16, 1);
        self.files.extend(known.is_none().then_some(file));
        self.file = file;
        self.source = self.script.program.session.sources.get(file);
        self.starts = self.source.written().line_starts();
    }
}
