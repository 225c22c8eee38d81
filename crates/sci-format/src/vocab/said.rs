//! The byte code of word-strings: a byte for each operator, a big-endian group for each word, then `$ff`.

use std::fmt::Write;

use super::Words;
use super::words::{ANY_GROUP, NOTHING_GROUP};
use crate::Result;
use crate::bytes::Reader;

pub const END: u8 = 0xff;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Operator {
    Comma = 0xf0,
    Ampersand = 0xf1,
    Slash = 0xf2,
    OpenParen = 0xf3,
    CloseParen = 0xf4,
    OpenBracket = 0xf5,
    CloseBracket = 0xf6,
    Hash = 0xf7,
    Less = 0xf8,
    Greater = 0xf9,
}

impl Operator {
    const SPELLINGS: [(Operator, char); 10] = [
        (Operator::Comma, ','),
        (Operator::Ampersand, '&'),
        (Operator::Slash, '/'),
        (Operator::OpenParen, '('),
        (Operator::CloseParen, ')'),
        (Operator::OpenBracket, '['),
        (Operator::CloseBracket, ']'),
        (Operator::Hash, '#'),
        (Operator::Less, '<'),
        (Operator::Greater, '>'),
    ];

    pub fn from_byte(byte: u8) -> Option<Self> {
        let index = byte.checked_sub(Operator::Comma as u8)?;
        Some(Self::SPELLINGS.get(usize::from(index))?.0)
    }

    pub fn from_char(character: char) -> Option<Self> {
        let mut spellings = Self::SPELLINGS.into_iter();
        spellings.find_map(|(operator, known)| (known == character).then_some(operator))
    }

    pub fn to_char(self) -> char {
        Self::SPELLINGS[usize::from(self as u8 - Operator::Comma as u8)].1
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Token {
    /// A group of words; at most 12 bits.
    Word(u16),
    Operator(Operator),
}

/// Reads one word-string, with its end mark.
pub fn read(reader: &mut Reader) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    loop {
        tokens.push(match reader.u8()? {
            END => return Ok(tokens),
            high @ ..0xf0 => Token::Word(u16::from_be_bytes([high, reader.u8()?])),
            byte => Token::Operator(Operator::from_byte(byte).ok_or_else(|| {
                reader.error(format!("${byte:02x} is not a word-string operator"))
            })?),
        });
    }
}

/// The bytes of a word-string, with its end mark.
pub fn write(tokens: &[Token]) -> Vec<u8> {
    let mut data = Vec::with_capacity(2 * tokens.len() + 1);
    for token in tokens {
        match *token {
            Token::Word(group) => data.extend(group.to_be_bytes()),
            Token::Operator(operator) => data.push(operator as u8),
        }
    }
    data.push(END);
    data
}

/// A piece of a word-string as it is written in source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Piece<'a> {
    Word(&'a str),
    Operator(Operator),
}

/// Splits the text between a word-string's quotes, giving each piece's byte offset.
/// White space ends a word and is otherwise dropped.
pub fn split(text: &str) -> impl Iterator<Item = (usize, Piece<'_>)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let offset = text.len() - rest.len();
        if let Some(operator) = Operator::from_char(rest.chars().next()?) {
            rest = &rest[1..];
            return Some((offset, Piece::Operator(operator)));
        }
        let ends_word = |c: char| c.is_whitespace() || Operator::from_char(c).is_some();
        let word;
        (word, rest) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
        Some((offset, Piece::Word(word)))
    })
}

/// The group that a word stands for in a word-string. `*` and `!*` need not be in the vocabulary.
pub fn group_of(spelling: &str, words: &Words) -> Option<u16> {
    match words.find(spelling) {
        Some(word) => Some(word.group),
        None if spelling == "*" => Some(ANY_GROUP),
        None if spelling == "!*" => Some(NOTHING_GROUP),
        None => None,
    }
}

/// Compiles the text between a word-string's quotes. The error is the first unknown word.
pub fn from_text<'a>(text: &'a str, words: &Words) -> std::result::Result<Vec<Token>, &'a str> {
    let token = |(_, piece)| match piece {
        Piece::Operator(operator) => Ok(Token::Operator(operator)),
        Piece::Word(spelling) => group_of(spelling, words).map(Token::Word).ok_or(spelling),
    };
    split(text).map(token).collect()
}

/// A word-string as source, without the quotes. A group that has no word shows as `$123`.
pub fn to_text(tokens: &[Token], words: &Words) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens {
        if after_word && matches!(token, Token::Word(_)) {
            text.push(' ');
        }
        after_word = matches!(token, Token::Word(_));
        match *token {
            Token::Operator(operator) => text.push(operator.to_char()),
            Token::Word(ANY_GROUP) => text.push('*'),
            Token::Word(NOTHING_GROUP) => text.push_str("!*"),
            Token::Word(group) => match words.name_of_group(group) {
                Some(name) => text.push_str(name),
                None => _ = write!(text, "${group:03x}"),
            },
        }
    }
    text
}
