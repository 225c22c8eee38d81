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
    /// The words of a line, or else the first one that is not known, without its punctuation.
    pub fn tokenize(&self, line: &[u8]) -> Result<Vec<Word>, Vec<u8>> {
        let mut words = Vec::new();
        for typed in typed_words(line).filter(|typed| !typed.is_empty()) {
            let spelling = typed.to_ascii_lowercase();
            // The bytes as typed come first, since the game's true code page may not be known.
            match (self.look_up(&spelling), self.folded(&spelling)) {
                (Some(word), _) => words.push(word),
                (None, folded) if folded.is_empty() => {}
                (None, folded) => words.push(self.look_up(&folded).ok_or(typed)?),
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
        let takes_suffix = !joined.first().is_some_and(u8::is_ascii_digit);
        let mut suffixes = self.suffixes.iter().filter(|_| takes_suffix);
        let inflected = || suffixes.find_map(|suffix| self.stem(&joined, suffix));
        // It is a noun to Sierra's interpreter, and a number to ScummVM.
        let number = Word {
            class: WordClass::NOUN | WordClass::NUMBER,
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

/// Punctuation is dropped and does not part words, so "don't" is "dont". Alone, it leaves an empty word.
pub(crate) fn typed_words(line: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let is_kept = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    let pieces = line.split(|byte| b" \t\r\n".contains(byte));
    (pieces.filter(|piece| !piece.is_empty()))
        .map(move |piece| piece.iter().copied().filter(is_kept).collect())
}
