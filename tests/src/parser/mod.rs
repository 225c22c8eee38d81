//! One Script program that tries sentences against word-strings, to be run in `sci` and elsewhere.

mod generate;

use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Context, Result, anyhow, bail, ensure};
use sc::MemoryFiles;
use sci::host::Files;
use sci_assets::vocabulary::Vocabulary;
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::text;
use sci_format::vocab::{self, WordClass, Words, said};
use sci_parser::{Parser, Pattern};

pub use generate::generate;

/// Those whose answers are recorded.
pub const CASES: &str = include_str!("../../parser/cases.txt");
const PROGRAM: &str = include_str!("../../parser/program.sc");

/// Keeps a text resource far below 64 KB.
const SENTENCES_A_TEXT: usize = 200;

/// Sierra's interpreter was seen to stop at a word-string of some fifty words and signs.
const SIERRAS_MAX_TOKENS: usize = 40;

/// The interpreter that `sci` is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Judge {
    ScummVm,
    Sierra,
}

impl Judge {
    fn name(self) -> &'static str {
        match self {
            Self::ScummVm => "ScummVM",
            Self::Sierra => "Sierra's",
        }
    }

    /// What counts of an answer. After a failure, ScummVM has a result and a spelling of its own,
    /// and what Sierra's interpreter has left of the sentence is a matter of chance.
    fn heeded(self, answer: &str) -> &str {
        let told = |failure: &str| Some(answer.find(failure)? + failure.len());
        let end = match self {
            Self::ScummVm => told("| unknown").or(told("| syntax")),
            Self::Sierra => told(" 0 1 |"),
        };
        &answer[..end.unwrap_or(answer.len())]
    }
}

/// As text, a line each: `'word-string'`, `(main synonym)` or `> sentence`.
#[derive(Default)]
pub struct Cases {
    pub word_strings: Vec<String>,
    /// Each is a main word, a space and its synonym.
    pub synonyms: Vec<String>,
    pub sentences: Vec<String>,
}

impl fmt::Display for Cases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.word_strings.iter()).try_for_each(|it| writeln!(f, "'{it}'"))?;
        (self.synonyms.iter()).try_for_each(|it| writeln!(f, "({it})"))?;
        (self.sentences.iter()).try_for_each(|it| writeln!(f, "> {it}"))
    }
}

/// The resources of `include english`.
pub fn bundled_vocabulary() -> Result<Resources> {
    let vocabulary = Vocabulary::from_text("include english", None);
    let mut game = Resources::new();
    for (id, data) in vocabulary.map_err(|it| anyhow!("{it:?}"))?.resources()? {
        game.insert(id, data);
    }
    Ok(game)
}

impl Cases {
    pub fn read(text: &str) -> Result<Self> {
        let mut cases = Self::default();
        for line in text.lines() {
            let between = |start: &str, end: &str| line.strip_prefix(start)?.strip_suffix(end);
            match (
                between("'", "'"),
                between("(", ")"),
                between(">", "").map(str::trim_start),
            ) {
                (Some(text), ..) => cases.word_strings.push(text.into()),
                (_, Some(text), _) => cases.synonyms.push(text.into()),
                (.., Some(text)) => cases.sentences.push(text.into()),
                _ => bail!("not a case: {line}"),
            }
        }
        Ok(cases)
    }

    /// Leaves out the word-strings that stop Sierra's interpreter, and the sentences that it cuts
    /// short. For ScummVM, leaves out what it reads in another way than Sierra's interpreter does.
    pub fn suited_to(mut self, judge: Judge, vocabulary: &Resources) -> Result<Self> {
        let parser = Parser::load(vocabulary)?;
        if judge == Judge::Sierra {
            self.word_strings.retain(|text| {
                let tokens = said::from_text(text, parser.words());
                tokens.is_ok_and(|it| it.len() <= SIERRAS_MAX_TOKENS && Pattern::new(&it).is_ok())
            });
            (self.sentences).retain(|it| parser.beyond_sierra(it.as_bytes()).is_none());
            return Ok(self);
        }
        // ScummVM applies one synonym to the result of another.
        let mut used = BTreeSet::new();
        let group = |word| parser.words().get(word).map(|it| it.group);
        let pairs = self
            .synonyms
            .iter()
            .filter(|pair| pair.split(' ').all(|it| used.insert(group(it))));
        self.synonyms = pairs.cloned().collect();
        let mut context = sci_parser::Context::default();
        self.sentences.retain(|line| {
            let has = |class| {
                let words = parser.lexicon.tokenize(line.as_bytes()).unwrap_or_default();
                words.iter().any(|word| word.class.intersects(class))
            };
            let is_disputed = line.contains('-')
                || has(WordClass::NUMBER)
                || (context.antecedent.is_none() && has(WordClass::PRONOUN));
            if !is_disputed {
                _ = parser.parse(line.as_bytes(), &mut context);
            }
            !is_disputed
        });
        Ok(self)
    }

    fn header(&self) -> String {
        let (sentences, word_strings) = (self.sentences.len(), self.word_strings.len());
        let quoted = String::from_iter(self.word_strings.iter().map(|it| format!("'{it}'\n")));
        let synonyms = String::from_iter(self.synonyms.iter().map(|it| format!("({it})")));
        format!(
            "(define SENTENCES {sentences}) (define SENTENCES_A_TEXT {SENTENCES_A_TEXT})
             (define WORD_STRINGS {word_strings})
             (local [wordStrings WORD_STRINGS] = [{quoted}])
             (synonyms {synonyms})"
        )
    }

    /// The program, with the words, grammar and suffixes of `vocabulary`.
    pub fn build(&self, vocabulary: &Resources) -> Result<Resources> {
        let mut files = MemoryFiles::default();
        files.insert("program.sc", PROGRAM);
        files.insert("cases.sh", self.header());
        let words = vocabulary.decode(vocab::WORDS, Words::read)?;
        let request = sc::Request {
            sources: vec!["program.sc".into()],
            words: Some(&words),
            ..Default::default()
        };
        let outcome = sc::compile(&request, &files);
        if let Some(error) = outcome.diagnostics.iter().find(|it| it.is_error()) {
            bail!("{}", error.to_text(false));
        }
        let mut game = outcome.resources();
        for id in [vocab::WORDS, vocab::GRAMMAR, vocab::SUFFIXES] {
            if vocabulary.contains(id) {
                game.insert(id, vocabulary.read(id)?);
            }
        }
        for (sentences, number) in self.sentences.chunks(SENTENCES_A_TEXT).zip(1..) {
            game.insert(ResourceId::new(Kind::Text, number), text::write(sentences)?);
        }
        Ok(game)
    }

    /// Fails at the first sentences with different answers, naming the word-strings.
    pub fn compare(&self, judge: Judge, theirs: &str, sci: &str) -> Result<Tally> {
        for (name, answers) in [(judge.name(), theirs), ("sci", sci)] {
            let (answered, asked) = (answers.lines().count(), self.sentences.len());
            ensure!(
                answered == asked,
                "{name} answered {answered} of {asked} sentences"
            );
        }
        let pairs = theirs.lines().zip(sci.lines());
        let differing = Vec::from_iter(
            pairs.filter(|(theirs, ours)| judge.heeded(theirs) != judge.heeded(ours)),
        );
        let shown = differing.iter().take(10).map(|&(theirs, ours)| {
            let (theirs, ours) = (self.only_in(theirs, ours), self.only_in(ours, theirs));
            format!("\n{:8} {theirs}\nsci      {ours}\n", judge.name())
        });
        let shown = String::from_iter(shown);
        ensure!(
            differing.is_empty(),
            "{} sentences differ\n{shown}",
            differing.len()
        );
        Ok(Tally {
            sentences: self.sentences.len(),
            word_strings: self.word_strings.len(),
            understood: sci.lines().filter(|line| line.contains("| 1 0 |")).count(),
            matches: sci.lines().flat_map(matches).count(),
        })
    }

    fn only_in(&self, answer: &str, other: &str) -> String {
        let extra = matches(answer).filter(|it| !matches(other).any(|other| other == *it));
        let name = |index: &str| {
            self.word_strings
                .get(index.trim_end_matches('>').parse::<usize>().ok()?)
        };
        let named = extra
            .take(8)
            .map(|it| format!(" {it} '{}'", name(it).map_or("", String::as_str)));
        let (head, _) = answer.rsplit_once('|').unwrap_or_default();
        format!("{head}| alone matches:{}", String::from_iter(named))
    }
}

fn matches(answer: &str) -> impl Iterator<Item = &str> {
    answer
        .rsplit('|')
        .next()
        .unwrap_or_default()
        .split_whitespace()
}

pub fn run_in_sci(game: &Resources) -> Result<String> {
    let outcome = sci::run(sci::Run {
        resources: game.clone(),
        ..Default::default()
    });
    if let Some(fault) = outcome.fault {
        bail!("sci stopped: {fault}");
    }
    let output = outcome
        .files
        .read("output.txt")
        .context("the program wrote no output")?;
    Ok(String::from_utf8_lossy(&output).into_owned())
}

pub struct Tally {
    pub sentences: usize,
    pub word_strings: usize,
    /// The sentences that parsed; the others match nothing.
    pub understood: usize,
    pub matches: usize,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            sentences,
            word_strings,
            understood,
            matches,
        } = self;
        let pairs = understood * word_strings;
        write!(
            f,
            "{sentences} sentences, of which {understood} parse, against {word_strings} \
             word-strings: all agree, with {matches} matches in {pairs} pairs"
        )
    }
}
