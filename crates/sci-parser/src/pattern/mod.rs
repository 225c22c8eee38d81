//! Word-strings, and how they match a sentence.
//!
//! Each piece of a word-string finds its part of the sentence to agree, to differ, or to be absent.
//! Brackets forgive absence but not difference, and whatever the word-string does not mention is
//! not looked at.

mod syntax;

use sci_format::vocab::grammar::role;
use sci_format::vocab::said::Token;
use sci_format::vocab::words::{ANY_GROUP, NOTHING_GROUP};

use crate::sentence::{Content, Sentence};

pub use syntax::PatternError;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern {
    test: Test,
    claims: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Test {
    /// The main word is of this group.
    Word(u16),
    /// Some phrase in this role passes the test.
    Role(u16, Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
    Optional(Box<Test>),
}

/// From worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Absent,
    Differs,
    Agrees,
}

impl Pattern {
    /// In a game, a word-string that is refused here never matches.
    pub fn new(tokens: &[Token]) -> Result<Self, PatternError> {
        syntax::parse(tokens)
    }

    /// Whether a match uses the sentence up: true unless the word-string ends in `>`.
    pub fn claims(&self) -> bool {
        self.claims
    }

    pub fn matches(&self, sentence: &Sentence) -> bool {
        self.test.apply(role::HEAD, &sentence.content) == Finding::Agrees
    }
}

impl Test {
    /// Examines a phrase, given as its role and its content.
    fn apply(&self, role: u16, content: &Content) -> Finding {
        match self {
            Test::All(tests) => {
                let mut findings = tests.iter().map(|test| test.apply(role, content));
                let failure = findings.find(|&finding| finding != Finding::Agrees);
                failure.unwrap_or(Finding::Agrees)
            }
            Test::Any(tests) => tests.iter().fold(Finding::Absent, |so_far, test| {
                // Where no alternative agrees, the last one speaks for all.
                match so_far {
                    Finding::Agrees => so_far,
                    _ => test.apply(role, content),
                }
            }),
            Test::Optional(test) => match test.apply(role, content) {
                Finding::Absent => Finding::Agrees,
                finding => finding,
            },
            Test::Word(wanted) => match *content {
                Content::Word(typed) => compare(*wanted, typed),
                Content::Phrases(_) => self.search(content),
            },
            Test::Role(wanted, test) => match content {
                Content::Phrases(_) => self.search(content),
                Content::Word(_) if role == *wanted => test.apply(role, content),
                Content::Word(_) if role == role::HEAD => Finding::Absent,
                Content::Word(_) => Finding::Differs,
            },
        }
    }

    /// The best finding among the phrases of `content`, looking into heads but no other role.
    fn search(&self, content: &Content) -> Finding {
        let findings = content.phrases().iter().map(|phrase| match self {
            Test::Role(role, test) if *role == phrase.role => test.apply(*role, &phrase.content),
            _ if phrase.role == role::HEAD => self.apply(role::HEAD, &phrase.content),
            _ => Finding::Absent,
        });
        findings.max().unwrap_or(Finding::Absent)
    }
}

fn compare(wanted: u16, typed: u16) -> Finding {
    let agrees = wanted == typed || wanted == ANY_GROUP || typed == ANY_GROUP;
    if agrees && wanted != NOTHING_GROUP {
        Finding::Agrees
    } else {
        Finding::Differs
    }
}
