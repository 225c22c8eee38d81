//! Translates SCI Studio's C-like syntax to Sierra's, for the compiler and for the converter.
//!
//! `lex` gives nested tokens, `declarations` and `code` make Sierra's forms of them, and `form`
//! writes those as text, with the way back from each token to the source.

mod arrange;
mod code;
mod control;
mod cursor;
mod declarations;
mod form;
mod lex;
mod literal;
mod locals;
mod order;

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use lex::{Kind, Lexer, Token};

/// Groups and operators nest this deep at most, since translating them recurses.
const MAX_NESTING: usize = 190;
const MARK: &str = ";;; Sierra Script 1.0 - (do not remove this comment)\n";

pub type Span = Range<usize>;

#[derive(Debug, Clone)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

type Parsed<T> = Result<T, Fault>;

fn fault<T>(span: &Span, message: impl Into<String>) -> Parsed<T> {
    let (span, message) = (span.clone(), message.into());
    Err(Fault { span, message })
}

#[derive(Debug, Default)]
pub struct Translation {
    /// With the comments, but with no layout.
    pub text: String,
    /// Where each token starts in `text`, and what it comes from.
    pub origins: Vec<(usize, Span)>,
}

/// Gives the text of a script, by the name of its file.
pub type Used<'a> = &'a dyn Fn(&str) -> Option<String>;

/// `None` for a file in Sierra's syntax, or for a header that means the same in both.
pub fn translate(path: &Path, text: &str, used: Used) -> Option<Result<Translation, Vec<Fault>>> {
    if is_script(path) {
        return script_sign(text).map(|_| declarations::file(text, MARK, used));
    }
    translate_arrays(text).map(Ok)
}

/// A header that declares an array as `name[size]`, as those of polygons do.
pub fn translate_arrays(text: &str) -> Option<Translation> {
    let ends_name = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let has_array = text
        .match_indices('[')
        .any(|(at, _)| text[..at].ends_with(ends_name));
    let is_bracket = |token: Token| token.kind == Kind::Open('[');
    let translation = has_array.then(|| declarations::file(text, "", &|_| None).ok())?;
    translation.filter(|_| Lexer::new(text).any(is_bracket))
}

/// A header of constants with its comments in Sierra's style, if it is valid in Studio's syntax.
pub fn translate_constants(text: &str) -> Option<Translation> {
    let is_sierras = |it: Token| it.text == "local" || it.text.starts_with(';');
    (!Lexer::new(text).any(is_sierras)).then(|| declarations::file(text, "", &|_| None).ok())?
}

pub fn is_script(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("sc"))
}

/// The start of the first form that only Studio has, unless a `script#` comes before it.
pub fn script_sign(text: &str) -> Option<Span> {
    let first_line = text.trim_start().lines().next()?;
    if first_line.starts_with(';') && first_line.contains("Sierra Script") {
        return None;
    }
    let (mut depth, mut form) = (0_usize, Vec::with_capacity(4));
    for token in Lexer::new(text).filter(|it| it.kind != Kind::Comment) {
        if depth == 0 {
            form.clear();
        }
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        if form.len() < 4 {
            form.push(token);
        }
        let word = |index: usize| form.get(index).map_or("", |it| it.text);
        match [word(0), word(1), word(2), word(3)] {
            ["(", "script", "#", _] => return None,
            ["(", "script" | "version", _, ")"] | ["(", "procedure", "public", "("] => {}
            ["(", "instance", "public", name] if !["", "of", "kindof", "kind"].contains(&name) => {}
            _ => continue,
        }
        return Some(form[0].span.clone());
    }
    None
}

/// The procedures that a script defines, in either syntax.
fn procedures(text: &str) -> HashSet<String> {
    let is_significant = |it: &Token| it.kind != Kind::Comment && it.text != "public";
    let words: Vec<_> = Lexer::new(text)
        .filter(is_significant)
        .map(|it| it.text)
        .collect();
    let heads = words
        .windows(4)
        .filter(|it| it[..3] == ["(", "procedure", "("]);
    heads.map(|it| it[3].into()).collect()
}
