//! Messages: lines of text that are found by noun, verb, case and sequence.

use std::fmt;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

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

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message {
    pub id: MessageId,
    pub talker: u8,
    /// In the game's code page, without a NUL.
    pub text: Vec<u8>,
    /// The messages that are shown in place of this one. The sequence is 1 in nearly all games.
    pub reference: Option<MessageId>,
}

/// A message resource: a header, a record for each message, and the texts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Messages {
    /// The thousands decide the format. Below 3000 a message has only a noun and a verb, and below
    /// 4000 it has no reference.
    pub version: u32,
    pub messages: Vec<Message>,
}

/// Texts may overlap, but only damage makes them add up to this much.
const MAX_TEXT_SIZE: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Format {
    Version2,
    Version3,
    Version4,
}

impl Format {
    fn of(version: u32) -> Result<Self> {
        match version / 1000 {
            2 => Ok(Self::Version2),
            3 => Ok(Self::Version3),
            4 | 5 => Ok(Self::Version4),
            _ => Err(FormatError::new(
                0,
                format!("messages have no version {version}"),
            )),
        }
    }

    /// Of the header, whose last word is the count, and of a record.
    fn sizes(self) -> (usize, usize) {
        match self {
            Self::Version2 => (6, 4),
            Self::Version3 => (8, 10),
            Self::Version4 => (10, 11),
        }
    }
}

impl Messages {
    /// The version of the only SCI1 game with messages.
    pub const SCI1_VERSION: u32 = 2101;
    pub const SCI11_VERSION: u32 = 4000;

    /// The first message with this id.
    pub fn find(&self, id: MessageId) -> Option<&Message> {
        self.messages.iter().find(|message| message.id == id)
    }

    pub fn read(data: &[u8]) -> Result<Self> {
        let version = Reader::new(data).u32()?;
        let format = Format::of(version)?;
        let (header_size, record_size) = format.sizes();
        let mut reader = Reader::at(data, header_size - 2);
        let (mut messages, mut text_size) = (Vec::new(), 0);
        for _ in 0..reader.u16()? {
            let message = read_record(reader.bytes(record_size)?, data)?;
            text_size += message.text.len();
            if text_size > MAX_TEXT_SIZE {
                return Err(reader.error("there is more text than any real resource has"));
            }
            messages.push(message);
        }
        Ok(Self { version, messages })
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let format = Format::of(self.version)?;
        let (header_size, record_size) = format.sizes();
        let too_large = |_| FormatError::new(0, "the messages exceed 64 KB");
        let texts_at = header_size + record_size * self.messages.len();
        let (mut out, mut texts) = (self.version.to_le_bytes().to_vec(), Vec::new());
        out.resize(header_size, 0);
        for message in &self.messages {
            let refuse = |why| FormatError::new(out.len(), format!("{}: {why}", message.id));
            let offset = (texts_at + texts.len()).try_into().map_err(too_large)?;
            out.extend(write_record(message, offset, format).map_err(refuse)?);
            texts.extend(&message.text);
            texts.push(0);
        }
        out.extend(texts);
        let size = u16::try_from(out.len()).map_err(too_large)?;
        // After the version come the size of what follows it, and then the editor's own counter.
        out.set_u16(4, size - 6);
        for at in (6..header_size).step_by(2).chain([header_size - 2]) {
            out.set_u16(at, self.messages.len() as u16);
        }
        Ok(out)
    }
}

fn read_record(record: &[u8], data: &[u8]) -> Result<Message> {
    let (id, talker, offset, reference) = match *record {
        [noun, verb, low, high] => ([noun, verb, 0, 1], 0, [low, high], None),
        [noun, verb, case, sequence, talker, low, high, ref rest @ ..] => {
            let reference = <[u8; 4]>::try_from(rest)
                .ok()
                .filter(|it| it[..3] != [0; 3]);
            ([noun, verb, case, sequence], talker, [low, high], reference)
        }
        _ => unreachable!("records have 4, 10 or 11 bytes"),
    };
    Ok(Message {
        id: id.into(),
        talker,
        text: Reader::at(data, u16::from_le_bytes(offset).into())
            .c_string()?
            .to_vec(),
        reference: reference.map(MessageId::from),
    })
}

fn write_record(
    message: &Message,
    offset: u16,
    format: Format,
) -> std::result::Result<Vec<u8>, &'static str> {
    let mut out = <[u8; 4]>::from(message.id).to_vec();
    out.push(message.talker);
    if message.text.contains(&0) {
        return Err("the text has a NUL, which would end it");
    }
    if format < Format::Version4 && message.reference.is_some() {
        return Err("references came with version 4000");
    }
    if format == Format::Version2 && out.split_off(2) != [0, 1, 0] {
        return Err("cases, sequences and talkers came with version 3000");
    }
    out.push_u16(offset);
    out.extend(<[u8; 4]>::from(message.reference.unwrap_or_default()));
    out.truncate(format.sizes().1);
    Ok(out)
}
