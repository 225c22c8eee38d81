//! Defines, and the sets of them that scripts share.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Header;
use crate::memo::Memo;
use crate::names::Name;
use crate::read::{self, Kind, Token};
use crate::session::Session;
use crate::source::{FileId, Pos};

#[derive(Debug, Clone)]
pub enum Body {
    Number(u16),
    Tokens(Arc<[Token]>),
}

#[derive(Debug, Clone)]
pub struct Define {
    pub body: Body,
    pub pos: Pos,
    /// From the bundled library, so that it yields to a user's own meaning of the name.
    pub bundled: bool,
    pub from_enum: bool,
}

impl Body {
    pub fn new(tokens: &[Token]) -> Self {
        match tokens {
            [
                Token {
                    kind: Kind::Number(value),
                    ..
                },
            ] => Self::Number(*value),
            _ => Self::Tokens(tokens.into()),
        }
    }

    pub fn tokens(&self) -> &[Token] {
        match self {
            Self::Number(_) => &[],
            Self::Tokens(tokens) => tokens,
        }
    }

    pub fn same_as(&self, other: &Self, session: &Session) -> bool {
        let text = |token: &Token| read::literal::body(session.sources.text_from(token.pos));
        let same = |(a, b): (&Token, &Token)| match (a.kind, b.kind) {
            (Kind::Text(..), Kind::Text(..)) | (Kind::Said(..), Kind::Said(..)) => {
                text(a) == text(b)
            }
            (a, b) => a == b,
        };
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Tokens(a), Self::Tokens(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(same)
            }
            _ => false,
        }
    }
}

/// The defines and headers in force after some sequence of includes.
pub struct Environment {
    pub defines: FxHashMap<Name, Define>,
    pub included: FxHashSet<FileId>,
    /// The headers that have been expanded in it, by file and by whether a library script asks.
    pub(super) headers: Memo<(FileId, bool), Arc<Header>>,
}

impl Environment {
    pub fn empty() -> Arc<Self> {
        Self::new(FxHashMap::default(), FxHashSet::default())
    }

    pub fn new(defines: FxHashMap<Name, Define>, included: FxHashSet<FileId>) -> Arc<Self> {
        Arc::new(Self {
            defines,
            included,
            headers: Memo::default(),
        })
    }
}

/// Each header, and the place that first included it.
pub type Includes = IndexMap<FileId, Pos, FxBuildHasher>;

/// How a script's tokens came about.
pub struct Provenance {
    pub shared: Arc<Environment>,
    pub own: FxHashMap<Name, Define>,
    /// Defines whose scope has ended, in the order of the source.
    pub ended: FxHashMap<Name, Vec<Define>>,
    pub includes: Includes,
}

impl Provenance {
    pub fn new(shared: Arc<Environment>) -> Self {
        Self {
            shared,
            own: FxHashMap::default(),
            ended: FxHashMap::default(),
            includes: Includes::default(),
        }
    }

    #[inline(always)]
    pub fn get(&self, name: Name) -> Option<&Define> {
        self.own
            .get(&name)
            .or_else(|| self.shared.defines.get(&name))
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.own.keys().chain(self.shared.defines.keys()).copied()
    }

    /// The define that is used at `pos`, the first one that it uses in turn, and so on.
    pub fn defines_behind(&self, session: &Session, pos: Pos, most: usize) -> Vec<(Name, Pos)> {
        let find = |name: Name| {
            let ended = self.ended.get(&name).and_then(|all| {
                all[..all.partition_point(|define| define.pos.offset <= pos.offset)].last()
            });
            Some((name, self.get(name).or(ended)?))
        };
        let first = find(
            session
                .names
                .intern(read::raw_word(session.sources.text_from(pos))),
        );
        let chain = std::iter::successors(first, |(_, define)| {
            define
                .body
                .tokens()
                .iter()
                .find_map(|token| find(token.kind.name()?))
        });
        chain
            .take(most)
            .map(|(name, define)| (name, define.pos))
            .collect()
    }

    /// From the innermost outwards.
    pub fn includes_leading_to(&self, file: FileId) -> impl Iterator<Item = Pos> {
        let site = |file: FileId| self.includes.get(&file).copied();
        std::iter::successors(site(file), move |pos| site(pos.file))
    }
}
