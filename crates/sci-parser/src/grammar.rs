//! Finding the structure of a sentence with a game's own grammar.
//!
//! A chart first records which symbols can cover which words. The tree is then built from left to
//! right without backtracking, so no grammar or sentence takes more than polynomial time.
//!
//! Most sentences have several readings, and games rely on which one they get. At each word the
//! choice is the shortest chain of rules down to that word that still lets the sentence be
//! completed, and among chains of one length, the one whose upper rules come first in the grammar.

use std::collections::HashMap;

use sci_format::FormatError;
use sci_format::vocab::Word;
use sci_format::vocab::grammar::{self, Part, Rule, role};

use crate::sentence::{Content, Phrase, Sentence};

/// A set of places between words, a bit for each. Place 0 is before the first word.
type Places = u64;

/// The place after the last word needs a bit too. An input line holds far fewer.
const MAX_WORDS: usize = Places::BITS as usize - 1;

/// Eight times the size of Sierra's grammar. The chart's cost grows with its square.
const MAX_RULES: usize = 512;

/// Bounds the depth of a tree, and so the recursion of whatever walks it.
const MAX_PHRASES: usize = 400;

#[derive(Debug, Clone)]
pub struct Grammar {
    start: u16,
    rules: Vec<Rule>,
}

impl Grammar {
    /// The first rule names the start symbol.
    pub fn new(rules: &[Rule]) -> Result<Self, FormatError> {
        let first_part = rules.first().and_then(|rule| rule.parts.first());
        let Some(&Part::Phrase { symbol: start, .. }) = first_part else {
            return Err(FormatError::new(0, "the grammar names no start symbol"));
        };
        if rules.len() > MAX_RULES {
            let cause = format!("the grammar has more than {MAX_RULES} rules");
            return Err(FormatError::new(0, cause));
        }
        let usable = rules[1..].iter().filter(|rule| !rule.parts.is_empty());
        let rules = usable.cloned().collect();
        Ok(Self { start, rules })
    }

    /// Takes the data of vocab.900.
    pub fn read(data: &[u8]) -> Result<Self, FormatError> {
        Self::new(&grammar::read(data)?)
    }

    pub fn parse(&self, words: &[Word]) -> Option<Sentence> {
        if words.len() > MAX_WORDS {
            return None;
        }
        let mut builder = Builder {
            chart: &Chart::new(&self.rules, words),
            place: 0,
            phrases_left: MAX_PHRASES,
        };
        let content = builder.symbol(self.start, 1 << words.len())?;
        Some(Sentence { content })
    }
}

fn members(places: Places) -> impl Iterator<Item = usize> {
    let remaining = std::iter::successors(Some(places), |rest| Some(rest & rest.wrapping_sub(1)));
    let remaining = remaining.take_while(|&rest| rest != 0);
    remaining.map(|rest| rest.trailing_zeros() as usize)
}

struct Chart<'a> {
    rules: &'a [Rule],
    words: &'a [Word],
    /// For a symbol, and the place where it starts, the places where it can end.
    ends: HashMap<u16, Vec<Places>>,
}

impl<'a> Chart<'a> {
    fn new(rules: &'a [Rule], words: &'a [Word]) -> Self {
        let ends = HashMap::new();
        let mut chart = Self { rules, words, ends };
        for start in (0..=words.len()).rev() {
            while chart.extend_at(start) {}
        }
        chart
    }

    /// Tries every rule once; true if something new was found.
    fn extend_at(&mut self, start: usize) -> bool {
        let mut grew = false;
        for rule in self.rules.iter().rev() {
            let found = self.ends_of(&rule.parts, start);
            let by_start = self.ends.entry(rule.symbol);
            let known = &mut by_start.or_insert_with(|| vec![0; self.words.len() + 1])[start];
            grew |= found & !*known != 0;
            *known |= found;
        }
        grew
    }

    fn ends_of_part(&self, part: Part, start: usize) -> Places {
        let word = self.words.get(start);
        let fits = match part {
            Part::Phrase { symbol, .. } => return self.ends.get(&symbol).map_or(0, |e| e[start]),
            Part::Implied(_) => return 1 << start,
            Part::Class(class) => word.is_some_and(|word| word.class.intersects(class)),
            Part::Group(group) => word.is_some_and(|word| word.group == group),
        };
        if fits { 2 << start } else { 0 }
    }

    fn ends_of(&self, parts: &[Part], start: usize) -> Places {
        parts.iter().fold(1 << start, |starts, &part| {
            members(starts).fold(0, |ends, start| ends | self.ends_of_part(part, start))
        })
    }

    /// Where the first of `parts` can end, if all of them are to reach one of `goals`.
    fn ends_of_first(&self, parts: &[Part], start: usize, goals: Places) -> Places {
        let ends = members(self.ends_of_part(parts[0], start));
        ends.filter(|&end| self.ends_of(&parts[1..], end) & goals != 0)
            .fold(0, |places, end| places | 1 << end)
    }

    /// The rules that lead from `symbol` down to the word at `start`, lowest first.
    fn chain(&self, symbol: u16, start: usize, goals: Places) -> Option<Vec<Link<'a>>> {
        let mut links: Vec<Link> = Vec::new();
        let mut queue = vec![(symbol, goals, None)];
        // An end that a preferred chain already asks of a symbol need not be asked again.
        let mut asked = HashMap::from([(symbol, goals)]);
        let mut next = 0;
        while let Some(&(symbol, goals, parent)) = queue.get(next) {
            next += 1;
            for rule in self.rules.iter().filter(|rule| rule.symbol == symbol) {
                let ends = self.ends_of_first(&rule.parts, start, goals);
                let parts = rule.parts.as_slice();
                let link = Link {
                    parts,
                    goals,
                    parent,
                };
                if let Part::Phrase { symbol, .. } = parts[0] {
                    let asked = asked.entry(symbol).or_default();
                    if ends & !*asked != 0 {
                        queue.push((symbol, ends & !*asked, Some(links.len())));
                        links.push(link);
                        *asked |= ends;
                    }
                } else if ends != 0 {
                    let above = |link: &Link| Some(links[link.parent?]);
                    return Some(std::iter::successors(Some(link), above).collect());
                }
            }
        }
        None
    }
}

/// A rule in a chain, with the places where it may end.
#[derive(Clone, Copy)]
struct Link<'a> {
    parts: &'a [Part],
    goals: Places,
    parent: Option<usize>,
}

struct Builder<'a> {
    chart: &'a Chart<'a>,
    place: usize,
    phrases_left: usize,
}

impl Builder<'_> {
    fn symbol(&mut self, symbol: u16, goals: Places) -> Option<Content> {
        let chain = self.chart.chain(symbol, self.place, goals)?;
        self.phrases_left = self.phrases_left.checked_sub(chain.len())?;
        let mut below = None;
        for link in chain {
            below = Some(self.rule(link, below)?);
        }
        below
    }

    /// `first` is the content of the rule's first part, if the chain has built that already.
    fn rule(&mut self, link: Link, mut first: Option<Content>) -> Option<Content> {
        let mut phrases = Vec::with_capacity(link.parts.len());
        for (index, &part) in link.parts.iter().enumerate() {
            let content = match first.take() {
                Some(content) => content,
                None => self.first_part(&link.parts[index..], link.goals)?,
            };
            let role = match part {
                Part::Phrase { role, .. } => role,
                _ if link.parts.len() == 1 => return Some(content),
                _ => role::HEAD,
            };
            phrases.push(Phrase { role, content });
        }
        Some(Content::Phrases(phrases))
    }

    fn first_part(&mut self, parts: &[Part], goals: Places) -> Option<Content> {
        match parts[0] {
            Part::Phrase { symbol, .. } => {
                self.symbol(symbol, self.chart.ends_of_first(parts, self.place, goals))
            }
            Part::Implied(group) => Some(Content::Word(group)),
            Part::Class(_) | Part::Group(_) => {
                let word = self.chart.words.get(self.place)?;
                self.place += 1;
                Some(Content::Word(word.group))
            }
        }
    }
}
