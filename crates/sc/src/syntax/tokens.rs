//! Cuts a text into tokens with the compiler's lexer, and keeps what the compiler skips.

use std::ops::Range;

use logos::Logos;
use unicode_normalization::char::is_combining_mark;

use super::encoding::without_padding;
use crate::read::{self, Lexeme};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The root.
    File,
    /// `( ... )`, with its parentheses as children.
    List,
    /// `[ ... ]`
    Brackets,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    Comma,
    At,
    /// A name or an operator.
    Word,
    /// `name:` or `name?`
    Selector,
    /// `#name`
    SelectorValue,
    /// `#if` and its kin.
    Directive,
    /// Whatever starts as a number. Its value is not checked.
    Number,
    /// A character or a key, with its backquote.
    Character,
    /// `"text"` or `{text}`
    Text,
    /// `'word-string'`
    Said,
    /// Without the line end that follows it.
    Comment,
    /// All that stands between two other tokens, line ends included.
    Space,
    /// The rest of a word, from a character that the language does not use.
    Stray,
}

impl Kind {
    /// Whether it means nothing to the compiler.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment)
    }

    /// Whether it has no children.
    pub fn is_token(self) -> bool {
        !matches!(self, Self::File | Self::List | Self::Brackets)
    }

    pub(super) fn opens(self) -> bool {
        matches!(self, Self::Open | Self::OpenBracket)
    }

    pub(super) fn closes(self) -> bool {
        matches!(self, Self::Close | Self::CloseBracket)
    }
}

pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// Tokens that cover a text with no gap.
#[derive(Default)]
pub struct Tokens {
    pub all: Vec<Token>,
    /// Whether the last one lacks its closing delimiter.
    pub unended: bool,
}

pub fn scan(text: &str) -> Tokens {
    let plain = plain(text);
    let mut lexer = Lexeme::lexer(&plain);
    let mut tokens = Tokens::default();
    while let Some(lexeme) = lexer.next() {
        let rest = lexer.remainder();
        let kind = match lexeme {
            Ok(Lexeme::Open) => Kind::Open,
            Ok(Lexeme::Close) => Kind::Close,
            Ok(Lexeme::OpenBracket) => Kind::OpenBracket,
            Ok(Lexeme::CloseBracket) => Kind::CloseBracket,
            Ok(Lexeme::Comma) => Kind::Comma,
            Ok(Lexeme::At) => Kind::At,
            Ok(Lexeme::Ignored) if lexer.slice().starts_with([';', '/']) => Kind::Comment,
            Ok(Lexeme::Ignored) => continue,
            Ok(Lexeme::Text) => Kind::Text,
            Ok(Lexeme::Said) => Kind::Said,
            Ok(Lexeme::Character) => {
                // The compiler sees a letter and its accents composed.
                lexer.bump(rest.len() - rest.trim_start_matches(is_combining_mark).len());
                // A byte-order mark is three spaces to the lexer, which has taken one.
                while !text.is_char_boundary(lexer.span().end) {
                    lexer.bump(1);
                }
                Kind::Character
            }
            Ok(Lexeme::Word) => word(lexer.slice()),
            Err(()) => {
                let kind = delimited(lexer.slice());
                tokens.unended = kind.is_some();
                lexer.bump(rest.find(read::ends_raw_word).unwrap_or(rest.len()));
                kind.unwrap_or(Kind::Stray)
            }
        };
        let span = lexer.span();
        tokens.space_until(span.start);
        tokens.all.push(Token { kind, span });
    }
    tokens.space_until(text.len());
    tokens
}

impl Tokens {
    fn space_until(&mut self, end: usize) {
        let span = self.all.last().map_or(0, |last| last.span.end)..end;
        if !span.is_empty() {
            let kind = Kind::Space;
            self.all.push(Token { kind, span });
        }
    }
}

/// The text as the lexer expects it, at the same offsets: what the compiler's decoding removes is
/// blanked instead.
fn plain(text: &str) -> String {
    let mut plain = without_padding(text).replace('\r', "\n");
    if !plain.is_ascii() {
        plain = plain.replace('\u{feff}', "   ");
    }
    plain.extend(std::iter::repeat_n('\n', text.len() - plain.len()));
    plain
}

fn word(text: &str) -> Kind {
    match text.as_bytes() {
        [b'0'..=b'9' | b'$' | b'%', ..] | [b'-', b'0'..=b'9' | b'$' | b'%', ..] => Kind::Number,
        [b'#', ..] if read::directive(text).is_some() => Kind::Directive,
        [b'#', ..] => Kind::SelectorValue,
        [.., b':' | b'?'] => Kind::Selector,
        _ => Kind::Word,
    }
}

/// The kind of a token that starts with a delimiter.
fn delimited(text: &str) -> Option<Kind> {
    match text.as_bytes() {
        [b'"' | b'{', ..] => Some(Kind::Text),
        [b'\'', ..] => Some(Kind::Said),
        [b'/', b'*', ..] => Some(Kind::Comment),
        _ => None,
    }
}
