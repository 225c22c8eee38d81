//! Walks the tokens of one group.

use super::form::Form;
use super::lex::{Kind, Token};
use super::{Parsed, Span, fault, literal};

pub const GROUP: Kind = Kind::Open('(');
pub const INDEX: Kind = Kind::Open('[');

#[derive(Clone)]
pub struct Cursor<'a> {
    rest: &'a [Token<'a>],
    /// Where the last token that was taken ends.
    pub end: usize,
    closer: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(rest: &'a [Token<'a>], closer: Span) -> Self {
        Self {
            rest,
            end: 0,
            closer,
        }
    }

    pub fn inside(group: &'a Token<'a>) -> Self {
        Self::new(&group.inside, group.span.end - 1..group.span.end)
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> Option<&'a Token<'a>> {
        self.rest.get(ahead)
    }

    pub fn has(&self, ahead: usize, text: &str) -> bool {
        self.peek(ahead).is_some_and(|it| it.text == text)
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'a Token<'a>> {
        let token = self.peek(0).filter(|it| wanted(it))?;
        (self.rest, self.end) = (&self.rest[1..], token.span.end);
        Some(token)
    }

    pub fn take(&mut self) -> Option<&'a Token<'a>> {
        self.take_if(|_| true)
    }

    pub fn take_all(&mut self) -> Self {
        let all = self.clone();
        self.rest = &[];
        all
    }

    pub fn take_text(&mut self, text: &str) -> Option<&'a Token<'a>> {
        self.take_if(|it| it.text == text)
    }

    pub fn take_kind(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        self.take_if(|it| it.kind == kind)
    }

    /// The inside of the next group after its first word, if that is `head`.
    pub fn take_form(&mut self, head: &str) -> Option<(&'a Token<'a>, Self)> {
        let starts = |it: &Token| it.inside.first().is_some_and(|first| first.text == head);
        let group = self.take_if(|it| it.kind == GROUP && starts(it))?;
        let mut inside = Self::inside(group);
        inside.take();
        Some((group, inside))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.peek(0) {
            Some(token) => fault(&token.span, format!("expected {what} here")),
            None => fault(&self.closer, format!("expected {what} before this")),
        }
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Parsed<&'a Token<'a>> {
        self.take_kind(kind).map_or_else(|| self.expected(what), Ok)
    }

    pub fn expect_text(&mut self, text: &str) -> Parsed<&'a Token<'a>> {
        let found = self.take_text(text);
        found.map_or_else(|| self.expected(&format!("`{text}`")), Ok)
    }

    pub fn expect_end(&self) -> Parsed<()> {
        match self.is_empty() {
            true => Ok(()),
            false => self.expected("the closing bracket"),
        }
    }

    pub fn name_token(&mut self, what: &str) -> Parsed<&'a Token<'a>> {
        let found = self.take_if(|it| it.is_name());
        found.map_or_else(|| self.expected(what), Ok)
    }

    pub fn name(&mut self, what: &str) -> Parsed<Form> {
        self.name_token(what).map(literal::name)
    }

    /// A number, or the name of one.
    pub fn constant(&mut self) -> Parsed<Form> {
        match self.take_kind(Kind::Number) {
            Some(number) => Ok(Form::word(number.text, &number.span)),
            None => self.name("a number or a constant"),
        }
    }

    /// The characters of a text, and of those that `+` joins to it.
    pub fn take_string(&mut self) -> Option<(String, Span)> {
        let first = self.take_kind(Kind::Text)?;
        let mut text = literal::unescaped(first);
        while self.peek(0).is_some_and(|it| it.text == "+" && it.touches)
            && let Some(next) = self.peek(1).filter(|it| it.kind == Kind::Text)
        {
            text += &literal::unescaped(next);
            (self.rest, self.end) = (&self.rest[2..], next.span.end);
        }
        Some((text, first.span.start..self.end))
    }

    /// A text, a word-string or a constant.
    pub fn literal(&mut self) -> Parsed<Form> {
        if let Some((text, span)) = self.take_string() {
            return Ok(Form::word(literal::text(&text), &span));
        }
        match self.take_kind(Kind::Said) {
            Some(said) => Ok(Form::word(said.text, &said.span)),
            None => self.constant(),
        }
    }
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Braced)
    }
}
