//! Sierra's spelling of Studio's names and texts.

use std::fmt::Write;

use super::form::Form;
use super::lex::{Kind, Token};

/// Words that head a form of their own in Sierra's syntax, and none in Studio's.
const RESERVED: &str =
    "argc breakif cond contif continue define enum foreach include mod repeat switchto use";

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|word| word == name)
}

/// What stands between the delimiters. A backslash before anything but `n` and `t` is dropped.
pub fn unescaped(token: &Token) -> String {
    let mut characters = token.text[1..token.text.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()) {
            Some(Some('n')) => '\n',
            Some(Some('t')) => '\t',
            Some(Some(escaped)) => escaped,
            _ => character,
        });
    }
    text
}

pub fn text(characters: &str) -> String {
    let mut text = String::from("{");
    for (at, character) in characters.char_indices() {
        let is_in_run = characters[..at].ends_with(' ') || characters[at..].starts_with("  ");
        match character {
            ' ' if is_in_run => text.push('_'),
            '\n' => text += "\\n",
            '\t' => text += "\\t",
            '\\' | '_' | '}' => text.extend(['\\', character]),
            _ if character.is_ascii_control() => {
                write!(text, "\\{:02x}", u32::from(character)).ok();
            }
            _ => text.push(character),
        }
    }
    text + "}"
}

/// In a braced name, a space becomes `-`, which no plain name of Studio's has.
pub fn name(token: &Token) -> Form {
    if token.kind != Kind::Braced {
        return Form::word(token.text, &token.span);
    }
    let mut name = String::new();
    for character in unescaped(token).chars() {
        match character {
            ' ' | '-' => name.push('-'),
            _ if character == '_' || character.is_ascii_alphanumeric() => name.push(character),
            _ => name += &format!("_{:x}_", u32::from(character)),
        }
    }
    if !(name.trim_start_matches('-')).starts_with(|it: char| it.is_alphabetic() || it == '_') {
        name.insert(0, '_');
    }
    Form::word(name, &token.span)
}

/// The name of a procedure, or of a routine's own variable.
pub fn unreserved(token: &Token) -> Form {
    match is_reserved(token.text) {
        true => Form::word(format!("{}_", token.text), &token.span),
        false => name(token),
    }
}
