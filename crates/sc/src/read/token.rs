//! Tokens, as every stage up to the tree sees them.

use crate::names::{Keyword, Name};
use crate::source::{FileId, Pos};

/// Lists, defines and includes each nest this deep at most, which keeps the stages' recursion on the stack.
pub const MAX_NESTING: usize = 1000;

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    /// For a token that came out of a define, where the define was used.
    pub pos: Pos,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// After expansion, holds the distance to its `Close`.
    Open(u32),
    Close,
    OpenBracket(u32),
    CloseBracket,
    Comma,
    At,
    Word(Name),
    /// `name:` or `name?`
    Selector(Name),
    /// `#name`
    SelectorValue(Name),
    Number(u16),
    /// A define that yields to any other meaning of its name: a bundled one, or one further down.
    Fallback(Name, u16),
    /// The place of the literal, which is decoded when it is needed.
    Text(FileId, u32),
    Said(FileId, u32),
    Directive(Directive),
    /// Reported by whoever meets it, since in a path or a skipped `#if` it does no harm.
    Invalid(FileId, u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Directive {
    If(Condition),
    ElseIf(Condition),
    Else,
    EndIf,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    NonZero,
    Defined,
    Undefined,
}

impl Kind {
    pub fn keyword(self) -> Option<Keyword> {
        match self {
            Self::Word(name) => name.keyword(),
            _ => None,
        }
    }

    /// The name, wherever one is declared. A final `:` or `?` makes no difference there.
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Word(name) | Self::Selector(name) | Self::Fallback(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::Open(_) | Self::OpenBracket(_))
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::Close | Self::CloseBracket)
    }
}

/// How many tokens the first item has, counting all of a list.
pub fn item_length(tokens: &[Token]) -> usize {
    let mut depth = 0_isize;
    let last = tokens.iter().position(|token| {
        depth += isize::from(token.kind.opens()) - isize::from(token.kind.closes());
        depth <= 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}
