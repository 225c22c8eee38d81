//! Splits a description into statements of words and blocks of rows.

use std::path::Path;
use std::rc::Rc;

use super::{Item, Rows};
use crate::error::{AssetError, Converted, Errors, Place, Result, Span};

#[derive(Debug, Clone)]
pub(crate) struct Word {
    /// Without its quotes, but with its escapes as they were written.
    pub text: String,
    pub quoted: bool,
    pub span: Span,
    pub path: Rc<Path>,
}

impl Word {
    pub fn is(&self, keyword: &str) -> bool {
        !self.quoted && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn error(&self, message: impl Into<String>) -> AssetError {
        AssetError::new(&self.path, Place::Text(self.span), message)
    }

    /// An error about one character of the text.
    pub fn error_at(&self, index: usize, message: impl Into<String>) -> AssetError {
        let column = self.span.column + usize::from(self.quoted) + index;
        let span = Span {
            column,
            length: 1,
            ..self.span
        };
        AssetError::new(&self.path, Place::Text(span), message)
    }
}

pub(super) fn read(path: &Path, text: &str) -> Converted<Vec<Item>> {
    let path: Rc<Path> = path.into();
    let (mut items, mut errors) = (Vec::new(), Errors::default());
    let mut in_rows = false;
    for (number, text) in (1..).zip(text.lines()) {
        let characters: Vec<char> = text.chars().collect();
        let line = Line {
            path: &path,
            number,
            characters: &characters,
        };
        let first = text.trim_start().chars().next();
        match (first, items.last_mut()) {
            (Some(';'), _) => continue,
            (None, _) => {}
            (Some('|'), Some(Item::Rows(rows))) if in_rows => rows.0.push(line.cells()),
            (Some('|'), _) => items.push(Item::Rows(Rows(vec![line.cells()]))),
            _ => errors.note(line.words().map(|words| items.push(Item::Statement(words)))),
        }
        in_rows = first == Some('|');
    }
    errors.finish().map(|()| items)
}

struct Line<'a> {
    path: &'a Rc<Path>,
    number: usize,
    characters: &'a [char],
}

impl Line<'_> {
    fn word(&self, start: usize, end: usize, quoted: bool) -> Word {
        let quote = usize::from(quoted);
        Word {
            text: self.characters[start + quote..end - quote].iter().collect(),
            quoted,
            span: Span {
                line: self.number,
                column: start + 1,
                length: end - start,
            },
            path: self.path.clone(),
        }
    }

    /// The first position from `start` on whose character passes `test`, or else the line's end.
    fn find(&self, start: usize, test: impl Fn(char) -> bool) -> usize {
        let end = self.characters.len();
        (start..end)
            .find(|&at| test(self.characters[at]))
            .unwrap_or(end)
    }

    fn words(&self) -> Result<Vec<Word>> {
        let (mut words, mut end) = (Vec::<Word>::new(), 0);
        loop {
            let start = self.find(end, |c| !c.is_whitespace());
            let quoted = match self.characters.get(start) {
                None | Some(';') => return Ok(words),
                Some(&first) => first == '"',
            };
            end = match quoted {
                true => self.string_end(start)?,
                false => self.find(start, |c| c.is_whitespace() || c == ';'),
            };
            let word = self.word(start, end, quoted);
            match words.last_mut() {
                Some(last) if !last.quoted && !quoted && is_half_a_point(&last.text) => {
                    last.text += &word.text;
                    last.span.length = end + 1 - last.span.column;
                }
                _ => words.push(word),
            }
        }
    }

    fn string_end(&self, start: usize) -> Result<usize> {
        let mut at = start + 1;
        loop {
            match self.characters.get(at) {
                Some('"') => return Ok(at + 1),
                Some('\\') => at += 2,
                Some(_) => at += 1,
                None => {
                    let rest = self.word(start, self.characters.len(), false);
                    return Err(rest.error("this string has no closing quote on its line"));
                }
            }
        }
    }

    /// What stands between the bars of a row. The last bar may be left out.
    fn cells(&self) -> Vec<Word> {
        let mut end = self.find(0, |c| c == ';');
        while self.characters[end - 1].is_whitespace() {
            end -= 1;
        }
        let (mut cells, mut start) = (Vec::new(), self.find(0, |c| c == '|') + 1);
        while start < end || cells.is_empty() {
            let bar = self.find(start, |c| c == '|').min(end);
            cells.push(self.word(start, bar, false));
            start = bar + 1;
        }
        cells
    }
}

/// People put a space after the comma of `10,20`.
fn is_half_a_point(text: &str) -> bool {
    text.strip_suffix(',')
        .is_some_and(|x| x.parse::<i64>().is_ok())
}
