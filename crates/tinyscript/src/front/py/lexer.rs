//! The tokens of a Python expression.

use super::strings::quoted;
use crate::Span;
use crate::front::{Parsed, error};
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t]+")]
pub enum Kind {
    #[regex(r"[a-zA-Z_]", name)]
    #[regex(r"[^\x00-\x7f]", name)]
    Word,
    #[regex(r"[0-9]|\.[0-9]", number)]
    Number,
    #[regex(r#"([rRfFuU]|[rR][fF]|[fF][rR])?["']"#, string)]
    String,
    #[regex(r"\*\*|//|<<|>>|<=|>=|==|!=|[-+*/%&|^~<>()\[\],.:=]")]
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

pub fn is_name(text: &str) -> bool {
    const KEYWORDS: [&str; 11] = [
        "False", "None", "True", "and", "else", "if", "in", "is", "lambda", "not", "or",
    ];
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(continues_name)
        && !KEYWORDS.contains(&text)
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn name(lexer: &mut Lexer<Kind>) -> bool {
    let rest = lexer.remainder();
    let starts_well = lexer.slice().chars().all(continues_name);
    lexer.bump(rest.find(|c| !continues_name(c)).unwrap_or(rest.len()));
    starts_well
}

/// Takes in whatever may belong to the number; the parser judges it.
fn number(lexer: &mut Lexer<Kind>) {
    loop {
        let is_hex = matches!(lexer.slice().as_bytes(), [b'0', b'x' | b'X', ..]);
        match lexer.remainder().as_bytes() {
            // Python reads `1if a else 2` too.
            [b'i', b'f' | b'n', ..] | [b'e', b'l', ..] | [b'o', b'r', ..] | [b'a', b'n', ..] => {
                break;
            }
            [b'e' | b'E', b'+' | b'-', ..] if !is_hex => lexer.bump(2),
            [byte, ..] if byte.is_ascii_alphanumeric() || b"._".contains(byte) => lexer.bump(1),
            _ => break,
        }
    }
}

fn string(lexer: &mut Lexer<Kind>) -> bool {
    let from_quote = &lexer.source()[lexer.span().end - 1..];
    quoted(from_quote)
        .map(|(_, length)| lexer.bump(length - 1))
        .is_some()
}

/// The tokens at `span`, followed by one of kind `End`.
pub(super) fn tokens(source: &str, span: Span) -> Parsed<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    for (kind, range) in Kind::lexer(&source[span.start..span.end]).spanned() {
        let start = span.start + range.start;
        let Ok(kind) = kind else {
            let c = source[start..].chars().next().unwrap_or_default();
            return error(
                start..start + c.len_utf8(),
                format!("unexpected `{c}` in an expression"),
            );
        };
        let end = span.start + range.end;
        tokens.push(Token {
            kind,
            text: &source[start..end],
            span: (start..end).into(),
        });
    }
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        span: (span.end..span.end).into(),
    });
    Ok(tokens)
}
