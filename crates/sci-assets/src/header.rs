//! The headers that assets give to scripts, and those that SCI Companion writes in their place.

use crate::description::Word;
use crate::error::Result;

/// Whether scripts can use it for a constant.
pub(crate) fn is_name(text: &str) -> bool {
    let is_letter = |it: char| it.is_ascii_alphabetic() || it == '_';
    text.starts_with(is_letter)
        && text
            .chars()
            .all(|it| is_letter(it) || it.is_ascii_digit() || it == '-')
}

pub(crate) fn check_name(word: &Word) -> Result<()> {
    match is_name(&word.text) && !word.quoted {
        true => Ok(()),
        false => {
            Err(word.error("a name has letters, digits, `_` and `-`, and starts with a letter"))
        }
    }
}

/// A line's code, and its comment in either syntax.
pub(crate) fn split_comment(line: &str) -> (&str, &str) {
    let start = line.find(';').into_iter().chain(line.find("//")).min();
    line.split_at(start.unwrap_or(line.len()))
}

/// Names and numbers, without the punctuation that the two syntaxes differ in.
pub(crate) fn words(code: &str) -> impl Iterator<Item = &str> {
    let words = code.split(|it: char| it.is_whitespace() || "()[]".contains(it));
    words.filter(|word| !word.is_empty())
}
