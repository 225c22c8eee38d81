//! What a spoken line is called, and what it consists of.

use std::fmt;

use super::ResourceType;
use crate::message::MessageId;

/// A message, with the number of its resource.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpeechKey {
    pub module: u16,
    pub id: MessageId,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Speech {
    /// With its SOL or WAV header.
    pub sample: Vec<u8>,
    /// When the mouth moves.
    pub sync: Option<Vec<u8>>,
}

/// How many digits of base 36 the module, the noun, the verb, the case and the sequence have.
const DIGITS: [u32; 5] = [3, 2, 2, 2, 1];
const MARKS: [(char, ResourceType); 2] = [('@', ResourceType::Audio), ('#', ResourceType::Sync)];

impl SpeechKey {
    /// The name of the loose file of a sample or a sync, such as `@0320102.001`. None for another
    /// type, and for a module or a sequence that is too high for the name.
    pub fn file_name(self, kind: ResourceType) -> Option<String> {
        let mut name = String::from(MARKS.iter().find(|mark| mark.1 == kind)?.0);
        let [noun, verb, case, sequence] = <[u8; 4]>::from(self.id).map(u32::from);
        let values = [self.module.into(), noun, verb, case, sequence];
        for (value, count) in values.into_iter().zip(DIGITS) {
            if value >= 36u32.pow(count) {
                return None;
            }
            let digits = (0..count).rev().map(|place| value / 36u32.pow(place) % 36);
            name.extend(digits.filter_map(|digit| char::from_digit(digit, 36)));
        }
        name.insert(8, '.');
        Some(name)
    }

    /// Letter case does not matter.
    pub fn of_file_name(name: &str) -> Option<(Self, ResourceType)> {
        let (mark, kind) = MARKS.into_iter().find(|mark| name.starts_with(mark.0))?;
        let mut digits = name.chars().filter(|&it| it != mark && it != '.');
        let [module, rest @ ..] = DIGITS.map(|count| {
            (0..count).try_fold(0, |value, _| {
                Some(36 * value + digits.next()?.to_digit(36)?)
            })
        });
        let key = Self {
            module: module? as u16,
            id: rest.map(|value| value.unwrap_or_default() as u8).into(),
        };
        key.file_name(kind)?
            .eq_ignore_ascii_case(name)
            .then_some((key, kind))
    }
}

impl fmt::Display for SpeechKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "speech {} ({})", self.module, self.id)
    }
}
