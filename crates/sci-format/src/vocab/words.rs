//! vocab.000: the words that the parser knows, each with its classes and its group of synonyms.
//!
//! After an offset for each letter come the words in order: how many letters a word shares with the
//! one before, its other letters (the last with bit 7 set), and 12 bits each of class and group.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::BitOr;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// `*` in a word-string: any word.
pub const ANY_GROUP: u16 = 0xfff;
/// `!*` in a word-string: no word.
pub const NOTHING_GROUP: u16 = 0xffe;
/// The group of a typed number that is not in the vocabulary.
pub const NUMBER_GROUP: u16 = 0xffd;
/// Groups have 12 bits.
pub const MAX_GROUP: u16 = 0xfff;
/// The count of shared letters is one byte.
pub const MAX_WORD_LENGTH: usize = 255;

/// What authors mostly call the groups that these words are in; earlier ones first.
const USUAL_NAMES: &str = "look get put give open close use talk ask go move push pull drop throw \
    read eat drink climb enter leave break kill hit listen smell touch search stand sit wear save \
    restore inventory at to in on up down under over near around with out me man woman door room \
    floor rock coin lamp box north south east west yes no hello small quick";

const LETTER_INDEX_SIZE: usize = 2 * 26;

/// A set of parts of speech. Displays as their names, with spaces between.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordClass(pub u16);

impl WordClass {
    pub const NUMBER: Self = Self(0x001);
    pub const PUNCTUATION: Self = Self(0x002);
    pub const CONJUNCTION: Self = Self(0x004);
    pub const ASSOCIATION: Self = Self(0x008);
    pub const PREPOSITION: Self = Self(0x010);
    pub const ARTICLE: Self = Self(0x020);
    pub const ADJECTIVE: Self = Self(0x040);
    pub const PRONOUN: Self = Self(0x080);
    pub const NOUN: Self = Self(0x100);
    pub const INDICATIVE_VERB: Self = Self(0x200);
    pub const ADVERB: Self = Self(0x400);
    pub const IMPERATIVE_VERB: Self = Self(0x800);

    /// Each class with the name that text files give it.
    pub const NAMED: [(&'static str, Self); 12] = [
        ("verb", Self::IMPERATIVE_VERB),
        ("indicative", Self::INDICATIVE_VERB),
        ("noun", Self::NOUN),
        ("pronoun", Self::PRONOUN),
        ("adjective", Self::ADJECTIVE),
        ("adverb", Self::ADVERB),
        ("preposition", Self::PREPOSITION),
        ("article", Self::ARTICLE),
        ("association", Self::ASSOCIATION),
        ("conjunction", Self::CONJUNCTION),
        ("number", Self::NUMBER),
        ("punctuation", Self::PUNCTUATION),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        let mut named = Self::NAMED.into_iter();
        named.find_map(|(known, class)| known.eq_ignore_ascii_case(name).then_some(class))
    }

    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let named = Self::NAMED.into_iter();
        named.filter_map(move |(name, class)| self.intersects(class).then_some(name))
    }
}

impl BitOr for WordClass {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for WordClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names().collect::<Vec<_>>().join(" "))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Word {
    pub class: WordClass,
    pub group: u16,
}

/// A vocabulary, in alphabetical order. Spellings are ASCII, and as a rule lower case.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Words {
    words: BTreeMap<String, Word>,
}

impl Words {
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns what the spelling meant before.
    pub fn insert(&mut self, spelling: impl Into<String>, word: Word) -> Option<Word> {
        self.words.insert(spelling.into(), word)
    }

    /// The spelling must match exactly: lower its case first.
    pub fn get(&self, spelling: &str) -> Option<Word> {
        self.words.get(spelling).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Word)> {
        self.words.iter().map(|(text, word)| (text.as_str(), *word))
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// A word to show for a group: a usual one, else the shortest, but no abbreviation of one or
    /// two letters where there is a choice.
    pub fn name_of_group(&self, group: u16) -> Option<&str> {
        let belongs = |name: &&str| self.get(name).is_some_and(|word| word.group == group);
        if let Some(usual) = USUAL_NAMES.split(' ').find(belongs) {
            return Some(usual);
        }
        let members = self.iter().filter(|(_, word)| word.group == group);
        let spellings = members.map(|(spelling, _)| spelling);
        spellings.min_by_key(|spelling| (spelling.len() < 3, spelling.len()))
    }

    /// Of two entries with one spelling, the later counts.
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        reader.bytes(LETTER_INDEX_SIZE)?;
        let mut words = Self::new();
        let mut spelling = String::new();
        while reader.remaining() > 0 {
            read_spelling(&mut reader, &mut spelling)?;
            let packed = u32::from_be_bytes([0, reader.u8()?, reader.u8()?, reader.u8()?]);
            let class = WordClass((packed >> 12) as u16);
            let group = packed as u16 & MAX_GROUP;
            words.insert(spelling.as_str(), Word { class, group });
        }
        Ok(words)
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let mut data = vec![0; LETTER_INDEX_SIZE];
        let mut previous: &[u8] = b"";
        for (spelling, word) in self.iter() {
            let start = data.len();
            check_storable(spelling, word).map_err(|cause| FormatError::new(start, cause))?;
            let letters = spelling.as_bytes();
            let shared = letters.iter().zip(previous).take_while(|(a, b)| a == b);
            let shared = shared.count();
            if shared == 0 && letters[0].is_ascii_lowercase() {
                data.set_u16(2 * usize::from(letters[0] - b'a'), start as u16);
            }
            data.push(shared as u8);
            data.extend_from_slice(&letters[shared..]);
            data[start + letters.len() - shared] |= 0x80;
            let packed = u32::from(word.class.0) << 12 | u32::from(word.group);
            data.extend_from_slice(&packed.to_be_bytes()[1..]);
            if data.len() > usize::from(u16::MAX) {
                return Err(FormatError::new(start, "the vocabulary is past 64 KB"));
            }
            previous = letters;
        }
        Ok(data)
    }
}

/// Turns the previous word's spelling into the next one's.
fn read_spelling(reader: &mut Reader, spelling: &mut String) -> Result<()> {
    let shared = usize::from(reader.u8()?);
    // Editors have garbled entries in released games, so only the first is held to this.
    if shared > 0 && spelling.is_empty() {
        return Err(reader.error("the first word shares letters with one before it"));
    }
    spelling.truncate(shared);
    while spelling.len() < MAX_WORD_LENGTH {
        let letter = reader.u8()?;
        spelling.push(char::from(letter & 0x7f));
        if letter & 0x80 != 0 {
            return Ok(());
        }
    }
    Err(reader.error("a word has no end"))
}

fn check_storable(spelling: &str, word: Word) -> std::result::Result<(), String> {
    if !spelling.is_ascii() || !(1..=MAX_WORD_LENGTH).contains(&spelling.len()) {
        return Err(format!(
            "the word \"{spelling}\" is not 1 to {MAX_WORD_LENGTH} ASCII characters"
        ));
    }
    if word.group > MAX_GROUP || word.class.0 >> 12 != 0 {
        return Err(format!(
            "the class or group of \"{spelling}\" does not fit in 12 bits"
        ));
    }
    Ok(())
}
