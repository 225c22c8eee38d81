//! `vocab.txt`: a game's words, grammar and suffix rules as text, to resources and back.
//!
//! The bundled English words, grammar and suffixes are written in the same format.

mod groups;
mod line;
mod numbering;
mod print;
mod rules;
mod source;

use std::fmt;
use std::path::Path;

use sci_format::FormatError;
use sci_format::resource::{ResourceError, ResourceId, Resources};
use sci_format::vocab::grammar::{self, Rule};
use sci_format::vocab::suffixes::{self, Suffix};
use sci_format::vocab::{self, Words};

use source::Source;

pub const FILE_NAME: &str = "vocab.txt";

/// The version of the text format that is written, and the highest that is read.
const VERSION: u16 = 1;

const ENGLISH: &str = include_str!("bundled/english.txt");
const GRAMMAR: &str = include_str!("bundled/grammar.txt");
const SUFFIXES: &str = include_str!("bundled/suffixes.txt");

/// A mistake in the text. Lines and columns count from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl Problem {
    /// `path:line:column: error: message`
    pub fn located<'a>(&'a self, path: &'a Path) -> impl fmt::Display + 'a {
        let Self {
            line,
            column,
            message,
        } = self;
        format!("{}:{line}:{column}: error: {message}", path.display())
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vocabulary {
    pub words: Words,
    /// None where the bundled grammar serves.
    pub grammar: Option<Vec<Rule>>,
    /// None where the bundled suffixes serve.
    pub suffixes: Option<Vec<Suffix>>,
}

impl Vocabulary {
    /// Compiles a `vocab.txt`, or gives all its mistakes. Groups keep the numbers that they have in
    /// `previous`, the vocab.000 of the last build.
    pub fn from_text(text: &str, previous: Option<&Words>) -> Result<Self, Vec<Problem>> {
        let mut problems = Vec::new();
        let source = Source::read(text, &mut problems);
        let base = source.includes_english.then(|| bundled(ENGLISH).groups);
        let groups = groups::merge(base.unwrap_or_default(), source.groups, &mut problems);
        let words = numbering::number(&groups, previous, &mut problems);
        let grammar = (!source.rules.is_empty()).then(|| rules::link(&source.rules, &mut problems));
        let suffixes = (!source.suffixes.is_empty()).then_some(source.suffixes);
        problems.sort_by_key(|problem| (problem.line, problem.column));
        if !problems.is_empty() {
            return Err(problems);
        }
        Ok(Self {
            words,
            grammar,
            suffixes,
        })
    }

    /// Reads a built game, which must have a vocab.000.
    pub fn from_game(game: &Resources) -> Result<Self, ResourceError> {
        let grammar = game.decode_optional(vocab::GRAMMAR, grammar::read)?;
        let suffixes = game.decode_optional(vocab::SUFFIXES, suffixes::read)?;
        Ok(Self {
            words: game.decode(vocab::WORDS, Words::read)?,
            grammar: grammar.filter(|rules| *rules != bundled_grammar()),
            suffixes: suffixes.filter(|suffixes| *suffixes != bundled_suffixes()),
        })
    }

    /// The text that compiles to this vocabulary, with every group's number spelled out.
    pub fn to_text(&self) -> String {
        print::vocabulary(self)
    }

    /// The data of vocab.000, vocab.900 and vocab.901, without loose-file headers.
    pub fn resources(&self) -> Result<Vec<(ResourceId, Vec<u8>)>, FormatError> {
        let grammar = self.grammar.clone().unwrap_or_else(bundled_grammar);
        let suffixes = self.suffixes.clone().unwrap_or_else(bundled_suffixes);
        Ok(vec![
            (vocab::WORDS, self.words.write()?),
            (vocab::GRAMMAR, grammar::write(&grammar)?),
            (vocab::SUFFIXES, suffixes::write(&suffixes)?),
        ])
    }
}

/// The bundled words, grammar and suffixes as they are written, to be read or copied and changed.
pub fn bundled_text() -> String {
    [ENGLISH, GRAMMAR, SUFFIXES].join("\n")
}

fn bundled(text: &str) -> Source {
    let mut problems = Vec::new();
    let source = Source::read(text, &mut problems);
    assert_eq!(problems, [], "the bundled vocabulary has mistakes");
    source
}

fn bundled_grammar() -> Vec<Rule> {
    let mut problems = Vec::new();
    let grammar = rules::link(&bundled(GRAMMAR).rules, &mut problems);
    assert_eq!(problems, [], "the bundled grammar has mistakes");
    grammar
}

fn bundled_suffixes() -> Vec<Suffix> {
    bundled(SUFFIXES).suffixes
}
