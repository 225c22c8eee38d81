//! Word-strings of every shape, and sentences that come near to matching them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use sci_format::bytes::Reader;
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::script::{BlockKind, Script};
use sci_format::vocab::said::{self, Piece};
use sci_format::vocab::{self, WordClass, Words};

use super::Cases;
use crate::net::random::Random;

/// Together they fit in a script, and in the heap.
const INVENTED_WORD_STRINGS: usize = 400;
const MAX_GAME_WORD_STRINGS: usize = 2000;

/// ScummVM keeps a word-string's tree in 500 nodes, and aborts beyond them.
const MAX_PIECES: usize = 70;

/// The length of a game's input line.
const MAX_SENTENCE_LENGTH: usize = 70;

/// Makes sentences for the word-strings of the game's scripts, and for invented ones.
pub fn generate(game: &Resources, seed: u64, sentences: usize) -> Result<Cases> {
    let mut words = Words::new();
    for (spelling, word) in game.decode(vocab::WORDS, Words::read)?.iter() {
        if spelling.bytes().all(|byte| byte.is_ascii_lowercase()) {
            words.insert(spelling, word);
        }
    }
    ensure!(!words.is_empty(), "the vocabulary has no words");
    let mut maker = Maker {
        words: &words,
        pools: BTreeMap::new(),
        random: Random::new(seed),
    };
    let mut word_strings = Vec::from_iter(of_scripts(game, &words)?);
    while word_strings.len() > MAX_GAME_WORD_STRINGS {
        word_strings.swap_remove(maker.random.below(word_strings.len()));
    }
    word_strings.extend((0..INVENTED_WORD_STRINGS).map(|_| maker.word_string()));
    word_strings.retain(|text| said::split(text).count() <= MAX_PIECES);
    ensure!(!word_strings.is_empty(), "there are no word-strings");
    let classes = [WordClass::NOUN, WordClass::NOUN, WordClass::IMPERATIVE_VERB];
    let synonyms = classes.map(|class| [maker.word(class), maker.word(class)]);
    let synonyms = synonyms.iter().filter(|[main, other]| main != other);
    let sentence = |_| {
        let model = maker.random.pick(&word_strings);
        maker.sentence(model)
    };
    Ok(Cases {
        sentences: (0..sentences).map(sentence).collect(),
        synonyms: synonyms.map(|pair| pair.join(" ")).collect(),
        word_strings,
    })
}

/// Those whose words can all be named.
fn of_scripts(game: &Resources, words: &Words) -> Result<BTreeSet<String>> {
    let mut texts = BTreeSet::new();
    for number in game.numbers(Kind::Script) {
        let data = game.read(ResourceId::new(Kind::Script, number))?;
        for block in Script::read(&data)?.blocks_of(BlockKind::Saids) {
            let mut reader = Reader::new(&data[block]);
            while let Ok(tokens) = said::read(&mut reader) {
                texts.insert(said::to_text(&tokens, words));
            }
        }
    }
    texts.retain(|text| !text.is_empty() && !text.contains('$'));
    Ok(texts)
}

struct Maker<'a> {
    words: &'a Words,
    /// A few words of each class, so that sentences and word-strings often meet.
    pools: BTreeMap<WordClass, Vec<&'a str>>,
    random: Random,
}

impl<'a> Maker<'a> {
    fn word(&mut self, class: WordClass) -> &'a str {
        let pool = self.pools.entry(class).or_insert_with(|| {
            let mut all = Vec::from_iter(self.words.iter());
            if all.iter().any(|(_, word)| word.class.intersects(class)) {
                all.retain(|(_, word)| word.class.intersects(class));
            }
            (0..4).map(|_| self.random.pick(&all).0).collect()
        });
        self.random.pick::<&str>(pool)
    }

    fn any_word(&mut self) -> &'a str {
        let (_, class) = *self.random.pick(&WordClass::NAMED);
        self.word(class)
    }

    fn word_string(&mut self) -> String {
        let mut text = String::new();
        if self.random.percent(85) {
            text = self.phrase(WordClass::IMPERATIVE_VERB, 2);
        }
        for _ in 0..self.random.between(usize::from(text.is_empty()), 2) {
            let object = self.phrase(WordClass::NOUN, 2);
            text += &match self.random.below(12) {
                0 => "/".into(),
                1 => "[/!*]".into(),
                2..=5 => format!("[/{object}]"),
                _ => format!("/{object}"),
            };
        }
        text.extend(self.random.percent(15).then_some('>'));
        if self.random.percent(8) {
            let places = Vec::from_iter(said::split(&text).map(|(place, _)| place));
            let stray = self
                .random
                .one_of(&[",", "/", "<", "[", "]", "(", ")", ">", "#", "&"]);
            text.insert_str(*self.random.pick(&places), stray);
        }
        text
    }

    fn phrase(&mut self, class: WordClass, depth: usize) -> String {
        let choices = self.choices(class, depth);
        match self.random.below(12) {
            0 => self.modifiers(class, depth),
            1..=4 => choices + &self.modifiers(class, depth),
            _ => choices,
        }
    }

    fn modifiers(&mut self, head: WordClass, depth: usize) -> String {
        let class = *self.random.pick(&match head {
            WordClass::NOUN => [
                WordClass::ADJECTIVE,
                WordClass::NOUN,
                WordClass::ASSOCIATION,
            ],
            _ => [
                WordClass::PREPOSITION,
                WordClass::PREPOSITION,
                WordClass::ADVERB,
            ],
        });
        let mut text = format!("<{}", self.choices(class, depth.saturating_sub(1)));
        if self.random.percent(20) {
            text += &self.modifiers(head, 0);
        }
        if self.random.percent(45) {
            format!("[{text}]")
        } else {
            text
        }
    }

    fn choices(&mut self, class: WordClass, depth: usize) -> String {
        let count = self.random.weighted(&[(5, 1), (3, 2), (1, 3)]);
        let choices = (0..count).map(|_| match self.random.below(16) {
            0 | 1 => "*".into(),
            2 => "!*".into(),
            3 | 4 if depth > 0 => format!("({})", self.phrase(class, depth - 1)),
            5 if depth > 0 => format!("[{}]", self.phrase(class, depth - 1)),
            _ => self.word(class).into(),
        });
        Vec::from_iter(choices).join(",")
    }

    /// Something a player might type for the word-string `model`, often with a slip.
    fn sentence(&mut self, model: &str) -> String {
        let mut typed: Vec<String> = Vec::new();
        for (index, part) in model.split('/').enumerate() {
            if index == 2 {
                let joint = *self
                    .random
                    .pick(&[WordClass::PREPOSITION, WordClass::ASSOCIATION]);
                typed.push(self.word(joint).into());
            }
            if index > 0 && self.random.percent(30) {
                typed.push(self.word(WordClass::ARTICLE).into());
            }
            let class = if index == 0 {
                WordClass::IMPERATIVE_VERB
            } else {
                WordClass::NOUN
            };
            let mut words = Vec::from_iter(part.split('<').flat_map(|it| self.choose(it, class)));
            if index > 0 {
                words.reverse();
            }
            typed.extend(words);
        }
        while self.random.percent(40) {
            self.slip(&mut typed);
        }
        let mut sentence = typed.join(" ");
        sentence.truncate(MAX_SENTENCE_LENGTH);
        sentence.trim_end().into()
    }

    /// One of the words in `choices`, or a synonym of it; if there are none, perhaps any word.
    fn choose(&mut self, choices: &str, class: WordClass) -> Option<String> {
        let groups = said::split(choices).filter_map(|(_, piece)| match piece {
            Piece::Word(spelling) => Some(self.words.get(spelling)?.group),
            Piece::Operator(_) => None,
        });
        let groups = Vec::from_iter(groups);
        if groups.is_empty() {
            return self.random.percent(60).then(|| self.word(class).into());
        }
        let group = *self.random.pick(&groups);
        let members = Vec::from_iter(self.words.iter().filter(|(_, word)| word.group == group));
        Some(self.random.pick(&members).0.into())
    }

    fn slip(&mut self, typed: &mut Vec<String>) {
        let place = self.random.below(typed.len() + 1);
        let endings = [
            "s", "es", "ing", "ed", "ly", "er", "y", "'s", ",", "!", "-", " 42", " 1-2",
        ];
        match self.random.below(9) {
            _ if place == typed.len() => typed.push(self.any_word().into()),
            0 => _ = typed.remove(place),
            1 => typed[place..].rotate_left(1),
            2 => typed[place] += self.random.one_of(&endings),
            3 => typed[place] = typed[place].to_uppercase(),
            4 => typed[place].insert_str(1, self.random.one_of(&["-", ".", "'"])),
            5 => typed[place] = self.word(WordClass::PRONOUN).into(),
            _ => typed.insert(place, self.any_word().into()),
        }
    }
}
