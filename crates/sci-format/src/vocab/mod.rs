//! The vocab resources: the parser's words, grammar and suffixes, and the tables of names and classes.

pub mod class_table;
pub mod grammar;
pub mod names;
pub mod said;
pub mod suffixes;
pub mod words;

use crate::resource::{Kind, ResourceId, Resources};

pub use words::{Word, WordClass, Words};

pub const WORDS: ResourceId = ResourceId::new(Kind::Vocab, 0);
pub const GRAMMAR: ResourceId = ResourceId::new(Kind::Vocab, 900);
pub const SUFFIXES: ResourceId = ResourceId::new(Kind::Vocab, 901);
/// Our own: in a packed game, the part of `classdef` that describes the bundled library's scripts.
pub const LIBRARY: ResourceId = ResourceId::new(Kind::Vocab, 980);
/// Our own: the game's [code page](crate::code_page).
pub const CODE_PAGE: ResourceId = crate::code_page::CODE_PAGE;
/// Our own: the [target](crate::profile::record) that a game was built for, unless that is late SCI0.
pub const TARGET: ResourceId = ResourceId::new(Kind::Vocab, 982);
pub const CLASS_TABLE: ResourceId = ResourceId::new(Kind::Vocab, 996);
pub const SELECTOR_NAMES: ResourceId = ResourceId::new(Kind::Vocab, 997);
pub const KERNEL_NAMES: ResourceId = ResourceId::new(Kind::Vocab, 999);

/// Where a game keeps the parser's tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParserTables {
    pub words: ResourceId,
    pub grammar: ResourceId,
    pub suffixes: ResourceId,
}

impl ParserTables {
    pub const SCI0: Self = Self {
        words: WORDS,
        grammar: GRAMMAR,
        suffixes: SUFFIXES,
    };
    /// From SCI01 on. Its words are always [wide](Words::write_wide).
    pub const LATER: Self = Self {
        words: ResourceId::new(Kind::Vocab, 900),
        grammar: ResourceId::new(Kind::Vocab, 901),
        suffixes: ResourceId::new(Kind::Vocab, 902),
    };

    pub fn of(game: &Resources) -> Self {
        let are_later_words = |data: Vec<u8>| words::is_wide(&data);
        let has_moved = !game.has(WORDS)
            && (game.has(Self::LATER.suffixes)
                || game.load(Self::LATER.words).is_ok_and(are_later_words));
        if has_moved { Self::LATER } else { Self::SCI0 }
    }
}
