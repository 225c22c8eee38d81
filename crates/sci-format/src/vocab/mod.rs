//! The vocab resources: the parser's words, grammar and suffixes, and the tables of names and classes.

pub mod class_table;
pub mod grammar;
pub mod names;
pub mod said;
pub mod suffixes;
pub mod words;

use crate::resource::{Kind, ResourceId};

pub use words::{Word, WordClass, Words};

pub const WORDS: ResourceId = ResourceId::new(Kind::Vocab, 0);
pub const GRAMMAR: ResourceId = ResourceId::new(Kind::Vocab, 900);
pub const SUFFIXES: ResourceId = ResourceId::new(Kind::Vocab, 901);
/// Our own: in a packed game, the part of `classdef` that describes the bundled library's scripts.
pub const LIBRARY: ResourceId = ResourceId::new(Kind::Vocab, 980);
/// Our own: the game's [code page](crate::code_page).
pub const CODE_PAGE: ResourceId = crate::code_page::CODE_PAGE;
pub const CLASS_TABLE: ResourceId = ResourceId::new(Kind::Vocab, 996);
pub const SELECTOR_NAMES: ResourceId = ResourceId::new(Kind::Vocab, 997);
pub const KERNEL_NAMES: ResourceId = ResourceId::new(Kind::Vocab, 999);
