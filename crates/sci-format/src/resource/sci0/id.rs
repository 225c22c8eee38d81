//! What a resource is called: a kind and a number.

use std::fmt;

/// The kinds of SCI0 resource, with the numbers that files give them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Kind {
    View = 0,
    Pic = 1,
    Script = 2,
    Text = 3,
    Sound = 4,
    /// Blocks that the engine allocates while it runs; never found in a game's files.
    Memory = 5,
    Vocab = 6,
    Font = 7,
    Cursor = 8,
    Patch = 9,
}

impl Kind {
    /// Every kind, in the order of their numbers.
    pub const ALL: [Kind; 10] = [
        Kind::View,
        Kind::Pic,
        Kind::Script,
        Kind::Text,
        Kind::Sound,
        Kind::Memory,
        Kind::Vocab,
        Kind::Font,
        Kind::Cursor,
        Kind::Patch,
    ];

    pub fn number(self) -> u8 {
        self as u8
    }

    /// Takes the number with or without the `$80` that scripts and loose files add to it.
    pub fn from_number(number: u16) -> Option<Kind> {
        Kind::ALL.get(usize::from(number & !0x80)).copied()
    }

    /// The stem of a loose file of this kind.
    pub fn name(self) -> &'static str {
        match self {
            Kind::View => "view",
            Kind::Pic => "pic",
            Kind::Script => "script",
            Kind::Text => "text",
            Kind::Sound => "sound",
            Kind::Memory => "memory",
            Kind::Vocab => "vocab",
            Kind::Font => "font",
            Kind::Cursor => "cursor",
            Kind::Patch => "patch",
        }
    }

    /// Letter case does not matter.
    pub fn from_name(name: &str) -> Option<Kind> {
        let named = |kind: &Kind| kind.name().eq_ignore_ascii_case(name);
        Kind::ALL.into_iter().find(named)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Displays as the name of its loose file: `script.004`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceId {
    pub kind: Kind,
    pub number: u16,
}

impl ResourceId {
    /// Maps and volumes keep the number in 11 bits.
    pub const MAX_NUMBER: u16 = 0x7ff;

    pub const fn new(kind: Kind, number: u16) -> Self {
        Self { kind, number }
    }

    pub fn file_name(self) -> String {
        self.to_string()
    }

    /// Recognises `script.004` in any letter case.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let (stem, digits) = name.split_once('.')?;
        let id = Self::new(Kind::from_name(stem)?, digits.parse().ok()?);
        id.file_name().eq_ignore_ascii_case(name).then_some(id)
    }

    /// The word that stands for this resource in a map or a volume.
    pub(crate) fn to_word(self) -> Option<u16> {
        (self.number <= Self::MAX_NUMBER).then(|| u16::from(self.kind.number()) << 11 | self.number)
    }

    pub(crate) fn from_word(word: u16) -> Option<Self> {
        let kind = Kind::from_number(word >> 11)?;
        Some(Self::new(kind, word & Self::MAX_NUMBER))
    }
}

impl fmt::Display for ResourceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:03}", self.kind, self.number)
    }
}
