//! vocab.000: the words that the parser knows, each with its classes and its group of synonyms.
//!
//! After an offset for each letter come the words in order: how many letters a word shares with the
//! one before, its other letters (the last with bit 7 set), and 12 bits each of class and group.
//!
//! Words outside ASCII need the wide layout: an offset for each of 255 first bytes, and a NUL after
//! each word's letters. The offsets of the control characters are zero, by which it is known.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::BitOr;

use crate::bytes::{Reader, WriteWords};
use crate::code_page::{self, CodePage};
use crate::resource::{ResourceError, Resources};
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

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Narrow,
    Wide,
}

impl Layout {
    fn of(data: &[u8]) -> Self {
        let controls = 2 * usize::from(b' ');
        let is_wide =
            data.len() >= Self::Wide.index_size() && data[..controls].iter().all(|&byte| byte == 0);
        if is_wide { Self::Wide } else { Self::Narrow }
    }

    fn index_size(self) -> usize {
        match self {
            Self::Narrow => 2 * 26,
            Self::Wide => 2 * 255,
        }
    }

    /// Where the index has the offset of the words that start with `letter`.
    fn index_entry(self, letter: u8) -> Option<usize> {
        match (self, letter) {
            (Self::Narrow, b'a'..=b'z') => Some(2 * usize::from(letter - b'a')),
            (Self::Wide, b' '..=0xfe) => Some(2 * usize::from(letter)),
            _ => None,
        }
    }
}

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

/// A vocabulary, in alphabetical order. Spellings are as a rule lower case.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Words {
    words: BTreeMap<String, Word>,
    code_page: CodePage,
}

impl Words {
    pub fn new() -> Self {
        Self::default()
    }

    /// A game's words, in the game's code page.
    pub fn of_game(game: &Resources) -> std::result::Result<Self, ResourceError> {
        let words = game.decode(super::ParserTables::of(game).words, Self::read)?;
        Ok(words.in_code_page(code_page::of_game(game)))
    }

    /// The character set in which the spellings are stored.
    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    /// The same stored bytes, read as another code page.
    pub fn in_code_page(self, code_page: CodePage) -> Self {
        if code_page == self.code_page {
            return self;
        }
        let reread = |(spelling, word): (String, Word)| match self.code_page.encode(&spelling) {
            Ok(bytes) => (code_page.decode(&bytes), word),
            Err(_) => (spelling, word),
        };
        let words = self.words.into_iter().map(reread).collect();
        Self { words, code_page }
    }

    /// Whether all words are ASCII, without which Sierra's SCI0 interpreter cannot read them.
    pub fn is_ascii(&self) -> bool {
        self.words.keys().all(|spelling| spelling.is_ascii())
    }

    /// A word in any letter case.
    pub fn find(&self, spelling: &str) -> Option<Word> {
        // A game that was given the wrong code page has words that seem to be in capitals.
        let lowered = || String::from_iter(spelling.chars().map(|it| self.code_page.lower(it)));
        self.get(&spelling.to_ascii_lowercase())
            .or_else(|| self.get(&lowered()))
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
        spellings.min_by_key(|spelling| {
            let length = spelling.chars().count();
            (length < 3, length)
        })
    }

    /// Reads either layout, as code page 437. Of two entries with one spelling, the later counts.
    pub fn read(data: &[u8]) -> Result<Self> {
        let layout = Layout::of(data);
        let mut reader = Reader::new(data);
        reader.bytes(layout.index_size())?;
        let mut words = Self::new();
        let mut spelling = Vec::new();
        while reader.remaining() > 0 {
            read_spelling(&mut reader, layout, &mut spelling)?;
            let packed = u32::from_be_bytes([0, reader.u8()?, reader.u8()?, reader.u8()?]);
            let class = WordClass((packed >> 12) as u16);
            let group = packed as u16 & MAX_GROUP;
            // Translators' tools leave entries with no letters, which nobody can type.
            if !spelling.is_empty() {
                words.insert(words.code_page.decode(&spelling), Word { class, group });
            }
        }
        Ok(words)
    }

    /// In the wide layout only if a word needs it.
    pub fn write(&self) -> Result<Vec<u8>> {
        let layout = if self.is_ascii() {
            Layout::Narrow
        } else {
            Layout::Wide
        };
        self.write_as(layout)
    }

    /// As vocab.900 of SCI01 and later has them.
    pub fn write_wide(&self) -> Result<Vec<u8>> {
        self.write_as(Layout::Wide)
    }

    fn write_as(&self, layout: Layout) -> Result<Vec<u8>> {
        let mut entries = BTreeMap::new();
        for (spelling, word) in self.iter() {
            let letters = self.storable(spelling, word, layout);
            entries.insert(letters.map_err(|cause| FormatError::new(0, cause))?, word);
        }
        let mut data = vec![0; layout.index_size()];
        let mut previous: &[u8] = b"";
        for (letters, word) in &entries {
            let start = data.len();
            let shared = letters.iter().zip(previous).take_while(|(a, b)| a == b);
            let shared = shared.count();
            if let (0, Some(entry)) = (shared, layout.index_entry(letters[0])) {
                data.set_u16(entry, start as u16);
            }
            data.push(shared as u8);
            data.extend_from_slice(&letters[shared..]);
            match layout {
                Layout::Narrow => data[start + letters.len() - shared] |= 0x80,
                Layout::Wide => data.push(0),
            }
            let packed = u32::from(word.class.0) << 12 | u32::from(word.group);
            data.extend_from_slice(&packed.to_be_bytes()[1..]);
            if data.len() > usize::from(u16::MAX) {
                return Err(FormatError::new(start, "the vocabulary is past 64 KB"));
            }
            previous = letters;
        }
        Ok(data)
    }

    /// The bytes of a spelling, if the entry can be stored.
    fn storable(
        &self,
        spelling: &str,
        word: Word,
        layout: Layout,
    ) -> std::result::Result<Vec<u8>, String> {
        let page = self.code_page;
        let letters = page.encode(spelling).map_err(|letter| {
            format!("the word \"{spelling}\" has `{letter}`, which is not in code page {page}")
        })?;
        if !(1..=MAX_WORD_LENGTH).contains(&letters.len()) {
            return Err(format!(
                "the word \"{spelling}\" is not 1 to {MAX_WORD_LENGTH} characters"
            ));
        }
        if layout == Layout::Wide && letters.contains(&0) {
            return Err(format!(
                "the word {spelling:?} has a NUL, which would end it"
            ));
        }
        if word.group > MAX_GROUP || word.class.0 >> 12 != 0 {
            return Err(format!(
                "the class or group of \"{spelling}\" does not fit in 12 bits"
            ));
        }
        Ok(letters)
    }
}

pub(super) fn is_wide(data: &[u8]) -> bool {
    Layout::of(data) == Layout::Wide
}

/// Turns the previous word's spelling into the next one's.
fn read_spelling(reader: &mut Reader, layout: Layout, spelling: &mut Vec<u8>) -> Result<()> {
    let shared = usize::from(reader.u8()?);
    // Editors have garbled entries in released games, so only the first is held to this.
    if shared > 0 && spelling.is_empty() {
        return Err(reader.error("the first word shares letters with one before it"));
    }
    spelling.truncate(shared);
    let mut has_ended = false;
    while !has_ended && spelling.len() <= MAX_WORD_LENGTH {
        let letter = reader.u8()?;
        match layout {
            Layout::Narrow => {
                spelling.push(letter & 0x7f);
                has_ended = letter & 0x80 != 0;
            }
            Layout::Wide if letter == 0 => has_ended = true,
            Layout::Wide => spelling.push(letter),
        }
    }
    match spelling.len() {
        ..=MAX_WORD_LENGTH => Ok(()),
        _ => Err(reader.error("a word has no end")),
    }
}
