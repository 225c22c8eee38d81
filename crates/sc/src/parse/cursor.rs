//! Walks expanded tokens a list at a time.

use std::ops::Range;

use crate::diagnostic::Problem;
use crate::names::{Keyword, Name};
use crate::read::{self, Kind, Token};
use crate::session::Session;
use crate::source::Pos;

/// The items of one list that have not been taken yet.
#[derive(Debug, Clone, Copy)]
pub struct Cursor<'t> {
    tokens: &'t [Token],
    at: usize,
    end: usize,
}

/// One token, or a whole list.
#[derive(Debug, Clone, Copy)]
pub struct Item<'t> {
    pub kind: Kind,
    pub pos: Pos,
    /// What a list holds; empty for anything else.
    pub inside: Cursor<'t>,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [Token]) -> Self {
        Self::over(tokens, 0..tokens.len())
    }

    pub fn over(tokens: &'t [Token], range: Range<usize>) -> Self {
        Self {
            tokens,
            at: range.start,
            end: range.end,
        }
    }

    pub fn range(&self) -> Range<usize> {
        self.at..self.end
    }

    pub fn is_empty(&self) -> bool {
        self.at == self.end
    }

    /// The bracket that closes this list. The top level has none, and must not ask.
    pub fn closer(&self) -> Pos {
        self.tokens[self.end].pos
    }

    #[inline]
    pub fn peek(&self) -> Option<Kind> {
        (self.at < self.end).then(|| self.tokens[self.at].kind)
    }

    #[inline]
    pub fn take(&mut self) -> Option<Item<'t>> {
        let Token { kind, pos } = *self.tokens[..self.end].get(self.at)?;
        let start = self.at + 1;
        let (end, next) = match kind {
            Kind::Open(distance) | Kind::OpenBracket(distance) => {
                (self.at + distance as usize, start + distance as usize)
            }
            _ => (self.at, start),
        };
        self.at = next;
        Some(Item {
            kind,
            pos,
            inside: Self {
                tokens: self.tokens,
                at: start.min(end),
                end,
            },
        })
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(Kind) -> bool) -> Option<Item<'t>> {
        self.peek().is_some_and(wanted).then(|| self.take())?
    }

    pub fn take_keyword(&mut self, keyword: Keyword) -> Option<Item<'t>> {
        self.take_if(|kind| kind.keyword() == Some(keyword))
    }

    /// The next item, which must be there; `what` names it for the error.
    #[inline]
    pub fn expect(&mut self, what: &str) -> Result<Item<'t>, Problem> {
        self.take()
            .ok_or_else(|| Problem::error(self.closer(), format!("{what} is missing here")))
    }

    pub fn expect_end(&mut self, what: &str) -> Result<(), Problem> {
        match self.take() {
            Some(extra) => Err(Problem::error(
                extra.pos,
                format!("nothing more may follow {what}"),
            )),
            None => Ok(()),
        }
    }

    pub fn items(mut self) -> impl Iterator<Item = Item<'t>> {
        std::iter::from_fn(move || self.take())
    }
}

impl<'t> Item<'t> {
    pub fn is_list(&self) -> bool {
        matches!(self.kind, Kind::Open(_))
    }

    /// All of the item's tokens.
    pub fn tokens(&self) -> &'t [Token] {
        let Cursor { tokens, at, end } = self.inside;
        &tokens[at - usize::from(self.kind.opens())..=end]
    }

    pub fn name(&self, session: &Session, what: &str) -> Result<Name, Problem> {
        self.kind
            .name()
            .ok_or_else(|| self.unexpected(session, what))
    }

    /// The name where one is declared. A define renames it only if it stands for a name.
    pub fn declared_name(&self, session: &Session, what: &str) -> Result<Name, Problem> {
        let name = self.kind.name();
        name.or_else(|| read::written_name(session, self.pos))
            .ok_or_else(|| self.unexpected(session, what))
    }

    /// The error for finding this where `wanted` should be.
    pub fn unexpected(&self, session: &Session, wanted: &str) -> Problem {
        unexpected(
            session,
            Token {
                kind: self.kind,
                pos: self.pos,
            },
            wanted,
        )
    }
}

pub fn unexpected(session: &Session, token: Token, wanted: &str) -> Problem {
    let found = match token.kind {
        Kind::Invalid(file, offset) => return read::complaint(session, Pos { file, offset }),
        Kind::Word(name) | Kind::Fallback(name, _) => format!("`{}`", session.text(name)),
        Kind::Selector(name) => format!("`{}:`", session.text(name)),
        Kind::SelectorValue(name) => format!("`#{}`", session.text(name)),
        Kind::Number(value) => format!("the number {}", value as i16),
        Kind::Open(_) => "a list".into(),
        Kind::OpenBracket(_) => "`[`".into(),
        Kind::Close | Kind::CloseBracket => "the end of the list".into(),
        Kind::Comma => "`,`".into(),
        Kind::At => "`@`".into(),
        Kind::Text(..) => "a string".into(),
        Kind::Said(..) => "a word-string".into(),
        Kind::Directive(_) => "a directive".into(),
    };
    Problem::error(token.pos, format!("expected {wanted}, found {found}"))
}
