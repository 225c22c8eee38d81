//! From typed characters to words of the vocabulary.

use sci_format::vocab::suffixes::Suffix;
use sci_format::vocab::words::NUMBER_GROUP;
use sci_format::vocab::{Word, WordClass, Words};

const PUNCTUATION: &str = "¡¿«»‹›‘’‚“”„…·–—´׳״،؛؟";

#[derive(Debug, Clone)]
pub struct Lexicon {
    pub words: Words,
    pub suffixes: Vec<Suffix>,
}

impl Lexicon {
    /// The words of a line, or else the spelling of the first one that is not known.
    pub fn tokenize(&self, line: &[u8]) -> Result<Vec<Word>, Vec<u8>> {
        let spellings = line.split(|&byte| byte == b' ').map(spelling_of);
        let mut words = Vec::new();
        for spelling in spellings.filter(|spelling| !spelling.is_empty()) {
            // The bytes as typed come first, since the game's true code page may not be known.
            match (self.look_up(&spelling), self.folded(&spelling)) {
                (Some(word), _) => words.push(word),
                (None, folded) if folded.is_empty() => {}
                (None, folded) => words.push(self.look_up(&folded).ok_or(folded)?),
            }
        }
        Ok(words)
    }

    /// In small letters, and without such punctuation outside ASCII as `¿` and `«`.
    fn folded(&self, spelling: &[u8]) -> Vec<u8> {
        let page = self.words.code_page();
        let mut text = page.decode(spelling);
        text.retain(|character| !PUNCTUATION.contains(character));
        page.encode_lossy(&String::from_iter(text.chars().map(|it| page.lower(it))))
    }

    /// A lower-case spelling as a known word, a known word with a suffix, or a number.
    pub fn look_up(&self, spelling: &[u8]) -> Option<Word> {
        let mut joined = spelling.to_vec();
        joined.retain(|&byte| byte != b'-');
        let inflected = || self.suffixes.iter().find_map(|s| self.stem(spelling, s));
        let number = Word {
            class: WordClass::NUMBER,
            group: NUMBER_GROUP,
        };
        self.exactly(&joined)
            .or_else(inflected)
            .or(joined.iter().all(u8::is_ascii_digit).then_some(number))
    }

    fn exactly(&self, spelling: &[u8]) -> Option<Word> {
        self.words.get(&self.words.code_page().decode(spelling))
    }

    fn stem(&self, spelling: &[u8], suffix: &Suffix) -> Option<Word> {
        let start = spelling.strip_suffix(suffix.typed_ending.as_slice())?;
        let stem = self.exactly(&[start, &suffix.stem_ending].concat())?;
        stem.class.intersects(suffix.stem_class).then_some(Word {
            class: suffix.typed_class,
            group: stem.group,
        })
    }
}

/// Punctuation is dropped and does not part words, so "don't" is "dont". Inner hyphens stay.
fn spelling_of(typed: &[u8]) -> Vec<u8> {
    let kept = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'-' || !byte.is_ascii();
    let letters = typed.iter().filter(kept).skip_while(|&&byte| byte == b'-');
    letters.map(u8::to_ascii_lowercase).collect()
}
