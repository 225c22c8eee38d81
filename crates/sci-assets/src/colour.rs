//! The EGA colours, and dithers of them.

use std::fmt;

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
