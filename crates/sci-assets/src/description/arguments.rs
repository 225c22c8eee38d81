//! Reads the numbers, points, sizes and options that follow a statement's keyword.

use std::ops::RangeInclusive;

use sci_graphics::Point;

use super::Word;
use crate::error::{AssetError, Result};

/// The reach of coordinates and sizes: what a pic's twelve bits hold.
const MAX_COORDINATE: i32 = 4095;

pub(crate) struct Arguments<'a> {
    words: &'a [Word],
    next: usize,
}

impl<'a> Arguments<'a> {
    /// `words` starts with the keyword.
    pub fn new(words: &'a [Word]) -> Self {
        Self { words, next: 1 }
    }

    pub fn keyword(&self) -> &'a Word {
        &self.words[0]
    }

    pub fn peek(&self) -> Option<&'a Word> {
        self.words.get(self.next)
    }

    /// The word that was read last.
    pub fn last(&self) -> &'a Word {
        &self.words[self.next - 1]
    }

    pub fn word(&mut self, expected: &str) -> Result<&'a Word> {
        let missing = || {
            self.last()
                .error(format!("{expected} must follow `{}`", self.last().text))
        };
        let word = self.peek().ok_or_else(missing)?;
        self.next += 1;
        Ok(word)
    }

    /// Reads the next word if it is `keyword`.
    pub fn take(&mut self, keyword: &str) -> bool {
        let found = self.peek().is_some_and(|word| word.is(keyword));
        self.next += usize::from(found);
        found
    }

    pub fn choice(&mut self, choices: &[&'static str]) -> Result<&'static str> {
        let expected = match choices {
            [only] => format!("`{only}`"),
            _ => format!("one of `{}`", choices.join("`, `")),
        };
        let word = self.word(&expected)?;
        let chosen = choices.iter().find(|choice| word.is(choice)).copied();
        chosen
            .ok_or_else(|| unexpected(word, &expected).suggest(&word.text, choices.iter().copied()))
    }

    /// One of `options`, unless the statement ends here.
    pub fn option(&mut self, options: &[&'static str]) -> Result<Option<&'static str>> {
        self.peek().map(|_| self.choice(options)).transpose()
    }

    pub fn number<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<T>
    where
        T: std::str::FromStr + PartialOrd + std::fmt::Display,
    {
        let expected = format!("{what} from {} to {}", range.start(), range.end());
        let word = self.word(&expected)?;
        let number = word
            .text
            .parse()
            .ok()
            .filter(|number| range.contains(number));
        number.ok_or_else(|| unexpected(word, &expected))
    }

    pub fn point(&mut self) -> Result<Point> {
        let word = self.word("a point")?;
        word.point(&word.text)
    }

    /// The rest of the statement, which must hold `least` points or more.
    pub fn points(&mut self, least: usize) -> Result<Vec<(&'a Word, Point)>> {
        let mut points = Vec::new();
        while points.len() < least || self.peek().is_some() {
            let point = self.point()?;
            points.push((self.last(), point));
        }
        Ok(points)
    }

    pub fn size(&mut self) -> Result<(usize, usize)> {
        let word = self.word("a size")?;
        match pair(&word.text.to_lowercase(), 'x') {
            Some((width @ 0.., height @ 0..)) => Ok((width as usize, height as usize)),
            _ => Err(unexpected(
                word,
                &format!("a size such as 16x32, up to {MAX_COORDINATE},"),
            )),
        }
    }

    pub fn end(&self) -> Result<()> {
        match self.peek() {
            Some(word) => Err(unexpected(word, "the end of the line")),
            None => Ok(()),
        }
    }
}

impl Word {
    /// Reads `text`, which is a part of this word, as a point.
    pub fn point(&self, text: &str) -> Result<Point> {
        let (x, y) = pair(text, ',').ok_or_else(|| {
            unexpected(self, "a point such as 10,20").with_help(format!(
                "coordinates run from -{MAX_COORDINATE} to {MAX_COORDINATE}"
            ))
        })?;
        Ok(Point::new(x, y))
    }
}

fn pair(text: &str, separator: char) -> Option<(i32, i32)> {
    let range = -MAX_COORDINATE..=MAX_COORDINATE;
    let number = |text: &str| text.parse().ok().filter(|number| range.contains(number));
    let (first, second) = text.split_once(separator)?;
    Some((number(first)?, number(second)?))
}

fn unexpected(word: &Word, expected: &str) -> AssetError {
    word.error(format!("{expected} is expected, not `{}`", word.text))
}
