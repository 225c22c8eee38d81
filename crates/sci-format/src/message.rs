//! Messages: lines of text that are found by noun, verb, case and sequence.

use std::fmt;

/// What a message, and the speech that goes with it, is found by within its resource.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MessageId {
    pub noun: u8,
    pub verb: u8,
    pub case: u8,
    /// Counts from 1.
    pub sequence: u8,
}

impl From<[u8; 4]> for MessageId {
    fn from([noun, verb, case, sequence]: [u8; 4]) -> Self {
        Self {
            noun,
            verb,
            case,
            sequence,
        }
    }
}

impl From<MessageId> for [u8; 4] {
    fn from(id: MessageId) -> Self {
        [id.noun, id.verb, id.case, id.sequence]
    }
}

impl fmt::Display for MessageId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [noun, verb, case, sequence] = (*self).into();
        write!(
            f,
            "noun {noun}, verb {verb}, case {case}, sequence {sequence}"
        )
    }
}
