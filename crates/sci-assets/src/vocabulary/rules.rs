//! Grammar rules as text: reading them, numbering their symbols, and checking that engines can use them.

use std::collections::{HashMap, HashSet};

use sci_format::vocab::grammar::{MAX_PARTS, Part, Rule, role};
use sci_format::vocab::words::MAX_GROUP;

use super::Problem;
use super::line::{Line, Place, Result};

pub const ROLES: [(&str, u16); 5] = [
    ("head", role::HEAD),
    ("object", role::DIRECT_OBJECT),
    ("indirect", role::INDIRECT_OBJECT),
    ("modifier", role::MODIFIER),
    ("ignored", role::IGNORED),
];

/// Names are numbered down from here, where Sierra's grammar has its symbols: just below the roles.
const HIGHEST_SYMBOL: u16 = 0x13f;

pub struct WrittenRule {
    symbol: Symbol,
    parts: Vec<WrittenPart>,
}

enum WrittenPart {
    Phrase { role: u16, symbol: Symbol },
    Word(Part),
}

struct Symbol {
    place: Place,
    name: Name,
}

#[derive(PartialEq, Eq, Hash)]
enum Name {
    Number(u16),
    Text(String),
}

/// rule = symbol "=" part*
pub fn read(line: &mut Line) -> Result<WrittenRule> {
    let symbol = symbol(line)?;
    if symbol.name == Name::Number(0) {
        return Err(symbol.place.problem("symbol 0 would end the grammar"));
    }
    line.expect('=')?;
    let mut parts = Vec::new();
    while !line.is_done() {
        if parts.len() == MAX_PARTS {
            return Err(line
                .place()
                .problem(format!("a rule has at most {MAX_PARTS} parts")));
        }
        parts.push(part(line)?);
    }
    Ok(WrittenRule { symbol, parts })
}

fn symbol(line: &mut Line) -> Result<Symbol> {
    let place = line.place();
    let name = match line.at_number() {
        true => Name::Number(line.number("a symbol", u16::MAX)?),
        false => Name::Text(line.name("a symbol")?.to_ascii_lowercase()),
    };
    Ok(Symbol { place, name })
}

/// part = role "(" symbol ")" | "word(" classes ")" | ("group" | "implied") "(" number ")"
fn part(line: &mut Line) -> Result<WrittenPart> {
    let group = |line: &mut Line| line.number("a group number", MAX_GROUP);
    let opens = |line: &mut Line, keyword| match line.skip_keyword(keyword) {
        true => line.expect('(').map(|()| true),
        false => Ok(false),
    };
    let part = if opens(line, "word")? {
        WrittenPart::Word(Part::Class(line.classes()?))
    } else if opens(line, "group")? {
        WrittenPart::Word(Part::Group(group(line)?))
    } else if opens(line, "implied")? {
        WrittenPart::Word(Part::Implied(group(line)?))
    } else {
        let role = role(line)?;
        line.expect('(')?;
        let symbol = symbol(line)?;
        WrittenPart::Phrase { role, symbol }
    };
    line.expect(')')?;
    Ok(part)
}

fn role(line: &mut Line) -> Result<u16> {
    if line.at_number() {
        return line.number("a role", u16::MAX);
    }
    let named = ROLES.into_iter().find(|(name, _)| line.skip_keyword(name));
    let expected = "head, object, indirect, modifier, ignored, word, group or implied";
    named
        .map(|(_, role)| role)
        .ok_or_else(|| line.expected(expected))
}

/// The rules as vocab.900 holds them.
pub fn link(written: &[WrittenRule], problems: &mut Vec<Problem>) -> Vec<Rule> {
    let numbers = number_symbols(written, problems);
    let mut number = |symbol: &Symbol| match &symbol.name {
        Name::Number(number) => *number,
        Name::Text(name) => numbers.get(name.as_str()).copied().unwrap_or_else(|| {
            problems.push(symbol.place.problem(format!("no rule defines `{name}`")));
            0
        }),
    };
    let link_rule = |rule: &WrittenRule| {
        let symbol = number(&rule.symbol);
        let parts = rule.parts.iter().map(|part| match part {
            WrittenPart::Word(part) => *part,
            WrittenPart::Phrase { role, symbol } => Part::Phrase {
                role: *role,
                symbol: number(symbol),
            },
        });
        Rule {
            symbol,
            parts: parts.collect(),
        }
    };
    let mut rules: Vec<Rule> = written.iter().map(link_rule).collect();
    if leading_symbol(&rules[0]).is_none() {
        let message = "the first rule must name the start symbol: `rule input = head(sentence)`";
        problems.push(written[0].symbol.place.problem(message));
    }
    if let Some(index) = left_recursive(&rules[1..]) {
        let message = "this rule can begin with itself, which would hang the game's parser";
        problems.push(written[1 + index].symbol.place.problem(message));
    }
    // ScummVM ignores a rule that begins with a phrase if it follows one that begins with a word.
    rules[1..].sort_by_key(|rule| leading_symbol(rule).is_none());
    rules
}

fn number_symbols<'a>(
    rules: &'a [WrittenRule],
    problems: &mut Vec<Problem>,
) -> HashMap<&'a str, u16> {
    let names: HashSet<&Name> = rules.iter().map(|rule| &rule.symbol.name).collect();
    let mut free = (1..=HIGHEST_SYMBOL)
        .rev()
        .filter(|&n| !names.contains(&Name::Number(n)));
    let mut numbers = HashMap::new();
    for Symbol { place, name } in rules.iter().map(|rule| &rule.symbol) {
        if let Name::Text(name) = name {
            numbers.entry(name.as_str()).or_insert_with(|| {
                free.next().unwrap_or_else(|| {
                    problems.push(place.problem(format!("only {HIGHEST_SYMBOL} symbols fit")));
                    0
                })
            });
        }
    }
    numbers
}

fn leading_symbol(rule: &Rule) -> Option<u16> {
    match rule.parts.first()? {
        Part::Phrase { symbol, .. } => Some(*symbol),
        _ => None,
    }
}

/// The first rule whose own symbol can come again before any word has been read.
fn left_recursive(rules: &[Rule]) -> Option<usize> {
    let mut leaders: HashMap<u16, Vec<u16>> = HashMap::new();
    for rule in rules {
        leaders
            .entry(rule.symbol)
            .or_default()
            .extend(leading_symbol(rule));
    }
    rules.iter().position(|rule| {
        let mut seen = HashSet::new();
        let mut pending = Vec::from_iter(leading_symbol(rule));
        while let Some(symbol) = pending.pop() {
            if seen.insert(symbol) {
                pending.extend(leaders.get(&symbol).into_iter().flatten());
            }
        }
        seen.contains(&rule.symbol)
    })
}
