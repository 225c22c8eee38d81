//! Word-strings and synonyms, against the game's vocabulary.

use rustc_hash::FxHashMap;
use sci_format::module::Layout;
use sci_format::vocab::said::{self, Operator, Piece, Token};
use sci_format::vocab::words::{ANY_GROUP, MAX_GROUP, NUMBER_GROUP};
use sci_format::vocab::{Word, WordClass, Words};
use sci_parser::Pattern;

use super::script::{ScriptScope, pooled};
use crate::code::Link;
use crate::diagnostic::{Problem, Warning};
use crate::source::Pos;

pub struct Vocabulary<'a> {
    given: Option<&'a Words>,
    /// Stands in where the game has no vocabulary.
    invented: Words,
    /// All classes that the words of each group have.
    classes: FxHashMap<u16, u16>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(given: Option<&'a Words>) -> Self {
        let mut classes = FxHashMap::default();
        given
            .iter()
            .flat_map(|words| words.iter())
            .for_each(|(_, word)| *classes.entry(word.group).or_default() |= word.class.0);
        Self {
            given,
            invented: Words::new(),
            classes,
        }
    }

    pub fn words(&self) -> &Words {
        self.given.unwrap_or(&self.invented)
    }

    /// Gives groups to words, in turn, and says what follows from that.
    pub fn invent(&mut self, spellings: Vec<String>) -> Problem {
        let count = spellings.len();
        for (spelling, group) in spellings.into_iter().zip((1..NUMBER_GROUP).cycle()) {
            self.invented.insert(
                spelling,
                Word {
                    class: WordClass(0),
                    group,
                },
            );
        }
        let message = match count {
            1 => "there is no vocab.000, so a word was given an invented group number".into(),
            _ => {
                format!("there is no vocab.000, so {count} words were given invented group numbers")
            }
        };
        let problem = Problem::warning(Warning::NoVocabulary, None, message);
        problem.note("the scripts run, but no word-string will match what the player types").note("put the game's vocab.000 in the current or the output directory, name the game with --game, or compile a vocab.txt with vc")
    }
}

/// A word in a word-string, with what decides whether it can match.
struct Use<'t> {
    spelling: &'t str,
    pos: Pos,
    group: u16,
}

impl ScriptScope<'_> {
    fn group(&mut self, spelling: &str, pos: Pos) -> u16 {
        // `classdef` spells a group by its number where it came from a built game.
        let numbered = || {
            u16::from_str_radix(spelling.strip_prefix('$')?, 16)
                .ok()
                .filter(|&group| group <= MAX_GROUP)
        };
        said::group_of(spelling, self.vocabulary.words())
            .or_else(numbered)
            .unwrap_or_else(|| {
                match self.vocabulary.given {
                    None => self.wanted.words.push(spelling.to_ascii_lowercase()),
                    Some(words) => {
                        let problem = Problem::error(
                            pos,
                            format!("the word `{spelling}` is not in the vocabulary"),
                        );
                        let known = words.iter().map(|word| word.0);
                        self.problems
                            .push(self.program.suggest(self.index, problem, spelling, known));
                    }
                }
                0
            })
    }

    pub(super) fn resolve_synonyms(&mut self) {
        if let Some((first, _)) = self.unit.outline.synonyms.first()
            && self.profile().scripts.layout == Layout::Split
        {
            let problem = Problem::error(first.pos, "an SCI1.1 script has no place for synonyms");
            self.problems
                .push(problem.note("its interpreter has no parser; choose an earlier `--target`"));
            return;
        }
        for (main, synonyms) in &self.unit.outline.synonyms {
            let main = self.group(&main.text, main.pos);
            for synonym in synonyms {
                let synonym = self.group(&synonym.text, synonym.pos);
                self.synonyms.push((synonym, main));
            }
        }
    }

    /// `place` gives the position of an offset in `text`.
    pub fn pool_said(&mut self, text: &str, place: impl Fn(usize) -> Pos) -> Link {
        let mut tokens = Vec::new();
        let mut uses = Vec::new();
        for (offset, piece) in said::split(text) {
            tokens.push(match piece {
                Piece::Operator(operator) => Token::Operator(operator),
                Piece::Word(spelling) => {
                    let (pos, group) = (place(offset), self.group(spelling, place(offset)));
                    uses.push(Use {
                        spelling,
                        pos,
                        group,
                    });
                    Token::Word(group)
                }
            });
        }
        let problem = match Pattern::new(&tokens) {
            Ok(_) => self.unmatchable(&tokens, &uses),
            Err(cause) => Some(cannot_match(place(0), cause)),
        };
        self.problems.extend(problem);
        Link::Said(pooled(&mut self.saids, &said::write(&tokens)))
    }

    /// Finds a required word, or list of alternatives, that no sentence can supply.
    fn unmatchable(&self, tokens: &[Token], uses: &[Use]) -> Option<Problem> {
        let (mut depth, mut part, mut in_modifier, mut seen) = (0, 0, false, 0);
        let in_list = |token: &Token| matches!(token, Token::Word(_)) || is(token, ',');
        for run in tokens.chunk_by(|a, b| in_list(a) && in_list(b)) {
            let alternatives = &uses[seen..][..run
                .iter()
                .filter(|token| matches!(token, Token::Word(_)))
                .count()];
            seen += alternatives.len();
            match run[0] {
                Token::Operator(operator) => match operator.to_char() {
                    '[' | '(' => depth += 1,
                    ']' | ')' => depth -= 1,
                    '/' => (part, in_modifier) = (part + 1, false),
                    '<' => in_modifier = true,
                    _ => {}
                },
                Token::Word(_) if depth == 0 && !is(&run[run.len() - 1], ',') => {
                    let role = (!in_modifier).then_some(part);
                    let mut reasons = alternatives.iter().map(|word| self.why_never(word, role));
                    let first = reasons
                        .next()?
                        .filter(|_| reasons.all(|reason| reason.is_some()));
                    if let Some(reason) = first {
                        return Some(cannot_match(alternatives[0].pos, reason));
                    }
                }
                Token::Word(_) => {}
            }
        }
        None
    }

    /// `part` counts the `/` before a word that heads its part; it is `None` for a modifier.
    fn why_never(&self, word: &Use, part: Option<usize>) -> Option<String> {
        // That is also the stand-in for a word that is unknown.
        let spelling = Some(word.spelling).filter(|_| word.group != ANY_GROUP)?;
        let replaced = self
            .synonyms
            .iter()
            .find(|&&(synonym, main)| synonym == word.group && main != synonym);
        if let Some(&(_, main)) =
            replaced.filter(|_| self.synonyms.iter().all(|pair| pair.1 != word.group))
        {
            let main = self
                .vocabulary
                .words()
                .name_of_group(main)
                .unwrap_or("another word");
            return Some(format!(
                "this script's synonyms turn `{spelling}` into `{main}` before it is compared"
            ));
        }
        let class = WordClass(*self.vocabulary.classes.get(&word.group)?);
        let only = |classes: &[WordClass]| {
            class.0 & !classes.iter().fold(0, |all, class| all | class.0) == 0
        };
        // An indirect object can be a whole verb phrase: "ask the guard to open".
        let role = match part {
            _ if only(&[WordClass::ARTICLE]) => "a word-string, since the parser drops articles",
            Some(0) if only(&[WordClass::NOUN, WordClass::ADJECTIVE, WordClass::ARTICLE]) => {
                "the verb"
            }
            Some(1..) if only(&[WordClass::PREPOSITION]) => "an object",
            Some(1)
                if only(&[
                    WordClass::IMPERATIVE_VERB,
                    WordClass::INDICATIVE_VERB,
                    WordClass::PREPOSITION,
                ]) =>
            {
                "an object"
            }
            _ => return None,
        };
        Some(format!(
            "the vocabulary has `{spelling}` only as {class}, which cannot be {}{role}",
            if only(&[WordClass::ARTICLE]) {
                "in "
            } else {
                ""
            }
        ))
    }
}

fn cannot_match(pos: Pos, reason: impl std::fmt::Display) -> Problem {
    Problem::warning(
        Warning::UnmatchableSaid,
        pos,
        format!("this word-string cannot match: {reason}"),
    )
}

fn is(token: &Token, operator: char) -> bool {
    Operator::from_char(operator).is_some_and(|operator| *token == Token::Operator(operator))
}
