//! The names and keys that a description gives to colours.

use std::collections::HashMap;

use super::{Arguments, Word};
use crate::colour::{Colour, NAMES};
use crate::error::Result;

/// The colour names and the keys that are in force at some point of a description.
pub(crate) struct Legend {
    names: HashMap<String, Colour>,
    /// `None` is transparent.
    keys: HashMap<char, Option<Colour>>,
}

impl Default for Legend {
    fn default() -> Self {
        let names = (0..)
            .zip(NAMES)
            .map(|(n, name)| (name.to_owned(), Colour::solid(n)));
        let digits = (0..16)
            .cycle()
            .zip("0123456789abcdef0123456789ABCDEF".chars());
        let keys = digits
            .chain([(0, '#')])
            .map(|(n, key)| (key, Some(Colour::solid(n))));
        Self {
            names: names.collect(),
            keys: keys.chain([('.', None), (' ', None)]).collect(),
        }
    }
}

impl Legend {
    pub const STATEMENTS: [&str; 3] = ["colour", "color", "key"];

    /// Carries out one of the [`Self::STATEMENTS`].
    pub fn define(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        let name = arguments.word("a name and a colour")?;
        if keyword != "key" {
            if name.text.contains('/') || !name.text.starts_with(char::is_alphabetic) {
                return Err(name.error("a colour's name starts with a letter and has no `/`"));
            }
            let colour = self.colour(arguments)?;
            self.names.insert(normal_name(&name.text), colour);
            return Ok(());
        }
        let mut characters = name.text.chars();
        let (Some(key), None) = (characters.next(), characters.next()) else {
            return Err(name.error("a key is a single character"));
        };
        let colour = match arguments.take("transparent") {
            true => None,
            false => Some(self.colour(arguments)?),
        };
        self.keys.insert(key, colour);
        Ok(())
    }

    pub fn key(&self, key: char) -> Option<Option<Colour>> {
        self.keys.get(&key).copied()
    }

    pub fn colour(&self, arguments: &mut Arguments) -> Result<Colour> {
        self.read(arguments.word("a colour")?)
    }

    pub fn solid(&self, arguments: &mut Arguments) -> Result<u8> {
        let word = arguments.word("a colour or its number")?;
        (self.read(word)?.as_solid()).ok_or_else(|| word.error("a dither cannot be used here"))
    }

    fn read(&self, word: &Word) -> Result<Colour> {
        let Some((even, odd)) = word.text.split_once('/') else {
            return self.look_up(word, &word.text);
        };
        match (
            self.look_up(word, even)?.as_solid(),
            self.look_up(word, odd)?.as_solid(),
        ) {
            (Some(even), Some(odd)) => Ok(Colour::dither(even, odd)),
            _ => Err(word.error("a dither mixes two plain colours, not other dithers")),
        }
    }

    fn look_up(&self, word: &Word, name: &str) -> Result<Colour> {
        match name.parse::<i64>() {
            Ok(number @ 0..16) => Ok(Colour::solid(number as u8)),
            Ok(number) => Err(word.error(format!("{number} is outside the range from 0 to 15"))),
            Err(_) => (self.names.get(&normal_name(name)).copied()).ok_or_else(|| {
                word.error(format!("`{name}` is not a colour"))
                    .with_help(format!("the EGA colours are {}", NAMES.join(", ")))
                    .suggest(name, self.names.keys().map(String::as_str))
            }),
        }
    }
}

fn normal_name(name: &str) -> String {
    name.to_lowercase().replace("gray", "grey")
}
