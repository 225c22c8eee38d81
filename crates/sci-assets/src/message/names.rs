//! The names of nouns, verbs, cases and talkers, and the headers that define them for scripts.

use std::fmt::Write;

use crate::description::{Arguments, Reader, Source, Word, heading};
use crate::error::{Errors, Result};
use crate::header;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Noun,
    Verb,
    Case,
    Talker,
}

impl Part {
    const ALL: [Self; 4] = [Self::Noun, Self::Verb, Self::Case, Self::Talker];
    pub const KEYWORDS: [&str; 4] = ["noun", "verb", "case", "talker"];

    pub fn keyword(self) -> &'static str {
        Self::KEYWORDS[self as usize]
    }
}

/// Far more than four parts of 256 values need, and it keeps the searches short.
const MAX_NAMES: usize = 4096;

#[derive(Debug, Clone, Default)]
pub(crate) struct Names(Vec<(Part, String, u8)>);

impl Reader for Names {
    const STATEMENTS: &'static [&'static str] = &Part::KEYWORDS;

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        let part = Part::ALL
            .into_iter()
            .find(|part| part.keyword() == keyword)
            .unwrap_or(Part::Noun);
        let name = arguments.word("a name")?;
        header::check_name(name)?;
        let last = self.0.iter().rfind(|it| it.0 == part).map_or(0, |it| it.2);
        let number = match arguments.peek() {
            Some(_) => arguments.number("a number", 0..=u8::MAX)?,
            None => (last.checked_add(1))
                .ok_or_else(|| name.error(format!("the last {keyword} is 255")))?,
        };
        if self.0.iter().any(|it| it.1 == name.text) {
            return Err(name.error(format!("`{}` already names something", name.text)));
        }
        if self.0.len() == MAX_NAMES {
            return Err(name.error(format!("a file has at most {MAX_NAMES} names")));
        }
        self.0.push((part, name.text.clone(), number));
        Ok(())
    }
}

impl Names {
    /// A `.names` file. What is sound counts even if there are errors.
    pub fn from_description(source: &Source) -> (Self, Errors) {
        let mut names = Self::default();
        let errors = source.read_with(&mut names).err().unwrap_or_default();
        (names, errors)
    }

    /// The defines of a header by SCI Companion, whose comments say which part follows.
    pub fn from_header(text: &str, mut part: Part) -> Self {
        let mut names = Self::default();
        for line in text.lines() {
            let (code, comment) = header::split_comment(line);
            let heading = comment
                .trim_matches(|it: char| !it.is_alphabetic())
                .to_lowercase();
            part = (Part::ALL
                .into_iter()
                .find(|it| heading.strip_suffix('s') == Some(it.keyword())))
            .unwrap_or(part);
            if let ["define", name, number] = header::words(code).collect::<Vec<_>>()[..]
                && let Ok(number) = number.parse()
                && header::is_name(name)
                && names.0.len() < MAX_NAMES
                && names.0.iter().all(|it| it.1 != name)
            {
                names.0.push((part, name.into(), number));
            }
        }
        names
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    /// A number, or a name from here or else from `shared`.
    pub fn value(&self, shared: &Self, part: Part, word: &Word) -> Result<u8> {
        let keyword = part.keyword();
        if word.text.parse::<i64>().is_ok() {
            return (word.text.parse())
                .map_err(|_| word.error(format!("a {keyword} is from 0 to 255")));
        }
        let all = self.0.iter().chain(&shared.0);
        let named = all.clone().filter(|it| it.1 == word.text && !word.quoted);
        match named.min_by_key(|it| it.0 != part) {
            Some(&(found, _, number)) if found == part => Ok(number),
            Some((found, ..)) => Err(word.error(format!(
                "`{}` is a {}, not a {keyword}",
                word.text,
                found.keyword()
            ))),
            None if word.quoted => {
                Err(word.error(format!("a {keyword} must come before the text")))
            }
            None => Err(word
                .error(format!("there is no {keyword} `{}`", word.text))
                .with_help(format!(
                    "declare it above, or in a .names file: {keyword} {}",
                    word.text
                ))
                .suggest(&word.text, all.filter(|it| it.0 == part).map(|it| &*it.1))),
        }
    }

    /// What stands for a value in a description.
    pub fn word_for(&self, shared: &Self, part: Part, number: u8) -> String {
        let mut all = self.0.iter().chain(&shared.0);
        let is_hidden = |name: &str| {
            self.0
                .iter()
                .any(|it| it.0 == part && it.1 == name && it.2 != number)
        };
        let named = all.find(|it| it.0 == part && it.2 == number && !is_hidden(&it.1));
        named.map_or_else(|| number.to_string(), |it| it.1.clone())
    }

    pub fn to_header(&self) -> String {
        let define = |(_, name, number): &(Part, String, u8)| format!("(define {name} {number})\n");
        self.0.iter().map(define).collect()
    }

    pub fn statements(&self) -> String {
        let mut text = String::new();
        for (part, name, number) in &self.0 {
            _ = writeln!(text, "{} {name} {number}", part.keyword());
        }
        text
    }

    pub fn describe(&self) -> String {
        heading() + &self.statements()
    }
}
