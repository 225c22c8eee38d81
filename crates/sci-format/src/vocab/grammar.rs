//! vocab.900: the grammar of sentences, as rules of 20 bytes.
//!
//! A rule is the symbol that it defines and up to four (role, value) pairs, padded with zeros.
//! The first rule only names the start symbol, and a rule for symbol 0 ends the list.

use super::WordClass;
use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

const RULE_SIZE: usize = 20;

/// Nine words follow a rule's symbol.
pub const MAX_PARTS: usize = 4;

/// What a phrase is to the one that contains it. Word-strings are matched by these roles.
pub mod role {
    /// The verb, or the main word of a phrase.
    pub const HEAD: u16 = 0x141;
    /// What follows the first `/` of a word-string.
    pub const DIRECT_OBJECT: u16 = 0x142;
    /// What follows the second `/`.
    pub const INDIRECT_OBJECT: u16 = 0x143;
    /// What follows `<`.
    pub const MODIFIER: u16 = 0x144;
    /// Parsed, but never matched: an article, say.
    pub const IGNORED: u16 = 0x145;
}

const CLASS_MARK: u16 = 0x146;
const GROUP_MARK: u16 = 0x14d;
const IMPLIED_MARK: u16 = 0x154;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    /// Whatever a rule for `symbol` accepts, in one of the [`role`]s.
    Phrase { role: u16, symbol: u16 },
    /// One typed word that has any of these classes.
    Class(WordClass),
    /// One typed word of this group.
    Group(u16),
    /// A word of this group that was not typed, but is put into the parsed sentence.
    Implied(u16),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub symbol: u16,
    pub parts: Vec<Part>,
}

pub fn read(data: &[u8]) -> Result<Vec<Rule>> {
    let mut reader = Reader::new(data);
    let mut rules = Vec::new();
    while reader.remaining() >= RULE_SIZE {
        let words = reader.words(RULE_SIZE / 2)?;
        if words[0] == 0 {
            break;
        }
        let pairs = words[1..].chunks_exact(2).take_while(|pair| pair[0] != 0);
        let parts = pairs.map(|pair| match (pair[0], pair[1]) {
            (CLASS_MARK, class) => Part::Class(WordClass(class)),
            (GROUP_MARK, group) => Part::Group(group),
            (IMPLIED_MARK, group) => Part::Implied(group),
            (role, symbol) => Part::Phrase { role, symbol },
        });
        rules.push(Rule {
            symbol: words[0],
            parts: parts.collect(),
        });
    }
    Ok(rules)
}

pub fn write(rules: &[Rule]) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    for rule in rules {
        let start = data.len();
        if rule.symbol == 0 || rule.parts.len() > MAX_PARTS {
            let cause = format!("a rule needs a symbol other than 0 and at most {MAX_PARTS} parts");
            return Err(FormatError::new(start, cause));
        }
        data.push_u16(rule.symbol);
        for part in &rule.parts {
            let (mark, value) = match *part {
                Part::Phrase { role, symbol } => (role, symbol),
                Part::Class(class) => (CLASS_MARK, class.0),
                Part::Group(group) => (GROUP_MARK, group),
                Part::Implied(group) => (IMPLIED_MARK, group),
            };
            data.push_u16(mark);
            data.push_u16(value);
        }
        data.resize(start + RULE_SIZE, 0);
    }
    data.extend([0; RULE_SIZE]);
    Ok(data)
}
