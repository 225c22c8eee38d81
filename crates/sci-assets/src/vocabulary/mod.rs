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
use sci_format::code_page::CodePage;
use sci_format::resource::{ResourceError, ResourceId, Resources};
use sci_format::vocab::grammar::{self, Rule};
use sci_format::vocab::suffixes::{self, Suffix};
use sci_format::vocab::{ParserTables, Words};

use source::Source;

pub const FILE_NAME: &str = "vocab.txt";

/// The version of the text format that is written, and the highest that is read.
const VERSION: u16 = 1;

/// More mistakes than this mean that the file is no vocabulary, or has one mistake throughout.
const MOST_PROBLEMS: usize = 20;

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
    /// Compiles a `vocab.txt`, or gives its first mistakes. Groups keep the numbers that they have in
    /// `previous`, the vocab.000 of the last build.
    pub fn from_text(text: &str, previous: Option<&Words>) -> Result<Self, Vec<Problem>> {
        Self::from_text_in(text, previous, CodePage::default())
    }

    /// As [`from_text`](Self::from_text), for a game in `code_page`.
    pub fn from_text_in(
        text: &str,
        previous: Option<&Words>,
        code_page: CodePage,
    ) -> Result<Self, Vec<Problem>> {
        let mut problems = Vec::new();
        let previous = previous.map(|words| words.clone().in_code_page(code_page));
        let source = Source::read(text, code_page, &mut problems);
        let base = source.includes_english.then(|| bundled(ENGLISH).groups);
        let groups = groups::merge(base.unwrap_or_default(), source.groups, &mut problems);
        let mut words = Words::new().in_code_page(code_page);
        for (spelling, word) in numbering::number(&groups, previous.as_ref(), &mut problems).iter()
        {
            words.insert(spelling, word);
        }
        let grammar = (!source.rules.is_empty()).then(|| rules::link(&source.rules, &mut problems));
        let suffixes = (!source.suffixes.is_empty()).then_some(source.suffixes);
        problems.sort_by_key(|problem| (problem.line, problem.column));
        if let [next, rest @ ..] = &mut problems.split_off(problems.len().min(MOST_PROBLEMS))[..] {
            if !rest.is_empty() {
                next.message = format!(
                    "{} more mistakes, from here on, are not shown",
                    rest.len() + 1
                );
            }
            problems.push(next.clone());
        }
        if !problems.is_empty() {
            return Err(problems);
        }
        Ok(Self {
            words,
            grammar,
            suffixes,
        })
    }

    /// Reads a built game, which must have words.
    pub fn from_game(game: &Resources) -> Result<Self, ResourceError> {
        let tables = ParserTables::of(game);
        let grammar = game.decode_optional(tables.grammar, grammar::read)?;
        let suffixes = game.decode_optional(tables.suffixes, suffixes::read)?;
        Ok(Self {
            words: Words::of_game(game)?,
            grammar: grammar.filter(|rules| *rules != bundled_grammar()),
            suffixes: suffixes.filter(|suffixes| *suffixes != bundled_suffixes()),
        })
    }

    /// Why Sierra's interpreter could not use this vocabulary, if it could not.
    pub fn warning(&self) -> Option<String> {
        let (word, _) = self.words.iter().find(|word| !word.0.is_ascii())?;
        Some(format!(
            "words outside ASCII, such as `{word}`, need the 8-bit layout of vocab.000, \
             which sci and ScummVM read, and Sierra's SCI0 interpreter does not"
        ))
    }

    /// The text that compiles to this vocabulary, with every group's number spelled out.
    pub fn to_text(&self) -> String {
        print::vocabulary(self)
    }

    /// The data of vocab.000, vocab.900 and vocab.901, without loose-file headers.
    pub fn resources(&self) -> Result<Vec<(ResourceId, Vec<u8>)>, FormatError> {
        self.resources_in(ParserTables::SCI0)
    }

    /// As [`resources`](Self::resources), for a game that keeps them in `tables`.
    pub fn resources_in(
        &self,
        tables: ParserTables,
    ) -> Result<Vec<(ResourceId, Vec<u8>)>, FormatError> {
        let words = if tables == ParserTables::SCI0 {
            self.words.write()?
        } else {
            self.words.write_wide()?
        };
        let grammar = self.grammar.clone().unwrap_or_else(bundled_grammar);
        let suffixes = self.suffixes.clone().unwrap_or_else(bundled_suffixes);
        Ok(vec![
            (tables.words, words),
            (tables.grammar, grammar::write(&grammar)?),
            (tables.suffixes, suffixes::write(&suffixes)?),
        ])
    }
}

/// The bundled words, grammar and suffixes as they are written, to be read or copied and changed.
pub fn bundled_text() -> String {
    [ENGLISH, GRAMMAR, SUFFIXES].join("\n")
}

fn bundled(text: &str) -> Source {
    let mut problems = Vec::new();
    let source = Source::read(text, CodePage::default(), &mut problems);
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
