//! SCHIZA's tokens and literals.

use crate::Span;
use crate::front::{Parsed, error, wrapped_literal};
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\n\x0b\x0c]+|#[^\n]*")]
pub enum Kind {
    #[regex(r"[a-zA-Z_$][a-zA-Z0-9_$]*")]
    Word,
    #[regex(r"[0-9][a-zA-Z0-9_$]*")]
    Number,
    #[token("\"", string)]
    String,
    #[regex(r"(<<|>>|[-+*/%&|^<>=!])=?|\+\+|--|&&|\|\||[~(){}\[\],;]")]
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

fn string(lexer: &mut Lexer<Kind>) -> bool {
    let mut rest = lexer.remainder().as_bytes();
    loop {
        rest = match rest {
            [] => return false,
            [b'"', after @ ..] => {
                lexer.bump(lexer.remainder().len() - after.len());
                return true;
            }
            [b'\\', b'c', _, after @ ..] | [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}

/// All the tokens, followed by one of kind `End`.
pub(super) fn tokens(source: &str) -> Parsed<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    for (kind, range) in Kind::lexer(source).spanned() {
        let Ok(kind) = kind else {
            let c = source[range.start..].chars().next().unwrap_or_default();
            let span = range.start..range.start + c.len_utf8();
            return match c {
                '"' => error(span, "this string is not closed"),
                _ => error(span, format!("unexpected character `{}`", c.escape_debug())),
            };
        };
        tokens.push(Token {
            kind,
            text: &source[range.clone()],
            span: range.into(),
        });
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        span: (end..end).into(),
    });
    Ok(tokens)
}

pub(super) fn number(token: Token) -> Parsed<i64> {
    match token.text.as_bytes() {
        [b'0', b'x' | b'X', ..] => wrapped_literal(&token.text[2..], 16, token.span),
        [b'0', ..] => wrapped_literal(token.text, 8, token.span),
        _ => wrapped_literal(token.text, 10, token.span),
    }
}

/// The bytes that the text between a string's quotes stands for.
pub fn unescape(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    loop {
        let byte;
        (byte, text) = match text {
            [] => return bytes,
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'e', rest @ ..] => (0x1b, rest),
            [b'\\', b'c', key, rest @ ..] => (key & 0x1f, rest),
            [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => code(&text[2..], 16, 2),
            [b'\\', b'0'..=b'7', ..] => code(&text[1..], 8, 3),
            [b'\\', same, rest @ ..] | [same, rest @ ..] => (*same, rest),
        };
        bytes.push(byte);
    }
}

/// The byte that up to `most` digits give, and the text after them.
fn code(text: &[u8], radix: u32, most: usize) -> (u8, &[u8]) {
    let digits = text
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(radix));
    let (count, code) = digits.fold((0, 0), |(count, code), digit| {
        (count + 1, code * radix + digit)
    });
    (code as u8, &text[count..])
}
