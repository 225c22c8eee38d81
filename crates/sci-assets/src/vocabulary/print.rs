//! Writing a vocabulary as `vocab.txt`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sci_format::code_page::CodePage;
use sci_format::vocab::grammar::{Part, Rule};
use sci_format::vocab::suffixes::Suffix;
use sci_format::vocab::{WordClass, Words};

use super::groups::is_plain;
use super::rules::ROLES;
use super::{VERSION, Vocabulary};

pub fn vocabulary(vocabulary: &Vocabulary) -> String {
    let page = vocabulary.words.code_page();
    let sections: [String; 4] = [
        format!("vocabulary {VERSION}\n"),
        groups(&vocabulary.words),
        vocabulary.grammar.iter().flatten().map(rule).collect(),
        vocabulary
            .suffixes
            .iter()
            .flatten()
            .map(|it| suffix(it, page))
            .collect(),
    ];
    let filled: Vec<String> = sections
        .into_iter()
        .filter(|text| !text.is_empty())
        .collect();
    filled.join("\n")
}

fn groups(words: &Words) -> String {
    let mut groups: BTreeMap<u16, Vec<(&str, WordClass)>> = BTreeMap::new();
    for (spelling, word) in words.iter() {
        groups
            .entry(word.group)
            .or_default()
            .push((spelling, word.class));
    }
    groups
        .iter()
        .map(|(&number, members)| group(number, members, words.code_page()))
        .collect()
}

fn group(number: u16, members: &[(&str, WordClass)], page: CodePage) -> String {
    let mut counts: BTreeMap<WordClass, usize> = BTreeMap::new();
    for (_, class) in members {
        *counts.entry(*class).or_default() += 1;
    }
    let commonest = counts.into_iter().min_by_key(|&(_, count)| Reverse(count));
    let common = commonest.map(|(class, _)| class).unwrap_or_default();
    let members = members.iter().map(|&(spelling, class)| {
        let spelling = match is_plain(spelling) && reads_back(spelling, page) {
            true => spelling.to_owned(),
            false => quoted(&page.encode_lossy(spelling), page),
        };
        match class == common {
            true => spelling,
            false => format!("{spelling} ({})", classes(class)),
        }
    });
    let members = Vec::from_iter(members).join(", ");
    format!("{number} {}: {members}\n", classes(common))
}

fn classes(class: WordClass) -> String {
    match class.names().next() {
        Some(_) => class.to_string(),
        None => "none".to_owned(),
    }
}

/// Whether letters without quotes give these very bytes.
fn reads_back(letters: &str, page: CodePage) -> bool {
    letters.chars().all(|letter| {
        let byte = page.encode_char(letter);
        byte.and_then(|byte| page.visible(byte)) == Some(page.lower(letter))
    })
}

fn quoted(bytes: &[u8], page: CodePage) -> String {
    let escaped = bytes.iter().map(|&byte| match page.visible(byte) {
        None if byte == b' ' => " ".into(),
        Some(character) if byte != b'"' && byte != b'\\' => character.to_string(),
        _ => format!("\\x{byte:02x}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn rule(rule: &Rule) -> String {
    let parts = rule.parts.iter().map(|part| match *part {
        Part::Class(class) => format!(" word({})", classes(class)),
        Part::Group(group) => format!(" group({group})"),
        Part::Implied(group) => format!(" implied({group})"),
        Part::Phrase { role, symbol } => match ROLES.iter().find(|(_, known)| *known == role) {
            Some((name, _)) => format!(" {name}(${symbol:03x})"),
            None => format!(" ${role:03x}(${symbol:03x})"),
        },
    });
    format!("rule ${:03x} ={}\n", rule.symbol, parts.collect::<String>())
}

fn suffix(suffix: &Suffix, page: CodePage) -> String {
    let half = |ending: &[u8], class| {
        let pattern = [b"*", ending].concat();
        let letters = page.decode(ending);
        match letters.chars().all(char::is_alphabetic) && reads_back(&letters, page) {
            true => format!("*{letters} {}", classes(class)),
            false => format!("{} {}", quoted(&pattern, page), classes(class)),
        }
    };
    let typed = half(&suffix.typed_ending, suffix.typed_class);
    format!(
        "suffix {typed} = {}\n",
        half(&suffix.stem_ending, suffix.stem_class)
    )
}
