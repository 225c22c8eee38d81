//! The SCI0 sentence parser and word-string matcher. It knows nothing of the machine.
//!
//! A [`Parser`] turns a typed line into a [`Sentence`] with a game's own words, suffixes and
//! grammar. A [`Pattern`] is a word-string, ready to be matched against sentences.

#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::disallowed_macros
    )
)]

mod grammar;
mod lexicon;
mod parser;
mod pattern;
mod sentence;

pub use grammar::Grammar;
pub use lexicon::Lexicon;
pub use parser::{Context, ParseError, Parser, Synonym};
pub use pattern::{Pattern, PatternError};
pub use sentence::Sentence;
