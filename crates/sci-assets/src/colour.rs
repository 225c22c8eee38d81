//! The EGA colours, dithers of them, and the names and keys that descriptions give them.

use std::collections::HashMap;
use std::fmt;

use crate::description::{Arguments, Word};
use crate::error::Result;

pub(crate) const NAMES: [&str; 16] = [
    "black",
    "blue",
    "green",
    "cyan",
    "red",
    "magenta",
    "brown",
    "light-grey",
    "dark-grey",
    "light-blue",
    "light-green",
    "light-cyan",
    "light-red",
    "light-magenta",
    "yellow",
    "white",
];

/// Two colours that alternate like a chequerboard, or twice the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Colour(u8);

impl Colour {
    pub const fn solid(number: u8) -> Self {
        Self::dither(number, number)
    }

    /// The colours where `x + y` is even, and odd.
    pub const fn dither(even: u8, odd: u8) -> Self {
        Self(odd << 4 | even)
    }

    pub const fn from_palette_byte(byte: u8) -> Self {
        Self(byte)
    }

    pub const fn palette_byte(self) -> u8 {
        self.0
    }

    pub const fn at(self, x: usize, y: usize) -> u8 {
        if (x ^ y) & 1 == 0 {
            self.0 & 15
        } else {
            self.0 >> 4
        }
    }

    pub fn as_solid(self) -> Option<u8> {
        (self.at(0, 0) == self.at(1, 0)).then_some(self.at(0, 0))
    }

    pub fn has(self, number: u8) -> bool {
        self.at(0, 0) == number || self.at(1, 0) == number
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |x| NAMES[usize::from(self.at(x, 0))];
        match self.as_solid() {
            Some(_) => f.write_str(name(0)),
            None => write!(f, "{}/{}", name(0), name(1)),
        }
    }
}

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
