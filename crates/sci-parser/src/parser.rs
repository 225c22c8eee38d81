//! A game's parser: its words, suffixes and grammar, and what it remembers between sentences.

use sci_format::resource::{ResourceError, Resources};
use sci_format::vocab::{self, Word, WordClass, Words, suffixes};

use crate::lexicon::typed_words;
use crate::{Grammar, Lexicon, Sentence};

/// The most words that Sierra's interpreter makes a sentence of.
const SIERRAS_MAX_WORDS: usize = 9;

/// What a pronoun stands for until there has been a direct object.
const FIRST_ANTECEDENT: u16 = 0;

#[derive(Debug, Clone)]
pub struct Parser {
    pub lexicon: Lexicon,
    pub grammar: Grammar,
}

/// One group of words, read as another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Synonym {
    pub typed: u16,
    pub meant: u16,
}

/// What the meaning of a line depends on besides the game's vocabulary.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Context {
    /// The first that fits a word is applied, and no other.
    pub synonyms: Vec<Synonym>,
    /// The group that a pronoun stands for: the last direct object.
    pub antecedent: Option<u16>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ParseError {
    #[error("the line has no words")]
    Empty,
    /// The word as typed, without punctuation, in the game's code page.
    #[error("\"{}\" is not in the vocabulary", String::from_utf8_lossy(.0))]
    UnknownWord(Vec<u8>),
    #[error("the words do not form a sentence of the grammar")]
    Syntax,
}

impl Parser {
    /// Needs the words and the grammar; a game may do without suffixes.
    pub fn load(resources: &Resources) -> Result<Self, ResourceError> {
        let (words, tables) = (
            Words::of_game(resources)?,
            vocab::ParserTables::of(resources),
        );
        let suffixes = resources.decode_optional(tables.suffixes, suffixes::read)?;
        let suffixes = suffixes.unwrap_or_default();
        Ok(Self {
            lexicon: Lexicon { words, suffixes },
            grammar: resources.decode(tables.grammar, Grammar::read)?,
        })
    }

    pub fn words(&self) -> &Words {
        &self.lexicon.words
    }

    /// Parses a typed line, and notes its direct object in `context`.
    pub fn parse(&self, line: &[u8], context: &mut Context) -> Result<Sentence, ParseError> {
        let words = self.lexicon.tokenize(line);
        let mut words = words.map_err(ParseError::UnknownWord)?;
        if words.is_empty() {
            return Err(ParseError::Empty);
        }
        words.iter_mut().for_each(|word| context.resolve(word));
        let sentence = self.grammar.parse(&words).ok_or(ParseError::Syntax)?;
        context.antecedent = sentence.direct_object().or(context.antecedent);
        Ok(sentence)
    }

    /// Why Sierra's interpreter would not read all of a line, which [`Self::parse`] does.
    pub fn beyond_sierra(&self, line: &[u8]) -> Option<&'static str> {
        let starts_a_word = |digit: u8| {
            let mut spellings = self.words().iter().map(|(spelling, _)| spelling);
            spellings.any(|it| it.as_bytes().first() == Some(&digit))
        };
        let numbers = typed_words(line).filter(|word| word.iter().all(u8::is_ascii_digit));
        if !numbers
            .filter_map(|number| number.first().copied())
            .all(starts_a_word)
        {
            return Some(
                "Sierra's interpreter hangs on a number unless a word starts with the same digit",
            );
        }
        let mut words = typed_words(line);
        let count = words.by_ref().take_while(|word| !word.is_empty()).count();
        if count > SIERRAS_MAX_WORDS {
            return Some("Sierra's interpreter understands no sentence of more than nine words");
        }
        let ending = "Sierra's interpreter ends a sentence at punctuation that stands alone";
        words.any(|word| !word.is_empty()).then_some(ending)
    }
}

impl Context {
    fn resolve(&self, word: &mut Word) {
        if word.class.intersects(WordClass::PRONOUN) {
            word.class = WordClass::NOUN;
            word.group = self.antecedent.unwrap_or(FIRST_ANTECEDENT);
        } else if let Some(synonym) = self.synonyms.iter().find(|it| it.typed == word.group) {
            word.group = synonym.meant;
        }
    }
}
