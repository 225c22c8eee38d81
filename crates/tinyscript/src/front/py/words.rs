//! Splits a line into statements, and each of those into words.

use super::strings::quoted;
use crate::front::{Parsed, Word, error};

/// The statements of the line `text`, which starts at offset `start`. None is empty.
pub(super) fn split(start: usize, text: &str) -> Parsed<Vec<Vec<Word<'_>>>> {
    let mut statements = Vec::new();
    let mut words = Vec::new();
    let mut at = 0;
    loop {
        let rest = &text[at..];
        match rest.chars().next() {
            Some(blank) if blank.is_whitespace() => at += blank.len_utf8(),
            Some('.') if rest.starts_with("...") => at += 3,
            end @ (None | Some('#' | ';')) => {
                statements.extend((!words.is_empty()).then(|| std::mem::take(&mut words)));
                if end != Some(';') {
                    return Ok(statements);
                }
                at += 1;
            }
            Some(_) => {
                let text = &rest[..word_length(start + at, rest)?];
                let span = (start + at..start + at + text.len()).into();
                words.extend((text != "=" && text != ":").then_some(Word { text, span }));
                at += text.len();
            }
        }
    }
}

/// A word goes on through whatever is quoted or bracketed.
fn word_length(start: usize, text: &str) -> Parsed<usize> {
    let mut open = Vec::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let separates = c.is_whitespace() || c == ';' || text[at..].starts_with("...");
        match c {
            '#' => break,
            _ if separates && open.is_empty() => break,
            '"' | '\'' => match quoted(&text[at..]) {
                Some((_, length)) => at += length - 1,
                None => {
                    return error(
                        start + at..start + at + 1,
                        "this string is not closed on its line",
                    );
                }
            },
            '(' | '[' => open.push(start + at),
            ')' | ']' => _ = open.pop(),
            _ => {}
        }
        at += c.len_utf8();
    }
    match open.pop() {
        Some(bracket) => error(
            bracket..bracket + 1,
            "this bracket is not closed on its line",
        ),
        None => Ok(at),
    }
}
