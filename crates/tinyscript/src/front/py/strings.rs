//! Python's string literals: quotes, escapes and the fields of f-strings.

use super::parser::{self, Expression, Kind};
use crate::Span;
use crate::front::{Parsed, deeper, error};
use crate::library::{format, text};
use crate::runtime::Text;
use crate::runtime::program::Function;
use std::ops::Range;

/// For text that starts with a quote: the length of that quote (1 or 3) and of the whole literal.
pub fn quoted(text: &str) -> Option<(usize, usize)> {
    let bytes = text.as_bytes();
    let mark = &bytes[..if bytes.starts_with(&[bytes[0]; 3]) {
        3
    } else {
        1
    }];
    let mut at = mark.len();
    while !bytes.get(at..)?.starts_with(mark) {
        at += if *bytes.get(at)? == b'\\' { 2 } else { 1 };
    }
    Some((mark.len(), at + mark.len()))
}

/// Adds the constant and computed pieces of the literal at `span` to `pieces`.
pub(super) fn literal(
    source: &str,
    span: Span,
    depth: usize,
    pieces: &mut Vec<Expression>,
) -> Parsed<()> {
    let text = &source[span.start..span.end];
    let prefix = &text[..text.find(['"', '\'']).expect("a literal has quotes")];
    let (mark, _) = quoted(&text[prefix.len()..]).expect("the lexer found its end");
    let mut reader = Reader {
        source: &source[..span.end - mark],
        at: span.start + prefix.len() + mark,
        raw: prefix.contains(['r', 'R']),
        formatted: prefix.contains(['f', 'F']),
        depth,
    };
    reader.pieces(false, pieces)
}

struct Reader<'a> {
    /// The program up to the closing quote.
    source: &'a str,
    at: usize,
    raw: bool,
    formatted: bool,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest()
            .chars()
            .next()
            .inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn constant(&self, text: String) -> Expression {
        Expression {
            kind: Kind::Constant(Text::literal(text)),
            span: (self.at..self.at).into(),
        }
    }

    /// Reads to the end of the literal or, `in_spec`, of a field's format spec.
    fn pieces(&mut self, in_spec: bool, pieces: &mut Vec<Expression>) -> Parsed<()> {
        let mut text = String::new();
        while !(in_spec && self.rest().starts_with('}'))
            && let Some(c) = self.next()
        {
            match c {
                '\\' if !self.raw => text.push(self.escape()?),
                '{' if self.formatted && (in_spec || !self.eat("{")) => {
                    pieces.push(self.constant(std::mem::take(&mut text)));
                    self.field(pieces)?;
                }
                '}' if self.formatted && !self.eat("}") => {
                    return error(
                        self.at - 1..self.at,
                        "a lone `}` in an f-string; write `}}`",
                    );
                }
                _ => text.push(c),
            }
        }
        pieces.push(self.constant(text));
        Ok(())
    }

    /// What follows a backslash. Where that is no escape, the backslash stands for itself.
    fn escape(&mut self) -> Parsed<char> {
        let start = self.at;
        Ok(match self.next() {
            Some(same @ ('\\' | '\'' | '"')) => same,
            Some('a') => '\x07',
            Some('b') => '\x08',
            Some('f') => '\x0c',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('v') => '\x0b',
            Some('x') => self.code(start + 1, 16, 2..3)?,
            Some('u') => self.code(start + 1, 16, 4..5)?,
            Some('U') => self.code(start + 1, 16, 8..9)?,
            Some('0'..='7') => self.code(start, 8, 1..4)?,
            Some('N') => {
                return error(start - 1..self.at, "characters have no names here; use \\u");
            }
            _ => {
                self.at = start;
                '\\'
            }
        })
    }

    fn code(&mut self, start: usize, radix: u32, lengths: Range<usize>) -> Parsed<char> {
        let digits = self.source[start..].chars().take(lengths.end - 1);
        self.at = start + digits.take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&self.source[start..self.at], radix).ok();
        match code.and_then(char::from_u32) {
            Some(character) if lengths.contains(&(self.at - start)) => Ok(character),
            _ => error(
                start - 2..self.at,
                "this escape is not the code of a character",
            ),
        }
    }

    /// `expression [=] [!conversion] [:spec] }`
    fn field(&mut self, pieces: &mut Vec<Expression>) -> Parsed<()> {
        let start = self.at;
        let brace = Span::from(start - 1..start);
        self.depth = deeper(self.depth, brace)?;
        self.skip_expression(brace)?;
        let mut value = parser::parse_at(self.source, (start..self.at).into(), self.depth)?;
        let labelled = self.eat("=");
        if labelled {
            while self.eat(" ") {}
            pieces.push(self.constant(self.source[start..self.at].to_owned()));
        }
        let conversion: Option<Function> = match () {
            _ if self.eat("!s") => Some(text::join),
            _ if self.eat("!a") => Some(text::ascii),
            _ if self.eat("!r") || labelled && self.rest().starts_with('}') => Some(text::repr),
            _ => None,
        };
        if let Some(conversion) = conversion {
            value = Expression::call(conversion, vec![value], (start..self.at).into());
        }
        if self.eat(":") {
            let mut spec = Vec::new();
            self.pieces(true, &mut spec)?;
            let span = (start..self.at).into();
            value = Expression::call(
                format::format,
                vec![value, Expression::joined(spec, span)],
                span,
            );
        }
        if !self.eat("}") {
            return error(
                brace,
                "expected `}` after this field's expression, `!r`, `!s` or `!a`, and spec",
            );
        }
        self.depth -= 1;
        pieces.push(value);
        Ok(())
    }

    fn skip_expression(&mut self, brace: Span) -> Parsed<()> {
        let mut brackets = 0usize;
        loop {
            let length = match self.rest().as_bytes() {
                [b'=' | b'!' | b'<' | b'>', b'=', ..] => Some(2),
                [b'=' | b'!' | b':' | b'}', ..] if brackets == 0 => return Ok(()),
                [b'"' | b'\'', ..] => quoted(self.rest()).map(|(_, length)| length),
                _ => self.rest().chars().next().map(char::len_utf8),
            };
            match self.rest().bytes().next() {
                Some(b'(' | b'[') => brackets += 1,
                Some(b')' | b']') => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            let Some(length) = length else {
                return error(
                    brace,
                    "this field is not closed; inside it, use the other kind of quote",
                );
            };
            self.at += length;
        }
    }
}
